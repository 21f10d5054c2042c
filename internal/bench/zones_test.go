package bench

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/golang/geo/s2"
	"github.com/paulmach/orb"

	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/geofile"
)

func BenchmarkZonesCountries(b *testing.B) {
	countries := mapSlice(readZones(b, "countries-110m", geofile.ShortWay()), func(z geofile.Zone) multiPolygon { return z.Polygons })
	benchmarkZones(b, countries, nil, uniformPoints(orb.Bound{Min: orb.Point{-180, -90}, Max: orb.Point{180, 90}}), polycarp.ShortWay())
}

// Each has 100,000 zones a few hundred metres across: spread evenly, or in 50
// towns. They are octagons, or every other one is a circle, for which s2 gets an octagon.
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
		zones, points := make([]multiPolygon, 100_000), make([][2]float64, queryCount)
		circles := map[int][2]float64{}
		for i := range zones {
			centre := layout.place()
			zones[i] = multiPolygon{{starRing(centre[0], centre[1], 0.002, 0.003, 8)}}
			if i%2 == 1 {
				circles[i] = centre
			}
		}
		for i := range points {
			points[i] = layout.place()
		}
		b.Run(layout.name, func(b *testing.B) { benchmarkZones(b, zones, nil, points) })
		b.Run(layout.name+"-circles", func(b *testing.B) {
			for i, c := range circles {
				zones[i] = multiPolygon{{roundRing(c[0], c[1])}}
			}
			benchmarkZones(b, zones, circles, points, polycarp.LonLat())
		})
	}
}

const circleMeters = 220.0

// roundRing returns the regular octagon with about the area of a circle of circleMeters.
func roundRing(lon, lat float64) [][2]float64 {
	const degrees = 1.054 * circleMeters / earthRadius * 180 / math.Pi
	return mapSlice(starRing(0, 0, degrees, degrees, 8), func(p [2]float64) [2]float64 {
		return [2]float64{lon + p[0]/math.Cos(lat*math.Pi/180), lat + p[1]}
	})
}

// benchmarkZones puts a circle in place of each shape for which circles has a centre.
func benchmarkZones(b *testing.B, shapes []multiPolygon, circles map[int][2]float64, points [][2]float64, opts ...polycarp.Option) {
	build := func() *polycarp.Zones {
		fences := make([]*polycarp.Fence, len(shapes))
		for i, shape := range shapes {
			if c, round := circles[i]; round {
				fences[i], _ = polycarp.NewCircleMeters(c[0], c[1], circleMeters) // NewZones refuses a nil
			} else {
				fences[i] = newFence(b, shape, opts...)
			}
		}
		zones, err := polycarp.NewZones(fences)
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
