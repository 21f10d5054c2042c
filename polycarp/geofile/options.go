package geofile

import (
	"errors"
	"fmt"

	"github.com/stablefp/stablefp/polycarp"
)

// An Option changes how [Read] works. A nil Option is ignored.
type Option func(*settings)

type settings struct {
	shortWay, planar bool
	inMeters         bool
	margins          []polycarp.Option
	maxBytes         int64
}

// ShortWay takes edges across the antimeridian where that is shorter, and
// closes a ring around a pole over that pole; see [polycarp.ShortWay]. It does
// not affect a file that declares a projected coordinate system.
func ShortWay() Option { return func(s *settings) { s.shortWay = true } }

// Planar takes coordinates and edges as written, with no limit on latitude.
func Planar() Option { return func(s *settings) { s.planar = true } }

// Margin gives every fence a [polycarp.Margin], in the file's units.
func Margin(distance float64) Option {
	return func(s *settings) { s.margins = append(s.margins, polycarp.Margin(distance)) }
}

// MarginMeters gives every fence a [polycarp.MarginMeters]. The file must be
// in longitude and latitude.
func MarginMeters(meters float64) Option {
	return func(s *settings) { s.margins, s.inMeters = append(s.margins, polycarp.MarginMeters(meters)), true }
}

// MaxBytes sets the size past which Read gives up with [ErrTooLarge].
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
	case s.maxBytes <= 0:
		return s, fmt.Errorf("MaxBytes is %d; it must be positive", s.maxBytes)
	}
	// Try the margin on one point, so that no feature is blamed for a bad one.
	_, err := polycarp.NewFence([][][][2]float64{{{{0, 0}}}}, s.margins...)
	return s, err
}

// fence builds the fence of a feature, whose coordinate system, if unstated,
// is longitude and latitude when the whole file could be.
func (s *settings) fence(f feature, couldBeLonLat bool) (*polycarp.Fence, error) {
	var edges polycarp.Option
	switch {
	case f.system == projected && s.inMeters:
		return nil, errors.New("MarginMeters needs longitude and latitude, but the file declares a projected system; use Margin, in the file's units")
	case f.system == projected || s.planar:
		edges = polycarp.Planar()
	case s.shortWay:
		edges = polycarp.ShortWay()
	case f.system == geographic || couldBeLonLat:
		edges = polycarp.LonLat()
	}
	fence, err := polycarp.NewFence(f.Polygons, append([]polycarp.Option{edges}, s.margins...)...)
	if errors.Is(err, polycarp.ErrNotLonLat) && !s.inMeters {
		err = fmt.Errorf("%w; longitude comes first, and projected coordinates need a crs, an SRID or Planar()", err)
	}
	return fence, err
}
