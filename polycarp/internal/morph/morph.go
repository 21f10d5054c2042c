// Package morph locates a moving point in polygons whose vertices each have a
// velocity of their own, over a whole stretch of time at once.
//
// It works in the point's frame, where the point rests at the origin and each
// vertex still moves in a straight line. A place on an edge is then linear both
// in time and in the way along the edge, so over a stretch the edge stays within
// the convex hull of its ends' four first and last positions. If no such hull
// comes near the origin no edge passes it, and the answer at the start holds
// throughout. All the sign tests are the generated ones of package predicate.
package morph

import (
	"math"

	"github.com/stablefp/stablefp/polycarp/internal/plane"
	"github.com/stablefp/stablefp/polycarp/internal/predicate"
)

// A Vertex is at At + t·Velocity at time t.
type Vertex struct{ At, Velocity [2]float64 }

// A Ring is a closed chain of moving vertices, with a tree over its edges.
type Ring struct {
	vertices []Vertex // the last repeats the first

	// The tree, in an array: node 1 covers all the edges, and nodes 2n and 2n+1
	// each cover half of those of node n.
	nodes []node
}

// A node bounds the positions at time 0, and the velocities, of some vertices.
type node struct{ at, velocity plane.Box }

const leafEdges = 4

// NewRing closes and indexes a ring of at least one vertex. It keeps the slice.
func NewRing(vertices []Vertex) Ring {
	r, size := Ring{vertices: append(vertices, vertices[0])}, 2
	for span := leafEdges; span < len(vertices); span *= 2 {
		size *= 2
	}
	r.nodes = make([]node, size)
	r.index(1, 0, len(vertices))
	return r
}

func (r *Ring) index(at, first, end int) *node {
	n := &r.nodes[at]
	if end-first > leafEdges {
		middle := (first + end) / 2
		*n = *r.index(2*at, first, middle)
		second := r.index(2*at+1, middle, end)
		n.at.Join(&second.at)
		n.velocity.Join(&second.velocity)
		return n
	}
	*n = node{plane.Empty(), plane.Empty()}
	for _, v := range r.vertices[first : end+1] {
		n.at.Add(v.At[0], v.At[1])
		n.velocity.Add(v.Velocity[0], v.Velocity[1])
	}
	return n
}

// A Probe is a moving point over a stretch of time, with the ellipse around it
// that edges must keep clear of: (Squeeze·Δx)² + Δy² ≤ Radius².
type Probe struct {
	Vertex
	From, To        float64
	Squeeze, Radius float64 // Squeeze is from 0 to 1
	Wraps           bool    // x is taken modulo 360
}

// Locate reports whether the ring holds the point, by the even-odd rule, and
// whether that is sure for the whole stretch with no edge meeting the ellipse.
func (r *Ring) Locate(p Probe) (holds, sure bool) {
	root := &r.nodes[1]
	if p.Wraps {
		// Take the copy of the point that starts nearest to the ring.
		box := p.sweep(root)
		p.At[0] += float64(360 * math.Round((box.Lo[0]+box.Hi[0])/720))
	}
	p.Radius = float64((p.Radius + p.rounding(root)) * (1 + 0x1p-51))
	if !plane.Finite(p.Radius, 0) {
		return false, false
	}
	w := walk{Probe: p, ring: r, width: p.Radius / p.Squeeze * (1 + 0x1p-51)}
	box := p.sweep(root)
	switch {
	case box.Lo[1] > p.Radius || box.Hi[1] < -p.Radius:
		return false, true
	case p.Wraps && !(max(-box.Lo[0], box.Hi[0])+w.width < 359):
		return false, false // another copy of the point may matter too
	}
	sure = w.clear(1, 0, len(r.vertices)-1)
	return w.odd, sure
}

// rounding bounds how far place can be from the true position, for any vertex of n.
//
// In each coordinate the positions' difference and the velocities' are rounded
// once, then the product and the sum: at most 3u of the terms below, u = 2⁻⁵³.
// Moving a longitude of the point and one of the ring by 360° adds u of each.
// The bound is 8u, and covers underflow. It is infinite before place overflows.
func (p *Probe) rounding(n *node) float64 {
	size := func(b *plane.Box, own [2]float64) float64 {
		return max(-b.Lo[0], b.Hi[0]) + max(-b.Lo[1], b.Hi[1]) + math.Abs(own[0]) + math.Abs(own[1])
	}
	terms := size(&n.at, p.At) + float64(max(-p.From, p.To)*size(&n.velocity, p.Velocity))
	return float64(float64(2*terms)*0x1p-51) + 0x1p-1070
}

