package errbound_test

import (
	"math"
	"math/big"

	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
	"github.com/stablefp/stablefp/internal/ir/graph"
)

// An outcome is a node's value in one run: a number, a truth value, or neither.
type outcome struct {
	known, truth bool
	ended        bool // by a warning or a loop's limit
	broken       bool // by an overflow, or an undefined operation
	value        *big.Rat
}

func (o outcome) stopped() bool { return o.ended || o.broken }

// A run evaluates a graph by need, in floats or in rationals.
type run struct {
	g        *graph.Graph
	floats   bool
	args     []*big.Rat
	outcomes []outcome
	inexact  bool // some irrational value was taken to oraclePrec bits
	doubtful bool // and that may have changed a decision
}

const oraclePrec = 320

func rat(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }

func approx(r *big.Rat) float64 {
	x, _ := r.Float64()
	return x
}

func minus(x, y *big.Rat) *big.Rat { return new(big.Rat).Sub(x, y) }

func (r *run) eval(id ir.ID) outcome {
	if !r.outcomes[id].known {
		r.outcomes[id] = r.compute(&r.g.Nodes[id])
		r.outcomes[id].known = true
	}
	return r.outcomes[id]
}

func (r *run) compute(n *ir.Node) outcome {
	switch n.Op {
	case ir.Param:
		return outcome{value: r.args[n.Index]}
	case ir.Const:
		if n.Real != nil && !r.floats {
			return outcome{value: n.Real}
		}
		return outcome{value: rat(n.Value)}
	case ir.True, ir.False:
		return outcome{truth: n.Op == ir.True}
	case ir.Warn, ir.Limit:
		return outcome{ended: true}
	}
	first := r.eval(n.Args[0])
	switch {
	case first.stopped():
		return first
	case n.Op == ir.Not:
		return outcome{truth: !first.truth}
	case n.Op == ir.And && !first.truth, n.Op == ir.Or && first.truth:
		return first
	case n.Op == ir.Select && !first.truth:
		return r.eval(n.Args[2])
	case n.Op == ir.Select, n.Op == ir.And, n.Op == ir.Or:
		return r.eval(n.Args[1])
	}
	x := [3]*big.Rat{{}, {}, {}}
	for i, arg := range n.Operands() {
		o := r.eval(arg)
		if o.stopped() {
			return o
		}
		x[i] = o.value
	}
	if n.Op.IsCond() {
		r.checkTie(x[0], x[1])
		return outcome{truth: n.Op.Accepts()&ir.OrderOfSign(x[0].Cmp(x[1])) != 0}
	}
	var value *big.Rat
	if r.floats {
		value = rat(r.g.Format.Apply(n.Op, approx(x[0]), approx(x[1]), approx(x[2])))
	} else {
		value = r.exactly(n.Op, x)
	}
	return outcome{value: value, broken: value == nil}
}

func (r *run) checkTie(x, y *big.Rat) {
	if r.inexact && math.Abs(approx(minus(x, y))) <= 0x1p-200*(1+math.Abs(approx(x))) {
		r.doubtful = true
	}
}

// exactly returns nil where op is undefined.
func (r *run) exactly(op ir.Op, x [3]*big.Rat) *big.Rat {
	z := new(big.Rat)
	switch op {
	case ir.Add:
		return z.Add(x[0], x[1])
	case ir.Sub:
		return z.Sub(x[0], x[1])
	case ir.Mul, ir.FMA:
		return z.Add(z.Mul(x[0], x[1]), x[2])
	case ir.Neg:
		return z.Neg(x[0])
	case ir.Abs:
		return z.Abs(x[0])
	case ir.Min, ir.Max:
		if (x[0].Cmp(x[1]) < 0) == (op == ir.Min) {
			return x[0]
		}
		return x[1]
	case ir.Div:
		if r.checkTie(x[1], z); x[1].Sign() == 0 {
			return nil
		}
		return z.Quo(x[0], x[1])
	case ir.Sqrt:
		if r.checkTie(x[0], z); x[0].Sign() < 0 {
			return nil
		}
		root := new(big.Float).SetPrec(oraclePrec).SetRat(x[0])
		root.Sqrt(root).Rat(z)
		r.inexact = r.inexact || new(big.Rat).Mul(z, z).Cmp(x[0]) != 0
		return z
	}
	// The bounds use float64 intervals, which share no series with these.
	y, status := interval.ApplyBig(oraclePrec, op, interval.BigOfRat(x[0], 4*oraclePrec), interval.BigOfRat(x[1], 4*oraclePrec))
	if status != interval.Defined {
		r.doubtful = r.doubtful || r.inexact || status != interval.Undefined
		return nil
	}
	r.inexact = r.inexact || !y.IsPoint()
	y.Lo.Rat(z)
	return z
}

// A pair is the two runs on one input.
type pair struct {
	real, float run
	reached     []ir.ID // the comparisons to which a Test's promise applies
	seen        []bool
	parted      bool // some conditional that both runs reach goes different ways
}

func runBoth(g *graph.Graph, reals, floats []*big.Rat) *pair {
	n := len(g.Nodes)
	p := &pair{
		real:  run{g: g, args: reals, outcomes: make([]outcome, n)},
		float: run{g: g, args: floats, outcomes: make([]outcome, n), floats: true},
		seen:  make([]bool, n),
	}
	p.real.eval(g.Root)
	p.float.eval(g.Root)
	for id, n := range g.Nodes {
		if n.Op == ir.Select && p.real.outcomes[id].known && p.float.outcomes[id].known {
			p.parted = p.parted || p.real.outcomes[n.Args[0]].truth != p.float.outcomes[n.Args[0]].truth
		}
	}
	p.walk(g.Root)
	return p
}

// walk follows the two runs together, and reports whether they still are.
func (p *pair) walk(id ir.ID) bool {
	if p.seen[id] {
		return true
	}
	p.seen[id] = true
	n := &p.real.g.Nodes[id]
	operands := n.Operands()
	if n.Op == ir.Select || n.Op == ir.And || n.Op == ir.Or {
		if !p.walk(operands[0]) {
			return false
		}
		real, float := p.real.eval(operands[0]), p.float.eval(operands[0])
		switch goesOn := n.Op != ir.Or; {
		case real.stopped() || float.stopped():
			return false
		case n.Op == ir.Select && real.truth != float.truth:
			return false
		case real.truth == goesOn || float.truth == goesOn:
			return p.walk(operands[1])
		case n.Op == ir.Select:
			return p.walk(operands[2])
		}
		return true
	}
	for _, arg := range operands {
		if !p.walk(arg) {
			return false
		}
	}
	if n.Op.Accepts() != 0 {
		p.reached = append(p.reached, id)
	}
	return n.Op != ir.Warn && n.Op != ir.Limit
}
