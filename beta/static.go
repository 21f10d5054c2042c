package beta

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/stablefp/stablefp/errbound"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/analysis/margin"
	"github.com/stablefp/stablefp/internal/analysis/roundoff"
	"github.com/stablefp/stablefp/internal/ir"
	"github.com/stablefp/stablefp/internal/ir/graph"
)

// Static returns the paper's Example 1, with each ε found by package errbound
// for inputs in ranges. Inputs outside them give the warning. A test that is
// proved stable gets no margin.
//
// Each parameter that a guard reads needs a range. Transforming fails with
// errbound's error if a guard may overflow or be undefined.
//
// With [errbound.Assuming], an input also gives the warning unless the condition
// is sure to hold in real arithmetic. It must hold no conditional, and no
// operation such as floor.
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
	unstable := make(map[expr.Cond]errbound.Test, len(tests))
	for _, t := range tests {
		if !t.Stable {
			unstable[t.Cond] = t
		}
	}
	domain, err := a.domain(f, g)
	if err != nil {
		return nil, nil, err
	}
	compare := Lift(func(c *expr.Comparison) (Pair, error) {
		id, err := findTest(g, c)
		if err != nil {
			return Pair{}, err
		}
		return withEpsilon(g.Format, c, unstable[g.Cond(id)].Epsilon), nil
	})
	return withChoices(g, compare, func(id ir.ID) (expr.Cond, error) {
		t, ok := unstable[g.Question(id)]
		switch {
		case !ok:
			return expr.True(), nil
		case math.IsInf(t.Epsilon, 0) || math.IsInf(t.DivisorEpsilon, 0):
			return expr.False(), nil
		case g.Nodes[id].Op == ir.Copysign:
			return margin.SameChoiceWithin(g, id, [2]float64{1: t.Epsilon}), nil
		}
		return margin.SameChoiceWithin(g, id, [2]float64{t.Epsilon, t.DivisorEpsilon}), nil
	}), domain, nil
}

// domain returns a float test that passes only inputs that errbound has covered.
func (a static) domain(f *expr.Func, g *graph.Graph) (expr.Cond, error) {
	domain, err := inRanges(g, a.ranges)
	if err != nil {
		return nil, err
	}
	settings, err := roundoff.NewSettings(g.Params, a.opts)
	if err != nil {
		return nil, fmt.Errorf("beta: %w", err)
	}
	if settings.Rounded {
		domain = withSigns(domain, g.Params, a.ranges, settings.Uncertainty)
	}
	pre, err := settings.Precondition(f)
	if err != nil {
		return nil, fmt.Errorf("beta: %w", err)
	} else if pre == nil {
		return domain, nil
	}
	assumed, err := a.surely(pre)
	if err != nil {
		return nil, fmt.Errorf("beta: checking the condition given to Assuming: %w", err)
	}
	return expr.And(domain, assumed), nil
}

// surely returns β⁺ of the one guard of pre. What is assumed must hold in the
// reals, so it is tested with margins of its own, found without assuming it.
func (a static) surely(pre *expr.Func) (expr.Cond, error) {
	g, err := graphOf(pre)
	if err != nil {
		return nil, err
	}
	guard := g.Nodes[g.Root].Args[0]
	if g.Contains(append([]ir.Op{ir.Select, ir.Warn, ir.Limit}, ir.DiscreteOps...)...)[guard] {
		return nil, errors.New("it holds a conditional, or an operation such as floor")
	}
	a.opts = append(slices.Clip(a.opts), func(s *roundoff.Settings) error {
		s.Assumed = nil
		return nil
	})
	rule, _, err := a.Prepare(pre)
	if err != nil {
		return nil, err
	}
	pair, err := rule(g.Cond(guard))
	return pair.Pos, err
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
