package grid

import "github.com/stablefp/stablefp/polycarp/internal/plane"

// Shared returns the Leaf of the first of two points that ix Spans, and whether
// it speaks for the whole box between them: it has the Answer for all of that,
// or both points are in it. That holds with the skin too.
func (ix *Index) Shared(x0, y0, x1, y1 float64) (leaf Cell, whole bool) {
	n := &ix.root
	col, row := n.x.CellWithin(x0), n.y.CellWithin(y0)
	across, up := n.x.CellWithin(x1)-col, n.y.CellWithin(y1)-row
	w, steps := ix.words[row*int(n.cols)+col], max(across, -across, up, -up)
	if w&tagMask == answerCell {
		return Cell(w), w.clearance() >= steps
	}
	apart := steps // 0 for as long as both points are in one cell
	for w&tagMask == nodeCell {
		n = &ix.nodes[w.payload()]
		at := n.at(x0, y0)
		w, apart = ix.words[at], apart|(at^n.at(x1, y1))
	}
	return Cell(w), apart == 0
}

// Survey returns Inside or Outside if the cells show that no boundary passes
// through the box with two given corners. Otherwise it adds to found every edge
// that is boundary there; it leaves one out only where another polygon covers it.
func (ix *Index) Survey(x0, y0, x1, y1 float64, found *EdgeSet) plane.Answer {
	n := &ix.root
	col0, col1, row0, row1 := n.x.Cell(x0), n.x.Cell(x1), n.y.Cell(y0), n.y.Cell(y1)
	w := ix.words[row0*int(n.cols)+col0]
	if w&tagMask == answerCell && w.clearance() >= max(col1-col0, col0-col1, row1-row0, row0-row1) {
		return w.answer()
	}
	if w&tagMask == runCell && col0 == col1 && row0 == row1 {
		found.add(w)
		return plane.Uncertain
	}
	if !ix.Box.Holds(x0, y0) {
		if box := plane.Around(x0, y0, x1, y1); !box.Meets(&ix.Box) {
			return plane.Outside
		}
	}
	if answer := ix.collectBlock(n, x0, y0, x1, y1, found); found.n == 0 && found.Complete() {
		return answer
	}
	return plane.Uncertain
}

// collectBlock collects the edges of a grid's cells that meet a box. If there
// are none, it returns the cells' answer.
func (ix *Index) collectBlock(n *node, x0, y0, x1, y1 float64, found *EdgeSet) (answer plane.Answer) {
	col0, col1, row0, row1 := n.x.Cell(x0), n.x.Cell(x1), n.y.Cell(y0), n.y.Cell(y1)
	left, right, low, high := min(col0, col1), max(col0, col1), min(row0, row1), max(row0, row1)
	found.work += (right - left + 1) * (high - low + 1)
	for row := low; row <= high && found.Complete(); row++ {
		for _, w := range ix.words[int(n.first)+row*int(n.cols):][left : right+1] {
			switch w & tagMask {
			case answerCell:
				answer = w.answer()
			case runCell:
				found.add(w)
			case listCell:
				ix.Collect(Cell(w), found)
			default:
				answer = ix.collectBlock(&ix.nodes[w.payload()], x0, y0, x1, y1, found)
			}
		}
	}
	return answer
}

// Run returns the number of the first of a Leaf's edges and one more than that
// of the last, if they are consecutive.
func (c Cell) Run() (first, end int, ok bool) {
	return word(c).start(), word(c).start() + word(c).count(), word(c)&tagMask == runCell
}

// Collect adds the edges of a Leaf that has no Answer.
func (ix *Index) Collect(leaf Cell, found *EdgeSet) {
	if word(leaf)&tagMask == runCell {
		found.add(word(leaf))
		return
	}
	for _, w := range ix.words[word(leaf).payload():] {
		found.work++
		if found.add(w); w&tagMask == endsList || !found.Complete() {
			return
		}
	}
}

// measureClearance gives each of the root's answer cells its clearance.
//
// A cell is one step farther from the edges than its nearest neighbour is. Any
// shortest path from an edge's cell can take first its steps that lead to later
// cells and then the others, so one pass forward and one back find them all.
func (ix *Index) measureClearance() {
	cols, rows := ix.root.x.Len(), ix.root.y.Len()
	const far = 1 << 15
	// The distance to a cell with edges, in a frame of cells that have none.
	stride := cols + 2
	steps := make([]uint16, stride*(rows+2))
	for i := range steps {
		steps[i] = far
	}
	for row := range rows {
		below, here := steps[row*stride:][:stride], steps[(row+1)*stride:][:stride]
		for col, w := range ix.words[row*cols:][:cols] {
			here[col+1] = min(1+min(here[col], below[col], below[col+1], below[col+2]), far*uint16(bit(w&tagMask == answerCell)))
		}
	}
	for row := rows - 1; row >= 0; row-- {
		here, above, words := steps[(row+1)*stride:][:stride], steps[(row+2)*stride:][:stride], ix.words[row*cols:][:cols]
		for col := cols - 1; col >= 0; col-- {
			here[col+1] = min(here[col+1], 1+min(here[col+2], above[col], above[col+1], above[col+2]))
			words[col] |= word(max(here[col+1], 1)-1) << clearanceShift
		}
	}
}
