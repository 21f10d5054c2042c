package transform_test

import (
	"fmt"

	"github.com/stablefp/stablefp/beta"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/transform"
)

// Floor is a test in disguise: rounding can pick the wrong map tile just as it
// picks the wrong branch.
func Example_tileIndex() {
	lon, tiles := expr.Var("lon"), expr.Var("tiles")
	share := expr.Div(expr.Add(lon, expr.Const(180)), expr.Const(360))
	column := expr.Must(expr.NewFunc("column", []expr.Variable{lon, tiles}, expr.Floor(expr.Mul(share, tiles))))

	guarded := expr.Must(transform.Apply(column, beta.Dynamic()))
	corrected, err := transform.Correct(column)
	if err != nil {
		panic(err)
	}
	// London, the prime meridian, and a hair to the west of it.
	for _, at := range []float64{-0.1276, 0, -1e-15} {
		plain, _ := column.Eval(at, 1024)
		_, warning := guarded.Eval(at, 1024)
		right, _ := corrected.Eval(at, 1024)
		fmt.Printf("lon %v: plain %v, warns %v, corrected %v\n", at, plain, warning != nil, right)
	}
	// Output:
	// lon -0.1276: plain 511, warns false, corrected 511
	// lon 0: plain 512, warns false, corrected 512
	// lon -1e-15: plain 512, warns true, corrected 511
}
