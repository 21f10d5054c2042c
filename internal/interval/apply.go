// Package interval encloses the results of real arithmetic.
//
// An Interval has float64 ends and is fast; a Big has ends of any precision.
// Both round outward, keep a representable result of + − × ÷ √ exact, and do
// not depend on the architecture.
//
// The operations are those of the real numbers. These are undefined: x/0, mod(x, 0),
// the square root of x < 0, log of x ≤ 0, asin and acos beyond ±1, tan at a pole,
// atan2(0, 0), pow(0, y) for y < 0, and pow(x, y) for x < 0 unless y is an
// integer. pow(0, 0) is 1, and atan2(0, x) is π for x < 0. Zero is positive
// to copysign.
package interval

import (
	"math"

	"github.com/stablefp/stablefp/internal/ir"
)

// A Status says how an operation fares on the numbers in its operands.
type Status uint8

const (
	Defined   Status = iota // it has a value throughout
	Doubtful                // it may lack one somewhere; narrower operands may tell
	Undefined               // it has a value nowhere
	TooLarge                // its value is beyond what the ends can hold
)

func (s Status) String() string {
	return [...]string{"defined", "possibly undefined", "undefined", "too large"}[s]
}

// Apply encloses the values that the arithmetic operation op has on args. It
// ignores spare operands. Whatever the status, the result holds every value
// that is defined; it is TooLarge if an end is infinite and nothing is in doubt.
func Apply(op ir.Op, args ...Interval) (Interval, Status) {
	var x, y, z Interval
	for i, operand := range [...]*Interval{&x, &y, &z} {
		if i < len(args) {
			*operand = args[i]
		}
	}
	status := domain(op, x, y)
	if op == ir.Pow && x.Lo < 0 {
		status = negativeBase(status, x.Hi < 0, y.IsPoint(), math.Ceil(y.Lo) <= y.Hi)
	}
	if status == Undefined {
		return Entire, Undefined
	}
	result := compute(op, x, y, z)
	switch {
	case result.IsFinite() || status != Defined:
		return result, status
	case op == ir.Tan:
		return result, Doubtful
	}
	return result, TooLarge
}

func compute(op ir.Op, x, y, z Interval) Interval {
	switch op {
	case ir.Add:
		return x.Add(y)
	case ir.Sub:
		return x.Sub(y)
	case ir.Mul:
		return x.Mul(y)
	case ir.Div:
		return x.Div(y)
	case ir.Neg:
		return x.Neg()
	case ir.Abs:
		return x.Abs()
	case ir.Sqrt:
		return x.Sqrt()
	case ir.Min:
		return Interval{min(x.Lo, y.Lo), min(x.Hi, y.Hi)}
	case ir.Max:
		return Interval{max(x.Lo, y.Lo), max(x.Hi, y.Hi)}
	case ir.FMA:
		return x.Mul(y).Add(z)
	case ir.Exp:
		return x.Exp()
	case ir.Log:
		return x.Log()
	case ir.Pow:
		return x.Pow(y)
	case ir.Sin:
		return x.Sin()
	case ir.Cos:
		return x.Cos()
	case ir.Tan:
		return x.Tan()
	case ir.Asin:
		return x.Asin()
	case ir.Acos:
		return x.Acos()
	case ir.Atan:
		return x.Atan()
	case ir.Hypot:
		return x.Hypot(y)
	case ir.Floor, ir.Ceil, ir.Trunc, ir.Round:
		return x.ToInteger(op)
	case ir.Mod:
		return x.Mod(y)
	case ir.Copysign:
		return x.Copysign(y)
	}
	return Atan2(x, y)
}

// domain tells whether op is defined on x and y, but for the poles of tan and
// the powers of a negative base. It compares the ends only with 0 and ±1.
func domain(op ir.Op, x, y Interval) Status {
	var somewhere, everywhere bool // undefined
	switch op {
	case ir.Div, ir.Mod:
		somewhere, everywhere = y.Contains(0), y.IsZero()
	case ir.Sqrt:
		somewhere, everywhere = x.Lo < 0, x.Hi < 0
	case ir.Log:
		somewhere, everywhere = x.Lo <= 0, x.Hi <= 0
	case ir.Asin, ir.Acos:
		somewhere, everywhere = x.Lo < -1 || x.Hi > 1, x.Lo > 1 || x.Hi < -1
	case ir.Atan2:
		somewhere, everywhere = x.Contains(0) && y.Contains(0), x.IsZero() && y.IsZero()
	case ir.Pow:
		somewhere, everywhere = x.Contains(0) && y.Lo < 0, x.IsZero() && y.Hi < 0
	default:
		everywhere = !op.IsArithmetic()
	}
	switch {
	case everywhere:
		return Undefined
	case somewhere:
		return Doubtful
	}
	return Defined
}

// negativeBase amends the status of a power whose base may be negative.
func negativeBase(status Status, allNegative, oneExponent, holdsInteger bool) Status {
	switch {
	case oneExponent && holdsInteger:
		return status
	case allNegative && !holdsInteger:
		return Undefined
	}
	return Doubtful
}
