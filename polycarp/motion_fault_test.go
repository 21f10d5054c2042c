package polycarp_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stablefp/stablefp/polycarp"
)

func TestTheFenceThatIsLeftIsBlamed(t *testing.T) {
	field, radio := box(7.9, 47, 8.1, 47.1, polycarp.MarginMeters(10)), made(polycarp.NewCircleMeters(8, 47, 1000))
	capped := limited(t, box(7.9, 46.9, 8.1, 47.1, polycarp.LonLat()), noAltitude, agl(120))
	away := box(20, 20, 21, 21, polycarp.LonLat())
	// The leg is within the field's margin and may be at the ceiling, but leaves only the circle.
	leg := route(8, 47.00005, 120, 8.02, 47.00005, 120)
	for i, groups := range [][]fences{{{field, radio}}, {{radio, field}}, {{capped, radio}}, {{away}, {field, capped, radio}}} {
		if verdict, fault := made(polycarp.NewGroupRules(groups, nil)).CheckRoute(leg); verdict != polycarp.Forbidden || fault.Fence != radio {
			t.Errorf("case %d: got %v, %+v", i, verdict, fault)
		}
	}
}

// Legs run along the walls and ceilings of boxes, where points are judged by
// comparisons alone. Every corner and crossing of a wall is among the samples.
func TestFaultsAgainstSampledBoxes(t *testing.T) {
	r, afterDoubt := rand.New(rand.NewPCG(51, 51)), 0
	for range effort(1500) {
		number := func() float64 { return float64(r.IntN(5)) }
		depths := map[*polycarp.Fence]func(x, y, z float64) float64{} // positive inside
		draw := func(n int) (drawn fences) {
			for range n {
				w, s, top := number()-2, number()-2, 2+number()
				e, n := w+3+number(), s+3+number()
				f := limited(t, box(w, s, e, n), noAltitude, agl(top))
				depths[f] = func(x, y, z float64) float64 { return min(x-w, e-x, y-s, n-y, top-z) }
				drawn = append(drawn, f)
			}
			return drawn
		}
		groups, keepOut := []fences{draw(1 + r.IntN(3)), draw(1 + r.IntN(2))}, draw(r.IntN(3)/2)
		x, y, z, dx, dy := number(), number(), number(), float64(4*r.IntN(3)-4), float64(4*r.IntN(3)-4)
		verdict, fault := made(polycarp.NewGroupRules(groups, keepOut)).CheckRoute(route(x, y, z, x+dx, y+dy, z))

		want := polycarp.Allowed
		for at := 0.0; at <= 1 && want != polycarp.Forbidden; at += 0.125 {
			depth := func(f *polycarp.Fence) float64 { return depths[f](x+at*dx, y+at*dy, z) }
			room := math.Inf(-1)
			for _, group := range groups {
				least := math.Inf(1)
				for _, f := range group {
					least = min(least, depth(f))
				}
				room = max(room, least)
			}
			for _, f := range keepOut {
				room = min(room, -depth(f))
			}
			if room == 0 {
				want = polycarp.Undecided
			} else if room < 0 {
				if want == polycarp.Undecided {
					afterDoubt++
				}
				want = polycarp.Forbidden
				isKeepOut := len(keepOut) > 0 && fault.Fence == keepOut[0]
				if verdict == want && (depth(fault.Fence) == 0 || (depth(fault.Fence) > 0) != isKeepOut) {
					t.Fatalf("from (%v, %v, %v) by (%v, %v): fence %d is not broken at %v", x, y, z, dx, dy, fault.Index, at)
				}
			}
		}
		if verdict != want {
			t.Fatalf("from (%v, %v, %v) by (%v, %v): got %v, want %v", x, y, z, dx, dy, verdict, want)
		}
	}
	if afterDoubt < effort(100) {
		t.Errorf("only %d legs were forbidden after a doubt", afterDoubt)
	}
}

// A leg of 76 km runs along a wall, through a pier or a notch 30 m wide.
func TestAViolationAlongAWallIsFound(t *testing.T) {
	const width, threeMeters = 30 / 75990.0, 0.000027
	margin := polycarp.MarginMeters(5)
	for name, c := range map[string]struct {
		west, offset     float64
		option           polycarp.Option
		apart, northward bool
	}{
		"beside the wall":       {west: 8, offset: threeMeters, option: margin},
		"within the wall":       {west: 8, offset: -threeMeters, option: margin},
		"on the wall":           {west: 8},
		"a polygon of its own":  {west: 8, offset: -threeMeters, option: margin, apart: true},
		"over the antimeridian": {west: 179.6, offset: threeMeters, option: margin},
		"along a meridian":      {west: 8, offset: threeMeters, option: margin, northward: true},
	} {
		place := func(p [2]float64) [2]float64 {
			if c.northward {
				return [2]float64{p[1], c.west + p[0]}
			}
			return [2]float64{c.west + p[0], p[1]}
		}
		from, to := place([2]float64{0, 47 + c.offset}), place([2]float64{1, 47 + c.offset})
		leg := route(from[0], from[1], 0, to[0], to[1], 0)
		for i := range 40 {
			x := 0.30137 + 0.01*float64(i)
			wall := func(tip float64) polygons {
				return polygons{{{{-0.1, 46.9}, {3, 46.9}, {3, 47}, {x + width, 47}, {x + width, tip}, {x, tip}, {x, 47}, {-0.1, 47}}}}
			}
			fence := func(p polygons) fences { return fences{mustFence(t, eachVertex(p, place), c.option)} }
			pier, notch, plain := fence(wall(47.002)), fence(wall(46.998)), fence(wall(47))
			if c.apart {
				pier = fence(append(wall(47), [][][2]float64{rectangle(x, 46.95, x+width, 47.002)}))
			}
			for rules, want := range map[*polycarp.Rules]polycarp.Verdict{
				made(polycarp.NewRules(nil, pier)):  polycarp.Forbidden,
				made(polycarp.NewRules(notch, nil)): polycarp.Forbidden,
				made(polycarp.NewRules(nil, plain)): polycarp.Undecided,
			} {
				if got, _ := rules.CheckRoute(leg); got != want || rules.RouteStretches(leg) > 500 {
					t.Fatalf("%s, at %v: got %v in %d looks, want %v", name, x, got, rules.RouteStretches(leg), want)
				}
			}
			if hits := mustZones(t, pier).LocateRoute(nil, leg); len(hits) != 1 || !hits[0].Enters {
				t.Fatalf("%s, at %v: got %v", name, x, hits)
			}
		}
	}
}

