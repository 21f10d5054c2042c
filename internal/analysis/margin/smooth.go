package margin

import (
	"math"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/ir"
	"github.com/stablefp/stablefp/internal/ir/graph"
)

// bySlope bounds |f(x̃) − f(x)| for any smooth function, from its entry in the
// table, and adds to b the conditions that this needs.
//
// By the mean value theorem it is at most Ex·|f′(ξ)|, for some ξ between x̃ and x.
// What x's bound says of x is true of every such ξ. So the bound of the formula for
// f′, derived as that of any other expression in x, covers f′(ξ) too; and where it
// holds, f′ has a value all the way from x̃ to x.
func (d *Deriver) bySlope(b *bound, f *ir.Smooth, x *bound) term {
	ex := d.errorOf(x)
	switch {
	case ex.m == nil:
		return ex
	case f.MaxSlope > 0:
		return ex.scaled(f.MaxSlope)
	}
	for _, c := range f.Domain { // by monotonicity, a rounded distance above Ex is so exactly
		distance := expr.Sub(x.float, expr.Const(c.Bound))
		if c.Op.Accepts()&ir.Less != 0 {
			distance = expr.Neg(distance)
		}
		b.given = both(b.given, expr.Gt(distance, d.value(ex)))
	}
	slope := d.boundFormula(f.Derivative, x)
	b.given = both(b.given, slope.given)
	return d.times(ex, d.upperBound(slope)).scaled(d.grow)
}

// boundFormula returns the bound of formula, with x for its variable.
func (d *Deriver) boundFormula(formula *ir.Formula, x *bound) *bound {
	nodes := formula.Nodes(d.format)
	// This graph has no trees, which derive needs only for a conditional.
	g := &graph.Graph{Program: &ir.Program{Format: d.format, Accuracy: d.graph.Accuracy, Nodes: nodes}}
	inner := &Deriver{algebra: d.algebra, folds: d.folds, graph: g, bounds: make([]*bound, len(nodes))}
	for id, n := range nodes {
		b := new(bound)
		switch {
		case n.Op == ir.Param:
			inner.bounds[id] = x
			continue
		case math.IsInf(n.Value, 0): // the format cannot hold this constant
			return &bound{float: zero, given: expr.False()}
		case n.Op == ir.Const:
			b.float = expr.Const(n.Value)
		default:
			var args []expr.Num
			for _, arg := range n.Operands() {
				args = append(args, inner.bounds[arg].float)
			}
			b.float = expr.Operate(expr.Op(n.Op), args...)
		}
		inner.derive(b, ir.ID(id))
		inner.bounds[id] = b
	}
	return inner.bounds[len(nodes)-1]
}
