// Package orient tells on which side of the line from a to b the point p lies:
// 1 for the left, -1 for the right and 0 for the line itself.
//
// Sign returns an error, without allocating, where rounding could change the
// answer, and so for every 0. ExactSign fails only for a non-finite argument.
package orient

//go:generate go run ./gen
