package semantics_test

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/expr/exprtest"
	"github.com/stablefp/stablefp/internal/testkit/oracle"
	"github.com/stablefp/stablefp/internal/testkit/seeded"
	"github.com/stablefp/stablefp/semantics"
)

type witnessCase struct {
	name   string
	f      *expr.Func
	lo, hi float64
}

func witnessCases() []witnessCase {
	edge, _ := windingEdge()
	sum, near := expr.Add(x, y), func(v expr.Num, to float64) expr.Cond {
		return expr.Lt(expr.Abs(expr.Sub(v, expr.Const(to))), expr.Const(0x1p-20))
	}
	disc := expr.Add(expr.Mul(expr.Sub(x, one), expr.Sub(x, one)), expr.Mul(y, y))
	return []witnessCase{
		{"eps_line", epsLine(), -100, 100},
		{"winding_number_edge", edge, -100, 100},
		{"sum", funcOf(indicator(expr.Le(sum, expr.Const(0.8)))), 0, 1},
		{"sum and literal", funcOf(indicator(expr.Le(sum, expr.Literal("0.8")))), 0, 1},
		{"one input", funcOf(indicator(expr.Le(x, expr.Literal("0.1")))), -1, 1},
		{"underflow", funcOf(indicator(expr.Gt(expr.Mul(x, x), zero))), -1, 1},
		{"small disc", funcOf(indicator(expr.Lt(disc, expr.Literal("1e-6")))), -1000, 1000},
		{"behind an equality", funcOf(expr.If(expr.Eq(z, one), indicator(expr.Le(sum, one))).Else(zero)), -10, 10},
		{"behind a thin band", funcOf(expr.If(near(z, 3), indicator(expr.Le(sum, one))).Else(zero)), -10, 10},
		{"roots", funcOf(indicator(expr.Lt(expr.Add(expr.Sqrt(x), expr.Sqrt(y)), expr.Const(2)))), 0, 4},
		{"constants alone", funcOf(indicator(expr.Eq(expr.Add(expr.Literal("0.1"), expr.Literal("0.2")), expr.Literal("0.3")))), 0, 0},
	}
}

func TestFindWitness(t *testing.T) {
	for _, c := range witnessCases() {
		w, err := semantics.FindWitness(c.f, within(c.f, c.lo, c.hi))
		if err != nil {
			t.Errorf("%s: %v", c.name, err)
			continue
		}
		reference := oracle.New(c.f)
		if !oracle.Parted(reference.Float(w.Args), reference.Real(w.Args)) || w.Flag != semantics.Unstable {
			t.Errorf("%s: %v is no witness", c.name, w)
		}
		if slices.ContainsFunc(w.Args, func(v float64) bool { return v < c.lo || v > c.hi }) {
			t.Errorf("%s: %v is out of range", c.name, w)
		}
		if again, _ := semantics.FindWitness(c.f, within(c.f, c.lo, c.hi)); !slices.Equal(again.Args, w.Args) {
			t.Errorf("%s: first %v, then %v", c.name, w, again)
		}
	}
}

func TestWitnessAtTest(t *testing.T) {
	f := epsLine()
	for i, branch := range f.Body().(*expr.Conditional).Branches() {
		w, err := semantics.FindWitness(f, nil, semantics.AtTest(branch.Guard))
		if err != nil || w.FloatPath[i].Outcome == w.RealPath[i].Outcome {
			t.Errorf("%v: got %v, %v", branch.Guard, w, err)
		}
	}

	edge, det := windingEdge()
	_, rebuilt := windingEdge()
	w, err := semantics.FindWitness(edge, nil)
	if err != nil {
		t.Fatal(err)
	}
	for name, test := range map[string]expr.Cond{"as built": det, "built anew": rebuilt, "as reported": w.Test} {
		if w, err := semantics.FindWitness(edge, nil, semantics.AtTest(test)); err != nil || w.Test != w.FloatPath[3].Test {
			t.Errorf("%s: got %v, %v", name, w, err)
		}
	}
	sameQuadrant := semantics.AtTest(w.FloatPath[0].Test)
	if w, err := semantics.FindWitness(edge, nil, sameQuadrant, semantics.WithAttempts(200)); err != semantics.ErrNoWitness {
		t.Errorf("a test of exact signs: got %v, %v", w, err)
	}
}

