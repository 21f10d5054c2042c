package grid

import "github.com/stablefp/stablefp/polycarp/internal/plane"

// Periodic reports whether an answer at x can depend on edges 360° away.
func (ix *Index) Periodic() bool { return ix.Wraps || ix.Margin != nil && ix.Margin.Wraps() }

// Reach returns a box beyond which every point is Outside. For a Periodic
// index, that is once the point's longitude is brought into [-180, 180].
func (ix *Index) Reach() plane.Box {
	if ix.Margin != nil {
		return ix.Margin.Reach(ix.box)
	}
	return ix.box
}

// Throughout returns Inside or Outside if at most limit cells show that every
// point in the box, or within the margin of it, is so; and else Uncertain. For a
// Periodic index, that holds of the box's longitudes from -180 to 180.
func (ix *Index) Throughout(box plane.Box, limit int) Answer {
	if ix.Margin != nil && !ix.pad(&box) {
		return Uncertain
	}
	if !ix.box.Meets(&box) {
		return Outside
	}
	n := &ix.root
	left, right := n.x.Cell(box.Lo[0]), n.x.Cell(box.Hi[0])
	low, high := n.y.Cell(box.Lo[1]), n.y.Cell(box.Hi[1])
	want := ix.words[low*int(n.cols)+left]
	if !ix.box.Covers(&box) {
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
