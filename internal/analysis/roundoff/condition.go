package roundoff

import (
	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
)

var orders = [...]ir.Order{ir.Less, ir.Same, ir.Greater}

const anyOrder = ir.Less | ir.Same | ir.Greater

// outcomes returns the values that the comparison op takes on the orders.
func outcomes(op ir.Op, possible ir.Order) (t ir.Truth) {
	if possible&op.Accepts() != 0 {
		t |= ir.Yes
	}
	if possible&^op.Accepts() != 0 {
		t |= ir.No
	}
	return t
}

// comparison finds the truth values that id may have on each side, and whether
// the two may differ. They can only if the error of left − right can carry that
// difference to zero, or across it.
func (m *machine) comparison(id ir.ID, left, right ref) ref {
	n, a, b := &m.nodes[id], &m.tape[left], &m.tape[right]
	e := nothing
	e.args, e.opaque = [3]ref{left, right}, false
	var possible [2]ir.Order
	for _, s := range sides {
		if m.live[s] {
			possible[s] = ir.Orders(a.on[s], b.on[s])
		}
		if n.Args[0] == n.Args[1] {
			possible[s] &= ir.Same
		}
	}
	inexact := possible[inReals] != 0 && possible[inFloats] != 0 && n.Args[0] != n.Args[1]
	if inexact {
		if e.err = a.err.Sub(b.err); m.tests != nil && !e.err.IsZero() {
			e.err = meetIfAny(e.err, m.sweep(left, right, m.window))
		}
	}
	if m.relations != nil && n.Args[0] != n.Args[1] {
		m.compareForms(n, &e, &possible)
	}
	e.truths = [2]ir.Truth{outcomes(n.Op, possible[inReals]), outcomes(n.Op, possible[inFloats])}
	if !inexact || !e.hasBoth() {
		return m.record(&e)
	}
	// A comparison with zero is stable if the other side keeps its sign.
	sameSign := a.keepsSign && b.hull().IsZero() || b.keepsSign && a.hull().IsZero()
	if !sameSign && !m.isKnownStable(id) {
		e.divergesAt = divergingValues(n.Op, possible, e.err, a.roundedOnce && b.roundedOnce)
	}
	for i, other := range [...]*entry{b, a} {
		if e.divergesAt != 0 && other.isExact() && m.keepsCell(nodeRef{n.Args[i], e.args[i]}, other.grid[inFloats]) {
			e.divergesAt = 0
		}
	}
	m.noteTest(id, e.divergesAt != 0, e.err)
	return m.record(&e)
}

// compareForms narrows the error of e, an entry of the comparison n, and the
// orders that its operands can have.
func (m *machine) compareForms(n *ir.Node, e *entry, possible *[2]ir.Order) {
	if !e.err.IsZero() {
		e.err = meetIfAny(e.err, m.difference(n, e.args[0], e.args[1], theError).Range())
	}
	d := interval.Entire
	for _, s := range sides {
		switch {
		case possible[s] == 0:
			continue
		case m.relates(s):
			d = m.rangeOf(m.difference(n, e.args[0], e.args[1], s), s)
		default: // the pass is stable, and d is the real difference
			d = d.Add(e.err)
		}
		possible[s] &= ir.Orders(d, span{})
	}
}

func (m *machine) isKnownStable(id ir.ID) bool {
	return m.stablePass && m.stable != nil && m.stable[id]
}

// noteTest raises the figures of the test id, if they are being gathered.
func (m *machine) noteTest(id ir.ID, mayDiverge bool, errs ...span) {
	if m.tests == nil {
		return
	}
	figures := m.tests[m.figuresOf[id]:]
	if mayDiverge {
		figures[unstableFigure] = 1
	}
	for i, err := range errs {
		figures[epsilonFigures[i]] = max(figures[epsilonFigures[i]], err.Mag())
	}
}

// divergingValues returns the real truth values at which the float one may differ. The
// order can move up only by a positive error, and down only by a negative one.
// Rounding is monotone, so if each side is rounded once it can only make a tie.
func divergingValues(op ir.Op, possible [2]ir.Order, err span, roundedOnce bool) (at ir.Truth) {
	if roundedOnce {
		possible[inFloats] &= ir.Same
	}
	for _, real := range orders {
		for _, float := range orders {
			bothPossible := real&possible[inReals] != 0 && float&possible[inFloats] != 0
			errorLeadsThere := real < float && err.Hi > 0 || real > float && err.Lo < 0
			if bothPossible && errorLeadsThere && outcomes(op, real) != outcomes(op, float) {
				at |= outcomes(op, real)
			}
		}
	}
	return at
}

func (m *machine) negation(arg ref) ref {
	a, e := &m.tape[arg], nothing
	e.args, e.opaque = [3]ref{arg}, false
	e.truths, e.divergesAt = [2]ir.Truth{a.truths[inReals].Not(), a.truths[inFloats].Not()}, a.divergesAt.Not()
	return m.record(&e)
}

// passes returns the value of a connective's left operand that does not decide it.
func passes(op ir.Op) ir.Truth {
	if op == ir.And {
		return ir.Yes
	}
	return ir.No
}

// connective evaluates And or Or. In a stable pass the right operand counts as
// evaluated on both sides if it is on either.
func (m *machine) connective(n *ir.Node) ref {
	left := m.eval(n.Args[0])
	if m.failed(left) {
		return m.visitDespite(left, n.Args[1:2])
	}
	g := guard{id: n.Args[0], ref: left, truth: passes(n.Op)}
	g.eitherSide = m.stablePass && m.tape[left].divergesAt != 0
	right := m.under(g, n.Args[1])
	if m.failed(right) {
		return right
	}
	return m.combine(n, left, right)
}

// combine makes the entry of the connective n from those of its operands. On each
// side it has the left one's value where that decides it, and else the right one's.
func (m *machine) combine(n *ir.Node, left, right ref) ref {
	pass, l, r := passes(n.Op), &m.tape[left], m.tape[right]
	if m.stablePass && l.divergesAt != 0 && m.branches[n.Args[1]] {
		// One side alone may run the conditionals in r, and go any way.
		r.truths, r.divergesAt = [2]ir.Truth{ir.Maybe, ir.Maybe}, ir.Maybe
		right = none
	}
	e := nothing
	e.args, e.opaque = [3]ref{left, right}, false
	for _, s := range sides {
		if e.truths[s] = l.truths[s] &^ pass; l.truths[s]&pass != 0 {
			e.truths[s] |= r.truths[s]
		}
	}
	// The sides differ only if they do, in the same direction, on an operand.
	e.divergesAt = (l.divergesAt | r.divergesAt) & e.truths[inReals] & e.truths[inFloats].Not()
	return m.record(&e)
}
