package certify_test

import (
	"errors"
	"io"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stablefp/stablefp/beta"
	"github.com/stablefp/stablefp/errbound"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/expr/exprtest"
	"github.com/stablefp/stablefp/internal/testkit/oracle"
	"github.com/stablefp/stablefp/internal/testkit/seeded"
	"github.com/stablefp/stablefp/transform"
	"github.com/stablefp/stablefp/transform/certify"
)

// greatestError returns f's greatest error on the inputs where its runs stay
// together. It is +Inf if one of them has no finite value.
func greatestError(f *expr.Func, inputs [][]float64) (greatest float64) {
	program := oracle.New(f)
	for _, args := range inputs {
		float, real := program.Float(args), program.Real(args)
		switch {
		case errors.Is(real.Err, oracle.ErrUnsure):
		case real.Err != nil && !real.Failed() && len(real.Path) == 0:
			return math.Inf(1)
		case oracle.Parted(float, real) || float.Failed():
		case real.Err != nil || float.Float-float.Float != 0:
			return math.Inf(1)
		default:
			gap := new(big.Rat).SetFloat64(float.Float)
			size, _ := gap.Sub(gap, real.Real).Float64()
			if !real.Approx || math.Abs(size) > 1e-40 {
				greatest = max(greatest, math.Abs(size))
			}
		}
	}
	return greatest
}

// checkAgainstOracle fails if an input passes one of the bounds, or Fixed lacks an
// ε. It returns the greatest part of a bound that an input reaches.
func checkAgainstOracle(t *testing.T, f *expr.Func, ranges expr.Ranges, bounds certify.Bounds, inputs [][]float64) (reached float64) {
	t.Helper()
	check := func(g *expr.Func, bound float64) {
		if seen := greatestError(g, inputs); seen > bound {
			t.Errorf("certified %g, but the error of\n%v\nreaches %g", bound, g, seen)
		} else if seen > 0 {
			reached = max(reached, seen/bound)
		}
	}
	if bounds.ResultErr == nil {
		check(f, bounds.Result)
	}
	for side, epsilon := range bounds.Epsilons {
		check(expr.Must(f.WithBody(side)), epsilon)
	}
	_, err := transform.Apply(f, beta.Fixed(ranges, bounds.Epsilons))
	if err != nil && !strings.Contains(err.Error(), "already contains a warning") {
		t.Errorf("%v\n%v", err, f)
	}
	return reached
}

// Each construct has a bound that holds, and that random inputs come near.
func TestGappaModelsEachConstruct(t *testing.T) {
	needGappa(t)
	cases := []struct {
		body   string
		lo, hi float64
	}{
		{"(* x y)", 0x1p-540, 0x1p-530}, // subnormal
		{"(fma x y (- (* x y)))", 1, 2},
		{"0.1", 0, 1},
		{"(* x -1/3)", 1, 2},
		{":precision binary32 (+ (* x 0.1) y)", -3, 3},
		{":precision binary32 (* x y)", 0x1p-76, 0x1p-70},
		{"(/ (- x y) (+ (* x x) 1))", -1, 1},
		{"(sqrt (+ (* x x) (* y y)))", 1, 2},
		{"(fabs (- (* x y) 2))", 1, 2},
		{"(* x (+ y (fabs (fabs -3))))", 1, 2},
		{"(/ y (fmax (* x 3) 1))", -1, 1},
		{"(fmin (* x y) (fmax x -1.5))", -2, 2},
		{"(+ (floor (* x y)) (* 0.1 (round (ceil (trunc (/ x 3))))))", -9, 9},
		{"(if (> (* x y) 0.5) (/ 1 (* x y)) 0)", 0, 1},
		{"(if (<= 0.5 (fabs x)) (/ y x) 0)", -1, 1},
		{"(if (>= x y) (sqrt (- x y)) 0)", 1, 2},
		{"(if (< (* y (if (< x 0.1) 3 x)) 1) 1 0)", -1, 1},
	}
	random := rand.New(rand.NewPCG(16, 1))
	for i, c := range cases {
		if testing.Short() && i >= 3 {
			break
		}
		f, ranges := overXY(t, c.body, c.lo, c.hi)
		bounds, err := certify.Gappa(io.Discard, f, ranges, errbound.WithSteps(100_000))
		if err = errors.Join(err, bounds.ResultErr); err != nil {
			t.Errorf("%s: %v", c.body, err)
			continue
		}
		inputs := make([][]float64, 300)
		for i := range inputs {
			for range 2 {
				x := c.lo + float64((c.hi-c.lo)*random.Float64())
				if f.Format() == expr.Binary32 {
					x = float64(float32(x))
				}
				inputs[i] = append(inputs[i], x)
			}
		}
		reached := checkAgainstOracle(t, f, ranges, bounds, inputs)
		t.Logf("%s: %v, %.3g reached", c.body, bounds, reached)
		if reached < 0.1 && bounds.Result != math.SmallestNonzeroFloat64 {
			t.Errorf("%s: errors reach only %.3g of %v", c.body, reached, bounds)
		}
	}
}

