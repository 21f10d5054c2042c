package roundoff

import (
	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
)

// An elementary function, with its slope, takes about as long as this many basic ones.
const elementaryCost = 6

// arithmetic makes the entry of an arithmetic node from those of its operands.
func (m *machine) arithmetic(id ir.ID, args [3]ref) ref {
	n := &m.nodes[id]
	o := operation{n.Op, &m.tape[args[0]], &m.tape[args[1]], &m.tape[args[2]], args[1] != zero && n.Args[0] == n.Args[1]}
	e := nothing
	e.args = args
	var z span
	status := interval.Defined
	if m.reaches(&o, inReals) {
		if z, status = m.exactly(n, &o, args, inReals); status != interval.Defined {
			return m.fail(id, causeOf(status))
		}
		e.on[inReals], e.grid[inReals] = z, exactGrid(o.op, inReals, o.a, o.b, o.c)
	}
	if m.reaches(&o, inFloats) {
		if !e.has(inReals) || !o.sameOnBothSides() || n.Op == ir.Mul {
			z, status = m.exactly(n, &o, args, inFloats)
		}
		if status != interval.Defined && status != interval.TooLarge {
			return m.fail(id, causeOf(status))
		}
		grid := exactGrid(o.op, inFloats, o.a, o.b, o.c)
		if model := m.models[id]; model == nil {
			e.on[inFloats], e.own = m.roundBasic(&o, z, grid)
		} else if m.steps += elementaryCost; o.within(model) {
			e.on[inFloats], e.own = m.roundElementary(&o, model, z)
		} else {
			return m.fail(id, OutsideModel)
		}
		if !e.on[inFloats].IsFinite() && !e.on[inFloats].IsEmpty() {
			return m.fail(id, Overflow)
		}
		e.grid[inFloats] = m.format.gridIn(e.on[inFloats], grid)
	}
	if e.hasBoth() {
		limit := o.inheritedDirectly()
		if o.op == ir.Sqrt {
			limit = m.inheritedByRoot(factor{n.Args[0], args[0]})
		}
		o.propagate(&e, z, limit)
		e.keepsSign = e.err.IsZero() || m.keepsSign(&o, &e)
		e.nearest = e.err.IsZero() || o.roundsOnce()
	}
	return m.record(&e)
}

// exactly encloses the exact result of n on its operands' values on side s.
func (m *machine) exactly(n *ir.Node, o *operation, args [3]ref, s side) (span, interval.Status) {
	z, status := o.on(s)
	if n.Op == ir.Mul && o.a.on[s].Mig() == 0 && o.b.on[s].Mig() == 0 && z.Lo < 0 && z.Hi > 0 {
		z = z.Meet(m.signOfProduct(n, args, s))
	}
	return z, status
}

func causeOf(status interval.Status) Cause {
	if status == interval.TooLarge {
		return Overflow
	}
	return Undefined
}

func (m *machine) reaches(o *operation, s side) bool {
	return m.live[s] && !o.a.on[s].IsEmpty() && !o.b.on[s].IsEmpty() && !o.c.on[s].IsEmpty()
}

func (o *operation) sameOnBothSides() bool {
	return o.a.on[inReals] == o.a.on[inFloats] && o.b.on[inReals] == o.b.on[inFloats] && o.c.on[inReals] == o.c.on[inFloats]
}

func (o *operation) within(model *ir.Accuracy) bool {
	return o.a.on[inFloats].In(span(model.Domain[0])) &&
		(o.op.Info().Arity == 1 || o.b.on[inFloats].In(span(model.Domain[1])))
}

