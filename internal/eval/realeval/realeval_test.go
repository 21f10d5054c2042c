package realeval_test

import (
	"context"
	"errors"
	"math"
	"math/big"
	"runtime/debug"
	"slices"
	"testing"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/expr/exprtest"
	"github.com/stablefp/stablefp/internal/eval/realeval"
	"github.com/stablefp/stablefp/internal/ir"
	"github.com/stablefp/stablefp/internal/ir/graph"
	"github.com/stablefp/stablefp/internal/testkit/oracle"
	"github.com/stablefp/stablefp/internal/testkit/seeded"
)

var (
	x, y                = expr.Var("x"), expr.Var("y")
	zero, one, two      = expr.Const(0), expr.Const(1), expr.Const(2)
	add, sub, mul, div  = expr.Add, expr.Sub, expr.Mul, expr.Div
	sqrt, eq, lt, third = expr.Sqrt, expr.Eq, expr.Lt, expr.Literal("1/3")
)

func programOf(t testing.TB, body expr.Stmt) *ir.Program {
	t.Helper()
	f, err := expr.NewFunc("f", []expr.Variable{x, y}, body)
	if err != nil {
		t.Fatal(err)
	}
	g, _ := graph.Of(f)
	return g.Program
}

func valueOf(t testing.TB, body expr.Stmt, limits realeval.Limits, a, b float64) (realeval.Value, error) {
	t.Helper()
	p := programOf(t, body)
	return realeval.New(p, []float64{a, b}, limits).Value(p.Root)
}

func test(c expr.Cond) expr.Stmt { return expr.If(c, one).Else(zero) }

func repeat(n int, v expr.Num, next func(expr.Num) expr.Num) expr.Num {
	for range n {
		v = next(v)
	}
	return v
}

func square(v expr.Num) expr.Num { return mul(v, v) }

func TestAgreesWithDirectEvaluation(t *testing.T) {
	programs := 500
	if !seeded.Long() {
		programs = 150
	}
	var exact, irrational, undefined, failed, parted int
	for _, format := range []expr.Format{expr.Binary64, {P: 4, Emin: 8}} {
		funcs := exprtest.Funcs(exprtest.WithFormat(format), exprtest.WithWarnings(), exprtest.WithDiscrete())
		for seed := range programs {
			f := funcs.Example(seed)
			g, _ := graph.Of(f)
			reference, inputs, e := oracle.New(f), exprtest.Inputs(f, exprtest.WithSpecials()), realeval.New(g.Program, nil, realeval.Limits{})
			for i := range 6 {
				args := inputs.Example(seed*6 + i)
				want := reference.Real(args)
				if want.Err == oracle.ErrUnsure {
					continue
				}
				e.Reset(args)
				got, err := e.Value(g.Root)
				var path []bool
				for _, guard := range e.Path {
					outcome, _ := e.Truth(guard)
					path = append(path, outcome)
				}
				ok := err == nil
				switch {
				case want.Err == oracle.ErrUndefined:
					undefined, ok = undefined+1, errors.Is(err, realeval.ErrUndefined)
				case want.Err != nil:
					failed, ok = failed+1, err == want.Err
				case want.Approx:
					nearest, _ := want.Real.Float64()
					irrational, ok = irrational+1, ok && (got.Float64() == nearest || math.Abs(got.Float64()-nearest) <= math.Abs(nearest)*0x1p-52+0x1p-900)
				default:
					exact, ok = exact+1, ok && got.Rat() != nil && got.Rat().Cmp(want.Real) == 0
				}
				if !ok || !slices.Equal(path, want.Path) {
					t.Fatalf("%v\nat %v: got %v, %v by %v; want %v, %v by %v", f, args, got.Float64(), err, path, want.Real, want.Err, want.Path)
				}
				if want.Err == nil && oracle.Parted(want, reference.Float(args)) {
					parted++
				}
			}
		}
	}
	t.Logf("exact %d, irrational %d, undefined %d, failed %d, unstable %d", exact, irrational, undefined, failed, parted)
	if min(exact, irrational, undefined, failed, parted) < programs/20 {
		t.Error("too few cases of some kind")
	}
}

