package polycarp_test

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/internal/geodsolve"
)

func mustCircle(t *testing.T, inMeters bool, x, y, radius float64, opts ...polycarp.Option) *polycarp.Fence {
	t.Helper()
	build := polycarp.NewCircle
	if inMeters {
		build = polycarp.NewCircleMeters
	}
	f, err := build(x, y, radius, opts...)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// squaredDistance returns that from (x, y) to a segment, exactly.
func squaredDistance(s [4]float64, x, y float64) *big.Rat {
	diff := func(a, b float64) *big.Rat {
		return new(big.Rat).Sub(new(big.Rat).SetFloat64(a), new(big.Rat).SetFloat64(b))
	}
	dot := func(a, b, c, d *big.Rat) *big.Rat {
		return new(big.Rat).Add(new(big.Rat).Mul(a, c), new(big.Rat).Mul(b, d))
	}
	px, py, dx, dy := diff(x, s[0]), diff(y, s[1]), diff(s[2], s[0]), diff(s[3], s[1])
	along, length, whole := dot(px, py, dx, dy), dot(dx, dy, dx, dy), dot(px, py, px, py)
	switch {
	case along.Sign() <= 0:
		return whole
	case along.Cmp(length) >= 0:
		return squaredDistance([4]float64{s[2], s[3], s[2], s[3]}, x, y)
	}
	return whole.Sub(whole, along.Quo(along.Mul(along, along), length))
}

// compareSquare returns the sign of squared − (a + b)², or 1 if a + b is negative.
func compareSquare(squared *big.Rat, a, b float64) int {
	if math.IsInf(b, 0) {
		return -int(math.Copysign(1, b))
	}
	sum := new(big.Rat).Add(new(big.Rat).SetFloat64(a), new(big.Rat).SetFloat64(b))
	if sum.Sign() < 0 {
		return 1
	}
	return squared.Cmp(sum.Mul(sum, sum))
}

func TestPlaneCirclesAreExact(t *testing.T) {
	r, points, segments := rand.New(rand.NewPCG(30, 30)), tally{}, tally{}
	for i := range effort(4000) {
		u := []float64{1, 1, 0.1, 0.1, 1.0 / 3, 5e-324, 1e-170, 1e170, 3e306}[i%9]
		cx, cy, radius := u*float64(r.IntN(9)-4), u*float64(r.IntN(9)-4), 5*u
		f := mustCircle(t, false, cx, cy, radius)
		// A point of the rim, give or take an ulp, and a tangent or a chord from it.
		dx, dy := []float64{3, -4, 5, -3}[i%4], []float64{4, 3, 0, -4}[i%4]
		at := [2]float64{cx + u*dx, cy + u*dy}
		x, y := nearEdge(r, [][2][2]float64{{at, at}}, r.IntN(2))
		from := squaredDistance([4]float64{x, y, x, y}, cx, cy)
		want := [...]polycarp.Location{inside, boundary, outside}[1+compareSquare(from, radius, 0)]
		points.agree(t, f, x, y, want)

		s := [4]float64{x, y, cx, cy}
		if r.IntN(2) == 0 {
			s = [4]float64{x + u*dy, y - u*dx, x - 2*u*dy, y + 2*u*dx}
			want = [...]polycarp.Location{boundary, boundary, outside}[1+compareSquare(squaredDistance(s, cx, cy), radius, 0)]
		} else if want == outside {
			want = boundary
		}
		segments.agreeOnSegment(t, f, s, want)

		x, y = x+u*float64(r.IntN(11)-5), y+u*float64(r.IntN(11)-5)
		from = squaredDistance([4]float64{x, y, x, y}, cx, cy)
		lo, hi := f.Distance(x, y)
		if compareSquare(from, radius, lo) < 0 && compareSquare(from, radius, -lo) > 0 ||
			compareSquare(from, radius, hi) > 0 || compareSquare(from, radius, -hi) < 0 || hi-lo > 1e-12*u+1e-321 {
			t.Fatalf("unit %v: the distance of (%v, %v) is not in [%v, %v]", u, x, y, lo, hi)
		}
	}
	points.need(t, effort(300), inside, outside, boundary)
	segments.need(t, effort(150), inside, outside, boundary)
}

func TestPlaneCircleWithAMargin(t *testing.T) {
	f := mustCircle(t, false, 0, 0, 10, polycarp.Margin(1))
	for _, p := range []probe{{8.99, 0, inside}, {9, 0, uncertain}, {0, 11, uncertain}, {0, 11.01, outside}} {
		if got := f.Locate(p.x, p.y); got != p.want {
			t.Errorf("%v gave %v", p, got)
		}
	}
	for _, c := range [][2]polycarp.Location{
		{f.LocateExact(6, 8), boundary}, {f.LocateWithin(3, 4, 4), uncertain}, {f.LocateWithin(3, 4, 3.9), inside},
		{f.LocateWithin(0, 0, 20), uncertain}, {f.LocateWithin(1e308, 0, math.MaxFloat64), uncertain}, {f.LocateWithinMeters(50, 0, 1), uncertain},
		{f.LocateSegment(-20, 11, 20, 11), uncertain}, {f.LocateSegment(-20, 11.1, 20, 11.1), outside},
	} {
		if c[0] != c[1] {
			t.Errorf("got %v, want %v", c[0], c[1])
		}
	}
}

// hardCircles returns rows of a centre, an azimuth and a radius, many over a pole or the antimeridian.
func hardCircles(r *rand.Rand, n int) (rows [][4]float64) {
	for range n {
		lon := []float64{720*r.Float64() - 360, 180, -179.999}[r.IntN(3)]
		lat := []float64{180*r.Float64() - 90, 180*r.Float64() - 90, 0, 90, -89.99, 85}[r.IntN(6)]
		rows = append(rows, [4]float64{lon, lat, 360 * r.Float64(), []float64{1e6, 1e7, math.Pow(10, 7*r.Float64())}[min(r.IntN(6), 2)]})
	}
	return rows
}

func TestCirclesInMetersAgainstGeographicLib(t *testing.T) {
	r := rand.New(rand.NewPCG(31, 31))
	circles := hardCircles(r, effort(10000))
	rows := make([][4]float64, len(circles))
	for i, c := range circles {
		rows[i] = c
		rows[i][3] = min(max(c[3]+[]float64{0.01, -0.01, 0, c[3] * r.NormFloat64() / 50, c[3] * r.NormFloat64()}[i%5], 0), 19.9e6)
	}
	seen := tally{}
	for i, p := range geodsolve.Direct(t, rows) {
		c, past := circles[i], rows[i][3]-circles[i][3]
		f, x, y := mustCircle(t, true, c[0], c[1], c[3]), respelt(r, p[0]), p[1]
		want := inside
		if past > 0 {
			want = outside
		}
		got := f.Locate(x, y)
		if seen[got]++; got != f.LocateExact(x, y) || got != want && (got != uncertain || math.Abs(past) > 0.009) || past == 0 && got != uncertain {
			t.Fatalf("circle %v: %v m past the rim is %v", c, past, got)
		}
		away := math.Abs(past)
		if near, far := f.LocateWithinMeters(x, y, away), f.LocateWithinMeters(x, y, max(away-0.01, 0)); near != uncertain || far != got && rows[i][3] < 19e6 {
			t.Fatalf("circle %v: %v m past the rim is %v within that, and %v within less", c, past, near, far)
		}
		lo, hi := f.DistanceMeters(x, y)
		if lo > away || hi < away || hi-lo > 0.01 && rows[i][3] < 19e6 {
			t.Fatalf("circle %v: %v m past the rim is given as [%v, %v]", c, past, lo, hi)
		}
		if nx, ny, ok := f.NearestMeters(x, y); !ok || f.Locate(nx, ny) != uncertain || away < 1e4 && math.Abs(chordMeters(x, y, nx, ny)-away) > 0.01 {
			t.Fatalf("circle %v: the nearest to %v is (%v, %v)", c, p, nx, ny)
		}
	}
	seen.need(t, effort(1500), inside, outside, uncertain)
}

// Each leg is measured at many points. The circle is then drawn just clear of it, and just across it.
func TestLegsAndCirclesInMeters(t *testing.T) {
	r, between := rand.New(rand.NewPCG(32, 32)), 0
	circles := hardCircles(r, effort(200))
	legs, windows := make([][4]float64, len(circles)), make([][2]float64, len(circles))
	for i, p := range geodsolve.Direct(t, circles) {
		size := min(circles[i][3]/1e5, 40)
		dx, dy := min(size/math.Cos(p[1]*math.Pi/180), 80)*(2*r.Float64()-1), size*(2*r.Float64()-1)
		legs[i], windows[i] = [4]float64{p[0] - dx, min(max(p[1]-dy, -90), 90), p[0] + dx, min(max(p[1]+dy, -90), 90)}, [2]float64{0, 1}
	}
	// Even legs look for their nearest point, and odd ones for their farthest.
	const samples = 32
	extremes := make([]float64, len(legs))
	for range 5 {
		var rows [][4]float64
		for i, s := range legs {
			for k := range samples + 1 {
				at := windows[i][0] + (windows[i][1]-windows[i][0])*float64(k)/samples
				rows = append(rows, [4]float64{circles[i][0], circles[i][1], s[0] + at*(s[2]-s[0]), min(max(s[1]+at*(s[3]-s[1]), -90), 90)})
			}
		}
		meters, _ := geodsolve.Inverse(t, rows)
		for i := range legs {
			own, best := meters[i*(samples+1):][:samples+1], 0
			for k, m := range own {
				if (m < own[best]) == (i%2 == 0) {
					best = k
				}
			}
			from, step := windows[i][0], (windows[i][1]-windows[i][0])/samples
			extremes[i], windows[i] = own[best], [2]float64{from + step*float64(max(best-1, 0)), from + step*float64(min(best+1, samples))}
		}
	}
	for i, s := range legs {
		if extremes[i] < 0.1 || extremes[i] > 9.99e6 {
			continue
		}
		clearBy, want := []float64{-0.01, 0.01}[i%2], []polycarp.Location{outside, inside}[i%2]
		locate := func(radius float64) polycarp.Location {
			return mustCircle(t, true, circles[i][0], circles[i][1], radius).LocateSegment(respelt(r, s[0]), s[1], respelt(r, s[2]), s[3])
		}
		if past, across := locate(extremes[i]+clearBy), locate(extremes[i]-clearBy/100); past != want || across != uncertain {
			t.Fatalf("circle %v, leg %v at %v m: got %v and %v", circles[i], s, extremes[i], past, across)
		}
		if windows[i][0] > 0 && windows[i][1] < 1 {
			between++
		}
	}
	if between < effort(30) {
		t.Errorf("only %d legs were nearest or farthest between their ends", between)
	}
}

func TestCircleRefusals(t *testing.T) {
	refused := func(f *polycarp.Fence, err error) error {
		if f != nil {
			return nil
		}
		return err
	}
	for text, err := range map[string]error{
		"radius is -1;":    refused(polycarp.NewCircle(0, 0, -1)),
		"radius is NaN;":   refused(polycarp.NewCircle(0, 0, math.NaN())),
		"radius is +Inf;":  refused(polycarp.NewCircle(0, 0, math.Inf(1))),
		"(NaN, 0) is not":  refused(polycarp.NewCircle(math.NaN(), 0, 1)),
		"NewCircleMeters":  refused(polycarp.NewCircle(0, 0, 1, polycarp.MarginMeters(1))),
		"margin is -1":     refused(polycarp.NewCircle(0, 0, 1, polycarp.Margin(-1))),
		"radius is -1 m":   refused(polycarp.NewCircleMeters(0, 0, -1)),
		"radius is NaN m":  refused(polycarp.NewCircleMeters(0, 0, math.NaN())),
		"10,000 km":        refused(polycarp.NewCircleMeters(0, 0, 1.1e7)),
		"(0, +Inf) is not": refused(polycarp.NewCircleMeters(0, math.Inf(1), 1)),
		"cannot be Planar": refused(polycarp.NewCircleMeters(0, 0, 1, polycarp.Planar())),
	} {
		if err == nil || !strings.Contains(err.Error(), text) {
			t.Errorf("got %v, want an error with %q", err, text)
		}
	}
	if _, err := polycarp.NewCircleMeters(-33, 151, 1); !errors.Is(err, polycarp.ErrNotLonLat) {
		t.Errorf("swapped axes gave %v", err)
	}
}
