package interval

import "math"

// A series is the first coefficients of a power series that starts with 1,
// each within 2⁻⁵² of its own size. On the stated arguments the terms left out
// sum to less than seriesTail.
type series []float64

const seriesTail = 0x1p-62

var (
	expSeries   = factorials(16, 1, 0, 1)  // eᶻ, |z| ≤ 0.35
	expm1Series = factorials(16, 1, 1, 1)  // (eᶻ − 1)/z, |z| ≤ 0.35
	sinSeries   = factorials(10, 2, 1, -1) // sin(r)/r in z = r² ≤ 0.7
	cosSeries   = factorials(10, 2, 0, -1) // cos(r) in z = r² ≤ 0.7
	atanhSeries = oddReciprocals(12, 1)    // atanh(r)/r in z = r² ≤ 0.03
	atanSeries  = oddReciprocals(23, -1)   // atan(r)/r in z = r² ≤ 0.173
	erfSeries   = erfCoefficients(20)      // √π·erf(r)/2r in z = r² ≤ 1
)

// factorials returns signᵏ/(stride·k + offset)!. Up to 22! is exact in float64.
func factorials(terms, stride, offset int, sign float64) series {
	s := series{1}
	product := 1.0
	for n := offset + 1; len(s) < terms; n++ {
		product *= float64(n)
		if (n-offset)%stride == 0 {
			product *= sign
			s = append(s, 1/product)
		}
	}
	return s
}

// oddReciprocals returns signᵏ/(2k + 1).
func oddReciprocals(terms int, sign float64) series {
	s := series{1}
	for k, numerator := 1, sign; k < terms; k, numerator = k+1, numerator*sign {
		s = append(s, numerator/float64(2*k+1))
	}
	return s
}

// erfCoefficients returns (−1)ᵏ/(k!·(2k + 1)). Up to k = 20 the divisor is exact.
func erfCoefficients(terms int) series {
	s := series{1}
	for k, factorial := 1, -1.0; k < terms; k, factorial = k+1, factorial*float64(-k-1) {
		s = append(s, 1/(factorial*float64(2*k+1)))
	}
	return s
}

// at encloses the sum of s on the narrow interval z.
//
// Horner's rule runs at z.Lo beside a bound on its error. A step p ← c + z·p
// scales the old error by |z|, and adds |p| times z's width and 2⁻⁵² of each
// number that was rounded, twice what is needed, which pays for the rounding
// of the bound itself. Underflow loses far less than seriesTail leaves over.
func (s series) at(z Interval) Interval {
	if z.IsZero() {
		return Point(1)
	}
	size, width := z.Mag(), 2*z.Width()
	var p, slack float64
	for k := len(s) - 1; ; k-- {
		product := float64(z.Lo * p)
		slack = float64(slack*size) + float64(math.Abs(p)*width) + float64(math.Abs(product)*0x1p-52)
		if k == 0 {
			return Point(product).Add(Within(slack + seriesTail)).Add(Point(1))
		}
		p = s[k] + product
		slack += float64((math.Abs(p) + math.Abs(s[k])) * 0x1p-52)
	}
}

// A constant is a real number split into a float64 and an enclosure of the rest.
type constant struct {
	head float64
	rest Interval
}

var (
	ln2    = constant{0x1.62e42fefa39efp-1, Interval{0x1.abc9e3b39803fp-56, 0x1.abc9e3b398040p-56}}
	halfPi = constant{0x1.921fb54442d18p0, Interval{0x1.1a62633145c06p-54, 0x1.1a62633145c07p-54}}

	// Pi encloses π.
	Pi = halfPi.addTo(Interval{}, 2)
)

// addTo encloses x + k·c.
func (c constant) addTo(x Interval, k float64) Interval {
	return c.rest.Scale(k).Add(x).Add(Point(c.head).Scale(k))
}

// reduce returns the integer k nearest to x/c, and encloses x − k·c.
func (c constant) reduce(x float64) (k float64, r Interval) {
	k = math.Round(x / c.head)
	high := float64(k * c.head)
	low := math.FMA(k, c.head, -high) // exact
	return k, Point(x).Sub(Point(high)).Sub(Point(low)).Sub(c.rest.Scale(k))
}
