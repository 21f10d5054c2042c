package margin

import (
	"math"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/analysis/linear"
	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
)

// A gains derives the second margin where a tracker would be too large. It covers the
// linear stretches of a program: sums, and products and quotients with constants.
//
// There the weight of each rounding in a result is a constant, and is found here, in
// advance. Each rounding is at most u times the peak, which is the greatest magnitude
// in the stretch so far, or the least normal number if that is more. So the error is at
// most a constant, the gain, times the peak, and the program need only keep the peak up to date.
type gains struct {
	*Deriver  // a second one, which calls derive below before its own rules
	plain     *Deriver
	compounds []bool
	constants []constantValue // by node
	isOutput  []bool          // the node is read by one that is not linear

	// Each unknown is a node's error over its peak. A peak is at least those before it, and
	// all the noise is centred on zero, so the system also holds of errors over a later peak.
	errors  linear.System
	members map[ir.ID]member
}

// A constantValue is what is known of a node that reads no parameter.
type constantValue struct {
	real  interval.Interval
	float float64
	known bool
}

// A member is a node in the system. Its peak is not finite unless its value is.
type member struct {
	unknown int
	peak    expr.Num // the least normal number is added only at the end
}

const (
	maxGainWork = 100_000_000 // of the sweeps; half of it for outputs
	// A node that is no output is swept only when it may be this loose.
	gainLooseness = 0x1p30
)

// newGains returns nil if the margins would be nested too deeply.
func (d *Deriver) newGains(compounds []bool) *gains {
	nodes := d.graph.Nodes
	g := &gains{
		Deriver: New(d.graph, d.inputs), plain: d, compounds: compounds,
		constants: make([]constantValue, len(nodes)), isOutput: make([]bool, len(nodes)), members: map[ir.ID]member{},
	}
	g.Deriver.gains = g
	nesting := make([]int, len(nodes))
	for id := range nodes {
		n := &nodes[id]
		g.constants[id] = g.constantOf(n)
		_, _, isLinear := g.termsOf(n)
		for _, arg := range n.Operands() {
			g.isOutput[arg] = g.isOutput[arg] || !isLinear
			nesting[id] = max(nesting[id], nesting[arg])
		}
		if nesting[id] += 3; !isLinear { // a peak takes up to three maxima
			nesting[id] += maxNesting
		}
		if nesting[id] >= ir.MaxDepth {
			return nil
		}
	}
	return g
}

func (g *gains) constantOf(n *ir.Node) constantValue {
	if n.Op == ir.Const && n.Real != nil {
		return constantValue{interval.OfRat(n.Real), n.Value, true}
	} else if n.Op == ir.Const {
		return constantValue{interval.Point(n.Value), n.Value, true}
	}
	var x [3]constantValue
	for i, arg := range n.Operands() {
		if x[i] = g.constants[arg]; !x[i].known {
			return constantValue{}
		}
	}
	if n.Op.Info().Class != ir.Basic {
		return constantValue{}
	}
	real, status := ir.Enclose(n.Op, x[0].real, x[1].real, x[2].real)
	float := g.format.Apply(n.Op, x[0].float, x[1].float, x[2].float)
	return constantValue{real, float, status == interval.Defined && float-float == 0}
}

// A scaled is an operand times a constant, which differs between the runs if it was rounded.
type scaled struct {
	of          ir.ID
	real, float interval.Interval
}

// termsOf writes n's exact result as a sum of scaled operands, if it is linear.
func (g *gains) termsOf(n *ir.Node) (terms [2]scaled, count int, isLinear bool) {
	plus, minus := interval.Point(1), interval.Point(-1)
	x, y := n.Args[0], n.Args[1]
	switch n.Op {
	case ir.Neg:
		return [2]scaled{{x, minus, minus}}, 1, true
	case ir.Add:
		return [2]scaled{{x, plus, plus}, {y, plus, plus}}, 2, true
	case ir.Sub:
		return [2]scaled{{x, plus, plus}, {y, minus, minus}}, 2, true
	case ir.Mul, ir.FMA:
		if g.constants[x].known {
			x, y = y, x
		}
		c := g.constants[y]
		return [2]scaled{{x, c.real, interval.Point(c.float)}, {n.Args[2], plus, plus}}, len(n.Operands()) - 1, c.known
	case ir.Div:
		if c := g.constants[y]; c.known && c.float != 0 && !c.real.Contains(0) {
			return [2]scaled{{x, plus.Div(c.real), plus.Div(interval.Point(c.float))}}, 1, true
		}
	}
	return terms, 0, false
}

// derive adds the node id to the system, if it is linear. If its errors compound too, it
// fills in b, which has the conditions of the operands, and reports true.
//
// With a real factor c and a float one c̃, the error of a term is c·ex + (c̃ − c)·x̃.
// The second part is new, as is the rounding, and |x̃| is at most the peak.
func (g *gains) derive(b *bound, id ir.ID) bool {
	operands, count, isLinear := g.termsOf(&g.graph.Nodes[id])
	if !isLinear {
		return false
	}
	peak, noise := b.magnitude(), g.u
	var terms []linear.Term
	for _, x := range operands[:count] {
		m := g.member(x.of)
		terms = append(terms, linear.Term{Of: m.unknown, Factor: x.real})
		peak, noise = expr.Max(peak, m.peak), sum(noise, x.float.Sub(x.real).Mag())
	}
	unknown := g.errors.Add(interval.Entire, interval.Within(noise), terms...)
	if g.isOutput[id] && g.compounds[id] && g.errors.Work < maxGainWork/2 {
		g.errors.Tighten(unknown, 0)
	} else if g.errors.Work < maxGainWork {
		g.errors.Tighten(unknown, gainLooseness)
	}
	g.members[id] = member{unknown, peak}
	gain := g.errors.Range(unknown).Mag()
	if plain := g.plain.bound(id); !g.compounds[id] || plain.isExact() || math.IsInf(gain, 0) {
		return false
	}
	b.rest = term{k: gain, m: expr.Add(peak, g.normal)}
	return true
}

// member returns an operand's place in the system. One that is not linear enters with
// its own bound k·m. That m serves as its peak, since errorOf makes it at least the value's magnitude.
func (g *gains) member(id ir.ID) member {
	m, ok := g.members[id]
	if !ok {
		b := g.bound(id)
		e := g.errorOf(b)
		if m.peak = e.m; e.m == nil {
			m.peak = b.magnitude()
		}
		m.unknown = g.errors.Add(interval.Within(e.k), interval.Entire)
		g.members[id] = m
	}
	return m
}
