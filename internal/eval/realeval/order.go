package realeval

import (
	"cmp"
	"iter"
	"math"
	"math/big"

	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
)

// A detail is what big numbers have told of a node. The functions that take an
// ID from here on need one that has a value and stands for itself.
type detail struct {
	exact     *rational
	triedBits int   // the limit under which exact was last sought
	inexact   error // why it was not found: errIrrational or ErrTooLarge

	enclosure interval.Scaled // the best so far, if Lo is not nil
	triedPrec uint            // the precision at which it was last sought
	status    interval.Status // of that attempt

	bound *rootBound
}

func (e *Evaluator) detailOf(id ir.ID) *detail {
	c := &e.cells[id]
	if c.detail == nil {
		c.detail = new(detail)
	}
	return c.detail
}

// maxWork bounds what rationals may spend on one input, and intervals as much
// again. A unit is roughly a nanosecond; a stored word costs wordCost, so that
// memory stays near 100 MB.
const (
	maxWork  = 3 << 28
	wordCost = 160
)

// spend reports whether there was enough left in a budget.
func (e *Evaluator) spend(spent *int64, work int64) bool {
	if ctx := e.limits.Context; ctx != nil && e.cancelled == nil {
		e.cancelled = ctx.Err()
	}
	*spent += work
	return *spent <= maxWork && e.cancelled == nil
}

// A stage is an attempt with rationals of so many bits, and then intervals.
type stage struct {
	bits int
	prec uint
}

// stages go by turns, so that a long loop gets cheap intervals before it gets
// huge rationals, which only a tie needs.
func (e *Evaluator) stages() iter.Seq[stage] {
	return func(yield func(stage) bool) {
		most := e.limits.Precision
		prec := min(128, most)
		for ; prec < most; prec *= 4 {
			if !yield(stage{int(prec) * 16, prec}) {
				return
			}
		}
		_ = yield(stage{min(int(most)*4, MaxBits), most}) && yield(stage{MaxBits, most})
	}
}

// order compares two numbers, or gives the reason why it cannot.
func (e *Evaluator) order(a, b ir.ID) (ir.Order, error) {
	if e.congruent(a, b) {
		return ir.Same, nil
	}
	order, reason := e.compare(a, b, 0)
	if order == ir.Same {
		if x, y := e.detailOf(a).exact, e.detailOf(b).exact; x != nil {
			e.learn(b, x)
		} else if y != nil {
			e.learn(a, y)
		}
	}
	return order, reason
}

// orderTo compares a number with a constant.
func (e *Evaluator) orderTo(a ir.ID, constant float64) (ir.Order, error) {
	possible := ir.Orders(e.cells[a].box, interval.Point(constant))
	if possible&(possible-1) == 0 {
		return possible, nil
	}
	order, reason := e.compare(a, ir.None, constant)
	if order == ir.Same {
		e.learn(a, ofFloat(constant))
	}
	return order, reason
}

// compare orders a and b, or if b is None, a and the constant.
//
// Each stage tries rationals, which settle anything that they can hold, and then
// intervals, which settle all but a tie. Intervals that overlap prove a tie only
// if their difference is smaller than any nonzero number of that form can be.
func (e *Evaluator) compare(a, b ir.ID, constant float64) (ir.Order, error) {
	reason := ErrUndecidable
	for s := range e.stages() {
		x, xWhy := e.exact(a, s.bits)
		var y *rational
		var yWhy error
		if b == ir.None {
			y = ofFloat(constant)
		} else {
			y, yWhy = e.exact(b, s.bits)
		}
		if x != nil && y != nil {
			return ir.OrderOfSign(x.cmp(y)), nil
		}
		if order := e.orderScaled(a, b, constant, s.prec); order != 0 {
			return order, nil
		}
		u, status := e.enclose(a, s.prec)
		v := interval.BigPoint(constant)
		if b != ir.None && status == interval.Defined {
			v, status = e.enclose(b, s.prec)
		}
		if reason = e.whyUnknown(status, xWhy, yWhy); status != interval.Defined {
			continue
		}
		switch {
		case u.Hi.Cmp(v.Lo) < 0:
			return ir.Less, nil
		case u.Lo.Cmp(v.Hi) > 0:
			return ir.Greater, nil
		case u.IsPoint() && v.IsPoint():
			return ir.Same, nil
		}
		other := boundOfRational(y)
		if b != ir.None {
			other = e.rootBound(b)
		}
		gap, status := ir.EncloseBig(64, ir.Sub, u, v)
		if status == interval.Defined && (e.rootBound(a).add(other).provesZero(gap) || e.assumesTie(s, reason, gap, u)) {
			return ir.Same, nil
		}
	}
	return 0, reason
}

// orderScaled is one stage of compare for sides of which either is past the range of a
// big.Float's sums. It returns 0 if neither is, or if their intervals meet.
func (e *Evaluator) orderScaled(a, b ir.ID, constant float64, prec uint) ir.Order {
	x, status := e.encloseScaled(a, prec)
	y := interval.Scaled{Big: interval.BigPoint(constant)}
	if b != ir.None && status == interval.Defined {
		y, status = e.encloseScaled(b, prec)
	}
	if status != interval.Defined || x.Power == nil && y.Power == nil {
		return 0
	}
	gap, status := ir.EncloseScaled(prec, ir.Sub, x, y)
	if status != interval.Defined {
		return 0
	}
	if sign, isSure := gap.Sign(); isSure {
		return ir.OrderOfSign(sign)
	}
	return 0
}

