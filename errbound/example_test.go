package errbound_test

import (
	"errors"
	"fmt"

	"github.com/stablefp/stablefp/errbound"
	"github.com/stablefp/stablefp/expr"
)

// The paper's determinant, for exact inputs and for real ones rounded on entry.
func ExampleOf() {
	vx, vy, sx, sy := expr.Var("vx"), expr.Var("vy"), expr.Var("sx"), expr.Var("sy")
	det := expr.Must(expr.NewFunc("det", []expr.Variable{vx, vy, sx, sy},
		expr.Sub(expr.Mul(sx, vy), expr.Mul(sy, vx))))
	r := expr.Interval{Lo: -100, Hi: 100}
	ranges := expr.Ranges{"vx": r, "vy": r, "sx": r, "sy": r}

	exact, err := errbound.Of(det, ranges)
	fmt.Println(exact.Stable, err)
	rounded, err := errbound.Of(det, ranges, errbound.RoundedInputs())
	fmt.Println(rounded.Stable, err)
	// Output:
	// 3.637978807091713e-12 <nil>
	// 6.4801497501321145e-12 <nil>
}

// Where rounding may pick the wrong branch, the error is the gap between the branches.
func ExampleReport() {
	x := expr.Var("x")
	f := expr.Must(expr.NewFunc("f", []expr.Variable{x},
		expr.If(expr.Lt(expr.Mul(x, x), expr.Const(2)), x).
			Else(expr.Add(x, expr.Literal("1e-9")))))
	report, err := errbound.Of(f, expr.Ranges{"x": {Lo: 1, Hi: 2}})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(report)
	// Output:
	// stable error    2.221e-16
	// unstable error  1.001e-09
	// relative error  7.072e-10
	// range           [1, 2.001]
	//
	// ε          stable    test
	// 2.221e-16  unproved  x*x < 2
}

// The second guard divides by x, which the first has kept away from zero.
func ExampleTests() {
	x, one := expr.Var("x"), expr.Const(1)
	f := expr.Must(expr.NewFunc("f", []expr.Variable{x},
		expr.If(expr.Le(x, one), one).
			ElseIf(expr.Lt(expr.Div(one, x), expr.Literal("0.3")), x).
			Else(expr.Neg(x))))
	tests, err := errbound.Tests(f, expr.Ranges{"x": {Lo: -10, Hi: 10}})
	if err != nil {
		fmt.Println(err)
		return
	}
	for _, t := range tests {
		fmt.Printf("%v: ε = %.3g, proved stable: %v\n", t.Cond, t.Epsilon, t.Stable)
	}
	// Output:
	// x <= 1: ε = 0, proved stable: true
	// 1/x < real(0.3): ε = 6.66e-17, proved stable: false
}

func ExampleWithUncertainty() {
	side := expr.Var("side")
	area := expr.Must(expr.NewFunc("area", []expr.Variable{side}, expr.Mul(side, side)))
	report, err := errbound.Of(area, expr.Ranges{"side": {Lo: 1, Hi: 10}}, errbound.WithUncertainty("side", 0.01))
	fmt.Printf("%.4f %v\n", report.Stable, err)
	// Output: 0.2001 <nil>
}

func ExampleError() {
	x, one := expr.Var("x"), expr.Const(1)
	f := expr.Must(expr.NewFunc("f", []expr.Variable{x}, expr.Add(x, expr.Div(one, expr.Sub(x, one)))))
	_, err := errbound.Of(f, expr.Ranges{"x": {Lo: 0, Hi: 2}})
	fmt.Println(err)
	var culprit *errbound.Error
	if errors.As(err, &culprit) {
		fmt.Println(culprit.Expr, errors.Is(err, errbound.ErrDomain))
	}
	// Output:
	// errbound: possible division by zero in 1/(x - 1)
	// 1/(x - 1) true
}

// Heron's formula has a value only for sides that make a triangle, which no box can say.
func ExampleAssuming() {
	a, b, c := expr.Var("a"), expr.Var("b"), expr.Var("c")
	s := expr.Div(expr.Add(expr.Add(a, b), c), expr.Const(2))
	area := expr.Must(expr.NewFunc("area", []expr.Variable{a, b, c},
		expr.Sqrt(expr.Mul(expr.Mul(s, expr.Sub(s, a)), expr.Mul(expr.Sub(s, b), expr.Sub(s, c))))))
	shorter := func(x, y, z expr.Num) expr.Cond { return expr.Lt(expr.Add(x, expr.Const(0.125)), expr.Add(y, z)) }
	side := expr.Interval{Lo: 1, Hi: 9}

	report, err := errbound.Of(area, expr.Ranges{"a": side, "b": side, "c": side}, errbound.WithSteps(100_000),
		errbound.Assuming(expr.And(shorter(a, b, c), shorter(b, a, c), shorter(c, a, b))))
	fmt.Printf("%.0e %v\n", report.Stable, err)
	// Output: 6e-14 <nil>
}

// A lint for cancellation asks for a difference and its operands, and compares their relative errors.
func ExampleWithParts() {
	x := expr.Var("x")
	root := expr.Sqrt(expr.Add(expr.Mul(x, x), expr.Const(1)))
	difference := expr.Sub(root, x)
	f := expr.Must(expr.NewFunc("f", []expr.Variable{x}, expr.If(expr.Gt(x, expr.Const(10)), difference).Else(x)))
	report, err := errbound.Of(f, expr.Ranges{"x": {Lo: -20, Hi: 20}}, errbound.WithParts(root, difference))
	if err != nil {
		fmt.Println(err)
		return
	}
	for _, p := range report.Parts {
		fmt.Printf("%v: in [%.2g, %.2g], relative error %.0e\n", p.Expr, p.Range.Lo, p.Range.Hi, p.Relative)
	}
	// Output:
	// sqrt(x*x + 1): in [10, 20], relative error 2e-16
	// sqrt(x*x + 1) - x: in [0.02, 0.051], relative error 1e-13
}

func ExampleAdvise() {
	base, drift := expr.Var("base"), expr.Var("drift")
	f := expr.Must(expr.NewFunc("position", []expr.Variable{base, drift}, expr.Add(base, expr.Mul(drift, expr.Const(60)))))
	ranges := expr.Ranges{"base": {Lo: -180, Hi: 180}, "drift": {Lo: -0.001, Hi: 0.001}}
	for _, maxError := range []float64{1e-4, 1e-8} {
		advice, err := errbound.Advise(f, ranges, maxError)
		if err != nil {
			fmt.Println(err)
			return
		}
		fmt.Println(advice)
	}
	// Output:
	// compute in float32; the error is at most 1.527e-05
	// compute in float64, and store as float32: drift; the error is at most 3.493e-09
}
