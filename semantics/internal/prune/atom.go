package prune

import "github.com/stablefp/stablefp/internal/ir"

// An atom is two terms, the lower ID first.
type atom struct {
	a, b   ir.ID
	always pairs // what holds on every input

	round    uint64 // in which the rest was set
	possible pairs
	bounded  bool // possible takes account of the terms' intervals
}

// pairs is a set of (real order, float order): four bits for each of Less, Same
// and Greater in the reals, holding the float orders that go with it.
type pairs uint16

const (
	ordered  = ir.Less | ir.Same | ir.Greater
	anyOrder = ordered | ir.Unordered
)

func pairsOf(ifLess, ifSame, ifGreater ir.Order) pairs {
	return pairs(ifLess) | pairs(ifSame)<<4 | pairs(ifGreater)<<8
}

// where returns the pairs whose order on side is one of orders.
func where(side Side, orders ir.Order) pairs {
	if side == Float {
		return pairsOf(orders, orders, orders)
	}
	return pairsOf(orders&1*anyOrder, orders>>1&1*anyOrder, orders>>2&1*anyOrder)
}

// on returns the orders that s allows on side.
func (s pairs) on(side Side) (orders ir.Order) {
	for order := ir.Less; order <= ir.Unordered; order <<= 1 {
		if s&where(side, order) != 0 {
			orders |= order
		}
	}
	return orders
}

func (p *Pruner) atomOf(a, b ir.ID) *atom {
	key := [2]ir.ID{a, b}
	if p.atoms[key] == nil {
		p.atoms[key] = &atom{a: a, b: b, always: p.always(a, b)}
	}
	return p.atoms[key]
}

// always relates the two orders of a and b.
func (p *Pruner) always(a, b ir.ID) pairs {
	// A sum of two floats rounds to zero only if it is zero.
	signOfSum := func(sum, zero ir.ID) bool {
		op, z := p.graph.Nodes[sum].Op, &p.graph.Nodes[zero]
		return (op == ir.Add || op == ir.Sub) && z.Op == ir.Const && z.Value == 0 && z.Real == nil
	}
	s, t := &p.terms[a], &p.terms[b]
	switch {
	case a == b:
		return pairsOf(0, ir.Same|ir.Unordered, 0)
	case !s.rounded || !t.rounded:
		return where(Float, anyOrder)
	case s.exact && t.exact || signOfSum(a, b) || signOfSum(b, a):
		return pairsOf(ir.Less, ir.Same, ir.Greater)
	}
	// Rounding is monotone: it can make a tie, and nothing else.
	return pairsOf(ir.Less|ir.Same, ir.Same, ir.Greater|ir.Same)
}

// touch brings a up to this round.
func (p *Pruner) touch(a *atom) *atom {
	if a.round != p.round {
		a.round, a.possible, a.bounded = p.round, a.always, false
		p.touched = append(p.touched, a)
	}
	return a
}
