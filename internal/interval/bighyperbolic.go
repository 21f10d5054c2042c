package interval

import "math/big"

// This file is hyperbolic.go for Big.

// oddBig extends the enclosure of an odd function from a ≥ 0 to every a.
func oddBig(at func(*big.Float) Big) func(*big.Float) Big {
	return func(a *big.Float) Big {
		if a.Sign() < 0 {
			return at(new(big.Float).Neg(a)).Neg()
		}
		return at(a)
	}
}

// risingLikeExp is rising for a function that is past 2^MaxExp where size is past MaxExp.
func (x Big) risingLikeExp(size Big, at func(*big.Float) Big) (Big, Status) {
	switch span := size.Interval(); {
	case span.Lo > MaxExp:
		return Big{}, TooLarge
	case span.Hi > MaxExp:
		return Big{}, Doubtful
	}
	return x.rising(at), Defined
}

// Expm1 encloses eˣ − 1, unless that may be past 2^MaxExp by far.
func (p Precision) Expm1(x Big) (Big, Status) { return x.risingLikeExp(x, p.expm1At) }

// expm1At sums the series of m = e^−|a| − 1 if |a| < ½. Then e^|a| − 1 is −m/(1 + m).
func (p Precision) expm1At(a *big.Float) Big {
	size := only(a).Abs()
	if size.exponent() >= 0 {
		return p.Sub(p.expAt(a), bigOne)
	}
	m := p.Mul(size.Neg(), p.alternating(size, func(k int64) (int64, int64) { return 1, k + 1 }))
	if a.Sign() <= 0 {
		return m
	}
	return p.Div(m.Neg(), p.Add(bigOne, m))
}

// Log1p encloses log(1 + x), for x > −1.
func (p Precision) Log1p(x Big) (Big, Status) { return x.rising(p.log1pAt), Defined }

// log1pAt forms 1 + a exactly, since logAt keeps every digit near 1.
func (p Precision) log1pAt(a *big.Float) Big {
	k := a.MantExp(nil)
	exact := Precision(a.MinPrec()) + Precision(max(k, -k)) + 2
	return p.logAt(exact.down().Add(a, bigOne.Lo))
}

var bigLn10 = cached(func(p Precision) Big { return (p + GuardBits).logAt(big.NewFloat(10)) })

// Log2 encloses the binary logarithm of x > 0.
func (p Precision) Log2(x Big) (Big, Status) { return p.Div(x.rising(p.logAt), bigLn2(p)), Defined }

// Log10 encloses the decimal logarithm of x > 0.
func (p Precision) Log10(x Big) (Big, Status) { return p.Div(x.rising(p.logAt), bigLn10(p)), Defined }

// Sinh encloses sinh x, unless that may be past ±2^MaxExp by far.
func (p Precision) Sinh(x Big) (Big, Status) { return x.risingLikeExp(x.Abs(), oddBig(p.sinhAt)) }

// sinhAt uses 2·sinh a = m + m/(1 + m) with m = eᵃ − 1, for a ≥ 0.
func (p Precision) sinhAt(a *big.Float) Big {
	m := p.expm1At(a)
	return p.Add(m, p.Div(m, p.Add(bigOne, m))).shift(-1)
}

// Cosh encloses cosh x, unless that may be past 2^MaxExp by far.
func (p Precision) Cosh(x Big) (Big, Status) { return x.Abs().risingLikeExp(x.Abs(), p.coshAt) }

func (p Precision) coshAt(a *big.Float) Big {
	power := p.expAt(a)
	return p.Add(power, p.Div(bigOne, power)).shift(-1).Max(bigOne)
}

// Tanh encloses tanh x.
func (p Precision) Tanh(x Big) (Big, Status) { return x.rising(oddBig(p.tanhAt)), Defined }

// tanhAt uses tanh a = −m/(2 + m) with m = e⁻²ᵃ − 1, for a ≥ 0.
func (p Precision) tanhAt(a *big.Float) Big {
	m := p.expm1At(only(a).Neg().shift(1).Lo)
	return p.Div(m.Neg(), p.Add(BigPoint(2), m)).Min(bigOne)
}

// Atanh encloses atanh x, for x strictly between −1 and 1.
func (p Precision) Atanh(x Big) (Big, Status) { return x.rising(oddBig(p.atanhAt)), Defined }

// atanhAt uses atanh a = log(1 + t)/2 with t = 2a/(1 − a), for a ≥ 0. One logarithm
// serves both ends of t, since the slope between them is at most 1/(1 + t.Lo).
func (p Precision) atanhAt(a *big.Float) Big {
	t := p.Div(only(a).shift(1), p.Sub(bigOne, only(a)))
	rise := p.Div(p.Sub(t, only(t.Lo)), p.Add(bigOne, only(t.Lo)))
	return p.Add(p.log1pAt(t.Lo), rise).shift(-1)
}
