package margin

import (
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

// bends are ways to put each operation with slopes into a
// loop's step. Each is defined everywhere.
var bends = map[string]func(a, b expr.Num) expr.Num{
	"neg":  func(a, _ expr.Num) expr.Num { return expr.Neg(a) },
	"mul":  func(a, b expr.Num) expr.Num { return expr.Mul(a, b) },
	"fma":  func(a, b expr.Num) expr.Num { return expr.FMA(a, b, a) },
	"div":  func(a, b expr.Num) expr.Num { return expr.Div(a, onePlusSquare(b)) },
	"sqrt": func(a, _ expr.Num) expr.Num { return expr.Sqrt(onePlusSquare(a)) },
	"log":  func(a, _ expr.Num) expr.Num { return expr.Log(onePlusSquare(a)) },
	"exp":  func(a, _ expr.Num) expr.Num { return expr.Exp(expr.Neg(expr.Mul(a, a))) },
	"sin":  func(a, _ expr.Num) expr.Num { return expr.Sin(a) },
	"cos":  func(a, _ expr.Num) expr.Num { return expr.Cos(a) },
	"atan": func(a, _ expr.Num) expr.Num { return expr.Atan(a) },
	"abs":  func(a, _ expr.Num) expr.Num { return expr.Abs(a) },
	"min":  func(a, b expr.Num) expr.Num { return expr.Min(a, b) },
	"max":  func(a, b expr.Num) expr.Num { return expr.Max(a, expr.Neg(b)) },
	"if": func(a, b expr.Num) expr.Num {
		return expr.Value(expr.If(expr.Lt(params[0], params[1]), a).Else(expr.Neg(b)))
	},
}

func onePlusSquare(a expr.Num) expr.Num { return expr.Add(one, expr.Mul(a, a)) }

// recurrence returns the state of a random, damped loop with two states, after some steps.
func recurrence(r *rand.Rand, bend func(a, b expr.Num) expr.Num, steps int) expr.Num {
	gain := func(lo, hi int64) expr.Num { return expr.Rational(big.NewRat(lo+r.Int64N(hi-lo), 100)) }
	p, q, w := gain(100, 160), gain(60, 90), gain(5, 20)
	a, b := expr.Num(params[0]), expr.Num(params[1])
	for range steps {
		linear := expr.Sub(expr.Mul(p, a), expr.Mul(q, b))
		a, b = expr.Add(linear, expr.Mul(w, expr.Sub(params[2], bend(a, b)))), a
	}
	return a
}

// A subject is a value with the tracker's claims about it, as functions.
type subject struct {
	value, given, variance, plain *expr.Func
	k, plainK                     float64
}

func newSubject(t *testing.T, value expr.Num, format ir.Format, inputs Inputs) subject {
	f := expr.Must(expr.NewFunc("f", params, expr.If(expr.Gt(value, one), one).Else(zero), expr.WithFormat(expr.Format(format))))
	g, _ := graph.Of(f)
	id, d := g.Nodes[g.Nodes[g.Root].Args[0]].Args[0], New(g, inputs)
	compounds, found := d.compounding()
	tracker := d.newTracker(compounds)
	if !found || tracker == nil {
		t.Fatalf("nothing is tracked in %v", f)
	}
	node, plain := tracker.nodes[id], d.errorOf(d.bound(id))
	of := func(body expr.Stmt) *expr.Func { return expr.Must(f.WithBody(body)) }
	return subject{of(value), of(expr.If(both(node.given, expr.True()), one).Else(zero)), of(node.variance), of(plain.m), node.spread.k, plain.k}
}

// at returns the error against the real value at truth, and the variance, if that claims anything.
func (s subject) at(t *testing.T, args, truth []float64) (actual, variance float64, claims bool) {
	float, _ := s.value.Eval(args...)
	variance, _ = s.variance.Eval(args...)
	if holds, _ := s.given.Eval(args...); holds == 0 || variance-variance != 0 {
		return 0, 0, false
	}
	real, err := semantics.Eval(s.value, truth, semantics.WithPrecision(4096))
	if err != nil || float-float != 0 {
		t.Fatalf("at %v the variance is %v, the float %v, and the real value fails with %v", args, variance, float, err)
	}
	lo, _ := real.Bounds()
	actual, _ = new(big.Float).Sub(lo, big.NewFloat(float)).Float64()
	return math.Abs(actual), variance, true
}

func TestTrackedBoundsHold(t *testing.T) {
	formats := []ir.Format{ir.Binary64, ir.Binary32, {P: 20, Emin: 60}}
	tighter, declined, closest := 0, 0, 0.0
	for name, bend := range bends {
		r := rand.New(rand.NewPCG(uint64(name[0]), uint64(name[1])))
		for i := range seeded.Scale(3) {
			format := formats[(i+len(name))%len(formats)]
			s := newSubject(t, recurrence(r, bend, 20), format, Inputs{})
			for range 6 {
				// The last two scales make the squares underflow and overflow.
				scale := []int{0, 0, 0, -format.Emin / 2, format.Emax() / 2}[r.IntN(5)]
				args := make([]float64, 3)
				for i := range args {
					args[i] = format.Round(math.Ldexp(2*r.Float64()-1, scale))
				}
				actual, variance, claims := s.at(t, args, args)
				if !claims {
					declined++
					continue
				}
				allowed := s.k * math.Sqrt(variance)
				if !(actual <= allowed) {
					t.Fatalf("%s in %v at %v: the error %g is above the bound %g", name, format, args, actual, allowed)
				}
				if plain, _ := s.plain.Eval(args...); s.plainK*plain > 100*allowed {
					tighter++
				}
				closest = max(closest, actual/allowed)
			}
		}
	}
	if tighter < 10 || declined < 3 || closest < 0.01 {
		t.Errorf("%d bounds beat the plain ones, %d declined, and the error came to %.3f of one", tighter, declined, closest)
	}
}

// With one input off by far more than round-off, the variance is the square of
// the true error. That tests each slope's value and sign, with no slack to hide in.
func TestSlopesAreTheDerivatives(t *testing.T) {
	const offset = 0x1p-34
	for name, bend := range bends {
		r, compared := rand.New(rand.NewPCG(uint64(name[0]), 2)), 0
		s := newSubject(t, recurrence(r, bend, 20), ir.Binary64, Inputs{Uncertainty: map[string]float64{"x": offset}})
		for range 4 {
			args := []float64{r.Float64() - 0.5, r.Float64() - 0.5, r.Float64()}
			actual, variance, claims := s.at(t, args, []float64{args[0] + offset, args[1], args[2]})
			if !claims || actual < offset/2000 {
				continue
			}
			if ratio := 0x1p-53 * math.Sqrt(variance) / actual; !(0.95 < ratio && ratio < 1.05) {
				t.Errorf("%s at %v: the tracked error is %.3f times the true one", name, args, ratio)
			}
			compared++
		}
		if compared == 0 {
			t.Errorf("%s: nothing was compared", name)
		}
	}
}
