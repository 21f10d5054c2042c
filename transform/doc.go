// Package transform keeps rounding from choosing a program's branches. Start with
// [Apply], the paper's τ:
//
//	safe, err := transform.Apply(f, beta.Dynamic())
//
// That program gives the original result on the path that real arithmetic takes, or a
// warning. [Correct] goes on where it would warn, and decides the test exactly.
// [Accurate] mends the value too: it returns the float nearest to the real result.
// Package gogen writes each as Go source.
package transform
