// Package errbound bounds a program's round-off error over ranges of its inputs.
// Start with [Of], and print its report:
//
//	report, err := errbound.Of(f, expr.Ranges{"x": {Lo: 1, Hi: 2}})
//
// [Tests] covers the program's tests alone. [WithParts] adds subexpressions to the
// report, and [Advise] chooses a format.
//
// The bounds are sound: they allow for subnormals, and whatever may overflow or be
// undefined is an error. For elementary functions they rest on the function's
// [expr.Accuracy], and on package math keeping signs and the range of sin and cos.
//
// Effort is counted in steps, so results are the same on every machine.
package errbound

import (
	"fmt"
	"math"
	"slices"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/analysis/roundoff"
	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
	"github.com/stablefp/stablefp/internal/ir/graph"
)

// Of bounds the error of f's result, and of each of its tests, for inputs
// within ranges. Each parameter that f reads needs a finite range. Inputs are
// exact values of f's format, unless an option says otherwise.
//
// The error wraps [ErrRange] or [ErrNoResult], or is an [*Error] that names a
// subexpression that may have no finite value. Even then the report has the
// verdicts on the tests, as from [Tests], and its bounds are infinite.
func Of(f *expr.Func, ranges expr.Ranges, opts ...Option) (Report, error) {
	a, err := newAnalysis(f, ranges, opts)
	if err != nil {
		return unbounded(), err
	}
	report, tests, result, err := a.report()
	if err == nil && a.settings.WantsParts {
		report.Parts, err = a.parts(f, tests, result)
	}
	return report, err
}

// unbounded returns a report that claims no bound.
func unbounded() Report {
	inf := math.Inf(1)
	return Report{Stable: inf, Unstable: inf, Relative: inf, Range: expr.Interval{Lo: -inf, Hi: inf}}
}

// report searches for the tests and then for the result. It also returns their outcomes as the engine gave them.
func (a *analysis) report() (report Report, tests []roundoff.Test, result roundoff.Result, err error) {
	report = unbounded()
	report.MayWarn, report.MayPassLimit = a.graph.Has(ir.Warn), a.graph.Has(ir.Limit)
	tests, err = a.job.Tests()
	if report.Tests = a.named(tests); err == nil {
		result, err = a.job.Result(tests)
	}
	if err != nil {
		return report, tests, result, a.explain(err)
	}
	report.MayWarn, report.MayPassLimit, report.Range = result.MayWarn, result.MayPassLimit, plainRange(result.Range)
	if result.Range.IsEmpty() {
		return report, tests, result, noResult(result)
	}
	report.Stable, report.Unstable, report.Relative = result.Stable, result.Unstable, result.Relative
	return report, tests, result, nil
}

// Tests returns the Tests of [Of]'s report. It looks only at what the tests
// read, so a result that overflows, or a parameter without a range that only
// results read, is no error.
//
// If some test has no bound, Tests returns the error together with all the
// tests. Those that have no bound have their Err set, and the others are valid.
func Tests(f *expr.Func, ranges expr.Ranges, opts ...Option) ([]Test, error) {
	a, err := newAnalysis(f, ranges, opts)
	if err != nil {
		return nil, err
	}
	tests, err := a.job.Tests()
	if err != nil {
		err = a.explain(err)
	}
	return a.named(tests), err
}

type analysis struct {
	graph    *graph.Graph
	settings *settings
	job      roundoff.Job
}

func newAnalysis(f *expr.Func, ranges expr.Ranges, opts []Option) (*analysis, error) {
	g, err := graph.Of(f)
	if err != nil {
		return nil, fmt.Errorf("errbound: %w", err)
	}
	s, err := roundoff.NewSettings(g.Params, opts)
	if err != nil {
		return nil, fmt.Errorf("errbound: %w", err)
	}
	for _, name := range g.Params {
		if r := ranges[name]; !(r.Lo <= r.Hi) {
			return nil, fmt.Errorf("errbound: %w: [%v, %v] for %v is reversed or NaN", ErrRange, r.Lo, r.Hi, expr.Var(name))
		}
	}
	a := &analysis{graph: g, settings: s, job: roundoff.Job{
		Program: g.Program, Steps: s.Steps, Context: s.Context, Thorough: s.Thorough,
		Input: func(param int) (roundoff.Input, error) { return input(g.Params[param], ranges, s) },
	}}
	pre, err := s.Precondition(f)
	if err != nil {
		return nil, fmt.Errorf("errbound: %w", err)
	}
	if pre != nil {
		assumed, _ := graph.Of(pre) // it was just built
		a.job.Assume(assumed.Program, assumed.Nodes[assumed.Root].Args[0])
	}
	return a, nil
}

// input describes a parameter that is read.
func input(name string, ranges expr.Ranges, s *settings) (roundoff.Input, error) {
	r, ok := ranges[name]
	in := roundoff.Input{Range: interval.Interval(r), Uncertainty: s.Uncertainty[name], Rounded: s.Rounded, ViaFloat64: s.ViaFloat64}
	if slices.Contains(s.Float32Inputs, name) {
		in.Rounded, in.Float32 = true, true
	}
	switch {
	case !ok:
		return in, fmt.Errorf("%w: none is given for %v", ErrRange, expr.Var(name))
	case !in.Range.IsFinite():
		return in, fmt.Errorf("%w: [%v, %v] for %v is not finite", ErrRange, r.Lo, r.Hi, expr.Var(name))
	}
	return in, nil
}

func (a *analysis) named(tests []roundoff.Test) []Test {
	var named []Test
	explained := map[roundoff.Fault]error{} // one fault can spoil every test of a long loop
	for _, t := range tests {
		test := Test{Epsilon: t.Epsilon, DivisorEpsilon: t.DivisorEpsilon, Stable: t.Stable}
		if a.graph.Nodes[t.Node].Op.IsDiscrete() {
			test.Cond, test.Choice = a.graph.Question(t.Node), a.graph.Num(t.Node)
		} else {
			test.Cond = a.graph.Cond(t.Node)
		}
		if t.Fault != nil {
			if explained[*t.Fault] == nil {
				explained[*t.Fault] = a.explain(t.Fault)
			}
			test.Err = explained[*t.Fault]
		}
		named = append(named, test)
	}
	return named
}

func plainRange(x interval.Interval) expr.Interval {
	if x.IsEmpty() {
		return expr.Interval(interval.Empty)
	}
	return expr.Interval{Lo: plainZero(x.Lo), Hi: plainZero(x.Hi)}
}

func plainZero(x float64) float64 {
	if x == 0 {
		return 0
	}
	return x
}
