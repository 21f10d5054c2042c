package roundoff

import (
	"slices"

	"github.com/stablefp/stablefp/internal/ir"
)

// A plan is a graph with what every pass needs to know of its shape.
type plan struct {
	nodes   []ir.Node
	root    ir.ID
	format  format
	largest float64
	models  []*ir.Accuracy // by node, since that of a power depends on its exponent

	size        int     // the number of nodes that root reaches
	uses        []int32 // by those nodes; the root counts as used
	branches    []bool  // whether a node is or reads a conditional, or the end of a run
	inputs      []input // the parameters that are read
	comparisons []ir.ID
	testIndex   map[ir.ID]int      // place in comparisons
	differences map[[2]ir.ID]ir.ID // Sub nodes, by operands
	window      int                // the work allowed to one sweep
}

// newPlan plans for root among nodes, which begin with those of p.
func newPlan(p *ir.Program, nodes []ir.Node, root ir.ID) *plan {
	pl := &plan{
		nodes: nodes, root: root, format: format{p.Format}, largest: p.Format.Max(), models: make([]*ir.Accuracy, len(nodes)),
		uses: make([]int32, len(nodes)), branches: (&ir.Program{Nodes: nodes}).Contains(ir.Select, ir.Warn, ir.Limit),
		testIndex: map[ir.ID]int{}, differences: map[[2]ir.ID]ir.ID{},
	}
	pl.uses[root] = 1
	for id := root; id >= 0; id-- {
		if pl.uses[id] > 0 {
			for _, arg := range nodes[id].Operands() {
				pl.uses[arg]++
			}
		}
	}
	sweeps := 1
	for i := range nodes {
		id, n := ir.ID(i), &nodes[i]
		if pl.uses[id] == 0 {
			continue
		}
		pl.size++
		switch class := n.Op.Info().Class; {
		case n.Op == ir.Param:
			pl.inputs = append(pl.inputs, input{id: id})
		case n.Op == ir.Sub && pl.branches[root]:
			pl.differences[[2]ir.ID{n.Args[0], n.Args[1]}] = id
		case n.Op == ir.Select:
			sweeps += 2
		case class == ir.Comparison:
			pl.testIndex[id] = len(pl.comparisons)
			pl.comparisons = append(pl.comparisons, id)
			sweeps++
		case class == ir.Elementary:
			model := p.AccuracyOf(id)
			pl.models[id] = &model
		}
	}
	pl.window = max(32, (8*pl.size+20_000)/sweeps)
	return pl
}

// guardsOnly returns p's nodes followed by a program that evaluates the same
// tests on the same paths, and no other arithmetic: all its results are zero.
func guardsOnly(p *ir.Program) (nodes []ir.Node, root ir.ID) {
	nodes = slices.Clip(p.Nodes)
	add := func(n ir.Node) ir.ID {
		nodes = append(nodes, n)
		return ir.ID(len(nodes) - 1)
	}
	blank := add(ir.Node{Op: ir.Const})
	both := func(x, y ir.ID) ir.ID {
		if x == blank || y == blank || x == y {
			return max(x, y) // blank is the first of the new nodes
		}
		return add(ir.Node{Op: ir.Max, Args: [3]ir.ID{x, y}})
	}
	outline := make([]ir.ID, len(p.Nodes))
	for id, n := range p.Nodes {
		outline[id] = blank
		switch {
		case n.Op == ir.Select:
			then, otherwise, shared := outline[n.Args[1]], outline[n.Args[2]], blank
			if then == otherwise { // those tests run whichever way this one goes
				then, otherwise, shared = blank, blank, then
			}
			outline[id] = both(add(ir.Node{Op: ir.Select, Args: [3]ir.ID{n.Args[0], then, otherwise}}), shared)
		case n.Op.IsArithmetic():
			for _, arg := range n.Operands() {
				outline[id] = both(outline[id], outline[arg])
			}
		}
	}
	return nodes, outline[p.Root]
}
