package grid

import (
	"math"
	"slices"

	"github.com/stablefp/stablefp/polycarp/internal/outline"
	"github.com/stablefp/stablefp/polycarp/internal/plane"
)

// These bound the size of an index and the time to build it. No answer depends on them.
const (
	wordsPerEdge = 23   // with the vertices themselves, under 128 bytes each
	spareWords   = 2500 // lets a modest fence have a fine grid
	nodeWords    = 14   // the size of a node
	scanEdges    = 16   // a fence this small gets no grid
	leafEdges    = 3    // nor does a cell with this few edges
	maxDepth     = 12
)

// Padding is the number of points that New appends to an outline's: a query
// reads maxRun+1 points, however short the run.
const Padding = maxRun - 1

type builder struct {
	*Index
	rings    []outline.Ring
	ringOf   []int32 // by edge
	terms    []bool  // by edge: its term at the lower left corner of the last leaf that listed it
	walk     walk
	skin     [2]float64
	contacts []bool    // by edge; nil if there is one polygon
	levels   []*layout // scratch space, by depth
}

// A Skin asks that each cell also list the edges within a Width of it in x and in y.
// Outside Box, that would not be of use.
type Skin struct {
	Width [2]float64
	Box   plane.Box
}

// New indexes an outline of at most MaxPoints points. It pads and keeps o.Edges.
// A skin too wide for the outline's detail is left out, and the Index then Spans nothing.
//
// For an outline of several polygons it also tells, by edge, which may touch an
// edge of another polygon or pass through a cell that another polygon covers.
func New(o *outline.Outline, skin Skin) (ix Index, contacts []bool) {
	o.Points = trim(append(o.Points, make([][2]float64, Padding)...))
	ix = Index{Box: o.Box, Edges: o.Edges}
	b := builder{Index: &ix, rings: o.Rings, ringOf: make([]int32, len(o.Points)), terms: make([]bool, len(o.Points)), walk: newWalk(o.Rings)}
	if o.Rings[len(o.Rings)-1].Shell > 0 {
		b.contacts = make([]bool, len(o.Points))
	}
	edges := make([]int32, 0, len(o.Points))
	for _, c := range o.Chains {
		for e := c.First; e < c.End; e++ {
			edges = append(edges, e)
			b.ringOf[e] = c.Ring
			if above, _ := o.Cross(int(e), o.Box.Lo[0], o.Box.Lo[1], true); above {
				b.walk.toggle(c.Ring)
			}
		}
	}

	if b.skinIsNarrow(edges, skin.Width) {
		b.skin = skin.Width
	} else {
		skin.Box = plane.Empty()
	}
	n := len(edges)
	cells := min(10*n, 5*n+spareWords)
	budget := wordsPerEdge*n + min(4*n, spareWords)
	if n > scanEdges && b.level(0).plan(&ix.Edges, edges, &ix.Box, cells, budget) {
		ix.words = make([]word, 0, cells+2*n)
		ix.root = b.fill(0, budget)
		ix.measureClearance()
	} else {
		one := plane.NewAxis(0, 0, 1)
		ix.root, ix.words = node{x: one, y: one, cols: 1}, make([]word, 1)
		only := b.describe(edges, &ix.Box, maxDepth, 0)
		ix.words[0] = only
	}
	ix.spanned = plane.Empty()
	if ix.root.x.Spans(ix.Box.Lo[0], ix.Box.Hi[0]) && ix.root.y.Spans(ix.Box.Lo[1], ix.Box.Hi[1]) {
		ix.spanned = ix.Box
		ix.spanned.Clip(&skin.Box)
	}
	ix.words, ix.nodes = trim(ix.words), trim(ix.nodes)
	return ix, b.contacts
}

// skinIsNarrow reports whether most edges are long beside a skin, so that it adds few of them to a cell.
func (b *builder) skinIsNarrow(edges []int32, width [2]float64) bool {
	if len(edges) <= scanEdges || width == [2]float64{} {
		return true
	}
	short := 0
	for _, e := range edges {
		p, q := &b.Edges.Points[e], &b.Edges.Points[e+1]
		short += int(bit(math.Abs(p[0]-q[0]) < 2*width[0] && math.Abs(p[1]-q[1]) < 2*width[1]))
	}
	return short <= len(edges)/8
}

// trim gives back a slice's spare room, if that is worth a copy.
func trim[T any](s []T) []T {
	if cap(s)-len(s) > len(s)/16 {
		return slices.Clone(s)
	}
	return s
}

func (b *builder) level(depth int) *layout {
	if depth == len(b.levels) {
		b.levels = append(b.levels, &layout{skin: b.skin})
	}
	return b.levels[depth]
}

// fill stores the grid that is planned at this depth. The walk stands at the
// grid's lower left corner before and after, and visits that of each cell.
func (b *builder) fill(depth, budget int) node {
	l := b.levels[depth]
	cols, rows := l.x.Len(), l.y.Len()
	first := len(b.words)
	b.words = append(b.words, make([]word, cols*rows)...)
	// What is left of the budget goes to the cells by their number of edges.
	share := float64(budget-cols*rows-nodeWords) / float64(len(l.edges))

	corner := b.walk.mark()
	for row := range rows {
		rowStart := b.walk.mark()
		plain := b.walk.answer()
		for col := range cols {
			at := row*cols + col
			edges := l.in(at)
			if len(edges) == 0 {
				b.words[first+at] = plain
				continue
			}
			box := l.box(col, row)
			w := b.describe(edges, &box, depth+1, int(share*float64(len(edges))))
			b.words[first+at] = w
			b.move(edges, &box, box.Hi[0], box.Lo[1], w&tagMask == runCell || w&tagMask == listCell)
			plain = b.walk.answer()
		}
		b.walk.backTo(rowStart)
		box := l.box(0, row)
		b.move(l.in(row*cols), &box, box.Lo[0], box.Hi[1], false)
	}
	b.walk.backTo(corner)
	return node{x: l.x, y: l.y, first: int32(first), cols: int32(cols)}
}

