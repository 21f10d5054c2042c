package polytest_test

import (
	"math"
	"testing"

	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/polytest"
)

// For one polygon, a segment that touches no ring is where its start is.
func TestSegmentsAreHardAndRight(t *testing.T) {
	cases, seen, grazes := polytest.SegmentCases(polytest.OnGrid()), map[polycarp.Location]int{}, 0
	for seed := range samples() {
		c := cases.Example(seed)
		want := polytest.Locate([]polytest.Polygon{c.Polygon}, c.From[0], c.From[1])
		for _, ring := range c.Polygon {
			for i, v := range ring[1:] {
				if touch(c.From, c.To, ring[i], v) {
					want = polycarp.Boundary
				}
				if v != c.From && v != c.To && touch(c.From, c.To, v, v) {
					grazes++
				}
			}
		}
		if seen[want]++; c.Want != want {
			t.Fatalf("%+v: want %v", c, want)
		}
	}
	if len(seen) != 3 || grazes == 0 {
		t.Errorf("met %v, and %d vertices in mid-segment", seen, grazes)
	}
}

func TestSegmentsOverSeveralPolygons(t *testing.T) {
	strip := func(x0, x1 float64) polytest.Polygon { return polytest.Polygon{{{x0, 0}, {x1, 0}, {x1, 3}, {x0, 3}}} }
	holed := append(strip(3, 9), [][2]float64{{5, 1}, {6, 1}, {6, 2}})
	for name, c := range map[string]struct {
		second polytest.Polygon
		want   polycarp.Location
	}{
		"overlapping":  {strip(3, 9), polycarp.Inside},
		"side by side": {strip(4, 9), polycarp.Boundary},
		"apart":        {strip(5, 9), polycarp.Boundary},
		"holed":        {holed, polycarp.Boundary},
		"not finite":   {strip(3, math.Inf(1)), polycarp.Uncertain},
	} {
		if got := polytest.LocateSegment([]polytest.Polygon{strip(0, 4), c.second}, 1, 1, 8, 2); got != c.want {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}
