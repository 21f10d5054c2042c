package polycarp

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/stablefp/stablefp/polycarp/internal/band"
	"github.com/stablefp/stablefp/polycarp/internal/grid"
	"github.com/stablefp/stablefp/polycarp/internal/outline"
	"github.com/stablefp/stablefp/polycarp/internal/plane"
	"github.com/stablefp/stablefp/polycarp/internal/region"
	"github.com/stablefp/stablefp/polycarp/internal/wgs84"
)

var (
	// ErrAntimeridian reports an edge in longitude and latitude that could go
	// either way round the globe.
	ErrAntimeridian = errors.New("spans more than 180° of longitude: use ShortWay() to cross the antimeridian, or Planar() to take it as written")

	// ErrNotLonLat reports a vertex that cannot be a longitude and a latitude.
	ErrNotLonLat = errors.New("not a longitude and latitude")
)

const maxVertices = 10_000_000

// NewFence returns the union of the polygons. Each polygon is a shell followed
// by its holes, each of those a ring of (x, y) points, as in GeoJSON. Both
// [][][][2]float64 and orb.MultiPolygon fit. The points are copied.
//
// Rings may be open or closed, run either way, repeat vertices, cross or touch
// themselves and have no area; each follows the even-odd rule. A polygon is its
// shell less its holes, wherever they lie. Polygons may overlap.
//
// It is an error to give no polygon, an empty polygon or ring, a coordinate
// that is not finite, or more than 10 million vertices.
func NewFence[Polygon ~[]Ring, Ring ~[]Point, Point ~[2]float64](polygons []Polygon, opts ...Option) (*Fence, error) {
	s, err := newSettings(opts)
	if err != nil {
		return nil, err
	}
	rings, vertices, err := count(polygons)
	if err != nil {
		return nil, err
	}
	o := outline.New(rings, vertices+grid.Padding)
	tracer := outline.Tracer{Tolerance: s.geodesicTolerance, Room: maxVertices - vertices}
	if s.geodesic && estimate(&tracer, polygons) > float64(tracer.Room) {
		return nil, fmt.Errorf("polycarp: %w", outline.ErrTooFine)
	}
	var points [][2]float64   // a copy of one polygon's vertices, reused for the next
	var closed [][][2]float64 // its rings, each ending with its first vertex
	for i, polygon := range polygons {
		points, closed = points[:0], closed[:0]
		for j, ring := range polygon {
			start := len(points)
			points = slices.Grow(points, len(ring)+1)
			for _, p := range ring {
				points = append(points, [2]float64{float64(p[0]), float64(p[1])})
			}
			if err := s.check(points[start:]); err != nil {
				return nil, fmt.Errorf("polycarp: polygon %d, ring %d, %w", i, j, err)
			}
			closed = append(closed, outline.Close(points[start:]))
			points = points[:start+len(closed[j])]
			if s.geodesic {
				if closed[j], err = tracer.Follow(closed[j]); err != nil {
					return nil, fmt.Errorf("polycarp: polygon %d, ring %d, %w", i, j, err)
				}
			}
		}
		if err := s.add(o, closed); err != nil {
			return nil, fmt.Errorf("polycarp: polygon %d: %w", i, err)
		}
	}
	periodic := s.lonLat && !s.planar
	fitsGlobe := !s.local && wgs84.Possible(o.Box.Lo[0], o.Box.Lo[1]) && wgs84.Possible(o.Box.Hi[0], o.Box.Hi[1])
	return indexed(o, frame{lonLat: s.lonLat, periodic: periodic, fitsGlobe: fitsGlobe, geodesic: s.geodesic, local: s.local}, s.margins(periodic))
}

// count returns the numbers of rings and vertices. It refuses what is empty or too large.
func count[Polygon ~[]Ring, Ring ~[]Point, Point ~[2]float64](polygons []Polygon) (rings, vertices int, err error) {
	if len(polygons) == 0 {
		return 0, 0, errors.New("polycarp: a fence needs at least one polygon")
	}
	for i, polygon := range polygons {
		if len(polygon) == 0 {
			return 0, 0, fmt.Errorf("polycarp: polygon %d has no rings", i)
		}
		rings += len(polygon)
		for j, ring := range polygon {
			if len(ring) == 0 {
				return 0, 0, fmt.Errorf("polycarp: polygon %d, ring %d has no vertices", i, j)
			}
			if vertices += len(ring); vertices > maxVertices {
				return 0, 0, fmt.Errorf("polycarp: a fence may have at most %d vertices", maxVertices)
			}
		}
	}
	return rings, vertices, nil
}

// estimate returns about how many vertices the tracer will add, or fewer. It
// passes over bad vertices, which have errors of their own.
func estimate[Polygon ~[]Ring, Ring ~[]Point, Point ~[2]float64](t *outline.Tracer, polygons []Polygon) (vertices float64) {
	for _, polygon := range polygons {
		for _, ring := range polygon {
			for i, a := range ring {
				if b := ring[(i+1)%len(ring)]; wgs84.Possible(a[0], a[1]) && wgs84.Possible(b[0], b[1]) {
					vertices += t.Estimate(a, b)
				}
			}
		}
	}
	return vertices
}

// check returns the first reason to refuse a ring.
func (s *settings) check(ring [][2]float64) error {
	for i, p := range ring {
		if err := s.checkPoint(p); err != nil {
			return fmt.Errorf("vertex %d: %w", i, err)
		}
	}
	if s.lonLat && !s.shortWay && !s.planar {
		for i, p := range ring {
			if q := ring[(i+1)%len(ring)]; outline.Ambiguous(p[0], q[0]) {
				return fmt.Errorf("vertex %d: the edge from (%v, %v) to (%v, %v) %w", i, p[0], p[1], q[0], q[1], ErrAntimeridian)
			}
		}
	}
	return nil
}

func (s *settings) checkPoint(p [2]float64) error {
	switch {
	case !plane.Finite(p[0], p[1]):
		return fmt.Errorf("(%v, %v) is not finite", p[0], p[1])
	case s.lonLat && math.Abs(p[1]) > 90:
		return fmt.Errorf("(%v, %v) is %w: the latitude is past 90° (are the axes swapped?)", p[0], p[1], ErrNotLonLat)
	case s.lonLat && math.Abs(p[0]) > 360:
		return fmt.Errorf("(%v, %v) is %w: the longitude is past 360°", p[0], p[1], ErrNotLonLat)
	}
	return nil
}

// add adds a polygon of closed rings to the outline, with its edges read as the options say.
func (s *settings) add(o *outline.Outline, polygon [][][2]float64) error {
	switch {
	case s.shortWay:
		return o.AddShortWay(polygon)
	case s.lonLat && !s.planar:
		o.AddLonLat(polygon)
	default:
		for i, ring := range polygon {
			o.AddPlanar(ring, i > 0)
		}
	}
	return nil
}

// indexed returns the fence of an outline.
func indexed(o *outline.Outline, fr frame, m *margins) (*Fence, error) {
	if len(o.Points) > grid.MaxPoints-grid.Padding {
		return nil, fmt.Errorf("polycarp: closing the rings and cutting them at the antimeridian gives more than %d vertices", grid.MaxPoints)
	}
	f := &Fence{frame: fr, margins: m}
	f.region.Init(o, region.Settings{Wraps: fr.periodic, Approximate: m.reach(true) != band.Reach{}}, m.metric(false))
	return f, nil
}
