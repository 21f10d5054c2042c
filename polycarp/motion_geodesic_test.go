package polycarp_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/internal/geodsolve"
)

// The ends are 10 km west and east of (8, 47), on one geodesic. The straight leg passes 8 m to the south.
func TestGeodesicLegMeetsWhatAStraightOneMisses(t *testing.T) {
	straight := made(polycarp.NewRules(nil, fences{box(7.99993, 46.999955, 8.00007, 47.000045)}))
	flown := made(straight.WithGeodesicLegs())
	legs := route(7.8, 47.1, 0, 7.86851805466489, 46.99992451683885, 0, 8.131481945335109, 46.99992451683885, 0)
	if found := flown.ExplainRoute(legs); found.Verdict != polycarp.Forbidden || found.Leg != 1 || math.Abs(found.X-7.99993) > 1e-6 {
		t.Errorf("got %s", summary(found))
	}
	if got, _ := straight.CheckRoute(legs); got != polycarp.Allowed {
		t.Errorf("the first rules have changed, and give %v", got)
	}
	if found := flown.ExplainRoute(route(8, 48, 0, -172, -48, 0)); found.Verdict != polycarp.Undecided || found.Doubt != polycarp.BadInput {
		t.Errorf("between opposite places: got %s", summary(found))
	}
	planar := made(made(polycarp.NewRules(fences{box(-20, -1, 0, 1)}, nil)).WithGeodesicLegs())
	if got, _ := planar.CheckRoute(route(350, 0, 0, 351, 0, 0)); got != polycarp.Forbidden {
		t.Errorf("with waypoints that are forbidden as written: got %v", got)
	}
	if allocations := testing.AllocsPerRun(3, func() { flown.CheckRoute(legs) }); allocations != 0 {
		t.Errorf("it allocates %v times", allocations)
	}
	for _, f := range []*polycarp.Fence{box(0, 0, 1, 1, polycarp.LocalMeters()), box(0, 0, 500, 500), box(170, 0, 190, 1)} {
		if _, err := made(polycarp.NewRules(nil, fences{f})).WithGeodesicLegs(); err == nil {
			t.Error("a fence that is not on the globe is accepted")
		}
	}
}

// GeographicLib puts a circle of 1 m beside a random point of each leg, so that the leg cuts
// it by 5 cm, or misses it by as much.
func TestGeodesicLegsAgainstGeographicLib(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	var toEnds, toMiddles, backward, aside [][4]float64
	for i := range effort(300) {
		start := [4]float64{360*r.Float64() - 180, 180*r.Float64() - 90, 360 * r.Float64(), math.Pow(10, 2+5*r.Float64())}
		switch i % 4 {
		case 0: // past a pole
			start[1], start[2] = 90-start[3]/3e5, r.NormFloat64()*math.Pow(10, -4*r.Float64())
		case 1:
			start[0] = 180 - start[3]/1e6
		}
		toEnds = append(toEnds, start)
		start[3] *= 0.2 + 0.6*r.Float64()
		toMiddles = append(toMiddles, start)
	}
	ends, middles := geodsolve.Direct(t, toEnds), geodsolve.Direct(t, toMiddles)
	for i, m := range middles {
		backward = append(backward, [4]float64{m[0], m[1], toEnds[i][0], toEnds[i][1]})
	}
	_, azimuths := geodsolve.Inverse(t, backward)
	for i, m := range middles {
		aside = append(aside, [4]float64{m[0], m[1], azimuths[i] + 90, []float64{0.95, 1.05, -0.95, -1.05}[i/4%4]})
	}
	straightIsWrong := 0
	for i, centre := range geodsolve.Direct(t, aside) {
		want := polycarp.Allowed
		if math.Abs(aside[i][3]) < 1 {
			want = polycarp.Forbidden
		}
		rules := made(polycarp.NewRules(nil, fences{made(polycarp.NewCircleMeters(centre[0], centre[1], 1))}))
		leg := route(toEnds[i][0], toEnds[i][1], 0, ends[i][0], ends[i][1], 0)
		if got := made(rules.WithGeodesicLegs()).ExplainRoute(leg); got.Verdict != want {
			t.Errorf("the leg %v, beside %v: got %s, want %v", toEnds[i], centre, summary(got), want)
		}
		if got, _ := rules.CheckRoute(leg); got == polycarp.Allowed && want == polycarp.Forbidden {
			straightIsWrong++
		}
	}
	if straightIsWrong < len(aside)/8 {
		t.Errorf("a straight leg is wrong only %d times", straightIsWrong)
	}
}
