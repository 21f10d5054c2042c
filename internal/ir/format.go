package ir

import (
	"fmt"
	"math"
	"math/big"
	"math/bits"

	"github.com/stablefp/stablefp/internal/interval"
)

// A Format is the paper's (p, emin): the numbers m·2^e with |m| < 2^P and
// e ≥ −Emin. The largest exponent follows from these as in IEEE 754.
type Format struct{ P, Emin int }

// The two formats that Go has types for.
var (
	Binary64 = Format{53, 1074}
	Binary32 = Format{24, 149}
)

// Limits of emulation. With 2p+2 ≤ 53, rounding + − × ÷ √ to float64 first
// cannot change the final result, and with emin ≤ 500 no product or quotient
// leaves float64's normal range.
const (
	maxEmulatedP    = 24
	maxEmulatedEmin = 500
)

// Check returns an error unless programs can run in f.
func (f Format) Check() error {
	if f == Binary64 || 2 <= f.P && f.P <= maxEmulatedP && f.P-1 <= f.Emin && f.Emin <= maxEmulatedEmin {
		return nil
	}
	return fmt.Errorf("cannot emulate the format (%d, %d): need 2 <= p <= %d and p-1 <= emin <= %d",
		f.P, f.Emin, maxEmulatedP, maxEmulatedEmin)
}

func (f Format) String() string {
	switch f {
	case Binary64:
		return "binary64"
	case Binary32:
		return "binary32"
	}
	return fmt.Sprintf("format(%d, %d)", f.P, f.Emin)
}

// Emax is the exponent of the largest power of two in f.
func (f Format) Emax() int { return f.Emin - f.P + 2 }

// Max is the largest finite value.
func (f Format) Max() float64 { return math.Ldexp(2-math.Ldexp(1, 1-f.P), f.Emax()) }

// MinNormal is the smallest positive normal value.
func (f Format) MinNormal() float64 { return math.Ldexp(1, f.P-1-f.Emin) }

// Tiny is the smallest positive value.
func (f Format) Tiny() float64 { return math.Ldexp(1, -f.Emin) }

// Ulp is the spacing of f's values at the finite x, going away from zero.
func (f Format) Ulp(x float64) float64 {
	if x == 0 {
		return f.Tiny()
	}
	_, exp := math.Frexp(x)
	return math.Ldexp(1, max(exp-f.P, -f.Emin))
}

// Round is the paper's F: the nearest value, ties to even, overflowing to ±Inf.
func (f Format) Round(x float64) float64 {
	if f == Binary64 || x-x != 0 {
		return x
	}
	ulp := f.Ulp(x)
	rounded := float64(math.RoundToEven(x/ulp) * ulp)
	if math.Abs(rounded) > f.Max() {
		return math.Copysign(math.Inf(1), x)
	}
	return rounded
}

// Up returns the least value of f that is at least x, which may be +Inf.
func (f Format) Up(x float64) float64 {
	if f == Binary64 || x-x != 0 {
		return x
	}
	if x > f.Max() {
		return math.Inf(1)
	}
	ulp := f.Ulp(x)
	steps := math.Ceil(x / ulp)
	if x > 0 {
		steps = max(steps, 1) // the quotient may have underflowed
	}
	return max(steps*ulp, -f.Max())
}

// Down returns the greatest value of f that is at most x, which may be -Inf.
func (f Format) Down(x float64) float64 { return -f.Up(-x) }

// Next returns the least value of f above x.
func (f Format) Next(x float64) float64 { return f.Up(math.Nextafter(x, math.Inf(1))) }

// Prev returns the greatest value of f below x.
func (f Format) Prev(x float64) float64 { return -f.Next(-x) }

// Rank numbers the values of f in order, with both zeros at 0. An infinity comes
// next after the largest value. In binary64, two ranks may differ by more than an
// int64 holds.
func (f Format) Rank(x float64) int64 {
	switch {
	case x == 0:
		return 0
	case x < 0:
		return -f.Rank(-x)
	case f == Binary64:
		return int64(math.Float64bits(x))
	case x > f.Max():
		return f.Rank(f.Max()) + 1
	}
	_, exp := math.Frexp(x)
	exp = max(exp-f.P, -f.Emin)
	return int64(exp+f.Emin)<<(f.P-1) + int64(math.Ldexp(x, -exp))
}

// Unrank returns the value whose Rank is n.
func (f Format) Unrank(n int64) float64 {
	switch {
	case n < 0:
		return -f.Unrank(-n)
	case f == Binary64:
		return math.Float64frombits(uint64(n))
	}
	binade := max(n>>(f.P-1)-1, 0)
	return f.Round(math.Ldexp(float64(n-binade<<(f.P-1)), int(binade)-f.Emin))
}

// RoundRat rounds r to f once, and reports whether the result equals r.
func (f Format) RoundRat(r *big.Rat) (x float64, exact bool) {
	// Rat.Float64's own flag cannot be trusted: it calls 2⁻¹⁰⁸⁰ an exact 0.
	if x, _ = r.Float64(); math.IsInf(x, 0) {
		return x, false
	}
	side := r.Cmp(new(big.Rat).SetFloat64(x))
	if f == Binary64 {
		return x, side == 0
	}
	rounded := f.Round(toOdd(x, float64(side)))
	return rounded, side == 0 && rounded == x
}

// toOdd turns x, the float64 nearest to x+rest, into the neighbour whose last
// bit is odd. That is no tie in a narrower format, so it rounds as x+rest does.
func toOdd(x, rest float64) float64 {
	if rest == 0 || x-x != 0 || math.Float64bits(x)&1 == 1 {
		return x
	}
	return math.Nextafter(x, math.Copysign(math.Inf(1), rest))
}

// Apply computes the arithmetic operation op in f. It ignores spare operands.
func (f Format) Apply(op Op, x, y, z float64) float64 {
	switch info := &table[op]; info.Arity {
	case 1:
		return f.Round(float64(info.unary(x)))
	case 2:
		return f.Round(float64(info.binary(x, y)))
	}
	if f == Binary64 {
		return fma(x, y, z)
	}
	return f.RoundSum(interval.TwoSum(float64(x*y), z)) // the product is exact
}

// fma is math.FMA. A zero addend is taken apart, so that a negative product
// that underflows is -0 whether or not the machine has the instruction.
func fma(x, y, z float64) float64 {
	if z == 0 && x != 0 && y != 0 {
		return float64(x * y)
	}
	return math.FMA(x, y, z)
}

// LastBit returns the exponent of the last nonzero bit of x, which is finite and not 0.
func LastBit(x float64) int {
	fraction, exponent := math.Frexp(math.Abs(x))
	return exponent - 53 + bits.TrailingZeros64(uint64(fraction*(1<<53)))
}

// RoundSum rounds sum + rest once, given as TwoSum returns them. f must be narrower than binary64.
func (f Format) RoundSum(sum, rest float64) float64 { return f.Round(toOdd(sum, rest)) }
