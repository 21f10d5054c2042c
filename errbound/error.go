package errbound

import (
	"errors"
	"fmt"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/analysis/roundoff"
	"github.com/stablefp/stablefp/internal/ir"
)

var (
	// ErrRange is wrapped by the error for a range that is missing, reversed
	// or not finite, or that holds no value of the format.
	ErrRange = errors.New("bad range")
	// ErrOverflow is wrapped by an [*Error] for a value that may be too large.
	ErrOverflow = errors.New("possible overflow")
	// ErrDomain is wrapped by an [*Error] for operands that may be outside an
	// operation's domain, as in a division by zero, or outside that of its
	// [expr.Accuracy].
	ErrDomain = errors.New("possible domain error")
	// ErrNoResult is wrapped by the error for a function of which no run in the
	// ranges gives a result.
	ErrNoResult = errors.New("no run gives a result")
)

// An Error names a subexpression that could not be shown to have a finite value.
type Error struct {
	Expr expr.Num // with its lets written out
	Err  error    // ErrOverflow or ErrDomain

	detail string
}

func (e *Error) Error() string {
	if e.detail == "" {
		return fmt.Sprintf("errbound: %v in %v", e.Err, e.Expr)
	}
	return "errbound: " + e.detail
}

// Unwrap returns e.Err.
func (e *Error) Unwrap() error { return e.Err }

var undefined = map[ir.Op]string{
	ir.Div:   "division by zero",
	ir.Mod:   "division by zero",
	ir.Sqrt:  "square root of a negative number",
	ir.Pow:   "negative power of zero or fractional power of a negative number",
	ir.Atan2: "angle of the origin",
}

// noResult says why no run gives a result.
func noResult(r roundoff.Result) error {
	why := "no input in the ranges satisfies what is assumed"
	switch {
	case r.MayWarn && r.MayPassLimit:
		why = "each ends in a warning or passes a loop's limit"
	case r.MayWarn:
		why = "each ends in a warning"
	case r.MayPassLimit:
		why = "each passes a loop's limit"
	}
	return fmt.Errorf("errbound: %w: %s", ErrNoResult, why)
}

// explain puts an error of the engine in the user's terms.
func (a *analysis) explain(err error) error {
	var fault *roundoff.Fault
	if !errors.As(err, &fault) {
		return fmt.Errorf("errbound: %w", err)
	}
	if fault.Cause == roundoff.NoRange {
		return fmt.Errorf("errbound: %w", fault.Err)
	}
	g, id := a.graph, fault.Node
	e, op := &Error{Expr: g.Num(id), Err: ErrDomain}, g.Nodes[id].Op
	switch fault.Cause {
	case roundoff.NoValue:
		return fmt.Errorf("errbound: %w: that of %s holds no value of %v", ErrRange, g.Brief(id), g.Format)
	case roundoff.Overflow:
		e.Err, e.detail = ErrOverflow, "possible overflow in "+g.Brief(id)
	case roundoff.Undefined:
		what := undefined[op]
		if f := op.Info().Smooth; f != nil {
			what = f.Undefined
		}
		e.detail = fmt.Sprintf("possible %s in %s", what, g.Brief(id))
	case roundoff.OutsideModel:
		domain := g.AccuracyOf(id).Domain
		e.detail = fmt.Sprintf("%s may leave the domain of the error model of %v:", g.Brief(id), op)
		for _, r := range domain[:op.Info().Arity] {
			e.detail += fmt.Sprintf(" [%v, %v]", r.Lo, r.Hi)
		}
	}
	if fault.OutOfSteps {
		e.detail += " (the budget of steps ran out before this could be ruled out)"
	}
	return e
}
