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
func Of(x interval.Interval) *Form {
	f := new(Form)
	f.Shift(x)
	return f
}

// Shift adds to f an unknown number in x.
func (f *Form) Shift(x interval.Interval) {
	if x.IsZero() {
		return
	}
	if x.Lo <= x.Hi && x.Mag() < huge {
		x = x.Add(interval.Point(f.center))
		f.center = x.Mid()
		f.slack = addUp(f.slack, max(addUp(x.Hi, -f.center), addUp(f.center, -x.Lo)))
		if math.Abs(f.center) < huge && f.slack < huge {
			return
		}
	}
	*f = Form{slack: math.Inf(1)}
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
	if y == nil {
		y = &s.zero
	}
	s.align(x, y)
	sizeA, sizeB := math.Abs(a), math.Abs(b)
	scale := addUp(mulUp(sizeA, x.spread), mulUp(sizeB, y.spread))
	if !(scale < huge && sizeA < huge && sizeB < huge) {
		return Of(interval.Entire)
	}
	f := &Form{closings: s.closings, slack: addUp(mulUp(sizeA, x.slack), mulUp(sizeB, y.slack))}
	if scale > 0 {
		s.scratch = merge(s.scratch[:0], a, x.terms, b, y.terms)
		// Two products and a sum err by under 2⁻⁵¹·(|a·xᵢ| + |b·yᵢ|) together.
		f.slack = addUp(f.slack, roundingOf(scale, 2))
		s.setTerms(f, s.scratch, scale)
	}
	f.Shift(k.Add(interval.Point(x.center).Scale(a)).Add(interval.Point(y.center).Scale(b)))
	if !(f.slack < huge) {
		return Of(interval.Entire)
	}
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
	f.terms = append(make([]term, 0, kept+1), terms[:kept]...) // Share may add one
	f.spread, f.slack = sumUp(spread, kept), addUp(f.slack, sumUp(dropped, len(terms)))
	s.Work += len(terms)
}

// sumUp bounds the exact sum of n numbers that are not negative, given their float sum.
func sumUp(sum float64, n int) float64 {
	if n <= 1 {
		return sum
	}
	return mulUp(sum, 1+float64(float64(n)*0x1p-52))
}

// Linear returns the form of f's quantity less what its slack stands for.
func (f *Form) Linear() *Form {
	linear := *f
	linear.terms, linear.slack = slices.Clone(f.terms), 0
	return &linear
}
