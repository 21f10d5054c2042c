package polycarp_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/polytest"
)

// rotated moves polygons east, writing longitudes in [-180, 180].
func rotated(p polygons, by float64) (moved polygons) {
	for _, polygon := range p {
		var rings polytest.Polygon
		for _, ring := range polygon {
			ring = slices.Clone(ring)
			for i := range ring {
				ring[i][0] = math.Remainder(ring[i][0]+by, 360)
			}
			rings = append(rings, ring)
		}
		moved = append(moved, rings)
	}
	return moved
}

// respelt returns one of the ways to write a longitude within ±360.
func respelt(r *rand.Rand, lon float64) float64 {
	lon = math.Remainder(lon, 360)
	return lon - math.Copysign(360*float64(r.IntN(2)), lon)
}

func TestShortWayIsTheSameAtAnyLongitude(t *testing.T) {
	r, seen := rand.New(rand.NewPCG(7, 7)), tally{}
	for range effort(150) {
		p, by := tangle(r, 4), float64(180+4*(r.IntN(21)-10))
		f := mustFence(t, rotated(p, by), polycarp.ShortWay())
		for i := range 150 {
			x, y := float64(2*r.IntN(69)-68), float64(2*r.IntN(69)-68)
			if i%3 == 0 {
				x = 180 - by
			}
			seen.agree(t, f, respelt(r, x+by), y, polytest.Locate(p, x, y))
		}
	}
	seen.need(t, effort(800), inside, outside, boundary)
}

func TestPolarCaps(t *testing.T) {
	r, seen := rand.New(rand.NewPCG(8, 8)), tally{}
	for range effort(100) {
		pole := math.Copysign(90, r.NormFloat64())
		var ring [][2]float64
		for x := -180; x < 180; x += 2 * (1 + r.IntN(20)) {
			ring = append(ring, [2]float64{float64(x), math.Copysign(float64(40+2*r.IntN(20)), pole)})
		}
		// The same cap in the plane, with its cut and its lid out of the queries' way.
		flat := slices.Concat([][2]float64{{-200, ring[0][1]}}, ring, [][2]float64{{180, ring[0][1]}, {200, ring[0][1]}, {200, 2 * pole}, {-200, 2 * pole}})
		if r.IntN(2) == 0 {
			slices.Reverse(ring)
		}
		by := float64(r.IntN(360))
		f := mustFence(t, rotated(polygons{{ring}}, by), polycarp.ShortWay())
		for i := range 200 {
			x, y := float64(r.IntN(361)-180), float64(r.IntN(181)-90)
			if i%4 == 0 {
				x = ring[r.IntN(len(ring))][0]
				y = math.Copysign(float64(40+2*r.IntN(20)), pole)
			}
			seen.agree(t, f, respelt(r, x+by), y, polytest.Locate(polygons{{flat}}, x, y))
		}
	}
	seen.need(t, effort(100), inside, outside, boundary)
}

