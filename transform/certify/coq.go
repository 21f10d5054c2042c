package certify

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/stablefp/stablefp/expr"
)

// ErrUnsupported is wrapped by the error for a program that no certificate can cover.
var ErrUnsupported = errors.New("outside the checker's reach")

// Coq writes a Coq file whose last theorem says: on every input, transformed gives
// the warning, or else gives what original gives, and original took the branches
// that real arithmetic takes. It is for programs from [beta.Dynamic].
//
// Coq does not check the theorem; coqc does, with Flocq alone, and fails if the
// transformed program is wrong. The file's name must be an identifier and ".v".
//
// The programs may use + − × ÷, Sqrt, FMA, Neg, Abs, Min and Max, literals,
// comparisons, connectives, lets, and conditionals that are not inside arithmetic
// or a guard. For anything else the error wraps [ErrUnsupported] and names the
// construct, and nothing is written.
//
// [beta.Dynamic]: https://pkg.go.dev/github.com/stablefp/stablefp/beta#Dynamic
func Coq(w io.Writer, original, transformed *expr.Func) error {
	return writeCoq(w, original, transformed, (*subject).addHints)
}

// CoqFixed is [Coq] for a program transformed with beta.Fixed(ranges, epsilons).
// Its theorem has one hypothesis, which is Fixed's own: on finite inputs within
// ranges, each side of a test is finite and within its ε of its real value.
func CoqFixed(w io.Writer, original, transformed *expr.Func, ranges expr.Ranges, epsilons map[expr.Num]float64) error {
	return writeCoq(w, original, transformed, func(s *subject) error { return s.assume(ranges, epsilons) })
}

func writeCoq(w io.Writer, original, transformed *expr.Func, complete func(*subject) error) error {
	if w == nil {
		return errors.New("certify: the writer is nil")
	}
	s, err := newSubject(original, transformed)
	if err == nil {
		err = complete(s)
	}
	if err != nil {
		return fmt.Errorf("certify: %w", err)
	}
	var file bytes.Buffer
	writeLibrary(&file)
	s.print(&file)
	if _, err := file.WriteTo(w); err != nil {
		return fmt.Errorf("certify: %w", err)
	}
	return nil
}
