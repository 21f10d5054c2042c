package twin

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/types"
	"path/filepath"
	"slices"
	"strings"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/gosource/lift"
)

// plan returns a program for each part of s's value, or says why there is none.
func (w *rewriter) plan(s *lift.Site) (plans []*plan, why error) {
	for _, t := range s.Tests {
		if t.Problem != "" {
			return nil, errors.New(t.Problem)
		}
	}
	if s.Call != nil && !s.Call.Closed {
		return nil, w.whyNotClosed(s)
	}
	for _, part := range s.Value.Parts() {
		switch {
		case part.Kind == lift.Constant:
			continue
		case part.Sort == lift.Other || part.Sort == lift.Int && !part.IsListed() && part.Kind != lift.Conversion:
			return nil, errors.New("a comparison in the callee picks a result that is no float, truth value or constant")
		case part.Hidden != nil && part.Hidden != w.pkg.Types:
			return nil, errors.New("a comparison in the callee picks a result that has unexported fields")
		}
		p := w.newPlan(s, part)
		if p.Num(part.Term); p.Err != nil {
			return nil, p.Err
		}
		plans = append(plans, p)
	}
	return plans, nil
}

func (w *rewriter) whyNotClosed(s *lift.Site) error {
	where := w.source.Fset.Position(s.Tests[0].Node.Pos())
	problem := "is given computed floats or a function"
	if s.Call.ExactArgs {
		problem = "is not a plain function of this package"
	}
	return fmt.Errorf("%s compares computed floats at %s:%d, has loops or effects, and %s",
		types.ExprString(s.Call.Expr.Fun), filepath.Base(where.Filename), where.Line, problem)
}

// replaceSite passes the value of s, which is still computed as it was, through
// a function for each plan.
func (w *rewriter) replaceSite(s *lift.Site, plans []*plan) error {
	typ := types.Default(w.pkg.Info.TypeOf(s.Expr))
	if len(plans) == 1 && plans[0].part.Path == "" && s.Pure {
		start, rest, err := w.testCall(s, plans[0], typ)
		w.wrap(s.Expr, 0, start, rest)
		return err
	}
	// A closure orders the site's effects before the reading of the operands.
	results, resultTypes := []string{w.locals.numbered("rounded")}, []types.Type{typ}
	if several, ok := typ.(*types.Tuple); ok {
		resultTypes = nil
		for i := range several.Len() {
			if resultTypes = append(resultTypes, several.At(i).Type()); i > 0 {
				results = append(results, w.locals.numbered("rounded"))
			}
		}
	}
	var lines, typeTexts []string
	for _, p := range plans {
		i, path, _ := p.part.Result()
		start, rest, err := w.testCall(s, p, typeOfPart(resultTypes[i], path, w.pkg.Types))
		if err != nil {
			return err
		}
		lines = append(lines, results[i]+path+" = "+start+results[i]+path+rest+"\n")
	}
	for _, t := range resultTypes {
		if err := w.checkVisible(t, s.Expr.Pos()); err != nil {
			return err
		}
		typeTexts = append(typeTexts, w.typeText(t))
	}
	all := strings.Join(results, ", ")
	w.wrap(s.Expr, 0, "func() ("+strings.Join(typeTexts, ", ")+") {\n"+all+" := ", "\n"+strings.Join(lines, "")+"return "+all+"\n}()")
	return nil
}

// typeOfPart follows a path of fields and elements.
func typeOfPart(t types.Type, path string, pkg *types.Package) types.Type {
	for _, name := range strings.FieldsFunc(path, isPunctuation) {
		if array, ok := t.Underlying().(*types.Array); ok {
			t = array.Elem()
		} else {
			field, _, _ := types.LookupFieldOrMethod(t, false, pkg, name)
			t = field.Type()
		}
	}
	return t
}

