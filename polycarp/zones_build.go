package polycarp

import (
	"math"
	"runtime"
	"slices"
	"sync"

	"github.com/stablefp/stablefp/polycarp/internal/plane"
)

// A zoneBuilder lays out the grids of a zoneIndex, lists the fences of each cell, and then fills in their tiles.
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
	b.boxes = make([]plane.Box, 0, len(fences))
	detail := 0 // the vertices past the first few of each fence
	for i, f := range fences {
		all[i] = i
		b.boxes = append(b.boxes, f.margins.metric(false).Around(f.bounds()))
		b.box.Join(&b.boxes[i])
		detail += max(f.vertices()-16, 0)
	}
	b.tree = plane.NewTree(b.boxes)
	b.entries = make([]zoneEntry, 0, 6*len(fences)) // a small fence meets about so many cells
	// A few detailed fences get more cells than their number would give them: one for each
	// vertex at first, and then few enough to be small beside the fences themselves.
	b.addGrid(b.box, all, float64(max(min(detail, 1<<14), min(detail/4, 1<<17))), 0)
	b.compact()
	return b.zoneIndex
}

// compact gives back the room that no cell uses.
func (b *zoneBuilder) compact() {
	used := 0
	for _, cell := range b.cells {
		used += len(b.entriesOf(cell))
	}
	cells, entries := slices.Clone(b.cells), make([]zoneEntry, 0, used)
	for at, cell := range cells {
		if cell.count() < finerCell {
			cells[at] = zoneCell(len(entries))<<countBits | cell.count()
			entries = append(entries, b.entriesOf(cell)...)
		}
	}
	b.cells, b.entries = cells, entries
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

	centred := b.sortByCell(own, &g, g.cols*rows)
	patchOf := func(at int) (patch plane.Patch) {
		copy(patch.X[:], xs[at%g.cols*plane.PatchSize:])
		copy(patch.Y[:], ys[at/g.cols*plane.PatchSize:])
		return patch
	}
	var nearby []int // the fences whose boxes meet a few cells side by side, which share one search
	for at := range g.cols * rows {
		col, row := at%g.cols, at/g.cols
		box := plane.Box{
			Lo: [2]float64{xs[col*plane.PatchSize], ys[row*plane.PatchSize]},
			Hi: [2]float64{xs[(col+1)*plane.PatchSize], ys[(row+1)*plane.PatchSize]},
		}
		if col%cellsPerSearch == 0 {
			strip := box
			strip.Hi[0] = xs[min(col+cellsPerSearch, g.cols)*plane.PatchSize]
			nearby = b.search(nearby[:0], &strip, maxNearby)
		}
		b.met = b.met[:0]
		if len(nearby) > maxNearby {
			b.met = b.search(b.met, &box, maxZonesPerCell)
		} else {
			for _, i := range nearby {
				if b.boxes[i].Meets(&box) {
					b.met = append(b.met, i)
				}
			}
		}
		cell := b.describe(&box, centred.in(at), depth)
		b.cells[g.first+at] = cell
	}
	inParallel(g.cols*rows, func(first, end int) {
		for at := first; at < end; at++ {
			patch := patchOf(at)
			b.fillTiles(&b.cells[g.first+at], &patch)
		}
	})
	return number
}

const cellsPerSearch, maxNearby = 8, 2 * maxZonesPerCell

// search appends, in order, the fences whose boxes meet a box. It stops once it has more than most.
func (b *zoneBuilder) search(found []int, box *plane.Box, most int) []int {
	b.tree.Any(box.Meets, func(i int) bool {
		found = append(found, i)
		return len(found) > most
	})
	slices.Sort(found)
	return found
}

// byCell has the fences that are centred in each cell of a grid.
type byCell struct{ fences, starts []int }

func (c *byCell) in(cell int) []int { return c.fences[c.starts[cell]:c.starts[cell+1]] }

// sortByCell is a counting sort, with the counts two places up so that placing the fences leaves the starts.
func (b *zoneBuilder) sortByCell(fences []int, g *zoneGrid, cells int) byCell {
	cellOf := func(i int) int {
		f := &b.boxes[i]
		return g.y.Cell(f.Lo[1]+f.HalfSize(1))/plane.PatchSize*g.cols + g.x.Cell(f.Lo[0]+f.HalfSize(0))/plane.PatchSize
	}
	c := byCell{make([]int, len(fences)), make([]int, cells+2)}
	for _, i := range fences {
		c.starts[cellOf(i)+2]++
	}
	for at := range cells + 1 {
		c.starts[at+1] += c.starts[at]
	}
	for _, i := range fences {
		next := &c.starts[cellOf(i)+1]
		c.fences[*next] = i
		*next++
	}
	return c
}

// inParallel shares the cells from 0 to count among the processors, if there are enough to be worth it.
func inParallel(count int, work func(first, end int)) {
	const leastShare = 1024
	shares := max(min(runtime.GOMAXPROCS(0), count/leastShare), 1)
	size := count/shares + 1
	var others sync.WaitGroup
	for first := size; first < count; first += size {
		others.Add(1)
		go func() {
			defer others.Done()
			work(first, min(first+size, count))
		}()
	}
	work(0, min(size, count))
	others.Wait()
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

// describe returns the cell of a box, which the fences b.met meet and some are centred in: a finer
// grid if many of those are small, or else a list of the fences, whose tiles are yet to be filled.
// If that would be too long, the cell sends its queries to the tree.
func (b *zoneBuilder) describe(box *plane.Box, centred []int, depth int) zoneCell {
	if len(b.met) > fewZonesPerCell && depth < maxZoneDepth {
		small := slices.DeleteFunc(centred, func(i int) bool {
			return b.boxes[i].HalfSize(0) >= box.HalfSize(0)/2 && b.boxes[i].HalfSize(1) >= box.HalfSize(1)/2
		})
		if len(small) > fewZonesPerCell/2 {
			return zoneCell(b.addGrid(*box, small, 0, depth+1))<<countBits | finerCell
		}
	}
	start := len(b.entries)
	if len(b.met) > maxZonesPerCell || start > maxZoneEntries {
		return crowdedCell
	}
	for _, i := range b.met {
		b.entries = append(b.entries, zoneEntry{fence: uint32(i)})
	}
	return zoneCell(start<<countBits | len(b.met))
}

// fillTiles gives a cell's entries their answers, and drops those that are Outside throughout.
// It writes to nothing but the cell and its entries.
func (b *zoneBuilder) fillTiles(cell *zoneCell, patch *plane.Patch) {
	entries, kept := b.entriesOf(*cell), 0
	for _, e := range entries {
		if inside, unsure := b.fences[e.fence].classify(patch); inside|unsure != 0 {
			entries[kept] = newZoneEntry(int(e.fence), inside, unsure)
			kept++
		}
	}
	*cell -= zoneCell(len(entries) - kept)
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
