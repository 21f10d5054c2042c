package realnum

import (
	"math"

	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
)

// Neg returns −x.
func (x Real) Neg() Real {
	if x.how != nil {
		return recorded(ir.Neg, x, x)
	}
	return x.negated()
}

func (x Real) negated() Real { return Real{-x.hi, -x.lo, x.err, nil} }

// Add returns x + y. It keeps the rounding error of the high words, and bounds the two of
// the low words. An overflow makes those NaN.
func (x Real) Add(y Real) Real {
	if x.how != nil || y.how != nil {
		return recorded(ir.Add, x, y)
	}
	hi, carry := interval.TwoSum(x.hi, y.hi)
	if inherited := x.err + y.err; inherited != 0 {
		return roughSum(hi, carry, x.lo+y.lo, inherited)
	}
	lows, dropped := interval.TwoSum(x.lo, y.lo)
	lo, dropped2 := interval.TwoSum(lows, carry)
	return exactSum(hi, lo, math.Abs(dropped)+math.Abs(dropped2))
}

// Sub returns x − y. It is Add, written out for speed.
func (x Real) Sub(y Real) Real {
	if x.how != nil || y.how != nil {
		return recorded(ir.Sub, x, y)
	}
	hi, carry := twoDifference(x.hi, y.hi)
	if inherited := x.err + y.err; inherited != 0 {
		return roughSum(hi, carry, x.lo-y.lo, inherited)
	}
	lows, dropped := twoDifference(x.lo, y.lo)
	lo, dropped2 := interval.TwoSum(lows, carry)
	return exactSum(hi, lo, math.Abs(dropped)+math.Abs(dropped2))
}

// twoDifference is interval.TwoSum of x and −y.
func twoDifference(x, y float64) (difference, rest float64) {
	difference = x - y
	yPart := x - difference
	return difference, (x - (difference + yPart)) + (yPart - y)
}

// roughSum finishes a sum that is not exact anyway. Its own errors are floats, so their
// bound covers them even if it underflows.
func roughSum(hi, carry, lows, inherited float64) Real {
	lo := lows + carry
	return Real{hi, lo, (u*(math.Abs(lows)+math.Abs(lo)) + inherited) * up, nil}
}

// exactSum finishes a sum whose errors were found exactly, so that hi is zero just if both
// words add up to that. The sign of a zero then comes out as in IEEE 754.
func exactSum(hi, lo, err float64) Real {
	if (hi == 0 || hi == -lo) && lo != 0 {
		hi, lo = hi+lo, 0
	}
	return Real{hi, lo, err * up, nil}
}

// Mul returns x·y.
func (x Real) Mul(y Real) Real {
	if x.how != nil || y.how != nil {
		return recorded(ir.Mul, x, y)
	}
	hi := float64(x.hi * y.hi)
	lo := math.FMA(x.hi, y.hi, -hi)
	if size := math.Abs(hi); !(size >= safe && size <= math.MaxFloat64) {
		return x.mulExtreme(y)
	}
	if x.err+y.err == 0 && (x.lo == 0 || y.lo == 0) {
		if x.lo == y.lo {
			return Real{hi, lo, 0, nil}
		}
		return plusCrossTerm(hi, lo, x, y)
	}
	// Two roundings add the cross terms. The product of the low words is dropped, and
	// each operand's error is multiplied by the other's magnitude.
	partial := math.FMA(x.lo, y.hi, lo)
	lo = math.FMA(x.hi, y.lo, partial)
	own := u*(math.Abs(partial)+math.Abs(lo)) + math.Abs(x.lo*y.lo)
	return Real{hi, lo, (own+x.err*y.magnitude()+y.err*x.magnitude())*up + tiny, nil}
}

// Square is x.Mul(x), in fewer steps.
func (x Real) Square() Real {
	hi := float64(x.hi * x.hi)
	if x.how != nil || !(hi >= safe && hi <= math.MaxFloat64) {
		return x.Mul(x)
	}
	lo := math.FMA(x.hi, x.hi, -hi)
	if x.lo == 0 && x.err == 0 {
		return Real{hi, lo, 0, nil}
	}
	lo = math.FMA(x.hi+x.hi, x.lo, lo)
	return Real{hi, lo, (u*math.Abs(lo)+x.lo*x.lo+2*x.err*x.magnitude())*up + tiny, nil}
}

// plusCrossTerm finishes the product of two exact numbers, of which just one has a low
// word. It finds the errors exactly, so that doubling a sum, say, keeps it exact.
func plusCrossTerm(hi, lo float64, x, y Real) Real {
	if x.lo == 0 {
		x, y = y, x
	}
	cross := float64(x.lo * y.hi)
	lo, dropped := interval.TwoSum(lo, cross)
	err := (math.Abs(dropped) + math.Abs(math.FMA(x.lo, y.hi, -cross))) * up
	if math.Abs(cross) < safe {
		err += tiny
	}
	return Real{hi, lo, err, nil}
}

