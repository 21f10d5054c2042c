package band

import (
	"slices"

	"github.com/stablefp/stablefp/polycarp/internal/plane"
)

// A forest has a tree of boxes for each group of consecutive items. The trees
// share one slice, and a group of one item has none, so that small groups cost little.
type forest struct {
	starts []start // of each group, and then the end of the last
	nodes  plane.Tree
}

type start struct{ item, node int32 }

// add appends a group of the items with these boxes.
func (f *forest) add(boxes []plane.Box, newTree func([]plane.Box) plane.Tree) {
	if f.starts == nil {
		f.starts = []start{{}}
	}
	if len(boxes) > 1 {
		f.nodes = append(f.nodes, newTree(boxes)...)
	}
	f.starts = append(f.starts, start{f.starts[len(f.starts)-1].item + int32(len(boxes)), int32(len(f.nodes))})
}

func (f *forest) trim() { f.starts, f.nodes = slices.Clone(f.starts), slices.Clone(f.nodes) }

// anyItem is plane.Tree.Any for one group, except that a lone item is always wanted.
func (f *forest) anyItem(group int, wanted func(*plane.Box) bool, found func(item int) bool) bool {
	from, to := f.starts[group], f.starts[group+1]
	if to.item == from.item+1 {
		return found(int(from.item))
	}
	return f.nodes[from.node:to.node].Any(wanted, func(i int) bool { return found(int(from.item) + i) })
}
