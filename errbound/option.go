package errbound

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/analysis/roundoff"
)

// An Option changes the model of the inputs, or the effort. A nil Option is ignored.
type Option func(*settings) error

type settings = roundoff.Settings

// RoundedInputs takes the inputs to be real numbers that are rounded to the
// function's format on entry, and counts that rounding as error.
func RoundedInputs() Option {
	return func(s *settings) error {
		s.Rounded = true
		return nil
	}
}

// WithUncertainty takes the named parameter to be a measurement: its float
// value is within margin of its real one. With [RoundedInputs], the measurement
// is a real number that is then rounded.
func WithUncertainty(name string, margin float64) Option {
	margin = float64(margin) // so that a caller's product is rounded here
	return func(s *settings) error {
		if !(margin >= 0) || math.IsInf(margin, 0) {
			return fmt.Errorf("the uncertainty of %v is %v; it must be finite and not negative", expr.Var(name), margin)
		}
		s.Uncertainty[name] = margin
		return nil
	}
}

// Assuming limits the inputs to those on which cond, a condition on the
// function's parameters, holds in real arithmetic. It says what ranges cannot,
// such as x < 1 or a + b > c. Several such options all apply.
//
// A part of cond between && is passed over if it holds a conditional or an
// operation such as floor, or reads a parameter that has no finite range. The
// bounds then cover more inputs than were asked for.
func Assuming(cond expr.Cond) Option {
	return func(s *settings) error {
		if cond == nil {
			return errors.New("the condition given to Assuming is nil")
		}
		s.Assumed = append(s.Assumed, cond)
		return nil
	}
}

// WithSteps sets the effort of each search. There is one for the tests and one for
// the result, and each is repeated if affine forms may tighten it. A step is
// about one operation on one box of inputs, and the default is 1,500,000.
// Any budget gives sound bounds; with 0 the ranges are not split at all.
func WithSteps(steps int) Option {
	return func(s *settings) error {
		if steps < 0 {
			return fmt.Errorf("the budget of %d steps is negative", steps)
		}
		s.Steps = steps
		return nil
	}
}

// WithContext ends the analysis when ctx is done, with an error that wraps ctx.Err().
func WithContext(ctx context.Context) Option {
	return func(s *settings) error {
		if ctx == nil {
			return errors.New("the context is nil")
		}
		s.Context = ctx
		return nil
	}
}
