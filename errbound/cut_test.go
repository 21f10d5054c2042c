package errbound_test

import (
	"math"
	"testing"

	"github.com/stablefp/stablefp/errbound"
	"github.com/stablefp/stablefp/expr"
)

func TestAtan2JustBelowItsCut(t *testing.T) {
	x, y := expr.Var("x"), expr.Var("y")
	f := expr.Must(expr.NewFunc("angle", []expr.Variable{y, x}, expr.Atan2(y, x)))
	report, err := errbound.Of(f, expr.Ranges{"y": {Lo: -2e-300, Hi: -1e-300}, "x": {Lo: -2e30, Hi: -1e30}})
	got, _ := f.Eval(-1e-300, -1e30) // +π, for a real value next to −π
	if err != nil || math.Abs(got+math.Pi) > report.Stable || got > report.Range.Hi {
		t.Errorf("the result %v is outside\n%v (%v)", got, report, err)
	}
}
