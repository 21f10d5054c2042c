package main

import (
	"encoding/json"
	"fmt"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// A pkg is a package in the copy of a module. The exported fields are those of go list.
type pkg struct {
	ImportPath, Dir, Export            string
	GoFiles, TestGoFiles, XTestGoFiles []string
	DepOnly                            bool

	fset   *token.FileSet
	texts  map[string]string // of its files, before any edit
	marked []function
}

type function struct{ *ast.FuncDecl }

// load copies a module to dir, and returns its packages, each after those that it imports.
func load(module, dir string) (packages []*pkg) {
	must(0, os.CopyFS(dir, os.DirFS(folderOf(module))))
	// The copy requires what the benchmarks do, all of which is in the cache.
	bench := folderOf(stablefp + "/internal/bench")
	for _, name := range []string{"go.mod", "go.sum"} {
		must(0, os.WriteFile(filepath.Join(dir, name), must(os.ReadFile(filepath.Join(bench, name))), 0o666))
	}
	must(run(dir, "go", "mod", "edit", "-module", module, "-droprequire", module, "-replace", stablefp+"="+folderOf(stablefp),
		"-require", "github.com/google/go-cmp@v0.7.0", "-require", "github.com/alecthomas/assert/v2@v2.11.0", "-require", "github.com/tidwall/lotsa@v1.0.2",
		"-require", "github.com/alecthomas/repr@v0.5.4", "-require", "github.com/hexops/gotextdiff@v1.0.3"))

	exports, computes := map[string]string{}, map[string]bool{}
	for list := json.NewDecoder(strings.NewReader(must(run(dir, "go", "list", "-e", "-deps", "-export", "-json", "./...")))); list.More(); {
		p := &pkg{fset: token.NewFileSet(), texts: map[string]string{}}
		must(0, list.Decode(p))
		if exports[p.ImportPath] = p.Export; !p.DepOnly && p.Export == "" {
			fmt.Printf("  %s is left out\n", p.ImportPath)
			p.remove(slices.Concat(p.GoFiles, p.TestGoFiles, p.XTestGoFiles)...)
		} else if !p.DepOnly {
			p.findMarked(exports, computes)
			packages = append(packages, p)
		}
	}
	for _, p := range packages {
		p.removeUnfitTests()
	}
	return packages
}

func (p *pkg) remove(names ...string) {
	for _, name := range names {
		must(0, os.Remove(filepath.Join(p.Dir, name)))
	}
}

// removeUnfitTests removes the test files that import what is missing, or what could reach a server.
func (p *pkg) removeUnfitTests() {
	for _, name := range slices.Concat(p.TestGoFiles, p.XTestGoFiles) {
		imports, err := run(p.Dir, "go", "list", "-test", "-f", `{{join .Imports "\n"}}`, name)
		if err != nil || regexp.MustCompile(`(?m)^(net|net/http|database/sql|os/exec)$`).MatchString(imports) {
			fmt.Printf("  %s/%s is left out\n", p.ImportPath, name)
			p.remove(name)
		}
	}
}

// findMarked finds the functions that compute with floats: those that have + - * / on floats that
// are not both constants, or call package math for a float, or name another such function of the
// module. It adds them to computes, by their full names.
func (p *pkg) findMarked(exports map[string]string, computes map[string]bool) {
	var files []*ast.File
	for _, name := range p.GoFiles {
		name = filepath.Join(p.Dir, name)
		p.texts[name] = string(must(os.ReadFile(name)))
		files = append(files, must(parser.ParseFile(p.fset, name, p.texts[name], 0)))
	}
	info := &types.Info{Types: map[ast.Expr]types.TypeAndValue{}, Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{}}
	config := types.Config{Importer: importer.ForCompiler(p.fset, "gc", func(path string) (io.ReadCloser, error) { return os.Open(exports[path]) })}
	must(config.Check(p.ImportPath, p.fset, files, info))

	isFloat := func(e ast.Expr) bool {
		t := info.TypeOf(e)
		return t != nil && info.Types[e].Value == nil && strings.HasPrefix(t.Underlying().String(), "float")
	}
	isComputation := func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.BinaryExpr:
			return isFloat(n)
		case *ast.AssignStmt:
			return n.Tok != token.ASSIGN && n.Tok != token.DEFINE && isFloat(n.Lhs[0])
		case *ast.IncDecStmt:
			return isFloat(n.X)
		case *ast.CallExpr:
			return isFloat(n) && strings.HasPrefix(types.ExprString(n.Fun), "math.")
		case *ast.Ident:
			f, ok := info.Uses[n].(*types.Func)
			return ok && computes[f.Origin().FullName()]
		}
		return false
	}
	for found := -1; found != len(p.marked); {
		found = len(p.marked)
		for _, file := range files {
			for _, decl := range file.Decls {
				f, ok := decl.(*ast.FuncDecl)
				if !ok || f.Name.Name == "init" {
					continue
				}
				name := info.Defs[f.Name].(*types.Func).FullName()
				if !computes[name] && slices.ContainsFunc(slices.Collect(ast.Preorder(f)), isComputation) {
					computes[name], p.marked = true, append(p.marked, function{f})
				}
			}
		}
	}
}

