package realnum

import "math"

var one = Of(1)

// Floor returns the greatest integer that is not above x. It takes the floor of the two
// words, and then checks that against the bound.
func (x Real) Floor() Real {
	x = x.normalized()
	k := Of(math.Floor(x.hi))
	if k.hi == x.hi {
		k.lo = math.Floor(x.lo)
	}
	if x.err == 0 {
		return k
	}
	if fraction := x.Sub(k); fraction.isPositive() && one.Sub(fraction).isPositive() {
		return k
	}
	return Unknown()
}

// Ceil returns the least integer that is not below x.
func (x Real) Ceil() Real { return x.Neg().Floor().Neg() }

// Trunc returns the integer part of x.
func (x Real) Trunc() Real {
	if x.magnitude()*up < 1 {
		return Real{}
	}
	return x.Abs().Floor().Copysign(x)
}

// Round returns the nearest integer to x, away from zero at a tie.
func (x Real) Round() Real {
	if x.magnitude()*up < 0.5 {
		return Real{}
	}
	return x.Abs().Add(Of(0.5)).Floor().Copysign(x)
}

// Mod returns x less the multiple of y that leaves the sign of x, as math.Mod does.
func (x Real) Mod(y Real) Real { return x.Sub(x.Div(y).Trunc().Mul(y)) }

// Copysign returns |x| with the sign of y. The zero of the reals is positive.
func (x Real) Copysign(y Real) Real {
	switch sign, isSure := y.sign(); {
	case !isSure:
		return Unknown()
	case sign < 0:
		return x.Abs().Neg()
	}
	return x.Abs()
}
