package realeval

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/stablefp/stablefp/internal/interval"
)

// A rational is num/den·2^exp in lowest terms, with num odd or zero and den odd.
// Unlike a big.Rat, it needs no GCD while den is 1. It is immutable.
type rational struct {
	num big.Int
	den *big.Int // nil for 1
	exp int
}

var (
	zero   = new(rational)
	one    = ofFloat(1)
	bigOne = big.NewInt(1)
)

func ofFloat(x float64) *rational {
	if x == 0 {
		return zero
	}
	fraction, exp := math.Frexp(x)
	m := int64(fraction * (1 << 53))
	zeros := bits.TrailingZeros64(uint64(m))
	r := &rational{exp: exp - 53 + zeros}
	r.num.SetInt64(m >> zeros)
	return r
}

func ofInt(x *big.Int) *rational {
	r := new(rational)
	r.num.Set(x)
	return r.trim()
}

func ofRat(x *big.Rat) *rational {
	zeros := x.Denom().TrailingZeroBits()
	r := &rational{den: new(big.Int).Rsh(x.Denom(), zeros), exp: -int(zeros)}
	r.num.Set(x.Num())
	return r.trim()
}

// trim moves the factors of two from num to exp, and drops a den of 1.
func (r *rational) trim() *rational {
	if r.num.Sign() == 0 {
		return zero
	}
	if zeros := r.num.TrailingZeroBits(); zeros > 0 {
		r.num.Rsh(&r.num, zeros)
		r.exp += int(zeros)
	}
	if r.den != nil && r.den.BitLen() == 1 {
		r.den = nil
	}
	return r
}

// reduce is trim for a fraction that may not be in lowest terms.
func (r *rational) reduce() *rational {
	if r.den != nil && r.num.Sign() != 0 {
		if common := new(big.Int).GCD(nil, nil, &r.num, r.den); common.BitLen() > 1 {
			r.num.Quo(&r.num, common)
			r.den = common.Quo(r.den, common)
		}
	}
	return r.trim()
}

func (r *rational) denominator() *big.Int {
	if r.den == nil {
		return bigOne
	}
	return r.den
}

// product multiplies two numbers of which either may be nil, for 1.
func product(a, b *big.Int) *big.Int {
	switch {
	case a == nil:
		return b
	case b == nil:
		return a
	}
	return new(big.Int).Mul(a, b)
}

func (r *rational) bits() int { return r.num.BitLen() + r.denominator().BitLen() - 1 }

func (r *rational) isInteger() bool { return r.den == nil && r.exp >= 0 }

func (r *rational) isZero() bool { return r.num.Sign() == 0 }

func (r *rational) isOne() bool { return r.exp == 0 && r.den == nil && r.num.Cmp(bigOne) == 0 }

func (r *rational) neg() *rational {
	s := &rational{den: r.den, exp: r.exp}
	s.num.Neg(&r.num)
	return s
}

// combine returns the numerator and exponent of r + s or r − s, as op is Add or
// Sub, over the product of their denominators.
func (r *rational) combine(s *rational, op func(z, x, y *big.Int) *big.Int) *rational {
	sum := &rational{exp: min(r.exp, s.exp)}
	x, y := product(&r.num, s.den), product(&s.num, r.den)
	if r.exp > s.exp {
		x = sum.num.Lsh(x, uint(r.exp-s.exp))
	} else {
		y = sum.num.Lsh(y, uint(s.exp-r.exp))
	}
	op(&sum.num, x, y)
	return sum
}

func (r *rational) addOrSub(s *rational, op func(z, x, y *big.Int) *big.Int) *rational {
	sum := r.combine(s, op)
	sum.den = product(r.den, s.den)
	if r.den == nil || s.den == nil {
		return sum.trim() // adding a multiple of den makes no common factor
	}
	return sum.reduce()
}

func (r *rational) cmp(s *rational) int {
	if s.isZero() {
		return r.num.Sign()
	}
	return r.combine(s, (*big.Int).Sub).num.Sign()
}

func (r *rational) mul(s *rational) *rational {
	p := &rational{den: product(r.den, s.den), exp: r.exp + s.exp}
	p.num.Mul(&r.num, &s.num)
	if r == s {
		return p.trim()
	}
	return p.reduce()
}

// inverse needs an r that is not zero.
func (r *rational) inverse() *rational {
	s := &rational{den: new(big.Int).Abs(&r.num), exp: -r.exp}
	if s.num.Set(r.denominator()); r.num.Sign() < 0 {
		s.num.Neg(&s.num)
	}
	return s.trim()
}

func (r *rational) power(n int) *rational {
	exponent := big.NewInt(int64(n))
	p := &rational{den: new(big.Int).Exp(r.denominator(), exponent, nil), exp: r.exp * n}
	p.num.Exp(&r.num, exponent, nil)
	return p.trim()
}

// root returns the n-th root of r > 0, or nil if it is irrational.
func (r *rational) root(n int) *rational {
	if r.exp%n != 0 {
		return nil
	}
	num := integerRoot(&r.num, n)
	if num == nil {
		return nil
	}
	s := &rational{den: integerRoot(r.denominator(), n), exp: r.exp / n}
	if s.den == nil {
		return nil
	}
	s.num.Set(num)
	return s.trim()
}

// integerRoot returns the n-th root of the odd x > 0, or nil if it is no integer.
func integerRoot(x *big.Int, n int) *big.Int {
	if n%2 == 0 && x.Bits()[0]%8 != 1 {
		return nil // as every odd square is
	}
	degree, lower := big.NewInt(int64(n)), big.NewInt(int64(n-1))
	// Newton's method falls to the floor of the root from any start above it.
	root := new(big.Int).Lsh(bigOne, uint((x.BitLen()+n-1)/n))
	for {
		next := new(big.Int).Exp(root, lower, nil)
		next.Quo(x, next).Add(next, new(big.Int).Mul(root, lower)).Quo(next, degree)
		if next.Cmp(root) >= 0 {
			break
		}
		root = next
	}
	if new(big.Int).Exp(root, degree, nil).Cmp(x) != 0 {
		return nil
	}
	return root
}

func (r *rational) rat() *big.Rat {
	x := new(big.Rat).SetInt64(1) // so that Denom is a reference, and no GCD is needed
	x.Num().Lsh(&r.num, uint(max(r.exp, 0)))
	x.Denom().Lsh(r.denominator(), uint(max(-r.exp, 0)))
	return x
}

func (r *rational) enclose(prec uint) interval.Big { return interval.BigOfRat(r.rat(), prec) }
