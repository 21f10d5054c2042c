package main

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/stablefp/stablefp/internal/geofencetool"
	"github.com/stablefp/stablefp/polycarp"
)

// report prints a point's verdict and zones. With no altitude, those are the
// zones whose footprints hold it.
func report(out io.Writer, a *geofencetool.Airspace, w geofencetool.Waypoint) error {
	hits := a.Zones.Locate(nil, w.X, w.Y)
	if w.Altitude != (polycarp.Altitude{}) {
		hits = a.Zones.LocateFix(nil, w.Fix)
	}
	_, err := fmt.Fprintf(out, "%-20s %-10v %s\n", w.Text, a.Rules.CheckFix(w.Fix), a.Where(hits))
	return err
}

// reportRoute prints the verdict on each leg, and then on the whole route, and adds both to the scene.
func reportRoute(out io.Writer, a *geofencetool.Airspace, waypoints []geofencetool.Waypoint, scene *geofencetool.Scene) error {
	if len(waypoints) < 2 {
		return errors.New("a route needs at least two points")
	}
	var route []polycarp.Fix
	for _, w := range waypoints {
		route = append(route, w.Fix)
	}
	var text strings.Builder
	for i := range len(route) - 1 {
		verdict, fault := a.Rules.CheckRoute(route[i : i+2])
		line := fmt.Sprintf("leg %-2d %-36s %-10v %s", i+1, waypoints[i].Text+" to "+waypoints[i+1].Text, verdict, blame(a, verdict, fault))
		fmt.Fprintln(&text, strings.TrimSpace(line))
		scene.Legs = append(scene.Legs, geofencetool.Leg{From: i, Verdict: verdict})
	}
	scene.Caption = "The route is Allowed."
	if verdict, fault := a.Rules.CheckRoute(route); verdict != polycarp.Allowed {
		scene.Caption = fmt.Sprintf("The route is %v: leg %d %s.", verdict, fault.Leg+1, blame(a, verdict, fault))
	}
	_, err := fmt.Fprintln(out, text.String()+scene.Caption)
	return err
}

// blame says what a leg does wrong, if anything.
func blame(a *geofencetool.Airspace, verdict polycarp.Verdict, fault polycarp.Fault) string {
	if verdict == polycarp.Allowed {
		return ""
	}
	i, ok := a.VolumeOf(fault)
	if !ok {
		return "has a point that is not finite"
	}
	return geofencetool.Blame(verdict, &a.Volumes[i])
}
