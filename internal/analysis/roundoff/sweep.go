package roundoff

import "github.com/stablefp/stablefp/internal/interval"

// A sweeper holds the scratch space of sweeps.
type sweeper struct {
	weights []span // by ref; zero outside a sweep
	touched []ref
	pending int // entries with a weight that are still to be expanded
}

// sweep encloses the error of plus less that of minus.
//
// This is reverse-mode differentiation, with slopes for derivatives.
// Going back along the tape, it writes that error as Σ weight·own over the
// roundings below. An entry's weight sums the slopes along every path to it, so
// a rounding that is used twice can cancel itself. The identity is exact at
// every stage, so the sweep may stop after any amount of work.
func (m *machine) sweep(plus, minus ref, work int) span {
	if work == 0 {
		return interval.Entire
	}
	if len(m.weights) < len(m.tape) {
		m.weights = make([]span, cap(m.tape))
	}
	m.touched, m.pending = m.touched[:0], 0
	m.weigh(plus, one)
	m.weigh(minus, one.Neg())
	var total span
	done := 0 // in sixteenths of a step
	for r := max(plus, minus); m.pending > 0 && r > zero && done/16 < work; r-- {
		done++
		if m.weights[r].IsZero() || m.tape[r].opaque {
			continue
		}
		e, weight := &m.tape[r], m.weights[r]
		m.weights[r] = span{}
		m.pending--
		done += 7 // to expand an entry takes half a step, and to pass one a sixteenth
		if m.relations != nil && !weight.IsPoint() {
			// In a long loop the width of a weight would grow with every round.
			// Here each error has a tight bound, so the width is charged to that.
			mid, rest := splitMid(weight)
			weight, total = interval.Point(mid), total.Add(rest.Mul(e.err))
		}
		total = total.Add(weight.Mul(e.own))
		for i, slope := range e.slope {
			if !m.tape[e.args[i]].err.IsZero() {
				m.weigh(e.args[i], weight.Mul(slope))
			}
		}
		m.weigh(e.args[2], weight)
	}
	for _, r := range m.touched { // what was not expanded counts with its whole error
		if !m.weights[r].IsZero() {
			total = total.Add(m.weights[r].Mul(m.tape[r].err))
			m.weights[r] = span{}
		}
	}
	m.steps += done / 16
	return total
}

// weigh adds to r's weight, if it has an error.
func (m *machine) weigh(r ref, weight span) {
	e, sum := &m.tape[r], &m.weights[r]
	if e.err.IsZero() || weight.IsZero() {
		return
	}
	change := 0
	if sum.IsZero() {
		*sum, change = weight, 1
		m.touched = append(m.touched, r)
	} else if *sum = sum.Add(weight); sum.IsZero() {
		change = -1
	}
	if !e.opaque {
		m.pending += change
	}
}

// tighten narrows r's error to what a sweep finds, since either may be the smaller.
func (m *machine) tighten(r ref, work int) {
	e := &m.tape[r]
	hasSlopes := !e.opaque && !e.isCondition() && !e.err.IsZero()
	if hasSlopes && !e.swept && work > 0 {
		e.err, e.swept = meetIfAny(e.err, m.sweep(r, zero, work)), true
	}
}

// meetIfAny meets two enclosures. If they are apart, no input gets there, and either will do.
func meetIfAny(x, y span) span {
	if both := x.Meet(y); !both.IsEmpty() {
		return both
	}
	return x
}
