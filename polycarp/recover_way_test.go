package polycarp_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stablefp/stablefp/polycarp"
)

func TestWayBackClimbsOrDescends(t *testing.T) {
	here, far := box(8, 47, 8.1, 47.1, polycarp.LonLat()), box(12, 48, 12.1, 48.1, polycarp.LonLat())
	ceilings := made(polycarp.NewRules(fences{limited(t, here, noAltitude, agl(120)), limited(t, far, noAltitude, agl(150))}, nil))
	lowZone := made(polycarp.NewRules(nil, fences{limited(t, here, noAltitude, feetAGL(200))}))
	highZone := made(polycarp.NewRules(nil, fences{limited(t, here, agl(1), noAltitude)}))
	layers := made(polycarp.NewRules(fences{limited(t, here, noAltitude, agl(20))}, fences{limited(t, here, agl(40), agl(50))}))
	for i, c := range []struct {
		rules  *polycarp.Rules
		height float64
		limits polycarp.Recovery
		want   float64 // the height at the end, or NaN
	}{
		{ceilings, 121, polycarp.Recovery{Within: 1000, Descent: 50, Clearance: 10}, 120},
		{ceilings, 121, polycarp.Recovery{Within: math.Inf(1), Descent: 50, VerticalClearance: 5}, 115},
		{ceilings, 121, polycarp.Recovery{Within: 1000, Climb: 50, Descent: 0.5}, math.NaN()},
		{ceilings, 100, polycarp.Recovery{}, 100},
		{lowZone, 50, polycarp.Recovery{Within: 1000, Climb: 50, Descent: 50}, 60.96},
		{highZone, 50, polycarp.Recovery{Within: 1000, Descent: 500, VerticalClearance: 2}, math.NaN()}, // not into the ground
		{layers, 60, polycarp.Recovery{Within: 1000, Descent: 500}, math.NaN()},                         // not through a keep-out
		{layers, 30, polycarp.Recovery{Within: 1000, Descent: 500}, 20},
		{ceilings, 121, polycarp.Recovery{Within: math.NaN(), Descent: 50}, math.NaN()},
	} {
		way, ok := c.rules.WayBack(route(8.05, 47.05, c.height)[0], c.limits)
		if ok == math.IsNaN(c.want) {
			t.Errorf("case %d: got %v, want the height %v", i, way, c.want)
		} else if ok {
			end := way[len(way)-1]
			if end.X != 8.05 || end.Y != 47.05 || math.Abs(end.Altitude.Value-c.want) > 0.02 || c.rules.CheckFix(end) != polycarp.Allowed {
				t.Errorf("case %d: got %v, want the height %v", i, way, c.want)
			}
		}
	}
}

// The oracle is the distance from a segment to the centre of each keep-out circle.
func TestWayBackGoesRoundKeepOuts(t *testing.T) {
	r, local, detours, ways, missed := rand.New(rand.NewPCG(1, 2)), polycarp.LocalMeters(), 0, 0, 0
	for range effort(200) {
		var circles [][3]float64
		var keepOut fences
		for range 8 {
			c := [3]float64{-200 + 140*r.Float64(), 120*r.Float64() - 60, 5 + 20*r.Float64()}
			circles, keepOut = append(circles, c), append(keepOut, made(polycarp.NewCircle(c[0], c[1], c[2], local)))
		}
		rules := made(polycarp.NewRules(fences{box(-50, -50, 50, 50, local)}, keepOut))
		fix, within := polycarp.Fix{X: -200 + 50*r.Float64(), AccuracyMeters: 1}, 100+200*r.Float64()
		way, ok := rules.WayBack(fix, polycarp.Recovery{Within: within, Clearance: 2})
		if !ok {
			if within > 250 { // which is nearly always enough
				missed++
			}
			continue
		}
		length, end := 0.0, way[len(way)-1]
		for i, to := range way[1:] {
			from := way[i]
			length += math.Hypot(to.X-from.X, to.Y-from.Y)
			for _, c := range circles {
				gap := planeDistance([][2][2]float64{{{from.X, from.Y}, {to.X, to.Y}}}, c[0], c[1]) - c[2]
				if atFirst := math.Hypot(fix.X-c[0], fix.Y-c[1]) - c[2]; atFirst > 1 && gap < 1 || atFirst > -1 && gap < -1.001 {
					t.Fatalf("the way %v meets %v", way, c)
				}
			}
		}
		if length > within || max(math.Abs(end.X), math.Abs(end.Y)) > 47 || way[0].X != fix.X {
			t.Fatalf("the way %v is %v long, of at most %v", way, length, within)
		}
		if ways++; len(way) > 2 {
			detours++
		}
	}
	if t.Logf("%d ways, %d with a detour; %d missed", ways, detours, missed); detours < ways/3 || ways <= 10*missed {
		t.Error("too few")
	}
}

