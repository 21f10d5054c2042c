package realnum

import (
	"math"

	"github.com/stablefp/stablefp/internal/interval"
)

// This file has the series of the kernels, for an argument h + l that a table has made small.
// Their first terms are computed in two floats. The rest, the tail, is so small that one
// will do. The low word l enters through the derivative.

// A tail is the rest of a series, from some power of h on. The tests have Gappa check it.
type tail struct {
	// limit is the largest |h| that it serves.
	limit float64
	// The tail is that power times a polynomial, with these coefficients.
	coefficients [4]float64
	// relativeError bounds that of the computed tail, beside the whole infinite one. It
	// covers the roundings of the power, the coefficients and the sum, and the terms left out.
	relativeError float64
}

var (
	// eʰ = 1 + h + h²/2 + h³·p(h)
	expTail = tail{0x1.7p-12, [4]float64{1. / 6, 1. / 24, 1. / 120, 1. / 720}, 5 * u}
	// cos h = 1 − h²/2 + h⁴·p(h²)
	cosTail = tail{0x1.ap-9, [4]float64{1. / 24, -1. / 720, 1. / 40320, -1. / 3628800}, 6 * u}
	// sin h = h − h³/6 + h⁵·p(h²)
	sinTail = tail{0x1.ap-9, [4]float64{1. / 120, -1. / 5040, 1. / 362880, -1. / 39916800}, 6.5 * u}
)

// Below negligible, the first term of a series is enough. From there on, no power of h
// that the series use underflows. Only the products with l may, which tiny covers.
const negligible = 0x1p-150

func (s *tail) at(power, t float64) float64 {
	c := &s.coefficients
	return float64(power * (c[0] + float64(t*(c[1]+float64(t*(c[2]+float64(t*c[3])))))))
}

// lowSum adds four terms of a low word, the smallest first, and bounds its three roundings.
func lowSum(a, b, c, d float64) (sum, err float64) {
	first := a + b
	second := first + c
	sum = second + d
	return sum, u * (math.Abs(first) + math.Abs(second) + math.Abs(sum))
}

// expm1Series returns eʳ − 1, for a normalized r within the limit of expTail.
//
// The low word adds l·eʰ, of which l + l·h is kept. That drops under 0.51·|l|·h², and the
// product rounds. The slope is under 1.001 for as long as r's error is within the limit too.
func expm1Series(r Real) Real {
	h, l, size := r.hi, r.lo, math.Abs(r.hi)
	switch {
	case !(size <= expTail.limit && r.err <= expTail.limit):
		return Unknown()
	case r.isExactZero():
		return Real{}
	case size < negligible:
		return r.widened(size*negligible + 0.001*r.err)
	}
	square := float64(h * h)
	rest := expTail.at(float64(h*square), h)
	hi, carry := interval.TwoSum(h, float64(square/2))
	second := math.FMA(l, h, math.FMA(h, h, -square)/2) // what the second term lacks
	lo, rounding := lowSum(second, l, carry, rest)
	err := rounding + u*math.Abs(second) + expTail.relativeError*math.Abs(rest) + 0.51*math.Abs(l)*square + 1.001*r.err
	return Real{hi, lo, err*up + tiny, nil}
}

// sinCosSeries returns sin r and cos r − 1, for a normalized r within the limit of their tails.
//
// For the sine, h³/6 is third + thirdLo. The exact errors of the two products and of the
// division by 6 come to under 4u·|h|³, and are rounded at most four times, so together they
// are off by under 3u²·|h|³. The low word adds l·cos h, of which l − l·h²/2 is kept. That
// drops |l|·h⁴/24, and its roundings and the term in l² are under 2u²·|h|³.
//
// For the cosine it adds −l·sin h, of which −l·h is kept. That drops |l|·|h|³/6, and l²/2.
// The slope of the sine is at most 1, and that of the cosine at most |r|.
func sinCosSeries(r Real) (sin, cosm1 Real) {
	h, l, size := r.hi, r.lo, math.Abs(r.hi)
	switch {
	case !(size <= sinTail.limit && r.isKnown()):
		return Unknown(), Unknown()
	case r.isExactZero():
		return Real{}, Real{}
	case size < negligible:
		most := r.magnitude()
		return r.widened(size * negligible * negligible), Real{}.widened(most * most)
	}
	square := float64(h * h)
	squareLo, fourth, cube := math.FMA(h, h, -square), float64(square*square), float64(h*square)

	third := float64(cube * (1. / 6))
	thirdLo := float64((math.FMA(-6, third, cube) + math.FMA(h, squareLo, math.FMA(h, square, -cube))) * (1. / 6))
	rest := sinTail.at(float64(fourth*h), square)
	hi, carry := interval.TwoSum(h, -third)
	small := math.FMA(-l, square/2, -thirdLo)
	lo, rounding := lowSum(small, rest, l, carry)
	err := rounding + u*math.Abs(small) + sinTail.relativeError*math.Abs(rest) + 5*u*u*math.Abs(cube) + math.Abs(l)*fourth/24 + r.err
	sin = Real{hi, lo, err*up + tiny, nil}

	rest = cosTail.at(fourth, square)
	small = math.FMA(-l, h, -squareLo/2)
	lo = small + rest
	err = u*(math.Abs(small)+math.Abs(lo)) + cosTail.relativeError*rest + math.Abs(l*cube)/6 + l*l/2 + r.err*r.magnitude()
	return sin, Real{float64(-square / 2), lo, err*up + tiny, nil}
}
