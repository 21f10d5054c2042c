package codegen

import "github.com/stablefp/stablefp/internal/ir"

// facts holds what the tests passed on the way to some code say about other tests.
//
// A fact comes only from a condition that was evaluated without failing. So a
// condition that the facts decide would not fail either, and can be left out.
type facts struct {
	nodes   func(ir.ID) *ir.Node
	canFail func(ir.ID) bool
	// possible has the orders left for two numbers. A connective is stored as a
	// pair with ir.None, and is ir.Greater if it holds and ir.Less if not.
	possible map[[2]ir.ID]ir.Order
	undo     []fact
}

type fact struct {
	about  [2]ir.ID
	orders ir.Order
}

const (
	anyOrder = ir.Less | ir.Same | ir.Greater | ir.Unordered
	// reach is how far down connectives are read. An elsif chain shares one
	// conjunction among all its guards, so reading all of it would be quadratic.
	reach = 4
)

// claim returns the fact that the condition id holds.
func (f *facts) claim(id ir.ID) fact {
	n := f.nodes(id)
	switch {
	case n.Op.Info().Class != ir.Comparison:
		return fact{[2]ir.ID{id, ir.None}, ir.Greater}
	case n.Args[0] > n.Args[1]:
		return fact{[2]ir.ID{n.Args[1], n.Args[0]}, n.Op.Accepts().Mirror()}
	}
	return fact{[2]ir.ID{n.Args[0], n.Args[1]}, n.Op.Accepts()}
}

func (f *facts) orders(about [2]ir.ID) ir.Order {
	if orders, ok := f.possible[about]; ok {
		return orders
	}
	switch x := f.nodes(about[0]); {
	case about[1] == ir.None:
		return ir.Less | ir.Greater
	case x.Op == ir.Const && f.nodes(about[1]).Op == ir.Const:
		return ir.OrderOf(x.Value, f.nodes(about[1]).Value)
	case about[0] == about[1] && !f.canFail(about[0]):
		return ir.Same | ir.Unordered
	}
	return anyOrder
}

// given calls do with the fact that the condition id came out as holds.
func (f *facts) given(id ir.ID, holds bool, do func()) {
	mark := len(f.undo)
	f.learn(id, holds, reach)
	do()
	for ; len(f.undo) > mark; f.undo = f.undo[:len(f.undo)-1] {
		last := f.undo[len(f.undo)-1]
		f.possible[last.about] = last.orders
	}
}

func (f *facts) learn(id ir.ID, holds bool, depth int) {
	c := f.claim(id)
	if !holds {
		c.orders = ^c.orders
	}
	before := f.orders(c.about)
	f.undo = append(f.undo, fact{c.about, before})
	f.possible[c.about] = before & c.orders

	n := f.nodes(id)
	switch {
	case depth == 0 || n.Op.Info().Class != ir.Connective:
	case n.Op == ir.Not:
		f.learn(n.Args[0], !holds, depth-1)
	case holds == (n.Op == ir.And): // both operands came out that way
		f.learn(n.Args[0], holds, depth-1)
		f.learn(n.Args[1], holds, depth-1)
	case f.is(n.Args[0], !holds, depth-1):
		f.learn(n.Args[1], holds, depth-1)
	case f.is(n.Args[1], !holds, depth-1):
		f.learn(n.Args[0], holds, depth-1)
	}
}

// is reports whether the condition id is sure to come out as holds.
func (f *facts) is(id ir.ID, holds bool, depth int) bool {
	n, c := f.nodes(id), f.claim(id)
	if holds {
		c.orders = ^c.orders
	}
	switch {
	case n.Op == ir.True || n.Op == ir.False:
		return holds == (n.Op == ir.True)
	case f.orders(c.about)&c.orders == 0:
		return true
	case depth == 0 || n.Op.Info().Class != ir.Connective:
		return false
	case n.Op == ir.Not:
		return f.is(n.Args[0], !holds, depth-1)
	case holds == (n.Op == ir.And):
		return f.is(n.Args[0], holds, depth-1) && f.is(n.Args[1], holds, depth-1)
	}
	return f.is(n.Args[0], holds, depth-1) || !f.canFail(n.Args[0]) && f.is(n.Args[1], holds, depth-1)
}
