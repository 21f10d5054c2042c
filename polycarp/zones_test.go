package polycarp_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/geofile"
)

func mustZones(t *testing.T, fences []*polycarp.Fence) *polycarp.Zones {
	t.Helper()
	z, err := polycarp.NewZones(fences)
	if err != nil {
		t.Fatal(err)
	}
	return z
}

// sameAsEachFence checks the zone queries against asking every fence in turn.
func (seen tally) sameAsEachFence(t *testing.T, z *polycarp.Zones, fences []*polycarp.Fence, x, y, altitude float64) {
	t.Helper()
	kept := []polycarp.Hit{{Index: 1 << 30}}
	got := [][]polycarp.Hit{z.Locate(kept, x, y), z.LocateExact(kept, x, y), z.Locate3D(kept, x, y, altitude)}
	want := [][]polycarp.Hit{kept, kept, kept}
	for i, f := range fences {
		for k, l := range [...]polycarp.Location{f.Locate(x, y), f.LocateExact(x, y), f.Locate3D(x, y, altitude)} {
			if l != outside {
				want[k] = append(want[k], polycarp.Hit{Index: i, Location: l})
				seen[l]++
			}
		}
	}
	if !slices.EqualFunc(got, want, slices.Equal) {
		t.Fatalf("at (%v, %v, %v):\n got %v\nwant %v", x, y, altitude, got, want)
	}
}

// visitsEachFenceNear checks the search for a leg's fences against the exact query of each, and at one end with a margin.
func visitsEachFenceNear(t *testing.T, z *polycarp.Zones, fences []*polycarp.Fence, s [4]float64, units float64) {
	t.Helper()
	near := z.FencesNear(s[0], s[1], s[2], s[3], units, 0)
	for i, f := range fences {
		if slices.Contains(near, i) {
			continue
		}
		if _, distance := f.Distance(s[0], s[1]); distance < units || f.LocateSegmentExact(s[0], s[1], s[2], s[3]) != outside {
			t.Fatalf("fence %d is not among %v, near %v", i, near, s)
		}
	}
}

// Towns of small fences need grids within grids, and the tiles of each cell must be right.
func TestZonesInTowns(t *testing.T) {
	r, seen := rand.New(rand.NewPCG(16, 16)), tally{}
	fences, edges := []*polycarp.Fence{mustFence(t, polygons{{star(0, 0, 50, 80, 40)}})}, [][2][2]float64{}
	for i := range effort(1500) {
		spread := []float64{0.2, 0.01, 1e-4}[i%3]
		x, y, size := float64(i%3*30)+spread*r.NormFloat64(), float64(i%3*35)+spread*r.NormFloat64(), spread*r.Float64()/5
		p := polygons{{star(x, y, 0.7*size, size, 8)}}
		fences, edges = append(fences, []*polycarp.Fence{
			mustFence(t, p), mustFence(t, p, polycarp.MarginMeters(size*1e4)), mustCircle(t, false, x, y, size), mustCircle(t, true, x, y, size*7e4),
		}[r.IntN(4)]), append(edges, edgesOf(p)...)
	}
	z := mustZones(t, fences)
	for range effort(2000) {
		x, y := nearEdge(r, edges, 1)
		seen.sameAsEachFence(t, z, fences, x, y, 0)
	}
	seen.need(t, 10, inside, uncertain)
}

