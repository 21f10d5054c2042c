package plaingo

import (
	"sort"

	"github.com/stablefp/stablefp/internal/testkit/plaingo/vec"
)

// The functions here do not lift whole.

//stablefp:exact
//stablefp:guard
func Inside(p vec.V, ring []vec.V) bool {
	in := false
	for i, j := 0, len(ring)-1; i < len(ring); j, i = i, i+1 {
		if (ring[i].Y > p.Y) != (ring[j].Y > p.Y) &&
			p.X < ring[i].X+(p.Y-ring[i].Y)*(ring[j].X-ring[i].X)/(ring[j].Y-ring[i].Y) {
			in = !in
		}
	}
	return in
}

//stablefp:exact
//stablefp:guard
func Winding(p vec.V, ring []vec.V) (winding int) {
	for i := range ring {
		side := ring[i].Sub(p).Cross(ring[(i+1)%len(ring)].Sub(p))
		if side > 0 {
			winding++
		} else if side < 0 {
			winding--
		}
	}
	return winding
}

// InsideAny calls a function that has a loop of its own.
//
//stablefp:exact
//stablefp:guard
func InsideAny(ring []vec.V, points ...vec.V) bool {
	for _, p := range points {
		if Inside(p, ring) {
			return true
		}
	}
	return false
}

// Hull pops and pushes, and calls a predicate in the condition of a loop.
//
//stablefp:exact
func Hull(points []vec.V) (hull []vec.V) {
	for _, p := range points {
		for len(hull) >= 2 && Orient(hull[len(hull)-2], hull[len(hull)-1], p) != vec.Left {
			hull = hull[:len(hull)-1]
		}
		hull = append(hull, p)
	}
	return hull
}

// Branches compares a value whose formula depends on the way taken, after its
// inputs are overwritten.
//
//stablefp:exact
//stablefp:guard
func Branches(xs []float64, limit float64) (n int) {
	previous := 0.1
	for i, x := range xs {
		d := x * previous
		switch {
		case i%3 == 1:
			d += xs[0]
		case x*3 > limit:
			if previous *= -1; i > 2 {
				d = limit - previous*3
			}
		}
		previous, x = x, 0
		if d >= limit+x {
			n += 1 << i
		}
	}
	return n
}

// A Source gives its numbers once each.
type Source struct {
	Numbers []float64
	Taken   int
}

func (s *Source) next() float64 {
	s.Taken++
	return s.Numbers[(s.Taken-1)%len(s.Numbers)]
}

// Drain has effects within a comparison.
//
//stablefp:exact
//stablefp:guard
func Drain(s *Source, limit float64) (n int) {
	for range len(s.Numbers) {
		if s.next()/s.next() > limit && s.next()*3 <= limit {
			n++
		}
	}
	return n
}

// SortByAngle compares within a literal that other code calls.
//
//stablefp:exact
func SortByAngle(points []vec.V, centre vec.V) {
	sort.SliceStable(points, func(i, j int) bool {
		return points[i].Sub(centre).Cross(points[j].Sub(centre)) > 0
	})
}

// Clip stores computed points apart from those that it compares.
//
//stablefp:exact
func Clip(points []*vec.V, normal *vec.V, offset float64) (kept []vec.V) {
	for _, p := range points {
		if p.Dot(normal) >= offset {
			kept = append(kept, vec.V{X: p.X * 2, Y: p.Y * 2})
		}
	}
	return kept
}

// Within has a loop with a constant count inside one without.
//
//stablefp:exact
func Within(points [][3]float64, centre [3]float64, radius float64) (n int) {
	for _, p := range points {
		squared := 0.0
		for k := range 3 {
			squared += (p[k] - centre[k]) * (p[k] - centre[k])
		}
		if squared <= radius*radius {
			n++
		}
	}
	return n
}

// LeftOfAll is recursive.
//
//stablefp:exact
func LeftOfAll(p vec.V, path []vec.V) bool {
	if len(path) < 2 {
		return true
	}
	return path[1].Sub(path[0]).Cross(p.Sub(path[0])) > 0 && LeftOfAll(p, path[1:])
}
