// Package ir holds a program as the analyses see it: a graph without let, in
// which equal subterms are one node. It also says what each operation means: in
// floats (op.go, format.go), on intervals (enclose.go), and, for a function such
// as exp, in every other way that a pass asks about (smooth.go).
//
// # Adding a smooth function of one argument
//
// It is one entry in the table in smooth.go. Printing, evaluation, FPCore, the
// analyses and gogen all read that; [Smooth] says what each field must hold.
//
//  1. Append its constant in op.go, and write its entry.
//  2. Add its constant, with its number written out, and its constructor to package expr.
//  3. For real twins, add its method in internal/eval/realnum/math.go, and its name in
//     internal/gosource/realtwin/arithmetic.go. A kernel in realnum is optional.
//
// The tests of ir, interval and margin take up a new entry unasked. They check its
// fields against one another, its model in tiny formats, and its margin against the
// true error. Evidence from outside is yours to add: values in
// internal/interval/testdata/reference.py, the model's weak spots in accuracy_test.go,
// and any optional facts in errbound/elementary_test.go. Package exprtest draws the
// function only through WithOps.
//
// Package margin has rules of its own for exp, log, tan, asin and acos. In a long loop
// it lets errors cancel through exp, log, sin, cos and atan, but no other elementary
// function. A new one is sound without either.
//
// # Adding any other operation
//
//  1. Append it to the constants and the table in op.go, and add it to package expr. An
//     elementary function also needs a model in accuracy.go.
//  2. Enclose it in enclose.go and enclosebig.go, and give it a case in internal/eval/realeval.
//  3. Give its slopes, or its rule for choosing, in internal/analysis/roundoff, and its
//     margin in internal/analysis/margin.
package ir
