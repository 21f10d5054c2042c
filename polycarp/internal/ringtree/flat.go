package ringtree

import (
	"math"

	"github.com/stablefp/stablefp/polycarp/internal/outline"
	"github.com/stablefp/stablefp/polycarp/internal/plane"
)

// A flatRuler measures straight lines. It scales very large or very small
// coordinates by a power of two, so that their squares stay in range.
type flatRuler struct{ scale float64 }

func newFlatRuler(largest float64) flatRuler {
	switch {
	case largest > 0x1p400:
		return flatRuler{0x1p-600}
	case largest < 0x1p-700:
		return flatRuler{0x1p1000}
	case largest < 0x1p-100:
		return flatRuler{0x1p500}
	}
	return flatRuler{1}
}

func (r flatRuler) scaled(v float64) float64 { return float64(v * r.scale) }

// toBox is off by a few ulps, which units allows for.
func (r flatRuler) toBox(b *plane.Box, x, y float64) float64 {
	dx := gap(r.scaled(x), r.scaled(b.Lo[0]), r.scaled(b.Hi[0]))
	dy := gap(r.scaled(y), r.scaled(b.Lo[1]), r.scaled(b.Hi[1]))
	return float64(dx*dx) + float64(dy*dy)
}

// gap is plane.Gap where nothing overflows. It is quicker, as d + |d| is exactly 2·max(d, 0).
func gap(v, lo, hi float64) float64 {
	below, above := lo-v, v-hi
	return (below + math.Abs(below) + (above + math.Abs(above))) / 2
}

func (r flatRuler) relative(edges *outline.Edges, e int, x, y float64) localSegment {
	ax, ay := edges.Rounded(e)
	bx, by := edges.Rounded(e + 1)
	ax, ay = r.scaled(ax), r.scaled(ay)
	return localSegment{ax - r.scaled(x), ay - r.scaled(y), r.scaled(bx) - ax, r.scaled(by) - ay}
}

// errorBound bounds the error in a distance to s that nearest or at gives.
//
// With u = 2⁻⁵³ and S the sum of the sizes of s's four numbers, rounding them
// moves the segment by uS. The fraction's error moves the point along it by under
// 8uS. Placing the point costs 2uS, and its distance 3uS. That is under half of
// 32uS. Whatever underflows is a length below 2⁻⁵⁰⁰, or a product of two.
func (s *localSegment) errorBound() float64 {
	return float64((math.Abs(s.x)+math.Abs(s.y)+math.Abs(s.dx)+math.Abs(s.dy))*0x1p-48) + 0x1p-480
}

// least and most bound a squared distance to s, given the computed one.
func (s *localSegment) least(squared float64) float64 {
	d := max(math.Sqrt(squared)-s.errorBound(), 0)
	return d * d
}

func (s *localSegment) most(squared float64) float64 {
	d := math.Sqrt(squared) + s.errorBound()
	return d * d
}

// units takes bounds back to the fence's coordinates, and widens them by a doubt in those.
// The least floats cover a quotient or a doubt that underflows.
func (r flatRuler) units(lo, hi, doubt float64) (float64, float64) {
	doubt += 4 * math.SmallestNonzeroFloat64
	lo = min(float64((float64(lo*(1-0x1p-49))-0x1p-500)/r.scale), math.MaxFloat64)
	return max(lo-doubt, 0), float64(hi*(1+0x1p-49)/r.scale) + doubt
}
