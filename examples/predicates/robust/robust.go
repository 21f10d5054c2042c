// Package robust holds three geometric predicates, generated from ../gen.
//
// Each returns the exact sign, -1, 0 or 1, of a determinant whose rows are the
// points less the last one, and fails only if a coordinate is NaN or infinite.
// Orient2D is 1 if a, b, c turn counterclockwise. Orient3D is 1 if they turn
// clockwise as seen from d. InCircle is 1 if d is inside the circle through the
// counterclockwise a, b, c.
package robust

//go:generate go run ../gen
