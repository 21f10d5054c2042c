package transform

import (
	"errors"
	"fmt"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/eval/exactstage"
	"github.com/stablefp/stablefp/internal/ir/graph"
)

// A Rounded is a program that gives its real result, correctly rounded. It is
// immutable, and goroutines may share it.
type Rounded struct {
	original  *expr.Func
	precision int
	exact     *exactstage.Runner
}

// Accurate returns a form of f that mends the value as well as the branch. It computes in
// two floats with an error bound, and turns to big numbers where that cannot settle the
// last bit. It takes the option [WithPrecision].
func Accurate(f *expr.Func, opts ...CorrectOption) (*Rounded, error) {
	precision, err := precisionOf(opts)
	if err != nil {
		return nil, err
	}
	g, err := graph.Of(f)
	if err != nil {
		return nil, fmt.Errorf("transform: %w", err)
	}
	return &Rounded{f, precision, exactstage.New(g.Program, uint(precision))}, nil
}

// Eval returns the value of the function's format that is nearest to its result in real
// arithmetic, and of two the even one. So it gives the same bits on every machine. A
// result too large for the format is an infinity, one too small is the zero of its sign,
// and a true zero is +0. So is a result that surely rounds to a zero, but whose sign is
// past the limit of precision.
//
// The error is [expr.ErrWarning] for NaN or an infinity among args, and otherwise that or
// [expr.ErrLoopLimit] where the real run ends in one. If there is no real result, or it
// cannot be found, the value is NaN and the error wraps ErrUndefined or ErrTooLarge, of
// package exact.
//
// If the error wraps ErrUndecidable, two numbers agreed to the limit of precision, as
// sin²x + cos²x and 1 do. The value is then the one that a true tie would give. It is
// NaN if more bits cancel than that limit, as in cosh x − sinh x at 10⁴.
func (r *Rounded) Eval(args ...float64) (float64, error) {
	if r == nil || r.exact == nil {
		return 0, errors.New("transform: the program is nil, or was not made by Accurate")
	}
	return r.exact.Nearest(args)
}

// Name returns the function's name.
func (r *Rounded) Name() string { return r.Original().Name() }

// Original returns the function given to Accurate.
func (r *Rounded) Original() *expr.Func {
	if r == nil {
		return nil
	}
	return r.original
}

// Precision returns the limit that [WithPrecision] sets.
func (r *Rounded) Precision() int {
	if r == nil {
		return 0
	}
	return r.precision
}
