// Gen writes the generated functions that package fusing calls.
package main

import (
	"log"

	"github.com/stablefp/stablefp/beta"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/transform"
	"github.com/stablefp/stablefp/transform/gogen"
)

func main() {
	if err := gogen.WriteFile("fusing_gen_test.go", "fusing", programs()...); err != nil {
		log.Fatal(err)
	}
}

func programs() (all []gogen.Program) {
	x, y, z := expr.Var("x"), expr.Var("y"), expr.Var("z")
	cancels := expr.If(expr.Eq(expr.Add(x, y), expr.Const(0)), expr.Const(1)).Else(expr.Const(0))
	for _, format := range []expr.Format{expr.Binary64, expr.Binary32} {
		define := func(name string, body expr.Stmt, params ...expr.Variable) *expr.Func {
			if format == expr.Binary32 {
				name += "32"
			}
			return expr.Must(expr.NewFunc(name, params, body, expr.WithFormat(format)))
		}
		all = append(all,
			expr.Must(transform.Apply(define("cancels", cancels, x, y), beta.Dynamic())),
			define("same", x, x),
			define("product", expr.Mul(x, y), x, y),
			define("hypotLess", expr.Sub(expr.Hypot(x, y), z), x, y, z),
			define("fused", expr.FMA(x, y, z), x, y, z),
			// In binary64 these two get the two kinds of first stage.
			accurate(define("nearestSum", expr.Add(expr.Add(x, y), z), x, y, z)),
			accurate(define("nearestSine", expr.Sin(expr.Add(x, y)), x, y)))
	}
	return all
}

func accurate(f *expr.Func) *transform.Rounded {
	rounded, err := transform.Accurate(f)
	if err != nil {
		log.Fatal(err)
	}
	return rounded
}
