package lift

import (
	"go/constant"
	"go/token"
	"go/types"
	"math"
	"math/big"
	"strings"

	"github.com/stablefp/stablefp/expr"
)

// Programs have only floats, so an integer is followed while it is one of a list
// of constants that a float holds. Any other integer is an input.

const largestInteger = 1 << 53

// integerConstant returns the value of an integer of type typ, or an unknown.
func (l *lifter) integerConstant(value constant.Value, typ types.Type) *Term {
	n, ok := constant.Int64Val(constant.ToInt(value))
	if !ok || n > largestInteger || n < -largestInteger {
		return l.unknown(typ, Origin{Name: value.String()})
	}
	return l.constant(Int, float64(n))
}

// wrapped returns n as a variable of the integer type typ holds it.
func (l *lifter) wrapped(n *big.Int, typ types.Type) *Term {
	basic := l.under(typ).(*types.Basic)
	bits := uint(8 * l.source.sizes.Sizeof(types.Default(basic)))
	size := new(big.Int).Lsh(big.NewInt(1), bits)
	if n = new(big.Int).Mod(n, size); basic.Info()&types.IsUnsigned == 0 && n.Bit(int(bits)-1) == 1 {
		n.Sub(n, size)
	}
	return l.integerConstant(constant.Make(n), typ)
}

// integerOp returns x op y, of type typ.
func (l *lifter) integerOp(op token.Token, x, y *Term, typ types.Type) *Term {
	what := op.String() + l.under(typ).String()
	switch {
	case x.Kind == Constant && y.Kind == Constant:
		if n := fold(op, int64(x.Number), int64(y.Number)); n != nil {
			return l.wrapped(n, typ)
		}
	case x.listed && y.listed && (l.Thorough || x.arms*y.arms < manyArms):
		return l.inArms(what, x, y, (*Term).IsListed, func(x, y *Term) *Term {
			l.spend()
			return l.integerOp(op, x, y, typ)
		})
	case y.isZero() && (op == token.ADD || op == token.SUB):
		return x
	case x.isZero() && op == token.ADD:
		return y
	}
	return l.remember(derivation{what, x.Plain(), y.Plain()}, func() *Term {
		return l.unknown(typ, Origin{Name: operandName(x) + op.String() + operandName(y), Range: l.within(typ, rangeAfter(op, x, y))})
	})
}

// rangeOf returns the values of an integer type that a float64 holds exactly.
func (l *lifter) rangeOf(typ types.Type) expr.Interval {
	basic, ok := l.under(typ).(*types.Basic)
	if !ok || basic.Info()&types.IsInteger == 0 {
		return expr.Interval{}
	}
	count := math.Ldexp(1, int(8*l.source.sizes.Sizeof(types.Default(basic))))
	if basic.Info()&types.IsUnsigned != 0 {
		return expr.Interval{Hi: min(count-1, largestInteger)}
	}
	return expr.Interval{Lo: max(-count/2, -largestInteger), Hi: min(count/2-1, largestInteger)}
}

// within returns the part of r that typ holds. What wraps around is left out: the
// ranges serve only to keep witnesses possible, and prove nothing.
func (l *lifter) within(typ types.Type, r expr.Interval) expr.Interval {
	all := l.rangeOf(typ)
	if r.Hi < all.Lo || r.Lo > all.Hi {
		return all
	}
	return expr.Interval{Lo: max(r.Lo, all.Lo), Hi: min(r.Hi, all.Hi)}
}

var anyInteger = expr.Interval{Lo: -largestInteger, Hi: largestInteger}

func rangeOfTerm(t *Term) expr.Interval {
	switch t = t.Plain(); t.Kind {
	case Constant:
		return expr.Interval{Lo: t.Number, Hi: t.Number}
	case Input:
		return t.Origin.Range
	}
	return anyInteger
}

