package interval

import (
	"math/big"

	"github.com/stablefp/stablefp/internal/ir"
)

const (
	// MaxExp limits results to magnitudes below 2^MaxExp. Ends below 2^−MaxExp
	// are rounded outward to that or to zero.
	MaxExp = 1 << 18

	minPrec   = 2
	guardBits = 32
)

// ApplyBig encloses the values that the arithmetic operation op has on args,
// with ends of prec bits. It ignores spare operands. The result is valid only
// if the status is Defined. Results on both sides of 2^MaxExp are Doubtful.
//
// On points the width is a few units in the last place, except that sin, cos
// and tan do not reduce arguments of 2^16384 or more: the first two give [−1, 1].
func ApplyBig(prec uint, op ir.Op, args ...Big) (Big, Status) {
	operands := [3]Big{bigZero, bigZero, bigZero}
	copy(operands[:], args[:min(len(args), op.Info().Arity)])
	x, y, z := operands[0], operands[1], operands[2]
	status := Defined
	if op == ir.Div || op == ir.Sqrt || op.Info().Class != ir.Basic {
		status = domain(op, x.sketch(), y.sketch())
	}
	if op == ir.Pow && x.Lo.Sign() < 0 {
		status = negativeBase(status, x.Hi.Sign() < 0, y.IsPoint(), y.holdsInteger())
	}
	if status != Defined {
		return Big{}, status
	}
	p := precision(max(prec, minPrec))
	var result Big
	if op.Info().Class == ir.Basic {
		result = p.basic(op, x, y, z)
	} else if op.Info().Class == ir.Discrete {
		result = p.discrete(op, x, y)
	} else if result, status = (p + guardBits).elementary(op, x, y); status == Defined {
		result = p.round(result)
	} else {
		return Big{}, status
	}
	return result.limit()
}

func (p precision) basic(op ir.Op, x, y, z Big) Big {
	switch op {
	case ir.Add:
		return p.add(x, y)
	case ir.Sub:
		return p.sub(x, y)
	case ir.Mul:
		return p.mul(x, y)
	case ir.Div:
		return p.div(x, y)
	case ir.Neg:
		return x.neg()
	case ir.Abs:
		return x.abs()
	case ir.Sqrt:
		return p.sqrt(x)
	case ir.Min:
		return Big{lesserBig(x.Lo, y.Lo), lesserBig(x.Hi, y.Hi)}
	case ir.Max:
		return Big{greaterBig(x.Lo, y.Lo), greaterBig(x.Hi, y.Hi)}
	}
	exact := precision(max(x.Lo.Prec(), x.Hi.Prec()) + max(y.Lo.Prec(), y.Hi.Prec()))
	return p.add(max(exact, p).mul(x, y), z)
}

func (p precision) elementary(op ir.Op, x, y Big) (Big, Status) {
	switch op {
	case ir.Exp:
		return p.exp(x)
	case ir.Log:
		return x.rising(p.logAt), Defined
	case ir.Pow:
		return p.pow(x, y)
	case ir.Sin:
		return p.wave(x, 0), Defined
	case ir.Cos:
		return p.wave(x, 1), Defined
	case ir.Tan:
		return p.tan(x)
	case ir.Asin:
		return x.rising(p.asinAt), Defined
	case ir.Acos:
		return x.neg().rising(p.acosOfNegated), Defined
	case ir.Atan:
		return p.atan(x), Defined
	case ir.Hypot:
		return p.sqrt(p.add(p.square(x), p.square(y))), Defined
	}
	return p.atan2(x, y), Defined
}

var bigTiny = bigOne.shift(-MaxExp).Lo

// limit keeps exponents within ±MaxExp, since a sum takes time and memory in
// proportion to the gap between them.
func (x Big) limit() (Big, Status) {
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

func (x Big) holdsInteger() bool {
	if x.holdsZero() || x.Lo.IsInt() || x.Hi.IsInt() {
		return true
	}
	lo, _ := x.Lo.Int(nil)
	hi, _ := x.Hi.Int(nil)
	return lo.Cmp(hi) != 0
}
