package roundoff

import "math"

// Shares estimates, by node, how much of Stable is due to the node's own rounding, or
// to the error of an input or a literal. They add up to 1, or are all 0.
//
// It repeats the pass on the worst box, and then goes back along the tape as a sweep
// does. But it takes each slope at its steepest, and at a conditional follows the arm
// with the greater error. So it ranks the sources of error, and bounds nothing.
func (r Result) Shares() []float64 {
	s := r.search
	shares := make([]float64, len(s.nodes))
	var worst *leaf
	for _, l := range s.leaves {
		if !l.split && (worst == nil || l.figures[stableError] > worst.figures[stableError]) {
			worst = l
		}
	}
	s.limit, s.deadline = unlimited, math.MaxInt
	root := s.pass(worst.box, true)
	if s.failed(root) { // the box had its figures from a parent
		root = s.pass(s.sample(worst.box, false), true)
	}
	weights, total := make([]float64, len(s.tape)), 0.0
	weights[root] = 1
	for at := root; at > zero; at-- {
		e, weight := &s.tape[at], weights[at]
		if weight == 0 || e.err.IsZero() {
			continue
		}
		own := float64(math.Abs(weight) * e.own.Mag())
		shares[e.node] += own
		total += own
		weights[e.worseArm] += weight
		for i, slope := range [...]span{e.slope[0], e.slope[1], one} {
			if inherited := s.tape[e.args[i]].err; !inherited.IsZero() {
				weights[e.args[i]] += float64(weight * steepest(slope, e, inherited))
			}
		}
	}
	if !(total > 0) || math.IsInf(total, 0) {
		clear(shares)
		return shares
	}
	for id := range shares {
		shares[id] /= total
	}
	return shares
}

// steepest returns the end of a slope of e that is farther from zero. Where the slopes do
// not explain e's error, as beside the root of zero, an operand brings at most all of it.
func steepest(slope span, e *entry, inherited span) float64 {
	size := slope.Mag()
	if e.opaque {
		size = min(size, e.err.Mag()/inherited.Mag())
	}
	if -slope.Lo > slope.Hi {
		return -size
	}
	return size
}
