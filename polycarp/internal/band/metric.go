// Package band tells whether an edge is within a given distance of a point or a segment.
package band

import (
	"math"

	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/polycarp/internal/plane"
	"github.com/stablefp/stablefp/polycarp/internal/wgs84"
)

// A Reach is a distance in a fence's coordinates plus one in metres on WGS 84.
type Reach struct{ Units, Meters float64 }

// Plus returns at least the sum of two reaches, neither of which has a NaN.
func (r Reach) Plus(s Reach) Reach {
	if r == (Reach{}) { // as for a fence with no margin of its own
		return s
	}
	return Reach{interval.AddUp(r.Units, s.Units), interval.AddUp(r.Meters, s.Meters)}
}

// Max returns the least reach that covers both.
func (r Reach) Max(s Reach) Reach { return Reach{max(r.Units, s.Units), max(r.Meters, s.Meters)} }

// A Metric says which points are within a Reach of a given one. It takes them
// to be those with (squeeze·Δx)² + Δy² ≤ radius². The zero Metric reaches no other point.
type Metric struct {
	radius  float64 // in units of y
	wraps   bool    // x and x+360 are the same place
	onEarth bool    // x shrinks towards the poles
}

// SeamError covers, in degrees, up to eight roundings of a longitude that is
// shifted by multiples of 360°, at most 2⁻⁴⁴ each.
const SeamError = 0x1p-41

// Metric returns the metric of r. A reach in metres always wraps.
//
// On WGS 84, ds² = M²dφ² + (N cos φ)²dλ², where M ≥ a(1-e²) and N ≥ a. A path of
// length d from latitude φ stays within r = d/min M of it. Along it
// ds ≥ min M·√(dφ² + k²dλ²), with k = cos(|φ|+r)·a/min M. So it ends within
// the ellipse Δφ² + k²Δλ² ≤ r². The factor 1.001 covers all rounding in r and k.
// As k < 1.01, a step of u degrees adds at most 1.01u to r.
//
// Conversely, for d ≤ 10 km and |φ| ≤ 80°, the true M is within 1.011 of its
// bound and the true N cos φ within 1.004·cos 79.9°/cos 80.1° < 1.025 of its
// bound, so every point of the ellipse is nearer than 1.03·d + 60 nm.
func (r Reach) Metric(wraps bool) Metric {
	const degreesPerMeter, everywhere = 1.001 / (wgs84.LeastRadius * wgs84.Degree), 1000
	switch {
	case r.Meters > 0:
		radius := float64(r.Meters*degreesPerMeter) + float64(r.Units*1.01)
		if radius > everywhere { // quicker than min
			radius = everywhere
		}
		return Metric{radius: radius + SeamError, wraps: true, onEarth: true}
	case wraps && r.Units > 0:
		// The factor covers this sum's own rounding.
		return Metric{radius: (min(r.Units, everywhere) + SeamError) * (1 + 0x1p-50), wraps: true}
	}
	return Metric{radius: r.Units, wraps: wraps}
}

// Zero reports whether m reaches no other point.
func (m Metric) Zero() bool { return m.radius == 0 }

// Wraps reports whether x and x+360 are the same place.
func (m Metric) Wraps() bool { return m.wraps }

// OnEarth reports whether x shrinks towards the poles.
func (m Metric) OnEarth() bool { return m.onEarth }

// Widened returns a metric that reaches at least so many units farther.
func (m Metric) Widened(units float64) Metric {
	m.radius = interval.AddUp(m.radius, float64(units*1.01))
	return m
}

// squeeze returns k: at most the length of a unit of x, in units of y, within
// reach of any point whose |y| is at most the one given.
func (m Metric) squeeze(y float64) float64 {
	if !m.onEarth {
		return 1
	}
	// The cosine is the sine of the distance to the pole. This series, ending
	// on a negative term, is below it, by under 0.02%; package math promises no
	// such thing. Taking off a little more than the radius covers the
	// rounding of that distance.
	c := (90 - float64(m.radius*1.001) - SeamError - y) * wgs84.Degree
	if c <= 0 {
		return 0
	}
	cc := float64(c * c)
	series := 1 - float64(cc*(1.0/6)) + float64(cc*cc*(1.0/120-float64(cc*(1.0/5040))))
	return c * (wgs84.SemiMajor / wgs84.LeastRadius) * series
}

// Even reports whether one squeeze serves for all latitudes between two: it
// varies by under 1.5%, or they are all past the 80° up to which a margin is tight.
func (m Metric) Even(y0, y1 float64) bool {
	// Up to 80°, the cosine changes by at most 10% a degree.
	if !m.onEarth || math.Abs(y1-y0) < 0.1 {
		return true
	}
	nearest := plane.Gap(0, min(y0, y1), max(y0, y1))
	return nearest > 80 || m.squeeze(nearest) <= 1.015*m.squeeze(max(math.Abs(y0), math.Abs(y1)))
}

// Extent returns how far in x and in y the metric reaches from any point of a box.
// By a pole, dx is infinite.
func (m Metric) Extent(b *plane.Box) (dx, dy float64) {
	return m.radius / m.squeeze(max(-b.Lo[1], b.Hi[1])), m.radius
}

// Pad grows a box to cover every point within reach of it, but for those
// that are reached across the antimeridian. It reports whether there are none.
func (m Metric) Pad(b *plane.Box) bool {
	b.Pad(m.Extent(b))
	return !m.wraps || b.Lo[0] > -180 && b.Hi[0] < 180
}

// Around returns a box that covers every point, with its longitude in
// [-180, 180] if the metric wraps, that has some point of b within reach.
func (m Metric) Around(b plane.Box) plane.Box {
	if m.Zero() {
		return b
	}
	b.Pad(0, m.radius)
	if !m.Pad(&b) {
		b.Lo[0], b.Hi[0] = -180, 180
	}
	return b
}
