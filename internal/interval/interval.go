package interval

import (
	"math"
	"math/big"
)

// An Interval is the real numbers from Lo to Hi. Lo may be −Inf and Hi may be
// +Inf; neither is NaN. Where an operation is undefined for some of the
// numbers, its method encloses the values at the others.
//
// Only Meet gives an empty interval, and only IsEmpty, Meet and Hull take one.
type Interval struct{ Lo, Hi float64 }

var (
	// Entire is every real number.
	Entire = Interval{math.Inf(-1), math.Inf(1)}
	// Empty is no number.
	Empty = Interval{math.Inf(1), math.Inf(-1)}
)

// Point returns the interval that holds the finite x alone.
func Point(x float64) Interval { return Interval{x, x} }

// Within returns the numbers of magnitude at most radius.
func Within(radius float64) Interval { return Interval{-radius, radius} }

// OfRat returns the narrowest interval that holds r.
func OfRat(r *big.Rat) Interval { return BigOfRat(r, 64).Interval() }

// IsEmpty reports whether x holds no number.
func (x Interval) IsEmpty() bool { return x.Lo > x.Hi }

// IsPoint reports whether x holds one number.
func (x Interval) IsPoint() bool { return x.Lo == x.Hi }

// IsZero reports whether x holds zero alone.
func (x Interval) IsZero() bool { return x.Lo == 0 && x.Hi == 0 }

// IsFinite reports whether x is bounded.
func (x Interval) IsFinite() bool { return x.Lo >= -math.MaxFloat64 && x.Hi <= math.MaxFloat64 }

// Contains reports whether x holds a.
func (x Interval) Contains(a float64) bool { return x.Lo <= a && a <= x.Hi }

// In reports whether y holds all of x.
func (x Interval) In(y Interval) bool { return y.Lo <= x.Lo && x.Hi <= y.Hi }

// Mag is the greatest magnitude in x.
func (x Interval) Mag() float64 { return math.Abs(greater(-x.Lo, x.Hi)) }

// Mig is the least magnitude in x.
func (x Interval) Mig() float64 { return greater(greater(x.Lo, -x.Hi), 0) }

// Mid is a number near the middle of the finite x.
func (x Interval) Mid() float64 {
	return lesser(greater(float64(x.Lo/2)+float64(x.Hi/2), x.Lo), x.Hi)
}

// Width is at least Hi − Lo.
func (x Interval) Width() float64 { return AddUp(x.Hi, -x.Lo) }

// Meet returns the numbers in both x and y.
func (x Interval) Meet(y Interval) Interval { return Interval{greater(x.Lo, y.Lo), lesser(x.Hi, y.Hi)} }

// Hull returns the narrowest interval that holds x and y.
func (x Interval) Hull(y Interval) Interval {
	switch {
	case x.IsEmpty():
		return y
	case y.IsEmpty():
		return x
	}
	return Interval{lesser(x.Lo, y.Lo), greater(x.Hi, y.Hi)}
}

// lesser and greater are min and max without their care for NaN and −0.
func lesser(a, b float64) float64 {
	if a < b {
		return a
	}
	return b
}

func greater(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
}

// Neg encloses −x.
func (x Interval) Neg() Interval { return Interval{-x.Hi, -x.Lo} }

// Abs encloses |x|.
func (x Interval) Abs() Interval { return Interval{x.Mig(), x.Mag()} }

// Add encloses x + y.
func (x Interval) Add(y Interval) Interval { return Interval{addDown(x.Lo, y.Lo), AddUp(x.Hi, y.Hi)} }

// Sub encloses x − y.
func (x Interval) Sub(y Interval) Interval { return x.Add(y.Neg()) }

// Scale encloses a·x.
func (x Interval) Scale(a float64) Interval {
	if a < 0 {
		x.Lo, x.Hi = x.Hi, x.Lo
	}
	return Interval{mulDown(a, x.Lo), MulUp(a, x.Hi)}
}

// Mul encloses x·y. It swaps and negates the operands until x is not negative. Then
// each end of the result comes from that end of y, times the end of x that takes
// it farthest out, which saves trying all four products.
func (x Interval) Mul(y Interval) Interval {
	if x.Lo < 0 && x.Hi > 0 {
		if y.Lo < 0 && y.Hi > 0 {
			return x.Scale(y.Lo).Hull(x.Scale(y.Hi))
		}
		x, y = y, x
	}
	if x.Lo < 0 {
		x, y = x.Neg(), y.Neg()
	}
	forLo, forHi := x.Lo, x.Hi // x is not negative now
	if y.Lo < 0 {
		forLo = x.Hi
	}
	if y.Hi < 0 {
		forHi = x.Lo
	}
	return Interval{mulDown(forLo, y.Lo), MulUp(forHi, y.Hi)}
}

// Square encloses x², which is never negative.
func (x Interval) Square() Interval {
	least, most := x.Mig(), x.Mag()
	return Interval{mulDown(least, least), MulUp(most, most)}
}

// Div encloses x/y.
func (x Interval) Div(y Interval) Interval {
	if y.Hi <= 0 {
		x, y = x.Neg(), y.Neg()
	}
	if y.Lo < 0 || y.Hi == 0 {
		if x.IsZero() {
			return x
		}
		return Entire
	}
	forLo, forHi := y.Hi, y.Lo
	if x.Lo < 0 {
		forLo = y.Lo
	}
	if x.Hi < 0 {
		forHi = y.Hi
	}
	return Interval{divDown(x.Lo, forLo), DivUp(x.Hi, forHi)}
}

// Sqrt encloses √x.
func (x Interval) Sqrt() Interval {
	return Interval{sqrtAt(greater(x.Lo, 0)).Lo, sqrtAt(greater(x.Hi, 0)).Hi}
}

// rising encloses a function that never falls, given its enclosure at a point.
func (x Interval) rising(at func(float64) Interval) Interval {
	if x.IsPoint() {
		return at(x.Lo)
	}
	return Interval{at(x.Lo).Lo, at(x.Hi).Hi}
}
