package twin

import (
	"fmt"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/stablefp/stablefp/internal/gosource/lift"
)

// writeWhole writes a twin that is one program of at most maxSize nodes, and reports whether it could.
//
// A function with a float result is not written so: where Go fuses its products,
// only its own text gives the same bits.
func (out *output) writeWhole(d *lift.Decl, f form, maxSize int) bool {
	r, err := out.source.Lift(d, lift.Options{Mode: lift.Whole, Thorough: true})
	if err != nil || r.Gap != nil || r.Panics || r.Effects || len(r.Trusted) > 0 || d.Object.Signature().Results().Len() != 1 {
		return false
	}
	resultType := d.Object.Signature().Results().At(0).Type()
	if sort := lift.SortOf(resultType); sort != lift.Bool && !(sort == lift.Int && r.Value.IsListed()) {
		return false
	}
	if slices.ContainsFunc(r.Tests, func(t *lift.Test) bool { return t.Problem != "" }) ||
		!f.isGuard && !slices.ContainsFunc(r.Tests, func(t *lift.Test) bool { return !t.Settled }) {
		return false
	}
	h := out.headerOf(d, f)
	b, inputs := out.wholeProgram(d, r, f)
	value := b.Num(r.Value)
	if b.Err != nil || f.isGuard && b.Truncates {
		return false
	}
	program, err := b.Func(out.names.fresh(lowerFirst(strings.ReplaceAll(d.Name(), ".", ""))+f.wholeSuffix), value)
	if err != nil || program.Size() > maxSize {
		return false
	}
	// A parameter that is already the program's keeps its name. Nothing else may hide one.
	avoid := names{d.Object.Name(): true, out.typeText(resultType): true}
	for name := range h.names {
		if name == "math" || name == "exact" || name == "errors" || avoid[name] {
			return false
		}
		avoid[name] = true
	}
	for _, v := range b.Params {
		if in := inputs[v.Name()]; in.text == v.Name() && h.names[in.text] && types.Unalias(in.typ).String() == floatName(b.Sort) {
			delete(avoid, in.text)
		} else {
			avoid[strings.FieldsFunc(inputs[v.Name()].text, isPunctuation)[0]] = true
		}
	}
	c, err := out.newFilter(program, f, avoid)
	if err != nil {
		return false
	}
	c.holder = d.Object.Name() + f.suffix
	var text strings.Builder
	text.WriteString(commentOf(d, f) + meaningOf(f, []Program{c.Program}) + h.text + " {\n")
	sources := map[string]string{}
	for i, v := range b.Params {
		if in := inputs[v.Name()]; c.params[i] != in.text {
			if b.Terms[i].Origin.IsDirect() && types.Unalias(in.typ).String() == c.float {
				sources[c.params[i]] = in.text
			}
			fmt.Fprintf(&text, "%s := %s\n", c.params[i], out.encode(in.text, in.typ, c.float))
		}
	}
	trusted, untrusted := "", ""
	if f.isGuard {
		trusted, untrusted = ", true", ", false"
	}
	text.WriteString(c.statements(exit{
		answer: func(value string, isConstant bool) string {
			return "return " + out.decode(resultType, value, isConstant) + trusted
		},
		fallback: "return " + h.call(d.Object.Name()) + untrusted,
		sources:  sources,
	}))
	out.add(c, text.String()+"\n}")
	return true
}

func isPunctuation(r rune) bool { return strings.ContainsRune(".[]()*", r) }

func floatName(sort lift.Sort) string {
	if sort == lift.Float32 {
		return "float32"
	}
	return "float64"
}

// An input is Go text that gives a parameter of a program.
type input struct {
	text string
	typ  types.Type
}

// wholeProgram returns a builder whose parameters are what the twin can read on
// entry, and the text that reads each, by its name.
func (out *output) wholeProgram(d *lift.Decl, r *lift.Result, f form) (*lift.Builder, map[string]input) {
	// The real path does not depend on the format, and float64 has the tighter filter.
	b := &lift.Builder{Transformed: true, Real: true, Sort: lift.Float64}
	if f.isGuard {
		b = &lift.Builder{Transformed: true, Sort: lift.FormatOf(r.Value)}
	}
	h, inputs, named := out.headerOf(d, f), map[string]input{}, map[*lift.Term]string{}
	taken := names{}
	b.Name = func(t *lift.Term) string { return named[t] }
	for _, t := range lift.Inputs(true, r.Value) {
		text, root := lift.FromArguments(t), t.Origin.Root
		if text == "" || !r.IsSafe(t) || root.Pkg() != out.pkg.Types {
			continue
		}
		// A global must not be hidden, and a parameter must not be renamed.
		if typ := out.typeAt(d.Syntax.Body.Lbrace+1, text); typ != nil && h.names[root.Name()] != t.Origin.IsGlobal() {
			named[t] = taken.fresh(identifierFor(text))
			inputs[named[t]] = input{text, typ}
		}
	}
	b.DeclareInOrder(r.Value)
	return b, inputs
}

// typeAt returns the type of the expression text at pos, or nil if it is not valid there.
func (out *output) typeAt(pos token.Pos, text string) types.Type {
	known, err := types.Eval(out.source.Fset, out.pkg.Types, pos, text)
	if err != nil {
		return nil
	}
	return types.Default(known.Type)
}
