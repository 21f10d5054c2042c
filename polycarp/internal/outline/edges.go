package outline

import (
	"math"

	"github.com/stablefp/stablefp/polycarp/internal/plane"
	"github.com/stablefp/stablefp/polycarp/internal/predicate"
)

// Edges holds the vertices of chains. Edge i runs from Points[i] to Points[i+1].
type Edges struct {
	// An edge across the antimeridian has one end at a longitude ±360° that
	// may be no float. Such an x is stored as ±Inf, which compares correctly
	// with every longitude and makes predicate.Orient decline.
	Points [][2]float64
	far    map[int32]float64 // for those points, the longitude before the shift
}

// Rounded returns point i, with an x beyond the antimeridian off by at most 2⁻⁴⁴.
func (e *Edges) Rounded(i int) (x, y float64) {
	x, y = e.Points[i][0], e.Points[i][1]
	if math.IsInf(x, 0) {
		x = e.far[int32(i)] + math.Copysign(360, x)
	}
	return x, y
}

// At returns point i exactly.
func (e *Edges) At(i int) Point {
	x, y := e.Points[i][0], e.Points[i][1]
	if math.IsInf(x, 0) {
		return Point{e.far[int32(i)], y, math.Copysign(360, x)}
	}
	return Point{X: x, Y: y}
}

// Segment returns edge i exactly.
func (e *Edges) Segment(i int) Segment { return Segment{e.At(i), e.At(i + 1)} }

// Bounds returns the box of the rounded points from first to last.
func (e *Edges) Bounds(first, last int) plane.Box {
	box := plane.Empty()
	for i := first; i <= last; i++ {
		box.Add(e.Rounded(i))
	}
	return box
}

// Side returns +1 if the finite point is left of the line along edge i, -1 if
// it is right of it and 0 if it is on it. Unless exact is set, it also returns
// 0 where rounding hides the side.
func (e *Edges) Side(i int, x, y float64, exact bool) float64 {
	a, b := &e.Points[i], &e.Points[i+1]
	side, err := predicate.Orient(a[0], a[1], b[0], b[1], x, y)
	switch {
	case err == nil:
		return side
	case math.IsInf(a[0], 0) || math.IsInf(b[0], 0):
		edge := e.Segment(i)
		return edge.side(Point{X: x, Y: y})
	}
	return doubtfulSide(a, b, x, y, exact)
}

// doubtfulSide is Side once predicate.Orient has declined, perhaps only because a
// product overflowed or underflowed. Stretching an axis changes no side.
func doubtfulSide(a, b *[2]float64, x, y float64, exact bool) float64 {
	ax, bx, x := rescale(a[0], b[0], x)
	ay, by, y := rescale(a[1], b[1], y)
	sign := predicate.Orient
	if exact {
		sign = predicate.ExactOrient
	}
	if side, err := sign(ax, ay, bx, by, x, y); err == nil {
		return side
	}
	return 0
}

// rescale brings very large or very small numbers nearer to 1 by one power of
// two, unless that would round any of them.
func rescale(a, b, c float64) (float64, float64, float64) {
	const extreme, up, down = 0x1p300, 0x1p700, 0x1p-700
	// Scaling up is exact, so it undoes scaling down only if that was exact too.
	survives := func(v float64) bool { return float64(v*down)*up == v }
	switch largest := max(math.Abs(a), math.Abs(b), math.Abs(c)); {
	case largest < 1/extreme:
		return a * up, b * up, c * up
	case largest > extreme && survives(a) && survives(b) && survives(c):
		return a * down, b * down, c * down
	}
	return a, b, c
}

// Cross reports whether edge i passes strictly above the point, counting its
// left end and not its right, and whether the point is on the edge. Unless
// exact is set, on is also true where rounding hides the answer.
func (e *Edges) Cross(i int, x, y float64, exact bool) (above, on bool) {
	a, b := &e.Points[i], &e.Points[i+1]
	if x < a[0] && x < b[0] || x > a[0] && x > b[0] || y > a[1] && y > b[1] {
		return false, false
	}
	spans := (a[0] > x) != (b[0] > x)
	if y < a[1] && y < b[1] {
		return spans, false
	}
	// The point is in the edge's box, so only nearness can make the side doubtful.
	if a[0] == b[0] || a[1] == b[1] {
		return false, true
	}
	side := e.Side(i, x, y, exact)
	if side == 0 {
		return false, true
	}
	return spans && (side < 0) == (a[0] < b[0]), false
}
