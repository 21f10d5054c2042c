package polycarp_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stablefp/stablefp/polycarp"
)

// There are enough zones for the tiles to be filled in parallel, a town that gets finer
// grids, and a pile that crowds its cells. The vertices and the legs lie on one lattice, so
// that many touch. The largest and smallest scales make the products overflow and underflow.
func TestShortLegsMeetTheZonesThatEachFenceSays(t *testing.T) {
	r, seen := rand.New(rand.NewPCG(52, 52)), tally{}
	for _, scale := range []float64{1, 0.1, 0x1p-535, 0x1p510} {
		place := func(spread int) (x, y int) { return r.IntN(spread), r.IntN(spread) }
		var all fences
		for i := range 1500 {
			spread, size := 2000, 120
			if i < 130 {
				spread, size = 3, 300
			} else if i < 400 {
				spread, size = 600, 9
			}
			x, y := place(spread)
			ring := make([][2]float64, 3+r.IntN(3))
			for k := range ring {
				dx, dy := place(size)
				ring[k] = [2]float64{float64(x+dx) * scale, float64(y+dy) * scale}
			}
			all = append(all, mustFence(t, polygons{{ring}}, polycarp.Margin([]float64{0, 1, 20}[i%3]*scale)))
		}
		zones := made(polycarp.NewZones(all))
		isExtreme := scale < 0.1 || scale > 1
		for i := range effort(map[bool]int{false: 700, true: 150}[isExtreme]) {
			x, y := place([]int{600, 2100}[i%2])
			dx, dy := place([]int{1, 1, 1, 5, 5, 40, 300}[i%7])
			leg := []polycarp.Fix{{X: float64(x) * scale, Y: float64(y) * scale}, {X: float64(x+dx) * scale, Y: float64(y-dy) * scale}}
			hits := zones.LocateRoute(nil, leg)
			for k, f := range all {
				got, want := outside, f.LocateSegment(leg[0].X, leg[0].Y, leg[1].X, leg[1].Y)
				if at := slices.IndexFunc(hits, func(h polycarp.LegHit) bool { return h.Index == k }); at >= 0 {
					got = hits[at].Location
				}
				// Where products overflow or underflow, the index may know better than the fence.
				if isExtreme && want == uncertain && got != uncertain {
					want = f.LocateSegmentExact(leg[0].X, leg[0].Y, leg[1].X, leg[1].Y)
				}
				if got != want {
					t.Fatalf("scale %v: %v is %v in zone %d, want %v", scale, leg, got, k, want)
				}
				seen[got]++
			}
		}
	}
	seen.need(t, 100, inside, uncertain)
}
