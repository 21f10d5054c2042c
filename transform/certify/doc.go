// Package certify has a proof checker verify what the library says of one program.
// Start with [Coq], and run coqc on the file that it writes.
//
// That file proves, of the program and its transformed form, what transform.Apply
// promises. It holds the language's semantics, a checker, the proof that the checker is
// right, and the two programs. Nothing that built the transformed program is trusted.
// Writing it needs no tool, and checking it needs Coq and Flocq.
//
// [Gappa] has the gappa command prove bounds on round-off, which beta.Fixed and
// [CoqFixed] take. The manual is docs/reference/certificates.md.
package certify
