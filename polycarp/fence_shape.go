package polycarp

import "github.com/stablefp/stablefp/polycarp/internal/plane"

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
