// Package errbound bounds a program's round-off error over ranges of its inputs.
//
// [Of] compares the program's float run with its run in real arithmetic, and
// [Tests] does so for its comparisons alone. The bounds are absolute and sound:
// they allow for subnormals, and whatever may overflow or be undefined is an
// error. For elementary functions they rest on the function's [expr.Accuracy],
// and on package math keeping signs and the range of sin and cos.
//
// Effort is counted in steps, so results are the same on every machine.
package errbound

import (
	"fmt"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/analysis/roundoff"
	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir/graph"
)

// Of bounds the error of f's result, and of each of its tests, for inputs
// within ranges. Each parameter that f reads needs a finite range. Inputs are
// exact values of f's format, unless an option says otherwise.
//
// The error wraps [ErrRange], or is an [*Error] that names a subexpression that
// may have no finite value.
func Of(f *expr.Func, ranges expr.Ranges, opts ...Option) (Report, error) {
	a, err := newAnalysis(f, ranges, opts)
	if err != nil {
		return Report{}, err
	}
	tests, err := a.job.Tests()
	if err != nil {
		return Report{}, a.explain(err)
	}
	result, err := a.job.Result(tests)
	if err != nil {
		return Report{}, a.explain(err)
	}
	return Report{
		Stable: result.Stable, Unstable: result.Unstable,
		Range: expr.Interval{Lo: plainZero(result.Range.Lo), Hi: plainZero(result.Range.Hi)},
		Tests: a.named(tests),
	}, nil
}

// Tests returns the Tests of [Of]'s report. It looks only at what the guards
// read, so a result that overflows, or a parameter without a range that only
// results read, is no error.
func Tests(f *expr.Func, ranges expr.Ranges, opts ...Option) ([]Test, error) {
	a, err := newAnalysis(f, ranges, opts)
	if err != nil {
		return nil, err
	}
	tests, err := a.job.Tests()
	if err != nil {
		return nil, a.explain(err)
	}
	return a.named(tests), nil
}

type analysis struct {
	graph *graph.Graph
	job   roundoff.Job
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
	return &analysis{g, roundoff.Job{
		Program: g.Program, Steps: s.Steps, Context: s.Context,
		Input: func(param int) (roundoff.Input, error) { return input(g.Params[param], ranges, s) },
	}}, nil
}

// input describes a parameter that is read.
func input(name string, ranges expr.Ranges, s *settings) (roundoff.Input, error) {
	r, ok := ranges[name]
	in := roundoff.Input{Range: interval.Interval(r), Uncertainty: s.Uncertainty[name], Rounded: s.Rounded}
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
	for _, t := range tests {
		named = append(named, Test{Cond: a.graph.Cond(t.Node), Epsilon: t.Epsilon, Stable: t.Stable})
	}
	return named
}

func plainZero(x float64) float64 {
	if x == 0 {
		return 0
	}
	return x
}
