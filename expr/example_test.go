package expr_test

import (
	"errors"
	"fmt"

	"github.com/stablefp/stablefp/expr"
)

func ExampleNewFunc() {
	vx, vy, sx, sy := expr.Var("vx"), expr.Var("vy"), expr.Var("sx"), expr.Var("sy")
	det, zero := expr.Sub(expr.Mul(sx, vy), expr.Mul(sy, vx)), expr.Const(0)
	f, err := expr.NewFunc("epsLine", []expr.Variable{vx, vy, sx, sy},
		expr.If(expr.Gt(det, zero), expr.Const(1)).
			ElseIf(expr.Lt(det, zero), expr.Const(-1)).
			Else(zero))
	if err != nil {
		panic(err)
	}
	fmt.Println(f)
	fmt.Println(f.Eval(1, 2, 3, 4))
	// Output:
	// epsLine(vx, vy, sx, sy) =
	//   if sx*vy - sy*vx > 0 then 1
	//   elsif sx*vy - sy*vx < 0 then -1
	//   else 0
	// 1 <nil>
}

func ExampleWithFormat() {
	x := expr.Var("x")
	f := expr.Must(expr.NewFunc("tenth", []expr.Variable{x}, expr.Mul(x, expr.Literal("0.1"))))
	tiny := expr.Must(f.With(expr.WithFormat(expr.Format{P: 4, Emin: 8})))
	fmt.Println(f.Eval(3))
	fmt.Println(tiny.Eval(3))
	// Output:
	// 0.30000000000000004 <nil>
	// 0.3125 <nil>
}

func ExampleLoop() {
	x, n := expr.Var("x"), expr.Var("n")
	halvings := expr.Must(expr.NewFunc("halvings", []expr.Variable{x},
		expr.Loop(10, []expr.State{
			{Var: x, Init: x, Next: expr.Div(x, expr.Const(2))},
			{Var: n, Init: expr.Const(0), Next: expr.Add(n, expr.Const(1))},
		}, expr.Gt(x, expr.Const(1)), n)))
	fmt.Println(halvings.Eval(100))
	_, err := halvings.Eval(1e9)
	fmt.Println(errors.Is(err, expr.ErrLoopLimit))
	// Output:
	// 7 <nil>
	// true
}

func ExampleValue() {
	x, y := expr.Var("x"), expr.Var("y")
	step := expr.Value(expr.If(expr.Lt(x, y), expr.Const(0)).Else(expr.Const(1)))
	fmt.Println(expr.Gt(expr.Mul(step, y), expr.Const(2)))
	// Output: (if x < y then 0 else 1)*y > 2
}

func ExamplePreorder() {
	x, y := expr.Var("x"), expr.Var("y")
	body := expr.If(expr.And(expr.Lt(x, y), expr.Ne(expr.Mul(x, y), expr.Const(1))), x).Else(y)
	for n := range expr.Preorder(body) {
		if test, ok := n.(*expr.Comparison); ok {
			fmt.Println(test.Op(), "on", test.Left())
		}
	}
	// Output:
	// < on x
	// != on x*y
}

// Fuse each product that is added to something.
func ExampleRewrite() {
	a, x, b := expr.Var("a"), expr.Var("x"), expr.Var("b")
	fused, err := expr.Rewrite(expr.Add(expr.Mul(a, x), b), func(n expr.Node) expr.Node {
		if sum, ok := n.(*expr.Operation); ok && sum.Op() == expr.OpAdd {
			if product, ok := sum.Args()[0].(*expr.Operation); ok && product.Op() == expr.OpMul {
				return expr.FMA(product.Args()[0], product.Args()[1], sum.Args()[1])
			}
		}
		return n
	})
	fmt.Println(fused, err)
	// Output: fma(a, x, b) <nil>
}

func ExampleSubstitute() {
	x, y := expr.Var("x"), expr.Var("y")
	body, _ := expr.Substitute(expr.Let(y, expr.Const(2), expr.Mul(x, y)),
		map[expr.Variable]expr.Num{x: expr.Add(y, expr.Const(1))})
	fmt.Println(body)
	// Output:
	// let y' = 2 in
	// (y + 1)*y'
}

func ExampleFloor() {
	x, cell := expr.Var("x"), expr.Var("cell")
	index := expr.Must(expr.NewFunc("index", []expr.Variable{x, cell}, expr.Floor(expr.Div(x, cell))))
	fmt.Println(index)
	// The float 0.1 is above one tenth, so the real answer is 9. Package transform catches this.
	fmt.Println(index.Eval(1, 0.1))
	// Output:
	// index(x, cell) =
	//   floor(x/cell)
	// 10 <nil>
}
