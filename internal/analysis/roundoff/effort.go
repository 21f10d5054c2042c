package roundoff

// A search with relations has a larger budget, since each box costs more. But it
// spends all of that only on faults, and on errors that are far above every incumbent.
const (
	leastDeadline = 200_000 // steps for one box, however small the budget
	relatedBudget = 4       // times the budget of a search with intervals
	polishShare   = 8       // divides that budget, when nothing is urgent
	goalsPerStep  = 64      // that mostUrgent can look at
)

// mostUrgent returns the place of the goal with the greatest error, if that is far
// above every incumbent. A long loop affords few cuts and has many goals, so the cuts
// must go where its forms are still too wide to converge.
func (s *search) mostUrgent(goals []*goal) (place int, ok bool) {
	most := 8 * s.greatestIncumbent()
	for i, g := range goals {
		if l := g.worst(); g.isError && l != nil && l.figures[g.index] > most {
			place, most, ok = i, l.figures[g.index], true
		}
	}
	return place, ok
}

// useRelations makes s, which has not begun, a search with affine forms.
func (s *search) useRelations() {
	s.relations = new(relations)
	s.budget *= relatedBudget
	if s.window < s.size { // sweeps that stop short add little to the forms
		s.window = 0
	}
	for i := range s.goals {
		if s.goals[i].isError {
			s.goals[i].tolerance = relatedTolerance
		}
	}
}

// limitPass lets the next measurement give up on a box that is plainly too wide.
// The box then keeps its parent's figures, which is sound, and is cut again.
//
// On such a box a loop's forms may diverge, or a loop that stops when it converges
// may seem never to stop. Following either to the end costs much and gains nothing.
// And in a very large program, relations may cost more than the budget allows.
func (s *search) limitPass(parent *leaf) {
	s.limit = unlimited
	if s.relations != nil {
		s.deadline = s.steps + max(s.budget/relatedBudget, leastDeadline)
	}
	if probed := s.typical.err > 0; parent != nil && s.isLongWithRelations() && probed {
		s.limit = extent{4*s.typical.nodes + 200, float64(1e4 * s.typical.err)}
	}
}

func (s *search) isLongWithRelations() bool { return s.relations != nil && s.size >= longProgram }

func (s *search) greatestIncumbent() (incumbent float64) {
	for i := range s.goals {
		if s.goals[i].isError {
			incumbent = max(incumbent, s.goals[i].incumbent)
		}
	}
	return incumbent
}

// inherit gives the whole box the outcome of another search, if s could not afford to measure it.
func (s *search) inherit(a answer, err error) {
	l := s.whole()
	if !l.abandoned {
		return
	}
	if l.fault, _ = err.(*Fault); l.fault != nil {
		l.figures[len(s.goals)-1] = 1
	}
	copy(l.figures, a.bounds)
}
