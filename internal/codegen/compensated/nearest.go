package compensated

import (
	"slices"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/analysis/margin"
	"github.com/stablefp/stablefp/internal/ir"
	"github.com/stablefp/stablefp/internal/ir/graph"
)

// Nearest returns a program that gives the float nearest to f's real result, or else the
// warning. It is nil unless f has only + − × ÷ √, FMA, negation and abs, and no
// conditional inside arithmetic.
func Nearest(f *expr.Func) *expr.Func {
	g, err := graph.Of(f)
	if err != nil || len(g.Nodes) > maxNodes {
		return nil
	}
	r := &rounder{builder: newBuilder(g), results: map[ir.ID]expr.Stmt{}, outcomes: map[ir.ID][2]expr.Cond{}}
	r.floor = expr.Const(g.Format.MinNormal() / (r.u * r.u))
	body := r.result(g.Root)
	if r.isBeyond {
		return nil
	}
	// An argument that is not finite spoils the size of any result that it is a part of.
	var spoiled []expr.Variable
	if root := r.numbers[g.Root]; root != nil && root.lo != nil {
		spoiled = expr.FreeVars(root.size)
	}
	var finite expr.Cond
	for _, v := range f.Params() {
		if !slices.Contains(spoiled, v) {
			finite = both(finite, margin.Within(g.Format, v, ir.Anywhere))
		}
	}
	step, _ := f.WithBody(orWarning(finite, body)) // if it fails, the later stages do the work
	return step
}

type rounder struct {
	*builder
	results  map[ir.ID]expr.Stmt
	outcomes map[ir.ID][2]expr.Cond
	isBeyond bool // the program has something that no rule covers
}

func orWarning(given expr.Cond, s expr.Stmt) expr.Stmt {
	if given == nil {
		return s
	}
	return expr.If(given, s).Else(expr.Warning())
}

func (r *rounder) numberOrZero(id ir.ID) *number {
	x := r.number(id)
	if x == nil || !(x.errShare < r.u) {
		r.isBeyond = true
		return &number{hi: zero, size: zero}
	}
	return x
}

func (r *rounder) result(id ir.ID) expr.Stmt {
	if r.results[id] != nil {
		return r.results[id]
	}
	if n := &r.graph.Nodes[id]; n.Op == ir.Select {
		holds, fails := r.outcome(n.Args[0])
		r.results[id] = expr.If(holds, r.result(n.Args[1])).ElseIf(fails, r.result(n.Args[2])).Else(expr.Warning())
	} else {
		r.results[id] = r.rounded(r.numberOrZero(id))
	}
	return r.results[id]
}

// rounded returns the float nearest to x, if both ends of its interval round to that.
// The slack covers x's error, and the rounding of lo ± slack and its own. An overflow
// anywhere makes the ends differ, or NaN. A true zero comes out as +0, since a sum does.
func (r *rounder) rounded(x *number) expr.Stmt {
	if x.lo == nil {
		return expr.Add(x.hi, zero)
	}
	share := r.graph.Format.Up(r.padded(x.errShare + r.u*x.loShare))
	if x.errShare == 0 { // then even a tie is settled
		share = 0
	}
	slack := expr.Mul(x.size, expr.Const(share))
	below, above := expr.Add(x.hi, expr.Sub(x.lo, slack)), expr.Add(x.hi, expr.Add(x.lo, slack))
	return orWarning(both(x.given, expr.Eq(below, above)), above)
}

// outcome returns conditions under which the condition id is surely true, and surely false.
func (r *rounder) outcome(id ir.ID) (holds, fails expr.Cond) {
	if known, ok := r.outcomes[id]; ok {
		return known[0], known[1]
	}
	switch n := &r.graph.Nodes[id]; n.Op {
	case ir.True, ir.False:
		holds, fails = r.graph.Cond(id), expr.Not(r.graph.Cond(id))
	case ir.Not:
		fails, holds = r.outcome(n.Args[0])
	case ir.And, ir.Or:
		leftHolds, leftFails := r.outcome(n.Args[0])
		rightHolds, rightFails := r.outcome(n.Args[1])
		if holds, fails = expr.And(leftHolds, rightHolds), expr.Or(leftFails, rightFails); n.Op == ir.Or {
			holds, fails = expr.Or(leftHolds, rightHolds), expr.And(leftFails, rightFails)
		}
	default:
		holds, fails = r.comparison(id)
	}
	r.outcomes[id] = [2]expr.Cond{holds, fails}
	return holds, fails
}

func (r *rounder) comparison(id ir.ID) (holds, fails expr.Cond) {
	n := &r.graph.Nodes[id]
	x, y := r.numberOrZero(n.Args[0]), r.numberOrZero(n.Args[1])
	if x.lo == nil && y.lo == nil {
		return r.graph.Cond(id), expr.Not(r.graph.Cond(id))
	}
	gap := r.add(x, y.negated())
	holds, fails = r.bySign(n.Op, gap)
	return both(gap.given, holds), both(gap.given, fails)
}
