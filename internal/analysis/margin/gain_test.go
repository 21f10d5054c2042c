package margin

import (
	"maps"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/ir"
	"github.com/stablefp/stablefp/internal/ir/graph"
	"github.com/stablefp/stablefp/internal/testkit/seeded"
)

// linearBends are further bends, which keep a recurrence linear.
var linearBends = map[string]func(a, b expr.Num) expr.Num{
	"third": func(a, _ expr.Num) expr.Num { return expr.Div(a, expr.Add(expr.Literal("2.9"), expr.Literal("0.1"))) },
	"fused": func(a, b expr.Num) expr.Num { return expr.FMA(expr.Literal("0.3"), a, expr.Neg(b)) },
	// The factor is 0.001 in the reals, and far from that in a narrow format.
	"cancelled": func(a, _ expr.Num) expr.Num { return expr.Mul(a, expr.Sub(expr.Literal("4000.001"), expr.Const(4000))) },
}

func TestGainsHold(t *testing.T) {
	formats := []ir.Format{ir.Binary64, ir.Binary32, {P: 14, Emin: 40}}
	all := maps.Clone(linearBends)
	for _, name := range []string{"neg", "mul", "if"} {
		all[name] = bends[name]
	}
	tighter, closest := 0, 0.0
	for name, bend := range all {
		r := rand.New(rand.NewPCG(uint64(name[0]), uint64(name[1])))
		for i := range seeded.Scale(3) {
			format := formats[i%len(formats)]
			value := recurrence(r, bend, 20)
			f := expr.Must(expr.NewFunc("f", params, expr.If(expr.Gt(value, one), one).Else(zero), expr.WithFormat(expr.Format(format))))
			g, _ := graph.Of(f)
			id, d := g.Nodes[g.Nodes[g.Root].Args[0]].Args[0], New(g, Inputs{})
			compounds, _ := d.compounding()
			b, plain := d.newGains(compounds).bound(id), d.errorOf(d.bound(id))
			of := func(body expr.Stmt) *expr.Func { return expr.Must(f.WithBody(body)) }
			s := subject{of(value), of(expr.If(both(b.given, expr.True()), one).Else(zero)), of(b.rest.m), of(plain.m), b.rest.k, plain.k}
			for range 8 {
				scale, args := []int{0, 0, -format.Emin + 4, format.Emax()}[r.IntN(4)], make([]float64, 3)
				for i := range args {
					args[i] = format.Round(math.Ldexp(2*r.Float64()-1, scale))
				}
				actual, peak, claims := s.at(t, args, args)
				if !claims {
					continue
				}
				if share := actual / peak / s.k; share > 1 && actual > math.SmallestNonzeroFloat64 {
					t.Fatalf("%s in %v at %v: the error %g is %g times its bound", name, format, args, actual, share)
				} else if scale == 0 {
					closest = max(closest, share)
				}
				if plain, _ := s.plain.Eval(args...); s.plainK*plain > 100*s.k*peak {
					tighter++
				}
			}
		}
	}
	if tighter < 10 || closest < 0.02 {
		t.Errorf("%d bounds beat the plain ones, and the error came to %.3f of one", tighter, closest)
	}
}
