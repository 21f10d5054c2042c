package exactstage

import (
	"math"
	"math/big"

	"github.com/stablefp/stablefp/internal/eval/realeval"
	"github.com/stablefp/stablefp/internal/ir"
)

// chosen returns the float value of the discrete operation op on the floats x and
// y, with real arithmetic making its choice, at the node id. Where the floats choose
// the same, it is the float result, bit for bit.
func chosen(format ir.Format, op ir.Op, x, y float64, real *realeval.Evaluator, id ir.ID) (float64, error) {
	k, err := real.Choice(id)
	if err != nil {
		return 0, err
	}
	if own := format.Choice(op, x, y); own != nil && own.Cmp(k) == 0 {
		return format.Apply(op, x, y, 0), nil
	}
	result := new(big.Rat).SetInt(k)
	switch op {
	case ir.Copysign:
		return math.Copysign(x, float64(k.Sign())), nil
	case ir.Mod:
		// With this quotient x − k·y may have the wrong sign, which the real remainder has not.
		remainder, err := real.Value(id)
		if result = remainder.Rat(); err != nil || result == nil {
			return format.Round(remainder.Float64()), err
		}
	}
	rounded, _ := format.RoundRat(result)
	return rounded, nil
}