// propagate sets e's slopes and error; z is the exact result on the float
// operands, and limit is another enclosure of the error that e inherits.
func (o *operation) propagate(e *entry, z, limit span) {
	inherited := o.c.err
	if !o.a.err.IsZero() || !o.b.err.IsZero() {
		e.slope = o.slopes(e.on[inReals], z)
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
	e.cut = !linear.IsFinite() || e.err.Mag() < linear.Mag()/2
	if e.err.IsEmpty() { // no input has both runs here
		e.err, e.cut = span{}, true
	}
}

// slopes encloses s and t with op(ã, b̃) − op(a, b) = s·(ã − a) + t·(b̃ − b).
// These are secants, so no remainder is left. The two sides of that difference
// are in z and real.
func (o *operation) slopes(real, z span) (slope [2]span) {
	a, b := o.a, o.b
	switch o.op {
	case ir.Add:
		return [2]span{one, one}
	case ir.Sub:
		return [2]span{one, one.Neg()}
	case ir.Neg:
		return [2]span{one.Neg()}
	case ir.Mul, ir.FMA: // the paper's a·e_b + b·e_a + e_a·e_b
		if o.twice {
			return [2]span{a.on[inReals].Add(a.on[inFloats])}
		}
		return [2]span{b.on[inReals].Add(b.err), a.on[inReals]}
	case ir.Div: // ã/b̃ − a/b = (e_a − (a/b)·e_b)/b̃
		return [2]span{one.Div(b.on[inFloats]), real.Div(b.on[inFloats]).Neg()}
	case ir.Sqrt: // √ã − √a = e_a/(√ã + √a)
		return [2]span{one.Div(real.Add(z))}
	case ir.Abs:
		switch x := a.hull(); {
		case x.Lo >= 0:
			return [2]span{one}
		case x.Hi <= 0:
			return [2]span{one.Neg()}
		}
		return [2]span{interval.Within(1)}
	case ir.Min, ir.Max:
		if o.op == ir.Max {
			a, b = b, a
		}
		switch {
		case a.hull().Hi <= b.hull().Lo:
			return [2]span{one, {}}
		case b.hull().Hi <= a.hull().Lo:
			return [2]span{{}, one}
		}
		return [2]span{{Hi: 1}, {Hi: 1}}
	}
	return derivatives(o.op, a.hull(), b.hull(), real.Hull(z))
}

// derivatives encloses the partial derivatives of an elementary function on
// the box x, y; by the mean value theorem they enclose its secants. They are
// unbounded if it may not be smooth there. Its values at the ends are in ends.
func derivatives(op ir.Op, x, y, ends span) (slope [2]span) {
	switch op {
	case ir.Exp:
		return [2]span{ends}
	case ir.Log:
		return [2]span{one.Div(x)}
	case ir.Sin:
		return [2]span{x.Cos()}
	case ir.Cos:
		return [2]span{x.Sin().Neg()}
	case ir.Tan:
		if cos := x.Cos(); !cos.Contains(0) {
			return [2]span{one.Div(cos.Square())}
		}
	case ir.Asin:
		return [2]span{one.Div(one.Sub(x.Square()).Sqrt())}
	case ir.Acos:
		return [2]span{one.Div(one.Sub(x.Square()).Sqrt()).Neg()}
	case ir.Atan:
		return [2]span{one.Div(one.Add(x.Square()))}
	case ir.Atan2: // x is the ordinate
		if y.Lo > 0 || !x.Contains(0) {
			norm := x.Square().Add(y.Square())
			return [2]span{y.Div(norm), x.Div(norm).Neg()}
		}
	case ir.Pow:
		lower, status := interval.Apply(ir.Pow, x, y.Sub(one))
		if status == interval.Defined && x.Lo > 0 {
			return [2]span{y.Mul(lower), lower.Mul(x).Mul(x.Log())}
		} else if status == interval.Defined && y.IsPoint() {
			return [2]span{y.Mul(lower)}
		}
	}
	return [2]span{interval.Entire, interval.Entire}
}

// inheritedDirectly encloses op(ã, b̃) − op(a, b) without slopes, for the
// operations that have a kink or an infinite slope.
func (o *operation) inheritedDirectly() span {
	shift := span{Hi: o.a.err.Mag()}
	switch o.op {
	case ir.Min, ir.Max:
		return o.a.err.Hull(o.b.err)
	case ir.Pow: // a concave function from 0 gains most at 0
		if y := o.b.hull(); y.IsPoint() && 0 < y.Lo && y.Lo < 1 {
			return interval.Within(shift.Pow(y).Hi)
		}
	case ir.Asin, ir.Acos: // acos(1 − e) ≤ π·√(e/2)
		return interval.Within(shift.Scale(0.5).Sqrt().Mul(interval.Pi).Hi)
	}
	return interval.Entire
}

// roundsOnce reports whether o's float value is the rounding of its real one.
func (o *operation) roundsOnce() bool {
	switch o.op {
	case ir.Neg, ir.Abs, ir.Min, ir.Max:
		return o.a.nearest && o.b.nearest
	}
	return o.op.Info().Class == ir.Basic && o.a.err.IsZero() && o.b.err.IsZero() && o.c.err.IsZero()
}