func TestTruth(t *testing.T) {
	const tiny, huge = 5e-324, math.MaxFloat64
	undefined, warns := lt(div(one, zero), one), lt(expr.Value(expr.Warning()), one)
	undecidable := eq(expr.Log(expr.Exp(x)), x)
	denested := eq(add(sqrt(x), sqrt(y)), sqrt(add(add(x, y), mul(two, sqrt(mul(x, y))))))
	nothing := sub(square(sqrt(x)), x)
	sum := add(x, y)
	for _, c := range []struct {
		name string
		cond expr.Cond
		x, y float64
		want bool
		err  error
	}{
		{"literal", eq(mul(expr.Literal("0.1"), expr.Const(10)), one), 0, 0, true, nil},
		{"absorbed", lt(x, sum), huge, tiny, true, nil},
		{"underflow", lt(zero, square(square(x))), tiny, 0, true, nil},
		{"degree 64 over the whole range", eq(repeat(6, sum, square), repeat(63, sum, func(v expr.Num) expr.Num { return mul(v, sum) })), huge, tiny, true, nil},
		{"quotients over the whole range", eq(mul(div(x, square(sum)), square(sum)), x), huge, tiny, true, nil},
		{"huge against small", lt(y, repeat(100, x, square)), 3, 1, true, nil},
		{"huge against huge", lt(repeat(100, x, square), repeat(100, y, square)), 3, 5, true, nil},

		{"square of a root", eq(square(sqrt(x)), x), 0.1, 0, true, nil},
		{"square of a tiny root", eq(square(sqrt(x)), x), 3 * tiny, 0, true, nil},
		{"square of a huge root", eq(square(sqrt(x)), x), huge, 0, true, nil},
		{"product of roots", eq(mul(sqrt(x), sqrt(y)), sqrt(mul(x, y))), 0.1, 7e200, true, nil},
		{"denesting", denested, 0.1, 0.7, true, nil},
		{"root of a third", eq(div(one, sqrt(third)), sqrt(x)), 3, 0, true, nil},
		{"half powers", eq(expr.Pow(x, expr.Const(1.5)), mul(x, sqrt(x))), 0.1, 0, true, nil},
		{"near a root's tie", lt(x, sqrt(add(square(x), square(y)))), 1e300, 1e-300, true, nil},
		{"root of a hidden zero", eq(sqrt(nothing), zero), 2, 0, true, nil},
		{"division by a hidden zero", lt(div(one, nothing), one), 2, 0, false, realeval.ErrUndefined},
		{"root of a hidden negative", lt(sqrt(sub(nothing, y)), one), 2, tiny, false, realeval.ErrUndefined},

		{"floor of a third times three", eq(expr.Floor(mul(third, x)), one), 3, 0, true, nil},
		{"ceil of a hair above", eq(expr.Ceil(sum), two), 1, tiny, true, nil},
		{"trunc of a root squared", eq(expr.Trunc(expr.Neg(square(sqrt(x)))), y), 2, -2, true, nil},
		{"round of a root squared", eq(expr.Round(square(sqrt(x))), y), 2.5, 3, true, nil},
		{"round of a hair less", eq(expr.Round(sub(square(sqrt(x)), y)), two), 2.5, tiny, true, nil},
		{"ceil of a hidden zero", eq(expr.Ceil(nothing), zero), 2, 0, true, nil},
		{"floor past every float", eq(expr.Mod(expr.Floor(add(square(x), y)), two), one), huge, 1.5, true, nil},
		{"floor of a transcendental tie", lt(expr.Floor(expr.Log(expr.Exp(x))), y), 2, 9, false, realeval.ErrUndecidable},
		{"mod of a tenth", eq(expr.Mod(x, expr.Literal("0.1")), zero), -1, 0, true, nil},
		{"mod of roots", eq(expr.Mod(sqrt(x), sqrt(y)), zero), 18, 2, true, nil},
		{"remainder of roots", eq(expr.Mod(sqrt(x), sqrt(y)), sub(sqrt(x), sqrt(y))), 3, 2, true, nil},
		{"mod of twins", eq(expr.Mod(expr.Sin(x), expr.Sin(y)), zero), 2, 2, true, nil},
		{"mod by a hidden zero", lt(expr.Mod(zero, nothing), one), 2, 0, false, realeval.ErrUndefined},
		{"sign of a hidden zero", eq(expr.Copysign(third, expr.Neg(nothing)), third), 2, 0, true, nil},
		{"sign of a hair below", eq(expr.Copysign(sqrt(x), sub(nothing, y)), expr.Neg(sqrt(x))), 2, tiny, true, nil},
		{"rational hypot", eq(expr.Hypot(mul(third, x), mul(third, y)), expr.Literal("5/3")), 3, -4, true, nil},
		{"hypot as a root", eq(expr.Hypot(x, y), sqrt(add(square(x), square(y)))), 0.1, 0.7, true, nil},

		{"exp 0", eq(expr.Exp(sub(mul(third, x), one)), one), 3, 0, true, nil},
		{"equal arguments", eq(expr.Sin(add(x, third)), expr.Sin(add(third, y))), 2, 2, true, nil},
		{"equal terms cancel", eq(sub(expr.Exp(x), expr.Exp(y)), zero), 2, 2, true, nil},
		{"cube root", eq(expr.Pow(x, third), y), 27, 3, true, nil},
		{"negative base", eq(expr.Pow(x, mul(third, y)), expr.Literal("-1/27")), -3, -9, true, nil},
		{"fractional power of a negative", lt(expr.Pow(x, add(one, y)), one), -3, tiny, false, realeval.ErrUndefined},
		{"sin x < x", lt(expr.Sin(x), x), 1e-300, 0, true, nil},
		{"asin at its end", lt(one, expr.Asin(mul(third, x))), 3, 0, true, nil},
		{"asin past its end", lt(one, expr.Asin(sum)), 1, tiny, false, realeval.ErrUndefined},
		{"tan near a pole", lt(expr.Tan(sum), zero), math.Pi / 2, 1e-16, true, nil},
		{"log 0", lt(expr.Log(sub(mul(third, x), one)), one), 3, 0, false, realeval.ErrUndefined},
		{"atan2 at the origin", lt(expr.Atan2(nothing, y), one), 2, 0, false, realeval.ErrUndefined},
		{"power below every exponent", lt(zero, expr.Pow(expr.Exp(x), y)), -300_000, 10_000, true, nil},
		{"power of a negative number that underflows", lt(expr.Pow(div(x, y), expr.Exp(one)), one), -1e-323, 1e308, false, realeval.ErrUndefined},
		{"transcendental tie", undecidable, 2, 0, false, realeval.ErrUndecidable},

		{"equal but undefined", eq(div(x, y), div(x, y)), 1, 0, false, realeval.ErrUndefined},
		{"NaN needed", lt(x, y), math.NaN(), 0, false, realeval.ErrUndefined},
		{"NaN not needed", lt(y, one), math.NaN(), 0, true, nil},
		{"undefined and false", expr.And(undefined, expr.False()), 0, 0, false, nil},
		{"undefined and true", expr.And(undefined, expr.True()), 0, 0, false, realeval.ErrUndefined},
		{"undecidable or true", expr.Or(undecidable, expr.True()), 2, 0, true, nil},
		{"warning or true", expr.Or(warns, expr.True()), 0, 0, false, ir.ErrWarning},
		{"true or warning", expr.Or(expr.True(), warns), 0, 0, true, nil},
		{"perhaps a warning, or true", expr.Or(expr.And(undecidable, warns), expr.True()), 2, 0, false, realeval.ErrUndecidable},
	} {
		v, err := valueOf(t, test(c.cond), realeval.Limits{}, c.x, c.y)
		if !errors.Is(err, c.err) || (v.Float64() == 1) != c.want {
			t.Errorf("%s: got %v, %v; want %v, %v", c.name, v.Float64(), err, c.want, c.err)
		}
	}
}