// testCall writes the function for p, whose value has the type typ. It returns
// the text of a call, before and after the argument that is the rounded value.
func (w *rewriter) testCall(s *lift.Site, p *plan, typ types.Type) (start, rest string, err error) {
	name := w.names.numbered(stemOf(w.decl, w.form) + "Test")
	program, err := p.Func(name, p.Num(p.part.Term))
	if err != nil {
		return "", "", err
	}
	// The function has a basic type, since one declared within the twin is not known outside it.
	basic := typ.Underlying()
	c, err := w.newFilter(program, w.form, names{"ok": true, "rounded": true})
	if err != nil {
		return "", "", err
	}
	lastDigits, err := w.lastDigits(p, c, name, basic.(*types.Basic))
	if err != nil {
		return "", "", err
	}
	flag, fallback := "", "return rounded"
	if w.form.isGuard {
		flag, fallback = "ok *bool, ", "*ok = false\nreturn rounded"
	}
	e := exit{fallback: fallback, answer: func(value string, isConstant bool) string {
		if lastDigits != "" && !isConstant {
			return fmt.Sprintf("return %s(%s, %s)", lastDigits, value, strings.Join(c.params, ", "))
		}
		if value = w.decode(basic, value, isConstant); w.form.isGuard && p.Real {
			return "if " + differs("rounded", value) + " {\n*ok = false\n}\nreturn rounded"
		}
		return "return " + value
	}}
	does := "gives the real outcome of"
	if w.form.isGuard {
		does = "checks the rounded outcome of"
	}
	w.add(c, fmt.Sprintf("%sfunc %s(%srounded %s, %s) %[4]s {\n%[6]s\n}", w.commentOn(c, name, does, s.Expr), name, flag, basic, c.paramList(), c.statements(e)))
	start, rest = name+"("+w.flagArgument(), ""
	for _, arg := range w.arguments(p, c.float) {
		rest += ", " + arg
	}
	if types.Identical(typ, basic) {
		return start, rest + ")", nil
	}
	return w.typeText(typ) + "(" + start + basic.String() + "(", ")" + rest + "))", cmp.Or(w.checkVisible(typ, s.Expr.Pos()), w.checkVisible(basic, s.Expr.Pos()))
}

// lastDigits returns the name of a function that turns what p's program gives into
// an integer of type typ, or "" if a conversion will do. Past 2^53 the program gives
// only a float near the real integer. Their difference is small, so a second
// program finds it exactly. A guard needs none: it trusts no result so large.
func (w *rewriter) lastDigits(p *plan, first *filter, test string, typ *types.Basic) (string, error) {
	is64 := slices.Contains([]types.BasicKind{types.Int, types.Int64, types.Uint, types.Uint64, types.Uintptr}, typ.Kind())
	if w.form.isGuard || !is64 || p.part.Kind != lift.Conversion || len(first.params) == 0 {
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
	plain, limit := fmt.Sprintf("return %s(%s)", typ, c.params[0]), "0x1p63"
	if typ.Info()&types.IsUnsigned != 0 {
		limit = "0x1p64"
	}
	rest := c.statements(exit{fallback: plain, answer: func(value string, _ bool) string {
		// It is halved, since the float may be just past the type's last value.
		return fmt.Sprintf("return %s(%s/2)*2 + %[1]s(int64(%[3]s))", typ, c.params[0], value)
	}})
	w.add(c, fmt.Sprintf("// %[1]s gives the integer that %[2]s has found, with the digits that a float drops.\n"+
		"func %[1]s(%[3]s) %[4]s {\nif -0x1p53 < %[5]s && %[5]s < 0x1p53 || %[5]s < -%[6]s || %[5]s > %[6]s {\n%[7]s\n}\n%[8]s\n}",
		name, test, c.paramList(), typ, c.params[0], limit, plain, rest))
	return name, nil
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

func (c *filter) paramList() string {
	if len(c.params) == 0 {
		return ""
	}
	return strings.Join(c.params, ", ") + " " + c.float
}

// commentOn names no line, so that the output does not go stale when the function moves.
func (w *rewriter) commentOn(c *filter, name, does string, e ast.Expr) string {
	text := strings.Join(strings.Fields(types.ExprString(e)), " ")
	return fmt.Sprintf("// %s %s %s.\n%s", name, does, text, c.shown())
}
