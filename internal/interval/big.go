package interval

import (
	"math"
	"math/big"
)

const (
	// MaxExp limits results to magnitudes below 2^MaxExp. Ends below 2^−MaxExp
	// are rounded outward to that or to zero.
	MaxExp = 1 << 18

	// MinPrec is the least Precision.
	MinPrec = 2
	// GuardBits is how many extra bits make up for the rounding of a few steps.
	GuardBits = 32
)

// A Big is the real numbers from Lo to Hi, which are finite. Neither is ever
// changed, so values may share them.
type Big struct{ Lo, Hi *big.Float }

// BigPoint returns the interval that holds the finite x alone.
func BigPoint(x float64) Big { return only(big.NewFloat(x)) }

// BigOfRat returns the narrowest interval of prec bits that holds r.
func BigOfRat(r *big.Rat, prec uint) Big {
	p := Precision(max(prec, MinPrec))
	return Big{p.down().SetRat(r), p.up().SetRat(r)}
}

// Big returns the finite x as a Big.
func (x Interval) Big() Big { return Big{big.NewFloat(x.Lo), big.NewFloat(x.Hi)} }

// Interval returns the narrowest Interval that holds x.
func (x Big) Interval() Interval {
	lo, loSide := x.Lo.Float64()
	hi, hiSide := x.Hi.Float64()
	return Interval{-above(-lo, float64(loSide)), above(hi, -float64(hiSide))}
}

// IsPoint reports whether x holds one number.
func (x Big) IsPoint() bool { return x.Lo.Cmp(x.Hi) == 0 }

// Sign returns the sign of the numbers in x, if they all have the same.
func (x Big) Sign() (sign int, ok bool) { return x.Lo.Sign(), x.Lo.Sign() == x.Hi.Sign() }

func only(x *big.Float) Big { return Big{x, x} }

var (
	bigZero = BigPoint(0)
	bigOne  = BigPoint(1)
)

// Sketch returns an Interval whose ends compare with 0 and ±1 as x's do.
func (x Big) Sketch() Interval {
	end := func(a *big.Float) float64 {
		return float64(a.Sign()) * math.Ldexp(1, new(big.Float).Abs(a).Cmp(bigOne.Lo))
	}
	return Interval{end(x.Lo), end(x.Hi)}
}

func (x Big) holdsZero() bool { return x.Lo.Sign() <= 0 && x.Hi.Sign() >= 0 }

// Neg encloses −x.
func (x Big) Neg() Big { return Big{new(big.Float).Neg(x.Hi), new(big.Float).Neg(x.Lo)} }

// Abs encloses |x|.
func (x Big) Abs() Big {
	switch {
	case x.Lo.Sign() >= 0:
		return x
	case x.Hi.Sign() <= 0:
		return x.Neg()
	}
	return Big{bigZero.Lo, greaterBig(x.Neg().Hi, x.Hi)}
}

// shift returns x·2ᵏ.
func (x Big) shift(k int) Big {
	return Big{new(big.Float).SetMantExp(x.Lo, k), new(big.Float).SetMantExp(x.Hi, k)}
}

// exponent returns the least k with |x| < 2ᵏ, or a very low one for zero.
func (x Big) exponent() int {
	if most := x.Abs().Hi; most.Sign() != 0 {
		return most.MantExp(nil)
	}
	return -8 * MaxExp
}

// Min encloses the lesser of x and y.
func (x Big) Min(y Big) Big { return Big{lesserBig(x.Lo, y.Lo), lesserBig(x.Hi, y.Hi)} }

// Max encloses the greater of x and y.
func (x Big) Max(y Big) Big { return Big{greaterBig(x.Lo, y.Lo), greaterBig(x.Hi, y.Hi)} }

func (x Big) hull(y Big) Big { return Big{lesserBig(x.Lo, y.Lo), greaterBig(x.Hi, y.Hi)} }

func lesserBig(a, b *big.Float) *big.Float {
	if a.Cmp(b) < 0 {
		return a
	}
	return b
}

func greaterBig(a, b *big.Float) *big.Float {
	if a.Cmp(b) > 0 {
		return a
	}
	return b
}

// A Precision is a number of bits; its methods round outward to it.
type Precision uint

func (p Precision) down() *big.Float {
	return new(big.Float).SetPrec(uint(p)).SetMode(big.ToNegativeInf)
}
func (p Precision) up() *big.Float { return new(big.Float).SetPrec(uint(p)).SetMode(big.ToPositiveInf) }

// Round encloses x with ends of p bits.
func (p Precision) Round(x Big) Big { return Big{p.down().Set(x.Lo), p.up().Set(x.Hi)} }

// Add encloses x + y.
func (p Precision) Add(x, y Big) Big { return Big{p.down().Add(x.Lo, y.Lo), p.up().Add(x.Hi, y.Hi)} }

