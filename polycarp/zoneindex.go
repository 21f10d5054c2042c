package polycarp

import (
	"slices"

	"github.com/stablefp/stablefp/polycarp/internal/plane"
)

// A zoneIndex is a grid whose cells list the fences that matter in them, and
// a tree of the fences' boxes for cells where too many do.
type zoneIndex struct {
	box     plane.Box
	x, y    plane.Axis
	starts  []uint32 // where each cell's entries begin
	entries []zoneEntry
	tree    plane.Tree
}

// A zoneEntry is a fence's index, doubled, plus one if the whole cell is inside it.
type zoneEntry uint32

func (e zoneEntry) fence() int   { return int(e >> 1) }
func (e zoneEntry) inside() bool { return e&1 != 0 }

const (
	crowdedCell zoneEntry = 1<<32 - 1 // stands alone, for "search the tree"

	maxZonesPerCell = 16
	maxCellsAsked   = 1024 // of one fence's index, about one cell of this one
)

func newZoneIndex(fences []*Fence) zoneIndex {
	if len(fences) == 0 {
		return zoneIndex{}
	}
	ix := zoneIndex{box: plane.Empty()}
	boxes, vertices := make([]plane.Box, len(fences)), 0.0
	for i, f := range fences {
		boxes[i] = f.index.Reach()
		ix.box.Join(&boxes[i])
		vertices += float64(f.index.Points())
	}
	ix.tree = plane.NewTree(boxes)

	// Two cells a fence, and more for a few detailed ones, whose insides they can then tell.
	cells := max(2*float64(len(fences)), min(3*vertices, 1<<16))
	cols, rows := plane.Shape(cells, ix.box.HalfSize(0), ix.box.HalfSize(1))
	ix.x, ix.y = plane.NewAxis(ix.box.Lo[0], ix.box.Hi[0], cols), plane.NewAxis(ix.box.Lo[1], ix.box.Hi[1], rows)
	xs, ys := ix.x.Borders(nil, ix.box.Lo[0], ix.box.Hi[0]), ix.y.Borders(nil, ix.box.Lo[1], ix.box.Hi[1])
	ix.starts = make([]uint32, 1, ix.x.Len()*ix.y.Len()+1)
	for row := range ix.y.Len() {
		for col := range ix.x.Len() {
			ix.addCell(fences, plane.Box{Lo: [2]float64{xs[col], ys[row]}, Hi: [2]float64{xs[col+1], ys[row+1]}})
			ix.starts = append(ix.starts, uint32(len(ix.entries)))
		}
	}
	ix.entries = slices.Clone(ix.entries)
	return ix
}

func (ix *zoneIndex) addCell(fences []*Fence, cell plane.Box) {
	start, seen := len(ix.entries), 0
	for i, at := ix.tree.Next(0, &cell); i >= 0; i, at = ix.tree.Next(at, &cell) {
		if seen++; seen > maxZonesPerCell {
			ix.entries = append(ix.entries[:start], crowdedCell)
			return
		}
		switch Location(fences[i].index.Throughout(cell, maxCellsAsked)) {
		case Inside:
			ix.entries = append(ix.entries, zoneEntry(2*i+1))
		case Uncertain:
			ix.entries = append(ix.entries, zoneEntry(2*i))
		}
	}
}

// at returns the entries of the point's cell, or false if the tree must be searched.
func (ix *zoneIndex) at(x, y float64) (entries []zoneEntry, listed bool) {
	if !ix.box.Holds(x, y) {
		return nil, true
	}
	cell := ix.y.Cell(y)*ix.x.Len() + ix.x.Cell(x)
	entries = ix.entries[ix.starts[cell]:ix.starts[cell+1]]
	if len(entries) > 0 && entries[0] == crowdedCell {
		return nil, false
	}
	return entries, true
}
