package lift

import (
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/types/typeutil"
)

// A summary says what a function and its callees may do, judged by their text alone.
type summary struct {
	compares  bool // floats, or takes a step function of one
	computes  bool // a float, with rounding
	mayChange bool // anything but its own variables
}

func (s *summary) add(t summary) {
	*s = summary{s.compares || t.compares, s.computes || t.computes, s.mayChange || t.mayChange}
}

// Compares reports whether d, or a function that it calls, may compare floats.
func (s *Source) Compares(d *Decl) bool { return s.summaryOf(d).compares }

func (s *Source) summaryOf(d *Decl) summary {
	if d == nil {
		return summary{computes: true, mayChange: true}
	}
	s.mu.Lock()
	all, ok := s.summaries[d]
	s.mu.Unlock()
	if !ok {
		all = s.summarize(d.Package.Info, d.Syntax)
		s.mu.Lock()
		s.summaries[d] = all
		s.mu.Unlock()
	}
	return all
}

// summarize reads a declaration or a literal, and each function that it leads to.
func (s *Source) summarize(info *types.Info, function ast.Node) (all summary) {
	seen := map[*Decl]bool{}
	var read func(info *types.Info, function ast.Node)
	read = func(info *types.Info, function ast.Node) {
		for _, e := range targetsIn(info, function) {
			v, indirect := variableAt(info, e)
			all.mayChange = all.mayChange || indirect || v != nil && (v.Pos() < function.Pos() || v.Pos() > function.End())
		}
		ast.Inspect(function, func(n ast.Node) bool {
			all.add(s.summarizeNode(info, n))
			if name, ok := n.(*ast.Ident); ok {
				f, _ := info.Uses[name].(*types.Func)
				d := s.Decl(f)
				if d != nil && d.IsTwin {
					d = d.original()
				}
				if d != nil && !seen[d] {
					seen[d] = true
					read(d.Package.Info, d.Syntax)
				}
			}
			return all != summary{true, true, true}
		})
	}
	read(info, function)
	return all
}

func (s *Source) summarizeNode(info *types.Info, n ast.Node) summary {
	isFloat := func(e ast.Expr) bool {
		known := info.Types[e]
		return known.Type != nil && known.Value == nil && comparesAsFloat(known.Type)
	}
	switch n := n.(type) {
	case *ast.BinaryExpr:
		_, isRelation := relations[n.Op]
		onFloats := isFloat(n.X) || isFloat(n.Y)
		return summary{compares: onFloats && isRelation, computes: onFloats && !isRelation}
	case *ast.AssignStmt:
		return summary{computes: n.Tok != token.ASSIGN && n.Tok != token.DEFINE && isFloat(n.Lhs[0])}
	case *ast.IncDecStmt:
		return summary{computes: isFloat(n.X)}
	case *ast.SwitchStmt:
		return summary{compares: n.Tag != nil && isFloat(n.Tag)}
	case *ast.GoStmt, *ast.SendStmt, *ast.SelectStmt:
		return summary{mayChange: true}
	case *ast.UnaryExpr:
		return summary{mayChange: n.Op == token.ARROW}
	case *ast.CallExpr:
		onFloats := len(n.Args) > 0 && isFloat(n.Args[0])
		if known := info.Types[n.Fun]; known.IsType() {
			return summary{compares: onFloats && SortOf(known.Type) == Int, computes: onFloats && SortOf(known.Type) == Float32}
		}
		switch callee := typeutil.Callee(info, n).(type) {
		case *types.Builtin:
			name := callee.Name()
			return summary{mayChange: name != "len" && name != "cap" && name != "min" && name != "max" && name != "make" && name != "new"}
		case *types.Func:
			if callee.Pkg() != nil && callee.Pkg().Path() == "math" {
				op, isOp := mathOps[callee.Name()]
				return summary{compares: !isOp || isExact(op), computes: !isOp || !isExact(op)}
			}
			if s.Decl(callee) != nil {
				return summary{}
			}
			return summary{compares: callee.Pkg() != nil && comparingPackages[callee.Pkg().Path()], computes: onFloats, mayChange: true}
		}
		return summary{computes: onFloats, mayChange: true}
	}
	return summary{}
}

// comparesAsFloat reports whether == on values of type t may compare floats.
func comparesAsFloat(t types.Type) bool {
	if param, ok := types.Unalias(t).(*types.TypeParam); ok {
		return representative(param) != nil || param.Constraint().Underlying().(*types.Interface).IsComparable()
	}
	switch t := t.Underlying().(type) {
	case *types.Basic:
		return t.Info()&(types.IsFloat|types.IsComplex) != 0
	case *types.Array:
		return comparesAsFloat(t.Elem())
	case *types.Struct:
		for i := range t.NumFields() {
			if comparesAsFloat(t.Field(i).Type()) {
				return true
			}
		}
	}
	return false
}

// Comparisons returns the float comparisons in d's own text.
func (d *Decl) Comparisons() (found []ast.Expr) {
	info := d.Package.Info
	ast.Inspect(d.Syntax.Body, func(n ast.Node) bool {
		if e, ok := n.(*ast.BinaryExpr); ok && relations[e.Op] != 0 && info.Types[e].Value == nil && info.TypeOf(e.X) != nil && comparesAsFloat(info.TypeOf(e.X)) {
			found = append(found, e)
		}
		return true
	})
	return found
}