// place returns coordinate d, at time t and in the point's frame, of something
// that starts at the position with the velocity. It is monotone in both.
func (p *Probe) place(d int, position, velocity, t float64) float64 {
	return (position - p.At[d]) + float64(t*(velocity-p.Velocity[d]))
}

// sweep returns a box that holds what place gives for each vertex of n, at both
// ends of the stretch.
func (p *Probe) sweep(n *node) (box plane.Box) {
	for d := range 2 {
		slow, fast := n.velocity.Lo[d], n.velocity.Hi[d]
		lo, hi := n.at.Lo[d], n.at.Hi[d]
		box.Lo[d] = min(p.place(d, lo, slow, p.From), p.place(d, lo, fast, p.From), p.place(d, lo, slow, p.To), p.place(d, lo, fast, p.To))
		box.Hi[d] = max(p.place(d, hi, slow, p.From), p.place(d, hi, fast, p.From), p.place(d, hi, slow, p.To), p.place(d, hi, fast, p.To))
	}
	return box
}

// A walk visits the edges near the ray straight up from the origin.
type walk struct {
	Probe
	ring  *Ring
	width float64 // at least half that of the ellipse
	odd   bool    // the parity of the edges that cross the ray at the start
}

// clear reports whether the edges of a node keep clear of the ellipse, and
// counts them. The rounded ring has the true one's parity: they are nearer to
// each other than to the origin.
func (w *walk) clear(at, first, end int) bool {
	if box := w.sweep(&w.ring.nodes[at]); box.Lo[0] > w.width || box.Hi[0] < -w.width || box.Hi[1] < -w.Radius {
		return true
	}
	if end-first > leafEdges {
		middle := (first + end) / 2
		return w.clear(2*at, first, middle) && w.clear(2*at+1, middle, end)
	}
	for i := first; i < end; i++ {
		a, b := &w.ring.vertices[i], &w.ring.vertices[i+1]
		corners := [4][2]float64{w.position(a, w.From), w.position(b, w.From), w.position(a, w.To), w.position(b, w.To)}
		if w.meetsHull(&corners) {
			return false
		}
		// The edge is above the origin if it runs east with that on its right, or west with it on its left.
		from, to := corners[0], corners[1]
		spans, runsEast := (from[0] > 0) != (to[0] > 0), to[0] > 0
		if spans && (turn(from, to) < 0) == runsEast {
			w.odd = !w.odd
		}
	}
	return true
}

func (p *Probe) position(v *Vertex, t float64) [2]float64 {
	return [2]float64{p.place(0, v.At[0], v.Velocity[0], t), p.place(1, v.At[1], v.Velocity[1], t)}
}

// meetsHull reports whether the ellipse meets the convex hull of four points.
// It does if it meets a segment between two of them, or lies within a triangle
// of three.
func (w *walk) meetsHull(p *[4][2]float64) bool {
	box := plane.Empty()
	for _, q := range p {
		box.Add(q[0], q[1])
	}
	if !box.Meets(&plane.Box{Lo: [2]float64{-w.width, -w.Radius}, Hi: [2]float64{w.width, w.Radius}}) {
		return false
	}
	var turns [4][4]float64
	for i, a := range p {
		for j, b := range p[:i] {
			if near, err := predicate.Within(a[0], a[1], b[0], b[1], 0, 0, w.Squeeze, w.Radius); near != 0 || err != nil {
				return true
			}
			turns[i][j] = turn(a, b)
			for k := range j {
				if turns[i][j] != 0 && turns[i][j] == turns[j][k] && turns[i][j] == -turns[i][k] {
					return true
				}
			}
		}
	}
	return false
}

// turn returns 1 if the origin is left of the line from a to b, -1 if it is
// right of it and 0 if it is on it. The points are finite, so it cannot fail.
func turn(a, b [2]float64) float64 {
	if a == b {
		return 0
	}
	side, _ := predicate.ExactOrient(a[0], a[1], b[0], b[1], 0, 0)
	return side
}
