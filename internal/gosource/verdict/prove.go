package verdict

import (
	"fmt"
	"go/token"
	"go/types"
	"math"
	"slices"
	"strings"

	"github.com/stablefp/stablefp/errbound"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/gosource/lift"
)

// rangeOf returns the last range in the function's comment that selects a float input,
// widened by each later one that may be about the same element. One with a variable
// index replaces none, and only widens.
func (e *examination) rangeOf(input *lift.Term) (hull expr.Interval, found bool) {
	if !input.Origin.Given || !input.Sort.IsFloat() {
		return hull, false
	}
	hull = expr.Interval{Lo: math.Inf(1), Hi: math.Inf(-1)}
	for _, r := range e.marks.Ranges {
		switch name := input.Origin.Name; {
		case !e.mayName(r, input.Origin.Variable()):
		case r.Selects(name) && len(r.VariableIndices()) == 0: // the i of a[i] is only a label, and may have changed
			hull, found = r.Interval, true
		case r.Selects(name) || r.MaySelect(name):
			hull.Lo, hull.Hi = min(hull.Lo, r.Lo), max(hull.Hi, r.Hi)
			found = found || r.Selects(name) && e.coversAsWritten(r, input.Origin)
		}
	}
	if !found {
		return expr.Interval{}, false
	}
	if start, ok := e.source.StartOf(input.Origin); ok && !slices.ContainsFunc(e.marks.Ranges, func(r lift.Range) bool { return r.Name == input.Origin.Name }) {
		// Whoever writes * seldom means it of a setting such as var scale = 1e9.
		hull.Lo, hull.Hi = min(hull.Lo, start), max(hull.Hi, start)
	}
	if input.Sort == lift.Float32 { // a caller may pass an end as it is written
		hull.Lo, hull.Hi = min(hull.Lo, asFloat32(hull.Lo)), max(hull.Hi, asFloat32(hull.Hi))
	}
	return hull, found
}

// coversAsWritten reports whether r, which selects an input by its name, surely means it.
// The i of ring[i].X stands for any element, and a parameter for the one that it picks.
// Those of m[i][i] and a[2*i] pick some elements, and a name does not tell which.
func (e *examination) coversAsWritten(r lift.Range, input *lift.Origin) bool {
	indices, params := r.VariableIndices(), lift.ParamsOf(e.decl.Object.Signature())
	for i, index := range indices {
		param := slices.IndexFunc(params, func(v *types.Var) bool { return v.Name() == index })
		switch {
		case !token.IsIdentifier(index), slices.Contains(indices[:i], index):
			return false
		case param >= 0 && (!input.IsIndexedBy(params[param]) || strings.Count(input.Name, "["+index+"]") > 1):
			return false
		case param < 0 && e.decl.Package.Types.Scope().Lookup(index) != nil:
			return false
		}
	}
	return true
}

// asFloat32 returns the finite float32 nearest to x.
func asFloat32(x float64) float64 {
	return float64(float32(min(max(x, -math.MaxFloat32), math.MaxFloat32)))
}

// mayName reports whether r can be about the variable root. As in Go, a name means a parameter
// if there is one, and else a global of the same package. A callee may read others that are spelt alike.
func (e *examination) mayName(r lift.Range, root *types.Var) bool {
	params := lift.ParamsOf(e.decl.Object.Signature())
	if r.Name == "*" || slices.Contains(params, root) {
		return true
	}
	isShadowed := slices.ContainsFunc(params, func(v *types.Var) bool { return v.Name() == r.Variable() })
	return root != nil && !isShadowed && e.decl.Package.Types.Scope().Lookup(r.Variable()) == root
}

// rangesOf returns the ranges of a program's parameters. A bool is 0 or not.
func (e *examination) rangesOf(b *lift.Builder) expr.Ranges {
	ranges := expr.Ranges{}
	for i, input := range b.Terms {
		if r, ok := e.rangeOf(input); ok {
			ranges[b.Params[i].Name()] = r
		} else if input.Sort == lift.Bool {
			ranges[b.Params[i].Name()] = expr.Interval{Lo: 0, Hi: 1}
		}
	}
	return ranges
}

