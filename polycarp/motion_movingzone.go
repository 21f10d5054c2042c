package polycarp

import (
	"errors"
	"fmt"
	"math"

	"github.com/stablefp/stablefp/polycarp/internal/morph"
	"github.com/stablefp/stablefp/polycarp/internal/outline"
	"github.com/stablefp/stablefp/polycarp/internal/wgs84"
)

// A MovingZone is a fence that drifts, or whose vertices each have a velocity,
// as a storm cell's do. It is immutable and safe to share between goroutines.
type MovingZone struct {
	fence    *Fence // at time 0
	drift    Velocity
	polygons [][]morph.Ring // nil if it only drifts
	poles    poleWatch
}

// Drifting returns a zone that is the fence at time 0, and moves at the velocity.
// Polygons keep their shape in the fence's coordinates, and a circle in metres
// keeps its radius. The floor and the ceiling rise at v.Z.
//
// A polygon has no defined shape past a pole. Once it has gone some degrees past
// one, every place within as many degrees of a pole counts as in conflict.
func (f *Fence) Drifting(v Velocity) (*MovingZone, error) {
	if !f.built() {
		return nil, errors.New("polycarp: Drifting needs a fence from NewFence")
	}
	if err := v.admit(); err != nil {
		return nil, err
	}
	m, box := &MovingZone{fence: f, drift: v}, f.bounds()
	m.poles.add(box.Lo[1], v.Y)
	m.poles.add(box.Hi[1], v.Y)
	return m, nil
}

// NewMovingZone returns a zone that is [NewFence] of the polygons at time 0.
// Each vertex moves at the (x, y) that stands in its place in velocities, and
// edges stay straight. Rings may come to cross themselves or turn inside out.
//
// In longitude and latitude, each ring must start less than 180° wide, and
// edges cannot be geodesics. Past a pole, the rule is that of [Fence.Drifting].
func NewMovingZone[Polygon ~[]Ring, Ring ~[]Point, Point ~[2]float64](polygons, velocities []Polygon, opts ...Option) (*MovingZone, error) {
	f, err := NewFence(polygons, opts...)
	if err != nil {
		return nil, err
	}
	if s, _ := newSettings(opts); s.geodesic {
		return nil, errors.New("polycarp: the edges between moving vertices cannot be geodesics")
	}
	if len(velocities) != len(polygons) {
		return nil, fmt.Errorf("polycarp: there are %d polygons, and velocities for %d", len(polygons), len(velocities))
	}
	m := &MovingZone{fence: f, polygons: make([][]morph.Ring, len(polygons))}
	for i, polygon := range polygons {
		if len(velocities[i]) != len(polygon) {
			return nil, fmt.Errorf("polycarp: polygon %d has %d rings, and velocities for %d", i, len(polygon), len(velocities[i]))
		}
		for j, ring := range polygon {
			vertices, err := movingVertices(ring, velocities[i][j], f.periodic())
			if err != nil {
				return nil, fmt.Errorf("polycarp: polygon %d, ring %d: %w", i, j, err)
			}
			for _, v := range vertices {
				m.poles.add(v.At[1], v.Velocity[1])
			}
			m.polygons[i] = append(m.polygons[i], morph.NewRing(vertices))
		}
	}
	return m, nil
}

// movingVertices pairs a ring with its velocities. If periodic, it spells each
// longitude as near as it can to the first.
func movingVertices[Ring ~[]Point, Point ~[2]float64](ring, velocities Ring, periodic bool) ([]morph.Vertex, error) {
	if len(velocities) != len(ring) {
		return nil, fmt.Errorf("%d vertices have %d velocities", len(ring), len(velocities))
	}
	vertices := make([]morph.Vertex, len(ring), len(ring)+1)
	west, east := float64(ring[0][0]), float64(ring[0][0])
	for i, p := range ring {
		v := velocities[i]
		p[0], p[1], v[0], v[1] = float64(p[0]), float64(p[1]), float64(v[0]), float64(v[1])
		if !finite3D(v[0], v[1], 0) {
			return nil, fmt.Errorf("vertex %d: the velocity (%v, %v) is not finite", i, v[0], v[1])
		}
		if periodic {
			spansMap := math.Abs(p[0]) == 180 && ring[(i+1)%len(ring)][0] == -p[0]
			p[0] += float64(360 * math.Round((float64(ring[0][0])-p[0])/360))
			if west, east = min(west, p[0]), max(east, p[0]); east-west >= 180 || spansMap {
				return nil, errors.New("a moving ring must be less than 180° wide, with no edge from -180 to 180")
			}
		}
		vertices[i] = morph.Vertex{At: p, Velocity: v}
	}
	return vertices, nil
}

// WithLimits is [Fence.WithLimits] for the zone at time 0.
func (m *MovingZone) WithLimits(floor, ceiling Altitude) (*MovingZone, error) {
	if m == nil {
		return nil, errNoZone
	}
	f, err := m.fence.WithLimits(floor, ceiling)
	if err != nil {
		return nil, err
	}
	return &MovingZone{f, m.drift, m.polygons, m.poles}, nil
}

