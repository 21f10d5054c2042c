package main

import (
	"fmt"
	"math"
	"slices"

	"github.com/stablefp/stablefp/internal/geofencetool"
	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/geofile"
)

// explain puts into words a finding on one fix, or on the leg between two.
func (j *judge) explain(found polycarp.Finding, fixes ...polycarp.Fix) answer {
	a := answer{Verdict: verdict(found.Verdict)}
	if found.Verdict == polycarp.Allowed {
		return a
	}
	if found.Verdict == polycarp.Undecided {
		a.Doubt = found.Doubt.String()
	}
	index, ok := j.space.VolumeOf(found.Fault)
	if !ok {
		a.Reason = "cannot be measured against the zones"
		return a
	}
	v := &j.space.Volumes[index]
	if _, seen := j.scene.Blamed[index]; !seen {
		j.scene.Blamed[index] = [2]float64{found.X, found.Y}
	}
	a.Zone = &zone{Name: v.Name, Index: index, Role: v.Role.String(), Floor: v.Floor.String(), Ceiling: v.Ceiling.String()}
	switch isLeg := len(fixes) == 2; {
	case isLeg:
		a.Reason = geofencetool.Blame(found.Verdict, v)
		if !math.IsNaN(found.X + found.Y) {
			a.At = []float64{found.X, found.Y}
			a.Reason += fmt.Sprintf(" at %.5f,%.5f, %.0f%% of the way", found.X, found.Y, 100*found.During.From)
		}
	case found.Verdict == polycarp.Forbidden:
		a.Reason = "is " + geofencetool.WrongSide(v)
	default:
		a.Reason = "may be " + geofencetool.WrongSide(v)
	}
	switch {
	case j.inactive[index]:
		a.Reason += ": the zone is not active for all of that time"
	case found.Verdict == polycarp.Undecided:
		a.Reason += ": " + j.doubt(found.Doubt, v, fixes)
	case limits(v) != "":
		a.Reason += " (" + limits(v) + ")"
	}
	return a
}

// doubt says what is in doubt, and what would settle it.
func (j *judge) doubt(doubt polycarp.Doubt, v *geofile.Volume, fixes []polycarp.Fix) string {
	switch doubt {
	case polycarp.NearEdge:
		if slices.ContainsFunc(fixes, func(f polycarp.Fix) bool { return f.AccuracyMeters > 0 }) {
			return "the zone's edge is within the loiter's radius and the margin"
		}
		return "it is on the zone's edge, within the margin of it, or where the zone's outline is in doubt"
	case polycarp.NearLimit:
		return "its height is too near a limit to tell (" + limits(v) + ")"
	case polycarp.UnknownLimit:
		return "a limit of the zone is not known (" + limits(v) + ")"
	case polycarp.NoReference:
		if slices.ContainsFunc(fixes, func(f polycarp.Fix) bool { return f.Altitude.Unit == 0 }) {
			return "no altitude is given, and the zone has limits (" + limits(v) + ")"
		}
		return "its altitude is not measured from the same reference as a limit (" + limits(v) + ")" + j.advice(v, fixes[0])
	}
	return "it cannot be measured against the zone, as when a leg joins opposite ends of the globe"
}

// advice names the flag that could give a fix the reference that it lacks.
func (j *judge) advice(v *geofile.Volume, fix polycarp.Fix) string {
	references := []polycarp.Reference{fix.Altitude.Reference, v.Floor.Reference, v.Ceiling.Reference}
	if j.ground == nil && !hasBareLimit(*v) && !slices.Contains(references, polycarp.Ellipsoid) {
		return "; give -ground"
	}
	return "; see -altitudes"
}

func limits(v *geofile.Volume) string {
	if v.Floor.Unit == 0 && v.Ceiling.Unit == 0 {
		return ""
	}
	return fmt.Sprintf("floor %v, ceiling %v", v.Floor, v.Ceiling)
}
