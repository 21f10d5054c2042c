package ir

import (
	"math"
	"math/big"
	"slices"

	"github.com/stablefp/stablefp/internal/interval"
)

// EncloseScaled is EncloseBig, but goes on past an exponential that is too large or too small
// for a Big. An operation without a rule for such numbers takes a small one as an interval
// that reaches 0, and has no enclosure for a large one.
func EncloseScaled(prec uint, op Op, args ...interval.Scaled) (interval.Scaled, interval.Status) {
	if slices.ContainsFunc(args, func(x interval.Scaled) bool { return x.IsOpen }) {
		return encloseOpen(prec, op, args)
	}
	isScaled := slices.ContainsFunc(args, func(x interval.Scaled) bool { return x.Power != nil })
	if isScaled || startsScale(op, args) {
		if result, status, ok := computeScaled(interval.Precision(prec), op, args); ok {
			return result, status
		}
	}
	var plain [3]interval.Big
	for i, arg := range args {
		var status interval.Status
		if plain[i], status = arg.Plain(); status != interval.Defined {
			return interval.Scaled{}, status
		}
	}
	result, status := EncloseBig(prec, op, plain[:len(args)]...)
	return interval.Scaled{Big: result}, status
}

// encloseOpen takes each open operand at its near end. That gives the near end of a result
// that grows with them, and the far end of one that shrinks. The rules of the functions
// that level off hold for every huge argument as they are.
func encloseOpen(prec uint, op Op, args []interval.Scaled) (interval.Scaled, interval.Status) {
	x, y, closed := args[0], args[min(1, len(args)-1)], slices.Clone(args)
	for i := range closed {
		closed[i].IsOpen = false
	}
	result, status := EncloseScaled(prec, op, closed...)
	if status != interval.Defined {
		return result, status
	}
	pullsAlong := func(term interval.Scaled) bool { return !term.IsOpen || term.Lo.Sign() == result.Lo.Sign() }
	var grows bool
	switch op {
	case Neg, Abs, Mul, Sqrt, Cbrt, Hypot, Sinh, Cosh:
		grows = true
	case Add:
		grows = pullsAlong(x) && pullsAlong(y)
	case Sub:
		grows = pullsAlong(x) && pullsAlong(y.Neg())
	case Div:
		if !x.IsOpen {
			return result.ReachingZero(), status
		}
		grows = !y.IsOpen
	case Exp, Expm1, Atan, Tanh, Erf, Erfc:
		return result, status
	}
	if result.IsOpen = true; !grows || !result.IsHuge() {
		return interval.Scaled{}, interval.TooLarge
	}
	return result, status
}

// startsScale reports whether op may make a number that needs a Power from ones that do not.
func startsScale(op Op, args []interval.Scaled) bool {
	if op == Pow { // the logarithm of the base is under its exponent, plus one
		lo, hi := args[0].Lo.MantExp(nil), args[0].Hi.MantExp(nil)
		log := interval.BigPoint(float64(max(lo, -lo, hi, -hi) + 1))
		return interval.Precision(8).Mul(log, args[1].Big).IsHugeExponent()
	}
	if op == Mul || op == Div {
		return slices.ContainsFunc(args, func(x interval.Scaled) bool {
			exp := x.Abs().Hi.MantExp(nil)
			return max(exp, -exp) > interval.MaxExp/2
		})
	}
	f := op.Info().Smooth
	return f != nil && f.ScaledFrom > 0 && args[0].Interval().Mag() >= f.ScaledFrom
}

