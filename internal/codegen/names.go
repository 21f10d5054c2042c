package codegen

import (
	"fmt"
	"go/doc"
	"go/token"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// isFree reports whether name is an identifier that hides nothing that generated code uses.
func isFree(name string) bool {
	switch name {
	case "_", "init", "main", "errors", "math", "exact", "err":
		return false
	}
	return token.IsIdentifier(name) && !doc.IsPredeclared(name)
}

// reserve claims a name at the top of the file.
func (out *file) reserve(name string) error {
	if !isFree(name) {
		return fmt.Errorf("%q cannot name a Go function; rename it with expr.WithName", name)
	}
	if out.declared[name] {
		return fmt.Errorf("the name %s is needed twice; rename a program with expr.WithName", name)
	}
	out.declared[name] = true
	return nil
}

// companion returns the name of a declaration that belongs to the function name.
func companion(prefix, name, suffix string) string {
	first, size := utf8.DecodeRuneInString(name)
	return prefix + string(unicode.ToUpper(first)) + name[size:] + suffix
}

// local returns an unused identifier, as like wanted as it can be.
func (f *function) local(wanted string) string {
	base := strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return '_'
	}, wanted)
	if !token.IsIdentifier(base + "_") {
		base = "v" + base
	}
	name := base
	for !isFree(name) || f.declared[name] || f.locals[name] {
		f.suffixes[base]++
		name = base + strconv.Itoa(f.suffixes[base])
	}
	f.locals[name] = true
	return name
}

// topLevel returns an unused name for one more declaration that belongs to f.
func (f *function) topLevel(prefix string) string {
	name := companion(prefix, f.name, "")
	for f.declared[name] || f.locals[name] {
		name += "_"
	}
	name = f.host.Declare(name)
	f.declared[name] = true
	return name
}

// temporary returns a numbered variable.
func (f *function) temporary(stem string) string {
	f.locals[stem] = true // so that the first is numbered too
	return f.local(stem)
}
