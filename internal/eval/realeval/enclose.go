package realeval

import (
	"math/big"

	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
)

// enclose returns an interval around id, computed with at least prec bits.
func (e *Evaluator) enclose(id ir.ID, prec uint) (interval.Big, interval.Status) {
	x, status := e.encloseScaled(id, prec)
	if status != interval.Defined {
		return interval.Big{}, status
	}
	return x.Plain()
}

// encloseScaled is enclose for a number of any size.
func (e *Evaluator) encloseScaled(id ir.ID, prec uint) (interval.Scaled, interval.Status) {
	d := e.detailOf(id)
	if d.triedPrec < prec {
		enclosure, status := e.encloseAnew(id, prec)
		if status == interval.Defined {
			d.enclosure = within(enclosure, e.cells[id].box)
		}
		d.triedPrec, d.status = prec, status
		if status == interval.Defined && d.enclosure.IsPoint() {
			d.triedPrec = MaxBits
		}
	}
	if d.enclosure.Lo != nil {
		return d.enclosure, interval.Defined
	}
	return d.enclosure, d.status
}

func (e *Evaluator) encloseAnew(id ir.ID, prec uint) (x interval.Scaled, status interval.Status) {
	c, n := &e.cells[id], &e.program.Nodes[id]
	switch {
	case c.box.IsPoint():
		x.Big = interval.BigPoint(c.box.Lo)
	case !e.spend(&e.intervalWork, enclosureCost(n.Op, prec)):
		return x, interval.TooLarge
	case c.exact != nil:
		x.Big = c.exact.enclose(prec)
	case n.Op == ir.Const:
		x.Big = interval.BigOfRat(n.Real, prec)
	case n.Op == ir.Copysign:
		if x, status = e.encloseScaled(e.operand(n, 0), prec); status != interval.Defined {
			return x, status
		}
		if x.Big = x.Abs(); e.chosen(id).num.Sign() < 0 {
			x = x.Neg()
		}
	case n.Op.IsDiscrete():
		x.Big, status = e.encloseChosen(id, prec)
		return x, status
	default:
		var args [3]interval.Scaled
		for i := range n.Operands() {
			if args[i], status = e.encloseScaled(e.operand(n, i), prec); status != interval.Defined {
				return x, status
			}
		}
		return ir.EncloseScaled(prec, n.Op, args[:n.Op.Info().Arity]...)
	}
	return x, interval.Defined
}

// enclosureCost is fitted to measurements from 128 to 65,536 bits.
func enclosureCost(op ir.Op, prec uint) int64 {
	words := int64(prec / 64)
	series := (words + 2) * (words + 80)
	if f := op.Info().Smooth; f != nil {
		return f.BigCost * series
	}
	switch op {
	case ir.Sqrt, ir.Hypot:
		return 2 * (words + 8) * (words + 256)
	case ir.Atan2:
		return 170 * series
	case ir.Pow:
		return 320 * series
	}
	return 2*wordCost*(words+4) + words*words/2
}

// within cuts x down to box, which may know more: that a square is not negative, say.
func within(x interval.Scaled, box interval.Interval) interval.Scaled {
	if x.Power != nil {
		return x
	}
	if lo := big.NewFloat(box.Lo); x.Lo.Cmp(lo) < 0 {
		x.Lo = lo
	}
	if hi := big.NewFloat(box.Hi); x.Hi.Cmp(hi) > 0 {
		x.Hi = hi
	}
	return x
}
