package errbound_test

import (
	"fmt"
	"math"
	"math/big"
	"math/rand"
	"slices"
	"testing"

	"github.com/stablefp/stablefp/errbound"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/ir/graph"
	"github.com/stablefp/stablefp/internal/testkit/estimators"
	"github.com/stablefp/stablefp/internal/testkit/seeded"
)

// worstError checks a report on random inputs, half of them at the ends of their ranges, and returns the greatest error.
func worstError(tb testing.TB, p estimators.Program, report errbound.Report, inputs int) (worst float64) {
	g, _ := graph.Of(p.Func)
	rng := rand.New(rand.NewSource(1))
	for range inputs {
		var args []*big.Rat
		for _, name := range g.Params {
			r, share := p.Ranges[name], min(max(2*rng.Float64()-0.5, 1e-6*rng.Float64()), 1-1e-6*rng.Float64())
			args = append(args, rat(min(max(g.Format.Round(r.Lo+(r.Hi-r.Lo)*share), g.Format.Up(r.Lo)), g.Format.Down(r.Hi))))
		}
		runs := runBoth(g, args, args)
		if err := new(tally).checkResult(runs, report); err != nil || runs.real.doubtful {
			tb.Fatalf("%s: %v (the oracle is in doubt: %v)", g.Name, err, runs.real.doubtful)
		}
		worst = max(worst, math.Abs(approx(minus(runs.float.eval(g.Root).value, runs.real.eval(g.Root).value))))
	}
	return worst
}

// impulseRange returns the range of a linear program, from its response to each input alone.
func impulseRange(p estimators.Program) (r expr.Interval) {
	for i, param := range p.Func.Params() {
		unit, ends := make([]float64, len(p.Func.Params())), p.Ranges[param.Name()]
		unit[i] = 1
		response, _ := p.Func.Eval(unit...)
		r.Lo, r.Hi = r.Lo+min(response*ends.Lo, response*ends.Hi), r.Hi+max(response*ends.Lo, response*ends.Hi)
	}
	return r
}

func TestLinearProgramsGetTheirExactRange(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		estimators.Program
		most float64
	}{
		{estimators.Filter(200), 3e-14},
		{estimators.Wave(32), 2.2e-13},
		{estimators.Membrane(8), 1e-12},
	} {
		report, want := mustBound(t, c.Func, c.Ranges, errbound.WithSteps(200_000)), impulseRange(c.Program)
		if math.Abs(report.Range.Lo-want.Lo) > 1e-4 || math.Abs(report.Range.Hi-want.Hi) > 1e-4 || report.Stable > c.most {
			t.Errorf("%s: the range is %v and the error %g; want %v and at most %g", c.Func.Name(), report.Range, report.Stable, want, c.most)
		}
		worstError(t, c.Program, report, 1)
	}
}

func TestKalmanFiltersWithFreshMeasurements(t *testing.T) {
	t.Parallel()
	programs, steps := []estimators.Program{estimators.Kalman(40)}, 100_000
	if seeded.Long() {
		programs, steps = []estimators.Program{estimators.Kalman(100), estimators.Tracker(100, "1")}, 1_500_000
	}
	for _, p := range programs {
		report := mustBound(t, p.Func, p.Ranges, errbound.WithSteps(steps))
		if worst := worstError(t, p, report, 4); report.Stable > 1000*worst {
			t.Errorf("%s: the bound is %g, and the error came to %g", p.Func.Name(), report.Stable, worst)
		}
	}
}

// Both runs pass through the stencil, whichever way the test before it goes.
func TestSurveyHoldsOnUnstablePaths(t *testing.T) {
	t.Parallel()
	p := estimators.Wave(24)
	height := expr.Value(p.Func.Body())
	f := expr.Must(p.Func.WithBody(expr.If(expr.Gt(height, expr.Const(2)), expr.Const(2)).Else(height)))
	if report := mustBound(t, f, p.Ranges, errbound.WithSteps(200_000)); max(report.Unstable, report.Tests[0].Epsilon) > 1e-12 || report.Unstable == 0 {
		t.Error(report)
	}
}

