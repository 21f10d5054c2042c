package verdict

import (
	"fmt"
	"go/format"
	"go/types"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/stablefp/stablefp/internal/gosource/lift"
)

// TestHeader starts each file that TestFile writes.
const TestHeader = "// Written by stablefp check. Each test fails while rounding changes its function's result."

// TestFile returns a test for each of the findings of one package whose witness
// changes the result and can be written there, and their number.
func TestFile(findings []Finding) (text []byte, tests int, err error) {
	var body strings.Builder
	imports := map[string]string{"testing": "testing"}
	counts, written := map[string]int{}, map[string]bool{}
	for _, f := range findings {
		if f.Witness == nil || f.Accepted {
			continue
		}
		needed := maps.Clone(imports)
		statements := f.test(func(p *types.Package) string { return importName(needed, f.Decl.Package.Types, p) })
		if statements == "" || written[statements] {
			continue
		}
		name := strings.ReplaceAll(f.Decl.Name(), ".", "_")
		counts[name]++
		imports, written[statements] = needed, true
		fmt.Fprintf(&body, "\n// Rounding changes %s.\nfunc TestWitness_%s_%d(t *testing.T) {\n%s}\n", f.Text(), name, counts[name], statements)
	}
	if len(written) == 0 {
		return nil, 0, nil
	}
	head := TestHeader + "\n\npackage " + findings[0].Decl.Package.Types.Name() + "\n\nimport (\n"
	for _, name := range slices.Sorted(maps.Keys(imports)) {
		if path := imports[name]; path != name && !strings.HasSuffix(path, "/"+name) {
			head += name + " "
		}
		head += strconv.Quote(imports[name]) + "\n"
	}
	text, err = format.Source([]byte(head + ")\n" + body.String()))
	return text, len(written), err
}

// importName returns the name for p in a test of the package own, and adds it to imports.
func importName(imports map[string]string, own, p *types.Package) string {
	if p == own {
		return ""
	}
	name := p.Name()
	for imports[name] != "" && imports[name] != p.Path() || own.Scope().Lookup(name) != nil || name == "t" {
		name += "_"
	}
	imports[name] = p.Path()
	return name
}

// test returns the statements of a test that fails on f's witness, or "".
func (f Finding) test(qualify types.Qualifier) string {
	results := slices.Repeat([]string{"_"}, f.Decl.Object.Signature().Results().Len())
	var checks string
	for _, c := range f.Witness.Changes {
		if c.Hidden != nil && c.Hidden != f.Decl.Package.Types {
			continue
		}
		i, path, several := c.Result()
		if results[i] = "got"; several {
			results[i] += strconv.Itoa(i + 1)
		}
		got := results[i] + path
		wrong := got + " != " + c.Format(c.Real)
		if c.Sort == lift.Bool {
			wrong = strings.Repeat("!", int(c.Real)) + got
		} else if c.Sort.IsFloat() {
			slack := math.Abs(c.Real-c.Float) / 2
			if slack-slack != 0 {
				slack = max(math.Abs(c.Real), 1) / 2
			}
			wrong = fmt.Sprintf("off := float64(%s) - (%v); !(-%.3g <= off && off <= %.3[3]g)", got, c.Real, slack)
		}
		checks += fmt.Sprintf("if %s {\nt.Errorf(%q, %s)\n}\n", wrong, c.Name()+" is %v, and in real arithmetic "+c.Format(c.Real), got)
	}
	call, ok := f.call(qualify)
	if checks == "" || !ok {
		return ""
	}
	return strings.Join(results, ", ") + " := " + call + "\n" + checks
}

