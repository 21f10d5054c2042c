package polycarp_test

import (
	"bufio"
	"encoding/json"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/stablefp/stablefp/internal/testkit/shareddata"
	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/polytest"
)

type fences = []*polycarp.Fence

// route makes fixes of triples: x, y and metres above the ground.
func route(numbers ...float64) (fixes []polycarp.Fix) {
	for p := range slices.Chunk(numbers, 3) {
		fixes = append(fixes, polycarp.Fix{X: p[0], Y: p[1], Altitude: agl(p[2])})
	}
	return fixes
}

func TestRoutesNameTheFault(t *testing.T) {
	keepIn := [][]*polycarp.Fence{{box(0, 0, 12, 10)}, {box(10, 0, 40, 10), box(10, 0, 30, 20)}}
	keepOut := fences{box(20, 6, 22, 8), limited(t, box(4, 0, 6, 10), noAltitude, agl(50)), box(24, 6, 27, 9, polycarp.Margin(0.75))}
	all, rules := append(slices.Concat(keepIn...), keepOut...), made(polycarp.NewGroupRules(keepIn, keepOut))
	const allowed, forbidden, undecided = polycarp.Allowed, polycarp.Forbidden, polycarp.Undecided
	for name, c := range map[string]struct {
		route      []polycarp.Fix
		want       polycarp.Verdict
		leg, index int
	}{
		"through an overlap":       {route(8, 2, 0, 28, 2, 0), allowed, -1, -1},
		"climbing over":            {route(1, 2, 0, 11, 2, 170), allowed, -1, -1},
		"climbing too slowly":      {route(1, 2, 0, 11, 2, 160), forbidden, 0, 4},
		"grazing the top":          {route(2, 2, 0, 10, 2, 200), undecided, 0, 4},
		"clipping a corner":        {route(8, 2, 0, 19, 7, 0, 21, 5.000001, 0), forbidden, 1, 3},
		"touching a corner":        {route(8, 2, 0, 19, 7, 0, 21, 5, 0), undecided, 1, 3},
		"the nearer of two":        {route(29, 7.5, 0, 15, 7.5, 0), forbidden, 0, 5},
		"in a margin":              {route(23, 5.5, 0, 28, 5.5, 0), undecided, 0, 5},
		"leaving one of a group":   {route(28, 2, 0, 35, 2, 0), forbidden, 0, 2},
		"leaving the other":        {route(15, 2, 0, 15, 8, 0, 15, 15, 0), forbidden, 1, 1},
		"starting far away":        {route(90, 90, 0), forbidden, 0, 0},
		"a bad fix":                {route(8, 2, 0, 9, 2, 0, math.NaN(), 2, 0), undecided, 1, -1},
		"forbidden after a bad":    {route(math.NaN(), 2, 0, 9, 2, 0, 9, -2, 0), forbidden, 1, 0},
		"no fix":                   {nil, undecided, 0, -1},
		"no altitude":              {[]polycarp.Fix{{X: 1, Y: 2, Altitude: agl(900)}, {X: 9, Y: 2}}, undecided, 0, 4},
		"the worse end's accuracy": {[]polycarp.Fix{{X: 15, Y: 1}, {X: 15, Y: 5, Accuracy: 2}}, undecided, 0, 1},
	} {
		verdict, fault := rules.CheckRoute(c.route)
		want := polycarp.Fault{Leg: c.leg, Index: c.index}
		if c.index >= 0 {
			want.Fence = all[c.index]
		}
		if verdict != c.want || fault != want {
			t.Errorf("%s: got %v, %+v; want %v, %+v", name, verdict, fault, c.want, want)
		}
	}
}

// With a ceiling half way up a climb, the part of the leg below it is a segment
// that the rational oracle can judge.
func TestClimbingLegsAgainstRationals(t *testing.T) {
	r, seen := rand.New(rand.NewPCG(41, 41)), tally{}
	for range effort(3000) {
		number := func() float64 { return float64(r.IntN(9)) + float64(r.IntN(2)*r.IntN(3))*0x1p-30 }
		shape := polygons{{{{number(), number()}, {number(), number()}, {number(), number()}, {number(), number()}}}}
		x0, y0, x1, y1 := number(), number(), number(), number()
		f, leg := limited(t, mustFence(t, shape), noAltitude, agl(100)), route(x0, y0, 70, x1, y1, 130)
		want, got := polytest.LocateSegment(shape, x0, y0, (x0+x1)/2, (y0+y1)/2), f.LocateRoute(leg)
		verdict, _ := made(polycarp.NewRules(nil, fences{f})).CheckRoute(leg)
		hits := mustZones(t, fences{f}).LocateRoute(nil, leg)
		if seen[want]++; got == inside || got == outside && want != outside || (verdict == polycarp.Allowed) != (got == outside) ||
			verdict == polycarp.Forbidden && want == outside || want == inside && verdict != polycarp.Forbidden ||
			(len(hits) == 0) != (got == outside) || len(hits) > 0 && hits[0].Enters != (verdict == polycarp.Forbidden) {
			t.Fatalf("%v, %v: got %v, %v and %v; the low half is %v", shape, leg, got, verdict, hits, want)
		}
		if want == outside && got != outside {
			seen[uncertain]++
		}
	}
	seen.need(t, 5, inside, outside, boundary)
	if seen[uncertain] > seen[outside]/50 {
		t.Errorf("too many clear legs are uncertain: %v", seen)
	}
}

