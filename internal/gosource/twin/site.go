package twin

import (
	"errors"
	"fmt"
	"go/ast"
	"go/types"
	"path/filepath"
	"slices"
	"strings"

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
		case !fitsInFloat(part):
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

// fitsInFloat reports whether a program, which has only floats, can give the value p.
func fitsInFloat(p lift.Part) bool {
	if p.Sort == lift.Int {
		return p.IsListed() || p.Kind == lift.Conversion
	}
	return p.Sort != lift.Other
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
// a test function for each plan. In the simple case, d > 0 becomes
//
//	fExactTest1(d > 0, a, b, c)
func (w *rewriter) replaceSite(s *lift.Site, plans []*plan) error {
	typ := types.Default(w.pkg.Info.TypeOf(s.Expr))
	if isOneValue := len(plans) == 1 && plans[0].part.Path == ""; !isOneValue || !s.Pure {
		return w.replaceByClosure(s, plans, typ)
	}
	call, err := w.testCall(s, plans[0], typ)
	w.wrap(s.Expr, 0, call.before, call.after)
	return err
}

// replaceByClosure is replaceSite for a site that has effects, or several parts. The
// closure orders the effects before the reading of the operands:
//
//	func() Point {
//		rounded1 := clamp(p)
//		rounded1.X = fExactTest1(rounded1.X, …)
//		return rounded1
//	}()
func (w *rewriter) replaceByClosure(s *lift.Site, plans []*plan, typ types.Type) error {
	resultTypes := []types.Type{typ}
	if several, ok := typ.(*types.Tuple); ok {
		resultTypes = nil
		for i := range several.Len() {
			resultTypes = append(resultTypes, several.At(i).Type())
		}
	}
	var results, typeTexts []string
	for _, t := range resultTypes {
		if err := w.checkVisible(t, s.Expr.Pos()); err != nil {
			return err
		}
		results, typeTexts = append(results, w.locals.numbered("rounded")), append(typeTexts, w.typeText(t))
	}
	var mending string
	for _, p := range plans {
		i, path, _ := p.part.Result()
		call, err := w.testCall(s, p, typeOfPart(resultTypes[i], path, w.pkg.Types))
		if err != nil {
			return err
		}
		part := results[i] + path
		mending += part + " = " + call.before + part + call.after + "\n"
	}
	all := strings.Join(results, ", ")
	w.wrap(s.Expr, 0, "func() ("+strings.Join(typeTexts, ", ")+") {\n"+all+" := ", "\n"+mending+"return "+all+"\n}()")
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

// rewrite hands a site to programs, or else to the copy of the function that it calls.
func (w *rewriter) rewrite(s *lift.Site) error {
	if s.Refusal != "" {
		return w.cannot(w.decl, s.Expr, errors.New(s.Refusal))
	}
	plans, whyNot := w.plan(s)
	callee := w.calleeName(s)
	switch {
	// One program is quicker than a copy, but several would repeat the callee's tests.
	case callee != nil && (whyNot != nil || len(plans) != 1):
		return w.callCopy(s, callee)
	case whyNot != nil:
		return w.cannot(w.decl, s.Expr, whyNot)
	case len(plans) == 0:
		return nil // its tests decide nothing
	}
	if err := w.replaceSite(s, plans); err != nil {
		return w.cannot(w.decl, s.Expr, err)
	}
	return nil
}

// callCopy has the site s, which calls a function by the given name, call its copy instead.
func (w *rewriter) callCopy(s *lift.Site, name *ast.Ident) error {
	b := w.bodyOf(s.Call.Callee, w.form)
	if b.err == nil && b.name != "" {
		w.replace(name.Pos(), name.End(), b.name)
		w.insert(s.Call.Expr.Lparen+1, w.flagArgument())
	}
	if b != w.body { // the twin must tell of what its callee does
		w.body.trusted = slices.Concat(w.body.trusted, b.trusted)
		w.body.hazards = slices.Concat(w.body.hazards, b.hazards)
		w.body.programs = append(w.body.programs, b.programs...)
	}
	return b.err
}

// calleeName returns the name by which s calls a function of this package on
// exact arguments, or nil if it does not.
func (w *rewriter) calleeName(s *lift.Site) *ast.Ident {
	c := s.Call
	if c == nil || c.Callee == nil || !c.ExactArgs {
		return nil
	}
	if canCopy := c.Callee.Package == w.pkg && !c.Callee.IsTwin && w.checkCopyable(c.Callee) == nil; !canCopy {
		return nil
	}
	if len(c.Expr.Args) == 1 { // no flag can be passed beside the results of g in f(g())
		if _, several := w.pkg.Info.TypeOf(c.Expr.Args[0]).(*types.Tuple); several {
			return nil
		}
	}
	name, _ := ast.Unparen(c.Expr.Fun).(*ast.Ident)
	if selector, ok := ast.Unparen(c.Expr.Fun).(*ast.SelectorExpr); ok {
		if selection := w.pkg.Info.Selections[selector]; selection != nil && selection.Kind() == types.MethodVal {
			name = selector.Sel
		}
	}
	if _, ok := w.pkg.Info.Uses[name].(*types.Func); !ok {
		return nil
	}
	return name
}
