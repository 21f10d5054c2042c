package polycarp

import (
	"errors"
	"fmt"
	"math"

	"github.com/stablefp/stablefp/polycarp/internal/circle"
	"github.com/stablefp/stablefp/polycarp/internal/grid"
	"github.com/stablefp/stablefp/polycarp/internal/outline"
	"github.com/stablefp/stablefp/polycarp/internal/plane"
	"github.com/stablefp/stablefp/polycarp/internal/region"
	"github.com/stablefp/stablefp/polycarp/internal/wgs84"
)

// NewCircle returns the fence of the points within a radius of (x, y), in the
// plane. Its answers are exact: a point at just that distance is on the boundary.
//
// It takes the options [Margin], [Planar] and [LocalMeters], and with the last,
// [MarginMeters] and [ToleranceMeters]. It is an error to give one that means
// longitude and latitude, a number that is not finite, or a negative radius.
func NewCircle(x, y, radius float64, opts ...Option) (*Fence, error) {
	x, y, radius = float64(x), float64(y), float64(radius)
	s, err := newSettings(opts)
	switch {
	case err != nil:
		return nil, err
	case s.lonLat:
		return nil, errors.New("polycarp: NewCircle is for the plane; in longitude and latitude, use NewCircleMeters, and if the plane is in metres, give LocalMeters")
	case !plane.Finite(x, y):
		return nil, fmt.Errorf("polycarp: the centre (%v, %v) is not finite", x, y)
	case !(radius >= 0) || math.IsInf(radius, 0):
		return nil, fmt.Errorf("polycarp: the radius is %v; it must be finite and not negative", radius)
	}
	return s.circleFence(&circle.Flat{X: x, Y: y, Radius: radius}), nil
}

// NewCircleMeters returns the fence of the places within a geodesic distance of
// a centre, on WGS 84. It may cover a pole or the antimeridian. Every point more
// than 1 cm from the rim, and past the margin, is decided; none is ever [Boundary].
//
// The radius may be from 0 to 10,000 km. [LonLat] and [ShortWay] are implied,
// [Geodesic] changes nothing, and [Planar] is an error.
//
// The centre is read as degrees unless [LocalMeters] is given, which makes this
// the same as [NewCircle].
func NewCircleMeters(lon, lat, meters float64, opts ...Option) (*Fence, error) {
	lon, lat, meters = float64(lon), float64(lat), float64(meters)
	s, err := newSettings(opts)
	switch {
	case err != nil:
		return nil, err
	case s.local:
		return NewCircle(lon, lat, meters, opts...)
	case s.planar:
		return nil, errors.New("polycarp: a circle in metres cannot be Planar; in the plane, use NewCircle")
	case !(meters >= 0 && meters <= circle.MaxRadius):
		return nil, fmt.Errorf("polycarp: the radius is %v m; it must be from 0 to 10,000 km", meters)
	}
	s.lonLat, s.geodesicTolerance = true, 0
	if s.inUnits { // a degree counts as its longest, in every direction
		s.margin, s.inMeters = float64(min(s.margin, 360)*wgs84.LongestDegree), true
	}
	if err := s.checkPoint([2]float64{lon, lat}); err != nil {
		return nil, fmt.Errorf("polycarp: the centre %w", err)
	}
	return s.circleFence(&circle.Geodesic{Lon: outline.Longitude(lon), Lat: lat, Radius: meters}), nil
}

func (s *settings) circleFence(c circle.Circle) *Fence {
	return &Fence{
		region:  region.Region{Grid: grid.None()},
		round:   c,
		margins: s.margins(s.lonLat),
		frame:   frame{lonLat: s.lonLat, periodic: s.lonLat, fitsGlobe: s.lonLat, local: s.local},
	}
}

// circle returns the centre and radius of a fence that is one, and whether the radius is in metres.
func (f *Fence) circle() (x, y, radius float64, meters, ok bool) {
	switch c := f.round.(type) {
	case *circle.Flat:
		return c.X, c.Y, c.Radius, false, true
	case *circle.Geodesic:
		return c.Lon, c.Lat, c.Radius, true, true
	}
	return 0, 0, 0, false, false
}
