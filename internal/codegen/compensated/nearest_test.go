package compensated

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/expr/exprtest"
	"github.com/stablefp/stablefp/internal/ir"
	"github.com/stablefp/stablefp/internal/ir/graph"
	"github.com/stablefp/stablefp/internal/testkit/oracle"
	"github.com/stablefp/stablefp/internal/testkit/polynomials"
	"github.com/stablefp/stablefp/internal/testkit/seeded"
)

// sweep returns n, or many more under -long.
func sweep(n int) int {
	if seeded.Long() {
		return 8 * n
	}
	return n
}

// nearestChecker returns a check that f's step gives the right value or the warning. It
// is nil if f has no step.
func nearestChecker(t *testing.T, f *expr.Func, met map[string]int) func(args []float64) {
	step, reference := Nearest(f), oracle.New(f)
	if step == nil {
		return nil
	}
	return func(args []float64) {
		got, err := step.Eval(args...)
		if err == expr.ErrWarning {
			met["warnings"]++
			return
		}
		want, wantErr := reference.Nearest(args)
		if wantErr == oracle.ErrUnsure {
			return
		}
		if err != nil || wantErr != nil || math.Float64bits(got) != math.Float64bits(want) {
			t.Fatalf("%v\nat %x: got %x, %v, want %x, %v", f, args, got, err, want, wantErr)
		}
		met["answers"]++
		if plain, _ := f.Eval(args...); plain != want {
			met["corrections"]++
		} else if reference.IsTie(args) {
			met["ties"]++
		}
	}
}

func requireMet(t *testing.T, met map[string]int) {
	t.Helper()
	t.Log(met)
	for _, kind := range []string{"warnings", "corrections", "ties"} {
		if met[kind] < 10 {
			t.Errorf("met %s %d times", kind, met[kind])
		}
	}
}

func TestNearestIsRightOrWarns(t *testing.T) {
	r, met := rand.New(rand.NewPCG(9, 10)), map[string]int{}
	for i := range sweep(300) {
		format := formats[i/4%len(formats)]
		f := funcOf(polynomials.Algebraic(r, params), format)
		switch i % 4 {
		case 0:
			f = exprtest.Funcs(exprtest.WithArity(3), exprtest.WithFormat(expr.Format(format)), exprtest.WithoutNesting()).Example(i)
		case 1:
			guard := expr.Compare([]expr.Op{expr.OpLt, expr.OpGe, expr.OpEq, expr.OpNe}[r.IntN(4)], polynomials.Algebraic(r, params), polynomials.Algebraic(r, params))
			f = funcOf(expr.If(guard, params[0]).Else(f.Body()), format)
		}
		check := nearestChecker(t, f, met)
		for j := 0; j < 20 && check != nil; j++ {
			args := polynomials.Inputs(r, format, len(params))
			if j >= 14 {
				args[r.IntN(len(args))] = []float64{math.NaN(), math.Inf(1), math.Copysign(0, -1), format.Max(), format.Tiny(), 1}[j-14]
			}
			check(args)
		}
	}
	requireMet(t, met)
}

// These formats leave a few binades between the floor and overflow. Under -long, some
// programs get every input of the smaller. Otherwise the inputs are evenly spaced.
func TestNearestOnEveryInput(t *testing.T) {
	r, met := rand.New(rand.NewPCG(11, 12)), map[string]int{}
	for i := range 24 {
		format, most := []ir.Format{{P: 4, Emin: 13}, {P: 8, Emin: 30}}[i%2], int64(400)
		if seeded.Long() && i < 8 {
			most = 150_000
		}
		f := expr.Must(expr.NewFunc("f", params[:2], polynomials.Algebraic(r, params[:2]), expr.WithFormat(expr.Format(format))))
		check, last := nearestChecker(t, f, met), format.Rank(math.Inf(1))
		for k, size := int64(0), 2*last+1; k < size*size && check != nil; k += size*size/most | 1 {
			check([]float64{format.Unrank(k/size - last), format.Unrank(k%size - last)})
		}
	}
	requireMet(t, met)
}

// A wrong bound seldom changes a rounding, so the rules are also checked on values.
func TestQuotientsAndRootsAreWithinTheirShares(t *testing.T) {
	exactly := func(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }
	for _, op := range []expr.Op{expr.OpDiv, expr.OpSqrt, expr.OpMul} {
		r, closest := rand.New(rand.NewPCG(13, 14)), 0.0
		operand := func() expr.Num {
			if r.IntN(3) == 0 {
				return params[r.IntN(len(params))]
			}
			return polynomials.Algebraic(r, params)
		}
		for i := range sweep(120) {
			format, value := formats[i%len(formats)], expr.Sqrt(operand())
			if op != expr.OpSqrt {
				value = expr.Operate(op, operand(), operand())
			}
			f := funcOf(value, format)
			g, _ := graph.Of(f)
			b := newBuilder(g)
			b.floor = expr.Const(format.MinNormal() / (b.u * b.u))
			x := b.number(g.Root)
			if x == nil || x.lo == nil {
				continue
			}
			reference := oracle.New(f)
			parts := []*expr.Func{funcOf(x.hi, format), funcOf(x.lo, format), funcOf(orWarning(x.given, x.size), format)}
			for range 20 {
				args := polynomials.Inputs(r, format, len(params))
				hi, _ := parts[0].Eval(args...)
				lo, _ := parts[1].Eval(args...)
				size, err := parts[2].Eval(args...)
				if err != nil || lo-lo != 0 || !(size <= format.Max()) {
					continue
				}
				real := reference.Real(args)
				if real.Err != nil {
					t.Fatalf("%v\nat %x: got %v + %v, want %v", f, args, hi, lo, real.Err)
				}
				gap := new(big.Rat).Add(exactly(hi), exactly(lo))
				share, _ := gap.Abs(gap.Sub(gap, real.Real)).Quo(gap, exactly(size)).Float64()
				if share > x.errShare || math.Abs(lo)/size > x.loShare {
					t.Fatalf("%v\nat %x: %v + %v is off by %v of %v; the shares are %v and %v", f, args, hi, lo, share, size, x.loShare, x.errShare)
				}
				closest = max(closest, share/x.errShare)
			}
		}
		if t.Log(op, closest); closest < 0.1 {
			t.Errorf("%v: the error never came nearer to its bound than %.2f", op, closest)
		}
	}
}
