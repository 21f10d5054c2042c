package roundoff

import (
	"math"
	"slices"
)

// A search is a branch and bound that lowers several upper bounds at once. It
// keeps a partition of the inputs into boxes, and each figure is its greatest
// over them, so the search may stop at any time.
type search struct {
	*machine
	measure func(m *machine, box []span, figures []float64) *Fault
	goals   []goal // one for each figure, and a last one for faults
	leaves  []*leaf
	budget  int
	allowed int // the budget, and the shares of the late goals once they have begun
}

// A leaf is a box of the partition, until it is split.
type leaf struct {
	box     []span
	figures []float64
	fault   *Fault
	split   bool
	depth   int
	axes    []axis
	goal    *goal // the one that axes speaks of
}

func (j *Job) newSearch(p *plan, q question) *search {
	s := &search{machine: newMachine(j.Context, p), measure: q.measure, budget: j.Steps, allowed: j.Steps}
	s.stable, s.tolerant, s.goals = q.stable, q.tolerant, append(slices.Clone(q.goals), goal{share: 1})
	for i := range s.goals {
		s.goals[i].index, s.goals[i].mark = i, math.Inf(1)
	}
	return s
}

// run returns the bound on each figure. It first splits until no box has a fault.
func (s *search) run() ([]float64, error) {
	figures := len(s.goals) - 1
	whole := make([]span, len(s.inputs))
	for i := range whole {
		whole[i] = s.inputs[i].reals
	}
	s.keep(s.newLeaf(whole, nil))
	if err := s.clearFaults(&s.goals[figures]); err != nil {
		return nil, err
	}
	s.takeTurns(false)
	s.allowed = s.steps
	s.takeTurns(true)
	if err := s.ctx.Err(); err != nil {
		return nil, err
	}
	bounds := filled(figures, math.Inf(-1))
	for _, l := range s.leaves {
		for i := 0; i < figures && !l.split; i++ {
			bounds[i] = max(bounds[i], l.figures[i])
		}
	}
	return bounds, nil
}

// takeTurns serves the late goals, or the others, in rotation.
func (s *search) takeTurns(late bool) {
	var active []*goal
	for i := range len(s.goals) - 1 {
		if g := &s.goals[i]; g.late == late {
			if active = append(active, g); late {
				s.allowed += s.budget / g.share
			}
		}
	}
	for len(active) > 0 && s.mayGoOn() {
		g := active[0]
		if active = active[1:]; s.turn(g) {
			active = append(active, g)
		} else {
			g.done, g.queue = true, nil
		}
	}
}

// mayImprove reports whether s, which has relations, is likely to lower some of
// the bounds that plain found. It tries the boxes on which they were worst, and a
// very small box in each.
func (s *search) mayImprove(plain *search, bounds []float64) bool {
	const maxBoxes = 6
	var worst []*leaf
	for i := len(bounds) - 1; i >= 0 && len(worst) < maxBoxes; i-- { // later tests tend to be looser
		g := &plain.goals[i]
		if bounds[i] <= 0 && g.floor == 0 || g.share > 1 && g.tolerance == 0 && i < len(bounds)-2*maxBoxes {
			continue
		}
		at := slices.IndexFunc(plain.leaves, func(l *leaf) bool { return !l.split && l.figures[i] == bounds[i] })
		if !slices.Contains(worst, plain.leaves[at]) {
			worst = append(worst, plain.leaves[at])
		}
	}
	for _, l := range worst {
		again, small := s.newLeaf(l.box, nil), s.newLeaf(s.sample(l.box, false), nil)
		for i, bound := range bounds {
			isError := s.goals[i].tolerance == errorTolerance
			if l.figures[i] == bound && (gainOf(bound, again.figures[i]) > 0.25 || isError && small.figures[i] < bound/8) {
				return true
			}
		}
		if s.steps > s.budget/8 {
			break
		}
	}
	return false
}

func filled(n int, x float64) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = x
	}
	return values
}

func (s *search) mayGoOn() bool { return s.steps < s.allowed && s.ctx.Err() == nil }

// clearFaults splits the boxes that have a fault, which may be due only to their
// width. It gives up if a single input has one too.
func (s *search) clearFaults(g *goal) error {
	first := s.leaves[0].fault
	for l := g.worst(); l != nil; l = g.worst() {
		fault := l.fault
		if s.mayGoOn() {
			if fault = s.newLeaf(s.sample(l.box, true), nil).fault; fault == nil && s.divide(l, g) {
				continue
			} else if fault == nil {
				fault = l.fault
			}
		} else {
			fault.OutOfSteps = true
		}
		if err := s.ctx.Err(); err != nil {
			return err
		}
		if fault.Cause == Overflow && first != nil && first.Node == fault.Node && first.Cause == Undefined {
			return first // splitting met the overflow beside a pole before the pole itself
		}
		return fault
	}
	g.done = true
	return nil
}

// turn splits g's worst leaf, and reports whether g is worth another turn. It is
// not if its figure is near what a very small box gives, or has stopped falling.
func (s *search) turn(g *goal) bool {
	l := g.worst()
	if l == nil {
		return false
	}
	began, limit := s.steps, s.budget/g.share
	if g.turns++; g.tolerance > 0 && g.turns%8 == 1 {
		// A very small box shows what splitting can reach.
		if probe := s.newLeaf(s.sample(l.box, false), nil); probe.fault == nil {
			for i := range s.goals {
				if s.goals[i].tolerance > 0 {
					s.goals[i].floor = max(s.goals[i].floor, probe.figures[i])
				}
			}
		}
	}
	if figure := l.figures[g.index]; g.slack(figure) < g.mark {
		g.mark, g.markedAt = figure, g.spent
	}
	divided := g.worst() != nil && s.divide(l, g)
	g.spent += s.steps - began
	stalled := g.spent-g.markedAt > limit/3
	return divided && g.spent < limit && !stalled
}

// newLeaf measures box. What holds of its parent holds of it too.
func (s *search) newLeaf(box []span, parent *leaf) *leaf {
	n := len(s.goals) - 1
	l := &leaf{box: box, figures: make([]float64, n+1)}
	s.steps += 8 + n
	if l.fault = s.measure(s.machine, box, l.figures[:n]); l.fault != nil {
		l.figures = filled(n+1, math.Inf(1))
		l.figures[n] = 1
	}
	if parent != nil {
		l.depth = parent.depth + 1
		for i, figure := range parent.figures {
			l.figures[i] = min(l.figures[i], figure)
		}
	}
	return l
}

func (s *search) keep(l *leaf) {
	s.leaves = append(s.leaves, l)
	for i := range s.goals {
		if g := &s.goals[i]; !g.done && l.figures[i] > g.slack(g.floor) {
			g.push(l)
		}
	}
}
