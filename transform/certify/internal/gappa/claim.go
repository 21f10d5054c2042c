package gappa

import (
	"errors"
	"fmt"
	"slices"

	"github.com/stablefp/stablefp/errbound"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/analysis/roundoff"
	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
)

// A box has a range for the real value of each parameter that a claim reads.
type box = []interval.Interval

// A claim is that one arm of a number is finite, and near its real value.
type claim struct {
	arm
	about    ir.ID // the number, in the source
	isResult bool  // if not, it is a side of a test

	computed []ir.ID // the nodes under the arm, in order
	nodes    []ir.ID // those, and the nodes under its conditions
	params   []ir.ID // the parameters among them
	whole    *cell

	found, stated float64 // the bound from the search, and the one in the script
}

// claimsOf returns a claim for each arm of a number that rounding can reach.
func (p *prover) claimsOf(id ir.ID, isResult bool, claimsSoFar int) (claims []*claim, err error) {
	if err := p.cases[id].err; err != nil {
		return nil, err
	}
	for _, a := range p.cases[id].list {
		if p.exact[a.node] {
			continue
		}
		a.given = slices.DeleteFunc(slices.Clone(a.given), p.lacksRange) // assuming less is sound
		c := &claim{arm: a, about: id, isResult: isResult, computed: p.under(a.node), whole: new(cell)}
		c.nodes = p.under(append(slices.Clone(a.given), a.node)...)
		for _, node := range c.nodes {
			if n := &p.flat.Nodes[node]; n.Op == ir.Param {
				reals, err := p.realsOf(p.source.Params[n.Index], isResult)
				if err != nil {
					return nil, err
				}
				c.params, c.whole.box = append(c.params, node), append(c.whole.box, reals)
			}
		}
		claims = append(claims, c)
	}
	if claimsSoFar+len(claims) > maxClaims {
		return nil, refuse("more than %d sides of tests and arms of the result", maxClaims)
	}
	return claims, nil
}

// lacksRange reports whether a node reads a parameter that has no range.
func (p *prover) lacksRange(id ir.ID) bool {
	return slices.ContainsFunc(p.under(id), func(id ir.ID) bool {
		n := &p.flat.Nodes[id]
		if n.Op != ir.Param {
			return false
		}
		_, ok := p.ranges[p.source.Params[n.Index]]
		return !ok
	})
}

// under returns, in order, the nodes of the flat graph that roots reach.
func (p *prover) under(roots ...ir.ID) (nodes []ir.ID) {
	reached := make([]bool, len(p.flat.Nodes))
	for _, root := range roots {
		reached[root] = true
	}
	for id, n := range slices.Backward(p.flat.Nodes) {
		if reached[id] {
			nodes = append(nodes, ir.ID(id))
			for _, arg := range n.Operands() {
				reached[arg] = true
			}
		}
	}
	slices.Reverse(nodes)
	return nodes
}

// realsOf returns the real values of a parameter that a claim must cover.
//
// A program can check only that an input's float value is in range. So the side of
// a test also covers each real value that may be measured and rounded into it.
func (p *prover) realsOf(name string, forResult bool) (interval.Interval, error) {
	given, ok := p.ranges[name]
	r, format, margin := interval.Interval(given), p.source.Format, p.Uncertainty[name]
	problem := func(what string) error {
		return fmt.Errorf("%w: [%v, %v] for %v %s", errbound.ErrRange, given.Lo, given.Hi, expr.Var(name), what)
	}
	switch {
	case !ok:
		return r, fmt.Errorf("%w: none is given for %v", errbound.ErrRange, expr.Var(name))
	case !r.IsFinite():
		return r, problem("is not finite")
	case !p.Rounded && margin == 0:
		if r.Lo, r.Hi = format.Up(r.Lo), format.Down(r.Hi); r.Lo > r.Hi {
			return r, problem("holds no value of " + format.String())
		}
	case !forResult:
		if p.Rounded {
			r.Lo, r.Hi = format.Prev(r.Lo), format.Next(r.Hi)
		}
		if r = r.Add(interval.Within(margin)); !r.IsFinite() {
			return r, problem("reaches the end of " + format.String())
		}
	}
	return r, nil
}

// analyse returns our own bound for c, and the boxes on which it was found. They
// only guide the search.
func (p *prover) analyse(c *claim, steps int) (bound float64, boxes []box, err error) {
	var b ir.Builder
	for _, n := range p.flat.Nodes {
		b.Add(n) // they are distinct, so each keeps its ID
	}
	root := c.node
	for _, test := range slices.Backward(c.given) {
		root = b.Op(ir.Select, test, root, b.Op(ir.Warn))
	}
	nodes, renumbered := ir.Cone(b.Nodes, root)
	place := func(param int) int {
		return slices.IndexFunc(c.params, func(id ir.ID) bool { return p.flat.Nodes[id].Index == param })
	}
	job := roundoff.Job{
		Program: &ir.Program{Params: p.source.Params, Format: p.source.Format, Nodes: nodes, Root: renumbered[root]},
		Steps:   steps, Context: p.Context,
		Input: func(param int) (roundoff.Input, error) {
			return roundoff.Input{Range: c.whole.box[place(param)], Uncertainty: p.Uncertainty[p.source.Params[param]], Rounded: p.Rounded}, nil
		},
	}
	result, err := job.Result(nil)
	if fault := new(roundoff.Fault); errors.As(err, &fault) {
		return 0, nil, p.explain(fault.Cause, ir.ID(slices.Index(renumbered, fault.Node)), c)
	} else if err != nil {
		return 0, nil, err
	}
	params, found := result.Boxes()
	for _, theirs := range found {
		ours := slices.Clone(c.whole.box)
		for i, param := range params {
			ours[place(param)] = theirs[i]
		}
		boxes = append(boxes, ours)
	}
	return result.Stable, boxes, nil
}

// explain names a node of the flat graph that may have no finite value.
func (p *prover) explain(cause roundoff.Cause, node ir.ID, c *claim) error {
	at := c.about
	if 0 <= node && int(node) < len(p.origin) {
		at = p.origin[node]
	}
	switch name := p.source.Brief(at); cause {
	case roundoff.NoValue:
		return fmt.Errorf("%w: that of %s holds no value of %v", errbound.ErrRange, name, p.source.Format)
	case roundoff.Overflow:
		return refuse("%s, which may overflow in the ranges", name)
	default:
		return refuse("%s, which may be undefined in the ranges", name)
	}
}
