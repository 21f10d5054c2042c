package fpcore_test

import (
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/expr/fpcore"
)

func ExampleParse() {
	cores, err := fpcore.Parse(strings.NewReader(`
(FPCore (x y)
  :name "gap"
  :pre (and (<= 1 x 2) (<= 0 y 1/2) (< y (* x x)))
  (let ([d (- x y)]) (* d d)))
(FPCore (x) :name "vector" (array x x))`))
	if err != nil {
		log.Fatal(err)
	}
	for _, core := range cores {
		if core.Err != nil {
			fmt.Println(core.Name, core.Err)
			continue
		}
		value, _ := core.Func.Eval(2, 0.5)
		fmt.Println(core.Name, value, core.Ranges, core.Omitted)
	}
	// Output:
	// gap 2.25 map[x:{1 2} y:{0 0.5}] [(< y (* x x))]
	// vector fpcore: line 6, column 28: unsupported: array; only scalar programs convert
}

func ExampleWithLoopLimit() {
	const halve = `(FPCore (x) (while (> x 1) ([x x (/ x 2)]) x))`
	cores, err := fpcore.Parse(strings.NewReader(halve), fpcore.WithLoopLimit(3))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(cores[0].Func.Eval(6))
	fmt.Println(cores[0].Func.Eval(9))
	// Output:
	// 0.75 <nil>
	// 0 expr: a loop passed its limit on iterations
}

func ExampleWrite() {
	x := expr.Var("x")
	inverse := expr.Div(expr.Const(1), x)
	f := expr.Must(expr.NewFunc("inverseSquare", []expr.Variable{x},
		expr.If(expr.Gt(x, expr.Literal("0.1")), expr.Mul(inverse, inverse)).Else(expr.Warning())))
	if err := fpcore.Write(os.Stdout, fpcore.Core{Func: f, Ranges: expr.Ranges{"x": {Lo: -10, Hi: 10}}}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// (FPCore (x)
	//   :name "inverseSquare"
	//   :precision binary64
	//   :pre (<= -10 x 10)
	//   (if (> x 0.1)
	//     (let* ([t1 (/ 1 x)])
	//       (* t1 t1))
	//     (! :stablefp warning NAN)))
}
