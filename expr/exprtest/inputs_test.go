package exprtest_test

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/expr/exprtest"
	"github.com/stablefp/stablefp/internal/testkit/oracle"
)

func signOf(name string, det expr.Num, params ...expr.Variable) *expr.Func {
	zero := expr.Const(0)
	return expr.Must(expr.NewFunc(name, params,
		expr.If(expr.Gt(det, zero), expr.Const(1)).ElseIf(expr.Lt(det, zero), expr.Const(-1)).Else(zero)))
}

func epsLine() *expr.Func {
	vx, vy, sx, sy := expr.Var("vx"), expr.Var("vy"), expr.Var("sx"), expr.Var("sy")
	return signOf("epsLine", expr.Sub(expr.Mul(sx, vy), expr.Mul(sy, vx)), vx, vy, sx, sy)
}

func orient() *expr.Func {
	ax, ay, bx, by, cx, cy := expr.Var("ax"), expr.Var("ay"), expr.Var("bx"), expr.Var("by"), expr.Var("cx"), expr.Var("cy")
	det := expr.Sub(expr.Mul(expr.Sub(ax, cx), expr.Sub(by, cy)), expr.Mul(expr.Sub(ay, cy), expr.Sub(bx, cx)))
	return signOf("orient", det, ax, ay, bx, by, cx, cy)
}

func within(f *expr.Func, lo, hi float64) expr.Ranges {
	ranges := expr.Ranges{}
	for _, v := range f.Params() {
		ranges[v.Name()] = expr.Interval{Lo: lo, Hi: hi}
	}
	return ranges
}

func TestInputsAreOftenUnstable(t *testing.T) {
	const draws = 500
	for _, f := range []*expr.Func{epsLine(), orient(), expr.Must(orient().With(expr.WithFormat(expr.Binary32)))} {
		reference := oracle.New(f)
		for _, ranges := range []expr.Ranges{nil, within(f, -100, 100), within(f, 0, 1)} {
			inputs, unstable := exprtest.Inputs(f, exprtest.WithRanges(ranges)), 0
			for seed := range draws {
				if args := inputs.Example(seed); oracle.Parted(reference.Float(args), reference.Real(args)) {
					unstable++
				}
			}
			t.Logf("%s in %v, %v: %d%% unstable", f.Name(), f.Format(), ranges[f.Params()[0].Name()], 100*unstable/draws)
			if unstable < draws/5 {
				t.Error("want at least 20%")
			}
		}
	}
}

func TestInputsKeepToFormatAndRanges(t *testing.T) {
	for _, format := range []expr.Format{expr.Binary64, {P: 3, Emin: 4}} {
		funcs := exprtest.Funcs(exprtest.WithFormat(format), exprtest.WithElementary(), exprtest.WithWarnings())
		for seed := range 600 {
			r := []expr.Interval{{Lo: math.Inf(-1), Hi: math.Inf(1)}, {Lo: 0.3, Hi: 2.1}, {Lo: 1, Hi: 1},
				{Lo: math.Inf(-1), Hi: -7}, {Lo: -1e308, Hi: 1.7e308}, {Lo: 0, Hi: 1e-320}}[seed%6]
			f := funcs.Example(seed)
			args := exprtest.Inputs(f, exprtest.WithRanges(within(f, r.Lo, r.Hi))).Example(seed)
			if len(args) != len(f.Params()) || slices.ContainsFunc(args, func(v float64) bool {
				return v < r.Lo || v > r.Hi || math.IsInf(v, 0) || format.Round(v) != v
			}) {
				t.Fatalf("%v\nwithin %v: got %v", f, r, args)
			}
		}
	}
}

func TestSpecials(t *testing.T) {
	f := epsLine()
	inputs := exprtest.Inputs(f, exprtest.WithRanges(within(f, -1, 1)), exprtest.WithSpecials())
	var all []float64
	for seed := range 500 {
		all = append(all, inputs.Example(seed)...)
	}
	for _, want := range []float64{math.NaN(), math.Inf(-1), math.Copysign(0, -1), math.MaxFloat64, 5e-324, math.Nextafter(1, 2)} {
		if !slices.ContainsFunc(all, func(v float64) bool { return math.Float64bits(v) == math.Float64bits(want) }) {
			t.Errorf("%v never came", want)
		}
	}
}

func TestInputsShrink(t *testing.T) {
	var smallest []float64
	inputs := exprtest.Inputs(epsLine())
	failure(t, 1, func(t *rapid.T) {
		if args := inputs.Draw(t, "args"); args[2] > 0 {
			smallest = args
			t.Fatal("positive")
		}
	})
	if !slices.Equal(smallest, []float64{0, 0, 1, 0}) {
		t.Errorf("shrank to %v", smallest)
	}
}

func TestInputsWithoutParameters(t *testing.T) {
	f := signOf("constant", expr.Const(1))
	if args := exprtest.Inputs(f, exprtest.WithSpecials()).Example(1); len(args) != 0 {
		t.Errorf("got %v", args)
	}
}
