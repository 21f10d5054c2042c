// Geofence tells whether points, or a route, obey the zones of a file.
//
//	geofence [flags] ZONES LON,LAT[,ALTITUDE] ...
//	geofence [flags] -route FILE ZONES
//
// The status is 0 for Allowed, 1 for Forbidden, 3 for Undecided and 2 for bad input.
// Run it with -help for the flags; docs/reference/geofence-command.md has the rest.
package main

import (
	"fmt"
	"io"
	"os"

	"github.com/stablefp/stablefp/internal/geofencetool"
	"github.com/stablefp/stablefp/polycarp"
)

const usage = `usage: geofence [flags] ZONES LON,LAT[,ALTITUDE] ...
       geofence [flags] -route FILE ZONES

ZONES is GeoJSON, ED-269, ED-318, KML, KMZ, a shapefile, OpenAir, an autopilot's fence,
or WKT or WKB, alone or in CSV. With no points and no route, points are read from the
standard input, one to a line. Either file may be - for the standard input.

The status is 0 for Allowed, 1 for Forbidden, 3 for Undecided and 2 for bad input.

`

const badInput = 2

var statuses = [...]int{polycarp.Allowed: 0, polycarp.Forbidden: 1, polycarp.Undecided: 3}

func main() { os.Exit(run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr)) }

func run(args []string, in io.Reader, out, warnings io.Writer) (status int) {
	status, err := answerAll(args, in, out, warnings)
	if err != nil {
		fmt.Fprintln(warnings, "geofence:", geofencetool.Printable(err.Error()))
		return badInput
	}
	return status
}

// answerAll prints no verdict until all the input has been read and found good.
func answerAll(args []string, in io.Reader, out, warnings io.Writer) (status int, err error) {
	o := newOptions()
	if helped, err := o.Read(args, usage, out); helped || err != nil {
		return 0, err
	}
	if err := o.check(); err != nil {
		return 0, err
	}
	space, inactive, err := o.readAirspace(in)
	if err != nil {
		return 0, err
	}
	if o.List {
		if err := space.List(out); err != nil || len(o.Points) == 0 && o.route == "" {
			return 0, err
		}
	}
	if err := checkRoles(space); err != nil {
		return 0, err
	}
	j := newJudge(o, space, inactive)
	if o.route != "" {
		err = j.judgeRoute(in)
	} else {
		err = j.judgePoints(in)
	}
	if err == nil && o.SVG != "" {
		err = os.WriteFile(o.SVG, j.scene.Draw(), 0o666)
	}
	if err != nil {
		return 0, err
	}
	if o.json {
		err = j.report.writeJSON(out)
	} else {
		j.report.writeNotes(warnings)
		err = j.report.writeText(out)
	}
	return statuses[j.report.Verdict], err
}
