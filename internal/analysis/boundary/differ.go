package boundary

import (
	"math"

	"github.com/stablefp/stablefp/internal/ir"
)

// DifferClearly reports whether two results on args disagree in the first half of
// the format's digits, which round-off alone seldom reaches. Small results are
// judged on the scale of the arguments, or of 1 if that is less.
func DifferClearly(format ir.Format, x, y float64, args []float64) bool {
	scale := 0.0
	for _, arg := range args {
		scale = max(scale, min(math.Abs(arg), 1))
	}
	scale = max(scale, min(math.Abs(x), math.Abs(y)))
	return x != y && !(math.Abs(x-y) <= math.Ldexp(scale, -format.P/2))
}
