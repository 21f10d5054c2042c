package semantics

import (
	"context"
	"errors"
	"fmt"
	"maps"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/eval/realeval"
	"github.com/stablefp/stablefp/internal/ir"
	"github.com/stablefp/stablefp/internal/ir/graph"
)

// An Option adjusts a call. A function ignores those that do not concern it.
type Option func(*settings) error

type settings struct {
	real     realeval.Limits
	ranges   expr.Ranges
	decider  Decider
	limit    int
	attempts int
	test     expr.Cond

	preferChange bool
}

var defaults = settings{limit: 1 << 20, attempts: 5000}

// prepare checks the arguments that every entry point has.
func prepare(f *expr.Func, opts []Option) (*graph.Graph, *settings, error) {
	g, err := graph.Of(f)
	if err != nil {
		return nil, nil, wrap(err)
	}
	if len(opts) == 0 {
		return g, &defaults, nil
	}
	s := defaults
	for _, opt := range opts {
		if opt != nil {
			if err := opt(&s); err != nil {
				return nil, nil, wrap(err)
			}
		}
	}
	if s.test != nil {
		s.test = asEquation(g, s.test)
	}
	return g, &s, s.cancelled()
}

// asEquation turns the comparison by which errbound names a discrete operation
// into an equation that names it, and that no program can hold.
func asEquation(g *graph.Graph, test expr.Cond) expr.Cond {
	for id, n := range g.Nodes {
		if n.Op.IsDiscrete() && g.Question(ir.ID(id)) == test {
			return expr.Eq(g.Num(ir.ID(id)), expr.Var(""))
		}
	}
	return test
}

func (s *settings) cancelled() error {
	if s.real.Context == nil {
		return nil
	}
	return wrap(s.real.Context.Err())
}

func wrap(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("semantics: %w", err)
}

// WithContext stops the call, with an error that wraps ctx's, once ctx is done.
func WithContext(ctx context.Context) Option {
	return func(s *settings) error {
		if s.real.Context = ctx; ctx == nil {
			return errors.New("the context is nil")
		}
		return nil
	}
}

// WithPrecision sets the most bits to which real evaluation refines an interval,
// from 64 to 65,536. The default is 8,192.
func WithPrecision(bits int) Option {
	return func(s *settings) error {
		if err := realeval.CheckPrecision(bits); err != nil {
			return err
		}
		s.real.Precision = uint(bits)
		return nil
	}
}

// WithRanges lets [Of] and [All] drop tuples that hold on no input within
// ranges. An end may be infinite, and a parameter without a range is unbounded.
// But to omit one and also name something else is an error, as it looks like a typo.
func WithRanges(ranges expr.Ranges) Option {
	ranges = maps.Clone(ranges)
	return func(s *settings) error { s.ranges = ranges; return nil }
}

// A Decider is a decision procedure. It returns true only if it has proved that
// no input satisfies both conditions. An error ends the enumeration.
type Decider func(real expr.RealCond, float expr.Cond) (contradictory bool, err error)

// WithDecider makes [Of] and [All] ask d about all that their own pruning keeps:
// each tuple, and each start of a path, with true for the other condition.
func WithDecider(d Decider) Option {
	return func(s *settings) error {
		if s.decider = d; d == nil {
			return errors.New("the decider is nil")
		}
		return nil
	}
}

// WithLimit sets the most tuples that [Of] returns. The default is 2²⁰, which is
// 4¹⁰: what a sum of ten independent conditionals has.
func WithLimit(tuples int) Option {
	return func(s *settings) error {
		if s.limit = tuples; tuples < 1 {
			return fmt.Errorf("the limit is %d tuples, and must be positive", tuples)
		}
		return nil
	}
}

// WithAttempts sets how many times [FindWitness] walks to a boundary before it
// gives up. The default is 5,000. A costly attempt counts as several.
func WithAttempts(n int) Option {
	return func(s *settings) error {
		if s.attempts = n; n < 1 {
			return fmt.Errorf("the number of attempts is %d, and must be positive", n)
		}
		return nil
	}
}

// AtTest makes [FindWitness] look for an input on which both runs evaluate test
// and disagree on it, whatever other tests do.
//
// The test is a condition of the program: as it was built, or as a report gives
// it, with lets written out. In a loop or a callee, any of its instances counts.
// To name a discrete operation, equate it with anything, as [Comparison] does, or
// give the Cond of its errbound.Test.
func AtTest(test expr.Cond) Option {
	return func(s *settings) error {
		if s.test = test; test == nil {
			return errors.New("the test is nil")
		}
		return nil
	}
}
