package main

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/geofile"
)

// An airspace is the volumes of a file, ready for queries.
type airspace struct {
	*geofile.Airspace
	zones *polycarp.Zones
	rules *polycarp.Rules
}

// readAirspace reads the file at a path, or the input if the path is "-".
func readAirspace(path string, in io.Reader, opts ...geofile.Option) (*geofile.Airspace, error) {
	if path == "-" {
		return geofile.ReadAirspace(in, opts...)
	}
	return geofile.ReadAirspaceFile(path, opts...)
}

// prepare names and indexes the volumes. With insideAll, the keep-in volumes form one group.
func prepare(file *geofile.Airspace, insideAll bool) (a *airspace, err error) {
	a = &airspace{Airspace: file}
	for i := range a.Volumes {
		v := &a.Volumes[i]
		if v.Name = cmp.Or(v.Name, fmt.Sprint("zone ", i+1)); insideAll {
			v.Group = 1
		}
	}
	if a.zones, err = a.Zones(); err != nil {
		return nil, err
	}
	a.rules, err = a.Rules()
	return a, err
}

// list prints what was read, what was skipped and what was assumed.
func (a *airspace) list(out io.Writer) error {
	var text strings.Builder
	for _, v := range a.Volumes {
		fmt.Fprintf(&text, "%-12v %q, floor %v, ceiling %v\n", v.Role, v.Name, v.Floor, v.Ceiling)
	}
	for _, skipped := range a.Skipped {
		fmt.Fprintf(&text, "%-12s %s\n", "skipped", skipped)
	}
	for _, assumed := range a.Assumed {
		fmt.Fprintf(&text, "%-12s %s\n", "assumed", assumed+flagsFor(assumed))
	}
	_, err := io.WriteString(out, text.String())
	return err
}

// warn prints what was assumed, since every verdict rests on it.
func (a *airspace) warn() {
	for _, assumed := range a.Assumed {
		fmt.Fprintln(warnings, "geofence: assumed:", assumed+flagsFor(assumed))
	}
}

// flagsFor names the flag for each option that a message advises.
func flagsFor(message string) string {
	var hints []string
	for _, pair := range [][2]string{
		{"ShortWay()", "-shortway"}, {"Planar()", "-planar"}, {"Projected()", "-projected"},
		{"LatitudeFirst()", "-latitude-first"}, {"ClosedLines()", "-closed-lines"}, {"DefaultRole(KeepOut)", "-keep out"},
	} {
		if strings.Contains(message, pair[0]) {
			hints = append(hints, pair[0]+" is "+pair[1])
		}
	}
	if hints == nil {
		return ""
	}
	return "\n(here " + strings.Join(hints, " and ") + ")"
}
