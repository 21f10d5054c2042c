package compensated

import (
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/interval"
)

// This file has the rules that only a builder with a floor may use. Below, N is the least
// normal number, and an underflow errs by at most u·N.

// withFloor lets z underflow. Its size becomes at least the floor, N/u², and so eight
// underflows are at most 8u³ of it. It is then no longer just |hi|.
func (b *builder) withFloor(z *number) *number {
	if b.floor != nil {
		underflows := 8 * b.u * b.u * b.u
		z.size, z.tight = expr.Add(z.size, b.floor), false
		z.loShare, z.errShare = interval.AddUp(z.loShare, underflows), interval.AddUp(z.errShare, underflows)
	}
	return z
}

// padded returns a little more than x, to cover the roundings of a size and of a share: a
// factor of (1 + u)¹⁶ at the least, in a format of 8 bits or more.
func (b *builder) padded(x float64) float64 { return x * (1 + 20*b.u + 0x1p-40) }

// divide returns x/y. With inverse = 1/y.hi, its hi is q = x.hi·inverse, and
//
//	x/y − q = T/y, where T = (x.hi − q·y.hi) + x.lo − q·y.lo + (x's error − q·y's error).
//
// Let κ = y.size/|y.hi|, which says how much y has cancelled, and S = x.size·κ²/|y.hi|. Then
// |T/y.hi| is at most (2u + x.loShare + y.loShare)·S/κ. Three things are lost in lo = T·inverse:
// the operands' errors; six roundings (the FMA, a product and two sums in T, the inverse, and
// the last product); and dividing by y.hi in place of y, which
// is within y.loShare·κ of it, and so costs twice that share while it is under 1/2.
func (b *builder) divide(x, y *number) *number {
	// The floor covers an underflow in the first term of T, as if it were an error in x.
	dividend := *x
	x = b.withFloor(&dividend)
	inverse := expr.Div(expr.Const(1), y.hi)
	q := expr.Mul(x.hi, inverse)
	rest := plus(expr.FMA(expr.Neg(q), y.hi, x.hi), x.lo)
	if y.lo != nil {
		rest = expr.Sub(rest, expr.Mul(q, y.lo))
	}
	z := b.withFloor(&number{hi: q, lo: expr.Mul(rest, inverse), size: expr.Mul(x.size, expr.Abs(inverse))})

	// The inverse must not underflow. If it overflows, so does the size.
	z.given = both(both(x.given, y.given), expr.Le(y.size, expr.Const(1/b.graph.Format.MinNormal())))
	yShare := y.loShare + y.errShare
	if !y.tight {
		cancelled := expr.Add(expr.Mul(y.size, expr.Abs(inverse)), expr.Const(1)) // at least κ, and at least 1
		z.size = expr.Mul(z.size, expr.Mul(cancelled, cancelled))
		z.given = both(z.given, expr.Le(cancelled, expr.Const(b.graph.Format.Down(min(0.25/yShare, 1/b.u)))))
	} else if yShare > 0.25 {
		return nil
	}
	first, brought := 2*b.u+x.loShare+y.loShare, x.errShare+y.errShare
	z.loShare = b.padded(z.loShare + first)
	z.errShare = b.padded(z.errShare + brought + 6*b.u*first + 2*yShare*(first+brought))
	return z
}

// root returns √x. Its hi is s = √x.hi. With d = x − s², which is at most D·x.size for
// D = 2u + x.loShare + x.errShare, and not below −s²,
//
//	√x − s = d/2s − e, where 0 ≤ e ≤ d²/2s³.
//
// So with κ = x.size/x.hi, all is in shares of x.size·κ/s. Four roundings go into lo.
func (b *builder) root(x *number) *number {
	s := expr.Sqrt(x.hi)
	inverse := expr.Div(expr.Const(1), s)
	z := &number{hi: s, size: s, tight: true}
	z.lo = expr.Mul(plus(expr.FMA(expr.Neg(s), s, x.hi), x.lo), expr.Mul(inverse, expr.Const(0.5)))
	share := 2*b.u + x.loShare + x.errShare
	if share > 0.25 {
		return nil
	}
	// From the floor on, nothing underflows but lo, which withFloor allows for.
	z.given = both(x.given, expr.Ge(x.hi, b.floor))
	if !x.tight {
		ratio := expr.Mul(x.size, inverse)
		z.size = expr.Mul(expr.Add(ratio, s), expr.Mul(ratio, inverse)) // adding s keeps it above s
		z.given = both(z.given, expr.Ge(x.hi, expr.Mul(x.size, expr.Const(b.graph.Format.Up(2*share)))))
	}
	z.loShare = b.padded(share / 2)
	z.errShare = b.padded(x.errShare+4*b.u*share+share*share) / 2
	return b.withFloor(z)
}

// both is x && y, where nil is true.
func both(x, y expr.Cond) expr.Cond {
	switch {
	case x == nil || x == y:
		return y
	case y == nil:
		return x
	}
	return expr.And(x, y)
}