func TestEdgesRoundTheGlobe(t *testing.T) {
	shortWay := polycarp.ShortWay()
	for name, c := range map[string]struct {
		fence  polytest.Polygon
		opt    polycarp.Option
		probes []probe
	}{
		"short way":        {polytest.Polygon{rectangle(170, 0, -170, 9)}, shortWay, []probe{{180, 5, inside}, {-180, 5, inside}, {0, 5, outside}, {-180, 9, boundary}}},
		"planar":           {polytest.Polygon{rectangle(170, 0, -170, 9)}, polycarp.Planar(), []probe{{180, 5, outside}, {0, 5, inside}, {360, 5, outside}}},
		"written past 180": {polytest.Polygon{rectangle(170, 0, 190, 9)}, shortWay, []probe{{-175, 5, inside}, {185, 5, inside}, {0, 5, outside}}},
		"ends at 180":      {polytest.Polygon{rectangle(170.1, 0, 180, 9)}, shortWay, []probe{{-180, 5, boundary}, {180, 5, boundary}, {-179, 5, outside}}},
		"exactly half":     {polytest.Polygon{rectangle(-90, 0, 90, 9)}, shortWay, []probe{{0, 5, inside}, {180, 5, outside}}},
		"just over half":   {polytest.Polygon{rectangle(-1e-300, 0, 180, 9)}, shortWay, []probe{{90, 5, outside}, {-90, 5, inside}}},
		"world":            {polytest.Polygon{rectangle(-180, -90, 180, 90)}, shortWay, []probe{{0, 0, inside}, {180, 0, boundary}, {0, 90, boundary}}},
		"band":             {polytest.Polygon{rectangle(-180, 10, 180, 20)}, shortWay, []probe{{0, 15, inside}, {0, 25, outside}, {0, 5, outside}}},
		"band, declared":   {polytest.Polygon{rectangle(-180, 10, 180, 20)}, polycarp.LonLat(), []probe{{0, 15, inside}}},
		"cap with a hole":  {polytest.Polygon{parallel(60), parallel(80)}, shortWay, []probe{{9, 70, inside}, {9, 85, outside}, {9, 50, outside}}},
		"band near a pole": {polytest.Polygon{parallel(89.99), parallel(89.95)}, shortWay, []probe{{9, 89.97, inside}, {9, 90, outside}, {9, 0, outside}}},
		"thin band":        {polytest.Polygon{parallel(-60), parallel(-60 + 1e-9)}, shortWay, []probe{{9, -60 + 5e-10, inside}, {9, -61, outside}, {9, 0, outside}}},
		"equatorial band":  {polytest.Polygon{parallel(0), parallel(1e-5)}, shortWay, []probe{{9, 5e-6, inside}, {9, -1, outside}}},
		"world less a cap": {polytest.Polygon{rectangle(-180, -90, 180, 90), parallel(-60)}, shortWay, []probe{{9, -70, outside}, {9, -50, inside}}},
		"tropics":          {polytest.Polygon{parallel(-23), parallel(23)}, shortWay, []probe{{9, 0, inside}, {9, 50, outside}, {9, -50, outside}}},
		"hole on the seam": {polytest.Polygon{parallel(-60), rectangle(175, -80, -175, -70)}, shortWay, []probe{{180, -75, outside}, {0, -75, inside}, {180, -90, inside}}},
	} {
		t.Run(name, func(t *testing.T) {
			f := mustFence(t, polygons{c.fence}, c.opt)
			for _, p := range c.probes {
				tally{}.agree(t, f, p.x, p.y, p.want)
			}
		})
	}
}

func TestUnclearCapsAreRefused(t *testing.T) {
	for want, polygon := range map[string]polytest.Polygon{
		"halves":           {rectangle(-180, -90, 180, 90), parallel(0)},
		"neither is north": {parallel(60), parallel(60)},
	} {
		if _, err := polycarp.NewFence(polygons{polygon}, polycarp.ShortWay()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error that says %q", err, want)
		}
	}
}

// An end far beyond the antimeridian is no float once 360° is added to it.
func TestLongCrossingEdgesAreExact(t *testing.T) {
	r, misled := rand.New(rand.NewPCG(9, 9)), 0
	rat := func(v float64) *big.Rat { return new(big.Rat).SetFloat64(v) }
	for range effort(300) {
		east := math.Copysign(1, r.NormFloat64())
		near, far := 170+r.Float64(), -20-70*r.Float64()
		ring := [][2]float64{{east * near, 0}, {east * far, 64}, {east * near, 64}}
		for k := range 20 { // enough edges for a grid
			ring = append(ring, [2]float64{east * (near - 1 - float64(k%2)), 60 - 3*float64(k)})
		}
		f := mustFence(t, polygons{{ring}}, polycarp.ShortWay())
		for range 20 {
			x := near + 9*r.Float64()
			y := 64 * (x - near) / (far + 360 - near)
			// The point is inside if y·(far+360-near) > 64·(x-near).
			locate := func(end *big.Rat) polycarp.Location {
				end.Mul(end.Sub(end, rat(near)), rat(y))
				return [...]polycarp.Location{outside, boundary, inside}[1+end.Cmp(rat(64*(x-near)))]
			}
			want := locate(new(big.Rat).Add(rat(far), rat(360)))
			if want != locate(rat(far+360)) {
				misled++
			}
			tally{}.agree(t, f, east*x, y, want)
		}
	}
	if misled < effort(300) {
		t.Errorf("a rounded end would have misled on only %d points", misled)
	}
}

