package margin

import (
	"math"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/ir"
)

// basic bounds a correctly rounded operation: first the error that its operands
// bring, then its own rounding. Below, Ex is the error of the operand x, and z
// is the exact result on the float operands, so |z| ≤ (1+u)·|ñ| + u·N.
func (d *Deriver) basic(b *bound, n *ir.Node, args [3]*bound) {
	x, y := args[0], args[1]
	switch n.Op {
	case ir.Neg, ir.Abs: // exact, 1-Lipschitz, and commuting with rounding
		b.sameErrorAs(x)
		b.covered, b.grid = x.covered, x.grid
		b.nonNeg = n.Op == ir.Abs
		return
	case ir.Min, ir.Max: // likewise, so the error is at most max(Ex, Ey)
		b.rest = d.either(d.errorOf(x), d.errorOf(y), expr.Max)
		b.given = both(b.given, d.isFiniteIfExact(x), d.isFiniteIfExact(y))
		b.oneOf(x, y)
		if n.Op == ir.Max {
			b.nonNeg = x.nonNeg || y.nonNeg
		}
		return
	}
	b.rounded = true
	for _, arg := range args[:len(n.Operands())] {
		b.rounded = b.rounded && arg.isExact() && arg.finite
	}
	if b.grid = d.exactGrid(n.Op, x, y); b.grid.known {
		b.finite, b.nonNeg = true, n.Op != ir.Sub && x.nonNeg && y.nonNeg
		return
	}
	// Its own rounding. Scaling by a power of two has none, unless it scales down and underflows.
	rel, normals := d.u, d.u
	switch n.Op {
	case ir.Add, ir.Sub:
		d.add(b, n.Op, x, y)
		normals = 0 // a subnormal sum is exact
		if x == y { // and so are doubling and x − x
			rel = 0
		}
	case ir.Mul:
		d.multiply(b, x, y)
		if scale := max(d.powerOfTwo(n.Args[0]), d.powerOfTwo(n.Args[1])); scale >= 1 {
			rel, normals = 0, 0
		} else if scale > 0 {
			rel = 0
		}
	case ir.Div:
		d.divide(b, x, y)
		if scale := d.powerOfTwo(n.Args[1]); scale > 1 {
			rel = 0
		} else if scale > 0 {
			rel, normals = 0, 0
		} else if divisor := &d.graph.Nodes[n.Args[1]]; b.rounded && (divisor.Op != ir.Const || divisor.Value == 0) {
			// An infinite ñ is taken for an overflow, so it must not come from x/0.
			b.given = both(b.given, expr.Ne(y.float, zero))
		}
	case ir.Sqrt:
		d.root(b, x)
		if !d.rootsUnderflow() {
			normals = 0
		}
	case ir.FMA:
		b.rest, b.normals = d.productError(x, y)
		b.rest = d.plus(b.rest, d.errorOf(args[2]))
	}
	b.rel, b.normals = sum(b.rel, rel), sum(b.normals, normals)
}

// powerOfTwo returns |id| if id is an exact constant power of two, and else 0.
func (d *Deriver) powerOfTwo(id ir.ID) float64 {
	if n := &d.graph.Nodes[id]; n.Op == ir.Const && n.Real == nil {
		if fraction, _ := math.Frexp(math.Abs(n.Value)); fraction == 0.5 {
			return math.Abs(n.Value)
		}
	}
	return 0
}

// exactGrid returns the grid of a sum or product of nodes on grids, if the
// format holds all of it.
func (d *Deriver) exactGrid(op ir.Op, x, y *bound) (g grid) {
	switch {
	case y == nil || !x.grid.known || !y.grid.known:
		return g
	case op == ir.Add || op == ir.Sub:
		g = grid{true, min(x.grid.step, y.grid.step), sum(x.grid.top, y.grid.top)}
	case op == ir.Mul:
		g = grid{true, min(x.grid.step+y.grid.step, math.MaxInt16), product(x.grid.top, y.grid.top)}
	}
	g.known = g.known && g.step >= -d.format.Emin && g.top <= min(d.format.Max(), math.Ldexp(1, g.step+d.format.P))
	return g
}

// add: the errors add. Where nothing cancels, |x̃| + |ỹ| = |z|, so relative errors stay relative.
//
// Rounding is monotone, so if each operand's m is at least its magnitude, then
// the rounded sum of the two is at least |ñ|.
func (d *Deriver) add(b *bound, op ir.Op, x, y *bound) {
	b.normals = sum(x.normals, y.normals)
	if op == ir.Add && (x == y || x.nonNeg && y.nonNeg) {
		b.rel, b.rest = product(max(x.rel, y.rel), d.grow), d.plus(x.rest, y.rest)
		b.nonNeg = x.nonNeg && y.nonNeg
		b.covered = x.covered && y.covered && x.rest.m != y.rest.m // plus does not add an m to itself
		return
	}
	ex, ey := d.errorAboveUnderflow(x), d.errorAboveUnderflow(y)
	b.rest = d.plus(ex, ey)
	b.covered = ex.m != nil && ey.m != nil && ex.m != ey.m
}

