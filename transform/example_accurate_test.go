package transform_test

import (
	"errors"
	"fmt"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/transform"
	"github.com/stablefp/stablefp/transform/exact"
)

// The textbook formula for the smaller root of x² + bx + c cancels when b is large,
// and overflows when it is larger.
func ExampleAccurate() {
	b, c := expr.Var("b"), expr.Var("c")
	discriminant := expr.Sub(expr.Mul(b, b), expr.Mul(expr.Const(4), c))
	root := expr.Must(expr.NewFunc("root", []expr.Variable{b, c}, expr.Div(expr.Sub(expr.Sqrt(discriminant), b), expr.Const(2))))
	accurate, err := transform.Accurate(root)
	if err != nil {
		panic(err)
	}
	for _, b := range []float64{1e8, 1e200} {
		plain, _ := root.Eval(b, 1)
		nearest, err := accurate.Eval(b, 1)
		fmt.Println(plain, nearest, err)
	}
	_, err = accurate.Eval(1, 1)
	fmt.Println("no real root:", errors.Is(err, exact.ErrUndefined))
	// Output:
	// -7.450580596923828e-09 -1e-08 <nil>
	// +Inf -1e-200 <nil>
	// no real root: true
}
