// Package affine keeps the linear relations between quantities, which intervals
// forget.
//
// A [Form] writes a quantity as c + Σ aᵢ·ξᵢ ± slack. Each symbol ξᵢ stands for one
// unknown number in [−1, 1], the same in every form of its [Space], so symbols
// cancel when forms are subtracted. The slack is an unknown of the form's own.
// All rounding in this package is added to the slack.
package affine

import (
	"math"
	"slices"

	"github.com/stablefp/stablefp/internal/interval"
)

var addUp, mulUp = interval.AddUp, interval.MulUp

// A Form describes one quantity. A Space may rewrite it in other symbols, so two
// quantities must not share one.
type Form struct {
	center, slack float64
	terms         []term  // in order of symbol
	spread        float64 // at least Σ|aᵢ|
	closings      int     // of its space, when it last had no symbol of a closed group
	used          bool    // since its space last looked for idle forms
}

type term struct {
	symbol symbol
	factor float64
}

// huge is the size past which a form says nothing. Below it no sum overflows.
const huge = 0x1p1000

// Of returns a form that knows only that the quantity is in x.
func (s *Space) Of(x interval.Interval) *Form {
	f := s.newForm()
	f.Shift(x)
	return f
}

// Shift adds to f an unknown number in x.
func (f *Form) Shift(x interval.Interval) {
	if !x.IsZero() {
		f.settle(x, f.center, math.Abs(f.center), f.slack)
	}
}

// settle sets f's center to a number of k plus center, and its slack to cover that
// and slack. Center is a float sum of at most two products, of total size size.
// Slack is a float sum of a few products, none negative.
//
// For speed this rounds to nearest, and then allows for it. The new center has
// had at most three roundings, each of 2⁻⁵³ of the size of its parts. The new
// slack has had under sixteen, and the last term covers any underflow.
func (f *Form) settle(k interval.Interval, center, size, slack float64) {
	mid := float64(k.Lo/2) + float64(k.Hi/2)
	size += math.Abs(mid)
	slack += max(k.Hi-mid, mid-k.Lo) + float64(size*0x1p-51)
	f.center, f.slack = center+mid, float64(slack*(1+0x1p-48))+0x1p-1000
	if !(k.Lo <= k.Hi && size < huge && f.slack < huge) {
		*f = Form{slack: math.Inf(1)}
	}
}

// Range encloses the quantity.
func (f *Form) Range() interval.Interval {
	radius := addUp(f.spread, f.slack)
	return interval.Interval{Lo: -addUp(radius, -f.center), Hi: addUp(radius, f.center)}
}

// Slack is the part of f's radius that no other form can cancel.
func (f *Form) Slack() float64 { return f.slack }

// Sum returns the form of k + a·x + b·y, where k is some number in an interval.
// A nil y counts as zero.
func (s *Space) Sum(k interval.Interval, a float64, x *Form, b float64, y *Form) *Form {
	if y == nil || b == 0 {
		y = &s.zero
	}
	if a == 0 {
		x = &s.zero
	}
	s.align(x, y)
	sizeA, sizeB := math.Abs(a), math.Abs(b)
	scale := float64(sizeA*x.spread) + float64(sizeB*y.spread)
	if !(scale < huge) {
		return s.Of(interval.Entire)
	}
	f := s.newForm()
	if len(x.terms)+len(y.terms) > 0 {
		s.scratch = merge(s.scratch[:0], a, x.terms, b, y.terms)
		s.setTerms(f, s.scratch, scale)
	}
	// Each factor has had two rounds of rounding, which is well within 2⁻⁵¹·scale in all.
	slack := f.slack + float64(scale*0x1p-51) + float64(sizeA*x.slack) + float64(sizeB*y.slack)
	left, right := float64(a*x.center), float64(b*y.center)
	f.settle(k, left+right, math.Abs(left)+math.Abs(right), slack)
	return f
}

// roundingOf bounds the error of so many rounds of multiplying or adding on
// vectors of 1-norm at most scale. Each round errs by 2⁻⁵³·scale; the factor of
// two covers the growth of the norm, and underflow unless scale is very small.
func roundingOf(scale float64, rounds int) float64 {
	return mulUp(max(scale, 0x1p-960), float64(rounds)*0x1p-52)
}

// merge appends the terms of a·x + b·y to sum.
func merge(sum []term, a float64, x []term, b float64, y []term) []term {
	for len(x) > 0 && len(y) > 0 {
		switch p, q := x[0], y[0]; {
		case p.symbol == q.symbol:
			sum, x, y = append(sum, term{p.symbol, float64(a*p.factor) + float64(b*q.factor)}), x[1:], y[1:]
		case p.symbol < q.symbol:
			sum, x = append(sum, term{p.symbol, float64(a * p.factor)}), x[1:]
		default:
			sum, y = append(sum, term{q.symbol, float64(b * q.factor)}), y[1:]
		}
	}
	for _, p := range x {
		sum = append(sum, term{p.symbol, float64(a * p.factor)})
	}
	for _, q := range y {
		sum = append(sum, term{q.symbol, float64(b * q.factor)})
	}
	return sum
}

// setTerms gives f a copy of terms. Those that are negligible beside scale join the slack.
func (s *Space) setTerms(f *Form, terms []term, scale float64) {
	negligible, kept := float64(scale*0x1p-56), 0
	var spread, dropped float64
	for _, t := range terms {
		if size := math.Abs(t.factor); size > negligible {
			terms[kept], spread = t, spread+size
			kept++
		} else {
			dropped += size
		}
	}
	f.terms = append(s.terms.take(kept + 1)[:0], terms[:kept]...) // Share may add one
	if f.spread = sumUp(spread, kept); dropped > 0 {
		f.slack = addUp(f.slack, sumUp(dropped, len(terms)))
	}
	s.Work += len(terms)
}

// sumUp bounds the exact sum of n numbers that are not negative, given their float sum.
func sumUp(sum float64, n int) float64 {
	// Its n − 1 roundings and this one each lose at most 2⁻⁵³ of it. A subnormal sum is exact.
	return float64(sum * (1 + float64(float64(n)*0x1p-52)))
}

// Linear returns the form of f's quantity less what its slack stands for.
func (f *Form) Linear() *Form {
	linear := *f
	linear.terms, linear.slack = slices.Clone(f.terms), 0
	return &linear
}
