package polycarp

import (
	"slices"

	"github.com/stablefp/stablefp/polycarp/internal/plane"
)

// A zoneIndex is a grid whose cells list the fences that matter in them, with
// finer grids where small fences crowd. Each cell is a plane.Patch, and each of
// its entries has the fence's answer for every tile that has one, so most
// queries never read a fence. A tree of the fences' boxes serves the rest.
type zoneIndex struct {
	box     plane.Box
	grids   []zoneGrid // the root first
	cells   []zoneCell
	entries []zoneEntry
	tree    plane.Tree
}

// A zoneGrid's axes count tiles. Its cells are stored row by row.
type zoneGrid struct {
	x, y        plane.Axis
	first, cols int
}

// A zoneCell is where its entries start and, in the low bits, how many there
// are; or else one of two marks.
type zoneCell uint32

const (
	countBits            = 6
	crowdedCell zoneCell = 1<<countBits - 1 // search the tree
	finerCell   zoneCell = 1<<countBits - 2 // the other bits number a grid

	maxZonesPerCell = 60
	fewZonesPerCell = 8 // a cell with more gets a finer grid, if small fences are the cause
	maxZoneDepth    = 6
	maxZoneEntries  = 1<<(32-countBits) - maxZonesPerCell
)

func (c zoneCell) count() zoneCell { return c & (1<<countBits - 1) }
func (c zoneCell) start() int      { return int(c >> countBits) }

// A zoneEntry has two bits for each tile of a cell: the fence's Location all over it, or Uncertain.
type zoneEntry struct {
	fence uint32
	rows  [plane.PatchSize]uint16
}

func newZoneEntry(fence int, inside, unsure plane.Tiles) zoneEntry {
	e := zoneEntry{fence: uint32(fence)}
	// spread moves bit i of a byte to bit 2i.
	spread := func(t plane.Tiles) uint16 {
		v := uint16(uint8(t))
		v = (v | v<<4) & 0x0f0f
		v = (v | v<<2) & 0x3333
		return (v | v<<1) & 0x5555
	}
	for row := range e.rows {
		e.rows[row] = spread(inside)*uint16(Inside) | spread(^(inside|unsure))*uint16(Outside)
		inside, unsure = inside>>plane.PatchSize, unsure>>plane.PatchSize
	}
	return e
}

// A tile is the column and the row of one within its cell.
type tile struct{ col, row uint }

func (e *zoneEntry) at(t tile) Location {
	return Location(e.rows[t.row%plane.PatchSize] >> (t.col % plane.PatchSize * 2) & 3)
}

// at returns the entries of the point's cell, in the order of the fences, or false if the tree must be searched.
func (ix *zoneIndex) at(x, y float64) (entries []zoneEntry, t tile, listed bool) {
	if !ix.box.Holds(x, y) {
		return nil, t, true
	}
	for g := &ix.grids[0]; ; {
		t = tile{uint(g.x.Cell(x)), uint(g.y.Cell(y))}
		cell := ix.cells[g.first+int(t.row/plane.PatchSize)*g.cols+int(t.col/plane.PatchSize)]
		switch cell.count() {
		case crowdedCell:
			return nil, t, false
		case finerCell:
			g = &ix.grids[cell.start()]
		default:
			return ix.entries[cell.start():][:cell.count()], t, true
		}
	}
}

// entriesOf returns the entries of a cell. One with a mark has none.
func (ix *zoneIndex) entriesOf(cell zoneCell) []zoneEntry {
	if cell.count() >= finerCell {
		return nil
	}
	return ix.entries[cell.start():][:cell.count()]
}

// A shortList is the fences that may matter in a small box, each once.
type shortList struct {
	fences [48]uint32
	inside [48]uint8 // for each, in how many of the leaves it is Inside all over the box
	count  int
	cells  int   // how many were read
	leaves uint8 // how many of those had no finer grid
}

// holdsAll reports whether fence k of the list is Inside throughout the box, which the index's own box must cover.
func (s *shortList) holdsAll(k int) bool { return s.inside[k] == s.leaves }

// maxListedCells is about where the tree becomes quicker than the cells.
const maxListedCells = 12

// list adds the fences that are not Outside in every tile of grid g that a box meets.
// It returns false if the tree must be searched instead.
func (ix *zoneIndex) list(g *zoneGrid, box *plane.Box, found *shortList) bool {
	const size, insideRow, outsideRow = plane.PatchSize, 0x5555 * uint16(Inside), 0x5555 * uint16(Outside)
	left, right, low, high := g.x.Cell(box.Lo[0]), g.x.Cell(box.Hi[0]), g.y.Cell(box.Lo[1]), g.y.Cell(box.Hi[1])
	if found.cells += (right/size - left/size + 1) * (high/size - low/size + 1); found.cells > maxListedCells {
		return false
	}
	for row := low / size; row <= high/size; row++ {
		firstRow, endRow := max(low-row*size, 0), min(high-row*size+1, size)
		for col := left / size; col <= right/size; col++ {
			cell := ix.cells[g.first+row*g.cols+col]
			if cell.count() == finerCell && ix.list(&ix.grids[cell.start()], box, found) {
				continue
			} else if cell.count() >= finerCell {
				return false
			}
			columns := uint16(uint32(1)<<(2*min(right-col*size+1, size)) - 1<<(2*max(left-col*size, 0)))
			entries := ix.entriesOf(cell)
			found.leaves++
			for i := range entries {
				var notInside, notOutside uint16 // have bits in each column with such a tile
				for _, answers := range entries[i].rows[firstRow:endRow] {
					notInside, notOutside = notInside|(answers^insideRow), notOutside|(answers^outsideRow)
				}
				if notOutside&columns == 0 {
					continue
				}
				k := slices.Index(found.fences[:found.count], entries[i].fence)
				if k < 0 {
					if k = found.count; k == len(found.fences) {
						return false
					}
					found.fences[k] = entries[i].fence
					found.count++
				}
				if notInside&columns == 0 {
					found.inside[k]++
				}
			}
		}
	}
	return true
}
