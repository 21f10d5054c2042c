package gappa

import (
	"context"
	"math"
	"os/exec"
	"testing"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/analysis/roundoff"
	"github.com/stablefp/stablefp/internal/ir/graph"
)

// Our own analysis refuses these programs first. The script must not rest on that.
func TestGappaItselfRulesOutFaults(t *testing.T) {
	if _, err := exec.LookPath("gappa"); err != nil {
		t.Skip("gappa is not installed")
	}
	x, zero := expr.Var("x"), expr.Const(0)
	lost := expr.Sub(expr.Add(x, expr.Const(1)), expr.Const(1)) // 0 in floats for a tiny x
	made := expr.Sub(x, lost)                                   // 0 in the reals
	for _, c := range []struct {
		body      expr.Num
		good, bad float64
	}{
		{expr.Mul(zero, expr.Mul(x, x)), 1e154, 1e155},
		{expr.Add(x, expr.Const(math.MaxFloat64)), 0x1.fp969, 0x1p970},
		{expr.Mul(zero, expr.Div(x, lost)), 1, 0x1p-60},
		{expr.Mul(zero, expr.Div(x, expr.Add(made, expr.Sub(x, expr.Const(0x1p-60))))), 1, 0x1p-60},
		{expr.Mul(zero, expr.Sqrt(lost)), 1, -0x1p-60},
		{expr.Mul(zero, expr.Sqrt(made)), 0, -0x1p-60},
	} {
		g, _ := graph.Of(expr.Must(expr.NewFunc("f", []expr.Variable{x}, c.body)))
		for at, want := range map[float64]bool{c.good: true, c.bad: false} {
			p := &prover{Settings: &roundoff.Settings{}, source: g, ranges: expr.Ranges{"x": {Lo: at, Hi: at}}}
			p.flatten()
			claims, err := p.claimsOf(g.Root, true, 0)
			if err != nil {
				t.Fatal(err)
			}
			claims[0].stated = math.MaxFloat64
			if answer, err := run(context.Background(), p.script(claims)); err != nil || answer.proved != want {
				t.Errorf("%v at %v: %v, %v", c.body, at, answer, err)
			}
		}
	}
}
