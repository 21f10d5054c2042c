// Package certify writes certificates that a proof checker can verify.
//
// [Coq] writes a file in which Coq proves, of one program and its transformed
// form, what transform.Apply promises. The file holds the language's semantics, a
// checker, the proof that the checker is right, and the two programs. Nothing that
// built the transformed program is trusted.
//
// Writing that file needs no tool. Checking it needs Coq and Flocq; see
// docs/certificates.md.
//
// [Gappa] has Gappa prove bounds on round-off, which beta.Fixed and [CoqFixed]
// take. It needs the gappa command; see docs/certified-bounds.md.
package certify
