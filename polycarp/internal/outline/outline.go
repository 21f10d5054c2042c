// Package outline turns the rings of a fence into chains of edges, in the
// plane or across the antimeridian, and tests a point against one edge.
//
// A point is within a ring if the ray straight up from it crosses an odd
// number of the ring's edges. Rays go up, not sideways, so that on the globe
// they end at the north pole and never meet the antimeridian.
package outline

import "github.com/stablefp/stablefp/polycarp/internal/plane"

// An Outline is the rings of a fence. Each polygon's rings are consecutive,
// shell first, and so are each ring's chains.
//
// Each point of Box ends an even number of a ring's edges: chains close, or
// meet other chains, or end strictly left or right of Box.
type Outline struct {
	Edges
	Chains []Chain
	Rings  []Ring
	Box    plane.Box // every point outside it is outside the fence

	// Overlaid is set if a shell spans more than 360°, and so has become several
	// polygons, each of which lacks its edges beyond the antimeridian.
	Overlaid bool
}

// A Chain is the edges numbered First to End-1, all of one ring.
type Chain struct{ First, End, Ring int32 }

// A Ring is a shell or a hole.
type Ring struct {
	Box   plane.Box // covers its edges and all that it holds
	Shell int32     // the index of its polygon's shell
	North bool      // it holds the points that no edge is above
}

// New returns an empty outline with room for so many rings and vertices.
func New(rings, vertices int) *Outline {
	return &Outline{
		Edges:  Edges{Points: make([][2]float64, 0, vertices+rings)},
		Chains: make([]Chain, 0, rings),
		Rings:  make([]Ring, 0, rings),
		Box:    plane.Empty(),
	}
}

// Close drops repeated vertices from a ring that has at least one, in place,
// and ends it with its first.
func Close(ring [][2]float64) [][2]float64 {
	kept := ring[:1]
	for _, p := range ring[1:] {
		if p != kept[len(kept)-1] {
			kept = append(kept, p)
		}
	}
	if len(kept) == 1 || kept[len(kept)-1] != kept[0] {
		kept = append(kept, kept[0])
	}
	return kept
}

// AddPlanar adds a closed ring as written: a shell, or a hole of the last shell.
func (o *Outline) AddPlanar(ring [][2]float64, hole bool) {
	first := len(o.Points)
	o.Points = append(o.Points, ring...)
	o.Chains = append(o.Chains, Chain{First: int32(first), End: int32(len(o.Points) - 1), Ring: int32(len(o.Rings))})
	o.addRing(Ring{Box: o.Bounds(first, len(o.Points)-1)}, hole)
}

// AddEdges adds a ring that is made of at least one edge of other outlines.
func (o *Outline) AddEdges(r Ring, edges []Segment, hole bool) {
	for _, s := range edges {
		o.addEdge(s)
	}
	o.addRing(r, hole)
}

func (o *Outline) addRing(r Ring, hole bool) {
	r.Shell = int32(len(o.Rings))
	if hole {
		r.Shell = o.Rings[len(o.Rings)-1].Shell
	}
	o.Rings = append(o.Rings, r)
	o.Box.Join(&r.Box)
}
