package roundoff

import (
	"math"

	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
)

// A jump is how far apart two arms are in the reals: multiple·t + rest, where t is
// the real difference between the sides of their test. If the arms agree where
// the test is a tie, rest is next to nothing, however large the box.
type jump struct{ multiple, rest span }

// maxExpansions limits the nodes that are written out in search of a jump.
const maxExpansions = 32

// A jumpFinder writes out the difference of two arms, and that of their test's
// sides, as fractions in the real values of ever earlier nodes.
type jumpFinder struct {
	*machine
	algebra
	arms, tested fraction
	t            span            // holds the value of tested
	roots        map[ir.ID]ir.ID // the square roots that were met, by operand
	slopes       []span          // the values of the variables below ir.None; see byMeanValue

	best jump
	size span // holds the value of arms
}

// jumpBetween encloses the real value of x less that of y, and writes it as a
// jump. The real difference that the comparison n tests is in t; n may be nil.
// Both nodes must have a real value on the inputs in question, and scale is
// about their size.
//
// The latest node is written out first, so that shared ones cancel whole. Each
// stage gives true identities, so the best of them is kept.
func (m *machine) jumpBetween(x, y ir.ID, n *ir.Node, t span, scale float64) (jump, span) {
	f := jumpFinder{machine: m, t: t, best: jump{rest: interval.Entire}, size: interval.Entire}
	f.arms, f.tested = whole(f.plus(f.node(x), -1, f.node(y))), whole(nil)
	if n != nil {
		f.tested = whole(f.plus(f.node(n.Args[0]), -1, f.node(n.Args[1])))
	}
	below := ir.ID(math.MaxInt32)
	for range maxExpansions {
		f.measure()
		if negligible := f.best.rest.Width() <= float64(scale*0x1p-46); negligible && f.best.multiple.IsFinite() {
			break
		}
		id, value, ok := f.nextExpansion(below)
		if !ok {
			break
		}
		below, f.tooLarge = id, false
		if f.arms, f.tested = f.substitute(f.arms, id, value), f.substitute(f.tested, id, value); f.tooLarge {
			break
		}
	}
	m.steps += f.work / 2
	return f.best, f.size
}

// node returns id as a polynomial: a number for a constant, and else a variable.
func (f *jumpFinder) node(id ir.ID) polynomial {
	if f.nodes[id].Op == ir.Const {
		return f.addProduct(nil, number(f.tape[f.free[id]].on[inReals]), number(one))
	}
	return variable(id)
}

// plus returns p + sign·q, and may overwrite p.
func (f *jumpFinder) plus(p polynomial, sign float64, q polynomial) polynomial {
	return f.addProduct(p, q, number(interval.Point(sign)))
}

// measure looks for a jump in the fractions as they stand.
func (f *jumpFinder) measure() {
	armsBelow, testedBelow := f.valueOf(f.arms.bottom), f.valueOf(f.tested.bottom)
	common, top := f.arms.top.factored()
	scale := f.valueOf(common).Div(armsBelow) // arms = scale·top
	f.tooLarge = false
	f.offer(jump{rest: scale.Mul(f.valueOf(top))})
	if len(f.tested.top) == 0 {
		return
	}
	// top = quotient·tested.top + rest, as where 0.5·(e − k)² meets e ≤ k.
	if quotient, rest := f.divide(f.arms.top, f.tested.top); len(quotient) > 0 {
		f.offer(jump{f.valueOf(quotient).Mul(testedBelow).Div(armsBelow), f.valueOf(rest).Div(armsBelow)})
	}
	// tested.top = quotient·top + rest, as where n − r meets n² > r².
	f.tooLarge = false
	if quotient, rest := f.divide(f.tested.top, top); len(quotient) > 0 {
		if by := f.valueOf(quotient); !by.Contains(0) {
			scale = scale.Div(by)
			f.offer(jump{scale.Mul(testedBelow), scale.Mul(f.valueOf(rest)).Neg()})
		}
	}
}

// offer takes in one true way to write the difference of the arms, and keeps the narrowest.
func (f *jumpFinder) offer(s jump) {
	if f.tooLarge {
		return
	}
	f.size = meetIfAny(f.size, s.multiple.Mul(f.t).Add(s.rest))
	// A multiple of t counts for less than a rest, since it can cancel an error.
	cost := func(s jump) float64 { return s.rest.Width() + float64(s.multiple.Mul(f.t).Width()/4) }
	if cost(s) < cost(f.best) {
		f.best = s
	}
}

// valueOf encloses p on the box.
func (f *jumpFinder) valueOf(p polynomial) (sum span) {
	for _, m := range p {
		f.work++
		for _, id := range m.ids[:m.degree] {
			if id < ir.None {
				m.factor = m.factor.Mul(f.slopes[ir.None-id-1])
			} else {
				m.factor = m.factor.Mul(f.realValue(id))
			}
		}
		sum = sum.Add(m.factor)
	}
	return sum
}

