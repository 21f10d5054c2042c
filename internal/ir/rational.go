package ir

import (
	"math/big"

	"github.com/stablefp/stablefp/internal/interval"
)

// These are the values of Smooth.Rational.

// onlyAt is the Rational of a function whose one rational point is (x, y).
func onlyAt(x, y int64) func(*big.Rat) *big.Rat {
	return func(r *big.Rat) *big.Rat {
		if r.IsInt() && r.Num().IsInt64() && r.Num().Int64() == x {
			return big.NewRat(y, 1)
		}
		return nil
	}
}

// atPowersOf is the Rational of the logarithm to a base that is twice an odd number.
// The k-th power of such a base ends in just k zero bits, which tells the one k to try.
func atPowersOf(base int64) func(*big.Rat) *big.Rat {
	return func(r *big.Rat) *big.Rat {
		power, sign := r.Num(), int64(1)
		if !r.IsInt() {
			if !power.IsInt64() || power.Int64() != 1 {
				return nil
			}
			power, sign = r.Denom(), -1
		}
		k := int64(power.TrailingZeroBits())
		if new(big.Int).Exp(big.NewInt(base), big.NewInt(k), nil).Cmp(power) != 0 {
			return nil
		}
		return big.NewRat(sign*k, 1)
	}
}

// atCubes is the Rational of cbrt. A fraction in lowest terms is a cube only if both its parts are.
func atCubes(r *big.Rat) *big.Rat {
	num, exact := interval.IntegerCbrt(new(big.Int).Abs(r.Num()))
	if !exact {
		return nil
	}
	den, exact := interval.IntegerCbrt(r.Denom())
	if !exact {
		return nil
	}
	if r.Sign() < 0 {
		num.Neg(num)
	}
	return new(big.Rat).SetFrac(num, den)
}
