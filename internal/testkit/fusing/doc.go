// Package fusing tests that a caller's arithmetic cannot fuse with the library's.
//
// Once a call is inlined, Go may fuse a product that the caller passes with the
// callee's first sum, or the callee's last product with the caller's sum. That
// takes a machine that fuses and, for a large function, a profile. The script
// .ci/fusing runs these tests in each such build.
package fusing

//go:generate go run ./gen
