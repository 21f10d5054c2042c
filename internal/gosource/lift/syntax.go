package lift

import (
	"go/ast"
	"go/token"
	"go/types"
)

// This file has the questions that lifting asks of syntax alone.

// assignedIn returns the variables that n may change after declaring them.
func assignedIn(info *types.Info, n ast.Node) map[*types.Var]bool {
	assigned := map[*types.Var]bool{}
	for _, e := range targetsIn(info, n) {
		if v, _ := variableAt(info, e); v != nil {
			assigned[v] = true
		}
	}
	return assigned
}

// targetsIn returns the expressions that n assigns to, or takes the address of.
func targetsIn(info *types.Info, n ast.Node) (targets []ast.Expr) {
	ast.Inspect(n, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.AssignStmt:
			targets = append(targets, n.Lhs...)
		case *ast.IncDecStmt:
			targets = append(targets, n.X)
		case *ast.RangeStmt:
			targets = append(targets, n.Key, n.Value)
		case *ast.SliceExpr:
			if t := info.TypeOf(n.X); t != nil {
				if _, isArray := t.Underlying().(*types.Array); isArray {
					targets = append(targets, n.X)
				}
			}
		case *ast.UnaryExpr:
			if n.Op == token.AND {
				targets = append(targets, n.X)
			}
		case *ast.SelectorExpr:
			if s := info.Selections[n]; s != nil && s.Kind() == types.MethodVal {
				if _, wantsPointer := s.Obj().(*types.Func).Signature().Recv().Type().(*types.Pointer); wantsPointer {
					targets = append(targets, n.X)
				}
			}
		}
		return true
	})
	return targets
}

// variableAt returns the variable of which e is a part, or else whether e is
// reached through a reference.
func variableAt(info *types.Info, e ast.Expr) (v *types.Var, indirect bool) {
	var operand ast.Expr
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		v, _ = info.Uses[e].(*types.Var)
		return v, false
	case *ast.StarExpr:
		return nil, true
	case *ast.IndexExpr:
		operand = e.X
	case *ast.SelectorExpr:
		selection := info.Selections[e]
		if selection == nil {
			return variableAt(info, e.Sel)
		}
		if operand = e.X; selection.Indirect() {
			return nil, true
		}
	default:
		return nil, false
	}
	if t := info.TypeOf(operand); t != nil {
		switch t.Underlying().(type) {
		case *types.Struct, *types.Array:
			return variableAt(info, operand)
		}
	}
	return nil, true
}

// liesOutside reports whether the target e is reached through a reference, or is part of
// a variable that function does not declare.
func liesOutside(info *types.Info, e ast.Expr, function ast.Node) bool {
	v, indirect := variableAt(info, e)
	return indirect || v != nil && (v.Pos() < function.Pos() || v.Pos() > function.End())
}

// isEverAssigned reports whether the variable key may change, as far as body tells.
func isEverAssigned(info *types.Info, body *ast.BlockStmt, key any) bool {
	v, _ := key.(*types.Var)
	if v == nil {
		return true
	}
	outlivesBody := v.Pos() < body.Pos() && v.Parent() != nil && v.Parent().End() > body.End()
	return outlivesBody || assignedIn(info, body)[v]
}

// startsAtGlobal reports whether e is a global, or is reached from one.
func startsAtGlobal(info *types.Info, e ast.Expr) bool {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		v, ok := info.Uses[e].(*types.Var)
		return ok && isGlobal(v)
	case *ast.SelectorExpr:
		return startsAtGlobal(info, e.X) || startsAtGlobal(info, e.Sel)
	case *ast.IndexExpr:
		return startsAtGlobal(info, e.X)
	case *ast.StarExpr:
		return startsAtGlobal(info, e.X)
	}
	return false
}

func hasDefer(body *ast.BlockStmt) (found bool) {
	ast.Inspect(body, func(n ast.Node) bool {
		_, ok := n.(*ast.DeferStmt)
		found = found || ok
		return !found
	})
	return found
}
