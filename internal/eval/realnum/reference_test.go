package realnum

import (
	"math/big"
	"sync"

	"github.com/stablefp/stablefp/internal/ir"
)

// This file is the tests' oracle: textbook series in big floats. It shares no code with
// this package, nor with package interval, which made the tables.

// A reference computes with so many bits.
type reference uint

// exactly has room for any sum of products of two floats.
const exactly reference = 4400

func number(x float64) *big.Float { return big.NewFloat(x) }

func (p reference) new() *big.Float                { return new(big.Float).SetPrec(uint(p)) }
func (p reference) add(x, y *big.Float) *big.Float { return p.new().Add(x, y) }
func (p reference) sub(x, y *big.Float) *big.Float { return p.new().Sub(x, y) }
func (p reference) mul(x, y *big.Float) *big.Float { return p.new().Mul(x, y) }
func (p reference) div(x, y *big.Float) *big.Float { return p.new().Quo(x, y) }

func negated(x *big.Float) *big.Float        { return new(big.Float).Neg(x) }
func absolute(x *big.Float) *big.Float       { return new(big.Float).Abs(x) }
func shifted(x *big.Float, n int) *big.Float { return new(big.Float).SetMantExp(x, n) }

func ratOf(x *big.Float) *big.Rat {
	r, _ := x.Rat(nil)
	return r
}

func truncated(x *big.Float) *big.Float {
	n, _ := x.Int(nil)
	return new(big.Float).SetInt(n)
}

func floorOf(x *big.Float) *big.Float {
	if x.Sign() < 0 && !x.IsInt() {
		return exactly.sub(truncated(x), number(1))
	}
	return truncated(x)
}

func withSign(x, of *big.Float) *big.Float {
	if of.Sign() < 0 {
		return negated(absolute(x))
	}
	return absolute(x)
}

// sum adds terms until they no longer count. Term k is term k − 1 times x·ratio(k).
func (p reference) sum(first, x *big.Float, ratio func(k int64) (above, below int64)) *big.Float {
	total, term, x := p.new().Set(first), p.new().Set(first), p.new().Set(x)
	var factor big.Float
	for k := int64(1); term.Sign() != 0 && term.MantExp(nil) > total.MantExp(nil)-int(p); k++ {
		above, below := ratio(k)
		term.Mul(term, x).Mul(term, factor.SetInt64(above)).Quo(term, factor.SetInt64(below))
		total.Add(total, term)
	}
	return total
}

// oddPowers returns x + sign·x³/3 + x⁵/5 + …, which is atanh x or atan x.
func (p reference) oddPowers(x *big.Float, sign int64) *big.Float {
	return p.sum(x, p.mul(x, x), func(k int64) (int64, int64) { return sign * (2*k - 1), 2*k + 1 })
}

var (
	ln2 = sync.OnceValue(func() *big.Float { return shifted(exactly.oddPowers(exactly.div(number(1), number(3)), 1), 1) })
	pi  = sync.OnceValue(func() *big.Float { return shifted(exactly.atan(number(1)), 2) })
)

// divide returns the whole quotient n, and x − n·period.
func (p reference) divide(x, period *big.Float) (n, rest *big.Float) {
	wide := p + reference(max(x.MantExp(nil), 0)) + 64
	n = truncated(wide.div(x, period))
	return n, p.sub(x, wide.mul(n, period))
}

// exp stops growing and shrinking far outside the range of floats.
func (p reference) exp(x *big.Float) *big.Float {
	if far := number(5000); absolute(x).Cmp(far) > 0 {
		x = withSign(far, x)
	}
	n, rest := p.divide(x, ln2())
	power, _ := n.Int64()
	return shifted(p.sum(number(1), rest, func(k int64) (int64, int64) { return 1, k }), int(power))
}

func (p reference) log(x *big.Float) *big.Float {
	if x.Sign() <= 0 {
		return nil
	}
	power := p.mul(x, number(1.4)).MantExp(nil) - 1 // which leaves m near 1
	m := shifted(x, -power)
	return p.add(p.mul(number(float64(power)), ln2()), shifted(p.oddPowers(p.div(p.sub(m, number(1)), p.add(m, number(1))), 1), 1))
}

func (p reference) sin(x *big.Float) *big.Float {
	_, x = p.divide(x, shifted(pi(), 1))
	return p.sum(x, p.mul(x, x), func(k int64) (int64, int64) { return -1, 2 * k * (2*k + 1) })
}

func (p reference) cos(x *big.Float) *big.Float {
	_, x = p.divide(x, shifted(pi(), 1))
	return p.sum(number(1), p.mul(x, x), func(k int64) (int64, int64) { return -1, 2 * k * (2*k - 1) })
}

