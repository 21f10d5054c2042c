package polycarp

import (
	"errors"
	"math"
	"slices"

	"github.com/stablefp/stablefp/polycarp/internal/outline"
	"github.com/stablefp/stablefp/polycarp/internal/wgs84"
)

// WithGeodesicLegs returns the same rules for routes that are flown as autopilots fly them:
// each leg is the shortest path on WGS 84 between its ends, and the altitude changes evenly
// with the distance. Legs keep their numbers. The path is followed to 1 cm, which counts as
// a fix's accuracy does. A leg whose ends are within 5° of opposite is [Undecided].
//
// It reads the coordinates as degrees. It is an error if a fence cannot be in longitude and latitude.
func (r *Rules) WithGeodesicLegs() (*Rules, error) {
	switch {
	case !r.built():
		return nil, errNoRules
	case r.zones.offGlobe || r.zones.local || slices.ContainsFunc(r.zones.fences, (*Fence).isOffMap):
		return nil, errors.New("polycarp: geodesic legs need fences in longitude and latitude, and LonLat on any that is drawn past ±180°")
	}
	copied := *r.ruleSet
	copied.hasGeodesicLegs = true
	return &Rules{&copied}, nil
}

// isOffMap reports whether f has places that only a longitude past ±180° finds.
func (f *Fence) isOffMap() bool {
	box := f.bounds()
	return !f.periodic() && (box.Lo[0] < -180 || box.Hi[0] > 180)
}

// A geodesic is the path of a leg, from its start.
type geodesic struct {
	isGeodesic      bool
	isUnique        bool // its ends are places, and not nearly opposite
	length, azimuth float64
}

// newLeg returns the course between two valid fixes, as these rules fly it.
func (r *Rules) newLeg(start, end *Fix) course {
	c := newLeg(start, end)
	if c.isGeodesic = r.hasGeodesicLegs && (start.X != end.X || start.Y != end.Y); c.isGeodesic {
		c.length, c.azimuth, c.isUnique = wgs84.Inverse(start.X, start.Y, end.X, end.Y)
		c.isUnique = c.isUnique && wgs84.Possible(start.X, start.Y) && wgs84.Possible(end.X, end.Y)
	}
	return c
}

// chord is course.segment for a geodesic. The segment joins two of its points, and the reach
// grows by how far it may stray between them. That falls fourfold with each halving, so
// bisect spends points on the geodesic only where it is near a fence.
func (c *course) chord(s stretch, periodic bool) segment {
	at := func(t float64) (lon, lat float64) {
		switch t {
		case 0:
			return outline.Longitude(c.start.X), c.start.Y
		case 1:
			return outline.Longitude(c.end.X), c.end.Y
		}
		return wgs84.Direct(c.start.X, c.start.Y, c.azimuth, t*c.length)
	}
	isAsWritten := math.Abs(c.start.X) <= 180 && math.Abs(c.end.X) <= 180
	seg := segment{reach: c.accuracy, ok: c.isUnique && (periodic || isAsWritten)}
	seg.x0, seg.y0 = at(s.from)
	seg.x1, seg.y1 = at(s.to)
	stray := outline.Stray(seg.x0, seg.y0, seg.x1, seg.y1)
	// The geodesic also stays within its own length of its start. That serves near a pole, and
	// where a fence might not join the ends the short way, as Stray does.
	goesShortWay := math.Abs(seg.x1-seg.x0) < 179 || periodic && math.Abs(seg.x1-seg.x0) > 181
	if piece := float64((s.to-s.from)*c.length*(1+0x1p-40)) + 3*wgs84.Accuracy; !goesShortWay || !(stray <= piece) {
		stray, seg.x1, seg.y1 = piece, seg.x0, seg.y0
	}
	seg.reach.meters, seg.isCurved = addUp(seg.reach.meters, stray), stray > outline.LeastTolerance
	return seg
}
