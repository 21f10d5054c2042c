package twin

import (
	"fmt"
	"go/ast"
	"go/format"
	"go/types"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/stablefp/stablefp/internal/gosource/lift"
)

const exactPath = "github.com/stablefp/stablefp/transform/exact"

// An output is the generated file of one package.
type output struct {
	source   *lift.Source
	pkg      *lift.Package
	function string // the marked function being written

	decls    []string
	support  map[string]string // the names of the helpers in use, by their key in helpers
	imports  map[string]string // paths by name; that of a dot import starts with a dot
	names    names             // every identifier of the package, and each one added
	bodies   map[bodyKey]*body
	programs []Program
	warnings []error
}

func newOutput(source *lift.Source, pkg *lift.Package) *output {
	out := &output{
		source: source, pkg: pkg, support: map[string]string{}, imports: map[string]string{},
		names: names{}, bodies: map[bodyKey]*body{},
	}
	for _, file := range pkg.Files {
		out.names.addAll(file)
	}
	return out
}

// Import, Builtin and Declare make the output a host for the code of filters.

func (out *output) Import(importPath string) string {
	return out.importName(importPath, path.Base(importPath))
}

func (out *output) Builtin(name string) string {
	if out.pkg.Types.Scope().Lookup(name) == nil {
		return name
	}
	return out.helper(map[string]string{"min": "Min", "max": "Max"}[name])
}

func (out *output) Declare(wanted string) string { return out.names.fresh(wanted) }

// importName returns the name by which the file knows a package, and imports it if need be.
func (out *output) importName(path, name string) string {
	for _, known := range slices.Sorted(maps.Keys(out.imports)) {
		if out.imports[known] == path && known[0] != '.' {
			return known
		}
	}
	for out.imports[name] != "" || out.meansOther(name, path) {
		name += "_"
	}
	out.imports[name] = path
	return name
}

// meansOther reports whether the package declares name, or imports another path by it.
func (out *output) meansOther(name, path string) bool {
	for _, file := range out.pkg.Files {
		if imported, ok := out.pkg.Info.Scopes[file].Lookup(name).(*types.PkgName); ok && imported.Imported().Path() != path {
			return true
		}
	}
	return out.pkg.Types.Scope().Lookup(name) != nil
}

// importFor imports what the text of n names, under the names that it uses.
func (out *output) importFor(n ast.Node) (err error) {
	qualified := map[*ast.Ident]bool{}
	ast.Inspect(n, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.SelectorExpr:
			qualified[n.Sel] = true
		case *ast.Ident:
			switch used := out.pkg.Info.Uses[n].(type) {
			case nil:
			case *types.PkgName:
				path := used.Imported().Path()
				if other := out.imports[n.Name]; other != "" && other != path {
					err = out.refuse(n, "%s names both %s and %s; import one under another name", n.Name, other, path)
				}
				out.imports[n.Name] = path
			default:
				if p := used.Pkg(); p != nil && p != out.pkg.Types && used.Parent() == p.Scope() && !qualified[n] {
					out.imports["."+p.Path()] = p.Path()
				}
			}
		}
		return true
	})
	return err
}

func (out *output) typeText(t types.Type) string {
	return types.TypeString(t, func(p *types.Package) string {
		if p == out.pkg.Types {
			return ""
		}
		return out.importName(p.Path(), p.Name())
	})
}

func (out *output) text() ([]byte, error) {
	body := strings.Join(out.decls, "\n\n")
	for _, key := range slices.Sorted(maps.Keys(out.support)) {
		if name := out.support[key]; strings.Contains(body, name+"(") {
			body += "\n\n" + strings.ReplaceAll(helpers[key], "NAME", name)
		}
	}
	text, err := format.Source([]byte(lift.Header + "\n\npackage " + out.pkg.Types.Name() + "\n\n" + out.importsOf(body) + body + "\n"))
	if err != nil {
		return nil, fmt.Errorf("%s: internal error: the twins are not valid Go: %w", out.pkg.Types.Path(), err)
	}
	return text, nil
}

// importsOf returns the import declaration for body, the standard library first.
func (out *output) importsOf(body string) string {
	used := freeNamesIn(body)
	var groups [2][]string
	for _, name := range slices.Sorted(maps.Keys(out.imports)) {
		path := out.imports[name]
		line, group := strconv.Quote(path), 0
		if lift.IsLifted(path, false) && path != "cmp" {
			group = 1
		}
		switch {
		case name[0] == '.':
			line = ". " + line
		case !used[name]:
			continue
		case name != path && !strings.HasSuffix(path, "/"+name):
			line = name + " " + line
		}
		groups[group] = append(groups[group], line)
	}
	if len(groups[0])+len(groups[1]) == 0 {
		return ""
	}
	return "import (\n" + strings.Join(groups[0], "\n") + "\n\n" + strings.Join(groups[1], "\n") + "\n)\n\n"
}
