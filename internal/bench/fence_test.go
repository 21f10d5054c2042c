package bench

import (
	"fmt"
	"runtime"
	"slices"
	"testing"

	"github.com/golang/geo/s2"
	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
	"github.com/tidwall/geojson/geometry"

	"github.com/stablefp/stablefp/polycarp"
)

var regions = []string{"switzerland", "south-africa", "brazil", "norway", "canada"}

func TestOrbTypesFitWithoutConversion(t *testing.T) {
	f, err := polycarp.NewFence(orb.MultiPolygon{{{{0, 0}, {4, 0}, {0, 4}}}})
	if err != nil {
		t.Fatal(err)
	}
	got := polycarp.LocateAll(nil, f, orb.MultiPoint{{1, 1}, {3, 3}})
	if want := []polycarp.Location{polycarp.Inside, polycarp.Outside}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func BenchmarkFenceUniform(b *testing.B) {
	benchmarkRegions(b, func(p multiPolygon) [][2]float64 { return uniformPoints(toOrb(p).Bound()) })
}

func BenchmarkFenceBorder(b *testing.B) { benchmarkRegions(b, borderPoints) }

// The peers get their points already converted, which for s2 saves four trigonometric calls.
func benchmarkRegions(b *testing.B, scatter func(multiPolygon) [][2]float64) {
	for _, name := range regions {
		b.Run(name, func(b *testing.B) {
			zone := readZones(b, name)[0]
			f, points := zone.Fence, scatter(zone.Polygons)
			runQueries(b, "Locate", func(i int) int { return oneIf(f.Locate(points[i][0], points[i][1]) == polycarp.Inside) })
			runQueries(b, "LocateExact", func(i int) int { return oneIf(f.LocateExact(points[i][0], points[i][1]) == polycarp.Inside) })
			b.Run("LocateAll", func(b *testing.B) {
				dst := make([]polycarp.Location, 0, queryCount)
				for left := b.N; left > 0; left -= queryCount {
					polycarp.LocateAll(dst, f, points[:min(left, queryCount)])
				}
			})

			query := s2.NewContainsPointQuery(newS2Index(toS2Loops(zone.Polygons)), s2.VertexModelSemiOpen)
			onSphere := mapSlice(points, toS2Point)
			runQueries(b, "s2", func(i int) int { return oneIf(query.Contains(onSphere[i])) })
			tidwall := toTidwall(zone.Polygons)
			runQueries(b, "tidwall", func(i int) int { return oneIf(tidwall(geometry.Point{X: points[i][0], Y: points[i][1]})) })
			flat := toOrb(zone.Polygons)
			runQueries(b, "orb", func(i int) int { return oneIf(planar.MultiPolygonContains(flat, points[i])) })
		})
	}
}

func liveBytes() float64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}

// runBuild times NewFence, and reports its time and the fence's size by the vertex.
func runBuild(b *testing.B, name string, polygons multiPolygon) {
	b.Run(name, func(b *testing.B) {
		vertices := float64(len(slices.Concat(slices.Concat(polygons...)...)))
		var f *polycarp.Fence
		for b.Loop() {
			f = newFence(b, polygons)
		}
		with := liveBytes()
		runtime.KeepAlive(f)
		b.ReportMetric((with-liveBytes())/vertices, "kept-B/vertex")
		b.ReportMetric(float64(b.Elapsed())/float64(b.N)/vertices, "ns/vertex")
	})
}

func BenchmarkFenceBuild(b *testing.B) {
	for _, name := range regions {
		polygons := readZones(b, name)[0].Polygons
		runBuild(b, name+"/NewFence", polygons)
		b.Run(name+"/s2", func(b *testing.B) {
			loops := toS2Loops(polygons)
			for b.Loop() {
				newS2Index(loops)
			}
		})
	}
}

var awkwardShapes = []struct {
	name string
	make func(vertices int) multiPolygon
}{
	{"coast", func(n int) multiPolygon { return multiPolygon{{starRing(0, 0, 10, 10+100/float64(n), n)}} }},
	{"star", func(n int) multiPolygon { return multiPolygon{{starRing(0, 0, 0.1, 10, n)}} }},
	{"town", func(n int) multiPolygon {
		town := multiPolygon{{starRing(-170, -50, 1, 1, 8)}} // the island
		for i := range n / 5 {
			town = append(town, [][][2]float64{starRing(8+float64(i%400)*1e-4, 47+float64(i/400)*1e-4, 4e-5, 4e-5, 4)})
		}
		return town
	}},
}

// A star of 200,000 vertices has 100,000 spikes.
func BenchmarkFenceAwkward(b *testing.B) {
	for _, shape := range awkwardShapes {
		for _, n := range []int{20_000, 200_000, 1_000_000} {
			b.Run(fmt.Sprintf("%s/%d", shape.name, n), func(b *testing.B) {
				polygons := shape.make(n)
				runBuild(b, "NewFence", polygons)
				f, points := newFence(b, polygons), borderPoints(polygons)
				runQueries(b, "Locate", func(i int) int { return oneIf(f.Locate(points[i][0], points[i][1]) == polycarp.Inside) })
			})
		}
	}
}

// No library's index helps much with 100,000 long, slanted spikes.
func BenchmarkFenceStar(b *testing.B) {
	polygons := multiPolygon{{starRing(0, 0, 0.1, 10, 200_000)}}
	points := uniformPoints(toOrb(polygons).Bound())
	runBuild(b, "NewFence", polygons)
	f := newFence(b, polygons)
	runQueries(b, "Locate", func(i int) int { return oneIf(f.Locate(points[i][0], points[i][1]) == polycarp.Inside) })
	loops := toS2Loops(polygons)
	b.Run("build-s2", func(b *testing.B) {
		for b.Loop() {
			newS2Index(loops)
		}
	})
	query, onSphere := s2.NewContainsPointQuery(newS2Index(loops), s2.VertexModelSemiOpen), mapSlice(points, toS2Point)
	runQueries(b, "s2", func(i int) int { return oneIf(query.Contains(onSphere[i])) })
	tidwall := toTidwall(polygons)
	runQueries(b, "tidwall", func(i int) int { return oneIf(tidwall(geometry.Point{X: points[i][0], Y: points[i][1]})) })
	flat := toOrb(polygons)
	runQueries(b, "orb", func(i int) int { return oneIf(planar.MultiPolygonContains(flat, points[i])) })
}
