package geofile_test

import (
	"testing"

	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/geofile"
)

func TestVolumeOf(t *testing.T) {
	const layer = `{"type":"Polygon","coordinates":[[[1,1],[2,1],[2,2],[1,2]]],"layer":{"lowerReference":"AGL","upperReference":"AGL",`
	a := mustReadAirspace(t, collection(
		withProperties(`"keep":"out"`, together(layer+`"lower":0,"upper":50}}`, layer+`"lower":80,"upper":120}}`)), // 0 and 1
		withProperties(`"type":"NO_RESTRICTION"`, polygon(`[[[0,0],[9,0],[9,9],[0,9]]]`)),                          // 2
		polygon(`[[[20,0],[26,0],[26,4],[20,4]]]`),                                                                 // 3, in a group with 6
		polygon(`[[[0,0],[4,0],[4,4],[0,4]]]`), polygon(`[[[4,0],[8,0],[8,4],[4,4]]]`),                             // 4 and 5, which are joined
		polygon(`[[[22,0],[28,0],[28,4],[22,4]]]`)))
	a.Volumes[3].Group, a.Volumes[6].Group = 1, 1
	// An unrestricted copy, ahead of the volume whose fence it shares, is never to blame.
	a.Volumes[2].Fence = a.Volumes[5].Fence
	rules, err := a.Rules()
	if err != nil {
		t.Fatal(err)
	}
	leg := func(from, to, meters float64) []polycarp.Fix {
		height := polycarp.Altitude{Value: meters, Unit: polycarp.Meters, Reference: polycarp.Ground}
		return []polycarp.Fix{{X: from, Y: 1.5, Altitude: height}, {X: to, Y: 1.5, Altitude: height}}
	}
	for _, c := range []struct {
		route []polycarp.Fix
		want  int
	}{
		{leg(0.5, 3, 20), 0}, {leg(0.5, 3, 100), 1}, {leg(24, 27, 60), 3}, {leg(24, 21, 60), 6},
		{leg(3, -1, 60), 4}, {leg(3, 9, 60), 5}, {leg(0.5, 7, 60), -1}, {nil, -1},
	} {
		_, fault := rules.CheckRoute(c.route)
		if got, ok := a.VolumeOf(fault); got != c.want || ok != (c.want >= 0) || ok && fault.Index == got {
			t.Errorf("%v: the fault %v gave %d, %v; want %d, which is not its Index", c.route, fault, got, ok, c.want)
		}
	}

	own, err := polycarp.NewRules(nil, []*polycarp.Fence{a.Volumes[4].Fence})
	if err != nil {
		t.Fatal(err)
	}
	_, fault := own.CheckRoute(leg(-1, 3, 60))
	if got, _ := a.VolumeOf(fault); got != 4 {
		t.Errorf("a fault of other rules gave %d, want 4", got)
	}
	for _, other := range []*geofile.Airspace{nil, mustReadAirspace(t, fieldJSON)} {
		if got, ok := other.VolumeOf(fault); ok {
			t.Errorf("a fault of another airspace gave %d", got)
		}
	}
}
