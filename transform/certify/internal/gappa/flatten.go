package gappa

import (
	"math"
	"slices"

	"github.com/stablefp/stablefp/internal/ir"
)

// An arm is what a number is when the conditionals inside it go one certain way.
type arm struct {
	node  ir.ID   // in prover.flat
	given []ir.ID // comparisons in prover.flat that then hold in both runs
}

// cases are all the arms of a number. A warning has none.
type cases struct {
	list []arm
	err  error
}

// flatten finds the cases of each number. Gappa has no conditionals.
func (p *prover) flatten() {
	p.cases = make([]cases, len(p.source.Nodes))
	for id, n := range p.source.Nodes {
		if !n.Op.IsCond() {
			p.cases[id].list, p.cases[id].err = p.armsOf(ir.ID(id))
		}
	}
}

func (p *prover) armsOf(id ir.ID) ([]arm, error) {
	n := p.source.Nodes[id]
	for _, arg := range n.Operands() {
		if err := p.cases[arg].err; err != nil {
			return nil, err
		}
	}
	var arms []arm
	switch {
	case n.Op == ir.Warn || n.Op == ir.Limit:
	case n.Op == ir.Select:
		for i, truth := range []bool{true, false} {
			given := p.implied(n.Args[0], truth)
			for _, a := range p.cases[n.Args[1+i]].list {
				arms = append(arms, arm{a.node, union(a.given, given)})
			}
		}
	case n.Op == ir.Const && math.IsInf(n.Value, 0):
		return nil, refuse("the literal %s, which overflows", p.source.Brief(id))
	case n.Op == ir.Const:
		if n.Value == 0 {
			n.Value = 0 // no operation that is modelled tells −0 from it
		}
		return []arm{{node: p.add(n, id)}}, nil
	case n.Op == ir.Param || n.Op.Info().Class == ir.Basic || n.Op.GivesInteger() && p.source.Format.HoldsIntegers():
		arms = p.combine(n, id, 0, nil, nil)
	default:
		return nil, refuse("the operation %v, in %s", n.Op, p.source.Brief(id))
	}
	if len(arms) > maxClaims || len(p.flat.Nodes) > 4*maxNodes {
		return nil, refuse("conditionals that can go too many ways, in %s", p.source.Brief(id))
	}
	return arms, nil
}

// combine appends n on each choice of arms for its operands from the i-th on. It
// stops once there are too many.
func (p *prover) combine(n ir.Node, origin ir.ID, i int, given []ir.ID, arms []arm) []arm {
	if i == len(n.Operands()) {
		return append(arms, arm{p.add(n, origin), given})
	}
	for _, a := range p.cases[n.Args[i]].list {
		if n.Args[i] = a.node; len(arms) <= maxClaims && !p.contradict(given, a.given) {
			arms = p.combine(n, origin, i+1, union(given, a.given), arms)
		}
	}
	return arms
}

// contradict reports whether a comparison in a is the negation of one in b.
func (p *prover) contradict(a, b []ir.ID) bool {
	return slices.ContainsFunc(a, func(i ir.ID) bool {
		return slices.ContainsFunc(b, func(j ir.ID) bool {
			x, y := &p.flat.Nodes[i], &p.flat.Nodes[j]
			return x.Args == y.Args && x.Op == y.Op.Complement()
		})
	})
}

// implied returns comparisons that hold where guard has the given value. It leaves
// out alternatives, and tests that hold a conditional: assuming less is sound.
//
// A false comparison gives its complement, since no side of a test is NaN: each
// has a claim of its own.
func (p *prover) implied(guard ir.ID, truth bool) (given []ir.ID) {
	type visit struct {
		id    ir.ID
		truth bool
	}
	seen := map[visit]bool{}
	var walk func(id ir.ID, truth bool)
	walk = func(id ir.ID, truth bool) {
		if seen[visit{id, truth}] {
			return
		}
		seen[visit{id, truth}] = true
		switch n := &p.source.Nodes[id]; {
		case n.Op == ir.Not:
			walk(n.Args[0], !truth)
		case n.Op == ir.And && truth, n.Op == ir.Or && !truth:
			walk(n.Args[0], truth)
			walk(n.Args[1], truth)
		case n.Op.Info().Class == ir.Comparison:
			left, right, op := p.cases[n.Args[0]].list, p.cases[n.Args[1]].list, n.Op
			if !truth {
				op = op.Complement()
			}
			if len(left) == 1 && len(right) == 1 {
				given = union(given, []ir.ID{p.add(ir.Node{Op: op, Args: [3]ir.ID{left[0].node, right[0].node}}, id)})
			}
		}
	}
	walk(guard, truth)
	return given
}

// add puts n in the flat graph.
func (p *prover) add(n ir.Node, origin ir.ID) ir.ID {
	if n.Op == ir.Abs && p.flat.Nodes[n.Args[0]].Op == ir.Abs {
		return n.Args[0] // Gappa finds no bound for ||1||
	}
	id := p.flat.Add(n)
	if int(id) == len(p.origin) {
		p.origin, p.exact = append(p.origin, origin), append(p.exact, p.isExact(&n))
	}
	return id
}

func (p *prover) isExact(n *ir.Node) bool {
	switch n.Op {
	case ir.Param:
		return !p.Rounded && p.Uncertainty[p.source.Params[n.Index]] == 0
	case ir.Const:
		return n.Real == nil
	case ir.Neg, ir.Abs, ir.Min, ir.Max:
		return !slices.ContainsFunc(n.Operands(), func(arg ir.ID) bool { return !p.exact[arg] })
	}
	return n.Op.GivesInteger() // the bounds are for runs that choose alike
}

func union(a, b []ir.ID) []ir.ID {
	return slices.Compact(slices.Sorted(slices.Values(slices.Concat(a, b))))
}
