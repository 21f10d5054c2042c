package lift

import (
	"go/ast"
	"go/token"
	"go/types"

	"github.com/stablefp/stablefp/expr"
)

var (
	floatOps = map[token.Token]expr.Op{
		token.ADD: expr.OpAdd, token.SUB: expr.OpSub, token.MUL: expr.OpMul, token.QUO: expr.OpDiv,
	}
	relations = map[token.Token]expr.Op{
		token.LSS: expr.OpLt, token.LEQ: expr.OpLe, token.GTR: expr.OpGt,
		token.GEQ: expr.OpGe, token.EQL: expr.OpEq, token.NEQ: expr.OpNe,
	}
)

func (l *lifter) typeOf(e ast.Expr) types.Type {
	t := l.frame.info.TypeOf(e)
	if t == nil || t == types.Typ[types.Invalid] {
		l.fail(e.Pos(), "%s has no type", types.ExprString(e))
	}
	return t
}

// eval returns the value of e, and makes its changes to the state.
func (l *lifter) eval(e ast.Expr) *Term {
	l.spend()
	if known := l.frame.info.Types[e]; known.Value != nil {
		l.at = e
		return l.constantOf(known.Value, known.Type)
	} else if known.IsNil() {
		return l.constant(Other, 0)
	}
	before := l.mark()
	return l.reading(e, l.compute(e), before)
}

func (l *lifter) compute(e ast.Expr) *Term {
	switch e := e.(type) {
	case *ast.ParenExpr:
		return l.eval(e.X)
	case *ast.BinaryExpr:
		return l.binary(e)
	case *ast.UnaryExpr:
		return l.unary(e)
	case *ast.CallExpr:
		return l.call(e)
	case *ast.CompositeLit:
		return l.composite(e)
	case *ast.FuncLit:
		return l.literal(e)
	case *ast.SliceExpr:
		return l.reslice(e)
	case *ast.TypeAssertExpr:
		return l.blurAt(e, "is computed, and passed through an interface", l.eval(e.X))
	}
	if function := l.functionNamed(e); function != nil {
		return &Term{Kind: closure, function: function}
	}
	from := l.placeOf(e)
	value := l.load(from)
	l.loaded[e] = evaluation{e, value, l.changes, l.serial, from}
	if results, ok := l.typeOf(e).(*types.Tuple); ok { // v, ok := m[key]
		return newTuple(results, []*Term{value, l.unknown(types.Typ[types.Bool], Origin{Name: "ok"})})
	}
	return value
}

// blurAt returns an unknown for e, which is copied from sources.
func (l *lifter) blurAt(e ast.Expr, why string, sources ...*Term) *Term {
	l.at = e
	return l.blur(l.typeOf(e), types.ExprString(e), why, sources...)
}

func (l *lifter) unary(e *ast.UnaryExpr) *Term {
	if e.Op == token.AND {
		if lit, ok := ast.Unparen(e.X).(*ast.CompositeLit); ok {
			return l.allocate(e, l.typeOf(lit), l.eval(lit))
		}
		return l.pointerTo(l.placeOf(e.X))
	}
	x, typ := l.eval(e.X), l.typeOf(e)
	switch sort := l.sortOf(typ); {
	case e.Op == token.ARROW:
		l.at = e
		l.disturb(x)
		return l.unknown(typ, Origin{Name: types.ExprString(e), cell: l.memoryAt(x, nil, typ).cell})
	case e.Op == token.ADD:
		return x
	case e.Op == token.NOT:
		return l.not(x)
	case sort.IsFloat():
		return l.operate(expr.OpNeg, x)
	case sort == Int && e.Op == token.SUB:
		return l.integerOp(token.SUB, l.integer(0), x, typ)
	case sort == Int:
		return l.integerOp(token.XOR, x, l.integer(-1), typ)
	}
	return l.blurAt(e, notLifted, x)
}

// allocate returns a pointer to a new variable.
func (l *lifter) allocate(at ast.Expr, typ types.Type, value *Term) *Term {
	return l.pointerTo(&place{typ: typ, cell: l.newVariable(at, types.ExprString(at), typ, value)})
}

const notLifted = "comes from arithmetic that is not lifted"

