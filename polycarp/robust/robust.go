// Package robust has geometric predicates that rounding cannot get wrong. Start with
// [Orient2D], which tells on which side of a line a point is.
//
// Each gives the answer of real arithmetic on all finite coordinates, however
// large, small or degenerate, on every architecture. On most inputs that costs
// little more than the plain formula. With a NaN or an infinity among the
// coordinates there is no right answer, and the result is the plain formula's.
//
// The predicates are written in plain Go, in plain.go, and made exact by
// stablefp gen. Your own can be, too: see docs/guide/go-function.md.
package robust

import "strconv"

//go:generate go run ../../transform/cmd/stablefp gen

// Orient2D returns 1 if a, b, c turn counterclockwise, -1 if they turn clockwise,
// and 0 if they are on one line. The y axis points up.
func Orient2D(ax, ay, bx, by, cx, cy float64) int {
	return orient2DExact(ax, ay, bx, by, cx, cy)
}

// Orient3D returns 1 if a, b, c turn clockwise as seen from d, -1 if they turn
// counterclockwise, and 0 if the four are in one plane. The axes are right-handed.
func Orient3D(ax, ay, az, bx, by, bz, cx, cy, cz, dx, dy, dz float64) int {
	return orient3DExact(ax, ay, az, bx, by, bz, cx, cy, cz, dx, dy, dz)
}

// InCircle returns 1 if d is inside the circle through a, b and c, -1 if it is
// outside, and 0 if it is on it. That is where [Orient2D] of a, b, c is 1; where
// it is -1, so is the sign reversed.
func InCircle(ax, ay, bx, by, cx, cy, dx, dy float64) int {
	return inCircleExact(ax, ay, bx, by, cx, cy, dx, dy)
}

// InSphere returns 1 if e is inside the sphere through a, b, c and d, -1 if it is
// outside, and 0 if it is on it. That is where [Orient3D] of a, b, c, d is 1;
// where it is -1, so is the sign reversed.
func InSphere(ax, ay, az, bx, by, bz, cx, cy, cz, dx, dy, dz, ex, ey, ez float64) int {
	return inSphereExact(ax, ay, az, bx, by, bz, cx, cy, cz, dx, dy, dz, ex, ey, ez)
}

// A Meeting is how two segments meet.
type Meeting int

// The ways in which two segments can meet.
const (
	Apart       Meeting = iota // they share no point
	Crossing                   // they share one point, which is an end of neither
	Touching                   // they share one point, which is an end of one or both
	Overlapping                // they lie on one line, and share more than a point
)

// String returns "apart", "crossing", "touching" or "overlapping".
func (m Meeting) String() string {
	if m < Apart || m > Overlapping {
		return "Meeting(" + strconv.Itoa(int(m)) + ")"
	}
	return [...]string{"apart", "crossing", "touching", "overlapping"}[m]
}

// Segments says how the segment from a to b meets the one from c to d. A segment
// includes its ends, and may be a single point.
func Segments(ax, ay, bx, by, cx, cy, dx, dy float64) Meeting {
	return segments(ax, ay, bx, by, cx, cy, dx, dy)
}
