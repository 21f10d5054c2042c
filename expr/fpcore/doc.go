// Package fpcore reads and writes FPCore 2.0, the format of the FPBench suite,
// so that programs can move to and from other floating-point tools. Start with [Parse].
//
// It converts each scalar program that computes in one precision, and
// turns the box in its :pre into ranges. A literal is a real number, as with
// [expr.Literal]. Loops are unrolled; see [WithLoopLimit]. [Write] gives text
// that reads back to an equal function.
//
// Two meanings differ from FPCore's. Its fmin and fmax ignore a NaN operand,
// and ours return NaN. And a let-bound value is computed only if it is used, so
// an unused loop cannot fail.
//
// See docs/reference/fpcore.md for what converts, and for the properties that Write adds.
package fpcore