func (p reference) sqrt(x *big.Float) *big.Float {
	if x.Sign() < 0 {
		return nil
	}
	return p.new().Sqrt(x)
}

// atan halves the angle three times.
func (p reference) atan(x *big.Float) *big.Float {
	for range 3 {
		x = p.div(x, p.add(number(1), p.sqrt(p.add(number(1), p.mul(x, x)))))
	}
	return shifted(p.oddPowers(x, -1), 3)
}

func (p reference) atan2(y, x *big.Float) *big.Float {
	switch {
	case x == nil || y == nil || x.Sign() == 0 && y.Sign() == 0:
		return nil
	case x.Sign() == 0:
		return withSign(shifted(pi(), -1), y)
	case x.Sign() < 0:
		return p.add(p.atan(p.div(y, x)), withSign(pi(), y))
	}
	return p.atan(p.div(y, x))
}

func (p reference) pow(x, y *big.Float) *big.Float {
	switch {
	case y.Sign() == 0:
		return number(1)
	case x.Sign() == 0 && y.Sign() > 0:
		return x
	case x.Sign() == 0 || x.Sign() < 0 && !y.IsInt():
		return nil
	}
	power := p.exp(p.mul(y, p.log(absolute(x))))
	if isOdd := !shifted(y, -1).IsInt(); isOdd {
		return withSign(power, x)
	}
	return power
}

// quotient is x/y, or nil if there is none.
func (p reference) quotient(x, y *big.Float) *big.Float {
	if x == nil || y.Sign() == 0 {
		return nil
	}
	return p.div(x, y)
}

// apply returns the value of op, or nil where it has none. It loses a few bits, of the
// result or of 1, whichever is larger; the tangent loses as many more as its exponent.
func (p reference) apply(op ir.Op, x, y, z *big.Float) *big.Float {
	one := number(1)
	switch op {
	case ir.Add:
		return exactly.add(x, y)
	case ir.Sub:
		return exactly.sub(x, y)
	case ir.Mul:
		return exactly.mul(x, y)
	case ir.FMA:
		return exactly.add(exactly.mul(x, y), z)
	case ir.Div:
		return p.quotient(x, y)
	case ir.Neg:
		return negated(x)
	case ir.Abs:
		return absolute(x)
	case ir.Copysign:
		return withSign(x, y)
	case ir.Min, ir.Max:
		if (x.Cmp(y) < 0) == (op == ir.Min) {
			return x
		}
		return y
	case ir.Floor:
		return floorOf(x)
	case ir.Ceil:
		return negated(floorOf(negated(x)))
	case ir.Trunc:
		return truncated(x)
	case ir.Round:
		return truncated(exactly.add(x, withSign(number(0.5), x)))
	case ir.Mod:
		if y.Sign() == 0 {
			return nil
		}
		return exactly.sub(x, exactly.mul(truncated(exactly.div(x, y)), y))
	case ir.Sqrt:
		return p.sqrt(x)
	case ir.Hypot:
		return p.sqrt(p.add(p.mul(x, x), p.mul(y, y)))
	case ir.Cbrt:
		return withSign(p.pow(absolute(x), p.div(one, number(3))), x)
	case ir.Pow:
		return p.pow(x, y)
	case ir.Exp:
		return p.exp(x)
	case ir.Expm1:
		return p.sub(p.exp(x), one)
	case ir.Sinh:
		return shifted(p.sub(p.exp(x), p.exp(negated(x))), -1)
	case ir.Cosh:
		return shifted(p.add(p.exp(x), p.exp(negated(x))), -1)
	case ir.Tanh:
		return p.sub(one, p.div(number(2), p.add(p.exp(shifted(x, 1)), one)))
	case ir.Log:
		return p.log(x)
	case ir.Log1p:
		return p.log(exactly.add(one, x))
	case ir.Log2:
		return p.quotient(p.log(x), ln2())
	case ir.Log10:
		return p.quotient(p.log(x), p.log(number(10)))
	case ir.Atanh:
		if absolute(x).Cmp(one) >= 0 {
			return nil
		}
		return shifted(p.log(p.div(p.add(one, x), p.sub(one, x))), -1)
	case ir.Sin:
		return p.sin(x)
	case ir.Cos:
		return p.cos(x)
	case ir.Tan:
		return p.div(p.sin(x), p.cos(x))
	case ir.Atan:
		return p.atan(x)
	case ir.Atan2:
		return p.atan2(x, y)
	case ir.Asin:
		return p.atan2(x, p.sqrt(p.sub(one, exactly.mul(x, x))))
	case ir.Acos:
		return p.atan2(p.sqrt(p.sub(one, exactly.mul(x, x))), x)
	}
	panic("the reference lacks " + op.String())
}
