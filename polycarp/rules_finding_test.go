package polycarp_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/stablefp/stablefp/polycarp"
)

// fourZones has a keep-in from 0 to 100, and keep-outs at 10, 20 and 30, with a margin of 1.
func fourZones(t *testing.T) *polycarp.Rules {
	zone := func(x float64) *polycarp.Fence { return box(x, 0, x+5, 10, polycarp.Margin(1)) }
	return made(polycarp.NewRules(fences{box(0, -50, 100, 50)}, fences{
		limited(t, zone(10), noAltitude, agl(120)), limited(t, zone(20), flightLevel(65), noAltitude),
		limited(t, zone(30), polycarp.Altitude{Unit: polycarp.Unknown}, agl(500)),
	}))
}

func summary(f polycarp.Finding) string {
	return fmt.Sprintf("%v %v, fence %d, leg %d at %.3f (%.3f, %.3f)", f.Verdict, f.Doubt, f.Index, f.Leg, f.During.From, f.X, f.Y)
}

func TestFindingsNameTheZoneAndTheDoubt(t *testing.T) {
	rules := fourZones(t)
	for _, c := range []struct {
		route []polycarp.Fix
		want  string
	}{
		{route(5, 5, 50), "Allowed none, fence -1, leg -1 at 0.000 (0.000, 0.000)"},
		{route(12, 5, 50), "Forbidden none, fence 1, leg 0 at 0.000 (12.000, 5.000)"},
		{route(-1, 5, 50), "Forbidden none, fence 0, leg 0 at 0.000 (-1.000, 5.000)"},
		{route(10.5, 5, 50), "Undecided NearEdge, fence 1, leg 0 at 0.000 (10.500, 5.000)"},
		{route(12, 5, 120), "Undecided NearLimit, fence 1, leg 0 at 0.000 (12.000, 5.000)"},
		{route(22, 5, 50), "Undecided NoReference, fence 2, leg 0 at 0.000 (22.000, 5.000)"},
		{route(32, 5, 50), "Undecided UnknownLimit, fence 3, leg 0 at 0.000 (32.000, 5.000)"},
		{route(32, 5, 501), "Allowed none, fence -1, leg -1 at 0.000 (0.000, 0.000)"},
		{route(math.Inf(1), 5, 50), "Undecided BadInput, fence -1, leg 0 at 0.000 (+Inf, 5.000)"},
		{route(2, -5, 50, 2, 5, 50, 17, 5, 50), "Forbidden none, fence 1, leg 1 at 0.600 (11.000, 5.000)"},
		{route(2, 5, 200, 27, 5, 200), "Undecided NoReference, fence 2, leg 0 at 0.680 (19.000, 5.000)"},
		{route(12, 5, 220, 13, 5, 20), "Forbidden none, fence 1, leg 0 at 0.500 (12.500, 5.000)"},
	} {
		if got := summary(rules.ExplainRoute(c.route)); got != c.want {
			t.Errorf("the route %v is %s, want %s", c.route, got, c.want)
		}
		if got := summary(rules.Explain(c.route[0])); len(c.route) == 1 && got != c.want {
			t.Errorf("the fix %v is %s, want %s", c.route[0], got, c.want)
		}
	}
}

func TestConflictsAreSureOrPossible(t *testing.T) {
	fix := route(2, 5, 50)[0]
	found, err := fourZones(t).ExplainConflicts(nil, fix, polycarp.Velocity{X: 1}, interval{To: 25})
	got := ""
	for _, f := range found {
		got += fmt.Sprintf("%v %v %d %.2f–%.2f; ", f.Verdict, f.Doubt, f.Index, f.During.From, f.During.To)
	}
	const want = "Undecided NearEdge 1 7.00–9.00; Forbidden none 1 9.00–12.00; Undecided NearEdge 1 12.00–14.00; Undecided NoReference 2 17.00–24.00; "
	if err != nil || got != want {
		t.Errorf("got %s%v\nwant %s", got, err, want)
	}
	found, err = fourZones(t).ExplainConflicts(nil, fix, polycarp.Velocity{X: math.NaN()}, interval{To: 25})
	if err == nil || len(found) != 1 || found[0].Verdict != polycarp.Undecided || !math.IsInf(found[0].During.To, 1) {
		t.Errorf("a bad velocity gives %v, %v", found, err)
	}
}

func TestAnInactiveKeepInIsNotBlamed(t *testing.T) {
	rules := joinedRules(box(0, 0, 1, 1).Inactive(), box(2, 0, 3, 1))
	for _, x := range []float64{0.5, 5} { // over the inactive fence, and far from both
		if f := rules.Explain(polycarp.Fix{X: x, Y: 0.5}); f.Verdict != polycarp.Forbidden || f.Index != 1 {
			t.Errorf("at x = %v: %s", x, summary(f))
		}
	}
}
