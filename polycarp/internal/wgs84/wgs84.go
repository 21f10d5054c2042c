// Package wgs84 measures the WGS 84 ellipsoid. Angles are in degrees, azimuths
// run clockwise from north, and lengths are in metres.
package wgs84

import "math"

const (
	SemiMajor     = 6378137.0
	flattening    = 1 / 298.257223563
	SemiMinor     = SemiMajor * (1 - flattening)
	Eccentricity2 = flattening * (2 - flattening) // the eccentricity, squared

	// Every radius of curvature lies between these.
	LeastRadius    = SemiMajor * (1 - Eccentricity2)
	GreatestRadius = SemiMajor / (1 - flattening)

	// Degree is one degree, in radians.
	Degree = math.Pi / 180

	// LongestDegree is at least the length of a step of one degree, in any direction.
	LongestDegree = 111_700

	// Farthest is at least the distance between any two places.
	Farthest = 20_004_000
)

// Possible reports whether a point can be a longitude and a latitude. It is false for NaN.
func Possible(lon, lat float64) bool { return math.Abs(lon) <= 360 && math.Abs(lat) <= 90 }

// Sinc returns sin(z)/z for |z| ≤ π/2, too large by at most 4 parts in a
// million: that is the first term that its series leaves out.
func Sinc(z float64) float64 {
	zz := z * z
	return 1 - float64(zz*(1.0/6-float64(zz*(1.0/120-float64(zz*(1.0/5040-float64(zz*(1.0/362880))))))))
}

// Parallel returns the radius of the parallel at a latitude, a·cos φ/√(1 − e²sin²φ),
// within 3 parts in 100,000. Taking the root to first order costs 3e⁴/8 of that.
func Parallel(lat float64) float64 {
	fromPole := max(90-math.Abs(lat), 0) * Degree
	cos := fromPole * Sinc(fromPole)
	return cos * (SemiMajor*(1+Eccentricity2/2) - float64(SemiMajor*Eccentricity2/2*cos*cos))
}

// Meridian returns the radius of curvature of the meridian at a latitude,
// a(1 − e²)/(1 − e²sin²φ)^1.5, within one part in a million.
func Meridian(lat float64) float64 {
	sin := lat * Degree * Sinc(lat*Degree)
	s := Eccentricity2 * sin * sin
	return LeastRadius * (1 + float64(s*(1.5+float64(s*1.875))))
}

// Line bounds the path that is straight in longitude and latitude, from lat0 to
// lat1 over dLon. It returns at least its length, and at least its acceleration
// along the surface if it is run in unit time; a geodesic has none.
//
// With M the radius of the meridian and ρ that of the parallel, the speed is
// √(M²φ′² + ρ²λ′²). The acceleration is (dM/dφ)φ′² + ρ sin φ·λ′² to the north,
// where |dM/dφ| < 0.011M, and 2M sin φ·φ′λ′ to the west.
func Line(dLon, lat0, lat1 float64) (length, acceleration float64) {
	widest := Parallel(max(min(lat0, lat1), -max(lat0, lat1), 0)) * 1.0001
	sin := min(max(math.Abs(lat0), math.Abs(lat1))*Degree, 1)
	east, north := math.Abs(dLon)*Degree, math.Abs(lat1-lat0)*Degree
	const m = GreatestRadius * 1.0001
	return math.Hypot(m*north, widest*east), math.Hypot(float64(0.011*m*north*north)+float64(widest*sin*east*east), 2*m*sin*north*east)
}

// FromChord bounds the geodesic between two places, given bounds on the
// straight line between them. Its own rounding, a few ulps, is left to the caller.
//
// A geodesic bends no more than a circle of LeastRadius, so it is no longer
// than that circle's arc on the same chord (Schur's theorem). It stays outside
// the ball of radius b, so it is at least b·θ, where θ is the angle at the centre
// and chord² ≤ (a − b)² + (2a·sin(θ/2))².
func FromChord(shortest, longest float64) (lo, hi float64) {
	const a, b, across = SemiMajor, SemiMinor, 2 * LeastRadius
	if longest < 1e6 {
		sin := longest / across
		return shortest, longest * (1 + sin*sin/5) // asin s ≤ s + s³/5 for s ≤ 1/2
	}
	hi = Farthest
	if longest < 0.999*across {
		hi = across * math.Asin(longest/across)
	}
	sin := math.Sqrt(max(float64(shortest*shortest)-(a-b)*(a-b), 0)) / (2 * a)
	return max(shortest, 2*b*math.Asin(min(sin, 0.999))), hi
}
