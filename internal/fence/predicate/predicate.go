// Package predicate holds the tests that fences need besides orientation. Each
// is exact, and fails only for an argument that is not finite.
//
// ShiftedSign is orient.ExactSign with the real sum bx+shift in place of bx.
//
// Within is 1 if the segment from a to b comes within r of p, once every x is
// multiplied by k, and else 0.
package predicate

//go:generate go run ./gen
