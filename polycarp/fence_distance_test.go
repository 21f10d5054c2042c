package polycarp_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/internal/geodsolve"
	"github.com/stablefp/stablefp/polycarp/polytest"
)

func chordMeters(lon0, lat0, lon1, lat1 float64) float64 {
	from, to := earthCentred(lon0, lat0), earthCentred(lon1, lat1)
	return math.Hypot(math.Hypot(to[0]-from[0], to[1]-from[1]), to[2]-from[2])
}

func TestDistanceHoldsTheTruthAtAnyScale(t *testing.T) {
	r, onEdge := rand.New(rand.NewPCG(40, 40)), 0
	for round := range effort(40) {
		step := []float64{1, 0.1, 0.1, 5e-324, 1e-300, 1e-160, 1e154, math.MaxFloat64 / 40}[round%8]
		p := tangle(r, step)[:1]
		f, edges := mustFence(t, p, polycarp.Margin(step)), edgesOf(p)
		for i := range 12 {
			x, y := nearEdge(r, edges, 2)
			if i%2 == 0 {
				x, y = step*(70*r.Float64()-35), step*(70*r.Float64()-35)
			}
			var truth *big.Rat
			for _, e := range edges {
				if d := squaredDistance([4]float64{e[0][0], e[0][1], e[1][0], e[1][1]}, x, y); truth == nil || d.Cmp(truth) < 0 {
					truth = d
				}
			}
			lo, hi := f.Distance(x, y)
			nx, ny, ok := f.Nearest(x, y)
			for _, squared := range []*big.Rat{truth, squaredDistance([4]float64{nx, ny, nx, ny}, x, y)} {
				if !ok || lo < 0 || compareSquare(squared, 0, lo) < 0 || compareSquare(squared, 0, hi) > 0 || hi-lo > 2e-12*step+1e-322 && hi < math.MaxFloat64 {
					t.Fatalf("step %v: (%v, %v) has [%v, %v], and the nearest point (%v, %v)", step, x, y, lo, hi, nx, ny)
				}
			}
			if lo == 0 {
				onEdge++
			}
		}
	}
	if onEdge < effort(100) {
		t.Errorf("only %d points were by an edge", onEdge)
	}
}

// visibleEdges cuts the edges of polygons on a small lattice where they meet, and
// returns the parts and the cuts that are inside no polygon.
func visibleEdges(p polygons) (visible [][2][2]float64) {
	edges := edgesOf(p)
	for _, e := range edges {
		dx, dy, cuts := e[1][0]-e[0][0], e[1][1]-e[0][1], []float64{0, 1}
		for _, o := range edges {
			ox, oy := o[1][0]-o[0][0], o[1][1]-o[0][1]
			if t := ((o[0][0]-e[0][0])*oy - (o[0][1]-e[0][1])*ox) / (dx*oy - dy*ox); t > 0 && t < 1 {
				cuts = append(cuts, t)
			}
			if t := ((o[0][0]-e[0][0])*dx + (o[0][1]-e[0][1])*dy) / (dx*dx + dy*dy); t > 0 && t < 1 {
				cuts = append(cuts, t)
			}
		}
		slices.Sort(cuts)
		at := func(t float64) [2]float64 { return [2]float64{e[0][0] + t*dx, e[0][1] + t*dy} }
		// On such a lattice, a point this near to a ring is on it.
		shows := func(q [2]float64) bool {
			return !slices.ContainsFunc(p, func(one polytest.Polygon) bool {
				return planeDistance(edgesOf(polygons{one}), q[0], q[1]) > 1e-10 && polytest.Locate(polygons{one}, q[0], q[1]) == inside
			})
		}
		for i, t := range cuts {
			if next := cuts[min(i+1, len(cuts)-1)]; shows(at((t + next) / 2)) {
				visible = append(visible, [2][2]float64{at(t), at(next)})
			} else if shows(at(t)) {
				visible = append(visible, [2][2]float64{at(t), at(t)})
			}
		}
	}
	return visible
}