func BenchmarkEstimators(b *testing.B) {
	for _, p := range []estimators.Program{
		estimators.Kalman(100), estimators.Tracker(100, "1"), estimators.Tracker(100, "0.1"),
		estimators.Filter(1000), estimators.Wave(64), estimators.Wave(128), estimators.Membrane(16),
	} {
		b.Run(p.Func.Name(), func(b *testing.B) {
			var report errbound.Report
			for range b.N {
				report = mustBound(b, p.Func, p.Ranges)
			}
			b.StopTimer()
			worst := worstError(b, p, report, min(200, 400_000/p.Func.Size()))
			b.Logf("%d nodes: bound %.3g, observed %.3g, range %.4g", p.Func.Size(), report.Stable, worst, report.Range)
		})
	}
}

// In a narrow format every pair can be tried, and the rule's limits are near.
func TestQuotientsOfIntegers(t *testing.T) {
	t.Parallel()
	const quotient = "(/ (floor x) (floor y))"
	var proved, unstable int
	for _, shape := range []string{
		"(floor %s)", "(ceil (- %s))", "(round %s)", "(floor (+ %s 0.5))", "(trunc (- 3 %s))", "(floor (+ %s 12.25))",
		"(floor (* 7 %s))", "(if (< %s 3) 0 1)", "(if (<= 1.375 (fabs %s)) 0 1)",
	} {
		body := fmt.Sprintf(shape, quotient)
		for _, top := range []float64{31, 124} {
			f := program(t, body, expr.WithFormat(expr.Format{P: 5, Emin: 16}))
			tr := trial{maker: &maker{Rand: rand.New(rand.NewSource(1))}, ranges: expr.Ranges{"x": {Lo: top / 2, Hi: top}, "y": {Lo: 7, Hi: 13}}}
			tr.g, _ = graph.Of(f)
			var c tally
			if err := tr.check(&c, f, 0); err != nil {
				t.Errorf("%s up to %v: %v", body, top, err)
			}
			proved, unstable = proved+c.provedInexact, unstable+c.flips
		}
		report := mustBound(t, program(t, body), expr.Ranges{"x": {Lo: 0, Hi: 60}, "y": {Lo: 1, Hi: 59}}, errbound.WithSteps(0))
		isStable := !slices.ContainsFunc(report.Tests, func(t errbound.Test) bool { return !t.Stable })
		if want := shape != "(floor (* 7 %s))"; isStable != want {
			t.Errorf("%s: proved stable is %v", body, isStable)
		}
	}
	if proved == 0 || unstable == 0 {
		t.Errorf("%d inexact tests were proved, and %d went different ways", proved, unstable)
	}
}

func TestRootsThatAnOrderAllows(t *testing.T) {
	t.Parallel()
	for body, isDefined := range map[string]bool{
		"(if (> x (+ y 0.1)) (sqrt (- (/ (+ x y) 2) y)) 0)":           true,
		"(if (< (- y x) -0.1) (sqrt (- x (* 0.5 (+ x y)))) 0)":        true,
		"(if (>= x y) (sqrt (- (+ x 0.1) (+ y 0.1))) 0)":              true,
		"(if (and (> y 0) (>= x y)) (sqrt (- (* x x) (* y y))) 0)":    true,
		"(if (>= (+ x 1) y) (sqrt (- (/ (+ (+ x 1) y) 2) y)) 0)":      true,
		"(if (>= x y) (sqrt (- (* x x) (* y y))) 0)":                  false,
		"(if (> x (- y 0.1)) (sqrt (- (/ (+ x y) 2) y)) 0)":           false,
		"(if (>= x y) (sqrt (- (+ (/ x 2) (/ y 2)) y)) 0)":            false, // half of the least float is 0
		"(if (or (> x y) (> x 0.5)) (sqrt (- (/ (+ x y) 2) y)) 0)":    false,
		"(+ (if (> x y) 1 (- (+ x y) y)) (sqrt (- (/ (+ x y) 2) y)))": false,
	} {
		_, err := errbound.Of(program(t, body, expr.WithFormat(expr.Binary32)), cube(-1e14, 1e14), errbound.WithSteps(2000))
		if isDefined != (err == nil) {
			t.Errorf("%s: %v", body, err)
		}
		f := program(t, body, expr.WithFormat(expr.Format{P: 3, Emin: 4}))
		tr := trial{maker: &maker{Rand: rand.New(rand.NewSource(1))}, ranges: cube(-1, 2), steps: 300}
		tr.g, _ = graph.Of(f)
		if err := tr.check(new(tally), f, 0); err != nil {
			t.Errorf("%s: %v", body, err)
		}
	}
}
