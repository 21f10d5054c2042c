package lift

import (
	"go/ast"
	"go/token"
	"go/types"
)

// storesFloats reports whether the text of function stores a float, or a reference to one,
// anywhere but in its own variables and in the slices and maps that it makes. To take an
// address is not to store: a store through it is seen where it stands.
func storesFloats(info *types.Info, function ast.Node) (found bool) {
	isOwn := ownContainers(info, function)
	storeIn := func(container ast.Expr, typ types.Type) {
		found = found || !isOwn[variableNamed(info, container)] && carriesFloats(typ)
	}
	assign := func(targets ...ast.Expr) {
		for _, e := range targets {
			_, indirect := variableAt(info, e)
			if element, ok := ast.Unparen(e).(*ast.IndexExpr); ok && indirect {
				storeIn(element.X, info.TypeOf(element.X)) // a map keeps the key too
			} else if liesOutside(info, e, function) {
				found = found || carriesFloats(info.TypeOf(e))
			}
		}
	}
	ast.Inspect(function, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.AssignStmt:
			assign(n.Lhs...)
		case *ast.IncDecStmt:
			assign(n.X)
		case *ast.RangeStmt:
			assign(n.Key, n.Value)
		case *ast.SendStmt:
			storeIn(n.Chan, info.TypeOf(n.Value))
		case *ast.CallExpr:
			if name := builtinName(info, n); name == "append" || name == "copy" {
				storeIn(n.Args[0], info.TypeOf(n.Args[0]))
			}
		}
		return !found
	})
	return found
}

// ownContainers returns the variables of function that refer only to memory that it has
// made. Each starts as nil, a literal or what make gives, and is only appended to.
func ownContainers(info *types.Info, function ast.Node) map[*types.Var]bool {
	isOwn, keepsOwn := map[*types.Var]bool{}, map[ast.Expr]bool{}
	bind := func(name, value ast.Expr, declares bool) {
		v := variableNamed(info, name)
		call, _ := value.(*ast.CallExpr)
		_, isLiteral := value.(*ast.CompositeLit)
		isNew := value == nil || isLiteral || call != nil && builtinName(info, call) == "make"
		keepsOwn[name] = isNew || call != nil && builtinName(info, call) == "append" && variableNamed(info, call.Args[0]) == v
		if v != nil && declares && isNew {
			isOwn[v] = true
		}
	}
	ast.Inspect(function, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.ValueSpec:
			for i, name := range n.Names {
				if len(n.Values) == 0 {
					bind(name, nil, true)
				} else if len(n.Values) == len(n.Names) {
					bind(name, n.Values[i], true)
				}
			}
		case *ast.AssignStmt:
			for i := 0; len(n.Lhs) == len(n.Rhs) && i < len(n.Lhs); i++ {
				bind(n.Lhs[i], n.Rhs[i], n.Tok == token.DEFINE && info.Defs[n.Lhs[i].(*ast.Ident)] != nil)
			}
		}
		return true
	})
	for _, e := range targetsIn(info, function) {
		if !keepsOwn[e] {
			delete(isOwn, variableNamed(info, e))
		}
	}
	return isOwn
}

// variableNamed returns the variable whose name e is, or nil.
func variableNamed(info *types.Info, e ast.Expr) *types.Var {
	name, _ := ast.Unparen(e).(*ast.Ident)
	v, _ := info.ObjectOf(name).(*types.Var)
	return v
}

// builtinName returns the name of the built-in function that e calls, or is empty.
func builtinName(info *types.Info, e *ast.CallExpr) string {
	if !info.Types[e.Fun].IsBuiltin() {
		return ""
	}
	return types.ExprString(ast.Unparen(e.Fun))
}

// carriesFloats is holdsFloats, for which an unsafe.Pointer counts too.
func carriesFloats(t types.Type) bool { return holdsFloats(t, 0) || mayRefer(t) }
