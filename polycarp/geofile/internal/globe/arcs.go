// Package globe turns the shapes in zone files into rings of longitude and latitude.
package globe

import (
	"errors"
	"math"

	"github.com/stablefp/stablefp/polycarp/geofile/internal/model"
	"github.com/stablefp/stablefp/polycarp/internal/wgs84"
)

// Tolerance is how far, in metres, a ring may stray from an arc, and a fence from a geodesic.
const Tolerance = 0.25

// maxRadius keeps an arc far from the opposite side of the Earth, where geodesics cross.
const maxRadius = 5_000_000

// A sweep is an arc in polar coordinates round its centre.
type sweep struct {
	*model.Arc
	start, angle float64    // in degrees, clockwise from north
	radii        [2]float64 // at its ends
	steps        int
}

func newSweep(arc *model.Arc, alone bool) (sweep, error) {
	s := sweep{Arc: arc, radii: [2]float64{arc.Meters, arc.Meters}}
	bearings := arc.Bearings
	if arc.Meters == 0 {
		for i, end := range arc.Ends {
			s.radii[i], bearings[i], _ = wgs84.Inverse(arc.Center[0], arc.Center[1], end[0], end[1]) // it fails only past maxRadius
		}
	}
	radius := max(s.radii[0], s.radii[1])
	if radius > maxRadius || min(s.radii[0], s.radii[1]) == 0 {
		return s, errors.New("an arc's radius must be above 0, and at most 5,000 km")
	}
	direction := 1.0
	if !arc.Clockwise {
		direction = -1
	}
	angle := math.Mod(direction*(bearings[1]-bearings[0]), 360)
	if angle == 0 && bearings[0] == bearings[1] && !alone {
		return s, errors.New("an arc ends where it starts, so it may be a point or a whole circle")
	}
	if angle <= 0 {
		angle += 360
	}
	// On a plane a chord over the angle a lies within r·a²/8 of its arc, and on
	// a convex surface nearer still. The 1 cm is for the error of package wgs84.
	step := min(math.Sqrt(8*(Tolerance-0.01)/radius)/wgs84.Degree, 15)
	s.start, s.angle, s.steps = bearings[0], direction*angle, int(math.Ceil(angle/step))
	return s, nil
}

func (s *sweep) appendTo(ring [][2]float64) [][2]float64 {
	first := len(ring)
	for i := range s.steps + 1 {
		t := float64(i) / float64(s.steps)
		lon, lat := wgs84.Direct(s.Center[0], s.Center[1], s.start+float64(t*s.angle), s.radii[0]+float64(t*(s.radii[1]-s.radii[0])))
		ring = append(ring, [2]float64{lon, lat})
	}
	if s.Meters == 0 {
		ring[first], ring[len(ring)-1] = s.Ends[0], s.Ends[1]
	}
	return ring
}

// Trace returns a ring whose geodesic edges lie within so many metres of a border.
//
// The two ends of an arc are seldom at quite the same distance from its centre.
// The ring passes evenly from one radius to the other, and the difference is
// added to the metres, so they hold whichever radius the author meant.
func Trace(border []model.Step) (ring [][2]float64, meters float64, err error) {
	for _, step := range border {
		if step.Arc == nil {
			ring = append(ring, step.Vertex)
			continue
		}
		s, err := newSweep(step.Arc, len(border) == 1)
		if err != nil {
			return nil, 0, err
		}
		ring, meters = s.appendTo(ring), max(meters, Tolerance+math.Abs(s.radii[0]-s.radii[1]))
	}
	return ring, meters, nil
}

// Cost estimates, without making them, how many vertices a shape's arcs and geodesics need.
func Cost(shape *model.Shape, geodesic bool) (vertices float64) {
	var corners [][2]float64
	for _, step := range shape.Border {
		if step.Arc == nil {
			corners = append(corners, step.Vertex)
		} else if s, err := newSweep(step.Arc, len(shape.Border) == 1); err == nil {
			vertices += float64(s.steps)
			s.steps = 1
			corners = s.appendTo(corners)
		}
	}
	// A straight piece strays from a geodesic by an eighth of its acceleration,
	// which falls with the square of the number of pieces.
	pieces := func(_, acceleration float64) { vertices += math.Floor(math.Sqrt(acceleration / (8 * Tolerance))) }
	if geodesic {
		measureEdges([][][][2]float64{{corners}}, pieces)
		measureEdges(shape.Polygons, pieces)
	}
	return vertices
}

// ChordError bounds the metres between the polygons' geodesic edges and the
// ground below straight lines through space with the same ends.
//
// That ground track lies in a plane that is tilted from the vertical by at most
// the angle between the vertical and the way to the Earth's centre, e²/2. A
// chord of length L sinks L²/8R, and the track moves by that times the tilt.
// The bound has a factor of 2 to spare.
func ChordError(polygons [][][][2]float64) (meters float64) {
	measureEdges(polygons, func(length, _ float64) {
		meters = max(meters, wgs84.Eccentricity2*length*length/(8*wgs84.LeastRadius))
	})
	return meters
}

// measureEdges gives [wgs84.Line] of each edge, taken the short way.
func measureEdges(polygons [][][][2]float64, use func(length, acceleration float64)) {
	for _, polygon := range polygons {
		for _, ring := range polygon {
			for i, a := range ring {
				if b := ring[(i+1)%len(ring)]; wgs84.Possible(a[0], a[1]) && wgs84.Possible(b[0], b[1]) {
					use(wgs84.Line(math.Remainder(b[0]-a[0], 360), a[1], b[1]))
				}
			}
		}
	}
}
