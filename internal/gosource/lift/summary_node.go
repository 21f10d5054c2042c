package lift

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"
)

// This file has the rules by which each node of syntax adds to a summary.

// summarizeNode says what one node does, apart from the nodes within it.
func (s *Source) summarizeNode(info *types.Info, n ast.Node) summary {
	isFloat := func(e ast.Expr) bool { return isVariableFloat(info, e) }
	isInGlobal := func(e ast.Expr) bool { return startsAtGlobal(info, e) && holdsFloats(info.TypeOf(e), 0) }
	switch n := n.(type) {
	case *ast.Ident:
		if v, isVariable := info.Uses[n].(*types.Var); isVariable && isInGlobal(n) {
			return summary{globals: []*types.Var{v}, sharesGlobal: mayRefer(v.Type())}
		}
	case *ast.TypeAssertExpr:
		if n.Type != nil {
			return summary{asserted: []types.Type{info.TypeOf(n.Type)}}
		}
	case *ast.CaseClause:
		if v := info.Implicits[n]; v != nil { // the variable of a type switch
			return summary{asserted: []types.Type{v.Type()}}
		}
	case *ast.SliceExpr:
		return summary{sharesGlobal: isInGlobal(n.X)}
	case *ast.SelectorExpr: // a method with a pointer receiver takes an address
		if selection := info.Selections[n]; selection != nil && selection.Kind() == types.MethodVal {
			receiver := selection.Obj().(*types.Func).Signature().Recv()
			return summary{sharesGlobal: isInGlobal(n.X) && isReference(receiver.Type().Underlying())}
		}
	case *ast.BinaryExpr:
		_, isRelation := relations[n.Op]
		onFloats := isFloat(n.X) || isFloat(n.Y)
		if isRelation {
			return summary{compares: onFloats || mayBoxFloat(info, n.X) && !info.Types[n.Y].IsNil() || mayBoxFloat(info, n.Y) && !info.Types[n.X].IsNil()}
		}
		return summary{computes: onFloats, divides: onFloats && n.Op == token.QUO}
	case *ast.IndexExpr: // a map compares its keys
		return summary{compares: mayHoldFloatKey(info, n.Index)}
	case *ast.KeyValueExpr: // so does its literal; the name of a field has no type here
		return summary{compares: info.Types[n.Key].Type != nil && mayHoldFloatKey(info, n.Key)}
	case *ast.AssignStmt:
		computes := n.Tok != token.ASSIGN && n.Tok != token.DEFINE && isFloat(n.Lhs[0])
		return summary{computes: computes, divides: computes && n.Tok == token.QUO_ASSIGN}
	case *ast.IncDecStmt:
		return summary{computes: isFloat(n.X)}
	case *ast.SwitchStmt:
		return summary{compares: n.Tag != nil && mayHoldFloatKey(info, n.Tag)}
	case *ast.GoStmt, *ast.SendStmt, *ast.SelectStmt:
		return summary{mayChange: true}
	case *ast.DeferStmt: // what is not known until it runs may call recover
		_, isLiteral := ast.Unparen(n.Call.Fun).(*ast.FuncLit)
		return summary{recovers: !isLiteral && !info.Types[n.Call.Fun].IsBuiltin() && typeutil.StaticCallee(info, n.Call) == nil}
	case *ast.RangeStmt:
		if _, isIterator := info.TypeOf(n.X).Underlying().(*types.Signature); isIterator && !s.isNamedCode(info, n.X) {
			return summary{mayChange: true, unseen: []Caveat{{Node: n.X, Reason: types.ExprString(n.X) + " " + isDynamic}}}
		}
		if n.Key != nil && types.ExprString(n.Key) != "_" {
			return summary{listsKeys: holdsReference(info.TypeOf(n.Key))}
		}
	case *ast.UnaryExpr:
		return summary{mayChange: n.Op == token.ARROW, sharesGlobal: n.Op == token.AND && isInGlobal(n.X)}
	case *ast.CallExpr:
		return s.summarizeCall(info, n)
	}
	return summary{}
}

func (s *Source) summarizeCall(info *types.Info, n *ast.CallExpr) summary {
	onFloats := len(n.Args) > 0 && isVariableFloat(info, n.Args[0])
	if known := info.Types[n.Fun]; known.IsType() {
		if _, isGeneric := types.Unalias(known.Type).(*types.TypeParam); isGeneric { // it may be an integer, or a float32
			return summary{compares: onFloats, computes: onFloats, widens: mayBeWide(info, n.Args[0])}
		}
		if known.Type.Underlying() == types.Typ[types.UnsafePointer] { // a store of any type may then be of a float
			return summary{storesFloats: true}
		}
		to := SortOf(known.Type)
		return summary{compares: onFloats && to == Int, computes: onFloats && to == Float32, widens: to.IsFloat() && mayBeWide(info, n.Args[0])}
	}
	switch callee := typeutil.Callee(info, n).(type) {
	case *types.Builtin:
		isHarmless := slices.Contains([]string{"len", "cap", "min", "max", "make", "new"}, callee.Name())
		deletesByFloat := callee.Name() == "delete" && mayHoldFloatKey(info, n.Args[len(n.Args)-1])
		return summary{recovers: callee.Name() == "recover", mayChange: !isHarmless, compares: deletesByFloat}
	case *types.Func:
		if callee.Pkg() != nil && callee.Pkg().Path() == "math" {
			op, isOp := mathOps[callee.Name()]
			// One that does not round picks or jumps; of one that is not known, assume both.
			return summary{compares: !isOp || isExact(op), computes: !isOp || !isExact(op), divides: hasLimitedDomain(callee.Name())}
		}
		switch d := s.Decl(callee); {
		case d != nil && d.isGuard():
			return summary{unseen: unseenCall(info, n, isGuarded)}
		case d != nil:
			return summary{}
		case s.isStandard(callee):
			return s.summarizeLibraryCall(info, n, callee, onFloats)
		case !isAbstract(callee):
			return summary{computes: onFloats, mayChange: true, unseen: unseenCall(info, n, hasNoSource)}
		}
	}
	if _, isLiteral := ast.Unparen(n.Fun).(*ast.FuncLit); isLiteral {
		return summary{computes: onFloats, mayChange: true}
	}
	return summary{computes: onFloats, mayChange: true, unseen: unseenCall(info, n, isDynamic)}
}

