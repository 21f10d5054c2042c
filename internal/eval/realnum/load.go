package realnum

import (
	"math"
	"math/big"
	"strconv"

	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
)

// Of returns x. Of an infinity or NaN nothing is known but to the questions, which see it in hi.
func (z *Run) Of(x float64) Real {
	x = float64(x)
	return Real{x, 0, x - x, z.how}
}

// Add returns x + y, and is quicker than adding their Reals. Even if that is not finite, the
// two words say what it is, so it needs no record.
func (z *Run) Add(x, y float64) Real {
	hi, lo := interval.TwoSum(x, y)
	if lo != lo {
		return Real{x, y, lo, z.how}
	}
	return Real{hi, lo, 0, z.how}
}

// Sub returns x − y, as Add does.
func (z *Run) Sub(x, y float64) Real {
	hi, lo := twoDifference(float64(x), float64(y))
	if lo != lo {
		return Real{x, -y, lo, z.how}
	}
	return Real{hi, lo, 0, z.how}
}

// Mul returns x·y, and is quicker than multiplying their Reals.
func (z *Run) Mul(x, y float64) Real {
	hi := float64(x * y)
	if size := math.Abs(hi); size >= safe && size <= math.MaxFloat64 {
		return Real{hi, math.FMA(x, y, -hi), 0, z.how}
	}
	return z.Of(x).Mul(z.Of(y))
}

// OfInt returns n, with all its digits.
func (z *Run) OfInt(n int64) Real {
	if -1<<53 <= n && n <= 1<<53 {
		return Real{float64(n), 0, 0, z.how}
	}
	return z.ofHalves(float64(n>>32), uint32(n))
}

// OfUint returns n, with all its digits.
func (z *Run) OfUint(n uint64) Real { return z.ofHalves(float64(n>>32), uint32(n)) }

func (z *Run) ofHalves(high float64, low uint32) Real {
	return Real{float64(high * 0x1p32), float64(low), 0, z.how}.normalized()
}

// Decimal returns the shortest decimal that reads back as x.
func (z *Run) Decimal(x float64) Real { return z.decimal(x, 64) }

// Decimal32 returns the shortest decimal that reads back as the float32 x.
func (z *Run) Decimal32(x float32) Real { return z.decimal(float64(x), 32) }

func (z *Run) decimal(x float64, bits int) Real {
	if isSmallInteger := x == math.Trunc(x) && math.Abs(x) < 1<<24; isSmallInteger || x-x != 0 {
		return z.Of(x)
	}
	var result Real
	// Up to 10²², a power of ten is a float.
	switch digits, exponent := shortestDecimal(x, bits); {
	case exponent < -22 || exponent > 22:
		_, exact := nearestToDecimal(x, bits)
		result = OfRat(exact)
	case exponent < 0:
		result = z.OfInt(digits).unrecorded().Div(Of(math.Pow10(-exponent)))
	default:
		result = z.OfInt(digits).unrecorded().Mul(Of(math.Pow10(exponent)))
	}
	if result.how = z.how; z.how != nil && result.err != 0 {
		result.how = &record{op: ir.Const, x: operand{hi: x}, y: operand{hi: float64(bits)}}
	}
	return result
}

// shortestDecimal returns the digits·10^exponent that the finite x stands for.
func shortestDecimal(x float64, bits int) (digits int64, exponent int) {
	var buffer [32]byte
	text := strconv.AppendFloat(buffer[:0], math.Abs(x), 'e', -1, bits) // as in 2.9e-01
	exponent = 1
	for ; text[0] != 'e'; text = text[1:] {
		if text[0] != '.' {
			digits, exponent = 10*digits+int64(text[0]-'0'), exponent-1
		}
	}
	written, _ := strconv.Atoi(string(text[1:]))
	if x < 0 {
		digits = -digits
	}
	return digits, exponent + written
}

// nearestToDecimal returns the decimal that the finite x stands for, and the float64 nearest to that.
func nearestToDecimal(x float64, bits int) (nearest float64, exact *big.Rat) {
	exact, _ = new(big.Rat).SetString(strconv.FormatFloat(x, 'e', -1, bits))
	nearest, _ = exact.Float64()
	return nearest, exact
}
