package semantics_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/semantics"
)

func TestCounts(t *testing.T) {
	edge, _ := windingEdge()
	cubic := expr.Sub(expr.Mul(expr.Mul(x, x), x), y)
	nested, chained := expr.Stmt(zero), expr.Chain{}
	for i := range 10 {
		nested, chained = expr.If(independent(i), nested).Else(one), chained.ElseIf(independent(i), one)
	}
	i := expr.Var("i")
	counted := expr.Loop(5000, []expr.State{{Var: i, Init: zero, Next: expr.Add(i, one)}, {Var: x, Init: x, Next: expr.Sqrt(x)}},
		expr.Lt(i, expr.Const(5000)), x)
	for _, c := range []struct {
		name             string
		f                *expr.Func
		bounded          bool // to [1, 2]
		stable, unstable int
	}{
		{"no test", funcOf(cubic), false, 1, 0},
		{"eps_line", epsLine(), false, 3, 6},
		{"winding_number_edge", edge, false, 5, 2},
		{"exact test", funcOf(indicator(expr.Lt(x, y))), false, 2, 0},
		{"monotone rounding", funcOf(indicator(expr.Le(expr.Add(x, y), one))), false, 2, 1},
		{"Boolean structure", funcOf(expr.If(expr.Or(independent(0), independent(1)), one).ElseIf(independent(1), x).Else(zero)), false, 2, 2},
		{"order", funcOf(expr.If(expr.Lt(cubic, z), indicator(expr.Lt(z, cubic))).Else(zero)), false, 2, 2},
		{"constants", funcOf(expr.If(expr.Lt(cubic, zero), indicator(expr.Gt(cubic, one))).Else(zero)), false, 2, 2},
		{"NaN takes a third way", funcOf(expr.If(expr.Lt(cubic, z), one).ElseIf(expr.Ge(cubic, z), x).Else(zero)), false, 2, 4},
		{"ranges exclude NaN", funcOf(expr.If(expr.Lt(cubic, z), one).ElseIf(expr.Ge(cubic, z), x).Else(zero)), true, 2, 2},
		{"ranges decide", funcOf(indicator(expr.Lt(cubic, expr.Const(8)))), true, 1, 0},
		{"shadowing", funcOf(expr.If(expr.Lt(x, y), expr.Let(x, z, indicator(expr.Gt(x, y)))).Else(zero)), false, 3, 0},
		{"ten nested", funcOf(nested), false, 11, 110},
		{"ten chained", funcOf(chained.Else(zero)), false, 11, 110},
		{"counted loop", funcOf(counted), false, 1, 0},
	} {
		var opts []semantics.Option
		if c.bounded {
			opts = append(opts, semantics.WithRanges(within(c.f, 1, 2)))
		}
		if stable, unstable := count(t, c.f, opts...); stable != c.stable || unstable != c.unstable {
			t.Errorf("%s: %d stable and %d unstable, want %d and %d", c.name, stable, unstable, c.stable, c.unstable)
		}
	}
}

func TestLimit(t *testing.T) {
	if stable, unstable := count(t, epsLine(), semantics.WithLimit(9)); stable+unstable != 9 {
		t.Errorf("got %d tuples", stable+unstable)
	}
	if _, err := semantics.Of(epsLine(), semantics.WithLimit(8)); !errors.Is(err, semantics.ErrTooManyTuples) {
		t.Errorf("got %v, want ErrTooManyTuples", err)
	}
	if _, err := semantics.Of(sumOf(60, independent), semantics.WithLimit(1000)); !errors.Is(err, semantics.ErrTooManyTuples) {
		t.Errorf("got %v, want ErrTooManyTuples", err)
	}
	if testing.Short() {
		return
	}
	long := funcOf(expr.Loop(20_000, []expr.State{{Var: x, Init: x, Next: expr.Sub(x, y)}}, expr.Gt(x, zero), x))
	if _, err := semantics.Of(long, semantics.WithLimit(1000)); !errors.Is(err, semantics.ErrTooManyTuples) {
		t.Errorf("long loop: got %v, want ErrTooManyTuples", err)
	}
}

func TestAllIsLazyAndStops(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	var seen int
	var last error
	for _, last = range semantics.All(sumOf(60, independent), semantics.WithContext(ctx)) {
		if seen++; seen == 100 {
			cancel()
		}
	}
	if seen != 101 || !errors.Is(last, context.Canceled) {
		t.Errorf("got %d values, ending in %v", seen, last)
	}
	for range semantics.All(sumOf(60, independent)) {
		break // which panics if All goes on
	}
}

func TestAllAgreesWithOf(t *testing.T) {
	f, _ := windingEdge()
	tuples, _ := semantics.Of(f)
	var lazily []semantics.Tuple
	for tuple := range semantics.All(f) {
		lazily = append(lazily, tuple)
	}
	if len(tuples) == 0 || fmt.Sprint(tuples) != fmt.Sprint(lazily) {
		t.Errorf("Of gives %v\nAll gives %v", tuples, lazily)
	}
}

func TestDecider(t *testing.T) {
	// Claims that the first test never holds in the reals.
	first := func(real expr.RealCond, _ expr.Cond) (bool, error) {
		_, isComparison := real.Float().(*expr.Comparison)
		return isComparison, nil
	}
	if stable, unstable := count(t, epsLine(), semantics.WithDecider(first)); stable != 2 || unstable != 4 {
		t.Errorf("%d stable and %d unstable, want 2 and 4", stable, unstable)
	}
	broken := errors.New("no solver")
	_, err := semantics.Of(epsLine(), semantics.WithDecider(func(expr.RealCond, expr.Cond) (bool, error) { return false, broken }))
	if !errors.Is(err, broken) {
		t.Errorf("got %v", err)
	}
}

