package ir

import (
	"math/big"

	"github.com/stablefp/stablefp/internal/interval"
)

// EncloseBig encloses the values that the arithmetic operation op has on args,
// with ends of prec bits. It ignores spare operands. The result is valid only
// if the status is Defined. Results on both sides of 2^MaxExp are Doubtful.
//
// On points the width is a few units in the last place, except that sin, cos
// and tan do not reduce arguments of 2^16384 or more: the first two give [−1, 1].
func EncloseBig(prec uint, op Op, args ...interval.Big) (interval.Big, interval.Status) {
	operands := [3]interval.Big{bigZero, bigZero, bigZero}
	copy(operands[:], args[:min(len(args), op.Info().Arity)])
	x, y, z := operands[0], operands[1], operands[2]
	status := interval.Defined
	if op == Div || op == Sqrt || op.Info().Class != Basic {
		status = domain(op, x.Sketch(), y.Sketch())
	}
	if op == Pow && x.Lo.Sign() < 0 {
		status = negativeBase(status, x.Hi.Sign() < 0, y.IsPoint(), y.HoldsInteger())
	}
	if status != interval.Defined {
		return interval.Big{}, status
	}
	p := interval.Precision(max(prec, interval.MinPrec))
	if op.Info().Class != Elementary {
		return computeBig(p, op, x, y, z).Limit()
	}
	result, status := elementaryBig(p+interval.GuardBits, op, x, y)
	if status != interval.Defined {
		return interval.Big{}, status
	}
	return p.Round(result).Limit()
}

var bigZero = interval.BigPoint(0)

// computeBig encloses a basic or a discrete operation.
func computeBig(p interval.Precision, op Op, x, y, z interval.Big) interval.Big {
	switch op {
	case Add:
		return p.Add(x, y)
	case Sub:
		return p.Sub(x, y)
	case Mul:
		return p.Mul(x, y)
	case Div:
		return p.Div(x, y)
	case Neg:
		return x.Neg()
	case Abs:
		return x.Abs()
	case Sqrt:
		return p.Sqrt(x)
	case Min:
		return x.Min(y)
	case Max:
		return x.Max(y)
	case FMA:
		return p.FMA(x, y, z)
	case Mod:
		return p.Mod(x, y)
	case Copysign:
		return x.Copysign(y)
	}
	return p.Round(x.ToInteger(func(r *big.Rat) *big.Int { return ToInteger(op, r) }))
}

func elementaryBig(p interval.Precision, op Op, x, y interval.Big) (interval.Big, interval.Status) {
	switch op {
	case Pow:
		return p.Pow(x, y)
	case Hypot:
		return p.Hypot(x, y), interval.Defined
	case Atan2:
		return p.Atan2(x, y), interval.Defined
	}
	return table[op].Smooth.EncloseBig(p, x)
}
