package lift

import (
	"go/ast"
	"go/types"

	"github.com/stablefp/stablefp/expr"
)

// placeOf returns where e is, having evaluated its operands.
func (l *lifter) placeOf(e ast.Expr) *place {
	switch e := e.(type) {
	case *ast.ParenExpr:
		return l.placeOf(e.X)
	case *ast.Ident:
		if v, ok := l.frame.info.ObjectOf(e).(*types.Var); ok {
			return l.variable(v, e)
		}
	case *ast.StarExpr:
		return l.pointee(l.eval(e.X), l.typeOf(e))
	case *ast.SelectorExpr:
		selection := l.frame.info.Selections[e]
		if selection == nil {
			return l.placeOf(e.Sel)
		}
		if selection.Kind() == types.FieldVal {
			return l.field(e.X, selection.Index())
		}
	case *ast.IndexExpr:
		return l.indexed(e)
	}
	if _, isName := e.(*ast.Ident); isName && !l.frame.info.Types[e].IsValue() {
		l.fail(e.Pos(), "%s is not declared", types.ExprString(e))
	}
	return &place{typ: l.typeOf(e), value: l.eval(e)}
}

func (l *lifter) variable(v *types.Var, at ast.Expr) *place {
	if c := l.frame.variables[v]; c != nil {
		return &place{typ: v.Type(), cell: c}
	}
	if !isGlobal(v) {
		l.fail(at.Pos(), "the variable %s is not followed", v.Name())
	}
	if value, typ := l.source.initialValue(v); value != nil && l.UseInitialValues {
		return &place{typ: typ, value: l.constantOf(value, typ)}
	}
	name := v.Name()
	if v.Pkg().Path() != l.result.Decl.Package.Types.Path() {
		name = v.Pkg().Name() + "." + name
	}
	if l.globals[v] == nil {
		l.globals[v] = &cell{serial: l.next(), name: name, typ: v.Type(), region: l.globalRegion(), root: v, given: true}
		l.globalRegion().mayHold(v.Type(), inGlobal)
	}
	return &place{typ: v.Type(), cell: l.globals[v]}
}

func (l *lifter) globalRegion() *region { return l.facts.given("globals") }

// panicRegion is what a panic carries to recover.
func (l *lifter) panicRegion() *region { return l.facts.region("panics") }

// field returns the place of a field of x, which may lie in embedded structs.
func (l *lifter) field(x ast.Expr, indices []int) *place {
	p := l.operandPlace(x)
	for _, i := range indices {
		if ptr, ok := l.under(p.typ).(*types.Pointer); ok {
			p = l.pointee(l.load(p), ptr.Elem())
		}
		fields, ok := l.under(p.typ).(*types.Struct)
		if !ok {
			l.fail(x.Pos(), "the type of %s is not known to be a struct", types.ExprString(x))
		}
		p = p.to(selector{fieldOf(fields, i), i})
	}
	return p
}

// operandPlace is placeOf for the operand of a selector or an index. It keeps
// the type that the expression has here, which is more exact in generic code.
func (l *lifter) operandPlace(x ast.Expr) *place {
	p := *l.placeOf(x)
	p.typ = l.typeOf(x)
	return &p
}

// arrayOf returns the place of x, or what it points to, if that is an array.
func (l *lifter) arrayOf(x ast.Expr) (*place, *types.Array) {
	switch t := l.under(l.typeOf(x)).(type) {
	case *types.Array:
		return l.operandPlace(x), t
	case *types.Pointer:
		if array, ok := l.under(t.Elem()).(*types.Array); ok {
			return l.pointee(l.eval(x), t.Elem()), array
		}
	}
	return nil, nil
}

func (l *lifter) indexed(e *ast.IndexExpr) *place {
	if p, array := l.arrayOf(e.X); p != nil {
		return l.arrayElement(p, l.eval(e.Index), array.Elem())
	}
	x, index := l.eval(e.X), l.eval(e.Index)
	l.at = e
	if typ := l.under(l.typeOf(e.X)); isText(typ) {
		l.readText(e, x, typ)
	}
	switch t := l.under(l.typeOf(e.X)).(type) {
	case *types.Slice:
		return l.element(x, index, t.Elem())
	case *types.Map:
		l.checkKey(e, index, l.typeOf(e.Index))
		// Any two keys may be equal.
		entry := l.memoryAt(x, l.unknown(types.Typ[types.Int], Origin{Name: types.ExprString(e.Index)}), t.Elem())
		entry.cell.isMapEntry = true
		// A store keeps the key. To link the two lets the map's values taint what the
		// key refers to, so that is done only if the key can come back out.
		if holdsReference(t.Key()) && l.source.summaryOf(l.result.Decl).mayListKeys() {
			l.uniteRegionsOf(entry.cell.region, index)
		}
		return entry
	}
	return &place{typ: l.typeOf(e), value: l.copyAt(e, pickedAtRunTime, x)}
}

// checkKey notes the comparisons that a map makes with key.
func (l *lifter) checkKey(at ast.Node, key *Term, typ types.Type) {
	if key.Rounded {
		l.problem(at, "a computed float is the key of a map")
	} else if !isReference(l.under(typ)) {
		l.readText(at, key, typ)
	}
}

func (l *lifter) reslice(e *ast.SliceExpr) *Term {
	var whole *Term
	if p, array := l.arrayOf(e.X); p != nil {
		whole = l.sliceOf(l.pointerTo(p), l.integer(0), l.integer(int(array.Len())))
	} else {
		whole = l.eval(e.X).Plain()
	}
	low, high := l.integer(0), l.length(whole)
	if e.Low != nil {
		low = l.eval(e.Low)
	}
	if e.High != nil {
		high = l.eval(e.High)
	}
	if e.Max != nil {
		l.eval(e.Max)
	}
	if l.Sample != nil && (!l.compareIntegers(expr.OpLe, high, l.length(whole)).isTrue() || !l.compareIntegers(expr.OpLe, low, high).isTrue()) {
		l.abandon("a slice's bounds may be out of range")
	}
	switch whole.Kind {
	case slice:
		return l.sliceOf(whole.Args[0], l.plus(whole.Args[1], low), l.minus(high, low))
	case Input:
		return l.sliceOf(whole, low, l.minus(high, low))
	}
	return l.copyAt(e, "", whole)
}

func (l *lifter) length(s *Term) *Term {
	switch s = s.Plain(); s.Kind {
	case slice:
		return s.Args[2]
	case Constant:
		return l.integer(0)
	case Choice:
		return l.remember(derivation{"len", s, nil}, func() *Term {
			return l.choose(s.Args[0], l.length(s.Args[1]), l.length(s.Args[2]))
		})
	}
	return l.remember(derivation{"len", s, nil}, func() *Term {
		return l.unknown(types.Typ[types.Int], Origin{Name: "len(" + nameOf(s) + ")", isCount: true})
	})
}
