package exactstage

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/ir"
	"github.com/stablefp/stablefp/internal/ir/graph"
	"github.com/stablefp/stablefp/internal/testkit/oracle"
	"github.com/stablefp/stablefp/internal/testkit/polynomials"
	"github.com/stablefp/stablefp/internal/testkit/seeded"
)

func TestIntegersGiveTheRealOrder(t *testing.T) {
	r, met := rand.New(rand.NewPCG(3, 4)), map[string]int{}
	for range seeded.Scale(600) {
		left, right := polynomials.NearlyEqual(r, params, false)
		f := expr.Must(expr.NewFunc("f", params, expr.If(expr.Lt(left, right), expr.Const(1)).Else(expr.Const(0))))
		g, _ := graph.Of(f)
		guard, reference := g.Nodes[g.Root].Args[0], oracle.New(expr.Must(f.WithBody(expr.Sub(left, right))))
		runner := New(g.Program, 64)
		for range 12 {
			args := polynomials.Inputs(r, ir.Binary64, len(params))
			got, want := runner.compareIntegers(args, guard), ir.OrderOfSign(reference.Real(args).Real.Sign())
			p := runner.polynomials[guard].Load()
			low, high := p.span(args)
			switch {
			case got == 0:
				met["declined"]++
				continue
			case got != want:
				t.Fatalf("%v\nat %x: got the order %v, want %v", f, args, got, want)
			case p.degree*(high-low) > wideBits:
				met["wrapped round"]++
			case high-low > p.wordBits:
				met["long leaves"]++
			case math.Abs(float64(low)) > 1022:
				met["subnormal leaves"]++
			}
			met[map[bool]string{true: "ties", false: "strict orders"}[got == ir.Same]]++
		}
	}
	for _, kind := range []string{"declined", "wrapped round", "long leaves", "subnormal leaves", "ties", "strict orders"} {
		if met[kind] < 10 {
			t.Errorf("met %s %d times", kind, met[kind])
		}
	}
}
