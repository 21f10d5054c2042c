package margin

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/ir"
	"github.com/stablefp/stablefp/internal/ir/graph"
)

// The general rule must hold for every entry of the table, also those that have a
// rule of their own. Its argument is x/3 − y, whose error can be as large as it is.
func TestGeneralRuleHoldsAndIsMet(t *testing.T) {
	for op := range ir.NumOps {
		if op.Info().Smooth == nil {
			continue
		}
		entry := *op.Info().Smooth
		entry.MaxSlope = 0
		r, closest := rand.New(rand.NewPCG(uint64(op), 2)), 0.0
		for _, format := range []ir.Format{{P: 10, Emin: 24}, ir.Binary32, ir.Binary64} {
			arg := expr.Sub(expr.Div(params[0], expr.Const(3)), params[1])
			f := expr.Must(expr.NewFunc("f", params[:2], expr.Operate(expr.Op(op), arg), expr.WithFormat(expr.Format(format))))
			g, _ := graph.Of(f)
			d := New(g, Inputs{})
			x, b := d.bound(g.Nodes[g.Root].Args[0]), &bound{float: g.Num(g.Root)}
			d.elementary(b, g.Root, &bound{float: x.float}, nil) // the error of the function alone
			b.rest = d.plus(b.rest, d.bySlope(b, &entry, x))
			given := expr.Must(f.WithBody(expr.If(b.given, one).Else(zero)))
			rest := expr.Must(f.WithBody(b.rest.m))
			for range 100 {
				y := format.Round(math.Ldexp(1+r.Float64(), r.IntN(format.P)))
				args := []float64{format.Round(3 * (y + 4*(r.Float64()-0.5))), y}
				closest = max(closest, share(t, f, given, rest, b, args))
			}
		}
		if t.Logf("%v: %.2f", op, closest); closest < 0.1 {
			t.Errorf("the error of %v never came nearer to its bound than %.2f", op, closest)
		}
	}
}
