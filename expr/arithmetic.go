package expr

import (
	"fmt"

	"github.com/stablefp/stablefp/internal/ir"
)

// An Operation is arithmetic on numbers.
type Operation struct{ numNode }

// Op returns the operation.
func (n *Operation) Op() Op { return Op(n.op) }

// Args returns the operands.
func (n *Operation) Args() []Num { return as[Num](n.kids) }

// Operate returns the arithmetic operation op on args.
func Operate(op Op, args ...Num) Num {
	if !ir.Op(op).IsArithmetic() {
		return invalid(fmt.Errorf("%v is not an arithmetic operation", op))
	}
	if len(args) != op.Arity() {
		return invalid(fmt.Errorf("%v takes %d operands, got %d", op, op.Arity(), len(args)))
	}
	return finish(new(Operation), ir.Op(op), as[Node](args)...).(Num)
}

// Add returns x + y.
func Add(x, y Num) Num { return Operate(OpAdd, x, y) }

// Sub returns x − y.
func Sub(x, y Num) Num { return Operate(OpSub, x, y) }

// Mul returns x × y, which is never fused with a sum.
func Mul(x, y Num) Num { return Operate(OpMul, x, y) }

// Div returns x ÷ y.
func Div(x, y Num) Num { return Operate(OpDiv, x, y) }

// Neg returns −x.
func Neg(x Num) Num { return Operate(OpNeg, x) }

// Abs returns |x|.
func Abs(x Num) Num { return Operate(OpAbs, x) }

// Sqrt returns √x.
func Sqrt(x Num) Num { return Operate(OpSqrt, x) }

// Min returns the smaller number, or NaN if either is NaN, like Go's min.
func Min(x, y Num) Num { return Operate(OpMin, x, y) }

// Max returns the larger number, or NaN if either is NaN, like Go's max.
func Max(x, y Num) Num { return Operate(OpMax, x, y) }

// FMA returns x × y + z, rounded once.
func FMA(x, y, z Num) Num { return Operate(OpFMA, x, y, z) }

// Exp returns e to the power x.
func Exp(x Num) Num { return Operate(OpExp, x) }

// Log returns the natural logarithm of x.
func Log(x Num) Num { return Operate(OpLog, x) }

// Pow returns x to the power y.
func Pow(x, y Num) Num { return Operate(OpPow, x, y) }

// Sin returns the sine of x radians.
func Sin(x Num) Num { return Operate(OpSin, x) }

// Cos returns the cosine of x radians.
func Cos(x Num) Num { return Operate(OpCos, x) }

// Tan returns the tangent of x radians.
func Tan(x Num) Num { return Operate(OpTan, x) }

// Asin returns the arcsine of x.
func Asin(x Num) Num { return Operate(OpAsin, x) }

// Acos returns the arccosine of x.
func Acos(x Num) Num { return Operate(OpAcos, x) }

// Atan returns the arctangent of x.
func Atan(x Num) Num { return Operate(OpAtan, x) }

// Atan2 returns the angle of the point (x, y), from −π to π.
func Atan2(y, x Num) Num { return Operate(OpAtan2, y, x) }

// Hypot returns √(x² + y²), without needless overflow, like math.Hypot.
func Hypot(x, y Num) Num { return Operate(OpHypot, x, y) }

// Expm1 returns eˣ − 1, which is accurate near 0 where Exp(x) − 1 is not.
func Expm1(x Num) Num { return Operate(OpExpm1, x) }

// Log1p returns the natural logarithm of 1 + x, without rounding that sum.
func Log1p(x Num) Num { return Operate(OpLog1p, x) }

// Log2 returns the binary logarithm of x.
func Log2(x Num) Num { return Operate(OpLog2, x) }

// Log10 returns the decimal logarithm of x.
func Log10(x Num) Num { return Operate(OpLog10, x) }

// Cbrt returns the cube root of x.
func Cbrt(x Num) Num { return Operate(OpCbrt, x) }

// Sinh returns the hyperbolic sine of x.
func Sinh(x Num) Num { return Operate(OpSinh, x) }

// Cosh returns the hyperbolic cosine of x.
func Cosh(x Num) Num { return Operate(OpCosh, x) }

// Tanh returns the hyperbolic tangent of x.
func Tanh(x Num) Num { return Operate(OpTanh, x) }

// Atanh returns the inverse hyperbolic tangent of x.
func Atanh(x Num) Num { return Operate(OpAtanh, x) }

// Erf returns the error function of x.
func Erf(x Num) Num { return Operate(OpErf, x) }

// Erfc returns 1 − Erf(x), which is accurate for large x where that difference is not.
func Erfc(x Num) Num { return Operate(OpErfc, x) }

// Floor returns the greatest integer that is at most x.
//
// Rounding in x can change that integer, as it can the branch of a conditional.
// So package transform guards Floor as it does a test, wherever it stands, and
// likewise [Ceil], [Trunc], [Round], [Mod] and [Copysign].
func Floor(x Num) Num { return Operate(OpFloor, x) }

// Ceil returns the least integer that is at least x.
func Ceil(x Num) Num { return Operate(OpCeil, x) }

// Trunc returns the integer part of x.
func Trunc(x Num) Num { return Operate(OpTrunc, x) }

// Round returns the integer nearest to x. A half goes away from zero, as in math.Round.
func Round(x Num) Num { return Operate(OpRound, x) }

// Mod returns x − q·y, where q is the integer part of the exact quotient x ÷ y.
// Like math.Mod, it has the sign of x and does not round.
func Mod(x, y Num) Num { return Operate(OpMod, x, y) }

// Copysign returns |x| with the sign of y. In floating point −0 is negative, as
// in math.Copysign, and every NaN is positive. The real zero is positive.
func Copysign(x, y Num) Num { return Operate(OpCopysign, x, y) }
