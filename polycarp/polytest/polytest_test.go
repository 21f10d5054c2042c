package polytest_test

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/stablefp/stablefp/internal/testkit/seeded"
	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/polytest"
	"pgregory.net/rapid"
)

func turn(a, b, c [2]float64) int {
	diff := func(u, v float64) *big.Float {
		return new(big.Float).SetPrec(300).Sub(big.NewFloat(u), big.NewFloat(v))
	}
	l, r := diff(b[0], a[0]), diff(b[1], a[1])
	return l.Mul(l, diff(c[1], a[1])).Cmp(r.Mul(r, diff(c[0], a[0])))
}

// turns returns the set of directions in which a closed ring turns.
func turns(ring [][2]float64) map[int]bool {
	seen, n := map[int]bool{}, len(ring)-1
	for i := range n {
		seen[turn(ring[i], ring[i+1], ring[(i+2)%n])] = true
	}
	return seen
}

func touch(a, b, c, d [2]float64) bool {
	for k := range 2 {
		if max(a[k], b[k]) < min(c[k], d[k]) || max(c[k], d[k]) < min(a[k], b[k]) {
			return false
		}
	}
	return turn(a, b, c)*turn(a, b, d) <= 0 && turn(c, d, a)*turn(c, d, b) <= 0
}

// simple reports whether no two edges touch, but for neighbours in a ring.
func simple(polygon polytest.Polygon) bool {
	for r, ring := range polygon {
		for s, other := range polygon[:r+1] {
			for i := range len(ring) - 1 {
				for j := range len(other) - 1 {
					skip := r == s && (j >= i-1 || j == 0 && i == len(ring)-2)
					if !skip && touch(ring[i], ring[i+1], other[j], other[j+1]) {
						return false
					}
				}
			}
		}
	}
	return true
}

func samples() int {
	if !seeded.Long() {
		return 100
	}
	return 500
}

func TestPolygonsAreWhatTheyClaim(t *testing.T) {
	for _, kind := range []struct {
		name   string
		gen    *rapid.Generator[polytest.Polygon]
		simple bool
		claim  func(polytest.Polygon) bool
	}{
		{"Convex", polytest.Convex(), true, func(p polytest.Polygon) bool { return len(turns(p[0])) == 1 && !turns(p[0])[0] }},
		{"Concave", polytest.Concave(), true, func(p polytest.Polygon) bool { return turns(p[0])[1] && turns(p[0])[-1] }},
		{"Holed", polytest.Holed(), true, func(p polytest.Polygon) bool {
			return len(p) > 1 && !slices.ContainsFunc(p[1:], func(hole [][2]float64) bool {
				return polytest.Locate([]polytest.Polygon{p[:1]}, hole[0][0], hole[0][1]) != polycarp.Inside
			})
		}},
		{"OnGrid", polytest.OnGrid(), true, func(p polytest.Polygon) bool {
			return !slices.ContainsFunc(p[0], func(v [2]float64) bool { return v[0] != math.Trunc(v[0]) || v[1] != math.Trunc(v[1]) })
		}},
		{"Degenerate", polytest.Degenerate(), false, func(p polytest.Polygon) bool {
			return slices.ContainsFunc(p, func(ring [][2]float64) bool { return turns(ring)[0] })
		}},
	} {
		for seed := range samples() {
			p := kind.gen.Example(seed)
			open := slices.ContainsFunc(p, func(ring [][2]float64) bool { return ring[0] != ring[len(ring)-1] })
			if open || !kind.claim(p) || kind.simple && !simple(p) {
				t.Fatalf("%s gave %v", kind.name, p)
			}
		}
	}
}

func TestPointsAreWhatTheyClaim(t *testing.T) {
	seen := map[string]int{}
	for seed := range samples() {
		polygon := polytest.Polygons().Example(seed)
		vertices := slices.Concat(polygon...)
		locate := func(p [2]float64) polycarp.Location { return polytest.Locate([]polytest.Polygon{polygon}, p[0], p[1]) }

		on := polytest.OnBoundary(polygon).Example(seed + 1e6)
		if locate(on) != polycarp.Boundary {
			t.Fatalf("OnBoundary(%v) gave %v", polygon, on)
		}
		seen[fmt.Sprint("on a vertex: ", slices.Contains(vertices, on))]++

		level := polytest.LevelWithVertex(polygon).Example(seed + 2e6)
		if !slices.ContainsFunc(vertices, func(v [2]float64) bool { return v[0] == level[0] || v[1] == level[1] }) {
			t.Fatalf("LevelWithVertex(%v) gave %v", polygon, level)
		}
		seen["level, "+locate(level).String()]++
		seen["near, "+locate(polytest.NearBoundary(polygon).Example(seed+3e6)).String()]++
		seen["around, "+locate(polytest.Around(polygon).Example(seed+4e6)).String()]++
	}
	for _, kind := range []string{
		"on a vertex: true", "on a vertex: false", "level, Inside", "level, Outside",
		"near, Inside", "near, Outside", "around, Inside", "around, Outside",
	} {
		if seen[kind] < samples()/10 {
			t.Errorf("only %d of %d points were %q", seen[kind], samples(), kind)
		}
	}
}

// rapid.Check tries 100 cases, so failures must be common for it to find one.
func TestRayCasterFailsOften(t *testing.T) {
	wrong, cases := 0, polytest.Cases(polytest.Convex())
	for seed := range 2000 {
		c := cases.Example(seed)
		if c.Want != polycarp.Boundary && rayCast(c.Polygon, c.Point) != (c.Want == polycarp.Inside) {
			wrong++
		}
	}
	t.Logf("wrong on %d of 2000", wrong)
	if wrong < 100 {
		t.Errorf("the ray caster was wrong on only %d of 2000 cases", wrong)
	}
}

func TestPointsStayFinite(t *testing.T) {
	const most = math.MaxFloat64
	points := polytest.Points(polytest.Polygon{{{-most, -most}, {most, -most}, {most, most}, {5e-324, 0}}})
	for seed := range samples() {
		if p := points.Example(seed); !(math.Abs(p[0]) <= most && math.Abs(p[1]) <= most) {
			t.Fatalf("got %v", p)
		}
	}
}

func TestBadInput(t *testing.T) {
	bad := polytest.Polygon{{{0, 0}, {1, 0}, {math.NaN(), 1}}}
	if got := polytest.Locate([]polytest.Polygon{bad}, 0, 0); got != polycarp.Uncertain {
		t.Errorf("Locate with a NaN vertex = %v", got)
	}
	if c := polytest.Cases(nil).Example(1); c.Want == polycarp.Uncertain {
		t.Errorf("Cases(nil) gave %v", c)
	}
	for _, polygon := range []polytest.Polygon{nil, {{}}, bad} {
		func() {
			// Outside a test, rapid reports a failed draw as a panic.
			defer func() {
				if got := fmt.Sprint(recover()); !strings.Contains(got, "polytest: the polygon must") {
					t.Errorf("Points(%v) failed with %q", polygon, got)
				}
			}()
			polytest.Points(polygon).Example(1)
		}()
	}
}