// allValuesOf is rangesOf with the 0 that a missing map entry gives, which a proof must cover.
func (e *examination) allValuesOf(b *lift.Builder) expr.Ranges {
	ranges := e.rangesOf(b)
	for i, input := range b.Terms {
		if r, ok := ranges[b.Params[i].Name()]; ok && input.Origin.MayBeAbsent() {
			ranges[b.Params[i].Name()] = expr.Interval{Lo: min(r.Lo, 0), Hi: max(r.Hi, 0)}
		}
	}
	return ranges
}

// local returns t alone as a program on the inputs that pass usable, and its test.
// It keeps each condition for reaching t that those inputs can express.
func local(t *lift.Test, usable func(*lift.Term) bool) (*lift.Builder, *expr.Func, expr.Cond, error) {
	var namer lift.Namer
	newBuilder := func() *lift.Builder {
		return &lift.Builder{Searched: true, Sort: lift.FormatOf(t.Operands...), Name: func(t *lift.Term) string {
			if t.Kind == lift.Input && !t.Rounded && t.Sort != lift.Other && usable(t) {
				return namer.Of(t)
			}
			return ""
		}}
	}
	b := newBuilder()
	test := b.Test(t)
	if b.Err != nil {
		return nil, nil, nil, b.Err
	}
	var reached []expr.Cond
	for _, cond := range t.Reached.Conjuncts() {
		trial := newBuilder()
		trial.Cond(cond)
		if trial.Err == nil && !slices.ContainsFunc(trial.Terms, func(t *lift.Term) bool { return !t.Sort.IsFloat() }) {
			reached = append(reached, b.Cond(cond))
		}
	}
	zero := expr.Const(0)
	f, err := b.Func("test", expr.If(expr.And(reached...), expr.If(test, expr.Const(1)).Else(zero)).Else(zero))
	return b, f, test, err
}

// isProved reports whether the function's ranges keep t away from its boundary.
func (e *examination) isProved(t *lift.Test) bool {
	if len(e.marks.Ranges) == 0 || t.Value.Kind != lift.Comparison || e.decl.HasEitherFloat() {
		return false
	}
	b, f, test, err := local(t, func(input *lift.Term) bool {
		_, ok := e.rangeOf(input)
		return ok || input.Sort == lift.Bool
	})
	if err != nil {
		return false
	}
	const steps = 100_000
	program := e.ranged(f, b)
	if program.CheckConversions(errbound.WithSteps(steps)) != nil {
		return false
	}
	tests, err := errbound.Tests(f, program.Ranges, errbound.WithSteps(steps))
	return err == nil && slices.ContainsFunc(tests, func(t errbound.Test) bool { return t.Stable && expr.Equal(t.Cond, test) })
}

// checkRanges refuses a range that selects no float among d's parameters and its package's globals.
func checkRanges(fset *token.FileSet, d *lift.Decl, ranges []lift.Range) error {
	vars := lift.ParamsOf(d.Object.Signature())
	for _, r := range ranges {
		global, _ := d.Package.Types.Scope().Lookup(r.Variable()).(*types.Var)
		if !slices.ContainsFunc(append(vars, global), func(v *types.Var) bool { return v != nil && selectsWithin(r.OnAnyIndex(), v.Name(), v.Type(), 0) }) {
			return &lift.Error{Pos: fset.Position(r.Pos), Reason: fmt.Sprintf("%s has no float input %s", d.Name(), r.Name)}
		}
	}
	return nil
}

func selectsWithin(r lift.Range, name string, t types.Type, depth int) bool {
	const deepest = 6
	if _, isGeneric := types.Unalias(t).(*types.TypeParam); isGeneric || lift.SortOf(t).IsFloat() {
		return r.Selects(name)
	}
	switch t := t.Underlying().(type) {
	case *types.Struct:
		for i := range t.NumFields() {
			if depth < deepest && selectsWithin(r, name+"."+t.Field(i).Name(), t.Field(i).Type(), depth+1) {
				return true
			}
		}
	case *types.Pointer:
		return depth < deepest && selectsWithin(r, name, t.Elem(), depth+1)
	case interface{ Elem() types.Type }:
		return depth < deepest && selectsWithin(r, name+"[0]", t.Elem(), depth+1)
	}
	return false
}