func TestErrors(t *testing.T) {
	f, g := funcOf(indicator(expr.Lt(expr.Div(one, x), one))), funcOf(x, expr.WithFormat(expr.Binary32))
	tuples, _ := semantics.Of(f)
	of := func(opts ...semantics.Option) error { _, err := semantics.Of(f, opts...); return err }
	holds := func(t semantics.Tuple, args ...float64) error { _, err := t.Holds(args...); return err }
	eval := func(f *expr.Func, args ...float64) error { _, err := semantics.Eval(f, args); return err }
	_, nilFunc := semantics.Of(nil)
	_, zeroFunc := semantics.Compare(new(expr.Func), nil)
	_, undefinedTest := semantics.Compare(f, []float64{0})
	_, bottom := semantics.EvalNum(expr.RealNum{}, nil)
	_, unbound := semantics.EvalCond(expr.RCond(expr.Lt(x, y)), map[string]float64{"x": 1})
	_, foreign := semantics.FindWitness(f, nil, semantics.AtTest(expr.Lt(x, y)))
	var noContext context.Context
	for _, c := range []struct {
		err  error
		want string
	}{
		{nilFunc, "the function is nil"},
		{zeroFunc, "the function is nil"},
		{undefinedTest, "1/x is undefined"},
		{bottom, "⊥ has no value"},
		{unbound, "variable y has no value"},
		{foreign, "never evaluates the condition x < y"},
		{of(nil, semantics.WithLimit(0)), "must be positive"},
		{of(semantics.WithAttempts(-1)), "must be positive"},
		{of(semantics.WithPrecision(1)), "from 64 to 65536"},
		{of(semantics.WithContext(noContext)), "the context is nil"},
		{of(semantics.WithDecider(nil)), "the decider is nil"},
		{of(semantics.AtTest(nil)), "the test is nil"},
		{of(semantics.WithRanges(expr.Ranges{"X": {}})), "parameter x has no range"},
		{of(semantics.WithRanges(expr.Ranges{"x": {Lo: 1}})), "holds no finite value"},
		{of(semantics.WithRanges(expr.Ranges{"x": {Lo: math.NaN()}})), "holds no finite value"},
		{holds(semantics.Tuple{}), "not made by Of"},
		{holds(tuples[0]), "takes 1 arguments"},
		{holds(tuples[0], math.Inf(1)), "x is not finite"},
		{eval(f, math.NaN()), "x is not finite"},
		{eval(g, 0.1), "not a value of binary32"},
		{eval(funcOf(indicator(expr.Eq(expr.Log(expr.Exp(x)), x))), 2), "log(exp(x)) == x is undecidable"},
	} {
		if c.err == nil || !strings.HasPrefix(c.err.Error(), "semantics: ") || !strings.Contains(c.err.Error(), c.want) {
			t.Errorf("got %v, want an error with %q", c.err, c.want)
		}
	}
	if text := fmt.Sprint(semantics.Tuple{}, semantics.Comparison{}, semantics.Number{}); text != "⟨⊥, ⊥⟩s ↠ (⊥, ⊥) stable: float 0, real 0 0" {
		t.Errorf("zero values print as %s", text)
	}
}

func BenchmarkOf(b *testing.B) {
	chained := expr.Chain{}
	for i := range 10 {
		chained = chained.ElseIf(independent(i), one)
	}
	edge, _ := windingEdge()
	for _, c := range []struct {
		name string
		f    *expr.Func
	}{
		{"eps_line", epsLine()},
		{"winding_number_edge", edge},
		{"ten chained", funcOf(chained.Else(zero))},
		{"sum of ten", sumOf(10, independent)},
		{"sum of ten monotone", sumOf(10, func(i int) expr.Cond { return expr.Le(expr.Add(x, expr.Var(fmt.Sprint("x", i))), one) })},
	} {
		b.Run(c.name, func(b *testing.B) {
			for range b.N {
				stable, unstable := count(b, c.f)
				b.ReportMetric(float64(stable+unstable), "tuples")
			}
		})
	}
}

func BenchmarkCompare(b *testing.B) {
	f := expr.Must(epsLine().With(expr.WithFormat(expr.Format{P: 3, Emin: 4})))
	args := []float64{1.25, 1.5, 1.25, 1.5}
	b.ReportAllocs()
	for range b.N {
		if _, err := semantics.Compare(f, args); err != nil {
			b.Fatal(err)
		}
	}
}

func TestChoicesSplitATuple(t *testing.T) {
	f := expr.Must(expr.NewFunc("cell", []expr.Variable{x, y}, expr.Add(expr.Floor(expr.Div(x, y)), expr.Ceil(x))))
	tuples, err := semantics.Of(f)
	if err != nil || len(tuples) != 2 || len(tuples[1].Choices()) != 1 || tuples[1].Choices()[0].String() != "floor(x/y)" {
		t.Fatal(tuples, err)
	}
	for _, args := range [][]float64{{1, 0.3}, {1, 0.1}} {
		c, _ := semantics.Compare(f, args)
		for _, tuple := range tuples {
			if holds, err := tuple.Holds(args...); err != nil || holds != (tuple.Flag == c.Flag) {
				t.Errorf("at %v, %v: %v gives %v, %v", args, c, tuple, holds, err)
			}
		}
	}
	if c, _ := semantics.Compare(f, []float64{1, 0.1}); c.String() != "unstable at floor(x/y) == 10: float 11, real 10" {
		t.Error(c)
	}
}