// TimesInside is [Fence.TimesInside] for a moving zone.
func (m *MovingZone) TimesInside(dst []Interval, fix Fix, v Velocity, window Interval) ([]Interval, error) {
	return m.times(dst, fix, v, window, false)
}

// TimesOutside is [Fence.TimesOutside] for a moving zone.
func (m *MovingZone) TimesOutside(dst []Interval, fix Fix, v Velocity, window Interval) ([]Interval, error) {
	return m.times(dst, fix, v, window, true)
}

var errNoZone = errors.New("polycarp: the fence or zone is nil, or not from one of this package's constructors")

func (m *MovingZone) times(dst []Interval, fix Fix, v Velocity, window Interval, outside bool) ([]Interval, error) {
	if m == nil || !m.fence.built() {
		return refuse(dst, errNoZone)
	}
	if err := admitMotion(&fix, &v, &window); err != nil {
		return refuse(dst, err)
	}
	// In the frame of a drifting zone, the zone stands still.
	c := course{start: &fix, velocity: Velocity{v.X - m.drift.X, v.Y - m.drift.Y, v.Z - m.drift.Z}, accuracy: fix.accuracy()}
	if m.fence.local() {
		c.accuracy = c.accuracy.inUnits()
	}
	return appendTimes(dst, window, func(s stretch) outlook {
		o := m.look(&c, v, s)
		if outside {
			return o.not()
		}
		return o
	}), nil
}

// look is [course.look] for a vehicle whose own velocity is v, and whose course
// is relative to the zone's drift.
func (m *MovingZone) look(c *course, v Velocity, s stretch) outlook {
	f := m.fence
	inMeters := f.margin().meters > 0 || c.accuracy.meters > 0
	if m.polygons == nil && (m.drift.Y == 0 || !f.lonLat() && !inMeters) {
		return c.look(f, s)
	}
	height := c.height(&f.limits, s)
	if height == allOutside {
		return height
	}
	if l := m.footprint(c, v, s); l != Uncertain {
		return height.and(throughout(l))
	}
	doubtful := func(t float64) bool { return m.footprint(c, v, stretch{from: t, to: t}) == Uncertain }
	return height.and(unresolved(s.brief && doubtful(s.to) && doubtful(s.from)))
}

// footprint locates a stretch in a zone that changes its shape or its latitude.
func (m *MovingZone) footprint(c *course, v Velocity, s stretch) Location {
	f, fix := m.fence, c.start
	reach := f.margin()
	reach.units, reach.meters = addUp(reach.units, c.accuracy.units), addUp(reach.meters, c.accuracy.meters)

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
	g := c.segment(s, f.periodic())
	if reach.meters > 0 {
		// The fence measures metres where it stood at time 0, δ degrees from the
		// vehicle's true latitude. A degree of longitude changes by at most
		// sin φ·δ·π/180 of the equator's, and is at least (90-|φ|)/90 of it. So
		// with room for the ellipsoid, lengths grow by less than 2δ/(90-|φ|).
		toPole := max(90-lat-reach.units-reach.meters/shortestDegree, 0)
		g.reach.meters += float64(reach.meters * (2 * max(-s.from, s.to) * math.Abs(m.drift.Y) / toPole))
		g.reach.meters = addUp(g.reach.meters, float64(reach.meters*0x1p-50))
	}
	if !g.ok {
		return Uncertain
	}
	return f.locateLeg(g.x0, g.y0, g.x1, g.y1, g.reach)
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
	change, rounding := float64(speed*half), linearRounding(900, speed+float64(2*math.Abs(w.X)), s)
	if drifted := float64(half * math.Abs(w.Y)); ok && math.Abs(centreLat)+drifted+rounding < 90 {
		farthest := distance/shortestDegree + change + rounding
		span := math.Abs(outline.Longitude(lon-centreLon)) + float64(across*half) + rounding
		shared := float64(drifted * wgs84.Degree * (float64(0.011*farthest) + span))
		change = min(change, shared+float64((across+math.Abs(v.Y-w.Y))*half))
	}
	switch doubt := r.meters + 2*wgs84.Accuracy + float64((r.units+change+rounding)*wgs84.LongestDegree); {
	case ok && distance < radius-doubt:
		return Inside
	case distance > radius+doubt: // if not ok, the distance is a lower bound
		return Outside
	}
	return Uncertain
}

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
		o := allInside
		for i := range polygon {
			holds, sure := polygon[i].Locate(p)
			if round := p; sure && r.meters > 0 && !p.Wraps {
				round.Wraps = true // metres reach across the antimeridian in any case
				_, sure = polygon[i].Locate(round)
			}
			if !sure {
				o = allUncertain
				break
			}
			if holds != (i == 0) {
				o = allOutside
			}
		}
		if whole = whole.or(o); whole == allInside {
			break
		}
	}
	return whole.location()
}
