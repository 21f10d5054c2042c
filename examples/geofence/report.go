package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/geofile"
)

// report prints a point's verdict and zones. With no altitude, those are the
// zones whose footprints hold it.
func (a *airspace) report(out io.Writer, w waypoint) error {
	hits := a.zones.Locate(nil, w.X, w.Y)
	if w.Altitude != (polycarp.Altitude{}) {
		hits = a.zones.LocateFix(nil, w.Fix)
	}
	var where []string
	for _, hit := range hits {
		where = append(where, fmt.Sprintf("%v %q", hit.Location, a.Volumes[hit.Index].Name))
	}
	_, err := fmt.Fprintf(out, "%-20s %-10v %s\n", w.text, a.rules.CheckFix(w.Fix), cmp.Or(strings.Join(where, ", "), "Outside every zone"))
	return err
}

// reportRoute prints the verdict on each leg, and then on the whole route.
func (a *airspace) reportRoute(out io.Writer, waypoints []waypoint) error {
	if len(waypoints) < 2 {
		return errors.New("a route needs at least two points")
	}
	var text strings.Builder
	route := fixes(waypoints)
	for i := range len(route) - 1 {
		verdict, fault := a.rules.CheckRoute(route[i : i+2])
		line := fmt.Sprintf("leg %-2d %-36s %-10v %s", i+1, waypoints[i].text+" to "+waypoints[i+1].text, verdict, a.blame(verdict, fault))
		fmt.Fprintln(&text, strings.TrimSpace(line))
	}
	_, err := fmt.Fprintln(out, text.String()+a.summary(route))
	return err
}

func fixes(waypoints []waypoint) (route []polycarp.Fix) {
	for _, w := range waypoints {
		route = append(route, w.Fix)
	}
	return route
}

func (a *airspace) summary(route []polycarp.Fix) string {
	verdict, fault := a.rules.CheckRoute(route)
	if verdict == polycarp.Allowed {
		return "The route is Allowed."
	}
	return fmt.Sprintf("The route is %v: leg %d %s.", verdict, fault.Leg+1, a.blame(verdict, fault))
}

// blame says what a leg does wrong, if anything.
func (a *airspace) blame(verdict polycarp.Verdict, fault polycarp.Fault) string {
	if verdict == polycarp.Allowed {
		return ""
	}
	i, ok := a.VolumeOf(fault)
	if !ok {
		return "has a point that is not finite"
	}
	does, side := "goes", "outside"
	if verdict == polycarp.Undecided {
		does = "may go"
	}
	if a.Volumes[i].Role == geofile.KeepOut {
		side = "inside"
	}
	return fmt.Sprintf("%s %s %q", does, side, a.Volumes[i].Name)
}
