package roundoff

import (
	"math"

	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
)

// cases steps through the two-way choices that a guard offers, such as which operand
// of an || holds, or the sign of d in |d| > 1. It counts in binary, with one bit for
// each choice that was met, so that together the cases cover every way to satisfy the guard.
type cases struct {
	split   bool // choose; if false, keep only what both ways have in common
	offered bool // some choice was met
	picks   uint // the first choice is the top one of maxChoices bits
	used    int  // the choices made in this case
}

const maxChoices = 6

// pick returns which way to go, if the choice is to be made.
func (c *cases) pick() (second, ok bool) {
	c.offered = true
	if !c.split || c.used == maxChoices {
		return false, false
	}
	c.used++
	return c.picks>>(maxChoices-c.used)&1 == 1, true
}

// next moves to the next case, if there is one.
func (c *cases) next() bool {
	c.picks += 1 << (maxChoices - c.used)
	c.used = 0
	return c.picks < 1<<maxChoices
}

// maxAssumed limits the nodes that one path condition narrows.
const maxAssumed = 128

// An assumption narrows the values on one side by a path condition. Its
// methods return false if they find that it cannot hold.
type assumption struct {
	*machine
	*cases
	side       side
	eitherSide bool // see guard
	work       int  // nodes visited

	// An entry made for a right operand holds only where the left one passed
	// on both sides. Below a disjunction the other side may not have.
	alone bool
}

// assume puts g in force until the scope is left, and reports whether a run
// that the pass covers may satisfy it.
func (m *machine) assume(g guard, c *cases) bool {
	for _, s := range sides {
		if !m.assumeOn(s, g, c) && m.stablePass {
			return false
		}
	}
	return m.live[inReals] || m.live[inFloats]
}

// assumeOn is assume for the run on side s alone.
func (m *machine) assumeOn(s side, g guard, c *cases) bool {
	a := assumption{machine: m, cases: c, side: s, eitherSide: g.eitherSide}
	m.live[s] = m.live[s] && a.holds(g.id, g.ref, g.truth)
	m.steps += a.work
	return m.live[s]
}

// may reports whether the condition r may have the value t.
func (a *assumption) may(r ref, t ir.Truth) bool {
	if r == none {
		return true
	}
	truths := a.tape[r].truths
	return truths[a.side]&t != 0 || a.eitherSide && truths[1-a.side]&t != 0
}

// holds assumes that the condition id, with the entry r, has the value t.
//
// It goes down through the connectives to the comparisons whose values follow,
// and narrows their operands. Narrowing less is always sound, so it may stop at
// any point: when its work runs out, or at a choice that it is not to make.
func (a *assumption) holds(id ir.ID, r ref, t ir.Truth) bool {
	if !a.may(r, t) {
		return false
	}
	if a.work++; r == none || a.tape[r].opaque || a.work > maxAssumed {
		return true
	}
	n, args := &a.nodes[id], a.tape[r].args
	// If the runs may diverge here, it may be only the other side that has the value t.
	loose := a.eitherSide && a.tape[r].divergesAt != 0
	// A condition that is read again keeps the value that it was assumed to have.
	if current := a.current(id, r); a.uses[id] > 1 && !loose && current != none {
		e := a.tape[current]
		if e.truths[a.side] &= t; e.truths[a.side] == 0 {
			return false
		}
		e.divergesAt &= e.truths[inReals] & e.truths[inFloats].Not()
		a.edit(id).ref = a.push(&e)
	}
	switch {
	case n.Op == ir.Not:
		return a.holds(n.Args[0], args[0], t.Not())
	case n.Op.Accepts() != 0:
		want := n.Op.Accepts() & anyOrder
		if t == ir.No {
			want ^= anyOrder
		}
		if loose {
			return a.nearlyOrdered(n, r, want)
		}
		return a.ordered(n, args, want)
	case t == passes(n.Op): // a true && or a false ||
		return a.holds(n.Args[0], args[0], t) && a.holds(n.Args[1], args[1], t)
	}
	return a.oneOf(n, args, t)
}

