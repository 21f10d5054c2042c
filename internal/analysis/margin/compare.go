package margin

import (
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/ir"
)

// Compare returns β⁺ and β⁻ of the comparison id: conditions under which it is true
// in both arithmetics, and false in both.
func (d *Deriver) Compare(id ir.ID) (pos, neg expr.Cond) {
	if d.tracked == nil {
		d.tracked = d.trackedPairs()
	}
	if pair, ok := d.tracked[id]; ok {
		return pair[0], pair[1]
	}
	return d.compareByBounds(id)
}

// compareByBounds is Compare, from the bounds of the two sides.
func (d *Deriver) compareByBounds(id ir.ID) (pos, neg expr.Cond) {
	n := &d.graph.Nodes[id]
	left, right := d.graph.Num(n.Args[0]), d.graph.Num(n.Args[1])
	xID, yID := d.sides(n)
	x, y := d.bound(xID), d.bound(yID)
	given := both(x.given, y.given)

	if x.isExact() && y.isExact() {
		// If one side is finite, the other's overflow leaves the order as it is.
		overflowIsHarmless := x.rounded && y.rounded && (x.finite || y.finite)
		if !overflowIsHarmless {
			given = both(given, d.isFinite(x), d.isFinite(y))
		}
		pos, neg = Exactly(n.Op, left, right)
		return both(given, pos), both(given, neg)
	}
	if !(x.rounded && y.rounded) {
		given = both(given, d.isFiniteIfExact(x), d.isFiniteIfExact(y))
	}
	less, greater := d.order(n, x, y)
	pos, neg = FromOrder(n.Op, less, greater)
	if tie := d.sureTie(n, xID, yID); n.Op.Accepts()&ir.Same != 0 {
		pos = anyOf(pos, tie)
	} else {
		neg = anyOf(neg, tie)
	}
	return both(given, pos), both(given, neg)
}

// order returns conditions under which n's first operand is surely less than its
// second, and surely greater, where x and y decide that. It takes their givens to
// hold, and an exact one to be finite unless both are rounded.
func (d *Deriver) order(n *ir.Node, x, y *bound) (less, greater expr.Cond) {
	left, right := d.graph.Num(n.Args[0]), d.graph.Num(n.Args[1])
	if x.rounded && y.rounded {
		// Rounding is monotone, so only a tie can hide the real order.
		return expr.Lt(left, right), expr.Gt(left, right)
	}
	// By monotonicity again, fl(x̃ − ỹ) > fl(k·m) implies x̃ − ỹ > k·m ≥ Ex + Ey.
	e := d.plusNormals(d.plus(d.errorAboveUnderflow(x), d.errorAboveUnderflow(y)), sum(x.normals, y.normals))
	// A certificate's checker rounds its own bounds, and needs a hair of room for that.
	room := 1 + min(0x1p13*d.u, 0x1p-10)
	margin := expr.Mul(d.constant(product(e.k, room)), e.m)
	gap := expr.Sub(left, right)
	if d.isZero(n.Args[1]) {
		gap = left
	}
	return expr.Lt(gap, expr.Neg(margin)), expr.Gt(gap, margin)
}

// sides returns the two numbers whose order decides the comparison n. A sum or
// difference has the sign of its exact value, so a test of its sign compares its operands.
func (d *Deriver) sides(n *ir.Node) (x, y ir.ID) {
	for i, side := range n.Operands() {
		if !d.isZero(n.Args[1-i]) {
			continue
		}
		inner := &d.graph.Nodes[side]
		for inner.Op == ir.Neg || inner.Op == ir.Abs {
			inner = &d.graph.Nodes[inner.Args[0]]
		}
		if inner.Op == ir.Add || inner.Op == ir.Sub {
			n = inner
			break
		}
	}
	return n.Args[0], n.Args[1]
}

func (d *Deriver) isZero(id ir.ID) bool {
	n := &d.graph.Nodes[id]
	return n.Op == ir.Const && n.Real == nil && n.Value == 0
}

// Exactly returns β⁺ and β⁻ of a comparison that rounding cannot change.
func Exactly(op ir.Op, left, right expr.Num) (pos, neg expr.Cond) {
	return expr.Compare(expr.Op(op), left, right), expr.Compare(expr.Op(op.Complement()), left, right)
}

// FromOrder returns β⁺ and β⁻ of the comparison op, from the conditions under
// which its left side is surely less, and surely greater. Equality is never sure.
func FromOrder(op ir.Op, less, greater expr.Cond) (pos, neg expr.Cond) {
	switch op {
	case ir.Lt, ir.Le:
		return less, greater
	case ir.Gt, ir.Ge:
		return greater, less
	case ir.Eq:
		return expr.False(), expr.Or(less, greater)
	}
	return expr.Or(less, greater), expr.False()
}
