package twin

import (
	"cmp"
	"go/ast"
	"go/types"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"text/template"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/codegen"
	"github.com/stablefp/stablefp/internal/gosource/lift"
)

// This file writes the functions that a rewritten site calls. Each template gives the
// start of one, and the statements of its filter follow.

var starts = template.Must(template.New("").Parse(`
{{define "test" -}}
// {{.Name}} {{if .IsGuard}}checks the rounded{{else}}gives the real{{end}} outcome of {{.Source}}.
{{.Listing}}func {{.Name}}({{if .IsGuard}}ok *bool, {{end}}rounded {{.Type}}, {{.Params}}) {{.Type}} {
{{end}}

{{define "sign" -}}
// {{.Name}} gives -1, 0, 1 or NaN, or 2 if it cannot, as the real order in {{.Source}}.
{{.Listing}}func {{.Name}}({{.Params}}) float64 {
{{end}}

{{define "digits" -}}
// {{.Name}} gives the integer that {{.Source}} has found, with the digits that a float drops.
func {{.Name}}({{.Params}}) {{.Type}} {
	if -0x1p53 < {{.Near}} && {{.Near}} < 0x1p53 || {{.Near}} < -{{.Limit}} || {{.Near}} > {{.Limit}} {
		return {{.Type}}({{.Near}})
	}
{{end}}`))

// A start fills in one of starts.
type start struct {
	Name, Params, Type string
	// Source is what the comment says it serves. It names no line, so that the
	// output does not go stale when the function moves.
	Source, Listing string
	IsGuard         bool
	// Near is the float near the integer, and Limit the size past which Type overflows.
	Near, Limit string
}

func (s start) text(kind string) string {
	var text strings.Builder
	if err := starts.ExecuteTemplate(&text, kind, s); err != nil {
		panic(err) // the templates are fixed
	}
	return text.String()
}

func oneLine(e ast.Expr) string { return strings.Join(strings.Fields(types.ExprString(e)), " ") }

// A wrapping is the text of a call, around the argument that is the rounded value.
type wrapping struct{ before, after string }

// testCall writes the function for p, whose value has the type typ, and returns a call of it.
func (w *rewriter) testCall(s *lift.Site, p *plan, typ types.Type) (wrapping, error) {
	// The function has a basic type, since one declared within the twin is not known outside it.
	basic := typ.Underlying().(*types.Basic)
	name := w.names.numbered(stemOf(w.decl, w.form) + "Test")
	c, err := w.writeTest(name, s, p, basic)
	if err != nil {
		return wrapping{}, err
	}
	call := wrapping{before: name + "(" + w.flagArgument()}
	for _, arg := range w.arguments(p, c.Float) {
		call.after += ", " + arg
	}
	call.after += ")"
	if types.Identical(typ, basic) {
		return call, nil
	}
	converted := wrapping{w.typeText(typ) + "(" + call.before + basic.String() + "(", ")" + call.after + ")"}
	return converted, cmp.Or(w.checkVisible(typ, s.Expr.Pos()), w.checkVisible(basic, s.Expr.Pos()))
}

// writeTest writes a function that is given a site's rounded value, and the exact
// operands that it was made from. For an exact twin it returns the real value. For a
// guard it returns the rounded one, and clears the flag unless that is surely real.
func (w *rewriter) writeTest(name string, s *lift.Site, p *plan, typ *types.Basic) (*filter, error) {
	program, err := p.Func(name, p.Num(p.part.Term))
	if err != nil {
		return nil, err
	}
	c, err := w.newFilter(program, w.form, names{"ok": true, "rounded": true})
	if err != nil {
		return nil, err
	}
	lastDigits, err := w.writeLastDigits(p, name, typ)
	if err != nil {
		return nil, err
	}
	exit := codegen.Exit{Function: name, Fallback: "return rounded"}
	if w.form.isGuard {
		exit.Fallback = "*ok = false\nreturn rounded"
	}
	exit.Answer = func(value string, isConstant bool) string {
		switch {
		case lastDigits != "" && !isConstant:
			return "return " + lastDigits + "(" + value + ", " + strings.Join(c.Params, ", ") + ")"
		case w.form.isGuard && p.Real: // the program need not round as the function does
			return "if " + differs("rounded", w.decode(typ, value, isConstant)) + " {\n*ok = false\n}\nreturn rounded"
		}
		return "return " + w.decode(typ, value, isConstant)
	}
	head := start{Name: name, Params: c.paramList(), Type: typ.String(), Source: oneLine(s.Expr), Listing: c.Listing(), IsGuard: w.form.isGuard}
	return c, w.addTest(head.text("test"), c, exit)
}

// writeLastDigits returns the name of a function that turns what p's program gives into
// an integer of type typ, or "" if a conversion will do. Past 2^53 the program gives
// only a float near the real integer. Their difference is small, so a second
// program finds it exactly. A guard needs none: it trusts no result so large.
func (w *rewriter) writeLastDigits(p *plan, test string, typ *types.Basic) (string, error) {
	is64 := slices.Contains([]types.BasicKind{types.Int, types.Int64, types.Uint, types.Uint64, types.Uintptr}, typ.Kind())
	if w.form.isGuard || !is64 || p.part.Kind != lift.Conversion || len(p.Params) == 0 {
		return "", nil
	}
	taken := names{}
	for _, v := range p.Params {
		taken[v.Name()] = true
	}
	name, near := w.names.fresh(test+"Integer"), expr.Var(taken.fresh("near"))
	program, err := expr.NewFunc(name, append([]expr.Variable{near}, p.Params...), expr.Trunc(expr.Sub(p.Num(p.part.Term), near)))
	if err != nil {
		return "", err
	}
	c, err := w.newFilter(program, w.form, nil)
	if err != nil {
		return "", err
	}
	head := start{Name: name, Params: c.paramList(), Type: typ.String(), Source: test, Near: c.Params[0], Limit: "0x1p63"}
	if typ.Info()&types.IsUnsigned != 0 {
		head.Limit = "0x1p64"
	}
	converted := func(text string) string { return head.Type + "(" + text + ")" }
	return name, w.addTest(head.text("digits"), c, codegen.Exit{
		Function: name,
		Fallback: "return " + converted(head.Near),
		Answer: func(difference string, _ bool) string {
			// It is halved, since the float may be just past the type's last value.
			return "return " + converted(head.Near+"/2") + "*2 + " + converted("int64("+difference+")")
		},
	})
}

// differs returns the test that the variable is not value.
func differs(variable, value string) string {
	switch value {
	case "true":
		return "!" + variable
	case "false":
		return variable
	}
	return variable + " != (" + value + ")"
}

// addTest is addFunction for a site. A real twin never goes back to the rounded outcome.
func (w *rewriter) addTest(start string, c *filter, exit codegen.Exit) error {
	if w.form.ofReal != nil {
		text := "the real twin of " + w.decl.Name() + ", in " + strings.ReplaceAll(filepath.Base(w.file.Name()), "%", "%%") + ", is %w"
		exit.Extended = true
		exit.Fallback = "panic(" + w.Import("fmt") + ".Errorf(" + strconv.Quote(text) + ", " + w.Import(exactPath) + ".ErrWorkLimit))"
	}
	return w.addFunction(start, c, exit)
}
