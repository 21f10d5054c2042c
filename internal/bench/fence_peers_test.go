package bench

import (
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/golang/geo/s2"
	"github.com/paulmach/orb"
	"github.com/tidwall/geojson/geometry"

	"github.com/stablefp/stablefp/internal/testkit/shareddata"
	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/geofile"
)

type multiPolygon = [][][][2]float64

func readZones(tb testing.TB, name string, opts ...geofile.Option) []geofile.Zone {
	tb.Helper()
	file, err := os.Open(shareddata.Path(tb, "regions", name+".geojson"))
	if err != nil {
		tb.Fatal(err)
	}
	defer file.Close()
	zones, err := geofile.Read(file, opts...)
	if err != nil {
		tb.Fatal(err)
	}
	return zones
}

func newFence(tb testing.TB, polygons multiPolygon, opts ...polycarp.Option) *polycarp.Fence {
	f, err := polycarp.NewFence(polygons, opts...)
	if err != nil {
		tb.Fatal(err)
	}
	return f
}

func mapSlice[From, To any](from []From, f func(From) To) []To {
	to := make([]To, len(from))
	for i, v := range from {
		to[i] = f(v)
	}
	return to
}

func toOrb(polygons multiPolygon) orb.MultiPolygon {
	return mapSlice(polygons, func(rings [][][2]float64) orb.Polygon {
		return mapSlice(rings, func(ring [][2]float64) orb.Ring {
			return mapSlice(ring, func(p [2]float64) orb.Point { return p })
		})
	})
}

// toTidwallPolys uses the geometry package directly, which is faster than a GeoJSON object.
func toTidwallPolys(polygons multiPolygon) []*geometry.Poly {
	return mapSlice(polygons, func(polygon [][][2]float64) *geometry.Poly {
		rings := mapSlice(polygon, func(ring [][2]float64) []geometry.Point {
			return mapSlice(ring, func(p [2]float64) geometry.Point { return geometry.Point{X: p[0], Y: p[1]} })
		})
		return geometry.NewPoly(rings[0], rings[1:], &geometry.IndexOptions{Kind: geometry.RTree, MinPoints: 64})
	})
}

func toTidwall(polygons multiPolygon) (contains func(geometry.Point) bool) {
	polys := toTidwallPolys(polygons)
	return func(p geometry.Point) bool {
		return slices.ContainsFunc(polys, func(poly *geometry.Poly) bool { return poly.ContainsPoint(p) })
	}
}

func toS2Point(p [2]float64) s2.Point { return s2.PointFromLatLng(s2.LatLngFromDegrees(p[1], p[0])) }

// toS2Loops opens the rings and turns them so that the interior is on the left.
func toS2Loops(polygons multiPolygon) (loops [][]s2.Point) {
	for _, polygon := range toOrb(polygons) {
		for i, ring := range polygon {
			loop := slices.Compact(mapSlice(ring, func(p orb.Point) s2.Point { return toS2Point(p) }))
			if loop = loop[:len(loop)-1]; len(loop) < 3 {
				continue
			}
			turning := s2.LoopFromPoints(loop).TurningAngle()
			if math.Abs(turning) < 1 { // it crosses itself, as Norway's mainland does
				turning = float64(ring.Orientation())
			}
			if (turning > 0) == (i > 0) {
				slices.Reverse(loop)
			}
			loops = append(loops, loop)
		}
	}
	return loops
}

func newS2Index(shapes ...[][]s2.Point) *s2.ShapeIndex {
	index := s2.NewShapeIndex()
	for _, loops := range shapes {
		index.Add(s2.LaxPolygonFromPoints(loops))
	}
	index.Build()
	return index
}

// queryCount is too many points for a branch predictor to learn.
const queryCount = 1 << 16

func uniformPoints(box orb.Bound) [][2]float64 {
	r, points := rand.New(rand.NewPCG(1, 1)), make([][2]float64, queryCount)
	for i := range points {
		points[i] = [2]float64{box.Min[0] + r.Float64()*(box.Max[0]-box.Min[0]), box.Min[1] + r.Float64()*(box.Max[1]-box.Min[1])}
	}
	return points
}

// borderPoints scatters points within 0.001° of a random place on a random edge.
func borderPoints(polygons multiPolygon) [][2]float64 {
	var edges [][][2]float64
	for _, ring := range slices.Concat(polygons...) {
		for i := range len(ring) - 1 {
			edges = append(edges, ring[i:i+2])
		}
	}
	r, points := rand.New(rand.NewPCG(2, 2)), make([][2]float64, queryCount)
	for i := range points {
		e, along := edges[r.IntN(len(edges))], r.Float64()
		for d := range 2 {
			points[i][d] = e[0][d] + along*(e[1][d]-e[0][d]) + 0.002*(r.Float64()-0.5)
		}
	}
	return points
}

// starRing returns a closed ring whose vertices are by turns at two distances from its centre.
func starRing(x, y, inner, outer float64, vertices int) [][2]float64 {
	ring := make([][2]float64, vertices+1)
	for i := range ring {
		sin, cos := math.Sincos(2 * math.Pi * float64(i%vertices) / float64(vertices))
		r := [2]float64{inner, outer}[i%2]
		ring[i] = [2]float64{x + r*cos, y + r*sin}
	}
	return ring
}

// runQueries times count over the query points. It reports the mean count,
// which shows that the libraries being compared agree.
func runQueries(b *testing.B, name string, count func(i int) int) {
	b.Run(name, func(b *testing.B) {
		b.ReportAllocs()
		hits := 0
		for i := range b.N {
			hits += count(i & (queryCount - 1))
		}
		b.ReportMetric(float64(hits)/float64(b.N), "hits/op")
	})
}

func oneIf(b bool) int {
	if b {
		return 1
	}
	return 0
}
