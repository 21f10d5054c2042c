package roundoff

import (
	"cmp"
	"math"
	"slices"

	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
)

// An axis is the history of one input in a leaf.
type axis struct {
	cuts    int
	promise float64 // the gain expected from the next cut
}

const (
	maxTrials  = 12      // cuts that are measured before one is chosen
	manyCuts   = 16      // of one input, after which the others must not wait for ever
	resolution = 0x1p-42 // of a range, relative to its magnitude
	noGain     = 1e-9
)

// divide replaces l by two halves, if any range can be cut. Any cut is sound, so
// all that follows is heuristic.
//
// It tries the inputs in order of promise, until a cut gains more than the next
// one promises. If none gains, it cuts the input that has been cut least. If
// the budget affords few boxes, only the first division tries more than one cut.
func (s *search) divide(l *leaf, g *goal) bool {
	if l.axes == nil {
		l.axes = make([]axis, len(l.box))
	}
	if s.divideCoefficients(l, g) {
		return true
	}
	costly := s.relations != nil && l.cost > s.budget/500
	oneTrial := costly && l.goal != nil
	forgetPromises := l.goal != g && !oneTrial // they were made for another goal, or for none
	var order []int
	fewest, most := math.MaxInt, 0 // cuts of any input
	for i := range l.box {
		if forgetPromises {
			l.axes[i].promise = math.Inf(1)
		}
		if _, _, ok := s.halves(i, l.box[i]); ok {
			order = append(order, i)
			fewest, most = min(fewest, l.axes[i].cuts), max(most, l.axes[i].cuts)
		}
	}
	if len(order) == 0 {
		return false
	}
	if costly && l.fault != nil {
		order = s.suspects(l, order)
	}
	slices.SortStableFunc(order, func(i, j int) int {
		a, b := l.axes[i], l.axes[j]
		return cmp.Or(cmp.Compare(b.promise, a.promise), a.cuts-b.cuts)
	})
	best, bestGain := -1, 0.0
	var children [2]*leaf
	for _, i := range order[:min(len(order), maxTrials)] {
		ax := &l.axes[i]
		goodEnough := bestGain > noGain && bestGain >= ax.promise
		if best >= 0 && (goodEnough || oneTrial || !s.mayGoOn()) {
			break
		}
		pair := s.cut(l, i)
		a, b := gainOf(l.figures[g.index], pair[0].figures[g.index]), gainOf(l.figures[g.index], pair[1].figures[g.index])
		// Clearing one half counts for less each time, lest one input be sliced for ever.
		gain := min(a, b) + math.Ldexp(max(a, b), -2-(ax.cuts-fewest))
		if x := l.box[i]; x.Lo < 0 && x.Hi > 0 && most >= manyCuts {
			// By symmetry a cut at zero may gain nothing, yet the next one much.
			gain = max(gain, 0.01)
		}
		ax.promise = max(gain, math.Ldexp(0.02, -ax.cuts))
		if costly { // with no trials to correct it, one lucky cut must not starve the other inputs
			ax.promise = math.Ldexp(max(gain, 0.3), -ax.cuts)
		}
		fairer := best >= 0 && bestGain <= noGain && ax.cuts < l.axes[best].cuts
		if best < 0 || gain > max(bestGain, noGain) || fairer {
			best, bestGain, children = i, gain, pair
		}
	}
	l.axes[best].cuts++
	l.axes[best].promise /= 2
	s.replace(l, children[:], g)
	return true
}

// replace puts the children of l, which were made for g, in its place in the partition.
func (s *search) replace(l *leaf, children []*leaf, g *goal) {
	for _, child := range children {
		child.axes, child.goal = slices.Clone(l.axes), g
		s.keep(child)
	}
	l.split = true
	l.box, l.axes = nil, nil // to free their memory
}

