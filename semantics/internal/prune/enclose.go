package prune

import (
	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
)

// An enclosure holds a term's value on one side, wherever it has one. On the
// float side an infinite end is itself a value.
type enclosure struct {
	interval.Interval
	nan bool // the float value may be NaN instead
}

var anything = enclosure{interval.Entire, true}

// narrow limits each term that a forced comparison relates to a constant, and
// checks the forced atoms against the intervals that result.
func (p *Pruner) narrow() bool {
	for _, a := range p.touched {
		for _, side := range [...]Side{Real, Float} {
			p.limit(a.a, a.b, side, a.possible.on(side))
			p.limit(a.b, a.a, side, a.possible.on(side).Mirror())
		}
	}
	for _, a := range p.touched {
		if p.bound(a) == 0 {
			return false
		}
	}
	return true
}

// limit records that id relates to other in one of orders.
func (p *Pruner) limit(id, other ir.ID, side Side, orders ir.Order) {
	state := &p.terms[id].sides[side]
	if state.narrowed != p.round {
		state.narrowed, state.limit = p.round, anything
	}
	state.limit.nan = state.limit.nan && orders&ir.Unordered != 0
	if p.graph.Nodes[other].Op != ir.Const {
		return
	}
	c, allowed := p.constant(other, side), interval.Entire
	strict := side == Float && orders&ir.Same == 0
	if orders&ir.Greater == 0 {
		if allowed.Hi = c.Hi; strict {
			allowed.Hi = p.format.Prev(c.Hi)
		}
	}
	if orders&ir.Less == 0 {
		if allowed.Lo = c.Lo; strict {
			allowed.Lo = p.format.Next(c.Lo)
		}
	}
	state.limit.Interval = state.limit.Meet(allowed)
}

func (p *Pruner) constant(id ir.ID, side Side) interval.Interval {
	n := &p.graph.Nodes[id]
	if side == Real && n.Real != nil {
		return interval.Interval{Lo: p.format.Prev(n.Value), Hi: p.format.Next(n.Value)}
	}
	return interval.Point(n.Value)
}

// bound removes from a the orders that intervals rule out, and returns the rest.
func (p *Pruner) bound(a *atom) pairs {
	if a.bounded {
		return a.possible
	}
	a.bounded = true
	for _, side := range [...]Side{Real, Float} {
		x, y := p.enclose(a.a, side), p.enclose(a.b, side)
		var orders ir.Order
		if !x.IsEmpty() && !y.IsEmpty() {
			orders = ir.Orders(x.Interval, y.Interval)
		}
		if x.nan || y.nan {
			orders |= ir.Unordered
		}
		a.possible &= where(side, orders)
	}
	return a.possible
}

// enclose is empty only for a term that narrow has limited.
func (p *Pruner) enclose(id ir.ID, side Side) enclosure {
	state := &p.terms[id].sides[side]
	if state.enclosed != p.round {
		p.Work += 2
		x := p.encloseAnew(id, side)
		if state.narrowed == p.round {
			x = enclosure{x.Meet(state.limit.Interval), x.nan && state.limit.nan}
		}
		state.enclosed, state.enclosure = p.round, x
	}
	return state.enclosure
}

func (p *Pruner) encloseAnew(id ir.ID, side Side) enclosure {
	n := &p.graph.Nodes[id]
	switch {
	case n.Op == ir.Param:
		return enclosure{Interval: interval.Interval(p.box[n.Index])}
	case n.Op == ir.Const:
		return enclosure{Interval: p.constant(id, side)}
	case side == Float && n.Op.Info().Class == ir.Elementary:
		return anything // so that pruning does not rest on a model of package math
	}
	var args [3]interval.Interval
	nan, finite, points := false, true, true
	for i, arg := range n.Operands() {
		x := p.enclose(arg, side)
		if x.IsEmpty() {
			return anything
		}
		args[i], nan, finite, points = x.Interval, nan || x.nan, finite && x.IsFinite(), points && x.IsPoint()
	}
	if side == Float && !finite {
		return anything
	}
	if side == Float && n.Op == ir.Copysign && (nan || args[1].Contains(0)) { // either zero, or NaN, may give the sign
		return enclosure{interval.Within(args[0].Mag()), nan}
	}
	result, status := ir.Enclose(n.Op, args[:]...)
	if n.Op == ir.Mul && n.Args[0] == n.Args[1] {
		result = args[0].Square()
	}
	switch {
	case side == Real:
		return enclosure{Interval: result}
	case status == interval.Doubtful || status == interval.Undefined:
		return anything
	case points:
		return enclosure{interval.Point(p.format.Apply(n.Op, args[0].Lo, args[1].Lo, args[2].Lo)), nan}
	}
	// Rounding is monotone, overflow included.
	return enclosure{interval.Interval{Lo: p.format.Round(result.Lo), Hi: p.format.Round(result.Hi)}, nan}
}
