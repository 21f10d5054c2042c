package roundoff

import (
	"github.com/stablefp/stablefp/internal/analysis/roundoff/affine"
	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
)

// An interval does not know that y and u − y move together, so in a loop its
// width grows with every round. A machine with relations gives each entry affine
// forms as well, and meets each interval with the range of its form. A form holds
// on exactly the inputs that the interval beside it holds on.

// A quantity is one of the three numbers that an entry describes: its value on
// either side, or its error.
type quantity = side

const theError quantity = 2

// relations is the state of the affine forms in one pass.
type relations struct {
	spaces [3]affine.Space   // by quantity
	facts  [2][]*affine.Form // what the path conditions show not to be negative, on each side

	// In a stable pass the float value is the real one plus the error, and
	// needs no form of its own.
	ofFloats bool
}

// maxFacts limits the path conditions that are consulted, to the latest.
const maxFacts = 8

// termsPerStep is how many terms of forms take about as long as one operation.
const termsPerStep = 32

// relates reports whether the values on side s have forms in this pass.
func (m *machine) relates(s side) bool {
	return m.relations != nil && (s == inReals || m.relations.ofFloats)
}

func (e *entry) interval(q quantity) span {
	if q == theError {
		return e.err
	}
	return e.on[q]
}

// form returns the form of r's quantity q, making one from its interval if need be.
func (m *machine) form(r ref, q quantity) *affine.Form {
	e, space := &m.tape[r], &m.relations.spaces[q]
	if int(r) < m.constants { // these outlast the pass, and forms do not
		return space.Of(e.interval(q))
	}
	if e.forms[q] == 0 {
		e.forms[q] = space.Keep(space.Of(e.interval(q)))
	}
	return space.At(e.forms[q])
}

// operandForm is form for an entry of the node id, which may have other users.
func (m *machine) operandForm(id ir.ID, r ref, q quantity) *affine.Form {
	f := m.form(r, q)
	if m.uses[id] > 1 && int(r) >= m.constants {
		m.relations.spaces[q].Share(f)
	}
	return f
}

// difference returns the form of the left operand of n less the right one.
func (m *machine) difference(n *ir.Node, left, right ref, q quantity) *affine.Form {
	return m.relations.spaces[q].Sum(span{}, 1, m.operandForm(n.Args[0], left, q), -1, m.operandForm(n.Args[1], right, q))
}

// rangeOf encloses f, a form of the quantity q, under the path conditions.
func (m *machine) rangeOf(f *affine.Form, q quantity) span {
	if q == theError {
		return f.Range()
	}
	facts := m.relations.facts[q]
	return meetIfAny(f.Range(), m.relations.spaces[q].RangeGiven(f, facts[max(0, len(facts)-maxFacts):]))
}

// attach makes f the form of e's quantity q, unless its slack alone is wider than the interval.
func (m *machine) attach(e *entry, q quantity, f *affine.Form) {
	if e.forms[q] = 0; f != nil && f.Slack() < e.interval(q).Width() {
		e.forms[q] = m.relations.spaces[q].Keep(f)
	}
}

// learn records that on side s the quantity of d is in bound.
func (m *machine) learn(s side, d *affine.Form, bound span) {
	space := &m.relations.spaces[s]
	if d.Range().Lo < bound.Lo {
		m.relations.facts[s] = append(m.relations.facts[s], space.Sum(interval.Point(-bound.Lo), 1, d, 0, nil))
	}
	if d.Range().Hi > bound.Hi {
		m.relations.facts[s] = append(m.relations.facts[s], space.Sum(interval.Point(bound.Hi), -1, d, 0, nil))
	}
}

// chargeRelations adds the work on forms to the steps.
func (m *machine) chargeRelations() {
	for q := range m.relations.spaces {
		space := &m.relations.spaces[q]
		m.steps += space.Work / termsPerStep
		space.Work %= termsPerStep
	}
}

// joinForms gives e, which is one of two entries, its forms. If g is not nil, it
// is the first where that guard holds and the second where it fails.
func (m *machine) joinForms(e *entry, arms [2]ref, g *guard) {
	x, y := m.tape[arms[0]], m.tape[arms[1]]
	for q := range theError + 1 {
		has := [2]bool{x.hasBoth(), y.hasBoth()}
		if q != theError {
			has = [2]bool{x.has(q) && m.relates(q), y.has(q) && m.relates(q)}
		}
		switch {
		case !has[0]:
			if has[1] {
				e.forms[q] = y.forms[q]
			}
		case !has[1]:
			e.forms[q] = x.forms[q]
		case x.forms[q] == 0 && y.forms[q] == 0: // the hull of the intervals says as much
		case q == theError:
			m.attach(e, q, m.eitherError(m.form(arms[0], q), m.form(arms[1], q)))
		default:
			space, a, b := &m.relations.spaces[q], m.form(arms[0], q), m.form(arms[1], q)
			d := space.Sum(span{}, 1, a, -1, b)
			m.attach(e, q, blend(space, a, b, m.rangeWhere(d, q, g, ir.Yes), m.rangeWhere(d, q, g, ir.No)))
		}
	}
}

// rangeWhere encloses f on side s where the condition of g, if any, has the value t.
func (m *machine) rangeWhere(f *affine.Form, s side, g *guard, t ir.Truth) span {
	defer m.leave(m.enter())
	if g != nil && !m.assumeOn(s, guard{id: g.id, ref: g.ref, truth: t}, &cases{}) {
		return interval.Empty
	}
	return m.rangeOf(f, s)
}

// narrowByForm meets e's value on side s with the range of f, its form, if it has one.
func (m *machine) narrowByForm(e *entry, s side, f *affine.Form) {
	if f != nil {
		e.on[s] = meetIfAny(e.on[s], m.rangeOf(f, s))
		m.attach(e, s, f)
	}
}

// beforeRounding narrows z, the exact result of n on its float operands. It
// returns the form of that, and that of the error that e inherits; either may be nil.
func (m *machine) beforeRounding(n *ir.Node, o *operation, e *entry, z span) (_ span, unrounded, inherited *affine.Form) {
	if e.has(inReals) {
		inherited = m.inheritedForm(n, e.args, e.slope)
	}
	if m.relates(inFloats) {
		if unrounded = m.valueForm(n, o, e.args, inFloats, z); unrounded != nil {
			z = meetIfAny(z, m.rangeOf(unrounded, inFloats))
		}
	} else if inherited != nil {
		z = meetIfAny(z, e.on[inReals].Add(inherited.Range()))
	}
	return z, unrounded, inherited
}

// afterRounding adds e's own rounding to what beforeRounding returned.
func (m *machine) afterRounding(e *entry, unrounded, inherited *affine.Form) {
	if unrounded != nil && e.has(inFloats) {
		unrounded.Shift(e.own)
		m.attach(e, inFloats, unrounded)
	}
	if inherited != nil && e.hasBoth() {
		inherited.Shift(e.own)
		e.err = meetIfAny(e.err, inherited.Range())
		m.attach(e, theError, inherited)
		if m.stablePass {
			m.extent.err = max(m.extent.err, e.err.Mag())
		}
	}
	m.steps += 2
	m.chargeRelations()
}
