package region

import (
	"slices"

	"github.com/stablefp/stablefp/polycarp/internal/band"
	"github.com/stablefp/stablefp/polycarp/internal/outline"
	"github.com/stablefp/stablefp/polycarp/internal/plane"
)

// These bound the cuts, of which many long edges on one line could make a square
// number. An edge that is left whole only stays a boundary.
const cutsPerVertex, spareCuts = 16, 1 << 16

// cutAtJunctions cuts each edge at the vertices that lie exactly on it, so that an
// edge that is shared in part becomes edges that are shared whole or not at all. The
// pieces have the very points of the edge, so no ring changes what it holds.
//
// Approximate regions take no part. Their true edges are not the lines given, so
// a vertex on such a line may be off the edge, and leave a gap.
func (j *joiner) cutAtJunctions(regions []*Region) {
	var exact []*joinedRing
	for i := range j.rings {
		if ring := &j.rings[i]; !regions[ring.region].Approximate {
			exact = append(exact, ring)
		}
	}
	vertices := j.vertices(exact)
	boxes := make([]plane.Box, len(vertices))
	for i, p := range vertices {
		boxes[i] = plane.At(p.X+p.Shift, p.Y)
	}
	tree, room := plane.NewTree(boxes), cutsPerVertex*len(vertices)+spareCuts
	for _, ring := range exact {
		pieces := make([]outline.Segment, 0, len(ring.Edges))
		for _, s := range ring.Edges {
			var cuts []outline.Point
			if room > 0 {
				cuts = verticesWithin(s, tree, vertices)
				room -= len(cuts)
			}
			if len(cuts) == 0 {
				pieces = append(pieces, s)
				continue
			}
			for _, p := range append(cuts, s.B) {
				// A piece beyond the antimeridian is left to the edge's copy on the other side of the map.
				if isBeyond := j.offMap(s.A)*j.offMap(p) > 0; !isBeyond {
					pieces = append(pieces, outline.Segment{A: s.A, B: p})
				}
				s.A = p
			}
		}
		if len(pieces) > 0 {
			ring.Edges = pieces
		}
	}
}

// vertices returns those of the rings, each once. If an edge leaves the map, it adds their
// copies 360° away, so that both copies of that edge are cut alike.
func (j *joiner) vertices(rings []*joinedRing) (all []outline.Point) {
	seen := map[outline.Point]bool{}
	add := func(p outline.Point) {
		if !seen[p] {
			seen[p], all = true, append(all, p)
		}
	}
	for _, ring := range rings {
		for _, s := range ring.Edges {
			add(s.A)
			add(s.B)
		}
	}
	if slices.ContainsFunc(all, func(p outline.Point) bool { return j.offMap(p) != 0 }) {
		for _, p := range all {
			if j.offMap(p) == 0 {
				add(outline.Shifted([2]float64{p.X, p.Y}, 1))
				add(outline.Shifted([2]float64{p.X, p.Y}, -1))
			}
		}
	}
	return all
}

// offMap returns 1 for a point east of the map, -1 for one west of it, and else 0.
func (j *joiner) offMap(p outline.Point) int {
	switch {
	case j.wraps && p.X > 180-p.Shift:
		return 1
	case j.wraps && p.X < -180-p.Shift:
		return -1
	}
	return 0
}

// verticesWithin returns the vertices that lie on s between its ends, in order from A to B.
func verticesWithin(s outline.Segment, tree plane.Tree, vertices []outline.Point) (found []outline.Point) {
	// The rounded line only picks the vertices to test.
	box, line := s.Box(), band.Metric{}.Widened(band.SeamError).Probe(s.A.X+s.A.Shift, s.A.Y, s.B.X+s.B.Shift, s.B.Y)
	tree.Any(func(b *plane.Box) bool { return b.Meets(&box) && !line.Passes(b) }, func(i int) bool {
		if p := vertices[i]; p != s.A && p != s.B && s.Holds(p) {
			found = append(found, p)
		}
		return false
	})
	slices.SortFunc(found, outline.Point.Compare)
	if s.A.Compare(s.B) > 0 {
		slices.Reverse(found)
	}
	return found
}
