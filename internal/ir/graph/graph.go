// Package graph gives the analyses a function's graph, and the way back from
// its nodes to expressions.
package graph

import (
	"errors"
	"slices"
	"sync"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/ir"
)

// A Graph is the program of an *expr.Func.
//
// Each node has one tree, without let, which is the same for every Graph of
// that Func; so trees can be compared with == and used as map keys.
type Graph struct {
	*ir.Program
	view *ir.View[expr.Node]
	ids  func() map[expr.Node]ir.ID
}

var errNoFunc = errors.New("the function is nil, or was not made by expr.NewFunc")

// Of returns f's graph. It is cheap.
func Of(f *expr.Func) (*Graph, error) {
	if f == nil || ir.Follow[expr.Node](f) == nil {
		return nil, errNoFunc
	}
	view := ir.Follow[expr.Node](f)
	return &Graph{view.Program, view, sync.OnceValue(func() map[expr.Node]ir.ID {
		ids := make(map[expr.Node]ir.ID, len(view.Nodes))
		for id, tree := range view.Trees() {
			ids[tree] = ir.ID(id)
		}
		return ids
	})}, nil
}

// Tree returns the tree of any node.
func (g *Graph) Tree(id ir.ID) expr.Node { return g.view.Trees()[id] }

// Cond returns the tree of a condition.
func (g *Graph) Cond(id ir.ID) expr.Cond { return g.Tree(id).(expr.Cond) }

// Num returns the tree of a number. Select, Warn and Limit are an *expr.Nested.
func (g *Graph) Num(id ir.ID) expr.Num { return g.Tree(id).(expr.Num) }

// ID returns the node whose tree is n.
func (g *Graph) ID(n expr.Node) (ir.ID, bool) {
	id, ok := g.ids()[n]
	return id, ok
}

// Find is ID for a tree that may have been built anew.
func (g *Graph) Find(n expr.Node) (ir.ID, bool) {
	if id, ok := g.ID(n); ok {
		return id, true
	}
	id := slices.IndexFunc(g.view.Trees(), func(tree expr.Node) bool { return expr.Equal(tree, n) })
	return ir.ID(id), id >= 0
}

// Brief names a node in an error.
func (g *Graph) Brief(id ir.ID) string { return ir.Brief(g.Tree(id).String()) }

// Trace calls visit with each node of the Func's body as it was built, and each
// graph node that it stands for: several, if it is used under different lets.
func (g *Graph) Trace(visit func(expr.Node, ir.ID)) { g.view.Trace(visit) }

// MapChildren returns tree, which need not be g's, with each child passed through apply.
func (g *Graph) MapChildren(tree expr.Node, apply func(expr.Node) expr.Node) expr.Node {
	return g.view.MapChildren(tree, apply)
}

// Hash returns a number that is equal for equal trees, which need not be g's.
func (g *Graph) Hash(tree expr.Node) uint64 { return g.view.Hash(tree) }
