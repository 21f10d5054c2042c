package interval

import (
	"math"
	"math/big"
)

// maxReducedExp limits the arguments of sin and cos, since reducing one takes
// as many bits of π as it has before the point.
const maxReducedExp = 1 << 14

// alternating encloses 1 − t₁ + t₂ − …, where tₖ = tₖ₋₁·z·num/den for the
// ratio of k, on a narrow z within [0, 3/4]. Each ratio is at most 1, and the
// sum's slope at most 1 in magnitude.
//
// It is Horner's rule, Sₖ₋₁ = 1 − ratio(k)·z·Sₖ, in units of 2⁻ᵖ. To save long
// products it carries zⁱ·Sₖ with i = k mod m, so that only each m-th step has one
// (Smith's rectangular splitting). A power of z is under 4 units short, since it
// inherits 3/4 of the last one's error and is truncated once. A step reads at most
// two powers and truncates twice, and no factor above 1 meets its error, so it
// costs under 11 units. The tail and the truncation of z cost one each.
func (p Precision) alternating(z Big, ratio func(k int64) (num, den int64)) Big {
	if z.Hi.Sign() == 0 {
		return bigOne
	}
	var terms int64
	for size := 0.0; size > -float64(p)-2; { // log₂ of a bound on the first term left out
		terms++
		num, den := ratio(terms)
		size += min(float64(z.exponent()), -0.4) + math.Log2(float64(num)/float64(den))
	}
	m := int64(math.Sqrt(float64(terms)))
	fixed, _ := z.shift(int(p)).Lo.Int(nil)
	powers := []*big.Int{new(big.Int).Lsh(big.NewInt(1), uint(p))}
	for i := range m {
		next := new(big.Int).Mul(powers[i], fixed)
		powers = append(powers, next.Rsh(next, uint(p)))
	}
	var sum, product, small big.Int
	for k := terms - 1; k >= 0; k-- {
		if k%m == m-1 {
			sum.Rsh(product.Mul(&sum, powers[m]), uint(p))
		}
		num, den := ratio(k + 1)
		sum.Quo(product.Mul(&sum, small.SetInt64(num)), small.SetInt64(den))
		sum.Sub(powers[k%m], &sum)
	}
	units := p.Add(only(new(big.Float).SetInt(&sum)), Within(float64(11*terms+2)).Big())
	return p.Add(units.shift(-int(p)), p.Sub(z, z))
}

var bigPi = cached(func(p Precision) Big { return (p + GuardBits).atanAt(bigOne.Lo).shift(2) })

// Sin encloses sin x.
func (p Precision) Sin(x Big) (Big, Status) { return p.wave(x, 0), Defined }

// Cos encloses cos x.
func (p Precision) Cos(x Big) (Big, Status) { return p.wave(x, 1), Defined }

// wave encloses sin(x + quarters·π/2): its value at x's middle, give or take
// the distance to the ends, since the slope is at most 1.
func (p Precision) wave(x Big, quarters int64) Big {
	half := p.Sub(x, x).shift(-1)
	if half.exponent() > 1 || x.exponent() > maxReducedExp {
		return unit.Big()
	}
	middle := max(p, Precision(x.Lo.Prec())).down().Add(x.Lo, half.Hi)
	spread := p.Sub(x, only(middle))
	k, r := p.reduce(middle)
	quarters += k
	var y Big
	if quarters&1 == 0 {
		y = p.Mul(r, p.alternating(p.square(r), func(k int64) (int64, int64) { return 1, 2 * k * (2*k + 1) }))
	} else {
		y = p.alternating(p.square(r), func(k int64) (int64, int64) { return 1, 2 * k * (2*k - 1) })
	}
	if quarters&2 != 0 {
		y = y.Neg()
	}
	y = p.Add(y, spread.hull(spread.Neg()))
	return Big{greaterBig(y.Lo, bigOne.Neg().Lo), lesserBig(y.Hi, bigOne.Hi)}
}

// reduce encloses a − k·π/2 for the k that brings it within ±0.8, and returns
// k mod 4. It allows for 64 bits of cancellation, more than any float64 has.
func (p Precision) reduce(a *big.Float) (k int64, r Big) {
	x := only(a)
	if x.exponent() < 0 {
		return 0, x
	}
	wide := p + Precision(x.exponent()) + 64
	quarter := bigPi(wide).shift(-1)
	turns, _ := wide.Add(wide.Div(x, quarter), BigPoint(0.5*float64(a.Sign()))).Lo.Int(nil)
	r = wide.Sub(x, wide.Mul(only(new(big.Float).SetInt(turns)), quarter))
	return turns.And(turns, big.NewInt(3)).Int64(), r
}

// Tan encloses tan x. It is Doubtful if x may hold a pole.
func (p Precision) Tan(x Big) (Big, Status) {
	cos := p.wave(x, 1)
	if cos.holdsZero() {
		return Big{}, Doubtful
	}
	return p.Div(p.wave(x, 0), cos), Defined
}

// Asin encloses asin x, for x in [−1, 1].
func (p Precision) Asin(x Big) (Big, Status) { return x.rising(p.asinAt), Defined }

// Acos encloses acos x, for x in [−1, 1].
func (p Precision) Acos(x Big) (Big, Status) { return x.Neg().rising(p.acosOfNegated), Defined }

// Atan encloses atan x.
func (p Precision) Atan(x Big) (Big, Status) { return p.atan(x), Defined }

func (p Precision) atan(x Big) Big { return x.rising(p.atanAt) }

// atanAt halves the angle, by tan(θ/2) = t/(1 + √(1 + t²)), until the series is quick.
func (p Precision) atanAt(a *big.Float) Big {
	t, halvings := only(a), 0
	for ; t.exponent() > -4-int(min(p/1024, 12)); halvings++ {
		t = p.Div(t, p.Add(bigOne, p.Sqrt(p.Add(bigOne, p.square(t)))))
	}
	sum := p.alternating(p.square(t), func(k int64) (int64, int64) { return 2*k - 1, 2*k + 1 })
	return p.Mul(t, sum).shift(halvings)
}

// asinAt uses asin x = 2·atan(x/(1 + √((1−x)(1+x)))).
func (p Precision) asinAt(a *big.Float) Big {
	x := only(a)
	cos := p.Sqrt(p.Mul(p.Sub(bigOne, x), p.Add(bigOne, x)))
	return p.atan(p.Div(x, p.Add(bigOne, cos))).shift(1)
}

// acosOfNegated uses acos(−x) = 2·atan √((1+x)/(1−x)).
func (p Precision) acosOfNegated(a *big.Float) Big {
	rest := p.Sub(bigOne, only(a))
	if rest.holdsZero() {
		return bigPi(p)
	}
	return p.atan(p.Sqrt(p.Div(p.Add(bigOne, only(a)), rest))).shift(1)
}

// Atan2 needs a box that does not hold the origin.
func (p Precision) Atan2(y, x Big) Big {
	switch pi := bigPi(p); {
	case x.Lo.Sign() > 0:
		return p.atan(p.Div(y, x))
	case y.Lo.Sign() > 0:
		return p.Sub(pi.shift(-1), p.atan(p.Div(x, y)))
	case y.Hi.Sign() < 0:
		return p.Sub(pi.shift(-1).Neg(), p.atan(p.Div(x, y)))
	case y.Lo.Sign() == 0:
		return p.Add(pi, p.atan(p.Div(y, x)))
	default: // across the cut
		return pi.hull(pi.Neg())
	}
}
