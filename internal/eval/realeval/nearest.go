package realeval

import (
	"iter"
	"math"
	"math/big"

	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
)

// Nearest returns the value of format that is nearest to a number, and of two the even one.
// A number that underflows gives the zero of its sign. A true zero gives +0, and so does a
// number that is too small to round to anything else, if the precision does not reach its sign.
//
// It is Ziv's loop: enclose the number at more and more bits, until both ends round alike.
// They never do if it is just halfway between two floats. That is a tie, which only
// rationals or the separation bound can prove.
func (e *Evaluator) Nearest(id ir.ID, format ir.Format) (float64, error) {
	c := e.need(id)
	if c.err != nil {
		return 0, c.err
	}
	id = c.same
	reason, isZero := ErrUndecidable, false
	for s := range e.roundingStages() {
		exact, why := e.exact(id, s.bits)
		if exact != nil {
			nearest, _ := format.RoundRat(exact.rat())
			return nearest, nil
		}
		scaled, status := e.encloseScaled(id, s.prec)
		if reason = e.whyUnknown(status, why, nil); status != interval.Defined {
			continue
		}
		below, above := roundEnd(format, scaled.Lo, scaled.Power), roundEnd(format, scaled.Hi, scaled.Power)
		if math.Float64bits(below) == math.Float64bits(above) {
			return below, nil
		}
		isZero = below == above
		x, status := scaled.Plain()
		tie := between(format, below, above)
		if status != interval.Defined || tie == nil {
			continue
		}
		gap, _ := ir.EncloseBig(64, ir.Sub, x, interval.BigOfRat(tie, 64))
		isProved := e.rootBound(id).add(boundOfRational(ofRat(tie))).provesZero(gap)
		if isProved || !isZero && e.assumesTie(s, reason, gap, x) {
			nearest, _ := format.RoundRat(tie)
			return nearest, nil
		}
	}
	if isZero && e.cancelled == nil {
		return 0, nil
	}
	return 0, e.fail(id, reason)
}

// roundingStages double the precision. But a result that the first stage cannot round has
// usually cancelled about as many bits as some argument's exponent, as (x + 1) − x does,
// so the second stage starts there.
func (e *Evaluator) roundingStages() iter.Seq[stage] {
	const first = 96
	return func(yield func(stage) bool) {
		spread, most := 0, e.limits.Precision
		for _, x := range e.args {
			_, exp := math.Frexp(x)
			spread = max(spread, exp, -exp)
		}
		for prec := uint(first); prec < most; prec = max(2*prec, first+uint(spread)) {
			if !yield(stage{int(prec) * 16, prec}) {
				return
			}
		}
		_ = yield(stage{min(int(most)*4, MaxBits), most}) && yield(stage{MaxBits, most})
	}
}

// roundEnd rounds end·2^power, where power may be nil.
func roundEnd(format ir.Format, end *big.Float, power *big.Int) float64 {
	const beyondEveryFormat = 1100
	exp := big.NewInt(int64(end.MantExp(nil)))
	if power != nil {
		exp.Add(exp, power)
	}
	switch sign := float64(end.Sign()); {
	case sign == 0:
		return 0
	case exp.CmpAbs(big.NewInt(beyondEveryFormat)) <= 0:
	case exp.Sign() > 0:
		return math.Inf(end.Sign())
	default:
		return math.Copysign(0, sign)
	}
	if power != nil {
		end = new(big.Float).SetMantExp(end, int(power.Int64()))
	}
	if format == ir.Binary64 {
		nearest, _ := end.Float64()
		return nearest
	}
	r, _ := end.Rat(nil)
	nearest, _ := format.RoundRat(r)
	return nearest
}

// between returns the one number at which rounding goes from below to above, or nil if
// they are no neighbours. Between −0 and +0 that is 0.
func between(format ir.Format, below, above float64) *big.Rat {
	if below != above && format.Rank(below)+1 != format.Rank(above) {
		return nil
	}
	// Rounding takes an infinity for the next power of two.
	ratOf := func(x float64) *big.Rat {
		if math.IsInf(x, 0) {
			return new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(int64(math.Copysign(1, x))), uint(format.Emax()+1)))
		}
		return new(big.Rat).SetFloat64(x)
	}
	sum := new(big.Rat).Add(ratOf(below), ratOf(above))
	return sum.Quo(sum, big.NewRat(2, 1))
}
