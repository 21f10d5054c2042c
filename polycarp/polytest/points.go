package polytest

import (
	"math"
	"math/big"

	"pgregory.net/rapid"

	"github.com/stablefp/stablefp/polycarp"
)

// Points draws from all the other point generators.
//
// Each of them fails the test that draws from it if the polygon has no vertex,
// or one that is not finite.
func Points(polygon Polygon) *rapid.Generator[[2]float64] {
	near := NearBoundary(polygon)
	return rapid.OneOf(near, LevelWithVertex(polygon), near, OnBoundary(polygon), Around(polygon))
}

// OnBoundary generates points exactly on a ring: vertices, and points between
// them where the edge has one that floats can hold.
func OnBoundary(polygon Polygon) *rapid.Generator[[2]float64] {
	return fromEdges(polygon, func(t *rapid.T, edges []edge) [2]float64 {
		e := rapid.SampledFrom(edges).Draw(t, "edge")
		p := e.at(float64(rapid.IntRange(0, 16).Draw(t, "sixteenths")) / 16)
		if locateInRing(e[:], p[0], p[1]) != polycarp.Boundary {
			return e[0]
		}
		return p
	})
}

// NearBoundary generates points within a few ulps of an edge or a vertex, on
// either side of it and now and then on it.
func NearBoundary(polygon Polygon) *rapid.Generator[[2]float64] {
	return fromEdges(polygon, func(t *rapid.T, edges []edge) [2]float64 {
		e, along := rapid.SampledFrom(edges).Draw(t, "edge"), fraction(t, "along")
		if rapid.IntRange(0, 2).Draw(t, "loose") < 2 {
			return e.closestMiss(along)
		}
		p, ulps := e.at(along), rapid.IntRange(-3, 3)
		return [2]float64{nudge(p[0], ulps.Draw(t, "x ulps")), nudge(p[1], ulps.Draw(t, "y ulps"))}
	})
}

// LevelWithVertex generates points that share their y, or their x, with a
// vertex, so that a ray along an axis passes through it.
func LevelWithVertex(polygon Polygon) *rapid.Generator[[2]float64] {
	return fromEdges(polygon, func(t *rapid.T, edges []edge) [2]float64 {
		p := around(t, edges)
		shared := 1 - rapid.IntRange(0, 1).Draw(t, "axis")
		p[shared] = rapid.SampledFrom(edges).Draw(t, "edge")[0][shared]
		return p
	})
}

// Around generates ordinary points, in and a little beyond the polygon's bounding box.
func Around(polygon Polygon) *rapid.Generator[[2]float64] { return fromEdges(polygon, around) }

func around(t *rapid.T, edges []edge) [2]float64 {
	lo, hi := edges[0][0], edges[0][0]
	for _, e := range edges {
		lo = [2]float64{min(lo[0], e[0][0]), min(lo[1], e[0][1])}
		hi = [2]float64{max(hi[0], e[0][0]), max(hi[1], e[0][1])}
	}
	return [2]float64{between(lo[0], hi[0], 1.2*fraction(t, "x")-0.1), between(lo[1], hi[1], 1.2*fraction(t, "y")-0.1)}
}

type edge [2][2]float64

func (e edge) at(along float64) [2]float64 {
	return [2]float64{between(e[0][0], e[1][0], along), between(e[0][1], e[1][1], along)}
}

// closestMiss tries a few points of the edge, from along onward, and returns
// the one that rounding moved least off it without leaving it on it.
func (e edge) closestMiss(along float64) [2]float64 {
	const tries, stride = 8, 0.0137
	best := e.at(along)
	var least *big.Rat
	dx, dy := difference(e[1][0], e[0][0]), difference(e[1][1], e[0][1])
	for i := range tries {
		p := e.at(math.Mod(along+float64(i)*stride, 1))
		miss, other := difference(p[0], e[0][0]), difference(p[1], e[0][1])
		miss.Abs(miss.Sub(miss.Mul(miss, dy), other.Mul(other, dx)))
		if miss.Sign() > 0 && (least == nil || miss.Cmp(least) < 0) {
			best, least = p, miss
		}
	}
	return best
}

// between interpolates from a to b, and stays finite.
func between(a, b, along float64) float64 {
	v := a + float64(along*(b-a))
	if !finite(v) {
		v = float64((1-along)*(a/4)) + float64(along*(b/4))
		v = 4 * min(max(v, -math.MaxFloat64/4), math.MaxFloat64/4)
	}
	return v
}

// nudge moves v by so many ulps, and stays finite.
func nudge(v float64, ulps int) float64 {
	for range max(ulps, -ulps) {
		v = math.Nextafter(v, math.Copysign(math.MaxFloat64, float64(ulps)))
	}
	return v
}

// fromEdges makes a generator of draw, which is given the polygon's edges.
func fromEdges[V [2]float64 | [2][2]float64](polygon Polygon, draw func(*rapid.T, []edge) V) *rapid.Generator[V] {
	var edges []edge
	usable := true
	for _, ring := range polygon {
		for i, p := range ring {
			usable = usable && finite(p[0]) && finite(p[1])
			if q := ring[(i+1)%len(ring)]; p != q || i == 0 {
				edges = append(edges, edge{p, q})
			}
		}
	}
	return rapid.Custom(func(t *rapid.T) V {
		if !usable || len(edges) == 0 {
			t.Fatalf("polytest: the polygon must have a vertex, and only finite ones: %v", polygon)
		}
		return draw(t, edges)
	})
}