func (l *lifter) binary(e *ast.BinaryExpr) *Term {
	before := l.mark()
	var operands sequence
	x := operands.eval(l, e.X)
	if e.Op == token.LAND || e.Op == token.LOR {
		return l.shortCircuit(e.Op, x, func() *Term { return l.eval(e.Y) })
	}
	y := l.eval(e.Y)
	operands.check(l)
	l.at = e
	if _, ok := relations[e.Op]; ok {
		own := l.mark()
		return l.site(e, l.relate(e, e.Op, x, y, l.typeOf(e.X), l.typeOf(e.Y)), before, own)
	}
	return l.arithmetic(e.Op, x, y, l.typeOf(e), e)
}

// shortCircuit returns x && y or x || y, evaluating y only where Go does.
func (l *lifter) shortCircuit(op token.Token, x *Term, evalY func() *Term) *Term {
	goOn, connect := x, l.and
	if op == token.LOR {
		goOn, connect = l.not(x), l.or
	}
	if goOn.isFalse() {
		return x
	}
	var y *Term
	l.rejoining(func() {
		decided := l.split(goOn)
		y = evalY()
		l.join(l.state, decided)
	})
	return connect(x, y)
}

func (l *lifter) arithmetic(op token.Token, x, y *Term, typ types.Type, at ast.Expr) *Term {
	switch sort := l.sortOf(typ); {
	case sort.IsFloat():
		if op == token.QUO {
			l.noteDivision(at, y)
		}
		return l.operate(floatOps[op], x, y)
	case sort == Int:
		return l.integerOp(op, x, y, typ)
	}
	return l.unknown(typ, Origin{Name: types.ExprString(at), Why: notLifted})
}

// relate returns x op y, for operands of any types, and records its float tests.
func (l *lifter) relate(at ast.Expr, op token.Token, x, y *Term, xType, yType types.Type) *Term {
	boxed := types.IsInterface(l.under(xType)) || types.IsInterface(l.under(yType))
	switch sort := l.sortOf(xType); {
	case boxed:
	case sort.IsFloat():
		return l.test(at, relations[op], x, y)
	case sort == Int:
		return l.compareIntegers(relations[op], x, y)
	}
	if op == token.NEQ {
		return l.not(l.relate(at, token.EQL, x, y, xType, yType))
	}
	members, isTuple := membersOf(l.under(xType))
	switch {
	case boxed && l.Sample == nil: // a nil pointer in an interface is not nil
	case x.Plain().Kind == Constant && y.Plain().Kind == Constant && x.Sort == Other && y.Sort == Other:
		return l.truth(op == token.EQL || op == token.LEQ || op == token.GEQ)
	case boxed:
	case x.Sort == Bool:
		return l.choose(x, y, l.not(y))
	case isTuple && x.Kind == tuple && y.Kind == tuple:
		all := l.truth(true)
		for i, m := range members {
			if m.suffix != "._" {
				all = l.shortCircuit(token.LAND, all, func() *Term { return l.relate(at, op, x.Args[i], y.Args[i], m.typ, m.typ) })
			}
		}
		return all
	case y.Plain().Kind == Constant && l.isSurelyNotNil(x.Plain(), xType):
		return l.truth(false)
	}
	isNil := (x.isFalse() && !x.Sort.IsFloat() || y.isFalse() && !y.Sort.IsFloat()) && !isComplex(l.under(xType))
	switch {
	case isNil || xType == types.Universe.Lookup("error").Type():
	case x.Rounded || y.Rounded:
		l.problem(at, "computed floats are compared within a value of type "+xType.String())
	case !isReference(l.under(xType)):
		l.readText(at, x, xType)
		l.readText(at, y, yType)
	}
	return l.unknownTruth(op.String(), x, y)
}

func isComplex(t types.Type) bool {
	basic, ok := t.(*types.Basic)
	return ok && basic.Info()&types.IsComplex != 0
}

func (l *lifter) isSurelyNotNil(x *Term, typ types.Type) bool {
	_, isPointer := l.under(typ).(*types.Pointer)
	isSampled := l.Sample != nil && (x.Kind == slice || isPointer && x.Kind == Input && x.Origin.Root != nil)
	return x.Kind == pointer || x.Kind == closure || isSampled
}

