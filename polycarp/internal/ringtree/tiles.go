package ringtree

import (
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
	under := func(b plane.Box) plane.Tiles {
		b.Pad(dx, dy)
		col, endCol := overlap(&p.X, b.Lo[0], b.Hi[0])
		row, endRow := overlap(&p.Y, b.Lo[1], b.Hi[1])
		return plane.Block(col, row, endCol, endRow) &^ met
	}
	tests := 0
	t.AnyEdge(func(b *plane.Box) bool {
		tiles := under(*b)
		if tests++; tests > maxTileTests {
			met |= tiles
			return false
		}
		return tiles != 0
	}, func(e int) bool {
		ax, ay := t.edges.Rounded(e)
		bx, by := t.edges.Rounded(e + 1)
		tiles := under(plane.Around(ax, ay, bx, by))
		if tiles == 0 {
			return false
		}
		tests += bits.OnesCount64(uint64(tiles))
		edge := m.ProbeWithin(&whole, ax, ay, bx, by)
		for ; tiles != 0; tiles &= tiles - 1 {
			i := bits.TrailingZeros64(uint64(tiles))
			if tile := p.Box(i%plane.PatchSize, i/plane.PatchSize, 1); !edge.Passes(&tile) {
				met |= 1 << i
			}
		}
		return met == plane.AllTiles
	})
	return met
}

// overlap returns the first of the closed intervals between the borders that
// meets the range from lo to hi, and one more than the last.
func overlap(borders *[plane.PatchSize + 1]float64, lo, hi float64) (first, end int) {
	for i := range plane.PatchSize {
		if borders[i+1] < lo {
			first++
		}
		if borders[i] <= hi {
			end++
		}
	}
	return first, end
}
