package certify

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/ir"
	"github.com/stablefp/stablefp/internal/ir/graph"
)

// A subject is what a certificate is about: two programs in one graph, in which
// equal subterms are one node. The parameters come first, then the original.
type subject struct {
	ir.Builder
	function              *expr.Func   // the original
	source                *graph.Graph // its own graph
	fromSource            []ir.ID      // where each node of source is
	original, transformed ir.ID

	hints      []hint
	hypothesis *hypothesis // nil for none
}

func newSubject(original, transformed *expr.Func) (*subject, error) {
	source, err := graph.Of(original)
	if err != nil {
		return nil, fmt.Errorf("the original: %w", err)
	}
	target, err := graph.Of(transformed)
	if err != nil {
		return nil, fmt.Errorf("the transformed program: %w", err)
	}
	if source.Format != target.Format {
		return nil, fmt.Errorf("the original computes in %v, and the transformed program in %v", source.Format, target.Format)
	}
	if !slices.Equal(source.Params, target.Params) {
		return nil, fmt.Errorf("the original takes %v, and the transformed program %v", original.Params(), transformed.Params())
	}
	if err := checkReach(source, target); err != nil {
		return nil, err
	}
	s := &subject{function: original, source: source}
	for i := range source.Params {
		s.Add(ir.Node{Op: ir.Param, Index: i})
	}
	s.fromSource = s.merge(source)
	s.original, s.transformed = s.fromSource[source.Root], s.merge(target)[target.Root]
	return s, nil
}

// merge adds the nodes of g, and returns where each went.
func (s *subject) merge(g *graph.Graph) []ir.ID {
	ids := make([]ir.ID, len(g.Nodes))
	for id, n := range g.Nodes {
		for i, arg := range n.Operands() {
			n.Args[i] = ids[arg]
		}
		if n.Op != ir.Const || !math.Signbit(n.Value) {
			ids[id] = s.Add(n)
			continue
		}
		// Negation is exact in both runs, and gives the checker one form for −0 and −ε.
		if n.Value = -n.Value; n.Real != nil {
			n.Real = new(big.Rat).Neg(n.Real)
		}
		ids[id] = s.Op(ir.Neg, s.Add(n))
	}
	return ids
}

// include adds a statement over the parameters.
func (s *subject) include(body expr.Stmt) (ir.ID, error) {
	f, err := s.function.WithBody(body)
	if err != nil {
		return ir.None, err
	}
	g, err := graph.Of(f)
	if err != nil {
		return ir.None, err
	}
	return s.merge(g)[g.Root], nil
}
