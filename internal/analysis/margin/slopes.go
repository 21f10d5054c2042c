package margin

import (
	"math"
	"slices"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/ir"
)

// hasSlopes reports whether the tracker can follow errors through op. Any other
// operation makes a new error of what its operands bring.
func hasSlopes(op ir.Op) bool {
	switch op {
	case ir.Add, ir.Sub, ir.Mul, ir.Div, ir.Neg, ir.Sqrt, ir.FMA, ir.Exp, ir.Log, ir.Sin, ir.Cos, ir.Atan:
		return true
	}
	return isSelection(op)
}

// isSelection reports whether op takes one of two operands, or one of two signs.
func isSelection(op ir.Op) bool {
	return op == ir.Select || op == ir.Abs || op == ir.Min || op == ir.Max
}

// A linearizer builds one case of a node. Below, x̃ is an operand's float value, x its
// real value and e = x̃ − x its error.
type linearizer struct {
	*tracker
	linearization
	id ir.ID
}

// casesOf returns how the error of the node id comes about: in one way, or in
// two between which guard chooses.
func (t *tracker) casesOf(id ir.ID) (guard expr.Cond, cases []linearization) {
	n, s := &t.graph.Nodes[id], linearizer{tracker: t, id: id}
	switch {
	case len(t.links[id]) == 0:
		s.own(t.bound(id))
	case isSelection(n.Op):
		return t.selectionCases(id)
	default:
		for _, arg := range n.Operands() {
			s.read(arg)
		}
		s.smooth(n)
	}
	return nil, []linearization{s.linearization}
}

// selectionCases is casesOf for a selection, whose error is that of the operand that
// the float run takes. A conditional is stable, but abs, min and max may take the
// other one in the reals, which is a new error.
func (t *tracker) selectionCases(id ir.ID) (guard expr.Cond, cases []linearization) {
	n, s := &t.graph.Nodes[id], linearizer{tracker: t, id: id}
	first, second := slope{of: n.Args[0]}, slope{of: n.Args[1]}
	x := t.graph.Tree(n.Args[0])
	switch n.Op {
	case ir.Select:
		guard, first.of, second.of = x.(expr.Cond), n.Args[1], n.Args[2]
	case ir.Abs: // it is max(x, −x)
		guard, second = expr.Ge(x.(expr.Num), zero), slope{of: first.of, negative: true}
		s.read(first.of)
		s.addWrongSelection(t.graph.Num(id), s.errorAt(first.of), 2)
	default:
		x, y := x.(expr.Num), t.graph.Num(second.of)
		if guard = expr.Le(x, y); n.Op == ir.Max {
			guard = expr.Ge(x, y)
		}
		s.read(first.of)
		s.read(second.of)
		s.addWrongSelection(expr.Abs(expr.Sub(x, y)), t.plus(s.errorAt(first.of), s.errorAt(second.of)), 1)
	}
	for _, chosen := range []slope{first, second} {
		arm := s
		arm.fresh = slices.Clone(s.fresh)
		if n.Op == ir.Select {
			arm.read(chosen.of)
		}
		arm.carry(chosen, 0)
		cases = append(cases, arm.linearization)
	}
	return guard, cases
}

// addWrongSelection adds the error of choosing the wrong operand, which is at most
// count·spread. That can happen only where their gap is within the spread.
func (s *linearizer) addWrongSelection(gap expr.Num, spread term, count float64) {
	s.addFresh(term{k: product(spread.k, count), m: pick(expr.Gt(gap, s.value(spread)), zero, spread.m)})
}

func (s *linearizer) isLinked(operand ir.ID) bool { return slices.Contains(s.links[s.id], operand) }

// read adds the conditions under which the operand's error is known.
func (s *linearizer) read(operand ir.ID) {
	if s.isLinked(operand) {
		s.given = both(s.given, s.nodes[operand].given)
		if s.compounds[s.id] && !s.compounds[operand] { // its bound is the plain one, which exactWhen reads
			s.given = both(s.given, s.bound(operand).given)
		}
	} else {
		s.given = both(s.given, s.bound(operand).given, s.isFiniteIfExact(s.bound(operand)))
	}
}

// errorAt bounds the error of an operand, from its variance if it is linked.
func (s *linearizer) errorAt(operand ir.ID) term {
	if s.isLinked(operand) {
		return s.nodes[operand].spread
	}
	return s.errorOf(s.bound(operand))
}

// relativeError returns the operand's error as a share of it, if that is small and all there is.
func (s *linearizer) relativeError(operand ir.ID) (rel float64, ok bool) {
	if s.isLinked(operand) {
		return 0, false
	}
	b := s.bound(operand)
	return b.rel, b.isRelative() && b.rel <= s.small()
}

func (s *linearizer) addFresh(e term) {
	if e.m != nil {
		s.fresh = append(s.fresh, e)
	}
}

// own adds the errors of b as new ones. Its value is always among them, so that
// the variance is finite only if the value is.
func (s *linearizer) own(b *bound) {
	s.addFresh(term{k: max(b.rel, s.u), m: b.float})
	s.addFresh(b.rest)
	s.normals, s.given = sum(s.normals, b.normals), both(s.given, b.given)
}

// carry passes on an operand's error, times a factor that is within the slope's
// rel and a further absolute of the slope.
func (s *linearizer) carry(by slope, absolute float64) {
	e := s.errorAt(by.of)
	if absolute > 0 {
		s.addFresh(e.scaled(absolute))
	}
	if s.isLinked(by.of) {
		s.slopes = append(s.slopes, by)
		return
	}
	if by.value != nil {
		e = s.times(e, expr.Abs(by.value))
	}
	s.addFresh(e.scaled(sum(1, by.rel)))
}

