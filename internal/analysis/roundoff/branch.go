package roundoff

import (
	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
)

// A guard is a path condition: the condition id, whose entry is ref, has a value.
type guard struct {
	id         ir.ID
	ref        ref
	truth      ir.Truth
	eitherSide bool // it has that value on one side at least, rather than on each
}

// conditional evaluates each arm under its guard, and joins them. That covers the
// runs that take the same arm on both sides, which are all that a stable pass
// is about. The other kind of pass adds those that diverge.
func (m *machine) conditional(n *ir.Node) ref {
	cond := m.eval(n.Args[0])
	if m.failed(cond) {
		return m.visitDespite(cond, n.Args[1:])
	}
	m.mayDiverge = m.mayDiverge || m.tape[cond].divergesAt != 0
	var arms [2]ref
	for i, t := range [...]ir.Truth{ir.Yes, ir.No} {
		if arms[i] = m.under(guard{id: n.Args[0], ref: cond, truth: t}, n.Args[1+i]); m.failed(arms[i]) && !m.tolerant {
			return arms[i]
		}
	}
	for _, arm := range arms {
		if m.failed(arm) {
			return arm
		}
	}
	joined := m.join(arms[0], arms[1], &guard{id: n.Args[0], ref: cond})
	if !m.stablePass && m.tape[cond].divergesAt != 0 {
		return m.withGaps(n, cond, arms, joined)
	}
	return joined
}

// under evaluates id where g holds.
//
// A guard such as |d| > 1 is a choice of cases, of which an interval can keep
// only the hull. If id fails on the hull, or may make different choices there, as
// copysign(1, d) would, it is tried on each case.
func (m *machine) under(g guard, id ir.ID) ref {
	switch truths := m.tape[g.ref].truths; truths[inReals] | truths[inFloats] {
	case g.truth:
		return m.used(id, m.eval(id))
	case g.truth.Not(), 0:
		return unreached
	}
	if m.nodes[id].Op == ir.Const && m.tests != nil {
		return m.eval(id) // nothing to narrow, and only the tests are wanted
	}
	var c cases
	listed, apart := len(m.unbounded), m.choicesApart
	whole := m.underCase(g, id, &c)
	choseApart := !m.stablePass && m.choicesApart != apart
	if worthSplitting := m.failed(whole) || choseApart; !c.offered || !worthSplitting {
		return whole
	}
	joined := unreached
	for c = (cases{split: true}); m.repeats < maxRepeats; m.repeats++ {
		r := m.underCase(g, id, &c)
		if m.failed(r) && m.failed(whole) {
			return r
		} else if m.failed(r) {
			break
		}
		if joined = m.join(joined, r, nil); !c.next() {
			m.unbounded = m.unbounded[:listed] // the faults on the hull were false alarms
			return m.asOpaque(joined)
		}
	}
	return whole
}

// underCase evaluates id where g holds, in the case that c picks.
func (m *machine) underCase(g guard, id ir.ID, c *cases) ref {
	outer, r := m.enter(), unreached
	if m.assume(g, c) {
		r = m.onLiveSides(m.used(id, m.eval(id)))
	}
	m.leave(outer)
	return r
}

// onLiveSides returns r without the sides that do not get here.
func (m *machine) onLiveSides(r ref) ref {
	if m.live == [2]bool{true, true} || m.failed(r) {
		return r
	}
	e := m.tape[r]
	for _, s := range sides {
		if !m.live[s] {
			e.drop(s)
		}
	}
	return m.record(&e)
}

// asOpaque returns r with nothing to be learnt from its operands.
func (m *machine) asOpaque(r ref) ref {
	m.tighten(r, m.window)
	e := m.tape[r]
	e.opaque = true
	return m.record(&e)
}

// join covers the runs of x and those of y. If g is not nil, its condition holds
// on the first and fails on the second.
func (m *machine) join(x, y ref, g *guard) ref {
	switch {
	case !m.tape[x].hasEither():
		return y
	case !m.tape[y].hasEither():
		return x
	}
	// Start from the entry of no runs, of which every claim is true.
	e := entry{on: nothing.on, err: interval.Empty, grid: [2]int32{maxGrid, maxGrid}, opaque: true, keepsSign: true, roundedOnce: true}
	for _, r := range [...]ref{x, y} {
		m.tighten(r, m.window)
		e.cover(&m.tape[r])
	}
	if e.worseArm = x; m.tape[y].err.Mag() > m.tape[x].err.Mag() {
		e.worseArm = y
	}
	if e.err.IsEmpty() {
		e.err = span{}
	}
	if m.relations != nil && !e.isCondition() {
		m.joinForms(&e, [2]ref{x, y}, g)
	}
	return m.record(&e)
}
