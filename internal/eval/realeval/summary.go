package realeval

import (
	"math"
	"math/big"

	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
)

// A Summary is a number without the program that made it: its exact value if that is
// short, and otherwise an enclosure. It is immutable. See Evaluator.Given.
type Summary struct {
	exact     *rational
	enclosure interval.Scaled
	inexact   error // errIrrational or ErrTooLarge
}

// summaryBits limits the rational of a Summary, so that a step from one takes microseconds.
const summaryBits = 1 << 15

// Summarize sums up the number id. An enclosure is computed with prec bits, or if
// that loses 40 of them, as a recurrence does, with all that the limit allows.
func (e *Evaluator) Summarize(id ir.ID, prec uint) (*Summary, error) {
	c := e.need(id)
	if c.err != nil {
		return nil, c.err
	}
	exact, why := e.exact(c.same, summaryBits)
	if exact != nil {
		prec = 192
		if exact.den == nil { // so that the enclosure is a point
			prec = max(prec, uint(exact.bits()))
		}
		return &Summary{exact: exact, enclosure: interval.Scaled{Big: exact.enclose(prec)}}, nil
	}
	x, status := e.encloseScaled(c.same, prec)
	if status != interval.Defined || !isNarrow(x.Big, int(prec)-40) {
		x, status = e.encloseScaled(c.same, e.limits.Precision)
	}
	if status != interval.Defined {
		return nil, e.fail(id, e.whyUnknown(status, why, nil))
	}
	return &Summary{enclosure: x, inexact: why}, nil
}

// SummaryOf returns the Summary of the finite x.
func SummaryOf(x *big.Float) *Summary {
	r, _ := x.Rat(nil)
	return &Summary{exact: ofRat(r), enclosure: interval.Scaled{Big: interval.Big{Lo: x, Hi: x}}}
}

// IsExact reports whether s has lost nothing.
func (s *Summary) IsExact() bool { return s.exact != nil }

// Enclosure returns an interval around the number, and false if it is too large for one.
func (s *Summary) Enclosure() (interval.Big, bool) {
	x, status := s.enclosure.Plain()
	return x, status == interval.Defined
}

// give fills in the cell of a parameter from its Summary, as if all had been tried.
func (c *cell) give(s *Summary) {
	c.box = interval.Interval{Lo: math.Inf(-1), Hi: math.Inf(1)}
	if x, ok := s.Enclosure(); ok {
		c.box = x.Interval()
	}
	if c.detail = (&detail{exact: s.exact}); s.exact == nil {
		*c.detail = detail{triedBits: MaxBits, inexact: s.inexact, enclosure: s.enclosure, triedPrec: MaxBits}
	}
}

// isNarrow reports whether the ends of x agree to so many bits.
func isNarrow(x interval.Big, bits int) bool {
	if _, ok := x.Sign(); !ok {
		return false
	}
	return x.IsPoint() || new(big.Float).Sub(x.Hi, x.Lo).MantExp(nil) < x.Lo.MantExp(nil)-bits
}
