package certify

import (
	"fmt"
	"math"

	"github.com/stablefp/stablefp/beta"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/ir"
)

// A hypothesis is that some nodes are within an ε of their real values, on the
// inputs that satisfy a condition.
type hypothesis struct {
	domain   ir.ID
	epsilons map[ir.ID]float64 // by node of the source
}

// assume makes the arguments of beta.Fixed the subject's hypothesis.
func (s *subject) assume(ranges expr.Ranges, epsilons map[expr.Num]float64) error {
	_, domain, err := beta.Fixed(ranges, epsilons).Prepare(s.function)
	if err != nil {
		return err
	}
	holder, err := s.include(expr.If(domain, expr.Warning()).Else(expr.Warning()))
	if err != nil {
		return fmt.Errorf("the ranges: %w", err)
	}
	s.hypothesis = &hypothesis{s.Nodes[holder].Args[0], map[ir.ID]float64{}}

	isSide := make([]bool, len(s.source.Nodes))
	for _, n := range s.source.Nodes {
		for _, arg := range n.Operands() {
			isSide[arg] = isSide[arg] || n.Op.Info().Class == ir.Comparison
		}
	}
	// As in Fixed, a key is any spelling of a side, and the largest ε counts.
	match := func(spelling expr.Node, id ir.ID) {
		for key, epsilon := range epsilons {
			// An ε of 0 for a literal stands for the literal's own error, which the checker finds.
			if isSide[id] && (epsilon > 0 || s.source.Nodes[id].Real == nil) && expr.Equal(key, spelling) {
				s.hypothesis.epsilons[id] = math.Max(s.hypothesis.epsilons[id], epsilon)
			}
		}
	}
	s.source.Trace(match)
	for id := range s.source.Root {
		match(s.source.Tree(id), id)
	}
	return nil
}
