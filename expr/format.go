package expr

import "github.com/stablefp/stablefp/internal/ir"

// A Format is the paper's (p, emin): the numbers m·2^e with |m| < 2^P and
// e ≥ −Emin, rounded to nearest with ties to even. As in IEEE 754, the largest
// power of two is 2^(Emin−P+2), and past it lie the infinities.
//
// Beside Binary64, any format with 2 ≤ P ≤ 24 and P−1 ≤ Emin ≤ 500 can be used,
// and is emulated. The zero Format means Binary64.
type Format struct{ P, Emin int }

// The formats of Go's float64 and float32.
var (
	Binary64 = Format(ir.Binary64)
	Binary32 = Format(ir.Binary32)
)

func (f Format) resolve() ir.Format {
	if f == (Format{}) {
		return ir.Binary64
	}
	return ir.Format(f)
}

// Round is the paper's F: the value of f nearest to x, which may be infinite.
func (f Format) Round(x float64) float64 {
	return float64(f.resolve().Round(float64(x))) // the conversions keep a caller's arithmetic from fusing with ours
}

// String returns "binary64", "binary32" or the like of "format(3, 4)".
func (f Format) String() string { return f.resolve().String() }

// An Interval is the closed range from Lo to Hi.
type Interval struct{ Lo, Hi float64 }

// Ranges gives the range of each parameter, by name.
type Ranges map[string]Interval
