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

const fanOut = 4

// NewTree indexes the boxes, grouping those that lie close together.
func NewTree(boxes []Box) Tree { return newTree(boxes, true) }

// NewChainTree indexes boxes that already follow one another along a curve.
func NewChainTree(boxes []Box) Tree { return newTree(boxes, false) }

func newTree(boxes []Box, regroup bool) Tree {
	if len(boxes) == 0 {
		return nil
	}
	items := make([]keyed, len(boxes))
	for i := range items {
		items[i].item = int32(i)
	}
	return slices.Clone(make(Tree, 0, 2*len(boxes)).grow(boxes, items, regroup))
}

type keyed struct {
	key  float64
	item int32
}

func (t Tree) grow(boxes []Box, items []keyed, regroup bool) Tree {
	root := len(t)
	t = append(t, treeNode{box: boxes[items[0].item], size: 1, item: items[0].item})
	if len(items) == 1 {
		return t
	}
	perChild := 1
	if len(items) > fanOut {
		perChild = max((len(items)+fanOut-1)/fanOut, fanOut)
		if regroup {
			sortAlongSpread(boxes, items)
		}
	}
	for part := range slices.Chunk(items, perChild) {
		child := len(t)
		t = t.grow(boxes, part, regroup)
		t[root].box.Join(&t[child].box)
	}
	t[root].size = int32(len(t) - root)
	return t
}

// sortAlongSpread orders items along the dimension in which their centres spread most.
func sortAlongSpread(boxes []Box, items []keyed) {
	centre := func(k keyed, d int) float64 { return boxes[k.item].Lo[d]/2 + boxes[k.item].Hi[d]/2 }
	spread := Empty()
	for _, k := range items {
		spread.Add(centre(k, 0), centre(k, 1))
	}
	d := 0
	if spread.HalfSize(1) > spread.HalfSize(0) {
		d = 1
	}
	for i, k := range items {
		items[i].key = centre(k, d)
	}
	slices.SortFunc(items, func(a, b keyed) int { return cmp.Compare(a.key, b.key) })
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

// Next returns the index of the next box that meets b, searching from the
// position at, and the position to go on from. The first position is 0; when
// no box is left the index is -1.
func (t Tree) Next(at int, b *Box) (index, next int) {
	for at < len(t) {
		n := &t[at]
		switch {
		case !n.box.Meets(b):
			at += int(n.size)
		case n.size == 1:
			return int(n.item), at + 1
		default:
			at++
		}
	}
	return -1, at
}
