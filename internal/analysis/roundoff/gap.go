package roundoff

import (
	"slices"

	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
)

// withGaps widens the error of the conditional n by the runs in which the
// reals take one arm and the floats the other.
func (m *machine) withGaps(n *ir.Node, cond ref, arms [2]ref, joined ref) ref {
	err := interval.Empty
	if m.tape[arms[0]].hasBoth() || m.tape[arms[1]].hasBoth() {
		m.tighten(joined, m.window)
		err = m.tape[joined].err
	}
	for i, t := range [...]truth{yes, no} {
		real, float := m.tape[arms[i]].on[inReals], m.tape[arms[1-i]].on[inFloats]
		if m.tape[cond].parts&t == 0 || real.IsEmpty() || float.IsEmpty() {
			continue
		}
		gap := float.Sub(real)
		if m.hasSpareSteps() {
			gap = gap.Meet(m.gap(guard{id: n.Args[0], ref: cond, truth: t}, n.Args[1+i], n.Args[2-i], real, float))
		}
		err = err.Hull(gap)
	}
	e := m.tape[joined]
	e.err, e.cut, e.keepsSign, e.nearest = err, true, false, false
	if err.IsEmpty() {
		e.err = span{}
	}
	return m.record(&e)
}

// gap encloses the float value of floatArm, which is in float, less the real
// value of realArm, which is in real, where g holds in the reals alone. It looks
// again at arms without conditionals, knowing that the test is nearly a tie.
func (m *machine) gap(g guard, realArm, floatArm ir.ID, real, float span) span {
	defer m.leave(m.enter())
	m.aside = true
	defer func() { m.aside = false }()

	id, test := g.id, g.ref
	for m.nodes[id].Op == ir.Not && !m.tape[test].cut {
		id, test = m.nodes[id].Args[0], m.tape[test].args[0]
	}
	tie := m.nodes[id].Op.Accepts() != 0 && !m.tape[test].cut
	for _, s := range sides {
		if a := (assumption{machine: m, cases: &cases{}, side: s}); tie && !a.nearly(&m.nodes[id], test, ir.Same) {
			return interval.Empty
		}
	}
	gap := interval.Entire
	if !m.branches[realArm] && !m.branches[floatArm] {
		if !tie || m.branches[id] {
			test = none
		}
		gap = m.linearGap(realArm, floatArm, &m.nodes[id], test)
	}
	opposite := g
	opposite.truth = g.truth.not()
	// Each side now has a path of its own, as below a disjunction.
	for s, g := range [...]guard{g, opposite} {
		if a := (assumption{machine: m, cases: &cases{}, side: side(s), alone: true}); !a.holds(g.id, g.ref, g.truth) {
			return interval.Empty
		}
	}
	real, float = real.Meet(m.valueOn(inReals, realArm)), float.Meet(m.valueOn(inFloats, floatArm))
	if real.IsEmpty() || float.IsEmpty() {
		return interval.Empty
	}
	return gap.Meet(float.Sub(real))
}

// valueOn encloses id on side s alone.
func (m *machine) valueOn(s side, id ir.ID) span {
	if m.branches[id] {
		return interval.Entire
	}
	defer m.leave(m.enter())
	m.live[1-s] = false
	if r := m.eval(id); !m.failed(r) {
		return m.tape[r].on[s]
	}
	return interval.Entire
}

// linearGap writes the gap as the error of floatArm plus the real difference of
// the arms, in which shared terms cancel. So does a multiple of the difference
// that the comparison n tests, which is within the error of its entry of zero.
func (m *machine) linearGap(realArm, floatArm ir.ID, n *ir.Node, test ref) span {
	defer m.leave(m.enter())
	r := m.eval(floatArm)
	if m.failed(r) || !m.tape[r].hasBoth() {
		return interval.Entire
	}
	m.tighten(r, m.window)
	arms := m.differenceOf(floatArm, realArm)
	gap := m.realValue(arms)
	if test != none {
		tested := m.differenceOf(n.Args[0], n.Args[1])
		for _, t := range tested[:min(len(tested), 4)] {
			if i := arms.index(t.id); i >= 0 && !t.factor.Contains(0) {
				multiple, rest := arms[i].factor.Div(t.factor), slices.Clone(arms)
				for _, t := range tested {
					rest.add(t.id, t.factor.Mul(multiple).Neg())
				}
				gap = meetIfAny(gap, m.realValue(rest).Add(multiple.Mul(interval.Within(m.tape[test].err.Mag()))))
			}
		}
	}
	return gap.Add(m.tape[r].err)
}

// A sum is a linear combination of the real values of nodes.
type sum []term

type term struct {
	id     ir.ID
	factor span
}

func (s sum) index(id ir.ID) int { return slices.IndexFunc(s, func(t term) bool { return t.id == id }) }

func (s *sum) add(id ir.ID, factor span) {
	if i := s.index(id); i >= 0 {
		(*s)[i].factor = (*s)[i].factor.Add(factor)
	} else {
		*s = append(*s, term{id, factor})
	}
}

// differenceOf returns x − y, with some of its linear operations written out.
func (m *machine) differenceOf(x, y ir.ID) sum {
	const maxExpansions = 32
	s := sum{{x, one}}
	s.add(y, one.Neg())
	for range maxExpansions {
		// The latest node goes first, so that shared ones cancel whole.
		latest := -1
		for i, t := range s {
			if !t.factor.IsZero() && m.isLinear(t.id) && (latest < 0 || t.id > s[latest].id) {
				latest = i
			}
		}
		if latest < 0 {
			break
		}
		m.steps++
		n, factor := &m.nodes[s[latest].id], s[latest].factor
		s = slices.Delete(s, latest, latest+1)
		switch a, b := n.Args[0], n.Args[1]; {
		case n.Op == ir.Neg:
			s.add(a, factor.Neg())
		case n.Op == ir.Add:
			s.add(a, factor)
			s.add(b, factor)
		case n.Op == ir.Sub:
			s.add(a, factor)
			s.add(b, factor.Neg())
		case n.Op == ir.Div:
			s.add(a, factor.Div(m.tape[m.free[b]].on[inReals]))
		case m.nodes[b].Op == ir.Const:
			s.add(a, factor.Mul(m.tape[m.free[b]].on[inReals]))
		default:
			s.add(b, factor.Mul(m.tape[m.free[a]].on[inReals]))
		}
	}
	return s
}

func (m *machine) isLinear(id ir.ID) bool {
	switch n := &m.nodes[id]; n.Op {
	case ir.Neg, ir.Add, ir.Sub:
		return true
	case ir.Mul:
		return m.nodes[n.Args[0]].Op == ir.Const || m.nodes[n.Args[1]].Op == ir.Const
	case ir.Div:
		return m.nodes[n.Args[1]].Op == ir.Const && m.nodes[n.Args[1]].Value != 0
	}
	return false
}

func (m *machine) realValue(s sum) (total span) {
	for _, t := range s {
		if t.factor.IsZero() {
			continue
		}
		r := m.eval(t.id)
		if m.failed(r) || !m.tape[r].has(inReals) {
			return interval.Entire
		}
		total = total.Add(t.factor.Mul(m.tape[r].on[inReals]))
	}
	return total
}
