package polycarp_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"github.com/stablefp/stablefp/internal/testkit/seeded"
	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/polytest"
)

const (
	inside    = polycarp.Inside
	outside   = polycarp.Outside
	boundary  = polycarp.Boundary
	uncertain = polycarp.Uncertain
)

type probe struct {
	x, y float64
	want polycarp.Location
}

func TestSemantics(t *testing.T) {
	const most, least = math.MaxFloat64, math.SmallestNonzeroFloat64
	square := rectangle(0, 0, 10, 10)
	for name, c := range map[string]struct {
		fence  polygons
		probes []probe
	}{
		"diamond": {polygons{{{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}}},
			[]probe{{0, 0, inside}, {1, 1, outside}, {0.5, 0.5, boundary}, {1, 0, boundary}, {-1, 0, boundary}}},
		"overlapping holes": {polygons{{square, rectangle(1, 1, 5, 5), rectangle(3, 3, 7, 7)}},
			[]probe{{4, 4, outside}, {2, 2, outside}, {5, 4, boundary}, {8, 8, inside}}},
		"hole leaves the shell": {polygons{{square, rectangle(8, 4, 14, 6)}},
			[]probe{{12, 5, outside}, {9, 5, outside}, {14, 5, boundary}, {10, 5, boundary}}},
		"overlapping polygons": {polygons{{square}, {rectangle(5, 0, 15, 10)}},
			[]probe{{7, 5, inside}, {10, 5, inside}, {5, 5, inside}, {7, 10, boundary}}},
		"shared edge":      {polygons{{square}, {rectangle(10, 0, 20, 10)}}, []probe{{10, 5, boundary}}},
		"island in a hole": {polygons{{square, rectangle(2, 2, 8, 8)}, {rectangle(4, 4, 6, 6)}}, []probe{{5, 5, inside}, {3, 3, outside}}},
		"ring wound twice": {polygons{{slices.Concat(square, square)}}, []probe{{5, 5, outside}, {0, 5, boundary}}},
		"one point":        {polygons{{{{1, 2}}}}, []probe{{1, 2, boundary}, {1, 3, outside}}},
		"one segment":      {polygons{{{{0, 0}, {2, 2}}}}, []probe{{1, 1, boundary}, {3, 3, outside}, {1, 0, outside}}},
		"largest": {polygons{{{{-most, -most}, {most, -most}, {most, most}}}},
			[]probe{{least, 0, inside}, {0, least, outside}, {0, 0, boundary}, {most, 0, boundary}}},
		"smallest": {polygons{{{{0, 0}, {4 * least, 0}, {0, 4 * least}}}},
			[]probe{{least, least, inside}, {2 * least, 2 * least, boundary}, {3 * least, 2 * least, outside}}},
	} {
		t.Run(name, func(t *testing.T) {
			f := mustFence(t, c.fence)
			for _, p := range c.probes {
				tally{}.agree(t, f, p.x, p.y, p.want)
				if got := polytest.Locate(c.fence, p.x, p.y); got != p.want {
					t.Errorf("the oracle says %v for %v", got, p)
				}
			}
		})
	}
}

func TestGeneratedPolygons(t *testing.T) {
	seen := tally{}
	seeded.Check(t, func(t *rapid.T) {
		p := rapid.SliceOfN(polytest.Polygons(), 1, 3).Draw(t, "polygons")
		f := mustFence(t, p)
		for _, polygon := range p {
			for _, at := range rapid.SliceOfN(polytest.Points(polygon), 30, 30).Draw(t, "points") {
				seen.agree(t, f, at[0], at[1], polytest.Locate(p, at[0], at[1]))
			}
		}
	})
	seen.need(t, 20, inside, outside, boundary, uncertain)
}

// On a lattice, most points are level with a vertex or in line with an edge,
// and none is near an edge without being on it.
func TestLatticeIsNeverUncertain(t *testing.T) {
	r, seen := rand.New(rand.NewPCG(1, 1)), tally{}
	for range effort(150) {
		p := tangle(r, 2)
		f := mustFence(t, p)
		for range 200 {
			x, y := float64(r.IntN(69)-34), float64(r.IntN(69)-34)
			seen.agree(t, f, x, y, polytest.Locate(p, x, y))
		}
	}
	seen.need(t, effort(1000), inside, outside, boundary)
	if seen[uncertain] > 0 {
		t.Errorf("%d points off the boundary were Uncertain", seen[uncertain])
	}
}

