package oracle

import (
	"math"
	"math/big"

	"github.com/stablefp/stablefp/expr"
)

// round returns the value of format nearest to r, by the definition: it counts
// the units in the last place that fit in |r|, and looks at what is left.
func round(format expr.Format, r *big.Rat) float64 {
	// The unit is 2^last, for the least last at which the count has at most P bits.
	last := max(r.Num().BitLen()-r.Denom().BitLen()-format.P, -format.Emin)
	var count, rest, unit big.Int
	for ; ; last++ {
		unit.Lsh(r.Denom(), uint(max(last, 0)))
		count.Abs(r.Num()).Lsh(&count, uint(max(-last, 0)))
		if count.QuoRem(&count, &unit, &rest); count.BitLen() <= format.P {
			break
		}
	}
	if side := rest.Lsh(&rest, 1).Cmp(&unit); side > 0 || side == 0 && count.Bit(0) == 1 {
		count.Add(&count, big.NewInt(1))
	}
	x := math.Ldexp(float64(count.Int64()), last)
	if count.BitLen()-1+last > format.Emin-format.P+2 {
		x = math.Inf(1)
	}
	return math.Copysign(x, float64(r.Sign()))
}

// rat returns nil unless x is finite.
func rat(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }

func roundFloat(format expr.Format, x float64) float64 {
	if x == 0 || x-x != 0 || format == expr.Binary64 {
		return x
	}
	return round(format, rat(x))
}

func fma(format expr.Format, x, y, z float64) float64 {
	switch {
	case x-x != 0 || y-y != 0 || x == 0 || y == 0: // the product does not round
		return float64(x*y) + z
	case z-z != 0:
		return z
	}
	exact := rat(x)
	return round(format, exact.Mul(exact, rat(y)).Add(exact, rat(z)))
}
