// Package margin derives, from an expression, a bound on its round-off error that
// is itself a float expression: a running error bound. It is the engine of
// beta.Dynamic. docs/method/margins.md has the derivations.
//
// # The problem
//
// A comparison goes the same way in floats as in the reals if its sides are farther
// apart than their errors. With no ranges for the inputs, no constant bounds those
// errors, so the program must compute a margin as it runs. It does so in the same
// format, where the margin can itself round, underflow and overflow.
//
// Throughout, x̃ is a node's float value, x its real value, and Ex bounds |x̃ − x|.
// The unit round-off is u, the least normal number is N, and fl rounds.
//
// # The plan
//
// Each node gets a bound, made from those of its operands. All that is known in
// advance goes into constants, which are rounded upward here; only magnitudes are
// left for the program to compute.
//
//	term.go                  a term k·m, for a constant k and an expression m
//	margin.go                a bound, and those of leaves and conditionals
//	basic.go                 + − × ÷ √ and the other correctly rounded operations
//	elementary.go, smooth.go package math; a new ir.Smooth needs no code here
//	compare.go               from two bounds to β⁺ and β⁻: surely true, and surely false
//	discrete.go              the same for floor and its like
//	tie.go, unrounded.go     ties that are sure, since nothing was rounded
//	hint.go                  help for the checker of a certificate
//
// Such a bound adds up magnitudes, so in a long loop it can grow geometrically
// while the true errors cancel. There a tracker derives a second margin, from
// covariances, and a comparison is sure if either margin says so. plan.go picks the
// nodes, slopes.go linearizes each, and tracker.go carries the covariances. If
// those are too many, gain.go takes their place where the program is linear.
// second.go chooses between the two.
//
// # An example
//
// Take a*b − c*d > 0, with exact inputs. A difference has the sign of its exact
// value, so the sides are p = a*b and q = c*d. Each is its real value rounded once,
// and rounding is monotone, so no margin is needed: only a tie is in doubt.
//
// Now take a*b + c*d > e. Each product errs by u·|p̃| + u·N. The sum inherits both,
// as the term k·m with m = |p̃| + |q̃| and k just above u, since m is rounded too.
// Its own rounding is at most u·m more. So with a margin of about 2u·m, plus a few
// u·N, the guard is surely true if fl(sum − e) > margin, and surely false if
// fl(sum − e) < −margin. If a product overflows, the margin is +Inf or NaN, and
// neither holds.
//
// # Why it is sound
//
// The invariant is stated at the type bound: if its condition holds, and the value
// and m are finite, then the real value exists and is within the bound. Three habits
// keep it. Each float operation put into m raises k by enough to cover its rounding,
// and adds N if it can underflow. An infinity or NaN in m is never lost, and makes
// every comparison with the margin false. And whatever a rule needs, such as a
// divisor that is clear of zero, is added to the condition, for the program to check.
//
// The conditionals and discrete operations inside an expression are taken to be
// stable. transform.Apply guards each of them too, and so makes that true.
package margin
