package lift

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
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

	summaries sync.Map // from a function's syntax to its *text
}

// NewSource returns the code that find gives for an import path. Find returns nil
// for a package without source, and the same Package every time.
func NewSource(fset *token.FileSet, sizes types.Sizes, find func(path string) *Package) *Source {
	if sizes == nil {
		sizes = types.SizesFor("gc", "amd64")
	}
	return &Source{Fset: fset, sizes: sizes, find: find}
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

// StartOf returns the constant that an input starts as, if it is a global float that is declared with one.
func (s *Source) StartOf(input *Origin) (start float64, ok bool) {
	if !input.IsGlobal() || !SortOf(input.Root.Type()).IsFloat() {
		return 0, false
	}
	value, _ := s.initialValue(input.Root)
	if value == nil {
		return 0, false
	}
	start, _ = constant.Float64Val(value)
	return start, true
}
