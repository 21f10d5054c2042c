package outline

import (
	"cmp"

	"github.com/stablefp/stablefp/polycarp/internal/plane"
	"github.com/stablefp/stablefp/polycarp/internal/predicate"
)

// A Point lies at the real sum X + Shift, and Y. The Shift is 0, or ±360 for a
// point beyond the antimeridian. All three are finite, so no exact test fails.
type Point struct{ X, Y, Shift float64 }

// A Segment is the closed stretch from A to B, which may be the same point.
type Segment struct{ A, B Point }

// side is Edges.Side for s, exactly.
func (s *Segment) side(p Point) float64 {
	a, b := &s.A, &s.B
	if a.Shift == 0 && b.Shift == 0 && p.Shift == 0 {
		if side, err := predicate.Orient(a.X, a.Y, b.X, b.Y, p.X, p.Y); err == nil || p == *a || p == *b {
			return side
		}
		return doubtfulSide(&[2]float64{a.X, a.Y}, &[2]float64{b.X, b.Y}, p.X, p.Y, true)
	}
	side, _ := predicate.ShiftedOrient(a.X, a.Y, a.Shift, b.X, b.Y, b.Shift, p.X, p.Y, p.Shift)
	return side
}

// compareX returns a number with the sign of p's x less q's.
func compareX(p, q Point) float64 {
	if p.Shift == q.Shift {
		return p.X - q.X
	}
	southward := Segment{Point{q.X, 1, q.Shift}, Point{q.X, 0, q.Shift}}
	return southward.side(p)
}

// Compare orders points by y, and then by x. Those of one line are then in order along it.
func (p Point) Compare(q Point) int {
	return cmp.Or(cmp.Compare(p.Y, q.Y), cmp.Compare(compareX(p, q), 0))
}

// Box returns a box that covers s.
func (s *Segment) Box() plane.Box {
	box := plane.Around(s.A.X+s.A.Shift, s.A.Y, s.B.X+s.B.Shift, s.B.Y)
	if s.A.Shift != 0 || s.B.Shift != 0 {
		box.Pad(0x1p-43, 0)
	}
	return box
}

// spans reports whether a point that is in line with s is on it.
func (s *Segment) spans(p Point) bool {
	fromA, fromB := compareX(p, s.A), compareX(p, s.B)
	return min(fromA, fromB) <= 0 && max(fromA, fromB) >= 0 && min(s.A.Y, s.B.Y) <= p.Y && p.Y <= max(s.A.Y, s.B.Y)
}

// Holds reports whether p is on s, exactly.
func (s *Segment) Holds(p Point) bool { return s.spans(p) && s.side(p) == 0 }

// Touches reports whether edge i and s share a point, exactly.
func (e *Edges) Touches(i int, s *Segment) bool {
	if s.A.Shift == 0 && s.B.Shift == 0 {
		return e.TouchesBetween(i, s.A.X, s.A.Y, s.B.X, s.B.Y)
	}
	edge := e.Segment(i)
	return s.touches(&edge)
}

// TouchesBetween is Touches for the segment between two finite points.
func (e *Edges) TouchesBetween(i int, x0, y0, x1, y1 float64) bool {
	a, b := &e.Points[i], &e.Points[i+1]
	if apart, err := predicate.Apart(a[0], a[1], b[0], b[1], x0, y0, x1, y1); err == nil && apart != 0 {
		return apart < 0
	}
	s, edge := Segment{Point{X: x0, Y: y0}, Point{X: x1, Y: y1}}, e.Segment(i)
	return s.touches(&edge)
}

// touches is true if neither segment is strictly on one side of the other's
// line; or, if all four ends are in line, if one has an end of the other.
func (s *Segment) touches(t *Segment) bool {
	if ours, theirs := s.Box(), t.Box(); !ours.Meets(&theirs) {
		return false
	}
	a, b := s.side(t.A), s.side(t.B)
	if a*b > 0 {
		return false
	}
	c, d := t.side(s.A), t.side(s.B)
	if a == 0 && b == 0 && c == 0 && d == 0 {
		return s.spans(t.A) || s.spans(t.B) || t.spans(s.A)
	}
	return c*d <= 0
}
