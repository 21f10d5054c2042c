package margin

import (
	"math/rand/v2"
	"testing"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/ir"
	"github.com/stablefp/stablefp/internal/ir/graph"
	"github.com/stablefp/stablefp/internal/testkit/seeded"
)

// As TestBoundsHoldAndAreMet; the bound of a discrete operation needs SameChoice too.
func TestBoundsAfterTheSameChoice(t *testing.T) {
	formats := []ir.Format{{P: 4, Emin: 5}, {P: 6, Emin: 12}, {P: 10, Emin: 24}, ir.Binary32, ir.Binary64}
	for _, op := range []ir.Op{ir.Mod, ir.Copysign, ir.Hypot} {
		r, closest := rand.New(rand.NewPCG(uint64(op), 1)), 0.0
		for i := range seeded.Scale(*terms) {
			format := formats[i%len(formats)]
			f := expr.Must(expr.NewFunc("f", params, randomTerm(r, op, 1+r.IntN(3)), expr.WithFormat(expr.Format(format))))
			g, _ := graph.Of(f)
			d := New(g, Inputs{})
			b, same := d.bound(g.Root), expr.True()
			if op.IsDiscrete() {
				same = d.SameChoice(g.Root)
			}
			given, rest := expr.Must(f.WithBody(expr.If(both(b.given, same), one).Else(zero))), expr.Must(f.WithBody(zero))
			if b.rest.m != nil {
				rest = expr.Must(f.WithBody(b.rest.m))
			}
			for range 40 {
				args := []float64{randomValue(r, format), randomValue(r, format), randomValue(r, format)}
				closest = max(closest, share(t, f, given, rest, b, args))
			}
		}
		if t.Logf("%v: %.2f", op, closest); closest < 0.2 {
			t.Errorf("the error of %v never came nearer to its bound than %.2f", op, closest)
		}
	}
}