func TestRoutesOfJTS(t *testing.T) {
	file := made(os.Open(shareddata.Path(t, "paths.jsonl")))
	defer file.Close()
	seen, lines := tally{}, bufio.NewScanner(file)
	for lines.Buffer(nil, 1<<20); lines.Scan(); {
		var c struct {
			Source             string
			Polygons           polygons
			Path               [][2]float64
			Intersects, Covers bool
		}
		if err := json.Unmarshal(lines.Bytes(), &c); err != nil {
			t.Fatal(err)
		}
		var fixes []polycarp.Fix
		for _, p := range c.Path {
			fixes = append(fixes, polycarp.Fix{X: p[0], Y: p[1]})
		}
		f := mustFence(t, c.Polygons)
		got := f.LocateRoute(fixes)
		verdict, _ := made(polycarp.NewRules(fences{f}, nil)).CheckRoute(fixes)
		if seen[got]++; (got == outside) == c.Intersects || got == inside && !c.Covers || (verdict == polycarp.Forbidden) == c.Covers {
			t.Errorf("%s: got %v and %v", c.Source, got, verdict)
		}
	}
	seen.need(t, 5, inside, outside, uncertain)
}

func TestRoutesAcrossTheAntimeridian(t *testing.T) {
	tower := limited(t, box(179, -1, -179, 1, polycarp.ShortWay()), noAltitude, agl(100))
	zones := mustZones(t, fences{box(-1, -1, 1, 1, polycarp.LonLat()), tower, box(-1, -1, 1, 1)})
	asWritten := polycarp.LegHit{Index: 2, Enters: true}
	for _, c := range []struct {
		route []polycarp.Fix
		want  []polycarp.LegHit
	}{
		{route(170, 0, 0, -170, 0, 200), []polycarp.LegHit{{Index: 1, Enters: true}, asWritten}},
		{route(170, 0, 0, -170, 0, 230), []polycarp.LegHit{asWritten}},
		{route(-190, 0, 0, 190, 0, 230), []polycarp.LegHit{asWritten}},
		{route(170, 0, 0, 179.5, 0, 0, 180.5, 0, 0), []polycarp.LegHit{{Index: 1, Enters: true}, {Leg: 1, Index: 1, Location: inside, Enters: true}}},
		{nil, []polycarp.LegHit{{}, {Index: 1}, {Index: 2}}},
	} {
		if got := zones.LocateRoute(nil, c.route); !slices.Equal(got, c.want) {
			t.Errorf("%v: got %v, want %v", c.route, got, c.want)
		}
	}
}

func TestZonesTakeAFixesAccuracy(t *testing.T) {
	r, seen := rand.New(rand.NewPCG(42, 42)), tally{}
	var all fences
	for i := range 60 {
		x, y := 180+3*r.NormFloat64(), 60+3*r.NormFloat64()
		options := [][]polycarp.Option{nil, {polycarp.ShortWay()}, {polycarp.MarginMeters(5e3)}}[i%3]
		all = append(all, mustFence(t, polygons{{star(x, y, 1, 2, 12)}}, options...), made(polycarp.NewCircleMeters(x, y, 5e4)))
	}
	zones := mustZones(t, all)
	for range effort(1000) {
		fix := polycarp.Fix{X: 180*float64(2*r.IntN(2)-1) + 4*r.NormFloat64(), Y: 60 + 4*r.NormFloat64(), Accuracy: float64(r.IntN(2)) * r.Float64(), AccuracyMeters: float64(r.IntN(2)) * 3e4}
		var want []polycarp.Hit
		for i, f := range all {
			l := f.LocateFix(fix)
			if fix.Accuracy == 0 && l != f.LocateWithinMeters(fix.X, fix.Y, fix.AccuracyMeters) && fix.AccuracyMeters > 0 {
				t.Fatalf("%+v: LocateFix is not LocateWithinMeters", fix)
			}
			if seen[l]++; l != outside {
				want = append(want, polycarp.Hit{Index: i, Location: l})
			}
		}
		// A fence overrates a sum of degrees and metres, and the index may know better.
		got := zones.LocateFix(nil, fix)
		want = slices.DeleteFunc(want, func(h polycarp.Hit) bool {
			meters := h.Index%2 == 1 || h.Index%6 == 4 || fix.AccuracyMeters > 0
			return fix.Accuracy > 0 && meters && h.Location == uncertain && !slices.Contains(got, h)
		})
		if !slices.Equal(got, want) {
			t.Fatalf("%+v: got %v, want %v", fix, got, want)
		}
	}
	seen.need(t, 20, inside, uncertain)
}