// call returns Go that calls the function on the witness, if that can be written in its package.
func (f Finding) call(qualify types.Qualifier) (text string, ok bool) {
	signature := f.Decl.Object.Signature()
	if f.Witness.Sample == nil || signature.TypeParams().Len()+signature.RecvTypeParams().Len() > 0 {
		return "", false
	}
	w := &literalWriter{Witness: f.Witness, own: f.Decl.Package.Types, qualify: qualify, left: map[string]Input{}}
	for _, in := range f.Witness.Inputs {
		w.left[in.Name] = in
	}
	var args []string
	for i, v := range lift.ParamsOf(signature) {
		arg := w.literal(v.Type(), lift.ParamName(v, i), 0, false)
		if v == signature.Recv() {
			if _, isBasic := v.Type().Underlying().(*types.Basic); isBasic {
				arg = w.typeText(v.Type()) + "(" + arg + ")"
			} else if arg[0] == '&' {
				arg = "(" + arg + ")"
			}
			text = arg + "."
		} else {
			args = append(args, arg)
		}
	}
	if signature.Variadic() {
		args[len(args)-1] += "..."
	}
	return text + f.Decl.Object.Name() + "(" + strings.Join(args, ", ") + ")", !w.failed && len(w.left) == 0
}

// A literalWriter writes the arguments of a witness.
type literalWriter struct {
	*Witness
	own     *types.Package
	qualify types.Qualifier
	left    map[string]Input // those not yet written
	failed  bool
}

func (w *literalWriter) typeText(t types.Type) string {
	if named, ok := types.Unalias(t).(*types.Named); ok && !named.Obj().Exported() && named.Obj().Pkg() != w.own {
		w.failed = true
	}
	return types.TypeString(t, w.qualify)
}

// literal returns the value of type t whose inputs' names start with name. The
// type of an element may be elided.
func (w *literalWriter) literal(t types.Type, name string, depth int, elided bool) string {
	const deepest = 5
	composite := func(parts []string) string {
		if elided {
			return "{" + strings.Join(parts, ", ") + "}"
		}
		return w.typeText(t) + "{" + strings.Join(parts, ", ") + "}"
	}
	elements := func(elem types.Type, n int) string {
		parts := make([]string, n)
		for i := range parts {
			parts[i] = w.literal(elem, name+"["+strconv.Itoa(i)+"]", depth+1, true)
		}
		return composite(parts)
	}
	switch lift.SortOf(t) {
	case lift.Float64, lift.Float32:
		in := w.left[name]
		delete(w.left, name)
		return formatNumber(lift.SortOf(t), in.Value)
	case lift.Int:
		if in, ok := w.left[name]; ok {
			delete(w.left, name)
			return formatNumber(lift.Int, in.Value)
		}
		return strconv.Itoa(w.Sample.Int)
	case lift.Bool:
		return strconv.FormatBool(w.Sample.Bool)
	}
	switch u := t.Underlying().(type) {
	case *types.Struct:
		var parts []string
		for i := range u.NumFields() {
			field := u.Field(i)
			if field.Name() != "_" && (field.Exported() || field.Pkg() == w.own) {
				parts = append(parts, field.Name()+": "+w.literal(field.Type(), name+"."+field.Name(), depth+1, false))
			} else if lift.SortOf(field.Type()) != lift.Float64 && lift.IsLifted(field.Pkg().Path(), false) {
				w.failed = true // the sample gives it a value that cannot be written
			}
		}
		return composite(parts)
	case *types.Array:
		if u.Len() <= 128 {
			return elements(u.Elem(), int(u.Len()))
		}
		return composite(nil)
	case *types.Slice:
		if depth < deepest {
			return elements(u.Elem(), w.Sample.Len)
		}
	case *types.Pointer:
		switch u.Elem().Underlying().(type) {
		case *types.Struct, *types.Array:
			if depth < deepest {
				return "&" + w.literal(u.Elem(), name, depth+2, false)
			}
		default:
			return "&[]" + w.typeText(u.Elem()) + "{" + w.literal(u.Elem(), "(*"+name+")", depth+2, true) + "}[0]"
		}
	case *types.Basic:
		if u.Info()&types.IsString != 0 {
			return `""`
		}
		w.failed = true
	default:
		w.failed = w.failed || w.skips // a call through it would panic
	}
	return "nil"
}
