package exactstage

import (
	"math"
	"math/big"

	"github.com/stablefp/stablefp/internal/ir"
)

// chosen returns the float value of the discrete node id on the floats x and y,
// with real arithmetic making its choice. Where the floats choose the same, it is
// the float result, bit for bit.
func (r *run) chosen(f *frame, id ir.ID, x, y float64) (float64, error) {
	format, op := r.program.Format, r.program.Nodes[id].Op
	k, err := r.real(f).Choice(id)
	if err != nil {
		return 0, r.explain(err)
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
		remainder, err := r.real(f).Value(id)
		if result = remainder.Rat(); err != nil || result == nil {
			return format.Round(remainder.Float64()), r.explain(err)
		}
	}
	rounded, _ := format.RoundRat(result)
	return rounded, nil
}