// oneOf assumes that one of a connective's operands decides it, with the value t.
func (a *assumption) oneOf(n *ir.Node, args [3]ref, t ir.Truth) bool {
	byRight := !a.may(args[0], t)
	if !byRight && a.may(args[1], t) {
		var ok bool
		if byRight, ok = a.pick(); !ok {
			return true
		}
	}
	defer func(alone bool) { a.alone = alone }(a.alone)
	a.alone = !a.stablePass
	if byRight {
		return a.holds(n.Args[0], args[0], t.Not()) && a.holds(n.Args[1], args[1], t)
	}
	return a.holds(n.Args[0], args[0], t)
}

// current returns the entry of id that may be narrowed and kept: the one in
// force, or else made, which its user was made from.
func (a *assumption) current(id ir.ID, made ref) ref {
	if r := a.known(id); r != none && !a.failed(r) {
		return r
	}
	if a.alone {
		return none
	}
	return made
}

// narrowest returns the narrowest entry of id that holds on a's side.
func (a *assumption) narrowest(id ir.ID, made ref) ref {
	if r := a.current(id, made); r != none {
		return r
	}
	return made
}

func (a *assumption) operand(id ir.ID, made ref) *entry { return &a.tape[a.narrowest(id, made)] }

// relate records that the left operand of n less the right one is in a wanted
// order to zero, or within slack of that. It returns where that difference is.
func (a *assumption) relate(n *ir.Node, args [3]ref, want ir.Order, slack float64) span {
	difference := interval.Within(slack)
	if want&ir.Less != 0 {
		difference.Lo = math.Inf(-1)
	}
	if want&ir.Greater != 0 {
		difference.Hi = math.Inf(1)
	}
	if a.relates(a.side) {
		a.learn(a.side, a.difference(n, a.narrowest(n.Args[0], args[0]), a.narrowest(n.Args[1], args[1]), a.side), difference)
	}
	return difference
}

// ordered assumes that the operands of the comparison n stand in a wanted order.
func (a *assumption) ordered(n *ir.Node, args [3]ref, want ir.Order) bool {
	left, right := n.Args[0], n.Args[1]
	x, y := a.operand(left, args[0]), a.operand(right, args[1])
	switch want &= ir.Orders(x.on[a.side], y.on[a.side]); want {
	case 0:
		return false
	case ir.Less | ir.Greater:
		second, ok := a.pick()
		if !ok {
			return true
		}
		if want = ir.Less; second {
			want = ir.Greater
		}
	}
	a.relate(n, args, want, 0)
	if want&ir.Less == 0 {
		a.learnOrder(left, right)
	}
	if want&ir.Greater == 0 {
		a.learnOrder(right, left)
	}
	forLeft, forRight := a.allowed(a.side, x, want, y), a.allowed(a.side, y, want.Mirror(), x)
	if !a.within(left, args[0], forLeft) || !a.within(right, args[1], forRight) {
		return false
	}
	return a.differenceIs(left, right, want) && a.differenceIs(right, left, want.Mirror())
}

// nearlyOrdered assumes a wanted order on one side or the other, which leaves the
// difference of the operands within the test's error of that order on both.
func (a *assumption) nearlyOrdered(n *ir.Node, test ref, want ir.Order) bool {
	args := a.tape[test].args
	x, y := a.operand(n.Args[0], args[0]).on[a.side], a.operand(n.Args[1], args[1]).on[a.side]
	if x.IsEmpty() || y.IsEmpty() {
		return false
	}
	difference := a.relate(n, args, want, a.tape[test].err.Mag())
	return a.within(n.Args[0], args[0], y.Add(difference)) && a.within(n.Args[1], args[1], x.Sub(difference))
}

// allowed encloses the values of x that stand in a wanted order to y's, on side s.
func (m *machine) allowed(s side, x *entry, want ir.Order, y *entry) span {
	bound := y.on[s]
	if want&ir.Same == 0 { // unequal numbers on a grid are a whole step apart
		step := pow2(min(x.grid[s], y.grid[s]))
		bound = span{Lo: -interval.AddUp(-bound.Lo, -step), Hi: interval.AddUp(bound.Hi, -step)}
		if s == inFloats {
			bound = bound.Meet(span{Lo: m.format.Next(y.on[s].Lo), Hi: m.format.Prev(y.on[s].Hi)})
		}
	}
	if want&ir.Less != 0 {
		bound.Lo = math.Inf(-1)
	}
	if want&ir.Greater != 0 {
		bound.Hi = math.Inf(1)
	}
	return bound
}

