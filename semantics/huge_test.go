package semantics_test

import (
	"errors"
	"testing"

	"github.com/stablefp/stablefp/internal/ir"
	"github.com/stablefp/stablefp/internal/testkit/values"
	"github.com/stablefp/stablefp/semantics"
)

// Many of these pass through an exponential that no big float can hold.
func TestEvalGivesTheKnownValues(t *testing.T) {
	for name, load := range values.Sets {
		t.Run(name, func(t *testing.T) {
			for _, formula := range load(t) {
				for _, row := range formula.Rows {
					n, err := semantics.Eval(formula.Func, row.Args)
					if err != nil {
						if !formula.IsUndecidable() || !errors.Is(err, semantics.ErrUndecidable) {
							t.Errorf("%s at %v: %v", formula.Name, row.Args, err)
						}
						continue
					}
					format := ir.Format(formula.Func.Format())
					lo, hi := n.Bounds()
					below, _ := lo.Float64()
					above, _ := hi.Float64()
					if format.Round(n.Float64()) != row.Want || format.Round(below) > row.Want || format.Round(above) < row.Want {
						t.Errorf("%s at %v: got %v, from %v to %v, want %v", formula.Name, row.Args, n.Float64(), below, above, row.Want)
					}
				}
			}
		})
	}
}
