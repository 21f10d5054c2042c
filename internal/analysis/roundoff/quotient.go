package roundoff

import (
	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
)

// A quotient of small integers is either an integer, and then exact, or at least
// 1/divisor from every integer. So rounding cannot change its floor, though its range
// holds integers and its error is not zero.

// maxQuotientDepth limits the operations between a quotient and the test that reads it.
const maxQuotientDepth = 4

// keepsCell reports whether v's two values are on the same side of every multiple of 2^grid, or both on it.
func (m *machine) keepsCell(v nodeRef, grid int32) bool {
	return m.tape[v.ref].err.Mag() < m.clearance(v, min(grid, 0), maxQuotientDepth)
}

// clearance returns a distance d, or 0, such that v's real value is either at least d
// from every multiple of 2^grid, or is such a multiple and is v's float value too.
func (m *machine) clearance(v nodeRef, grid int32, depth int) float64 {
	n, e := &m.nodes[v.id], &m.tape[v.ref]
	multiplesAreFloats := grid >= int32(-m.format.Emin) && ceilLog2(e.on[inReals].Mag()) <= grid+int32(m.format.P)
	if !multiplesAreFloats || depth == 0 || e.args[0] == none {
		return 0
	}
	a, b := nodeRef{n.Args[0], e.args[0]}, nodeRef{n.Args[1], e.args[1]}
	x, y := &m.tape[a.ref], &m.tape[b.ref]
	switch n.Op {
	case ir.Div: // x/y − k·2^grid = (x − k·2^grid·y)/y, and that numerator is on a grid
		if x.isExact() && y.isExact() {
			step := pow2(min(x.grid[inFloats], y.grid[inFloats]+grid))
			return -interval.DivUp(-step, y.on[inReals].Mag())
		}
	case ir.Neg, ir.Abs:
		return m.clearance(a, grid, depth-1)
	case ir.Add, ir.Sub: // an exact operand moves the multiples onto a finer grid
		if x.isExact() {
			a, y = b, x
		}
		if finer := min(grid, y.grid[inFloats]); y.isExact() {
			return min(m.clearance(a, finer, depth-1), pow2(finer))
		}
	}
	return 0
}

// isExact reports whether e has a value on both sides, and it is the same.
func (e *entry) isExact() bool { return e.hasBoth() && e.err.IsZero() }
