package polynomials

import (
	"math/rand/v2"

	"github.com/stablefp/stablefp/expr"
)

// Algebraic returns a formula whose value is hard to round. Its quotients and roots are
// often of terms that cancel, and often cancel themselves.
func Algebraic(r *rand.Rand, params []expr.Variable) expr.Num {
	var term func(depth int) expr.Num
	term = func(depth int) expr.Num {
		if depth == 0 {
			if r.IntN(5) == 0 {
				return []expr.Num{expr.Const(1), expr.Const(3), expr.Const(-0.5), expr.Literal("0.1")}[r.IntN(4)]
			}
			return params[r.IntN(len(params))]
		}
		a, b := term(depth-1), term(r.IntN(depth))
		if r.IntN(2) == 0 {
			a, b = b, a
		}
		choices := []expr.Num{
			expr.Add(a, b), expr.Add(a, b), expr.Sub(a, b), expr.Mul(a, b), expr.Mul(a, b), expr.FMA(a, b, term(0)),
			expr.Div(a, b), expr.Div(a, b), expr.Sqrt(a), expr.Sqrt(expr.Abs(a)),
			expr.Sub(expr.Add(a, b), a),
			expr.Sub(expr.Div(params[0], a), expr.Div(params[1], a)),
			expr.Sub(expr.Mul(a, params[0]), expr.Mul(a, params[1])),
			expr.Sub(expr.Sqrt(expr.Abs(expr.Add(a, b))), expr.Sqrt(expr.Abs(a))),
		}
		return choices[r.IntN(len(choices))]
	}
	return term(1 + r.IntN(3))
}
