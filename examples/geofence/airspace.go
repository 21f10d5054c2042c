package main

import (
	"cmp"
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
	areas []area // in the order of zones
	zones *polycarp.Zones
	rules *polycarp.Rules
}

// An area is what the reports and the picture need of one zone.
type area struct {
	name     string
	keepOut  bool
	fence    *polycarp.Fence
	polygons [][][][2]float64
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
		a.areas, all = append(a.areas, area{name: name, fence: fence, polygons: zone.Polygons}), append(all, fence)
		switch keep := property(zone, "keep"); strings.ToLower(keep) {
		case "in", "":
			keepIn = append(keepIn, fence)
		case "out":
			keepOut, a.areas[i].keepOut = append(keepOut, fence), true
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
