// Package expr builds, inspects, prints and runs floating-point programs, which the
// rest of the library analyzes and transforms. Start with [NewFunc], and run the result
// with [Func.Eval]:
//
//	x := expr.Var("x")
//	f, err := expr.NewFunc("square", []expr.Variable{x}, expr.Mul(x, x))
//
// A program is a tree of three sorts of [Node]. A [Num] is a number, a [Cond]
// is a truth value, and a [Stmt] is a number, a conditional, a let or a
// warning.
//
// Constructors never panic. Given bad input they return an [*Invalid], which
// spreads to every node built on it, and NewFunc reports its cause.
//
// Nodes are immutable, and may be shared within a program and between
// goroutines. Every function here visits a shared node once.
//
// Evaluation is by need. A conditional evaluates the arm that it takes, && and
// || stop at a left operand that decides them, and a let-bound value or a
// call's argument counts only where it is used. If two operands would fail, one
// with a warning and one at a loop's limit, the error may be either.
package expr
