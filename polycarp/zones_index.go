package polycarp

import (
	"math"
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
	countBits            = 5
	crowdedCell zoneCell = 1<<countBits - 1 // search the tree
	finerCell   zoneCell = 1<<countBits - 2 // the other bits number a grid

	maxZonesPerCell = 24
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

type zoneBuilder struct {
	zoneIndex
	fences []*Fence
	boxes  []plane.Box // beyond which each fence is Outside, margin included
	met    []int       // scratch: the fences whose boxes meet one cell
}

func newZoneIndex(fences []*Fence) zoneIndex {
	b := zoneBuilder{zoneIndex: zoneIndex{box: plane.Empty()}, fences: fences}
	if len(fences) == 0 {
		return b.zoneIndex
	}
	all := make([]int, len(fences))
	detail := 0 // the vertices past the first few of each fence
	for i, f := range fences {
		all[i] = i
		b.boxes = append(b.boxes, f.margins.metric(false).Around(f.bounds()))
		b.box.Join(&b.boxes[i])
		detail += max(f.vertices()-16, 0)
	}
	b.tree = plane.NewTree(b.boxes)
	// A few detailed fences get more cells than their number would give them.
	b.addGrid(b.box, all, float64(min(detail, 1<<14)), 0)
	b.cells, b.entries = slices.Clone(b.cells), slices.Clone(b.entries)
	return b.zoneIndex
}

// addGrid covers a box with a grid that suits its own fences, those centred in it, and returns its number.
func (b *zoneBuilder) addGrid(box plane.Box, own []int, leastCells float64, depth int) int {
	focus, layers := b.extentOf(own, &box)
	// Two cells a fence, unless fences would then span many cells each.
	n := float64(len(own))
	cols, rows := plane.Shape(max(min(2*n, 3*n/layers), leastCells/max(layers, 1)), focus.HalfSize(0), focus.HalfSize(1))
	g := zoneGrid{first: len(b.cells)}
	var xs, ys []float64
	g.x, xs = tileAxis(&focus, &box, 0, cols)
	g.y, ys = tileAxis(&focus, &box, 1, rows)
	g.cols, rows = len(xs)/plane.PatchSize, len(ys)/plane.PatchSize
	number := len(b.grids)
	b.grids = append(b.grids, g)
	b.cells = append(b.cells, make([]zoneCell, g.cols*rows)...)

	centred := make([][]int, g.cols*rows)
	for _, i := range own {
		f := &b.boxes[i]
		at := g.y.Cell(f.Lo[1]+f.HalfSize(1))/plane.PatchSize*g.cols + g.x.Cell(f.Lo[0]+f.HalfSize(0))/plane.PatchSize
		centred[at] = append(centred[at], i)
	}
	var patch plane.Patch
	for at := range centred {
		copy(patch.X[:], xs[at%g.cols*plane.PatchSize:])
		copy(patch.Y[:], ys[at/g.cols*plane.PatchSize:])
		cell := b.describe(&patch, centred[at], depth)
		b.cells[g.first+at] = cell
	}
	return number
}

// extentOf returns the part of a box that some fences lie in, and how many of them cover a point of it, on average.
func (b *zoneBuilder) extentOf(fences []int, box *plane.Box) (focus plane.Box, layers float64) {
	focus = plane.Empty()
	for _, i := range fences {
		focus.Join(&b.boxes[i])
	}
	focus.Clip(box)
	for _, i := range fences {
		part := b.boxes[i]
		part.Clip(&focus)
		share := part.HalfSize(0) / focus.HalfSize(0) * (part.HalfSize(1) / focus.HalfSize(1))
		if math.IsNaN(share) {
			share = 1
		}
		layers += max(share, 0)
	}
	return focus, layers
}

// tileAxis spreads so many cells over the focus in dimension d, and returns the borders of their tiles in the box.
func tileAxis(focus, box *plane.Box, d, cells int) (plane.Axis, []float64) {
	axis := plane.NewAxis(focus.Lo[d], focus.Hi[d], cells*plane.PatchSize)
	borders := axis.Borders(nil, box.Lo[d], box.Hi[d])
	for len(borders) <= plane.PatchSize {
		borders = append(borders, box.Hi[d]) // an axis of no length has one tile
	}
	return axis, borders
}

// describe returns the cell of a patch, in which some fences are centred: a finer
// grid if many of those are small, or else a list of the fences that matter there.
// If that would be too long, the cell sends its queries to the tree.
func (b *zoneBuilder) describe(patch *plane.Patch, centred []int, depth int) zoneCell {
	box := patch.Box(0, 0, plane.PatchSize)
	b.met = b.met[:0]
	crowded := b.tree.Any(box.Meets, func(i int) bool {
		b.met = append(b.met, i)
		return len(b.met) > maxZonesPerCell
	})
	if len(b.met) > fewZonesPerCell && depth < maxZoneDepth {
		small := slices.DeleteFunc(centred, func(i int) bool {
			return b.boxes[i].HalfSize(0) >= box.HalfSize(0)/2 && b.boxes[i].HalfSize(1) >= box.HalfSize(1)/2
		})
		if len(small) > fewZonesPerCell/2 {
			return zoneCell(b.addGrid(box, small, 0, depth+1))<<countBits | finerCell
		}
	}
	start := len(b.entries)
	if crowded || start > maxZoneEntries {
		return crowdedCell
	}
	slices.Sort(b.met)
	for _, i := range b.met {
		if inside, unsure := b.fences[i].classify(patch); inside|unsure != 0 {
			b.entries = append(b.entries, newZoneEntry(i, inside, unsure))
		}
	}
	return zoneCell(start<<countBits | (len(b.entries) - start))
}

// classify returns the tiles in which f is Inside throughout, margin included,
// and those in which it may be anything. In the others it is Outside.
func (f *Fence) classify(patch *plane.Patch) (inside, unsure plane.Tiles) {
	if f.round == nil {
		return f.region.Classify(patch, f.margins.metric(false))
	}
	margin := f.margins.reach(false)
	return patch.Classify(func(b plane.Box) plane.Answer { return f.round.Throughout(b, margin) })
}
