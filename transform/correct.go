package transform

import (
	"errors"
	"fmt"

	"github.com/stablefp/stablefp/beta"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/eval/exactstage"
	"github.com/stablefp/stablefp/internal/eval/realeval"
	"github.com/stablefp/stablefp/internal/ir/graph"
)

// A CorrectOption changes what Correct or Accurate does.
type CorrectOption func(*Corrected)

// WithPrecision sets how many bits may be spent on a test or a result that holds a
// square root or an elementary function: from 64 to 65,536, and 8,192 by default.
func WithPrecision(bits int) CorrectOption { return func(c *Corrected) { c.precision = bits } }

func precisionOf(opts []CorrectOption) (int, error) {
	c := Corrected{precision: realeval.DefaultPrecision}
	for _, opt := range opts {
		if opt != nil {
			opt(&c)
		}
	}
	if err := realeval.CheckPrecision(c.precision); err != nil {
		return 0, fmt.Errorf("transform: %w", err)
	}
	return c.precision, nil
}

// A Corrected is a program that always takes the real path. It is immutable,
// and goroutines may share it.
type Corrected struct {
	original, filter *expr.Func
	precision        int
	exact            *exactstage.Runner
}

// Correct returns a form of f that runs Apply(f, beta.Dynamic()) and, where that
// warns, decides the tests in exact arithmetic.
func Correct(f *expr.Func, opts ...CorrectOption) (*Corrected, error) {
	precision, err := precisionOf(opts)
	if err != nil {
		return nil, err
	}
	c := &Corrected{original: f, precision: precision}
	g, err := graph.Of(f)
	if err != nil {
		return nil, fmt.Errorf("transform: %w", err)
	}
	if c.filter, err = Apply(f, beta.Dynamic()); err != nil {
		return nil, err
	}
	c.exact = exactstage.New(g.Program, uint(c.precision))
	return c, nil
}

// Eval returns the float result of the branches that real arithmetic takes.
// Floor and its like give the real integer, and Copysign the real sign. Where
// rounding changed the quotient of a Mod, it gives the real remainder, rounded.
//
// If the tests are made of + − × ÷, it answers on all finite inputs on which
// they are defined. The error is [expr.ErrWarning] only for NaN or an infinity
// among args, and [expr.ErrLoopLimit] if a loop passes its limit on the real
// path. A test that cannot be decided gives an error that wraps ErrUndefined,
// ErrUndecidable or ErrTooLarge, of package exact.
func (c *Corrected) Eval(args ...float64) (float64, error) {
	if c == nil || c.exact == nil {
		return 0, errors.New("transform: the program is nil, or was not made by Correct")
	}
	x, err := c.filter.Eval(args...)
	if err == expr.ErrWarning {
		return c.exact.Run(args)
	}
	return x, err
}

func (c *Corrected) orZero() *Corrected {
	if c == nil {
		return new(Corrected)
	}
	return c
}

// Name returns the function's name.
func (c *Corrected) Name() string { return c.Original().Name() }

// Original returns the function given to Correct.
func (c *Corrected) Original() *expr.Func { return c.orZero().original }

// Filter returns the transformed function that Eval tries first.
func (c *Corrected) Filter() *expr.Func { return c.orZero().filter }

// Precision returns the limit that [WithPrecision] sets.
func (c *Corrected) Precision() int { return c.orZero().precision }
