package expr

import (
	"fmt"
	"math"
	"slices"

	"github.com/stablefp/stablefp/internal/ir"
)

// An Option sets a property of a Func.
type Option func(*settings) error

type settings ir.Program

// WithFormat sets the format in which the function computes.
func WithFormat(format Format) Option {
	return func(s *settings) error {
		s.Format = format.resolve()
		return s.Format.Check()
	}
}

// WithName renames the function; it is for [Func.With].
func WithName(name string) Option {
	return func(s *settings) error {
		s.Name = name
		return nil
	}
}

// An Accuracy is what the analyses assume about an elementary function: for
// arguments in Domain, the computed value is within ULPs·ulp(y) + Absolute of
// the real value y. Outside Domain a transformed program warns, if a test reads the value.
//
// Accuracy{ULPs: 0.5} is correct rounding.
type Accuracy struct {
	ULPs, Absolute float64
	Domain         []Interval // of each argument, in order; any finite number where none is given
}

// WithAccuracy replaces the tested model of package math for the given
// elementary functions, or for all of them if none is given. Evaluation is
// unchanged, so the guarantee then rests on the new model being true.
func WithAccuracy(a Accuracy, ops ...Op) Option {
	a.Domain, ops = slices.Clone(a.Domain), slices.Clone(ops)
	if len(ops) == 0 {
		for op := range ir.NumOps {
			if op.Info().Class == ir.Elementary {
				ops = append(ops, Op(op))
			}
		}
	}
	return func(s *settings) error {
		for _, op := range ops {
			model, err := a.model(op)
			if err != nil {
				return fmt.Errorf("the accuracy of %v: %w", op, err)
			}
			s.Accuracy[ir.Op(op)] = model
		}
		return nil
	}
}

func (a Accuracy) model(op Op) (ir.Accuracy, error) {
	model := ir.Accuracy{ULPs: a.ULPs, Absolute: a.Absolute, Domain: [2]ir.Span{ir.Anywhere, ir.Anywhere}}
	switch {
	case ir.Op(op).Info().Class != ir.Elementary:
		return model, fmt.Errorf("%v is not an elementary function", op)
	case !(a.ULPs >= 0 && a.Absolute >= 0) || math.IsInf(float64(a.ULPs)+float64(a.Absolute), 0):
		return model, fmt.Errorf("ULPs (%v) and Absolute (%v) must be finite and not negative", a.ULPs, a.Absolute)
	case a.ULPs < 0.5 && a.Absolute == 0:
		return model, fmt.Errorf("no function is within %v ulps; correct rounding is 0.5", a.ULPs)
	case len(a.Domain) > op.Arity():
		return model, fmt.Errorf("%d ranges for %d arguments", len(a.Domain), op.Arity())
	}
	for i, r := range a.Domain {
		if !(r.Lo <= r.Hi) {
			return model, fmt.Errorf("the range [%v, %v] is reversed or NaN", r.Lo, r.Hi)
		}
		model.Domain[i] = ir.Span{Lo: max(r.Lo, ir.Anywhere.Lo), Hi: min(r.Hi, ir.Anywhere.Hi)}
	}
	return model, nil
}
