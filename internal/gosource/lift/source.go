package lift

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"path/filepath"
	"slices"
	"strings"
	"sync"
)

// A Package is a type-checked package with its syntax.
type Package struct {
	Types *types.Package
	Info  *types.Info
	Files []*ast.File

	index   sync.Once
	decls   []*Decl
	byName  map[string]*Decl
	initial map[string]types.TypeAndValue // of the globals that are never assigned

	findValues sync.Once
	values     []usedAsValue
}

// A Source is the code that lifting can see. Goroutines may share it.
type Source struct {
	Fset  *token.FileSet
	sizes types.Sizes
	find  func(path string) *Package

	texts sync.Map // from a function's syntax to its *text
}

// NewSource returns the code that find gives for an import path. Find returns nil
// for a package without source, and the same Package every time.
func NewSource(fset *token.FileSet, sizes types.Sizes, find func(path string) *Package) *Source {
	if sizes == nil {
		sizes = types.SizesFor("gc", "amd64")
	}
	return &Source{Fset: fset, sizes: sizes, find: find}
}

// A Decl is a function or method that has a body.
type Decl struct {
	Package *Package
	File    *ast.File
	Syntax  *ast.FuncDecl
	Object  *types.Func
	// IsTwin is true if stablefp wrote it. It is then not lifted.
	IsTwin bool
}

// Name returns "F", or "T.F" for a method.
func (d *Decl) Name() string { return qualifiedName(d.Object) }

func qualifiedName(f *types.Func) string {
	receiver := f.Signature().Recv()
	if receiver == nil {
		return f.Name()
	}
	t := types.Unalias(receiver.Type())
	if ptr, ok := t.(*types.Pointer); ok {
		t = types.Unalias(ptr.Elem())
	}
	if named, ok := t.(*types.Named); ok {
		return named.Obj().Name() + "." + f.Name()
	}
	return "." + f.Name()
}

// original returns the function of which d is the twin, or nil.
func (d *Decl) original() *Decl {
	name := strings.TrimSuffix(strings.TrimSuffix(d.Name(), ExactSuffix), GuardSuffix)
	if original := d.Package.byName[name]; original != d {
		return original
	}
	return nil
}

// isGuard reports whether d is the twin that a //stablefp:guard mark asks for.
func (d *Decl) isGuard() bool {
	return d.IsTwin && strings.HasSuffix(d.Name(), GuardSuffix) && d.original() != nil
}

func (d *Decl) usesGoto() (found bool) {
	ast.Inspect(d.Syntax.Body, func(n ast.Node) bool {
		jump, ok := n.(*ast.BranchStmt)
		found = found || ok && jump.Tok == token.GOTO
		_, isExpr := n.(ast.Expr)
		return !isExpr
	})
	return found
}

// Decls returns the package's functions and methods, in the order of its files.
// A literal that initializes a global counts as a function of the global's name.
func (p *Package) Decls() []*Decl {
	p.index.Do(func() {
		p.byName, p.initial = map[string]*Decl{}, map[string]types.TypeAndValue{}
		for _, file := range p.Files {
			for _, decl := range file.Decls {
				p.add(file, decl)
			}
		}
		for _, file := range p.Files {
			for v := range assignedIn(p.Info, file) {
				if isGlobal(v) && v.Pkg() == p.Types {
					delete(p.initial, v.Name())
				}
			}
		}
	})
	return p.decls
}

func (p *Package) add(file *ast.File, decl ast.Decl) {
	switch decl := decl.(type) {
	case *ast.FuncDecl:
		if object, ok := p.Info.Defs[decl.Name].(*types.Func); ok && decl.Body != nil {
			d := &Decl{p, file, decl, object, isGenerated(file) || isStub(decl)}
			p.decls, p.byName[d.Name()] = append(p.decls, d), d
		}
	case *ast.GenDecl:
		for _, spec := range decl.Specs {
			if spec, ok := spec.(*ast.ValueSpec); ok && decl.Tok == token.VAR && len(spec.Values) == len(spec.Names) {
				for i, name := range spec.Names {
					p.addGlobal(file, decl.Doc, name, spec.Values[i])
				}
			}
		}
	}
}

func (p *Package) addGlobal(file *ast.File, doc *ast.CommentGroup, name *ast.Ident, value ast.Expr) {
	p.initial[name.Name] = p.Info.Types[value]
	ast.Inspect(value, func(n ast.Node) bool {
		literal, ok := n.(*ast.FuncLit)
		if !ok {
			return true
		}
		if d := p.declareLiteral(file, doc, name, literal); d != nil {
			p.decls = append(p.decls, d)
		}
		return false
	})
}

// declareLiteral returns literal as if it were declared by name, or nil if it has no type.
func (p *Package) declareLiteral(file *ast.File, doc *ast.CommentGroup, name *ast.Ident, literal *ast.FuncLit) *Decl {
	signature, ok := p.Info.TypeOf(literal).(*types.Signature)
	if !ok {
		return nil
	}
	syntax := &ast.FuncDecl{Doc: doc, Name: name, Type: literal.Type, Body: literal.Body}
	return &Decl{p, file, syntax, types.NewFunc(name.Pos(), p.Types, name.Name, signature), isGenerated(file)}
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

// Decl returns the declaration of f, or nil if its source is not to be had.
func (s *Source) Decl(f *types.Func) *Decl {
	if f == nil || f.Pkg() == nil {
		return nil
	}
	return s.Named(f.Pkg().Path(), qualifiedName(f.Origin()))
}

// Named returns the function of a package that has the given Name, or nil.
func (s *Source) Named(path, name string) *Decl {
	p := s.find(path)
	if p == nil {
		return nil
	}
	p.Decls()
	return p.byName[name]
}

// initialValue returns the constant that a global starts with, if its package
// never assigns it.
func (s *Source) initialValue(v *types.Var) (constant.Value, types.Type) {
	p := s.find(v.Pkg().Path())
	if p == nil {
		return nil, nil
	}
	p.Decls()
	return p.initial[v.Name()].Value, v.Type()
}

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

// isEverAssigned reports whether the variable key may change, as far as body tells.
func isEverAssigned(info *types.Info, body *ast.BlockStmt, key any) bool {
	v, _ := key.(*types.Var)
	return v == nil || v.Pos() < body.Pos() && v.Parent() != nil && v.Parent().End() > body.End() || assignedIn(info, body)[v]
}
