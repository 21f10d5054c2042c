package polycarp

import (
	"errors"

	"github.com/stablefp/stablefp/polycarp/internal/band"
	"github.com/stablefp/stablefp/polycarp/internal/plane"
	"github.com/stablefp/stablefp/polycarp/internal/region"
)

func (f *Fence) lonLat() bool   { return f.frame.lonLat }
func (f *Fence) local() bool    { return f != nil && f.frame.local }
func (f *Fence) periodic() bool { return f.frame.periodic }

// bounds returns a box that covers the shape, without its margin. If the fence
// is periodic, the box is on the map.
func (f *Fence) bounds() plane.Box {
	if f.round != nil {
		return f.round.Bounds()
	}
	return f.region.Grid.Box
}

// vertices returns about how many the fence has. A circle has none.
func (f *Fence) vertices() int { return len(f.region.Grid.Edges.Points) }

// An edge runs from a to b. An end beyond the antimeridian is off by at most 2⁻⁴⁴.
type edge struct{ a, b [2]float64 }

// edgesNear calls visit once with each edge whose box meets the given one, until
// it returns false. A periodic fence has each copy of an edge that meets the
// map. A circle has no edges.
func (f *Fence) edgesNear(box plane.Box, visit func(edge) bool) {
	if f.round != nil {
		return
	}
	edges := &f.region.Grid.Edges
	f.region.Tree.AnyEdge(box.Meets, func(i int) bool {
		var e edge
		e.a[0], e.a[1] = edges.Rounded(i)
		e.b[0], e.b[1] = edges.Rounded(i + 1)
		around := plane.Around(e.a[0], e.a[1], e.b[0], e.b[1])
		return around.Meets(&box) && !visit(e)
	})
}

// joinFences returns the union of the footprints of one or more fences of
// polygons, with the largest of their margins. An edge that two polygons share
// side by side, vertex for vertex, is no boundary in it.
func joinFences(fences []*Fence) (*Fence, error) {
	var margin, tolerance band.Reach
	var regions []*region.Region
	joined := fences[0].frame
	for _, f := range fences {
		switch {
		case f.round != nil:
			return nil, errors.New("polycarp: a circle has no edges to share")
		case f.frame.periodic != joined.periodic:
			return nil, errors.New("polycarp: fences on the globe and in the plane cannot be joined")
		}
		margin, tolerance = margin.Max(f.blur.reach(false)), tolerance.Max(f.blur.reach(true))
		joined.lonLat, joined.earthly = joined.lonLat && f.frame.lonLat, joined.earthly && f.frame.earthly
		regions = append(regions, &f.region)
	}
	if margin.Meters > 0 && !joined.earthly {
		return nil, errors.New("polycarp: a fence with a margin in metres cannot be joined with one that is not in longitude and latitude")
	}
	return indexed(region.Join(regions), joined, newBlur(margin, tolerance, joined.periodic))
}
