package main

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/geofile"
)

// An airspace is the zones of a file, and the rules that their properties set.
type airspace struct {
	names []string
	zones *polycarp.Zones
	rules *polycarp.Rules
}

func readAirspace(r io.Reader, opts ...geofile.Option) (*airspace, error) {
	zones, err := geofile.Read(r, opts...)
	if err != nil {
		return nil, err
	}
	var a airspace
	var all, keepIn, keepOut []*polycarp.Fence
	for i, zone := range zones {
		name := cmp.Or(zone.Name, fmt.Sprint("zone ", i+1))
		fence, err := withAltitude(zone)
		if err != nil {
			return nil, fmt.Errorf("%q: %w", name, err)
		}
		a.names, all = append(a.names, name), append(all, fence)
		switch keep := property(zone, "keep"); strings.ToLower(keep) {
		case "in", "":
			keepIn = append(keepIn, fence)
		case "out":
			keepOut = append(keepOut, fence)
		default:
			return nil, fmt.Errorf(`%q: the property "keep" is %q, not "in" or "out"`, name, keep)
		}
	}
	if a.zones, err = polycarp.NewZones(all); err != nil {
		return nil, err
	}
	a.rules, err = polycarp.NewRules(keepIn, keepOut)
	return &a, err
}

func withAltitude(zone geofile.Zone) (*polycarp.Fence, error) {
	limits := [2]float64{math.Inf(-1), math.Inf(1)}
	for i, name := range []string{"floor", "ceiling"} {
		if text := property(zone, name); text != "" {
			var err error
			if limits[i], err = strconv.ParseFloat(text, 64); err != nil {
				return nil, fmt.Errorf("the property %q is %q, not a number", name, text)
			}
		}
	}
	return zone.Fence.WithAltitude(limits[0], limits[1])
}

// property returns a property's text without quotes, or "" if it is absent or null.
func property(zone geofile.Zone, name string) string {
	value := zone.Properties[name]
	for key, other := range zone.Properties {
		if value == nil && strings.EqualFold(strings.TrimSpace(key), name) {
			value = other
		}
	}
	if string(value) == "null" {
		return ""
	}
	return strings.Trim(string(value), `" `)
}

// report prints a point's verdict and zones.
func (a *airspace) report(out io.Writer, point string) error {
	var p []float64
	fields := strings.Fields(point)
	if strings.Contains(point, ",") {
		fields = strings.Split(point, ",")
	}
	for _, field := range fields {
		if v, err := strconv.ParseFloat(strings.TrimSpace(field), 64); err == nil {
			p = append(p, v)
		}
	}
	var verdict polycarp.Verdict
	var hits []polycarp.Hit
	switch {
	case len(p) != len(fields) || len(p) < 2 || len(p) > 3:
		return fmt.Errorf("the point %q is not LON,LAT or LON,LAT,ALTITUDE", point)
	case len(p) == 2:
		verdict, hits = a.rules.Check(p[0], p[1]), a.zones.Locate(nil, p[0], p[1])
	default:
		verdict, hits = a.rules.Check3D(p[0], p[1], p[2]), a.zones.Locate3D(nil, p[0], p[1], p[2])
	}
	var where []string
	for _, hit := range hits {
		where = append(where, fmt.Sprintf("%v %q", hit.Location, a.names[hit.Index]))
	}
	_, err := fmt.Fprintf(out, "%-20s %-10v %s\n", point, verdict, cmp.Or(strings.Join(where, ", "), "Outside every zone"))
	return err
}

func (a *airspace) reportLines(out io.Writer, lines *bufio.Scanner) error {
	for n := 1; lines.Scan(); n++ {
		if strings.Contains(lines.Text(), "\x00") {
			return errors.New("the points seem to be in UTF-16; save them as UTF-8")
		}
		for _, point := range strings.Split(lines.Text(), "\r") {
			if point = strings.Trim(point, "\ufeff \t"); point == "" {
				continue
			}
			if err := a.report(out, point); err != nil {
				return fmt.Errorf("line %d: %w", n, err)
			}
		}
	}
	return lines.Err()
}
