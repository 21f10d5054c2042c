package roundoff

import (
	"context"
	"fmt"
	"maps"
	"slices"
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
	strangers := maps.Clone(s.Uncertainty)
	for _, name := range params {
		delete(strangers, name)
	}
	if len(strangers) > 0 {
		return nil, fmt.Errorf("%q has an uncertainty, but is not a parameter", slices.Min(slices.Collect(maps.Keys(strangers))))
	}
	return s, nil
}
