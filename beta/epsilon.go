package beta

import (
	"fmt"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/analysis/margin"
	"github.com/stablefp/stablefp/internal/ir"
	"github.com/stablefp/stablefp/internal/ir/graph"
)

// withEpsilon is the paper's Example 1, for a comparison in which the
// difference of the sides is at most epsilon from its real value.
func withEpsilon(format ir.Format, c *expr.Comparison, epsilon float64) Pair {
	op, left, right := ir.Op(c.Op()), c.Left(), c.Right()
	if epsilon == 0 {
		return pairOf(margin.Exactly(op, left, right))
	}
	if epsilon = format.Up(epsilon); epsilon > format.Max() {
		return Pair{expr.False(), expr.False()}
	}
	above, below := expr.Const(epsilon), expr.Const(-epsilon)
	if isZero(left) {
		op, left, right = mirrored[op], right, left
	}
	switch {
	case !isZero(right):
		// Rounding is monotone, so fl(a − b) > ε implies a − b > ε. With ≥ it would not.
		left = expr.Sub(left, right)
	case op == ir.Le:
		return Pair{expr.Le(left, below), expr.Gt(left, above)}
	case op == ir.Ge:
		return Pair{expr.Ge(left, above), expr.Lt(left, below)}
	case op == ir.Lt:
		return Pair{expr.Lt(left, below), expr.Ge(left, above)}
	case op == ir.Gt:
		return Pair{expr.Gt(left, above), expr.Le(left, below)}
	}
	return pairOf(margin.FromOrder(op, expr.Lt(left, below), expr.Gt(left, above)))
}

// mirrored is the relation with its sides swapped.
var mirrored = [ir.NumOps]ir.Op{ir.Lt: ir.Gt, ir.Le: ir.Ge, ir.Gt: ir.Lt, ir.Ge: ir.Le, ir.Eq: ir.Eq, ir.Ne: ir.Ne}

func isZero(n expr.Num) bool {
	c, ok := n.(*expr.Constant)
	return ok && c.Rat().Sign() == 0
}

// inRanges returns the condition that each parameter that has a range is in it.
func inRanges(g *graph.Graph, ranges expr.Ranges) (expr.Cond, error) {
	var checks []expr.Cond
	for _, name := range g.Params {
		r, ok := ranges[name]
		if !ok {
			continue
		}
		if !(r.Lo <= r.Hi) {
			return nil, fmt.Errorf("beta: the range of %v, [%v, %v], is reversed or NaN", expr.Var(name), r.Lo, r.Hi)
		}
		checks = append(checks, margin.Within(g.Format, expr.Var(name), ir.Span(r)))
	}
	return expr.And(checks...), nil
}

// findTest returns the node of g that is the comparison c.
func findTest(g *graph.Graph, c *expr.Comparison) (ir.ID, error) {
	if id, ok := g.Find(c); ok {
		return id, nil
	}
	return ir.None, fmt.Errorf("beta: %s is not a test of %s with its lets written out", ir.Brief(c.String()), g.Name)
}

func graphOf(f *expr.Func) (*graph.Graph, error) {
	g, err := graph.Of(f)
	if err != nil {
		return nil, fmt.Errorf("beta: %w", err)
	}
	return g, nil
}
