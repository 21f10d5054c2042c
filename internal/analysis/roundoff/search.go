package roundoff

import (
	"container/heap"
	"math"
	"slices"
)

// A search is a branch and bound that lowers several upper bounds at once. It
// keeps a partition of the inputs into boxes, and each figure is its greatest
// over them, so the search may stop at any time.
type search struct {
	*machine
	measure  func(m *machine, box []span, figures []float64) *Fault
	goals    []goal // one for each figure, and a last one for faults
	first    *leaf  // see whole
	typical  extent // the greatest of any probe
	leaves   []*leaf
	leafCost int // in steps
	budget   int
	allowed  int // the budget, and the shares of the late goals once they have begun
}

// A leaf is a box of the partition, until it is split.
type leaf struct {
	box       []span
	figures   []float64
	fault     *Fault
	split     bool
	abandoned bool // its own measurement was; see limitPass
	probed    bool // a very small box in it has been measured
	cost      int  // of measuring it, in steps
	depth     int
	axes      []axis // by input
	goal      *goal  // the one that axes speaks of
}

func (j *Job) newSearch(p *plan, q question) *search {
	s := &search{machine: newMachine(j.Context, p), measure: q.measure, budget: min(j.Steps, math.MaxInt/(2*relatedBudget)), leafCost: 7}
	s.stable, s.tolerant = q.stable, q.tolerant
	s.goals = append(slices.Clone(q.goals), goal{share: 1})
	for i := range s.goals {
		s.goals[i].index, s.goals[i].mark = i, math.Inf(1)
		if !s.goals[i].late {
			s.leafCost++
		}
	}
	return s
}

// run returns the bound on each figure. It first splits until no box has a fault.
func (s *search) run() (answer, error) {
	s.allowed = s.budget
	figures := len(s.goals) - 1
	s.keep(s.whole())
	if s.isLongWithRelations() && s.mayGoOn() {
		s.probe(s.sample(lowerQuarter(s.first.box), false))
	}
	if err := s.clearFaults(&s.goals[figures]); err != nil {
		return answer{}, err
	}
	s.takeTurns(false)
	s.allowed = s.steps
	s.takeTurns(true)
	if err := s.ctx.Err(); err != nil {
		return answer{}, err
	}
	bounds := filled(figures, math.Inf(-1))
	for _, l := range s.leaves {
		for i := 0; i < figures && !l.split; i++ {
			bounds[i] = max(bounds[i], l.figures[i])
		}
	}
	return answer{bounds, s}, nil
}

// whole returns the leaf of all inputs.
func (s *search) whole() *leaf {
	if s.first == nil {
		box := make([]span, len(s.inputs))
		for i := range box {
			box[i] = s.inputs[i].reals
		}
		s.first = s.newLeaf(box, nil)
	}
	return s.first
}

// takeTurns serves the late goals, or the others, in rotation. With relations, an
// error that is far too large jumps the queue, and unlocks the whole budget. The
// others then get only every fourth turn, while their small share of it lasts.
func (s *search) takeTurns(late bool) {
	var active []*goal
	for i := range len(s.goals) - 1 {
		if g := &s.goals[i]; g.late == late {
			if late && s.first.cost > s.budget/g.share/4 {
				continue // its share would not buy a cut
			} else if late {
				s.allowed += s.budget / g.share
			}
			active = append(active, g)
		}
	}
	for round := 0; len(active) > 0; round++ {
		if s.relations != nil && !late {
			i, needy := s.mostUrgent(active)
			s.steps += len(active) / goalsPerStep
			if s.allowed = s.budget / polishShare; needy {
				s.allowed = s.budget
			}
			if round%4 != 3 || s.steps > s.budget/polishShare {
				active[0], active[i] = active[i], active[0]
			}
		}
		if !s.mayGoOn() {
			return
		}
		g := active[0]
		if active = active[1:]; s.turn(g) {
			active = append(active, g)
		} else {
			g.done, g.queue = true, nil
		}
	}
}

func filled(n int, x float64) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = x
	}
	return values
}

// mayGoOn reports whether there are steps left, and the caller still waits.
func (s *search) mayGoOn() bool { return s.steps < s.allowed && s.ctx.Err() == nil }

