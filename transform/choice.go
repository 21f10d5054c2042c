package transform

import (
	"github.com/stablefp/stablefp/beta"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/ir"
	"github.com/stablefp/stablefp/internal/ir/graph"
)

// choice is τ of floor or its like: the operation if it is sure to choose as real
// arithmetic does, and otherwise the warning. So a rule may take it to be stable,
// as it does an inner conditional.
func (t *tau) choice(id ir.ID) expr.Node {
	t.guarded[t.Tree(id)] = expr.Value(expr.Warning()) // should the rule's answer read the node itself
	same := t.call(t.Question(id)).Pos
	var unread []ir.ID // none, as the result reads every operand; but a loop must come first
	if t.limited[id] {
		unread = t.Nodes[id].Deciders()
	}
	same = t.force(same, id, unread)
	t.count(same)
	result := t.MapChildren(t.Tree(id), t.guardInner).(expr.Num)
	if same == expr.True() {
		return result
	}
	var chain expr.Chain
	if c, ok := same.(*expr.Connective); ok && c.Op() == expr.OpOr {
		// A branch of its own keeps the rare second test from being computed every time.
		chain, same = expr.If(c.Args()[0], result), c.Args()[1]
	}
	return expr.Value(chain.ElseIf(same, result).Else(expr.Warning()))
}

// backedByDynamic returns a rule that, wherever a recent operation, such as floor
// or hypot, is concerned, is sure only if both rule and Dynamic are. A user's rule may
// have been written without these in mind, and pass them for something that it knows.
func backedByDynamic(f *expr.Func, g *graph.Graph, rule beta.Rule) (beta.Rule, error) {
	var recent []ir.Op
	for op := range ir.NumOps {
		if op.IsRecent() {
			recent = append(recent, op)
		}
	}
	doubtful := g.Contains(recent...)
	if !doubtful[g.Root] {
		return rule, nil
	}
	dynamic, _, err := beta.Dynamic().Prepare(f)
	return func(guard expr.Cond) (beta.Pair, error) {
		pair, err := rule(guard)
		if id, isGuard := g.ID(guard); err != nil || isGuard && !doubtful[id] {
			return pair, err
		}
		sure, err := dynamic(guard)
		return beta.Pair{Pos: expr.And(pair.Pos, sure.Pos), Neg: expr.And(pair.Neg, sure.Neg)}, err
	}, err
}