func TestZonesOfEveryKind(t *testing.T) {
	r, seen := rand.New(rand.NewPCG(12, 12)), tally{}
	kinds := [][]polycarp.Option{
		nil, {polycarp.ShortWay()}, {polycarp.Margin(0.5)}, {polycarp.MarginMeters(50e3)},
		{polycarp.LonLat()}, {polycarp.Planar(), polycarp.MarginMeters(50e3)}, {polycarp.ToleranceMeters(9e3)},
		{polycarp.ShortWay(), polycarp.Margin(0.5)}, {polycarp.ShortWay(), polycarp.MarginMeters(50e3)},
	}
	for round := range max(effort(20), 4) {
		var fences []*polycarp.Fence
		var edges [][2][2]float64
		for range []int{1, 6, 40, 150}[round%4] {
			size := math.Pow(10, 2*r.Float64()-0.7)
			x, y := []float64{400*r.Float64() - 200, 180, 179.9 - size}[r.IntN(3)], (178-2*size)*(r.Float64()-0.5)
			p := polygons{{star(x, y, 0.8*size, size, 4+2*r.IntN(40))}}
			f := mustFence(t, p, kinds[r.IntN(len(kinds))]...)
			if kind := r.IntN(8); kind < 2 {
				f = mustCircle(t, kind == 1, x, y, size*[]float64{0.9, 1e5}[kind], polycarp.Margin(float64(r.IntN(2))/4))
			}
			f, err := f.WithAltitude(0, float64(r.IntN(3)))
			if err != nil {
				t.Fatal(err)
			}
			fences, edges = append(fences, f), append(edges, edgesOf(p)...)
		}
		z := mustZones(t, fences)
		for i := range 500 {
			x, y := nearEdge(r, edges, 0)
			spread := []float64{0, 0.4, 5}[i%3]
			x += spread*r.NormFloat64() + []float64{0, 0, -360, 360}[i%4]
			y += spread * r.NormFloat64()
			seen.sameAsEachFence(t, z, fences, x, y, float64(r.IntN(5))/2)
			visitsEachFenceNear(t, z, fences, [4]float64{x, y, respelt(r, x+spread*r.NormFloat64()), y + spread*r.NormFloat64()}, float64(i%5/4))
		}
		tally{}.sameAsEachFence(t, z, fences, math.NaN(), 0, 0)
		tally{}.sameAsEachFence(t, z, fences, 180, 0, math.Inf(1))
	}
	seen.need(t, 10, inside, boundary, uncertain)
}

func TestZonesOfCountries(t *testing.T) {
	var fences []*polycarp.Fence
	var edges [][2][2]float64
	for _, zone := range readRegion(t, "countries-110m", geofile.ShortWay()) {
		fences, edges = append(fences, zone.Fence), append(edges, edgesOf(zone.Polygons)...)
	}
	r, seen, z := rand.New(rand.NewPCG(13, 13)), tally{}, mustZones(t, fences)
	for range effort(5000) {
		x, y := nearEdge(r, edges, 1)
		seen.sameAsEachFence(t, z, fences, x, y, 0)
		seen.sameAsEachFence(t, z, fences, 360*r.Float64()-180, 180*r.Float64()-90, 0)
	}
	seen.need(t, 10, inside, boundary, uncertain)
}

func TestZonesAtExtremeScales(t *testing.T) {
	const most = math.MaxFloat64
	fences := []*polycarp.Fence{
		mustFence(t, polygons{{rectangle(-most, -most, most, most)}}, polycarp.Margin(1e300)),
		mustFence(t, polygons{{rectangle(0, 0, 1e-323, 1e-323)}}),
		mustFence(t, polygons{{{{5e-324, 5e-324}}}}),
	}
	for first := range fences {
		z := mustZones(t, fences[first:])
		for _, v := range []float64{-most, 0, 5e-324, 1e-323, 1, most} {
			tally{}.sameAsEachFence(t, z, fences[first:], v, v, 0)
		}
	}
}

func TestSmallZonesStaySmall(t *testing.T) {
	before, fences := liveBytes(), make([]*polycarp.Fence, effort(20000))
	for i := range fences {
		fences[i] = mustFence(t, polygons{{star(float64(i%150), float64(i/150), 0.4, 0.4, 6)}})
	}
	z := mustZones(t, fences)
	if each := (liveBytes() - before) / len(fences); each > 128*6 {
		t.Errorf("%d bytes for each hexagon", each)
	}
	tally{}.sameAsEachFence(t, z, fences, 7, 3, 0)
}

