// Package gogen writes programs as Go source. Start with [WriteFile], in a command
// that go generate runs.
//
// A function f(x, y) becomes
//
//	func f(x, y float64) (float64, error)
//
// or the same with float32, and gives the same bits as Eval on every
// architecture: nothing is fused, and nothing is folded at compile time.
//
// The code for an *expr.Func imports only the standard library. It declares its
// own errors, as needed: errFWarning and errFLoopLimit, or ErrFWarning and
// ErrFLoopLimit if the function is exported. The code for a
// *transform.Corrected or a *transform.Rounded also imports package exact, and
// returns its errors.
package gogen

import (
	"errors"
	"fmt"
	"go/token"
	"os"

	"github.com/stablefp/stablefp/internal/codegen"
)

// A Program is an *expr.Func, a *transform.Corrected or a *transform.Rounded.
type Program interface {
	Name() string
	Eval(args ...float64) (float64, error)
}

// Source returns a gofmt-clean file of package pkg that declares the programs.
//
// Each program's name must be free for a Go function; to change it, use
// [expr.WithName] before transforming. Parameters are renamed where they must be.
// Formats other than binary64 and binary32 are refused.
func Source(pkg string, programs ...Program) ([]byte, error) {
	if !token.IsIdentifier(pkg) || pkg == "_" {
		return nil, fmt.Errorf("gogen: %q is not a Go package name", pkg)
	}
	if len(programs) == 0 {
		return nil, errors.New("gogen: no program to write")
	}
	all := make([]codegen.Program, len(programs))
	for i, p := range programs {
		all[i] = p
	}
	source, err := codegen.Source(pkg, all)
	if err != nil {
		return nil, fmt.Errorf("gogen: %w", err)
	}
	return source, nil
}

// WriteFile writes what [Source] returns to path. If Source fails, the file is untouched.
func WriteFile(path, pkg string, programs ...Program) error {
	source, err := Source(pkg, programs...)
	if err != nil {
		return err
	}
	if err := os.WriteFile(path, source, 0o666); err != nil {
		return fmt.Errorf("gogen: %w", err)
	}
	return nil
}
