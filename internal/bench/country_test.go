package bench

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/golang/geo/s2"
	"github.com/paulmach/orb"

	"github.com/stablefp/stablefp/internal/testkit/shareddata"
	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/geofile"
)

// BenchmarkCountry asks which of a country's zones hold a fix, and which each leg of a
// route meets. s2 knows no heights, so both get the footprints alone.
func BenchmarkCountry(b *testing.B) {
	for _, country := range []struct {
		name string
		box  orb.Bound
	}{
		{"germany", orb.Bound{Min: orb.Point{6, 47.5}, Max: orb.Point{15, 55}}},
		{"australia", orb.Bound{Min: orb.Point{113, -39}, Max: orb.Point{154, -11}}},
	} {
		b.Run(country.name, func(b *testing.B) {
			airspace, err := geofile.ReadAirspaceFile(shareddata.Path(b, "zones", "national", country.name+".txt"))
			if err != nil {
				b.Fatal(err)
			}
			benchmarkCountry(b, airspace.Volumes, uniformPoints(country.box))
		})
	}
}

func benchmarkCountry(b *testing.B, volumes []geofile.Volume, points [][2]float64) {
	zones, err := polycarp.NewZones(mapSlice(volumes, func(v geofile.Volume) *polycarp.Fence {
		footprint, _ := v.Fence.WithLimits(polycarp.Altitude{}, polycarp.Altitude{}) // NewZones refuses a nil
		return footprint
	}))
	if err != nil {
		b.Fatal(err)
	}
	index := newS2Index(mapSlice(volumes, func(v geofile.Volume) [][]s2.Point { return toS2Loops(v.Polygons) })...)
	contains, crossings := s2.NewContainsPointQuery(index, s2.VertexModelSemiOpen), s2.NewCrossingEdgeQuery(index)

	hits, onSphere := make([]polycarp.Hit, 0, 64), mapSlice(points, toS2Point)
	runQueries(b, "fix", func(i int) int { return len(zones.LocateFix(hits, polycarp.Fix{X: points[i][0], Y: points[i][1]})) })
	runQueries(b, "fix-s2", func(i int) int { return len(contains.ContainingShapes(onSphere[i])) })

	paths := mapSlice(points[:routeCount], wander)
	routes := mapSlice(paths, func(path [][2]float64) []polycarp.Fix {
		return mapSlice(path, func(p [2]float64) polycarp.Fix { return polycarp.Fix{X: p[0], Y: p[1]} })
	})
	s2Routes := mapSlice(paths, func(path [][2]float64) []s2.Point { return mapSlice(path, toS2Point) })
	legHits := make([]polycarp.LegHit, 0, 64*routeLegs)
	runQueries(b, "route", func(i int) int { return len(zones.LocateRoute(legHits, routes[i%routeCount])) })
	runQueries(b, "route-s2", func(i int) (met int) {
		route := s2Routes[i%routeCount]
		for leg := range routeLegs {
			// A leg meets the zones whose edges it crosses, and those that hold its start.
			crossed := crossings.CrossingsEdgeMap(route[leg], route[leg+1], s2.CrossingTypeAll)
			met += len(crossed)
			for _, shape := range contains.ContainingShapes(route[leg]) {
				met += oneIf(crossed[shape] == nil)
			}
		}
		return met
	})
}

const routeCount, routeLegs = 256, 100

// wander returns a path of legs about 2 km long, which turns by up to 30° at each waypoint.
func wander(start [2]float64) [][2]float64 {
	const degrees = 2000.0 / earthRadius * 180 / math.Pi
	r := rand.New(rand.NewPCG(math.Float64bits(start[0]), 4))
	path, heading := [][2]float64{start}, 2*math.Pi*r.Float64()
	for leg := range routeLegs {
		heading += (r.Float64() - 0.5) * math.Pi / 3
		p := path[leg]
		path = append(path, [2]float64{p[0] + degrees*math.Sin(heading)/math.Cos(p[1]*math.Pi/180), p[1] + degrees*math.Cos(heading)})
	}
	return path
}
