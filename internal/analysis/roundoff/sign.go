package roundoff

import (
	"math"
	"slices"

	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
)

// A nodeRef is a node, and its entry.
type nodeRef struct {
	id  ir.ID
	ref ref
}

// signOfProduct returns a half line that holds the product n on side s, if it
// finds one. In c·t·t the sign is c's, which intervals miss however narrow t
// is, if it holds zero. Rounding never reverses a sign.
func (m *machine) signOfProduct(n *ir.Node, args [3]ref, s side) span {
	const maxExpansions = 6
	var space [maxExpansions + 2]nodeRef
	factors := append(space[:0], nodeRef{n.Args[0], args[0]}, nodeRef{n.Args[1], args[1]})
	sign := span{Hi: math.Inf(1)}
	for expansions := 0; len(factors) > 0; {
		// The latest node goes first, since it may hold an earlier one again.
		latest := 0
		for i, f := range factors {
			if f.id > factors[latest].id {
				latest = i
			}
		}
		f := factors[latest]
		factors = slices.Delete(factors, latest, latest+1)
		e, node := &m.tape[f.ref], &m.nodes[f.id]
		switch again := slices.IndexFunc(factors, func(g nodeRef) bool { return g.id == f.id }); {
		case e.on[s].Lo >= 0:
		case e.on[s].Hi <= 0:
			sign = sign.Neg()
		case again >= 0:
			factors = slices.Delete(factors, again, again+1)
		case (node.Op == ir.Mul || node.Op == ir.Div) && expansions < maxExpansions:
			expansions++
			factors = append(factors, nodeRef{node.Args[0], e.args[0]}, nodeRef{node.Args[1], e.args[1]})
		default:
			return interval.Entire
		}
	}
	return sign
}

// keepsSign reports whether the inexact e has the same sign on both sides.
func (m *machine) keepsSign(o *operation, e *entry) bool {
	a, b := o.a, o.b
	switch {
	case !e.hull().Contains(0):
		return true
	case !a.keepsSign || !b.keepsSign:
		return false
	}
	switch o.op {
	case ir.Neg, ir.Abs, ir.Sqrt, ir.Min, ir.Max:
		return true
	case ir.Add, ir.Sub: // a sum never rounds to zero
		x, y := a.hull(), b.hull()
		if o.op == ir.Sub {
			y = y.Neg()
		}
		exact := a.err.IsZero() && b.err.IsZero()
		cannotCancel := min(x.Lo, y.Lo) >= 0 || max(x.Hi, y.Hi) <= 0
		return exact || cannotCancel
	case ir.Mul: // unless it underflows
		return a.grid[inFloats]+b.grid[inFloats] >= int32(-m.format.Emin)
	case ir.Div:
		return a.grid[inFloats]-ceilLog2(b.on[inFloats].Mag()) >= int32(-m.format.Emin)
	}
	return false
}
