package exprtest

import (
	"fmt"
	"maps"
	"slices"

	"pgregory.net/rapid"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/ir"
)

// An Option adjusts a generator. One list can serve both [Funcs] and [Inputs],
// since each ignores the other's options.
type Option func(*settings) error

type settings struct {
	format             expr.Format
	minArity, maxArity int
	size               int
	ops                []expr.Op
	elementary         bool
	discrete           bool
	warnings           bool
	flat               bool

	ranges   expr.Ranges
	specials bool
}

const (
	maxArity = 64
	maxSize  = 1000
)

func newSettings(opts []Option) (*settings, error) {
	s := &settings{format: expr.Binary64, minArity: 1, maxArity: 4, size: 24}
	for _, opt := range opts {
		if opt != nil {
			if err := opt(s); err != nil {
				return nil, err
			}
		}
	}
	return s, nil
}

// failing returns a generator that fails the test with err.
func failing[V any](err error) *rapid.Generator[V] {
	return rapid.Custom(func(t *rapid.T) (none V) {
		rapid.Bool().Draw(t, "") // rapid insists that a generator reads something
		t.Fatalf("exprtest: %v", err)
		return none
	})
}

// WithFormat makes [Funcs] declare its programs in format, not binary64.
func WithFormat(format expr.Format) Option {
	return func(s *settings) error {
		if format == (expr.Format{}) {
			s.format = expr.Binary64
			return nil
		}
		s.format = format
		return ir.Format(format).Check()
	}
}

// WithArity gives each program of [Funcs] exactly n parameters, from 1 to 64.
// They are named x, y, z, w, x4, x5 and so on. The default is any of 1 to 4.
func WithArity(n int) Option {
	return func(s *settings) error {
		if n < 1 || n > maxArity {
			return fmt.Errorf("the arity is %d, and must be from 1 to %d", n, maxArity)
		}
		s.minArity, s.maxArity = n, n
		return nil
	}
}

// WithSize makes [Funcs] build each program in at most n steps, from 0 to 1,000,
// besides one last test. A step adds an operation, a guard, a conditional, a
// let, a call or a loop. The default is 24, and the average is about 0.4·n.
func WithSize(n int) Option {
	return func(s *settings) error {
		if n < 0 || n > maxSize {
			return fmt.Errorf("the size is %d, and must be from 0 to %d", n, maxSize)
		}
		s.size = n
		return nil
	}
}

// WithOps restricts [Funcs] to the given operations. It restricts arithmetic,
// comparisons and connectives separately, and leaves alone a group that ops
// does not mention: WithOps(expr.OpAdd, expr.OpMul) keeps all six comparisons.
func WithOps(ops ...expr.Op) Option {
	ops = slices.Clone(ops)
	return func(s *settings) error {
		for _, op := range ops {
			if ir.Op(op).Info().Class == ir.Structure {
				return fmt.Errorf("WithOps was given Op(%d), which is no operation", uint8(op))
			}
		}
		s.ops = ops
		return nil
	}
}

// WithElementary adds exp, log, pow and the trigonometric functions to [Funcs].
func WithElementary() Option {
	return func(s *settings) error { s.elementary = true; return nil }
}

// WithDiscrete adds floor, ceil, trunc, round, mod and copysign to [Funcs], and
// together with [WithElementary], hypot. Without it, or [WithOps], none of these
// appears, so a switch over the other operations stays complete.
func WithDiscrete() Option {
	return func(s *settings) error { s.discrete = true; return nil }
}

// WithWarnings lets the programs of [Funcs] contain the warning statement.
func WithWarnings() Option {
	return func(s *settings) error { s.warnings = true; return nil }
}

// WithoutNesting keeps [Funcs] to the paper's language: no statement inside
// arithmetic or a guard, and so no calls and no loops.
func WithoutNesting() Option {
	return func(s *settings) error { s.flat = true; return nil }
}

// WithRanges keeps [Inputs] within ranges. An end may be infinite, and a
// parameter without a range takes any finite value. But to omit one and also name
// something else is an error, as it looks like a typo.
func WithRanges(ranges expr.Ranges) Option {
	ranges = maps.Clone(ranges)
	return func(s *settings) error { s.ranges = ranges; return nil }
}

// WithSpecials makes about a quarter of [Inputs] hold NaN, an infinity, a signed
// zero, an extreme of the format, or a value at or just past the end of its
// range. These ignore the ranges.
func WithSpecials() Option {
	return func(s *settings) error { s.specials = true; return nil }
}
