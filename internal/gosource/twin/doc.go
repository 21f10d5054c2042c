// Package twin writes the twins of the Go functions that are marked
// //stablefp:exact or //stablefp:guard. It is the engine of stablefp gen.
//
// # The problem
//
// Package lift gives each float comparison of a function as a formula over exact
// inputs. A twin must decide those formulas as real arithmetic does, and leave all else
// as it was: the same floats, and the same effects in the same order.
//
// # The plan
//
// A function that is nothing but a formula for one truth value or enum becomes one
// program (whole.go). Any other keeps its text, with edits (rewrite.go, edit.go). Lifting
// has found its sites: the expressions that hold a test which rounding may change. For
// each site we
//
//  1. plan a program for the site's value, and find a way to bring each of its inputs
//     to the site (site.go, operand.go);
//  2. transform that program into a filter (filter.go), and write it as a test
//     function (testfunc.go);
//  3. wrap the site in a call of that function. Sites that compare the same two numbers
//     share one call (sign.go).
//
// A site may be a call whose callee has loops or effects, and so no formula. If the callee
// is in the same package and gets only exact floats, it is copied in the same way.
//
// # The invariant
//
// Every unsettled test that lifting records is within a site that is rewritten, or else
// the twin is refused (checkCovered). What lifting could not check is told to the user,
// and clears a guard's flag (caveat.go). The edits add only copies of values that the
// function reads anyway, so they add no effect and no panic.
//
// # An example
//
//	func Count(xs []float64, k, limit float64) (n int) {
//		for _, x := range xs {
//			if d := x * k; d > limit {
//				n++
//			}
//		}
//		return n
//	}
//
// The one site is d > limit, whose formula is x·k > limit. Variables hold all three inputs
// there, so they are passed in place, and the line becomes
//
//	if d := x * k; countExactTest1(d > limit, x, k, limit) {
//
// The test function runs the filter, and its exact stage if that warns. It is given the
// rounded outcome for the rare case that neither has an answer. Had the loop assigned to x
// before the test, x would first be copied to a variable kept1.
//
// # Where a change goes
//
//	the text of a twin's signature or comment   signature.go, caveat.go
//	a new way to pass an input to a site        operand.go
//	the text of a test function                 the templates in testfunc.go
//	the statements of a filter                  package codegen
//	what is refused for its Go                  package lift, or checkCopyable
package twin
