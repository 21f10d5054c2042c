package realnum

import (
	"math"
	"math/big"

	"github.com/stablefp/stablefp/internal/interval"
)

// A Real is a real number, known to within err of hi + lo. The zero Real is 0.
//
// The low word is usually far below the high one, but not after a sum has cancelled.
// The operations that need it to be so call normalized. An exact zero has its sign in hi.
type Real struct {
	hi, lo, err float64
	how         *record // nil unless a Run is recording
}

const (
	u = 0x1p-53
	// up covers the roundings of a bound, of which there are fewer than 16.
	up = 1 + 0x1p-48
	// tiny covers all the underflows in one operation. It is normal, since most
	// processors are slow on subnormals.
	tiny = 0x1p-1000
	// From safe on, the error of a product or a quotient is a float: its last bit,
	// 2⁻¹⁰⁶ of the result, is not below the least subnormal.
	safe = 0x1p-960
)

// Unknown returns the number of which nothing is known.
func Unknown() Real { return Real{err: math.Inf(1)} }

// Of returns the finite x.
func Of(x float64) Real { return Real{hi: float64(x)} }

// Around returns the number that is within err of hi + lo.
func Around(hi, lo, err float64) Real { return Real{float64(hi), float64(lo), float64(err), nil} }

// OfRat returns r.
func OfRat(r *big.Rat) Real { return ofBig(interval.BigOfRat(r, 192)) }

// ofBig returns a number in x.
func ofBig(x interval.Big) Real {
	hi, _ := x.Lo.Float64()
	if math.IsInf(hi, 0) {
		return Unknown()
	}
	const p = interval.Precision(256)
	rest := p.Sub(x, interval.BigPoint(hi))
	lo, _ := rest.Lo.Float64()
	return Real{hi, lo, p.Sub(rest, interval.BigPoint(lo)).Interval().Mag(), nil}
}

// Words returns the arguments of Around for x. It is no method, since package exact exports those.
func Words(x Real) (hi, lo, err float64) { return x.hi, x.lo, x.err }

func (x Real) isKnown() bool     { return x.err+(x.lo-x.lo) <= math.MaxFloat64 }
func (x Real) isExactZero() bool { return x.err == 0 && x.hi == -x.lo }

// isSpecial reports whether x is just an infinity or NaN, as from Run.Of. An overflow leaves no such low word.
func (x Real) isSpecial() bool { return x.hi-x.hi != 0 && x.lo == 0 }

// approximate returns hi + lo, and keeps the sign of a zero.
func (x Real) approximate() float64 {
	if x.lo == 0 {
		return x.hi
	}
	return x.hi + x.lo
}

// magnitude bounds |x|, but for its own rounding.
func (x Real) magnitude() float64 { return math.Abs(x.hi) + math.Abs(x.lo) + x.err }

// normalized returns x with |lo| ≤ u·|hi|.
func (x Real) normalized() Real {
	x.hi, x.lo = interval.TwoSum(x.hi, x.lo)
	return x
}

// widened returns x with more error, which is not negative, and may have underflowed.
func (x Real) widened(more float64) Real {
	x.err = (x.err+more)*up + tiny
	return x
}

// scaled returns x·power, for a power of two.
func (x Real) scaled(power float64) Real {
	return Real{float64(x.hi * power), float64(x.lo * power), x.err*power + tiny, nil}
}
