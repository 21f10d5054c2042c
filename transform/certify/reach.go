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
	maxTerms    = 5000 // of one test's error bound, multiplied out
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
	sizes, terms := treeSizes(source, ir.Op.IsArithmetic), errorTerms(source)
	for id, n := range source.Nodes {
		switch isTest := n.Op.Info().Class == ir.Comparison; {
		case isTest && sizes[id] > maxTestSize:
			return unsupported(source, "a test of more than %d operations, with shared ones written out,", maxTestSize)
		case isTest && terms[id] > maxTerms:
			return unsupported(source, "a test whose error multiplies out to more than %d terms, %s,", maxTerms, source.Brief(ir.ID(id)))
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
	if g.Has(ir.Limit) {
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

// errorTerms estimates the number of monomials in each node's error bound. Each
// operation adds one, and a product has one for each pair from its operands.
func errorTerms(g *graph.Graph) []float64 {
	terms := make([]float64, len(g.Nodes))
	for id, n := range g.Nodes {
		for _, arg := range n.Operands() {
			terms[id] += terms[arg]
		}
		if n.Op == ir.Mul || n.Op == ir.Div || n.Op == ir.FMA {
			terms[id] += float64(terms[n.Args[0]] * terms[n.Args[1]])
		}
		if n.Op.IsArithmetic() {
			terms[id] = min(terms[id]+1, ir.MaxNodes)
		}
	}
	return terms
}

func unsupported(g *graph.Graph, construct string, args ...any) error {
	return fmt.Errorf("%s: %s is %w", g.Name, fmt.Sprintf(construct, args...), ErrUnsupported)
}