func TestExtremeScales(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for _, step := range []float64{5e-324, 1e-310, 1e-160, 0.1, 1e154, math.MaxFloat64 / 16} {
		seen := tally{}
		for range max(effort(8), 2) {
			p := tangle(r, step)
			f, edges := mustFence(t, p), edgesOf(p)
			for i := range 80 {
				x, y := nearEdge(r, edges, 1)
				if i%2 == 0 {
					x, y = step*float64(r.IntN(33)-16), step*float64(r.IntN(33)-16)
				}
				seen.agree(t, f, x, y, polytest.Locate(p, x, y))
			}
		}
		seen.need(t, 2, inside, outside, boundary)
	}
}

func TestScaleAloneIsNoCauseForDoubt(t *testing.T) {
	r, seen := rand.New(rand.NewPCG(12, 12)), tally{}
	for _, step := range []float64{5e-324, 0x1p-600, 0x1p600, 0x1p1018} {
		p := tangle(r, 2*step)
		f := mustFence(t, p)
		for range 60 {
			x, y := step*float64(r.IntN(65)-32), step*float64(r.IntN(65)-32)
			seen.agree(t, f, x, y, polytest.Locate(p, x, y))
		}
	}
	seen.need(t, 10, inside, outside)
	if seen[uncertain] > 0 {
		t.Errorf("%d points off the boundary were Uncertain", seen[uncertain])
	}
}

func TestUncertainOnlyWithinUlps(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	p := polygons{{star(8.5, 47.3, 0.7, 1, 60)}}
	f, edges := mustFence(t, p), edgesOf(p)
	for range effort(20000) {
		e, along := edges[r.IntN(len(edges))], 0.01+0.98*r.Float64()
		dx, dy := e[1][0]-e[0][0], e[1][1]-e[0][1]
		away := math.Copysign(4*0x1p-47, r.NormFloat64()) / math.Hypot(dx, dy) // 4 ulps of 47.3
		if x, y := e[0][0]+along*dx-away*dy, e[0][1]+along*dy+away*dx; f.Locate(x, y) == uncertain {
			t.Fatalf("(%v, %v) is Uncertain", x, y)
		}
	}
}

// makesNoClaim checks every query of f at a bad point.
func makesNoClaim(t *testing.T, f *polycarp.Fence, x, y float64) {
	t.Helper()
	for i, got := range []polycarp.Location{
		f.Locate(x, y), f.LocateExact(x, y), f.Locate3D(x, y, 1), f.LocateExact3D(x, y, 1),
		polycarp.LocateAll(nil, f, [][2]float64{{x, y}})[0], polycarp.LocateAllExact(nil, f, [][2]float64{{x, y}})[0],
		f.LocateWithin(x, y, 0), f.LocateWithin(x, y, 1), f.LocateWithinMeters(x, y, 1),
		f.LocateSegment(x, y, 9, 9), f.LocateSegment(9, 9, x, y), f.LocateSegmentExact(x, y, 9, 9), f.LocateSegmentExact(9, 9, x, y),
	} {
		if got != uncertain {
			t.Errorf("query %d at (%v, %v) = %v", i, x, y, got)
		}
	}
	lo, hi := f.Distance(x, y)
	loMeters, hiMeters := f.DistanceMeters(x, y)
	_, _, ok := f.Nearest(x, y)
	_, _, okMeters := f.NearestMeters(x, y)
	if lo != 0 || loMeters != 0 || !math.IsInf(hi, 1) || !math.IsInf(hiMeters, 1) || ok || okMeters {
		t.Errorf("at (%v, %v): [%v, %v], [%v, %v] m, nearest %v and %v", x, y, lo, hi, loMeters, hiMeters, ok, okMeters)
	}
}

func TestBadQueriesAndUnbuiltFences(t *testing.T) {
	fences := []*polycarp.Fence{mustCircle(t, false, 0, 0, 1), mustCircle(t, true, 0, 0, 1)}
	for _, opt := range []polycarp.Option{nil, polycarp.ShortWay(), polycarp.Margin(1), polycarp.MarginMeters(1)} {
		fences = append(fences, mustFence(t, polygons{{rectangle(-1, -1, 1, 1)}}, opt))
	}
	for _, f := range fences {
		for _, bad := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
			makesNoClaim(t, f, bad, 0)
			makesNoClaim(t, f, 500, bad)
		}
		for _, bad := range []float64{math.NaN(), math.Inf(1), -1e-300} {
			if units, meters := f.LocateWithin(50, 50, bad), f.LocateWithinMeters(50, 50, bad); units != uncertain || meters != uncertain {
				t.Errorf("within %v: got %v and %v", bad, units, meters)
			}
		}
	}
	for _, f := range []*polycarp.Fence{nil, {}} {
		makesNoClaim(t, f, 0, 0)
		makesNoClaim(t, f, 1, 1)
	}
	if got := mustFence(t, polygons{{rectangle(4e5, 5e6, 5e5, 6e6)}}).LocateWithinMeters(8, 47, 1); got != uncertain {
		t.Errorf("metres on a projected fence gave %v", got)
	}
}

