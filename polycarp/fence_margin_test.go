package polycarp_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/polytest"
)

// distanceTo returns the least distance to a point of any edge. Along each
// edge, the distance must fall and then rise.
func distanceTo(edges [][2][2]float64, distance func(x, y float64) float64) float64 {
	least := math.Inf(1)
	for _, e := range edges {
		at := func(t float64) float64 { return distance(e[0][0]+t*(e[1][0]-e[0][0]), e[0][1]+t*(e[1][1]-e[0][1])) }
		lo, hi := 0.0, 1.0
		for range 30 {
			if mid := (lo + hi) / 2; at(mid) < at(mid+(hi-lo)/64) {
				hi = mid + (hi-lo)/64
			} else {
				lo = mid
			}
		}
		least = min(least, at(lo))
	}
	return least
}

func planeDistance(edges [][2][2]float64, x, y float64) float64 {
	least := math.Inf(1)
	for _, e := range edges {
		a, d := complex(e[0][0]-x, e[0][1]-y), complex(e[1][0]-e[0][0], e[1][1]-e[0][1])
		if d != 0 {
			a += d * complex(min(max(real(-a/d), 0), 1), 0)
		}
		least = min(least, math.Hypot(real(a), imag(a)))
	}
	return least
}

func TestMarginInUnits(t *testing.T) {
	r, seen, buried := rand.New(rand.NewPCG(10, 10)), tally{}, 0
	for i := range effort(200) {
		p, margin := tangle(r, 4), math.Pow(10, 3*r.Float64()-2.5)
		f, by := mustFence(t, p, polycarp.Margin(margin)), 0.0
		if i%2 == 1 {
			f, by = mustFence(t, rotated(p, 180), polycarp.Margin(margin), polycarp.ShortWay()), 180
		}
		edges, locate := edgesOf(p), f.Locate
		if i%3 == 0 { // the same margin, asked for by each query
			if f = mustFence(t, p); by != 0 {
				f = mustFence(t, rotated(p, 180), polycarp.ShortWay())
			}
			locate = func(x, y float64) polycarp.Location { return f.LocateWithin(x, y, margin) }
		}
		for range 100 {
			x, y := nearEdge(r, edges, 0)
			x, y = x+2*margin*r.NormFloat64(), y+2*margin*r.NormFloat64()
			truth, distance := polytest.Locate(p, x, y), planeDistance(edges, x, y)
			wellInside := false
			for k := range p {
				wellInside = wellInside || planeDistance(edgesOf(p[k:k+1]), x, y) > margin*1.0001 && polytest.Locate(p[k:k+1], x, y) == inside
			}
			got := locate(x+by, y)
			seen[got]++
			switch {
			case f.LocateExact(x+by, y) != truth:
				t.Fatalf("the margin changed LocateExact(%v, %v)", x, y)
			case (wellInside || distance > margin*1.0001) && got != truth:
				t.Fatalf("Locate(%v, %v) = %v at %v margins, want %v", x, y, got, distance/margin, truth)
			case got == outside && distance < margin:
				t.Fatalf("(%v, %v) is Outside at %v margins", x, y, distance/margin)
			case got == inside && distance < margin:
				// Only rings that are buried in other polygons may be so near.
				buried++
				for _, q := range star(x, y, 0.999*margin, 0.5*margin, 16) {
					if polytest.Locate(p, q[0], q[1]) != inside {
						t.Fatalf("(%v, %v) is Inside, but %v, within the margin, is not", x, y, q)
					}
				}
			}
		}
	}
	seen.need(t, effort(1000), inside, outside, uncertain)
	if buried < effort(200) {
		t.Errorf("only %d points were near a buried ring", buried)
	}
}

// A cell that an edge misses must still know of it, if it is within the margin.
func TestMarginReachesIntoTheNextCell(t *testing.T) {
	r, seen := rand.New(rand.NewPCG(15, 15)), tally{}
	for range effort(40) {
		p, margin := polygons{{star(0, 0, 5+4*r.Float64(), 10, 20+2*r.IntN(100)), star(1, 1, 0.3, 0.9, 18)}}, 0.1*r.Float64()
		f, edges := mustFence(t, p, polycarp.Margin(margin)), edgesOf(p)
		for range 500 {
			x, y := nearEdge(r, edges, 0)
			x, y = x+margin*r.NormFloat64(), y+margin*r.NormFloat64()
			got := f.Locate(x, y)
			if seen[got]++; (got == uncertain) != (planeDistance(edges, x, y) <= margin) {
				t.Fatalf("margin %v: (%v, %v) is %v", margin, x, y, got)
			}
		}
	}
	seen.need(t, effort(1000), inside, outside, uncertain)
}

