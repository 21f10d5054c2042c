package main

import (
	"errors"
	"flag"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/stablefp/stablefp/internal/geofencetool"
	"github.com/stablefp/stablefp/polycarp"
)

// options is the command line.
type options struct {
	*geofencetool.Flags
	route         string
	json, partial bool
	from, to      time.Time // zero without -at
	ground        []float64 // the lowest and highest elevation, or nil
}

func newOptions() *options {
	o := &options{Flags: geofencetool.NewFlags()}
	o.Func("route", "check the route in this `file`: GPX, GeoJSON, KML, a .plan, .waypoints, or points one to a line", o.setRoute)
	o.BoolVar(&o.json, "json", false, "write the answers, and all that was assumed or skipped, as JSON")
	o.Func("ground", "the ground's elevation in `metres` above sea level, or its range as LOWEST,HIGHEST", o.setGround)
	o.Func("at", "count only the zones that may be active at this `time`, in RFC 3339, or in the span FROM/TO", o.setTime)
	o.BoolVar(&o.partial, "partial", false, "load the zones that can be read, and list the others")
	return o
}

func (o *options) setRoute(name string) error {
	if o.route != "" || name == "" {
		return errors.New("give one route file")
	}
	o.route = name
	return nil
}

func (o *options) setGround(text string) error {
	low, high, isRange := strings.Cut(text, ",")
	if !isRange {
		high = low
	}
	lowest, errLow := strconv.ParseFloat(low, 64)
	highest, errHigh := strconv.ParseFloat(high, 64)
	if errLow != nil || errHigh != nil || !(lowest <= highest) || math.IsInf(lowest, 0) || math.IsInf(highest, 0) {
		return errors.New("it is not METRES or LOWEST,HIGHEST")
	}
	o.ground = []float64{lowest, highest}
	return nil
}

func (o *options) setTime(text string) error {
	start, end, isSpan := strings.Cut(text, "/")
	if !isSpan {
		end = start
	}
	from, errFrom := time.Parse(time.RFC3339, start)
	to, errTo := time.Parse(time.RFC3339, end)
	if errFrom != nil || errTo != nil || from.IsZero() || to.Before(from) {
		return errors.New("it is not a time such as 2026-06-01T14:30:00Z, or two in order as FROM/TO")
	}
	o.from, o.to = from, to
	return nil
}

// check refuses flags that do not go together.
func (o *options) check() error {
	pointsAreInput := o.route == "-" || o.route == "" && len(o.Points) == 0 && !o.List
	switch {
	case o.route != "" && len(o.Points) > 0:
		return errors.New("give points or -route FILE, not both")
	case o.Zones == "-" && pointsAreInput:
		return errors.New("with the zones on the standard input, the points must be arguments, or the route a file")
	case o.List && o.json:
		return errors.New("give -list or -json, not both")
	}
	return nil
}

// givenReference is that of -altitudes, or zero if the flag is left at its default.
func (o *options) givenReference() (reference polycarp.Reference) {
	o.Visit(func(f *flag.Flag) {
		if f.Name == "altitudes" {
			reference = o.Reference
		}
	})
	return reference
}
