package roundoff

import (
	"math"

	"github.com/stablefp/stablefp/internal/analysis/roundoff/affine"
	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
)

// choice makes the entry of a discrete operation, such as floor.
//
// That is a test in disguise: it chooses an integer, and is then exact. Where
// both runs choose alike, its error is linear in those of its operands. Where
// they do not, they have diverged, as at a conditional.
func (m *machine) choice(id ir.ID, args [3]ref) ref {
	n := &m.nodes[id]
	o := m.operation(n, args)
	e := nothing
	e.node, e.args = id, args
	chosen := [2]span{interval.Empty, interval.Empty}
	for _, s := range sides {
		if !m.reaches(&o, s) {
			continue
		}
		if o.op == ir.Mod && o.b.on[s].Contains(0) {
			return m.fail(id, Undefined)
		}
		chosen[s] = o.choices(s)
		if e.on[s], e.grid[s] = o.chosenValue(s, chosen[s]); s == inFloats && e.on[s].Mag() > m.largest {
			return m.fail(id, Overflow)
		}
	}
	if e.has(inFloats) {
		e.on[inFloats] = m.format.inward(e.on[inFloats])
	}
	if e.hasBoth() {
		apart := m.mayChooseApart(id, &o, args, chosen)
		if apart {
			m.mayDiverge = true
			m.choicesApart++
		}
		switch alike := chosen[inReals].Meet(chosen[inFloats]); {
		case apart && !m.stablePass:
			e.err = o.errorApart(&e)
		case alike.IsEmpty() && m.stablePass:
			return unreached
		case !alike.IsEmpty():
			m.chooseAlike(n, &o, &e, alike)
		}
	}
	for _, s := range sides {
		if m.relates(s) && e.has(s) {
			m.narrowByForm(&e, s, m.chosenForm(n, args, s, chosen[s]))
		}
	}
	return m.record(&e)
}

// choices encloses the integer that o chooses on side s.
func (o *operation) choices(s side) span {
	switch x, y := o.a.on[s], o.b.on[s]; {
	case o.op.GivesInteger():
		integers, _ := ir.Enclose(o.op, x)
		return integers
	case o.op == ir.Mod:
		return x.Div(y).ToInteger(math.Trunc)
	case y.Lo > 0 || y.Lo == 0 && s == inReals: // a float zero may be −0
		return one
	case y.Hi < 0:
		return one.Neg()
	}
	return interval.Within(1)
}

// chosenValue encloses o's value on side s, and gives its grid.
func (o *operation) chosenValue(s side, chosen span) (value span, grid int32) {
	switch o.op {
	case ir.Mod:
		return o.a.on[s].Mod(o.b.on[s]), min(o.a.grid[s], o.b.grid[s])
	case ir.Copysign:
		return o.a.on[s].Abs().Mul(chosen), o.a.grid[s]
	}
	return chosen, 0
}

// mayChooseApart reports whether the runs may choose differently, and notes the test's figures.
func (m *machine) mayChooseApart(id ir.ID, o *operation, args [3]ref, chosen [2]span) bool {
	if m.tests != nil {
		m.tighten(args[0], m.window)
		m.tighten(args[1], m.window)
	}
	// Even an exact sign may be that of −0, which is positive in the reals.
	exact := o.op != ir.Copysign && o.a.err.IsZero() && o.b.err.IsZero()
	// Rounding an integer to an integer changes nothing, and two integers under 1 apart are equal.
	sameInteger := o.op.GivesInteger() && o.a.grid[inReals] >= 0 && o.a.grid[inFloats] >= 0 && o.a.err.Mag() < 1
	oneChoice := chosen[inReals].Hull(chosen[inFloats]).IsPoint()
	apart := !(exact || sameInteger || oneChoice || m.isKnownStable(id))
	if apart { // where both runs get here, the float operands are also near the real ones
		a, b := *o.a, *o.b
		a.on[inFloats], b.on[inFloats] = a.on[inReals].Add(a.err), b.on[inReals].Add(b.err)
		near := operation{op: o.op, a: &a, b: &b}
		apart = !chosen[inReals].Hull(near.choices(inFloats)).IsPoint()
	}
	if apart && o.op.GivesInteger() {
		grid := int32(0) // of the operands at which the choice changes
		if o.op == ir.Round {
			grid = -1
		}
		apart = !m.keepsCell(nodeRef{m.nodes[id].Args[0], args[0]}, grid)
	}
	switch o.op {
	case ir.Mod:
		m.noteTest(id, apart, o.a.err, o.b.err)
	case ir.Copysign:
		m.noteTest(id, apart, o.b.err)
	default:
		m.noteTest(id, apart, o.a.err)
	}
	return apart
}

// chooseAlike sets the error of e, given that both runs choose one integer in k.
func (m *machine) chooseAlike(n *ir.Node, o *operation, e *entry, k span) {
	switch o.op {
	case ir.Mod: // a − k·b
		e.slope = [2]span{one, k.Neg()}
	case ir.Copysign: // k·|a|
		e.slope = [2]span{k.Mul(slopeOfAbs(o.a.hull()))}
	default:
		if m.stablePass {
			e.on = [2]span{k, m.format.inward(k)}
		}
	}
	o.propagate(e, interval.Entire)
	e.keepsSign, e.roundedOnce = e.err.IsZero(), e.err.IsZero()
	if m.relations != nil {
		m.afterRounding(e, nil, m.inheritedForm(n, e.args, e.slope))
	}
}

// errorApart encloses the error of e whatever the two runs choose.
func (o *operation) errorApart(e *entry) span {
	err := e.on[inFloats].Sub(e.on[inReals])
	if !o.op.GivesInteger() {
		return err
	}
	// The steps are at least 1 apart, so a move of d > 0 passes at most ⌊d⌋ + 1.
	passed := func(d float64) float64 {
		if d <= 0 {
			return 0
		}
		return addUp(math.Floor(d), 1)
	}
	return meetIfAny(err, span{Lo: -passed(-o.a.err.Lo), Hi: passed(o.a.err.Hi)})
}

// chosenForm returns the form of n's value on side s, or nil.
func (m *machine) chosenForm(n *ir.Node, args [3]ref, s side, chosen span) *affine.Form {
	space, a := &m.relations.spaces[s], m.operandForm(n.Args[0], args[0], s)
	sign := signOf(m.tape[args[0]].on[s])
	switch {
	case n.Op == ir.Mod && chosen.IsPoint():
		return space.Sum(span{}, 1, a, -chosen.Lo, m.operandForm(n.Args[1], args[1], s))
	case n.Op == ir.Copysign && chosen.IsPoint() && sign != 0:
		return space.Sum(span{}, float64(sign*chosen.Lo), a, 0, nil)
	case !n.Op.GivesInteger() || chosen.IsPoint():
		return nil
	}
	move := interval.Within(1) // from the operand to the integer
	switch {
	case n.Op == ir.Round:
		move = interval.Within(0.5)
	case n.Op == ir.Floor || n.Op == ir.Trunc && sign > 0:
		move.Hi = 0
	case n.Op == ir.Ceil || sign < 0:
		move.Lo = 0
	}
	return space.Sum(move, 1, a, 0, nil)
}
