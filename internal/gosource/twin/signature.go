package twin

import (
	"go/types"
	"slices"
	"strings"

	"github.com/stablefp/stablefp/internal/gosource/lift"
)

// A header is the start of a twin, in which each parameter has a name.
type header struct {
	text     string   // from "func" to the results
	receiver string   // "p." for a method
	args     []string // that pass the parameters on, but for the receiver
	names    names    // of the parameters
}

func isPredeclared(name string) bool { return types.Universe.Lookup(name) != nil }

// headerOf renames only those parameters that would hide the function, or a predeclared name.
func (out *output) headerOf(d *lift.Decl, f form) header {
	signature, h := d.Object.Signature(), header{names: names{}}
	vars := lift.ParamsOf(signature)
	var params []string
	for i, v := range vars {
		name := lift.ParamName(v, i)
		for h.names[name] || name == d.Object.Name() || isPredeclared(name) ||
			name != v.Name() && slices.ContainsFunc(vars, func(w *types.Var) bool { return w.Name() == name }) {
			name += "_"
		}
		h.names[name] = true
		switch {
		case v == signature.Recv():
			h.text, h.receiver = "("+name+" "+out.typeText(v.Type())+") ", name+"."
		case i == len(vars)-1 && signature.Variadic():
			params, h.args = append(params, name+" ..."+out.typeText(v.Type().(*types.Slice).Elem())), append(h.args, name+"...")
		case i+1 < len(vars) && types.Identical(v.Type(), vars[i+1].Type()) && !(i+2 == len(vars) && signature.Variadic()):
			params, h.args = append(params, name), append(h.args, name)
		default:
			params, h.args = append(params, name+" "+out.typeText(v.Type())), append(h.args, name)
		}
	}
	results := out.resultTypes(signature.Results())
	if f.isGuard {
		results = append(results, "bool")
	}
	h.text = "func " + h.text + f.nameOf(d) + "(" + strings.Join(params, ", ") + ") (" + strings.Join(results, ", ") + ")"
	return h
}

func (out *output) resultTypes(results *types.Tuple) (texts []string) {
	for i := range results.Len() {
		texts = append(texts, out.typeText(results.At(i).Type()))
	}
	return texts
}

// call returns a call of a function or method of the same parameters, after first.
func (h header) call(name string, first ...string) string {
	return h.receiver + name + "(" + strings.Join(append(first, h.args...), ", ") + ")"
}

func commentOf(d *lift.Decl, f form) string {
	name := d.Object.Name()
	if f.isGuard {
		return "// " + name + f.suffix + " returns what " + name + " does, and whether that can be trusted:\n" +
			"// whether each float comparison is sure to have gone the way of real arithmetic.\n"
	}
	return "// " + name + f.suffix + " is " + name + ", with each float comparison going the way of real\n" +
		"// arithmetic. An infinity or a division by zero does what it does in IEEE 754.\n"
}

// decode returns a program's value as one of type t, which has the given sort.
func (out *output) decode(t types.Type, value string, isConstant bool) string {
	switch sort := lift.SortOf(t); {
	case sort == lift.Bool && isConstant && value == "0":
		return "false"
	case sort == lift.Bool && isConstant:
		return "true"
	case sort == lift.Bool:
		return value + " != 0"
	case isConstant:
		return value
	}
	return out.typeText(t) + "(" + value + ")"
}

// encode returns the Go expression text, of type t, as a number of the type float.
func (out *output) encode(text string, t types.Type, float string) string {
	if lift.SortOf(t) == lift.Bool {
		text, t = out.helper("Number")+"("+text+")", types.Typ[types.Float64]
	}
	if types.Unalias(t).String() == float {
		return text
	}
	return float + "(" + text + ")"
}
