package graph

import (
	"fmt"

	"github.com/stablefp/stablefp/expr"
)

// A Tally counts the distinct nodes of trees as they are built, so that a pass
// can stop as soon as its result is sure to be too large. It tells nodes apart
// by their hashes, which is many times quicker than making a function of them.
type Tally struct {
	graph  *Graph
	hashes []uint64 // an open-addressed set, in which 0 is a free slot
	stored int
	nodes  int
}

// NewTally returns an empty Tally for trees over g's parameters.
func (g *Graph) NewTally() *Tally { return &Tally{graph: g, hashes: make([]uint64, 64)} }

var errTooLarge = fmt.Errorf("%w: once transformed it has more than MaxNodes (%d) nodes", expr.ErrTooLarge, expr.MaxNodes)

// Len returns the count, which stops soon after expr.MaxNodes.
func (t *Tally) Len() int { return t.nodes }

// Err wraps expr.ErrTooLarge once the trees have more than expr.MaxNodes nodes.
func (t *Tally) Err() error {
	if t.nodes > expr.MaxNodes {
		return errTooLarge
	}
	return nil
}

// Add counts the nodes of tree that are new. A nil tree has none.
func (t *Tally) Add(tree expr.Node) {
	if t.nodes > expr.MaxNodes || !t.insert(t.graph.Hash(tree)) {
		return
	}
	children := expr.Children(tree)
	switch tree.(type) {
	case *expr.Binding: // what it binds may never be read
		return
	case *expr.Conditional:
		t.nodes += len(children) / 2
	case *expr.Operation, *expr.Comparison, *expr.Connective, *expr.Constant:
		t.nodes++
	}
	for _, child := range children {
		t.Add(child)
	}
}

// insert reports whether hash is new to the set.
func (t *Tally) insert(hash uint64) bool {
	mask := uint64(len(t.hashes) - 1)
	i := hash & mask
	for t.hashes[i] != hash && t.hashes[i] != 0 {
		i = (i + 1) & mask
	}
	if t.hashes[i] == hash {
		return false
	}
	t.hashes[i] = hash
	if t.stored++; 2*t.stored > len(t.hashes) {
		old := t.hashes
		t.hashes, t.stored = make([]uint64, 4*len(old)), 0
		for _, hash := range old {
			t.insert(hash)
		}
	}
	return true
}
