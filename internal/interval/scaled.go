package interval

import "math/big"

// A Scaled is the real numbers in Big, times 2^Power. It holds exponentials such as
// exp(1e300), whose exponent is itself a big number, so that a quotient of two, or a
// logarithm of one, can come back to ordinary size. Power is nil for 0.
type Scaled struct {
	Big
	Power *big.Int
	// IsOpen adds all larger numbers of the same sign, to a Scaled that IsHuge. It is for
	// what even a Power cannot hold. The arithmetic here does not read it; ir.EncloseScaled does.
	IsOpen bool
}

const (
	// plainBits is the length of the exponents that need no Power.
	plainBits = 13
	// maxPowerBits is the length of the longest Power. An exponential needs as many more bits of ln 2.
	maxPowerBits = 1 << 12
)

// IsHugeExponent reports whether eˣ needs a Power.
func (x Big) IsHugeExponent() bool { return x.exponent() >= plainBits }

// scale returns x·2^power, without a Power if that is moderate.
func scale(x Big, power *big.Int) Scaled {
	x, power = Scaled{Big: x, Power: power}.split()
	if power.BitLen() <= plainBits {
		return Scaled{Big: x.shift(int(power.Int64()))}
	}
	return Scaled{Big: x, Power: power}
}

// split returns m and k with x = m·2ᵏ, where the larger end of m is from 1/2 to 1 in size.
func (x Scaled) split() (m Big, k *big.Int) {
	if x.isZero() {
		return bigZero, new(big.Int)
	}
	k = big.NewInt(int64(x.exponent()))
	if x.Power != nil {
		k.Add(k, x.Power)
	}
	return x.shift(-x.exponent()), k
}

func (x Big) isZero() bool { return x.Lo.Sign() == 0 && x.Hi.Sign() == 0 }

// signs returns the least interval with ends among −1, 0 and 1 that reaches from 0 to each sign in x.
func (x Big) signs() Big {
	return Interval{float64(min(x.Lo.Sign(), 0)), float64(max(x.Hi.Sign(), 0))}.Big()
}

// Plain returns x as a Big. What is too small for one becomes an interval that reaches 0.
func (x Scaled) Plain() (Big, Status) {
	switch {
	case x.Power == nil:
		return x.Big, Defined
	case x.IsOpen:
		return Big{}, TooLarge
	case x.Power.CmpAbs(big.NewInt(MaxExp)) <= 0:
		return x.shift(int(x.Power.Int64())).Limit()
	case x.Power.Sign() < 0:
		return x.signs().shift(-MaxExp), Defined
	case x.IsHuge():
		return Big{}, TooLarge
	}
	return Big{}, Doubtful
}

// IsHuge reports whether every number in x is past 2^(MaxExp/2) in size.
func (x Scaled) IsHuge() bool {
	if x.Power == nil || x.holdsZero() {
		return false
	}
	least := big.NewInt(int64(x.Abs().Lo.MantExp(nil)))
	return least.Add(least, x.Power).Cmp(big.NewInt(MaxExp/2)) > 0
}

// Neg encloses −x.
func (x Scaled) Neg() Scaled { return Scaled{x.Big.Neg(), x.Power, x.IsOpen} }

// AddScaled encloses x + y. An operand that is below the other's last bit counts only by its sign.
func (p Precision) AddScaled(x, y Scaled) Scaled {
	if x.isZero() {
		return y
	} else if y.isZero() {
		return x
	}
	large, k := x.split()
	small, j := y.split()
	if k.Cmp(j) < 0 {
		large, k, small, j = small, j, large, k
	}
	if gap := j.Sub(k, j); gap.Cmp(big.NewInt(int64(p))) > 0 {
		small = small.signs().shift(-int(p))
	} else {
		small = small.shift(-int(gap.Int64()))
	}
	return scale(p.Add(large, small), k)
}

// MulScaled encloses x·y.
func (p Precision) MulScaled(x, y Scaled) Scaled {
	a, k := x.split()
	b, j := y.split()
	return scale(p.Mul(a, b), k.Add(k, j))
}

// DivScaled needs a y that does not hold zero.
func (p Precision) DivScaled(x, y Scaled) Scaled {
	a, k := x.split()
	b, j := y.split()
	return scale(p.Div(a, b), k.Sub(k, j))
}

// RootScaled encloses the n-th root of x, given the function that does so for a Big.
func RootScaled(x Scaled, n int64, root func(Big) Big) Scaled {
	m, k := x.split()
	k, rest := k.DivMod(k, big.NewInt(n), new(big.Int))
	return scale(root(m.shift(int(rest.Int64()))), k)
}

// ReachingZero returns x with all the numbers between it and 0.
func (x Scaled) ReachingZero() Scaled { return Scaled{Big: x.hull(bigZero), Power: x.Power} }

// ExpScaled encloses eˣ, as 2ᵏ·eʳ with r = x − k·ln 2.
func (p Precision) ExpScaled(x Scaled) (Scaled, Status) {
	plain, status := x.Plain()
	if status != Defined || plain.exponent() > maxPowerBits {
		farthest := new(big.Int).Lsh(big.NewInt(1), maxPowerBits)
		switch isPast := x.IsHuge() || status == Defined && !x.holdsZero() && only(plain.Abs().Lo).exponent() > maxPowerBits; {
		case !isPast:
			return Scaled{}, TooLarge
		case x.Hi.Sign() < 0:
			return scale(bigZero.hull(bigOne), farthest.Neg(farthest)), Defined
		}
		return Scaled{bigOne, farthest, true}, Defined
	}
	wide := p + GuardBits + Precision(max(plain.exponent(), 0))
	ln2 := bigLn2(wide)
	k, _ := wide.Div(only(plain.Hi), ln2).Hi.Int(nil)
	power, status := p.Exp(wide.Sub(plain, wide.Mul(only(new(big.Float).SetInt(k)), ln2)))
	if status != Defined {
		return Scaled{}, status
	}
	return scale(power, k), Defined
}

// LogScaled encloses the natural logarithm of x > 0.
func (p Precision) LogScaled(x Scaled) (Scaled, Status) {
	log, status := p.Log(x.Big)
	if x.Power != nil {
		log = p.Add(log, p.Mul(only(new(big.Float).SetInt(x.Power)), bigLn2(p)))
	}
	return Scaled{Big: log}, status
}