// mayHoldFloatKey reports whether a map or a switch may compare floats, if e is its key.
func mayHoldFloatKey(info *types.Info, e ast.Expr) bool {
	return isVariableFloat(info, e) || mayBoxFloat(info, e)
}

// isVariableFloat reports whether e holds floats by value, and is no constant.
func isVariableFloat(info *types.Info, e ast.Expr) bool {
	known := info.Types[e]
	return known.Type != nil && known.Value == nil && comparesAsFloat(known.Type)
}

func (s *Source) summarizeLibraryCall(info *types.Info, e *ast.CallExpr, callee *types.Func, onFloats bool) summary {
	does := summary{computes: onFloats, mayChange: true, leaks: s.leaksFloats(info, e, callee)}
	does.compares = does.leaks || comparesKey(callee) || mayCompare(callee) && len(e.Args) > 0 && holdsFloats(info.TypeOf(e.Args[0]), 0)
	isGivenFloats := slices.ContainsFunc(e.Args, func(arg ast.Expr) bool { return carriesFloats(info.TypeOf(arg)) })
	role := roleOf(callee)
	if isGivenFloats && role != printsOut && role != formats {
		does.storesFloats = slices.ContainsFunc(operandTypes(info, e), mayRefer) || isContainer(callee)
	}
	mayBeMap := func(t types.Type) bool { _, isMap := t.(*types.Map); return isMap || types.IsInterface(t) }
	if role != printsOut {
		does.listsKeys = slices.ContainsFunc(operandTypes(info, e), func(t types.Type) bool { return typeHolds(t, mayBeMap, nil) })
	}
	if isIn(callee, "errors") && strings.HasPrefix(callee.Name(), "As") { // the type is in its target, or its result
		does.asserted = append(operandTypes(info, e), info.TypeOf(e))
	}
	_, dynamic := s.callbacksOf(info, e)
	switch {
	case durationUnit(callee) != 0:
		does.computes = true
	case s.makesFloats(info, e, callee):
		does.unseen = unseenCall(info, e, mayRound)
	case callsItsField(callee), slices.ContainsFunc(dynamic, func(i int) bool { return !s.isNamedCode(info, e.Args[i]) }):
		does.unseen = unseenCall(info, e, callsBack)
	}
	return does
}

func unseenCall(info *types.Info, e *ast.CallExpr, why string) []Caveat {
	isFloat := func(arg ast.Expr) bool { return info.TypeOf(arg) != nil && comparesAsFloat(info.TypeOf(arg)) }
	return []Caveat{{Node: e, Reason: types.ExprString(e.Fun) + " " + why, IsGivenFloat: slices.ContainsFunc(e.Args, isFloat)}}
}

// isNamedCode reports whether the text of e, a function or an interface, shows what code it is.
func (s *Source) isNamedCode(info *types.Info, e ast.Expr) bool {
	switch e := ast.Unparen(e).(type) {
	case *ast.FuncLit:
		return true
	case *ast.CallExpr:
		callee := typeutil.StaticCallee(info, e)
		return callee != nil && s.isStandard(callee) && makesItsOwnResult(callee)
	case *ast.SelectorExpr:
		return s.isNamedCode(info, e.Sel)
	case *ast.Ident:
		f, isFunction := info.Uses[e].(*types.Func)
		return isFunction && !isAbstract(f) || info.Types[e].IsNil()
	}
	return false
}

// mayBoxFloat reports whether e is, or holds by value, an interface that a float can be. No error is taken for one.
func mayBoxFloat(info *types.Info, e ast.Expr) bool {
	return info.Types[e].IsValue() && comparesAny(info.TypeOf(e), func(t types.Type) bool {
		_, isGeneric := types.Unalias(t).(*types.TypeParam)
		face, isInterface := t.Underlying().(*types.Interface)
		return isInterface && (face.Empty() || !isGeneric && !isError(t))
	})
}

// mayBeWide reports whether e is an integer that may round as a float. A length does not.
func mayBeWide(info *types.Info, e ast.Expr) bool {
	call, isCall := ast.Unparen(e).(*ast.CallExpr)
	isLength := isCall && info.Types[call.Fun].IsBuiltin() && types.ExprString(call.Fun) == "len"
	return info.Types[e].Value == nil && SortOf(info.TypeOf(e)) == Int && !isLength
}
