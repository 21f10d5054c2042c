package margin

import (
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/ir"
)

// trackedPairs returns β⁺ and β⁻, from both margins, of each comparison whose errors compound,
// and SameChoice of each such discrete node. The second margin is a tracker's, or else
// that of the gains. There are none if neither fits in the transformed program.
func (d *Deriver) trackedPairs() map[ir.ID][2]expr.Cond {
	none := map[ir.ID][2]expr.Cond{}
	if len(d.graph.Nodes) > maxGainedNodes {
		return none
	}
	compounds, found := d.compounding()
	if !found {
		return none
	}
	if t := d.newTracker(compounds); t != nil {
		if pairs, fit := d.pairsBeside(t.Deriver, compounds); fit {
			return pairs
		}
	}
	if g := d.newGains(compounds); g != nil {
		if pairs, fit := d.pairsBeside(g.Deriver, compounds); fit {
			return pairs
		}
	}
	return none
}

// maxGainedNodes is the size past which a program has no room for two margins.
const maxGainedNodes = ir.MaxNodes / 6

// pairsBeside is trackedPairs for one second margin, and reports whether that fits.
func (d *Deriver) pairsBeside(second *Deriver, compounds []bool) (pairs map[ir.ID][2]expr.Cond, fit bool) {
	pairs = map[ir.ID][2]expr.Cond{}
	size := d.graph.NewTally()
	size.Add(d.graph.Tree(d.graph.Root))
	for id, n := range d.graph.Nodes {
		if n.Op.IsDiscrete() {
			same := d.sameChoiceByBounds(ir.ID(id))
			if compounds[id] && same != expr.True() {
				same = anyOf(same, second.sameChoiceByBounds(ir.ID(id)))
				pairs[ir.ID(id)] = [2]expr.Cond{same}
			}
			size.Add(same)
		}
		if n.Op.Info().Class != ir.Comparison {
			continue
		}
		pos, neg := d.compareByBounds(ir.ID(id))
		if compounds[id] {
			// The plain margin stays: it is the tighter where nothing cancels, and squares can overflow.
			trackedPos, trackedNeg := second.compareByBounds(ir.ID(id))
			pos, neg = anyOf(pos, trackedPos), anyOf(neg, trackedNeg)
			pairs[ir.ID(id)] = [2]expr.Cond{pos, neg}
		}
		size.Add(pos)
		size.Add(neg)
	}
	// τ adds a few nodes for each guard and conditional.
	return pairs, second.Err() == nil && size.Len()+3*len(d.graph.Nodes) <= ir.MaxNodes
}
