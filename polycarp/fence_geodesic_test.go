package polycarp_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/internal/geodsolve"
)

// Each triangle lies to the right of its first edge, beside which points are placed.
func TestGeodesicEdgesAgainstGeographicLib(t *testing.T) {
	r := rand.New(rand.NewPCG(60, 60))
	var starts, corners, along [][4]float64
	const points = 30
	for i := range effort(100) {
		lat := []float64{160*r.Float64() - 80, 160*r.Float64() - 80, 0, 89, -90}[i%5]
		azimuth := []float64{360 * r.Float64(), 360 * r.Float64(), 90 * float64(r.IntN(4)), r.NormFloat64() / 100}[r.IntN(4)]
		s := [4]float64{[]float64{360*r.Float64() - 180, 179.9}[i%2], lat, azimuth, math.Pow(10, 4+2.9*r.Float64())}
		starts, corners = append(starts, s), append(corners, s, [4]float64{s[0], s[1], azimuth + 50, s[3]})
		for range points {
			along = append(along, [4]float64{s[0], s[1], azimuth, s[3] * (0.05 + 0.9*r.Float64())})
		}
	}
	tolerance := func(i int) float64 { return []float64{0.01, 1, 20}[i%3] }
	ends, onEdge := geodsolve.Direct(t, corners), geodsolve.Direct(t, along)
	var toEnd, aside [][4]float64
	for k, p := range onEdge {
		toEnd = append(toEnd, [4]float64{p[0], p[1], ends[k/points*2][0], ends[k/points*2][1]})
	}
	_, headings := geodsolve.Inverse(t, toEnd)
	for k, p := range onEdge {
		aside = append(aside, [4]float64{p[0], p[1], headings[k] + []float64{90, -90}[k%2], 2.1 * tolerance(k/points)})
	}
	beside, misled := geodsolve.Direct(t, aside), 0
	for i, s := range starts {
		p := polygons{{{{s[0], s[1]}, ends[2*i], ends[2*i+1]}}}
		f, straight := mustFence(t, p, polycarp.Geodesic(tolerance(i))), mustFence(t, p, polycarp.ShortWay())
		for k := i * points; k < (i+1)*points; k++ {
			on, off, want := onEdge[k], beside[k], []polycarp.Location{inside, outside}[k%2]
			if lo, _ := f.DistanceMeters(on[0], on[1]); lo > 0 || f.LocateExact(on[0], on[1]) != uncertain {
				t.Fatalf("edge %v: %v is on it, but is given as %v m away", s, on, lo)
			}
			if got := f.Locate(off[0], off[1]); got != want && (got != uncertain || math.Abs(off[1]) < 80) {
				t.Fatalf("edge %v: %v is %v, want %v", s, off, got, want)
			}
			if straight.Locate(off[0], off[1]) != want {
				misled++
			}
		}
	}
	if misled < effort(500) {
		t.Errorf("straight edges would have misled on only %d points", misled)
	}
}

func TestGeodesicsByThePoles(t *testing.T) {
	for name, c := range map[string]struct {
		ring   [][2]float64
		probes []probe
	}{
		"round one": {[][2]float64{{0, 60}, {120, 60}, {-120, 60}}, []probe{{60, 73, outside}, {60, 75, inside}, {9, 90, inside}, {0, 61, inside}}},
		"over one":  {[][2]float64{{0, 80}, {180, 80}, {90, 70}}, []probe{{90, 89.99, inside}, {-90, 89.99, outside}, {9, 90, uncertain}}},
		"from one":  {[][2]float64{{77, -90}, {0, 0}, {90, 0}}, []probe{{1, -89, inside}, {-1, -89, outside}, {45, -0.01, inside}, {45, 0.01, outside}}},
	} {
		f := mustFence(t, polygons{{c.ring}}, polycarp.Geodesic(1))
		for _, p := range c.probes {
			if got := f.Locate(p.x, p.y); got != p.want {
				t.Errorf("%s: %v gave %v", name, p, got)
			}
		}
	}
}
