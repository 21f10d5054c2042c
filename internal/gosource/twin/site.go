package twin

import (
	"errors"
	"fmt"
	"go/types"
	"path/filepath"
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
// a test function for each plan. In the simple case, d > 0 becomes
//
//	fExactTest1(d > 0, a, b, c)
func (w *rewriter) replaceSite(s *lift.Site, plans []*plan) error {
	typ := types.Default(w.pkg.Info.TypeOf(s.Expr))
	if len(plans) > 1 || len(plans) == 0 || plans[0].part.Path != "" || !s.Pure {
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
