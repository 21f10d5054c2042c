package certify

import (
	"fmt"

	"github.com/stablefp/stablefp/internal/ir"
	"github.com/stablefp/stablefp/internal/ir/graph"
)

// Limits on a program's size. The checker walks conditionals, guards and the
// sides of tests as trees, so there a shared part counts each time it is used.
const (
	maxNodes    = 2000
	maxBranches = 2000 // conditionals, connectives and comparisons
	maxTestSize = 1000 // operations in one test of the original
)

// checkReach returns an error that names what the checker cannot handle, if anything.
func checkReach(source, target *graph.Graph) error {
	// Flocq wants the precision to be below the exponent of overflow.
	if f := source.Format; f.P > f.Emax() {
		return unsupported(source, "%v, whose largest exponent is below its precision,", f)
	}
	for _, g := range []*graph.Graph{source, target} {
		if err := checkConstructs(g); err != nil {
			return err
		}
	}
	for id, size := range treeSizes(source, ir.Op.IsArithmetic) {
		if n := &source.Nodes[id]; n.Op.Info().Class == ir.Comparison && size > maxTestSize {
			return unsupported(source, "a test of more than %d operations, with shared ones written out,", maxTestSize)
		}
	}
	for _, g := range []*graph.Graph{source, target} {
		if len(g.Nodes) > maxNodes {
			return unsupported(g, "a program of more than %d nodes", maxNodes)
		}
		if treeSizes(g, func(op ir.Op) bool { return op.IsCond() || op == ir.Select })[g.Root] > maxBranches {
			return unsupported(g, "a program of more than %d branches and tests, with shared ones written out,", maxBranches)
		}
	}
	return nil
}

func checkConstructs(g *graph.Graph) error {
	if g.Contains(ir.Limit)[g.Root] {
		return unsupported(g, "a loop")
	}
	for id, n := range g.Nodes {
		if _, ok := constructors[n.Op]; !ok {
			return unsupported(g, "the operation %v, in %s,", n.Op, g.Brief(ir.ID(id)))
		}
		for _, arg := range n.Operands() {
			if op := g.Nodes[arg].Op; n.Op != ir.Select && (op == ir.Select || op == ir.Warn) {
				return unsupported(g, "a conditional or warning inside arithmetic or a guard, in %s,", g.Brief(ir.ID(id)))
			}
		}
	}
	return nil
}

// treeSizes counts the chosen operations in each node's tree, up to ir.MaxNodes.
func treeSizes(g *graph.Graph, counts func(ir.Op) bool) []int {
	sizes := make([]int, len(g.Nodes))
	for id, n := range g.Nodes {
		if counts(n.Op) {
			sizes[id] = 1
		}
		for _, arg := range n.Operands() {
			sizes[id] = min(sizes[id]+sizes[arg], ir.MaxNodes)
		}
	}
	return sizes
}

func unsupported(g *graph.Graph, construct string, args ...any) error {
	return fmt.Errorf("%s: %s is %w", g.Name, fmt.Sprintf(construct, args...), ErrUnsupported)
}
