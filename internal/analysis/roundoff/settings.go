package roundoff

import (
	"context"
	"fmt"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/ir"
)

// Settings are what errbound's options set. They are here so that any package
// that takes those options can read them.
type Settings struct {
	Rounded     bool
	Uncertainty map[string]float64 // by parameter
	Assumed     []expr.Cond
	WantsParts  bool
	Parts       []expr.Num // none stands for all
	Steps       int
	Thorough    bool // see Job; only tests set it
	Context     context.Context

	// Only Advise sets these; see Input.
	Float32Inputs []string
	ViaFloat64    bool
}

// DefaultSteps is the budget of a search unless an option sets it.
const DefaultSteps = 1_500_000

// NewSettings applies opts, for a function with the given parameters.
func NewSettings[Option ~func(*Settings) error](params []string, opts []Option) (*Settings, error) {
	s := &Settings{Uncertainty: map[string]float64{}, Steps: DefaultSteps, Context: context.Background()}
	for _, opt := range opts {
		if opt == nil {
			continue
		}
		if err := opt(s); err != nil {
			return nil, err
		}
	}
	if name, found := ir.Stranger(params, s.Uncertainty); found {
		return nil, fmt.Errorf("%q has an uncertainty, but is not a parameter", name)
	}
	return s, nil
}

// Precondition returns a function like f whose body is one conditional, on all
// that is assumed; or nil if nothing is.
func (s *Settings) Precondition(f *expr.Func) (*expr.Func, error) {
	if len(s.Assumed) == 0 {
		return nil, nil
	}
	body := expr.If(expr.And(s.Assumed...), expr.Const(1)).Else(expr.Const(0))
	pre, err := f.WithBody(body)
	if err != nil {
		return nil, fmt.Errorf("the condition given to Assuming: %w", err)
	}
	return pre, nil
}
