package realnum

import (
	"math"

	"github.com/stablefp/stablefp/internal/ir"
)

// This file has the functions of package math, under the same names.

func (z *Run) apply(op ir.Op, x, y Real) Real {
	if z.how != nil {
		return recorded(op, x, y)
	}
	return compute(op, x, y)
}

func (z *Run) Sqrt(x Real) Real {
	if z.how == nil && x.hi > 0 { // the usual case, without the table
		return x.Sqrt()
	}
	return z.apply(ir.Sqrt, x, x)
}
func (z *Run) Cbrt(x Real) Real  { return z.apply(ir.Cbrt, x, x) }
func (z *Run) Exp(x Real) Real   { return z.apply(ir.Exp, x, x) }
func (z *Run) Expm1(x Real) Real { return z.apply(ir.Expm1, x, x) }
func (z *Run) Log(x Real) Real   { return z.apply(ir.Log, x, x) }
func (z *Run) Log1p(x Real) Real { return z.apply(ir.Log1p, x, x) }
func (z *Run) Log2(x Real) Real  { return z.apply(ir.Log2, x, x) }
func (z *Run) Log10(x Real) Real { return z.apply(ir.Log10, x, x) }
func (z *Run) Sin(x Real) Real   { return z.apply(ir.Sin, x, x) }
func (z *Run) Cos(x Real) Real   { return z.apply(ir.Cos, x, x) }
func (z *Run) Tan(x Real) Real   { return z.apply(ir.Tan, x, x) }
func (z *Run) Asin(x Real) Real  { return z.apply(ir.Asin, x, x) }
func (z *Run) Acos(x Real) Real  { return z.apply(ir.Acos, x, x) }
func (z *Run) Atan(x Real) Real  { return z.apply(ir.Atan, x, x) }
func (z *Run) Sinh(x Real) Real  { return z.apply(ir.Sinh, x, x) }
func (z *Run) Cosh(x Real) Real  { return z.apply(ir.Cosh, x, x) }
func (z *Run) Tanh(x Real) Real  { return z.apply(ir.Tanh, x, x) }
func (z *Run) Atanh(x Real) Real { return z.apply(ir.Atanh, x, x) }
func (z *Run) Erf(x Real) Real   { return z.apply(ir.Erf, x, x) }
func (z *Run) Erfc(x Real) Real  { return z.apply(ir.Erfc, x, x) }
func (z *Run) Floor(x Real) Real { return z.apply(ir.Floor, x, x) }
func (z *Run) Ceil(x Real) Real  { return z.apply(ir.Ceil, x, x) }
func (z *Run) Trunc(x Real) Real { return z.apply(ir.Trunc, x, x) }
func (z *Run) Round(x Real) Real { return z.apply(ir.Round, x, x) }

func (z *Run) Pow(x, y Real) Real   { return z.apply(ir.Pow, x, y) }
func (z *Run) Hypot(x, y Real) Real { return z.apply(ir.Hypot, x, y) }
func (z *Run) Mod(x, y Real) Real   { return z.apply(ir.Mod, x, y) }

func (z *Run) FMA(x, y, addend Real) Real { return x.Mul(y).Add(addend) }

func (z *Run) Sincos(x Real) (sin, cos Real) { return z.Sin(x), z.Cos(x) }

func (z *Run) Modf(x Real) (whole, fraction Real) {
	whole = z.Trunc(x)
	return whole, z.Copysign(x.Sub(whole), x)
}

// Abs, Min and Max return an operand where they can, so that its history does not grow.

func (z *Run) Abs(x Real) Real {
	switch sum := x.hi + x.lo; {
	case sum > x.err:
		return x
	case sum < -x.err:
		return x.Neg()
	case x.isSpecial():
		return z.Of(math.Abs(x.hi))
	}
	return z.apply(ir.Abs, x, x)
}

func (z *Run) Min(x, y Real) Real { return z.extreme(ir.Min, ir.Less, x, y) }
func (z *Run) Max(x, y Real) Real { return z.extreme(ir.Max, ir.Greater, x, y) }

// MathMin and MathMax are those of package math, in which an infinity wins over NaN.

func (z *Run) MathMin(x, y Real) Real { return z.orInfinity(z.Min(x, y), -1, x, y) }
func (z *Run) MathMax(x, y Real) Real { return z.orInfinity(z.Max(x, y), 1, x, y) }

func (z *Run) orInfinity(result Real, sign int, x, y Real) Real {
	if !z.IsNaN(result) {
		return result
	}
	if infinity := z.Of(math.Inf(sign)); z.Equal(x, infinity) || z.Equal(y, infinity) {
		return infinity
	}
	return result
}

func (z *Run) extreme(op ir.Op, wanted ir.Order, x, y Real) Real {
	switch order, isSure := quickOrder(x, y); {
	case !isSure:
	case order == wanted || order == ir.Same && x.approximate() != 0:
		return x
	case order == ir.Less || order == ir.Greater:
		return y
	}
	return z.apply(op, x, y)
}

// Copysign and Atan2 ask for the sign, since the operations of the language take −0 as positive.

func (z *Run) Copysign(x, y Real) Real {
	if z.Signbit(y) {
		return z.Abs(x).Neg()
	}
	return z.Abs(x)
}

func (z *Run) Atan2(y, x Real) Real {
	if z.Signbit(y) {
		return z.apply(ir.Atan2, y.Neg(), x).Neg()
	}
	return z.apply(ir.Atan2, y, x)
}
