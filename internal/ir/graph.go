package ir

import (
	"maps"
	"math"
	"math/big"
	"slices"
)

// Limits on a Program. Passes recurse, and Go's stacks allow this depth.
const (
	MaxDepth = 100_000
	MaxNodes = 1_000_000
)

// An ID is a node's place in its graph. Operands come before their users.
type ID int32

// A Node is one operation. Conditions and numbers share the graph.
type Node struct {
	Op    Op
	Args  [3]ID    // see Operands
	Index int      // of a Param
	Value float64  // of a Const, in the program's format
	Real  *big.Rat // of a Const whose Value is rounded; else nil
}

// Operands returns the nodes that n reads.
func (n *Node) Operands() []ID { return n.Args[:table[n.Op].Arity] }

// A Program is a function as a graph. It is immutable.
//
// Evaluation is by need, from Root: Select evaluates one arm, And and Or stop
// at a left operand that decides them, and all else evaluates every operand.
// Warn and Limit end the whole run.
type Program struct {
	Name     string
	Params   []string
	Format   Format
	Accuracy map[Op]Accuracy // overrides; see AccuracyOf
	Nodes    []Node          // each one reachable from Root
	Root     ID              // the last node
}

// A Builder makes a graph in which equal nodes are one.
type Builder struct {
	Nodes []Node
	ids   map[nodeKey]ID
}

type nodeKey struct {
	op   Op
	args [3]ID
	leaf uint64
	real string
}

// Add returns the ID of n, adding it if it is new.
func (b *Builder) Add(n Node) ID {
	key := nodeKey{op: n.Op, args: n.Args, leaf: math.Float64bits(n.Value) + uint64(n.Index)}
	if n.Real != nil {
		key.real = n.Real.String()
	}
	id, ok := b.ids[key]
	if !ok {
		if b.ids == nil {
			b.ids = map[nodeKey]ID{}
		}
		id = ID(len(b.Nodes))
		b.ids[key] = id
		b.Nodes = append(b.Nodes, n)
	}
	return id
}

// Op returns the ID of op applied to args.
func (b *Builder) Op(op Op, args ...ID) ID {
	n := Node{Op: op}
	copy(n.Args[:], args)
	return b.Add(n)
}

// None is the ID of no node.
const None ID = -1

// Cone returns the nodes that root reaches, renumbered in the same order, and
// for each old ID up to root the new one, or None.
func Cone(nodes []Node, root ID) (cone []Node, renumbered []ID) {
	reached := make([]bool, root+1)
	reached[root] = true
	for id := root; id >= 0; id-- {
		if reached[id] {
			for _, arg := range nodes[id].Operands() {
				reached[arg] = true
			}
		}
	}
	renumbered = make([]ID, root+1)
	for id, n := range nodes[:root+1] {
		renumbered[id] = None
		if reached[id] {
			for i, arg := range n.Operands() {
				n.Args[i] = renumbered[arg]
			}
			renumbered[id] = ID(len(cone))
			cone = append(cone, n)
		}
	}
	return cone, renumbered
}

// Uses counts, for each node, the operands that name it.
func (p *Program) Uses() []int32 {
	uses := make([]int32, len(p.Nodes))
	for id := range p.Nodes {
		for _, arg := range p.Nodes[id].Operands() {
			uses[arg]++
		}
	}
	return uses
}

// Contains reports, for each node, whether it or a node below it is one of ops.
func (p *Program) Contains(ops ...Op) []bool {
	found := make([]bool, len(p.Nodes))
	for id := range p.Nodes {
		n := &p.Nodes[id]
		for _, op := range ops {
			found[id] = found[id] || n.Op == op
		}
		for _, arg := range n.Operands() {
			found[id] = found[id] || found[arg]
		}
	}
	return found
}

// Stranger returns the least key of byName that is not one of params.
func Stranger[V any](params []string, byName map[string]V) (name string, found bool) {
	spare := maps.Clone(byName)
	for _, param := range params {
		delete(spare, param)
	}
	if len(spare) == 0 {
		return "", false
	}
	return slices.Min(slices.Collect(maps.Keys(spare))), true
}
