// Package margin tells whether a point is within a given distance of a fence's rings.
package margin

import (
	"github.com/stablefp/stablefp/internal/fence/outline"
	"github.com/stablefp/stablefp/internal/fence/plane"
)

// A Margin is the band around the rings of an outline. It finds edges through
// a tree of polygons, each a tree of rings, each a tree of short chains.
type Margin struct {
	Metric
	edges    outline.Edges
	tree     plane.Tree
	polygons []polygon
}

type polygon struct {
	tree  plane.Tree
	rings []ring
}

type ring struct {
	tree   plane.Tree
	pieces []piece
	north  bool
}

// A piece is the edges numbered first to end-1.
type piece struct{ first, end int32 }

const pieceEdges = 6

// New returns the margin of an outline. It keeps o.Edges.
func New(o *outline.Outline, metric Metric) *Margin {
	m := &Margin{Metric: metric, edges: o.Edges}
	rings := make([]ring, len(o.Rings))
	for _, c := range o.Chains {
		r := &rings[c.Ring]
		for e := c.First; e < c.End; e += pieceEdges {
			r.pieces = append(r.pieces, piece{e, min(e+pieceEdges, c.End)})
		}
	}
	var boxes, polygonBoxes []plane.Box
	for i := range rings {
		boxes = boxes[:0]
		for _, p := range rings[i].pieces {
			boxes = append(boxes, o.Bounds(int(p.first), int(p.end)))
		}
		rings[i].tree, rings[i].north = plane.NewChainTree(boxes), o.Rings[i].North
	}
	for shell := 0; shell < len(rings); shell += len(boxes) {
		boxes = boxes[:0]
		whole := plane.Empty()
		for i := shell; i < len(rings) && int(o.Rings[i].Shell) == shell; i++ {
			boxes = append(boxes, o.Rings[i].Box)
			whole.Join(&o.Rings[i].Box)
		}
		m.polygons = append(m.polygons, polygon{plane.NewTree(boxes), rings[shell:][:len(boxes)]})
		polygonBoxes = append(polygonBoxes, whole)
	}
	m.tree = plane.NewTree(polygonBoxes)
	return m
}

// Near reports whether some ring is within the margin of the finite point.
func (m *Margin) Near(x, y float64) bool {
	return m.anyDisc(x, y, func(d Disc) bool {
		return m.tree.Any(d.mayMeet, func(i int) bool { return m.meets(&m.polygons[i], &d) })
	})
}

// WellInside reports whether some polygon holds the finite point and has no
// ring within the margin of it. Only where polygons overlap can that be so of a Near point.
func (m *Margin) WellInside(x, y float64) bool {
	if len(m.polygons) == 1 {
		return false
	}
	return m.tree.Any(func(b *plane.Box) bool { return b.Holds(x, y) }, func(i int) bool {
		p := &m.polygons[i]
		return !m.anyDisc(x, y, func(d Disc) bool { return m.meets(p, &d) }) && m.holds(p, x, y)
	})
}

func (m *Margin) meets(p *polygon, d *Disc) bool {
	return p.tree.Any(d.mayMeet, func(i int) bool {
		r := &p.rings[i]
		return r.tree.Any(d.mayMeet, func(j int) bool { return d.Meets(&m.edges, int(r.pieces[j].first), int(r.pieces[j].end)) })
	})
}

// holds reports whether the polygon holds a point that is on none of its rings.
func (m *Margin) holds(p *polygon, x, y float64) bool {
	inHole := func(i int) bool { return i > 0 && m.ringHolds(&p.rings[i], x, y) }
	return m.ringHolds(&p.rings[0], x, y) && !p.tree.Any(func(b *plane.Box) bool { return b.Holds(x, y) }, inHole)
}

func (m *Margin) ringHolds(r *ring, x, y float64) bool {
	odd := r.north
	onRay := func(b *plane.Box) bool { return b.Lo[0] <= x && x <= b.Hi[0] && y <= b.Hi[1] }
	r.tree.Any(onRay, func(i int) bool {
		for e := r.pieces[i].first; e < r.pieces[i].end; e++ {
			above, _ := m.edges.Cross(int(e), x, y, true)
			odd = odd != above
		}
		return false
	})
	return odd
}
