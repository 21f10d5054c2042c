package roundoff

import (
	"math"
	"slices"

	"github.com/stablefp/stablefp/internal/analysis/roundoff/affine"
	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
)

// A gap is the error of a conditional on the runs in which the reals take one
// arm and the floats the other.
type gap struct {
	err span // empty if there are no such runs

	// With relations, the error is between these two, unless they are nil.
	ends [2]*affine.Form
}

// A divergence is one way for the runs to take different arms.
type divergence struct {
	guard             guard // holds in the reals, and fails in the floats
	realArm, floatArm ir.ID // the arm that each run takes,
	real, float       span  // and its value in that run
}

const (
	secondLookSteps  = 400 // limits the second look at two arms that hold conditionals
	maxCrossingNodes = 12  // limits the nodes of a guard that are searched for crossings
)

// withGaps widens joined, the entry of the conditional n where both runs take
// the same arm, by the two ways in which they can diverge: the reals take the first
// arm and the floats the second, or the reverse. Every run that has both values is
// one of those three kinds, so the hull of their errors covers it.
func (m *machine) withGaps(n *ir.Node, cond ref, arms [2]ref, joined ref) ref {
	same := interval.Empty
	if m.tape[arms[0]].hasBoth() || m.tape[arms[1]].hasBoth() {
		m.tighten(joined, m.window)
		same = m.tape[joined].err
	}
	err, work := same, maxCrossingNodes
	crossings := m.crossings(nil, n.Args[0], cond, &work)
	if slices.ContainsFunc(crossings, func(c crossing) bool { return c.test == none }) {
		crossings = []crossing{{id: n.Args[0]}} // this one covers the others
	}
	var gaps []gap
	for i, t := range [...]ir.Truth{ir.Yes, ir.No} {
		d := divergence{
			guard:   guard{id: n.Args[0], ref: cond, truth: t},
			realArm: n.Args[1+i], real: m.tape[arms[i]].on[inReals],
			floatArm: n.Args[2-i], float: m.tape[arms[1-i]].on[inFloats],
		}
		if m.tape[cond].divergesAt&t == 0 || d.real.IsEmpty() || d.float.IsEmpty() {
			continue
		}
		for _, c := range crossings {
			g := gap{err: d.float.Sub(d.real)}
			if m.hasSpareSteps() && m.secondLookUntil == 0 {
				g = m.gapAt(c, d)
			}
			if !g.err.IsEmpty() {
				err, gaps = err.Hull(g.err), append(gaps, g)
			}
		}
	}
	e := m.tape[joined]
	e.replaceError(err)
	if m.relations != nil && !same.IsEmpty() {
		m.attach(&e, theError, m.coverGaps(m.form(joined, theError), gaps))
	}
	return m.record(&e)
}

// coverGaps returns a form that holds the error same and that of each gap. It
// keeps the linear part of the first, and takes as slack the farthest that any
// of them is from that. The gaps of a clamp add nothing: there the error is
// between those of the two arms.
func (m *machine) coverGaps(same *affine.Form, gaps []gap) *affine.Form {
	space, linear := &m.relations.spaces[theError], same.Linear()
	rest := interval.Within(same.Slack())
	for _, g := range gaps {
		off := g.err.Sub(linear.Range())
		if g.ends[0] != nil {
			first := space.Sum(span{}, 1, g.ends[0], -1, linear).Range()
			second := space.Sum(span{}, 1, g.ends[1], -1, linear).Range()
			off = meetIfAny(off, first.Hull(second))
		}
		rest = rest.Hull(off)
	}
	return space.Sum(rest, 1, linear, 0, nil)
}

// A crossing is a comparison on which the runs may diverge, with its entry. If that
// is none, nothing is known of where they diverge.
type crossing struct {
	id   ir.ID
	test ref

	// If not none, this is the entry of a number whose absolute value is compared,
	// and the crossing is the one where its real value is in half.
	signed nodeRef
	half   span
}