func (m *machine) realValue(id ir.ID) span {
	if r := m.eval(id); !m.failed(r) && !m.tape[r].on[inReals].IsEmpty() {
		return m.tape[r].on[inReals]
	}
	return interval.Entire
}

// nextExpansion returns the latest node before below that can be written out.
func (f *jumpFinder) nextExpansion(below ir.ID) (id ir.ID, value fraction, ok bool) {
	for ; !ok; below = id {
		id = ir.None
		for _, p := range [...]polynomial{f.arms.top, f.arms.bottom, f.tested.top, f.tested.bottom} {
			for _, m := range p {
				for _, factor := range m.ids[:m.degree] {
					if factor < below {
						id = max(id, factor)
					}
				}
			}
		}
		if id == ir.None {
			return id, value, false
		}
		value, ok = f.expansion(id)
	}
	return id, value, true
}

// expansion writes the real value of id in other nodes. It follows a choice,
// such as that of abs, only if the box decides it.
func (f *jumpFinder) expansion(id ir.ID) (value fraction, ok bool) {
	if root, ok := f.roots[id]; ok {
		return whole(f.addProduct(nil, variable(root), variable(root))), true
	}
	n := &f.nodes[id]
	if n.Op.Info().Smooth != nil {
		return f.byMeanValue(id)
	}
	operand := func(i int) polynomial { return f.node(n.Args[i]) }
	switch n.Op {
	case ir.Neg:
		return whole(f.plus(nil, -1, operand(0))), true
	case ir.Add:
		return whole(f.plus(operand(0), 1, operand(1))), true
	case ir.Sub:
		return whole(f.plus(operand(0), -1, operand(1))), true
	case ir.Mul:
		return whole(f.addProduct(nil, operand(0), operand(1))), true
	case ir.FMA:
		return whole(f.addProduct(operand(2), operand(0), operand(1))), true
	case ir.Div:
		return fraction{operand(0), operand(1)}, true
	case ir.Pow:
		k := f.realValue(n.Args[1])
		if isInteger := k.IsPoint() && k.Lo == math.Trunc(k.Lo); isInteger && k.In(span{Lo: 1, Hi: maxDegree}) {
			power := number(one)
			for range int(k.Lo) {
				power = f.addProduct(nil, power, operand(0))
			}
			return whole(power), true
		}
	case ir.Sqrt:
		if f.roots == nil {
			f.roots = map[ir.ID]ir.ID{}
		}
		f.roots[n.Args[0]] = id
		return f.byMeanValue(id)
	case ir.Copysign:
		if sign, by := signOf(f.realValue(n.Args[0])), f.realValue(n.Args[1]); sign != 0 && (by.Lo >= 0 || by.Hi < 0) {
			return whole(f.plus(nil, float64(sign*signOf(by)), operand(0))), true
		}
	case ir.Abs:
		if sign := signOf(f.realValue(n.Args[0])); sign != 0 {
			return whole(f.plus(nil, sign, operand(0))), true
		}
	case ir.Min, ir.Max:
		if sign := signOf(f.realValue(n.Args[0]).Sub(f.realValue(n.Args[1]))); sign != 0 {
			if (sign > 0) == (n.Op == ir.Max) {
				return whole(operand(0)), true
			}
			return whole(operand(1)), true
		}
	case ir.Select:
		switch f.tape[f.eval(n.Args[0])].truths[inReals] {
		case ir.Yes:
			return whole(operand(1)), true
		case ir.No:
			return whole(operand(2)), true
		}
	}
	return value, false
}

// byMeanValue writes id, which is g(a), as g(b) + slope·(a − b), if the arms hold an
// earlier g(b). That is the mean value theorem.
func (f *jumpFinder) byMeanValue(id ir.ID) (value fraction, ok bool) {
	n := &f.nodes[id]
	for _, m := range f.arms.top {
		for _, earlier := range m.ids[:m.degree] {
			if earlier < 0 || earlier >= id || f.nodes[earlier].Op != n.Op {
				continue
			}
			a, b, ends := n.Args[0], f.nodes[earlier].Args[0], f.realValue(id).Hull(f.realValue(earlier))
			slope := one.Div(ends.Scale(2))
			if n.Op != ir.Sqrt {
				slope = derivatives(n.Op, f.realValue(a).Hull(f.realValue(b)), span{}, ends)[0]
			}
			delete(f.roots, a)
			// The slope is a variable, so that it is known to be the same for a and b.
			f.slopes = append(f.slopes, slope)
			by := variable(ir.None - ir.ID(len(f.slopes)))
			return whole(f.addProduct(variable(earlier), f.plus(f.node(a), -1, f.node(b)), by)), slope.IsFinite()
		}
	}
	return value, false
}

// signOf returns 1 if nothing in x is negative, −1 if nothing is positive, or else 0.
func signOf(x span) float64 {
	switch {
	case x.Lo >= 0:
		return 1
	case x.Hi <= 0:
		return -1
	}
	return 0
}
