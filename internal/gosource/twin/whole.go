package twin

import (
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/stablefp/stablefp/internal/codegen"
	"github.com/stablefp/stablefp/internal/gosource/lift"
)

// writeWhole writes a twin that is one program of at most maxSize nodes, and reports whether it could.
func (out *output) writeWhole(d *lift.Decl, f form, maxSize int) bool {
	r, err := out.source.Lift(d, lift.Options{Mode: lift.Whole, Thorough: true})
	if err != nil || !isOneProgram(r, f) {
		return false
	}
	h, resultType := out.headerOf(d, f), d.Object.Signature().Results().At(0).Type()
	b, inputs := out.wholeProgram(d, r, f)
	value := b.Num(r.Value)
	// A guard returns what F does, and F's conversion to an integer may overflow.
	if b.Err != nil || f.isGuard && len(b.Truncations) > 0 {
		return false
	}
	program, err := b.Func(out.names.fresh(lowerFirst(strings.ReplaceAll(d.Name(), ".", ""))+f.wholeSuffix), value)
	if err != nil || program.Size() > maxSize {
		return false
	}
	avoid, ok := out.namesInUse(d, h, b, inputs)
	if !ok {
		return false
	}
	c, err := out.newFilter(program, f, avoid)
	if err != nil {
		return false
	}

	// The twin copies each input to the filter's variable for it, and then runs the filter.
	start, fallback := commentOf(d, f)+meaningOf(f, []Program{c.Program}), d.Object.Name()
	if f.ofReal != nil {
		start, fallback = f.ofReal.comment, f.ofReal.fallback
	}
	start += h.text + " {\n"
	sources := map[string]string{}
	for i, v := range b.Params {
		if in := inputs[v.Name()]; c.Params[i] != in.text {
			if b.Terms[i].Origin.IsDirect() && types.Unalias(in.typ).String() == c.Float {
				sources[c.Params[i]] = in.text
			}
			start += c.Params[i] + " := " + out.encode(in.text, in.typ, c.Float) + "\n"
		}
	}
	trusted, untrusted := "", ""
	if f.isGuard {
		trusted, untrusted = ", true", ", false"
	}
	return out.addFunction(start, c, codegen.Exit{
		Function: f.nameOf(d),
		Answer: func(value string, isConstant bool) string {
			return "return " + out.decode(resultType, value, isConstant) + trusted
		},
		Fallback: "return " + h.call(fallback) + untrusted,
		Sources:  sources,
	}) == nil
}

// isOneProgram reports whether all that a function does is to return one truth value
// or enum, by a formula that lifting has whole.
//
// A function with a float result is not written so: where Go fuses its products,
// only its own text gives the same bits.
func isOneProgram(r *lift.Result, f form) bool {
	results := r.Decl.Object.Signature().Results()
	if r.Gap != nil || r.Panics || r.Effects || len(r.Trusted) > 0 || results.Len() != 1 {
		return false
	}
	sort := lift.SortOf(results.At(0).Type())
	isEnum := sort == lift.Int && r.Value.IsListed()
	hasProblem := slices.ContainsFunc(r.Tests, func(t *lift.Test) bool { return t.Problem != "" })
	// An exact twin with nothing to mend just calls the function.
	needsFilter := f.isGuard || slices.ContainsFunc(r.Tests, func(t *lift.Test) bool { return !t.Settled })
	return (sort == lift.Bool || isEnum) && !hasProblem && needsFilter
}

// namesInUse returns the names that the text around a whole twin's filter needs, and so
// that the filter's variables must not hide. It reports false if one of the function's
// parameters hides a name that is needed.
func (out *output) namesInUse(d *lift.Decl, h header, b *lift.Builder, inputs map[string]input) (avoid names, ok bool) {
	avoid = names{d.Object.Name(): true, out.typeText(d.Object.Signature().Results().At(0).Type()): true}
	for name := range h.names {
		if name == "math" || name == "exact" || name == "errors" || avoid[name] {
			return nil, false
		}
		avoid[name] = true
	}
	for _, v := range b.Params {
		in := inputs[v.Name()]
		if isOwnParameter := in.text == v.Name() && h.names[in.text] && types.Unalias(in.typ).String() == floatName(b.Sort); isOwnParameter {
			delete(avoid, in.text) // the filter reads it as it is
		} else {
			avoid[strings.FieldsFunc(in.text, isPunctuation)[0]] = true
		}
	}
	return avoid, true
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
