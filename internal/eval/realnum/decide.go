package realnum

import (
	"math"

	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
)

// sign returns the sign of x. If that is in doubt, it is a guess. Rounding is monotone, so
// a rounded sum that is past err shows that the exact one is.
func (x Real) sign() (sign int, isSure bool) {
	switch sum := x.hi + x.lo; {
	case sum > x.err:
		return 1, true
	case sum < -x.err:
		return -1, true
	default:
		return 0, sum == 0 && x.err == 0
	}
}

func (x Real) isPositive() bool { return x.hi+x.lo > x.err }

// roughGap returns x − y by the high words, which nearly always tell its sign, and a bound on the rest.
func roughGap(x, y Real) (gap, doubt float64) {
	return x.hi - y.hi, (math.Abs(x.lo) + math.Abs(y.lo) + x.err + y.err) * up
}

// Compare returns the sign of x − y, and whether that is sure.
func (x Real) Compare(y Real) (sign int, isSure bool) {
	switch gap, doubt := roughGap(x, y); {
	case gap > doubt:
		return 1, true
	case gap < -doubt:
		return -1, true
	}
	return x.Sub(y).sign()
}

// slack returns a distance from lo that, even once it is rounded, is past the error.
func (x Real) slack() float64 {
	if x.err == 0 {
		return 0
	}
	return float64(2*x.err) + float64(2*u*math.Abs(x.lo))
}

// Nearest64 returns the float64 nearest to x, and whether that is sure: whether both ends
// of its interval round to it. A true zero is +0. An inexact one has no sure sign.
func (x Real) Nearest64() (nearest float64, isSure bool) {
	slack := x.slack()
	below, above := x.hi+(x.lo-slack), x.hi+(x.lo+slack)
	if below == 0 {
		return 0, above == 0 && slack == 0
	}
	return below, below == above && x.isKnown()
}

// Nearest32 is Nearest64 for a float32.
func (x Real) Nearest32() (nearest float32, isSure bool) {
	wide, isSure := Nearest(x, ir.Binary32)
	return float32(wide), isSure
}

// Nearest is Nearest64 for any format.
func Nearest(x Real, format ir.Format) (nearest float64, isSure bool) {
	if format == ir.Binary64 {
		return x.Nearest64()
	}
	slack := x.slack()
	below, above := format.RoundSum(interval.TwoSum(x.hi, x.lo-slack)), format.RoundSum(interval.TwoSum(x.hi, x.lo+slack))
	if x.isExactZero() {
		return 0, true
	}
	_, hasSign := x.sign()
	return below, hasSign && math.Float64bits(below) == math.Float64bits(above)
}
