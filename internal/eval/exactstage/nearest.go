package exactstage

import (
	"fmt"
	"math"

	"github.com/stablefp/stablefp/internal/eval/realeval"
	"github.com/stablefp/stablefp/internal/ir"
)

// Nearest returns the value of the program's format that is nearest to its real result.
// Its errors are those of Run. With realeval.ErrUndecidable, the value is the one that a
// true tie would give, or NaN if even that is not known.
func (r *Runner) Nearest(args []float64) (float64, error) {
	if err := r.checkArgs(args); err != nil {
		return 0, err
	}
	if x, isSure := r.NearestQuickly(args); isSure {
		return x, nil
	}
	e := realeval.New(r.program, append([]float64(nil), args...), realeval.Limits{Precision: r.precision, AssumeTies: true})
	x, err := e.Nearest(r.program.Root, r.program.Format)
	switch {
	case e.AssumedTie && err != nil:
		x, err = math.NaN(), fmt.Errorf("a tie is %w; if it is one, %v", realeval.ErrUndecidable, err)
	case e.AssumedTie:
		err = fmt.Errorf("a tie is %w", realeval.ErrUndecidable)
	case err == nil || err == ir.ErrWarning || err == ir.ErrLoopLimit:
		return x, err
	default:
		x = math.NaN()
	}
	return x, fmt.Errorf("transform: %s: %w", r.program.Name, err)
}