// crossings appends the comparisons in the condition id, whose entry is r, at which
// the runs may first differ. If they differ on a connective, then they differ on
// its left operand, or both go on to its right one and differ there.
func (m *machine) crossings(found []crossing, id ir.ID, r ref, work *int) []crossing {
	n, e := &m.nodes[id], &m.tape[r]
	switch *work--; {
	case e.divergesAt == 0:
		return found
	case e.opaque || *work < 0:
		return append(found, crossing{id: id})
	case n.Op.Accepts() != 0:
		// |x| < c has a tie at each sign of x, and their hull would hold all between.
		for i, side := range n.Operands() {
			if abs, x := &m.nodes[side], m.tape[e.args[i]].args[0]; abs.Op == ir.Abs && signOf(m.tape[x].hull()) == 0 {
				signed, above := nodeRef{abs.Args[0], x}, span{Hi: math.Inf(1)}
				return append(found, crossing{id, r, signed, above}, crossing{id, r, signed, above.Neg()})
			}
		}
		return append(found, crossing{id: id, test: r})
	}
	for i, arg := range n.Operands() {
		found = m.crossings(found, arg, e.args[i], work)
	}
	return found
}

// gapAt encloses the float value of d's floatArm less the real value of its
// realArm, where the runs diverge at c.
//
// That comparison is then within its error of a tie. So this evaluates the arms
// again under that assumption, and bounds the gap in two ways: by the difference
// of their intervals, and by the algebra of gapNearTie.
func (m *machine) gapAt(c crossing, d divergence) gap {
	defer m.leave(m.enter())
	m.secondLookUntil = m.steps + secondLookSteps
	defer func() { m.secondLookUntil = 0 }()

	n := &m.nodes[c.id]
	for _, s := range sides {
		a := assumption{machine: m, cases: &cases{}, side: s}
		if s == inFloats {
			c.half = c.half.Add(m.tape[c.signed.ref].err)
		}
		if c.signed.ref != none && !a.within(c.signed.id, c.signed.ref, c.half) {
			return gap{err: interval.Empty}
		}
		if c.test != none && !a.nearlyOrdered(n, c.test, ir.Same) {
			return gap{err: interval.Empty}
		}
	}
	found := m.gapNearTie(d.realArm, d.floatArm, n, c.test, d.real.Hull(d.float).Mag())
	opposite := d.guard
	opposite.truth = d.guard.truth.Not()
	// Each side now has a path of its own, as below a disjunction.
	for s, g := range [...]guard{inReals: d.guard, inFloats: opposite} {
		if a := (assumption{machine: m, cases: &cases{}, side: side(s), alone: true}); !a.holds(g.id, g.ref, g.truth) {
			return gap{err: interval.Empty}
		}
	}
	m.secondLookUntil = m.steps + secondLookSteps
	real := d.real.Meet(m.valueOn(inReals, d.realArm))
	float := d.float.Meet(m.valueOn(inFloats, d.floatArm))
	if real.IsEmpty() || float.IsEmpty() {
		return gap{err: interval.Empty}
	}
	found.err = found.err.Meet(float.Sub(real))
	return found
}

// valueOn encloses id on side s alone.
func (m *machine) valueOn(s side, id ir.ID) span {
	defer m.leave(m.enter())
	m.live[1-s] = false
	if r := m.eval(id); !m.failed(r) {
		return m.tape[r].on[s]
	}
	return interval.Entire
}

// gapNearTie writes the gap as the error of floatArm plus the jump from realArm
// to floatArm in the reals. That needs floatArm to have a real value, though the
// real run does not take it.
//
// If test is not none, it is the entry of the comparison n on which the runs
// diverge. Zero is then between the real difference t of its sides and the float one,
// t + e. So t is between 0 and −e, and the gap is between its values at those two.
func (m *machine) gapNearTie(realArm, floatArm ir.ID, n *ir.Node, test ref, scale float64) gap {
	defer m.leave(m.enter())
	endings := m.endings
	r := m.eval(floatArm)
	if m.failed(r) || !m.tape[r].hasBoth() || m.endings != endings {
		return gap{err: interval.Entire}
	}
	m.tighten(r, m.window)
	var t span
	if test == none {
		n = nil
	} else {
		t = t.Hull(m.tape[test].err.Neg())
	}
	jump, size := m.jumpBetween(floatArm, realArm, n, t, scale)
	found := gap{err: size.Add(m.tape[r].err)}
	if m.relations != nil && n != nil {
		space, args := &m.relations.spaces[theError], m.tape[test].args
		multiple, rest := splitMid(jump.multiple)
		atZero := space.Sum(jump.rest.Add(rest.Mul(t)), 1, m.form(r, theError), 0, nil)
		found.ends = [2]*affine.Form{atZero, space.Sum(span{}, 1, atZero, -multiple, m.difference(n, args[0], args[1], theError))}
		found.err = meetIfAny(found.err, found.ends[0].Range().Hull(found.ends[1].Range()))
	}
	return found
}
