package interval

import (
	"math"
	"math/big"
)

// ToInteger encloses round(x), where round is math.Floor or its like. None of those ever falls.
func (x Interval) ToInteger(round func(float64) float64) Interval {
	return Interval{round(x.Lo), round(x.Hi)}
}

// Mod encloses x − trunc(x/y)·y, which is odd in x and even in y.
func (x Interval) Mod(y Interval) Interval {
	if y.IsZero() {
		return Entire
	}
	result := Empty
	if x.Hi >= 0 {
		result = Interval{greater(x.Lo, 0), x.Hi}.modOfMagnitudes(y.Abs())
	}
	if x.Lo < 0 {
		result = result.Hull(Interval{greater(-x.Hi, 0), -x.Lo}.modOfMagnitudes(y.Abs()).Neg())
	}
	return result
}

func (x Interval) modOfMagnitudes(y Interval) Interval {
	if x.IsPoint() && y.IsPoint() {
		return Point(math.Mod(x.Lo, y.Lo))
	}
	anyQuotient := Interval{0, lesser(x.Hi, y.Hi)}
	if q := x.Div(y).ToInteger(math.Trunc); q.IsPoint() {
		return x.Sub(y.Scale(q.Lo)).Meet(anyQuotient)
	}
	return anyQuotient
}

// Copysign encloses |x| with the sign of the real y, whose zero is positive. It
// does not cover a float y that is −0.
func (x Interval) Copysign(y Interval) Interval {
	switch {
	case y.Lo >= 0:
		return x.Abs()
	case y.Hi < 0:
		return x.Abs().Neg()
	}
	return Within(x.Mag())
}

// Hypot encloses √(x² + y²).
func (x Interval) Hypot(y Interval) Interval {
	return Interval{hypotAt(x.Mig(), y.Mig()).Lo, hypotAt(x.Mag(), y.Mag()).Hi}
}

// hypotAt scales a, b ≥ 0 so that the larger square neither overflows nor underflows.
func hypotAt(a, b float64) Interval {
	larger, scale := greater(a, b), 1.0
	switch {
	case a == 0 || b == 0 || larger > math.MaxFloat64:
		return Point(larger)
	case larger > 0x1p500:
		scale = 0x1p-600
	case larger < 0x1p-400:
		scale = 0x1p700
	}
	return Point(a).Scale(scale).Square().Add(Point(b).Scale(scale).Square()).Sqrt().Scale(1 / scale)
}

// Hypot encloses √(x² + y²).
func (p Precision) Hypot(x, y Big) Big { return p.Sqrt(p.Add(p.square(x), p.square(y))) }

// Copysign encloses |x| with the sign of y, whose zero is positive.
func (x Big) Copysign(y Big) Big {
	switch {
	case y.Lo.Sign() >= 0:
		return x.Abs()
	case y.Hi.Sign() < 0:
		return x.Abs().Neg()
	}
	return x.hull(x.Neg())
}

// ToInteger encloses round(x), for a round that never falls.
func (x Big) ToInteger(round func(*big.Rat) *big.Int) Big {
	return x.rising(func(a *big.Float) Big {
		if a.IsInt() {
			return only(a)
		}
		r, _ := a.Rat(nil)
		return only(new(big.Float).SetInt(round(r)))
	})
}

func truncate(r *big.Rat) *big.Int { return new(big.Int).Quo(r.Num(), r.Denom()) }

// Mod needs a y that does not hold zero.
func (p Precision) Mod(x, y Big) Big {
	if y = y.Abs(); x.IsPoint() && y.IsPoint() {
		// The quotient may have far more than p bits.
		a, _ := x.Lo.Rat(nil)
		b, _ := y.Lo.Rat(nil)
		multiple := new(big.Rat).SetInt(truncate(new(big.Rat).Quo(a, b)))
		return BigOfRat(a.Sub(a, multiple.Mul(multiple, b)), uint(p))
	}
	if q := p.Div(x, y).ToInteger(truncate); q.IsPoint() {
		return p.Sub(x, p.Mul(q, y))
	}
	around := x.hull(bigZero)
	return Big{greaterBig(around.Lo, y.Neg().Lo), lesserBig(around.Hi, y.Hi)}
}
