package geofile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/stablefp/stablefp/polycarp/geofile/internal/model"
	"github.com/stablefp/stablefp/polycarp/internal/plane"
)

// findAreas turns a feature's points into circles if it gives them a radius,
// and its closed lines into polygons if asked. It reports a point or a line
// that stays one, though it may be meant as a zone.
func findAreas(f *model.Feature, closedLines bool) (doubt error) {
	if !slices.ContainsFunc(f.Shapes, func(s model.Shape) bool { return len(s.Points)+len(s.Lines) > 0 }) && hasArea(f) {
		return nil
	}
	radius, err := f.Properties.Radius()
	if !hasArea(f) { // else the points are labels, and the radius tells how a polygon was drawn
		doubt = err
	} else if slices.ContainsFunc(f.Shapes, func(s model.Shape) bool { return len(s.Polygons) > 0 }) {
		if radius > 0 {
			doubt = strayCenter(f)
		}
		radius = 0
	}
	var open [][][2]float64
	for i := range f.Shapes {
		shape := &f.Shapes[i]
		if radius > 0 {
			shape.Encircle(radius)
		}
		shape.Lines = slices.DeleteFunc(shape.Lines, func(line [][2]float64) bool {
			switch {
			case len(line) == 0:
			case !closes(line):
				open = append(open, line)
				return false
			case closedLines:
				shape.Polygons = append(shape.Polygons, [][][2]float64{line})
			default:
				doubt = cmp.Or(doubt, errors.New("it is a line that closes, which may be the outline of a zone; ClosedLines() takes it as one"))
				return false
			}
			return true
		})
	}
	switch {
	case doubt != nil:
		return doubt
	case joinUp(open):
		return errors.New("its lines join up, and may be the outline of a zone; make them a polygon")
	case radius > 0 && len(open) > 0:
		return errors.New("it is a line with a radius, and corridors are not supported; draw it as a polygon")
	case radius > 0 && !hasArea(f):
		return errors.New("it has a radius, but no centre")
	}
	return nil
}

// strayCenter reports a point that is too far from a feature's polygons to be
// their centre, so that the feature's radius may be its own.
func strayCenter(f *model.Feature) error {
	around := plane.Empty()
	for _, shape := range f.Shapes {
		for _, polygon := range shape.Polygons {
			for _, v := range polygon[0] {
				around.Add(v[0], v[1])
			}
		}
	}
	for _, shape := range f.Shapes {
		for _, p := range shape.Points {
			// The polygon may be spelt past the antimeridian, and its centre not.
			if x := around.Lo[0] + math.Mod(math.Mod(p[0]-around.Lo[0], 360)+360, 360); !around.Holds(p[0], p[1]) && !around.Holds(x, p[1]) {
				return fmt.Errorf("it has a radius, and the point (%v, %v) away from its polygons; if that is a circle, make it a feature of its own", p[0], p[1])
			}
		}
	}
	return nil
}

func hasArea(f *model.Feature) bool {
	return slices.ContainsFunc(f.Shapes, func(s model.Shape) bool { return s.HasArea() })
}

// closes reports whether a line ends within a twentieth of its length of its
// start, as one does that is drawn round a field by hand.
func closes(line [][2]float64) bool {
	apart := func(a, b [2]float64) float64 { return math.Hypot(a[0]-b[0], a[1]-b[1]) }
	length := 0.0
	for i := 1; i < len(line); i++ {
		length += apart(line[i-1], line[i])
	}
	return len(line) >= 4 && 20*apart(line[0], line[len(line)-1]) <= length
}

// joinUp reports whether every end of the lines meets another.
func joinUp(lines [][][2]float64) bool {
	ends := map[[2]float64]int{}
	for _, line := range lines {
		ends[line[0]]++
		ends[line[len(line)-1]]++
	}
	for _, count := range ends {
		if count == 1 {
			return false
		}
	}
	return len(lines) > 1
}

// leftOver describes the points and lines of a feature, or returns "" if it has none.
func leftOver(f *model.Feature) string {
	points := slices.ContainsFunc(f.Shapes, func(s model.Shape) bool { return len(s.Points) > 0 })
	switch lines := slices.ContainsFunc(f.Shapes, func(s model.Shape) bool { return len(s.Lines) > 0 }); {
	case points && lines:
		return "points and lines"
	case points:
		return "a point"
	case lines:
		return "a line"
	}
	return ""
}
