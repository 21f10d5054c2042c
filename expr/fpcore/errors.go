package fpcore

import (
	"errors"
	"fmt"
	"slices"
	"strings"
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

// A fault is ErrSyntax or ErrUnsupported with its particulars. A text may hold
// millions, so the two are joined only on demand.
type fault struct {
	kind   error
	detail string
}

func (f *fault) Error() string { return f.kind.Error() + ": " + f.detail }
func (f *fault) Unwrap() error { return f.kind }

type position struct{ line, column int32 }

func (p position) wrap(err error) error { return &Error{int(p.line), int(p.column), err} }

func (p position) invalid(cause string) error { return p.wrap(&fault{ErrSyntax, cause}) }

// after returns the position that follows text, which starts at p.
func (p position) after(text string) position {
	for i, r := range text {
		if p.column++; r == '\n' || r == '\r' && !strings.HasPrefix(text[i+1:], "\n") {
			p = position{p.line + 1, 1}
		}
	}
	return p
}

func (d *datum) wrap(err error) error {
	if d.form.discardsErrors {
		return err
	}
	return d.form.origin.after(d.form.text[:d.start]).wrap(err)
}

// invalid blames d, or else a token in it that FPCore lacks, as the likelier cause.
func (d *datum) invalid(cause string) error {
	if at := slices.IndexFunc(d.items(), func(item *datum) bool { return item.kind() == foreign }); at >= 0 {
		d = d.items()[at]
	}
	if d.kind() == foreign {
		cause = whyForeign(d)
	}
	return d.wrap(&fault{ErrSyntax, cause})
}

func (d *datum) unsupported(construct string) error { return d.wrap(&fault{ErrUnsupported, construct}) }

func whyForeign(d *datum) string {
	for _, r := range d.text() {
		if !isSymbolRune(r) {
			return fmt.Sprintf("unexpected character %#U in %s", r, d.brief())
		}
	}
	return d.brief() + " is not a number"
}
