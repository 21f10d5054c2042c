package main

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"

	"github.com/stablefp/stablefp/internal/geofencetool"
	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/cmd/geofence/internal/routefile"
	"github.com/stablefp/stablefp/polycarp/geofile"
	"github.com/stablefp/stablefp/polycarp/internal/plane"
)

// A judge puts points or a route to the rules, and fills a report and a picture.
type judge struct {
	*options
	space         *geofencetool.Airspace
	inactive      map[int]bool // by volume
	report        *report
	scene         *geofencetool.Scene
	hasBareLimits bool
	bounds        plane.Box // of all the zones
}

func newJudge(o *options, space *geofencetool.Airspace, inactive map[int]bool) *judge {
	j := &judge{options: o, space: space, inactive: inactive, report: newReport(space), scene: o.NewScene(space)}
	j.hasBareLimits, j.bounds = slices.ContainsFunc(space.Volumes, hasBareLimit), plane.Empty()
	geofencetool.EachRing(space.Volumes, func(ring [][2]float64) {
		for _, p := range ring {
			j.bounds.Add(p[0], p[1])
		}
	})
	if o.ground != nil {
		elevation := fmt.Sprint(o.ground[0])
		if o.ground[1] != o.ground[0] {
			elevation = fmt.Sprintf("from %v to %v", o.ground[0], o.ground[1])
		}
		j.report.assume("the ground is " + elevation + " m above sea level at every point and under every leg")
		j.report.assume("pressure altitude, for flight levels, is within 700 m plus a fifth of the height above sea level")
	}
	return j
}

// hasBareLimit reports whether a limit of v is a number with no unit or reference.
func hasBareLimit(v geofile.Volume) bool {
	return v.Floor.Unit == polycarp.Plain || v.Ceiling.Unit == polycarp.Plain
}

var referenceNames = [...]string{polycarp.Ground: "above the ground", polycarp.SeaLevel: "above sea level",
	polycarp.Ellipsoid: "above the WGS 84 ellipsoid", polycarp.StandardPressure: "above standard pressure"}

// prepare checks a point, and gives it its height in every reference that follows from the flags.
func (j *judge) prepare(w geofencetool.Waypoint) (geofencetool.Waypoint, error) {
	if err := w.Validate(); err != nil {
		return w, fmt.Errorf("the point %q has a number that is not finite", w.Text)
	}
	if j.IsLonLat(j.space) && (math.Abs(w.X) > 360 || math.Abs(w.Y) > 90) {
		return w, fmt.Errorf("the point %q is not a longitude and then a latitude", w.Text)
	}
	if w.Altitude.Unit == polycarp.Plain {
		w = w.Above(j.Reference)
		if j.givenReference() == 0 {
			j.report.assume("the points' altitudes are metres above the ground; if not, give -altitudes")
		}
	} else if j.hasBareLimits {
		heights := append([]polycarp.Altitude{w.Altitude}, w.OtherAltitudes...)
		if i := slices.IndexFunc(heights, func(a polycarp.Altitude) bool { return a.Reference == j.Reference }); i >= 0 {
			j.report.assume("limits that are bare numbers are metres " + referenceNames[j.Reference] + "; if not, give -altitudes")
			w.OtherAltitudes = append(slices.Clip(w.OtherAltitudes), polycarp.Altitude{Value: heights[i].Value, Unit: polycarp.Plain})
		}
	}
	isPressure := func(a polycarp.Altitude) bool { return a.Reference == polycarp.StandardPressure }
	switch {
	case j.ground == nil:
	case isPressure(w.Altitude) || slices.ContainsFunc(w.OtherAltitudes, isPressure): // the way to the ground leads through sea level
		w.Fix = w.BoundPressure().OverGround(j.ground[0], j.ground[1])
	default:
		w.Fix = w.OverGround(j.ground[0], j.ground[1]).BoundPressure()
	}
	verdict := j.space.Rules.CheckFix(w.Fix)
	if verdict == polycarp.Allowed && !j.bounds.Holds(w.X, w.Y) { // as in another country, or with swapped axes
		j.report.assume("the file covers every point, though one lies outside the box round all its zones; longitude comes first")
	}
	j.scene.Marks = append(j.scene.Marks, geofencetool.Mark{Waypoint: w, Verdict: verdict})
	return w, nil
}

func (j *judge) judgePoints(in io.Reader) error {
	err := geofencetool.EachPoint(j.Points, in, func(w geofencetool.Waypoint) error {
		w, err := j.prepare(w)
		if err == nil {
			j.judgePoint(w)
		}
		return err
	})
	if err == nil && len(j.report.Answers) == 0 {
		return errors.New("no point and no route is given; see -help")
	}
	if err == nil {
		j.scene.Caption = j.report.worst().sentence()
	}
	return err
}

func (j *judge) judgePoint(w geofencetool.Waypoint) {
	found := j.space.Rules.Explain(w.Fix)
	a := j.explain(found, w.Fix)
	hits := j.space.Zones.LocateFix(nil, w.Fix)
	for _, hit := range hits {
		if hit.Location == polycarp.Inside {
			a.Inside = append(a.Inside, j.space.Volumes[hit.Index].Name)
		}
	}
	a.Point, a.where = w.Text, j.space.Where(hits)
	j.report.add(a)
}

func (j *judge) judgeRoute(in io.Reader) error {
	file, err := j.readRoute(in)
	if err != nil {
		return fmt.Errorf("the route %s: %w", j.route, err)
	}
	rules, r := j.space.Rules, j.report
	switch {
	case j.IsLonLat(j.space):
		if rules, err = rules.WithGeodesicLegs(); err != nil {
			return err
		}
		j.scene.Geodesic = true
		r.assume("each leg is a geodesic, along which the altitude changes evenly")
	case file.IsText:
		r.assume("each leg is straight in the zones' coordinates, along which the altitude changes evenly")
	default:
		return fmt.Errorf("the route %s is in longitude and latitude, but the zones are projected or -planar", j.route)
	}
	r.Assumed, r.Skipped = append(r.Assumed, file.Assumed...), append(r.Skipped, file.Skipped...)
	for _, path := range file.Paths {
		for i := range path {
			if path[i], err = j.prepare(path[i]); err != nil {
				return fmt.Errorf("the route %s: %w", j.route, err)
			}
			if i > 0 {
				j.judgeLeg(rules, path[i-1], path[i])
			}
		}
		if len(path) == 1 {
			j.judgePoint(path[0])
		}
	}
	for _, part := range file.NotFollowed {
		r.add(answer{Verdict: verdict(polycarp.Undecided), Doubt: "NotFollowed", Reason: part})
	}
	r.summary = r.summarizeRoute()
	j.scene.Caption = r.summary
	return nil
}

func (j *judge) readRoute(in io.Reader) (*routefile.File, error) {
	if j.route == "-" {
		return routefile.Read(in, j.givenReference())
	}
	file, err := os.Open(j.route)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return routefile.Read(file, j.givenReference())
}

// judgeLeg judges the leg between the two points that were prepared last.
func (j *judge) judgeLeg(rules *polycarp.Rules, from, to geofencetool.Waypoint) {
	found := rules.ExplainRoute([]polycarp.Fix{from.Fix, to.Fix})
	j.scene.Legs = append(j.scene.Legs, geofencetool.Leg{From: len(j.scene.Marks) - 2, Verdict: found.Verdict})
	a := j.explain(found, from.Fix, to.Fix)
	a.Leg, a.From, a.To = len(j.scene.Legs), from.Text, to.Text
	j.report.add(a)
}
