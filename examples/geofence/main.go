// Geofence locates points in geofences.
//
// With no arguments it uses the border of South Africa, and shows a point that
// plain float64 arithmetic puts on the wrong side. Otherwise:
//
//	geofence [flags] FILE [LON,LAT[,ALTITUDE] ...]
//
// FILE is GeoJSON or WKT, or - for the standard input. Without points as
// arguments, they are read from the standard input, one to a line. For each
// point it prints the zones that hold it and the verdict. With -route the
// points are waypoints, and it checks every point of the legs between them.
// With -svg it also draws the zones, the points or legs, and their verdicts.
//
// A zone is a keep-in zone unless its property "keep" is "out". The properties
// "floor" and "ceiling" limit its altitude. See zones.geojson.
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

FILE is GeoJSON or WKT. Points not given as arguments are read from the standard
input. A zone's properties "keep" ("in" or "out"), "floor" and "ceiling" set its rule.
With no arguments, geofence runs a demonstration.

`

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
	file := io.NopCloser(in)
	if path := flags.Arg(0); path != "-" {
		var err error
		if file, err = os.Open(path); err != nil {
			return err
		}
	} else if len(points) == 0 {
		return errors.New("with the file on the standard input, the points must be arguments")
	}
	defer file.Close()
	space, err := readAirspace(file,
		when(*meters != 0, geofile.MarginMeters(*meters)), when(*units != 0, geofile.Margin(*units)),
		when(*shortWay, geofile.ShortWay()), when(*planar, geofile.Planar()))
	if errors.Is(err, polycarp.ErrAntimeridian) || errors.Is(err, polycarp.ErrNotLonLat) {
		return fmt.Errorf("%w\n(here ShortWay() is -shortway and Planar() is -planar)", err)
	} else if err != nil {
		return err
	}

	var waypoints []waypoint
	err = eachPoint(points, in, func(w waypoint) error {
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
	picture := space.draw(waypoints, style{route: *route, planar: *planar, shortWay: *shortWay})
	return os.WriteFile(*svg, picture, 0o666)
}

func when(given bool, opt geofile.Option) geofile.Option {
	if given {
		return opt
	}
	return nil
}
