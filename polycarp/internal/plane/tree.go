package plane

import (
	"cmp"
	"slices"
)

// A Tree is a hierarchy of boxes, laid out in preorder so that a search needs
// no stack.
type Tree []treeNode

type treeNode struct {
	box  Box
	size int32 // nodes in this subtree
	item int32 // of a leaf, whose size is 1
}

// FanOut is the most children that a node has.
const FanOut = 4

// NewTree indexes the boxes, grouping those that lie close together.
func NewTree(boxes []Box) Tree {
	if len(boxes) == 0 {
		return nil
	}
	leaves := make([]treeNode, len(boxes))
	for i, b := range boxes {
		leaves[i] = treeNode{box: b, size: 1, item: int32(i)}
	}
	return slices.Clone(make(Tree, 0, 2*len(boxes)).grow(leaves))
}

func (t Tree) grow(leaves []treeNode) Tree {
	root := len(t)
	t = append(t, leaves[0])
	if len(leaves) == 1 {
		return t
	}
	for part := range slices.Chunk(leaves, Group(leaves, func(n *treeNode) *Box { return &n.box })) {
		child := len(t)
		t = t.grow(part)
		t[root].box.Join(&t[child].box)
	}
	t[root].size = int32(len(t) - root)
	return t
}

// Group returns the size of the chunks that make items the children of a tree's
// node: at most FanOut of them, all but the last a full subtree. Given their
// boxes, it first orders the items so that each chunk's lie close together.
func Group[T any](items []T, box func(*T) *Box) (size int) {
	for size = 1; size*FanOut < len(items); {
		size *= FanOut
	}
	if box != nil && size > 1 {
		sortAlongSpread(items, box)
		if len(items) > 2*size {
			sortAlongSpread(items[:2*size], box)
			sortAlongSpread(items[2*size:], box)
		}
	}
	return size
}

// sortAlongSpread orders items along the dimension in which their centres spread most.
func sortAlongSpread[T any](items []T, box func(*T) *Box) {
	type keyed struct {
		centre [2]float64
		index  int
	}
	keys, spread := make([]keyed, len(items)), Empty()
	for i := range items {
		b := box(&items[i])
		keys[i] = keyed{[2]float64{b.Lo[0]/2 + b.Hi[0]/2, b.Lo[1]/2 + b.Hi[1]/2}, i}
		spread.Add(keys[i].centre[0], keys[i].centre[1])
	}
	d := 0
	if spread.HalfSize(1) > spread.HalfSize(0) {
		d = 1
	}
	slices.SortFunc(keys, func(a, b keyed) int { return cmp.Compare(a.centre[d], b.centre[d]) })
	unsorted := slices.Clone(items)
	for i, k := range keys {
		items[i] = unsorted[k.index]
	}
}

// Any reports whether found is true for the index of some box that wanted
// accepts. Wanted must also accept every box that covers an accepted one.
func (t Tree) Any(wanted func(*Box) bool, found func(index int) bool) bool {
	for at := 0; at < len(t); {
		n := &t[at]
		switch {
		case !wanted(&n.box):
			at += int(n.size)
		case n.size == 1 && found(int(n.item)):
			return true
		default:
			at++
		}
	}
	return false
}
