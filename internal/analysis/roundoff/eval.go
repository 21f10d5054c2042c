package roundoff

import (
	"github.com/stablefp/stablefp/internal/analysis/roundoff/affine"
	"github.com/stablefp/stablefp/internal/ir"
)

// eval returns id's entry, making it if need be. It recurses as deep as the
// graph is, so it and the functions on that path keep their frames small.
func (m *machine) eval(id ir.ID) ref {
	if r := m.known(id); r != none {
		if m.branches[id] {
			m.noteEnding(id)
		}
		return r
	}
	if id >= m.outlines && m.isCovered(id) {
		return zero
	}
	if m.steps++; m.steps >= m.nextPoll {
		m.cancelled, m.nextPoll = m.ctx.Err() != nil, m.steps+4096
	}
	if m.cancelled || m.abandoned() {
		return unreached // the search discards the pass
	}
	// The ration of evaluations; see machine.free.
	switch {
	case m.secondLookUntil > 0:
		if m.branches[id] && m.steps > m.secondLookUntil {
			return m.fail(id, Undefined) // this only costs the second look
		}
	case m.visits[id] < maxVisits:
		if m.visits[id]++; m.visits[id] == 1 {
			m.extent.nodes++
		}
	case m.repeats < maxRepeats:
		m.repeats++
	default:
		return m.evalFree(id)
	}
	r := m.compute(id)
	s := m.edit(id)
	if s.orders != [2]ir.Order{} {
		r = m.withOrders(r, s.orders)
	}
	s.ref = r
	return r
}

// isCovered reports whether the outline id leads only to tests that have been
// made already, in evaluating the node that it outlines.
func (m *machine) isCovered(id ir.ID) bool {
	r := m.known(ir.ID(m.nodes[id].Index))
	return r != none && !m.failed(r)
}

// noteEnding records that a run may end at id, whose entry is known, if it may.
func (m *machine) noteEnding(id ir.ID) {
	op := m.nodes[id].Op
	if op == ir.Warn || op == ir.Limit || m.mayEnd[id] {
		m.endings++
	}
	if m.secondLookUntil == 0 {
		m.warns, m.passesLimit = m.warns || op == ir.Warn, m.passesLimit || op == ir.Limit
	}
}

// evalFree evaluates id with every path condition hidden, so that its entry serves
// all paths for the rest of the pass. Assuming less is always sound. A new frame hides
// the narrowed slots, and the facts of the affine forms are set aside.
func (m *machine) evalFree(id ir.ID) ref {
	outer, frame := m.enter(), m.frame
	m.last++
	m.frame, m.live = m.last, [2]bool{true, true}
	var facts [2][]*affine.Form
	if m.relations != nil {
		facts, m.relations.facts = m.relations.facts, facts
	}
	m.free[id] = m.compute(id)
	m.freed = append(m.freed, id)
	if m.relations != nil {
		m.relations.facts = facts
	}
	m.leave(outer)
	m.frame = frame
	return m.free[id]
}

// compute makes a new entry for id.
func (m *machine) compute(id ir.ID) (r ref) {
	endings := m.endings
	switch n := &m.nodes[id]; n.Op {
	case ir.Select:
		r = m.conditional(n)
	case ir.And, ir.Or:
		r = m.connective(n)
	default:
		r = m.operate(id, n)
	}
	if m.endings != endings {
		m.mayEnd[id] = true
	}
	return r
}

// operate is compute for a node that needs all of its operands.
func (m *machine) operate(id ir.ID, n *ir.Node) ref {
	args, failure := [3]ref{zero, zero, zero}, none
	for i, arg := range n.Operands() {
		if args[i] = m.used(arg, m.eval(arg)); m.failed(args[i]) && failure == none {
			if failure = args[i]; !m.tolerant {
				break
			}
		}
	}
	switch {
	case failure != none:
		return m.listIfUnbounded(id, failure)
	case n.Op == ir.Not:
		return m.negation(args[0])
	case n.Op.Accepts() != 0:
		return m.comparison(id, args[0], args[1])
	case n.Op.IsDiscrete():
		return m.listIfUnbounded(id, m.choice(id, args))
	}
	return m.arithmetic(id, args)
}

// A faultyTest is a test that a tolerant pass could not bound.
type faultyTest struct {
	id    ir.ID
	fault *Fault
}

// listIfUnbounded returns r, the entry of id. If that is a test and r has failed, it lists it.
func (m *machine) listIfUnbounded(id ir.ID, r ref) ref {
	if m.tolerant && m.failed(r) && isTest(m.nodes[id].Op) {
		m.unbounded = append(m.unbounded, faultyTest{id, m.faultOf(r)})
	}
	return r
}

// visitDespite returns the failed r. A tolerant pass first visits the nodes that
// would have come next, under no further path condition, for their tests.
func (m *machine) visitDespite(r ref, next []ir.ID) ref {
	for _, id := range next {
		if m.tolerant {
			m.eval(id)
		}
	}
	return r
}