// assumesTie reports whether gap, the difference between a number in x and another,
// is to be taken as zero. The precision must be spent, and must have gone into
// digits on which the two agree: a gap that is merely wide says nothing.
func (e *Evaluator) assumesTie(s stage, reason error, gap, x interval.Big) bool {
	if !e.limits.AssumeTies || reason != ErrUndecidable || s.prec < e.limits.Precision {
		return false
	}
	negligible := max(x.Hi.MantExp(nil), 0) - cmp.Or(e.TieBits, int(s.prec/4))
	isNegligible := func(end *big.Float) bool { return end.Sign() == 0 || end.MantExp(nil) <= negligible }
	isTie := isNegligible(gap.Lo) && isNegligible(gap.Hi)
	e.AssumedTie = e.AssumedTie || isTie
	return isTie
}

// whyUnknown blames precision only if something irrational stood in the way, and
// intervals ran to the limit.
func (e *Evaluator) whyUnknown(status interval.Status, x, y error) error {
	if status == interval.TooLarge || e.intervalWork > maxWork || x != errIrrational && y != errIrrational {
		return ErrTooLarge
	}
	return ErrUndecidable
}

// learn records an exact value, which later enclosures then start from.
func (e *Evaluator) learn(id ir.ID, value *rational) {
	if d := e.detailOf(id); d.exact == nil {
		*d = detail{exact: value}
	}
}

// congruent reports whether a and b are equal because they are the same
// operations on equal rationals, as sin(x) and sin(y) are where x = y.
func (e *Evaluator) congruent(a, b ir.ID) bool {
	if a == b {
		return true
	}
	x, y := e.cells[a].box, e.cells[b].box
	if possible := ir.Orders(x, y); possible&ir.Same == 0 || possible == ir.Same {
		return possible == ir.Same
	}
	const smallBits = 1 << 11
	if r, _ := e.exact(a, smallBits); r != nil {
		s, _ := e.exact(b, smallBits)
		return s != nil && r.cmp(s) == 0
	}
	m, n := &e.program.Nodes[a], &e.program.Nodes[b]
	if m.Op != n.Op || !m.Op.IsArithmetic() {
		return false
	}
	key := [2]ir.ID{a, b}
	if known, ok := e.twins[key]; ok || !e.spend(&e.rationalWork, 8*wordCost) {
		return known
	}
	pair := func(i, j int) bool {
		return i >= m.Op.Info().Arity || e.congruent(e.operand(m, i), e.operand(n, j))
	}
	commutes := m.Op == ir.Add || m.Op == ir.Mul || m.Op == ir.Min || m.Op == ir.Max || m.Op == ir.FMA
	twins := (pair(0, 0) && pair(1, 1) || commutes && pair(0, 1) && pair(1, 0)) && pair(2, 2)
	if e.twins == nil {
		e.twins = map[[2]ir.ID]bool{}
	}
	e.twins[key] = twins
	return twins
}

// checkDomain returns nil if the operation n, whose float64 intervals leave it
// in doubt, is defined on its operands.
func (e *Evaluator) checkDomain(id ir.ID, n *ir.Node) error {
	x, f := e.operand(n, 0), n.Op.Info().Smooth
	if f != nil {
		for _, c := range f.Domain {
			if reason := e.require(x, c.Op, c.Bound); reason != nil {
				return reason
			}
		}
		if !f.Poles {
			return nil
		}
	}
	switch n.Op {
	case ir.Div:
		return e.require(e.operand(n, 1), ir.Ne, 0)
	case ir.Sqrt:
		return e.require(x, ir.Ge, 0)
	case ir.Atan2:
		first := e.require(x, ir.Ne, 0)
		if first == nil {
			return nil
		}
		if second := e.require(e.operand(n, 1), ir.Ne, 0); second != ErrUndefined {
			return second
		}
		return first
	case ir.Pow:
		switch order, reason := e.orderTo(x, 0); {
		case reason != nil || order == ir.Greater:
			return reason
		case order == ir.Same:
			return e.require(e.operand(n, 1), ir.Ge, 0)
		}
		x = e.operand(n, 1)
		// The box holds the values that there are. If that is one number, it must not pass for a value of this base.
		if box := &e.cells[id].box; box.IsPoint() {
			box.Hi = math.Nextafter(box.Hi, math.Inf(1))
		}
	}
	// What is left is a function with poles, and a negative number to the power x.
	for s := range e.stages() {
		if r, _ := e.exact(x, s.bits); r != nil {
			if f != nil || r.isInteger() { // poles are irrational
				return nil
			}
			return ErrUndefined
		}
		switch _, status := e.enclose(id, s.prec); status {
		case interval.Defined:
			return nil
		case interval.Undefined:
			return ErrUndefined
		}
	}
	return ErrUndecidable
}

// require returns nil if the comparison op holds between a and the constant.
func (e *Evaluator) require(a ir.ID, op ir.Op, constant float64) error {
	if ir.Orders(e.cells[a].box, interval.Point(constant))&^op.Accepts() == 0 {
		return nil
	}
	order, reason := e.orderTo(a, constant)
	if reason == nil && order&op.Accepts() == 0 {
		return ErrUndefined
	}
	return reason
}
