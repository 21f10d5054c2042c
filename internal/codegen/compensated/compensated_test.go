package compensated

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/ir"
	"github.com/stablefp/stablefp/internal/ir/graph"
	"github.com/stablefp/stablefp/internal/testkit/oracle"
	"github.com/stablefp/stablefp/internal/testkit/polynomials"
)

var (
	params = []expr.Variable{expr.Var("x"), expr.Var("y"), expr.Var("z")}
	// With few bits, errors of the second order come near their bounds.
	formats = []ir.Format{ir.Binary64, {P: 5, Emin: 120}, {P: 9, Emin: 300}}
)

func funcOf(body expr.Stmt, format ir.Format) *expr.Func {
	return expr.Must(expr.NewFunc("f", params, body, expr.WithFormat(expr.Format(format))))
}

func TestStepFollowsTheRealPath(t *testing.T) {
	r, met := rand.New(rand.NewPCG(5, 6)), map[string]int{}
	for i := range 400 {
		left, right := polynomials.NearlyEqual(r, params, true)
		format := formats[i%len(formats)]
		f := funcOf(expr.If(expr.Gt(left, right), expr.Const(1)).ElseIf(expr.Eq(left, right), zero).Else(expr.Const(-1)), format)
		step, reference := Program(f), oracle.New(f)
		for j := 0; j < 20 && step != nil; j++ {
			args := polynomials.Inputs(r, format, len(params))
			want, _ := reference.Real(args).Real.Float64()
			got, err := step.Eval(args...)
			switch float, _ := f.Eval(args...); {
			case err != nil:
				met["warnings"]++
			case got != want:
				t.Fatalf("%v\nat %x: got %v, want %v", f, args, got, want)
			case float != want:
				met["corrections"]++
			case want == 0:
				met["ties"]++
			}
		}
	}
	for _, kind := range []string{"warnings", "corrections", "ties"} {
		if met[kind] < 20 {
			t.Errorf("met %s %d times", kind, met[kind])
		}
	}
}

// The bound is checked on values, which is far sharper than on signs.
func TestErrorIsWithinItsShare(t *testing.T) {
	r, closest := rand.New(rand.NewPCG(7, 8)), 0.0
	for i := range 400 {
		value, _ := polynomials.NearlyEqual(r, params, true)
		format := formats[i%len(formats)]
		f := funcOf(value, format)
		g, _ := graph.Of(f)
		b := newBuilder(g)
		x := b.number(g.Root)
		if x == nil || x.lo == nil || !b.keepClearOfUnderflow(x) {
			continue
		}
		reference := oracle.New(f)
		parts := []*expr.Func{funcOf(x.hi, format), funcOf(x.lo, format), funcOf(expr.If(b.domain(), x.size).Else(expr.Warning()), format)}
		for range 20 {
			args := polynomials.Inputs(r, format, len(params))
			hi, _ := parts[0].Eval(args...)
			lo, _ := parts[1].Eval(args...)
			size, err := parts[2].Eval(args...)
			if err != nil || math.IsNaN(lo) || !(size <= format.Max()) {
				continue
			}
			exactly := func(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }
			gap, allowed := new(big.Rat).Add(exactly(hi), exactly(lo)), new(big.Rat).Mul(exactly(x.errShare), exactly(size))
			if gap.Abs(gap.Sub(gap, reference.Real(args).Real)).Cmp(allowed) > 0 {
				t.Fatalf("%v\nat %x: %v + %v is off by more than %v of %v", f, args, hi, lo, x.errShare, size)
			}
			if gap.Sign() > 0 {
				share, _ := gap.Quo(gap, allowed).Float64()
				closest = max(closest, share)
			}
		}
	}
	if closest < 0.15 {
		t.Errorf("the error never came nearer to its bound than %.2f", closest)
	}
}
