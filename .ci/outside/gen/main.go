// Gen writes a test for a disc, in both forms.
package main

import (
	"log"

	"github.com/stablefp/stablefp/beta"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/transform"
	"github.com/stablefp/stablefp/transform/gogen"
)

func main() {
	x, y := expr.Var("x"), expr.Var("y")
	f := expr.Must(expr.NewFunc("inDisc", []expr.Variable{x, y},
		expr.If(expr.Le(expr.Add(expr.Mul(x, x), expr.Mul(y, y)), expr.Const(1)), expr.Const(1)).Else(expr.Const(0))))
	corrected, err := transform.Correct(expr.Must(f.With(expr.WithName("inDiscExact"))))
	if err != nil {
		log.Fatal(err)
	}
	if err := gogen.WriteFile("disc_gen.go", "main", expr.Must(transform.Apply(f, beta.Dynamic())), corrected); err != nil {
		log.Fatal(err)
	}
}
