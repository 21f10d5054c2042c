package margin

import (
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/ir"
)

// sureTie returns a condition under which the comparison n, which x and y
// decide, is a tie in both arithmetics. A clamp such as max(e, 0) ties with 0 on
// a whole region of inputs, and is exact there.
func (d *Deriver) sureTie(n *ir.Node, x, y ir.ID) expr.Cond {
	exact := allOf(d.exactWhen(x), d.exactWhen(y))
	if exact == expr.False() {
		return exact
	}
	tie := allOf(expr.Eq(d.graph.Num(n.Args[0]), d.graph.Num(n.Args[1])), exact)
	if d.bound(y).finite { // and so is x, in a tie
		return tie
	}
	return both(tie, d.isFinite(d.bound(x)))
}

// exactWhen returns a condition under which the node id is its real value, if
// its given holds and it is finite: that it selects an exact number.
func (d *Deriver) exactWhen(id ir.ID) expr.Cond {
	n, b := &d.graph.Nodes[id], d.bound(id)
	if b.exactWhen != nil {
		return b.exactWhen
	}
	when := expr.False()
	switch {
	case n.Op == ir.Warn || n.Op == ir.Limit: // no run gets a value from it
	case b.isExact():
		when = expr.True()
	case d.isArithmeticOnChoices(id):
		when = d.unrounded(id)
	case n.Op == ir.Neg || n.Op == ir.Abs:
		when = d.exactWhen(n.Args[0])
	case n.Op == ir.Select:
		guard := d.graph.Cond(n.Args[0])
		when = anyOf(allOf(guard, d.exactWhen(n.Args[1])), allOf(expr.Not(guard), d.exactWhen(n.Args[2])))
	case n.Op == ir.Min || n.Op == ir.Max:
		first, second := d.order(n, d.bound(n.Args[0]), d.bound(n.Args[1]))
		if n.Op == ir.Max {
			first, second = second, first
		}
		when = anyOf(allOf(first, d.exactWhen(n.Args[0])), allOf(second, d.exactWhen(n.Args[1])))
	}
	b.exactWhen = when
	return when
}

// allOf and anyOf are And and Or, with true and false folded away.
func allOf(a, b expr.Cond) expr.Cond { return folded(expr.And, expr.True(), expr.False(), a, b) }
func anyOf(a, b expr.Cond) expr.Cond { return folded(expr.Or, expr.False(), expr.True(), a, b) }

func folded(join func(...expr.Cond) expr.Cond, neutral, decisive, a, b expr.Cond) expr.Cond {
	switch {
	case a == decisive || b == neutral:
		return a
	case b == decisive || a == neutral:
		return b
	}
	return join(a, b)
}
