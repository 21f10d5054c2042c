// Package polytest generates hard cases for point-in-polygon code, with their
// exact answers, for use with pgregory.net/rapid. Start with [Cases]:
//
//	rapid.Check(t, func(t *rapid.T) {
//		c := polytest.Cases(polytest.Polygons()).Draw(t, "case")
//		got := contains(c.Polygon, c.Point)
//		if c.Want != polycarp.Boundary && got != (c.Want == polycarp.Inside) {
//			t.Fatalf("contains = %v, want %v", got, c.Want)
//		}
//	})
//
// Uniform random points almost never land where such code fails: on an edge,
// within rounding of one, or level with a vertex. These do. [SegmentCases]
// does the same for code that tests a segment against a polygon.
package polytest

import (
	"pgregory.net/rapid"

	"github.com/stablefp/stablefp/polycarp"
)

// A Polygon is a shell followed by its holes, each a ring of (x, y) points.
// Generated rings are closed, as in GeoJSON, and run either way.
type Polygon = [][][2]float64

// A Case is a point, a polygon and the exact answer: Inside, Outside or Boundary.
type Case struct {
	Polygon Polygon
	Point   [2]float64
	Want    polycarp.Location
}

// Cases pairs each polygon with one of its [Points]. A nil generator stands for [Polygons].
func Cases(polygons *rapid.Generator[Polygon]) *rapid.Generator[Case] {
	if polygons == nil {
		polygons = Polygons()
	}
	return rapid.Custom(func(t *rapid.T) Case {
		polygon := polygons.Draw(t, "polygon")
		p := Points(polygon).Draw(t, "point")
		return Case{Polygon: polygon, Point: p, Want: Locate([]Polygon{polygon}, p[0], p[1])}
	})
}
