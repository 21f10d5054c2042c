package plane

import (
	"cmp"
	"math/bits"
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
	// All but the last subtree of each level are full, so a third as many nodes again will nearly do.
	return make(Tree, 0, len(boxes)+len(boxes)/(FanOut-1)+bits.Len(uint(len(boxes)))).grow(leaves)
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
		if len(items) > 2*size {
			split(items, 2*size, box)
			split(items[2*size:], size, box)
		}
		split(items[:min(2*size, len(items))], size, box)
	}
	return size
}

// split puts first the count items that are lowest along the dimension in which their
// centres spread most. It is Hoare's selection, and sorts if its pivots keep failing.
func split[T any](items []T, count int, box func(*T) *Box) {
	if count >= len(items) {
		return
	}
	centre := func(item *T, d int) float64 { b := box(item); return b.Lo[d]/2 + b.Hi[d]/2 }
	spread := Empty()
	for i := range items {
		spread.Add(centre(&items[i], 0), centre(&items[i], 1))
	}
	d := 0
	if spread.HalfSize(1) > spread.HalfSize(0) {
		d = 1
	}
	lo, hi := 0, len(items)-1
	for tries := 2 * bits.Len(uint(len(items))); lo < count && count <= hi; tries-- {
		if tries == 0 {
			slices.SortFunc(items[lo:hi+1], func(a, b T) int { return cmp.Compare(centre(&a, d), centre(&b, d)) })
			return
		}
		a, b, c := centre(&items[lo], d), centre(&items[(lo+hi)/2], d), centre(&items[hi], d)
		pivot, i, j := max(min(a, b), min(max(a, b), c)), lo, hi
		for i <= j {
			for centre(&items[i], d) < pivot {
				i++
			}
			for centre(&items[j], d) > pivot {
				j--
			}
			if i <= j {
				items[i], items[j] = items[j], items[i]
				i, j = i+1, j-1
			}
		}
		if count <= j {
			hi = j
		} else {
			lo = i
		}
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
