// Package linear bounds a list of unknowns, each of which is a weighted sum of
// earlier ones plus some noise. The values of a linear program are such a list,
// and so are its round-off errors.
//
// Going forward, an unknown's radius is its operands' radii times the magnitudes of
// their factors, plus its noise. That is quick, but blind to signs: in a wave
// equation it triples at each step, while the truth stays put. A backward sweep
// finds the exact weight of each noise in one unknown, and so its least radius, in
// time that is linear in what it depends on. The caller says where to pay for that.
//
// If most of the noise comes from a few sources, such as a program's inputs, it is
// cheaper to carry their weights forward; see form. Sweeps are then needed only now
// and then, to keep the little that is left from growing.
package linear

import (
	"math"
	"math/bits"

	"github.com/stablefp/stablefp/internal/interval"
)

// A System is a list of unknowns, which are numbered from 0. The zero System is empty.
type System struct {
	Carried int // how many sources may have their weights carried forward
	Work    int // about how many unknowns the sweeps have visited

	sources int // that are carried
	rows    []row
	places  []place
	weights []float64 // by unknown; zero outside a sweep
	pending []uint64  // a bit for each unknown that has a weight
}

// A row describes an unknown's deviation d, which is what its centre and its form leave
// of it: |d| ≤ radius, and d is within noise of Σ factors[k]·(the deviation of of[k]).
type row struct {
	of            [MaxTerms]int32
	terms         uint8
	isSwept       bool
	factors       [MaxTerms]float64
	noise, radius float64
}

// A place is what a sweep does not need to know of an unknown.
type place struct {
	centre float64
	form   form
	within interval.Interval

	// The deviation if every noise were at its upper end. It is only a guide: a
	// radius that is far above it was probably made by ignoring signs.
	signed float64
}

// MaxTerms is how many terms an unknown may have.
const MaxTerms = 3

// A Term is some number in Factor, times the unknown Of less Pivot.
type Term struct {
	Of     int
	Factor interval.Interval
	Pivot  float64
}

// Add appends an unknown that is the sum of the terms and of some number in offset, and
// is known to be in within. It returns the unknown's number.
//
// Only the middle of each factor is kept. The rest of it, times all that the
// operand can be, joins the offset, whose half-width is then the noise. If that is
// no narrower than within, the unknown is a source: it has no terms.
func (s *System) Add(within, offset interval.Interval, terms ...Term) int {
	var r row
	p := place{within: within}
	for _, t := range terms {
		from, pivot := &s.places[t.Of], interval.Point(t.Pivot)
		if !t.Factor.IsFinite() || !from.within.IsFinite() {
			offset = interval.Entire
			break
		}
		factor := t.Factor.Mid()
		offset = offset.Add(interval.Point(from.centre).Sub(pivot).Scale(factor))
		offset = offset.Add(t.Factor.Sub(interval.Point(factor)).Mul(from.within.Sub(pivot)))
		offset = offset.Add(interval.Within(p.form.add(factor, &from.form)))
		if radius := s.rows[t.Of].radius; factor != 0 && radius != 0 {
			r.of[r.terms], r.factors[r.terms] = int32(t.Of), factor
			r.terms++
			r.radius = interval.AddUp(r.radius, interval.MulUp(math.Abs(factor), radius))
			p.signed += float64(factor * from.signed)
		}
	}
	isSource := !(offset.Width() < within.Width())
	if isSource {
		r, p, offset = row{}, place{within: within}, within
	}
	if offset.IsFinite() {
		p.centre = offset.Mid()
	}
	r.noise = offset.Sub(interval.Point(p.centre)).Mag()
	if isSource && s.sources < s.Carried && r.noise > 0 && offset.IsFinite() {
		p.form, r.noise = form{first: s.sources, weights: []float64{r.noise}, spread: r.noise}, 0
		s.sources++
	}
	p.signed += r.noise
	s.rows, s.places, s.weights = append(s.rows, r), append(s.places, p), append(s.weights, 0)
	if len(s.rows) > 64*len(s.pending) {
		s.pending = append(s.pending, 0)
	}
	most := interval.AddUp(within.Sub(interval.Point(p.centre)).Mag(), p.form.spread)
	s.narrow(len(s.rows)-1, min(interval.AddUp(r.radius, r.noise), most))
	return len(s.rows) - 1
}

