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
	"github.com/stablefp/stablefp/internal/testkit/seeded"
)

// followed returns the greatest error on random float64 inputs, when the advice is followed.
func followed(t *testing.T, f *expr.Func, advice errbound.Advice) (worst float64) {
	g, _ := graph.Of(f)
	if advice.Arithmetic == errbound.Float32 {
		f = expr.Must(f.With(expr.WithFormat(expr.Binary32)))
	}
	rng := rand.New(rand.NewSource(1))
	for i := range 200 {
		var reals []*big.Rat
		var floats []float64
		for _, name := range g.Params {
			x := 1 + rng.Float64()
			if i%2 == 0 { // beside the tie of the tests below
				x = 1.5 + 1e-9*(rng.Float64()-0.5)
			}
			reals = append(reals, rat(x))
			if advice.Arithmetic == errbound.Float32 || slices.Contains(advice.Float32Inputs, name) {
				x = float64(float32(x))
			}
			floats = append(floats, x)
		}
		got, err := f.Eval(floats...)
		if err != nil {
			t.Fatal(err)
		}
		real := run{g: g, args: reals, outcomes: make([]outcome, len(g.Nodes))}
		worst = max(worst, math.Abs(approx(minus(rat(got), real.eval(g.Root).value))))
	}
	return worst
}

func TestAdvice(t *testing.T) {
	t.Parallel()
	const weighted, step = "(+ (* 1000 x) (* 0.001 y))", "(if (< x 1.5) y (+ y 1))"
	const settles = "(while (> (fabs (- y s)) 1e-12) ([s x (+ s (* 0.5 (- y s)))]) s)"
	isUnread := func(name string) bool { return name != "x" && name != "y" }
	for _, c := range []struct {
		body     string
		maxError float64
		want     string
	}{
		{weighted, 1e-3, "float32 []"},
		{weighted, 1e-4, "float64 [x y]"},
		{weighted, 1e-9, "float64 [y]"},
		{weighted, 1e-12, "float64 []"},
		{weighted, 1.2e-13, "accurate []"},
		{weighted, 1e-13, "none []"},
		{step, 1e-3, "float64 [y]"}, // to round x may change the branch
		{step, 1.1, "float32 []"},
		{"(if (< x y) 0 1)", 0.5, "float64 []"},
		{"(if (< (* x y) 2) 0 1)", 0.5, "accurate []"},
		{"(* (* x 1e300) 1e-300)", 1e-3, "float64 [x y]"},
		{settles, 1e-3, "float64 []"}, // in float32 it may never settle
	} {
		if c.body == settles && !seeded.Long() {
			continue
		}
		f := program(t, c.body)
		advice, err := errbound.Advise(f, cube(1, 2), c.maxError, errbound.WithSteps(3000))
		if got := fmt.Sprint(advice.Arithmetic, slices.DeleteFunc(slices.Clone(advice.Float32Inputs), isUnread)); got != c.want || err != nil {
			t.Errorf("%s within %g: got %s (%v, %v), want %s", c.body, c.maxError, got, advice, err, c.want)
		}
		if advice.Arithmetic == errbound.Float32 || advice.Arithmetic == errbound.Float64 {
			worst := followed(t, f, advice)
			isFarBelow := c.body == weighted && worst < advice.Error/10
			if worst > advice.Error || advice.Error > c.maxError || isFarBelow {
				t.Errorf("%s within %g: %v, and it came to %g", c.body, c.maxError, advice, worst)
			}
		}
	}
}

func TestAdviceOnInexactInputsAndBadOnes(t *testing.T) {
	f := program(t, "(- x y)")
	if advice, err := errbound.Advise(f, cube(1, 2), 1.5e-16, errbound.RoundedInputs()); advice.Arithmetic != errbound.NoneProved || err != nil {
		t.Errorf("Accurate cannot mend the inputs: %v, %v", advice, err)
	}
	for _, maxError := range []float64{-1, math.NaN(), math.Inf(1)} {
		if _, err := errbound.Advise(f, cube(1, 2), maxError); err == nil {
			t.Errorf("%v was taken as an error to meet", maxError)
		}
	}
	for _, f := range []*expr.Func{nil, program(t, "(/ 1 (- x y))")} {
		if advice, err := errbound.Advise(f, cube(1, 2), 1); err == nil || advice.Arithmetic != errbound.NoneProved {
			t.Errorf("%v: %v", f, advice)
		}
	}
}

func TestAdviceTakesNothingOnTrust(t *testing.T) {
	arithmetic := func(f *expr.Func, lo, hi, maxError float64, opts ...errbound.Option) errbound.Arithmetic {
		advice, err := errbound.Advise(f, cube(lo, hi), maxError, append(opts, errbound.WithSteps(1000))...)
		if err != nil {
			t.Error(err)
		}
		return advice.Arithmetic
	}
	// In binary32 the error of atan is 2.7e-8 at 1,500, and in binary64 that of acos is hundreds of ulps.
	wide := program(t, "(atan x)", expr.WithAccuracy(expr.Accuracy{Absolute: 1e-15}))
	narrow := program(t, "(acos x)", expr.WithFormat(expr.Binary32), expr.WithAccuracy(expr.Accuracy{ULPs: 1}))
	warns := expr.Must(wide.WithBody(expr.If(expr.Gt(expr.Var("x"), expr.Const(0)), expr.Const(1)).Else(expr.Warning())))
	got := fmt.Sprint(
		arithmetic(wide, 1000, 2000, 1e-9), arithmetic(narrow, 0.9999, 0.99999, 1e-17), arithmetic(narrow, 0.9999, 0.99999, 1e-3),
		arithmetic(warns, 1e-60, 1e-50, 1),                                     // every input rounds to 0
		arithmetic(program(t, "x"), 1, 1.5, 0x1p-24, errbound.RoundedInputs()), // 1 + 2⁻²⁴ + 2⁻⁶⁰ may round twice, to 1
	)
	if want := "float64 none float32 float64 float64"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
