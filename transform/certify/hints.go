package certify

import (
	"math"

	"github.com/stablefp/stablefp/internal/analysis/margin"
	"github.com/stablefp/stablefp/internal/ir"
)

// A hint is a margin.Hint, placed in the subject. None of this file is trusted.
type hint struct {
	margin.Hint
	at, float ir.ID // float is ir.None for a min or max of exact operands
}

// addHints asks the engine of beta.Dynamic about each operation inside a test.
func (s *subject) addHints() error {
	deriver := margin.New(s.source, margin.Inputs{})
	tested := make([]bool, len(s.source.Nodes))
	for id := s.source.Root; id >= 0; id-- {
		n := &s.source.Nodes[id]
		for _, arg := range n.Operands() {
			tested[arg] = tested[arg] || tested[id] || n.Op.IsCond()
		}
	}
	sizes := treeSizes(s.source, ir.Op.IsArithmetic)
	for id, n := range s.source.Nodes {
		if !tested[id] || !n.Op.IsArithmetic() {
			continue
		}
		h := hint{deriver.Hint(ir.ID(id)), s.fromSource[id], ir.None}
		// The checker's bounds can be looser by u² for each operation, which counts in narrow formats.
		h.Scale *= 1 + math.Ldexp(float64(4*sizes[id]), -2*s.source.Format.P)
		if h.Float != nil && !math.IsInf(h.Scale, 0) {
			var err error
			if h.float, err = s.include(h.Float); err != nil {
				return err
			}
		}
		if h.float != ir.None || n.Op == ir.Min || n.Op == ir.Max {
			s.hints = append(s.hints, h)
		}
	}
	return deriver.Err()
}