// differenceIs passes the order of x and y to the node x − y, if there is one.
// Rounding keeps the sign of a difference.
func (a *assumption) differenceIs(x, y ir.ID, want ir.Order) bool {
	id, ok := a.differences[[2]ir.ID{x, y}]
	if !ok {
		return true
	}
	if r := a.known(id); r != none && !a.failed(r) {
		return a.within(id, r, a.allowed(a.side, &a.tape[r], want, &a.tape[zero]))
	}
	known := &a.edit(id).orders[a.side]
	if *known != 0 {
		want &= *known
	}
	*known = want
	return want != 0
}

// withOrders narrows a new difference by the known orders of its operands.
func (m *machine) withOrders(r ref, known [2]ir.Order) ref {
	if m.failed(r) {
		return r
	}
	e := m.tape[r]
	for _, s := range sides {
		if known[s] != 0 && e.has(s) && !m.narrow(&e, s, m.allowed(s, &e, known[s], &m.tape[zero])) {
			e.drop(s)
		}
	}
	return m.record(&e)
}

// within assumes that the number id, whose user read the entry made, is in bound.
func (a *assumption) within(id ir.ID, made ref, bound span) bool {
	e := *a.operand(id, made)
	before := e.on[a.side]
	if before.IsEmpty() || !a.narrow(&e, a.side, bound) {
		return false
	}
	if a.work++; e.on[a.side] == before || a.work > maxAssumed {
		return true
	}
	if a.current(id, made) != none {
		a.edit(id).ref = a.push(&e)
	}
	// Exact operations pass the bound on.
	n, args, value := &a.nodes[id], a.tape[made].args, e.on[a.side]
	switch n.Op {
	case ir.Neg:
		return a.within(n.Args[0], args[0], value.Neg())
	case ir.Min, ir.Max:
		if n.Op == ir.Min {
			value.Hi = math.Inf(1)
		} else {
			value.Lo = math.Inf(-1)
		}
		return a.within(n.Args[0], args[0], value) && a.within(n.Args[1], args[1], value)
	case ir.Abs:
		x := a.operand(n.Args[0], args[0]).on[a.side]
		halves := [2]span{x.Meet(value.Neg()), x.Meet(value)}
		if value.Lo > 0 && !halves[0].IsEmpty() && !halves[1].IsEmpty() {
			// There is a hole around zero, which only a choice of sign can keep.
			if second, ok := a.pick(); ok && second {
				halves[0] = interval.Empty
			} else if ok {
				halves[1] = interval.Empty
			}
		}
		bound := halves[0].Hull(halves[1])
		if a.relates(a.side) && !bound.IsEmpty() {
			a.learn(a.side, a.operandForm(n.Args[0], a.narrowest(n.Args[0], args[0]), a.side), bound)
		}
		return a.within(n.Args[0], args[0], bound)
	}
	return true
}

// narrow meets e's value on side s with bound, and reports whether any is left.
func (m *machine) narrow(e *entry, s side, bound span) bool {
	if e.on[s] = e.on[s].Meet(bound); e.on[s].IsEmpty() {
		return false
	}
	real, float := &e.on[inReals], &e.on[inFloats]
	if m.stablePass && e.hasBoth() { // both runs are here, within err of each other
		*float = float.Meet(real.Add(e.err))
	}
	if !float.IsEmpty() {
		*float = m.format.inward(*float)
	}
	if !float.IsEmpty() {
		e.grid[inFloats] = m.format.gridIn(*float, e.grid[inFloats])
		if m.stablePass {
			*real = real.Meet(float.Sub(e.err))
		}
	}
	return e.hasBoth() || !m.stablePass && e.has(s)
}
