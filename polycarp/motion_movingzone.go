package polycarp

import (
	"errors"
	"fmt"
	"math"

	"github.com/stablefp/stablefp/polycarp/internal/morph"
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

// times is TimesOutside if outside is set, and otherwise TimesInside.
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
	return appendTimes(dst, window, func(s stretch) locationRange {
		answers := m.locate(&c, v, s)
		if outside {
			return answers.not()
		}
		return answers
	}), nil
}
