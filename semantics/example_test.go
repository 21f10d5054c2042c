package semantics_test

import (
	"errors"
	"fmt"
	"log"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/semantics"
)

// fits(x, y) = if x + y <= 0.8 then 1 else 0
func fits() *expr.Func {
	x, y := expr.Var("x"), expr.Var("y")
	return expr.Must(expr.NewFunc("fits", []expr.Variable{x, y},
		expr.If(expr.Le(expr.Add(x, y), expr.Const(0.8)), expr.Const(1)).Else(expr.Const(0))))
}

// Rounding can turn a sum that is too large into a tie, but cannot push one past
// 0.8, so there is one unstable tuple and not two.
func ExampleOf() {
	tuples, err := semantics.Of(fits())
	if err != nil {
		log.Fatal(err)
	}
	for _, t := range tuples {
		holds, _ := t.Holds(0.8, 1e-20)
		fmt.Println(t, holds)
	}
	// Output:
	// ⟨R(x + y <= 0.8), x + y <= 0.8⟩s ↠ (R(1), 1) false
	// ⟨R(!(x + y <= 0.8)), x + y <= 0.8⟩u ↠ (R(0), 1) true
	// ⟨R(!(x + y <= 0.8)), !(x + y <= 0.8)⟩s ↠ (R(0), 0) false
}

func ExampleAll() {
	for t, err := range semantics.All(fits()) {
		if err != nil {
			log.Fatal(err)
		}
		if t.Flag == semantics.Unstable {
			fmt.Println("real", t.Real, "float", t.Float)
			break
		}
	}
	// Output: real R(0) float 1
}

func ExampleWithRanges() {
	tuples, _ := semantics.Of(fits(), semantics.WithRanges(expr.Ranges{"x": {Lo: 1, Hi: 2}, "y": {Lo: 0, Hi: 1}}))
	fmt.Println(tuples)
	// Output: [⟨R(!(x + y <= 0.8)), !(x + y <= 0.8)⟩s ↠ (R(0), 0)]
}

// Intervals cannot see that x − x is zero. A decider that can, such as one that
// calls a solver, removes the paths that need otherwise.
func ExampleWithDecider() {
	x := expr.Var("x")
	impossible := expr.Gt(expr.Sub(x, x), expr.Const(0))
	f := expr.Must(expr.NewFunc("f", []expr.Variable{x}, expr.If(impossible, expr.Const(1)).Else(x)))

	tuples, _ := semantics.Of(f, semantics.WithDecider(func(real expr.RealCond, float expr.Cond) (bool, error) {
		return expr.Equal(real.Float(), impossible) || expr.Equal(float, impossible), nil
	}))
	fmt.Println(tuples)
	// Output: [⟨R(!(x - x > 0)), !(x - x > 0)⟩s ↠ (R(x), x)]
}

func ExampleEval() {
	x := expr.Var("x")
	f := expr.Must(expr.NewFunc("f", []expr.Variable{x}, expr.Div(expr.Const(1), expr.Sqrt(x))))
	for _, arg := range []float64{9, 2, 0} {
		if n, err := semantics.Eval(f, []float64{arg}); errors.Is(err, semantics.ErrUndefined) {
			fmt.Println(err)
		} else {
			fmt.Println(n)
		}
	}
	// Output:
	// 1/3
	// ≈0.7071067811865475244008444
	// semantics: 1/sqrt(x) is undefined in real arithmetic
}

func ExampleEvalNum() {
	n, _ := semantics.EvalNum(expr.R(expr.Mul(expr.Literal("0.1"), expr.Var("x"))), map[string]float64{"x": 3})
	r, exact := n.Rat()
	fmt.Println(r, exact)
	// Output: 3/10 true
}

func ExampleEvalCond() {
	x := expr.Var("x")
	fmt.Println(semantics.EvalCond(expr.RCond(expr.Eq(expr.Mul(expr.Sqrt(x), expr.Sqrt(x)), x)), map[string]float64{"x": 2}))
	// Output: true <nil>
}

func ExampleCompare() {
	c, err := semantics.Compare(fits(), []float64{0.8, 1e-20})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(c)
	fmt.Println(c.FloatPath, c.RealPath)
	// Output:
	// unstable at x + y <= 0.8: float 1, real 0
	// [{x + y <= 0.8 true}] [{x + y <= 0.8 false}]
}

func ExampleFindWitness() {
	w, err := semantics.FindWitness(fits(), expr.Ranges{"x": {Lo: 0, Hi: 1}, "y": {Lo: 0, Hi: 1}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(w.Args[0]+w.Args[1], w.Comparison)

	_, err = semantics.FindWitness(fits(), expr.Ranges{"x": {Lo: 1, Hi: 2}, "y": {Lo: 0, Hi: 1}})
	fmt.Println(err)
	// Output:
	// 0.8 unstable at x + y <= 0.8: float 1, real 0
	// semantics: no unstable input was found
}

func ExampleTuple_Choices() {
	x, y := expr.Var("x"), expr.Var("y")
	f := expr.Must(expr.NewFunc("cell", []expr.Variable{x, y}, expr.Floor(expr.Div(x, y))))
	tuples, _ := semantics.Of(f)
	for _, tuple := range tuples {
		holds, _ := tuple.Holds(1, 0.1)
		fmt.Println(tuple.Flag, tuple.Choices(), holds)
	}
	// Output:
	// stable [floor(x/y)] false
	// unstable [floor(x/y)] true
}
