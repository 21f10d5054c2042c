package lift

import (
	"go/ast"
	"go/types"
	"slices"
)

// A sequence is operands that lifting evaluates from left to right. Go orders only
// their calls: in f(x, g()), it may read x before g has changed it, or after.
type sequence []evaluation

type evaluation struct {
	expr            ast.Expr
	value           *Term
	changes, serial int // the lifter's, just after it
}

// eval returns the value of the next operand.
func (s *sequence) eval(l *lifter, e ast.Expr) *Term {
	before := l.mark()
	value := l.eval(e)
	if l.changes == before.changes && len(l.result.Tests) == before.tests {
		*s = append(*s, evaluation{e, value, l.changes, l.serial})
	}
	return value
}

// noteIndices adds the variables within the indices of an assignment's targets.
func (s *sequence) noteIndices(l *lifter, targets []ast.Expr) {
	var visit func(n ast.Node, inIndex bool)
	visit = func(n ast.Node, inIndex bool) {
		ast.Inspect(n, func(n ast.Node) bool {
			switch n := n.(type) {
			case *ast.IndexExpr:
				visit(n.X, inIndex)
				visit(n.Index, true)
				return false
			case *ast.Ident:
				v, _ := l.frame.info.Uses[n].(*types.Var)
				if c := l.frame.variables[v]; inIndex && c != nil && c.shared {
					*s = append(*s, evaluation{n, l.contents(l.state, c), l.changes, l.serial})
				}
			}
			return true
		})
	}
	for _, e := range targets {
		visit(e, false)
	}
}

// check ends the lifting if a later operand has assigned to a number or a bool that an
// earlier one reads outside any call.
func (s sequence) check(l *lifter) {
	for _, first := range s {
		if first.changes == l.changes || l.state.dead || l.hasCall(first.expr) {
			continue
		}
		parts := first.value.Parts()
		if !slices.ContainsFunc(parts, func(p Part) bool { return p.Sort != Other }) {
			continue
		}
		wasOwn := l.own
		l.own = false
		again := l.eval(first.expr).Parts()
		l.own = wasOwn
		// A newer input was loaded afresh, since it was only perhaps changed.
		isFresh := func(input *Term) bool { return input.Origin.serial > first.serial }
		for i, p := range parts[:min(len(parts), len(again))] {
			if p.Sort != Other && again[i].Plain() != p.Plain() && !slices.ContainsFunc(Inputs(false, again[i].Term), isFresh) {
				l.fail(first.expr.Pos(), "a call to the right of %s changes it, and Go does not say which comes first", types.ExprString(first.expr))
			}
		}
	}
}

func (l *lifter) hasCall(e ast.Expr) (found bool) {
	ast.Inspect(e, func(n ast.Node) bool {
		call, ok := n.(*ast.CallExpr)
		found = found || ok && !l.frame.info.Types[call.Fun].IsType()
		return !found
	})
	return found
}
