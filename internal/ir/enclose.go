package ir

import (
	"math"

	"github.com/stablefp/stablefp/internal/interval"
)

// Enclose encloses the values that the arithmetic operation op has on args. It
// ignores spare operands. Whatever the status, the result holds every value
// that is defined; it is TooLarge if an end is infinite and nothing is in doubt.
func Enclose(op Op, args ...interval.Interval) (interval.Interval, interval.Status) {
	var x, y, z interval.Interval
	for i, operand := range [...]*interval.Interval{&x, &y, &z} {
		if i < len(args) {
			*operand = args[i]
		}
	}
	status := domain(op, x, y)
	if op == Pow && x.Lo < 0 {
		status = negativeBase(status, x.Hi < 0, y.IsPoint(), math.Ceil(y.Lo) <= y.Hi)
	}
	if status == interval.Undefined {
		return interval.Entire, interval.Undefined
	}
	result := compute(op, x, y, z)
	switch {
	case result.IsFinite() || status != interval.Defined:
		return result, status
	case table[op].Smooth != nil && table[op].Smooth.Poles:
		return result, interval.Doubtful
	}
	return result, interval.TooLarge
}

func compute(op Op, x, y, z interval.Interval) interval.Interval {
	switch op {
	case Add:
		return x.Add(y)
	case Sub:
		return x.Sub(y)
	case Mul:
		return x.Mul(y)
	case Div:
		return x.Div(y)
	case Neg:
		return x.Neg()
	case Abs:
		return x.Abs()
	case Sqrt:
		return x.Sqrt()
	case Min:
		return interval.Interval{Lo: min(x.Lo, y.Lo), Hi: min(x.Hi, y.Hi)}
	case Max:
		return interval.Interval{Lo: max(x.Lo, y.Lo), Hi: max(x.Hi, y.Hi)}
	case FMA:
		return x.Mul(y).Add(z)
	case Pow:
		return x.Pow(y)
	case Hypot:
		return x.Hypot(y)
	case Floor, Ceil, Trunc, Round:
		return x.ToInteger(table[op].unary)
	case Mod:
		return x.Mod(y)
	case Copysign:
		return x.Copysign(y)
	case Atan2:
		return interval.Atan2(x, y)
	}
	return table[op].Smooth.Enclose(x)
}

// domain tells whether op is defined on x and y, but for the poles of tan and
// the powers of a negative base. It compares the ends only with 0 and ±1.
func domain(op Op, x, y interval.Interval) interval.Status {
	var somewhere, everywhere bool // undefined
	switch op {
	case Div, Mod:
		somewhere, everywhere = y.Contains(0), y.IsZero()
	case Sqrt:
		somewhere, everywhere = x.Lo < 0, x.Hi < 0
	case Atan2:
		somewhere, everywhere = x.Contains(0) && y.Contains(0), x.IsZero() && y.IsZero()
	case Pow:
		somewhere, everywhere = x.Contains(0) && y.Lo < 0, x.IsZero() && y.Hi < 0
	default:
		everywhere = !op.IsArithmetic()
		if f := op.Info().Smooth; f != nil {
			for _, c := range f.Domain {
				possible := Orders(x, interval.Point(c.Bound))
				somewhere = somewhere || possible&^c.Op.Accepts() != 0
				everywhere = everywhere || possible&c.Op.Accepts() == 0
			}
		}
	}
	switch {
	case everywhere:
		return interval.Undefined
	case somewhere:
		return interval.Doubtful
	}
	return interval.Defined
}

// negativeBase amends the status of a power whose base may be negative.
func negativeBase(status interval.Status, allNegative, oneExponent, holdsInteger bool) interval.Status {
	switch {
	case oneExponent && holdsInteger:
		return status
	case allNegative && !holdsInteger:
		return interval.Undefined
	}
	return interval.Doubtful
}

// Orders returns the ways in which a number of x can relate to one of y.
func Orders(x, y interval.Interval) (possible Order) {
	if x.IsEmpty() || y.IsEmpty() {
		return 0
	}
	if x.Lo < y.Hi {
		possible |= Less
	}
	if x.Hi > y.Lo {
		possible |= Greater
	}
	if x.Lo <= y.Hi && y.Lo <= x.Hi {
		possible |= Same
	}
	return possible
}
