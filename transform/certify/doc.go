// Package certify writes certificates that a proof checker can verify.
//
// [Coq] writes a file in which Coq proves, of one program and its transformed
// form, what transform.Apply promises. The file holds the language's semantics, a
// checker, the proof that the checker is right, and the two programs. Nothing that
// built the transformed program is trusted.
//
// Writing a certificate needs no tool. Checking it needs Coq and Flocq; see
// docs/certificates.md.
package certify
