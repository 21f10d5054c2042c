package roundoff

import (
	"context"
	"fmt"

	"github.com/stablefp/stablefp/internal/ir"
)

// Settings are what errbound's options set. They are here so that any package
// that takes those options can read them.
type Settings struct {
	Rounded     bool
	Uncertainty map[string]float64 // by parameter
	Steps       int
	Context     context.Context
}

const defaultSteps = 1_500_000

// NewSettings applies opts, for a function with the given parameters.
func NewSettings[Option ~func(*Settings) error](params []string, opts []Option) (*Settings, error) {
	s := &Settings{Uncertainty: map[string]float64{}, Steps: defaultSteps, Context: context.Background()}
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
