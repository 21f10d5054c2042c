package transform_test

import (
	"errors"
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/stablefp/stablefp/beta"
	"github.com/stablefp/stablefp/beta/betatest"
	"github.com/stablefp/stablefp/errbound"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/expr/exprtest"
	"github.com/stablefp/stablefp/internal/testkit/seeded"
	"github.com/stablefp/stablefp/transform"
	"github.com/stablefp/stablefp/transform/exact"
)

func ofXY(body expr.Stmt, opts ...expr.Option) *expr.Func {
	return expr.Must(expr.NewFunc("f", []expr.Variable{x, y}, body, opts...))
}

// credulous takes every comparison to be exact. For floor and its like, Apply must not believe it.
var credulous = beta.Lift(func(c *expr.Comparison) (beta.Pair, error) { return beta.Pair{Pos: c, Neg: expr.Not(c)}, nil })

// wrapped hides that an abstraction is one of ours.
type wrapped struct{ beta.Abstraction }

// withStatic adds Static, as it is and wrapped, on the first box in which it has bounds.
func withStatic(all map[string]beta.Abstraction, f *expr.Func, boxes ...expr.Ranges) map[string]beta.Abstraction {
	effort := errbound.WithSteps(2000)
	for _, ranges := range boxes {
		if _, err := errbound.Tests(f, ranges, effort); err == nil {
			all["Static"], all["wrapped Static"] = beta.Static(ranges, effort), wrapped{beta.Static(ranges, effort)}
			break
		}
	}
	return all
}

// choosers are programs whose only tests are discrete operations, on operands
// that are exact, rounded once, and rounded more.
func choosers() (bodies []expr.Num) {
	tenth := expr.Literal("0.1")
	for _, e := range []expr.Num{
		x, expr.Div(x, y), expr.Mul(x, y), expr.Add(x, y), expr.Sub(x, y), expr.Mul(x, x),
		expr.Sub(expr.Add(x, y), y), expr.Div(expr.Add(x, tenth), y), expr.Mul(expr.Sub(x, y), y),
	} {
		bodies = append(bodies, expr.Floor(e), expr.Ceil(e), expr.Trunc(e), expr.Round(e),
			expr.Mod(e, y), expr.Mod(y, e), expr.Mod(e, expr.Literal("0.8")), expr.Copysign(tenth, e))
	}
	return append(bodies, expr.Mod(expr.Add(expr.Floor(x), expr.Ceil(y)), expr.Const(2)),
		expr.Floor(expr.Mod(expr.Mul(x, y), expr.Add(x, y))), expr.Round(expr.Copysign(expr.Add(x, y), y)))
}

func TestExhaustiveChoices(t *testing.T) {
	// In the first format ceil overflows. Only in the last are margins far narrower than a cell.
	for format, stride := range map[expr.Format]int{{P: 3, Emin: 2}: 5, smallest: 61, {P: 3, Emin: 8}: 251, {P: 5, Emin: 6}: 251} {
		if *exhaustive {
			stride = 1
		} else if !seeded.Long() {
			stride = 8*stride + 1
		}
		t.Run(format.String(), func(t *testing.T) {
			t.Parallel()
			count := tally{}
			for _, body := range choosers() {
				f := ofXY(body, expr.WithFormat(format))
				all := map[string]beta.Abstraction{"Dynamic": beta.Dynamic(), "credulous": credulous}
				all = withStatic(all, f, box(f, -2, 2), box(f, -1, 1), box(f, 0.5, 2))
				if err := checkEveryInput(f, all, stride, count); err != nil {
					t.Fatal(err)
				}
			}
			count.require(t, 3, "unstable", "Dynamic answers", "Static answers", "credulous answers")
		})
	}
}

// With the least sound ε, Fixed must still be right on every input.
func TestExhaustiveChoicesWithFixed(t *testing.T) {
	if testing.Short() {
		t.Skip("it tries every input many times")
	}
	operand, divisor, count := expr.Sub(expr.Add(x, y), y), expr.Add(expr.Abs(y), expr.Const(0.75)), tally{}
	for _, body := range []expr.Num{expr.Floor(operand), expr.Ceil(operand), expr.Trunc(operand), expr.Round(operand),
		expr.Mod(operand, divisor), expr.Copysign(y, operand)} {
		f := ofXY(body, expr.WithFormat(smallest))
		fixed := beta.Fixed(box(f, -1.5, 1.5), map[expr.Num]float64{
			operand: worstError(t, f, operand, 1.5), divisor: worstError(t, f, divisor, 1.5),
		})
		if err := checkEveryInput(f, map[string]beta.Abstraction{"Fixed": fixed, "wrapped": wrapped{fixed}}, 1, count); err != nil {
			t.Fatal(err)
		}
	}
	count.require(t, 100, "unstable", "Fixed answers", "wrapped answers")
}

func TestPromiseWithDiscreteOperations(t *testing.T) {
	for _, format := range []expr.Format{expr.Binary64, expr.Binary32, {P: 8, Emin: 20}} {
		t.Run(format.String(), func(t *testing.T) {
			count := tally{}
			seeded.Check(t, func(t *rapid.T) {
				f := exprtest.Funcs(exprtest.WithFormat(format), exprtest.WithDiscrete()).Draw(t, "f")
				all := map[string]beta.Abstraction{"Dynamic": beta.Dynamic(), "wrapped": wrapped{beta.Dynamic()}}
				trial, err := newTrial(f, withStatic(all, f, box(f, -100, 100), box(f, 0.5, 8)))
				for range seeded.Scale(24) {
					if err == nil {
						err = trial.check(drawInput(t, f), count)
					}
				}
				if err != nil {
					t.Fatal(err)
				}
			})
			count.require(t, seeded.Scale(8), "unstable", "Dynamic answers", "Static answers", "wrapped answers")
		})
	}
}

