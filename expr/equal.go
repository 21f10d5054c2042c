package expr

import (
	"math"
	"slices"

	"github.com/stablefp/stablefp/internal/ir"
)

// Equal reports whether a and b are the same tree, however their subterms are
// shared. Bound names count, 0 differs from −0, and an Invalid equals only itself.
func Equal(a, b Node) bool {
	if !isBuilt(a) || !isBuilt(b) {
		return a == nil && b == nil
	}
	return equal(a, b, map[[2]*node]bool{})
}

func equal(a, b Node, seen map[[2]*node]bool) bool {
	x, y := a.core(), b.core()
	if a == b || x == nil || y == nil {
		return a == b
	}
	if x.hash != y.hash || x.op != y.op || x.op == ir.Invalid {
		return false
	}
	// A pair seen before was equal, or the answer would be false already.
	if seen[[2]*node{x, y}] {
		return true
	}
	seen[[2]*node{x, y}] = true
	return sameLabel(x, y) && slices.EqualFunc(x.kids, y.kids, func(a, b Node) bool { return equal(a, b, seen) })
}

func sameLabel(x, y *node) bool {
	return x.op == y.op && math.Float64bits(x.value) == math.Float64bits(y.value) && slices.Equal(x.vars, y.vars) &&
		(x.real == y.real || x.real != nil && y.real != nil && x.real.Cmp(y.real) == 0)
}

// shareEqual returns root with equal subtrees made one, so that equal trees print alike.
func shareEqual(root Node) Node {
	byHash := map[uint64][]Node{}
	shared, err := Rewrite(root, func(n Node) Node {
		if c := n.core(); c != nil {
			for _, old := range byHash[c.hash] {
				if sameLabel(c, old.core()) && slices.Equal(c.kids, old.core().kids) {
					return old
				}
			}
			byHash[c.hash] = append(byHash[c.hash], n)
		}
		return n
	})
	if err != nil {
		return root
	}
	return shared
}
