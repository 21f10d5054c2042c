package margin

import (
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/ir"
)

// A Hint tells a certificate's checker which float of the margins stands for the
// error at one operation. The checker verifies it, so a wrong one can only make
// it reject.
type Hint struct {
	// With e at least an operand's error, Float is |y| − e for x/y, and √max(x, e)
	// for √x. For a min or max it is the larger of two numbers which, times Scale,
	// bound the operands' errors. For a sum or product it is at least the result.
	// It is nil where the checker needs none.
	Float expr.Num
	Scale float64
	Alone bool // the margins have Float in place of the result, and not beside it
}

// Hint returns the hint for the arithmetic operation id.
func (d *Deriver) Hint(id ir.ID) Hint {
	n, b := &d.graph.Nodes[id], d.bound(id)
	if b.rest.m == nil {
		return Hint{}
	}
	switch n.Op {
	case ir.Div:
		if y := d.bound(n.Args[1]); !y.isExact() {
			return Hint{Float: expr.Sub(y.magnitude(), d.value(d.errorOf(y)))}
		}
	case ir.Sqrt:
		x := d.bound(n.Args[0])
		return Hint{Float: expr.Sqrt(expr.Max(x.float, d.value(d.errorOf(x))))}
	case ir.Min, ir.Max:
		return Hint{Float: b.rest.m, Scale: b.rest.k}
	case ir.Add, ir.Sub, ir.Mul:
		if b.covered {
			return Hint{Float: b.rest.m, Alone: d.errorAboveUnderflow(b).m == b.rest.m}
		}
	}
	return Hint{}
}