func TestTheTwoPropertiesWithDiscreteOperations(t *testing.T) {
	err := betatest.Check(beta.Dynamic(), betatest.WithPrograms(seeded.Scale(100)),
		betatest.WithGenerator(exprtest.WithDiscrete(), exprtest.WithElementary()))
	if err != nil {
		t.Error(err)
	}
}

func TestChoices(t *testing.T) {
	tenth, two, minusZero := expr.Literal("0.1"), expr.Const(2), math.Copysign(0, -1)
	tile := expr.Floor(expr.Mul(expr.Div(expr.Add(x, expr.Const(180)), expr.Const(360)), y))
	for _, c := range []struct {
		body       expr.Num
		x, y, want float64 // as from Correct
		warns      bool
	}{
		{expr.Floor(x), 1e300, 0, 1e300, false},
		{expr.Ceil(x), -0.5, 0, minusZero, false},
		{expr.Floor(expr.Div(x, y)), 512, 256, 2, false},
		{expr.Floor(expr.Div(x, y)), 1, 0.1, 9, true},
		{tile, 0, 1024, 512, false},
		{tile, -1e-20, 1024, 511, true},
		{expr.Ceil(expr.Add(x, y)), 1, 1e-30, 2, true},
		{expr.Trunc(expr.Sub(x, y)), 1, 1e-30, 0, true},
		{expr.Round(expr.Sub(x, y)), 2.5, 1e-30, 2, true},
		{expr.Round(expr.Add(x, y)), 0x1p52, 0.5, 0x1p52 + 1, true},
		{expr.Mod(x, y), 1, 0.1, 0.09999999999999995, false},
		{expr.Mod(x, tenth), 1, 0, 0, true},
		{expr.Mod(expr.Add(expr.Floor(x), expr.Floor(y)), two), 3.5, 5.5, 0, false},
		{expr.Copysign(x, y), 2, 0, 2, false},
		{expr.Copysign(x, y), 2, minusZero, 2, true},
		{expr.Copysign(two, expr.Sub(expr.Add(x, y), x)), 1, -1e-30, -2, true},
		{expr.Floor(expr.Hypot(x, y)), 1, 2, 2, false},
		{expr.Ceil(expr.Hypot(x, y)), 1, 1e-30, 2, true},
	} {
		corrected, err := transform.Correct(ofXY(c.body))
		if err != nil {
			t.Fatal(err)
		}
		_, warning := corrected.Filter().Eval(c.x, c.y)
		if got, err := corrected.Eval(c.x, c.y); err != nil || !sameBits(got, c.want) || (warning != nil) != c.warns {
			t.Errorf("%v at (%v, %v) = %v, %v after %v; want %v", c.body, c.x, c.y, got, err, warning, c.want)
		}
	}
	corrected, _ := transform.Correct(ofXY(expr.Mod(x, y)))
	if _, err := corrected.Eval(1, 0); !errors.Is(err, exact.ErrUndefined) {
		t.Errorf("mod(1, 0): got %v", err)
	}
}

func TestChoicesOnInexactInputs(t *testing.T) {
	noisy := beta.Dynamic(errbound.WithUncertainty("x", 0.1))
	rebuilt := beta.Lift(func(c *expr.Comparison) (beta.Pair, error) { // as a user's own model of the same sensor
		gap := expr.Sub(c.Right(), c.Left())
		return beta.Pair{Pos: expr.Gt(gap, expr.Const(0.11)), Neg: expr.False()}, nil
	})
	for _, a := range []beta.Abstraction{noisy, wrapped{noisy}, rebuilt, beta.Fixed(nil, map[expr.Num]float64{x: 0.1})} {
		g := expr.Must(transform.Apply(ofXY(expr.Floor(x)), a))
		for at, want := range map[float64]error{2.05: expr.ErrWarning, 2.5: nil, 2.95: expr.ErrWarning} {
			if _, err := g.Eval(at, 0); err != want {
				t.Errorf("%T at %v: got %v, want %v", a, at, err, want)
			}
		}
	}
}

func TestFixedNeedsTheOperandsEpsilon(t *testing.T) {
	_, err := transform.Apply(ofXY(expr.Floor(expr.Div(x, y))), beta.Fixed(nil, nil))
	if err == nil || !strings.Contains(err.Error(), "no ε for x/y, which decides floor(x/y)") {
		t.Errorf("got %v", err)
	}
}

func TestChoicesKeepTheSizeLinear(t *testing.T) {
	size := func(steps int) int {
		var angle expr.Num = x
		for range steps {
			angle = expr.Mod(expr.Add(angle, expr.Floor(expr.Mul(angle, y))), expr.Const(360))
		}
		return expr.Must(transform.Apply(ofXY(angle), beta.Dynamic())).Size()
	}
	if short, long := size(50), size(200); long > short*9/2 {
		t.Errorf("50 steps take %d nodes, and 200 take %d", short, long)
	}
}

func TestFloorOfAFilter(t *testing.T) {
	var state expr.Num = x
	for range 500 {
		state = expr.Add(state, expr.Mul(expr.Literal("0.1"), expr.Sub(y, state)))
	}
	g := expr.Must(transform.Apply(ofXY(expr.Floor(state)), beta.Dynamic()))
	if got, err := g.Eval(1, 7.25); got != 7 || err != nil {
		t.Errorf("got %v, %v", got, err)
	}
	if _, err := g.Eval(1, 7); err != expr.ErrWarning { // it settles on an edge
		t.Errorf("got %v, want the warning", err)
	}
}
