package verdict

import (
	"errors"
	"fmt"
	"go/types"
	"slices"

	"github.com/stablefp/stablefp/errbound"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/gosource/lift"
)

// A Ranged is a program from a Go function, with the ranges that its comment gives.
type Ranged struct {
	Program *expr.Func
	Ranges  expr.Ranges
	// TestsOnly is true if the program has the function's tests, but not its result.
	TestsOnly bool
	// Widens is true if a parameter of a program in binary64 is a float32 in Go.
	Widens bool
	// The program is the function's only if these fit their types; see CheckConversions.
	Truncations []lift.Truncation
}

func (e *examination) ranged(f *expr.Func, b *lift.Builder) Ranged {
	widens := b.Sort == lift.Float64 && slices.ContainsFunc(b.Terms, func(t *lift.Term) bool { return t.Sort == lift.Float32 })
	return Ranged{Program: f, Ranges: e.allValuesOf(b), Widens: widens, Truncations: b.Truncations}
}

// CheckConversions refuses a program that may convert a float to an integer type that cannot hold it.
func (r Ranged) CheckConversions(opts ...errbound.Option) error {
	if len(r.Truncations) == 0 {
		return nil
	}
	var integers []expr.Num
	for _, t := range r.Truncations {
		integers = append(integers, t.Integer)
	}
	report, err := errbound.Of(r.Program, r.Ranges, append(opts, errbound.WithParts(integers...))...)
	for i, p := range report.Parts {
		if fits := r.Truncations[i].Fits; p.Range.Lo < fits.Lo || p.Range.Hi > fits.Hi {
			return fmt.Errorf("it converts a float to an integer in [%v, %v], and that may be in [%v, %v]", fits.Lo, fits.Hi, p.Range.Lo, p.Range.Hi)
		}
	}
	return err
}

// RangedPrograms returns a program for each number that d returns. If d does not lift
// whole, it returns one program that holds its tests. Each of missing is a
// [*lift.Error] about something that is left out.
func RangedPrograms(source *lift.Source, d *lift.Decl, marks lift.Marks) (programs []Ranged, missing []error) {
	if err := checkRanges(source.Fset, d, marks.Ranges); err != nil {
		return nil, []error{err}
	}
	at := source.Fset.Position(d.Syntax.Pos())
	if d.HasEitherFloat() {
		return nil, []error{&lift.Error{Pos: at, Reason: "its type parameter may be float32 or float64; mark a caller"}}
	}
	e := &examination{source: source, decl: d, marks: marks}
	programs, unlisted, err := e.rangedResults()
	if err == nil {
		for _, part := range unlisted {
			reason := fmt.Sprintf("what its result%s may hold or refer to is not lifted", part.Path)
			missing = append(missing, &lift.Error{Pos: at, Reason: reason})
		}
		return programs, missing
	}
	if cause := new(lift.Error); errors.As(err, &cause) {
		err = fmt.Errorf("%s (line %d)", cause.Reason, cause.Pos.Line)
	}
	programs, missing = e.rangedTests()
	return programs, append(missing, &lift.Error{Pos: at, Reason: "its result is not lifted: " + err.Error()})
}

func (e *examination) rangedResults() (programs []Ranged, unlisted []lift.Part, err error) {
	r, err := e.source.Lift(e.decl, lift.Options{Mode: lift.Whole, Thorough: true})
	switch {
	case err != nil:
		return nil, nil, err
	case r.Gap != nil:
		return nil, nil, r.Gap
	case r.Effects: // a test may then decide something that is in no result
		return nil, nil, errors.New("it may change more than its own variables")
	}
	for _, part := range r.Results() {
		if err := checkNamesDiffer(r.Returns, part.Term); err != nil {
			return nil, nil, err
		}
		b := &lift.Builder{Sort: lift.FormatOf(r.Returns, part.Term), Name: lift.FromArguments}
		f, err := b.Func(e.decl.Name()+part.Path, expr.If(b.Cond(r.Returns), b.Num(part.Term)).Else(expr.Warning()))
		if err = errors.Join(b.Err, err); err != nil {
			return nil, nil, err
		}
		programs = append(programs, e.ranged(f, b))
	}
	if len(programs) == 0 {
		return nil, nil, errors.New("it returns no number")
	}
	return programs, r.Unlisted(), nil
}

// checkNamesDiffer refuses two variables that are spelt alike, since a program would take them for one.
func checkNamesDiffer(terms ...*lift.Term) error {
	roots := map[string]*types.Var{}
	for _, input := range lift.Inputs(true, terms...) {
		name := lift.FromArguments(input)
		if root, isTaken := roots[name]; isTaken && name != "" && root != input.Origin.Root {
			return fmt.Errorf("it reads two variables that are both written %s", name)
		}
		roots[name] = input.Origin.Root
	}
	return nil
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
	// A sum evaluates every test on every input. With ||, each would be bounded only where the earlier ones fail.
	count := expr.Const(0)
	for _, value := range values {
		count = expr.Add(count, expr.Value(expr.If(b.Cond(value), expr.Const(1)).Else(expr.Const(0))))
	}
	f, err := b.Func(e.decl.Name(), count)
	if err = errors.Join(b.Err, err); err != nil {
		return nil, append(missing, &lift.Error{Pos: e.source.Fset.Position(e.decl.Syntax.Pos()), Reason: "its tests are not lifted: " + err.Error()})
	}
	program := e.ranged(f, b)
	program.TestsOnly = true
	return []Ranged{program}, missing
}
