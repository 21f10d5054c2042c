// Package polynomials draws comparisons that only exact arithmetic can decide.
package polynomials

import (
	"math"
	"math/rand/v2"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/ir"
)

// NearlyEqual returns two polynomials that round differently, and whose real
// values are equal, or differ by about a rounding or far less. If mixed is set,
// they may also hold decimal literals and absolute values.
func NearlyEqual(r *rand.Rand, params []expr.Variable, mixed bool) (left, right expr.Num) {
	var term func(depth int) expr.Num
	term = func(depth int) expr.Num {
		switch choice := r.IntN(12); {
		case depth == 0 && choice == 0:
			return expr.Const([]float64{3, -0.75, 0}[r.IntN(3)])
		case depth == 0 && choice == 1 && mixed:
			return expr.Literal("0.1")
		case depth == 0:
			return params[r.IntN(len(params))]
		case choice == 0:
			return expr.Neg(term(depth - 1))
		case choice == 1 && mixed:
			return expr.Abs(term(depth - 1))
		case choice == 2:
			return expr.FMA(term(0), term(depth-1), term(0))
		default:
			return expr.Operate([]expr.Op{expr.OpAdd, expr.OpSub, expr.OpMul}[choice%3], term(depth-1), term(r.IntN(depth)))
		}
	}
	a, b, c := term(r.IntN(3)), term(r.IntN(3)), term(r.IntN(3))
	left, right = expr.Mul(a, expr.Sub(b, c)), expr.Sub(expr.Mul(a, b), expr.Mul(c, a))
	// Inputs often makes the first two arguments neighbours.
	switch step := expr.Sub(params[0], params[1]); r.IntN(3) {
	case 0:
		right = expr.Add(right, expr.Mul(step, a))
	case 1:
		right = expr.FMA(step, step, right)
	}
	return left, right
}

// Inputs returns finite arguments: small integers, or floats of every scale whose
// exponents lie close together or far apart.
func Inputs(r *rand.Rand, format ir.Format, count int) []float64 {
	args, least := make([]float64, count), format.P-format.Emin
	centre := []int{0, 0, 0, 0, least, least / 2, least / 3, format.Emax() / 2, format.Emax()}[r.IntN(9)]
	spread, integers := []int{1, 1, 12, 40}[r.IntN(4)], r.IntN(5) == 0
	for i := range args {
		x := 2*r.Float64() - 1
		if integers {
			x = float64(r.IntN(9)-4) / 8
		}
		args[i] = format.Round(math.Ldexp(x, centre-r.IntN(spread)))
	}
	if r.IntN(3) > 0 {
		args[1] = format.Prev(args[0])
	}
	return args
}
