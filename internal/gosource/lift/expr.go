package lift

import (
	"go/ast"
	"go/constant"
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
	before := l.snapshot()
	return l.reading(e, l.compute(e), before)
}

// compute is eval for an expression that is no constant.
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
		return l.copyAt(e, "is computed, and passed through an interface", l.eval(e.X))
	}
	if function := l.functionNamed(e); function != nil {
		return &Term{Kind: closure, function: function}
	}
	from := l.placeOf(e)
	value := l.load(from)
	l.loaded[e] = evaluation{expr: e, value: value, changes: l.changes, serial: l.serial, from: from}
	if results, ok := l.typeOf(e).(*types.Tuple); ok { // v, ok := m[key]
		return newTuple(results, []*Term{value, l.unknown(types.Typ[types.Bool], Origin{Name: "ok"})})
	}
	return value
}

// copyAt returns an unknown for e, which is copied from sources.
func (l *lifter) copyAt(e ast.Expr, why string, sources ...*Term) *Term {
	l.at = e
	return l.copyOf(l.typeOf(e), types.ExprString(e), why, sources...)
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
		l.havoc(x)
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
	return l.copyAt(e, notLifted, x)
}

const notLifted = "comes from arithmetic that is not lifted"

func (l *lifter) binary(e *ast.BinaryExpr) *Term {
	before := l.snapshot()
	var operands operandOrder
	x := operands.eval(l, e.X)
	if e.Op == token.LAND || e.Op == token.LOR {
		return l.shortCircuit(e.Op, x, func() *Term { return l.eval(e.Y) })
	}
	y := l.eval(e.Y)
	operands.check(l)
	l.at = e
	if _, ok := relations[e.Op]; ok {
		afterOperands := l.snapshot()
		return l.site(e, l.relate(e, e.Op, x, y, l.typeOf(e.X), l.typeOf(e.Y)), before, afterOperands)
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
	case op == token.QUO: // of complex numbers
		l.notePartial(at, "division", y)
	}
	return l.unknown(typ, Origin{Name: types.ExprString(at), Why: notLifted})
}

// convert returns the value of a conversion. One from a float to an integer is a test.
func (l *lifter) convert(e *ast.CallExpr) *Term {
	before := l.snapshot()
	x, from, to := l.eval(e.Args[0]), l.typeOf(e.Args[0]), l.typeOf(e)
	l.at = e
	if l.under(to) == types.Typ[types.UnsafePointer] {
		l.checkUnsafe(e, x)
		if l.sortOf(from) == Int {
			l.trust(e, "a pointer that is made from an integer may refer to anything")
		}
	}
	source, target := l.sortOf(from), l.sortOf(to)
	switch {
	case target.IsFloat() && source != Other:
		return l.toFloat(target, x, source == Int && l.isWide(x, from, target))
	case target == Int && source == Int:
		return l.convertInteger(x, from, to)
	case target == Int && source.IsFloat():
		afterOperands, fits := l.snapshot(), l.rangeOf(to)
		n := l.intern(Conversion, Int, 0, 0, x)
		if n.fits != (expr.Interval{}) { // x is converted elsewhere too
			fits = expr.Interval{Lo: max(fits.Lo, n.fits.Lo), Hi: min(fits.Hi, n.fits.Hi)}
		}
		n.fits = fits
		return l.site(e, l.discrete(e, n), before, afterOperands)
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
	return l.copyAt(e, notLifted, x)
}

func (l *lifter) zero(typ types.Type) *Term {
	l.spend()
	members, ok := membersOf(l.under(typ))
	if !ok {
		if _, isArray := l.under(typ).(*types.Array); isArray {
			return l.unknown(typ, Origin{Name: "a long array"})
		}
		return l.constant(l.sortOf(typ), 0)
	}
	parts := make([]*Term, len(members))
	for i, m := range members {
		parts[i] = l.zero(m.typ)
	}
	return newTuple(l.under(typ), parts)
}

func (l *lifter) constantOf(value constant.Value, typ types.Type) *Term {
	switch sort := l.sortOf(typ); sort {
	case Bool:
		return l.truth(constant.BoolVal(value))
	case Int:
		return l.integerConstant(value, typ)
	case Float64:
		x, _ := constant.Float64Val(constant.ToFloat(value))
		return l.constant(sort, x+0) // a constant that underflows is +0
	case Float32:
		x, _ := constant.Float32Val(constant.ToFloat(value))
		return l.constant(sort, float64(x)+0)
	}
	return l.unknown(typ, Origin{Name: value.String(), isCleanText: true})
}
