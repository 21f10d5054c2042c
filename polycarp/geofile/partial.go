package geofile

import (
	"cmp"
	"fmt"
	"math"

	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/geofile/internal/globe"
	"github.com/stablefp/stablefp/polycarp/geofile/internal/model"
)

// A loss is a zone that could not be loaded.
type loss struct {
	feature *model.Feature
	cause   error
}

// lose records a fault that is confined to one zone.
func (l *loader) lose(f *model.Feature, cause error) {
	l.losses = append(l.losses, loss{f, cause})
	l.needsPartial = cmp.Or(l.needsPartial, f.Fail(cause))
}

// standIn lists a lost zone in Skipped, and adds the volumes that stand in for it.
// It reports whether the zone's whereabouts are known.
//
// They are Uncertain all over its whereabouts, and Outside elsewhere. One is keep-out
// whatever the zone's role, so that no point there is Allowed. A zone that may be keep-in
// also gets one of that role, so that its loss does not open the rest of the world.
func (l *loader) standIn(a *Airspace, lost loss) (placed bool, err error) {
	f := lost.feature
	for _, shape := range f.Shapes {
		if shape.System.Foreign && !l.projected {
			return false, f.Fail(foreignSystem(shape.System))
		} else if shape.System.Foreign && a.System != "" && shape.System.Name != a.System {
			return false, f.Fail(fmt.Errorf("it is not in %.120q, as the other zones are; convert the zones to one system", a.System))
		}
	}
	planar := a.System != model.WGS84.Name
	disc, known := globe.Whereabouts(f, planar)
	var roles []Role
	outcome := "its whereabouts are not known, so a point in it may be Allowed"
	if known {
		roles = []Role{KeepOut}
		outcome = fmt.Sprintf("no point within %.0f m of (%.5f, %.5f) is Allowed, but the zone may reach further", disc.Meters, disc.Center[0], disc.Center[1])
		if planar {
			outcome = fmt.Sprintf("no point within %.6g of (%v, %v) is Allowed, but the zone may reach further", disc.Meters, disc.Center[0], disc.Center[1])
		}
	}
	if l.mayKeepIn(f) {
		roles = append(roles, KeepIn)
		outcome += "; it may be keep-in, so no point is Allowed unless another keep-in zone holds it"
	}
	a.Skipped = append(a.Skipped, fmt.Sprintf("not loaded: %v; %s", f.Fail(lost.cause), outcome))
	if len(roles) == 0 {
		return false, nil
	}
	zone, err := l.uncertainZone(disc, planar)
	if err != nil {
		return false, f.Fail(lost.cause)
	}
	zone.Name, zone.Properties = f.Name, f.Properties
	unknown := polycarp.Altitude{Unit: polycarp.Unknown}
	for _, role := range roles {
		v := Volume{Zone: zone, Role: role, Floor: unknown, Ceiling: unknown}
		if role == KeepIn {
			v.Group = f.Group
		}
		a.Volumes = append(a.Volumes, v)
	}
	return known, nil
}

// mayKeepIn reports whether a lost zone might have been keep-in, had it loaded.
func (l *loader) mayKeepIn(f *model.Feature) bool {
	stated, err := statedRole(f)
	if err != nil || f.Group != 0 {
		return true
	}
	role, _ := l.weighLabels(stated, l.properties(f))
	if role == model.Unstated && f.Properties["variant"] != nil { // ED-318 has no keep-in zones
		return false
	}
	role = cmp.Or(role, model.Role(l.defaultRole))
	return role == model.KeepIn || role == model.Unstated
}

// uncertainZone returns a zone that is Uncertain all over a disc, and Inside nowhere.
func (s *settings) uncertainZone(disc model.Circle, planar bool) (zone Zone, err error) {
	x, y, r := disc.Center[0], disc.Center[1], disc.Meters
	if planar {
		zone.Polygons = [][][][2]float64{{{{x - r, y - r}, {x + r, y - r}, {x + r, y + r}, {x - r, y + r}, {x - r, y - r}}}}
		if zone.Fence, err = polycarp.NewFence(zone.Polygons, s.with(polycarp.Planar())...); err != nil {
			return zone, err
		}
		// A tolerance is only to be had in metres, so here the doubt is in the limits.
		unknown := polycarp.Altitude{Unit: polycarp.Unknown}
		zone.Fence, err = zone.Fence.WithLimits(unknown, unknown)
		return zone, err
	}
	zone.Polygons = globe.Enclose(disc)
	zone.Fence, err = polycarp.NewCircleMeters(math.Remainder(x, 360), y, 0, s.with(polycarp.ToleranceMeters(r))...)
	return zone, err
}
