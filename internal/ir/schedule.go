package ir

import "slices"

// A Block is code that runs straight through: its Steps in order, then Result.
// Leaves are never steps. Reading Warn or Limit fails on the spot.
type Block struct {
	Steps  []ID
	Result ID
	Size   int // steps, counting those of inner blocks

	parent, skip *Block // skip is a far ancestor, for CommonBlock
	depth        int
}

// A Schedule orders a program so that each node is computed at most once, and
// failures happen as in evaluation by need. The interpreter and the Go
// generator both follow it.
//
// A node stands in the innermost block that holds all its uses. If some path
// through that block does not need it, the work is wasted but harmless, unless
// the node can fail. Such a node is Deferred: it runs in a block of its own,
// and its failure is kept until a use reads it.
type Schedule struct {
	Top      *Block
	Uses     []int32
	Home     []*Block         // of each step
	Arms     map[ID][2]*Block // of a step that branches on Args[0]: if true, if false
	Deferred map[ID]*Block    // its Steps end with the node itself
}

// NewSchedule schedules p.
//
// It goes from the root down, so all the users of a node are placed before it is.
// Each use moves the node's home out to the innermost block that holds them all.
// A node is needed there if some use stands in that very block, and not in an arm.
func NewSchedule(p *Program) *Schedule {
	s := &Schedule{
		Top:      NewBlock(p.Root),
		Uses:     p.Uses(),
		Home:     make([]*Block, len(p.Nodes)),
		Arms:     map[ID][2]*Block{},
		Deferred: map[ID]*Block{},
	}
	blocks := []*Block{s.Top}
	open := func(parent *Block, result ID) *Block {
		blocks = append(blocks, parent.Child(result))
		return blocks[len(blocks)-1]
	}
	canFail := p.Contains(Warn, Limit)
	needed := make([]bool, len(p.Nodes)) // by every run of its home
	use := func(id ID, in *Block) {
		if len(p.Nodes[id].Operands()) == 0 {
			return
		}
		home := CommonBlock(s.Home[id], in)
		needed[id] = home == in || home == s.Home[id] && needed[id]
		s.Home[id] = home
	}
	use(p.Root, s.Top)
	for id := p.Root; id >= 0; id-- {
		n, home := &p.Nodes[id], s.Home[id]
		if home == nil {
			continue
		}
		home.Steps = append(home.Steps, id)
		if canFail[id] && !needed[id] {
			home = open(home, id)
			home.Steps = []ID{id}
			s.Deferred[id] = home
		}
		operands := n.Operands()
		if arms, ok := armsOf(n, canFail); ok {
			pair := [2]*Block{open(home, arms[0]), open(home, arms[1])}
			s.Arms[id] = pair
			use(arms[0], pair[0])
			use(arms[1], pair[1])
			operands = operands[:1]
		}
		for _, arg := range operands {
			use(arg, home)
		}
	}
	for _, b := range slices.Backward(blocks) {
		slices.Reverse(b.Steps)
		b.Size += len(b.Steps)
		if b.parent != nil {
			b.parent.Size += b.Size
		}
	}
	return s
}

// armsOf returns n's value if Args[0] is true and if it is false, where n must branch.
func armsOf(n *Node, canFail []bool) (arms [2]ID, ok bool) {
	switch {
	case n.Op == Select:
		return [2]ID{n.Args[1], n.Args[2]}, true
	case n.Op == And && canFail[n.Args[1]]:
		return [2]ID{n.Args[1], n.Args[0]}, true
	case n.Op == Or && canFail[n.Args[1]]:
		return [2]ID{n.Args[0], n.Args[1]}, true
	}
	return arms, false
}

// Tail splits b where its result is a last step that branches, whose arms can
// then finish b themselves. Otherwise it returns all the steps and None.
func (s *Schedule) Tail(b *Block) (steps []ID, tail ID) {
	_, branches := s.Arms[b.Result]
	if last := len(b.Steps) - 1; branches && last >= 0 && b.Steps[last] == b.Result {
		return b.Steps[:last], b.Result
	}
	return b.Steps, None
}

// NewBlock returns an outermost block.
func NewBlock(result ID) *Block {
	b := &Block{Result: result}
	b.skip = b
	return b
}

// Child returns a block inside b. Its skip pointers are skew-binary, so that any
// ancestor is O(log n) hops away.
func (b *Block) Child(result ID) *Block {
	c := &Block{Result: result, parent: b, skip: b, depth: b.depth + 1}
	if b.depth-b.skip.depth == b.skip.depth-b.skip.skip.depth {
		c.skip = b.skip.skip
	}
	return c
}

// CommonBlock returns the innermost block that holds a and b; a may be nil.
func CommonBlock(a, b *Block) *Block {
	if a == nil {
		return b
	}
	for a != b {
		if a.depth < b.depth {
			a, b = b, a
		}
		switch {
		case a.skip.depth >= b.depth && a.depth > b.depth:
			a = a.skip
		case a.depth == b.depth && a.skip != b.skip:
			a, b = a.skip, b.skip
		case a.depth == b.depth:
			a, b = a.parent, b.parent
		default:
			a = a.parent
		}
	}
	return a
}
