package ringtree

import (
	"github.com/stablefp/stablefp/polycarp/internal/band"
	"github.com/stablefp/stablefp/polycarp/internal/outline"
	"github.com/stablefp/stablefp/polycarp/internal/plane"
)

// Bury tells the tree, by edge, which may be buried: have a point inside another polygon.
// Every point of any other edge is boundary.
func (t *Tree) Bury(edges []bool) { t.buried = edges }

// Overlaps reports whether any edge MayBeBuried.
func (t *Tree) Overlaps() bool { return t.buried != nil }

// MayBeBuried is false only if every point of edge e is boundary.
func (t *Tree) MayBeBuried(e int) bool { return t.buried != nil && t.buried[e] }

// Near returns an edge that the probe or a copy of it meets, or else -1.
func (t *Tree) Near(p *band.Probe) int { return t.near(&t.root, p) }

func (t *Tree) near(n *node, p *band.Probe) int {
	edge := -1
	if p.AnyCopy(func(p band.Probe) bool {
		return t.anyEdge(n, p.MayMeet, func(e int) bool { edge = e; return p.Meets(t.edges, e) })
	}) {
		return edge
	}
	return -1
}

// WellInside reports whether one polygon holds the whole probe, which starts on the map.
func (t *Tree) WellInside(p *band.Probe) bool {
	start := outline.SiteAt(p.X0, p.Y0)
	return t.anyNode(&t.root, polygon, start.In, func(n *node) bool { return t.near(n, p) < 0 && t.holds(n, &start) })
}

// AllInMargin reports whether every point of a probe's segment is within reach of an
// edge, and none is well inside a polygon. That is so if the segment runs along
// one edge of each polygon that it is in or near. The probe starts on the map.
func (t *Tree) AllInMargin(p *band.Probe) bool {
	start, alongSome := outline.SiteAt(p.X0, p.Y0), false
	mayMeet := func(b *plane.Box) bool { return p.AnyCopy(func(p band.Probe) bool { return p.MayMeet(b) }) }
	mayEnter := t.anyNode(&t.root, polygon, mayMeet, func(n *node) bool {
		if t.alongEdge(n, p) {
			alongSome = true
			return false
		}
		return t.near(n, p) >= 0 || t.holds(n, &start)
	})
	return alongSome && !mayEnter
}

// alongEdge reports whether one edge of n is within reach of all of a probe's segment.
func (t *Tree) alongEdge(n *node, p *band.Probe) bool {
	return p.AnyCopy(func(p band.Probe) bool {
		start, end := p.Ends()
		return t.anyEdge(n,
			func(b *plane.Box) bool { return start.MayMeet(b) && end.MayMeet(b) },
			func(e int) bool { return start.Meets(t.edges, e) && end.Meets(t.edges, e) })
	})
}

// inside reports whether a site on the map is strictly inside some polygon.
func (t *Tree) inside(s *outline.Site) bool {
	return t.anyNode(&t.root, polygon, s.In, func(n *node) bool { return t.holds(n, s) })
}

// holds reports whether a site is inside a polygon's shell, outside its holes and on none of them.
func (t *Tree) holds(polygon *node, s *outline.Site) bool {
	inShell := false
	excluded := t.anyNode(polygon, ring, s.In, func(n *node) bool {
		odd := n.kind&north != 0
		on := t.anyEdge(n, s.Below, func(e int) bool {
			above, on := t.edges.CrossSite(e, s)
			odd = odd != above
			return on
		})
		inShell = inShell || n.kind&hole == 0
		return on || odd == (n.kind&hole != 0)
	})
	return inShell && !excluded
}

// AnyContact reports whether found is true of some edge that touches s.
func (t *Tree) AnyContact(s *outline.Segment, found func(edge int) bool) bool {
	box := s.Box()
	// The line that picks the boxes has rounded ends.
	line := band.Reach{}.Metric(false)
	if s.A.Shift != 0 || s.B.Shift != 0 {
		line = line.Widened(band.SeamError)
	}
	p := line.Probe(s.A.X+s.A.Shift, s.A.Y, s.B.X+s.B.Shift, s.B.Y)
	return t.AnyEdge(
		func(b *plane.Box) bool { return b.Meets(&box) && !p.Passes(b) },
		func(e int) bool { return t.edges.Touches(e, s) && found(e) })
}

// MeetsBoundary reports whether a segment that starts Inside has a point of the
// boundary. If wraps is set, only its part on the map counts.
//
// Take its first such point. Just before it, some polygon held the segment. So
// the point is where the segment first touches an edge of that polygon, and is
// among the Contacts. It is enough to locate each of those.
func (t *Tree) MeetsBoundary(s *outline.Segment, wraps bool) bool {
	return t.AnyContact(s, func(e int) bool {
		if !t.MayBeBuried(e) {
			return true
		}
		edge := t.edges.Segment(e)
		sites, n := s.Contacts(&edge)
		return n > 0 && t.onBoundary(&sites[0], wraps) || n > 1 && t.onBoundary(&sites[1], wraps)
	})
}

// onBoundary reports whether a site on an edge is on the map, and inside no polygon.
func (t *Tree) onBoundary(s *outline.Site, wraps bool) bool {
	return (!wraps || s.Compare(0, -180) >= 0 && s.Compare(0, 180) <= 0) && !t.inside(s)
}
