package beta_test

import (
	"fmt"

	"github.com/stablefp/stablefp/beta"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/transform"
)

// inDisc tests x² + y² < 1.
func inDisc() *expr.Func {
	x, y := expr.Var("x"), expr.Var("y")
	return expr.Must(expr.NewFunc("inDisc", []expr.Variable{x, y},
		expr.If(expr.Lt(expr.Add(expr.Mul(x, x), expr.Mul(y, y)), expr.Const(1)), expr.Const(1)).Else(expr.Const(0))))
}

func ExampleDynamic() {
	g := expr.Must(transform.Apply(inDisc(), beta.Dynamic()))
	fmt.Println(g.Eval(1e100, 0))
	fmt.Println(g.Eval(0.6, 0.8))
	// Output:
	// 0 <nil>
	// 0 expr: warning: rounding may have chosen the branch
}

func ExampleStatic() {
	ranges := expr.Ranges{"x": {Lo: -2, Hi: 2}, "y": {Lo: -2, Hi: 2}}
	fmt.Println(expr.Must(transform.Apply(inDisc(), beta.Static(ranges))))
	// Output:
	// inDisc(x, y) =
	//   if abs(x) <= 2 && abs(y) <= 2 then
	//     if x*x + y*y - 1 < -8.881784197001252e-16 then 1
	//     elsif x*x + y*y - 1 > 8.881784197001252e-16 then 0
	//     else warning
	//   else warning
}

// A key may be any tree equal to a side of a comparison.
func ExampleFixed() {
	x, y := expr.Var("x"), expr.Var("y")
	fixed := beta.Fixed(expr.Ranges{"x": {Lo: -2, Hi: 2}, "y": {Lo: -2, Hi: 2}},
		map[expr.Num]float64{expr.Add(expr.Mul(x, x), expr.Mul(y, y)): 1e-15})
	fmt.Println(expr.Must(transform.Apply(inDisc(), fixed)).Eval(0.5, 0.5))
	// Output: 1 <nil>
}

// This rule suits comparisons of plain variables, which rounding cannot change.
func ExampleLift() {
	rule := beta.Lift(func(c *expr.Comparison) (beta.Pair, error) {
		return beta.Pair{Pos: c, Neg: expr.Not(c)}, nil
	})
	x, y, z := expr.Var("x"), expr.Var("y"), expr.Var("z")
	pair, _ := rule(expr.And(expr.Lt(x, y), expr.Lt(y, z)))
	fmt.Println(pair.Pos)
	fmt.Println(pair.Neg)
	// Output:
	// x < y && y < z
	// !(x < y) || !(y < z)
}
