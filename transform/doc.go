// Package transform makes a program safe against unstable tests.
//
// [Apply] is the paper's τ: the program that it returns gives the original
// result on the real path, or a warning. [Correct] goes on where that one would
// warn, and decides the test exactly. [Accurate] mends the value too: it returns
// the float nearest to the real result. Package gogen writes each as Go source.
package transform
