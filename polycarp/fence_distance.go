package polycarp

import (
	"math"

	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/polycarp/internal/band"
	"github.com/stablefp/stablefp/polycarp/internal/outline"
	"github.com/stablefp/stablefp/polycarp/internal/plane"
	"github.com/stablefp/stablefp/polycarp/internal/wgs84"
)

// Distance bounds the distance from a point to the boundary, in the fence's
// coordinates, from inside or outside. The true distance is from lo to hi, which
// are within a few hundred ulps of the coordinates of each other.
//
// It ignores the margin, but a tolerance widens it. For a bad point, such as NaN,
// it is from 0 to +Inf. For a circle in metres the bounds are loose; use
// [Fence.DistanceMeters].
func (f *Fence) Distance(x, y float64) (lo, hi float64) {
	n := f.nearestInUnits(float64(x), float64(y))
	return float64(n.Lo), float64(n.Hi)
}

// DistanceMeters is [Fence.Distance] in metres along the geodesic, on WGS 84. Up
// to 100 km and below 80° of latitude, hi − lo is at most 1% of the distance
// plus 1 cm, and twice any tolerance. Elsewhere it may be wider.
//
// It reads the coordinates as degrees, even those of a [Planar] fence. It is from
// 0 to +Inf if the point or the fence cannot be in longitude and latitude, and for
// a circle from [NewCircle].
//
// With [LocalMeters] none of that applies, and it is Distance.
func (f *Fence) DistanceMeters(lon, lat float64) (lo, hi float64) {
	n := f.nearestInMeters(float64(lon), float64(lat))
	return float64(n.Lo), float64(n.Hi)
}

// Nearest returns a point of the boundary, rounded, whose distance is within the
// bounds that [Fence.Distance] gives. If there is none to give, ok is false.
func (f *Fence) Nearest(x, y float64) (nx, ny float64, ok bool) {
	n := f.nearestInUnits(float64(x), float64(y))
	return float64(n.X), float64(n.Y), n.Found
}

// NearestMeters is [Fence.Nearest] for [Fence.DistanceMeters]. Unless the fence has
// [LocalMeters], it reads the coordinates as degrees, even with [Planar].
func (f *Fence) NearestMeters(lon, lat float64) (nearLon, nearLat float64, ok bool) {
	n := f.nearestInMeters(float64(lon), float64(lat))
	return float64(n.X), float64(n.Y), n.Found
}

func (f *Fence) nearestInMeters(lon, lat float64) (n plane.Nearest) {
	switch {
	case f.local():
		return f.nearestInUnits(lon, lat)
	case !f.measuresMeters(lon, lat):
		return plane.Nearest{Hi: math.Inf(1)}
	case f.round != nil:
		n = f.round.Nearest(lon, lat)
	default:
		n = f.region.Nearest(lon, lat, true)
	}
	// The bounds have more to spare than these sums can lose.
	tolerance := float64(f.margins.reach(true).Meters * (1 + 0x1p-50))
	n.Lo, n.Hi = max(n.Lo-tolerance, 0), n.Hi+tolerance
	return n
}

func (f *Fence) nearestInUnits(x, y float64) plane.Nearest {
	switch {
	case !f.built() || !f.validPoint(x, y):
		return plane.Nearest{Hi: math.Inf(1)}
	case f.round != nil && !f.frame.fitsGlobe:
		return widened(f.round.Nearest(x, y), f.margins.reach(true).Units)
	case f.round != nil:
		// Degrees have no one length, so these bounds are loose.
		n := f.nearestInMeters(x, y)
		tolerance := f.margins.reach(true).Meters + 2*wgs84.Accuracy
		toNearest := float64(math.Hypot(outline.Longitude(n.X-x), n.Y-y) * (1 + 0x1p-48))
		n.Lo /= wgs84.LongestDegree
		n.Hi = toNearest + inDegrees(tolerance, n.Y)
		return n
	}
	n := widened(f.region.Nearest(x, y, false), f.margins.reach(true).Units)
	if tolerance := f.margins.reach(true).Meters; tolerance > 0 {
		n.Lo, n.Hi = max(n.Lo-inDegrees(tolerance, math.Abs(y)+n.Lo), 0), n.Hi+inDegrees(tolerance, n.Y)
	}
	return n
}

// widened moves the bounds apart by a tolerance, rounding outward.
func widened(n plane.Nearest, tolerance float64) plane.Nearest {
	if tolerance > 0 {
		n.Lo, n.Hi = max(-interval.AddUp(tolerance, -n.Lo), 0), addUp(n.Hi, tolerance)
	}
	return n
}

// inDegrees returns at least the distance in degrees to any place that is within
// so many metres of one at a latitude, or at any nearer to the equator.
func inDegrees(meters, lat float64) float64 {
	at := plane.At(0, lat)
	dx, dy := band.Reach{Meters: meters}.Metric(true).Extent(&at)
	return min(max(dx, dy), 180+dy)
}
