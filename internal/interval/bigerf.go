package interval

import (
	"math"
	"math/big"
)

// Three series serve here, by the size of a². Up to 3/4 it is the Taylor series of
// erf. Up to about 3p/4 it is one with positive terms, and erfc is 1 − erf with as
// many more bits as that cancels. From there on it is the asymptotic series of erfc.

// maxErfcArgument is a number past which erfc x < exp(−x²) < 2^−MaxExp.
const maxErfcArgument = 427

var bigRootPi = cached(func(p Precision) Big { return p.Sqrt(bigPi(p)) })

// maxAlternating is the greatest z that alternating takes.
var maxAlternating = big.NewFloat(0.75)

func exactSquare(a *big.Float) Big { return Precision(2*a.MinPrec() + MinPrec).square(only(a)) }

// Erf encloses the error function of x.
func (p Precision) Erf(x Big) (Big, Status) { return x.rising(oddBig(p.erfAt)), Defined }

// erfAt needs a ≥ 0.
func (p Precision) erfAt(a *big.Float) Big {
	var sum Big // erf a over 2a/√π
	switch square := exactSquare(a); {
	case square.Lo.Cmp(maxAlternating) <= 0:
		sum = p.alternating(square, func(k int64) (int64, int64) { return 2*k - 1, k * (2*k + 1) })
	case square.Interval().Lo > 0.7*float64(p): // erfc a < exp(−a²) < 2⁻ᵖ
		return p.Sub(bigOne, bigZero.hull(bigOne.shift(-int(p))))
	default:
		sum = p.Mul((p + GuardBits).overOddFactorials(square.shift(1).Lo), p.expAt(square.Neg().Lo))
	}
	return p.Div(p.Mul(only(a), sum).shift(1), bigRootPi(p)).Min(bigOne)
}

// overOddFactorials encloses 1 + w/3 + w²/(3·5) + …, for w ≥ 1 and p ≥ GuardBits.
//
// Like alternating, it is Horner's rule in units of 2⁻ᵖ, with a long product only at
// each m-th step. Here every power and partial sum is at least 1, so a truncation
// takes under 2⁻ᵖ of it. The k-th term meets k of those through w, k more in the
// powers, and two in each of k steps. The terms left out start below 2⁻ᵖ/2 of the
// greatest, and each is under half the last. So the sum of n terms is short by a
// share s ≤ (4n + 1)·2⁻ᵖ, and 1/(1 − s) ≤ 1 + 2s.
func (p Precision) overOddFactorials(w *big.Float) Big {
	near, _ := w.Float64()
	var terms int64
	// size is log₂ of the first term left out, over the greatest term.
	for size, ratio := 0.0, 1.0; size > -float64(p)-2 || ratio > 0.49; {
		terms++
		ratio = near / float64(2*terms+1)
		size += math.Log2(min(ratio, 1))
	}
	m := int64(math.Sqrt(float64(terms)))
	fixed, _ := only(w).shift(int(p)).Lo.Int(nil)
	powers := []*big.Int{new(big.Int).Lsh(big.NewInt(1), uint(p))}
	for i := range m {
		next := new(big.Int).Mul(powers[i], fixed)
		powers = append(powers, next.Rsh(next, uint(p)))
	}
	var sum, product, divisor, remainder big.Int
	for k := terms - 1; k >= 0; k-- {
		if k%m == m-1 {
			sum.Rsh(product.Mul(&sum, powers[m]), uint(p))
		}
		sum.QuoRem(&sum, divisor.SetInt64(2*k+3), &remainder)
		sum.Add(&sum, powers[k%m])
	}
	allowance := p.Add(bigOne, Interval{0, float64(8*terms + 2)}.Big().shift(-int(p)))
	return p.Mul(only(new(big.Float).SetInt(&sum)).shift(-int(p)), allowance)
}

// Erfc encloses 1 − erf x.
func (p Precision) Erfc(x Big) (Big, Status) { return x.falling(p.erfcAt), Defined }

func (x Big) falling(at func(*big.Float) Big) Big { return Big{x.Hi, x.Lo}.rising(at) }

func (p Precision) erfcAt(a *big.Float) Big {
	near, _ := a.Float64()
	switch {
	case near < 0.5:
		return p.Sub(bigOne, oddBig(p.erfAt)(a))
	case near > maxErfcArgument:
		return Big{bigZero.Lo, bigTiny}
	}
	if scaled, ok := p.asymptoticErfc(a); ok {
		return p.Mul(scaled, p.expAt(exactSquare(a).Neg().Lo))
	}
	cancelled := Precision(1.45*near*near) + 12 // erfc a > exp(−a²)/2¹² here
	return p.Sub(bigOne, (p + cancelled).erfAt(a))
}

// ScaledErfc encloses exp(x²)·erfc x, for x > 0 of any size. It falls from 1, and
// nears 1/(x·√π).
func (p Precision) ScaledErfc(x Big) Big { return p.Round(x.falling((p + GuardBits).scaledErfcAt)) }

func (p Precision) scaledErfcAt(a *big.Float) Big {
	if scaled, ok := p.asymptoticErfc(a); ok {
		return scaled
	}
	return p.Mul(p.erfcAt(a), p.expAt(exactSquare(a).Lo))
}

// asymptoticErfc encloses exp(a²)·erfc a, if a > 0 is large enough that
//
//	(1 − 1/(2a²) + 1·3/(2a²)² − …)/(a·√π)
//
// gives p bits. The series diverges, but wherever it is cut it errs by less than the
// first term left out, and that is all that alternating needs of a tail.
//
// With z = n/a² the k-th ratio is (2k − 1)/(2n), which is below 1 up to k = n. The
// first n multiply to under √2·e⁻ⁿ, and z ≤ 3/4 gives 0.4 bits more with each. So
// the n-th term is below 2^(0.5 − 1.84n), and n is such that the sum ends by then.
func (p Precision) asymptoticErfc(a *big.Float) (scaled Big, ok bool) {
	n := 5*int64(p)/9 + 3
	z := p.Div(BigPoint(float64(n)), p.square(only(a)))
	if z.Hi.Cmp(maxAlternating) > 0 {
		return Big{}, false
	}
	sum := p.alternating(z, func(k int64) (int64, int64) { return 2*k - 1, 2 * n })
	return p.Div(sum, p.Mul(only(a), bigRootPi(p))), true
}