func TestWitnessSearchStops(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	if _, err := semantics.FindWitness(epsLine(), nil, semantics.WithContext(ctx)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want context.Canceled", err)
	}
	// Every attempt is a tie that runs to the precision limit.
	f := funcOf(indicator(expr.Eq(expr.Log(expr.Exp(x)), x)))
	if w, err := semantics.FindWitness(f, within(f, 1, 2), semantics.WithAttempts(100)); err != semantics.ErrNoWitness {
		t.Errorf("got %v, %v", w, err)
	}
}

// In a tiny format, trying every input tells whether there is a witness.
func TestWitnessSearchAgainstExhaustion(t *testing.T) {
	programs := 120
	if !seeded.Long() {
		programs = 20
	}
	format := expr.Format{P: 4, Emin: 6}
	var values []float64
	for v := -4.0; v <= 4; v += 1.0 / 64 {
		if format.Round(v) == v {
			values = append(values, v)
		}
	}
	var exist, found int
	funcs := exprtest.Funcs(exprtest.WithFormat(format), exprtest.WithArity(2), exprtest.WithSize(8))
	for seed := range programs {
		f := funcs.Example(seed)
		if !slices.ContainsFunc(values, func(a float64) bool {
			return slices.ContainsFunc(values, func(b float64) bool {
				c, _ := semantics.Compare(f, []float64{a, b})
				return c.Flag == semantics.Unstable
			})
		}) {
			continue
		}
		exist++
		if _, err := semantics.FindWitness(f, within(f, -4, 4)); err == nil {
			found++
		}
	}
	t.Logf("found %d of %d", found, exist)
	if exist < programs/5 || found < exist*9/10 {
		t.Errorf("found a witness for %d of the %d programs that have one", found, exist)
	}
}

func BenchmarkFindWitness(b *testing.B) {
	for _, c := range witnessCases()[:3] {
		b.Run(c.name, func(b *testing.B) {
			for range b.N {
				if _, err := semantics.FindWitness(c.f, within(c.f, c.lo, c.hi)); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func TestWitnessesOfDiscreteOperations(t *testing.T) {
	tenth, ranges := expr.Literal("0.1"), expr.Ranges{"x": {Lo: -100, Hi: 100}, "y": {Lo: 0.5, Hi: 3}}
	quotient := expr.Div(x, y)
	for _, n := range []expr.Num{
		expr.Floor(quotient), expr.Ceil(quotient), expr.Trunc(quotient), expr.Round(quotient),
		expr.Mod(x, tenth), expr.Mod(expr.Mul(x, y), y), expr.Copysign(y, expr.Sub(expr.Mul(x, tenth), y)),
	} {
		f := expr.Must(expr.NewFunc("f", []expr.Variable{x, y}, expr.Add(expr.Floor(y), n)))
		w, err := semantics.FindWitness(f, ranges)
		if err == nil {
			w, err = semantics.FindWitness(f, ranges, semantics.AtTest(w.Test))
		}
		if reference := oracle.New(f); err != nil || !oracle.Parted(reference.Float(w.Args), reference.Real(w.Args)) {
			t.Errorf("%v: got %v, %v", n, w, err)
		}
		if _, err := semantics.FindWitness(f, ranges, semantics.AtTest(expr.Eq(expr.Floor(y), y)), semantics.WithAttempts(20)); err != semantics.ErrNoWitness {
			t.Errorf("the floor of a parameter: got %v", err)
		}
	}
}
