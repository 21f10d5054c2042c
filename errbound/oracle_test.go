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
	limited      bool // by the latter
	broken       bool // by an overflow, or an undefined operation
	value        *big.Rat
	chosen       *big.Rat // by a discrete operation
	minusZero    bool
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
		return outcome{value: rat(n.Value), minusZero: r.floats && n.Value == 0 && math.Signbit(n.Value)}
	case ir.True, ir.False:
		return outcome{truth: n.Op == ir.True}
	case ir.Warn, ir.Limit:
		return outcome{ended: true, limited: n.Op == ir.Limit}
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
	var o outcome
	if n.Op.IsDiscrete() {
		o.value, o.chosen = r.choose(n.Op, x[0], x[1], n.Op == ir.Copysign && r.eval(n.Args[1]).minusZero)
	}
	if r.floats {
		var args [3]float64
		for i, arg := range n.Operands() {
			if args[i] = approx(x[i]); r.eval(arg).minusZero {
				args[i] = math.Copysign(0, -1)
			}
		}
		v := r.g.Format.Apply(n.Op, args[0], args[1], args[2])
		o.value, o.minusZero = rat(v), v == 0 && math.Signbit(v)
	} else if !n.Op.IsDiscrete() {
		o.value = r.shortened(r.exactly(n.Op, x))
	}
	o.broken = o.value == nil
	return o
}

// shortened rounds a fraction that a loop has made too long.
func (r *run) shortened(x *big.Rat) *big.Rat {
	if x != nil && max(x.Num().BitLen(), x.Denom().BitLen()) > 20_000 { // as repeated squaring makes it
		r.doubtful = true
		return rat(1)
	}
	if x != nil && min(x.Num().BitLen(), x.Denom().BitLen()) > 3*oraclePrec {
		r.inexact = true
		x, _ = new(big.Float).SetPrec(oraclePrec).SetRat(x).Rat(nil)
	}
	return x
}

// choose returns the exact value of a discrete operation, and its choice.
func (r *run) choose(op ir.Op, x, y *big.Rat, minusZero bool) (value, chosen *big.Rat) {
	floor := func(x *big.Rat) *big.Rat {
		k := new(big.Rat).SetInt(new(big.Int).Div(x.Num(), x.Denom()))
		r.checkTie(x, k)
		r.checkTie(minus(x, k), rat(1))
		return k
	}
	signed := func(k *big.Rat, sign int) *big.Rat { return k.Mul(k, rat(float64(sign))) }
	size := new(big.Rat).Abs(x)
	switch op {
	case ir.Floor:
		chosen = floor(x)
	case ir.Ceil:
		chosen = signed(floor(new(big.Rat).Neg(x)), -1)
	case ir.Trunc:
		chosen = signed(floor(size), x.Sign())
	case ir.Round:
		chosen = signed(floor(size.Add(size, rat(0.5))), x.Sign())
	case ir.Mod:
		if r.checkTie(y, rat(0)); y.Sign() == 0 {
			return nil, nil
		}
		chosen = signed(floor(size.Abs(size.Quo(x, y))), x.Sign()*y.Sign())
		return minus(x, new(big.Rat).Mul(chosen, y)), chosen
	default:
		if r.checkTie(y, rat(0)); y.Sign() < 0 || minusZero {
			return size.Neg(size), rat(-1)
		}
		return size, rat(1)
	}
	return chosen, chosen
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
	case ir.Hypot:
		return r.exactly(ir.Sqrt, [3]*big.Rat{z.Add(z.Mul(x[0], x[0]), new(big.Rat).Mul(x[1], x[1]))})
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
	y, status := ir.EncloseBig(oraclePrec, op, interval.BigOfRat(x[0], 4*oraclePrec), interval.BigOfRat(x[1], 4*oraclePrec))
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
	reached     []ir.ID // the tests to which a Test's promise applies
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
		p.parted = p.parted || p.choseApart(ir.ID(id))
	}
	p.walk(g.Root)
	return p
}

func (p *pair) choseApart(id ir.ID) bool {
	real, float := p.real.outcomes[id].chosen, p.float.outcomes[id].chosen
	return real != nil && float != nil && real.Cmp(float) != 0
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
	if n.Op.Accepts() != 0 || n.Op.IsDiscrete() {
		p.reached = append(p.reached, id)
		p.real.eval(id)
		p.float.eval(id)
		return !p.choseApart(id)
	}
	return n.Op != ir.Warn && n.Op != ir.Limit
}