// mulExtreme is Mul where the product of the high words overflows, or is next to nothing.
func (x Real) mulExtreme(y Real) Real {
	switch {
	case !x.isKnown() || !y.isKnown():
		return Unknown()
	case x.isExactZero() || y.isExactZero():
		return zeroOf(ir.Mul, x, y)
	}
	// A high word may have cancelled, and left the low one.
	x, y = x.normalized(), y.normalized()
	if size := math.Abs(x.hi * y.hi); size >= safe && size <= math.MaxFloat64 {
		return x.Mul(y)
	}
	return Real{}.widened(x.magnitude() * y.magnitude())
}

// Div returns x/y.
//
// With q the quotient of the high words, x/y = q + (x − q·y)/y. The remainder starts with
// x.hi − q·y.hi, which is a float.
func (x Real) Div(y Real) Real {
	if x.how != nil || y.how != nil {
		return recorded(ir.Div, x, y)
	}
	dividend := x
	x, y = x.normalized(), y.normalized()
	q, divisor := float64(x.hi/y.hi), math.Abs(y.hi)
	if isClear := divisor >= safe && divisor <= 1/safe && y.err <= divisor*0x1p-20; !isClear {
		return Unknown()
	}
	if !(math.Abs(q) >= safe && math.Abs(x.hi) >= safe) {
		if x.isExactZero() {
			return zeroOf(ir.Div, dividend, y)
		}
		return Real{}.widened(2 * x.magnitude() / divisor)
	}
	partial, dropped := interval.TwoSum(math.FMA(-q, y.hi, x.hi), x.lo)
	rest := math.FMA(-q, y.lo, partial)
	lo := float64(rest / y.hi)
	if x.err+y.err == 0 && y.lo == 0 && dropped == 0 && dividesExactly(rest, y.hi, lo) {
		return Real{q, lo, 0, nil}
	}
	// What is left of x after (q + lo)·y is: dropped; u·|rest| each from rounding rest and
	// lo; and lo·y.lo, as much again. The operands bring x.err + |x/y|·y.err. All that is
	// divided by the least that |y| may be, which is within 2⁻¹⁹ of |y.hi|.
	left := math.Abs(dropped) + 3*u*math.Abs(rest) + x.err + math.Abs(q)*y.err + tiny
	return Real{q, lo, left/divisor*(1+0x1p-18) + tiny, nil}
}

// zeroOf returns the result of op on x and y, which is zero, with the sign that IEEE 754
// would give it. That follows from the operands' signs; if one is in doubt, so is the zero.
func zeroOf(op ir.Op, x, y Real) Real {
	_, xIsSure := x.sign()
	if _, yIsSure := y.sign(); !xIsSure || !yIsSure {
		return Real{err: tiny}
	}
	if op == ir.Mul { // the usual case, without a call
		return Real{hi: float64(math.Copysign(0, x.approximate()) * math.Copysign(0, y.approximate()))}
	}
	return Real{hi: math.Copysign(0, ir.Binary64.Apply(op, x.approximate(), y.approximate(), 0))}
}

// dividesExactly reports whether x/y is just q.
func dividesExactly(x, y, q float64) bool {
	return x == 0 || math.FMA(-q, y, x) == 0 && math.Abs(x) >= safe && math.Abs(q) >= safe
}

// Sqrt returns √x.
//
// With s the root of the high word, and t = x − s², √x = s + t/2s − d. Since |t| is under
// 3.1u·s², the rest d is under 1.6u of the second term, and that is rounded three times. An
// error e in x adds e/(√x + √(x − e)), which is under 1.1·e/2s while e ≤ x/4.
func (x Real) Sqrt() Real {
	x = x.normalized()
	if !(x.hi >= safe && x.err <= x.hi/4) {
		if x.isExactZero() {
			return Real{}
		}
		return Unknown()
	}
	s := math.Sqrt(x.hi)
	t, slope := math.FMA(-s, s, x.hi)+x.lo, 0.5/s
	if t == 0 && x.err == 0 {
		return Real{hi: s}
	}
	lo := float64(t * slope)
	return Real{s, lo, 5*u*math.Abs(lo) + 1.1*x.err*slope + tiny, nil}
}

// Abs returns |x|. Taking absolute values brings two numbers no farther apart, and the
// float sum of two words has the sign of the exact one.
func (x Real) Abs() Real {
	if x.hi+x.lo < 0 {
		return x.Neg()
	}
	return x
}

// Max returns the greater of x and y. If their order is in doubt, they differ by at most
// twice the error of their difference, so either will do.
func (x Real) Max(y Real) Real {
	d := x.Sub(y)
	sign, isSure := d.sign()
	if sign < 0 {
		x = y
	}
	if isSure {
		return x
	}
	return x.widened(2 * d.err)
}

// Min returns the lesser of x and y.
func (x Real) Min(y Real) Real { return x.Neg().Max(y.Neg()).Neg() }

// FMA returns x·y + z.
func (x Real) FMA(y, z Real) Real { return x.Mul(y).Add(z) }

// Hypot returns √(x² + y²).
func (x Real) Hypot(y Real) Real { return x.Mul(x).Add(y.Mul(y)).Sqrt() }
