package polycarp

import (
	"errors"
	"fmt"
	"math"
)

// An Option changes how [NewFence] builds a fence. A nil Option is ignored.
type Option func(*settings)

type settings struct {
	margin                   float64
	inUnits, inMeters        bool
	lonLat, shortWay, planar bool
}

// Margin makes [Fence.Locate] answer [Uncertain] for every point within the
// distance of the boundary, measured in the fence's own coordinates.
func Margin(distance float64) Option {
	return func(s *settings) { s.margin, s.inUnits = distance, true }
}

// MarginMeters is [Margin] for longitude and latitude, with the distance in
// metres on the WGS 84 ellipsoid. It implies [LonLat].
//
// No point nearer than the margin is ever decided. For margins from 0.01 mm to
// 10 km, below 80° of latitude, every point past 1.05 times the margin is.
func MarginMeters(meters float64) Option {
	return func(s *settings) { s.margin, s.inMeters, s.lonLat = meters, true, true }
}

// LonLat declares that x is longitude and y is latitude, in degrees. NewFence
// then refuses a latitude past ±90 or a longitude past ±360 with [ErrNotLonLat],
// and, unless given [ShortWay] or [Planar], an edge that spans more than 180°
// with [ErrAntimeridian]. An edge from -180 to 180 exactly is allowed.
func LonLat() Option {
	return func(s *settings) { s.lonLat = true }
}

// ShortWay takes each edge the short way round the globe, across the
// antimeridian if need be, and closes a ring that surrounds a pole over that
// pole. Longitudes 360° apart are then the same, in queries too. It implies [LonLat].
//
// An edge from -180 to 180 is a step across the antimeridian, unless it is the
// top or bottom of a box that spans the map.
func ShortWay() Option {
	return func(s *settings) { s.shortWay, s.lonLat = true, true }
}

// Planar takes each edge as written, however many degrees it spans. That is
// the default for coordinates that are not declared to be [LonLat].
func Planar() Option {
	return func(s *settings) { s.planar = true }
}

func newSettings(opts []Option) (settings, error) {
	var s settings
	for _, opt := range opts {
		if opt != nil {
			opt(&s)
		}
	}
	switch {
	case s.shortWay && s.planar:
		return s, errors.New("polycarp: give ShortWay or Planar, not both")
	case s.inUnits && s.inMeters:
		return s, errors.New("polycarp: give Margin or MarginMeters, not both")
	case !(s.margin >= 0) || math.IsInf(s.margin, 0):
		return s, fmt.Errorf("polycarp: the margin is %v; it must be finite and not negative", s.margin)
	}
	return s, nil
}
