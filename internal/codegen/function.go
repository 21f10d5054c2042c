package codegen

import (
	"fmt"
	"go/token"
	"strconv"
	"strings"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/codegen/compensated"
	"github.com/stablefp/stablefp/internal/eval/exactstage"
	"github.com/stablefp/stablefp/internal/ir"
	"github.com/stablefp/stablefp/internal/ir/graph"
	"github.com/stablefp/stablefp/transform"
)

// A function writes one program's declarations.
type function struct {
	*file
	name       string
	source     *expr.Func // as shown in the comment
	program    *ir.Program
	float      string      // the Go type of a number
	exactText  string      // of a corrected program
	firstStep  *ir.Program // of its exact stage; nil if it has none
	isAccurate bool        // it gives the nearest float, and program is as the user wrote it
	exit       *Exit       // nil unless it is embedded

	// The names of its companions; empty where not needed.
	failures          [ir.NumOps]string
	exactFunc, loaded string
	fma               string
	usesError         [ir.NumOps]bool

	params   []string
	locals   map[string]bool
	suffixes map[string]int
	pending  string // the further parts of the last body, until they are written
}

func (out *file) declare(p Program) (*function, error) {
	f := &function{file: out, locals: map[string]bool{}, suffixes: map[string]int{}}
	var code *expr.Func
	precision := 0
	switch p := p.(type) {
	case *expr.Func:
		f.source, code = p, p
	case *transform.Corrected:
		f.source, code, precision = p.Original(), p.Filter(), p.Precision()
	case *transform.Rounded:
		f.source, code, precision = p.Original(), p.Original(), p.Precision()
		f.isAccurate = true
	default:
		return nil, fmt.Errorf("it is a %T, not an *expr.Func, a *transform.Corrected or a *transform.Rounded", p)
	}
	g, err := graph.Of(code)
	if err != nil {
		return nil, err
	}
	f.name, f.program = g.Name, g.Program
	if !f.isAccurate {
		f.program = withoutDeadTests(g.Program)
	}
	if f.float = map[ir.Format]string{ir.Binary64: "float64", ir.Binary32: "float32"}[g.Format]; f.float == "" {
		return nil, fmt.Errorf("%q computes in %v, for which Go has no type", f.name, g.Format)
	}
	original, _ := graph.Of(f.source) // valid, since code is
	if precision != 0 {
		f.exactText = exactstage.Text(original.Program, uint(precision))
		f.chooseFirstStep()
	}
	for _, name := range append([]string{f.name}, f.nameCompanions(original.Program)...) {
		if err := out.reserve(name); err != nil {
			return nil, err
		}
	}
	return f, nil
}

// chooseFirstStep gives a binary64 program its compensated step, if it has one. In
// binary32 the next step is as quick.
func (f *function) chooseFirstStep() {
	build := compensated.Program
	if f.isAccurate {
		build = compensated.Nearest
	}
	if f.program.Format == ir.Binary64 {
		if step, err := graph.Of(build(f.source)); err == nil {
			f.firstStep = withoutDeadTests(step.Program)
		}
	}
}

func (f *function) nameCompanions(original *ir.Program) (names []string) {
	name := func(prefix, suffix string) string {
		names = append(names, f.host.Declare(companion(prefix, f.name, suffix)))
		return names[len(names)-1]
	}
	uses := func(op ir.Op) bool { return f.program.Has(op) }
	// The first step's own FMAs need no helper: the sign of their zeros does not count.
	if !f.isAccurate && original.Has(ir.FMA) && (uses(ir.FMA) || f.firstStep != nil && f.firstStep.Has(ir.FMA)) {
		f.fma = name("fma", "")
	}
	if f.exactText != "" {
		if f.isAccurate || uses(ir.Warn) || uses(ir.Limit) {
			f.exactFunc, f.loaded = name("exact", ""), name("program", "")
		}
		return names
	}
	prefix := "err"
	if token.IsExported(f.name) {
		prefix = "Err"
	}
	if uses(ir.Warn) {
		f.failures[ir.Warn] = name(prefix, "Warning")
	}
	if uses(ir.Limit) {
		f.failures[ir.Limit] = name(prefix, "LoopLimit")
	}
	return names
}

func (f *function) nameParams() {
	for _, name := range f.program.Params {
		f.params = append(f.params, f.local(name))
	}
}

