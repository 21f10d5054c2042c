// Package realnum computes with real numbers at close to the speed of floats. It is the
// first stage of transform.Accurate, and the number in the variables of a real twin.
//
// # The problem
//
// To round a result correctly, or to compare two results, we need some bits more than a
// float has, and must know how many of them are right. Big numbers give that, at a
// hundred times the cost. Nearly always, twice the precision is enough.
//
// # The plan
//
// A [Real] is a sum of two floats with a bound on its error. The rounding error of a
// float sum or product is itself a float, and is cheap to find. So each operation
// (arithmetic.go) puts its error in the low word, and adds to the bound only what does
// not fit there. An exact step adds nothing, which keeps ties and zeros cheap.
//
// Exp, Sin and Cos have kernels of their own (exp.go, trig.go): a table, and a short
// series (series.go). Each other function takes package math's answer as a guess, and
// corrects it by its residual (inverse.go), so no result rests on that package.
//
// A question about a Real, such as its sign or its nearest float, is answered only if
// all the numbers within the bound agree (decide.go). Otherwise the caller must turn to
// package realeval.
//
// Accurate has its program to give to that package. A real twin has none, so its [Run]
// (run.go) starts it again, and this time each number keeps a record of how it was made
// (record.go). A question in doubt is answered from those (history.go).
//
// # The invariant
//
//	If all three are finite, the real value exists, and is within err of hi + lo.
//
// An operation that cannot keep that, as on an overflow or at the edge of its domain,
// makes err, or lo, infinite or NaN. Every later operation passes that on, and no question
// about such a number has an answer.
//
// In the derivations u is 2⁻⁵³. A rounding errs by at most u of its result, or, if it is a
// product or a quotient that underflows, by 2⁻¹⁰⁷⁵. The bound is computed in floats too. So
// it is multiplied by [up], and gets [tiny] wherever one of its terms may have underflowed.
//
// # An example
//
// Take (1 + x) − 1 at x = 1e-20, which floats make 0. The sum is hi = 1 and lo = 1e-20, with
// no error. In the difference the high words cancel, and leave x, still with none.
package realnum
