package polycarp_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/internal/wgs84"
)

type (
	interval = polycarp.Interval
	velocity = polycarp.Velocity
)

// A timed is a still or a moving zone.
type timed interface {
	TimesInside([]interval, polycarp.Fix, velocity, interval) ([]interval, error)
	TimesOutside([]interval, polycarp.Fix, velocity, interval) ([]interval, error)
}

func made[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func covers(intervals []interval, t float64) bool {
	return slices.ContainsFunc(intervals, func(i interval) bool { return i.From <= t && t <= i.To })
}

func eachVertex(p polygons, f func([2]float64) [2]float64) (out polygons) {
	for _, polygon := range p {
		var rings [][][2]float64
		for _, ring := range polygon {
			rings = append(rings, slices.Clone(ring))
			for i, v := range ring {
				rings[len(rings)-1][i] = f(v)
			}
		}
		out = append(out, rings)
	}
	return out
}

// drawEncounter makes a still, a drifting or a deforming zone, for kind 0, 1 or 2.
func drawEncounter(r *rand.Rand, kind int, number func() float64) (encounter, timed) {
	pair := func([2]float64) [2]float64 { return [2]float64{number(), number()} }
	e := encounter{at: pair([2]float64{}), velocity: pair([2]float64{})}
	e.polygons = polygons{{make([][2]float64, 3+r.IntN(9))}}
	if r.IntN(3) == 0 {
		e.polygons = append(e.polygons, [][][2]float64{make([][2]float64, 4), make([][2]float64, 3)})
	}
	e.polygons = eachVertex(e.polygons, pair)
	if kind == 2 {
		e.velocities = eachVertex(e.polygons, pair)
		return e, made(polycarp.NewMovingZone(e.polygons, e.velocities))
	}
	drift := [2]float64{float64(kind) * number(), float64(kind) * number()}
	e.velocities = eachVertex(e.polygons, func([2]float64) [2]float64 { return drift })
	f := made(polycarp.NewFence(e.polygons))
	if kind == 0 {
		return e, f
	}
	return e, made(f.Drifting(velocity{X: drift[0], Y: drift[1]}))
}

// Small integers give touches, corners and runs along edges, tenths give the same
// within rounding, and random numbers give clear crossings.
func TestConflictsAgainstExactTimes(t *testing.T) {
	r := rand.New(rand.NewPCG(31, 31))
	whole := func() float64 { return float64(r.IntN(7) - 3) }
	numbers := []func() float64{
		r.NormFloat64, whole,
		func() float64 { return whole() / 10 },
		func() float64 { return float64(r.IntN(3)-1) + whole()*0x1p-60 }, // differences round
	}
	var touches, crossings [3]int
	worst := 0.0
	for round := range effort(840) {
		kind, random := round%3, round/3%4 == 0
		e, zone := drawEncounter(r, kind, numbers[round/3%4])
		window, contacts := interval{From: -float64(r.IntN(3)), To: 3}, e.contacts()
		fix, v := polycarp.Fix{X: e.at[0], Y: e.at[1]}, velocity{X: e.velocity[0], Y: e.velocity[1]}
		in, out := made(zone.TimesInside(nil, fix, v, window)), made(zone.TimesOutside(nil, fix, v, window))

		moments := []float64{window.From, window.To}
		for _, c := range contacts {
			if window.From < c && c < window.To {
				moments = append(moments, c)
				if !covers(in, c) || len(e.polygons) == 1 && !covers(out, c) {
					t.Fatalf("%+v: the contact at %v is missing from %v or %v", e, c, in, out)
				}
				if e.locate(c-1e-9) < 0 && e.locate(c+1e-9) < 0 {
					touches[kind]++
				}
			}
		}
		slices.Sort(moments)
		for i, from := range moments[:len(moments)-1] {
			// Between contacts nothing changes, so one interval must hold all of the time.
			to := moments[i+1]
			holdsAll := func(i interval) bool { return i.From <= from && to <= i.To }
			where := e.locate((from + to) / 2)
			if where >= 0 && !slices.ContainsFunc(in, holdsAll) || where <= 0 && !slices.ContainsFunc(out, holdsAll) {
				t.Fatalf("%+v: from %v to %v the point is %d, but inside %v and outside %v", e, from, to, where, in, out)
			}
			if slack := 1e-6 * (window.To - window.From); random && to-from > 2*slack && len(e.polygons) == 1 {
				crossings[kind]++
				other := map[int][]interval{1: out, -1: in}[where]
				for _, i := range other {
					if excess := min(i.To, to) - max(i.From, from); excess > 0 {
						worst = max(worst, excess/slack)
					}
				}
			}
		}
	}
	if t.Logf("touches %v, clear spells %v, worst excess %.2g millionths", touches, crossings, worst); worst > 1 {
		t.Error("a clear crossing is off by more than a millionth of the window")
	}
	if slices.Min(touches[:]) == 0 || slices.Min(crossings[:]) == 0 {
		t.Error("some kind of zone met no touch or no crossing")
	}
}

// wantTimes checks that the intervals hold the pairs of times, and at most so much more.
func wantTimes(t *testing.T, name string, got []interval, slack float64, want ...float64) {
	t.Helper()
	ok := 2*len(got) == len(want)
	for i := 0; ok && i < len(got); i++ {
		early, late := want[2*i]-got[i].From, got[i].To-want[2*i+1]
		ok = early >= 0 && late >= 0 && early <= slack && late <= slack
	}
	if !ok {
		t.Errorf("%s: got %v, want %v within %v", name, got, want, slack)
	}
}

func TestConflictsWithMarginsCirclesAndAltitude(t *testing.T) {
	square := polygons{{rectangle(10, -5, 20, 5)}}
	still := eachVertex(square, func([2]float64) [2]float64 { return [2]float64{} })
	growing := polygons{{rectangle(-1, 0, 0.5, 0)}}
	tower := limited(t, mustFence(t, square), noAltitude, feetAGL(1000))
	disc := made(polycarp.NewCircle(15, 3, 5))
	for name, c := range map[string]struct {
		zone    timed
		fix     polycarp.Fix
		climb   float64
		in, out []float64
	}{
		"margin":           {mustFence(t, square, polycarp.Margin(1)), polycarp.Fix{}, 0, []float64{9, 21}, []float64{0, 11, 19, 40}},
		"accuracy":         {mustFence(t, square), polycarp.Fix{Accuracy: 2}, 0, []float64{8, 22}, []float64{0, 12, 18, 40}},
		"along an edge":    {mustFence(t, square), polycarp.Fix{Y: 5}, 0, []float64{10, 20}, []float64{0, 40}},
		"round a corner":   {mustFence(t, square, polycarp.Margin(5)), polycarp.Fix{Y: 8}, 0, []float64{6, 24}, []float64{0, 40}},
		"circle":           {disc, polycarp.Fix{}, 0, []float64{11, 19}, []float64{0, 11, 19, 40}},
		"drifting circle":  {made(disc.Drifting(velocity{X: -1})), polycarp.Fix{}, 0, []float64{5.5, 9.5}, []float64{0, 5.5, 9.5, 40}},
		"climbing out":     {tower, polycarp.Fix{Altitude: agl(4.8)}, 20, []float64{10, 15}, []float64{0, 10, 15, 40}},
		"vertical doubt":   {tower, polycarp.Fix{Altitude: agl(4.8), VerticalAccuracy: 20}, 20, []float64{10, 16}, []float64{0, 10, 14, 40}},
		"other reference":  {tower, polycarp.Fix{Altitude: amsl(9000)}, 20, []float64{10, 20}, []float64{0, 40}},
		"rising ceiling":   {made(tower.Drifting(velocity{Z: 10})), polycarp.Fix{Altitude: agl(424.8)}, 0, []float64{12, 20}, []float64{0, 12, 20, 40}},
		"still vertices":   {made(polycarp.NewMovingZone(square, still, polycarp.Margin(5))), polycarp.Fix{Y: 8}, 0, []float64{6, 24}, []float64{0, 40}},
		"growing":          {made(polycarp.NewMovingZone(square, growing)), polycarp.Fix{X: 1}, 0, []float64{4.5, 38}, []float64{0, 4.5, 38, 40}},
		"growing, limited": {made(made(polycarp.NewMovingZone(square, growing)).WithLimits(agl(30), noAltitude)), polycarp.Fix{X: 1, Altitude: agl(0)}, 1, []float64{30, 38}, []float64{0, 30, 38, 40}},
	} {
		v, window := velocity{X: 1, Z: c.climb}, interval{To: 40}
		wantTimes(t, name+", inside", made(c.zone.TimesInside(nil, c.fix, v, window)), 40e-6, c.in...)
		wantTimes(t, name+", outside", made(c.zone.TimesOutside(nil, c.fix, v, window)), 40e-6, c.out...)
	}
}

func TestConflictsAcrossTheAntimeridian(t *testing.T) {
	shape := polygons{{rectangle(179, 9, -179, 11)}}
	westward := eachVertex(shape, func([2]float64) [2]float64 { return [2]float64{-1, 0} })
	f := mustFence(t, shape, polycarp.ShortWay())
	for name, zone := range map[string]timed{
		"drifting":  made(f.Drifting(velocity{X: -1})),
		"deforming": made(polycarp.NewMovingZone(shape, westward, polycarp.ShortWay())),
	} {
		for _, x := range []float64{170, -190} {
			// It laps the globe.
			wantTimes(t, name, made(zone.TimesInside(nil, polycarp.Fix{X: x, Y: 10}, velocity{X: 1}, interval{To: 200})), 200e-6, 4.5, 5.5, 184.5, 185.5)
		}
		wantTimes(t, name+", past the pole", made(zone.TimesInside(nil, polycarp.Fix{Y: 80}, velocity{Y: 1}, interval{To: 20})), 20e-6, 10, 20)
		wantTimes(t, name+", impossible", made(zone.TimesInside(nil, polycarp.Fix{X: 1e7}, velocity{X: 1}, interval{To: 20})), 0, 0, 20)
	}
}

// A zone that changes latitude must still have its metres measured where it is.
func TestMetersFollowAMovingZone(t *testing.T) {
	r, near := rand.New(rand.NewPCG(32, 32)), 0
	for round := range effort(300) {
		x, y, meters := 180+r.NormFloat64(), 140*r.Float64()-70, 2e4*(1+r.Float64())
		drift, v := velocity{X: r.NormFloat64(), Y: 3 * r.NormFloat64()}, velocity{X: r.NormFloat64(), Y: r.NormFloat64()}
		dot := polygons{{{{x, y}}}}
		zone := []timed{
			made(made(polycarp.NewCircleMeters(x, y, meters)).Drifting(drift)),
			made(mustFence(t, dot, polycarp.MarginMeters(meters)).Drifting(drift)),
			made(polycarp.NewMovingZone(dot, polygons{{{{drift.X, drift.Y}}}}, polycarp.MarginMeters(meters))),
		}[round%3]
		// At time 1 the two are close.
		fix := polycarp.Fix{X: x + drift.X - v.X + 0.2*r.NormFloat64(), Y: y + drift.Y - v.Y + 0.1*r.NormFloat64()}
		in := made(zone.TimesInside(nil, fix, v, interval{To: 1.5}))
		for _, i := range in {
			for _, at := range []float64{i.From, i.To} {
				d, _, _ := wgs84.Inverse(x+at*drift.X, y+at*drift.Y, fix.X+at*v.X, fix.Y+at*v.Y)
				if at == 0 || at == 1.5 {
					continue
				}
				if near++; d < meters || d > []float64{meters + 1, 3 * meters, 1.03 * meters}[round%3] {
					t.Fatalf("round %d: a conflict ends at %v m of %v", round, d, meters)
				}
			}
		}
		if d, _, _ := wgs84.Inverse(x+drift.X, y+drift.Y, fix.X+v.X, fix.Y+v.Y); d <= meters && !covers(in, 1) {
			t.Fatalf("round %d: missed at %v m of %v", round, d, meters)
		}
	}
	if near < effort(300) {
		t.Errorf("only %d ends of conflicts", near)
	}
}

func TestVelocityMeters(t *testing.T) {
	v := polycarp.VelocityMeters(47, 30, -40, 2)
	if d, azimuth, _ := wgs84.Inverse(8, 47, 8+v.X, 47+v.Y); math.Abs(d-50) > 0.01 || math.Abs(azimuth-143.13) > 0.01 || v.Z != 2 {
		t.Errorf("%v goes %v m at %v°", v, d, azimuth)
	}
}

func TestConflictsUnderRules(t *testing.T) {
	rules := made(polycarp.NewRules([]*polycarp.Fence{box(0, 0, 12, 9), box(10, 0, 30, 9)}, []*polycarp.Fence{box(20, 0, 22, 9)}))
	wantTimes(t, "rules", made(rules.Conflicts(nil, polycarp.Fix{X: 1, Y: 4}, velocity{X: 1}, interval{To: 40})), 40e-6, 19, 21, 29, 40)
	wantTimes(t, "an instant", made(rules.Conflicts([]interval{{From: 1, To: 2}}, polycarp.Fix{X: 1, Y: 4}, velocity{X: 1}, interval{From: 20, To: 20})), 0, 1, 2, 20, 20)
}

func TestConflictsAtExtremes(t *testing.T) {
	for _, scale := range []float64{5e-324, 1e-200, 1e200, 1e307} {
		shape := polygons{{rectangle(2*scale, -scale, 4*scale, scale)}}
		for _, zone := range []timed{mustFence(t, shape), made(polycarp.NewMovingZone(shape, polygons{{make([][2]float64, 4)}}))} {
			in := made(zone.TimesInside(nil, polycarp.Fix{}, velocity{X: scale}, interval{To: 64}))
			if !slices.ContainsFunc(in, func(i interval) bool { return i.From <= 2 && i.To >= 4 }) {
				t.Errorf("at scale %v: %v", scale, in)
			}
		}
	}
}

func TestBadMotionIsAConflict(t *testing.T) {
	far := box(50, 50, 60, 60)
	queries := []func([]interval, polycarp.Fix, velocity, interval) ([]interval, error){
		far.TimesInside, far.TimesOutside, made(far.Drifting(velocity{})).TimesInside, made(polycarp.NewRules(nil, nil)).Conflicts,
	}
	refused := func(got []interval, err error) {
		t.Helper()
		if err == nil || !covers(got, 0) {
			t.Errorf("got %v, %v", got, err)
		}
	}
	for _, query := range queries {
		for _, fix := range badFixes {
			refused(query(nil, fix, velocity{}, interval{}))
		}
		for _, window := range []interval{{From: 1}, {To: math.NaN()}, {To: math.Inf(1)}} {
			refused(query(nil, polycarp.Fix{}, velocity{}, window))
		}
		refused(query(nil, polycarp.Fix{}, polycarp.VelocityMeters(90, 1, 1, 1), interval{}))
	}
	refused((*polycarp.Fence)(nil).TimesInside(nil, polycarp.Fix{}, velocity{}, interval{}))
	refused(new(polycarp.MovingZone).TimesOutside(nil, polycarp.Fix{}, velocity{}, interval{}))
	refused((*polycarp.Rules)(nil).Conflicts(nil, polycarp.Fix{}, velocity{}, interval{}))
}

func TestBadMovingZones(t *testing.T) {
	square := polygons{{rectangle(0, 0, 1, 1)}}
	for want, c := range map[string]struct {
		shape, velocities polygons
		option            polycarp.Option
	}{
		"velocities for 0":       {square, nil, nil},
		"has 1 rings":            {square, polygons{{}}, nil},
		"4 vertices have 1":      {square, polygons{{{{0, 0}}}}, nil},
		"(NaN, 0) is not finite": {square, polygons{{rectangle(math.NaN(), 0, 1, 1)}}, nil},
		"less than 180° wide":    {polygons{{parallel(70)}}, polygons{{parallel(0)}}, polycarp.ShortWay()},
		"from -180 to 180":       {polygons{{rectangle(-180, 0, 180, 1)}}, square, polycarp.LonLat()},
	} {
		if _, err := polycarp.NewMovingZone(c.shape, c.velocities, c.option); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
