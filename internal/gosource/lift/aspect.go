package lift

import (
	"cmp"
	"errors"
	"math"

	"github.com/stablefp/stablefp/expr"
)

// An Aspect is something about a Go value that a program's parameter does not
// tell its real run, and that a twin passes as one more.
type Aspect uint8

const (
	Itself    Aspect = iota
	Remainder        // of an integer n: n − float64(n), exactly
	SignBit          // of a float: 1 if it is set, as in −0, and otherwise 0
)

func (b *Builder) aspect(t *Term, a Aspect) expr.Num {
	if b.NameAspect == nil {
		b.Err = cmp.Or(b.Err, errors.New("it needs the sign of a zero, or all of a large integer"))
		return expr.Const(0)
	}
	return b.declare(b.NameAspect(t, a), t)
}

// wideInteger returns the integer t, with the digits that a float64 drops.
func (b *Builder) wideInteger(t *Term) expr.Num {
	switch {
	case t.Kind == Constant:
	case b.Name(t) != "":
		nearest, rest := b.Num(t), b.aspect(t, Remainder)
		return expr.Value(expr.If(expr.Eq(rest, expr.Const(0)), nearest).Else(expr.Add(nearest, rest)))
	case t.Kind == Reading:
		return b.wideInteger(t.Args[0])
	case t.Kind == Choice:
		return expr.Value(expr.If(b.Cond(t.Args[0]), b.wideInteger(t.Args[1])).Else(b.wideInteger(t.Args[2])))
	}
	return b.Num(t)
}

// withSignedZero returns the operation t on args. Real numbers have one zero,
// which programs take as positive, but Go's Copysign and Atan2 tell −0 from it.
func (b *Builder) withSignedZero(t *Term, args []expr.Num) expr.Num {
	value, zero := expr.Operate(t.Op, args...), expr.Const(0)
	var flips expr.Cond
	switch t.Op {
	case expr.OpCopysign:
		flips = expr.And(expr.Eq(args[1], zero), b.zeroSign(t.Args[1]))
	case expr.OpAtan2:
		flips = expr.And(expr.Eq(args[0], zero), expr.Lt(args[1], zero), b.zeroSign(t.Args[0]))
	default:
		return value
	}
	return expr.Value(expr.If(flips, expr.Neg(value)).Else(value))
}

// signBit returns whether t is negative or −0, in arithmetic that does not round.
func (b *Builder) signBit(t *Term) expr.Cond {
	if t.Kind == Constant || b.Name(t) != "" {
		return b.zeroSign(t)
	}
	x, zero := b.Num(t), expr.Const(0)
	return expr.Or(expr.Lt(x, zero), expr.And(expr.Eq(x, zero), b.zeroSign(t)))
}

// zeroSign returns whether t is −0, given that its real value is zero.
func (b *Builder) zeroSign(t *Term) expr.Cond {
	if b.zeroSigns == nil {
		b.zeroSigns = map[*Term]expr.Cond{}
	}
	if b.zeroSigns[t] == nil {
		b.zeroSigns[t] = b.buildZeroSign(t)
	}
	return b.zeroSigns[t]
}

// buildZeroSign has the rules of IEEE 754 for a result that is exactly zero.
func (b *Builder) buildZeroSign(t *Term) expr.Cond {
	switch {
	case t.Kind == Constant && math.Signbit(t.Number):
		return expr.True()
	case t.Kind == Constant || !t.Sort.IsFloat():
		return expr.False()
	case b.Name(t) != "":
		return expr.Ne(b.aspect(t, SignBit), expr.Const(0))
	case t.Kind == Reading || t.Kind == Conversion:
		return b.zeroSign(t.Args[0])
	case t.Kind == Choice:
		first := b.Cond(t.Args[0])
		return expr.Or(expr.And(first, b.zeroSign(t.Args[1])), expr.And(expr.Not(first), b.zeroSign(t.Args[2])))
	}
	differ := func() expr.Cond {
		x, y := b.signBit(t.Args[0]), b.signBit(t.Args[1])
		return expr.Or(expr.And(x, expr.Not(y)), expr.And(expr.Not(x), y))
	}
	switch t.Op {
	case expr.OpNeg:
		return expr.Not(b.zeroSign(t.Args[0]))
	case expr.OpAdd, expr.OpMax:
		return expr.And(b.signBit(t.Args[0]), b.signBit(t.Args[1]))
	case expr.OpSub:
		return expr.And(b.signBit(t.Args[0]), expr.Not(b.signBit(t.Args[1])))
	case expr.OpMin:
		return expr.Or(b.signBit(t.Args[0]), b.signBit(t.Args[1]))
	case expr.OpMul, expr.OpDiv:
		return differ()
	case expr.OpFMA:
		return expr.And(differ(), b.signBit(t.Args[2]))
	case expr.OpCopysign:
		return b.signBit(t.Args[1])
	case expr.OpPow: // an odd power of −0
		return expr.And(b.zeroSign(t.Args[0]), expr.Eq(expr.Mod(b.Num(t.Args[1]), expr.Const(2)), expr.Const(1)))
	case expr.OpSqrt, expr.OpSin, expr.OpTan, expr.OpAsin, expr.OpAtan, expr.OpAtan2,
		expr.OpExpm1, expr.OpLog1p, expr.OpCbrt, expr.OpSinh, expr.OpTanh, expr.OpAtanh, expr.OpErf,
		expr.OpFloor, expr.OpCeil, expr.OpTrunc, expr.OpRound, expr.OpMod:
		return b.signBit(t.Args[0])
	}
	return expr.False()
}
