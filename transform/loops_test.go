package transform_test

import (
	"math/rand/v2"
	"os"
	"testing"

	"github.com/stablefp/stablefp/beta"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/expr/fpcore"
	"github.com/stablefp/stablefp/internal/testkit/estimators"
	"github.com/stablefp/stablefp/internal/testkit/seeded"
	"github.com/stablefp/stablefp/transform"
)

func TestControlLoopsUnderDynamic(t *testing.T) {
	file, err := os.Open("../errbound/testdata/loops.fpcore")
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	cores, err := fpcore.Parse(file)
	if err != nil || len(cores) != 12 {
		t.Fatalf("got %d loops, and %v", len(cores), err)
	}
	if !seeded.Long() {
		cores = cores[2:3]
	}
	r := rand.New(rand.NewPCG(1, 2))
	for _, c := range cores {
		guarded, err := transform.Apply(c.Func, beta.Dynamic())
		if err != nil {
			t.Fatal(err)
		}
		for range 200 {
			var args []float64
			for _, p := range c.Func.Params() {
				span := c.Ranges[p.Name()]
				args = append(args, c.Func.Format().Round(span.Lo+float64(r.Float64()*(span.Hi-span.Lo))))
			}
			want, _ := c.Func.Eval(args...)
			if got, err := guarded.Eval(args...); got != want || err != nil {
				t.Fatalf("%s at %v: got %v, %v; want %v", c.Name, args, got, err, want)
			}
		}
		growth := float64(guarded.Size()) / float64(c.Func.Size())
		if t.Logf("%s: %d nodes grow %.1f times", c.Name, c.Func.Size(), growth); growth > 30 {
			t.Errorf("%s grows too much", c.Name)
		}
	}
}

// A long loop has two margins, and each holds only under conditions of its own.
// These programs pass the conditions of one, and must not then trust the other.
func TestOneMarginDoesNotVouchForTheOther(t *testing.T) {
	p, q := expr.Var("p"), expr.Var("q")
	zero, one := expr.Const(0), expr.Const(1)
	filtered := expr.Num(p) // the plain margin of this is far above its value
	for range 300 {
		filtered = expr.Add(filtered, expr.Mul(expr.Const(0.25), expr.Sub(q, filtered)))
	}
	// Where q is huge, lost is 0 in floats and p in the reals. The divisor is 1,
	// but only the second margin sees that its errors cancel.
	lost := expr.Sub(expr.Add(p, q), q)
	nothing := expr.Sub(lost, lost)
	divisor := expr.Add(expr.Sub(nothing, nothing), one)
	clamped := expr.Max(expr.Div(expr.Sub(lost, expr.Const(0.5)), divisor), zero)

	// In the reals each guard is false: the remainder is all but 0.5, and clamped is 0.5.
	for _, c := range []struct {
		name    string
		guard   expr.Cond
		p, q    float64
		decided bool
	}{
		{"remainder below", expr.Gt(expr.Mod(expr.Div(one, filtered), expr.Const(8)), expr.Const(0.6)), 1, 2, true},
		{"remainder above", expr.Lt(expr.Mod(expr.Div(one, filtered), expr.Const(8)), expr.Const(0.4)), 1, 2, true},
		{"clamp", expr.Eq(expr.Value(expr.If(expr.Gt(p, zero), clamped).Else(filtered)), zero), 1, 1e17, false},
	} {
		f := expr.Must(expr.NewFunc("f", []expr.Variable{p, q}, expr.If(c.guard, one).Else(zero)))
		got, err := expr.Must(transform.Apply(f, beta.Dynamic())).Eval(c.p, c.q)
		if got != 0 || (err == nil) != c.decided {
			t.Errorf("%s: got %v, %v; the real result is 0", c.name, got, err)
		}
	}
}

// The stencil has too many states for covariances.
func TestWideStencilUnderDynamic(t *testing.T) {
	t.Parallel()
	steps := 40
	if seeded.Long() {
		steps = 64
	}
	wave, limit := estimators.Wave(steps).Func, expr.Var("limit")
	guard := expr.If(expr.Gt(expr.Value(wave.Body()), limit), expr.Const(1)).Else(expr.Const(0))
	guarded := expr.Must(transform.Apply(expr.Must(expr.NewFunc("f", append(wave.Params(), limit), guard)), beta.Dynamic()))
	rng := rand.New(rand.NewPCG(1, 1))
	for range 20 {
		args := make([]float64, len(wave.Params()))
		for i := range args {
			args[i] = 1 + rng.Float64()
		}
		height, _ := wave.Eval(args...)
		if got, err := guarded.Eval(append(args, height-1e-10)...); got != 1 || err != nil {
			t.Fatalf("1e-10 above the limit: %v, %v", got, err)
		}
		if _, err := guarded.Eval(append(args, height-1e-15)...); err == nil {
			t.Fatal("no warning within the error of the limit")
		}
	}
}
