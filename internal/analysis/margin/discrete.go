package margin

import (
	"math"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/ir"
	"github.com/stablefp/stablefp/internal/ir/graph"
)

// This file covers floor and its like; docs/method/margins.md has the derivations.

var half = expr.Const(0.5)

// discrete bounds an operation that has made the real run's choice, as Apply checks.
func (d *Deriver) discrete(b *bound, op ir.Op, x, y *bound) {
	switch op {
	case ir.Copysign: // ±|x|
		b.given = x.given
		b.sameErrorAs(x)
	case ir.Mod:
		// The operands' conditions stay, since Apply may have checked the choice by a loop's other margin.
		b.rest = d.remainderError(x.float, y.float, d.errorOf(x), d.errorOf(y))
		b.finite, b.rounded = true, b.rest.m == nil
		b.nonNeg = x.nonNeg
	default: // the same integer in both runs, so there is no error
		b.given = nil
		b.finite, b.rounded = true, true
		b.nonNeg = x.nonNeg
	}
}

// remainderError bounds Ex + (|q| + 1)·Ey, where q is the integer part of x̃/ỹ.
// That covers the error of x − q·y, and of its distance from y.
func (a *algebra) remainderError(x, y expr.Num, ex, ey term) term {
	return a.plus(ex, a.times(ey, expr.Add(expr.Abs(expr.Div(x, y)), one)).scaled(product(a.grow, a.grow)))
}

// SameChoice returns a condition under which the discrete node id is defined, and
// chooses the same in floating point as in real arithmetic.
func (d *Deriver) SameChoice(id ir.ID) expr.Cond {
	if d.tracked == nil {
		d.tracked = d.trackedPairs()
	}
	if pair, ok := d.tracked[id]; ok {
		return pair[0]
	}
	return d.sameChoiceByBounds(id)
}

// sameChoiceByBounds is SameChoice, from the bounds of the operands. Either they are
// clear of the edges of the cell, or they are on one and nothing was rounded.
func (d *Deriver) sameChoiceByBounds(id ir.ID) expr.Cond {
	n := &d.graph.Nodes[id]
	c := newChoice(&d.algebra, d.graph, id)
	var given, finite, finiteIfExact expr.Cond
	var errs [2]term
	unrounded := expr.True()
	for i, arg := range n.Deciders() {
		x := d.bound(arg)
		given = both(given, x.given)
		errs[i] = d.errorOf(x)
		unrounded = allOf(unrounded, d.unrounded(arg))
		finite = both(finite, d.isFinite(x))
		finiteIfExact = both(finiteIfExact, d.isFiniteIfExact(x))
	}
	onTie := expr.False()
	if unrounded != expr.False() {
		onTie = allOf(orTrue(both(given, finite)), allOf(unrounded, c.ifExact()))
	}
	first := d.bound(n.Deciders()[0])
	if first.nonNeg && c.op == ir.Floor { // zero is then no edge
		c.op = ir.Trunc
	}
	switch {
	case errs[0].m == nil && errs[1].m == nil:
		return onTie
	case first.rounded && n.Op != ir.Mod:
		return anyOf(both(given, c.ifRoundedOnce()), onTie)
	}
	return anyOf(both(given, finiteIfExact, c.ifWithin(errs)), onTie)
}

// SameChoiceWithin is SameChoice where each of the node's Args is finite, and
// within its ε of its real value.
func SameChoiceWithin(g *graph.Graph, id ir.ID, epsilons [2]float64) expr.Cond {
	a := newAlgebra(g.Format)
	c := newChoice(&a, g, id)
	if c.op == ir.Copysign {
		epsilons = [2]float64{epsilons[1]}
	}
	var errs [2]term
	for i := range g.Nodes[id].Deciders() {
		if epsilons[i] != 0 {
			errs[i] = term{k: epsilons[i], m: one}
		}
	}
	if errs == [2]term{} {
		return c.ifExact()
	}
	return c.ifWithin(errs)
}

func orTrue(c expr.Cond) expr.Cond {
	if c == nil {
		return expr.True()
	}
	return c
}

// A choice builds the tests for one discrete node.
type choice struct {
	*algebra
	op     ir.Op
	x, y   expr.Num // the operands that decide; y is nil but for Mod
	result expr.Num
}

func newChoice(a *algebra, g *graph.Graph, id ir.ID) choice {
	n := &g.Nodes[id]
	c := choice{algebra: a, op: n.Op, x: g.Num(n.Deciders()[0]), result: g.Unchecked(id)}
	if n.Op == ir.Mod {
		c.y = g.Num(n.Args[1])
	}
	return c
}

// fraction is what |x̃| has after the point. The subtraction is exact, and NaN at ±Inf.
func (c choice) fraction() expr.Num { return expr.Abs(expr.Sub(c.x, expr.Trunc(c.x))) }

// fits returns the condition that the chosen integer does not overflow, or nil if it cannot.
func (c choice) fits() expr.Cond {
	if !c.op.GivesInteger() || c.format.HoldsIntegers() {
		return nil
	}
	return expr.Le(expr.Abs(c.result), expr.Const(c.format.Max()))
}

// ifExact is the test for operands that are finite and their real values.
func (c choice) ifExact() expr.Cond {
	switch c.op {
	case ir.Mod:
		return expr.Ne(c.y, zero)
	case ir.Copysign: // all but −0
		return expr.Or(expr.Ne(c.x, zero), expr.Gt(expr.Div(one, c.x), zero))
	}
	return orTrue(c.fits())
}

// ifRoundedOnce is the test for an operand that is its real value, rounded.
// Rounding is monotone, so it can reach an edge that is a float, but not cross it.
func (c choice) ifRoundedOnce() expr.Cond {
	switch c.op {
	case ir.Copysign:
		return expr.Gt(expr.Abs(c.x), zero)
	case ir.Round:
		halvesEnd := min(math.Ldexp(1, c.format.P-1), c.format.Max()) // past it, the edges are no floats
		return both(expr.Ne(c.fraction(), half), expr.Lt(expr.Abs(c.x), expr.Const(halvesEnd)), c.fits())
	case ir.Trunc:
		return expr.Or(expr.Gt(c.fraction(), zero), expr.Lt(expr.Abs(c.x), one))
	}
	return both(expr.Gt(c.fraction(), zero), c.fits())
}

// ifWithin is the test that the edges on both sides are farther than the errors
// reach. Each distance is rounded at most once, so a strict comparison is sound.
func (c choice) ifWithin(errs [2]term) expr.Cond {
	err := errs[0]
	if c.op == ir.Mod {
		err = c.remainderError(c.x, c.y, errs[0], errs[1])
	}
	reach := c.constant(err.k)
	if err.m != one {
		reach = c.value(err)
	}
	// Trunc and Mod have no edge at zero, where they change sign smoothly.
	inside := func(offset, width expr.Num, edgeAtZero bool) expr.Cond {
		clearBelow := expr.Gt(offset, reach)
		if !edgeAtZero {
			clearBelow = expr.Or(clearBelow, expr.Lt(expr.Abs(c.x), width))
		}
		return expr.And(clearBelow, expr.Gt(expr.Sub(width, offset), reach))
	}
	switch c.op {
	case ir.Copysign:
		return expr.Gt(expr.Abs(c.x), reach)
	case ir.Mod:
		return inside(expr.Abs(c.result), expr.Abs(c.y), false)
	case ir.Round:
		return both(expr.Gt(expr.Abs(expr.Sub(c.fraction(), half)), reach), c.fits())
	}
	return both(inside(c.fraction(), one, c.op != ir.Trunc), c.fits())
}