// Where the compiler fuses, 0.1·0.3 + −0.1·0.3 is not 0 unless each product is rounded first.
func TestCallersProductsAreRounded(t *testing.T) {
	factors := []float64{0.1, 0.3}
	a, b := factors[0], factors[1]
	v := float64(a * b)
	f, round := mustFence(t, polygons{{{{v, v}, {1, 2}, {2, 1}}}}), mustCircle(t, false, v, v, 0)
	lo, _ := f.Distance(a*b, a*b)
	for i, got := range []polycarp.Location{
		f.LocateExact(a*b, a*b), f.LocateSegmentExact(a*b, a*b, -a*b, a*b), round.LocateExact(a*b, a*b), round.LocateSegmentExact(a*b, -1, a*b, 1),
	} {
		if got != boundary || lo != 0 {
			t.Errorf("query %d: got %v, at %v", i, got, lo)
		}
	}
}

func TestRefusals(t *testing.T) {
	good := polygons{{rectangle(0, 0, 1, 1)}}
	opts := func(o ...polycarp.Option) []polycarp.Option { return o }
	for _, c := range []struct {
		fence polygons
		opts  []polycarp.Option
		text  string
		is    error
	}{
		{nil, nil, "at least one polygon", nil},
		{polygons{good[0], {}}, nil, "polygon 1 has no rings", nil},
		{polygons{{good[0][0], nil}}, nil, "ring 1 has no vertices", nil},
		{polygons{{{{0, 0}, {1, math.NaN()}}}}, nil, "polygon 0, ring 0, vertex 1", nil},
		{polygons{{{{math.Inf(1), 0}}}}, nil, "not finite", nil},
		{slices.Repeat(polygons{{make([][2]float64, 1000)}}, 10_001), nil, "at most 10000000", nil},
		{good, opts(polycarp.Margin(-1)), "margin", nil},
		{good, opts(polycarp.Margin(math.NaN())), "margin", nil},
		{good, opts(polycarp.MarginMeters(math.Inf(1))), "margin", nil},
		{good, opts(polycarp.Margin(1), polycarp.MarginMeters(1)), "not both", nil},
		{good, opts(polycarp.ShortWay(), polycarp.Planar()), "not both", nil},
		{polygons{{rectangle(0, 0, 1, 91)}}, opts(polycarp.MarginMeters(1), polycarp.Planar()), "swapped", polycarp.ErrNotLonLat},
		{polygons{{rectangle(0, 0, 361, 1)}}, opts(polycarp.ShortWay()), "longitude is past", polycarp.ErrNotLonLat},
		{polygons{{rectangle(-170, 0, 170, 1)}}, opts(polycarp.LonLat()), "ShortWay()", polycarp.ErrAntimeridian},
		{polygons{{rectangle(-170, 0, 170, 1)}}, opts(polycarp.MarginMeters(5)), "Planar()", polycarp.ErrAntimeridian},
		{polygons{{rectangle(-1e-300, 0, 180, 1)}}, opts(polycarp.LonLat()), "antimeridian", polycarp.ErrAntimeridian},
		{polygons{{{{0, 0}, {120, 0}, {-120, 0}}}}, opts(polycarp.ShortWay()), "neither pole", nil},
		{good, opts(polycarp.Geodesic(0.001)), "at least 0.01 m", nil},
		{good, opts(polycarp.Geodesic(math.NaN())), "Geodesic's tolerance", nil},
		{good, opts(polycarp.Geodesic(1), polycarp.Planar()), "not both", nil},
		{good, opts(polycarp.ToleranceMeters(-1)), "tolerance is -1", nil},
		{polygons{{{{0, 10}, {179, -10}, {90, 50}}}}, opts(polycarp.Geodesic(1)), "nearly opposite", nil},
		{polygons{{{{0, 90}, {0, -90}, {90, 0}}}}, opts(polycarp.Geodesic(1)), "nearly opposite", nil},
		{slices.Repeat(polygons{{rectangle(0, 40, 100, 60)}}, 9000), opts(polycarp.Geodesic(0.01)), "larger tolerance", nil},
	} {
		f, err := polycarp.NewFence(c.fence, c.opts...)
		if f != nil || err == nil || !strings.HasPrefix(err.Error(), "polycarp: ") ||
			!strings.Contains(err.Error(), c.text) || c.is != nil && !errors.Is(err, c.is) {
			t.Errorf("got %v, want an error with %q", err, c.text)
		}
	}
}