func (l *lifter) convert(e *ast.CallExpr) *Term {
	before := l.mark()
	x, from, to := l.eval(e.Args[0]), l.typeOf(e.Args[0]), l.typeOf(e)
	l.at = e
	if l.under(to) == types.Typ[types.UnsafePointer] {
		l.checkUnsafe(e, x)
	}
	source, target := l.sortOf(from), l.sortOf(to)
	switch {
	case target.IsFloat() && source != Other:
		return l.toFloat(target, x, source == Int && l.isWide(x, from, target))
	case target == Int && source == Int:
		return l.convertInteger(x, from, to)
	case target == Int && source.IsFloat():
		own := l.mark()
		return l.site(e, l.jump(e, l.intern(Conversion, Int, 0, 0, x)), before, own)
	case x.Kind == tuple && !types.IsInterface(l.under(to)):
		return newTuple(l.under(to), x.Args)
	case x.isFalse() || types.IsInterface(l.under(to)) || types.Identical(l.under(from), l.under(to)):
		return x
	case isComplex(l.under(to)):
		return l.unknown(to, Origin{Name: types.ExprString(e), Why: notLifted})
	}
	if isText(l.under(from)) && !isText(l.under(to)) {
		l.readText(e, x, from)
	}
	if array, ok := l.under(to).(*types.Array); ok {
		return l.arrayFrom(e, x, array)
	}
	return l.blurAt(e, notLifted, x)
}

// arrayFrom returns a copy of the first elements of the slice s.
func (l *lifter) arrayFrom(e ast.Expr, s *Term, array *types.Array) *Term {
	if array.Len() > longestArray {
		anywhere := l.unknown(types.Typ[types.Int], Origin{Name: "i"})
		return l.blurAt(e, pickedAtRunTime, l.load(l.element(s, anywhere, array.Elem())))
	}
	elements := make([]*Term, array.Len())
	for i := range elements {
		elements[i] = l.load(l.element(s, l.integer(i), array.Elem()))
	}
	return newTuple(array, elements)
}

func (l *lifter) composite(e *ast.CompositeLit) *Term {
	typ := l.typeOf(e)
	if ptr, ok := l.under(typ).(*types.Pointer); ok { // an element that leaves out &T
		return l.allocate(e, ptr.Elem(), l.compositeOf(e, ptr.Elem()))
	}
	return l.compositeOf(e, typ)
}

func (l *lifter) compositeOf(e *ast.CompositeLit, typ types.Type) *Term {
	var values []*Term
	var indices []int
	var operands sequence
	next, length := 0, 0
	for _, element := range e.Elts {
		if pair, ok := element.(*ast.KeyValueExpr); ok {
			if fields, ok := l.under(typ).(*types.Struct); ok {
				for next = 0; fields.Field(next).Name() != pair.Key.(*ast.Ident).Name; {
					next++
				}
			} else if key := l.eval(pair.Key); key.Sort == Int {
				next = int(key.Number)
			} else {
				l.checkKey(pair.Key, key, l.typeOf(pair.Key))
				values, indices = append(values, key), append(indices, 0)
			}
			element = pair.Value
		}
		values, indices = append(values, operands.eval(l, element)), append(indices, next)
		next++
		length = max(length, next)
	}
	operands.check(l)
	l.at = e
	if s, ok := l.under(typ).(*types.Slice); ok {
		whole := l.newSlice(e, l.integer(length))
		for i, value := range values {
			l.fill(whole, indices[i], s.Elem(), value)
		}
		return whole
	}
	whole := l.zero(typ)
	if whole.Kind != tuple {
		return l.blur(typ, "a literal", "is computed, and stored in a map or a long array", values...)
	}
	for i, value := range values {
		whole.Args[indices[i]] = value
	}
	return newTuple(whole.typ, whole.Args)
}

// newSlice returns a slice of zeros.
func (l *lifter) newSlice(at ast.Expr, length *Term) *Term {
	now := l.state.epoch
	base := &Term{Kind: Input, Origin: &Origin{Name: "(" + types.ExprString(at) + ")", region: l.facts.region(at), zeroAt: &now}}
	return l.sliceOf(base, l.integer(0), length)
}
