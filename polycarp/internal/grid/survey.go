package grid

import "github.com/stablefp/stablefp/polycarp/internal/plane"

// A Run is a few consecutive edges.
type Run word

// Edges returns the number of the run's first edge, and one more than that of its last.
func (r Run) Edges() (first, end int) { return word(r).start(), word(r).start() + word(r).count() }

// Runs collects the runs of some cells, without allocating. The zero Runs is empty.
type Runs struct {
	n, cells int
	runs     [maxRuns]Run
	seen     plane.Answer // of some answer cell
}

// Past these, a search does better in a tree.
const maxRuns, maxCells = 24, 128

// All returns the runs, or false if there were too many to collect.
func (r *Runs) All() ([]Run, bool) { return r.runs[:min(r.n, maxRuns)], !r.full() }

func (r *Runs) full() bool { return r.n > maxRuns || r.cells > maxCells }

// add appends a run, unless it has the same edges as the one before.
func (r *Runs) add(w word) {
	run := Run(w >> countShift << countShift)
	if r.n >= maxRuns {
		r.n = maxRuns + 1
		return
	}
	r.runs[r.n] = run
	r.n += int(bit(r.n == 0 || r.runs[max(r.n-1, 0)] != run))
}

// Survey returns Inside or Outside if the cells show that no boundary passes
// through the box. Otherwise it collects runs that have every edge which is
// boundary there. An edge may be left out only where another polygon covers it.
func (ix *Index) Survey(box *plane.Box, found *Runs) plane.Answer {
	n := &ix.root
	left, right := n.x.Cell(box.Lo[0]), n.x.Cell(box.Hi[0])
	low, high := n.y.Cell(box.Lo[1]), n.y.Cell(box.Hi[1])
	if w := ix.words[low*int(n.cols)+left]; w&tagMask == answerCell && w.clearance() >= max(right-left, high-low) {
		return w.answer()
	}
	if !ix.Box.Meets(box) {
		return plane.Outside
	}
	ix.collectBlock(n, left, right, low, high, box, found)
	if found.n == 0 && !found.full() {
		return found.seen
	}
	return plane.Uncertain
}

func (ix *Index) collectBlock(n *node, left, right, low, high int, box *plane.Box, found *Runs) {
	found.cells += (right - left + 1) * (high - low + 1)
	for row := low; row <= high && !found.full(); row++ {
		for _, w := range ix.words[int(n.first)+row*int(n.cols):][left : right+1] {
			switch w & tagMask {
			case answerCell:
				found.seen = w.answer()
			case nodeCell:
				n := &ix.nodes[w.payload()]
				ix.collectBlock(n, n.x.Cell(box.Lo[0]), n.x.Cell(box.Hi[0]), n.y.Cell(box.Lo[1]), n.y.Cell(box.Hi[1]), box, found)
			default:
				ix.Collect(Cell(w), found)
			}
		}
	}
}

// Collect adds the runs of a Leaf that has no Answer.
func (ix *Index) Collect(leaf Cell, found *Runs) {
	if word(leaf)&tagMask == runCell {
		found.add(word(leaf))
		return
	}
	for _, w := range ix.words[word(leaf).payload():] {
		if found.add(w); w&tagMask == endsList || found.full() {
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
