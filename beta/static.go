package beta

import (
	"fmt"
	"maps"
	"slices"

	"github.com/stablefp/stablefp/errbound"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/analysis/roundoff"
)

// Static returns the paper's Example 1, with each ε found by package errbound
// for inputs in ranges. Inputs outside them give the warning. A test that is
// proved stable gets no margin.
//
// Each parameter that a guard reads needs a range. Transforming fails with
// errbound's error if a guard may overflow or be undefined.
//
// With [errbound.RoundedInputs], a range that starts at zero leaves out −0, and
// one that ends there leaves out +0, since real numbers outside it round to those.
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
	settings, err := roundoff.NewSettings(g.Params, a.opts)
	if err != nil {
		return nil, nil, fmt.Errorf("beta: %w", err)
	}
	if settings.Rounded {
		domain = withSigns(domain, g.Params, a.ranges, settings.Uncertainty)
	}
	return Lift(func(c *expr.Comparison) (Pair, error) {
		id, err := findTest(g, c)
		if err != nil {
			return Pair{}, err
		}
		return withEpsilon(g.Format, c, epsilons[g.Cond(id)]), nil
	}), domain, nil
}

// withSigns adds to domain that no rounded input has underflowed into its range.
// Package errbound may take a range that ends at zero to state the real input's
// sign, and a real number of the other sign rounds to the other zero.
func withSigns(domain expr.Cond, params []string, ranges expr.Ranges, uncertainty map[string]float64) expr.Cond {
	zero := expr.Const(0)
	for _, name := range params {
		r, ok := ranges[name]
		if !ok || uncertainty[name] > 0 {
			continue
		}
		signed := expr.Div(expr.Const(1), expr.Var(name)) // ±Inf at ±0
		if r.Lo == 0 {
			domain = expr.And(domain, expr.Ge(signed, zero))
		}
		if r.Hi == 0 {
			domain = expr.And(domain, expr.Le(signed, zero))
		}
	}
	return domain
}
