package globe

import (
	"math"
	"slices"

	"github.com/stablefp/stablefp/polycarp/geofile/internal/model"
	"github.com/stablefp/stablefp/polycarp/internal/plane"
	"github.com/stablefp/stablefp/polycarp/internal/wgs84"
)

const (
	// everywhere is more metres than lie between any two places, and everywhereInPlane more units.
	everywhere, everywhereInPlane = 20_100_000, 1e15

	// convex is a radius below which a disc holds the geodesics between its points.
	convex = 9_000_000

	// unknownSize is the radius that is allowed for a zone of which only one place is known.
	unknownSize = 10_000
)

// Whereabouts returns a disc that holds all that could be read of a feature, with its edges
// and arcs. If some of it could not be read, the disc is twice as wide. If none could, known
// is false and the disc holds every place. If planar, its radius is in the file's units.
func Whereabouts(f *model.Feature, planar bool) (disc model.Circle, known bool) {
	whole := model.Circle{Meters: everywhere}
	if planar {
		whole.Meters = everywhereInPlane
	}
	box, reach, complete := survey(f, planar)
	if box.Lo[0] > box.Hi[0] {
		return whole, false
	}
	disc.Center = [2]float64{float64(box.Lo[0]/2) + float64(box.Hi[0]/2), float64(box.Lo[1]/2) + float64(box.Hi[1]/2)}
	width := box.Hi[0] - box.Lo[0]
	if planar {
		disc.Meters = math.Hypot(width, box.Hi[1]-box.Lo[1]) / 2
	} else { // no straight line from the middle of the box is longer than the bound for one to a corner
		south, _ := wgs84.Line(width/2, disc.Center[1], box.Lo[1])
		north, _ := wgs84.Line(width/2, disc.Center[1], box.Hi[1])
		disc.Meters = max(south, north)
	}
	switch disc.Meters += reach; {
	case disc.Meters == 0:
		disc.Meters = unknownSize
	case complete:
		disc.Meters *= 1.01
	default:
		disc.Meters *= 2
	}
	if !(disc.Meters < whole.Meters) || !planar && (width > 180 || disc.Meters > convex) {
		return whole, true
	}
	return disc, true
}

// survey returns the box round a feature's vertices and centres, how far the
// feature reaches from those, and whether they are all that it has.
func survey(f *model.Feature, planar bool) (box plane.Box, reach float64, complete bool) {
	box, complete = plane.Empty(), f.Fault == nil
	if radius, _ := f.Properties.Radius(); radius > 0 {
		reach = radius
	}
	for _, s := range slices.Concat(f.Shapes, f.Properties.StrayShapes()) {
		places := slices.Concat(slices.Concat(slices.Concat(s.Polygons...)...), slices.Concat(s.Lines...), s.Points)
		reach, complete = max(reach, s.Reach), complete && len(s.Points) == 0
		circles := slices.Clone(s.Circles)
		for _, step := range s.Border {
			if step.Arc == nil {
				places = append(places, step.Vertex)
			} else {
				arc, _ := newSweep(step.Arc, true) // a bad arc has its radii too
				circles = append(circles, model.Circle{Center: arc.Center, Meters: max(arc.radii[0], arc.radii[1])})
			}
		}
		for _, c := range circles {
			if places = append(places, c.Center); c.Meters > reach {
				reach = c.Meters
			}
		}
		for _, p := range places {
			if !plane.Finite(p[0], p[1]) || !planar && (math.Abs(p[0]) > MaxLongitude || math.Abs(p[1]) > 90) {
				complete = false
				continue
			}
			if started := box.Lo[0] <= box.Hi[0]; started && !planar && s.Edges != model.Straight { // its edges go the short way
				p[0] = box.Lo[0] + math.Remainder(p[0]-box.Lo[0], 360)
			}
			box.Add(p[0], p[1])
		}
	}
	return box, reach, complete
}