func TestDistanceLeavesOutBuriedEdges(t *testing.T) {
	r, buried := rand.New(rand.NewPCG(41, 41)), 0
	for round := range effort(60) {
		p, by := slices.Concat(patchwork(r, 0.125), patchwork(r, 0.125)), float64(180*(round%2))
		f, edges, visible := mustFence(t, rotated(p, by), polycarp.ShortWay()), edgesOf(p), visibleEdges(p)
		for range 20 {
			x, y := r.Float64()-0.5, r.Float64()-0.5
			truth := planeDistance(visible, x, y)
			if lo, hi := f.Distance(x+by, y); lo > truth+1e-12 || hi < truth-1e-12 || hi-lo > 1e-10 {
				t.Fatalf("%v: (%v, %v) is %v from the boundary, not [%v, %v]", p, x, y, truth, lo, hi)
			}
			if truth > planeDistance(edges, x, y)+1e-6 {
				buried++
				// A degree is about as long either way here, so only these can be the nearest.
				near := slices.DeleteFunc(slices.Clone(visible), func(e [2][2]float64) bool { return planeDistance([][2][2]float64{e}, x, y) > 1.02*truth })
				meters := distanceTo(near, func(lon, lat float64) float64 { return chordMeters(x, y, lon, lat) })
				if lo, hi := f.DistanceMeters(x+by, y); lo > meters*1.00002 || hi < meters || hi-lo > meters/100+0.01 {
					t.Fatalf("%v: (%v, %v) is %v m from the boundary, not [%v, %v]", p, x, y, meters, lo, hi)
				}
			}
		}
	}
	if buried < effort(100) {
		t.Errorf("only %d points were nearest to a buried edge", buried)
	}
}

// nearestByChord returns the point of the edges with the shortest chord to a place.
func nearestByChord(edges [][2][2]float64, lon, lat float64) (nearest [2]float64) {
	var parts [][2][2]float64
	for _, e := range edges {
		n := math.Ceil(math.Abs(e[1][0]-e[0][0])/10 + 0.01)
		at := func(i float64) [2]float64 {
			return [2]float64{e[0][0] + i/n*(e[1][0]-e[0][0]), e[0][1] + i/n*(e[1][1]-e[0][1])}
		}
		for i := 0.0; i < n; i++ {
			parts = append(parts, [2][2]float64{at(i), at(i + 1)})
		}
	}
	least := math.Inf(1)
	distanceTo(parts, func(x, y float64) float64 {
		d := chordMeters(lon, lat, x, y)
		if d < least {
			least, nearest = d, [2]float64{x, y}
		}
		return d
	})
	return nearest
}

func TestDistanceMetersAgainstGeographicLib(t *testing.T) {
	r := rand.New(rand.NewPCG(42, 42))
	var rows [][4]float64
	var bounds [][2]float64
	for round := range effort(150) {
		lat, size := []float64{0, 47, -65, 78.5, -78.5, 89}[round%6], []float64{0.001, 0.1, 1}[r.IntN(3)]
		ring := star([]float64{8, 180, -179}[r.IntN(3)], lat, 0.6*size, size, 4+2*r.IntN(8))
		if round%5 == 0 {
			ring = [][2]float64{{110, lat}, {250, lat + 1}, {200, lat - 0.9}} // edges of thousands of kilometres
		}
		p := polygons{{ring}}
		f, edges := mustFence(t, p, []polycarp.Option{nil, polycarp.LonLat(), polycarp.ShortWay()}[r.IntN(3)]), edgesOf(p)
		for range 20 {
			x, y := nearEdge(r, edges, 0)
			away := math.Pow(10, []float64{7*r.Float64() - 6, r.Float64() - 1, 2.3 * r.Float64()}[r.IntN(3)])
			x, y = respelt(r, x+away*r.NormFloat64()/math.Cos(lat*math.Pi/180)), min(max(y+away*r.NormFloat64(), -90), 90)
			lo, hi := f.DistanceMeters(x, y)
			nx, ny, _ := f.NearestMeters(x, y)
			truth := nearestByChord(edges, x, y)
			rows, bounds = append(rows, [4]float64{x, y, truth[0], truth[1]}, [4]float64{x, y, nx, ny}), append(bounds, [2]float64{lo, hi})
		}
	}
	meters, _ := geodsolve.Inverse(t, rows)
	widest, far := 0.0, 0
	for i, b := range bounds {
		truth, found := meters[2*i], meters[2*i+1]
		if min(truth, found) < b[0] || found > b[1] || found > 1.003*truth+0.001 && truth < 1e6 {
			t.Fatalf("%v is %v m away, and the point found %v m; got %v", rows[2*i], truth, found, b)
		}
		if truth <= 1e5 {
			widest = max(widest, (b[1]-b[0]-0.001)/truth)
		} else {
			far++
		}
	}
	t.Logf("up to 100 km, the widest bounds are %.2f%% + 1 mm apart", 100*widest)
	if widest > 0.01 || far < effort(300) {
		t.Errorf("%d points were far", far)
	}
}

