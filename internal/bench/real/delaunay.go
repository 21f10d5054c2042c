package real

import (
	"cmp"
	"slices"
)

// An edge is one direction of a side, with its neighbours around its origin.
type edge struct {
	origin           Point
	twin, next, prev *edge
	isDeleted        bool
}

func (e *edge) end() Point        { return e.twin.origin }
func (e *edge) nextOnLeft() *edge { return e.twin.prev }

type mesh struct{ edges []*edge }

// Delaunay returns the triangles of distinct points, each counterclockwise. It is Guibas and
// Stolfi's divide and conquer.
//
//stablefp:real
func Delaunay(ps []Point) (triangles [][3]Point) {
	ps = slices.Clone(ps)
	slices.SortFunc(ps, byPosition)
	m := new(mesh)
	m.triangulate(ps)
	for _, e := range m.edges {
		for _, e := range [2]*edge{e, e.twin} {
			a, b, c := e.origin, e.end(), e.nextOnLeft().end()
			isFirst := byPosition(a, b) < 0 && byPosition(a, c) < 0
			if !e.isDeleted && isFirst && e.nextOnLeft().nextOnLeft().nextOnLeft() == e && turn(a, b, c) > 0 {
				triangles = append(triangles, [3]Point{a, b, c})
			}
		}
	}
	return triangles
}

func byPosition(a, b Point) int { return cmp.Or(cmp.Compare(a.X, b.X), cmp.Compare(a.Y, b.Y)) }

func turn(a, b, c Point) float64 { return (b.X-a.X)*(c.Y-a.Y) - (b.Y-a.Y)*(c.X-a.X) }

func inCircle(a, b, c, p Point) bool {
	ax, ay, bx, by, cx, cy := a.X-p.X, a.Y-p.Y, b.X-p.X, b.Y-p.Y, c.X-p.X, c.Y-p.Y
	return (ax*ax+ay*ay)*(bx*cy-by*cx)+(bx*bx+by*by)*(cx*ay-cy*ax)+(cx*cx+cy*cy)*(ax*by-ay*bx) > 0
}

func isLeft(p Point, e *edge) bool  { return turn(p, e.origin, e.end()) > 0 }
func isRight(p Point, e *edge) bool { return turn(p, e.origin, e.end()) < 0 }

func (m *mesh) add(from, to Point) *edge {
	e, twin := &edge{origin: from}, &edge{origin: to}
	e.twin, e.next, e.prev = twin, e, e
	twin.twin, twin.next, twin.prev = e, twin, twin
	m.edges = append(m.edges, e)
	return e
}

func splice(a, b *edge) {
	a.next.prev, b.next.prev = b, a
	a.next, b.next = b.next, a.next
}

func (m *mesh) connect(a, b *edge) *edge {
	e := m.add(a.end(), b.origin)
	splice(e, a.nextOnLeft())
	splice(e.twin, b)
	return e
}

func remove(e *edge) {
	splice(e, e.prev)
	splice(e.twin, e.twin.prev)
	e.isDeleted, e.twin.isDeleted = true, true
}

// triangulate returns the hull's edges out of the first and the last of two or more sorted points.
func (m *mesh) triangulate(ps []Point) (first, last *edge) {
	if len(ps) <= 3 {
		a := m.add(ps[0], ps[1])
		if len(ps) == 2 {
			return a, a.twin
		}
		b := m.add(ps[1], ps[2])
		splice(a.twin, b)
		if t := turn(ps[0], ps[1], ps[2]); t > 0 {
			m.connect(b, a)
		} else if t < 0 {
			c := m.connect(b, a)
			return c.twin, c
		}
		return a, b.twin
	}
	first, left := m.triangulate(ps[:len(ps)/2])
	right, last := m.triangulate(ps[len(ps)/2:])
	for { // find the lower tangent
		if isLeft(right.origin, left) {
			left = left.nextOnLeft()
		} else if isRight(left.origin, right) {
			right = right.twin.next
		} else {
			break
		}
	}
	base := m.connect(right.twin, left)
	if left.origin == first.origin {
		first = base.twin
	}
	if right.origin == last.origin {
		last = base
	}
	for base != nil {
		base = m.rise(base)
	}
	return first, last
}

// rise adds the next edge between the two halves, above base, or returns nil at the top.
func (m *mesh) rise(base *edge) *edge {
	left, right := base.twin.next, base.prev
	hasLeft, hasRight := isRight(left.end(), base), isRight(right.end(), base)
	for hasLeft && inCircle(base.end(), base.origin, left.end(), left.next.end()) {
		left = left.next
		remove(left.prev)
	}
	for hasRight && inCircle(base.end(), base.origin, right.end(), right.prev.end()) {
		right = right.prev
		remove(right.next)
	}
	switch {
	case !hasLeft && !hasRight:
		return nil
	case !hasLeft || hasRight && inCircle(left.end(), left.origin, right.origin, right.end()):
		return m.connect(right, base.twin)
	}
	return m.connect(base.twin, left.twin)
}
