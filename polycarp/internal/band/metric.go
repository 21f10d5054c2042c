package band

import (
	"math"

	"github.com/stablefp/stablefp/polycarp/internal/plane"
)

// A Metric says which points are within the margin of a given one.
type Metric struct {
	radius  float64 // in units of y
	wraps   bool    // x and x+360 are the same place
	onEarth bool    // x shrinks towards the poles
}

// seamError covers, in degrees, the rounding of a longitude shifted by 360°,
// at most 2⁻⁴⁴ each for the point and for an edge's end.
const seamError = 0x1p-42

// Units measures straight lines in the coordinates as they are.
func Units(distance float64, wraps bool) Metric {
	if wraps {
		// No two places are 1,000° apart. The factor covers this sum's own rounding.
		distance = (min(distance, 1000) + seamError) * (1 + 0x1p-50)
	}
	return Metric{radius: distance, wraps: wraps}
}

// On WGS 84, ds² = M²dφ² + (N cos φ)²dλ², where M ≥ a(1-e²) and N ≥ a.
const (
	semiMajor     = 6378137.0
	flattening    = 1 / 298.257223563
	leastMeridian = semiMajor * (1 - flattening) * (1 - flattening)
	radian        = 180 / math.Pi
)

// Meters measures geodesics on WGS 84, erring towards near.
//
// A path of length d from latitude φ stays within r = d/min M of it. Along it
// ds ≥ min M·√(dφ² + k²dλ²), with k = cos(|φ|+r)·a/min M. So it ends within
// the ellipse Δφ² + k²Δλ² ≤ r². The factor 1.001 covers all rounding in r and k.
//
// Conversely, for d ≤ 10 km and |φ| ≤ 80°, the true M is within 1.011 of its
// bound and the true N cos φ within 1.004·cos 79.9°/cos 80.1° < 1.025 of its
// bound, so every point of the ellipse is nearer than 1.03·d + 50 nm.
func Meters(distance float64) Metric {
	return Metric{radius: min(distance/leastMeridian*radian*1.001, 1000) + seamError, wraps: true, onEarth: true}
}

// Wraps reports whether x and x+360 are the same place.
func (m *Metric) Wraps() bool { return m.wraps }

// squeeze returns k: at most the length of a unit of x, in units of y, within
// the margin of any point whose |y| is at most the one given.
func (m *Metric) squeeze(y float64) float64 {
	if !m.onEarth {
		return 1
	}
	// The cosine is the sine of the distance to the pole. This series, ending
	// on a negative term, is below it, by under 0.02%; package math promises no
	// such thing. Taking off a little more than the radius covers the
	// rounding of that distance.
	c := max(90-y-m.radius*1.001-seamError, 0) / radian
	cc := c * c
	return c * (1 - cc*(1.0/6-cc*(1.0/120-cc*(1.0/5040)))) * (semiMajor / leastMeridian)
}

// Pad grows a box to cover every point within the margin of it, but for those
// that are reached across the antimeridian. It reports whether there are none.
func (m *Metric) Pad(b *plane.Box) bool {
	b.Pad(m.radius/m.squeeze(max(-b.Lo[1], b.Hi[1])), m.radius)
	return !m.wraps || b.Lo[0] > -180 && b.Hi[0] < 180
}

// Reach returns a box that covers every point, with its longitude in
// [-180, 180] if the metric wraps, that has some point of b within its margin.
func (m *Metric) Reach(b plane.Box) plane.Box {
	b.Pad(0, m.radius)
	if !m.Pad(&b) {
		b.Lo[0], b.Hi[0] = -180, 180
	}
	return b
}
