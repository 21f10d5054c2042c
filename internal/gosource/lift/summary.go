package lift

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
	"sync"

	"golang.org/x/tools/go/types/typeutil"
)

// A summary says what a function and its callees may do, judged by their text alone.
type summary struct {
	compares     bool // floats, or takes a step function of one
	decides      bool // it compares, and not merely since a leak counts as that
	computes     bool // a float, with rounding
	widens       bool // an integer to a float that may not hold it
	divides      bool // a float, or calls a function of package math that has a limited domain
	mayChange    bool // anything but its own variables
	storesFloats bool // or references to them, in memory that is not its own; see storesFloats
	setsGlobal   bool // or what one refers to, where that holds floats
	recovers     bool // from a panic
	leaks        bool // floats to library code; see leak
	size         int  // in nodes of syntax
	// asserted lists the types that it may find in an interface.
	asserted []types.Type
	// globals lists the globals that it names, of those that hold floats or refer to some.
	// With sharesGlobal it may get a reference into them, to return, keep or store through.
	globals      []*types.Var
	sharesGlobal bool
	// unseen lists the calls that lead to code which no summary covers.
	unseen []Caveat
}

func (s *summary) add(t summary) {
	s.compares = s.compares || t.compares
	s.decides = s.decides || t.decides
	s.computes = s.computes || t.computes
	s.widens = s.widens || t.widens
	s.divides = s.divides || t.divides
	s.mayChange = s.mayChange || t.mayChange
	s.storesFloats = s.storesFloats || t.storesFloats
	s.setsGlobal = s.setsGlobal || t.setsGlobal
	s.recovers = s.recovers || t.recovers
	s.leaks = s.leaks || t.leaks
	s.size += t.size
	s.asserted = append(s.asserted, t.asserted...)
	s.globals = append(s.globals, t.globals...)
	s.sharesGlobal = s.sharesGlobal || t.sharesGlobal
	s.unseen = append(s.unseen, t.unseen...)
}

// mayBeUnstable reports whether the function may compare a rounded float: one that it
// computes, or one that it gets.
func (s summary) mayBeUnstable(getsRounded bool) bool {
	return s.compares && (s.computes || getsRounded)
}

// apartFrom returns s without the unseen calls through the variable that e calls.
// A literal calls itself that way, and then the variable is known to hold it.
func (s summary) apartFrom(info *types.Info, e *ast.CallExpr) summary {
	variableOf := func(n ast.Node) types.Object {
		if call, ok := n.(*ast.CallExpr); ok {
			name, _ := call.Fun.(*ast.Ident)
			return info.Uses[name]
		}
		return nil
	}
	if self, ok := variableOf(e).(*types.Var); ok {
		s.unseen = slices.DeleteFunc(slices.Clone(s.unseen), func(c Caveat) bool { return variableOf(c.Node) == self })
	}
	return s
}

// NeedsLifting reports whether d compares floats, or may hand computed ones to a
// function that does. With callees, any comparison or arithmetic that it leads to
// counts, since a map or an interface can compare out of sight.
func (s *Source) NeedsLifting(d *Decl, callees bool) bool {
	own, all := s.ownSummaryOf(d.Package.Info, d.Syntax), s.summaryOf(d)
	if callees {
		return all.compares || all.computes || all.leaks || len(all.unseen) > 0
	}
	return own.compares || all.compares && (all.computes || all.widens) || slices.ContainsFunc(own.unseen, func(c Caveat) bool { return c.IsGivenFloat })
}

func (s *Source) summaryOf(d *Decl) summary {
	if d == nil {
		return summary{computes: true, mayChange: true, storesFloats: true}
	}
	return s.summarize(d.Package.Info, d.Syntax)
}

// An ownSummary is what a declaration or a literal does itself, and whom it names.
type ownSummary struct {
	summary
	callees    []*Decl
	formatters []*Decl        // the methods that the library may find by reflection
	all        func() summary // with its callees, and theirs
}

func (s *Source) summarize(info *types.Info, function ast.Node) summary {
	return s.ownSummaryOf(info, function).all()
}

