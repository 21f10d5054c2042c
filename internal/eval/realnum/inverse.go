package realnum

import "math"

// The functions here are inverses of those that have kernels. Each starts from package math's
// guess, and finds a small residual d by the kernel. The answer is the guess plus a
// function of d whose series starts d + O(d²). A bad guess can only make the bound large.

// nearly returns a number that is within d² of d. That covers log(1 + d) and atan d,
// for any d that is less than 1/2 in size.
func nearly(d Real) Real {
	d = d.normalized()
	switch most := d.magnitude(); {
	case most == 0:
		return d
	case most < 0.5:
		return d.widened(most * most)
	}
	return Unknown()
}

// Log returns the natural logarithm of x. It is y + log(1 + d), where 1 + d = x·e⁻ʸ.
// A small d shows that x is positive.
func (x Real) Log() Real {
	y := math.Log(x.hi + x.lo)
	return Of(y).Add(nearly(x.Mul(Of(-y).Exp()).Sub(one)))
}

// Log1p returns log(1 + x). For a small x, 1 + d = (1 + x)(1 + m) with m = e⁻ʸ − 1 keeps every digit.
func (x Real) Log1p() Real {
	if !(x.magnitude() < 0.25) {
		return one.Add(x).Log()
	}
	y := math.Log1p(x.hi + x.lo)
	m := Of(-y).Expm1()
	return Of(y).Add(nearly(x.Add(m).normalized().Add(x.Mul(m))))
}

// Log2 returns the binary logarithm of x.
func (x Real) Log2() Real { return x.Log().Mul(log2OfE.real()) }

// Log10 returns the decimal logarithm of x.
func (x Real) Log10() Real { return x.Log().Mul(log10OfE.real()) }

// Atanh returns the inverse hyperbolic tangent of x, which is (log(1 + x) − log(1 − x))/2.
func (x Real) Atanh() Real { return x.Log1p().Sub(x.Neg().Log1p()).Mul(Of(0.5)) }

// Cbrt returns the cube root of x. It is y·∛(1 + d), where 1 + d = x/y³. And 3·(∛(1 + d) − 1)
// is within d² of d.
func (x Real) Cbrt() Real {
	if x.isExactZero() {
		return Real{}
	}
	y := Of(math.Cbrt(x.hi + x.lo))
	d := x.Div(y.Mul(y).Mul(y)).Sub(one)
	return y.Add(y.Mul(nearly(d)).Div(Of(3)))
}

// Atan2 returns the angle of the point (x, y), from −π to π.
//
// Turned back by the guess, the point is at (along, across), and what is left of its angle
// is atan(across/along). That is the true angle up to whole turns. None is missing if the
// guess is on the same side of the negative x axis, where the angle jumps.
func (y Real) Atan2(x Real) Real {
	guess := math.Atan2(y.hi+y.lo, x.hi+x.lo)
	sign, hasSign := y.sign()
	isOnItsSide := hasSign && (sign < 0) == (guess < 0)
	if !(math.Abs(guess) <= math.Pi) || !x.isPositive() && !isOnItsSide {
		return Unknown()
	}
	a := Of(guess).splitAngle()
	sin, cos := a.sine(0), a.sine(1)
	along, across := x.Mul(cos).Add(y.Mul(sin)), y.Mul(cos).Sub(x.Mul(sin))
	if !along.isPositive() {
		return Unknown()
	}
	return Of(guess).Add(nearly(across.Div(along)))
}

// Atan returns the arctangent of x.
func (x Real) Atan() Real { return x.Atan2(one) }

// Asin returns the arcsine of x.
func (x Real) Asin() Real { return x.Atan2(x.otherSide()) }

// Acos returns the arccosine of x.
func (x Real) Acos() Real { return x.otherSide().Atan2(x) }

// otherSide returns √(1 − x²), as a product in which nothing cancels.
func (x Real) otherSide() Real { return one.Sub(x).normalized().Mul(one.Add(x).normalized()).Sqrt() }
