package ir

import (
	"maps"
	"math"
	"math/big"
	"math/bits"
	"math/rand/v2"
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
	// slots is a hash table of each ID plus 1, at most half full. It takes a tenth
	// of the memory of a map, whose keys would repeat the nodes.
	slots []ID
}

// Add returns the ID of n, adding it if it is new.
func (b *Builder) Add(n Node) ID {
	if 2*len(b.Nodes) >= len(b.slots) {
		b.slots = make([]ID, max(16, 2<<bits.Len(uint(len(b.Nodes)))))
		b.Nodes = slices.Grow(b.Nodes, len(b.slots)/2-len(b.Nodes))
		for id := range b.Nodes {
			*b.slot(&b.Nodes[id]) = ID(id + 1)
		}
	}
	slot := b.slot(&n)
	if *slot == 0 {
		b.Nodes = append(b.Nodes, n)
		*slot = ID(len(b.Nodes))
	}
	return *slot - 1
}

// slot returns the place of n in the table, or the empty one where it belongs.
func (b *Builder) slot(n *Node) *ID {
	for at := n.hash(); ; at++ {
		if slot := &b.slots[at&uint64(len(b.slots)-1)]; *slot == 0 || b.Nodes[*slot-1].equal(n) {
			return slot
		}
	}
}

// hashSeed keeps a text from being written so that its nodes collide.
var hashSeed = rand.Uint64()

func (n *Node) hash() uint64 {
	hash := hashSeed
	mix := func(x uint64) {
		hi, lo := bits.Mul64(hash^x, 0x9e3779b97f4a7c15)
		hash = hi ^ lo
	}
	mix(uint64(n.Op)<<32 | uint64(uint32(n.Args[0])))
	mix(uint64(n.Args[1])<<32 | uint64(uint32(n.Args[2])))
	mix(math.Float64bits(n.Value) + uint64(n.Index))
	if n.Real != nil {
		for _, half := range [...]*big.Int{n.Real.Num(), n.Real.Denom()} {
			for _, word := range half.Bits() {
				mix(uint64(word))
			}
		}
	}
	return hash
}

func (n *Node) equal(m *Node) bool {
	if n.Op != m.Op || n.Args != m.Args || n.Index != m.Index || math.Float64bits(n.Value) != math.Float64bits(m.Value) {
		return false
	}
	if n.Real == nil || m.Real == nil {
		return n.Real == m.Real
	}
	return n.Real.Num().Cmp(m.Real.Num()) == 0 && n.Real.Denom().Cmp(m.Real.Denom()) == 0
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
	count := 0
	for id := root; id >= 0; id-- {
		if reached[id] {
			count++
			for _, arg := range nodes[id].Operands() {
				reached[arg] = true
			}
		}
	}
	cone, renumbered = make([]Node, 0, count), make([]ID, root+1)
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

// Has reports whether some node of p is one of ops.
func (p *Program) Has(ops ...Op) bool {
	return slices.ContainsFunc(p.Nodes, func(n Node) bool { return slices.Contains(ops, n.Op) })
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
