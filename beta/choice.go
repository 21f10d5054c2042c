package beta

import (
	"sync"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/ir"
	"github.com/stablefp/stablefp/internal/ir/graph"
)

// withChoices extends rule to the questions that package transform asks about
// floor and its like. For such a node, same returns a condition under which it
// chooses the same in float and real arithmetic.
func withChoices(g *graph.Graph, rule Rule, same func(ir.ID) (expr.Cond, error)) Rule {
	questions := sync.OnceValue(func() map[expr.Cond]ir.ID {
		about := map[expr.Cond]ir.ID{}
		for id, n := range g.Nodes {
			if n.Op.IsDiscrete() {
				about[g.Question(ir.ID(id))] = ir.ID(id)
			}
		}
		return about
	})
	return func(guard expr.Cond) (Pair, error) {
		if c, ok := guard.(*expr.Comparison); ok {
			if id, asked := questions()[c]; asked {
				pos, err := same(id)
				return Pair{pos, expr.False()}, err
			}
		}
		return rule(guard)
	}
}

// KnowsEveryOperation tells package transform that it need not add Dynamic's tests to ours.
func (dynamic) KnowsEveryOperation() {}
func (static) KnowsEveryOperation()  {}
func (fixed) KnowsEveryOperation()   {}
