package roundoff

import "math"

// A search is a branch and bound that lowers several upper bounds at once. It
// keeps a partition of the inputs into boxes, and each figure is its greatest
// over them, so the search may stop at any time.
type search struct {
	*machine
	measure func(box []span, figures []float64) *Fault
	goals   []goal // one for each figure, and a last one for faults
	leaves  []*leaf
	budget  int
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

// run returns the bound on each figure. It first splits until no box has a fault.
func (s *search) run() ([]float64, error) {
	figures := len(s.goals)
	s.goals = append(s.goals, goal{share: 1})
	for i := range s.goals {
		s.goals[i].index, s.goals[i].mark = i, math.Inf(1)
	}
	whole := make([]span, len(s.inputs))
	for i := range whole {
		whole[i] = s.inputs[i].reals
	}
	s.keep(s.newLeaf(whole, nil))
	if err := s.clearFaults(&s.goals[figures]); err != nil {
		return nil, err
	}
	var active []*goal
	for i := range figures {
		active = append(active, &s.goals[i])
	}
	for len(active) > 0 && s.mayGoOn() {
		g := active[0]
		if active = active[1:]; s.turn(g) {
			active = append(active, g)
		} else {
			g.done, g.queue = true, nil
		}
	}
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

func filled(n int, x float64) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = x
	}
	return values
}

func (s *search) mayGoOn() bool { return s.steps < s.budget && s.ctx.Err() == nil }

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

// turn splits g's worst leaf, and reports whether g is worth another turn.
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
	if l.fault = s.measure(box, l.figures[:n]); l.fault != nil {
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
