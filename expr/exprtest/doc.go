// Package exprtest generates hard inputs, and whole programs, for property tests with
// pgregory.net/rapid. Start with [Inputs], which draws arguments on the boundaries of a
// program's guards, where rounding can pick the branch and uniform sampling never lands.
//
// To test code that builds, transforms or runs programs, [Funcs] generates them, and
// [Trees] lets cmp.Diff compare them.
//
// A generator that was given a bad argument fails the test that draws from it,
// with a message that names the cause.
package exprtest
