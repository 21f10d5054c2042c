package roundoff

import (
	"math"

	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
)

// A step is how far apart two arms are in the reals: multiple·t + rest, where t is
// the real difference between the sides of their test. If the arms agree where
// the test is a tie, rest is next to nothing, however large the box.
type step struct{ multiple, rest span }

// maxExpansions limits the nodes that are written out in search of a step.
const maxExpansions = 32

// A stepFinder writes out the difference of two arms, and that of their test's
// sides, as fractions in the real values of ever earlier nodes.
type stepFinder struct {
	*machine
	algebra
	arms, tested fraction
	t            span            // holds the value of tested
	roots        map[ir.ID]ir.ID // the square roots that were met, by operand
	slopes       []span          // the values of the variables below ir.None; see fromTwin

	best step
	size span // holds the value of arms
}

// stepBetween encloses the real value of x less that of y, and writes it as a
// step. The real difference that the comparison n tests is in t; n may be nil.
// Both nodes must have a real value on the inputs in question, and scale is
// about their size.
//
// The latest node is written out first, so that shared ones cancel whole. Each
// stage gives true identities, so the best of them is kept.
func (m *machine) stepBetween(x, y ir.ID, n *ir.Node, t span, scale float64) (step, span) {
	f := stepFinder{machine: m, t: t, best: step{rest: interval.Entire}, size: interval.Entire}
	f.arms, f.tested = whole(f.plus(f.node(x), -1, f.node(y))), whole(nil)
	if n != nil {
		f.tested = whole(f.plus(f.node(n.Args[0]), -1, f.node(n.Args[1])))
	}
	below := ir.ID(math.MaxInt32)
	for range maxExpansions {
		if f.measure(); f.best.rest.Width() <= float64(scale*0x1p-46) && f.best.multiple.IsFinite() {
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

func (f *stepFinder) node(id ir.ID) polynomial {
	if f.nodes[id].Op == ir.Const {
		return f.addProduct(nil, number(f.tape[f.free[id]].on[inReals]), number(one))
	}
	return variable(id)
}

// plus returns p + sign·q, and may overwrite p.
func (f *stepFinder) plus(p polynomial, sign float64, q polynomial) polynomial {
	return f.addProduct(p, q, number(interval.Point(sign)))
}

// measure looks for a step in the fractions as they stand.
func (f *stepFinder) measure() {
	armsBelow, testedBelow := f.valueOf(f.arms.bottom), f.valueOf(f.tested.bottom)
	common, top := f.arms.top.factored()
	scale := f.valueOf(common).Div(armsBelow) // arms = scale·top
	f.tooLarge = false
	f.offer(step{rest: scale.Mul(f.valueOf(top))})
	if len(f.tested.top) == 0 {
		return
	}
	// top = quotient·tested.top + rest, as where 0.5·(e − k)² meets e ≤ k.
	if quotient, rest := f.divide(f.arms.top, f.tested.top); len(quotient) > 0 {
		f.offer(step{f.valueOf(quotient).Mul(testedBelow).Div(armsBelow), f.valueOf(rest).Div(armsBelow)})
	}
	// tested.top = quotient·top + rest, as where n − r meets n² > r².
	f.tooLarge = false
	if quotient, rest := f.divide(f.tested.top, top); len(quotient) > 0 {
		if by := f.valueOf(quotient); !by.Contains(0) {
			scale = scale.Div(by)
			f.offer(step{scale.Mul(testedBelow), scale.Mul(f.valueOf(rest)).Neg()})
		}
	}
}

func (f *stepFinder) offer(s step) {
	if f.tooLarge {
		return
	}
	f.size = meetIfAny(f.size, s.multiple.Mul(f.t).Add(s.rest))
	// A multiple of t counts for less than a rest, since it can cancel an error.
	cost := func(s step) float64 { return s.rest.Width() + float64(s.multiple.Mul(f.t).Width()/4) }
	if cost(s) < cost(f.best) {
		f.best = s
	}
}

func (f *stepFinder) valueOf(p polynomial) (sum span) {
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
func (f *stepFinder) nextExpansion(below ir.ID) (id ir.ID, value fraction, ok bool) {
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
func (f *stepFinder) expansion(id ir.ID) (value fraction, ok bool) {
	if root, ok := f.roots[id]; ok {
		return whole(f.addProduct(nil, variable(root), variable(root))), true
	}
	n := &f.nodes[id]
	if n.Op.Info().Smooth != nil {
		return f.fromTwin(id)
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
		if k := f.realValue(n.Args[1]); k.IsPoint() && k.Lo >= 1 && k.Lo <= maxDegree && k.Lo == math.Trunc(k.Lo) {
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
		return f.fromTwin(id)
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

// fromTwin writes id, which is g(a), as g(b) + slope·(a − b), if the arms hold an
// earlier g(b). That is the mean value theorem.
func (f *stepFinder) fromTwin(id ir.ID) (value fraction, ok bool) {
	n := &f.nodes[id]
	for _, m := range f.arms.top {
		for _, twin := range m.ids[:m.degree] {
			if twin < 0 || twin >= id || f.nodes[twin].Op != n.Op {
				continue
			}
			a, b, ends := n.Args[0], f.nodes[twin].Args[0], f.realValue(id).Hull(f.realValue(twin))
			slope := one.Div(ends.Scale(2))
			if n.Op != ir.Sqrt {
				slope = derivatives(n.Op, f.realValue(a).Hull(f.realValue(b)), span{}, ends)[0]
			}
			delete(f.roots, a)
			// The slope is a variable, so that it is known to be the same for a and b.
			f.slopes = append(f.slopes, slope)
			by := variable(ir.None - ir.ID(len(f.slopes)))
			return whole(f.addProduct(variable(twin), f.plus(f.node(a), -1, f.node(b)), by)), slope.IsFinite()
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
