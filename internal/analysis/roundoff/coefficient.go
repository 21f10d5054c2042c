package roundoff

import (
	"slices"

	"github.com/stablefp/stablefp/internal/ir"
)

// findCoefficients returns the places of the few inputs that scale the many others, as
// the noise levels of a Kalman filter scale its measurements; or nil, if there are none
// such. On a narrow range of those the program is nearly linear in the rest, and to cut
// the rest gains little.
//
// They are the inputs of each divisor or factor that reads few inputs, where the
// other operand reads many. This only guides the search.
func (p *plan) findCoefficients() (places []int) {
	if len(p.inputs) <= maxTrials || p.size < longProgram {
		return nil
	}
	const few = maxTrials / 2
	reads := make([][]int, len(p.nodes)) // the inputs of each node, cut short once they are many
	for place, in := range p.inputs {
		reads[in.id] = []int{place}
	}
	for id, n := range p.nodes {
		if p.uses[id] == 0 {
			continue
		}
		for _, arg := range n.Operands() {
			if len(reads[arg]) > few {
				reads[id] = reads[arg]
			} else if len(reads[id]) <= few {
				reads[id] = union(reads[id], reads[arg])
			}
		}
		if n.Op != ir.Mul && n.Op != ir.FMA && n.Op != ir.Div {
			continue
		}
		scaled, scale := reads[n.Args[0]], reads[n.Args[1]]
		if n.Op != ir.Div && len(scale) > few {
			scaled, scale = scale, scaled
		}
		if len(scaled) > few && len(scale) <= few {
			if places = union(places, scale); len(places) > maxTrials {
				return nil
			}
		}
	}
	return places
}

// narrowCoefficient is the width, as a share of its size, below which a coefficient is cut like any other input.
const narrowCoefficient = 0x1p-6

// divideCoefficients replaces l by two halves along the coefficient that is widest for
// its size, if one is still wide. It makes no trials, which a long program cannot afford.
func (s *search) divideCoefficients(l *leaf, g *goal) bool {
	best, widest := -1, narrowCoefficient
	for _, i := range s.coefficients {
		x := l.box[i]
		size := max(x.Mig(), s.inputs[i].reals.Mag()/64) // one that reaches zero must not take every cut
		if _, _, ok := s.halves(i, x); ok && x.Width()/size > widest {
			best, widest = i, x.Width()/size
		}
	}
	if best < 0 {
		return false
	}
	l.axes[best].cuts++
	children := s.cut(l, best)
	s.replace(l, children[:], g)
	return true
}

// union merges two sorted lists, and changes neither.
func union(a, b []int) []int {
	if len(b) == 0 || slices.Equal(a, b) {
		return a
	}
	all := slices.Concat(a, b)
	slices.Sort(all)
	return slices.Compact(all)
}
