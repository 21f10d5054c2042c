package beta

import (
	"fmt"
	"slices"
	"sync"

	"github.com/stablefp/stablefp/errbound"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/analysis/margin"
	"github.com/stablefp/stablefp/internal/analysis/roundoff"
	"github.com/stablefp/stablefp/internal/ir"
)

// Dynamic returns the abstraction that needs no ranges. It derives from each
// comparison a margin that the program computes as it runs, and that is sound
// under its own rounding, underflow and overflow.
//
// An exact comparison gets no margin. One whose sides are each rounded once
// gets none either, and warns only on a tie.
//
// The options that describe the inputs apply; those on effort have no effect.
func Dynamic(opts ...errbound.Option) Abstraction { return dynamic{slices.Clone(opts)} }

type dynamic struct{ opts []errbound.Option }

func (a dynamic) Prepare(f *expr.Func) (Rule, expr.Cond, error) {
	g, err := graphOf(f)
	if err != nil {
		return nil, nil, err
	}
	settings, err := roundoff.NewSettings(g.Params, a.opts)
	if err != nil {
		return nil, nil, fmt.Errorf("beta: %w", err)
	}
	var busy sync.Mutex
	inputs := margin.Inputs{Rounded: settings.Rounded, Uncertainty: settings.Uncertainty}
	deriver := margin.New(g, inputs)
	rule := Lift(func(c *expr.Comparison) (Pair, error) {
		id, ok := g.ID(c)
		if !ok {
			return alone(f, c, inputs)
		}
		busy.Lock()
		defer busy.Unlock()
		return compare(deriver, id)
	})
	return withChoices(g, rule, func(id ir.ID) (expr.Cond, error) {
		busy.Lock()
		defer busy.Unlock()
		same := deriver.SameChoice(id)
		return same, deriver.Err()
	}), nil, nil
}

// alone abstracts any comparison over f's parameters, as a program of its own.
func alone(f *expr.Func, c *expr.Comparison, inputs margin.Inputs) (Pair, error) {
	f, err := f.WithBody(expr.If(c, expr.Const(1)).Else(expr.Const(0)))
	if err != nil {
		return Pair{}, fmt.Errorf("beta: %w", err)
	}
	g, err := graphOf(f)
	if err != nil {
		return Pair{}, err
	}
	return compare(margin.New(g, inputs), g.Nodes[g.Root].Args[0])
}

func compare(deriver *margin.Deriver, id ir.ID) (Pair, error) {
	pair := pairOf(deriver.Compare(id))
	if err := deriver.Err(); err != nil {
		return Pair{}, err
	}
	return pair, nil
}
