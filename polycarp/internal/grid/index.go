// Package grid indexes a fence with nested grids whose cells are classified
// beforehand. A cell that no edge meets holds its answer; any other holds the
// edges that meet it, and what the rest add up to.
//
// The section "The grid" of docs/method/fences.md
// gives the argument that this package follows.
package grid

import (
	"math"

	"github.com/stablefp/stablefp/polycarp/internal/outline"
	"github.com/stablefp/stablefp/polycarp/internal/plane"
	"github.com/stablefp/stablefp/polycarp/internal/predicate"
)

// An Index locates points. On the globe, their longitudes must be in [-180, 180].
type Index struct {
	spanned plane.Box // see Spans
	root    node
	words   []word // the root's cells, then those of other nodes, and lists
	Edges   outline.Edges
	nodes   []node
	Box     plane.Box // every point outside it is Outside
}

// A node is one grid, stored row by row.
type node struct {
	x, y        plane.Axis
	first, cols int32
}

// None returns an Index of nothing, which Spans no point. The zero Index spans the origin.
func None() Index { return Index{spanned: plane.Empty()} }

// Built reports whether ix came from New.
func (ix *Index) Built() bool { return ix.words != nil }

// Spans reports whether Root may be given the point. If so, the point's cell
// also knows of every edge within the skin of it.
func (ix *Index) Spans(x, y float64) bool { return ix.spanned.Holds(x, y) }

// A Cell is a cell of one of an Index's grids.
type Cell word

// Root returns the coarsest cell of a point that ix Spans. In the zero Index, its answer is Uncertain.
func (ix *Index) Root(x, y float64) Cell {
	if at := uint(ix.root.y.CellWithin(y)*int(ix.root.cols) + ix.root.x.CellWithin(x)); at < uint(len(ix.words)) {
		return Cell(ix.words[at])
	}
	return 0
}

// RootWithin is Root for any point of the Box.
func (ix *Index) RootWithin(x, y float64) Cell { return Cell(ix.words[ix.root.at(x, y)]) }

// Answer returns the answer for all of the cell, if it has one.
func (c Cell) Answer() (answer plane.Answer, ok bool) {
	return word(c).answer(), word(c)&tagMask == answerCell
}

// Leaf returns the finest cell of a point in c.
func (ix *Index) Leaf(c Cell, x, y float64) Cell {
	for word(c)&tagMask == nodeCell {
		c = Cell(ix.words[ix.nodes[word(c).payload()].at(x, y)])
	}
	return c
}

func (n *node) at(x, y float64) int { return int(n.first) + n.y.Cell(y)*int(n.cols) + n.x.Cell(x) }

// Locate tells where a finite point is. Unless exact is set, it answers
// Uncertain on the boundary and wherever rounding hides the side of an edge.
func (ix *Index) Locate(x, y float64, exact bool) plane.Answer {
	if !ix.Box.Holds(x, y) {
		return plane.Outside
	}
	return ix.LocateIn(ix.RootWithin(x, y), x, y, exact)
}

// LocateIn is Locate for a point whose cell is known.
//
// It goes down to a cell with no finer grid. That holds an answer, a list of
// runs, or most often one run, of which one edge passes over or under the point.
// A table then gives that edge, and the answer on its left. Which side the point
// is on is first guessed, and counts only if the generated test confirms it.
// Every other case, and every doubt, goes to runValue.
func (ix *Index) LocateIn(c Cell, x, y float64, exact bool) plane.Answer {
	w := word(c)
	for w&tagMask != runCell {
		switch w & tagMask {
		case answerCell:
			return w.answer()
		case listCell:
			return ix.locateInList(ix.words[w.payload():], x, y, exact)
		}
		n := &ix.nodes[w.payload()]
		w = ix.words[int(n.first)+n.y.Cell(y)*int(n.cols)+n.x.Cell(x)]
	}

	// A float difference has the sign of the real one, and is 0 only at a tie.
	p := ix.vertices(w)
	d0, d1, d2, d3 := x-p[0][0], x-p[1][0], x-p[2][0], x-p[3][0]
	negative := func(d float64) word { return word(math.Float64bits(d) >> 63) }
	lone := loneEdges[w>>tagBits&flagsMask][negative(d0)+2*negative(d1)+4*(negative(d2)+2*negative(d3))]
	product := d0 * d1 * (d2 * d3) // its square is positive only if there is no tie, and no NaN
	if lone.edge < maxRun && product*product > 0 {
		a, b := &p[uint(lone.edge)], &p[uint(lone.edge)+1]
		backward := guessBackward(a, b, x, y)
		answer := plane.Outside - plane.Answer(word(lone.value)^backward) // Inside is Outside-1
		m := mirrors[backward&1]
		if side, err := predicate.Orient(a[0], m*a[1], b[0], m*b[1], x, m*y); err == nil && side > 0 {
			return answer
		}
	}
	if value := ix.runValue(w, x, y, exact); value != onEdge {
		return plane.Outside - plane.Answer(value)
	}
	return plane.OnEdge(exact)
}

// locateInList combines runs: a ring's value is the parity of its runs, and a
// polygon holds the point if all its rings' values are 1. Holes are stored flipped.
func (ix *Index) locateInList(list []word, x, y float64, exact bool) plane.Answer {
	answer := plane.Outside
	var ring word      // the parity of this ring's runs so far
	var on word        // not 0 if the point may be on an edge of this polygon
	polygon := word(1) // 1 while each ring of this polygon has had the value 1
	for i := 0; ; i++ {
		value := ix.runValue(list[i], x, y, exact)
		ring ^= value & 1
		on |= value & onEdge
		ends := list[i] & tagMask
		if ends < endsRing {
			continue
		}
		polygon, ring = polygon&ring, 0
		if ends < endsPolygon {
			continue
		}
		if on != 0 {
			answer = plane.OnEdge(exact)
		} else if polygon != 0 {
			return plane.Inside
		}
		if ends == endsList {
			return answer
		}
		polygon, on = 1, 0
	}
}
