// Package compensated builds the first step of the exact stage as a program, so
// that gogen can write it as straight-line code.
//
// That program computes each polynomial guard in about twice the precision: beside
// each float it carries a correction, made of the exact errors of the operations
// so far. It returns the float result of the real path, or the warning.
//
// [Nearest] does the same for a program's result, to round it correctly. These are the
// numbers of package realnum, but with all of the error bound that can be worked out
// beforehand taken out of the program, which makes it about twice as fast.
package compensated

import (
	"math"
	"slices"

	"github.com/stablefp/stablefp/beta"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/analysis/margin"
	"github.com/stablefp/stablefp/internal/ir"
	"github.com/stablefp/stablefp/internal/ir/graph"
	"github.com/stablefp/stablefp/transform"
)

// maxNodes limits the programs that get this step, which is ten times their size.
const maxNodes = 1000

// Program returns the step for f, or nil if it would decide no more than Dynamic does.
func Program(f *expr.Func) *expr.Func {
	g, err := graph.Of(f)
	if err != nil || len(g.Nodes) > maxNodes {
		return nil
	}
	// Apply checks a floor or the like against the float run, which this step does not follow.
	if slices.ContainsFunc(g.Nodes, func(n ir.Node) bool { return n.Op.IsDiscrete() }) {
		return nil
	}
	a := abstraction{newBuilder(g), map[expr.Cond]beta.Pair{}}
	for id, n := range g.Nodes {
		if n.Op.Info().Class == ir.Comparison {
			if pair, ok := a.compare(&n); ok {
				a.pairs[g.Cond(ir.ID(id))] = pair
			}
		}
	}
	if len(a.pairs) == 0 {
		return nil
	}
	step, _ := transform.Apply(f, a) // if it fails, the later steps do the work
	return step
}

// An abstraction has only half of β's two properties: its tests imply the real
// outcome of a guard, and not the float one. τ then follows the real path.
type abstraction struct {
	*builder
	pairs map[expr.Cond]beta.Pair
}

func (a abstraction) Prepare(f *expr.Func) (beta.Rule, expr.Cond, error) {
	dynamic, _, err := beta.Dynamic().Prepare(f)
	// Dynamic takes the choices inside a guard to be the float run's, and here they are not.
	chooses := a.graph.Contains(ir.Select)
	return beta.Lift(func(c *expr.Comparison) (beta.Pair, error) {
		if pair, ok := a.pairs[c]; ok {
			return pair, nil
		}
		if id, ok := a.graph.ID(c); ok && !chooses[id] {
			return dynamic(c)
		}
		return beta.Pair{Pos: expr.False(), Neg: expr.False()}, nil
	}), a.domain(), err
}

// compare returns the tests for the comparison n, if it is of polynomials that round.
func (b *builder) compare(n *ir.Node) (pair beta.Pair, ok bool) {
	x, y := b.number(n.Args[0]), b.number(n.Args[1])
	if x == nil || y == nil || x.lo == nil && y.lo == nil {
		return pair, false
	}
	gap := x
	if right := &b.graph.Nodes[n.Args[1]]; right.Op != ir.Const || right.Value != 0 || right.Real != nil {
		gap = b.add(x, y.negated())
	}
	if !b.keepClearOfUnderflow(gap) {
		return pair, false
	}
	pos, neg := b.bySign(n.Op, gap)
	if tie := gap.isExactlyZero(); n.Op.Accepts()&ir.Same != 0 {
		pos = expr.Or(pos, tie)
	} else {
		neg = expr.Or(neg, tie)
	}
	return beta.Pair{Pos: pos, Neg: neg}, true
}

// bySign returns conditions under which "gap op 0" is surely true, and surely false, short of a tie.
//
// Rounding is monotone, so fl(hi + lo) > fl(k·size) implies hi + lo > k·size.
// An overflow anywhere makes size infinite or lo NaN, and then no test holds.
func (b *builder) bySign(op ir.Op, gap *number) (pos, neg expr.Cond) {
	value, bound := expr.Add(gap.hi, gap.lo), expr.Mul(expr.Const(b.graph.Format.Up(gap.errShare)), gap.size)
	return margin.FromOrder(op, expr.Lt(value, expr.Neg(bound)), expr.Gt(value, bound))
}

// isExactlyZero returns a condition under which the real value is 0: every term
// of it is, or the float is and nothing was rounded.
func (x *number) isExactlyZero() expr.Cond {
	noTerms := expr.Le(x.size, zero)
	if x.hasLiteral {
		return noTerms
	}
	// The conditional keeps the sum from being computed where it is not needed.
	rounding := expr.Value(expr.If(expr.Eq(x.hi, zero), x.roundings()).Else(expr.Const(1)))
	return expr.Or(noTerms, expr.Le(rounding, zero))
}

// keepClearOfUnderflow narrows the domain, so that every exact result in x is a
// multiple of the least float. Then a product's error is a float, and no rounding
// errs by more than u of its result. It reports whether ordinary inputs remain.
func (b *builder) keepClearOfUnderflow(x *number) bool {
	format := b.graph.Format
	if x.degree == 0 || !(x.errShare < 1) {
		return false
	}
	bits := (format.Emin - x.constantBits) / x.degree
	if bits < 2*format.P {
		return false
	}
	// An input of at least 2^(p−1−bits) has no bit below 2^−bits.
	for _, v := range expr.FreeVars(x.hi) {
		b.least[v] = max(b.least[v], math.Ldexp(1, format.P-1-bits))
	}
	return true
}

// domain returns the condition that each input is 0, or not too small.
func (b *builder) domain() expr.Cond {
	var checks []expr.Cond
	for _, name := range b.graph.Params {
		if v := expr.Var(name); b.least[v] > 0 {
			checks = append(checks, expr.Or(expr.Ge(expr.Abs(v), expr.Const(b.least[v])), expr.Le(expr.Abs(v), zero)))
		}
	}
	return expr.And(checks...)
}
