package grid

import (
	"math"
	"slices"

	"github.com/stablefp/stablefp/polycarp/internal/outline"
	"github.com/stablefp/stablefp/polycarp/internal/plane"
)

// A layout is a grid over a box, with the edges that meet each closed cell.
type layout struct {
	x, y       plane.Axis
	xs, ys     []float64 // the borders of the columns and rows
	skin       [2]float64
	cols, rows ranges  // their extents, with the skin
	starts     []int32 // where each cell's edges begin
	edges      []int32
	hits       []hit
}

// ranges has the ends of each column, or of each row, in ascending order.
type ranges struct{ lo, hi []float64 }

func (r *ranges) set(borders []float64, skin float64) {
	if skin == 0 {
		r.lo, r.hi = borders[:len(borders)-1], borders[1:]
		return
	}
	// One width for all keeps them in order. It covers the rounding of the largest.
	width := skin + float64((max(-borders[0], borders[len(borders)-1])+skin)*0x1p-50)
	r.lo, r.hi = r.lo[:0], r.hi[:0]
	for i, border := range borders[1:] {
		r.lo, r.hi = append(r.lo, max(borders[i]-width, -math.MaxFloat64)), append(r.hi, min(border+width, math.MaxFloat64))
	}
}

type hit struct{ cell, edge int32 }

func (l *layout) in(cell int) []int32 { return l.edges[l.starts[cell]:l.starts[cell+1]] }

func (l *layout) box(col, row int) plane.Box {
	return plane.Box{Lo: [2]float64{l.xs[col], l.ys[row]}, Hi: [2]float64{l.xs[col+1], l.ys[row+1]}}
}

// plan lays a grid of at most so many cells over the box, such that the grid
// and one word for each meeting of an edge and a cell fit the budget. It
// reports whether there is one worth having.
func (l *layout) plan(all *outline.Edges, edges []int32, box *plane.Box, most, budget int) bool {
	spare := float64(budget - nodeWords - len(edges))
	if spare < float64(len(edges)) {
		return false
	}
	focus := focusOf(all, edges, box)
	across, up := travel(all, edges, &focus)
	// The edges cross about across·cols + up·rows borders. For a given number
	// of cells that is least when the two terms are equal; long edges get a coarse grid.
	crossings := min(spare/2, float64(10*len(edges)+100))
	cells := min(float64(most), spare*0.6, crossings*crossings/(4*across*up))
	for ; cells >= 4; cells /= 4 {
		cols, rows := plane.Shape(cells, up, across)
		l.x = plane.NewAxis(focus.Lo[0], focus.Hi[0], cols)
		l.y = plane.NewAxis(focus.Lo[1], focus.Hi[1], rows)
		n := l.x.Len() * l.y.Len()
		if n == 1 {
			return false
		}
		l.xs = l.x.Borders(slices.Grow(l.xs[:0], cols+1), box.Lo[0], box.Hi[0])
		l.ys = l.y.Borders(slices.Grow(l.ys[:0], rows+1), box.Lo[1], box.Hi[1])
		l.cols.set(l.xs, l.skin[0])
		l.rows.set(l.ys, l.skin[1])
		l.hits = slices.Grow(l.hits[:0], len(edges)*9/8+int(float64(across*float64(cols))+float64(up*float64(rows))))
		if l.traceAll(all, edges, budget-nodeWords-n) {
			l.sortHits(n)
			return len(l.hits) > 0
		}
	}
	return false
}

// focusOf returns the part of the box to spread the cells over: all of it,
// unless most edges huddle in a small part, as a town does on a map of an ocean.
func focusOf(all *outline.Edges, edges []int32, box *plane.Box) plane.Box {
	huddle, n := plane.Empty(), 0
	if len(edges) > scanEdges {
		for _, e := range edges {
			if p := &all.Points[e]; box.Holds(p[0], p[1]) {
				huddle.Add(p[0], p[1])
				n++
			}
		}
	}
	focus := *box
	for d := range 2 {
		if 4*n > 3*len(edges) && huddle.HalfSize(d) < box.HalfSize(d)/4 {
			focus.Lo[d], focus.Hi[d] = huddle.Lo[d], huddle.Hi[d]
		}
	}
	return focus
}

