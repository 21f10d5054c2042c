package errbound

import (
	"errors"
	"fmt"
	"slices"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/analysis/roundoff"
	"github.com/stablefp/stablefp/internal/ir"
)

// A Part describes a subexpression under its guards: on the inputs for which a run
// uses its value. If it stands in several places, or in a loop, the figures cover them all.
type Part struct {
	Expr expr.Num
	// Range holds its value in every run that uses it, float or real. If none
	// does, Lo is +Inf and Hi is −Inf.
	Range expr.Interval
	// Error bounds |float value − real value|, and Relative that over |real value|,
	// where every test goes the same way in both runs. A figure that was not
	// bounded is infinite.
	Error, Relative float64
	// Share is how much of the report's Stable bound is due to this operation's own
	// rounding, or to the error of this input or literal. It is an estimate, from 0
	// to 1, for ranking; the shares of all the subexpressions add up to 1.
	Share float64
}

// WithParts makes [Of] fill in the report's Parts: one for each given subexpression,
// in that order. Each may be a node of the function's body, where it may read let-bound
// variables, or a tree that is [expr.Equal] to one.
//
// With none given, there is a part for every number that the function computes, with
// its lets written out, after its operands. An operand is == to the Expr of its own part.
//
// It costs one more search, which the parts share. So the fewer they are, the tighter.
func WithParts(parts ...expr.Num) Option {
	parts = slices.Clone(parts)
	return func(s *settings) error {
		if slices.Contains(parts, nil) {
			return errors.New("a part given to WithParts is nil")
		}
		s.WantsParts, s.Parts = true, append(s.Parts, parts...)
		return nil
	}
}

// findParts returns the parts that are wanted, and the nodes that each stands for.
func (a *analysis) findParts(f *expr.Func) (parts []expr.Num, nodes [][]ir.ID, err error) {
	g := a.graph
	if len(a.settings.Parts) == 0 {
		for id, n := range g.Nodes {
			if !n.Op.IsCond() && n.Op != ir.Warn && n.Op != ir.Limit {
				parts, nodes = append(parts, g.Num(ir.ID(id))), append(nodes, []ir.ID{ir.ID(id)})
			}
		}
		return parts, nodes, nil
	}
	parts = a.settings.Parts
	nodes, isFound, byHash := make([][]ir.ID, len(parts)), make([]bool, len(parts)), map[uint64][]int{}
	for i, part := range parts {
		byHash[g.Hash(part)] = append(byHash[g.Hash(part)], i)
	}
	match := func(n expr.Node, ids ...ir.ID) {
		for _, i := range byHash[g.Hash(n)] {
			if expr.Equal(n, parts[i]) {
				nodes[i], isFound[i] = append(nodes[i], ids...), true
			}
		}
	}
	g.Trace(func(n expr.Node, id ir.ID) { match(n, id) })
	for id := range g.Nodes {
		match(g.Tree(ir.ID(id)), ir.ID(id))
	}
	expr.Inspect(f.Body(), func(n expr.Node) bool { // what a let binds may never be used
		match(n)
		return true
	})
	for i := range parts {
		if !isFound[i] {
			return nil, nil, fmt.Errorf("errbound: %s is no part of the function", ir.Brief(parts[i].String()))
		}
		slices.Sort(nodes[i])
		nodes[i] = slices.Compact(nodes[i])
	}
	return parts, nodes, nil
}

// parts bounds the subexpressions, given the outcomes of the other two searches.
func (a *analysis) parts(f *expr.Func, tests []roundoff.Test, result roundoff.Result) ([]Part, error) {
	exprs, nodes, err := a.findParts(f)
	if err != nil {
		return nil, err
	}
	bounds, err := a.job.Parts(nodes, tests)
	if err != nil {
		return nil, a.explain(err)
	}
	parts, shares := make([]Part, len(exprs)), result.Shares()
	for i, b := range bounds {
		parts[i] = Part{Expr: exprs[i], Range: plainRange(b.Range), Error: b.Error, Relative: b.Relative}
		for _, id := range nodes[i] {
			parts[i].Share = min(parts[i].Share+shares[id], 1)
		}
	}
	return parts, nil
}
