package oracle

import (
	"math"
	"math/big"

	"github.com/stablefp/stablefp/expr"
)

// Round returns the value of format nearest to r, and of two the even one. Zero gives +0.
func Round(format expr.Format, r *big.Rat) float64 { return round(format, r) }

// Nearest returns the value of p's format nearest to its real result. An argument that is
// not finite gives the warning. The error is ErrUnsure if an approximate root may have
// chosen the last bit.
func (p *Program) Nearest(args []float64) (float64, error) {
	for _, x := range args {
		if rat(x) == nil {
			return 0, expr.ErrWarning
		}
	}
	result := p.Real(args)
	if result.Err != nil {
		return 0, result.Err
	}
	nearest := round(p.format, result.Real)
	if result.Approx {
		doubt := new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).Lsh(big.NewInt(1), rootBits/2))
		below, above := round(p.format, new(big.Rat).Sub(result.Real, doubt)), round(p.format, doubt.Add(result.Real, doubt))
		if math.Float64bits(below) != math.Float64bits(above) {
			return 0, ErrUnsure
		}
	}
	return nearest, nil
}

// IsTie reports whether p's real result is just halfway between two values of its format:
// that is, whether the mirror image of the nearest value is a value too.
func (p *Program) IsTie(args []float64) bool {
	result := p.Real(args)
	if result.Err != nil || result.Approx {
		return false
	}
	nearest := rat(round(p.format, result.Real))
	if nearest == nil || nearest.Cmp(result.Real) == 0 {
		return false
	}
	mirrored := new(big.Rat).Add(result.Real, result.Real)
	mirrored.Sub(mirrored, nearest)
	other := rat(round(p.format, mirrored))
	return other != nil && other.Cmp(mirrored) == 0
}
