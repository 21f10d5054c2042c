package main

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/stablefp/stablefp/internal/geofencetool"
	"github.com/stablefp/stablefp/polycarp/geofile"
)

// readAirspace reads the zones as they are at the time of -at, and tells which are not active then.
func (o *options) readAirspace(in io.Reader) (space *geofencetool.Airspace, inactive map[int]bool, err error) {
	file, err := o.ReadZones(in, geofencetool.When(o.partial, geofile.Partial()))
	if err != nil {
		return nil, nil, errors.New(strings.ReplaceAll(err.Error(), "Partial()", "-partial"))
	}
	inactive = map[int]bool{}
	if !o.from.IsZero() {
		always := file.Volumes
		file = file.During(o.from, o.to)
		for i := range always {
			if file.Volumes[i].Fence != always[i].Fence {
				inactive[i] = true
			}
		}
		file.Assumed = append(file.Assumed, fmt.Sprintf("the flight is all from %s to %s, which leaves %d of the %d zones inactive",
			o.from.Format(time.RFC3339), o.to.Format(time.RFC3339), len(inactive), len(always)))
	} else if slices.ContainsFunc(file.Volumes, func(v geofile.Volume) bool { return v.Times != nil }) {
		file.Assumed = append(file.Assumed, "zones that have times are always active; to count their times, give -at")
	}
	if slices.ContainsFunc(file.Skipped, isNotLoaded) {
		file.Assumed = append(file.Assumed, "some zones were not loaded, and a point in one of them may be called Allowed")
	}
	space, err = geofencetool.NewAirspace(file)
	return space, inactive, err
}

// isNotLoaded reports whether a line of Skipped is a zone that -partial lost.
func isNotLoaded(note string) bool { return strings.HasPrefix(note, "not loaded: ") }

// checkRoles refuses to guess: a no-fly zone that is taken as keep-in would be the one place to fly.
func checkRoles(space *geofencetool.Airspace) error {
	for _, v := range space.Volumes {
		if v.Role == geofile.Unstated {
			return fmt.Errorf("the zone %q does not say whether to keep in or out; give -keep out for no-fly zones, or -keep in for places to stay in", v.Name)
		}
	}
	return nil
}