// The convergents of √2 are as near to it as the separation bound allows, and
// lie on alternate sides.
func TestNearTiesAreNotTies(t *testing.T) {
	p, q := big.NewInt(1), big.NewInt(1)
	for i := range 600 {
		if i%7 == 0 {
			ratio := expr.Rational(new(big.Rat).SetFrac(p, q))
			sign := expr.If(lt(ratio, sqrt(x)), expr.Const(-1)).ElseIf(eq(ratio, sqrt(x)), zero).Else(one)
			if v, err := valueOf(t, sign, realeval.Limits{}, 2, 0); err != nil || v.Float64() != float64(i%2*2-1) {
				t.Fatalf("convergent %d: sign %v, %v", i, v.Float64(), err)
			}
		}
		next := new(big.Int).Add(p, q)
		p, q = new(big.Int).Add(next, q), next
	}
}

func TestPrecisionLimit(t *testing.T) {
	if _, err := valueOf(t, test(lt(expr.Sin(x), x)), realeval.Limits{Precision: 256}, 1e-300, 0); !errors.Is(err, realeval.ErrUndecidable) {
		t.Errorf("got %v, want ErrUndecidable", err)
	}
}

func TestRepeatedSquaringIsEnclosed(t *testing.T) {
	for _, start := range []float64{0.5, 0.3} {
		if v, err := valueOf(t, repeat(100, x, square), realeval.Limits{}, start, 0); err != nil || v.Float64() != 0 || v.Rat() != nil {
			t.Errorf("from %v: got %v, %v; want an enclosure beside 0", start, v.Float64(), err)
		}
	}
	for _, start := range []float64{3, 2, 1.1} {
		if v, err := valueOf(t, repeat(100, x, square), realeval.Limits{}, start, 0); err != nil || !math.IsInf(v.Float64(), 1) {
			t.Errorf("from %v: got %v, %v; want +Inf", start, v.Float64(), err)
		}
	}
}

