// Package globe turns the shapes in zone files into rings of longitude and latitude.
package globe

import (
	"errors"
	"math"
	"slices"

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
	s.start, s.angle = bearings[0], direction*angle
	s.steps = s.stepsWithin(Tolerance)
	return s, nil
}

// stepsWithin returns how many chords follow the sweep to within so many metres.
func (s *sweep) stepsWithin(meters float64) int {
	// On a plane a chord over the angle a lies within r·a²/8 of its arc, and on
	// a convex surface nearer still. The 1 cm is for the error of package wgs84.
	step := min(math.Sqrt(8*(meters-0.01)/max(s.radii[0], s.radii[1]))/wgs84.Degree, 15)
	return int(math.Ceil(math.Abs(s.angle) / step))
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

// Rounded is how many metres the radii at an arc's ends may differ by through
// rounding alone: about a second of latitude.
const Rounded = 30

// maxGaps limits the vertices of one hatched arc. It is even.
const maxGaps = 200

// hatching plans arcs that fill the band between the sweep's two radii: so many gaps
// between them, each arc of so many chords. No gaps means that the band is too narrow to need them.
//
// A point of the band is within half a gap of an arc, and that arc within a quarter
// of a gap of its chords. So it is within 3/4 of a gap of a chord, which is the metres.
func (s *sweep) hatching() (gaps, steps int, meters float64) {
	band := math.Abs(s.radii[0] - s.radii[1])
	if band <= Rounded {
		return 0, 0, band
	}
	gaps = min(2*int(math.Ceil(0.75*band/Rounded/2)), maxGaps)
	gap := band / float64(gaps)
	return gaps, s.stepsWithin(gap / 4), 0.75 * gap
}

// hatch appends a path that runs to and fro along the planned arcs. With an even number
// of gaps it starts and ends where the sweep does, and since it stays in the band, it
// leaves every point outside the band on the side where the sweep would.
func (s *sweep) hatch(ring [][2]float64, gaps, steps int) [][2]float64 {
	ring = append(ring, s.Ends[0])
	for i := range gaps + 1 {
		radius := s.radii[0] + float64(float64(i)/float64(gaps)*(s.radii[1]-s.radii[0]))
		pass := sweep{Arc: &model.Arc{Circle: model.Circle{Center: s.Center, Meters: radius}}, start: s.start, angle: s.angle, radii: [2]float64{radius, radius}, steps: steps}
		first := len(ring)
		if ring = pass.appendTo(ring); i%2 == 1 {
			slices.Reverse(ring[first:])
		}
	}
	return append(ring, s.Ends[1])
}

// A Tracing is a border as rings with geodesic edges.
type Tracing struct {
	Outline [][2]float64 // to draw
	Fence   [][2]float64 // comes within Meters of every place where the border may run
	Meters  float64
	Hatched bool // so that the two differ
}

// Trace follows a border.
//
// The two ends of an arc are seldom at quite the same distance from its centre, and its
// author may have meant either. The outline passes evenly from one radius to the other.
// A small difference is added to the metres. But those count all round the ring, so a
// wide band is hatched instead: that makes all of it uncertain, and little else.
func Trace(border []model.Step) (t Tracing, err error) {
	for _, step := range border {
		first := len(t.Outline)
		if step.Arc == nil {
			t.Outline = append(t.Outline, step.Vertex)
		} else {
			s, err := newSweep(step.Arc, len(border) == 1)
			if err != nil {
				return t, err
			}
			gaps, steps, meters := s.hatching()
			t.Outline, t.Meters = s.appendTo(t.Outline), max(t.Meters, Tolerance+meters)
			if gaps > 0 {
				if !t.Hatched {
					t.Fence, t.Hatched = slices.Clone(t.Outline[:first]), true
				}
				t.Fence = s.hatch(t.Fence, gaps, steps)
				continue
			}
		}
		if t.Hatched {
			t.Fence = append(t.Fence, t.Outline[first:]...)
		}
	}
	if !t.Hatched {
		t.Fence = t.Outline
	}
	return t, nil
}

// Cost estimates, without making them, how many vertices a shape's arcs and geodesics need.
func Cost(shape *model.Shape, geodesic bool) (vertices float64) {
	var corners [][2]float64
	for _, step := range shape.Border {
		if step.Arc == nil {
			corners = append(corners, step.Vertex)
		} else if s, err := newSweep(step.Arc, len(shape.Border) == 1); err == nil {
			vertices += float64(s.steps)
			if gaps, steps, _ := s.hatching(); gaps > 0 {
				vertices += float64((gaps + 1) * (steps + 1))
			}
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
