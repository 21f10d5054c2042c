package graph

import (
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/ir"
)

// Question returns the comparison that stands for the discrete node id when an
// abstraction is asked about it: that its operands lie strictly inside the cell
// that the float run chose. Every Graph of one Func gives the same pointer, by
// which our own abstractions know it.
func (g *Graph) Question(id ir.ID) expr.Cond {
	g.view.Asked.Do(func() {
		g.view.Questions = map[ir.ID]expr.Node{}
		for id, n := range g.Nodes {
			if n.Op.IsDiscrete() {
				g.view.Questions[ir.ID(id)] = g.question(ir.ID(id))
			}
		}
	})
	return g.view.Questions[id].(expr.Cond)
}

func (g *Graph) question(id ir.ID) expr.Cond {
	n, half := &g.Nodes[id], expr.Const(0.5)
	x, result := g.Num(n.Args[0]), g.Unchecked(id)
	switch n.Op {
	case ir.Floor:
		return expr.Lt(expr.Abs(expr.Sub(expr.Sub(x, result), half)), half)
	case ir.Ceil:
		return expr.Lt(expr.Abs(expr.Sub(expr.Sub(result, x), half)), half)
	case ir.Trunc:
		return expr.Lt(expr.Abs(expr.Sub(expr.Sub(expr.Abs(x), expr.Abs(result)), half)), half)
	case ir.Round:
		return expr.Lt(expr.Abs(expr.Sub(x, result)), half)
	case ir.Mod:
		middle := expr.Mul(expr.Abs(g.Num(n.Args[1])), half)
		return expr.Lt(expr.Abs(expr.Sub(expr.Abs(result), middle)), middle)
	}
	return expr.Gt(expr.Abs(g.Num(n.Args[1])), expr.Const(0))
}

// Unchecked returns a tree equal to that of the operation id, but not the same
// one. Apply puts a check around the node's own tree, so the check reads this.
func (g *Graph) Unchecked(id ir.ID) expr.Num {
	n := &g.Nodes[id]
	var args []expr.Num
	for _, arg := range n.Operands() {
		args = append(args, g.Num(arg))
	}
	return expr.Operate(expr.Op(n.Op), args...)
}
