package lift

import (
	"fmt"
	"go/ast"
	"go/types"
	"path/filepath"
	"slices"
	"strings"
)

// A call that is not followed is only taken on trust. But where it is likely to lead
// to unsettled comparisons that we can see, it is better refused. This file guesses
// the callees. The guess need not be complete, since the trust is stated anyway.

// checkHiddenCallees looks for unsettled comparisons that an opaque call may lead
// to: in a function that a table may hold, in a method of the name that is called,
// or in a method of an argument that becomes an interface.
// It returns what those among them that compute floats may do.
func (l *lifter) checkHiddenCallees(c opaque) (computing summary) {
	e, f := c.expr, c.callee
	if !l.Thorough && !c.getsRounded {
		return computing // a pass over a whole module examines those functions themselves
	}
	candidates, _ := l.source.callbacksOf(l.frame.info, e)
	switch own := l.result.Decl.Package; {
	case f != nil && isAbstract(f.object):
		for _, d := range own.Decls() {
			if d.Syntax.Recv != nil && d.Object.Name() == f.object.Name() {
				candidates = append(candidates, d)
			}
		}
	case f == nil && !isKnownFunction(c.args[0]) && !isParameter(c.args[0]):
		candidates = append(candidates, l.tableEntries(e)...)
	}
	for _, d := range candidates {
		does := l.source.summaryOf(d)
		does.computes = does.computes || l.loadsRoundedGlobal(does)
		if does.computes {
			computing.add(does)
		}
		if does.mayBeUnstable(c.getsRounded) && !d.IsTwin {
			l.problem(e, types.ExprString(e.Fun)+" may lead to "+d.Name()+", which compares floats, by a call that is not followed")
			break
		}
	}
	return computing
}

// isParameter reports whether t is a whole parameter: a callback, and no entry of a table.
func isParameter(t *Term) bool {
	origin := t.Plain().Origin
	return origin != nil && origin.IsDirect() && !strings.ContainsAny(origin.Name, ".[")
}

// tableEntries returns the functions that e may call by way of a variable, a field or
// a table: those of its type that are used as values, in the function's package or
// in one that the call's text reads a variable of.
func (l *lifter) tableEntries(e *ast.CallExpr) (entries []*Decl) {
	packages := []*Package{l.result.Decl.Package}
	ast.Inspect(e.Fun, func(n ast.Node) bool {
		name, _ := n.(*ast.Ident)
		if used := l.frame.info.Uses[name]; used != nil && used.Pkg() != nil {
			if p := l.source.find(used.Pkg().Path()); p != nil && !slices.Contains(packages, p) {
				packages = append(packages, p)
			}
		}
		return true
	})
	for _, p := range packages {
		for _, value := range l.source.functionValues(p) {
			// The function's own literals are lifted where they stand.
			isOwn := l.result.Decl.Syntax.Pos() < value.Syntax.Body.Pos() && value.Syntax.Body.End() < l.result.Decl.Syntax.End()
			if !isOwn && types.Identical(value.typ, l.under(l.typeOf(e.Fun))) {
				entries = append(entries, value.Decl)
			}
		}
	}
	return entries
}

// A usedAsValue is a function that may be stored, with the type that it then has.
type usedAsValue struct {
	*Decl
	typ types.Type
}

// functionValues returns the literals in p, and the functions that p names without calling.
func (s *Source) functionValues(p *Package) []usedAsValue {
	p.findValues.Do(func() {
		for _, file := range p.Files {
			isCalled := map[ast.Node]bool{}
			ast.Inspect(file, func(n ast.Node) bool {
				var d *Decl
				switch n := n.(type) {
				case *ast.CallExpr:
					isCalled[ast.Unparen(n.Fun)] = true
				case *ast.SelectorExpr:
					isCalled[n.Sel] = true // the whole selector stands for it
					f, _ := p.Info.Uses[n.Sel].(*types.Func)
					d = s.Decl(f)
				case *ast.Ident:
					f, _ := p.Info.Uses[n].(*types.Func)
					d = s.Decl(f)
				case *ast.FuncLit:
					if i := slices.IndexFunc(p.Decls(), func(d *Decl) bool { return d.Syntax.Body == n.Body }); i >= 0 {
						d = p.decls[i]
						break
					}
					at := s.Fset.Position(n.Pos())
					name := fmt.Sprintf("the function at %s:%d", filepath.Base(at.Filename), at.Line)
					d = p.declareLiteral(file, nil, &ast.Ident{NamePos: n.Pos(), Name: name}, n)
				}
				if d != nil && !isCalled[n] {
					p.values = append(p.values, usedAsValue{d, p.Info.TypeOf(n.(ast.Expr)).Underlying()})
				}
				return true
			})
		}
	})
	return p.values
}
