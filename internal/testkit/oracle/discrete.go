package oracle

import (
	"math"
	"math/big"
	"slices"

	"github.com/stablefp/stablefp/expr"
)

func isDiscrete(op expr.Op) bool {
	return slices.Contains([]expr.Op{expr.OpFloor, expr.OpCeil, expr.OpTrunc, expr.OpRound, expr.OpMod, expr.OpCopysign}, op)
}

// applyDiscrete goes to package math, which defines these in floating point.
func applyDiscrete(op expr.Op, x, y float64) float64 {
	switch op {
	case expr.OpMod:
		return math.Mod(x, y)
	case expr.OpCopysign:
		if math.IsNaN(y) {
			y = 1
		}
		return math.Copysign(x, y)
	}
	return map[expr.Op]float64{
		expr.OpFloor: math.Floor(x), expr.OpCeil: math.Ceil(x), expr.OpTrunc: math.Trunc(x), expr.OpRound: math.Round(x),
	}[op]
}

// choice returns the integer, quotient or sign that op takes. In floating point
// it is nil where there is none.
func (r *run) choice(op expr.Op, a, b Result) (*big.Rat, error) {
	if !r.real {
		return r.floatChoice(op, a.Float, b.Float), nil
	}
	if b.Err != nil {
		return nil, b.Err
	}
	if op == expr.OpCopysign {
		return big.NewRat(int64(r.sign(b.Real, b.Approx)|1), 1), nil
	}
	if op == expr.OpMod && a.Err == nil {
		op, a = expr.OpTrunc, r.applyReal(expr.OpDiv, a, b, Result{})
	}
	if a.Err != nil {
		return nil, a.Err
	}
	// Every edge is a multiple of one half. A large approximation cannot tell its units.
	twice := new(big.Rat).Add(a.Real, a.Real)
	r.sign(twice.Sub(twice, integer(expr.OpRound, twice)), a.Approx)
	r.unsure = r.unsure || a.Approx && a.Real.Num().BitLen()-a.Real.Denom().BitLen() > rootBits/3
	return integer(op, a.Real), nil
}

func (r *run) floatChoice(op expr.Op, x, y float64) *big.Rat {
	switch {
	case op == expr.OpCopysign && !math.IsNaN(y):
		return rat(math.Copysign(1, y))
	case op == expr.OpCopysign, op == expr.OpMod && (rat(x) == nil || rat(y) == nil || y == 0):
		return nil
	case op == expr.OpMod:
		return integer(expr.OpTrunc, new(big.Rat).Quo(rat(x), rat(y)))
	}
	return rat(roundFloat(r.format, applyDiscrete(op, x, 0)))
}

// integer defines the four roundings by floor.
func integer(op expr.Op, x *big.Rat) *big.Rat {
	switch {
	case op == expr.OpCeil:
		k := integer(expr.OpFloor, new(big.Rat).Neg(x))
		return k.Neg(k)
	case op != expr.OpFloor && x.Sign() < 0:
		k := integer(op, new(big.Rat).Neg(x))
		return k.Neg(k)
	case op == expr.OpRound:
		x = new(big.Rat).Add(x, big.NewRat(1, 2))
	}
	return new(big.Rat).SetInt(new(big.Int).Div(x.Num(), x.Denom()))
}

// applyChosen is the real result of a discrete operation on operands that have values.
func (r *run) applyChosen(op expr.Op, a, b Result) Result {
	k, err := r.choice(op, a, b)
	switch {
	case err != nil:
		return Result{Err: err}
	case op == expr.OpCopysign:
		return Result{Real: k.Mul(k, new(big.Rat).Abs(a.Real)), Approx: a.Approx}
	case op == expr.OpMod:
		return Result{Approx: a.Approx || b.Approx && k.Sign() != 0, Real: new(big.Rat).Sub(a.Real, new(big.Rat).Mul(k, b.Real))}
	}
	return Result{Real: k}
}

// withRealChoice is the float result of the discrete term t under the real run's choice.
func withRealChoice(float, real *run, op expr.Op, t *term) Result {
	var floats, reals [2]Result
	for i, arg := range t.args {
		if floats[i] = float.eval(arg); floats[i].Err != nil {
			return floats[i]
		}
		if op != expr.OpCopysign || i == 1 {
			reals[i] = real.eval(arg)
		}
	}
	k, err := real.choice(op, reals[0], reals[1])
	own := float.floatChoice(op, floats[0].Float, floats[1].Float)
	switch {
	case err != nil:
		return Result{Err: err}
	case own != nil && own.Cmp(k) == 0:
		return float.applyFloat(op, floats[0].Float, floats[1].Float, 0)
	case op == expr.OpCopysign:
		return Result{Float: math.Copysign(floats[0].Float, float64(k.Sign()))}
	}
	return Result{Float: round(float.format, real.eval(t).Real)}
}
