// Package predicate holds every sign test that a fence needs. All are generated
// by the library's own transformation, from the programs in gen.
//
// Orient tells on which side of the line from a to b the point p lies: 1 for
// the left and -1 for the right. It returns an error, without allocating, where
// rounding could change the answer, and so for every point on the line.
//
// The rest are exact, and fail only for an argument that is not finite.
//
// ExactOrient is Orient, with 0 for a point on the line.
//
// ShiftedSign is ExactOrient with the real sum bx+shift in place of bx.
//
// Within is 1 if the segment from a to b comes within r of p, once every x is
// multiplied by k, and else 0.
package predicate

//go:generate go run ./gen
