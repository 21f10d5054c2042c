package grid

import (
	"github.com/stablefp/stablefp/polycarp/internal/band"
	"github.com/stablefp/stablefp/polycarp/internal/plane"
)

func (ix *Index) locateWithMargin(x, y float64) Answer {
	exact := ix.Locate(x, y, true)
	if !ix.near(x, y) || exact == Inside && ix.Margin.WellInside(x, y) {
		return exact
	}
	return Uncertain
}

// pad grows a box by the margin, and reports whether it then covers all that is
// within the margin, with nothing to be found 360° away.
func (ix *Index) pad(box *plane.Box) bool {
	overhangs := ix.box.Lo[0] < -180 || ix.box.Hi[0] > 180
	return ix.Margin.Pad(box) && !(overhangs && ix.Margin.Wraps())
}

// near is true if the fence's boundary is within the margin, and false if no ring is.
//
// A narrow margin touches few cells, which list every edge that is boundary in
// them. For a wide one, the margin's own trees are quicker.
func (ix *Index) near(x, y float64) bool {
	s := nearSearch{box: plane.At(x, y), work: 48}
	if ix.pad(&s.box) {
		if !ix.box.Meets(&s.box) {
			return false
		}
		s.disc = ix.Margin.Disc(x, y)
		if found := ix.searchNode(&ix.root, &s); found || s.work >= 0 {
			return found
		}
	}
	return ix.Margin.Near(x, y)
}

type nearSearch struct {
	box  plane.Box // covers the disc
	disc band.Disc
	work int // cells and runs left to look at; negative once the search gives up
}

func (ix *Index) searchNode(n *node, s *nearSearch) bool {
	left, right := n.x.Cell(s.box.Lo[0]), n.x.Cell(s.box.Hi[0])
	low, high := n.y.Cell(s.box.Lo[1]), n.y.Cell(s.box.Hi[1])
	s.work -= (right - left + 1) * (high - low + 1)
	for row := low; row <= high && s.work >= 0; row++ {
		for _, w := range ix.words[int(n.first)+row*int(n.cols):][left : right+1] {
			if w&tagMask != answerCell && ix.searchCell(w, s) {
				return true
			}
		}
	}
	return false
}

func (ix *Index) searchCell(w word, s *nearSearch) bool {
	switch w & tagMask {
	case nodeCell:
		return ix.searchNode(&ix.nodes[w.payload()], s)
	case runCell:
		return s.disc.Meets(&ix.edges, w.start(), w.start()+w.count())
	}
	for _, run := range ix.words[w.payload():] {
		if s.disc.Meets(&ix.edges, run.start(), run.start()+run.count()) {
			return true
		}
		if s.work--; s.work < 0 || run&tagMask == endsList {
			break
		}
	}
	return false
}