func TestGappaInputModels(t *testing.T) {
	needGappa(t)
	rounded, measured := errbound.RoundedInputs(), errbound.WithUncertainty("x", 0.25)
	for _, c := range []struct {
		options      []errbound.Option
		side, result float64
	}{
		{nil, 0, 0},
		// A real number just above 2 rounds into the range, from a binade with twice the spacing.
		{[]errbound.Option{rounded}, 0x1p-52, 0x1p-53},
		{[]errbound.Option{measured}, 0.25, 0.25},
		{[]errbound.Option{rounded, measured}, 0.25 + 0x1p-52, 0.25 + 0x1p-52},
	} {
		f, ranges := overXY(t, "(if (< x 3) x 0)", 1, 2)
		bounds, err := certify.Gappa(io.Discard, f, ranges, append(c.options, errbound.WithSteps(0))...)
		side := 0.0
		for _, epsilon := range bounds.Epsilons {
			side += epsilon
		}
		if err != nil || side != c.side || bounds.Result != c.result {
			t.Errorf("got %v, %v; want %v for x, and %v for the result", bounds, err, c.side, c.result)
		}
	}
}

// In a format of 4 bits, every input can be tried, and overflow and subnormals are common.
func TestGappaOnEveryInput(t *testing.T) {
	needGappa(t)
	programs := 15
	if *gappaAll {
		programs = 120
	} else if !seeded.Long() {
		t.Skip("certifies random programs; needs -long")
	}
	var values []float64
	for m := -15.0; m <= 15; m++ {
		values = append(values, m/64)
		for scale := 1.0 / 32; math.Abs(m) >= 8 && scale <= 1.0/4; scale *= 2 {
			values = append(values, m*scale)
		}
	}
	funcs := exprtest.Funcs(exprtest.WithFormat(expr.Format{P: 4, Emin: 6}), exprtest.WithArity(2), exprtest.WithSize(6), exprtest.WithWarnings())
	random := rand.New(rand.NewPCG(16, 2))
	var certified, tight int
	for seed := range programs {
		f, ranges, inputs := funcs.Example(seed), expr.Ranges{}, [][]float64{nil}
		for _, param := range f.Params() {
			a, b := values[random.IntN(len(values))], values[random.IntN(len(values))]
			r := expr.Interval{Lo: min(a, b), Hi: max(a, b)}
			ranges[param.Name()] = r
			var longer [][]float64
			for _, x := range values {
				for i := 0; i < len(inputs) && r.Lo <= x && x <= r.Hi; i++ {
					longer = append(longer, append(slices.Clone(inputs[i]), x))
				}
			}
			inputs = longer
		}
		bounds, err := certify.Gappa(io.Discard, f, ranges, errbound.WithSteps(50_000))
		if errors.Is(err, certify.ErrUnsupported) {
			t.Log(seed, err)
			continue
		} else if err != nil {
			t.Fatal(err, f)
		}
		if certified++; checkAgainstOracle(t, f, ranges, bounds, inputs) > 0.5 {
			tight++
		}
	}
	t.Logf("%d programs: %d certified, %d with an error above half a bound", programs, certified, tight)
	if tight < programs/5 {
		t.Error("too few programs come near their bounds")
	}
}
