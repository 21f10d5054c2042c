package roundoff

import (
	"math"

	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
)

// slopes encloses s and t with op(ã, b̃) − op(a, b) = s·(ã − a) + t·(b̃ − b).
// These are secants, so no remainder is left. The two sides of that difference
// are in z and real.
func (o *operation) slopes(real, z span) (slope [2]span) {
	a, b := o.a, o.b
	switch o.op {
	case ir.Add:
		return [2]span{one, one}
	case ir.Sub:
		return [2]span{one, one.Neg()}
	case ir.Neg:
		return [2]span{one.Neg()}
	case ir.Mul, ir.FMA: // the paper's a·e_b + b·e_a + e_a·e_b
		if o.sameOperands {
			return [2]span{a.on[inReals].Add(a.on[inFloats])}
		}
		return [2]span{b.on[inReals].Add(b.err), a.on[inReals]}
	case ir.Div: // ã/b̃ − a/b = (e_a − (a/b)·e_b)/b̃
		return [2]span{one.Div(b.on[inFloats]), real.Div(b.on[inFloats]).Neg()}
	case ir.Sqrt: // √ã − √a = e_a/(√ã + √a)
		return [2]span{one.Div(real.Add(z))}
	case ir.Abs:
		return [2]span{slopeOfAbs(a.hull())}
	case ir.Min, ir.Max:
		if o.op == ir.Max {
			a, b = b, a
		}
		switch {
		case a.hull().Hi <= b.hull().Lo:
			return [2]span{one, {}}
		case b.hull().Hi <= a.hull().Lo:
			return [2]span{{}, one}
		}
		return [2]span{{Hi: 1}, {Hi: 1}}
	}
	return derivatives(o.op, a.hull(), b.hull(), real.Hull(z))
}

func slopeOfAbs(x span) span {
	if sign := signOf(x); sign != 0 {
		return interval.Point(sign)
	}
	return interval.Within(1)
}

// derivatives encloses the partial derivatives of an elementary function on
// the box x, y; by the mean value theorem they enclose its secants. They are
// unbounded if it may not be smooth there. Its values at the ends are in ends.
func derivatives(op ir.Op, x, y, ends span) (slope [2]span) {
	if f := op.Info().Smooth; f != nil {
		return [2]span{f.Slopes(x, ends)}
	}
	switch op {
	case ir.Atan2: // x is the ordinate
		if y.Lo > 0 || !x.Contains(0) {
			norm := x.Square().Add(y.Square())
			return [2]span{y.Div(norm), x.Div(norm).Neg()}
		}
	case ir.Hypot: // no side is longer than the hypotenuse, even at the origin
		length := x.Hypot(y)
		if length.Lo == 0 {
			return [2]span{interval.Within(1), interval.Within(1)}
		}
		return [2]span{x.Div(length).Meet(interval.Within(1)), y.Div(length).Meet(interval.Within(1))}
	case ir.Pow: // y·xʸ⁻¹ and xʸ·log x
		lower, status := ir.Enclose(ir.Pow, x, y.Sub(one))
		defined, fromZero := status == interval.Defined, x.Lo == 0 && y.Lo > 0
		switch {
		case defined && x.Lo > 0:
			return [2]span{y.Mul(lower), lower.Mul(x).Mul(x.Log())}
		case defined && y.IsPoint(): // the exponent has no error, so it needs no slope
			return [2]span{y.Mul(lower)}
		case defined && fromZero:
			return [2]span{y.Mul(lower), powerByExponent(x.Hi, y)}
		case fromZero:
			return [2]span{interval.Entire, powerByExponent(x.Hi, y)}
		}
	}
	return [2]span{interval.Entire, interval.Entire}
}

// powerByExponent encloses xʸ·log x, the slope of a power in y > 0, for x from 0 to
// top. Below 1 it is x^(y/2) times x^(y/2)·log x, and that is never below −2/(e·y).
func powerByExponent(top float64, y span) span {
	below := span{Hi: math.Min(top, 1)}.Pow(y.Scale(0.5)).Div(y).Neg()
	if above := (span{Lo: 1, Hi: top}); top > 1 {
		return below.Hull(above.Pow(y).Mul(above.Log()))
	}
	return below
}

// inheritedDirectly encloses op(ã, b̃) − op(a, b) without slopes, for the
// operations that have a kink or an infinite slope.
func (o *operation) inheritedDirectly(slope [2]span) span {
	shift := span{Hi: o.a.err.Mag()}
	switch o.op {
	case ir.Min, ir.Max:
		return o.a.err.Hull(o.b.err)
	case ir.Pow: // a concave function from 0 gains most at 0
		if y := o.b.hull(); 0 < y.Lo && y.Hi < 1 {
			return interval.Within(shift.Pow(y).Hi).Add(slope[1].Mul(o.b.err))
		}
	case ir.Hypot: // the triangle inequality
		return interval.Within(hypotUp(shift.Hi, o.b.err.Mag()))
	case ir.Cbrt: // it gains most from −e/2 to e/2
		return interval.Within(shift.Scale(0.5).Cbrt().Scale(2).Hi)
	case ir.Asin, ir.Acos: // acos(1 − e) ≤ π·√(e/2)
		return interval.Within(shift.Scale(0.5).Sqrt().Mul(interval.Pi).Hi)
	}
	return interval.Entire
}
