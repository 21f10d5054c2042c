// Package semantics says what a program means, in real arithmetic and in
// floating point, and where the two part. Start with [Compare], which makes both
// runs on one input.
//
// [Eval] gives the real result alone. For all inputs, [Of] and [All] give the paper's
// conditional tuples. [FindWitness] looks for an input on which a test is unstable.
//
// # Paths
//
// A test is the guard of a conditional, wherever that stands: in the body, in
// arithmetic or in another guard. A path is the outcomes of the tests that a run
// evaluates. Two runs part at a test that both evaluate with different outcomes.
// They also part if just one of them ends in a warning or at a loop's limit,
// which can happen without such a test when && or || skips its right operand.
//
// A discrete operation, such as [expr.Floor], is a test too. Its outcome is the
// integer that it gives, the quotient of a Mod, or the sign that Copysign takes.
//
// Conditions and results are reported with each let, call and loop written out,
// so they read only the program's parameters.
//
// # Real arithmetic
//
// Each argument stands for its exact value, and each literal for the number as
// written. These are undefined: an argument that is not finite, x/0, mod(x, 0),
// the square root of x < 0, a logarithm of x ≤ 0, log1p of x ≤ −1, asin and acos
// beyond ±1, atanh at ±1 and beyond, atan2(0, 0), pow(0, y)
// for y < 0, and pow(x, y) for x < 0 unless y is an integer. So is whatever
// needs one of them, except that an operand which decides && or || does so even
// if the other has no value.
package semantics
