package geofile

import (
	"errors"
	"fmt"

	"github.com/stablefp/stablefp/polycarp"
)

// An Option changes how a file is read. A nil Option is ignored.
type Option func(*settings)

type settings struct {
	shortWay, planar, geodesic            bool
	projected, latitudeFirst, closedLines bool
	inMeters, partial                     bool
	margins                               []polycarp.Option
	maxBytes                              int64
	defaultRole                           Role
}

// ShortWay takes edges across the antimeridian where that is shorter, and
// closes a ring around a pole over that pole; see [polycarp.ShortWay]. It does
// not affect a file that declares a projected coordinate system.
func ShortWay() Option { return func(s *settings) { s.shortWay = true } }

// Planar takes coordinates and straight edges as written, with no limit on
// latitude. It does not affect circles, arcs or a format's own geodesics.
func Planar() Option { return func(s *settings) { s.planar = true } }

// Geodesic takes every edge in longitude and latitude to be a geodesic, as in a
// geography column of PostGIS. The fence follows it to 0.25 m, which is added to the margin.
func Geodesic() Option { return func(s *settings) { s.geodesic = true } }

// Projected lets [ReadAirspace] accept a file that is projected, or on another
// datum than WGS 84. Nothing is converted: queries must then be in the file's
// own system, which [Airspace.System] names.
func Projected() Option { return func(s *settings) { s.projected = true } }

// LatitudeFirst says that WKT and WKB, alone or in a table, have latitude
// before longitude, as Traccar and MySQL write them. Zones and queries still
// have longitude first. Other formats fix their own order.
func LatitudeFirst() Option { return func(s *settings) { s.latitudeFirst = true } }

// ClosedLines takes a line that ends where it starts, or nearly, to be the outline of a zone.
func ClosedLines() Option { return func(s *settings) { s.closedLines = true } }

// DefaultRole gives a role to each zone for which the file states none. Give
// [KeepOut] for a map of no-fly zones. Without it such a zone is [Unstated],
// and [Airspace.Assumed] says so. [Read] gives no roles, and is not affected.
func DefaultRole(role Role) Option { return func(s *settings) { s.defaultRole = role } }

// Partial lets [ReadAirspace] go on past a fault that is confined to one zone. Each zone
// that is lost is a line of [Airspace.Skipped] that starts with "not loaded: ".
//
// If any of its coordinates could be read, a keep-out volume of its name stands in for it,
// after all the others: a disc round them that is Uncertain at every height. The zone may
// reach past that disc, and if none could be read, a point in it may be Allowed. A zone that
// may be keep-in gets a keep-in stand-in too, so that its loss allows no other place.
//
// A hole that lies outside its shell is taken as a polygon of its own, and
// [Airspace.Assumed] says so. [Read] is not affected.
func Partial() Option { return func(s *settings) { s.partial = true } }

// Margin gives every fence a [polycarp.Margin], in the file's units.
func Margin(distance float64) Option {
	distance = float64(distance)
	return func(s *settings) { s.margins = append(s.margins, polycarp.Margin(distance)) }
}

// MarginMeters gives every fence a [polycarp.MarginMeters]. The file must be
// in longitude and latitude.
func MarginMeters(meters float64) Option {
	meters = float64(meters)
	return func(s *settings) { s.margins, s.inMeters = append(s.margins, polycarp.MarginMeters(meters)), true }
}

// MaxBytes sets the size of a file, or of what an archive unzips to, past which
// reading gives up with [ErrTooLarge].
func MaxBytes(n int64) Option { return func(s *settings) { s.maxBytes = n } }

func newSettings(opts []Option) (settings, error) {
	s := settings{maxBytes: defaultMaxBytes}
	for _, opt := range opts {
		if opt != nil {
			opt(&s)
		}
	}
	switch {
	case s.shortWay && s.planar:
		return s, errors.New("give ShortWay or Planar, not both")
	case s.geodesic && s.planar:
		return s, errors.New("give Geodesic or Planar, not both")
	case s.defaultRole > Unrestricted:
		return s, fmt.Errorf("DefaultRole is given the unknown %v", s.defaultRole)
	case s.maxBytes <= 0:
		return s, fmt.Errorf("MaxBytes is %d; it must be positive", s.maxBytes)
	}
	// Try the margin on one point, so that no feature is blamed for a bad one.
	_, err := polycarp.NewFence([][][][2]float64{{{{0, 0}}}}, s.margins...)
	return s, err
}
