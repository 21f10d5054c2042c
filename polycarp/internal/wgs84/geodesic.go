package wgs84

import "math"

// Accuracy is what Inverse and Direct are taken to be good to. They follow
// Vincenty's method (1975), whose series leave out about a tenth of that. It is
// tested against GeographicLib, not proved.
const Accuracy = 0.001

// maxArc is where Inverse gives up: nearer the antipode, its iteration stops converging.
const maxArc = 175 * Degree

// reduced returns the sine and cosine of the latitude on the auxiliary sphere.
func reduced(lat float64) (sin, cos float64) {
	sin, cos = math.Sincos(lat * Degree)
	sin *= 1 - flattening
	norm := math.Sqrt(float64(sin*sin) + float64(cos*cos))
	return sin / norm, cos / norm
}

// An arc is the great circle on the auxiliary sphere that stands for a geodesic.
type arc struct {
	sinAzimuth      float64 // where it crosses the equator
	angle, sin, cos float64 // its length
	cosTwiceMiddle  float64 // of the angle from the equator to its midpoint
}

// lag returns by how much the geodesic's change of longitude falls short of the arc's.
func (a *arc) lag() float64 {
	cos2, m := 1-float64(a.sinAzimuth*a.sinAzimuth), a.cosTwiceMiddle
	c := flattening / 16 * cos2 * (4 + float64(flattening*(4-float64(3*cos2))))
	series := a.angle + float64(c*a.sin*(m+float64(c*a.cos*(float64(2*m*m)-1))))
	return float64((1 - c) * flattening * a.sinAzimuth * series)
}

// stretch returns the terms of the geodesic's length, which is radius·(angle − excess).
func (a *arc) stretch() (radius, excess float64) {
	u, m := (1-float64(a.sinAzimuth*a.sinAzimuth))*(Eccentricity2/(1-Eccentricity2)), a.cosTwiceMiddle
	radius = SemiMinor * (1 + float64(u/16384*(4096+float64(u*(-768+float64(u*(320-float64(175*u))))))))
	b := u / 1024 * (256 + float64(u*(-128+float64(u*(74-float64(47*u))))))
	return radius, b * a.sin * (m + float64(b/4*(float64(a.cos*(float64(2*m*m)-1))-float64(b/6*m*(float64(4*a.sin*a.sin)-3)*(float64(4*m*m)-3)))))
}

// Inverse returns the length of the shortest path between two places, and its
// azimuth at the first. For places within about 5° of opposite, ok is false and
// meters is only a lower bound.
func Inverse(lon0, lat0, lon1, lat1 float64) (meters, azimuth float64, ok bool) {
	sin0, cos0 := reduced(lat0)
	sin1, cos1 := reduced(lat1)
	dLon := float64(lon1) - float64(lon0)
	dLon = (dLon - float64(360*math.Round(dLon/360))) * Degree
	var a arc
	var east, north float64
	// Each round gains more than a digit.
	for round, onSphere := 0, dLon; round < 30; round++ {
		sin, cos := math.Sincos(onSphere)
		east, north = cos1*sin, float64(cos0*sin1)-float64(sin0*cos1*cos)
		a.sin, a.cos = math.Sqrt(float64(east*east)+float64(north*north)), float64(sin0*sin1)+float64(cos0*cos1*cos)
		a.angle = math.Atan2(a.sin, a.cos)
		if round == 0 && !(a.angle <= maxArc) {
			return SemiMinor * maxArc, 0, false // the ellipsoid is the unit sphere, stretched by b or more
		}
		if a.sin == 0 {
			return 0, 0, true
		}
		a.sinAzimuth, a.cosTwiceMiddle = cos0*east/a.sin, 0
		if cos2 := 1 - float64(a.sinAzimuth*a.sinAzimuth); cos2 > 0 {
			a.cosTwiceMiddle = min(max(a.cos-2*sin0*sin1/cos2, -1), 1)
		}
		last := onSphere
		if onSphere = dLon + a.lag(); math.Abs(onSphere-last) < 1e-13 {
			break
		}
	}
	radius, excess := a.stretch()
	return float64(radius * (a.angle - excess)), math.Atan2(east, north) / Degree, true
}

// Direct returns the place so far along the geodesic that leaves the given one
// at an azimuth. Its longitude is in [-180, 180].
func Direct(lon0, lat0, azimuth, meters float64) (lon, lat float64) {
	sin0, cos0 := reduced(lat0)
	east, north := math.Sincos(azimuth * Degree)
	fromEquator := math.Atan2(sin0, cos0*north)
	a := arc{sinAzimuth: cos0 * east}
	radius, excess := a.stretch()
	// Each round gains more than two digits.
	for range 6 {
		a.angle = meters/radius + excess
		a.sin, a.cos = math.Sincos(a.angle)
		a.cosTwiceMiddle = math.Cos(float64(2*fromEquator) + a.angle)
		_, excess = a.stretch()
	}
	fromAxis := math.Hypot(a.sinAzimuth, float64(sin0*a.sin)-float64(cos0*a.cos*north))
	lat = math.Atan2(float64(sin0*a.cos)+float64(cos0*a.sin*north), (1-flattening)*fromAxis)
	dLon := math.Atan2(a.sin*east, float64(cos0*a.cos)-float64(sin0*a.sin*north)) - a.lag()
	return math.Remainder(float64(lon0)+dLon/Degree, 360), min(max(lat/Degree, -90), 90)
}