// small is about √u: the share by which an error may move a slope.
func (s *linearizer) small() float64 { return math.Ldexp(1, -s.format.P/2) }

// requireSmall adds the condition that the operand's error is below small·size.
// It returns a bound on that error as a share of size.
func (s *linearizer) requireSmall(operand ir.ID, size expr.Num) float64 {
	s.given = both(s.given, expr.Lt(s.value(s.errorAt(operand)), expr.Mul(expr.Const(s.small()), size)))
	return s.small()
}

// reciprocalRel is the rel of a slope that divides by a number which is off
// by the given share, and that is rounded up to twice.
func (s *linearizer) reciprocalRel(share float64) float64 { return sum(product(share, 1.1), 3*s.u) }

// smooth builds the linearization of an operation that has a derivative.
func (s *linearizer) smooth(n *ir.Node) {
	x, y := n.Args[0], n.Args[1]
	rounding := bound{float: s.graph.Num(s.id), rel: s.u, normals: s.u}
	switch n.Op {
	case ir.Neg:
		s.carry(slope{of: x, negative: true}, 0)
		return
	case ir.Add, ir.Sub:
		s.carry(slope{of: x}, 0)
		s.carry(slope{of: y, negative: n.Op == ir.Sub}, 0)
	case ir.Mul:
		s.carryProduct(x, y, &rounding)
	case ir.FMA:
		s.carryProduct(x, y, nil)
		s.carry(slope{of: n.Args[2]}, 0)
	case ir.Div:
		s.carryQuotient(x, y)
	case ir.Sqrt: // √x̃ − √x = e/(√x̃ + √x)
		rel := s.reciprocalRel(s.requireSmall(x, s.graph.Num(x)))
		s.carry(slope{of: x, value: expr.Div(expr.Const(0.5), rounding.float), rel: rel}, 0)
	default:
		rounding = bound{float: rounding.float}
		s.elementary(&rounding, s.id, &bound{float: s.graph.Num(x)}, nil) // as if x were exact
		s.elementarySlope(n.Op, x, &rounding)
	}
	s.own(&rounding)
}

// carryProduct: x̃ỹ − xy = ỹ·ex + x̃·ey − ex·ey. If ey is a share of ỹ, then the last term
// is an uncertainty in the first slope, and the second a share of the result.
func (s *linearizer) carryProduct(x, y ir.ID, result *bound) {
	if _, ok := s.relativeError(x); ok {
		x, y = y, x
	}
	rel, isRelative := s.relativeError(y)
	if !isRelative {
		rel = 0
		s.addFresh(s.times(s.errorAt(x), s.value(s.errorAt(y))))
	}
	s.carry(slope{of: x, value: s.graph.Num(y), rel: rel}, 0)
	if isRelative && result != nil {
		s.relativeToExact(result, rel)
	} else {
		s.carry(slope{of: y, value: s.graph.Num(x)}, 0)
	}
}

// carryQuotient: x̃/ỹ − x/y = (ex − ey·x̃/ỹ)/y. Either slope may underflow, which costs
// under 2uN of it; so may the quotient, which then brings under uN in all.
func (s *linearizer) carryQuotient(x, y ir.ID) {
	divisor := s.graph.Num(y)
	share, ok := s.relativeError(y)
	if !ok {
		share = s.requireSmall(y, expr.Abs(divisor))
	}
	rel, underflow := s.reciprocalRel(share), product(2*s.u, s.format.MinNormal())
	s.carry(slope{of: x, value: expr.Div(one, divisor), rel: rel}, underflow)
	s.carry(slope{of: y, value: expr.Div(s.graph.Num(s.id), divisor), negative: true, rel: rel}, underflow)
	s.normals = sum(s.normals, s.u)
}

// elementarySlope carries x's error by the derivative somewhere between x̃ and x.
// own is the function's error on an exact argument.
func (s *linearizer) elementarySlope(op ir.Op, x ir.ID, own *bound) {
	arg := s.graph.Num(x)
	if op == ir.Log {
		rel := s.reciprocalRel(s.requireSmall(x, arg))
		s.carry(slope{of: x, value: expr.Div(one, arg), rel: rel}, product(2*s.u, s.format.MinNormal()))
		return
	}
	move := s.requireSmall(x, one)
	switch op {
	case ir.Exp: // the slope is the true result at x̃, to within a share of 1.01·move
		absolute := sum(product(own.normals, s.format.MinNormal()), product(s.graph.Model(op).Absolute, sum(1, own.rel)))
		s.carry(slope{of: x, value: own.float, rel: product(2, sum(move, own.rel))}, product(2, absolute))
	case ir.Atan: // the second derivative is below 1, and the slope is at most 1 and rounded three times
		s.carry(slope{of: x, value: expr.Div(one, expr.Add(one, expr.Mul(arg, arg)))}, sum(move, 4*s.u))
	default: // likewise for sin and cos, whose slopes have ulps of at most 2u
		other := ir.Sin + ir.Cos - op
		model := s.graph.Model(other)
		s.given = both(s.given, Within(s.format, arg, model.Domain[0]))
		by := slope{of: x, value: expr.Operate(expr.Op(other), arg), negative: op == ir.Cos}
		s.carry(by, sum(move, product(model.ULPs, 2*s.u), model.Absolute))
	}
}
