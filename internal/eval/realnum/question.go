package realnum

import (
	"math"

	"github.com/stablefp/stablefp/internal/eval/extended"
	"github.com/stablefp/stablefp/internal/ir"
)

// This file has the questions that a twin asks. Each is answered from the two floats
// if they can tell, and otherwise from the records.

// Less reports whether x < y.
func (z *Run) Less(x, y Real) bool { return z.order(x, y) == ir.Less }

// LessEq reports whether x ≤ y.
func (z *Run) LessEq(x, y Real) bool { return z.order(x, y)&(ir.Less|ir.Same) != 0 }

// Greater reports whether x > y.
func (z *Run) Greater(x, y Real) bool { return z.order(x, y) == ir.Greater }

// GreaterEq reports whether x ≥ y.
func (z *Run) GreaterEq(x, y Real) bool { return z.order(x, y)&(ir.Greater|ir.Same) != 0 }

// Equal reports whether x = y.
func (z *Run) Equal(x, y Real) bool { return z.order(x, y) == ir.Same }

func (z *Run) order(x, y Real) ir.Order {
	switch gap, doubt := roughGap(x, y); {
	case gap > doubt:
		return ir.Greater
	case gap < -doubt:
		return ir.Less
	}
	return z.closeOrder(x, y)
}

func (z *Run) closeOrder(x, y Real) (order ir.Order) {
	if z.how != nil {
		x, y = x.current(), y.current()
	}
	if order, isSure := quickOrder(x, y); isSure {
		return order
	}
	z.ask(x, y, func(h *history, x, y *extended.Number) { order = h.Order(x, y) })
	return order
}

func quickOrder(x, y Real) (order ir.Order, isSure bool) {
	switch {
	case x.isSpecial() && y.isSpecial():
		return ir.OrderOf(x.hi, y.hi), true
	case x.isSpecial():
		return ir.OrderOf(x.hi, 0), y.isKnown()
	case y.isSpecial():
		return ir.OrderOf(0, y.hi), x.isKnown()
	case x.how == y.how && x.how != nil && x.how != asItStands:
		return ir.Same, x.isKnown()
	}
	sign, isSure := x.unrecorded().Compare(y.unrecorded())
	return ir.OrderOfSign(sign), isSure
}

// ask puts a question about one or two current numbers to their histories. In a trial
// there are none, so it ends the trial.
func (z *Run) ask(x, y Real, question func(h *history, x, y *extended.Number)) {
	z.Effect()
	h := newHistory()
	if question(h, h.number(x.operand()), h.number(y.operand())); h.Err != nil {
		z.fail(callerPosition(), h.Err)
	}
	if h.improve(x); y.how != x.how {
		h.improve(y)
	}
	z.work.Add(h.Real.Work() + int64(len(h.numbers)+1)*questionWork)
}

// Float64 returns the float64 nearest to x.
func (z *Run) Float64(x Real) float64 {
	if nearest, isSure := x.Nearest64(); isSure && nearest != 0 {
		return nearest
	}
	return z.nearest(x, ir.Binary64)
}

// Float32 returns the float32 nearest to x.
func (z *Run) Float32(x Real) float32 { return float32(z.nearest(x, ir.Binary32)) }

func (z *Run) nearest(x Real, format ir.Format) float64 {
	if z.how != nil {
		x = x.current()
	}
	if x.isSpecial() || x.isExactZero() {
		return x.approximate()
	}
	nearest, isSure := Nearest(x, format)
	if !isSure {
		z.ask(x, x, func(h *history, x, _ *extended.Number) { nearest = h.Nearest(x, format) })
	}
	return nearest
}

// Int64 returns the integer part of x. If that is out of range, it converts the nearest float as Go does.
func (z *Run) Int64(x Real) int64 {
	switch hi, lo := z.integerPart(x); {
	case hi == 0x1p63 && lo < 0:
		return math.MaxInt64 + int64(lo+1)
	case math.Abs(hi) < 0x1p63 || hi == -0x1p63 && lo > 0:
		return int64(hi) + int64(lo)
	default:
		return int64(hi)
	}
}

// Uint64 is Int64 for a uint64.
func (z *Run) Uint64(x Real) uint64 {
	switch hi, lo := z.integerPart(x); {
	case hi == 0x1p64 && lo < 0:
		return math.MaxUint64 + uint64(int64(lo+1))
	case 0 <= hi && hi < 0x1p64:
		return uint64(hi) + uint64(int64(lo))
	default:
		return uint64(hi)
	}
}

// integerPart returns that of x as the float nearest to it, and the rest. Up to 2⁶⁴ the rest is exact.
func (z *Run) integerPart(x Real) (hi, lo float64) {
	if whole := x.unrecorded().Trunc().normalized(); whole.err == 0 && math.Abs(whole.hi) < 0x1p63 {
		return whole.hi, whole.lo
	}
	whole := z.Trunc(x)
	if hi = z.Float64(whole); math.Abs(hi) >= 0x1p53 && math.Abs(hi) <= 0x1p64 {
		lo = z.Float64(whole.Sub(z.Of(hi)))
	}
	return hi, lo
}

// Signbit reports whether x is negative or −0.
func (z *Run) Signbit(x Real) bool {
	if sign, isSure := x.sign(); isSure && sign != 0 {
		return sign < 0
	}
	switch z.order(x, z.Of(0)) {
	case ir.Less:
		return true
	case ir.Greater:
		return false
	}
	return math.Signbit(z.Float64(x))
}

// IsNaN reports whether x is not a number.
func (z *Run) IsNaN(x Real) bool { return !x.isKnown() && !z.Equal(x, x) }
