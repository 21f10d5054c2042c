// Package ringtree keeps a fence's edges in a tree of boxes, for the searches
// that reach too far for its grid: wide margins, long legs and the nearest edge.
//
// The top of the tree groups polygons. Each polygon's part groups its rings,
// and each ring's part groups pieces of a few consecutive edges.
package ringtree

import (
	"cmp"
	"math"
	"slices"

	"github.com/stablefp/stablefp/polycarp/internal/outline"
	"github.com/stablefp/stablefp/polycarp/internal/plane"
	"github.com/stablefp/stablefp/polycarp/internal/wgs84"
)

// A Tree finds edges by where they are.
type Tree struct {
	edges  *outline.Edges
	root   node
	nodes  []node // all the others; siblings are side by side
	buried []bool // by edge: some of it may be inside another polygon. Nil if none is
}

type node struct {
	box       plane.Box // covers its edges, and all that its rings hold
	first     int32     // its first child or, in a piece, its first edge
	count     uint8
	kind      kind
	narrowest uint16 // on the globe, at most the radius of any parallel in box, in parallelUnits
}

const parallelUnit = wgs84.SemiMajor / math.MaxUint16

// A kind says what a node is the whole of. One node may be all three.
type kind uint8

const (
	piece kind = 1 << iota
	ring
	polygon

	hole  // of a ring
	north // of a ring: see outline.Ring
)

const pieceEdges, lonePieceEdges = 6, 8

// New returns the tree of an outline, whose edges are kept at edges.
func New(o *outline.Outline, edges *outline.Edges) Tree {
	t := Tree{edges: edges}
	var pieces, rings, polygons []node
	chains := o.Chains
	for i, r := range o.Rings {
		n := 0
		for pieces = pieces[:0]; n < len(chains) && int(chains[n].Ring) == i; n++ {
			pieces = t.appendPieces(pieces, chains[n])
		}
		// The pieces of one chain already lie in order.
		whole := t.group(pieces, n > 1)
		chains = chains[n:]
		whole.cover(&r.Box)
		whole.kind |= ring
		if int(r.Shell) != i {
			whole.kind |= hole
		}
		if r.North {
			whole.kind |= north
		}
		if rings = append(rings, whole); i+1 == len(o.Rings) || o.Rings[i+1].Shell != r.Shell {
			whole = t.group(rings, true)
			whole.kind |= polygon
			rings, polygons = rings[:0], append(polygons, whole)
		}
	}
	t.root = t.group(polygons, true)
	t.nodes = slices.Clone(t.nodes)
	return t
}

func (t *Tree) appendPieces(dst []node, c outline.Chain) []node {
	size := int32(pieceEdges)
	if c.End-c.First <= lonePieceEdges {
		size = lonePieceEdges
	}
	for e := c.First; e < c.End; e += size {
		n := node{box: t.edges.Bounds(int(e), int(min(e+size, c.End))), first: e, count: uint8(min(size, c.End-e)), kind: piece}
		n.cover(&n.box)
		dst = append(dst, n)
	}
	return dst
}

func (n *node) cover(b *plane.Box) {
	n.box.Join(b)
	n.narrowest = uint16(wgs84.Parallel(max(-n.box.Lo[1], n.box.Hi[1])) * (0.9999 / parallelUnit))
}

// group returns a node that has the items below it.
func (t *Tree) group(items []node, reorder bool) node {
	if len(items) == 1 {
		return items[0]
	}
	var box func(*node) *plane.Box
	if reorder {
		box = func(n *node) *plane.Box { return &n.box }
	}
	children, parent := make([]node, 0, plane.FanOut), node{box: plane.Empty(), narrowest: math.MaxUint16}
	for size := plane.Group(items, box); len(items) > 0; items = items[min(size, len(items)):] {
		child := t.group(items[:min(size, len(items))], reorder)
		parent.box.Join(&child.box)
		children, parent.narrowest = append(children, child), min(parent.narrowest, child.narrowest)
	}
	parent.first, parent.count = int32(len(t.nodes)), uint8(len(children))
	t.nodes = append(t.nodes, children...)
	return parent
}

func (t *Tree) children(n *node) []node { return t.nodes[n.first:][:n.count] }

func (n *node) edges() (first, end int) { return int(n.first), int(n.first) + int(n.count) }

// anyNode reports whether found is true of some node of a kind, at or below n,
// that wanted accepts. Wanted must also accept every box that covers an accepted one.
func (t *Tree) anyNode(n *node, k kind, wanted func(*plane.Box) bool, found func(*node) bool) bool {
	if !wanted(&n.box) {
		return false
	}
	if n.kind&k != 0 {
		return found(n)
	}
	children := t.children(n)
	for i := range children {
		if t.anyNode(&children[i], k, wanted, found) {
			return true
		}
	}
	return false
}

func (t *Tree) anyEdge(n *node, wanted func(*plane.Box) bool, found func(edge int) bool) bool {
	return t.anyNode(n, piece, wanted, func(n *node) bool {
		for e, end := n.edges(); e < end; e++ {
			if found(e) {
				return true
			}
		}
		return false
	})
}

// AnyEdge reports whether found is true of some edge. It passes over the edges
// within each box that wanted refuses, and offers each of the others once.
func (t *Tree) AnyEdge(wanted func(*plane.Box) bool, found func(edge int) bool) bool {
	return t.anyEdge(&t.root, wanted, found)
}

// A Ring is a ring as the tree has it.
type Ring struct {
	Box         plane.Box // covers its edges, and all that it holds
	Hole, North bool
	Edges       []outline.Segment
	first       int
}

// Rings returns the rings in their order in the outline.
func (t *Tree) Rings() (rings []Ring) {
	all := func(*plane.Box) bool { return true }
	t.anyNode(&t.root, ring, all, func(n *node) bool {
		var edges []int
		t.anyEdge(n, all, func(e int) bool { edges = append(edges, e); return false })
		slices.Sort(edges)
		r := Ring{Box: n.box, Hole: n.kind&hole != 0, North: n.kind&north != 0, first: edges[0]}
		for _, e := range edges {
			r.Edges = append(r.Edges, t.edges.Segment(e))
		}
		rings = append(rings, r)
		return false
	})
	slices.SortFunc(rings, func(a, b Ring) int { return cmp.Compare(a.first, b.first) })
	return rings
}
