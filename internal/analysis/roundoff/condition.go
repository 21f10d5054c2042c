package roundoff

import (
	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
)

var orders = [...]ir.Order{ir.Less, ir.Same, ir.Greater}

const anyOrder = ir.Less | ir.Same | ir.Greater

// truthOf returns the values that the comparison op takes on the orders.
func truthOf(op ir.Op, possible ir.Order) (t truth) {
	if possible&op.Accepts() != 0 {
		t |= yes
	}
	if possible&^op.Accepts() != 0 {
		t |= no
	}
	return t
}

func (m *machine) comparison(id ir.ID, left, right ref) ref {
	n, a, b := &m.nodes[id], &m.tape[left], &m.tape[right]
	e := nothing
	e.args, e.cut = [3]ref{left, right}, false
	var possible [2]ir.Order
	for _, s := range sides {
		if m.live[s] {
			possible[s] = interval.Orders(a.on[s], b.on[s])
		}
		if n.Args[0] == n.Args[1] {
			possible[s] &= ir.Same
		}
		e.truths[s] = truthOf(n.Op, possible[s])
	}
	if !e.hasBoth() || n.Args[0] == n.Args[1] {
		return m.record(&e)
	}
	e.err = a.err.Sub(b.err)
	if m.tests != nil && !e.err.IsZero() {
		e.err = meetIfAny(e.err, m.sweep(left, right, m.window))
	}
	sameSign := a.keepsSign && b.hull().IsZero() || b.keepsSign && a.hull().IsZero()
	if !sameSign && !(m.stablePass && m.stable != nil && m.stable[id]) {
		e.parts = parting(n.Op, possible, e.err, a.nearest && b.nearest)
	}
	if m.tests != nil {
		figures := m.tests[2*m.testIndex[id]:]
		figures[0] = max(figures[0], e.err.Mag())
		if e.parts != 0 {
			figures[1] = 1
		}
	}
	return m.record(&e)
}

// parting returns the real truth values at which the float one may differ. The
// order can move up only by a positive error, and down only by a negative one.
// Rounding is monotone, so if each side is rounded once it can only make a tie.
func parting(op ir.Op, possible [2]ir.Order, err span, roundedOnce bool) (parts truth) {
	if roundedOnce {
		possible[inFloats] &= ir.Same
	}
	for _, real := range orders {
		for _, float := range orders {
			if real&possible[inReals] != 0 && float&possible[inFloats] != 0 && truthOf(op, real) != truthOf(op, float) &&
				(real < float && err.Hi > 0 || real > float && err.Lo < 0) {
				parts |= truthOf(op, real)
			}
		}
	}
	return parts
}

func (m *machine) negation(arg ref) ref {
	a, e := &m.tape[arg], nothing
	e.args, e.cut = [3]ref{arg}, false
	e.truths, e.parts = [2]truth{a.truths[inReals].not(), a.truths[inFloats].not()}, a.parts.not()
	return m.record(&e)
}

// passes returns the value of a connective's left operand that does not decide it.
func passes(op ir.Op) truth {
	if op == ir.And {
		return yes
	}
	return no
}

// connective evaluates And or Or. In a stable pass the right operand counts as
// evaluated on both sides if it is on either.
func (m *machine) connective(n *ir.Node) ref {
	left := m.eval(n.Args[0])
	if m.failed(left) {
		return left
	}
	g := guard{id: n.Args[0], ref: left, truth: passes(n.Op)}
	g.eitherSide = m.stablePass && m.tape[left].parts != 0
	right := m.under(g, n.Args[1])
	if m.failed(right) {
		return right
	}
	return m.combine(n, left, right)
}

func (m *machine) combine(n *ir.Node, left, right ref) ref {
	pass, l, r := passes(n.Op), &m.tape[left], m.tape[right]
	if m.stablePass && l.parts != 0 && m.branches[n.Args[1]] {
		// One side alone may run the conditionals in r, and go any way.
		r.truths, r.parts, right = [2]truth{yes | no, yes | no}, yes|no, none
	}
	e := nothing
	e.args, e.cut = [3]ref{left, right}, false
	for _, s := range sides {
		if e.truths[s] = l.truths[s] &^ pass; l.truths[s]&pass != 0 {
			e.truths[s] |= r.truths[s]
		}
	}
	// The sides differ only if they do, in the same direction, on an operand.
	e.parts = (l.parts | r.parts) & e.truths[inReals] & e.truths[inFloats].not()
	return m.record(&e)
}
