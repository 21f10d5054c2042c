package roundoff

import (
	"math"

	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
)

// If x ≥ y, then (x + y)/2 ≥ y in floats too, however large the rounding is beside
// x − y. No enclosure shows that. It follows from one fact, that rounding is monotone:
// if an exact result is at least some float, then so is its rounding.

// An orderFact is a path condition that one node is at least another, on one side.
type orderFact struct {
	frame           int // it is hidden in other frames, as a slot is
	side            side
	greater, lesser ir.ID
}

const (
	maxOrderDepth = 8   // of one proof, in rules
	maxOrderWork  = 160 // of the search for it
)

// learnOrder records that greater ≥ lesser on a's side. An order with a constant is in
// the intervals already, unless it gives the sign of a difference, which rounding keeps.
func (a *assumption) learnOrder(greater, lesser ir.ID) {
	high, low := &a.nodes[greater], &a.nodes[lesser]
	switch {
	case high.Op == ir.Sub && a.valueOf(lesser, a.side).Lo >= 0:
		a.learnOrder(high.Args[0], high.Args[1])
	case low.Op == ir.Sub && a.valueOf(greater, a.side).Hi <= 0:
		a.learnOrder(low.Args[1], low.Args[0])
	}
	if high.Op != ir.Const && low.Op != ir.Const {
		a.orderFacts = append(a.orderFacts, orderFact{a.frame, a.side, greater, lesser})
	}
}

// valueOf encloses the node id on side s by its entry, if it has one.
func (m *machine) valueOf(id ir.ID, s side) span {
	if r := m.known(id); r != none && !m.failed(r) && !m.tape[r].on[s].IsEmpty() {
		return m.tape[r].on[s]
	}
	return interval.Entire
}

// signOfDifference returns a half line that holds the exact difference of n's operands
// on side s, if the path conditions give one.
func (m *machine) signOfDifference(n *ir.Node, s side) span {
	for _, direction := range [...]float64{1, -1} {
		p := orderProof{machine: m, side: s}
		if p.shows(claim{a: n.Args[0], direction: direction, scale: 1, b: n.Args[1]}) {
			return span{Hi: math.Inf(1)}.Scale(direction)
		}
	}
	return interval.Entire
}

// A claim is that a ≥ scale·b if direction is 1, and that a ≤ scale·b if it is −1. The
// scale is a power of two. The comments below speak of the first direction.
type claim struct {
	a, b             ir.ID
	direction, scale float64
	depth            int
}

// of returns the same claim of another a, with the scale multiplied by factor.
func (c claim) of(a ir.ID, factor float64) claim {
	c.a, c.scale = a, c.scale*factor
	return c
}

// An orderProof is a search for the proof of a claim on one side.
type orderProof struct {
	*machine
	side side
	work int
}

func (p *orderProof) shows(c claim) bool {
	if c.a == c.b && c.scale == 1 {
		return true
	}
	p.work++
	if c.depth++; c.depth > maxOrderDepth || p.work > maxOrderWork || !(c.scale > 0x1p-500 && c.scale < 0x1p500) {
		return false
	}
	if p.valueOf(c.a, p.side).Sub(p.valueOf(c.b, p.side).Scale(c.scale)).Scale(c.direction).Lo >= 0 {
		return true
	}
	mirrored := claim{a: c.b, b: c.a, direction: -c.direction, scale: 1, depth: c.depth}
	if p.byFact(c) || c.scale == 1 && p.byFact(mirrored) {
		return true
	}
	return p.byOperands(c) || c.scale == 1 && (p.bySameOperation(c) || p.byOperands(mirrored))
}

// byFact looks for a path condition a ≥ r, with r ≥ scale·b.
func (p *orderProof) byFact(c claim) bool {
	for _, fact := range p.orderFacts[max(0, len(p.orderFacts)-2*maxFacts):] {
		from, to := fact.greater, fact.lesser
		if c.direction < 0 {
			from, to = to, from
		}
		if fact.frame == p.frame && fact.side == p.side && from == c.a && p.shows(c.of(to, 1)) {
			return true
		}
	}
	return false
}

// byOperands shows the claim of a's exact result. With a scale of 1 or more, scale·b is
// a float or is beyond them all, so the claim then holds of the rounded result too.
func (p *orderProof) byOperands(c claim) bool {
	n := &p.nodes[c.a]
	if c.scale < 1 || len(n.Operands()) != 2 {
		return false
	}
	left, right := n.Args[0], n.Args[1]
	x, y := p.valueOf(left, p.side), p.valueOf(right, p.side)
	isScaling := func(by span) bool { return by.Lo > 0 && isPowerOfTwo(by) }
	switch n.Op {
	case ir.Add:
		return y.Scale(c.direction).Lo >= 0 && p.shows(c.of(left, 1)) ||
			x.Scale(c.direction).Lo >= 0 && p.shows(c.of(right, 1)) ||
			c.scale > 1 && p.shows(c.of(left, 0.5)) && p.shows(c.of(right, 0.5))
	case ir.Sub:
		return y.Scale(c.direction).Hi <= 0 && p.shows(c.of(left, 1))
	case ir.Mul:
		return isScaling(y) && p.shows(c.of(left, 1/y.Lo)) || isScaling(x) && p.shows(c.of(right, 1/x.Lo))
	case ir.Div:
		return isScaling(y) && p.shows(c.of(left, y.Lo))
	}
	return false
}

// bySameOperation compares two sums, or two products of numbers that are not negative, operand by operand.
func (p *orderProof) bySameOperation(c claim) bool {
	a, b := &p.nodes[c.a], &p.nodes[c.b]
	if a.Op != b.Op || a.Op != ir.Add && a.Op != ir.Mul {
		return false
	}
	for i := range 2 {
		c.a, c.b = a.Args[i], b.Args[i]
		isMonotone := a.Op == ir.Add || min(p.valueOf(c.a, p.side).Lo, p.valueOf(c.b, p.side).Lo) >= 0
		if !isMonotone || !p.shows(c) {
			return false
		}
	}
	return true
}
