package polycarp_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/internal/wgs84"
	"github.com/stablefp/stablefp/polycarp/polytest"
)

// clearanceOf returns the distance from a point to the nearest edge.
func clearanceOf(shape polygons, x, y float64) float64 {
	least := math.Inf(1)
	for _, e := range edgesOf(shape) {
		dx, dy := e[1][0]-e[0][0], e[1][1]-e[0][1]
		along := min(max(((x-e[0][0])*dx+(y-e[0][1])*dy)/(dx*dx+dy*dy), 0), 1)
		least = min(least, math.Hypot(e[0][0]+along*dx-x, e[0][1]+along*dy-y))
	}
	return least
}

// A search of a grid, by plain geometry, must find no safe point much nearer.
func TestRecoveryIsSafeAndNear(t *testing.T) {
	r, moved, worst := rand.New(rand.NewPCG(51, 51)), 0, 1.0
	for round := range effort(200) {
		field := polygons{{star(0, 0, 3+5*r.Float64(), 9, 6+2*r.IntN(20))}}
		hut := polygons{{star(3*r.NormFloat64(), 3*r.NormFloat64(), 1, 4, 4+2*r.IntN(4))}}
		cx, cy, clearance := 3*r.NormFloat64(), 3*r.NormFloat64(), float64(r.IntN(4))*r.Float64()
		rules := made(polycarp.NewRules(fences{mustFence(t, field)}, fences{mustFence(t, hut, polycarp.Margin(0.25)), made(polycarp.NewCircle(cx, cy, 2))}))
		safe := func(x, y float64) bool {
			return math.Hypot(x-cx, y-cy) > 2+clearance && clearanceOf(hut, x, y) > clearance+0.25 && clearanceOf(field, x, y) > clearance &&
				polytest.Locate(hut, x, y) == outside && polytest.Locate(field, x, y) == inside
		}
		fix := polycarp.Fix{X: 6 * r.NormFloat64(), Y: 6 * r.NormFloat64()}
		got, ok := rules.Recover(fix, clearance)
		distance := math.Inf(1)
		if ok {
			distance = math.Hypot(got.X-fix.X, got.Y-fix.Y)
		}
		if ok != safe(got.X, got.Y) || safe(fix.X, fix.Y) && distance != 0 {
			t.Fatalf("round %d: %+v gave %+v, %v", round, fix, got, ok)
		}
		if distance > 0 {
			moved++
		}
		for x := -9.0; x < 9; x += 0.2 {
			for y := -9.0; y < 9; y += 0.2 {
				if d := math.Hypot(x-fix.X, y-fix.Y); distance > worst*d && safe(x, y) {
					worst = distance / d
				}
			}
		}
	}
	if t.Logf("%d moved, at worst %v times as far as a point of the grid", moved, worst); moved < effort(100) || worst > 1.05 {
		t.Fail()
	}
}

func TestRecoveryInMeters(t *testing.T) {
	for _, centre := range [][2]float64{{8.5, 47.3}, {180, -70}, {0, 89.995}} {
		circle := made(polycarp.NewCircleMeters(centre[0], centre[1], 1000))
		for side, c := range map[polycarp.Location]struct{ from, want float64 }{inside: {5000, 950}, outside: {300, 1050}} {
			fix := polycarp.Fix{AccuracyMeters: 20}
			fix.X, fix.Y = wgs84.Direct(centre[0], centre[1], 70, c.from)
			got, ok := circle.RecoverMeters(fix, side, 30)
			radius, _, _ := wgs84.Inverse(centre[0], centre[1], got.X, got.Y)
			moved, _, _ := wgs84.Inverse(fix.X, fix.Y, got.X, got.Y)
			if !ok || math.Abs(radius-1000) < 50 || math.Abs(moved-math.Abs(c.from-c.want)) > 3 || got.AccuracyMeters != 20 {
				t.Errorf("%v of %v: %+v is %v m from the centre and %v m from the fix", side, centre, got, radius, moved)
			}
		}
	}
	field := box(179.99, 60, -179.99, 60.01, polycarp.ShortWay(), polycarp.MarginMeters(10))
	for _, x := range []float64{-179.9, 180.1} {
		got, ok := field.RecoverMeters(polycarp.Fix{X: x, Y: 60.1}, inside, 40)
		if d, _, _ := wgs84.Inverse(got.X, got.Y, -179.99, 60.01); !ok || d < 50*math.Sqrt2 || d > 53*math.Sqrt2 {
			t.Errorf("%+v is %v m from the corner", got, d)
		}
	}
}

func TestNoRecovery(t *testing.T) {
	f := box(0, 0, 2, 2)
	none := func(got polycarp.Fix, ok bool) {
		t.Helper()
		if ok || !math.IsNaN(got.X) || !math.IsNaN(got.Y) {
			t.Errorf("got %+v, %v", got, ok)
		}
	}
	none(f.Recover(polycarp.Fix{X: 5}, inside, 1))
	none(f.Recover(polycarp.Fix{X: 5}, boundary, 0))
	none(f.Recover(polycarp.Fix{X: 5}, outside, -1))
	none(f.RecoverMeters(polycarp.Fix{X: 5}, outside, math.NaN()))
	none(box(0, 0, 2, 2, polycarp.LonLat()).Recover(polycarp.Fix{X: 37, Y: -122}, outside, 0))
	none(limited(t, f, noAltitude, agl(9)).Recover(polycarp.Fix{X: 5, Altitude: agl(10)}, inside, 0))
	none(made(polycarp.NewRules(fences{f}, fences{f})).Recover(polycarp.Fix{X: 5}, 0))
	none((*polycarp.Rules)(nil).Recover(polycarp.Fix{}, 0))
	none((*polycarp.Fence)(nil).Recover(polycarp.Fix{}, outside, 0))
	for _, fix := range badFixes {
		none(f.Recover(fix, outside, 0))
	}
}
