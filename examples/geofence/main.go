// Geofence locates points in geofences.
//
// With no arguments it uses the border of South Africa, and shows a point that
// plain float64 arithmetic puts on the wrong side. Otherwise:
//
//	geofence [flags] FILE [LON,LAT[,ALTITUDE] ...]
//
// FILE is in any format of package geofile, or - for the standard input. Without
// points as arguments, they are read from the standard input, one to a line. For each
// point it prints the zones that hold it and the verdict. With -route the
// points are waypoints, and it checks every point of the legs between them.
// With -svg it also draws the zones, the points or legs, and their verdicts.
//
// A zone is a keep-in zone unless its file or -keep says otherwise. That, and all
// else that had to be assumed, is printed on the standard error.
//
// The properties "floor" and "ceiling" limit a zone's altitude; see
// zones.geojson. Against a limit that has a unit, a point's altitude is in
// metres above the ground, unless -altitudes gives another reference.
//
// For scripts, and for routes in files, use polycarp/cmd/geofence.
//
// The border is from Natural Earth (public domain), through the npm package
// world-atlas 2.0.2, rounded to 6 decimals.
package main

import (
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/stablefp/stablefp/internal/geofencetool"
)

func main() {
	if err := run(os.Args[1:], os.Stdin, os.Stdout); err != nil {
		fmt.Fprintln(os.Stderr, "geofence:", err)
		os.Exit(1)
	}
}

const usage = `usage: geofence [flags] FILE [LON,LAT[,ALTITUDE] ...]

FILE is GeoJSON, ED-269, ED-318, KML, KMZ, a shapefile, OpenAir, an autopilot's fence,
or WKT or WKB, alone or in CSV. Points not given as arguments are read from the standard
input. A zone's properties "keep" ("in" or "out"), "floor" and "ceiling" set its rule.
With no arguments, geofence runs a demonstration.

`

// warnings is apart from the output, which keeps to one line for each point.
var warnings io.Writer = os.Stderr

func run(args []string, in io.Reader, out io.Writer) error {
	if len(args) == 0 {
		return demo(out)
	}
	flags := geofencetool.NewFlags()
	route := flags.Bool("route", false, "take the points as a route, and check each leg")
	if helped, err := flags.Read(args, usage, out); helped || err != nil {
		return err
	}
	if flags.Zones == "-" && len(flags.Points) == 0 && !flags.List {
		return errors.New("with the file on the standard input, the points must be arguments")
	}
	file, err := flags.ReadZones(in)
	if err != nil {
		return err
	}
	space, err := geofencetool.NewAirspace(file)
	if err != nil {
		return err
	}
	if flags.List {
		if err := space.List(out); err != nil || len(flags.Points) == 0 {
			return err
		}
	} else {
		for _, assumed := range space.Assumed {
			fmt.Fprintln(warnings, "geofence: assumed:", geofencetool.Message(assumed))
		}
	}

	var waypoints []geofencetool.Waypoint
	err = geofencetool.EachPoint(flags.Points, in, func(w geofencetool.Waypoint) error {
		if w = w.Above(flags.Reference); *route || flags.SVG != "" {
			waypoints = append(waypoints, w)
		}
		if *route {
			return nil
		}
		return report(out, space, w)
	})
	scene := flags.NewScene(space)
	if err == nil && *route {
		err = reportRoute(out, space, waypoints, scene)
	}
	if err != nil || flags.SVG == "" {
		return err
	}
	for _, w := range waypoints {
		scene.Marks = append(scene.Marks, geofencetool.Mark{Waypoint: w, Verdict: space.Rules.CheckFix(w.Fix)})
	}
	return os.WriteFile(flags.SVG, scene.Draw(), 0o666)
}