// ownSummaryOf reads the text of a function, once. Any function that it names counts as
// called, so recursion and function values need no special case.
func (s *Source) ownSummaryOf(info *types.Info, function ast.Node) *ownSummary {
	if known, ok := s.summaries.Load(function); ok {
		return known.(*ownSummary)
	}
	t := new(ownSummary)
	for _, e := range targetsIn(info, function) {
		v, indirect := variableAt(info, e)
		isDeclaredOutside := v != nil && (v.Pos() < function.Pos() || v.Pos() > function.End())
		t.mayChange = t.mayChange || indirect || isDeclaredOutside
		t.setsGlobal = t.setsGlobal || startsAtGlobal(info, e) && holdsFloats(info.TypeOf(e), 0)
	}
	ast.Inspect(function, func(n ast.Node) bool {
		if n != nil {
			does := s.summarizeNode(info, n)
			does.decides = does.compares && !does.leaks
			t.add(does)
			t.size++
		}
		if name, ok := n.(*ast.Ident); ok {
			f, _ := info.Uses[name].(*types.Func)
			d := s.Decl(f)
			if d != nil && d.IsTwin {
				d = d.original()
			}
			if d != nil && !slices.Contains(t.callees, d) {
				t.callees = append(t.callees, d)
			}
		}
		if call, ok := n.(*ast.CallExpr); ok {
			if callee := typeutil.StaticCallee(info, call); callee != nil && s.isStandard(callee) {
				methods, _ := s.callbacksOf(info, call)
				t.callees = append(t.callees, methods...)
			}
			t.formatters = append(t.formatters, s.formattersOf(info, call)...)
		}
		return true
	})
	t.storesFloats = t.storesFloats || len(t.unseen) > 0 || storesFloats(info, function)
	t.all = sync.OnceValue(func() summary {
		all := s.sumFrom(t, func(o *ownSummary) []*Decl { return slices.Concat(o.callees, o.formatters) })
		if all.leaks { // a formatter's text goes to the library, and comes back only if that call leaks
			named := s.sumFrom(t, func(o *ownSummary) []*Decl { return o.callees })
			all.leaks, all.compares = named.leaks, named.leaks || all.decides
		}
		return all
	})
	known, _ := s.summaries.LoadOrStore(function, t)
	return known.(*ownSummary)
}

// sumFrom adds up start, and each function to which next leads from there.
func (s *Source) sumFrom(start *ownSummary, next func(*ownSummary) []*Decl) (all summary) {
	seen := map[*ownSummary]bool{start: true}
	for queue := []*ownSummary{start}; len(queue) > 0; queue = queue[1:] {
		all.add(queue[0].summary)
		for _, d := range next(queue[0]) {
			if callee := s.ownSummaryOf(d.Package.Info, d.Syntax); !seen[callee] {
				seen[callee], queue = true, append(queue, callee)
			}
		}
	}
	return all
}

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
		return summary{compares: isFloat(n.Index) || mayBoxFloat(info, n.Index)}
	case *ast.AssignStmt:
		computes := n.Tok != token.ASSIGN && n.Tok != token.DEFINE && isFloat(n.Lhs[0])
		return summary{computes: computes, divides: computes && n.Tok == token.QUO_ASSIGN}
	case *ast.IncDecStmt:
		return summary{computes: isFloat(n.X)}
	case *ast.SwitchStmt:
		return summary{compares: n.Tag != nil && (isFloat(n.Tag) || mayBoxFloat(info, n.Tag))}
	case *ast.GoStmt, *ast.SendStmt, *ast.SelectStmt:
		return summary{mayChange: true}
	case *ast.DeferStmt: // what is not known until it runs may call recover
		_, isLiteral := ast.Unparen(n.Call.Fun).(*ast.FuncLit)
		return summary{recovers: !isLiteral && !info.Types[n.Call.Fun].IsBuiltin() && typeutil.StaticCallee(info, n.Call) == nil}
	case *ast.RangeStmt:
		if _, isIterator := info.TypeOf(n.X).Underlying().(*types.Signature); isIterator && !s.isNamedCode(info, n.X) {
			return summary{mayChange: true, unseen: []Caveat{{Node: n.X, Reason: types.ExprString(n.X) + " " + isDynamic}}}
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
		deletesByFloat := callee.Name() == "delete" && isVariableFloat(info, n.Args[len(n.Args)-1])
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

// isVariableFloat reports whether e holds floats by value, and is no constant.
func isVariableFloat(info *types.Info, e ast.Expr) bool {
	known := info.Types[e]
	return known.Type != nil && known.Value == nil && comparesAsFloat(known.Type)
}

func (s *Source) summarizeLibraryCall(info *types.Info, e *ast.CallExpr, callee *types.Func, onFloats bool) summary {
	does := summary{computes: onFloats, mayChange: true, leaks: s.leaksFloats(info, e, callee)}
	does.compares = does.leaks || comparesKey(callee) || mayCompare(callee) && len(e.Args) > 0 && holdsFloats(info.TypeOf(e.Args[0]), 0)
	isGivenFloats := slices.ContainsFunc(e.Args, func(arg ast.Expr) bool { return carriesFloats(info.TypeOf(arg)) })
	if role := roleOf(callee); isGivenFloats && role != printsOut && role != formats {
		does.storesFloats = slices.ContainsFunc(operandTypes(info, e), mayRefer) || isContainer(callee)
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

// mayBoxFloat reports whether e is a value of an interface type that a float can be. No error is taken for one.
func mayBoxFloat(info *types.Info, e ast.Expr) bool {
	if !info.Types[e].IsValue() {
		return false
	}
	_, isGeneric := types.Unalias(info.TypeOf(e)).(*types.TypeParam)
	face, isInterface := info.TypeOf(e).Underlying().(*types.Interface)
	return isInterface && (face.Empty() || !isGeneric && !isError(info.TypeOf(e)))
}

// mayBeWide reports whether e is an integer that may round as a float. A length does not.
func mayBeWide(info *types.Info, e ast.Expr) bool {
	call, isCall := ast.Unparen(e).(*ast.CallExpr)
	isLength := isCall && info.Types[call.Fun].IsBuiltin() && types.ExprString(call.Fun) == "len"
	return info.Types[e].Value == nil && SortOf(info.TypeOf(e)) == Int && !isLength
}