// Sub encloses x − y.
func (p Precision) Sub(x, y Big) Big { return p.Add(x, y.Neg()) }

// Mul encloses x·y.
func (p Precision) Mul(x, y Big) Big {
	if x.Lo.Sign() < 0 && x.Hi.Sign() > 0 {
		return p.Mul(only(x.Lo), y).hull(p.Mul(only(x.Hi), y))
	}
	if x.Lo.Sign() < 0 {
		x, y = x.Neg(), y.Neg()
	}
	x = x.endsFor(y)
	return Big{p.down().Mul(y.Lo, x.Lo), p.up().Mul(y.Hi, x.Hi)}
}

// Div needs a y that does not hold zero.
func (p Precision) Div(x, y Big) Big {
	if y.Lo.Sign() < 0 {
		x, y = x.Neg(), y.Neg()
	}
	y = Big{y.Hi, y.Lo}.endsFor(x)
	return Big{p.down().Quo(x.Lo, y.Lo), p.up().Quo(x.Hi, y.Hi)}
}

// endsFor returns the end of the factor x ≥ 0 that goes with each end of y.
func (x Big) endsFor(y Big) Big {
	ends := x
	if y.Lo.Sign() < 0 {
		ends.Lo = x.Hi
	}
	if y.Hi.Sign() < 0 {
		ends.Hi = x.Lo
	}
	return ends
}

// FMA encloses x·y + z. The product is exact.
func (p Precision) FMA(x, y, z Big) Big {
	exact := Precision(max(x.Lo.Prec(), x.Hi.Prec()) + max(y.Lo.Prec(), y.Hi.Prec()))
	return p.Add(max(exact, p).Mul(x, y), z)
}

func (p Precision) square(x Big) Big { return p.Mul(x.Abs(), x.Abs()) }

// Sqrt encloses √x, for x ≥ 0.
func (p Precision) Sqrt(x Big) Big { return x.rising(p.sqrtAt) }

// sqrtAt takes the integer square root of a·4ᵏ, which has at least p bits;
// big.Float's Sqrt does not say which way it rounded.
func (p Precision) sqrtAt(a *big.Float) Big {
	k := int(p) + 1 - a.MantExp(nil)/2
	scaled, accuracy := new(big.Float).SetMantExp(a, 2*k).Int(nil)
	root := integerSqrt(scaled)
	lo := p.down().SetInt(root)
	if accuracy != big.Exact || new(big.Int).Mul(root, root).Cmp(scaled) != 0 {
		root.Add(root, big.NewInt(1))
	}
	return Big{lo, p.up().SetInt(root)}.shift(-k)
}

// integerSqrt is big.Int's Sqrt, which takes every step of Newton's method at
// full length. Here the root of x's upper half gives a start just above the
// answer, and one step from there is above it by at most a few units.
func integerSqrt(x *big.Int) *big.Int {
	if x.BitLen() <= 512 {
		return new(big.Int).Sqrt(x)
	}
	dropped, one := uint(x.BitLen()/4), big.NewInt(1)
	root := integerSqrt(new(big.Int).Rsh(x, 2*dropped))
	root.Add(root, one).Lsh(root, dropped)
	root.Add(root, new(big.Int).Quo(x, root)).Rsh(root, 1)
	for new(big.Int).Mul(root, root).Cmp(x) > 0 {
		root.Sub(root, one)
	}
	return root
}

func (x Big) rising(at func(*big.Float) Big) Big {
	if x.IsPoint() {
		return at(x.Lo)
	}
	return Big{at(x.Lo).Lo, at(x.Hi).Hi}
}

var bigTiny = bigOne.shift(-MaxExp).Lo

// Limit keeps exponents within ±MaxExp, since a sum takes time and memory in
// proportion to the gap between them.
func (x Big) Limit() (Big, Status) {
	lo, hi := x.Lo.MantExp(nil), x.Hi.MantExp(nil)
	switch {
	case min(lo, hi) > MaxExp && !x.holdsZero():
		return Big{}, TooLarge
	case max(lo, hi) > MaxExp:
		return Big{}, Doubtful
	}
	if lo <= -MaxExp {
		x.Lo = new(big.Float).Mul(bigTiny, big.NewFloat(float64(min(x.Lo.Sign(), 0))))
	}
	if hi <= -MaxExp {
		x.Hi = new(big.Float).Mul(bigTiny, big.NewFloat(float64(max(x.Hi.Sign(), 0))))
	}
	return x, Defined
}

// HoldsInteger reports whether some number in x is an integer.
func (x Big) HoldsInteger() bool {
	if x.holdsZero() || x.Lo.IsInt() || x.Hi.IsInt() {
		return true
	}
	lo, _ := x.Lo.Int(nil)
	hi, _ := x.Hi.Int(nil)
	return lo.Cmp(hi) != 0
}
