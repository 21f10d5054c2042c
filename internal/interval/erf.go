package interval

// Below 1, erf comes from its series, and from there on erfc from its continued
// fraction. Each gives the other as 1 less itself, which then cancels under 3 bits.

var rootPi = Pi.Sqrt()

// Erf encloses the error function of x.
func (x Interval) Erf() Interval { return x.rising(odd(erfAt)) }

// erfAt needs x ≥ 0.
func erfAt(x float64) Interval {
	if x >= 1 {
		return Point(1).Sub(erfcAt(x))
	}
	return erfSeries.at(Point(x).Square()).Scale(2).Div(rootPi).Scale(x)
}

// Erfc encloses 1 − erf x.
func (x Interval) Erfc() Interval {
	return x.Neg().rising(func(negated float64) Interval { return erfcAt(-negated) })
}

// erfcAt uses Laplace's continued fraction, erfc x = exp(−x²)/(√π·t₁) with
// tₖ = x + (k/2)/tₖ₊₁. Every tₖ is above x, and so below x + k/2 if x ≥ 1. That
// starts the recurrence at any depth, which therefore decides only the width.
func erfcAt(x float64) Interval {
	if x < 1 {
		return Point(1).Sub(odd(erfAt)(x))
	}
	if x > 28 { // erfc x < exp(−x²), which has underflowed
		return expAt(-28 * 28)
	}
	depth := 16 + int(220/(x*x))
	t := Interval{x, AddUp(x, float64(depth))}
	for k := depth - 1; k > 0; k-- {
		t = Point(float64(k) / 2).Div(t).Add(Point(x))
	}
	return Point(x).Square().Neg().Exp().Div(rootPi.Mul(t))
}
