package polycarp_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stablefp/stablefp/polycarp"
)

// Each fence's boundary is nearest at (80, 30). Only the first fits the globe.
func TestLocalMetersAreMetres(t *testing.T) {
	local, margin := polycarp.LocalMeters(), polycarp.MarginMeters(1)
	for name, f := range map[string]*polycarp.Fence{
		"small hall":       box(0, 0, 80, 60, local, margin, polycarp.Planar()),
		"large hall":       box(-900, -900, 80, 900, margin, local),
		"tolerance":        box(0, 0, 80, 60, local, polycarp.ToleranceMeters(1)),
		"circle":           made(polycarp.NewCircle(50, 30, 30, local, polycarp.ToleranceMeters(1))),
		"circle in metres": made(polycarp.NewCircleMeters(-420, 30, 500, local, polycarp.Margin(1))),
	} {
		fix := func(x float64) polycarp.Fix { return polycarp.Fix{X: x, Y: 30, Accuracy: 1, AccuracyMeters: 3} }
		zones := mustZones(t, fences{f})
		rules := made(polycarp.NewGroupRules([]fences{{f}}, nil, polycarp.JoinSharedEdges()))
		for x, want := range map[float64]polycarp.Location{74.99: inside, 75.01: uncertain, 79.5: uncertain, 84.99: uncertain, 85.01: outside, 5000: outside} {
			verdict, _ := rules.CheckRoute([]polycarp.Fix{fix(70), fix(x)})
			wantVerdict := map[polycarp.Location]polycarp.Verdict{inside: polycarp.Allowed, outside: polycarp.Forbidden}[want]
			if f.LocateFix(fix(x)) != want || f.LocateWithinMeters(x, 30, 4) != want || rules.CheckFix(fix(x)) != wantVerdict || verdict != wantVerdict {
				t.Errorf("%s: x = %v is not %v to every query", name, x, want)
			}
			hits, events := zones.LocateFix(nil, fix(x)), made(polycarp.NewTracker(zones)).Update(nil, fix(x))
			if (len(hits) == 0) != (want == outside) || (len(events) == 1) != (want == inside) {
				t.Errorf("%s: x = %v gives %v and %v", name, x, hits, events)
			}
		}

		tolerance, exact := 0.0, inside
		if name == "tolerance" || name == "circle" {
			tolerance, exact = 1, uncertain
		}
		lo, hi := f.DistanceMeters(77, 30)
		x, y, _ := f.NearestMeters(77, 30)
		if lo > 3-tolerance || hi < 3+tolerance || hi-lo > 2*tolerance+1e-9 || math.Hypot(x-80, y-30) > 1e-9 || f.LocateExact(79.5, 30) != exact {
			t.Errorf("%s: (%v, %v) is from %v to %v m away; by the wall is %v", name, x, y, lo, hi, f.LocateExact(79.5, 30))
		}

		byRules, _ := rules.RecoverMeters(fix(81), 5)
		byFence, _ := f.RecoverMeters(fix(81), inside, 5)
		inUnits, _ := rules.Recover(fix(81), 5)
		for _, safe := range []polycarp.Fix{byRules, byFence, inUnits} {
			if !(safe.X < 70 && safe.X > 69.99) || safe.AccuracyMeters != 3 {
				t.Errorf("%s: recovered to %+v", name, safe)
			}
		}

		east, window := velocity{X: 2}, interval{To: 10}
		wantTimes(t, name, made(rules.Conflicts(nil, fix(65), east, window)), 1e-5, 5, 10)
		wantTimes(t, name+", drifting", made(made(f.Drifting(velocity{Y: 40})).TimesOutside(nil, fix(65), velocity{X: 2, Y: 40}, window)), 1e-5, 5, 10)
		if f.LocateWithinMeters(50, 30, -1) != uncertain {
			t.Errorf("%s: a negative distance was taken", name)
		}
	}
	shape, widening := polygons{{rectangle(0, 0, 80, 60)}}, polygons{{rectangle(0, 0, 2, 0)}}
	zone := made(polycarp.NewMovingZone(shape, widening, local, margin))
	wantTimes(t, "widening", made(zone.TimesInside(nil, polycarp.Fix{X: 95, Y: 30, AccuracyMeters: 4}, velocity{}, interval{To: 10})), 1e-5, 5, 10)
}

// Programs rely on this reading.
func TestPlanarAloneIsDegrees(t *testing.T) {
	// Half a degree of longitude at 30° is 48.2 km.
	if lo, hi := box(0, 0, 80, 60, polycarp.Planar()).DistanceMeters(79.5, 30); lo < 48e3 || hi > 48.5e3 {
		t.Errorf("got %v to %v m", lo, hi)
	}
}

func TestLocalMetersRefusesDegrees(t *testing.T) {
	refused := func(err error) {
		t.Helper()
		if err == nil || !strings.Contains(err.Error(), "LocalMeters") {
			t.Errorf("got %v", err)
		}
	}
	local := polycarp.LocalMeters()
	for _, option := range []polycarp.Option{polycarp.LonLat(), polycarp.ShortWay(), polycarp.Geodesic(1)} {
		_, err := polycarp.NewFence(polygons{{rectangle(0, 0, 1, 1)}}, option, local)
		refused(err)
		_, err = polycarp.NewCircleMeters(0, 0, 1, local, option)
		refused(err)
	}
	hall := fences{box(0, 0, 80, 60, local)}
	for _, other := range []fences{{box(0, 0, 1, 1)}, {box(0, 0, 1, 1, polycarp.LonLat())}, {made(polycarp.NewCircleMeters(5, 5, 2))}} {
		_, err := polycarp.NewZones(slices.Concat(other, hall))
		refused(err)
		_, err = polycarp.NewRules(hall, other)
		refused(err)
		_, err = polycarp.NewGroupRules([]fences{hall, other}, nil, polycarp.JoinSharedEdges())
		refused(err)
	}
}
