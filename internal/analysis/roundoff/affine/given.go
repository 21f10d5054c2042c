package affine

import (
	"cmp"
	"math"
	"slices"

	"github.com/stablefp/stablefp/internal/interval"
)

// RangeGiven encloses x's quantity where those of facts are not negative. The
// result is empty only if they never all are.
func (s *Space) RangeGiven(x *Form, facts []*Form) interval.Interval {
	if len(facts) == 0 || len(x.terms) == 0 {
		return x.Range()
	}
	return interval.Interval{Lo: s.least(x, facts), Hi: -s.least(s.Sum(interval.Interval{}, -1, x, 0, nil), facts)}
}

// A loop that tests its state leaves a long fact in every round. Of the facts with
// more terms than this, only the last two are used.
const shortFact = 12

// least bounds x from below. If g ≥ 0 and λ ≥ 0 then x ≥ x − λ·g, so any λ is
// sound. Each round subtracts the multiple of one fact that gains most.
func (s *Space) least(x *Form, facts []*Form) float64 {
	const rounds = 3
	bound := x.Range().Lo
	for range min(rounds, len(facts)) {
		best := x
		for i, g := range facts {
			if len(g.terms) > shortFact && i < len(facts)-2 {
				continue
			}
			if λ := s.multiplier(x, g); λ > 0 {
				if y := s.Sum(interval.Interval{}, 1, x, -λ, g); y.Range().Lo > bound {
					best, bound = y, y.Range().Lo
				}
			}
		}
		if best == x {
			break
		}
		x = best
	}
	return bound
}

// multiplier returns the λ ≥ 0 at which the low end of x − λ·g is highest. That
// end is concave in λ, and bends wherever the factor of a symbol passes zero.
func (s *Space) multiplier(x, g *Form) (λ float64) {
	type bend struct{ at, by float64 }
	s.align(x, g)
	s.Work += len(g.terms)
	bends := make([]bend, 0, groupSize)
	slope, rest := -g.center-g.slack, x.terms
	for _, t := range g.terms {
		for len(rest) > 0 && rest[0].symbol < t.symbol {
			rest = rest[1:]
		}
		size := math.Abs(t.factor)
		if len(rest) > 0 && rest[0].symbol == t.symbol && (rest[0].factor > 0) == (t.factor > 0) {
			slope, bends = slope+size, append(bends, bend{rest[0].factor / t.factor, size + size})
		} else {
			slope -= size
		}
	}
	if slope <= 0 {
		return 0
	}
	s.Work += 8 * len(bends)
	slices.SortFunc(bends, func(a, b bend) int { return cmp.Or(cmp.Compare(a.at, b.at), cmp.Compare(a.by, b.by)) })
	for _, b := range bends {
		if λ, slope = b.at, slope-b.by; slope <= 0 {
			break
		}
	}
	return λ
}