// movedEast is rotated, with longitudes left as they come.
func movedEast(p polygons, by float64) polygons {
	moved := rotated(p, 0)
	for _, ring := range slices.Concat(moved...) {
		for i := range ring {
			ring[i][0] += by
		}
	}
	return moved
}

func TestLonLatHoldsAPlaceHoweverSpelt(t *testing.T) {
	r, seen := rand.New(rand.NewPCG(14, 14)), tally{}
	for range effort(100) {
		p, by := tangle(r, 4), float64(180+4*(r.IntN(41)-20))
		written := movedEast(p, by)
		for i, polygon := range p { // each ring has a spelling of its own
			for k := range polygon {
				written[i][k] = movedEast(polygons{polygon}, by-360*float64(r.IntN(2)))[0][k]
			}
		}
		f := mustFence(t, written, polycarp.LonLat())
		for i := range 150 {
			x, y := float64(2*r.IntN(69)-68), float64(2*r.IntN(69)-68)
			if i%3 == 0 {
				x = 180 - by
			}
			seen.agree(t, f, respelt(r, x+by), y, polytest.Locate(p, x, y))
		}
	}
	seen.need(t, effort(400), inside, outside, boundary)
}

func TestLonLatRingThatOverlapsItself(t *testing.T) {
	ring := [][2]float64{{-200, 0}, {-60, 0}, {60, 0}, {180.001, 0}, {180.001, 9}, {60, 9}, {-60, 9}, {-60, 5}, {-200, 5}}
	f := mustFence(t, polygons{{ring}}, polycarp.MarginMeters(1000))
	for _, p := range []probe{{170, 2, inside}, {-190, 2, inside}, {170, 7, inside}, {-170, 7, outside}, {179.9999, 7, uncertain}, {160, 2, inside}} {
		if got := f.Locate(p.x, p.y); got != p.want {
			t.Errorf("%v gave %v", p, got)
		}
	}
}

func TestImpossiblePlacesAreUncertain(t *testing.T) {
	sydney := polygons{{rectangle(150, -35, 152, -33)}}
	for _, p := range [][2]float64{{-34, 151}, {511, -34}, {151, -90.0001}} {
		x, y := p[0], p[1]
		for i, f := range []*polycarp.Fence{
			mustFence(t, sydney, polycarp.LonLat()), mustFence(t, sydney, polycarp.ShortWay()), mustFence(t, sydney, polycarp.MarginMeters(5)),
			mustFence(t, sydney, polycarp.Geodesic(5)), mustCircle(t, true, 151, -34, 1e4),
		} {
			makesNoClaim(t, f, x, y)
			if hits := mustZones(t, []*polycarp.Fence{f}).Locate(nil, x, y); len(hits) != 1 || hits[0].Location != uncertain {
				t.Errorf("fence %d in Zones at %v: %v", i, p, hits)
			}
		}
		for _, f := range []*polycarp.Fence{mustFence(t, sydney), mustFence(t, sydney, polycarp.LonLat(), polycarp.Planar())} {
			if got, inMeters := f.Locate(x, y), f.LocateWithinMeters(x, y, 0); got != outside || inMeters != uncertain {
				t.Errorf("as written, %v is %v, and %v in metres", p, got, inMeters)
			}
		}
	}
}
