package roundoff

import (
	"github.com/stablefp/stablefp/internal/analysis/roundoff/affine"
	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
)

// An elementary function, with its slope, takes about as long as this many basic ones.
const elementaryCost = 6

// arithmetic makes the entry of an arithmetic node from those of its operands.
//
// On each side it encloses the exact result on that side's operands. The float
// side then rounds it. The error is what the operands' errors do to the exact
// result, plus that rounding.
func (m *machine) arithmetic(id ir.ID, args [3]ref) ref {
	n := &m.nodes[id]
	o := m.operation(n, args)
	e := nothing
	e.node, e.args = id, args
	var z span
	status := interval.Defined
	if m.reaches(&o, inReals) {
		if z, status = m.exactly(n, &o, args, inReals); status != interval.Defined {
			return m.fail(id, causeOf(status))
		}
		e.on[inReals], e.grid[inReals] = z, exactGrid(o.op, inReals, o.a, o.b, o.c)
		if m.relations != nil {
			m.narrowByForm(&e, inReals, m.valueForm(n, &o, args, inReals, z))
		}
	}
	if !m.reaches(&o, inFloats) {
		m.narrowBySurvey(id, &e)
		return m.record(&e)
	}
	signMayDiffer := n.Op == ir.Mul || n.Op == ir.Sub && len(m.orderFacts) > 0 // it may be known on one side alone
	if reusable := e.has(inReals) && o.sameOnBothSides() && !signMayDiffer; !reusable {
		z, status = m.exactly(n, &o, args, inFloats)
	}
	if status != interval.Defined && status != interval.TooLarge { // round judges overflow
		return m.fail(id, causeOf(status))
	}
	if e.has(inReals) && (!o.a.err.IsZero() || !o.b.err.IsZero()) {
		e.slope = o.slopes(e.on[inReals], z)
	}
	var unrounded, inherited *affine.Form
	if m.relations != nil {
		z, unrounded, inherited = m.beforeRounding(n, &o, &e, z)
	}
	if cause, ok := m.round(id, &o, &e, z); !ok {
		return m.fail(id, cause)
	}
	if e.hasBoth() {
		limit := o.inheritedDirectly(e.slope)
		if o.op == ir.Sqrt {
			limit = m.inheritedByRoot(nodeRef{n.Args[0], args[0]})
		}
		o.propagate(&e, limit)
	}
	if m.relations != nil {
		m.afterRounding(&e, unrounded, inherited)
	}
	m.narrowBySurvey(id, &e)
	if e.hasBoth() {
		e.keepsSign = e.err.IsZero() || m.keepsSign(&o, &e)
		e.roundedOnce = e.err.IsZero() || o.roundsOnce()
	}
	return m.record(&e)
}

func (m *machine) operation(n *ir.Node, args [3]ref) operation {
	return operation{
		op: n.Op, a: &m.tape[args[0]], b: &m.tape[args[1]], c: &m.tape[args[2]],
		sameOperands: args[1] != zero && n.Args[0] == n.Args[1],
	}
}

// round sets e's float value, and the error of its own rounding, given that the
// exact result on the float operands is in z.
func (m *machine) round(id ir.ID, o *operation, e *entry, z span) (cause Cause, ok bool) {
	grid, value := exactGrid(o.op, inFloats, o.a, o.b, o.c), &e.on[inFloats]
	if model := m.models[id]; model == nil {
		*value, e.own = m.roundBasic(o, z, grid)
	} else {
		m.steps += elementaryCost
		if o.within(model) {
			*value, e.own = m.roundElementary(o, model, z)
		} else if *value, e.own, ok = m.roundNearZero(o, model, z); !ok {
			return OutsideModel, false
		}
	}
	if !value.IsFinite() && !value.IsEmpty() {
		return Overflow, false
	}
	e.grid[inFloats] = m.format.gridIn(*value, grid)
	return 0, true
}

// exactly encloses the exact result of n on its operands' values on side s.
func (m *machine) exactly(n *ir.Node, o *operation, args [3]ref, s side) (span, interval.Status) {
	z, status := o.on(s)
	hasBothSigns := z.Lo < 0 && z.Hi > 0
	if n.Op == ir.Mul && hasBothSigns && o.a.on[s].Mig() == 0 && o.b.on[s].Mig() == 0 {
		z = z.Meet(m.signOfProduct(n, args, s))
	}
	if n.Op == ir.Sub && hasBothSigns && len(m.orderFacts) > 0 {
		z = z.Meet(m.signOfDifference(n, s))
	}
	if right := &m.nodes[n.Args[1]]; n.Op == ir.Sub && right.Op == ir.Floor && right.Args[0] == n.Args[0] {
		z = meetIfAny(z, span{Hi: 1}) // a fractional part
	}
	return z, status
}

func causeOf(status interval.Status) Cause {
	if status == interval.TooLarge {
		return Overflow
	}
	return Undefined
}

// reaches reports whether the run on side s may get to o, with a value for each operand.
func (m *machine) reaches(o *operation, s side) bool {
	return m.live[s] && !o.a.on[s].IsEmpty() && !o.b.on[s].IsEmpty() && !o.c.on[s].IsEmpty()
}

func (o *operation) sameOnBothSides() bool {
	return o.a.on[inReals] == o.a.on[inFloats] && o.b.on[inReals] == o.b.on[inFloats] && o.c.on[inReals] == o.c.on[inFloats]
}

// within reports whether the float operands are in the domain of model.
func (o *operation) within(model *ir.Accuracy) bool {
	return o.a.on[inFloats].In(span(model.Domain[0])) &&
		(o.op.Info().Arity == 1 || o.b.on[inFloats].In(span(model.Domain[1])))
}

// propagate sets e's error from its slopes and its own rounding. Limit is another
// enclosure of the error that e inherits.
func (o *operation) propagate(e *entry, limit span) {
	inherited := o.c.err
	if !o.a.err.IsZero() || !o.b.err.IsZero() {
		inherited = inherited.Add(e.slope[0].Mul(o.a.err))
		if !o.b.err.IsZero() {
			inherited = inherited.Add(e.slope[1].Mul(o.b.err))
		}
	}
	linear := inherited.Add(e.own)
	if e.err = linear; !inherited.In(limit) {
		e.err = meetIfAny(inherited, limit).Add(e.own)
	}
	e.err = e.err.Meet(e.on[inFloats].Sub(e.on[inReals]))
	// Where the slopes explain the error badly, a sweep does better to stop here.
	e.opaque = !linear.IsFinite() || e.err.Mag() < linear.Mag()/2
	if e.err.IsEmpty() { // no input has both runs here
		e.err, e.opaque = span{}, true
	}
}

// roundsOnce reports whether o's float value is the rounding of its real one.
func (o *operation) roundsOnce() bool {
	switch o.op {
	case ir.Neg, ir.Abs, ir.Min, ir.Max:
		return o.a.roundedOnce && o.b.roundedOnce
	}
	return o.op.Info().Class == ir.Basic && o.a.err.IsZero() && o.b.err.IsZero() && o.c.err.IsZero()
}
