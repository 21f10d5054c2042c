package bench

import (
	"math/rand/v2"
	"testing"

	"github.com/golang/geo/s2"
	"github.com/paulmach/orb"

	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/geofile"
)

func BenchmarkZonesCountries(b *testing.B) {
	countries := mapSlice(readZones(b, "countries-110m", geofile.ShortWay()), func(z geofile.Zone) multiPolygon { return z.Polygons })
	benchmarkZones(b, countries, uniformPoints(orb.Bound{Min: orb.Point{-180, -90}, Max: orb.Point{180, 90}}), polycarp.ShortWay())
}

// Both have 100,000 octagons a few hundred metres across: spread evenly, and in 50 towns.
func BenchmarkZonesSmall(b *testing.B) {
	r := rand.New(rand.NewPCG(3, 3))
	towns := uniformPoints(orb.Bound{Min: orb.Point{-120, -50}, Max: orb.Point{140, 60}})[:50]
	for _, layout := range []struct {
		name  string
		place func() [2]float64
	}{
		{"even", func() [2]float64 { return [2]float64{8 + 2*r.Float64(), 46 + 2*r.Float64()} }},
		{"towns", func() [2]float64 {
			town := towns[r.IntN(len(towns))]
			return [2]float64{town[0] + r.NormFloat64()/10, town[1] + r.NormFloat64()/10}
		}},
	} {
		b.Run(layout.name, func(b *testing.B) {
			zones, points := make([]multiPolygon, 100_000), make([][2]float64, queryCount)
			for i := range zones {
				centre := layout.place()
				zones[i] = multiPolygon{{starRing(centre[0], centre[1], 0.002, 0.003, 8)}}
			}
			for i := range points {
				points[i] = layout.place()
			}
			benchmarkZones(b, zones, points)
		})
	}
}

func benchmarkZones(b *testing.B, shapes []multiPolygon, points [][2]float64, opts ...polycarp.Option) {
	build := func() *polycarp.Zones {
		zones, err := polycarp.NewZones(mapSlice(shapes, func(p multiPolygon) *polycarp.Fence { return newFence(b, p, opts...) }))
		if err != nil {
			b.Fatal(err)
		}
		return zones
	}
	before := liveBytes()
	zones, hits := build(), make([]polycarp.Hit, 0, 64)
	size := liveBytes() - before
	runQueries(b, "Locate", func(i int) int { return len(zones.Locate(hits, points[i][0], points[i][1])) })
	runQueries(b, "LocateExact", func(i int) int { return len(zones.LocateExact(hits, points[i][0], points[i][1])) })

	loops, onSphere := mapSlice(shapes, toS2Loops), mapSlice(points, toS2Point)
	query := s2.NewContainsPointQuery(newS2Index(loops...), s2.VertexModelSemiOpen)
	runQueries(b, "s2", func(i int) int { return len(query.ContainingShapes(onSphere[i])) })

	b.Run("build", func(b *testing.B) {
		for b.Loop() {
			build()
		}
		b.ReportMetric(size/float64(len(shapes)), "kept-B/zone")
	})
	b.Run("build-s2", func(b *testing.B) {
		for b.Loop() {
			newS2Index(loops...)
		}
	})
}
