// Package realtwin writes the twins of the Go functions that are marked //stablefp:real.
//
// # The problem
//
// An exact twin traces each comparison back to the floats that it loads, which cannot be
// done for a running sum, or for the least distance so far. A real twin changes the types
// instead. It is a copy of the function, and of what that calls, in which variables hold
// exact.Real. Memory still holds floats, so nothing here needs to know what points where.
//
// # The plan
//
// Each value has one of two forms. In its plain form it has the type that it had, and its
// floats are exact, since they were loaded or are constants. In its real form it has the
// mirror of that type, with a Real for each float (mirror.go). Arithmetic gives the real
// form. A store, or a call that is not copied, needs the plain one, so there the value is
// rounded, and the place is listed in the twin's comment.
//
// A variable is plain until something real is assigned to it. So the copy keeps all that
// only moves or compares floats, which is also fast. A function has up to two copies: one
// for plain arguments, and one for all other calls. One that computes nothing needs neither.
//
// There is no separate analysis. A function is rewritten (stmt.go, expr.go, call.go) with
// the forms that are known so far. Whenever that finds a real variable or result, it and
// its callers are rewritten again (function.go). Forms only go from plain to real, so this ends.
//
// The copies are methods of one type, around an exact.Run. That first runs them on trial,
// and may take the trial back. So each store goes through exact.At, and each effect that
// cannot be undone has a call of Effect before it.
//
// # The invariant
//
// No float arithmetic is left in a copy, and nothing real becomes plain but by copier.as,
// which lists the place. If a form is wrong, the twin does not compile.
//
// # An example
//
//	func Nearest(ps []P) int {                func (re realRun) nearest(ps []P) int {
//		at, least := -1, math.Inf(1)              at, least := -1, re.Of(math.Inf(1))
//		for i, p := range ps {                    for i, p := range ps {
//			if d := norm2(p); d < least {             if d := re.norm2(p); re.Less(d, least) {
//				at, least = i, d                          at, least = i, d
//
// The first pass finds that d is real, and so least. The points stay plain.
package realtwin
