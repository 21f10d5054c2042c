package grid

import (
	"math/bits"

	"github.com/stablefp/stablefp/polycarp/internal/predicate"
)

// at takes a bit for each vertex, set if it is right of the point. It returns
// the sum of the run's flags there, and a bit for each edge that spans the point.
func (run word) at(right word) (value, spanning word) {
	value = run>>flipBit ^ run>>firstBit&right ^ run>>lastBit&(right>>run.count())
	return value, (right ^ right>>1) & (1<<run.count() - 1)
}

// A loneEdge is the only edge of a run that spans a point, or else maxRun, and
// the run's value if the point is on that edge's left.
type loneEdge struct{ edge, value uint8 }

// loneEdges tabulates word.at, by a run's flags and count and by the vertices' bits.
var loneEdges = func() (table [flagsMask + 1][1 << (maxRun + 1)]loneEdge) {
	for flags := range table {
		for right := range table[flags] {
			value, spanning := (word(flags) << tagBits).at(word(right))
			table[flags][right].edge = maxRun
			if i := bits.TrailingZeros32(uint32(spanning)); spanning>>i == 1 {
				table[flags][right] = loneEdge{uint8(i), uint8(value^word(right>>i)) & 1}
			}
		}
	}
	return table
}()

// vertices returns the run's vertices, and those after it if it is short.
func (ix *Index) vertices(run word) *[maxRun + 1][2]float64 {
	first := run.start()
	return (*[maxRun + 1][2]float64)(ix.Edges.Points[first : first+maxRun+1 : first+maxRun+1])
}

// onEdge is set in a run's value if the point is, or may be, on one of its edges.
const onEdge word = 2

// runValue returns the value of a run at a point. It is the quick form of
// carefulValue, to which it leaves ties and doubts.
//
// Near a border no processor can predict which edge spans the point, or on
// which side the point is, so neither is a branch here.
func (ix *Index) runValue(run word, x, y float64, exact bool) word {
	p := ix.vertices(run)
	if p[0][0] == x || p[1][0] == x || p[2][0] == x || p[3][0] == x {
		return ix.carefulValue(run, x, y, exact)
	}
	right := bit(p[0][0] > x) | bit(p[1][0] > x)<<1 | bit(p[2][0] > x)<<2 | bit(p[3][0] > x)<<3
	value, spanning := run.at(right)
	for ; spanning != 0; spanning &= spanning - 1 {
		i := word(bits.TrailingZeros32(uint32(spanning)))
		a, b := &p[i&maxRun], &p[(i+1)&maxRun]
		backward := guessBackward(a, b, x, y)
		m := mirrors[backward&1]
		if side, err := predicate.Orient(a[0], m*a[1], b[0], m*b[1], x, m*y); err != nil || side <= 0 {
			return ix.carefulValue(run, x, y, exact)
		}
		value ^= right >> ((i + backward) & maxRun)
	}
	return value & 1
}

// guessBackward guesses which way along an edge has the point on its left. If
// that way runs from right of the point to left of it, the edge is above it.
//
// The guess decides nothing: it counts only once predicate.Orient confirms it. Its
// use is that Sign then nearly always takes the same branch.
func guessBackward(a, b *[2]float64, x, y float64) word {
	return bit((a[0]-x)*(b[1]-y) < (a[1]-y)*(b[0]-x))
}

// mirrors holds the factor for each y that puts the point on the edge's left, by
// the guess. Negating is exact, and quicker than reading the ends in the other order.
var mirrors = [2]float64{1, -1}

// carefulValue returns the value of a run at a point by its definition, an edge at a time.
func (ix *Index) carefulValue(run word, x, y float64, exact bool) word {
	first, last := run.start(), run.start()+run.count()
	value := run >> flipBit
	value ^= run >> firstBit & bit(ix.Edges.Points[first][0] > x)
	value ^= run >> lastBit & bit(ix.Edges.Points[last][0] > x)
	for i := first; i < last; i++ {
		above, on := ix.Edges.Cross(i, x, y, exact)
		if on {
			return onEdge
		}
		value ^= bit(above)
	}
	return value & 1
}