// describe returns the word for a cell that the edges, in ascending order, may
// meet and no others do. The walk stands at the cell's lower left corner.
func (b *builder) describe(edges []int32, box *plane.Box, depth, budget int) word {
	if b.coveredByOthers(edges) {
		b.markAll(edges)
		return cell(answerCell, int(plane.Inside))
	}
	if len(edges) > leafEdges && depth < maxDepth && b.level(depth).plan(&b.Edges, edges, box, 3*len(edges), budget) {
		n := b.fill(depth, budget)
		b.nodes = append(b.nodes, n)
		return cell(nodeCell, len(b.nodes)-1)
	}
	b.markContacts(edges)
	return b.leaf(edges, box)
}

// term is edge e's share in the parity at a point of the box: whether it passes
// above the point, and for each end above the box, whether it is right of the
// point. Each vertex ends two edges, so the extra terms cancel around a ring;
// and the share of an edge that misses the box is the same all over the box.
func (b *builder) term(e int32, box *plane.Box, x, y float64) bool {
	above, _ := b.Edges.Cross(int(e), x, y, true)
	p, q := &b.Edges.Points[e], &b.Edges.Points[e+1]
	return above != (p[1] > box.Hi[1] && p[0] > x) != (q[1] > box.Hi[1] && q[0] > x)
}

// move takes the walk from the lower left corner of a box to another point of it.
// If the box is the last leaf, the terms at its corner are known.
func (b *builder) move(edges []int32, box *plane.Box, x, y float64, lastLeaf bool) {
	for _, e := range edges {
		before := b.terms[e]
		if !lastLeaf {
			before = b.term(e, box, box.Lo[0], box.Lo[1])
		}
		if before != b.term(e, box, x, y) {
			b.walk.toggle(b.ringOf[e])
		}
	}
}

// coveredByOthers reports whether a polygon with none of these edges holds the walk's point.
func (b *builder) coveredByOthers(edges []int32) bool {
	others, last := b.walk.holding, int32(-1)
	for i := 0; i < len(edges) && others > 0; i++ {
		if shell := b.rings[b.ringOf[edges[i]]].Shell; shell != last {
			others -= int(bit(b.walk.holds(shell)))
			last = shell
		}
	}
	return others > 0
}

// leaf stores the edges as a list of runs, or as one run if that is enough.
func (b *builder) leaf(edges []int32, box *plane.Box) word {
	first := len(b.words)
	for len(edges) > 0 {
		edges = b.addPolygon(edges, box)
	}
	last := len(b.words) - 1
	if last == first {
		run := b.words[first]
		b.words = b.words[:first]
		return run&^tagMask | runCell
	}
	b.words[last] |= endsList
	return cell(listCell, first)
}

// addPolygon lists the leading edges that share a polygon, and returns the rest.
func (b *builder) addPolygon(edges []int32, box *plane.Box) []int32 {
	shell := b.rings[b.ringOf[edges[0]]].Shell
	// Rings that miss the cell may still keep all of it out of the polygon.
	outOfShell := b.ringOf[edges[0]] != shell && !b.walk.rings[shell].odd
	inHoles := b.walk.rings[shell].oddHoles
	for len(edges) > 0 && b.rings[b.ringOf[edges[0]]].Shell == shell {
		ring := b.ringOf[edges[0]]
		odd, hole := b.walk.rings[ring].odd, ring != shell
		if odd && hole {
			inHoles--
		}
		edges = b.addRing(edges, box, odd != hole)
	}
	if outOfShell || inHoles > 0 {
		b.words = append(b.words, 0) // a run of no edges, whose value is 0
	}
	last := &b.words[len(b.words)-1]
	*last = *last&^tagMask | endsPolygon
	return edges
}

// addRing lists the leading edges that share a ring, so that their runs add up
// to value at the lower left corner, and returns the rest.
func (b *builder) addRing(edges []int32, box *plane.Box, value bool) []int32 {
	ring := b.ringOf[edges[0]]
	for len(edges) > 0 && b.ringOf[edges[0]] == ring {
		start, n := edges[0], 0
		for ; n < maxRun && n < len(edges) && edges[n] == start+int32(n); n++ {
			b.terms[edges[n]] = b.term(edges[n], box, box.Lo[0], box.Lo[1])
			value = value != b.terms[edges[n]]
		}
		b.words = append(b.words, word(start)<<startShift|word(n)<<countShift|
			bit(b.Edges.Points[start][1] > box.Hi[1])<<firstBit|
			bit(b.Edges.Points[int(start)+n][1] > box.Hi[1])<<lastBit)
		edges = edges[n:]
	}
	b.words[len(b.words)-1] |= bit(value)<<flipBit | endsRing
	return edges
}