// relativeToExact adds an error of r·|z|.
func (d *Deriver) relativeToExact(b *bound, r float64) {
	b.rel, b.normals = sum(b.rel, product(r, d.grow)), sum(b.normals, product(r, d.u))
}

// multiply: relative errors r and s give r + s + r·s of |z|, and need no expression.
func (d *Deriver) multiply(b, x, y *bound) {
	b.nonNeg = x == y || x.nonNeg && y.nonNeg
	if x.isRelative() && y.isRelative() {
		d.relativeToExact(b, sum(x.rel, y.rel, product(x.rel, y.rel)))
	} else {
		b.rest, b.normals = d.productError(x, y)
		b.covered = true
	}
}

// productError bounds |x̃ỹ − xy| ≤ Ex·(|ỹ| + Ey) + Ey·|x̃| by a term and a count
// of N. The term's m is at least the rounded |x̃|·|ỹ|.
func (d *Deriver) productError(x, y *bound) (bounded term, normals float64) {
	if y.rest.m != nil || x.isExact() { // put the simpler error in y
		x, y = y, x
	}
	ey := d.errorOf(y)
	if x.isExact() {
		return term{}, 0
	}
	if ey.m == nil {
		return d.timesAboveUnderflow(d.errorOf(x), y.magnitude())
	}
	if y.rest.m == nil {
		// Ey ≤ k·m with m ≥ |ỹ| and hardly more, which gives m·((1+k)·Ex + k·|x̃|).
		c := sum(1, ey.k)
		widened := bound{
			float: x.magnitude(), nonNeg: true, covered: x.covered,
			rel: sum(product(x.rel, c), ey.k), rest: x.rest.scaled(c), normals: product(x.normals, c),
		}
		return d.timesAboveUnderflow(d.errorOf(&widened), ey.m)
	}
	return d.plus(d.times(d.errorOf(x).scaled(d.grow), d.upperBound(y)), d.times(ey, x.magnitude())), 0
}

// upperBound returns h with |x̃| + Ex ≤ (1+u)·h.
func (d *Deriver) upperBound(x *bound) expr.Num {
	if x.isExact() {
		return x.magnitude()
	}
	return expr.Add(x.magnitude(), d.value(d.errorOf(x)))
}

// overLowerBound bounds t/(size − spread), and adds to b the condition that the divisor
// is positive. With low = fl(size − spread), the divisor is at least (1−u)·low.
func (d *Deriver) overLowerBound(b *bound, t term, size expr.Num, spread term) term {
	low := size
	if spread.m != nil {
		low = expr.Sub(size, d.value(spread))
	}
	b.given = both(b.given, expr.Gt(low, zero))
	return d.over(t, low).scaled(quotient(1, oneMinus(d.u)))
}

// divide: |x̃/ỹ − x/y| ≤ (Ex + |z|·Ey) / (|ỹ| − Ey). A finite ñ means ỹ ≠ 0.
func (d *Deriver) divide(b, x, y *bound) {
	b.nonNeg = x.nonNeg && y.nonNeg && y.grid.known // elsewhere ỹ might be −0
	if x.isRelative() && y.isRelative() && y.rel < 0.5 {
		b.given = both(b.given, d.isFinite(y))
		d.relativeToExact(b, quotient(sum(x.rel, y.rel), oneMinus(y.rel)))
		return
	}
	b.given = both(b.given, d.isFiniteIfExact(y))
	// |z| ≤ (1+u)²·fl(|ñ| + N)
	fromY := d.times(d.errorOf(y), expr.Add(b.magnitude(), d.normal)).scaled(product(d.grow, d.grow))
	b.rest = d.overLowerBound(b, d.plus(d.errorOf(x), fromY), y.magnitude(), d.errorOf(y))
}

// root: |√x̃ − √x| = |x̃ − x| / (√x̃ + √x). A finite ñ means x̃ ≥ 0.
func (d *Deriver) root(b, x *bound) {
	b.nonNeg = true
	if x.isRelative() && x.rel < 1 {
		// x ≥ (1−rel)·x̃, so √x ≥ (1−rel)·√x̃.
		d.relativeToExact(b, quotient(x.rel, 2*oneMinus(x.rel/2)))
		if !d.rootsUnderflow() {
			b.normals = 0
		}
		return
	}
	// With e ≥ Ex, the difference is at most e/√x̃, and at most √e.
	e := d.value(d.errorOf(x))
	if !x.nonNeg {
		b.given = both(b.given, expr.Ge(x.float, e))
	}
	b.rest = d.overRoot(term{k: 1, m: e}, expr.Max(x.float, e))
}

// overRoot bounds t/√x for a positive float x.
func (d *Deriver) overRoot(t term, x expr.Num) term {
	share := oneMinus(d.u) // of fl(√x) that √x is sure to reach
	if d.rootsUnderflow() {
		share = 0.5
	}
	return d.over(t, expr.Sqrt(x)).scaled(quotient(1, share))
}

// rootsUnderflow reports whether the format is so narrow that a square root can be subnormal.
func (d *Deriver) rootsUnderflow() bool { return d.format.Emin < 2*(d.format.P-1) }
