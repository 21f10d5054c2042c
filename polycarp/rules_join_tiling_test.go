package polycarp_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stablefp/stablefp/polycarp"
)

func joinedRules(keepIn ...*polycarp.Fence) *polycarp.Rules {
	var groups [][]*polycarp.Fence
	for _, f := range keepIn {
		groups = append(groups, fences{f})
	}
	return made(polycarp.NewGroupRules(groups, nil, polycarp.JoinSharedEdges()))
}

func TestJoinsAllowOnlyWhatIsShared(t *testing.T) {
	const allowed, undecided = polycarp.Allowed, polycarp.Undecided
	m, geodesic, unknown := polycarp.MarginMeters(5), polycarp.Geodesic(1), polycarp.Altitude{Unit: polycarp.Unknown}
	west, east := box(8, 47, 8.01, 47.001, m), box(8.01, 47, 8.02, 47.001, m)
	across, climb := route(8.005, 47.0005, 30, 8.015, 47.0005, 30), route(8.005, 47.0005, 30, 8.005, 47.0005, 100)
	north, level := route(8.005, 47.0005, 30, 8.005, 47.0015, 30), route(8.005, 47.0005, 60)
	low, high := limited(t, west, agl(0), agl(60)), limited(t, west, agl(60), agl(120))
	seaLevel := polycarp.Altitude{Value: 60, Unit: polycarp.Meters, Reference: polycarp.SeaLevel}
	for name, c := range map[string]struct {
		keepIn fences
		route  []polycarp.Fix
		want   polycarp.Verdict
	}{
		"a far margin":            {fences{west, east, box(20, 60, 21, 61, polycarp.MarginMeters(60))}, across, allowed},
		"a neighbour's margin":    {fences{west, box(8.01, 47, 8.02, 47.001, polycarp.MarginMeters(60))}, across, undecided},
		"a T-junction":            {fences{west, box(8.01, 46.999, 8.02, 47.002, m)}, across, allowed},
		"a gap of one ulp":        {fences{west, box(math.Nextafter(8.01, 9), 46.999, 8.02, 47.002, m)}, across, undecided},
		"a T on a parallel":       {fences{west, box(8.002, 47.001, 8.008, 47.002, m)}, north, allowed},
		"a T on a geodesic":       {fences{box(8, 47, 8.01, 47.001, m, geodesic), box(8.002, 47.001, 8.008, 47.002, m, geodesic)}, north, undecided},
		"a geodesic and a line":   {fences{box(8, 47, 8.01, 47.001, m, polycarp.LonLat()), box(8, 47.001, 8.01, 47.002, m, geodesic)}, north, undecided},
		"an inactive neighbour":   {fences{west, east.Inactive()}, route(8.01, 47.0005, 30), undecided},
		"an inactive twin":        {fences{west, east.Inactive(), limited(t, east, agl(0), agl(60))}, across, allowed},
		"a climb":                 {fences{low, high}, climb, allowed},
		"a circle on a polygon":   {fences{low, limited(t, made(polycarp.NewCircleMeters(8.005, 47.0005, 50)), agl(60), agl(120))}, climb, allowed},
		"a gap between layers":    {fences{low, limited(t, west, agl(math.Nextafter(60, 61)), agl(120))}, climb, undecided},
		"an inactive layer":       {fences{low, high.Inactive()}, level, undecided},
		"an unknown level":        {fences{limited(t, west, agl(0), unknown), limited(t, west, unknown, agl(120))}, climb, undecided},
		"an unknown top":          {fences{low, limited(t, west, agl(60), unknown)}, level, undecided},
		"a level of another kind": {fences{low, limited(t, west, seaLevel, agl(120))}, level, undecided},
	} {
		if got, _ := joinedRules(c.keepIn...).CheckRoute(c.route); got != c.want {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
	rules, dst := joinedRules(low, high), make([]polycarp.Interval, 0, 4)
	if n := testing.AllocsPerRun(3, func() {
		rules.CheckFix(level[0])
		rules.CheckRoute(climb)
		dst, _ = rules.Conflicts(dst[:0], climb[0], polycarp.Velocity{Z: 1}, polycarp.Interval{To: 100})
	}); n != 0 || len(dst) != 1 || math.Abs(dst[0].From-90) > 1e-3 {
		t.Errorf("%v allocations, and conflicts %v", n, dst)
	}
}

// A tiling is keep-in boxes with whole coordinates. Its oracle is the set of unit cubes that they surely fill.
type tiling struct {
	filled map[[3]int]bool
	keepIn fences
	place  func(x, y float64) (float64, float64)
	opts   []polycarp.Option
}

const tilingSize, tilingHeight, tilingMargin = 8, 5, 0.0625

// fill cuts a rectangle at random, which makes T-junctions, and gives each piece a layer or spoils it.
func (g *tiling) fill(t *testing.T, r *rand.Rand, lo, hi [3]int) {
	if d := r.IntN(2); hi[d]-lo[d] > 1 && r.IntN(5) > 0 {
		middleLo, middleHi := lo, hi
		middleLo[d] += 1 + r.IntN(hi[d]-lo[d]-1)
		middleHi[d] = middleLo[d]
		g.fill(t, r, lo, middleHi)
		g.fill(t, r, middleLo, hi)
		return
	}
	ring := rectangle(float64(lo[0]), float64(lo[1]), float64(hi[0]), float64(hi[1]))
	for i, p := range ring {
		ring[i][0], ring[i][1] = g.place(p[0], p[1])
	}
	f := mustFence(t, polygons{{ring}}, g.opts...)
	floor, ceiling, unknown := agl(float64(lo[2])), agl(float64(hi[2])), polycarp.Altitude{Unit: polycarp.Unknown}
	switch r.IntN(24) {
	case 0:
		g.keepIn = append(g.keepIn, limited(t, f, floor, ceiling).Inactive())
	case 1:
		g.keepIn = append(g.keepIn, limited(t, f, floor, unknown))
	case 2:
		g.keepIn = append(g.keepIn, limited(t, f, unknown, ceiling))
	case 3: // a gap
	default:
		g.keepIn = append(g.keepIn, limited(t, f, floor, ceiling))
		for i := range (hi[0] - lo[0]) * (hi[1] - lo[1]) * (hi[2] - lo[2]) {
			w, d := hi[0]-lo[0], hi[1]-lo[1]
			g.filled[[3]int{lo[0] + i%w, lo[1] + i/w%d, lo[2] + i/w/d}] = true
		}
	}
}

// holds reports whether every cube is filled that is within a distance of p, sideways and vertically.
func (g *tiling) holds(p [3]float64, sideways, vertically float64) bool {
	for x := math.Floor(p[0] - sideways); x <= p[0]+sideways; x++ {
		for y := math.Floor(p[1] - sideways); y <= p[1]+sideways; y++ {
			for z := math.Floor(p[2] - vertically); z <= p[2]+vertically; z++ {
				if !g.filled[[3]int{int(x), int(y), int(z)}] {
					return false
				}
			}
		}
	}
	return true
}

// The tilings are upright, sheared, or across the antimeridian. In half of them the layers span the whole
// board, and all that the oracle holds must be Allowed. In the others, neighbours differ in height.
func TestJoinsOnRandomTilingsWithLayers(t *testing.T) {
	r, met := rand.New(rand.NewPCG(51, 51)), map[string]int{}
	for round := range effort(120) {
		g := tiling{filled: map[[3]int]bool{}, opts: []polycarp.Option{polycarp.Margin(tilingMargin)}}
		switch round % 3 {
		case 0:
			g.place = func(x, y float64) (float64, float64) { return x, y }
		case 1:
			g.place = func(x, y float64) (float64, float64) { return x + y/4, y + x/8 }
		case 2:
			west := []float64{176, 176.5}[r.IntN(2)]
			g.place = func(x, y float64) (float64, float64) { return math.Remainder(x+west, 360), y }
			g.opts = append(g.opts, polycarp.ShortWay())
		}
		even := round%2 == 0
		parts := [][2]int{{0, tilingSize}}
		if !even {
			parts = [][2]int{{0, 3}, {3, tilingSize}}
		}
		for _, part := range parts {
			for z := 0; z < tilingHeight; {
				top := min(z+1+r.IntN(2), tilingHeight)
				g.fill(t, r, [3]int{part[0], 0, z}, [3]int{part[1], tilingSize, top})
				z = top
			}
		}
		rules, apart := joinedRules(g.keepIn...), made(polycarp.NewRules(g.keepIn, nil))
		for range 250 {
			p := [3]float64{float64(r.IntN(2*tilingSize+1)) / 2, float64(r.IntN(2*tilingSize+1)) / 2, float64(r.IntN(2*tilingHeight+1)) / 2}
			step := [3]float64{float64(r.IntN(5)-2) / 2, float64(r.IntN(5)-2) / 2, float64(r.IntN(7)-3) / 2}
			if !g.holds(p, 0, 0) || !g.holds(p, 0.1, 0.1) && r.IntN(30) > 0 {
				continue // along a boundary, the checks are slow
			}
			accuracy := []float64{0, 0, 0.25, 1.25}[r.IntN(4)]
			along := func(t float64) ([3]float64, polycarp.Fix) {
				q := [3]float64{p[0] + float64(t*step[0]), p[1] + float64(t*step[1]), p[2] + float64(t*step[2])}
				x, y := g.place(q[0], q[1])
				return q, polycarp.Fix{X: x, Y: y, Altitude: agl(q[2]), VerticalAccuracy: accuracy}
			}
			_, from := along(0)
			_, to := along(1)
			leg := []polycarp.Fix{from, to}
			verdict, _ := rules.CheckRoute(leg)
			velocity := polycarp.Velocity{X: math.Remainder(to.X-from.X, 360), Y: to.Y - from.Y, Z: step[2]}
			conflicts := []polycarp.Interval{{To: 1}}
			if verdict == polycarp.Allowed || r.IntN(60) == 0 {
				conflicts = made(rules.Conflicts(nil, from, velocity, polycarp.Interval{To: 1}))
			}
			isRoomy := true
			for i := range 49 {
				when := float64(i) / 48
				q, fix := along(when)
				inConflict := false
				for _, c := range conflicts {
					inConflict = inConflict || c.From <= when && when <= c.To
				}
				anyAllows := verdict == polycarp.Allowed || !inConflict || rules.CheckFix(fix) == polycarp.Allowed
				if anyAllows && !g.holds(q, tilingMargin/2, accuracy+1e-9) {
					t.Fatalf("round %d: %v ± %v is allowed; route %v, conflicts %v", round, q, accuracy, verdict, conflicts)
				}
				isRoomy = isRoomy && g.holds(q, 2.5*tilingMargin, accuracy+0.05)
			}
			if even && isRoomy && (verdict != polycarp.Allowed || len(conflicts) > 0 || rules.CheckFix(from) != polycarp.Allowed) {
				t.Errorf("round %d: from %v by %v ± %v is %v, with conflicts %v", round, p, step, accuracy, verdict, conflicts)
			}
			if before, _ := apart.CheckRoute(leg); before != polycarp.Undecided && before != verdict {
				t.Fatalf("round %d: from %v by %v was %v, and is %v", round, p, step, before, verdict)
			} else if before == verdict {
				met["left "+verdict.String()]++
			} else if accuracy > 1 {
				met["chain"]++
			} else if step[2] == 0 && p[2] != math.Floor(p[2]) {
				met["edge"]++
			} else if step[0] == 0 && step[1] == 0 {
				met["level"]++
			}
		}
	}
	t.Log(met)
	for _, kind := range []string{"left Undecided", "left Forbidden", "chain", "edge", "level"} {
		if met[kind] < 5 {
			t.Errorf("met too few of %q: %v", kind, met)
		}
	}
}
