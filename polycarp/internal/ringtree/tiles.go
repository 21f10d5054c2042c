package ringtree

import (
	"math"
	"math/bits"

	"github.com/stablefp/stablefp/polycarp/internal/band"
	"github.com/stablefp/stablefp/polycarp/internal/plane"
)

// maxTileTests bounds the work of one call of Tiles. Past it, boxes stand for their edges.
const maxTileTests = 400

// Tiles returns at least the tiles that have an edge within reach of m, but for
// those reached across the antimeridian.
func (t *Tree) Tiles(p *plane.Patch, m band.Metric) (met plane.Tiles) {
	whole := p.Box(0, 0, plane.PatchSize)
	dx, dy := m.Extent(&whole)
	// A box is within reach of a tile only if it meets the tile's padded column and row.
	cols, rows := pad(&p.X, dx), pad(&p.Y, dy)
	reach := plane.Around(cols.lo[0], rows.lo[0], cols.hi[plane.PatchSize-1], rows.hi[plane.PatchSize-1])
	tests := 0
	t.anyNode(&t.root, piece, func(b *plane.Box) bool {
		if !b.Meets(&reach) {
			return false
		}
		if tests++; tests <= 1 {
			return true // the root
		}
		col, endCol := cols.overlap(b.Lo[0], b.Hi[0])
		row, endRow := rows.overlap(b.Lo[1], b.Hi[1])
		tiles := plane.Block(col, row, endCol, endRow) &^ met
		if tests > maxTileTests {
			met |= tiles
			return false
		}
		return tiles != 0
	}, func(n *node) bool {
		e, end := n.edges()
		for bx, by := t.edges.Rounded(e); e < end; e++ {
			ax, ay := bx, by
			bx, by = t.edges.Rounded(e + 1)
			box := plane.Around(ax, ay, bx, by)
			if !box.Meets(&reach) {
				continue
			}
			col, endCol := cols.overlap(box.Lo[0], box.Hi[0])
			row, endRow := rows.overlap(box.Lo[1], box.Hi[1])
			if tiles := plane.Block(col, row, endCol, endRow) &^ met; tiles != 0 {
				tests += bits.OnesCount64(uint64(tiles))
				met |= tiles & (nearLine(p.X[col:endCol+1], p.Y[row:endRow+1], ax, ay, bx-ax, by-ay, dx, dy) << (row*plane.PatchSize + col))
			}
		}
		return met == plane.AllTiles
	})
	return met
}

// nearLine returns at least the tiles, between the borders xs and ys, from which an ellipse with
// half-axes dx and dy meets the line through (x, y) in the direction (run, rise).
//
// A point (X, Y) is beside the line by (X−x)·rise − (Y−y)·run, and the ellipse changes that by
// at most hypot(dx·rise, dy·run). Over a tile each product is extreme at a border. A product is
// off by three roundings, with that of run or rise, and the sums below add two more: 2⁻⁴⁹ of
// the largest products covers those, and the last term an underflow. An overflow makes the
// slack infinite or NaN, and then no comparison dismisses a tile.
func nearLine(xs, ys []float64, x, y, run, rise, dx, dy float64) (near plane.Tiles) {
	if rise < 0 { // the same line, and now the first product grows with X
		run, rise = -run, -rise
	}
	var products [plane.PatchSize + 1]float64
	across := products[:len(xs)]
	for i := range across {
		across[i] = float64((xs[i] - x) * rise)
	}
	next := float64((ys[0] - y) * run)
	largest := math.Abs(across[0]) + math.Abs(across[len(xs)-1]) + math.Abs(next) + math.Abs(float64((ys[len(ys)-1]-y)*run))
	slack := float64(math.Hypot(dx*rise, dy*run)*1.001) + float64(largest*0x1p-49) + 0x1p-1000
	for row, border := range ys[1:] {
		low, high := next, float64((border-y)*run)
		if next = high; run < 0 {
			low, high = high, low
		}
		low, high = low-slack, high+slack
		left, right := 0, 0 // how many borders are surely on each side of the line
		for _, v := range across {
			left, right = left+oneIf(v < low), right+oneIf(v > high)
		}
		// A tile is dismissed if both its borders are on one side.
		near |= plane.Tiles(uint8(0xff<<max(left-1, 0))&uint8(1<<(len(xs)-right)-1)) << (row * plane.PatchSize)
	}
	return near
}

func oneIf(b bool) int {
	if b {
		return 1
	}
	return 0
}

// strips has the ends of a patch's columns, or of its rows.
type strips struct{ lo, hi [plane.PatchSize]float64 }

// pad returns the strips between the borders, each grown by at least the width.
func pad(borders *[plane.PatchSize + 1]float64, width float64) (s strips) {
	// One width for all keeps them in order. It covers the rounding of the largest.
	width += float64((math.Abs(borders[0]) + math.Abs(borders[plane.PatchSize]) + width) * 0x1p-50)
	for i := range plane.PatchSize {
		s.lo[i], s.hi[i] = borders[i]-width, borders[i+1]+width
	}
	return s
}

// overlap returns the first of the closed strips that meets the range from lo to hi, and one more than the last.
func (s *strips) overlap(lo, hi float64) (first, end int) {
	for i := range plane.PatchSize {
		first += oneIf(s.hi[i] < lo)
		end += oneIf(s.lo[i] <= hi)
	}
	return first, end
}
