package twin

import (
	"fmt"
	"go/ast"
	"go/format"
	"go/types"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/stablefp/stablefp/internal/gosource/lift"
)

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

// names is a set of identifiers that are taken.
type names map[string]bool

func (n names) addAll(syntax ast.Node) {
	ast.Inspect(syntax, func(node ast.Node) bool {
		if name, ok := node.(*ast.Ident); ok {
			n[name.Name] = true
		}
		return true
	})
}

// fresh takes wanted, or else the first free name that starts with it.
func (n names) fresh(wanted string) string {
	for n[wanted] {
		wanted += "_"
	}
	n[wanted] = true
	return wanted
}

// numbered takes the first free one of stem1, stem2 and so on.
func (n names) numbered(stem string) string {
	for i := 1; ; i++ {
		if name := stem + strconv.Itoa(i); !n[name] {
			return n.fresh(name)
		}
	}
}

func lowerFirst(name string) string {
	first, size := utf8.DecodeRuneInString(name)
	return string(unicode.ToLower(first)) + name[size:]
}

// stemOf starts the names of the declarations that serve a twin of d.
func stemOf(d *lift.Decl, f form) string {
	return lowerFirst(strings.ReplaceAll(d.Name(), ".", "")) + f.suffix
}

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

// helper returns the name of one of helpers, and has the file declare it.
func (out *output) helper(key string) string {
	if out.support[key] == "" {
		out.support[key] = out.names.fresh("stablefp" + key)
	}
	return out.support[key]
}

// helpers are the small functions that twins share. NAME stands for the name.
var helpers = map[string]string{
	"Keep": `// NAME returns x, and keeps it for a later test.
func NAME[T ~float32 | ~float64 | ~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 | ~uintptr](kept *float64, x T) T {
	*kept = float64(x)
	return x
}`,
	"KeepTruth": `// NAME returns holds, and keeps it for a later test.
func NAME[T ~bool](kept *float64, holds T) T {
	if *kept = 0; holds {
		*kept = 1
	}
	return holds
}`,
	"Remainder": `// NAME returns what float64(n) drops of n.
func NAME[T ~int | ~int32 | ~int64 | ~uint | ~uint32 | ~uint64 | ~uintptr](n T) float64 {
	high := n >> 16 >> 16 << 16 << 16 // it and n-high have at most 32 digits, so nothing rounds
	return float64(high) - float64(n) + float64(n-high)
}`,
	"KeepRemainder": `// NAME returns n, and keeps what float64(n) drops of it for a later test.
func NAME[T ~int | ~int32 | ~int64 | ~uint | ~uint32 | ~uint64 | ~uintptr](kept *float64, n T) T {
	high := n >> 16 >> 16 << 16 << 16 // it and n-high have at most 32 digits, so nothing rounds
	*kept = float64(high) - float64(n) + float64(n-high)
	return n
}`,
	"SignBit": `// NAME is 1 if x is negative or -0, and otherwise 0.
func NAME[T ~float32 | ~float64](x T) float64 {
	if x < 0 || x == 0 && 1/x < 0 {
		return 1
	}
	return 0
}`,
	"KeepSignBit": `// NAME returns x, and keeps whether it is negative or -0 for a later test.
func NAME[T ~float32 | ~float64](kept *float64, x T) T {
	if *kept = 0; x < 0 || x == 0 && 1/x < 0 {
		*kept = 1
	}
	return x
}`,
	"Number": `// NAME is 1 for true and 0 for false.
func NAME[T ~bool](holds T) float64 {
	if holds {
		return 1
	}
	return 0
}`,
	"Decide": `// NAME returns the real outcome of a test, or the rounded one if sign is 2,
// which says that the real one was not found.
func NAME(sign float64, real, rounded bool) bool {
	if sign == 2 {
		return rounded
	}
	return real
}`,
	"Confirm": `// NAME returns the rounded outcome of a test, and clears ok unless it is
// sure to be the real one. A sign of 2 says that nothing is sure.
func NAME(ok *bool, sign float64, real, rounded bool) bool {
	if sign == 2 || real != rounded {
		*ok = false
	}
	return rounded
}`,
	"Min": `// NAME is the built-in min, which this package hides.
func NAME[T float32 | float64](x, y T) T {
	if x != x || x < y || x == y && 1/x < 0 {
		return x
	}
	return y
}`,
	"Max": `// NAME is the built-in max, which this package hides.
func NAME[T float32 | float64](x, y T) T {
	if x != x || x > y || x == y && 1/x > 0 {
		return x
	}
	return y
}`,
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