// By a fine border the nearest edge is often not one of those in the point's own cell.
func TestDistanceMetersByAFineBorder(t *testing.T) {
	r := rand.New(rand.NewPCG(43, 43))
	p := polygons{{star(179.9, 70, 0.097, 0.1, 400)}}
	f, edges := mustFence(t, p, polycarp.LonLat()), edgesOf(p)
	for range effort(1000) {
		x, y := nearEdge(r, edges, 0)
		x, y = x+r.NormFloat64()/500, y+r.NormFloat64()/500
		within := 4 * planeDistance(edges, x, y) // a degree is three times as long to the north
		near := slices.DeleteFunc(slices.Clone(edges), func(e [2][2]float64) bool { return planeDistance([][2][2]float64{e}, x, y) > within })
		truth := distanceTo(near, func(lon, lat float64) float64 { return chordMeters(x, y, lon, lat) })
		if lo, hi := f.DistanceMeters(x, y); lo > truth || hi < truth-1e-5 || hi-lo > truth/100+0.01 {
			t.Fatalf("(%v, %v) is %v m from the boundary, not [%v, %v]", x, y, truth, lo, hi)
		}
	}
}

func TestToleranceWidensEveryQuery(t *testing.T) {
	// The point is 1,113 m east of each.
	const x, y = 0.01, 0
	for _, f := range []*polycarp.Fence{
		mustFence(t, polygons{{rectangle(-1, -1, 0, 1)}}, polycarp.ToleranceMeters(100), polycarp.MarginMeters(200)),
		mustCircle(t, true, -1, 0, 111319.49, polycarp.ToleranceMeters(100), polycarp.MarginMeters(200)),
	} {
		for i, c := range [][2]polycarp.Location{
			{f.Locate(0.0026, y), uncertain}, {f.Locate(0.0029, y), outside},
			{f.LocateExact(0.0008, y), uncertain}, {f.LocateExact(0.001, y), outside}, {f.LocateExact(-0.001, y), inside},
			{f.LocateWithinMeters(x, y, 820), uncertain}, {f.LocateWithinMeters(x, y, 780), outside},
			{f.LocateSegment(0.0026, -1, 0.0026, 1), uncertain}, {f.LocateSegment(0.0029, -1, 0.0029, 1), outside},
			{f.LocateSegmentExact(0.0008, -1, 0.0008, 1), uncertain}, {f.LocateSegmentExact(0.001, -1, 0.001, 1), outside},
		} {
			if c[0] != c[1] {
				t.Errorf("query %d: got %v, want %v", i, c[0], c[1])
			}
		}
		if lo, hi := f.DistanceMeters(x, y); lo > 1013.2 || lo < 1010 || hi < 1213.1 || hi > 1217 {
			t.Errorf("got [%v, %v] m", lo, hi)
		}
		if lo, hi := f.Distance(x, y); lo > 0.009102 || lo < 0.009 || hi < 0.010898 || hi > 0.011 {
			t.Errorf("got [%v, %v] degrees", lo, hi)
		}
	}
}

// Each of two polygons that overlap by less than their tolerance may truly stop short of the other.
func TestRoughPolygonsMayPart(t *testing.T) {
	f := mustFence(t, polygons{{star(-1, 0, 1.02, 1.02, 3000)}, {star(1, 0, 1.02, 1.02, 3000)}}, polycarp.ToleranceMeters(3000))
	lo, _ := f.DistanceMeters(0, 0)
	if got := f.LocateExact(0, 0); got != uncertain || lo != 0 || f.Locate(0.1, 0) != inside {
		t.Errorf("got %v, at least %v m from the boundary", got, lo)
	}
}