// travel returns about how many widths and heights of the box the edges span
// in all. Each is at least 1, so that one straight line does not decide the grid's shape.
func travel(all *outline.Edges, edges []int32, box *plane.Box) (across, up float64) {
	const steps = 1 << 20
	x, y := plane.NewAxis(box.Lo[0], box.Hi[0], steps), plane.NewAxis(box.Lo[1], box.Hi[1], steps)
	for _, e := range edges {
		p, q := &all.Points[e], &all.Points[e+1]
		across += math.Abs(float64(x.Cell(p[0]) - x.Cell(q[0])))
		up += math.Abs(float64(y.Cell(p[1]) - y.Cell(q[1])))
	}
	return max(across/steps, 1), max(up/steps, 1)
}

// traceAll finds the cells of each edge, giving up past limit hits.
func (l *layout) traceAll(all *outline.Edges, edges []int32, limit int) bool {
	for _, e := range edges {
		if l.trace(all, e); len(l.hits) > limit {
			return false
		}
	}
	return true
}

// trace records every closed cell that edge e meets, skin included. It leaves a
// cell out only if the cell misses the edge's box, or lies strictly on one side of its line.
func (l *layout) trace(all *outline.Edges, e int32) {
	p, q := &all.Points[e], &all.Points[e+1]
	left, right := l.cols.span(&l.x, p[0], q[0])
	low, high := l.rows.span(&l.y, p[1], q[1])
	cols := len(l.xs) - 1
	inOneStrip := left == right || low == high
	alongAxis := p[0] == q[0] || p[1] == q[1]
	if inOneStrip || alongAxis { // it meets every cell that its box does
		for row := low; row <= high; row++ {
			for col := left; col <= right; col++ {
				l.hits = append(l.hits, hit{int32(row*cols + col), e})
			}
		}
		return
	}

	// Follow the edge upward, a row at a time. It enters a row by the lower
	// border and leaves by the upper, moving in the direction of step.
	rising := p[1] < q[1]
	enter, end, step := left, right, 1
	near, far := l.cols.lo, l.cols.hi // the sides by which it comes into a column and goes out
	if rising != (p[0] < q[0]) {
		enter, end, step = right, left, -1
		near, far = far, near
	}
	behind := float64(step) // the side that the edge is moving away from
	if !rising {
		behind = -behind
	}
	leave := enter
	for row := low; row <= high; row++ {
		// Skip the columns that the edge has passed before it reaches this row.
		for all.Side(int(e), far[enter], l.rows.lo[row], true) == behind {
			if enter == end {
				return
			}
			if enter == leave {
				leave += step
			}
			enter += step
		}
		// Take in those that it reaches before it leaves the row.
		for leave != end && all.Side(int(e), near[leave+step], l.rows.hi[row], true) != -behind {
			leave += step
		}
		for col := enter; col != leave+step; col += step {
			l.hits = append(l.hits, hit{int32(row*cols + col), e})
		}
	}
}

// span returns the first and last cells whose closed range meets that from a to b.
func (r *ranges) span(axis *plane.Axis, a, b float64) (first, last int) {
	lo, hi := min(a, b), max(a, b)
	first, last = axis.Cell(lo), axis.Cell(hi)
	for first > 0 && r.hi[first-1] >= lo {
		first--
	}
	for last < len(r.lo)-1 && r.lo[last+1] <= hi {
		last++
	}
	return first, last
}

// sortHits groups the hits by cell, keeping each cell's edges in order. It is a
// counting sort, with the counts two places up so that placing the edges leaves the starts.
func (l *layout) sortHits(cells int) {
	l.starts = append(l.starts[:0], make([]int32, cells+2)...)
	for _, h := range l.hits {
		l.starts[h.cell+2]++
	}
	sum := int32(0)
	for i, n := range l.starts {
		sum += n
		l.starts[i] = sum
	}
	l.edges = slices.Grow(l.edges[:0], len(l.hits))[:len(l.hits)]
	for _, h := range l.hits {
		l.edges[l.starts[h.cell+1]] = h.edge
		l.starts[h.cell+1]++
	}
}
