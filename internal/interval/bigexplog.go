package interval

import (
	"math"
	"math/big"
	"sync"
)

// bigLn2 is 7·log(10/9) − 2·log(25/24) + 3·log(81/80), whose series are quick.
var bigLn2 = cached(func(p Precision) Big {
	p += GuardBits
	term := func(times, over float64) Big {
		return p.Mul(BigPoint(times), p.logNearOne(p.Div(bigOne, BigPoint(over))))
	}
	return p.Add(p.Add(term(7, 9), term(-2, 24)), term(3, 80))
})

// logNearOne encloses log(1 + d), for a narrow d that is under 0.4 in size. It takes the
// series at the lower end, by way of log(1 + d) = −log(1 − d/(1 + d)) if that is negative.
// The slope from there is below 2.
func (p Precision) logNearOne(d Big) Big {
	series := func(z Big) Big {
		return p.Mul(z, p.alternating(z, func(k int64) (int64, int64) { return k, k + 1 }))
	}
	low, rise := only(d.Lo), bigZero.hull(p.Sub(d, d).shift(1).Abs())
	if d.Lo.Sign() < 0 {
		return p.Add(series(p.Div(low.Neg(), p.Add(bigOne, low))).Neg(), rise)
	}
	return p.Add(series(low), rise)
}

// cached remembers a constant at a fixed series of precisions, so that an
// answer does not depend on which calls came before.
func cached(compute func(Precision) Big) func(Precision) Big {
	var lock sync.Mutex
	known := map[Precision]Big{}
	return func(p Precision) Big {
		size := Precision(256)
		for size < p+8 {
			size += size / 2
		}
		lock.Lock()
		defer lock.Unlock()
		if _, ok := known[size]; !ok {
			known[size] = compute(size)
		}
		return p.Round(known[size])
	}
}

// Exp encloses eˣ, unless that may be past 2^MaxExp by far.
func (p Precision) Exp(x Big) (Big, Status) {
	switch span := x.Interval(); {
	case span.Lo > MaxExp:
		return Big{}, TooLarge
	case span.Hi > MaxExp:
		return Big{}, Doubtful
	}
	return x.rising(p.expAt), Defined
}

// expAt uses eᵃ = 2ᵏ·eʳ with |r| < 0.35, and the series of e^−|r|.
func (p Precision) expAt(a *big.Float) Big {
	near, _ := a.Float64()
	switch x := only(a); {
	case near < -MaxExp:
		return Big{bigZero.Lo, bigTiny}
	case x.exponent() < -int(p)/2: // 1 + a ≤ eᵃ ≤ 1 + a + a²
		return p.Add(bigOne, p.Add(x, bigZero.hull(p.square(x))))
	}
	k := math.Round(near / math.Ln2)
	wide := p + GuardBits
	r := wide.Sub(only(a), wide.Mul(BigPoint(k), bigLn2(wide)))
	// The slope is below 2 on r.
	rise := bigZero.hull(p.Sub(only(r.Hi), only(r.Lo)).shift(1))
	power := p.alternating(only(r.Lo).Abs(), func(k int64) (int64, int64) { return 1, k })
	if r.Lo.Sign() > 0 {
		power = p.Div(bigOne, power)
	}
	return p.Add(power, rise).shift(int(k))
}

// Log encloses the natural logarithm of x > 0.
func (p Precision) Log(x Big) (Big, Status) { return x.rising(p.logAt), Defined }

// logAt uses log(m·2ᵏ) = y + log(m·e⁻ʸ) + k·log 2, where y is a guess that brings m near 1.
// An a that is near 1 already needs none, so the sum cancels under 12 bits.
func (p Precision) logAt(a *big.Float) Big {
	p += 32
	if d := p.Sub(only(a), bigOne); d.isZero() || d.exponent() < -10 {
		return p.logNearOne(d)
	}
	m := new(big.Float)
	k := a.MantExp(m)
	near, _ := m.Float64()
	y := BigPoint(logAt(near).Lo)
	rest := p.logNearOne(p.Sub(p.Mul(only(m), p.expAt(y.Neg().Lo)), bigOne))
	return p.Add(p.Add(y, rest), p.Mul(BigPoint(float64(k)), bigLn2(p)))
}

// Pow needs operands on which the power is defined.
func (p Precision) Pow(x, y Big) (Big, Status) {
	if x.Lo.Sign() >= 0 {
		return p.powOfMagnitude(x, y)
	}
	if y.shift(-1).Lo.IsInt() {
		return p.powOfMagnitude(x.Abs(), y)
	}
	// An odd power keeps the sign.
	below, status := p.powOfMagnitude(Big{greaterBig(x.Neg().Lo, bigZero.Lo), x.Neg().Hi}, y)
	switch {
	case status != Defined:
		return Big{}, status
	case x.Hi.Sign() <= 0:
		return below.Neg(), Defined
	}
	over, status := p.powOfMagnitude(Big{bigZero.Lo, x.Hi}, y)
	if status != Defined {
		return Big{}, status
	}
	return below.Neg().hull(over), Defined
}

func (p Precision) powOfMagnitude(x, y Big) (Big, Status) {
	if result, ok := p.powBySquaring(x, y); ok {
		return result, Defined
	}
	if x.Lo.Sign() > 0 {
		wide := p + GuardBits // the product is below MaxExp, or the result is out of range
		return p.Exp(wide.Mul(y, x.rising(wide.logAt)))
	}
	// Here y ≥ 0, so the power rises with x.
	result := bigZero
	if y.Lo.Sign() == 0 {
		result = result.hull(bigOne)
	}
	if x.Hi.Sign() == 0 {
		return result, Defined
	}
	top, status := p.powOfMagnitude(only(x.Hi), y)
	if status != Defined {
		return Big{}, Doubtful
	}
	return result.hull(top), Defined
}

// powBySquaring handles the exponents n/2ᵏ for a moderate n, where x has an
// exact 2ᵏ-th root. Those are the powers that may be exact.
func (p Precision) powBySquaring(x, y Big) (result Big, ok bool) {
	if !y.IsPoint() {
		return Big{}, false
	}
	for roots := 0; !y.Lo.IsInt(); roots++ {
		if x, y = p.Sqrt(x), y.shift(1); !x.IsPoint() || roots > 16 {
			return Big{}, false
		}
	}
	n, _ := y.Abs().Lo.Float64()
	// Neither end may leave the exponents of a big.Float, which would flush it.
	lo, hi := x.Lo.MantExp(nil), x.Hi.MantExp(nil)
	reach := max(lo, -lo, hi, -hi) + 1
	if n*float64(reach) > 4*MaxExp {
		return Big{}, false
	}
	result = bigOne
	for bits := int(n); bits > 0; bits, x = bits/2, p.square(x) {
		if bits%2 == 1 {
			result = p.Mul(result, x)
		}
	}
	if y.Lo.Sign() < 0 {
		result = p.Div(bigOne, result)
	}
	return result, true
}
