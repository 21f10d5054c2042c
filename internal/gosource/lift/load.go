package lift

import (
	"bytes"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"golang.org/x/tools/go/packages"
)

// A Loaded package is one that Load was asked for.
type Loaded struct {
	*Package
	Dir string
	// Ignored lists its Go files that are not part of this build.
	Ignored []string
	// Module is the one that holds it, or nil.
	Module *packages.Module
}

// IsLifted reports whether calls into the package are followed. Of the standard
// library, only cmp's are. As for the go command, a path outside it has a dot in
// its first element, unless it belongs to a module.
func IsLifted(path string, inModule bool) bool {
	first, _, _ := strings.Cut(path, "/")
	return inModule || path == "cmp" || path == "command-line-arguments" || strings.Contains(first, ".")
}

// Load type-checks the packages that patterns name, from dir, with all that they
// import. It does not read the twins that are on disk, which may be stale or
// missing: it declares one for each mark instead.
//
// A package that does not compile is left out, and named in the error. The Source
// is nil only if nothing could be loaded.
func Load(fset *token.FileSet, dir string, patterns ...string) (*Source, []Loaded, error) {
	const mode = packages.NeedName | packages.NeedFiles | packages.NeedCompiledGoFiles | packages.NeedImports | packages.NeedDeps |
		packages.NeedTypes | packages.NeedTypesSizes | packages.NeedSyntax | packages.NeedTypesInfo | packages.NeedModule
	library, err := libraryDir(dir)
	if err != nil {
		return nil, nil, err
	}
	roots, err := packages.Load(&packages.Config{Mode: mode, Dir: dir, Fset: fset,
		ParseFile: func(fset *token.FileSet, name string, text []byte) (*ast.File, error) {
			return parse(fset, name, text, strings.HasPrefix(name, library))
		},
	}, patterns...)
	if err != nil {
		return nil, nil, err
	}
	if len(roots) == 0 {
		return nil, nil, fmt.Errorf("%s matches no package", strings.Join(patterns, " "))
	}
	source := SourceOf(roots...)
	var loaded []Loaded
	var problems []error
	for _, p := range roots {
		if len(p.GoFiles) > 0 && strings.HasPrefix(p.GoFiles[0], library) {
			problems = append(problems, fmt.Errorf("%s is part of the standard library, which is not lifted", p.PkgPath))
		} else if err := faultOf(p); err != nil {
			problems = append(problems, err)
		} else if len(p.GoFiles) > 0 {
			loaded = append(loaded, Loaded{source.find(p.PkgPath), filepath.Dir(p.GoFiles[0]), p.IgnoredFiles, p.Module})
		}
	}
	slices.SortFunc(loaded, func(a, b Loaded) int { return strings.Compare(a.Types.Path(), b.Types.Path()) })
	return source, loaded, errors.Join(problems...)
}

// faultOf says why p is left out, by its first errors. Those of a missing import explain the rest.
func faultOf(p *packages.Package) error {
	const most = 3
	var all []packages.Error
	for _, path := range slices.Sorted(maps.Keys(p.Imports)) {
		if imported := p.Imports[path]; len(imported.GoFiles) == 0 {
			all = append(all, imported.Errors...)
		}
	}
	all = slices.DeleteFunc(all, func(e packages.Error) bool { return strings.Contains(e.Pos, GeneratedFile) })
	if len(all) == 0 || len(p.Errors) == 0 {
		all = p.Errors
	}
	if len(all) == 0 {
		return nil
	}
	var lines []string
	for _, e := range all[:min(len(all), most)] {
		lines = append(lines, strings.TrimPrefix(e.Error(), "-: "))
	}
	return fmt.Errorf("%s\nstablefp: %s does not compile, and is left out", strings.Join(lines, "\n"), p.ID)
}

// libraryDir returns the folder of the standard library's source, with a final separator.
func libraryDir(dir string) (string, error) {
	found, err := packages.Load(&packages.Config{Mode: packages.NeedFiles, Dir: dir}, "cmp")
	if err != nil {
		return "", err
	}
	if len(found) != 1 || len(found[0].GoFiles) == 0 {
		return "", errors.New("the go command does not find the standard library")
	}
	return filepath.Dir(filepath.Dir(found[0].GoFiles[0])) + string(filepath.Separator), nil
}

// SourceOf returns the code of roots and of all that they import, where it was
// loaded with syntax and types.
func SourceOf(roots ...*packages.Package) *Source {
	byPath := map[string]*Package{}
	packages.Visit(roots, nil, func(p *packages.Package) {
		if p.TypesInfo != nil && p.Types != nil && (IsLifted(p.PkgPath, p.Module != nil) || slices.Contains(roots, p)) {
			byPath[p.PkgPath] = &Package{Types: p.Types, Info: p.TypesInfo, Files: p.Syntax}
		}
	})
	return NewSource(roots[0].Fset, roots[0].TypesSizes, func(path string) *Package { return byPath[path] })
}

