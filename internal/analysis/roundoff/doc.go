// Package roundoff bounds how far a program's float result can be from its real
// one, for inputs in given ranges, and tells which of its tests are stable. It is
// the engine of package errbound. docs/method/bounds.md has the derivations.
//
// # The problem
//
// A program has two runs on each input, one in real arithmetic and one in floating
// point; the code calls them its sides. Rounding moves the float values, and may
// also send a test the other way, so that the runs diverge. A test is a comparison,
// or an operation such as floor. We want upper bounds, called figures, that hold
// for every input: on the error of the result, on its range, on the error of each
// test's operands, and on a flag that is 1 if the runs may diverge there.
//
// # The plan
//
// The inner layer is an abstract interpreter, the machine. One pass of it takes a
// box, which is a range for each input, and gives each node an entry: intervals for
// its real value, its float value and its error, or three-valued truths for a
// condition. A stable pass covers only the inputs on which the runs stay together.
// If they may diverge, a second pass covers all inputs.
//
//	machine.go, eval.go, entry.go  the pass, and its tape of entries
//	input.go, precondition.go      where it starts
//	arithmetic.go                  error = Σ slope·(operand's error) + own rounding
//	slope.go, rounding.go          those two parts; root.go and sign.go sharpen them
//	sweep.go                       a backward sweep, in which errors can cancel
//	condition.go, choice.go        tests, and whether the runs may diverge at one
//	branch.go, assume.go           each arm under its path condition
//	order.go, quotient.go          what guards and grids show that no enclosure can
//	gap.go, jump.go, polynomial.go the error where the runs take different arms
//	relation.go, linear.go         affine forms ("relations") beside the intervals
//	survey.go                      one pass in advance, for many inputs or states
//
// Intervals overestimate less on a smaller box. So the outer layer is a branch and
// bound, the search, which keeps splitting the box on which some figure is worst.
//
//	tests.go, result.go, parts.go  the three questions, and their figures
//	share.go                       which roundings matter most
//	plan.go                        what is worked out once for all passes
//	solve.go                       a search with intervals, then one with affine forms
//	search.go, goal.go             the partition, and a priority queue for each figure
//	split.go, effort.go            where to cut, and when to stop
//	coefficient.go                 which few of many inputs to cut
//
// A function such as exp needs no code here: see ir.Smooth.
//
// # An example
//
// Take "if x*x < 2 then 0 else 1" for a float64 x in [1, 2], and let u be 2⁻⁵³.
// The entry of x has no error. That of x*x has [1, 4] on both sides, and an error
// within 2u, which is half an ulp below 4. That can carry x*x − 2 to zero, so the
// runs may diverge. The stable pass finds each arm exact, and so an error of 0. The
// second pass adds the gap between the arms, which is 1.
//
// For the test itself, the search cuts the range of x. On [1, 1.25] the comparison
// is true on both sides, and the error is within u. But some box always holds √2,
// and even a very small box with x > 1.5 has an error of 2u. So the search stops: the
// test's error is at most 2u, and it is not proved stable.
//
// # Why it is sound
//
// The invariant is this. For every input in the box that the pass covers, and that
// meets the path conditions under which an entry was made, each value that the node
// takes is in the entry's interval for that side; and if it has both, their
// difference is in err. Each rule derives an entry from those of the operands, in
// arithmetic that rounds outward. Where a value may be undefined or overflow, the
// entry is a fault instead, and so is that of whatever needs it.
//
// Two things follow. Any two enclosures of one quantity may be intersected, so each
// refinement is optional, and may stop when its work runs out. And the boxes always
// cover the inputs, so the greatest figure over them is a bound whenever the search
// stops. No budget or heuristic can make a bound wrong; only a rule can.
package roundoff
