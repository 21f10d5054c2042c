// Package grid indexes a fence with nested grids whose cells are classified
// beforehand. A cell that no edge meets holds its answer; any other holds the
// edges that meet it, and what the rest add up to.
//
// The section "Why the index cannot change an answer" of docs/geofencing.md
// gives the argument that this package follows.
package grid

import (
	"github.com/stablefp/stablefp/internal/fence/outline"
	"github.com/stablefp/stablefp/internal/fence/plane"
	"github.com/stablefp/stablefp/internal/orient"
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
	Box   plane.Box // every point outside it is Outside
	root  node
	words []word // the root's cells, then those of other nodes, and lists
	edges outline.Edges
	nodes []node
}

// A node is one grid, stored row by row.
type node struct {
	x, y        plane.Axis
	first, cols int32
}

// Built reports whether ix came from New.
func (ix *Index) Built() bool { return ix.words != nil }

// Locate tells where the point is. Unless exact is set, it answers Uncertain
// on the boundary and wherever rounding hides the side of an edge.
func (ix *Index) Locate(x, y float64, exact bool) Answer {
	if !ix.Box.Holds(x, y) || !ix.Built() {
		if plane.Finite(x, y) && ix.Built() {
			return Outside
		}
		return Uncertain
	}
	w := ix.words[ix.root.y.Cell(y)*int(ix.root.cols)+ix.root.x.Cell(x)]
	if w&tagMask == answerCell {
		return Answer(w.payload())
	}
	for w&tagMask == nodeCell {
		n := &ix.nodes[w.payload()]
		w = ix.words[int(n.first)+n.y.Cell(y)*int(n.cols)+n.x.Cell(x)]
	}
	switch w & tagMask {
	case answerCell:
		return Answer(w.payload())
	case listCell:
		return ix.locateInList(ix.words[w.payload():], x, y, exact)
	}
	value := ix.runValue(w, x, y, exact)
	if value&onEdge != 0 {
		return onEdgeAnswer(exact)
	}
	return Outside - Answer(value)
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

// onEdge is set in a run's value if the point is, or may be, on one of its edges.
const onEdge word = 2

// runValue returns the value of a run at a point. It is the quick form of
// carefulValue, to which it leaves ties and doubts.
func (ix *Index) runValue(run word, x, y float64, exact bool) word {
	points := ix.edges.Points[run.start():][:run.count()+1]
	a := &points[0]
	if a[0] == x {
		return ix.carefulValue(run, x, y, exact)
	}
	right := bit(a[0] > x)
	value := run>>flipBit ^ run>>firstBit&right
	for i := 1; i < len(points); i++ {
		b := &points[i]
		if b[0] == x {
			return ix.carefulValue(run, x, y, exact)
		}
		if bit(b[0] > x) != right {
			side, err := orient.Sign(a[0], a[1], b[0], b[1], x, y)
			if err != nil || side == 0 {
				return ix.carefulValue(run, x, y, exact)
			}
			// The edge is above if the point is right of it as it runs right, or left as it runs left.
			right ^= 1
			value ^= bit(side > 0) ^ right
		}
		a = b
	}
	return (value ^ run>>lastBit&right) & 1
}

func (ix *Index) carefulValue(run word, x, y float64, exact bool) word {
	first, last := run.start(), run.start()+run.count()
	value := run >> flipBit
	value ^= run >> firstBit & bit(ix.edges.Points[first][0] > x)
	value ^= run >> lastBit & bit(ix.edges.Points[last][0] > x)
	for i := first; i < last; i++ {
		above, on := ix.edges.Cross(i, x, y, exact)
		if on {
			return onEdge
		}
		value ^= bit(above)
	}
	return value & 1
}

// Throughout returns Inside or Outside if at most limit cells show that every
// point of the box has that answer, and else Uncertain.
func (ix *Index) Throughout(box *plane.Box, limit int) Answer {
	if !ix.Box.Meets(box) {
		return Outside
	}
	n := &ix.root
	left, right := n.x.Cell(box.Lo[0]), n.x.Cell(box.Hi[0])
	low, high := n.y.Cell(box.Lo[1]), n.y.Cell(box.Hi[1])
	want := ix.words[low*int(n.cols)+left]
	if !ix.Box.Covers(box) {
		want = cell(answerCell, int(Outside))
	}
	if want&tagMask != answerCell || (right-left+1)*(high-low+1) > limit {
		return Uncertain
	}
	for row := low; row <= high; row++ {
		for _, w := range ix.words[row*int(n.cols):][left : right+1] {
			if w != want {
				return Uncertain
			}
		}
	}
	return Answer(want.payload())
}
