package transform

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/stablefp/stablefp/beta"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/ir"
	"github.com/stablefp/stablefp/internal/ir/graph"
)

// A tau transforms one graph, each node once.
type tau struct {
	*graph.Graph
	rule    beta.Rule
	uses    []int32
	nests   []bool // the node holds a conditional or a discrete operation, so its transformed form can fail
	limited []bool // the node holds a loop's limit
	split   []bool // the guard is not given to the rule whole
	pairs   map[ir.ID]beta.Pair
	guarded map[expr.Node]expr.Node
	size    *graph.Tally // of the guards so far
	err     error
}

func newTau(g *graph.Graph, rule beta.Rule) *tau {
	t := &tau{
		Graph: g, rule: rule, uses: g.Uses(), limited: g.Contains(ir.Limit),
		nests: g.Contains(append([]ir.Op{ir.Select, ir.Limit}, ir.DiscreteOps...)...),
		split: make([]bool, len(g.Nodes)), pairs: map[ir.ID]beta.Pair{}, guarded: map[expr.Node]expr.Node{},
		size: g.NewTally(),
	}
	isConnective := func(id ir.ID) bool { return g.Nodes[id].Op.Info().Class == ir.Connective }
	for id := range g.Root {
		if !isConnective(id) {
			continue
		}
		for _, arg := range g.Nodes[id].Operands() {
			// The rule would lift a shared connective again for each guard that holds it.
			t.split[id] = t.split[id] || t.nests[arg] || t.split[arg] || isConnective(arg) && t.uses[arg] > 1
		}
	}
	return t
}

// stmt is τ of a node of the graph.
func (t *tau) stmt(id ir.ID) expr.Stmt {
	n := t.guardInner(t.Tree(id))
	if nested, ok := n.(*expr.Nested); ok {
		return nested.Stmt()
	}
	return n.(expr.Stmt)
}

// guardInner replaces each of the program's conditionals and discrete operations in n by its τ.
func (t *tau) guardInner(n expr.Node) expr.Node {
	id, original := t.ID(n)
	if original && !t.nests[id] || t.err != nil {
		return n
	}
	result, ok := t.guarded[n]
	if !ok {
		switch {
		case original && t.Nodes[id].Op == ir.Select:
			result = expr.Value(t.conditional(id))
		case original && t.Nodes[id].Op.IsDiscrete():
			result = t.choice(id)
		default:
			result = t.MapChildren(n, t.guardInner)
		}
		t.guarded[n] = result
	}
	return result
}

// conditional is the paper's τ of an n-ary conditional. Each guard is its own
// β⁺ and the β⁻ of those before it; the guards share that conjunction.
func (t *tau) conditional(id ir.ID) expr.Stmt {
	var chain expr.Chain
	var refuted expr.Cond
	for {
		guard, then, otherwise := t.Nodes[id].Args[0], t.Nodes[id].Args[1], t.Nodes[id].Args[2]
		pair := t.guard(guard)
		chain = chain.ElseIf(after(refuted, pair.Pos, t.nests[guard]), t.stmt(then))
		refuted = after(refuted, pair.Neg, t.nests[guard])
		if id = otherwise; t.Nodes[id].Op != ir.Select || t.uses[id] > 1 {
			return chain.ElseIf(refuted, t.stmt(id)).Else(expr.Warning())
		}
	}
}

// after returns c ∧ earlier, where nil is true. If c can fail, it comes second.
func after(earlier, c expr.Cond, canFail bool) expr.Cond {
	switch {
	case earlier == nil:
		return c
	case canFail:
		return expr.And(earlier, c)
	case implies(c, earlier):
		return c
	}
	return expr.And(c, earlier)
}

// implies recognises a comparison that is d, or its strict form.
func implies(c, d expr.Cond) bool {
	x, ok := c.(*expr.Comparison)
	y, alsoOK := d.(*expr.Comparison)
	if !ok || !alsoOK || ir.Op(x.Op()).Accepts()&^ir.Op(y.Op()).Accepts() != 0 {
		return false
	}
	return expr.Equal(x.Left(), y.Left()) && expr.Equal(x.Right(), y.Right())
}