func TestRules(t *testing.T) {
	box := func(x0, x1 float64) *polycarp.Fence {
		return mustFence(t, polygons{{rectangle(x0, -9, x1, 9)}}, polycarp.Margin(0.5))
	}
	tower, err := box(12, 16).WithAltitude(math.Inf(-1), 100)
	if err != nil {
		t.Fatal(err)
	}
	keepIn, keepOut := []*polycarp.Fence{box(0, 20), box(18, 30)}, []*polycarp.Fence{box(-2, 4), tower, box(40, 44)}
	const allowed, forbidden, undecided = polycarp.Allowed, polycarp.Forbidden, polycarp.Undecided
	for _, c := range []struct {
		keepIn, keepOut []*polycarp.Fence
		x, z            float64
		flat, want      polycarp.Verdict
	}{
		{keepIn, keepOut, 8, 0, allowed, allowed},
		{keepIn, keepOut, 20, 0, allowed, allowed},     // unsure of one keep-in, inside the other
		{keepIn, keepOut, 30, 0, undecided, undecided}, // unsure of the only keep-in
		{keepIn, keepOut, 35, 0, forbidden, forbidden},
		{keepIn, keepOut, 40, 0, forbidden, forbidden}, // outside every keep-in, whatever the keep-out
		{keepIn, keepOut, 0, 0, forbidden, forbidden},  // inside a keep-out, whatever the keep-in
		{keepIn, keepOut, 4, 0, undecided, undecided},
		{keepIn, keepOut, 14, 50, undecided, forbidden},
		{keepIn, keepOut, 14, 100, undecided, undecided},
		{keepIn, keepOut, 14, 150, undecided, allowed},
		{keepIn, keepOut, 8, math.NaN(), allowed, undecided},
		{nil, keepOut, 35, 0, allowed, allowed},
		{nil, keepOut, 42, 0, forbidden, forbidden},
		{nil, nil, 0, 0, allowed, allowed},
		{nil, nil, math.NaN(), 0, undecided, undecided},
	} {
		rules, err := polycarp.NewRules(c.keepIn, c.keepOut)
		if err != nil {
			t.Fatal(err)
		}
		if flat, got := rules.Check(c.x, 0), rules.Check3D(c.x, 0, c.z); flat != c.flat || got != c.want {
			t.Errorf("x %v, z %v: got %v and %v, want %v and %v", c.x, c.z, flat, got, c.flat, c.want)
		}
	}
}

func TestZoneQueriesDoNotAllocate(t *testing.T) {
	var fences []*polycarp.Fence
	for i := range 40 {
		fences = append(fences, mustFence(t, polygons{{star(150+float64(i), 0, 10, 20, 30)}}, polycarp.ShortWay(), polycarp.MarginMeters(float64(i%2)*1e4)))
	}
	z, hits := mustZones(t, fences), make([]polycarp.Hit, 0, 3*len(fences))
	rules, err := polycarp.NewRules(fences[:20], fences[20:])
	if err != nil {
		t.Fatal(err)
	}
	if n := testing.AllocsPerRun(2, func() {
		for x := 120.0; x < 220; x++ {
			z.Locate3D(z.LocateExact(z.Locate(hits, x, 1), x, 1), x, 1, 0)
			rules.Check(x, 1)
			rules.Check3D(x, 1, 0)
		}
	}); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func TestUnbuiltZonesAndRules(t *testing.T) {
	for _, z := range []*polycarp.Zones{nil, {}, mustZones(t, nil)} {
		tally{}.sameAsEachFence(t, z, nil, 0, 0, 0)
		tally{}.sameAsEachFence(t, z, nil, math.NaN(), 0, 0)
	}
	for _, rules := range []*polycarp.Rules{nil, {}} {
		if got := rules.Check(0, 0); got != polycarp.Undecided {
			t.Errorf("unbuilt rules gave %v", got)
		}
	}
	if _, err := polycarp.NewZones([]*polycarp.Fence{{}}); err == nil {
		t.Error("NewZones took a zero Fence")
	}
	if _, err := polycarp.NewRules(nil, []*polycarp.Fence{nil}); err == nil || !strings.Contains(err.Error(), "keep-out fence 0") {
		t.Errorf("NewRules with a nil fence: %v", err)
	}
}

// A cap is the one fence whose inside reaches the side of its box.
func TestZonesEndACapAtThePole(t *testing.T) {
	ring := parallel(-1)
	ring[0][1] = -50
	fences := []*polycarp.Fence{mustFence(t, polygons{{ring}}, polycarp.ShortWay()), mustFence(t, polygons{{rectangle(0, -99, 9, 99)}})}
	z, seen := mustZones(t, fences), tally{}
	for y := -99.0; y < 99; y += 0.25 {
		seen.sameAsEachFence(t, z, fences, 50, y, 0)
	}
	seen.need(t, 100, inside)
}