// SourceAround returns the code of p, and loads that of any other package from
// dir when it is first needed. It is for drivers that give only one package's syntax.
func SourceAround(fset *token.FileSet, sizes types.Sizes, p *Package, dir string) *Source {
	var mu sync.Mutex
	var others *Source
	return NewSource(fset, sizes, func(path string) *Package {
		own, _, _ := strings.Cut(p.Types.Path(), "/")
		if path == p.Types.Path() {
			return p
		}
		if !IsLifted(path, path == own || strings.HasPrefix(path, own+"/")) {
			return nil
		}
		mu.Lock()
		defer mu.Unlock()
		if others == nil {
			var imports []string
			for _, imported := range p.Types.Imports() {
				imports = append(imports, imported.Path())
			}
			// A package that fails to load has no source, and calls into it are reported.
			if others, _, _ = Load(fset, dir, imports...); others == nil {
				others = NewSource(fset, sizes, func(string) *Package { return nil })
			}
		}
		return others.find(path)
	})
}

// GeneratedFile is the name of the file that holds a package's twins.
const GeneratedFile = "stablefp_gen.go"

func parse(fset *token.FileSet, name string, text []byte, inLibrary bool) (*ast.File, error) {
	const mode = parser.ParseComments | parser.SkipObjectResolution
	switch {
	case inLibrary && filepath.Base(filepath.Dir(name)) != "cmp":
		file, err := parser.ParseFile(fset, name, text, parser.SkipObjectResolution)
		if err == nil { // the bodies are not needed, and are most of the time
			for _, decl := range file.Decls {
				if function, ok := decl.(*ast.FuncDecl); ok {
					function.Body = nil
				}
			}
		}
		return file, err
	case bytes.HasPrefix(text, []byte(Header)):
		return parser.ParseFile(fset, name, text, mode|parser.PackageClauseOnly)
	case bytes.Contains(text, []byte(Prefix)):
		text = append(slices.Clip(text), stubsFor(text)...)
	}
	return parser.ParseFile(fset, name, text, mode)
}

// stubsFor declares the twins of the functions that are marked in a file's text.
func stubsFor(text []byte) (stubs []byte) {
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, "", text, parser.ParseComments|parser.SkipObjectResolution)
	if err != nil {
		return nil
	}
	between := func(from, to token.Pos) []byte { return text[fset.Position(from).Offset:fset.Position(to).Offset] }
	for _, decl := range file.Decls {
		f, ok := decl.(*ast.FuncDecl)
		if !ok {
			continue
		}
		stub := func(suffix, results string) {
			stubs = fmt.Appendf(stubs, "\n\n%s\n%s%s%s %s { panic(0) }\n",
				stubDirective, between(f.Pos(), f.Name.End()), suffix, between(f.Name.End(), f.Type.Params.End()), results)
		}
		results := ""
		if f.Type.Results != nil {
			for _, field := range f.Type.Results.List {
				results += strings.Repeat(string(between(field.Type.Pos(), field.Type.End()))+", ", max(len(field.Names), 1))
			}
		}
		marks, _ := MarksOf(fset, f.Doc)
		if marks.Exact {
			stub(ExactSuffix, "("+results+")")
		}
		if marks.Real {
			stub(RealSuffix, "("+results+")")
		}
		if marks.Guard {
			stub(GuardSuffix, "("+results+"bool)")
		}
	}
	return stubs
}

// MarksOutsideBuild returns an error, with the function's name and the reason, for each
// function in a test or in a file for another platform whose marks matter.
func (p Loaded) MarksOutsideBuild(matter func(Marks) bool, reason string) (errs []error) {
	tests, _ := os.ReadDir(p.Dir) // the folder has just been loaded
	names := slices.Clone(p.Ignored)
	for _, entry := range tests {
		if strings.HasSuffix(entry.Name(), "_test.go") {
			names = append(names, filepath.Join(p.Dir, entry.Name()))
		}
	}
	fset := token.NewFileSet()
	for _, name := range names {
		file, err := parser.ParseFile(fset, name, nil, parser.ParseComments|parser.SkipObjectResolution)
		if err != nil {
			continue
		}
		for _, decl := range file.Decls {
			if f, ok := decl.(*ast.FuncDecl); ok {
				if marks, _ := MarksOf(fset, f.Doc); matter(marks) {
					errs = append(errs, &Error{Pos: fset.Position(f.Pos()), Reason: f.Name.Name + " " + reason})
				}
			}
		}
	}
	return errs
}