func TestJoinSharedEdges(t *testing.T) {
	layer := func(x, floor, ceiling float64) []*polycarp.Fence {
		return fences{limited(t, box(x, 0, x+10, 10, polycarp.Margin(1)), agl(floor), agl(ceiling))}
	}
	groups := [][]*polycarp.Fence{layer(0, 0, 60), layer(10, 0, 60), layer(0, 80, 120), layer(10, 80, 120), layer(20, 0, 30), layer(30, 0, 50), {made(polycarp.NewCircle(90, 0, 1))}}
	joined, apart := made(polycarp.NewGroupRules(groups, nil, polycarp.JoinSharedEdges())), made(polycarp.NewGroupRules(groups, nil))
	const allowed, forbidden, undecided = polycarp.Allowed, polycarp.Forbidden, polycarp.Undecided
	for _, c := range []struct {
		route         []polycarp.Fix
		joined, apart polycarp.Verdict
	}{
		{route(10, 5, 20), allowed, undecided},
		{route(10.5, 5, 100), allowed, undecided},
		{route(10, 5, 70), forbidden, forbidden},
		{route(10, 9.5, 20), undecided, undecided},
		{route(30, 5, 20), allowed, undecided},
		{route(30, 5, 40), undecided, undecided},
		{route(30, 5, 55), forbidden, forbidden},
		{route(5, 5, 10, 15, 5, 50), allowed, undecided},
		{route(25, 5, 10, 35, 5, 40), allowed, undecided},
		{route(20, 5, 10), undecided, undecided}, // a step with a layer above it
		{route(25, 5, 25, 35, 5, 45), forbidden, forbidden},
	} {
		for rules, want := range map[*polycarp.Rules]polycarp.Verdict{joined: c.joined, apart: c.apart} {
			if got, _ := rules.CheckRoute(c.route); got != want || len(c.route) == 1 && rules.CheckFix(c.route[0]) != want {
				t.Errorf("%v, joined %v: got %v, want %v", c.route, rules == joined, got, want)
			}
		}
	}
}

func TestMovingQueriesDoNotAllocate(t *testing.T) {
	shape := polygons{{star(8, 47, 0.1, 0.2, 200)}}
	f, circle := limited(t, mustFence(t, shape, polycarp.MarginMeters(15)), agl(0), agl(120)), made(polycarp.NewCircleMeters(8, 47, 500))
	zones, rules := mustZones(t, fences{f, circle}), made(polycarp.NewRules(fences{f}, fences{circle}))
	storm := made(polycarp.NewMovingZone(shape, polygons{{star(0, 0, 0.01, 0.02, 200)}}, polycarp.LonLat()))
	tracker := made(polycarp.NewTracker(zones))
	hits, legs, spans, events := make([]polycarp.Hit, 0, 9), make([]polycarp.LegHit, 0, 9), make([]interval, 0, 99), make([]polycarp.Event, 0, 9)
	if n := testing.AllocsPerRun(2, func() {
		fix := polycarp.Fix{X: 8, Y: 47, Altitude: amsl(500), OtherAltitudes: []polycarp.Altitude{agl(50)}, AccuracyMeters: 5}
		path := []polycarp.Fix{fix, {X: 8.3, Y: 47.1, Altitude: agl(200)}}
		v, window := velocity{X: 0.1, Y: 0.03, Z: 1}, interval{To: 5}
		f.LocateFix(fix)
		f.LocateRoute(path)
		zones.LocateFix(hits, fix)
		zones.LocateRoute(legs, path)
		rules.CheckFix(fix)
		rules.CheckRoute(path)
		rules.RecoverMeters(fix, 10)
		made(rules.Conflicts(spans, fix, v, window))
		made(f.TimesInside(spans, fix, v, window))
		made(storm.TimesInside(spans, fix, v, window))
		tracker.Update(tracker.Update(events, fix), path[1])
	}); n != 0 {
		t.Errorf("%v allocations", n)
	}
}
