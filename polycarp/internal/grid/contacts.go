package grid

func (b *builder) polygonOf(edge int32) int32 { return b.rings[b.ringOf[edge]].Shell }

// markContacts notes which of a leaf's edges, in ascending order, touch one of
// another polygon. In a crowded leaf it takes them all to.
func (b *builder) markContacts(edges []int32) {
	if b.polygonOf(edges[0]) == b.polygonOf(edges[len(edges)-1]) {
		return
	}
	if len(edges) > scanEdges {
		b.markAll(edges)
		return
	}
	for i, e := range edges {
		segment := b.Edges.Segment(int(e))
		for _, other := range edges[:i] {
			bothMarked := b.contacts[e] && b.contacts[other]
			if b.polygonOf(other) != b.polygonOf(e) && !bothMarked && b.Edges.Touches(int(other), &segment) {
				b.contacts[e], b.contacts[other] = true, true
			}
		}
	}
}

func (b *builder) markAll(edges []int32) {
	for _, e := range edges {
		b.contacts[e] = true
	}
}
