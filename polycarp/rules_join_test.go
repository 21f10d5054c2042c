package polycarp_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/polytest"
)

func joined(t *testing.T, p polygons, opts ...polycarp.Option) *polycarp.Fence {
	t.Helper()
	var fences []*polycarp.Fence
	for part := range slices.Chunk(p, 2) {
		fences = append(fences, mustFence(t, part, opts...))
	}
	f, err := polycarp.JoinFences(fences)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// Squares of a board, some drawn twice and some as a frame with its filling, under a few stray polygons.
func TestJoiningBuriesSharedEdgesAndNothingElse(t *testing.T) {
	r, buried := rand.New(rand.NewPCG(50, 50)), 0
	for round := range effort(200) {
		var p polygons
		for i := range 16 {
			x, y := float64(i%4*4-8), float64(i/4*4-8)
			square, middle := rectangle(x, y, x+4, y+4), rectangle(x+1, y+1, x+3, y+3)
			if r.IntN(2) == 0 {
				slices.Reverse(square)
			}
			p = append(p, []polygons{nil, {{square}}, {{square}}, {{square}, {square}}, {{square, middle}}, {{square, middle}, {middle}}}[r.IntN(6)]...)
		}
		strays := round%2 == 1
		if strays {
			p = append(append(p, patchwork(r, 2)...), polytest.Polygon{rectangle(-3, -3, 1, 1), rectangle(0, 0, 4, 4), rectangle(-3, -3, -1, -1)})
		}
		f, by := joined(t, p), 0.0
		if round%4 > 1 {
			f, by = joined(t, rotated(p, 178), polycarp.ShortWay()), 178
		}
		for range 150 {
			x, y := float64(r.IntN(41)-20)/2, float64(r.IntN(41)-20)/2
			before, got := polytest.Locate(p, x, y), f.LocateExact(x+by, y)
			if before != boundary && got != before || before == boundary && got == outside {
				t.Fatalf("round %d: (%v, %v) was %v, and is %v", round, x, y, before, got)
			}
			if before != boundary {
				continue
			}
			surrounded := !slices.ContainsFunc(star(x, y, 1e-3, 1e-3, 14), func(q [2]float64) bool { return polytest.Locate(p, q[0], q[1]) == outside })
			// At a corner, a square that is drawn twice may have joined neither group.
			onSide := x != float64(int(x)) || y != float64(int(y))
			if got == inside && !surrounded || got == boundary && surrounded && !strays && onSide {
				t.Fatalf("round %d: (%v, %v) is %v in %v", round, x, y, got, p)
			}
			if got == inside {
				buried++
			}
		}
	}
	if buried < effort(1500) {
		t.Errorf("only %d points were on a shared edge", buried)
	}
}

// By the even-odd rule, these holes would add what is outside their shell, or in two of them.
func TestJoiningKeepsStrayHolesAsHoles(t *testing.T) {
	shell, filling := rectangle(0, 0, 10, 10), polytest.Polygon{rectangle(2, 2, 3, 6)}
	for name, c := range map[string]struct {
		holes [][][2]float64
		x, y  float64
	}{
		"leaves the shell": {[][][2]float64{rectangle(2, 2, 14, 6)}, 12, 4},
		"overlap":          {[][][2]float64{rectangle(2, 2, 7, 6), rectangle(5, 4, 9, 8)}, 6, 5},
		"nested":           {[][][2]float64{rectangle(2, 2, 9.5, 6), rectangle(5, 3, 9, 5)}, 6, 4},
	} {
		p := polygons{append(polytest.Polygon{shell}, c.holes...), filling, {rectangle(8, 4, 9, 8)}, {rectangle(8, 3, 9, 5)}}
		if got := joined(t, p).LocateExact(c.x, c.y); got != outside {
			t.Errorf("%s: got %v", name, got)
		}
	}
}

func TestJoinedFenceInEveryQuery(t *testing.T) {
	p := polygons{{rectangle(179, 50, 180, 51)}, {rectangle(179, 51, 180, 52)}, {rectangle(-180, 50, -179, 51)}, {rectangle(-180, 51, -179, 52)}}
	for _, edges := range []polycarp.Option{polycarp.LonLat(), polycarp.ShortWay(), polycarp.Geodesic(1)} {
		f := joined(t, p, edges, polycarp.MarginMeters(100))
		at, leg, exact := f.Locate(180, 51), f.LocateSegment(179.5, 50.5, -179.5, 51.5), f.LocateSegmentExact(179.5, 51, -179.5, 51)
		if _, hi := f.DistanceMeters(180, 51); at != inside || leg != inside || exact != inside || hi < 70e3 || hi > 71e3 || f.Locate(179, 51) != uncertain {
			t.Errorf("got %v, %v, %v and %v m", at, leg, exact, hi)
		}
	}
	if _, err := polycarp.JoinFences([]*polycarp.Fence{mustFence(t, p), mustFence(t, p, polycarp.LonLat())}); err == nil {
		t.Error("joined the plane and the globe")
	}
}
