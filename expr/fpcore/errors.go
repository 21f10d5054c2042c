package fpcore

import (
	"errors"
	"fmt"
)

var (
	// ErrSyntax is wrapped by each error about text that is not valid FPCore.
	ErrSyntax = errors.New("invalid FPCore")
	// ErrUnsupported is wrapped by each error about valid FPCore that package
	// expr cannot express.
	ErrUnsupported = errors.New("unsupported")
)

// An Error is a problem at one place in the text.
type Error struct {
	Line, Column int // from 1; columns count characters
	Err          error
}

// Error returns the place and the cause.
func (e *Error) Error() string {
	return fmt.Sprintf("fpcore: line %d, column %d: %v", e.Line, e.Column, e.Err)
}

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

type position struct{ line, column int32 }

func (p position) wrap(err error) error {
	return &Error{int(p.line), int(p.column), err}
}

func (p position) invalid(cause string) error {
	return p.wrap(fmt.Errorf("%w: %s", ErrSyntax, cause))
}

func (p position) unsupported(construct string) error {
	return p.wrap(fmt.Errorf("%w: %s", ErrUnsupported, construct))
}
