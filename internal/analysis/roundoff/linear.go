package roundoff

import (
	"github.com/stablefp/stablefp/internal/analysis/roundoff/affine"
	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
)

// splitMid splits a slope into a number and the small interval that is left.
func splitMid(slope span) (mid float64, rest span) {
	if slope.IsPoint() {
		return slope.Lo, span{}
	}
	if !slope.IsFinite() {
		return 0, slope
	}
	mid = slope.Mid()
	return mid, slope.Sub(interval.Point(mid))
}

// valueForm returns the form of the exact result of n, which is in z, on its
// operands' values on side s. It is nil if z says as much.
//
// Each rule is an identity that has a linear part and a remainder. Below, p and q
// are the middles of the operands' intervals. The remainder is enclosed with
// intervals, and shrinks with the square of their width.
func (m *machine) valueForm(n *ir.Node, o *operation, args [3]ref, s side, z span) *affine.Form {
	x, y := o.a.on[s], o.b.on[s]
	constant := x.IsPoint() && y.IsPoint() && o.c.on[s].IsPoint()
	if !z.IsFinite() || z.IsPoint() || constant {
		return nil
	}
	space, a := &m.relations.spaces[s], m.operandForm(n.Args[0], args[0], s)
	var b *affine.Form
	if len(n.Operands()) > 1 {
		b = m.operandForm(n.Args[1], args[1], s)
	}
	negated := func(f *affine.Form) *affine.Form { return space.Sum(span{}, -1, f, 0, nil) }
	p, dx := splitMid(x)
	q, dy := splitMid(y)
	switch n.Op {
	case ir.Add:
		return space.Sum(span{}, 1, a, 1, b)
	case ir.Sub:
		return space.Sum(span{}, 1, a, -1, b)
	case ir.Neg:
		return negated(a)
	case ir.Mul, ir.FMA: // a·b = q·a + p·b − p·q + (a − p)(b − q)
		rest := dx.Mul(dy)
		if o.sameOperands {
			rest = dx.Square()
		}
		product := space.Sum(rest.Sub(interval.Point(p).Scale(q)), q, a, p, b)
		if n.Op == ir.Mul {
			return product
		}
		return space.Sum(span{}, 1, product, 1, m.operandForm(n.Args[2], args[2], s))
	case ir.Div: // a/b = r + (a − r·b)/b, for any r
		r := z.Meet(interval.Point(p).Div(interval.Point(q))).Mid()
		top := space.Sum(span{}, 1, a, -r, b)
		scale, rest := splitMid(one.Div(y))
		return space.Sum(rest.Mul(meetIfAny(top.Range(), x.Sub(y.Scale(r)))).Add(interval.Point(r)), scale, top, 0, nil)
	case ir.Abs:
		return m.greater(s, a, negated(a), x.Scale(2))
	case ir.Max:
		return m.greater(s, a, b, x.Sub(y))
	case ir.Min: // min(a, b) = −max(−a, −b)
		return negated(m.greater(s, negated(a), negated(b), y.Sub(x)))
	}
	// f(a, b) = f(p, q) + s·(a − p) + t·(b − q), for some slopes s and t.
	middle, status := ir.Enclose(n.Op, interval.Point(p), interval.Point(q))
	if status != interval.Defined {
		return nil
	}
	m.steps += elementaryCost
	slope := derivatives(n.Op, x, y, z)
	if n.Op == ir.Sqrt {
		slope = [2]span{one.Div(z.Add(middle))}
	}
	byA, restA := splitMid(slope[0])
	byB, restB := splitMid(slope[1])
	middle = middle.Sub(interval.Point(p).Scale(byA)).Sub(interval.Point(q).Scale(byB))
	return space.Sum(middle.Add(restA.Mul(dx)).Add(restB.Mul(dy)), byA, a, byB, b)
}

// greater returns the form of max(a, b) on side s, given that a − b is in d.
func (m *machine) greater(s side, a, b *affine.Form, d span) *affine.Form {
	space := &m.relations.spaces[s]
	d = meetIfAny(d, m.rangeOf(space.Sum(span{}, 1, a, -1, b), s))
	return blend(space, a, b, d.Meet(span{Hi: d.Mag()}), d.Meet(span{Lo: -d.Mag()}))
}

// blend returns the form of a quantity that is either a, and then a − b is in
// whenA, or b, and then a − b is in whenB.
//
// For any weight w it is w·a + (1 − w)·b, plus (1 − w)(a − b) in the first case
// and −w·(a − b) in the second. The weight makes those two equally wide.
func blend(space *affine.Space, a, b *affine.Form, whenA, whenB span) *affine.Form {
	switch {
	case whenB.IsEmpty():
		return space.Sum(span{}, 1, a, 0, nil)
	case whenA.IsEmpty():
		return space.Sum(span{}, 1, b, 0, nil)
	}
	w := whenA.Width() / (whenA.Width() + whenB.Width())
	if !(w >= 0 && w <= 1) {
		w = 0.5
	}
	w = 1 - (1 - w) // now 1 − w is exact
	return space.Sum(whenA.Scale(1-w).Hull(whenB.Scale(-w)), w, a, 1-w, b)
}

// eitherError returns the form of an error that is a or b, or between them.
func (m *machine) eitherError(a, b *affine.Form) *affine.Form {
	space := &m.relations.spaces[theError]
	d := space.Sum(span{}, 1, a, -1, b).Range()
	return blend(space, a, b, d, d)
}

// inheritedForm returns the form of the error that n inherits from its operands,
// given the slopes of that error. The middle of each slope carries the operand's
// form, and the rest of it multiplies the operand's interval.
func (m *machine) inheritedForm(n *ir.Node, args [3]ref, slope [2]span) *affine.Form {
	space := &m.relations.spaces[theError]
	var forms [3]*affine.Form
	for i, arg := range n.Operands() {
		forms[i] = m.operandForm(arg, args[i], theError)
	}
	if (n.Op == ir.Min || n.Op == ir.Max) && !slope[0].IsPoint() {
		return m.eitherError(forms[0], forms[1])
	}
	byA, restA := splitMid(slope[0])
	byB, restB := splitMid(slope[1])
	f := space.Sum(restA.Mul(m.tape[args[0]].err).Add(restB.Mul(m.tape[args[1]].err)), byA, forms[0], byB, forms[1])
	if forms[2] != nil {
		f = space.Sum(span{}, 1, f, 1, forms[2])
	}
	return f
}