// computeScaled reports false if op has no rule for args.
func computeScaled(p interval.Precision, op Op, args []interval.Scaled) (result interval.Scaled, status interval.Status, ok bool) {
	x, y := args[0], args[min(1, len(args)-1)]
	square := func(x interval.Scaled) interval.Scaled { return p.MulScaled(abs(x), abs(x)) }
	if op == Div || op == Sqrt {
		if status = domain(op, x.Sketch(), y.Sketch()); status != interval.Defined {
			return result, status, true
		}
	}
	switch op {
	case Add:
		result = p.AddScaled(x, y)
	case Sub:
		result = p.AddScaled(x, y.Neg())
	case Mul:
		result = p.MulScaled(x, y)
	case Div:
		result = p.DivScaled(x, y)
	case FMA:
		result = p.AddScaled(p.MulScaled(x, y), args[2])
	case Neg:
		result = x.Neg()
	case Abs:
		result = abs(x)
	case Sqrt:
		result = interval.RootScaled(x, 2, p.Sqrt)
	case Hypot:
		result = interval.RootScaled(p.AddScaled(square(x), square(y)), 2, p.Sqrt)
	case Min, Max:
		sign, isSure := p.AddScaled(x, y.Neg()).Sign()
		if (sign < 0) == (op == Max) {
			x = y
		}
		return x, interval.Defined, isSure
	case Pow:
		return powScaled(p+interval.GuardBits, x, y)
	default:
		f := op.Info().Smooth
		if f != nil && f.EncloseScaled != nil {
			result, status, ok = f.EncloseScaled(p+interval.GuardBits, x)
		}
		if !ok && f != nil && isTiny(x) {
			return throughZero(p+interval.GuardBits, f, x)
		}
		return result, status, ok
	}
	return result, interval.Defined, true
}

// isTiny reports whether x is so small that it needs a Power, which puts it below 2⁻⁸⁰⁰⁰.
func isTiny(x interval.Scaled) bool { return x.Power != nil && x.Power.Sign() < 0 }

// throughZero encloses f of a tiny x, if f(0) = 0. Near 0, the slope of each such function but
// cbrt changes by less than x does, so f(x)/x is within 2t of f(t)/t for any small t above |x|.
func throughZero(p interval.Precision, f *Smooth, x interval.Scaled) (result interval.Scaled, status interval.Status, ok bool) {
	if f.Rational == nil {
		return result, status, false
	}
	if atZero := f.Rational(new(big.Rat)); atZero == nil || atZero.Sign() != 0 {
		return result, status, false
	}
	end := new(big.Float).SetMantExp(big.NewFloat(1), -min(int(p), 8000))
	t := interval.Big{Lo: end, Hi: end}
	value, status := f.EncloseBig(p, t)
	slope := p.Add(p.Div(value, t), p.Mul(interval.Within(2).Big(), t))
	return p.MulScaled(x, interval.Scaled{Big: slope}), status, true
}

func abs(x interval.Scaled) interval.Scaled { return interval.Scaled{Big: x.Abs(), Power: x.Power} }

// powScaled encloses xʸ as exp(y·log|x|), with the sign of an odd power.
func powScaled(p interval.Precision, x, y interval.Scaled) (result interval.Scaled, status interval.Status, ok bool) {
	sign, hasSign := x.Sign()
	isWhole := y.Power == nil && y.IsPoint() && y.Lo.IsInt()
	if !hasSign || sign == 0 || sign < 0 && !isWhole {
		return result, status, false
	}
	log, _ := p.LogScaled(abs(x))
	result, status = p.ExpScaled(p.MulScaled(y, log))
	if isOdd := sign < 0 && !new(big.Float).SetMantExp(y.Lo, -1).IsInt(); isOdd && status == interval.Defined {
		result = result.Neg()
	}
	return result, status, true
}

// The rest of this file has the rules of the smooth functions; see Smooth.EncloseScaled.

type scaledRule = func(p interval.Precision, x interval.Scaled) (result interval.Scaled, status interval.Status, ok bool)

func expScaled(p interval.Precision, x interval.Scaled) (interval.Scaled, interval.Status, bool) {
	result, status := p.ExpScaled(x)
	return result, status, true
}

