package margin

import (
	"math"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/ir"
)

// unrounded is a costlier exactWhen, which also checks as the program runs that
// sums, products and quotients did not round. Round numbers fall on the very
// edges of cells, as in floor(512/256), and sums of integers tie; neither should warn.
func (d *Deriver) unrounded(id ir.ID) expr.Cond {
	n, b := &d.graph.Nodes[id], d.bound(id)
	if b.unrounded != nil {
		return b.unrounded
	}
	when := expr.True()
	switch {
	case b.isExact():
	case n.Op == ir.Neg || n.Op == ir.Abs || n.Op == ir.Copysign:
		when = d.unrounded(n.Args[0])
	case n.Op == ir.Select:
		guard := d.graph.Cond(n.Args[0])
		when = anyOf(allOf(guard, d.unrounded(n.Args[1])), allOf(expr.Not(guard), d.unrounded(n.Args[2])))
	case isCheckable(n.Op):
		if when = allOf(d.unrounded(n.Args[0]), d.unrounded(n.Args[1])); when != expr.False() {
			when = allOf(when, d.didNotRound(n.Op, d.graph.Num(n.Args[0]), d.graph.Num(n.Args[1]), b.float))
		}
	default:
		when = d.exactWhen(id)
	}
	b.unrounded = when
	return when
}

// isArithmeticOnChoices reports whether id is arithmetic on floor or its like, which unrounded can check.
func (d *Deriver) isArithmeticOnChoices(id ir.ID) bool {
	if d.chooses == nil {
		d.chooses = d.graph.Contains(ir.DiscreteOps...)
	}
	op := d.graph.Nodes[id].Op
	return d.chooses[id] && (isCheckable(op) || op == ir.Copysign)
}

// isCheckable reports whether didNotRound knows op.
func isCheckable(op ir.Op) bool {
	switch op {
	case ir.Add, ir.Sub, ir.Mul, ir.Div, ir.Mod:
		return true
	}
	return false
}

// didNotRound returns a condition under which the finite z is exactly op of x and y.
func (a *algebra) didNotRound(op ir.Op, x, y, z expr.Num) expr.Cond {
	// The last bit of a product is above 2^−2p of it, so from this size up, what a
	// product misses its target by cannot underflow to zero.
	large := a.constant(math.Ldexp(1, 2*a.format.P+1-a.format.Emin))
	isProduct := func(x, y, target expr.Num) expr.Cond {
		canTell := expr.Or(expr.Ge(expr.Abs(target), large), expr.Eq(x, zero), expr.Eq(y, zero))
		return expr.And(expr.Eq(expr.FMA(x, y, expr.Neg(target)), zero), canTell)
	}
	switch op {
	case ir.Add: // taking the larger operand from a rounded sum is exact (Dekker)
		return expr.And(expr.Eq(expr.Sub(z, x), y), expr.Eq(expr.Sub(z, y), x))
	case ir.Sub:
		return expr.And(expr.Eq(expr.Sub(x, z), y), expr.Eq(expr.Add(z, y), x))
	case ir.Mul:
		return isProduct(x, y, z)
	case ir.Div:
		return isProduct(z, y, x)
	}
	return expr.True() // Mod never rounds
}
