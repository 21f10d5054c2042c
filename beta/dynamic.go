package beta

import (
	"fmt"
	"sync"

	"github.com/stablefp/stablefp/errbound"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/margin"
)

// Dynamic returns the abstraction that needs no ranges. It derives from each
// comparison a margin that the program computes as it runs, and that is sound
// under its own rounding, underflow and overflow.
//
// An exact comparison gets no margin. One whose sides are each rounded once
// gets none either, and warns only on a tie.
func Dynamic(opts ...errbound.Option) Abstraction { return dynamic{} }

type dynamic struct{ inputs margin.Inputs }

func (a dynamic) Prepare(f *expr.Func) (Rule, expr.Cond, error) {
	g, err := graphOf(f)
	if err != nil {
		return nil, nil, err
	}
	var busy sync.Mutex
	deriver := margin.New(g, a.inputs)
	return Lift(func(c *expr.Comparison) (Pair, error) {
		id, ok := g.ID(c)
		if !ok {
			return a.alone(f, c)
		}
		busy.Lock()
		defer busy.Unlock()
		return pairOf(deriver.Compare(id)), nil
	}), nil, nil
}

// alone abstracts any comparison over f's parameters, as a program of its own.
func (a dynamic) alone(f *expr.Func, c *expr.Comparison) (Pair, error) {
	f, err := f.WithBody(expr.If(c, expr.Const(1)).Else(expr.Const(0)))
	if err != nil {
		return Pair{}, fmt.Errorf("beta: %w", err)
	}
	g, err := graphOf(f)
	if err != nil {
		return Pair{}, err
	}
	return pairOf(margin.New(g, a.inputs).Compare(g.Nodes[g.Root].Args[0])), nil
}