// suspects returns those of the inputs that the node of l's fault reads, unless
// they have been cut so often that a guard on the others is the better hope.
func (s *search) suspects(l *leaf, inputs []int) []int {
	uses := usesFrom(s.nodes, l.fault.Node)
	read := slices.DeleteFunc(slices.Clone(inputs), func(i int) bool { return uses[s.inputs[i].id] == 0 || l.axes[i].cuts > manyCuts/2 })
	if len(read) == 0 {
		return inputs
	}
	return read
}

// gainOf is the fall from before to after, as a fraction of at most 1.
func gainOf(before, after float64) float64 {
	switch {
	case after >= before:
		return 0
	case math.IsInf(before-after, 0):
		return 1
	}
	return min(1, (before-after)/max(math.Abs(before), math.Abs(after)))
}

// cut measures the two halves of l along input i.
func (s *search) cut(l *leaf, i int) (pair [2]*leaf) {
	low, high, _ := s.halves(i, l.box[i])
	for k, half := range [...]span{low, high} {
		box := slices.Clone(l.box)
		box[i] = half
		pair[k] = s.newLeaf(box, l)
	}
	return pair
}

// halves cuts the range x of input i, unless it is too narrow to be worth it.
func (s *search) halves(i int, x span) (low, high span, ok bool) {
	if x.Hi <= 0 && x.Lo < 0 {
		low, high, ok = s.halves(i, x.Neg())
		return high.Neg(), low.Neg(), ok
	}
	in, f := &s.inputs[i], s.format
	at := cutPoint(x, in.reals.Mag())
	fewBinades := x.Lo >= 0 && x.Lo >= x.Hi/8
	wideFromZero := x.Lo == 0 && x.Hi > in.reals.Mag()/8
	if s.isLongWithRelations() && (fewBinades || wideFromZero) {
		at = x.Mid() // forms gain more from narrow boxes than from whole binades
	}
	switch width := x.Hi - x.Lo; {
	case width <= float64(resolution*x.Mag()):
		return low, high, false
	case in.isExact() && f.Format != ir.Binary64: // share the floats out, down to one each
		at = min(f.Down(at), f.Prev(x.Hi))
		return span{Lo: x.Lo, Hi: at}, span{Lo: f.Next(at), Hi: x.Hi}, true
	case width < f.Ulp(x.Mag())/16:
		return low, high, false
	}
	return span{Lo: x.Lo, Hi: at}, span{Lo: at, Hi: x.Hi}, x.Lo < at && at < x.Hi
}

// cutPoint prefers zero and powers of two, where rounding changes its step. x.Hi
// is positive, and whole is the magnitude of the range that x came from.
func cutPoint(x span, whole float64) float64 {
	top := ceilLog2(x.Hi)
	switch {
	case x.Lo < 0:
		return 0
	case x.Lo == 0 && top > -1022: // stride faster, the nearer to zero
		return pow2(max(top-max(1, (ceilLog2(whole)-top)/4), -1022))
	case x.Lo > 0 && top-floorLog2(x.Lo) > 1:
		return pow2((top + floorLog2(x.Lo) + 1) >> 1)
	}
	return x.Mid()
}

// sample returns a very small box within box, or a point.
func (s *search) sample(box []span, point bool) []span {
	small := make([]span, len(box))
	for i, x := range box {
		// The middle of a range is too often zero, or a power of two.
		at := span{Lo: x.Mid(), Hi: span{Lo: x.Mid(), Hi: x.Hi}.Mid()}.Mid()
		if s.inputs[i].isExact() {
			at = s.format.Round(at)
		}
		small[i] = interval.Point(at)
		if !point && s.format.P > 12 { // a smaller format can be split into points
			radius := max(float64(x.Hi*0x1p-24)-float64(x.Lo*0x1p-24), 8*s.format.Ulp(at))
			small[i] = s.format.inward(small[i].Add(interval.Within(radius))).Hull(small[i]).Meet(x)
		}
	}
	return small
}

// lowerQuarter returns the lowest quarter of each range.
func lowerQuarter(box []span) []span {
	quarter := slices.Clone(box)
	for i := range quarter {
		for range 2 {
			quarter[i].Hi = quarter[i].Mid()
		}
	}
	return quarter
}
