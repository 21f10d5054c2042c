package beta

import (
	"maps"
	"slices"

	"github.com/stablefp/stablefp/errbound"
	"github.com/stablefp/stablefp/expr"
)

// Static returns the paper's Example 1, with each ε found by package errbound
// for inputs in ranges. Inputs outside them give the warning. A test that is
// proved stable gets no margin.
//
// Each parameter that a guard reads needs a range. Transforming fails with
// errbound's error if a guard may overflow or be undefined.
func Static(ranges expr.Ranges, opts ...errbound.Option) Abstraction {
	return static{maps.Clone(ranges), slices.Clone(opts)}
}

type static struct {
	ranges expr.Ranges
	opts   []errbound.Option
}

func (a static) Prepare(f *expr.Func) (Rule, expr.Cond, error) {
	g, err := graphOf(f)
	if err != nil {
		return nil, nil, err
	}
	tests, err := errbound.Tests(f, a.ranges, a.opts...)
	if err != nil {
		return nil, nil, err
	}
	epsilons := make(map[expr.Cond]float64, len(tests))
	for _, t := range tests {
		if !t.Stable {
			epsilons[t.Cond] = t.Epsilon
		}
	}
	domain, err := inRanges(g, a.ranges)
	if err != nil {
		return nil, nil, err
	}
	return Lift(func(c *expr.Comparison) (Pair, error) {
		id, err := findTest(g, c)
		if err != nil {
			return Pair{}, err
		}
		return withEpsilon(g.Format, c, epsilons[g.Cond(id)]), nil
	}), domain, nil
}
