// Package verdict judges the float comparisons of Go functions. It is the engine
// of stablefp check and of the Analyzer in semantics/unstable.
//
// # The problem
//
// For each comparison, say whether rounding can send it the other way from real
// arithmetic. That cannot always be decided, so there are three verdicts.
//
// # The plan
//
// An examination (examination.go) lifts one function, and groups its tests by their
// position in the source. For each position it tries, in order:
//
//  1. a proof: by the test's form, which lifting has judged, or by errbound within the
//     ranges of the function's comment (prove.go);
//  2. a witness among the function's arguments (witness.go, search.go). The function is
//     lifted again for a few samples, which fix the lengths of its slices, so that its
//     loops can be written out and the whole call is one program;
//  3. a witness for the comparison alone, taking what it loads as free inputs.
//
// What is left is unknown. Findings are printed by message.go, and as Go tests by gotest.go.
//
// # The invariant
//
// Each verdict but unknown rests on evidence. Stable needs a proof for every evaluation of
// the test, from inputs that are known to be exact. Unstable needs arguments that fit their
// types, on which the two runs were compared. A search that finds nothing proves nothing.
//
// # An example
//
//	//stablefp:check
//	func Over(xs []float64, k float64) bool { return len(xs) > 0 && xs[0]*k > 1 }
//
// The test xs[0]·k > 1 has a rounded side, and the comment gives no ranges, so there is
// no proof. The first sample gives xs three elements, which makes len(xs) > 0 true.
// semantics.FindWitness then bisects its way to floats whose product is just above 1 and
// rounds to it. A second search asks that the result change too, and the finding is the
// call Over([]float64{…}, …).
//
// # Where a change goes
//
//	a new kind of proof          isProved, in prove.go
//	other shapes of argument     samples, in witness.go
//	how floats are searched      search.go, and package semantics
//	the order of the findings    priority
package verdict
