// Package lift turns type-checked Go into formulas, for the checker (package verdict)
// and for the generator of twins (package twin).
//
// # The problem
//
// To decide a float comparison as real arithmetic would, we need each of its sides as
// a formula over values that are exact. Go hides that formula: behind variables,
// branches, loops, calls, pointers and code that we cannot see. Lifting recovers the
// formula where it can. Where it cannot, it must say so.
//
// # The plan
//
// A lifter runs the function on symbols. The value of each expression is a [Term], a
// node of a graph whose leaves are constants and inputs.
//
//   - Both arms of a branch are run, and their states merged into Choice terms
//     (stmt.go, switch.go, state.go).
//   - A loop with a constant count is written out. Any other is run once, on a state
//     in which all that it changes is a new input (loop.go).
//   - A callee is run where it is called (call.go). If it is recursive or too large, a
//     summary of its text stands in (skipped.go, summary.go, stores.go).
//   - Memory is a set of cells. A store invalidates each cell that it may overlap, and
//     the next load of one gives a new input (memory.go, place.go, address.go).
//   - Code that cannot be seen may change all that it can reach (opaque.go,
//     library.go), and may call any function value that has escaped to it (escape.go),
//     on what it is given (callback.go).
//
// Each comparison that is met is recorded as a [Test]. A [Builder] then makes a program
// of package expr from a test's terms. For a twin, lifting also finds the [Site] in the
// function's own text at which each test can be mended.
//
// # The invariant
//
// Wherever a formula is lost, a new input takes its place. The one thing that we must
// know of that input is whether it may hold a rounded value. So:
//
//	A term is Rounded unless it is sure to equal its real value, on every run
//	in which the comparisons so far have gone the real way.
//
// A test that reads a Rounded input has no usable formula: a twin is refused, and the
// verdict is unknown. Marking too much costs a refusal. Marking too little gives a wrong
// answer in silence, so every doubt is settled by marking. What is neither known to be
// exact nor known to round, such as a call through an interface, is a [Caveat].
//
// For memory this is a taint analysis. Memory is divided into regions, which are united
// when a reference may lead to either (region.go). Storing a Rounded value taints a
// region, by field, and a load from a tainted region gives a Rounded input. Arguments
// may alias each other, so taints also pass between them by type (alias.go).
//
// A pass may learn of a taint after it has relied on there being none: a loop's second
// iteration loads what the first one stored. Such facts outlive the pass and only grow,
// and the function is lifted again until a pass learns nothing (facts.go).
//
// # An example
//
//	func Over(xs []float64, k, limit float64) (n int) {
//		for i, x := range xs {
//			if x*k > limit { // first test
//				n++
//			}
//			xs[i] = x * k
//		}
//		return n
//	}
//
// Pass 1 finds that the loop has no constant count. Pass 2 runs its body once. It loads
// the input xs[i], and records the test xs[i]·k > limit. Then it stores the Rounded term
// xs[i]·k, which taints the region of xs after a load has asked about it. So a further
// pass runs. There the load gives a Rounded input, whose Origin says why: it "may have
// been computed and stored earlier". That is the refusal that the user reads. Without
// the store, the test would have the exact inputs xs[i], k and limit, and a Site.
//
// # Where a change goes
//
//	a function of package math        the table of operations, in internal/ir; or math.go
//	a function of the library         roleOf, mayCompare and isContainer, in library.go
//	a statement or an expression      exec, in stmt.go; compute, in expr.go
//	a new way to lose a formula       make the value by copyOf, which keeps its taint
//	a test that cannot be mended      call problem; one that cannot be checked, trust
//	a comparison that needs no twin   keepsOrder, in settled.go
package lift
