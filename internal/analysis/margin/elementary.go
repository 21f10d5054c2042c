package margin

import (
	"math"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/ir"
)

// elementary bounds a function from package math: its model's error against z,
// the real value at the float arguments, and then what the arguments' errors do
// to z. y is nil for a function of one argument. A few of those have a rule here that
// is cheaper or tighter than bySlope, which serves all the rest.
func (d *Deriver) elementary(b *bound, id ir.ID, x, y *bound) {
	n, model := &d.graph.Nodes[id], d.graph.AccuracyOf(id)
	b.given = both(b.given, d.within(x, model.Domain[0]), d.within(y, model.Domain[1]))

	// δ ≤ ULPs·ulp(z) + Absolute, and ulp(z) ≤ 2u·(|ñ| + δ + N); solve for δ.
	c := product(model.ULPs, 2*d.u)
	b.rel = quotient(c, oneMinus(c))
	b.normals = b.rel
	if model.Absolute > 0 {
		b.rest = d.absolute(quotient(model.Absolute, oneMinus(c)))
	}
	own := *b // z as a node: |z| ≤ (1+u)·upperBound(&own)

	var brought term
	ex := d.errorOf(x)
	switch n.Op {
	case ir.Exp:
		brought, b.nonNeg = d.exponential(b, &own, ex), true
	case ir.Log: // the slope is at most 1/(x̃ − Ex)
		brought = d.overLowerBound(b, ex, x.float, ex)
	case ir.Tan:
		brought = d.tangent(b, &own, ex)
	case ir.Asin, ir.Acos:
		brought = d.arcsine(b, x)
	case ir.Hypot: // 1-Lipschitz in each
		brought, b.nonNeg = d.plus(ex, d.errorOf(y)), true
	case ir.Atan2:
		brought = d.angle(b, x, y)
	case ir.Pow:
		brought = d.power(b, &own, x, y, &d.graph.Nodes[n.Args[1]])
	default:
		brought = d.bySlope(b, n.Op.Info().Smooth, x)
	}
	b.rest = d.plus(b.rest, brought)
}

// within returns the condition that x̃ is finite and in span.
func (d *Deriver) within(x *bound, span ir.Span) expr.Cond {
	if x == nil {
		return nil
	}
	if span.Lo <= -d.format.Max() && span.Hi >= d.format.Max() {
		return d.isFinite(x)
	}
	return Within(d.format, x.float, span)
}

// Within returns the condition that x is finite and in span, with constants of the format.
func Within(format ir.Format, x expr.Num, span ir.Span) expr.Cond {
	lo, hi := max(format.Up(span.Lo), -format.Max()), min(format.Down(span.Hi), format.Max())
	switch {
	case lo > hi:
		return expr.False()
	case lo == -hi:
		return expr.Le(expr.Abs(x), expr.Const(math.Abs(hi)))
	}
	return expr.And(expr.Ge(x, expr.Const(lo)), expr.Le(x, expr.Const(hi)))
}

// isSmall returns the condition x < 1/4, which also holds before x was rounded.
func (d *Deriver) isSmall(x expr.Num) expr.Cond { return expr.Lt(x, expr.Const(d.format.Down(0.25))) }

// exponential bounds |z|·(e^t − 1), which is at most 1.14·t·|z| for t < 1/4.
func (d *Deriver) exponential(b, z *bound, t term) term {
	if t.m == nil {
		return t
	}
	b.given = both(b.given, d.isSmall(d.value(t)))
	return d.times(t, d.upperBound(z)).scaled(product(1.14, d.grow))
}

// tangent: a step of s moves z by tan s·(1 + z²)/(1 − z·tan s). Take
// h = max(upperBound(z), 1) and |s|·h < 1/4. Then |tan s| ≤ 1.03·|s| and |z| ≤ 1.25·h,
// so the divisor is above 0.67 and the move is at most 1.54·|s|·2(1+u)²·h².
func (d *Deriver) tangent(b, z *bound, ex term) term {
	if ex.m == nil {
		return ex
	}
	h := expr.Max(d.upperBound(z), one)
	b.given = both(b.given, d.isSmall(expr.Mul(d.value(ex), h)))
	return d.times(d.times(ex, h), h).scaled(product(3.08, d.grow, d.grow))
}

// arcsine: the slope is at most 1/√(1 − |x̃| − Ex). If gap = fl(1 − |x̃|) is above
// 2·Ex, then 1 − |x̃| − Ex ≥ (1/2 − u)·gap.
func (d *Deriver) arcsine(b, x *bound) term {
	ex := d.errorOf(x)
	if ex.m == nil {
		return ex
	}
	gap := expr.Sub(one, x.magnitude())
	b.given = both(b.given, expr.Gt(gap, d.value(ex.scaled(2))))
	return d.overRoot(ex, gap).scaled(rootAbove(quotient(2, oneMinus(2*d.u))))
}

// angle bounds atan2(y, x) away from the origin and from the cut along the
// negative x axis. There its gradient is 1/r, and r ≥ max(|x̃|, |ỹ|) − Ex − Ey.
func (d *Deriver) angle(b, y, x *bound) term {
	ex, ey := d.errorOf(x), d.errorOf(y)
	// Below the cut, package math picks the wrong side if y/x underflows.
	belowCut := expr.And(expr.Gt(expr.Neg(y.float), d.value(ey)), expr.Ne(expr.Div(y.float, x.float), zero))
	b.given = both(b.given, expr.Or(expr.Gt(x.float, d.value(ex)), expr.Gt(y.float, d.value(ey)), belowCut))
	step := d.plus(ex, ey)
	if step.m == nil {
		return step
	}
	return d.overLowerBound(b, step, expr.Max(x.magnitude(), y.magnitude()), step)
}

// maxExpandedPower is the largest constant exponent bounded as a product.
const maxExpandedPower = 16

// power bounds x^y, where exponent is y's node. A finite ñ means that a negative
// x̃ has an integer ỹ.
func (d *Deriver) power(b, z, x, y *bound, exponent *ir.Node) term {
	ex, ey := d.errorOf(x), d.errorOf(y)
	k := exponent.Value
	isInteger := exponent.Op == ir.Const && y.isExact() && k == math.Trunc(k)
	if isInteger && 1 <= k && k <= maxExpandedPower {
		// The slope is at most k·(|x̃| + Ex)^(k−1).
		b.nonNeg = int(k)%2 == 0
		h := d.upperBound(x)
		for range int(k) - 1 {
			ex = d.times(ex, h).scaled(d.grow)
		}
		return ex.scaled(k)
	}
	if ex.m == nil && ey.m == nil { // nothing is brought, but the power must have a real value
		b.given = both(b.given, expr.Or(expr.Ne(x.float, zero), expr.Gt(y.float, zero)))
		return term{}
	}
	// y·log|x| moves by at most (|ỹ| + Ey)·Ex/(|x̃| − Ex) + Ey·|log x̃|.
	base := x.float
	if ey.m == nil {
		base = x.magnitude()
	}
	move := d.times(d.overLowerBound(b, ex, base, ex), d.upperBound(y)).scaled(d.grow)
	// |log x̃| is below max(x̃, 1/x̃)/2, and below the format's range of exponents.
	logBound := expr.Min(expr.Max(base, expr.Div(one, base)), d.constant(float64(d.format.Emin+1)))
	return d.exponential(b, z, d.plus(move, d.times(ey, logBound)))
}