// exponentials is the rule of a·eˣ + b·e⁻ˣ + c. Near 0 that would cancel, so a small x is left to EncloseBig.
func exponentials(a, b, c float64) scaledRule {
	return func(p interval.Precision, x interval.Scaled) (sum interval.Scaled, status interval.Status, ok bool) {
		if isTiny(x) {
			return sum, status, false
		}
		sum = scaledPoint(c)
		isOpen := false
		for _, weight := range []float64{a, b} {
			if weight != 0 {
				power, status := p.ExpScaled(x)
				if status != interval.Defined {
					return sum, status, true
				}
				sum = p.AddScaled(sum, p.MulScaled(scaledPoint(weight), power))
				isOpen = isOpen || power.IsOpen
			}
			x = x.Neg()
		}
		sum.IsOpen = isOpen
		return sum, interval.Defined, true
	}
}

// logarithm is the rule of log(x + offset)/log(base), where a base of 0 stands for e.
func logarithm(offset, base float64) scaledRule {
	return func(p interval.Precision, x interval.Scaled) (interval.Scaled, interval.Status, bool) {
		if offset != 0 && isTiny(x) {
			return interval.Scaled{}, interval.Doubtful, false
		}
		if x = p.AddScaled(x, scaledPoint(offset)); x.Lo.Sign() <= 0 {
			return interval.Scaled{}, interval.Doubtful, false
		}
		result, status := p.LogScaled(x)
		if base != 0 {
			unit, _ := p.LogScaled(scaledPoint(base))
			result = p.DivScaled(result, unit)
		}
		return result, status, true
	}
}

func cbrtScaled(p interval.Precision, x interval.Scaled) (interval.Scaled, interval.Status, bool) {
	return interval.RootScaled(x, 3, func(m interval.Big) interval.Big {
		root, _ := p.Cbrt(m)
		return root
	}), interval.Defined, true
}

// erfcScaled takes exp(−x²) apart where x is large. Past what a Big holds, erfc x is
// between 0 and exp(−x²), or within 1/|x| of 2.
func erfcScaled(p interval.Precision, x interval.Scaled) (interval.Scaled, interval.Status, bool) {
	if x.Lo.Sign() <= 0 {
		erf, status, ok := levelling(interval.Precision.Erf)(p, x)
		if !ok {
			return erf, status, false
		}
		return p.AddScaled(scaledPoint(1), erf.Neg()), status, true
	}
	factor := interval.Interval{Lo: 0, Hi: 1}.Big()
	if x.Power == nil {
		factor = p.ScaledErfc(x.Big)
	} else if isTiny(x) {
		return interval.Scaled{}, interval.Doubtful, false
	}
	exactly := 2*interval.Precision(max(x.Lo.MinPrec(), x.Hi.MinPrec())) + p
	decay, status := p.ExpScaled(exactly.MulScaled(x, x).Neg())
	if status != interval.Defined {
		return decay, status, true
	}
	return p.MulScaled(decay, interval.Scaled{Big: factor}), status, true
}

func scaledPoint(x float64) interval.Scaled { return interval.Scaled{Big: interval.BigPoint(x)} }

// levelling is the rule of an odd function that rises to a limit, and is within 1/x of it.
func levelling(enclose func(interval.Precision, interval.Big) (interval.Big, interval.Status)) scaledRule {
	return func(p interval.Precision, x interval.Scaled) (interval.Scaled, interval.Status, bool) {
		if !x.IsHuge() {
			return interval.Scaled{}, interval.Doubtful, false
		}
		far := new(big.Float).SetMantExp(big.NewFloat(math.Copysign(1, float64(x.Lo.Sign()))), int(p))
		value, status := enclose(p, interval.Big{Lo: far, Hi: far})
		slack := p.Div(interval.Within(1).Big(), interval.Big{Lo: far, Hi: far})
		return interval.Scaled{Big: p.Add(value, slack)}, status, true
	}
}