func TestTieOfHighDegreeOverTheWholeRange(t *testing.T) {
	degree := 100
	if testing.Short() {
		degree = 20
	}
	for _, literal := range []string{"0.1", "0.12345678901234567"} {
		c := expr.Literal(literal)
		base := add(mul(c, x), y)
		horner := repeat(degree, one, func(v expr.Num) expr.Num { return add(mul(v, base), c) })
		spread := repeat(degree, one, func(v expr.Num) expr.Num { return add(add(mul(mul(v, c), x), mul(v, y)), c) })
		if v, err := valueOf(t, test(eq(horner, spread)), realeval.Limits{}, 1e308, 5e-324); v.Float64() != 1 {
			t.Errorf("with %s: got %v, %v", literal, v.Float64(), err)
		}
	}
}

func TestNewtonToZero(t *testing.T) {
	root := repeat(10, x, func(v expr.Num) expr.Num {
		return sub(v, div(sub(v, div(mul(v, square(v)), expr.Const(6))), sub(one, div(square(v), two))))
	})
	v, err := valueOf(t, root, realeval.Limits{}, 0.5, 0)
	if err != nil {
		t.Fatal(err)
	}
	want, _, _ := big.ParseFloat("4.3632152e-30718", 10, 64, big.ToNearestEven)
	for _, end := range []*big.Float{v.Enclosure(64).Lo, v.Enclosure(64).Hi} {
		if ratio, _ := new(big.Float).Quo(end, want).Float64(); math.Abs(ratio-1) > 1e-7 {
			t.Errorf("an end is %v times the root", ratio)
		}
	}
}

// The logistic map doubles the size of a rational at each step, and loses two
// bits of an interval.
func TestLongLoopFallsBackOnIntervals(t *testing.T) {
	orbit := repeat(1000, x, func(v expr.Num) expr.Num { return mul(mul(y, v), sub(one, v)) })
	want := new(big.Float).SetPrec(5000).SetFloat64(0.3)
	for range 1000 {
		rest := new(big.Float).Sub(big.NewFloat(1), want)
		want.Mul(want, big.NewFloat(3.9)).Mul(want, rest)
	}
	nearest, _ := want.Float64()
	if v, err := valueOf(t, orbit, realeval.Limits{}, 0.3, 3.9); err != nil || v.Float64() != nearest || v.Rat() != nil {
		t.Errorf("got %v, %v; want about %v", v.Float64(), err, nearest)
	}
	if v, err := valueOf(t, test(lt(orbit, expr.Const(nearest+1e-15))), realeval.Limits{}, 0.3, 3.9); err != nil || v.Float64() != 1 {
		t.Errorf("guard: got %v, %v", v.Float64(), err)
	}
}

func TestLongChainOfSines(t *testing.T) {
	want := 0.3
	for range 1000 {
		want = math.Sin(want)
	}
	if v, err := valueOf(t, repeat(1000, x, expr.Sin), realeval.Limits{Precision: 128}, 0.3, 0); err != nil || math.Abs(v.Float64()-want) > 1e-13 {
		t.Errorf("got %v, %v; want about %v", v.Float64(), err, want)
	}
}

func TestDeepGraph(t *testing.T) {
	const depth = expr.MaxDepth - 10
	defer debug.SetMaxStack(debug.SetMaxStack(250_000_000)) // as on 32-bit machines
	total := repeat(depth, x, func(v expr.Num) expr.Num { return add(v, y) })
	tie := eq(sub(total, x), mul(expr.Const(depth), y))
	if v, err := valueOf(t, test(tie), realeval.Limits{}, 0.3, 0.1); v.Float64() != 1 {
		t.Errorf("got %v, %v", v.Float64(), err)
	}
	if testing.Short() {
		return
	}
	// The separation bound is too weak for so long a sum of roots.
	root := sqrt(y)
	tie = eq(repeat(depth, zero, func(v expr.Num) expr.Num { return add(v, root) }), mul(expr.Const(depth), root))
	if v, err := valueOf(t, test(tie), realeval.Limits{Precision: 128}, 0, 0.1); !errors.Is(err, realeval.ErrUndecidable) {
		t.Errorf("with roots: got %v, %v", v.Float64(), err)
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	tie := expr.Or(eq(square(sqrt(x)), x), expr.True())
	if _, err := valueOf(t, test(tie), realeval.Limits{Context: ctx}, 2, 0); err != context.Canceled {
		t.Errorf("got %v, want context.Canceled", err)
	}
}

func BenchmarkTruth(b *testing.B) {
	p := programOf(b, test(lt(mul(x, y), mul(add(x, one), sub(y, one)))))
	for name, args := range map[string][]float64{"clear": {0.1, 5}, "tie": {0.10000000000000009, 1.1}} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			e := realeval.New(p, nil, realeval.Limits{})
			for range b.N {
				e.Reset(args)
				e.Value(p.Root)
			}
		})
	}
}
