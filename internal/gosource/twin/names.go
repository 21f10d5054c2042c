package twin

import (
	"go/ast"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/stablefp/stablefp/internal/gosource/lift"
)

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

// identifierFor returns a name for the value of some Go text: pX for p.X.
func identifierFor(text string) string {
	name := strings.Map(func(r rune) rune {
		if strings.ContainsRune(".[]()*&|^<>=!+-/%,:{}\"'` \t\n", r) {
			return -1
		}
		return r
	}, text)
	if len(name) > 16 {
		return "v"
	}
	return name
}