// write writes a function that stands alone, and its companions.
func (f *function) write() error {
	f.nameParams()
	if f.isAccurate {
		return f.writeAccurate()
	}
	f.writeErrors()
	f.writeComment()
	if err := f.writeFunc(f.name, f.program, f.exactFunc); err != nil {
		return err
	}
	return f.writeCompanions()
}

// writeFunc writes p as a function, which calls fallback where p fails, unless that is empty.
func (f *function) writeFunc(name string, p *ir.Program, fallback string) error {
	statements, err := f.bodyOf(p, fallback)
	f.line("func ", name, f.signature(), " {\n", statements, "\n}\n")
	f.writeParts()
	return err
}

func (f *function) writeCompanions() error {
	f.writeParts()
	if f.exactFunc != "" {
		if err := f.writeExactStage(); err != nil {
			return err
		}
	}
	if f.fma != "" {
		f.line(strings.NewReplacer("NAME", f.fma, "math.", f.math("")).Replace(fmaSource[f.float]))
	}
	return nil
}

func (f *function) signature() string {
	params := strings.Join(f.params, ", ")
	if params != "" {
		params += " " + f.float
	}
	return "(" + params + ") (" + f.float + ", error)"
}

// errorFor returns the error that stands for a Warn or a Limit, and notes that it is used.
func (f *function) errorFor(op ir.Op) string {
	if f.exactText != "" {
		return f.exact(map[ir.Op]string{ir.Warn: "ErrWarning", ir.Limit: "ErrLoopLimit"}[op])
	}
	f.usesError[op] = true
	return f.failures[op]
}

func (f *function) writeErrors() {
	write := func(op ir.Op, when, message string) {
		if name := f.failures[op]; name != "" && (f.exit == nil || f.usesError[op]) {
			f.line("// ", name, " is what ", f.name, " returns ", when, ".")
			f.line("var ", name, " = ", f.host.Import("errors"), ".New(", strconv.Quote(f.name+": "+message), ")\n")
		}
	}
	write(ir.Warn, "where it warns", "warning: rounding may have chosen the branch")
	write(ir.Limit, "where a loop passes its limit", "a loop passed its limit on iterations")
}

// listing returns comment lines that show the program if it is short. Printing quotes every odd name.
func (f *function) listing() string {
	text := f.source.String()
	if len(text) > 1500 {
		return ""
	}
	return "//\n//\t" + strings.ReplaceAll(text, "\n", "\n//\t") + "\n"
}

func (f *function) what() string {
	if f.listing() == "" {
		return "a program of " + strconv.Itoa(f.source.Size()) + " nodes"
	}
	return "this program"
}

func (f *function) writeComment() {
	how := ""
	if f.exactText != "" {
		how = ", on the path that real arithmetic takes"
	}
	f.line("// ", f.name, " computes ", f.what(), how, ".")
	f.WriteString(f.listing())
}

func (f *function) writeExactStage() error {
	f.line("// ", f.exactFunc, " decides the tests that ", f.name, " cannot be sure of.")
	if f.firstStep != nil {
		f.line("// It first tries twice the precision, by carrying the error of each operation.")
	}
	f.line("//\n//go:noinline")
	if f.firstStep == nil {
		f.writeCallOfText("Eval")
	} else if err := f.writeFunc(f.exactFunc, f.firstStep, f.loaded+".Eval"); err != nil {
		return err
	}
	f.writeText()
	return nil
}

// writeCallOfText writes the exact stage as a call of one method of the loaded text.
func (f *function) writeCallOfText(method string) {
	f.line("func ", f.exactFunc, f.signature(), " {")
	if f.float == "float64" {
		f.line("return ", f.loaded, ".", method, "(", strings.Join(f.params, ", "), ")\n}\n")
		return
	}
	args, result := make([]string, len(f.params)), f.local("result")
	for i, name := range f.params {
		args[i] = "float64(" + name + ")"
	}
	f.line(result, ", err := ", f.loaded, ".", method, "(", strings.Join(args, ", "), ")")
	f.line("return float32(", result, "), err\n}\n")
}

func (f *function) writeText() {
	load := "Load"
	if f.exit != nil && f.exit.Extended {
		load = "LoadExtended"
	}
	f.line("var ", f.loaded, " = ", f.exact(load), "(`\n", f.exactText, "`)\n")
}
