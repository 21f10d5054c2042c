package transform_test

import (
	"math"
	"testing"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/transform"
)

func TestCorrectDecidesSpecialFunctions(t *testing.T) {
	x := expr.Var("x")
	isLess := func(a, b expr.Num) expr.Stmt { return expr.If(expr.Lt(a, b), expr.Const(1)).Else(expr.Const(0)) }
	for _, c := range []struct {
		body    expr.Stmt
		x, want float64
	}{
		{expr.Floor(expr.Log10(x)), 1e15, 15}, // package math gives 14
		{expr.Floor(expr.Log10(x)), math.Nextafter(1000, 0), 2},
		{expr.Ceil(expr.Log2(x)), 0x1p-1074, -1074},
		{expr.Ceil(expr.Log2(x)), 1<<52 + 1, 53},
		{expr.Floor(expr.Cbrt(expr.Mul(x, expr.Literal("0.1")))), 270, 3},
		{isLess(x, expr.Expm1(x)), 1e-300, 1}, {isLess(expr.Log1p(x), x), 1e-300, 1},
		{isLess(x, expr.Sinh(x)), 1e-300, 1}, {isLess(expr.Const(1), expr.Cosh(x)), 1e-300, 1},
		{isLess(expr.Tanh(x), expr.Const(1)), 100, 1}, {isLess(x, expr.Atanh(x)), 1e-300, 1},
		{isLess(expr.Erf(x), expr.Const(1)), 10, 1}, {isLess(expr.Const(0), expr.Erfc(x)), 400, 1},
	} {
		corrected, err := transform.Correct(expr.Must(expr.NewFunc("f", []expr.Variable{x}, c.body)))
		if err != nil {
			t.Fatal(err)
		}
		if got, err := corrected.Eval(c.x); got != c.want || err != nil {
			t.Errorf("%v at %v = %v, %v; want %v", c.body, c.x, got, err, c.want)
		}
	}
}
