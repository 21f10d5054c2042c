package roundoff

import (
	"cmp"
	"math"
	"slices"
)

// A question is a set of figures, each of which is bounded from above.
type question struct {
	goals    []goal // one for each figure
	measure  func(m *machine, box []span, figures []float64) *Fault
	stable   []bool // see machine
	tolerant bool
}

// An answer is the bound on each figure, and the search that gave the first one.
type answer struct {
	bounds []float64
	*search
}

// longProgram is the size from which it pays to ask first whether intervals have any chance.
const longProgram = 300

// solve searches with intervals, and then with relations if they may do better.
// Each search is sound alone, so the lesser of two bounds is kept.
func (j *Job) solve(p *plan, q question) (answer, error) {
	for _, in := range p.inputs {
		if in.fault != nil && !q.tolerant {
			return answer{}, in.fault
		}
	}
	if p.size >= longProgram || j.Thorough {
		p.findings = j.findings()
	}
	p.coefficients = p.findCoefficients()
	plain := j.newSearch(p, q)
	if p.size > max(j.Steps, leastDeadline)/8 { // one pass with relations would take the whole budget
		return plain.run()
	}
	related := j.newSearch(p, q)
	related.useRelations()
	if p.size >= longProgram && related.outclasses(plain) {
		return related.run()
	}
	a, err := plain.run()
	if cancelled := err != nil && !isFault(err); cancelled {
		return a, err
	}
	if err == nil && !j.Thorough && !related.mayImprove(a) {
		return a, j.Context.Err()
	}
	related.inherit(a, err)
	better, relatedErr := related.run()
	switch {
	case err == nil && isFault(relatedErr): // the first search has ruled that fault out
		return a, nil
	case err != nil || relatedErr != nil:
		return better, relatedErr
	case len(a.bounds) > 0 && better.bounds[0] < a.bounds[0]: // keep the boxes that gave the first figure
		a, better = better, a
	}
	for i, bound := range better.bounds {
		a.bounds[i] = min(a.bounds[i], bound)
	}
	return a, nil
}

func isFault(err error) bool {
	_, ok := err.(*Fault)
	return ok
}

// outclasses reports whether s, which has relations, is so far ahead of plain on
// the whole box that no splitting will make up for it.
func (s *search) outclasses(plain *search) bool {
	if s.whole().abandoned {
		return false
	}
	var worst [2]float64
	for k, l := range [...]*leaf{s.whole(), plain.whole()} {
		for i, g := range s.goals {
			if g.isError {
				worst[k] = max(worst[k], l.figures[i])
			}
		}
	}
	return worst[0] < worst[1]/100 || s.whole().fault == nil && plain.whole().fault != nil
}

// mayImprove reports whether s, which has relations, is likely to lower some of
// the bounds of plain by much. It tries the boxes on which they were worst, those
// of the greatest errors first, and a very small box in each.
func (s *search) mayImprove(plain answer) bool {
	const maxBoxes, maxFigures = 6, 32
	var figures []int
	for i, bound := range plain.bounds {
		if g := &s.goals[i]; bound > g.incumbent && (!g.late || bound == 1) { // of the late ones, only a flag that is set
			figures = append(figures, i)
		}
	}
	urgency := func(i int) float64 {
		if s.goals[i].isError {
			return plain.bounds[i]
		}
		return 0
	}
	slices.SortStableFunc(figures, func(i, j int) int { return cmp.Compare(urgency(j), urgency(i)) })
	var tried []*leaf
	for _, i := range figures[:min(len(figures), maxFigures)] {
		l := plain.leaves[slices.IndexFunc(plain.leaves, func(l *leaf) bool { return !l.split && l.figures[i] == plain.bounds[i] })]
		if slices.Contains(tried, l) {
			continue
		}
		again, small := s.newLeaf(l.box, nil), s.newLeaf(s.sample(l.box, false), nil)
		for _, i := range figures {
			if l.figures[i] == plain.bounds[i] && s.isPromising(i, l, again, small) {
				return true
			}
		}
		if tried = append(tried, l); len(tried) == maxBoxes || s.steps > s.budget/8 {
			break
		}
	}
	return false
}

// isPromising judges figure i of the leaf l, given the same box and a very small
// part of it with relations. In a short program only a sure gain pays for a second search.
func (s *search) isPromising(i int, l, again, small *leaf) bool {
	g, gain, long := &s.goals[i], gainOf(l.figures[i], again.figures[i]), s.size >= longProgram/2
	if g.isError {
		return gain > 0.25 || long && small.figures[i] < l.figures[i]/8
	}
	isEnd := math.IsInf(g.incumbent, -1) // of the range
	return gain > 0.75 && (long || !isEnd)
}
