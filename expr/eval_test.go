package expr_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"sync"
	"testing"

	. "github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/expr/exprtest"
	"github.com/stablefp/stablefp/internal/testkit/oracle"
	"github.com/stablefp/stablefp/internal/testkit/seeded"
	"pgregory.net/rapid"
)

func TestEvalAgreesWithPlainRecursion(t *testing.T) {
	failures, results := 0, 0
	seeded.Check(t, func(t *rapid.T) {
		format := rapid.SampledFrom([]Format{Binary64, Binary32, {P: 4, Emin: 7}}).Draw(t, "format")
		f := exprtest.Funcs(exprtest.WithWarnings(), exprtest.WithSize(60), exprtest.WithFormat(format)).Draw(t, "f")
		reference := oracle.New(f)
		for range 20 {
			args := exprtest.Inputs(f, exprtest.WithSpecials()).Draw(t, "args")
			want := reference.Float(args)
			if want.Float != want.Float {
				want.Float = math.NaN()
			}
			got, err := f.Eval(args...)
			if (err != nil) != want.Failed() || err == nil && math.Float64bits(got) != math.Float64bits(want.Float) {
				t.Fatalf("got %v, %v; want %v, %v", got, err, want.Float, want.Err)
			}
			if results++; err != nil {
				failures++
			}
		}
	})
	if failures < 20 || failures > results/2 {
		t.Errorf("%d of %d runs failed; want some, and not most", failures, results)
	}
}

// A shared number that can fail must fail only the runs that need it.
func TestFailuresAreByNeed(t *testing.T) {
	risky := Value(If(Lt(x, zero), Warning()).Else(x))
	f := Must(funcOf(If(Lt(y, zero), Add(risky, one)).ElseIf(And(Gt(y, one), Gt(risky, one)), risky).Else(Const(7))))
	for _, c := range []struct {
		x, y, want float64
		err        error
	}{{-1, -1, 0, ErrWarning}, {2, -1, 3, nil}, {-1, 0, 7, nil}, {-1, 2, 0, ErrWarning}, {5, 2, 5, nil}, {0.5, 2, 7, nil}} {
		if got, err := f.Eval(c.x, c.y); got != c.want || err != c.err {
			t.Errorf("f(%v, %v) = %v, %v; want %v, %v", c.x, c.y, got, err, c.want, c.err)
		}
	}
}

func TestNothingIsFused(t *testing.T) {
	f := Must(funcOf(Sub(Mul(x, y), Mul(y, x))))
	if got, _ := f.Eval(0.1, 0.3); got != 0 {
		t.Errorf("got %v, want 0", got)
	}
}

// Emulated operations round once: compare with big.Float at the format's precision.
func TestEmulationRoundsOnce(t *testing.T) {
	r, ties := rand.New(rand.NewPCG(1, 1)), 0
	for _, format := range []Format{{P: 3, Emin: 100}, {P: 11, Emin: 100}, Binary32} {
		f := Must(NewFunc("f", []Variable{x, y, z}, FMA(x, y, z), WithFormat(format)))
		for range 4000 {
			draw := func() float64 { return math.Ldexp(float64(1+r.IntN(1<<min(format.P, 13)-1)), r.IntN(4)) }
			a, b, c := draw(), draw(), math.Ldexp(float64(r.IntN(3)-1), -r.IntN(70))
			exact := new(big.Float).SetPrec(300).SetFloat64(a * b)
			want, _ := new(big.Float).SetPrec(uint(format.P)).Add(exact, big.NewFloat(c)).Float64()
			if got, err := f.Eval(a, b, c); got != want {
				t.Fatalf("%v: fma(%v, %v, %v) = %v, %v; want %v", format, a, b, c, got, err, want)
			}
			if format.Round(a*b+c) != want {
				ties++
			}
		}
	}
	if ties < 20 {
		t.Errorf("rounding twice was wrong only %d times", ties)
	}
}

func TestEvalChecksArguments(t *testing.T) {
	f := Must(funcOf(x, WithFormat(Binary32)))
	for want, args := range map[string][]float64{"takes 2 arguments, got 1": {1}, "y = 0.1 is not a value of binary32": {1, 0.1}} {
		if _, err := f.Eval(args...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestEvalIsSharedAndAllocatesNothing(t *testing.T) {
	for _, n := range []int{1, 100, 1000} {
		f := Must(funcOf(repeat(n, Num(x), func(sum Num) Num { return Add(sum, y) })))
		if allocs := testing.AllocsPerRun(200, func() { f.Eval(1, 2) }); allocs != 0 {
			t.Errorf("%d operations: %v allocations", n, allocs)
		}
		var group sync.WaitGroup
		for id := range 4 {
			group.Add(1)
			go func() {
				defer group.Done()
				for range 200 {
					if got, _ := f.Eval(0, float64(id)); got != float64(n*id) {
						t.Errorf("got %v, want %v", got, n*id)
					}
				}
			}()
		}
		group.Wait()
	}
}