// Release frees the form of unknown i, which no later one may then have as a term.
func (s *System) Release(i int) { s.places[i].form.weights = nil }

// Range encloses unknown i.
func (s *System) Range(i int) interval.Interval { return s.places[i].within }

// narrow records a radius for the deviation of unknown i.
func (s *System) narrow(i int, radius float64) {
	p := &s.places[i]
	s.rows[i].radius = radius
	if within := p.within.Meet(interval.Point(p.centre).Add(interval.Within(interval.AddUp(radius, p.form.spread)))); !within.IsEmpty() {
		p.within = within
	}
}

// Tighten narrows unknown i by a sweep, if its radius may be more than looseness
// times too large, and matters beside its form. With a looseness of 0 it always does.
func (s *System) Tighten(i int, looseness float64) {
	r, p := &s.rows[i], &s.places[i]
	isTightEnough := r.radius <= float64(looseness*math.Abs(p.signed)) || looseness > 0 && r.radius <= p.form.spread*0x1p-14
	if r.terms == 0 || isTightEnough {
		return
	}
	shortcut := 0.0
	if looseness > 0 {
		shortcut = float64(0x1p-17 * r.radius)
	}
	if radius := s.sweep(i, shortcut); radius < r.radius { // and so not NaN
		s.narrow(i, radius)
	}
	r.isSwept = true
	p.signed = math.Copysign(max(math.Abs(p.signed), r.radius/max(looseness, 1)), p.signed)
}

// negligible is the share of the sum so far below which a sweep does not look into an unknown.
// It ends the sweep of a damped loop once the past has faded.
const negligible = 0x1p-24

// sweep bounds the deviation of unknown i. An unknown that has been swept before counts
// with its whole radius, if that adds no more than shortcut.
//
// It keeps that deviation written as Σ weight·deviation over the pending unknowns,
// plus something that is at most total. At first only i is pending. The latest one is
// then replaced by its terms, and its noise goes into total.
//
// The weights are plain floats, since intervals would grow as the radii do. A new
// weight is off by at most u·(|product| + |sum| + the least normal number), which
// leaves that much of the operand's deviation unaccounted for. Those parts are
// summed in lost, in units of u. They stay far below total even if the radii are loose by 2³⁰.
func (s *System) sweep(i int, shortcut float64) float64 {
	var total, lost float64
	visits := 0
	s.weights[i], s.pending[i/64] = 1, 1<<(i%64)
	for word := i / 64; word >= 0; word-- {
		for s.pending[word] != 0 {
			bit := bits.Len64(s.pending[word]) - 1
			s.pending[word] &^= 1 << bit
			r, weight := &s.rows[64*word+bit], s.weights[64*word+bit]
			s.weights[64*word+bit] = 0
			visits++
			whole := float64(math.Abs(weight) * r.radius)
			if whole <= float64(negligible*total) || r.isSwept && whole <= shortcut {
				total += whole
				continue
			}
			total += float64(math.Abs(weight) * r.noise)
			for k, of := range r.of[:r.terms] {
				product := float64(weight * r.factors[k])
				sum := s.weights[of] + product
				s.weights[of] = sum
				s.pending[of>>6] |= 1 << (of & 63)
				lost += float64((math.Abs(product) + math.Abs(sum) + 0x1p-1022) * s.rows[of].radius)
			}
		}
	}
	s.Work += visits + i/512
	// The two sums have fewer than 4·visits terms, none negative. Each rounding loses a
	// share of at most u, or else half of the least float.
	count := float64(4*visits + 4)
	radius := float64((total + float64(lost*0x1p-53)) * (1 + float64(count*0x1p-52)))
	return interval.AddUp(radius, count*math.SmallestNonzeroFloat64)
}
