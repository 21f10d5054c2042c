package plane

import (
	"math"

	"github.com/stablefp/stablefp/internal/ir"
)

// An Axis sorts coordinates into cells of about equal width.
//
// Cell rounds, but each of its steps is monotone, so each cell is an interval
// of floats. Borders finds those intervals by asking Cell itself. Users of an
// Axis rely on nothing else about its arithmetic.
type Axis struct {
	scale, offset float64
	cells         float64
}

// NewAxis spreads n cells over the finite range [lo, hi]. The first and last
// cells also take everything beyond it.
func NewAxis(lo, hi float64, n int) Axis {
	if n <= 1 || lo >= hi {
		return Axis{cells: 1}
	}
	// Halving keeps the width finite. The scale stops a little short, so that
	// round coordinates seldom fall on a border.
	scale := min(float64(n)*0.49997/max(hi/2-lo/2, 0), math.MaxFloat64)
	return Axis{scale: scale, offset: lo * scale, cells: float64(n)}
}

// Len returns the number of cells.
func (a *Axis) Len() int { return int(a.cells) }

// Cell returns the cell of v. It never decreases as v grows.
func (a *Axis) Cell(v float64) int {
	t := a.position(v)
	if t < a.cells && t >= 0 {
		return int(t)
	}
	if t > 0 {
		return int(a.cells) - 1
	}
	return 0
}

// The conversion forbids fusing, which could differ between call sites.
func (a *Axis) position(v float64) float64 { return float64(v*a.scale) - a.offset }

// Spans reports whether Cell has no need to clamp any value from lo to hi.
func (a *Axis) Spans(lo, hi float64) bool { return a.position(lo) >= 0 && a.position(hi) < a.cells }

// CellWithin is Cell for a value in a range that the axis Spans.
func (a *Axis) CellWithin(v float64) int { return int(a.position(v)) }

// Borders appends Len()+1 ascending values from lo to hi, such that every v in
// [lo, hi] lies between those numbered Cell(v) and Cell(v)+1.
func (a *Axis) Borders(dst []float64, lo, hi float64) []float64 {
	dst = append(dst, lo)
	for i := 1; i < a.Len(); i++ {
		lo = a.firstOf(i, lo, hi)
		dst = append(dst, lo)
	}
	return append(dst, hi)
}

// firstOf returns the least float in [lo, hi] whose cell is i or later, or else hi.
func (a *Axis) firstOf(i int, lo, hi float64) float64 {
	first, last := offsetRank(lo), offsetRank(hi)
	narrow := func(probe uint64) {
		if probe < first || probe >= last {
			return
		}
		if a.Cell(fromOffsetRank(probe)) >= i {
			last = probe
		} else {
			first = probe + 1
		}
	}
	guess := offsetRank((float64(i) + a.offset) / a.scale)
	narrow(guess - 3)
	narrow(guess + 1)
	for first < last {
		narrow(first + (last-first)/2)
	}
	return fromOffsetRank(first)
}

// offsetRank numbers the floats from 0 up, so that the distance between two ranks cannot overflow.
func offsetRank(v float64) uint64 { return uint64(ir.Binary64.Rank(v)) + 1<<63 }

func fromOffsetRank(r uint64) float64 { return ir.Binary64.Unrank(int64(r - 1<<63)) }

// Shape splits about n cells into columns and rows in the ratio wide : high.
func Shape(n, wide, high float64) (cols, rows int) {
	ratio := wide / high
	if math.IsNaN(ratio) {
		ratio = 1
	}
	n = max(n, 1)
	cols = int(min(max(math.Sqrt(n*ratio), 1), n))
	return cols, int(n) / cols
}
