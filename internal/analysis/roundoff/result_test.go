package roundoff_test

import (
	"context"
	"math"
	"testing"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/analysis/roundoff"
	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir/graph"
)

func TestBoxesTileTheRanges(t *testing.T) {
	x, y := expr.Var("x"), expr.Var("y")
	g, _ := graph.Of(expr.Must(expr.NewFunc("f", []expr.Variable{x, expr.Var("unread"), y}, expr.Div(expr.Mul(x, y), expr.Add(x, y)))))
	job := roundoff.Job{Program: g.Program, Steps: 5000, Context: context.Background(), Input: func(int) (roundoff.Input, error) {
		return roundoff.Input{Range: interval.Interval{Lo: 1, Hi: 9}}, nil
	}}
	result, err := job.Result(nil)
	if err != nil {
		t.Fatal(err)
	}
	params, boxes := result.Boxes()
	area := 0.0
	for _, box := range boxes {
		area += float64(box[0].Width() * box[1].Width())
	}
	if len(params) != 2 || params[1] != 2 || len(boxes) < 4 || math.Abs(area-64) > 1e-9 {
		t.Errorf("parameters %v have %d boxes, of area %v", params, len(boxes), area)
	}
}
