package interval

import (
	"math"
	"math/big"
)

// A Big is the real numbers from Lo to Hi, which are finite. Neither is ever
// changed, so values may share them.
type Big struct{ Lo, Hi *big.Float }

// BigPoint returns the interval that holds the finite x alone.
func BigPoint(x float64) Big { return only(big.NewFloat(x)) }

// BigOfRat returns the narrowest interval of prec bits that holds r.
func BigOfRat(r *big.Rat, prec uint) Big {
	p := precision(max(prec, minPrec))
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

// sketch returns an Interval whose ends compare with 0 and ±1 as x's do.
func (x Big) sketch() Interval {
	end := func(a *big.Float) float64 {
		return float64(a.Sign()) * math.Ldexp(1, new(big.Float).Abs(a).Cmp(bigOne.Lo))
	}
	return Interval{end(x.Lo), end(x.Hi)}
}

func (x Big) holdsZero() bool { return x.Lo.Sign() <= 0 && x.Hi.Sign() >= 0 }

func (x Big) neg() Big { return Big{new(big.Float).Neg(x.Hi), new(big.Float).Neg(x.Lo)} }

func (x Big) abs() Big {
	switch {
	case x.Lo.Sign() >= 0:
		return x
	case x.Hi.Sign() <= 0:
		return x.neg()
	}
	return Big{bigZero.Lo, greaterBig(x.neg().Hi, x.Hi)}
}

// shift returns x·2ᵏ.
func (x Big) shift(k int) Big {
	return Big{new(big.Float).SetMantExp(x.Lo, k), new(big.Float).SetMantExp(x.Hi, k)}
}

// exponent returns the least k with |x| < 2ᵏ, or a very low one for zero.
func (x Big) exponent() int {
	if most := x.abs().Hi; most.Sign() != 0 {
		return most.MantExp(nil)
	}
	return -8 * MaxExp
}

func (x Big) hull(y Big) Big { return Big{lesserBig(x.Lo, y.Lo), greaterBig(x.Hi, y.Hi)} }

// withinPower returns the numbers of magnitude at most 2ᵏ.
func withinPower(k int) Big { return unit.Big().shift(k) }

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

// A precision is a number of bits; its methods round outward to it.
type precision uint

func (p precision) down() *big.Float {
	return new(big.Float).SetPrec(uint(p)).SetMode(big.ToNegativeInf)
}
func (p precision) up() *big.Float { return new(big.Float).SetPrec(uint(p)).SetMode(big.ToPositiveInf) }

func (p precision) round(x Big) Big { return Big{p.down().Set(x.Lo), p.up().Set(x.Hi)} }

func (p precision) add(x, y Big) Big { return Big{p.down().Add(x.Lo, y.Lo), p.up().Add(x.Hi, y.Hi)} }

func (p precision) sub(x, y Big) Big { return p.add(x, y.neg()) }

func (p precision) mul(x, y Big) Big {
	if x.Lo.Sign() < 0 && x.Hi.Sign() > 0 {
		return p.mul(only(x.Lo), y).hull(p.mul(only(x.Hi), y))
	}
	if x.Lo.Sign() < 0 {
		x, y = x.neg(), y.neg()
	}
	x = x.endsFor(y)
	return Big{p.down().Mul(y.Lo, x.Lo), p.up().Mul(y.Hi, x.Hi)}
}

// div needs a y that does not hold zero.
func (p precision) div(x, y Big) Big {
	if y.Lo.Sign() < 0 {
		x, y = x.neg(), y.neg()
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

func (p precision) square(x Big) Big { return p.mul(x.abs(), x.abs()) }

func (p precision) sqrt(x Big) Big { return x.rising(p.sqrtAt) }

// sqrtAt takes the integer square root of a·4ᵏ, which has at least p bits;
// big.Float's Sqrt does not say which way it rounded.
func (p precision) sqrtAt(a *big.Float) Big {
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
