package polycarp

import (
	"errors"
	"fmt"
	"math"

	"github.com/stablefp/stablefp/polycarp/internal/band"
	"github.com/stablefp/stablefp/polycarp/internal/outline"
)

// An Option changes how a fence is built. A nil Option is ignored.
type Option func(*settings)

type settings struct {
	margin                       float64
	inUnits, inMeters            bool
	lonLat, shortWay, planar     bool
	local                        bool // the coordinates are metres
	metric                       bool // some length is in metres, which implies lonLat unless local
	geodesic                     bool
	geodesicTolerance, tolerance float64
}

// Margin makes [Fence.Locate] answer [Uncertain] for every point within the
// distance of the boundary, measured in the fence's own coordinates.
func Margin(distance float64) Option {
	return func(s *settings) { s.margin, s.inUnits = float64(distance), true }
}

// MarginMeters is [Margin] for longitude and latitude, with the distance in
// metres on the WGS 84 ellipsoid. It implies [LonLat], so the coordinates are
// read as degrees even with [Planar]. With [LocalMeters] it is just Margin.
//
// No point nearer than the margin is ever decided. For margins from 0.01 mm to
// 10 km, below 80° of latitude, every point past 1.05 times the margin is.
func MarginMeters(meters float64) Option {
	return func(s *settings) { s.margin, s.inMeters, s.metric = float64(meters), true, true }
}

// LonLat declares that x is longitude and y is latitude, in degrees. NewFence
// then refuses a latitude past ±90 or a longitude past ±360 with [ErrNotLonLat],
// and, unless given [ShortWay] or [Planar], an edge that spans more than 180°
// with [ErrAntimeridian]. An edge from -180 to 180 exactly is allowed.
//
// Unless given Planar, the fence holds a place however its longitude is spelt,
// as 147 or as -213, and a query past ±90 or ±360 is [Uncertain]. The
// points of a pole stay distinct, except to a margin or a distance in metres.
func LonLat() Option {
	return func(s *settings) { s.lonLat = true }
}

// ShortWay takes each edge the short way round the globe, across the
// antimeridian if need be, and closes a ring that surrounds a pole over that
// pole. It implies [LonLat].
//
// An edge from -180 to 180 is a step across the antimeridian, unless it is the
// top or bottom of a box that spans the map.
func ShortWay() Option {
	return func(s *settings) { s.shortWay, s.lonLat = true, true }
}

// Geodesic makes each edge the shortest path on WGS 84 between its ends, which is
// followed to within a tolerance of at least 0.01 m. That counts as [ToleranceMeters]
// does, and adds to it. It implies [ShortWay].
//
// The fence gains vertices: about 100 for an edge of 100 km at 0.1 m. It is an
// error if an edge's ends are within 5° of opposite.
func Geodesic(toleranceMeters float64) Option {
	return func(s *settings) {
		s.geodesicTolerance, s.geodesic, s.shortWay, s.lonLat = float64(toleranceMeters), true, true, true
	}
}

// ToleranceMeters declares that the true boundary and the one given are within a
// distance of each other, as where chords stand in for an arc. Unless
// [LocalMeters] is given it implies [LonLat], so the coordinates are read as
// degrees even with [Planar].
//
// It adds to the margin and widens [Fence.Distance]. Unlike a margin, it also
// makes the exact queries [Uncertain] so near to the boundary.
func ToleranceMeters(meters float64) Option {
	return func(s *settings) { s.tolerance, s.metric = float64(meters), true }
}

// Planar takes each edge and each query as written, however many degrees it
// spans. That is the default for coordinates that are not declared to be [LonLat].
//
// It does not say what the unit is. Fields and queries in metres read a fence that
// fits within ±360 by ±90 as degrees; if it is in metres, give [LocalMeters].
func Planar() Option {
	return func(s *settings) { s.planar = true }
}

// LocalMeters declares that x and y are metres in a plane, as in a hall, an
// east-north-up frame or a map projection. Every option, field and query in metres
// then measures straight lines in those coordinates, whatever the fence's size.
// Without it, they read the coordinates as degrees.
//
// A [Velocity] is then in metres too. Write Velocity{X: east, Y: north, Z: up},
// and not [VelocityMeters], which gives degrees.
//
// It is an error with [LonLat], [ShortWay] or [Geodesic]. In one [Zones] or
// [Rules], either every fence has it or none does.
func LocalMeters() Option {
	return func(s *settings) { s.local = true }
}

func newSettings(opts []Option) (settings, error) {
	var s settings
	for _, opt := range opts {
		if opt != nil {
			opt(&s)
		}
	}
	s.lonLat = s.lonLat || s.metric && !s.local
	switch {
	case s.local && s.lonLat:
		return s, errors.New("polycarp: LocalMeters cannot go with LonLat, ShortWay or Geodesic, which are for degrees")
	case s.geodesic && s.planar:
		return s, errors.New("polycarp: give Geodesic or Planar, not both")
	case s.shortWay && s.planar:
		return s, errors.New("polycarp: give ShortWay or Planar, not both")
	case s.inUnits && s.inMeters:
		return s, errors.New("polycarp: give Margin or MarginMeters, not both")
	case !(s.margin >= 0) || math.IsInf(s.margin, 0):
		return s, fmt.Errorf("polycarp: the margin is %v; it must be finite and not negative", s.margin)
	case !(s.tolerance >= 0) || math.IsInf(s.tolerance, 0):
		return s, fmt.Errorf("polycarp: the tolerance is %v m; it must be finite and not negative", s.tolerance)
	case s.geodesic && !(s.geodesicTolerance >= outline.LeastTolerance) || math.IsInf(s.geodesicTolerance, 0):
		return s, fmt.Errorf("polycarp: Geodesic's tolerance is %v m; it must be finite and at least %v m", s.geodesicTolerance, outline.LeastTolerance)
	}
	return s, nil
}

func (s *settings) margins(periodic bool) *margins {
	margin := band.Reach{Units: s.margin}
	tolerance := band.Reach{Meters: s.tolerance}.Plus(band.Reach{Meters: s.geodesicTolerance})
	if s.local {
		tolerance = band.Reach{Units: s.tolerance}
	} else if s.inMeters {
		margin = band.Reach{Meters: s.margin}
	}
	return newMargins(margin.Plus(tolerance), tolerance, periodic)
}
