// Package lifttest type-checks a small package for a test, without the go command.
package lifttest

import (
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"testing"

	"github.com/stablefp/stablefp/internal/gosource/lift"
)

// Parse returns the package p that has the given declarations.
func Parse(t *testing.T, declarations string) (*lift.Source, *lift.Package) {
	t.Helper()
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, "p.go", "package p\n"+declarations, parser.ParseComments)
	if err != nil {
		t.Fatal(err)
	}
	p := &lift.Package{Files: []*ast.File{file}, Info: &types.Info{
		Types: map[ast.Expr]types.TypeAndValue{}, Instances: map[*ast.Ident]types.Instance{},
		Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{}, Implicits: map[ast.Node]types.Object{},
		Selections: map[*ast.SelectorExpr]*types.Selection{}, Scopes: map[ast.Node]*types.Scope{},
	}}
	config := types.Config{Importer: importer.ForCompiler(fset, "source", nil)}
	if p.Types, err = config.Check("example.com/p", fset, p.Files, p.Info); err != nil {
		t.Fatal(err)
	}
	return lift.NewSource(fset, nil, func(path string) *lift.Package {
		if path == p.Types.Path() {
			return p
		}
		return nil
	}), p
}