func TestMarginIsExactAtAnyScale(t *testing.T) {
	for _, u := range []float64{5e-324, 0x1p-600, 1, 0x1p600, 0x1p1015} {
		// (-4, 3) is 5 from the vertex at the origin, and (26, 43) is 5 from the slanted edge.
		f := mustFence(t, polygons{{{{0, 0}, {60 * u, 0}, {60 * u, 80 * u}}}}, polycarp.Margin(5*u))
		for _, p := range []probe{{-4, -3, uncertain}, {-4, -4, outside}, {26, 43, uncertain}, {26, 44, outside}, {34, 37, uncertain}, {34, 36, inside}} {
			if got := f.Locate(p.x*u, p.y*u); got != p.want {
				t.Errorf("unit %v: %v gave %v", u, p, got)
			}
		}
	}
	if got := mustFence(t, polygons{{rectangle(0, 0, 1, 1)}}, polycarp.Margin(math.MaxFloat64)).Locate(1e308, 1e308); got != uncertain {
		t.Errorf("within the largest margin: %v", got)
	}
}

// earthCentred returns the position in metres of a point on WGS 84. Up to
// 20 km, the chord between two is within a millionth of the geodesic.
func earthCentred(lon, lat float64) [3]float64 {
	const a, e2 = 6378137, 6.69437999014e-3
	sinLon, cosLon := math.Sincos(lon * math.Pi / 180)
	sinLat, cosLat := math.Sincos(lat * math.Pi / 180)
	n := a / math.Sqrt(1-e2*sinLat*sinLat)
	return [3]float64{n * cosLat * cosLon, n * cosLat * sinLon, n * (1 - e2) * sinLat}
}

func TestMarginInMeters(t *testing.T) {
	r, justIn, justOut := rand.New(rand.NewPCG(11, 11)), 0, 0
	for i := range effort(240) {
		lat := []float64{0, 47, -65, 79.6, -79.6, 89.6}[i%6]
		lon := []float64{8, 180, 179.69}[i/6%3] // the last ends just short of the antimeridian
		margin := []float64{1, 30, 1000, 10000}[r.IntN(4)]
		p := polygons{{star(lon, lat, 0.2, 0.3+r.Float64()/101, []int{6, 24}[r.IntN(2)])}}
		f := mustFence(t, p, polycarp.MarginMeters(margin))
		if lon == 180 {
			f = mustFence(t, rotated(p, 0), polycarp.MarginMeters(margin), polycarp.ShortWay())
		}
		edges, locate := edgesOf(p), f.Locate
		if r.IntN(3) == 0 {
			bare := mustFence(t, p, polycarp.LonLat())
			locate = func(x, y float64) polycarp.Location { return bare.LocateWithinMeters(x, y, margin) }
		}
		for range 30 {
			x, y := nearEdge(r, edges, 0)
			sin, cos := math.Sincos(2 * math.Pi * r.Float64())
			away := margin / 111e3 * (0.9 + 0.4*r.Float64())
			x, y = x+away*cos/math.Cos(lat*math.Pi/180), min(y+away*sin, 90)
			from := earthCentred(x, y)
			margins := distanceTo(edges, func(lon, lat float64) float64 {
				to := earthCentred(lon, lat)
				return math.Hypot(math.Hypot(to[0]-from[0], to[1]-from[1]), to[2]-from[2])
			}) / margin
			switch got := locate(math.Remainder(x, 360), y); {
			case margins < 1 && got != uncertain, margins > 1.04 && math.Abs(y) < 80 && got != polytest.Locate(p, x, y):
				t.Fatalf("margin %v m: Locate(%v, %v) = %v at %v margins", margin, x, y, got, margins)
			case margins > 0.97 && margins < 1:
				justIn++
			case margins > 1.04 && margins < 1.07:
				justOut++
			}
		}
	}
	if min(justIn, justOut) < effort(100) {
		t.Errorf("only %d points were just within the margin and %d just past it", justIn, justOut)
	}
}

func TestMarginReachesOverThePole(t *testing.T) {
	f := mustFence(t, polygons{{rectangle(-5, 89, 5, 89.99)}}, polycarp.MarginMeters(3000))
	if near, far := f.Locate(180, 89.99), f.Locate(180, 89); near != uncertain || far != outside {
		t.Errorf("got %v at 2.2 km and %v at 112 km", near, far)
	}
}

func TestMarginInSpecialPlaces(t *testing.T) {
	for name, c := range map[string]struct {
		fence  *polycarp.Fence
		probes []probe
	}{
		"far wider than the cells": {
			mustFence(t, polygons{{star(0, 0, 10, 10, 2000)}}, polycarp.Margin(3)),
			[]probe{{0, 6.9, inside}, {0, 7.1, uncertain}, {9, 9, uncertain}, {9.3, 9.3, outside}},
		},
		"written past 180": {
			mustFence(t, polygons{{rectangle(170, 0, 190, 9)}}, polycarp.MarginMeters(1000), polycarp.Planar()),
			[]probe{{190.005, 5, uncertain}, {-169.995, 5, uncertain}, {-169.9, 5, outside}, {185, 5, inside}},
		},
		"a ring buried in a polar cap": {
			mustFence(t, polygons{{parallel(60)}, {rectangle(0, 50, 20, 70)}}, polycarp.MarginMeters(1000), polycarp.ShortWay()),
			[]probe{{10, 70, inside}, {10, 60, inside}, {20, 60.02, inside}, {20, 55, uncertain}},
		},
	} {
		for _, p := range c.probes {
			if got := c.fence.Locate(p.x, p.y); got != p.want {
				t.Errorf("%s: %v gave %v", name, p, got)
			}
		}
	}
}
