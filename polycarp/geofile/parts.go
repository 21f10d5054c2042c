package geofile

import (
	"errors"
	"fmt"
	"math"

	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/geofile/internal/globe"
	"github.com/stablefp/stablefp/polycarp/geofile/internal/model"
)

// A part is as much of a feature as one fence can hold: one circle, one border,
// or the polygons that agree in their system, their edges and their limits.
type part struct {
	model.Shape
	feature *model.Feature
}

func appendParts(parts []part, f *model.Feature) []part {
	type likeness struct {
		system         model.Kind
		edges          model.Edges
		floor, ceiling model.Level
	}
	places := map[likeness]int{}
	for _, shape := range f.Shapes {
		empty := part{model.Shape{System: shape.System, Edges: shape.Edges, Floor: shape.Floor, Ceiling: shape.Ceiling}, f}
		if len(shape.Polygons) > 0 {
			like := likeness{shape.System.Kind, shape.Edges, shape.Floor, shape.Ceiling}
			if _, seen := places[like]; !seen {
				places[like], parts = len(parts), append(parts, empty)
			}
			p := &parts[places[like]]
			if p.Polygons = append(p.Polygons, shape.Polygons...); shape.System.Foreign {
				p.System = shape.System
			}
		}
		if len(shape.Border) > 0 {
			parts = append(parts, empty)
			parts[len(parts)-1].Border, parts[len(parts)-1].Reach = shape.Border, shape.Reach
		}
		for i := range shape.Circles {
			parts = append(parts, empty)
			parts[len(parts)-1].Circles = shape.Circles[i : i+1]
		}
	}
	return parts
}

// beyond returns the first vertex, if any, whose x or y is not within ± the bounds.
func (p *part) beyond(x, y float64) (vertex [2]float64, found bool) {
	for _, polygon := range p.Polygons {
		for _, ring := range polygon {
			for _, v := range ring {
				if math.Abs(v[0]) > x || math.Abs(v[1]) > y {
					return v, true
				}
			}
		}
	}
	return vertex, false
}

func (p *part) fits(x, y float64) bool {
	_, found := p.beyond(x, y)
	return !found
}

// maxCurveVertices limits what a short file can cost.
const maxCurveVertices = 10_000_000

func (s *settings) checkCost(parts []part) error {
	total := 0.0
	for i := range parts {
		p := &parts[i]
		if total += globe.Cost(&p.Shape, s.isCurved(p)); total > maxCurveVertices {
			return p.feature.Fail(fmt.Errorf("%w: the arcs and geodesics up to here need more than %d vertices; split the file", ErrTooLarge, maxCurveVertices))
		}
	}
	return nil
}

func (s *settings) isCurved(p *part) bool {
	return p.Edges >= model.Geodesics || s.geodesic && p.System.Kind != model.Projected
}

// zone builds a part's footprint. Its system must be settled.
func (s *settings) zone(p *part) (zone Zone, err error) {
	zone = Zone{Name: p.feature.Name, Properties: p.feature.Properties, Polygons: p.Polygons}
	switch {
	case p.System.Kind == model.Projected && s.inMeters:
		err = errors.New("MarginMeters needs longitude and latitude, but the file declares a projected system; use Margin, in the file's units")
	case p.System.Kind == model.Projected && len(p.Circles) > 0:
		err = errors.New("a circle's radius is in metres, so its centre must be a longitude and latitude; " + model.Convert(""))
	case len(p.Circles) > 0:
		c := p.Circles[0]
		if math.Abs(c.Center[0]) > 360 && math.Abs(c.Center[0]) <= globe.MaxLongitude {
			c.Center[0] = math.Remainder(c.Center[0], 360)
		}
		if zone.Fence, err = polycarp.NewCircleMeters(c.Center[0], c.Center[1], c.Meters, s.margins...); err == nil {
			zone.Polygons = globe.Enclose(c)
		}
	case len(p.Border) > 0:
		traced, err := globe.Trace(p.Border)
		if err != nil {
			return zone, err
		}
		if traced.Hatched {
			p.feature.Assume(fmt.Sprintf("the ends of an arc differ by over %d m in their distance from its centre; all between the two radii is undecided", globe.Rounded))
		}
		zone.Polygons = [][][][2]float64{{traced.Outline}}
		zone.Fence, err = polycarp.NewFence([][][][2]float64{{traced.Fence}}, s.with(polycarp.Geodesic(globe.Tolerance), polycarp.ToleranceMeters(traced.Meters+p.Reach))...)
		return zone, err
	default:
		zone.Fence, err = s.fence(p, p.Polygons)
	}
	return zone, err
}

// fence builds a fence of some or all of a part's polygons.
func (s *settings) fence(p *part, polygons [][][][2]float64) (*polycarp.Fence, error) {
	if p.System.Kind == model.Projected || s.planar && p.Edges < model.Geodesics {
		return polycarp.NewFence(polygons, s.with(polycarp.Planar())...)
	}
	shortWay := s.shortWay || p.Edges != model.Straight || s.geodesic
	if p.System.Kind != model.Geographic && !shortWay {
		return polycarp.NewFence(polygons, s.with()...)
	}
	polygons, rounded := globe.Unwrap(polygons, shortWay)
	edges, tolerance := polycarp.LonLat(), 0.0
	switch {
	case s.isCurved(p) && rounded:
		return nil, errors.New("it reaches too far past ±180° of longitude for its edges to be geodesics")
	case s.isCurved(p):
		if edges = polycarp.Geodesic(globe.Tolerance); p.Edges == model.Chords && !s.geodesic {
			tolerance = globe.ChordError(polygons)
		}
	case shortWay:
		edges = polycarp.ShortWay()
	}
	if rounded {
		tolerance = globe.Rounding
	}
	return polycarp.NewFence(polygons, s.with(edges, polycarp.ToleranceMeters(tolerance))...)
}

// with adds the margin to a fence's options.
func (s *settings) with(opts ...polycarp.Option) []polycarp.Option { return append(opts, s.margins...) }
