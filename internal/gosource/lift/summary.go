package lift

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"sync"

	"golang.org/x/tools/go/types/typeutil"
)

// A summary says what a function and its callees may do, judged by their text alone.
type summary struct {
	compares   bool // floats, or takes a step function of one
	computes   bool // a float, with rounding
	mayChange  bool // anything but its own variables
	setsGlobal bool // or what one refers to, where that holds floats
	recovers   bool // from a panic
	leaks      bool // floats to library code; see leak
	size       int  // in nodes of syntax
	// unseen lists the calls that lead to code which no summary covers.
	unseen []Caveat
}

func (s *summary) add(t summary) {
	s.compares = s.compares || t.compares
	s.computes = s.computes || t.computes
	s.mayChange = s.mayChange || t.mayChange
	s.setsGlobal = s.setsGlobal || t.setsGlobal
	s.recovers = s.recovers || t.recovers
	s.leaks = s.leaks || t.leaks
	s.size += t.size
	s.unseen = append(s.unseen, t.unseen...)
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
	own, all := s.textOf(d.Package.Info, d.Syntax), s.summaryOf(d)
	if callees {
		return all.compares || all.computes || all.leaks || len(all.unseen) > 0
	}
	return own.compares || all.compares && all.computes || slices.ContainsFunc(own.unseen, func(c Caveat) bool { return c.IsGivenFloat })
}

// Computes reports whether d's own text has float arithmetic.
func (s *Source) Computes(d *Decl) bool { return s.textOf(d.Package.Info, d.Syntax).computes }

func (s *Source) summaryOf(d *Decl) summary {
	if d == nil {
		return summary{computes: true, mayChange: true}
	}
	return s.summarize(d.Package.Info, d.Syntax)
}

// A text is what a declaration or a literal does itself, and whom it names.
type text struct {
	summary
	callees []*Decl
	all     func() summary // with its callees, and theirs
}

func (s *Source) summarize(info *types.Info, function ast.Node) summary {
	return s.textOf(info, function).all()
}

func (s *Source) textOf(info *types.Info, function ast.Node) *text {
	if known, ok := s.texts.Load(function); ok {
		return known.(*text)
	}
	t := new(text)
	for _, e := range targetsIn(info, function) {
		v, indirect := variableAt(info, e)
		t.mayChange = t.mayChange || indirect || v != nil && (v.Pos() < function.Pos() || v.Pos() > function.End())
		t.setsGlobal = t.setsGlobal || startsAtGlobal(info, e) && holdsFloats(info.TypeOf(e), 0)
	}
	ast.Inspect(function, func(n ast.Node) bool {
		if n != nil {
			t.add(s.summarizeNode(info, n))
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
		}
		return true
	})
	t.all = sync.OnceValue(func() (all summary) {
		seen := map[*text]bool{t: true}
		for queue := []*text{t}; len(queue) > 0; queue = queue[1:] {
			all.add(queue[0].summary)
			for _, d := range queue[0].callees {
				if callee := s.textOf(d.Package.Info, d.Syntax); !seen[callee] {
					seen[callee], queue = true, append(queue, callee)
				}
			}
		}
		return all
	})
	known, _ := s.texts.LoadOrStore(function, t)
	return known.(*text)
}

