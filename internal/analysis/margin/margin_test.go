package margin

import (
	"errors"
	"flag"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/ir"
	"github.com/stablefp/stablefp/internal/ir/graph"
	"github.com/stablefp/stablefp/internal/testkit/seeded"
	"github.com/stablefp/stablefp/semantics"
)

var terms = flag.Int("terms", 60, "expressions to try for each operation")

var params = []expr.Variable{expr.Var("x"), expr.Var("y"), expr.Var("z")}

func randomTerm(r *rand.Rand, op ir.Op, depth int) expr.Num {
	if depth == 0 {
		return []expr.Num{
			params[0], params[1], params[2], params[r.IntN(3)], expr.Literal("0.1"),
			expr.Const([]float64{0.5, 1, 2, 3, -2}[r.IntN(5)]),
		}[r.IntN(6)]
	}
	below := func() expr.Num {
		inner := ir.Add + ir.Op(r.IntN(int(ir.FMA)))
		switch r.IntN(12) {
		case 0:
			inner = ir.Exp + ir.Op(r.IntN(int(ir.Atan2-ir.FMA)))
		case 1:
			inner = ir.Select
		}
		return randomTerm(r, inner, r.IntN(depth))
	}
	if op == ir.Select {
		return expr.Value(expr.If(expr.Lt(params[0], params[1]), below()).Else(below()))
	}
	args := []expr.Num{below(), below(), below()}
	if r.IntN(8) == 0 {
		args[1] = args[0]
	}
	return expr.Operate(expr.Op(op), args[:op.Info().Arity]...)
}

// randomValue is mostly near 1, and otherwise anywhere, or at either end of the format.
func randomValue(r *rand.Rand, format ir.Format) float64 {
	exponent := []int{
		r.IntN(5) - 2, r.IntN(5) - 2, r.IntN(3) - 1, r.IntN(format.Emin+format.Emax()) - format.Emin,
		r.IntN(2*format.P) - format.Emin, r.IntN(format.P) - format.Emin/2, format.Emax() - r.IntN(3),
	}[r.IntN(7)]
	return format.Round(math.Ldexp(r.Float64()*2-1, exponent))
}

// share returns the error at args as a share of the bound, or -1 where the bound claims nothing.
func share(t *testing.T, f, given, rest *expr.Func, b *bound, args []float64) float64 {
	float, _ := f.Eval(args...)
	m, _ := rest.Eval(args...)
	if holds, _ := given.Eval(args...); holds == 0 || float-float != 0 || m-m != 0 {
		return -1
	}
	real, err := semantics.Eval(f, args, semantics.WithPrecision(4096))
	if errors.Is(err, semantics.ErrUndefined) || m < 0 || b.nonNeg && (float < 0 || real.Float64() < 0) {
		t.Fatalf("%v\nat %v: float %v, real %v (%v), m %v", f, args, float, real, err, m)
	}
	limit := sum(b.rel, b.rest.k, b.normals)
	if err != nil || math.IsInf(limit, 0) {
		return -1
	}
	exactly := func(x float64) *big.Float { return new(big.Float).SetPrec(8192).SetFloat64(x) }
	times := func(x, y float64) *big.Float { return exactly(0).Mul(exactly(x), exactly(y)) }
	allowed := times(b.rel, math.Abs(float))
	allowed.Add(allowed, times(b.rest.k, m)).Add(allowed, times(b.normals, ir.Format(f.Format()).MinNormal()))
	lo, hi := real.Bounds()
	gap := exactly(0).Sub(lo, exactly(float))
	if gap.Sign() <= 0 {
		gap.Sub(exactly(float), hi)
	}
	if gap.Sign() <= 0 {
		return 0
	}
	if gap.Cmp(allowed) > 0 {
		t.Fatalf("%v\nat %v: the error %.6g is above the bound %.6g", f, args, gap, allowed)
	}
	ratio, _ := gap.Quo(gap, allowed).Float64()
	return ratio
}

// Each operation's bound is checked against the true error, which is a far sharper
// test than a guard's sign: the error must come close to the bound, and never pass it.
func TestBoundsHoldAndAreMet(t *testing.T) {
	formats := []ir.Format{{P: 4, Emin: 5}, {P: 6, Emin: 12}, {P: 10, Emin: 24}, ir.Binary32, ir.Binary64}
	for op := range ir.NumOps {
		if !op.IsArithmetic() || op.IsDiscrete() {
			continue
		}
		r, closest := rand.New(rand.NewPCG(uint64(op), 1)), 0.0
		for i := range seeded.Scale(*terms) {
			format := formats[i%len(formats)]
			f := expr.Must(expr.NewFunc("f", params, randomTerm(r, op, 1+r.IntN(3)), expr.WithFormat(expr.Format(format))))
			g, _ := graph.Of(f)
			b := New(g, Inputs{}).bound(g.Root)
			given := expr.Must(f.WithBody(expr.If(both(b.given, expr.True()), one).Else(zero)))
			rest := expr.Must(f.WithBody(zero))
			if b.rest.m != nil {
				rest = expr.Must(f.WithBody(b.rest.m))
			}
			for range 40 {
				args := []float64{randomValue(r, format), randomValue(r, format), randomValue(r, format)}
				if r.IntN(4) == 0 {
					args[1] = format.Round(args[0] * (1 + math.Ldexp(r.Float64(), 3-format.P)))
				}
				if !math.IsInf(args[1], 0) {
					closest = max(closest, share(t, f, given, rest, b, args))
				}
			}
		}
		if t.Logf("%v: %.2f", op, closest); closest < 0.2 {
			t.Errorf("the error of %v never came nearer to its bound than %.2f", op, closest)
		}
	}
}
