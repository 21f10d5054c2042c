package semantics_test

import (
	"fmt"
	"testing"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/semantics"
)

// clampedThenSided has a harmless test, and a harmful one that few inputs reach.
func clampedThenSided() *expr.Func {
	x, y, zero := expr.Var("x"), expr.Var("y"), expr.Const(0)
	d := expr.Sub(expr.Mul(x, y), expr.Const(1))
	side := expr.If(expr.Gt(expr.Mul(x, x), y), expr.Const(1)).Else(zero)
	return expr.Must(expr.NewFunc("f", []expr.Variable{x, y},
		expr.If(expr.And(expr.Gt(x, expr.Const(3)), expr.Lt(x, expr.Const(3.1)), expr.Gt(y, expr.Const(9))), side).
			ElseIf(expr.Gt(d, zero), d).Else(zero)))
}

func ExamplePreferChangedResult() {
	w, _ := semantics.FindWitness(clampedThenSided(), nil, semantics.PreferChangedResult())
	fmt.Println(w.Test, "changes the result:", w.Float != w.Real.Float64())
	// Output: x*x > y changes the result: true
}

func TestAHarmlessWitnessIsBetterThanNone(t *testing.T) {
	ranges := expr.Ranges{"x": {Lo: 0.5, Hi: 2}, "y": {Lo: 0.5, Hi: 2}}
	w, err := semantics.FindWitness(clampedThenSided(), ranges, semantics.PreferChangedResult(), semantics.WithAttempts(200))
	if err != nil || w.Flag != semantics.Unstable || w.Real.Float64()-w.Float > 1e-15 {
		t.Errorf("got %v, %v", w, err)
	}
}
