// Package grid indexes a fence with nested grids whose cells are classified
// beforehand. A cell that no edge meets holds its answer; any other holds the
// edges that meet it, and what the rest add up to.
//
// The section "Why the index cannot change an answer" of docs/geofencing.md
// gives the argument that this package follows.
package grid

import (
	"math"

	"github.com/stablefp/stablefp/polycarp/internal/band"
	"github.com/stablefp/stablefp/polycarp/internal/outline"
	"github.com/stablefp/stablefp/polycarp/internal/plane"
	"github.com/stablefp/stablefp/polycarp/internal/predicate"
)

// An Answer is numbered as a polycarp.Location is.
type Answer uint8

// The answers.
const (
	Uncertain Answer = iota
	Inside
	Outside
	Boundary
)

// An Index locates points. The zero Index answers Uncertain.
type Index struct {
	box     plane.Box // every point outside it is Outside
	spanned plane.Box // box, if the root spans all of it, and else empty
	root    node
	Margin  *band.Margin // nil if there is none
	words   []word       // the root's cells, then those of other nodes, and lists
	edges   outline.Edges
	nodes   []node
	Wraps   bool // x is a longitude, taken modulo 360
}

// A node is one grid, stored row by row.
type node struct {
	x, y        plane.Axis
	first, cols int32
}

// Built reports whether ix came from New.
func (ix *Index) Built() bool { return ix.words != nil }

// Points returns about how many vertices the fence has.
func (ix *Index) Points() int { return len(ix.edges.Points) }

// Locate tells where the point is. Unless exact is set, it answers Uncertain on
// the boundary, within the margin and wherever rounding hides the side of an edge.
func (ix *Index) Locate(x, y float64, exact bool) Answer {
	var at int
	switch root := &ix.root; {
	case ix.Margin != nil && !exact:
		return ix.locateOffGrid(x, y, exact)
	case ix.spanned.Holds(x, y):
		at = root.y.CellWithin(y)*int(root.cols) + root.x.CellWithin(x)
	case ix.box.Holds(x, y):
		at = root.y.Cell(y)*int(root.cols) + root.x.Cell(x)
	default:
		return ix.locateOffGrid(x, y, exact)
	}
	if uint(at) >= uint(len(ix.words)) {
		return Uncertain // the zero Index
	}
	w := ix.words[at]
	if w&tagMask == answerCell {
		return Answer(w.payload())
	}
	for w&tagMask != runCell {
		switch w & tagMask {
		case answerCell:
			return Answer(w.payload())
		case listCell:
			return ix.locateInList(ix.words[w.payload():], x, y, exact)
		}
		n := &ix.nodes[w.payload()]
		w = ix.words[int(n.first)+n.y.Cell(y)*int(n.cols)+n.x.Cell(x)]
	}

	// Mostly one edge spans x and no vertex ties with it. This is runValue for
	// that case, spared a call. A float difference has the sign of the real one.
	p := ix.vertices(w)
	d0, d1, d2, d3 := x-p[0][0], x-p[1][0], x-p[2][0], x-p[3][0]
	negative := func(d float64) word { return word(math.Float64bits(d) >> 63) }
	lone := loneEdges[w>>tagBits&flagsMask][negative(d0)+2*negative(d1)+4*(negative(d2)+2*negative(d3))]
	if ties := d0 * d1 * (d2 * d3); lone.edge < maxRun && ties*ties > 0 {
		a, b := &p[uint(lone.edge)], &p[uint(lone.edge)+1]
		backward := guessBackward(a, b, x, y)
		answer, m := Outside-Answer(word(lone.value)^backward), mirrors[backward&1]
		if side, err := predicate.Orient(a[0], m*a[1], b[0], m*b[1], x, m*y); err == nil && side > 0 {
			return answer
		}
	}
	if value := ix.runValue(w, x, y, exact); value != onEdge {
		return Outside - Answer(value)
	}
	return onEdgeAnswer(exact)
}

func (ix *Index) locateOffGrid(x, y float64, exact bool) Answer {
	switch {
	case !ix.Built() || !plane.Finite(x, y):
		return Uncertain
	case ix.Wraps && (x < -180 || x > 180):
		return ix.Locate(outline.Longitude(x), y, exact)
	case ix.Margin != nil && !exact:
		return ix.locateWithMargin(x, y)
	}
	return Outside
}

func onEdgeAnswer(exact bool) Answer {
	if exact {
		return Boundary
	}
	return Uncertain
}

// locateInList combines runs: a ring's value is the parity of its runs, and a
// polygon holds the point if all its rings' values are 1. Holes are stored flipped.
func (ix *Index) locateInList(list []word, x, y float64, exact bool) Answer {
	answer := Outside
	var ring, on word
	polygon := word(1)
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
			answer = onEdgeAnswer(exact)
		} else if polygon != 0 {
			return Inside
		}
		if ends == endsList {
			return answer
		}
		polygon, on = 1, 0
	}
}
