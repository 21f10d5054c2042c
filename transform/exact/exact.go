// Package exact is the run-time support of generated code: twins, and what gogen writes
// for transform.Correct and transform.Accurate. Code written by hand needs only its
// errors, as in errors.Is(err, exact.ErrUndefined).
package exact

import (
	"errors"
	"fmt"
	"sync"

	"github.com/stablefp/stablefp/internal/eval/exactstage"
	"github.com/stablefp/stablefp/internal/eval/realeval"
	"github.com/stablefp/stablefp/internal/ir"
)

// The reasons for which a corrected program has no answer, for errors.Is. They
// are the errors of the same names in packages expr and semantics.
var (
	// ErrWarning means that an argument is NaN or infinite.
	ErrWarning = ir.ErrWarning
	// ErrLoopLimit means that a loop passed its limit on the real path.
	ErrLoopLimit = ir.ErrLoopLimit
	// ErrUndefined means that a test has no real value, as after a division by zero.
	ErrUndefined = realeval.ErrUndefined
	// ErrUndecidable means that a test was still a tie at the limit of precision.
	ErrUndecidable = realeval.ErrUndecidable
	// ErrTooLarge means that a test needs numbers too large to compute with.
	ErrTooLarge = realeval.ErrTooLarge
)

// A Program runs in floating point along the path that real arithmetic takes.
// Goroutines may share it.
type Program struct {
	load       func() (*exactstage.Runner, error)
	isExtended bool
}

// Load returns the program whose text gogen wrote. The text is read on the first
// call to Eval, which reports any fault in it.
func Load(text string) *Program {
	return &Program{load: sync.OnceValues(func() (*exactstage.Runner, error) { return exactstage.Parse(text) })}
}

// LoadExtended is Load for the twin of a Go function. Where real arithmetic has no
// meaning, as for an infinity or a division by zero, that one operation does what
// IEEE 754 does. Values of elementary functions that agree at the limit of
// precision are taken as equal.
func LoadExtended(text string) *Program {
	p := Load(text)
	p.isExtended = true
	return p
}

// Eval returns the float result of the real path.
func (p *Program) Eval(args ...float64) (float64, error) {
	runner, err := p.runner()
	switch {
	case err != nil:
		return 0, err
	case p.isExtended:
		return runner.RunExtended(args)
	}
	return runner.Run(args)
}

// Nearest returns the float nearest to the real result, as transform.Accurate does.
func (p *Program) Nearest(args ...float64) (float64, error) {
	runner, err := p.runner()
	if err != nil {
		return 0, err
	}
	return runner.Nearest(args)
}

func (p *Program) runner() (*exactstage.Runner, error) {
	if p == nil || p.load == nil {
		return nil, errors.New("exact: the program is nil, or was not made by Load")
	}
	runner, err := p.load()
	if err != nil {
		return nil, fmt.Errorf("exact: cannot read the program's text: %w", err)
	}
	return runner, nil
}
