package interval

import "math"

// Exp encloses eˣ.
func (x Interval) Exp() Interval { return x.rising(expAt) }

func expAt(x float64) Interval {
	switch {
	case x > 710:
		return Interval{math.MaxFloat64, math.Inf(1)}
	case x < -746:
		return Interval{0, math.SmallestNonzeroFloat64}
	}
	k, r := ln2.reduce(x)
	half := int(k) / 2 // 2ᵏ itself may be out of range
	return expSeries.at(r).Scale(math.Ldexp(1, half)).Scale(math.Ldexp(1, int(k)-half))
}

// Log encloses the natural logarithm of x.
func (x Interval) Log() Interval { return x.rising(logAt) }

// logAt uses log(m·2ᵏ) = k·log 2 + 2·atanh((m−1)/(m+1)), with m near 1.
func logAt(x float64) Interval {
	switch {
	case x <= 0:
		return Interval{math.Inf(-1), -746}
	case x > math.MaxFloat64:
		return Interval{709, x}
	}
	m, k := math.Frexp(x)
	if m < math.Sqrt2/2 {
		m, k = m+m, k-1
	}
	r := Point(m - 1).Div(Point(m).Add(Point(1))) // m − 1 is exact
	return ln2.addTo(atanhSeries.at(r.Square()).Mul(r).Scale(2), float64(k))
}

// Powers by squaring stop here; their width grows with the exponent.
const maxSquaredPower = 1 << 10

// Pow encloses xʸ.
func (x Interval) Pow(y Interval) Interval {
	result := Empty
	if x.Hi >= 0 {
		result = Interval{greater(x.Lo, 0), x.Hi}.powOfMagnitude(y)
	}
	if x.Lo < 0 && math.Ceil(y.Lo) <= y.Hi {
		size := Interval{greater(-x.Hi, 0), -x.Lo}.powOfMagnitude(y)
		switch {
		case !y.IsPoint():
			size = Within(size.Hi)
		case math.Mod(y.Lo, 2) != 0:
			size = size.Neg()
		}
		result = result.Hull(size)
	}
	if result.IsEmpty() {
		return Entire
	}
	return result
}

// powOfMagnitude encloses xʸ for x ≥ 0.
func (x Interval) powOfMagnitude(y Interval) Interval {
	if n := 2 * math.Abs(y.Lo); y.IsPoint() && n == math.Trunc(n) && n <= 2*maxSquaredPower {
		if y.Lo < 0 {
			x = Point(1).Div(x).Abs()
		}
		result := Point(1)
		if int(n)%2 == 1 {
			result = x.Sqrt()
		}
		for bits := int(n) / 2; bits > 0; bits, x = bits/2, x.Square() {
			if bits%2 == 1 {
				result = result.Mul(x)
			}
		}
		return result
	}
	if x.Hi == 0 && y.Lo > 0 {
		return Point(0)
	}
	return x.Log().Mul(y).Exp()
}
