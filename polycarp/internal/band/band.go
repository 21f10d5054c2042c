// Package band tells whether a point is within a given distance of a fence's rings.
package band

import (
	"slices"

	"github.com/stablefp/stablefp/polycarp/internal/outline"
	"github.com/stablefp/stablefp/polycarp/internal/plane"
)

// A Margin is the band around the rings of an outline. It finds edges through
// a tree of polygons, each a tree of rings, each a tree of short chains.
type Margin struct {
	Metric
	edges    outline.Edges
	tree     plane.Tree
	polygons forest // of rings
	rings    forest // of pieces
	pieces   []piece
	north    []bool // by ring
}

// A piece is the edges numbered first to end-1.
type piece struct{ first, end int32 }

const pieceEdges = 6

// New returns the margin of an outline. It keeps o.Edges.
func New(o *outline.Outline, metric Metric) *Margin {
	m := &Margin{Metric: metric, edges: o.Edges, north: make([]bool, len(o.Rings))}
	var boxes, polygonBoxes []plane.Box
	chains := o.Chains
	for i, r := range o.Rings {
		for boxes = boxes[:0]; len(chains) > 0 && int(chains[0].Ring) == i; chains = chains[1:] {
			for e := chains[0].First; e < chains[0].End; e += pieceEdges {
				p := piece{e, min(e+pieceEdges, chains[0].End)}
				m.pieces, boxes = append(m.pieces, p), append(boxes, o.Bounds(int(p.first), int(p.end)))
			}
		}
		m.rings.add(boxes, plane.NewChainTree)
		m.north[i] = r.North
	}
	for shell := 0; shell < len(o.Rings); shell += len(boxes) {
		boxes = boxes[:0]
		whole := plane.Empty()
		for i := shell; i < len(o.Rings) && int(o.Rings[i].Shell) == shell; i++ {
			boxes = append(boxes, o.Rings[i].Box)
			whole.Join(&o.Rings[i].Box)
		}
		m.polygons.add(boxes, plane.NewTree)
		polygonBoxes = append(polygonBoxes, whole)
	}
	m.tree, m.pieces = plane.NewTree(polygonBoxes), slices.Clone(m.pieces)
	m.polygons.trim()
	m.rings.trim()
	return m
}

// Near reports whether some ring is within the margin of the finite point.
func (m *Margin) Near(x, y float64) bool {
	return m.anyDisc(x, y, func(d Disc) bool {
		return m.tree.Any(d.mayMeet, func(polygon int) bool { return m.meets(polygon, &d) })
	})
}

// WellInside reports whether some polygon holds the finite point and has no
// ring within the margin of it. Only where polygons overlap can that be so of a Near point.
func (m *Margin) WellInside(x, y float64) bool {
	if len(m.tree) == 1 {
		return false
	}
	return m.tree.Any(func(b *plane.Box) bool { return b.Holds(x, y) }, func(polygon int) bool {
		return !m.anyDisc(x, y, func(d Disc) bool { return m.meets(polygon, &d) }) && m.holds(polygon, x, y)
	})
}

func (m *Margin) meets(polygon int, d *Disc) bool {
	return m.polygons.anyItem(polygon, d.mayMeet, func(ring int) bool {
		return m.rings.anyItem(ring, d.mayMeet, func(i int) bool { return d.Meets(&m.edges, int(m.pieces[i].first), int(m.pieces[i].end)) })
	})
}

// holds reports whether the polygon holds a point that is on none of its rings.
func (m *Margin) holds(polygon int, x, y float64) bool {
	shell := int(m.polygons.starts[polygon].item)
	inHole := func(ring int) bool { return ring != shell && m.ringHolds(ring, x, y) }
	return m.ringHolds(shell, x, y) && !m.polygons.anyItem(polygon, func(b *plane.Box) bool { return b.Holds(x, y) }, inHole)
}

func (m *Margin) ringHolds(ring int, x, y float64) bool {
	odd := m.north[ring]
	onRay := func(b *plane.Box) bool { return b.Lo[0] <= x && x <= b.Hi[0] && y <= b.Hi[1] }
	m.rings.anyItem(ring, onRay, func(i int) bool {
		for e := m.pieces[i].first; e < m.pieces[i].end; e++ {
			above, _ := m.edges.Cross(int(e), x, y, true)
			odd = odd != above
		}
		return false
	})
	return odd
}
