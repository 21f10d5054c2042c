package realeval

import (
	"iter"
	"math"
	"math/big"

	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
)

// A Value is a real number, known exactly or by an enclosure. It is immutable,
// and the zero Value is 0.
type Value struct {
	float     float64 // the number, if the rest is unset
	exact     *rational
	enclosure interval.Big
}

// valueBits is the relative accuracy sought for an irrational number: enough to
// measure the round-off error of a float64 to many digits.
const valueBits = 100

// Value returns a number. It is exact if rationals of MaxBits can compute it.
// Otherwise it is an enclosure, of relative width 2⁻¹⁰⁰ if the precision limit
// allows; failing that, one whose ends round to the same float64. One end is infinite
// for a huge exponential.
func (e *Evaluator) Value(id ir.ID) (Value, error) {
	c := e.need(id)
	if c.err != nil {
		return Value{}, c.err
	}
	id = c.same
	if c.box.IsPoint() {
		return Value{float: c.box.Lo}, nil
	}
	exact, why := e.exact(id, MaxBits)
	if exact != nil {
		return Value{exact: exact}, nil
	}
	var x interval.Big
	var status interval.Status
	for prec := range e.valuePrecisions(why) {
		x, status = e.enclose(id, prec)
		switch {
		case status == interval.TooLarge && e.detailOf(id).enclosure.IsHuge():
			return hugeValue(e.detailOf(id).enclosure.Lo.Sign()), nil
		case status != interval.Defined:
		case x.IsPoint() || e.rootBound(id).provesZero(x):
			if _, ok := x.Sign(); !ok {
				return Value{}, nil
			}
			return Value{enclosure: x}, nil
		case isNarrow(x, valueBits), isNarrow(e.detailOf(id).enclosure.Big, valueBits): // x has lost the digits of a tiny exponential
			return Value{enclosure: x}, nil
		}
	}
	if status == interval.Defined {
		lo, _ := x.Lo.Float64()
		if hi, _ := x.Hi.Float64(); lo == hi {
			return Value{enclosure: x}, nil
		}
	}
	return Value{}, e.fail(id, e.whyUnknown(status, why, nil))
}

// hugeValue returns the enclosure of a number of the given sign that is past 2^(MaxBits/2) in size.
func hugeValue(sign int) Value {
	x := interval.Big{Lo: new(big.Float).SetMantExp(big.NewFloat(1), MaxBits/2), Hi: big.NewFloat(math.Inf(1))}
	if sign < 0 {
		x = x.Neg()
	}
	return Value{enclosure: x}
}

// valuePrecisions are those of the stages. For a rational that is too long to
// hold, and unless the caller set a limit, they go on to as many bits as it might
// have had: Newton's method cancels that many on its way to a root at zero.
func (e *Evaluator) valuePrecisions(why error) iter.Seq[uint] {
	return func(yield func(uint) bool) {
		for s := range e.stages() {
			if !yield(s.prec) {
				return
			}
		}
		for prec := 2 * e.limits.Precision; why == ErrTooLarge && e.byDefault && prec <= MaxBits && yield(prec); {
			prec *= 2
		}
	}
}

// Rat returns a copy of the number, or nil if it is not known exactly.
func (v Value) Rat() *big.Rat {
	switch {
	case v.exact != nil:
		return v.exact.rat()
	case v.enclosure.Lo == nil:
		return new(big.Rat).SetFloat64(v.float)
	case v.enclosure.IsPoint():
		r, _ := v.enclosure.Lo.Rat(nil)
		return r
	}
	return nil
}

// Enclosure returns an interval around the number, of prec bits if it is exact.
// The caller must not change its ends.
func (v Value) Enclosure(prec uint) interval.Big {
	switch {
	case v.exact != nil:
		return v.exact.enclose(prec)
	case v.enclosure.Lo == nil:
		return interval.BigPoint(v.float)
	}
	return v.enclosure
}

// Float64 returns the float64 nearest to the number, or to its enclosure's middle.
func (v Value) Float64() float64 {
	var x float64
	switch {
	case v.exact != nil:
		x, _ = v.exact.rat().Float64()
	case v.enclosure.Lo == nil:
		x = v.float
	default:
		sum := new(big.Float).Add(v.enclosure.Lo, v.enclosure.Hi)
		x, _ = sum.SetMantExp(sum, -1).Float64()
	}
	if x == 0 {
		return math.Abs(x) // the reals have one zero
	}
	return x
}
