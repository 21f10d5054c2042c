package exactstage

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/eval/realnum"
	"github.com/stablefp/stablefp/internal/ir"
	"github.com/stablefp/stablefp/internal/ir/graph"
	"github.com/stablefp/stablefp/internal/testkit/oracle"
	"github.com/stablefp/stablefp/internal/testkit/seeded"
)

var params = []expr.Variable{expr.Var("x"), expr.Var("y"), expr.Var("z")}

func randomTerm(r *rand.Rand, depth int) expr.Num {
	if depth == 0 {
		return []expr.Num{params[0], params[1], params[2], params[r.IntN(3)], expr.Literal("-0.3"), expr.Const(3)}[r.IntN(6)]
	}
	op := []expr.Op{
		expr.OpAdd, expr.OpSub, expr.OpMul, expr.OpAdd, expr.OpSub, expr.OpMul, expr.OpAdd, expr.OpSub, expr.OpMul,
		expr.OpDiv, expr.OpNeg, expr.OpAbs, expr.OpMin, expr.OpMax, expr.OpFMA,
	}[r.IntN(15)]
	args := make([]expr.Num, op.Arity())
	for i := range args {
		args[i] = randomTerm(r, depth-1-r.IntN(min(depth, 2)))
	}
	return expr.Operate(op, args...)
}

func exactSum(t *testing.T, terms ...float64) *big.Rat {
	total := new(big.Rat)
	for _, term := range terms {
		if term-term != 0 {
			t.Fatalf("a term of %v is not finite", terms)
		}
		total.Add(total, new(big.Rat).SetFloat64(term))
	}
	return total
}

// Both stages are checked on values, not just signs, at every scale of exponent.
func TestStagesHoldTheRealValue(t *testing.T) {
	r, met := rand.New(rand.NewPCG(1, 1)), map[string]int{}
	for range seeded.Scale(400) {
		f := expr.Must(expr.NewFunc("f", params, randomTerm(r, 1+r.IntN(4))))
		g, _ := graph.Of(f)
		runner, reference := New(g.Program, 64), oracle.New(f)
		for range 20 {
			spread, centre := []int{1, 60, 400}[r.IntN(3)], []int{0, 0, 0, -500, -1000, 500, 1000}[r.IntN(7)]
			args := make([]float64, 3)
			for i := range args {
				args[i] = math.Ldexp(2*r.Float64()-1, min(centre+r.IntN(2*spread)-spread, 1024))
			}
			if r.IntN(3) == 0 {
				args[1] = math.Nextafter(args[0], 0)
			}
			want, state, frame := reference.Real(args), &run{Runner: runner}, &frame{args, make([]cell, len(g.Nodes))}

			if hi, lo, err := realnum.Words(state.quick(frame, g.Root)); err-err == 0 {
				gap := exactSum(t, hi, lo)
				if want.Err != nil || gap.Abs(gap.Sub(gap, want.Real)).Cmp(exactSum(t, err)) > 0 {
					t.Fatalf("%v\nat %v: %v + %v ± %v misses %v", f, args, hi, lo, err, want.Real)
				}
				if gap.Sign() != 0 {
					met["inexact pairs"]++
				}
			}
			if state.compareExactly(frame, g.Root, g.Root) == 0 {
				met["lost"]++
				continue
			}
			s, value := state.exact, state.fraction(frame, g.Root)
			got := exactSum(t, s.of(value.num)...)
			if den := s.of(value.den); len(den) > 0 {
				got.Quo(got, exactSum(t, den...))
			}
			if want.Err != nil || got.Cmp(want.Real) != 0 || float64(got.Sign()) != s.sign(value.num) {
				t.Fatalf("%v\nat %v: got %v, want %v", f, args, got, want.Real)
			}
			if len(s.of(value.num)) > 3 {
				met["long expansions"]++
			}
		}
	}
	for _, kind := range []string{"inexact pairs", "lost", "long expansions"} {
		if met[kind] < 50 {
			t.Errorf("met %s %d times", kind, met[kind])
		}
	}
}

func TestRationalTiesAllocateNothing(t *testing.T) {
	x, y, z := params[0], params[1], params[2]
	for _, guard := range []expr.Cond{
		expr.Eq(expr.Mul(expr.Add(x, y), expr.Mul(z, z)), expr.FMA(expr.Mul(x, z), z, expr.Mul(z, expr.Mul(y, z)))),
		expr.Eq(expr.Mul(expr.Div(x, y), expr.Mul(y, expr.Literal("0.1"))), expr.Div(x, expr.Const(10))),
	} {
		g, _ := graph.Of(expr.Must(expr.NewFunc("f", params, expr.If(guard, x).Else(y))))
		runner, err := Parse(Text(g.Program, 64))
		if err != nil {
			t.Fatal(err)
		}
		var got float64
		allocs := testing.AllocsPerRun(200, func() { got, err = runner.Run([]float64{0.1, 1e-20 / 3, math.Pi}) })
		if got != 0.1 || err != nil || allocs > 0 && poolKeepsItems() {
			t.Errorf("%v: got %v, %v with %v allocations", guard, got, err, allocs)
		}
	}
}

// poolKeepsItems is false under the race detector, which makes pools drop items.
func poolKeepsItems() bool {
	runner, kept := New(&ir.Program{}, 64), 0
	for range 200 {
		s := runner.borrow()
		if runner.scratch.Put(s); runner.borrow() == s {
			kept++
		}
	}
	return kept > 190
}