func TestWayBackOnTheGlobe(t *testing.T) {
	for _, lon := range []float64{8, 179.999} {
		walls := fences{box(lon-0.0005, 46.99, lon+0.0005, 47.01, polycarp.MarginMeters(5)), made(polycarp.NewCircleMeters(lon, 47, 300))}
		for _, wall := range walls {
			rules := made(polycarp.NewRules(fences{box(lon+0.01, 46.9, lon+0.1, 47.1, polycarp.LonLat())}, fences{wall}))
			way, ok := made(rules.WithGeodesicLegs()).WayBack(polycarp.Fix{X: lon - 0.01, Y: 47}, polycarp.Recovery{Within: 5000, Clearance: 10})
			if !ok || len(way) < 3 || wall.LocateRoute(way) != polycarp.Outside || rules.CheckFix(way[len(way)-1]) != polycarp.Allowed {
				t.Errorf("at %v: got %v, %v", lon, way, ok)
			}
		}
	}
}

// BenchmarkHopelessRecovery has 5,000 keep-out circles, and nowhere to go.
func BenchmarkHopelessRecovery(b *testing.B) {
	field := made(box(7, 46, 11, 50, polycarp.LonLat()).WithLimits(noAltitude, agl(120)))
	var circles fences
	for i := range 5000 {
		circles = append(circles, made(polycarp.NewCircleMeters(7.1+float64(i%70)*0.05, 46.1+float64(i/70)*0.05, 500)))
	}
	for name, c := range map[string]struct {
		keepIn, also      *polycarp.Fence
		height, clearance float64
	}{
		"too-high":   {field, circles[0], 130, 25},
		"too-narrow": {box(8, 47, 8.0001, 48, polycarp.LonLat()), circles[0], 50, 25},
		"covered":    {box(8, 47, 8.2, 47.2, polycarp.LonLat()), box(7, 46, 11, 50, polycarp.LonLat()), 50, 25},
	} {
		rules := made(polycarp.NewRules(fences{c.keepIn}, append(slices.Clip(circles), c.also)))
		b.Run(name, func(b *testing.B) {
			for range b.N {
				if _, ok := rules.RecoverMeters(route(8.1, 47.1, c.height)[0], c.clearance); ok {
					b.Fatal("it found a place")
				}
			}
		})
	}
}

func TestWayBackInAwkwardPlaces(t *testing.T) {
	local := polycarp.LocalMeters()
	wall := limited(t, box(0, -1000, 500, 1000, local), noAltitude, polycarp.Altitude{Unit: polycarp.Unknown})
	rules := made(polycarp.NewRules(fences{box(600, -50, 700, 50, local)}, fences{wall}))
	if way, ok := rules.WayBack(polycarp.Fix{X: -4, AccuracyMeters: 5, Altitude: agl(10)}, polycarp.Recovery{Within: 5000}); !ok || len(way) < 4 {
		t.Errorf("from the edge of a zone of unknown height: got %v, and should go round", way)
	}
	// The place is 220 km away over the pole, but 310 km along the parallel.
	polar := made(polycarp.NewRules(fences{box(160, 88.99, 170, 89.01, polycarp.LonLat())}, nil))
	_, alongParallel := polar.WayBack(polycarp.Fix{Y: 89}, polycarp.Recovery{Within: 230e3})
	if _, overPole := made(polar.WithGeodesicLegs()).WayBack(polycarp.Fix{Y: 89}, polycarp.Recovery{Within: 230e3}); alongParallel || !overPole {
		t.Errorf("by a pole: got %v, and with geodesic legs %v", alongParallel, overPole)
	}
	for _, keepOut := range []fences{nil, {box(-1, -1, 1, 1)}} { // the nearest point is a subnormal away
		if _, ok := made(polycarp.NewRules(fences{box(0, 0, 10, 10)}, keepOut)).Recover(polycarp.Fix{}, 0); !ok {
			t.Error("no recovery from a corner on the origin")
		}
	}
}
