// Gen writes the code of package orient.
package main

import (
	"log"

	"github.com/stablefp/stablefp/beta"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/transform"
	"github.com/stablefp/stablefp/transform/gogen"
)

func main() {
	if err := gogen.WriteFile("orient_gen.go", "orient", programs()...); err != nil {
		log.Fatal(err)
	}
}

func programs() []gogen.Program {
	ax, ay, bx, by, px, py := expr.Var("ax"), expr.Var("ay"), expr.Var("bx"), expr.Var("by"), expr.Var("px"), expr.Var("py")
	left, right := expr.Mul(expr.Sub(ax, px), expr.Sub(by, py)), expr.Mul(expr.Sub(ay, py), expr.Sub(bx, px))
	sign := expr.Must(expr.NewFunc("Sign", []expr.Variable{ax, ay, bx, by, px, py},
		expr.If(expr.Gt(left, right), expr.Const(1)).ElseIf(expr.Lt(left, right), expr.Const(-1)).Else(expr.Const(0))))
	exact, err := transform.Correct(expr.Must(sign.With(expr.WithName("ExactSign"))))
	if err != nil {
		log.Fatal(err)
	}
	return []gogen.Program{expr.Must(transform.Apply(sign, beta.Dynamic())), exact}
}
