package polycarp

import (
	"math"

	"github.com/stablefp/stablefp/polycarp/internal/morph"
	"github.com/stablefp/stablefp/polycarp/internal/outline"
	"github.com/stablefp/stablefp/polycarp/internal/wgs84"
)

// locate is [course.locate] for a vehicle whose own velocity is v, and whose course
// is relative to the zone's drift.
func (m *MovingZone) locate(c *course, v Velocity, s stretch) locationRange {
	f := m.fence
	inMeters := f.margin().meters > 0 || c.accuracy.meters > 0
	// A drift is the same as the opposite motion of the vehicle, unless it changes
	// the latitude, on which the length of a degree and the poles depend.
	changesLatitude := m.drift.Y != 0 && (f.lonLat() || inMeters)
	if m.polygons == nil && !changesLatitude {
		return c.locate(f, s)
	}
	height := c.height(&f.limits, s)
	if height == allOutside {
		return height
	}
	if l := m.footprint(c, v, s); l != Uncertain {
		return height.and(throughout(l))
	}
	doubtful := func(t float64) bool { return m.footprint(c, v, stretch{from: t, to: t}) == Uncertain }
	return height.and(unresolved(s.negligible && doubtful(s.to) && doubtful(s.from)))
}

// footprint locates a stretch in a zone that changes its shape or its latitude.
func (m *MovingZone) footprint(c *course, v Velocity, s stretch) Location {
	f, fix := m.fence, c.start
	reach := f.margin()
	reach.units = addUp(reach.units, c.accuracy.units)
	reach.meters = addUp(reach.meters, c.accuracy.meters)

	// The farthest from the equator that the vehicle gets.
	lat := max(math.Abs(fix.Y+float64(s.from*v.Y)), math.Abs(fix.Y+float64(s.to*v.Y))) + linearRounding(math.Abs(fix.Y), math.Abs(v.Y), s)
	if f.periodic() && !wgs84.Possible(fix.X, lat) || reach.meters > 0 && !f.measuresMeters(fix.X, lat) {
		return Uncertain
	}
	if _, _, _, meters, _ := f.circle(); meters {
		return m.inDriftingCircle(fix, v, s, reach)
	}
	onGlobe := f.periodic() || reach.meters > 0
	if onGlobe && m.poles.reaches(lat+reach.units+reach.meters/shortestDegree, s) {
		return Uncertain
	}
	if m.polygons != nil {
		return m.inMovingPolygons(fix, v, s, reach, lat)
	}
	seg := c.segment(s, f.periodic())
	if reach.meters > 0 {
		// The fence measures metres where it stood at time 0, δ degrees from the
		// vehicle's true latitude. A degree of longitude changes by at most
		// sin φ·δ·π/180 of the equator's, and is at least (90-|φ|)/90 of it. So
		// with room for the ellipsoid, lengths grow by less than 2δ/(90-|φ|).
		toPole := max(90-lat-reach.units-reach.meters/shortestDegree, 0)
		seg.reach.meters += float64(reach.meters * (2 * max(-s.from, s.to) * math.Abs(m.drift.Y) / toPole))
		seg.reach.meters = addUp(seg.reach.meters, float64(reach.meters*0x1p-50))
	}
	if !seg.ok {
		return Uncertain
	}
	return f.locateLeg(seg.x0, seg.y0, seg.x1, seg.y1, seg.reach)
}

// shortestDegree is a little less than any degree of latitude, in metres.
const shortestDegree = 110_574

// inDriftingCircle measures the distance d from the centre in the middle of the
// stretch, and allows for all that it can change before and after.
//
// It changes no faster than the two move. That is a poor bound for two that move
// together, so split the motion into the drift, which both share, and the rest.
// Turning both about the axis changes no distance. Moving the geodesic between
// them north by δ radians changes the radius M of the meridian by under 0.011Mδ,
// and that of a parallel by at most Mδ. So its length changes by at most
// δ(0.011d + M·Δλ), where Δλ is the longitude that it spans.
func (m *MovingZone) inDriftingCircle(fix *Fix, v Velocity, s stretch, r reach) Location {
	x, y, radius, _, _ := m.fence.circle()
	t, w := float64(s.from/2)+float64(s.to/2), m.drift
	half := max(t-s.from, s.to-t)
	centreLon, lon := outline.Longitude(x+float64(t*w.X)), outline.Longitude(fix.X+float64(t*v.X))
	centreLat := y + float64(t*w.Y)
	distance, _, ok := wgs84.Inverse(centreLon, centreLat, lon, fix.Y+float64(t*v.Y))

	// These are in degrees, each of which counts as the longest.
	across := math.Abs(v.X - w.X)
	speed := across + math.Abs(v.Y) + math.Abs(w.Y)
	change := float64(speed * half)
	// At time 0, two longitudes and two latitudes come to at most 900.
	rounding := linearRounding(900, speed+float64(2*math.Abs(w.X)), s)
	if drifted := float64(half * math.Abs(w.Y)); ok && math.Abs(centreLat)+drifted+rounding < 90 {
		farthest := distance/shortestDegree + change + rounding
		span := math.Abs(outline.Longitude(lon-centreLon)) + float64(across*half) + rounding
		shared := float64(drifted * wgs84.Degree * (float64(0.011*farthest) + span))
		change = min(change, shared+float64((across+math.Abs(v.Y-w.Y))*half))
	}
	errorBound := r.meters + 2*wgs84.Accuracy + float64((r.units+change+rounding)*wgs84.LongestDegree)
	switch {
	case ok && distance < radius-errorBound:
		return Inside
	case distance > radius+errorBound: // if not ok, the distance is a lower bound
		return Outside
	}
	return Uncertain
}

// inMovingPolygons locates a stretch in a zone whose vertices move. A polygon holds
// the vehicle if its shell does and no hole does, and is Uncertain if any ring comes
// within reach. The vehicle gets no farther from the equator than lat.
func (m *MovingZone) inMovingPolygons(fix *Fix, v Velocity, s stretch, r reach, lat float64) Location {
	p := morph.Probe{
		Vertex: morph.Vertex{At: [2]float64{fix.X, fix.Y}, Velocity: [2]float64{v.X, v.Y}},
		From:   s.from, To: s.to, Squeeze: 1, Radius: r.units, Wraps: m.fence.periodic(),
	}
	if r.meters > 0 {
		// A path of that many metres changes the latitude by at most its length
		// over shortestDegree, and a degree of longitude is shortest at its
		// highest latitude. The last factor covers the error of Parallel.
		p.Radius = addUp(r.units, r.meters/shortestDegree)
		p.Squeeze = min(wgs84.Parallel(min(lat+p.Radius+seamRounding, 90))/wgs84.LeastRadius*(1-1e-4), 1)
	}
	whole := allOutside
	for _, polygon := range m.polygons {
		inPolygon := allInside
		for i := range polygon {
			holds, sure := polygon[i].Locate(p)
			if round := p; sure && r.meters > 0 && !p.Wraps {
				round.Wraps = true // metres reach across the antimeridian in any case
				_, sure = polygon[i].Locate(round)
			}
			if !sure {
				inPolygon = allUncertain
				break
			}
			if isShell := i == 0; holds != isShell {
				inPolygon = allOutside
			}
		}
		if whole = whole.or(inPolygon); whole == allInside {
			break
		}
	}
	return whole.location()
}