// rangeAfter returns a range for x op y.
func rangeAfter(op token.Token, x, y *Term) expr.Interval {
	a, b := rangeOfTerm(x), rangeOfTerm(y)
	switch {
	case op == token.ADD:
		return expr.Interval{Lo: a.Lo + b.Lo, Hi: a.Hi + b.Hi}
	case op == token.SUB:
		return expr.Interval{Lo: a.Lo - b.Hi, Hi: a.Hi - b.Lo}
	case op == token.REM:
		most := max(-b.Lo, b.Hi, 1) - 1
		return expr.Interval{Lo: max(min(a.Lo, 0), -most), Hi: min(max(a.Hi, 0), most)}
	case op == token.AND && b.Lo >= 0:
		return expr.Interval{Hi: b.Hi}
	case a.Lo < 0 || b.Lo < 0:
		return anyInteger
	case op == token.QUO || op == token.SHR:
		return expr.Interval{Hi: a.Hi}
	case op == token.MUL:
		return expr.Interval{Lo: a.Lo * b.Lo, Hi: a.Hi * b.Hi}
	}
	return expr.Interval{Hi: largestInteger}
}

func operandName(t *Term) string {
	if name := nameOf(t); strings.ContainsAny(name, "+-*/%&|^<>") {
		return "(" + name + ")"
	}
	return nameOf(t)
}

// fold returns nil where Go panics, and for a shift too long to matter.
func fold(op token.Token, x, y int64) *big.Int {
	a, b := big.NewInt(x), big.NewInt(y)
	switch {
	case op == token.ADD:
		return a.Add(a, b)
	case op == token.SUB:
		return a.Sub(a, b)
	case op == token.MUL:
		return a.Mul(a, b)
	case op == token.QUO && y != 0:
		return a.Quo(a, b)
	case op == token.REM && y != 0:
		return a.Rem(a, b)
	case op == token.AND:
		return a.And(a, b)
	case op == token.OR:
		return a.Or(a, b)
	case op == token.XOR:
		return a.Xor(a, b)
	case op == token.AND_NOT:
		return a.AndNot(a, b)
	case op == token.SHL && y >= 0:
		return a.Lsh(a, uint(min(y, 64)))
	case op == token.SHR && y >= 0:
		return a.Rsh(a, uint(min(y, 64)))
	}
	return nil
}

func (l *lifter) plus(x, y *Term) *Term  { return l.integerOp(token.ADD, x, y, types.Typ[types.Int]) }
func (l *lifter) minus(x, y *Term) *Term { return l.integerOp(token.SUB, x, y, types.Typ[types.Int]) }

// compareIntegers needs one side to be small: an integer may round on its way
// into a program, but then keeps its order to a number that does not round.
func (l *lifter) compareIntegers(op expr.Op, x, y *Term) *Term {
	if x.Kind == Constant && y.Kind == Constant {
		l.folded++
	}
	if x.listed && y.listed || isSmall(x) || isSmall(y) {
		return l.compare(op, x, y)
	}
	return l.unknownTruth(op.String(), x, y)
}

func isSmall(t *Term) bool { return t.Kind == Constant && -1<<24 < t.Number && t.Number < 1<<24 }

// isWide reports whether the integer x, of type typ, may round in a float of the
// given sort. An int counts as 64 bits, since a twin is for every platform.
func (l *lifter) isWide(x *Term, typ types.Type, sort Sort) bool {
	switch l.under(typ).(*types.Basic).Kind() {
	case types.Int8, types.Uint8, types.Int16, types.Uint16:
		return false
	case types.Int32, types.Uint32:
		return sort == Float32
	}
	x = x.Plain()
	return sort == Float32 || x.Kind != Input || !x.Origin.isCount
}

// unknownTruth returns the input that stands for a relation that is not followed.
func (l *lifter) unknownTruth(relation string, x, y *Term) *Term {
	return l.remember(derivation{"relation " + relation, x.Plain(), y.Plain()}, func() *Term {
		return l.unknown(types.Typ[types.Bool], Origin{Name: nameOf(x) + " " + relation + " " + nameOf(y)})
	})
}

// convertInteger converts between integer types.
func (l *lifter) convertInteger(x *Term, from, to types.Type) *Term {
	switch {
	case types.Identical(l.under(from), l.under(to)):
		return x
	case x.listed:
		return l.integerOp(token.OR, x, l.integer(0), to)
	}
	return l.remember(derivation{l.under(to).String(), x.Plain(), nil}, func() *Term {
		name := nameOf(x)
		if plainIndex.MatchString("[" + name + "]") { // the number may wrap, and a range on a[300] must not match
			name = l.under(to).String() + "(" + name + ")"
		}
		return l.unknown(to, Origin{Name: name, Range: l.within(to, rangeOfTerm(x))})
	})
}
