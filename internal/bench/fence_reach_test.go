package bench

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/golang/geo/s1"
	"github.com/golang/geo/s2"
	"github.com/tidwall/geojson/geometry"

	"github.com/stablefp/stablefp/polycarp"
)

// earthRadius is that of the sphere on which s2 works, in metres.
const earthRadius = 6371010

// eachScatter runs a benchmark on each region, with points all over its box and with points by its border.
func eachScatter(b *testing.B, run func(b *testing.B, polygons multiPolygon, points [][2]float64)) {
	for _, name := range regions {
		b.Run(name, func(b *testing.B) {
			polygons := readZones(b, name)[0].Polygons
			b.Run("uniform", func(b *testing.B) { run(b, polygons, uniformPoints(toOrb(polygons).Bound())) })
			b.Run("border", func(b *testing.B) { run(b, polygons, borderPoints(polygons)) })
		})
	}
}

func BenchmarkMargin(b *testing.B) {
	eachScatter(b, func(b *testing.B, polygons multiPolygon, points [][2]float64) {
		bare, gps := newFence(b, polygons, polycarp.LonLat()), newFence(b, polygons, polycarp.MarginMeters(10))
		runQueries(b, "Locate", func(i int) int { return oneIf(bare.Locate(points[i][0], points[i][1]) == polycarp.Inside) })
		runQueries(b, "Margin10m", func(i int) int { return oneIf(gps.Locate(points[i][0], points[i][1]) == polycarp.Inside) })
	})
}

// s2 is asked whether the point is inside only if it is not near.
func BenchmarkWithin(b *testing.B) {
	eachScatter(b, func(b *testing.B, polygons multiPolygon, points [][2]float64) {
		f := newFence(b, polygons, polycarp.LonLat())
		runQueries(b, "LocateWithinMeters", func(i int) int {
			return oneIf(f.LocateWithinMeters(points[i][0], points[i][1], 10) == polycarp.Inside)
		})
		index, onSphere := newS2Index(toS2Loops(polygons)), mapSlice(points, toS2Point)
		edges := s2.NewClosestEdgeQuery(index, s2.NewClosestEdgeQueryOptions().IncludeInteriors(false))
		contains, limit := s2.NewContainsPointQuery(index, s2.VertexModelSemiOpen), s1.ChordAngleFromAngle(10.0/earthRadius)
		runQueries(b, "s2", func(i int) int {
			return oneIf(!edges.IsDistanceLess(s2.NewMinDistanceToPointTarget(onSphere[i]), limit) && contains.Contains(onSphere[i]))
		})
	})
}

// Each leg runs 2 km from one of the points, any way. s2 tells only whether it
// crosses the border, and tidwall whether it meets the region; hits/op counts those.
func BenchmarkLeg(b *testing.B) {
	eachScatter(b, func(b *testing.B, polygons multiPolygon, from [][2]float64) {
		r := rand.New(rand.NewPCG(4, 4))
		to := mapSlice(from, func(p [2]float64) [2]float64 {
			const degrees = 2000.0 / earthRadius * 180 / math.Pi
			sin, cos := math.Sincos(2 * math.Pi * r.Float64())
			return [2]float64{p[0] + degrees*cos/math.Cos(p[1]*math.Pi/180), p[1] + degrees*sin}
		})
		bare, gps := newFence(b, polygons, polycarp.LonLat()), newFence(b, polygons, polycarp.MarginMeters(10))
		runQueries(b, "LocateSegment", func(i int) int {
			return oneIf(bare.LocateSegment(from[i][0], from[i][1], to[i][0], to[i][1]) == polycarp.Uncertain)
		})
		runQueries(b, "Margin10m", func(i int) int {
			return oneIf(gps.LocateSegment(from[i][0], from[i][1], to[i][0], to[i][1]) == polycarp.Uncertain)
		})

		index, s2From, s2To := newS2Index(toS2Loops(polygons)), mapSlice(from, toS2Point), mapSlice(to, toS2Point)
		query, shape := s2.NewCrossingEdgeQuery(index), index.Shape(0)
		runQueries(b, "s2", func(i int) int { return oneIf(len(query.Crossings(s2From[i], s2To[i], shape, s2.CrossingTypeAll)) > 0) })

		polys, lines := toTidwallPolys(polygons), make([]*geometry.Line, len(from))
		for i := range lines {
			lines[i] = geometry.NewLine([]geometry.Point{{X: from[i][0], Y: from[i][1]}, {X: to[i][0], Y: to[i][1]}}, nil)
		}
		runQueries(b, "tidwall", func(i int) int {
			return oneIf(slices.ContainsFunc(polys, func(poly *geometry.Poly) bool { return poly.IntersectsLine(lines[i]) }))
		})
	})
}

// Here hits/op is the mean distance, in metres.
func BenchmarkDistance(b *testing.B) {
	eachScatter(b, func(b *testing.B, polygons multiPolygon, points [][2]float64) {
		f := newFence(b, polygons, polycarp.LonLat())
		runQueries(b, "DistanceMeters", func(i int) int {
			lo, hi := f.DistanceMeters(points[i][0], points[i][1])
			return int((lo + hi) / 2)
		})
		query := s2.NewClosestEdgeQuery(newS2Index(toS2Loops(polygons)), s2.NewClosestEdgeQueryOptions().IncludeInteriors(false).MaxResults(1))
		onSphere := mapSlice(points, toS2Point)
		runQueries(b, "s2", func(i int) int {
			return int(query.Distance(s2.NewMinDistanceToPointTarget(onSphere[i])).Angle() * earthRadius)
		})
	})
}
