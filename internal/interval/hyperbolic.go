package interval

import "math"

// This file has the functions that are made from exp and log. Each formula is
// chosen so that nothing cancels, and so a tiny result keeps its digits.

// odd extends the enclosure of an odd function from x ≥ 0 to every x.
func odd(at func(float64) Interval) func(float64) Interval {
	return func(x float64) Interval {
		if x < 0 {
			return at(-x).Neg()
		}
		return at(x)
	}
}

// Expm1 encloses eˣ − 1.
func (x Interval) Expm1() Interval { return x.rising(expm1At) }

func expm1At(x float64) Interval {
	if math.Abs(x) <= 0.35 {
		return expm1Series.at(Point(x)).Scale(x)
	}
	return expAt(x).Sub(Point(1))
}

// Log1p encloses log(1 + x).
func (x Interval) Log1p() Interval { return x.rising(log1pAt) }

// log1pAt uses log(1 + x) = 2·atanh(x/(2 + x)) near 0, where 1 + x would drop digits.
func log1pAt(x float64) Interval {
	if x < -0.29 || x > 0.41 {
		return Point(x).Add(Point(1)).Log()
	}
	r := Point(x).Div(Point(x).Add(Point(2)))
	return atanhSeries.at(r.Square()).Mul(r).Scale(2)
}

var logOf2, logOf10 = logAt(2), logAt(10)

// Log2 encloses the binary logarithm of x.
func (x Interval) Log2() Interval { return x.Log().Div(logOf2) }

// Log10 encloses the decimal logarithm of x.
func (x Interval) Log10() Interval { return x.Log().Div(logOf10) }

// Sinh encloses sinh x.
func (x Interval) Sinh() Interval { return x.rising(sinhAt) }

func sinhAt(x float64) Interval { return expm1At(x).Sub(expm1At(-x)).Scale(0.5) }

// Cosh encloses cosh x.
func (x Interval) Cosh() Interval { return x.Abs().rising(coshAt) }

func coshAt(x float64) Interval {
	y := expAt(x).Add(expAt(-x)).Scale(0.5)
	return Interval{greater(y.Lo, 1), y.Hi}
}

// Tanh encloses tanh x.
func (x Interval) Tanh() Interval { return x.rising(odd(tanhAt)) }

// tanhAt uses tanh x = −m/(2 + m) with m = e⁻²ˣ − 1, for x ≥ 0.
func tanhAt(x float64) Interval {
	m := expm1At(-2 * x)
	return m.Neg().Div(m.Add(Point(2))).Meet(unit)
}

// Atanh encloses atanh x.
func (x Interval) Atanh() Interval { return x.rising(odd(atanhAt)) }

// atanhAt uses atanh x = log(1 + 2x/(1 − x))/2, for x ≥ 0.
func atanhAt(x float64) Interval {
	if x >= 1 {
		return Interval{18, math.Inf(1)} // it is past 18 at the float before 1
	}
	return Point(2 * x).Div(Point(1).Sub(Point(x))).Log1p().Scale(0.5)
}
