package linear

import (
	"math"

	"github.com/stablefp/stablefp/internal/interval"
)

// A form is Σ weights[k]·ξ, over the carried sources from first on. Each ξ is one
// unknown number in [−1, 1], the same in all forms, so it cancels where it should.
type form struct {
	first   int
	weights []float64
	spread  float64 // at least Σ|weights|
}

// add adds factor times g to f, and returns a bound on what rounding leaves out.
//
// A new weight is off by at most u·(|product| + |sum|), and half the least float for an
// underflow. The products add up to about |factor|·g.spread, and the sums to the new spread.
func (f *form) add(factor float64, g *form) (lost float64) {
	if factor == 0 || len(g.weights) == 0 {
		return 0
	}
	f.cover(g.first, g.first+len(g.weights))
	sums := f.weights[g.first-f.first:][:len(g.weights)]
	for k, weight := range g.weights {
		sums[k] += float64(factor * weight)
	}
	var spread float64
	for _, weight := range f.weights {
		spread += math.Abs(weight)
	}
	count := float64(len(f.weights))
	if f.spread = interval.MulUp(spread, 1+float64(count*0x1p-52)); !(f.spread <= math.MaxFloat64) {
		return math.Inf(1)
	}
	all := interval.AddUp(interval.MulUp(math.Abs(factor), g.spread), f.spread)
	return interval.AddUp(interval.MulUp(all, 0x1p-52), float64(count*math.SmallestNonzeroFloat64))
}

// cover gives f a weight for each source from first to end.
func (f *form) cover(first, end int) {
	if len(f.weights) == 0 {
		f.first = first
	}
	first, end = min(first, f.first), max(end, f.first+len(f.weights))
	if end-first > len(f.weights) {
		wider := make([]float64, end-first)
		copy(wider[f.first-first:], f.weights)
		f.first, f.weights = first, wider
	}
}
