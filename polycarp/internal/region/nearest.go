package region

import (
	"math"

	"github.com/stablefp/stablefp/polycarp/internal/grid"
	"github.com/stablefp/stablefp/polycarp/internal/plane"
	"github.com/stablefp/stablefp/polycarp/internal/ringtree"
)

// Nearest bounds the distance to the boundary, in metres or in the coordinates.
//
// From outside, the nearest point of any ring is boundary: were it inside a
// polygon, that polygon's rings would be nearer. From inside it may be buried,
// and a slower search then looks for the nearest that is not. Approximate
// polygons may truly part where they seem to overlap, so their lower bound stays.
func (r *Region) Nearest(x, y float64, meters bool) plane.Nearest {
	q := ringtree.Query{X: r.onMap(x), Y: y, Meters: meters, Wraps: r.Wraps}
	if meters {
		if n, ok := r.nearby(q.X, y); ok {
			return n
		}
	}
	ring, mayBeBuried := r.Tree.Nearest(q)
	if !mayBeBuried || r.Grid.Locate(q.X, y, true) != plane.Inside && !r.overhangs(meters) {
		return ring
	}
	q.SkipBuried, q.Grid = true, &r.Grid
	unburied, _ := r.Tree.Nearest(q)
	if r.Approximate || unburied.Lo < ring.Lo {
		unburied.Lo = ring.Lo
	}
	return unburied
}

// nearby is Nearest in metres for a point by an edge, from the grid alone. The
// edges of the point's own cell tell how far to look for a nearer one.
func (r *Region) nearby(x, y float64) (_ plane.Nearest, ok bool) {
	if !r.Grid.Box.Holds(x, y) || !r.gridServes(true) {
		return plane.Nearest{}, false
	}
	leaf := r.Grid.Leaf(r.Grid.RootWithin(x, y), x, y)
	if _, plain := leaf.Answer(); plain {
		return plane.Nearest{}, false
	}
	var n ringtree.Nearby
	var own, around grid.EdgeSet
	n.Start(x, y)
	r.Grid.Collect(leaf, &own)
	for e := own.Next(); e >= 0; e = own.Next() {
		n.Measure(&r.Grid.Edges, e)
	}
	dx, dy, ok := n.Extent()
	if !ok || math.Abs(x)+dx >= 180 {
		return plane.Nearest{}, false
	}
	r.Grid.Survey(x-dx, y-dy, x+dx, y+dy, &around)
	for e := around.Next(); e >= 0; e = around.Next() {
		n.Measure(&r.Grid.Edges, e)
	}
	return n.Result(&r.Grid.Edges), around.Complete() && !r.Tree.MayBeBuried(n.Edge)
}
