package roundoff

import (
	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
)

// The slope of √ is infinite at zero, yet a distance is as accurate there as
// anywhere. So the operand of a root is taken apart to bound its root error,
// |√|ṽ| − √|v||, directly.

var addUp, mulUp = interval.AddUp, interval.MulUp

func sqrtUp(x float64) float64 { return span{Hi: x}.Sqrt().Hi }

func hypotUp(x, y float64) float64 { return min(addUp(x, y), sqrtUp(addUp(mulUp(x, x), mulUp(y, y)))) }

// rootError bounds the root error of v, looking at no more than *work nodes. It is
// at most √|err|, and at most |err|/(√|ṽ| + √|v|). For a sum of squares and the like,
// it is also at most what the parts bring, plus what v's own rounding adds.
func (m *machine) rootError(v nodeRef, work *int) float64 {
	e, n := &m.tape[v.ref], &m.nodes[v.id]
	if e.err.IsZero() {
		return 0
	}
	roots := e.on[inReals].Abs().Sqrt().Add(e.on[inFloats].Abs().Sqrt())
	plain := min(sqrtUp(e.err.Mag()), interval.DivUp(e.err.Mag(), roots.Lo))
	if *work--; *work < 0 {
		return plain
	}
	m.steps += 2
	a, b := nodeRef{n.Args[0], e.args[0]}, nodeRef{n.Args[1], e.args[1]}
	relative, absolute := pow2(int32(-m.format.P)), m.format.Tiny()
	var inherited float64
	switch {
	case n.Op == ir.Add && min(m.tape[a.ref].hull().Lo, m.tape[b.ref].hull().Lo) >= 0:
		// √(a + b) is the length of the vector (√a, √b).
		inherited = hypotUp(m.rootError(a, work), m.rootError(b, work))
	case n.Op == ir.FMA && a.id == b.id && m.tape[e.args[2]].hull().Lo >= 0:
		inherited = hypotUp(m.tape[a.ref].err.Mag(), m.rootError(nodeRef{n.Args[2], e.args[2]}, work))
	case n.Op == ir.Mul:
		inherited = m.rootErrorOfProduct(a, b, work)
	case n.Op == ir.Div && m.tape[b.ref].err.IsZero():
		inherited = interval.DivUp(m.rootError(a, work), m.tape[b.ref].on[inFloats].Abs().Sqrt().Lo)
	case n.Op == ir.Pow && m.tape[b.ref].hull() == interval.Point(2):
		model := m.models[v.id]
		inherited = m.tape[a.ref].err.Mag()
		relative, absolute = mulUp(model.ULPs, 2*relative), addUp(mulUp(model.ULPs, absolute), model.Absolute)
	default:
		return plain
	}
	unrounded := addUp(e.on[inFloats].Mag(), e.own.Mag())
	return min(plain, addUp(inherited, rootShift(unrounded, relative, absolute)))
}

// rootShift bounds the move of √|z| when z, at most mag, becomes z·(1 + δ) + η.
func rootShift(mag, δ, η float64) float64 { return addUp(mulUp(sqrtUp(mag), δ), sqrtUp(η)) }

// rootErrorOfProduct bounds the root error of a·b before it is rounded.
func (m *machine) rootErrorOfProduct(a, b nodeRef, work *int) float64 {
	if a.id < b.id {
		a, b = b, a
	}
	x, t, n := &m.tape[a.ref], &m.tape[b.ref], &m.nodes[a.id]
	if a.id == b.id {
		return t.err.Mag()
	}
	if hasFactorB := n.Op == ir.Mul && (n.Args[0] == b.id || n.Args[1] == b.id); !hasFactorB {
		// √|ãb̃| − √|ab| = (√|ã| − √|a|)·√|b̃| + √|a|·(√|b̃| − √|b|)
		return addUp(mulUp(m.rootError(a, work), sqrtUp(t.on[inFloats].Mag())), mulUp(sqrtUp(x.on[inReals].Mag()), m.rootError(b, work)))
	}
	// This is (c·t)·t, whose root is √|c|·|t| but for the rounding of c·t.
	c := nodeRef{n.Args[0], x.args[0]}
	if c.id == b.id {
		c = nodeRef{n.Args[1], x.args[1]}
	}
	size, scale := t.on[inFloats].Mag(), m.tape[c.ref].hull().Mag()
	inner := rootShift(mulUp(scale, mulUp(size, size)), pow2(int32(-m.format.P)), mulUp(m.format.Tiny(), size))
	return addUp(inner, addUp(mulUp(m.rootError(c, work), size), mulUp(sqrtUp(scale), t.err.Mag())))
}

// inheritedByRoot encloses √ṽ − √v.
func (m *machine) inheritedByRoot(v nodeRef) span {
	work := 0
	if x := m.tape[v.ref].hull(); x.Lo < x.Hi/4 { // otherwise the slope does as well
		if work = 16; m.hasSpareSteps() {
			work = 256
		}
	}
	return interval.Within(m.rootError(v, &work))
}
