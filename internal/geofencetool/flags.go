// Package geofencetool is what polycarp/cmd/geofence and examples/geofence share: their common
// flags, the reading of zones and points, the words of their answers, and the picture.
package geofencetool

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/geofile"
)

// Flags is a command line. A program may define more flags before it calls [Flags.Read].
type Flags struct {
	*flag.FlagSet
	Zones     string   // the file's name, or "-"
	Points    []string // the arguments after it
	Reference polycarp.Reference
	List      bool
	SVG       string

	marginMeters, marginUnits             float64
	shortWay, planar, geodesic, projected bool
	latitudeFirst, closedLines, insideAll bool
	keep, altitudes                       string
	role                                  geofile.Role
}

var references = map[string]polycarp.Reference{"AGL": polycarp.Ground, "AMSL": polycarp.SeaLevel, "WGS84": polycarp.Ellipsoid, "STD": polycarp.StandardPressure}

var roles = map[string]geofile.Role{"": geofile.Unstated, "in": geofile.KeepIn, "out": geofile.KeepOut}

// NewFlags defines the common flags.
func NewFlags() *Flags {
	f := &Flags{FlagSet: flag.NewFlagSet("geofence", flag.ContinueOnError)}
	f.SetOutput(io.Discard)
	f.Float64Var(&f.marginMeters, "margin", 0, "points within this many `metres` of a boundary are uncertain")
	f.Float64Var(&f.marginUnits, "margin-units", 0, "the same, as a `distance` in the file's own units")
	f.BoolVar(&f.shortWay, "shortway", false, "take edges across the antimeridian where that is shorter")
	f.BoolVar(&f.planar, "planar", false, "take coordinates and edges as written")
	f.BoolVar(&f.geodesic, "geodesic", false, "take edges as geodesics")
	f.BoolVar(&f.projected, "projected", false, "accept a projected file; the points must be in its system")
	f.BoolVar(&f.latitudeFirst, "latitude-first", false, "the file's WKT or WKB has latitude first; the points never do")
	f.BoolVar(&f.closedLines, "closed-lines", false, "take lines that close as the outlines of zones")
	f.StringVar(&f.keep, "keep", "", "the `role` of zones that state none: in, or out for a map of no-fly zones")
	f.BoolVar(&f.insideAll, "inside-all", false, "a point must be in every keep-in zone, and not just in one")
	f.StringVar(&f.altitudes, "altitudes", "AGL", "the `reference` of the points' altitudes, in metres: AGL, AMSL, WGS84 or STD")
	f.BoolVar(&f.List, "list", false, "list the zones, and what was skipped or assumed")
	f.StringVar(&f.SVG, "svg", "", "draw the zones and the verdicts in this `file`")
	return f
}

// Read parses and checks the arguments. If they ask for help, it prints the usage and the flags instead.
func (f *Flags) Read(args []string, usage string, out io.Writer) (helped bool, err error) {
	switch err := f.Parse(args); {
	case errors.Is(err, flag.ErrHelp):
		fmt.Fprint(out, usage)
		f.SetOutput(out)
		f.PrintDefaults()
		return true, nil
	case err != nil:
		return false, fmt.Errorf("%w; see -help", err)
	case f.NArg() == 0:
		return false, errors.New("no file is given; see -help")
	}
	f.Zones = f.Arg(0)
	f.Points = slices.DeleteFunc(slices.Clone(f.Args()[1:]), func(arg string) bool { return arg == "--" })
	for _, arg := range f.Points {
		// Refuse before any point is answered without the flag.
		if name, _, _ := strings.Cut(strings.TrimLeft(arg, "-"), "="); f.Lookup(name) != nil {
			return false, fmt.Errorf("the flag %s must come before the file", arg)
		}
	}
	var known bool
	if f.role, known = roles[strings.ToLower(f.keep)]; !known {
		return false, fmt.Errorf("-keep is %q, not in or out", f.keep)
	}
	if f.Reference, known = references[strings.ToUpper(f.altitudes)]; !known {
		return false, fmt.Errorf("-altitudes is %q, not AGL, AMSL, WGS84 or STD", f.altitudes)
	}
	return false, nil
}

// ReadZones reads the file of zones, which may be the input, and gives each zone a name.
func (f *Flags) ReadZones(in io.Reader, opts ...geofile.Option) (file *geofile.Airspace, err error) {
	opts = append(opts, geofile.DefaultRole(f.role),
		When(f.marginMeters != 0, geofile.MarginMeters(f.marginMeters)), When(f.marginUnits != 0, geofile.Margin(f.marginUnits)),
		When(f.shortWay, geofile.ShortWay()), When(f.planar, geofile.Planar()), When(f.geodesic, geofile.Geodesic()),
		When(f.projected || f.planar, geofile.Projected()),
		When(f.latitudeFirst, geofile.LatitudeFirst()), When(f.closedLines, geofile.ClosedLines()))
	if f.Zones == "-" {
		file, err = geofile.ReadAirspace(in, opts...)
	} else {
		file, err = geofile.ReadAirspaceFile(f.Zones, opts...)
	}
	if err != nil {
		return nil, errors.New(Message(err.Error()))
	}
	for i := range file.Volumes {
		v := &file.Volumes[i]
		if v.Name = cmp.Or(v.Name, fmt.Sprint("zone ", i+1)); f.insideAll {
			v.Group = 1
		}
	}
	return file, nil
}

// IsLonLat reports whether the coordinates are taken as longitude and latitude.
func (f *Flags) IsLonLat(a *Airspace) bool { return !f.planar && a.System == "EPSG:4326" }

// When returns the option if its flag is given, and otherwise nil.
func When(given bool, opt geofile.Option) geofile.Option {
	if given {
		return opt
	}
	return nil
}
