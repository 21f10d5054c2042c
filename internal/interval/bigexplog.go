package interval

import (
	"math"
	"math/big"
	"sync"

	"github.com/ALTree/bigfloat"
)

// bigfloatPi guards bigfloat's cache of π, which every call reads and a call
// that needs more than 1,024 bits may write. Log works with 64 bits more than
// its argument has; the limit here leaves room to spare.
var bigfloatPi sync.RWMutex

const maxReadOnlyPrec = (1024 - 128) / 2

// logViaBigfloat encloses log a, for a from 2 to 4. Package bigfloat rounds as
// it likes, so it works with GuardBits more, which are all given up. The
// argument must be exact in p+GuardBits bits.
func (p Precision) logViaBigfloat(a *big.Float) Big {
	work := uint(p + GuardBits)
	lock := bigfloatPi.RLocker()
	if work > maxReadOnlyPrec {
		lock = &bigfloatPi
	}
	lock.Lock()
	defer lock.Unlock()
	return p.Add(only(bigfloat.Log(new(big.Float).SetPrec(work).Set(a))), withinPower(-int(p)))
}

var bigLn2 = cached(func(p Precision) Big { return p.logViaBigfloat(big.NewFloat(2)) })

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

// logAt uses log(m·2ᵏ) = log 2m + (k−1)·log 2 with 2m in [2, 4), since
// bigfloat's Log is poor near 1. Extra bits make up for what the sum cancels.
func (p Precision) logAt(a *big.Float) Big {
	d := p.Sub(only(a), bigOne)
	lost := max(-d.exponent(), 0)
	if lost > int(p) { // d − d² ≤ log(1 + d) ≤ d
		return p.Sub(d, bigZero.hull(p.square(d)))
	}
	p += Precision(lost)
	k := a.MantExp(nil) - 2
	m := p.Round(only(a).shift(-k)).Lo // loses under 2^(1−p) of m, so as much of its logarithm
	logM := p.Add(p.logViaBigfloat(m), withinPower(1-int(p)))
	return p.Add(logM, p.Mul(BigPoint(float64(k)), bigLn2(p)))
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
