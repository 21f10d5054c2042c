package lift

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// An operandOrder is operands that lifting evaluates from left to right. Go orders only
// their calls: in f(x, g()), it may read x before g has changed it, or after.
type operandOrder []evaluation

type evaluation struct {
	expr            ast.Expr
	value           *Term  // nil if it stands for the loads within expr
	changes, serial int    // the lifter's, just after it
	from            *place // if it is a load
}

// eval returns the value of the next operand.
func (s *operandOrder) eval(l *lifter, e ast.Expr) *Term {
	value := l.eval(e)
	*s = append(*s, evaluation{expr: e, changes: l.changes})
	return value
}

// noteIndices adds the variables within the indices of an assignment's targets.
func (s *operandOrder) noteIndices(l *lifter, targets []ast.Expr) {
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
				if c := l.frame.variables[v]; inIndex && c != nil && c.addressTaken {
					*s = append(*s, evaluation{expr: n, value: l.contents(l.state, c), changes: l.changes, serial: l.serial})
				}
			}
			return true
		})
	}
	for _, e := range targets {
		visit(e, false)
	}
}

// check ends the lifting if a later operand has assigned to what an earlier one
// reads outside any call.
func (s operandOrder) check(l *lifter) {
	for _, first := range s {
		switch {
		case first.changes == l.changes || l.state.dead:
		case first.value != nil:
			l.checkUnchanged(first)
		default:
			for _, load := range l.unorderedLoads(first.expr) {
				l.checkUnchanged(load)
			}
		}
	}
}

// unorderedLoads returns the loads of e that no call, receive, && or || puts before what follows e.
func (l *lifter) unorderedLoads(e ast.Expr) (loads []evaluation) {
	ast.Inspect(e, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.FuncLit:
			return false
		case *ast.CallExpr:
			return l.frame.info.Types[n.Fun].IsType()
		case *ast.BinaryExpr:
			return n.Op != token.LAND && n.Op != token.LOR
		case *ast.UnaryExpr:
			return n.Op != token.ARROW
		case ast.Expr:
			if load, ok := l.loaded[n]; ok {
				loads = append(loads, load)
			}
		}
		return true
	})
	return loads
}

// checkUnchanged evaluates an operand again, after the calls to its right. If they have surely
// changed it, the lifting ends. If they only may have, tests that read it are taken on trust.
func (l *lifter) checkUnchanged(first evaluation) {
	mayMatter := func(p Part) bool { return p.Sort != Other || first.from != nil && holdsFloats(first.from.typ, 0) }
	parts := first.value.Parts()
	if !slices.ContainsFunc(parts, mayMatter) {
		return
	}
	wasOwn, before := l.inOwnText, l.snapshot()
	l.inOwnText = false
	again := first.value
	if !l.hasCall(first.expr) {
		again = l.eval(first.expr)
	} else if first.from != nil {
		again = l.load(first.from)
	}
	l.inOwnText = wasOwn
	l.dropTestsSince(before)
	// A store that only may overlap the operand invalidates it, and the second load then
	// gives an input that is newer than the first evaluation: the change is only possible.
	// But a variable that now holds a new input from another cell has surely been assigned.
	isVariable := first.from != nil && first.from.cell != nil && first.from.cell.isVariable() &&
		!slices.ContainsFunc(first.from.selectors, func(s selector) bool { return s.index < 0 })
	isFresh := func(input *Term) bool {
		return input.Origin.serial > first.serial && (!isVariable || input.Origin.cell == first.from.cell)
	}
	for i, now := range again.Parts() {
		if i >= len(parts) || !mayMatter(parts[i]) || now.Plain() == parts[i].Plain() {
			continue
		}
		if !slices.ContainsFunc(Inputs(false, now.Term), isFresh) {
			l.fail(first.expr.Pos(), "a call to the right of %s changes it, and Go does not say which comes first", types.ExprString(first.expr))
		}
		for _, input := range Inputs(false, parts[i].Term) {
			l.unordered[input] = true
		}
	}
}

// hasCall reports whether e has a call or a receive, so that it cannot be evaluated again.
func (l *lifter) hasCall(e ast.Expr) (found bool) {
	ast.Inspect(e, func(n ast.Node) bool {
		call, ok := n.(*ast.CallExpr)
		unary, isUnary := n.(*ast.UnaryExpr)
		found = found || ok && !l.frame.info.Types[call.Fun].IsType() || isUnary && unary.Op == token.ARROW
		return !found
	})
	return found
}