// clearFaults splits the boxes that have a fault, which may be due only to their
// width. It gives up if a single input has one too.
func (s *search) clearFaults(g *goal) error {
	first := s.leaves[0].fault
	for l := g.worst(); l != nil; l = g.worst() {
		fault := l.fault
		if s.mayGoOn() {
			if atPoint := s.faultAtPoint(l, g); atPoint != nil {
				fault = atPoint
			} else if s.divide(l, g) {
				continue
			}
		} else {
			fault.OutOfSteps = true
		}
		if err := s.ctx.Err(); err != nil {
			return err
		}
		mayHavePole := first != nil && first.Node == fault.Node && first.Cause == Undefined
		if fault.Cause == Overflow && mayHavePole {
			return first // splitting met the overflow beside a pole before the pole itself
		}
		return fault
	}
	g.done = true
	return nil
}

// faultAtPoint returns the fault of one input in l, if it has any. Where there are
// coefficients, the faults are nearly always due to their width, so it seldom looks.
func (s *search) faultAtPoint(l *leaf, g *goal) *Fault {
	if g.turns++; len(s.coefficients) > 0 && g.turns%16 != 1 {
		return nil
	}
	return s.newLeaf(s.sample(l.box, true), nil).fault
}

// turn splits g's worst leaf, and reports whether g is worth another turn. It is
// not if its figure is near what a very small box gives, or has stopped falling.
func (s *search) turn(g *goal) bool {
	l := g.worst()
	if l == nil {
		return false
	}
	began, limit := s.steps, s.budget/g.share
	if g.turns++; g.tolerance > 0 && g.turns%8 == 1 && !l.probed {
		l.probed = s.relations != nil // there a pass costs too much to repeat
		s.probe(s.sample(l.box, false))
		if s.relations != nil && g.isError && g.incumbent == 0 { // it may have met a constant arm
			s.probe(s.sample(lowerQuarter(l.box), false))
		}
	}
	if figure := l.figures[g.index]; g.withTolerance(figure) < g.mark {
		g.mark, g.markedAt = figure, g.spent
	}
	divided := g.worst() != nil && s.divide(l, g)
	g.spent += s.steps - began
	stalled := g.spent-g.markedAt > limit/3
	return divided && g.spent < limit && !stalled
}

// probe raises the incumbents to the figures of a very small box, which show what splitting can reach.
func (s *search) probe(box []span) {
	l := s.newLeaf(box, nil)
	if l.abandoned {
		return
	}
	s.typical = extent{max(s.typical.nodes, s.extent.nodes), max(s.typical.err, s.extent.err)}
	for i := range s.goals {
		if l.fault == nil && s.goals[i].tolerance > 0 {
			s.goals[i].incumbent = max(s.goals[i].incumbent, l.figures[i])
		}
	}
}

// newLeaf measures box. What holds of its parent holds of it too.
func (s *search) newLeaf(box []span, parent *leaf) *leaf {
	n := len(s.goals) - 1
	l := &leaf{box: box, figures: make([]float64, n+1)}
	began := s.steps
	s.steps += s.leafCost
	s.limitPass(parent)
	if l.fault = s.measure(s.machine, box, l.figures[:n]); s.abandoned() {
		// It says nothing, so the parent's figures and fault stand.
		l.abandoned = true
		l.fault, l.figures = nil, append(filled(n, math.Inf(1)), 0)
		if parent != nil {
			l.fault, l.figures[n] = parent.fault, parent.figures[n]
		}
	} else if l.fault != nil {
		l.figures = filled(n+1, math.Inf(1))
		l.figures[n] = 1
	}
	if l.cost = s.steps - began; parent != nil {
		l.depth = parent.depth + 1
		for i, figure := range parent.figures {
			l.figures[i] = min(l.figures[i], figure)
		}
	}
	return l
}

// keep adds l to the partition, and to the queue of each goal that it may hold back.
func (s *search) keep(l *leaf) {
	s.leaves = append(s.leaves, l)
	for i := range s.goals {
		if g := &s.goals[i]; !g.done && l.figures[i] > g.withTolerance(g.incumbent) {
			heap.Push(g, l)
		}
	}
}