// guard returns β⁺ and β⁻ of the condition id.
func (t *tau) guard(id ir.ID) beta.Pair {
	pair, ok := t.pairs[id]
	if !ok {
		if t.split[id] {
			pair = t.connect(&t.Nodes[id])
		} else {
			pair = t.ask(id)
		}
		t.pairs[id] = pair
		t.count(pair.Pos)
		t.count(pair.Neg)
	}
	return pair
}

// count stops the work once the guards are too large for any program.
func (t *tau) count(guard expr.Cond) {
	t.size.Add(guard)
	t.err = cmp.Or(t.err, t.size.Err())
}

// connect lifts β over a connective: a ∧ b is surely true if both are, and surely
// false if either is. Or is the same with true and false swapped.
//
// "Either" is not enough where an operand holds a test of its own. If a is in doubt
// and b surely false, one run may skip b while the other meets an unstable test
// inside it. So there b counts only once a is surely true, and the transformed run
// evaluates the same tests as the float and the real run.
func (t *tau) connect(n *ir.Node) beta.Pair {
	a := t.guard(n.Args[0])
	if n.Op == ir.Not {
		return flip(a)
	}
	b := t.guard(n.Args[1])
	if n.Op == ir.Or {
		a, b = flip(a), flip(b)
	}
	if t.nests[n.Args[0]] || t.nests[n.Args[1]] {
		b.Neg = expr.And(a.Pos, b.Neg)
	}
	both := beta.Pair{Pos: expr.And(a.Pos, b.Pos), Neg: expr.Or(a.Neg, b.Neg)}
	if n.Op == ir.Or {
		return flip(both)
	}
	return both
}

func flip(p beta.Pair) beta.Pair { return beta.Pair{Pos: p.Neg, Neg: p.Pos} }

// ask returns the rule's β⁺ and β⁻ of the guard id, made safe to use.
//
// The rule may assume that the tests inside the guard are stable. Here that is made
// true: each is replaced by its τ, which ends the run with the warning if it is not.
func (t *tau) ask(id ir.ID) beta.Pair {
	pair, sides := t.call(t.Cond(id)), t.Nodes[id].Operands()
	if !t.nests[id] {
		return pair
	}
	return beta.Pair{Pos: t.force(pair.Pos, id, sides), Neg: t.force(pair.Neg, id, sides)}
}

// call returns the rule's answer, or after any error one that decides nothing.
func (t *tau) call(guard expr.Cond) beta.Pair {
	undecided := beta.Pair{Pos: expr.False(), Neg: expr.False()}
	if t.err != nil {
		return undecided
	}
	pair, err := t.rule(guard)
	if bad, ok := expr.Or(pair.Pos, pair.Neg).(*expr.Invalid); ok && err == nil {
		err = fmt.Errorf("β⁺ or β⁻ of %s is nil or invalid: %w", ir.Brief(guard.String()), bad.Err())
	}
	if t.err = err; err != nil {
		return undecided
	}
	return pair
}

// force returns c, a condition about the node id, with the tests inside it guarded.
//
// A test is checked only if it is evaluated, and c need not read all of id's sides.
// So "side == side" goes in front for each that holds a test and may go unread.
// With a loop about it always does, or c's own copy of the loop, in a margin, might
// pass the limit where the real run does not.
func (t *tau) force(c expr.Cond, id ir.ID, sides []ir.ID) expr.Cond {
	all := c
	for _, side := range slices.Backward(sides) {
		if n := t.Num(side); t.nests[side] && (t.limited[id] || !reads(c, n, 2)) {
			all = expr.And(expr.Eq(n, n), all)
		}
	}
	return t.guardInner(all).(expr.Cond)
}

// reads reports whether evaluating n is sure to evaluate part, at most depth levels down.
func reads(n, part expr.Node, depth int) bool {
	switch n.(type) {
	case *expr.Comparison, *expr.Operation:
		for _, child := range expr.Children(n) {
			if child == part || depth > 1 && reads(child, part, depth-1) {
				return true
			}
		}
	}
	return false
}
