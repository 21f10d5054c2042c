package exprtest_test

import (
	"fmt"
	"math"
	"strings"

	"github.com/google/go-cmp/cmp"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/expr/exprtest"
)

// Is it safe to rewrite !(a < b) as a >= b? In a test, draw the values inside
// rapid.Check, which also shrinks the counterexample.
func ExampleFuncs() {
	flip := func(n expr.Node) expr.Node {
		if not, ok := n.(*expr.Connective); ok && not.Op() == expr.OpNot {
			if c, ok := not.Args()[0].(*expr.Comparison); ok && c.Op() == expr.OpLt {
				return expr.Ge(c.Left(), c.Right())
			}
		}
		return n
	}
	funcs := exprtest.Funcs(exprtest.WithOps(expr.OpLt, expr.OpNot))
	for seed := range 1000 {
		f := funcs.Example(seed)
		body, _ := expr.Rewrite(f.Body(), flip)
		g := expr.Must(f.WithBody(body))

		args := exprtest.Inputs(f, exprtest.WithSpecials()).Example(seed)
		before, _ := f.Eval(args...)
		after, _ := g.Eval(args...)
		if math.Float64bits(before) != math.Float64bits(after) {
			fmt.Println("the rewrite changes a result")
			break
		}
	}
	// Output: the rewrite changes a result
}

// Inputs aimed at a program's boundary also test plain Go code with the same
// boundary. Here two spellings of one test disagree.
func ExampleInputs() {
	x, y := expr.Var("x"), expr.Var("y")
	f := expr.Must(expr.NewFunc("fits", []expr.Variable{x, y},
		expr.If(expr.Le(expr.Add(x, y), expr.Const(0.8)), expr.Const(1)).Else(expr.Const(0))))
	inputs := exprtest.Inputs(f, exprtest.WithRanges(expr.Ranges{"x": {Lo: 0, Hi: 1}, "y": {Lo: 0, Hi: 1}}))

	disagreements := 0
	for seed := range 200 {
		if v := inputs.Example(seed); (v[0]+v[1] <= 0.8) != (v[0] <= 0.8-v[1]) {
			disagreements++
		}
	}
	fmt.Println(disagreements > 10)
	// Output: true
}

func ExampleTrees() {
	x, zero := expr.Var("x"), expr.Const(0)
	want := expr.If(expr.Lt(x, zero), expr.Neg(x)).Else(x)
	got := expr.If(expr.Le(x, zero), expr.Neg(x)).Else(x)

	// cmp varies its spacing, so print just the words of the lines that differ.
	for _, line := range strings.Split(cmp.Diff(want, got, exprtest.Trees()), "\n") {
		if strings.HasPrefix(line, "-") || strings.HasPrefix(line, "+") {
			fmt.Println(strings.Join(strings.Fields(line), " "))
		}
	}
	// Output:
	// - "if x < 0 then -x",
	// + "if x <= 0 then -x",
}

func ExampleWithDiscrete() {
	funcs, floors := exprtest.Funcs(exprtest.WithDiscrete()), false
	for seed := range 50 {
		for n := range expr.Preorder(funcs.Example(seed).Body()) {
			operation, ok := n.(*expr.Operation)
			floors = floors || ok && operation.Op() == expr.OpFloor
		}
	}
	fmt.Println("some program has a floor:", floors)
	// Output: some program has a floor: true
}
