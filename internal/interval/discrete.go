package interval

import (
	"math"
	"math/big"

	"github.com/stablefp/stablefp/internal/ir"
)

// ToInteger encloses the Floor, Ceil, Trunc or Round of x. None of them ever falls.
func (x Interval) ToInteger(op ir.Op) Interval {
	return Interval{ir.Binary64.Apply(op, x.Lo, 0, 0), ir.Binary64.Apply(op, x.Hi, 0, 0)}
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
	if q := x.Div(y).ToInteger(ir.Trunc); q.IsPoint() {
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

func (p precision) discrete(op ir.Op, x, y Big) Big {
	switch {
	case op == ir.Mod:
		return p.mod(x, y)
	case op != ir.Copysign:
		return p.round(x.toInteger(op))
	case y.Lo.Sign() >= 0:
		return x.abs()
	case y.Hi.Sign() < 0:
		return x.abs().neg()
	}
	return x.hull(x.neg())
}

func (x Big) toInteger(op ir.Op) Big {
	return x.rising(func(a *big.Float) Big {
		if a.IsInt() {
			return only(a)
		}
		r, _ := a.Rat(nil)
		return only(new(big.Float).SetInt(ir.ToInteger(op, r)))
	})
}

// mod needs a y that does not hold zero.
func (p precision) mod(x, y Big) Big {
	if y = y.abs(); x.IsPoint() && y.IsPoint() {
		// The quotient may have far more than p bits.
		a, _ := x.Lo.Rat(nil)
		b, _ := y.Lo.Rat(nil)
		multiple := new(big.Rat).SetInt(ir.ToInteger(ir.Trunc, new(big.Rat).Quo(a, b)))
		return BigOfRat(a.Sub(a, multiple.Mul(multiple, b)), uint(p))
	}
	if q := p.div(x, y).toInteger(ir.Trunc); q.IsPoint() {
		return p.sub(x, p.mul(q, y))
	}
	around := x.hull(bigZero)
	return Big{greaterBig(around.Lo, y.neg().Lo), lesserBig(around.Hi, y.Hi)}
}
