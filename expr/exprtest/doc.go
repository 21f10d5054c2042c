// Package exprtest helps to property-test code that builds, transforms or runs
// programs, with pgregory.net/rapid and github.com/google/go-cmp.
//
// [Funcs] generates programs. [Inputs] generates arguments on the boundaries of
// a program's guards, where rounding can pick the branch and uniform sampling
// never lands. [Trees] lets cmp.Diff compare programs.
//
// A generator that was given a bad argument fails the test that draws from it,
// with a message that names the cause.
package exprtest