// Both ends of each chord are in the margin of a circle of 1,000 m.
func TestChordsInTheMarginOfACircle(t *testing.T) {
	flat, round := made(polycarp.NewCircle(0, 0, 1000, polycarp.Margin(5))), made(polycarp.NewCircleMeters(0, 0, 1000, polycarp.MarginMeters(5)))
	for f, unit := range map[*polycarp.Fence][2]float64{flat: {1, 1}, round: {111319.5, 110574.3}} {
		rules := made(polycarp.NewRules(nil, fences{f}))
		for north, want := range map[float64]polycarp.Verdict{995.1: polycarp.Undecided, 994.9: polycarp.Forbidden} {
			leg := route(-50/unit[0], north/unit[1], 0, 90/unit[0], north/unit[1], 0)
			if got, _ := rules.CheckRoute(leg); got != want || rules.RouteStretches(leg) > 500 {
				t.Errorf("%v m north: got %v in %d looks, want %v", north, got, rules.RouteStretches(leg), want)
			}
		}
	}
}

func TestAForbiddenWaypointForbidsTheRoute(t *testing.T) {
	tower := fences{limited(t, box(0, 0, 10, 10), noAltitude, agl(50))}
	rules, in := made(polycarp.NewRules(nil, tower)), polycarp.Fix{X: 5, Y: 5, Altitude: agl(10)}
	for name, other := range map[string]polycarp.Fix{"vague": {X: 40, Altitude: agl(10), Accuracy: 20}, "no altitude": {X: 40}, "bad": {X: math.NaN()}} {
		for _, leg := range [][]polycarp.Fix{{in, other}, {other, in}} {
			if verdict, fault := rules.CheckRoute(leg); verdict != polycarp.Forbidden || fault != (polycarp.Fault{Fence: tower[0]}) {
				t.Errorf("%s: got %v, %+v", name, verdict, fault)
			}
			if hits := mustZones(t, tower).LocateRoute(nil, leg); name != "bad" && !hits[0].Enters {
				t.Errorf("%s: got %v", name, hits)
			}
		}
	}
}

func TestLegsAlongSeamsTakeLittleWork(t *testing.T) {
	for _, k := range []float64{1, 0x1p300, 0x1p-300} {
		var tiles []fences
		for i := range 8 {
			x, y := float64(i/2)*k, float64(i%2)*k
			tiles = append(tiles, fences{box(x, y, x+k, y+k, polycarp.Margin(k/8))})
		}
		rules := made(polycarp.NewGroupRules(tiles, nil))
		seam := route(k/2, k, 0, 3.5*k, k, 0, k/2, k, 0)
		if got, _ := rules.CheckRoute(seam); got != polycarp.Undecided || rules.RouteStretches(seam) > 50 {
			t.Errorf("at scale %v: got %v in %d looks", k, got, rules.RouteStretches(seam))
		}
	}
	// No fence can judge a latitude past 90°, or tell which way is half way round.
	rules := made(polycarp.NewRules(nil, fences{box(0, 0, 1, 1, polycarp.LonLat())}))
	for _, leg := range [][]polycarp.Fix{route(0, 95, 0, 9, 99, 0), route(5, 80, 0, 5, 99, 0), route(-90, 0.5, 0, 90, 0.5, 0)} {
		if looks := rules.RouteStretches(leg); looks > 3000 {
			t.Errorf("%v took %d looks", leg, looks)
		}
	}
}

func TestRunningOutOfWorkIsUndecided(t *testing.T) {
	const late = 2048 + 44 // the halving of what is left, and the pending halves
	for vertices, full := range map[int]int{0: 4096, 100: 4096 + 12800, 1 << 30: 1 << 19} {
		if looks := polycarp.StretchesOfEndlessLeg(vertices); looks < full || looks > full+late {
			t.Errorf("%d vertices: %d looks, want %d and at most %d more", vertices, looks, full, late)
		}
	}
	leg := route(1, 5, 0, 20, 5, 0)
	for gap, want := range map[float64]polycarp.Verdict{1e-9: polycarp.Forbidden, -1e-9: polycarp.Allowed} {
		rules := made(polycarp.NewRules(fences{box(0, 0, 10, 10), box(10+gap, 0, 30, 10)}, nil))
		if got, _ := rules.CheckRoute(leg); got != want || rules.CheckRouteWithin(leg, 10) != polycarp.Undecided {
			t.Errorf("a gap of %v: got %v, and %v with little work", gap, got, rules.CheckRouteWithin(leg, 10))
		}
	}
}
