package p

import (
	"math"
	"math/big"
	"strconv"
)

// This file is the meaning of a real twin, on big.Rat. It uses nothing of the library.

// A Q is the rational r, which is not zero. If r is nil, it is special: ±0, ±Inf or NaN.
type Q struct {
	r       *big.Rat
	special float64
}

var (
	isDecimal bool
	met       = map[string]int{} // how often each hard case has come up
)

func meet(name string, isMet bool) {
	if isMet {
		met[name]++
	}
}

// tooLong is the panic with which a run gives up, as after many squarings.
type tooLong struct{}

// ofRat returns r, or else the given zero.
func ofRat(r *big.Rat, zero float64) Q {
	if r.Num().BitLen()+r.Denom().BitLen() > 12_000 {
		panic(tooLong{})
	}
	if r.Sign() == 0 {
		return Q{special: zero}
	}
	return Q{r: r}
}

func ofInt(n int64) Q { return ofRat(new(big.Rat).SetInt64(n), 0) }

func load(x float64) Q   { return loadBits(x, 64) }
func load32(x float32) Q { return loadBits(float64(x), 32) }

func loadBits(x float64, bits int) Q {
	if x == 0 || x-x != 0 {
		return Q{special: x}
	}
	r := new(big.Rat).SetFloat64(x)
	if isDecimal {
		r.SetString(strconv.FormatFloat(x, 'e', -1, bits))
	}
	return Q{r: r}
}

// kind returns a float that a special operand cannot tell from x.
func (x Q) kind() float64 {
	if x.r == nil {
		return x.special
	}
	return float64(x.r.Sign())
}

func (x Q) isFinite() bool { return x.kind()-x.kind() == 0 }

func (x Q) rat() *big.Rat {
	if x.r == nil {
		return new(big.Rat)
	}
	return x.r
}

func round64(x Q) float64 {
	if x.r == nil {
		return x.special
	}
	nearest, isExact := x.r.Float64()
	meet("overflow", math.IsInf(nearest, 0))
	meet("underflow", math.Abs(nearest) < 0x1p-1022 && !isExact)
	meet("halfway", x.r.Denom().BitLen() == int(x.r.Denom().TrailingZeroBits())+1 && x.r.Num().BitLen() == int(x.r.Num().TrailingZeroBits())+54)
	return nearest
}

func round32(x Q) float32 {
	if x.r == nil {
		return float32(x.special)
	}
	nearest, _ := x.r.Float32()
	return nearest
}

func neg(x Q) Q { return ofRatOr(x, new(big.Rat).Neg(x.rat()), -x.special) }

// ofRatOr returns the result of a function of x: special if x is, and else r, whose zero has x's sign.
func ofRatOr(x Q, r *big.Rat, special float64) Q {
	if x.r == nil {
		return Q{special: special}
	}
	return ofRat(r, math.Copysign(0, x.kind()))
}

func apply(x Q, op byte, y Q) Q {
	switch op {
	case '-':
		return apply(x, '+', neg(y))
	case '+':
		if !x.isFinite() || !y.isFinite() || x.r == nil && y.r == nil {
			return Q{special: x.kind() + y.kind()}
		}
		sum := new(big.Rat).Add(x.rat(), y.rat())
		meet("cancellation", sum.Sign() != 0 && x.r != nil && magnitude(sum) < magnitude(x.r)-45)
		return ofRat(sum, 0)
	case '*':
		if x.r == nil || y.r == nil {
			return Q{special: x.kind() * y.kind()}
		}
		return ofRat(new(big.Rat).Mul(x.r, y.r), 0)
	}
	if meet("division by zero", y.kind() == 0); x.r == nil || y.r == nil {
		return Q{special: x.kind() / y.kind()}
	}
	return ofRat(new(big.Rat).Quo(x.r, y.r), 0)
}

// magnitude is about log₂|r|.
func magnitude(r *big.Rat) int { return r.Num().BitLen() - r.Denom().BitLen() }

func compare(x Q, op string, y Q) bool {
	left, right := x.kind(), y.kind()
	if x.r != nil && y.r != nil {
		left, right = float64(x.r.Cmp(y.r)), 0
		_, isFloat := x.r.Float64()
		meet("tie between values that are no floats", left == 0 && !isFloat)
	}
	meet("comparison with NaN", left != left)
	meet("comparison with an infinity", math.IsInf(left, 0))
	return map[string]bool{"<": left < right, "<=": left <= right, "==": left == right, "!=": left != right, ">": left > right, ">=": left >= right}[op]
}

func qAbs(x Q) Q { return ofRatOr(x, new(big.Rat).Abs(x.rat()), math.Abs(x.special)) }

func qTrunc(x Q) Q {
	return ofRatOr(x, new(big.Rat).SetInt(new(big.Int).Quo(x.rat().Num(), x.rat().Denom())), x.special)
}

func qFloor(x Q) Q {
	return ofRatOr(x, new(big.Rat).SetInt(new(big.Int).Div(x.rat().Num(), x.rat().Denom())), x.special)
}

func qCeil(x Q) Q { return neg(qFloor(neg(x))) }

func qRound(x Q) Q {
	if x.r == nil {
		return x
	}
	return ofRatOr(x, qTrunc(apply(x, '+', load(x.kind()/2))).rat(), 0)
}

func qMod(x, y Q) Q {
	switch {
	case x.r != nil && math.IsInf(y.kind(), 0):
		return x
	case x.r == nil || y.r == nil:
		return Q{special: math.Mod(x.kind(), y.kind())}
	}
	return ofRatOr(x, apply(x, '-', apply(qTrunc(apply(x, '/', y)), '*', y)).rat(), 0)
}

// The built-in min and max give NaN for any NaN, while in package math an infinity can win.
func qmin(x, y Q) Q { return least(x, y, min(x.kind(), y.kind())) }
func qMin(x, y Q) Q { return least(x, y, math.Min(x.kind(), y.kind())) }
func qmax(x, y Q) Q { return neg(qmin(neg(x), neg(y))) }
func qMax(x, y Q) Q { return neg(qMin(neg(x), neg(y))) }

func least(x, y Q, kind float64) Q {
	switch {
	case math.Abs(kind) != 1:
		return Q{special: kind}
	case compare(x, "<", y):
		return x
	}
	return y
}

// The rest is helpers.go again.

type VecQ struct{ X, Y Q }

func loadVec(v Vec) VecQ  { return VecQ{load(v.X), load(v.Y)} }
func roundVec(v VecQ) Vec { return Vec{round64(v.X), round64(v.Y)} }

func (v VecQ) dot(w VecQ) Q       { return apply(apply(v.X, '*', w.X), '+', apply(v.Y, '*', w.Y)) }
func (v VecQ) cross(w VecQ) Q     { return apply(apply(v.X, '*', w.Y), '-', apply(v.Y, '*', w.X)) }
func (v VecQ) minus(w VecQ) VecQ  { return VecQ{apply(v.X, '-', w.X), apply(v.Y, '-', w.Y)} }
func (v VecQ) times(k Q) VecQ     { return VecQ{apply(v.X, '*', k), apply(v.Y, '*', k)} }
func (v VecQ) equals(w VecQ) bool { return compare(v.X, "==", w.X) && compare(v.Y, "==", w.Y) }

func addQ(p *float64, x Q) { *p = round64(apply(load(*p), '+', x)) }

func wholeQ(x Q) int64 {
	if compare(qAbs(x), "<", load(9e18)) {
		return qTrunc(x).rat().Num().Int64()
	}
	return 0
}
