package realtwin

import (
	"go/scanner"
	"go/token"
	"go/types"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/stablefp/stablefp/internal/gosource/lift"
)

// A declaration is a copy, a helper or a type that the file has if something names it.
// Many are made by a pass that a later one replaces.
type declaration struct {
	name     string
	receiver *family // if it is a method of a family's type
	text     func() []string
}

func (g *Generator) declare(name string, receiver *family, text string) {
	g.decls = append(g.decls, &declaration{name, receiver, func() []string { return []string{text} }})
}

// withAllNeeded appends the declarations that texts name, and those that these name, in the order of their first use.
func (g *Generator) withAllNeeded(texts []string) []string {
	byName, indexed := map[string]*declaration{}, 0
	for i := 0; i < len(texts); i++ {
		for _, name := range identifiersIn(texts[i], g.re) {
			for ; indexed < len(g.decls); indexed++ {
				if d := g.decls[indexed]; d.receiver != nil {
					byName["."+d.name] = d
				} else {
					byName[d.name] = d
				}
			}
			if d := byName[name]; d != nil {
				delete(byName, name)
				texts = append(texts, d.text()...)
			}
		}
	}
	return texts
}

// identifiersIn returns the names in some Go text. One that is selected from receiver starts with a dot.
func identifiersIn(text, receiver string) (names []string) {
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(text)), []byte(text), nil, 0)
	var last, beforeLast string
	for _, kind, literal := s.Scan(); kind != token.EOF; _, kind, literal = s.Scan() {
		switch {
		case kind != token.IDENT:
			literal = kind.String()
		case last != ".":
			names = append(names, literal)
		case beforeLast == receiver:
			names = append(names, "."+literal)
		}
		last, beforeLast = literal, last
	}
	return names
}

// methodName takes a name for a method of a family. No two families share one. It is not
// exported, so it hides no method of exact.Run.
func (g *Generator) methodName(wanted string) string {
	wanted = lowerFirst(wanted)
	if token.IsKeyword(wanted) || token.IsExported(wanted) {
		wanted = "_" + wanted
	}
	name := wanted
	for n := 2; g.methodNames[name]; n++ {
		name = wanted + strconv.Itoa(n)
	}
	g.methodNames[name] = true
	return name
}

func stemOf(d *lift.Decl) string {
	receiver, method, _ := strings.Cut(d.Name(), ".")
	return receiver + upperFirst(method)
}

// stemOfType returns a word for t, to go into names. It has t's package if this one has the same name for another thing.
func (g *Generator) stemOfType(t types.Type) string {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		if own := g.pkg.Types.Scope().Lookup(t.Obj().Name()); own != nil && t.Obj().Pkg() != nil && t.Obj().Pkg() != own.Pkg() {
			return upperFirst(t.Obj().Pkg().Name()) + upperFirst(t.Obj().Name())
		}
		return upperFirst(t.Obj().Name())
	case *types.Pointer:
		return g.stemOfType(t.Elem())
	case *types.Array:
		return "Array"
	case *types.Signature:
		return "Func"
	}
	return "Value"
}

func lowerFirst(name string) string { return withFirst(name, unicode.ToLower) }
func upperFirst(name string) string { return withFirst(name, unicode.ToUpper) }

func withFirst(name string, change func(rune) rune) string {
	first, size := utf8.DecodeRuneInString(name)
	if size == 0 {
		return ""
	}
	return string(change(first)) + name[size:]
}
