package semantics_test

import (
	"testing"

	"github.com/stablefp/stablefp/errbound"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/semantics"
)

// An analyzer passes each test that errbound cannot prove stable on to FindWitness.
func TestAtTestTakesErrboundsChoice(t *testing.T) {
	f := expr.Must(expr.NewFunc("cell", []expr.Variable{x, y}, expr.Floor(expr.Div(x, y))))
	ranges := expr.Ranges{"x": {Lo: 0, Hi: 100}, "y": {Lo: 0.1, Hi: 1}}
	tests, err := errbound.Tests(f, ranges)
	if err != nil || len(tests) != 1 {
		t.Fatal(tests, err)
	}
	if w, err := semantics.FindWitness(f, ranges, semantics.AtTest(tests[0].Cond)); err != nil || w.Float == w.Real.Float64() {
		t.Errorf("got %v, %v", w, err)
	}
}
