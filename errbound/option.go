package errbound

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/roundoff"
)

// An Option changes the model of the inputs, or the effort. A nil Option is ignored.
type Option func(*settings) error

type settings struct {
	rounded     bool
	uncertainty map[string]float64
	steps       int
	ctx         context.Context
}

const defaultSteps = 1_500_000

// RoundedInputs takes the inputs to be real numbers that are rounded to the
// function's format on entry, and counts that rounding as error.
func RoundedInputs() Option {
	return func(s *settings) error {
		s.rounded = true
		return nil
	}
}

// WithUncertainty takes the named parameter to be a measurement: its float
// value is within margin of its real one. With [RoundedInputs], the measurement
// is a real number that is then rounded.
func WithUncertainty(name string, margin float64) Option {
	return func(s *settings) error {
		if !(margin >= 0) || math.IsInf(margin, 0) {
			return fmt.Errorf("the uncertainty of %v is %v; it must be finite and not negative", expr.Var(name), margin)
		}
		s.uncertainty[name] = margin
		return nil
	}
}

// WithSteps sets the effort spent on the tests, and again on the result. A step
// is about one operation on one box of inputs, and the default is 1,500,000.
// Any budget gives sound bounds; with 0 the ranges are not split at all.
func WithSteps(steps int) Option {
	return func(s *settings) error {
		if steps < 0 {
			return fmt.Errorf("the budget of %d steps is negative", steps)
		}
		s.steps = steps
		return nil
	}
}

// WithContext ends the analysis when ctx is done, with an error that wraps ctx.Err().
func WithContext(ctx context.Context) Option {
	return func(s *settings) error {
		if ctx == nil {
			return errors.New("the context is nil")
		}
		s.ctx = ctx
		return nil
	}
}

// newSettings applies opts, and checks what is said of each parameter.
func newSettings(params []string, ranges expr.Ranges, opts []Option) (*settings, error) {
	s := &settings{uncertainty: map[string]float64{}, steps: defaultSteps, ctx: context.Background()}
	for _, opt := range opts {
		if opt == nil {
			continue
		}
		if err := opt(s); err != nil {
			return nil, err
		}
	}
	strangers := maps.Clone(s.uncertainty)
	for _, name := range params {
		delete(strangers, name)
		if r, ok := ranges[name]; ok && !(r.Lo <= r.Hi) {
			return nil, fmt.Errorf("%w: [%v, %v] for %v is reversed or NaN", ErrRange, r.Lo, r.Hi, expr.Var(name))
		}
	}
	if len(strangers) > 0 {
		return nil, fmt.Errorf("%q has an uncertainty, but is not a parameter", slices.Min(slices.Collect(maps.Keys(strangers))))
	}
	return s, nil
}

// input describes a parameter that is read.
func (s *settings) input(name string, ranges expr.Ranges) (roundoff.Input, error) {
	r, ok := ranges[name]
	in := roundoff.Input{Range: interval.Interval(r), Uncertainty: s.uncertainty[name], Rounded: s.rounded}
	switch {
	case !ok:
		return in, fmt.Errorf("%w: none is given for %v", ErrRange, expr.Var(name))
	case math.IsInf(r.Lo, 0) || math.IsInf(r.Hi, 0):
		return in, fmt.Errorf("%w: [%v, %v] for %v is not finite", ErrRange, r.Lo, r.Hi, expr.Var(name))
	}
	return in, nil
}
