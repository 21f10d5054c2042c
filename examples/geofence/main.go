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
// The border is from Natural Earth (public domain), through the npm package
// world-atlas 2.0.2, rounded to 6 decimals.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/geofile"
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

var references = map[string]polycarp.Reference{"AGL": polycarp.Ground, "AMSL": polycarp.SeaLevel, "WGS84": polycarp.Ellipsoid, "STD": polycarp.StandardPressure}

var roles = map[string]geofile.Role{"": geofile.Unstated, "in": geofile.KeepIn, "out": geofile.KeepOut}

// warnings is apart from the output, which keeps to one line for each point.
var warnings io.Writer = os.Stderr

func run(args []string, in io.Reader, out io.Writer) error {
	if len(args) == 0 {
		return demo(out)
	}
	flags := flag.NewFlagSet("geofence", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	meters := flags.Float64("margin", 0, "points within this many `metres` of a boundary are uncertain")
	units := flags.Float64("margin-units", 0, "the same, as a `distance` in the file's own units")
	shortWay := flags.Bool("shortway", false, "take edges across the antimeridian where that is shorter")
	planar := flags.Bool("planar", false, "take coordinates and edges as written")
	geodesic := flags.Bool("geodesic", false, "take edges as geodesics")
	projected := flags.Bool("projected", false, "accept a projected file; the points must be in its system")
	latitudeFirst := flags.Bool("latitude-first", false, "the file's WKT or WKB has latitude first; the points never do")
	closedLines := flags.Bool("closed-lines", false, "take lines that close as the outlines of zones")
	keep := flags.String("keep", "", "the `role` of zones that state none: in, or out for a map of no-fly zones")
	insideAll := flags.Bool("inside-all", false, "a point must be in every keep-in zone, and not just in one")
	above := flags.String("altitudes", "AGL", "the `reference` of the points' altitudes, in metres: AGL, AMSL, WGS84 or STD")
	list := flags.Bool("list", false, "list the zones, and what was skipped or assumed")
	route := flags.Bool("route", false, "take the points as a route, and check each leg")
	svg := flags.String("svg", "", "draw the zones and the verdicts in this `file`")
	switch err := flags.Parse(args); {
	case errors.Is(err, flag.ErrHelp):
		fmt.Fprint(out, usage)
		flags.SetOutput(out)
		flags.PrintDefaults()
		return nil
	case err != nil:
		return fmt.Errorf("%w; see -help", err)
	case flags.NArg() == 0:
		return errors.New("no file is given; see -help")
	}

	points := slices.DeleteFunc(slices.Clone(flags.Args()[1:]), func(arg string) bool { return arg == "--" })
	for _, arg := range points {
		// Refuse before any point is answered without the flag.
		if name, _, _ := strings.Cut(strings.TrimLeft(arg, "-"), "="); flags.Lookup(name) != nil {
			return fmt.Errorf("the flag %s must come before the file", arg)
		}
	}
	reference, known := references[strings.ToUpper(*above)]
	role, knownRole := roles[strings.ToLower(*keep)]
	switch {
	case !knownRole:
		return fmt.Errorf("-keep is %q, not in or out", *keep)
	case !known:
		return fmt.Errorf("-altitudes is %q, not AGL, AMSL, WGS84 or STD", *above)
	case flags.Arg(0) == "-" && len(points) == 0 && !*list:
		return errors.New("with the file on the standard input, the points must be arguments")
	}
	file, err := readAirspace(flags.Arg(0), in,
		when(*meters != 0, geofile.MarginMeters(*meters)), when(*units != 0, geofile.Margin(*units)),
		when(*shortWay, geofile.ShortWay()), when(*planar, geofile.Planar()), when(*geodesic, geofile.Geodesic()),
		when(*projected || *planar, geofile.Projected()),
		when(*latitudeFirst, geofile.LatitudeFirst()), when(*closedLines, geofile.ClosedLines()), geofile.DefaultRole(role))
	if err != nil {
		return fmt.Errorf("%w%s", err, flagsFor(err.Error()))
	}
	space, err := prepare(file, *insideAll)
	if err != nil {
		return err
	}
	if *list {
		if err := space.list(out); err != nil || len(points) == 0 {
			return err
		}
	} else {
		space.warn()
	}

	var waypoints []waypoint
	err = eachPoint(points, in, func(w waypoint) error {
		if w.Altitude.Unit == polycarp.Plain { // which meets only the limits that are bare numbers
			w.OtherAltitudes = []polycarp.Altitude{{Value: w.Altitude.Value, Unit: polycarp.Meters, Reference: reference}}
		}
		if *route || *svg != "" {
			waypoints = append(waypoints, w)
		}
		if *route {
			return nil
		}
		return space.report(out, w)
	})
	if err == nil && *route {
		err = space.reportRoute(out, waypoints)
	}
	if err != nil || *svg == "" {
		return err
	}
	picture := space.draw(waypoints, style{route: *route, planar: *planar || file.System != "EPSG:4326", shortWay: *shortWay})
	return os.WriteFile(*svg, picture, 0o666)
}

func when(given bool, opt geofile.Option) geofile.Option {
	if given {
		return opt
	}
	return nil
}
