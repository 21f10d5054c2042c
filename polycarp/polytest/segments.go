package polytest

import (
	"math/big"

	"pgregory.net/rapid"

	"github.com/stablefp/stablefp/polycarp"
)

// A SegmentCase is a segment, a polygon and the exact answer: Inside or Outside
// if every point of the segment is so, and otherwise Boundary.
type SegmentCase struct {
	Polygon  Polygon
	From, To [2]float64
	Want     polycarp.Location
}

// SegmentCases pairs each polygon with one of its [Segments]. A nil generator
// stands for [Polygons].
func SegmentCases(polygons *rapid.Generator[Polygon]) *rapid.Generator[SegmentCase] {
	if polygons == nil {
		polygons = Polygons()
	}
	return rapid.Custom(func(t *rapid.T) SegmentCase {
		polygon := polygons.Draw(t, "polygon")
		s := Segments(polygon).Draw(t, "segment")
		return SegmentCase{polygon, s[0], s[1], LocateSegment([]Polygon{polygon}, s[0][0], s[0][1], s[1][0], s[1][1])}
	})
}

// Segments generates the two ends of segments that graze a vertex, end on or
// near an edge, run along one or have no length. Each is exact or a few ulps
// off. It fails the test as [Points] does.
func Segments(polygon Polygon) *rapid.Generator[[2][2]float64] {
	hard := Points(polygon)
	return fromEdges(polygon, func(t *rapid.T, edges []edge) [2][2]float64 {
		var s edge
		switch i := rapid.IntRange(0, len(edges)-1).Draw(t, "edge"); rapid.IntRange(0, 7).Draw(t, "kind") {
		case 0, 1: // past a vertex, parallel to the chord between its neighbours
			vertex, before, after := edges[i][0], edges[(i+len(edges)-1)%len(edges)][0], edges[i][1]
			s[0] = edge{vertex, edge{before, edge{after, vertex}.at(2)}.at(0.5)}.at(0.25)
			s[1] = edge{s[0], vertex}.at(2)
		case 2: // through a vertex from anywhere
			s[0] = around(t, edges)
			s[1] = edge{s[0], edges[i][0]}.at(2)
		case 3, 4: // along an edge, or its line
			sixteenths := rapid.IntRange(-4, 20)
			s = edge{edges[i].at(float64(sixteenths.Draw(t, "from")) / 16), edges[i].at(float64(sixteenths.Draw(t, "to")) / 16)}
		case 5: // a short way from the boundary
			s[0] = hard.Draw(t, "end")
			s[1] = edge{s[0], around(t, edges)}.at(0.125)
		case 6:
			return edge{hard.Draw(t, "from"), hard.Draw(t, "to")}
		default:
			p := hard.Draw(t, "point")
			return edge{p, p}
		}
		ulps := rapid.IntRange(-2, 2)
		dx, dy := ulps.Draw(t, "x ulps"), ulps.Draw(t, "y ulps")
		s[0], s[1] = [2]float64{nudge(s[0][0], dx), nudge(s[0][1], dy)}, [2]float64{nudge(s[1][0], dx), nudge(s[1][1], dy)}
		if rapid.Bool().Draw(t, "backward") {
			s[0], s[1] = s[1], s[0]
		}
		return s
	})
}

// LocateSegment returns what [polycarp.Fence.LocateSegmentExact] must for a
// planar fence of these polygons. Like [Locate] it works in rational arithmetic,
// and returns Uncertain only if some coordinate is not finite.
func LocateSegment[Poly ~[]Ring, Ring ~[]Point, Point ~[2]float64](polygons []Poly, x0, y0, x1, y1 float64) polycarp.Location {
	start, end := Locate(polygons, x0, y0), Locate(polygons, x1, y1)
	switch {
	case start == polycarp.Uncertain || end == polycarp.Uncertain:
		return polycarp.Uncertain
	case start != end || start == polycarp.Boundary:
		return polycarp.Boundary
	}
	// The answer can change only where the segment meets a ring. Such a point is
	// never Outside, and if it is Inside another polygon, so is the segment on
	// both sides of it, as far as the next such point.
	segment := edge{{x0, y0}, {x1, y1}}
	for _, polygon := range polygons {
		for _, ring := range polygon {
			for i := range ring {
				for _, p := range segment.contacts(edge{ring[i], ring[(i+1)%len(ring)]}) {
					if start == polycarp.Outside || !strictlyHold(polygons, p) {
						return polycarp.Boundary
					}
				}
			}
		}
	}
	return start
}

// A vector is a point or a displacement in rational coordinates.
type vector [2]*big.Rat

func exactly(p [2]float64) vector {
	return vector{new(big.Rat).SetFloat64(p[0]), new(big.Rat).SetFloat64(p[1])}
}

func (u vector) minus(v vector) vector {
	return vector{new(big.Rat).Sub(u[0], v[0]), new(big.Rat).Sub(u[1], v[1])}
}

func (u vector) cross(v vector) *big.Rat {
	left := new(big.Rat).Mul(u[0], v[1])
	return left.Sub(left, new(big.Rat).Mul(u[1], v[0]))
}

// has reports whether p is a point of e.
func (e edge) has(p vector) bool {
	a, b := exactly(e[0]).minus(p), exactly(e[1]).minus(p)
	return a[0].Sign()*b[0].Sign() <= 0 && a[1].Sign()*b[1].Sign() <= 0 && a.cross(b).Sign() == 0
}

// contacts returns the point where e meets other or, if they are parallel, the
// ends of other that are on e.
func (e edge) contacts(other edge) (points []vector) {
	for d := range 2 {
		if max(e[0][d], e[1][d]) < min(other[0][d], other[1][d]) || min(e[0][d], e[1][d]) > max(other[0][d], other[1][d]) {
			return nil
		}
	}
	from, a, b := exactly(e[0]), exactly(other[0]), exactly(other[1])
	candidates, back := []vector{a, b}, from.minus(exactly(e[1]))
	if slant := back.cross(b.minus(a)); slant.Sign() != 0 {
		along := from.minus(a).cross(b.minus(a))
		along.Quo(along, slant)
		candidates = []vector{from.minus(vector{back[0].Mul(back[0], along), back[1].Mul(back[1], along)})}
	}
	for _, p := range candidates {
		if e.has(p) && other.has(p) {
			points = append(points, p)
		}
	}
	return points
}

// strictlyHold reports whether [Locate] would say Inside of a rational point.
func strictlyHold[Poly ~[]Ring, Ring ~[]Point, Point ~[2]float64](polygons []Poly, p vector) bool {
	for _, polygon := range polygons {
		holds := len(polygon) > 0
		for i, ring := range polygon {
			odd := false
			for j := 0; j < len(ring) && holds; j++ {
				e := edge{ring[j], ring[(j+1)%len(ring)]}
				a, b := exactly(e[0]).minus(p), exactly(e[1]).minus(p)
				if rises := b[1].Sign() > 0; rises != (a[1].Sign() > 0) && rises == (a.cross(b).Sign() > 0) {
					odd = !odd
				}
				holds = !e.has(p)
			}
			holds = holds && odd == (i == 0)
		}
		if holds {
			return true
		}
	}
	return false
}