// name returns "F" or "T.F", as gen does.
func (f function) name() string {
	if f.Recv == nil {
		return f.Name.Name
	}
	receiver, _, _ := strings.Cut(strings.TrimPrefix(types.ExprString(f.Recv.List[0].Type), "*"), "[")
	return receiver + "." + f.Name.Name
}

func (p *pkg) generated() string { return filepath.Join(p.Dir, "stablefp_gen.go") }

// edit writes the original files of p, with some text put in for each marked function.
func (p *pkg) edit(insertion func(function) (token.Pos, string)) {
	texts := maps.Clone(p.texts)
	slices.SortFunc(p.marked, func(f, g function) int { return int(g.Pos() - f.Pos()) }) // so that offsets stay valid
	for _, f := range p.marked {
		pos, text := insertion(f)
		at := p.fset.PositionFor(pos, false)
		texts[at.Filename] = texts[at.Filename][:at.Offset] + text + texts[at.Filename][at.Offset:]
	}
	for name, text := range texts {
		must(0, os.WriteFile(name, []byte(text), 0o666))
	}
}

// swapTwinsIn has each marked function start by calling its twin, unless that only calls it back.
func (p *pkg) swapTwinsIn() {
	if len(p.marked) == 0 {
		return
	}
	callsBack := map[string]bool{}
	for _, decl := range must(parser.ParseFile(token.NewFileSet(), p.generated(), nil, 0)).Decls {
		if twin, ok := decl.(*ast.FuncDecl); ok {
			callsBack[function{twin}.name()] = len(twin.Body.List) == 1
		}
	}
	p.marked = slices.DeleteFunc(p.marked, func(f function) bool { return callsBack[f.name()+"Real"] })
	p.edit(func(f function) (token.Pos, string) {
		call := f.Name.Name + "Real(" + arguments(f.Type.Params) + ")"
		if f.Recv != nil {
			call = arguments(f.Recv) + "." + call
		}
		if f.Type.Results == nil {
			return f.Body.Lbrace + 1, call + "; return;"
		}
		return f.Body.Lbrace + 1, "return " + call + ";"
	})
}

// arguments passes parameters on. One with no name is never read, so zero will do.
func arguments(params *ast.FieldList) string {
	var args []string
	for _, field := range params.List {
		for i := range max(len(field.Names), 1) {
			if field.Names == nil || field.Names[i].Name == "_" {
				args = append(args, "(*new("+types.ExprString(field.Type)+"))")
			} else if _, isVariadic := field.Type.(*ast.Ellipsis); isVariadic {
				args = append(args, field.Names[i].Name+"...")
			} else {
				args = append(args, field.Names[i].Name)
			}
		}
	}
	return strings.Join(args, ", ")
}
