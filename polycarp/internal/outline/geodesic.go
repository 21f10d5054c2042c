package outline

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/stablefp/stablefp/polycarp/internal/wgs84"
)

// LeastTolerance is the finest that a Tracer follows geodesics, in metres.
const LeastTolerance = 0.01

// ErrTooFine reports that a Tracer has run out of Room.
var ErrTooFine = errors.New("following the geodesics so closely takes too many vertices; give Geodesic a larger tolerance")

// A Tracer adds vertices to rings until their edges, straight in longitude and
// latitude, and the geodesics between the given vertices are within Tolerance of each other.
type Tracer struct {
	Tolerance float64 // in metres
	Room      int     // how many more vertices it may add
}

// Estimate returns about how many vertices Follow adds between two, or fewer.
// It lets a caller refuse at once what would exhaust the Room.
func (t *Tracer) Estimate(a, b [2]float64) float64 {
	dLon := Longitude(b[0] - a[0])
	if dLon == 0 || max(math.Abs(a[1]), math.Abs(b[1])) == 90 {
		return 0
	}
	// Halving an edge quarters its acceleration.
	_, acceleration := wgs84.Line(dLon, a[1], b[1])
	return math.Floor(math.Sqrt(acceleration/8/t.Tolerance) / 4)
}

// Follow returns the closed ring with those vertices added.
func (t *Tracer) Follow(ring [][2]float64) ([][2]float64, error) {
	traced := append(make([][2]float64, 0, len(ring)), ring[0])
	for i, b := range ring[1:] {
		a := ring[i]
		switch {
		case math.Abs(a[1]) == 90 && b[1] == a[1]: // both ends are one pole
		case math.Abs(a[1]) == 90 && b[1] != -a[1]:
			traced = append(traced, [2]float64{b[0], a[1]}) // from a pole, along b's meridian
		case math.Abs(b[1]) == 90 && a[1] != -b[1]:
			traced = append(traced, [2]float64{a[0], b[1]})
		case Longitude(a[0]-b[0]) != 0 || math.Abs(a[1]-b[1]) > 175: // not along a meridian, or nearly pole to pole
			var err error
			if traced, err = t.appendBetween(traced, a, b); err != nil {
				return nil, fmt.Errorf("the edge from (%v, %v) to (%v, %v): %w", a[0], a[1], b[0], b[1], err)
			}
		}
		traced = append(traced, b)
	}
	return Close(traced), nil
}

// A waypoint is a place so many metres along a geodesic.
type waypoint struct{ lon, lat, meters float64 }

// appendBetween appends the vertices between a and b. They do not depend on
// which comes first, so that neighbours that share an edge go on sharing it.
func (t *Tracer) appendBetween(dst [][2]float64, a, b [2]float64) ([][2]float64, error) {
	from, to := waypoint{lon: Longitude(a[0]), lat: a[1]}, waypoint{lon: Longitude(b[0]), lat: b[1]}
	backward := from.lat > to.lat || from.lat == to.lat && Longitude(to.lon-from.lon) < 0
	if backward {
		from, to = to, from
	}
	length, azimuth, ok := wgs84.Inverse(from.lon, from.lat, to.lon, to.lat)
	if !ok {
		return nil, errors.New("its ends are nearly opposite, so no one geodesic is clearly meant; add a vertex between them")
	}
	to.meters = length
	first := len(dst)
	var split func(p, q waypoint)
	split = func(p, q waypoint) {
		if t.Room < 0 || t.follows(p, q) {
			return
		}
		middle := waypoint{meters: (p.meters + q.meters) / 2}
		middle.lon, middle.lat = wgs84.Direct(from.lon, from.lat, azimuth, middle.meters)
		t.Room--
		split(p, middle)
		dst = append(dst, [2]float64{middle.lon, middle.lat})
		split(middle, q)
	}
	if split(from, to); t.Room < 0 {
		return nil, ErrTooFine
	}
	if backward {
		slices.Reverse(dst[first:])
	}
	return dst, nil
}

// follows reports whether the straight edge between two waypoints is near enough to their geodesic.
func (t *Tracer) follows(p, q waypoint) bool { return Stray(p.lon, p.lat, q.lon, q.lat) <= t.Tolerance }

// Stray bounds, in metres, how far the straight edge between two points of a geodesic is
// from that, and the other way round. The edge goes the short way. Past 1,000 km it is +Inf.
//
// A path that is run in unit time with an acceleration of at most A strays at
// most A/8 from the geodesic between its ends; up to 1,000 km, the Earth's
// curvature adds under 1% to that. Next to a pole it is simpler to say that the
// path strays less than its length. The last term is the points' own error.
func Stray(lon0, lat0, lon1, lat1 float64) float64 {
	length, acceleration := wgs84.Line(Longitude(lon1-lon0), lat0, lat1)
	if !(length <= 1e6) {
		return math.Inf(1)
	}
	return min(float64(acceleration/8*1.02), length) + 3*wgs84.Accuracy
}
