package transform

import (
	"slices"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/ir"
	"github.com/stablefp/stablefp/internal/ir/graph"
)

// maxRestoredLets bounds work that serves only the reader.
const maxRestoredLets = 32

// restoreLets gives body the names that the original program had for its
// arithmetic. Let is by need, so binding them at the top changes nothing.
func restoreLets(g *graph.Graph, body expr.Stmt) expr.Stmt {
	names := letNames(g)
	if len(names) == 0 || len(names) > maxRestoredLets {
		return body
	}
	var named []expr.Variable
	var values []expr.Num
	captures := false
	done := map[expr.Node]expr.Node{}
	var rename func(expr.Node) expr.Node
	rename = func(n expr.Node) expr.Node {
		result, ok := done[n]
		if ok {
			return result
		}
		_, isLet := n.(*expr.Binding)
		captures = captures || isLet
		result = g.MapChildren(n, rename)
		if v, ok := names[n]; ok {
			named, values = append(named, v), append(values, result.(expr.Num))
			result = v
		}
		done[n] = result
		return result
	}
	restored := rename(body).(expr.Stmt)
	for i, v := range slices.Backward(named) {
		restored = expr.Let(v, values[i], restored)
	}
	if _, tooDeep := restored.(*expr.Invalid); captures || tooDeep {
		return body
	}
	return restored
}

// letNames returns the trees that have a name which means nothing else.
func letNames(g *graph.Graph) map[expr.Node]expr.Variable {
	var order []expr.Variable
	meaning := map[expr.Variable]ir.ID{}
	for _, name := range g.Params {
		meaning[expr.Var(name)] = ir.None
	}
	g.Trace(func(n expr.Node, id ir.ID) {
		if v, ok := n.(expr.Variable); ok {
			if before, seen := meaning[v]; !seen {
				meaning[v], order = id, append(order, v)
			} else if before != id {
				meaning[v] = ir.None
			}
		}
	})
	names, nests := map[expr.Node]expr.Variable{}, g.Contains(ir.Select, ir.Limit)
	for _, v := range slices.Backward(order) {
		if id := meaning[v]; id != ir.None && g.Nodes[id].Op.IsArithmetic() && !nests[id] {
			names[g.Tree(id)] = v
		}
	}
	return names
}
