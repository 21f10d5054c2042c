package verdict

import (
	"errors"
	"fmt"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/gosource/lift"
)

// A Ranged is a program from a Go function, with the ranges that its comment gives.
type Ranged struct {
	Program *expr.Func
	Ranges  expr.Ranges
	// TestsOnly is true if the program has the function's tests, but not its result.
	TestsOnly bool
}

// RangedPrograms returns a program for each number that d returns. If d does not lift
// whole, it returns one program that holds its tests. Each of missing is a
// [*lift.Error] about something that is left out.
func RangedPrograms(source *lift.Source, d *lift.Decl, marks lift.Marks) (programs []Ranged, missing []error) {
	if err := checkRanges(source.Fset, d, marks.Ranges); err != nil {
		return nil, []error{err}
	}
	e := &examination{source: source, decl: d, marks: marks}
	programs, err := e.rangedResults()
	if err == nil {
		return programs, nil
	}
	if at := new(lift.Error); errors.As(err, &at) {
		err = fmt.Errorf("%s (line %d)", at.Reason, at.Pos.Line)
	}
	programs, missing = e.rangedTests()
	return programs, append(missing, &lift.Error{Pos: source.Fset.Position(d.Syntax.Pos()), Reason: "its result is not lifted: " + err.Error()})
}

func (e *examination) rangedResults() (programs []Ranged, err error) {
	r, err := e.source.Lift(e.decl, lift.Options{Mode: lift.Whole, Thorough: true})
	switch {
	case err != nil:
		return nil, err
	case r.Gap != nil:
		return nil, r.Gap
	case r.Effects: // a test may then decide something that is in no result
		return nil, errors.New("it may change more than its own variables")
	}
	for _, part := range r.Results() {
		b := &lift.Builder{Sort: lift.FormatOf(r.Returns, part.Term), Name: lift.FromArguments}
		f, err := b.Func(e.decl.Name()+part.Path, expr.If(b.Cond(r.Returns), b.Num(part.Term)).Else(expr.Warning()))
		if err = errors.Join(b.Err, err); err != nil {
			return nil, err
		}
		programs = append(programs, Ranged{Program: f, Ranges: e.rangesOf(b)})
	}
	if len(programs) == 0 {
		return nil, errors.New("it returns no number")
	}
	return programs, nil
}

func (e *examination) rangedTests() (programs []Ranged, missing []error) {
	r, err := e.source.Lift(e.decl, lift.Options{Thorough: true})
	if err != nil {
		return nil, []error{err}
	}
	var values []*lift.Term
	for _, t := range e.testsOf(r) {
		if t.Problem != "" {
			missing = append(missing, &lift.Error{Pos: e.source.Fset.Position(e.positionOf(t).at.Pos()), Reason: t.Problem})
		} else if !t.Settled {
			values = append(values, t.Value)
		}
	}
	if len(values) == 0 {
		return nil, missing
	}
	var namer lift.Namer
	b := &lift.Builder{Sort: lift.FormatOf(values...), Name: func(t *lift.Term) string {
		if t.Kind != lift.Input || t.Rounded || t.Sort == lift.Other {
			return ""
		}
		return namer.Of(t)
	}}
	var tests []expr.Cond
	for _, value := range values {
		tests = append(tests, b.Cond(value))
	}
	f, err := b.Func(e.decl.Name(), expr.If(expr.Or(tests...), expr.Const(1)).Else(expr.Const(0)))
	if err = errors.Join(b.Err, err); err != nil {
		return nil, append(missing, &lift.Error{Pos: e.source.Fset.Position(e.decl.Syntax.Pos()), Reason: "its tests are not lifted: " + err.Error()})
	}
	return []Ranged{{f, e.rangesOf(b), true}}, missing
}