func TestNamedTypesFitAndInputIsCopied(t *testing.T) {
	type (
		point        [2]float64
		ring         []point
		polygon      []ring
		multiPolygon []polygon
	)
	backing := ring{{0, 0}, {0, 0}, {4, 0}, {0, 4}, {9, 9}}
	before := slices.Clone(backing)
	f, err := polycarp.NewFence(multiPolygon{{backing[:4]}})
	if err != nil || !slices.Equal(backing, before) {
		t.Fatalf("error %v; the input is now %v", err, backing)
	}
	clear(backing)
	got := polycarp.LocateAllExact([]polycarp.Location{uncertain}, f, ring{{1, 1}, {2, 2}, {3, 3}})
	if want := []polycarp.Location{uncertain, inside, boundary, outside}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// askEverything makes the queries that reach beyond a point, a little way from each of the points.
func askEverything(f *polycarp.Fence, points [][2]float64) {
	for _, p := range points {
		x, y := p[0]+1e-4, p[1]
		f.LocateWithin(x, y, 0.5)
		f.LocateWithinMeters(x, y, 10)
		f.LocateSegment(x, y, x-0.7, y+0.1)
		f.LocateSegmentExact(x, y, x-0.7, y+0.1)
		f.Distance(x, y)
		f.NearestMeters(x, y)
	}
}

func TestCirclesDoNotAllocate(t *testing.T) {
	points := star(179, 10, 1, 2, 50)
	for _, f := range []*polycarp.Fence{mustCircle(t, false, 179, 10, 1), mustCircle(t, true, 179, 10, 111e3)} {
		if n := testing.AllocsPerRun(2, func() { askEverything(f, points) }); n != 0 {
			t.Errorf("%v allocations", n)
		}
	}
}

func TestQueriesAreSharedAndDoNotAllocate(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	p := polygons{{star(179, 10, 2, 3, 500), star(179, 10, 1, 1.1, 40)}, {star(176, 10, 1, 2, 30)}}
	points, edges := make([][2]float64, 300), edgesOf(p)
	for i := range points {
		points[i][0], points[i][1] = nearEdge(r, edges, 2)
		points[i][1] += float64(i%3) * r.NormFloat64() / 10
	}
	for _, opt := range []polycarp.Option{nil, polycarp.ShortWay(), polycarp.Margin(0.01), polycarp.MarginMeters(900)} {
		f := mustFence(t, p, opt)
		run := func(dst []polycarp.Location) []polycarp.Location {
			return polycarp.LocateAllExact(polycarp.LocateAll(dst[:0], f, points), f, points)
		}
		want := run(nil)
		for i, at := range points {
			if want[i] != f.Locate(at[0], at[1]) || want[len(points)+i] != f.LocateExact(at[0], at[1]) {
				t.Fatalf("the batch and single queries differ at %v", at)
			}
		}
		if n := testing.AllocsPerRun(2, func() { run(want); askEverything(f, points[:effort(50)]) }); n != 0 {
			t.Errorf("%v allocations", n)
		}
		var wg sync.WaitGroup
		for range 4 {
			wg.Add(1)
			go func() {
				defer wg.Done()
				if !slices.Equal(run(nil), want) {
					t.Error("concurrent queries differ")
				}
			}()
		}
		wg.Wait()
	}
}

func TestAltitude(t *testing.T) {
	ground := mustFence(t, polygons{{rectangle(0, 0, 10, 10)}})
	f, err := ground.WithAltitude(30, 120)
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		x, z          float64
		filter, exact polycarp.Location
	}{
		{5, 50, inside, inside}, {5, 29, outside, outside}, {5, 121, outside, outside},
		{5, 30, uncertain, boundary}, {5, 120, uncertain, boundary}, {10, 50, uncertain, boundary},
		{10, 200, outside, outside}, {11, 30, outside, outside},
		{5, math.NaN(), uncertain, uncertain}, {11, math.Inf(1), uncertain, uncertain},
	} {
		if got, exact := f.Locate3D(c.x, 5, c.z), f.LocateExact3D(c.x, 5, c.z); got != c.filter || exact != c.exact {
			t.Errorf("%+v: got %v and %v", c, got, exact)
		}
	}
	if got := ground.Locate3D(5, 5, -1e300); got != inside {
		t.Errorf("the original fence gained a floor: %v", got)
	}
	for _, limits := range [][2]float64{{2, 1}, {math.NaN(), 1}, {0, math.NaN()}, {math.Inf(1), math.Inf(1)}} {
		if _, err := ground.WithAltitude(limits[0], limits[1]); err == nil {
			t.Errorf("WithAltitude%v succeeded", limits)
		}
	}
	if _, err := (*polycarp.Fence)(nil).WithAltitude(0, 1); err == nil {
		t.Error("WithAltitude on a nil fence succeeded")
	}
}