func (s *Source) summarizeNode(info *types.Info, n ast.Node) summary {
	isFloat := func(e ast.Expr) bool {
		known := info.Types[e]
		return known.Type != nil && known.Value == nil && comparesAsFloat(known.Type)
	}
	switch n := n.(type) {
	case *ast.BinaryExpr:
		_, isRelation := relations[n.Op]
		onFloats := isFloat(n.X) || isFloat(n.Y)
		return summary{compares: onFloats && isRelation, computes: onFloats && !isRelation}
	case *ast.AssignStmt:
		return summary{computes: n.Tok != token.ASSIGN && n.Tok != token.DEFINE && isFloat(n.Lhs[0])}
	case *ast.IncDecStmt:
		return summary{computes: isFloat(n.X)}
	case *ast.SwitchStmt:
		return summary{compares: n.Tag != nil && isFloat(n.Tag)}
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
		return summary{mayChange: n.Op == token.ARROW}
	case *ast.CallExpr:
		onFloats := len(n.Args) > 0 && isFloat(n.Args[0])
		if known := info.Types[n.Fun]; known.IsType() {
			return summary{compares: onFloats && SortOf(known.Type) == Int, computes: onFloats && SortOf(known.Type) == Float32}
		}
		switch callee := typeutil.Callee(info, n).(type) {
		case *types.Builtin:
			name := callee.Name()
			return summary{recovers: name == "recover", mayChange: name != "len" && name != "cap" && name != "min" && name != "max" && name != "make" && name != "new"}
		case *types.Func:
			if callee.Pkg() != nil && callee.Pkg().Path() == "math" {
				op, isOp := mathOps[callee.Name()]
				return summary{compares: !isOp || isExact(op), computes: !isOp || !isExact(op)}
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
	return summary{}
}

func (s *Source) summarizeLibraryCall(info *types.Info, e *ast.CallExpr, callee *types.Func, onFloats bool) summary {
	does := summary{computes: onFloats, mayChange: true, leaks: s.leaksFloats(info, e, callee)}
	does.compares = does.leaks || mayCompare(callee) && len(e.Args) > 0 && holdsFloats(info.TypeOf(e.Args[0]), 0)
	_, dynamic := s.callbacksOf(info, e)
	switch {
	case durationUnit(callee) != 0:
		does.computes = true
	case s.makesFloats(info, e, callee):
		does.unseen = unseenCall(info, e, mayRound)
	case slices.ContainsFunc(dynamic, func(i int) bool { return !s.isNamedCode(info, e.Args[i]) }):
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

// startsAtGlobal reports whether e is a global, or is reached from one.
func startsAtGlobal(info *types.Info, e ast.Expr) bool {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		v, ok := info.Uses[e].(*types.Var)
		return ok && isGlobal(v)
	case *ast.SelectorExpr:
		return startsAtGlobal(info, e.X) || startsAtGlobal(info, e.Sel)
	case *ast.IndexExpr:
		return startsAtGlobal(info, e.X)
	case *ast.StarExpr:
		return startsAtGlobal(info, e.X)
	}
	return false
}

func hasDefer(body *ast.BlockStmt) (found bool) {
	ast.Inspect(body, func(n ast.Node) bool {
		_, ok := n.(*ast.DeferStmt)
		found = found || ok
		return !found
	})
	return found
}

// comparesAsFloat reports whether == on values of type t may compare floats.
func comparesAsFloat(t types.Type) bool {
	if param, ok := types.Unalias(t).(*types.TypeParam); ok {
		return representative(param) != nil || param.Constraint().Underlying().(*types.Interface).IsComparable()
	}
	switch t := t.Underlying().(type) {
	case *types.Basic:
		return t.Info()&(types.IsFloat|types.IsComplex) != 0
	case *types.Array:
		return comparesAsFloat(t.Elem())
	case *types.Struct:
		for i := range t.NumFields() {
			if comparesAsFloat(t.Field(i).Type()) {
				return true
			}
		}
	}
	return false
}

// Comparisons returns the float comparisons in d's own text.
func (d *Decl) Comparisons() (found []ast.Expr) {
	info := d.Package.Info
	ast.Inspect(d.Syntax.Body, func(n ast.Node) bool {
		if e, ok := n.(*ast.BinaryExpr); ok && relations[e.Op] != 0 && info.Types[e].Value == nil && info.TypeOf(e.X) != nil && comparesAsFloat(info.TypeOf(e.X)) {
			found = append(found, e)
		}
		return true
	})
	return found
}
