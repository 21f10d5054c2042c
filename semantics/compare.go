package semantics

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/ir"
)

// A Step is a test and its outcome in one run.
type Step struct {
	Test    expr.Cond
	Outcome bool
}

// A Comparison is the float run and the real run of a program on one input.
type Comparison struct {
	Flag Flag
	// Test is the first test of the float run at which the two part, or nil. If
	// they part only in that one fails, it is the operand of && or || at fault.
	// If they part at the choice of a discrete operation, it equates that operation
	// with its float result, as in floor(x/y) == 3; or with itself, if that is not finite.
	Test expr.Cond

	// The paths list guards alone. One inside another comes before it.
	FloatPath, RealPath []Step

	Float    float64
	FloatErr error // as from (*expr.Func).Eval
	Real     Number
	RealErr  error // as from Eval
}

// Compare runs f on args in floating point and in real arithmetic.
//
// A result that is missing is reported in FloatErr or RealErr. The error is for
// bad arguments, and for a test that has no real outcome where the runs have not
// parted, so that neither flag would be right. In that case it wraps
// [ErrUndefined], [ErrUndecidable] or [ErrTooLarge], and the Comparison holds the
// float run and as much of the real one as is known.
func Compare(f *expr.Func, args []float64, opts ...Option) (Comparison, error) {
	g, s, err := prepare(f, opts)
	if err != nil {
		return Comparison{}, err
	}
	r, err := startRuns(g, s, args)
	if err != nil {
		return Comparison{}, err
	}
	defer r.release()

	var c Comparison
	test, unknown := r.parting()
	if test != ir.None {
		c.Flag, c.Test = Unstable, r.testAt(test)
	}
	steps := make([]Step, 0, len(r.float.Path)+len(r.real.Path))
	for _, guard := range r.float.Path {
		outcome, _ := r.float.Truth(guard)
		steps = append(steps, Step{g.Cond(guard), outcome})
	}
	for _, guard := range r.real.Path {
		outcome, _ := r.real.Truth(guard)
		steps = append(steps, Step{g.Cond(guard), outcome})
	}
	n := len(r.float.Path)
	c.FloatPath, c.RealPath = steps[:n:n], steps[n:]

	if c.Float, c.FloatErr = r.float.Value(g.Root); c.FloatErr != nil {
		// Where operands fail in both ways, Eval's order of work picks the error.
		c.Float, c.FloatErr = f.Eval(args...)
	}
	value, err := r.real.Value(g.Root)
	c.Real, c.RealErr = Number{value}, r.explain(err)
	if err := s.cancelled(); err != nil {
		return Comparison{}, err
	}
	return c, r.explain(unknown)
}

// testAt returns a condition, or an equation that stands for a discrete node.
func (r *runs) testAt(id ir.ID) expr.Cond {
	if r.Nodes[id].Op.IsCond() {
		return r.Cond(id)
	}
	if x, _ := r.float.Value(id); x-x == 0 {
		return expr.Eq(r.Num(id), expr.Const(x))
	}
	return expr.Eq(r.Num(id), r.Num(id))
}

// parting runs both and returns the condition or discrete node at which they part,
// or None. The error says why that is not known.
//
// It follows the float run's tests in order, to the first that the real run
// decided otherwise. If there is none, the runs can still part in that only one
// fails. Then && or || must have skipped a failing operand in the other, so the
// left operand of that connective is where they part.
func (r *runs) parting() (test ir.ID, unknown error) {
	_, floatErr := r.float.Value(r.Root)
	realErr := r.real.Defined(r.Root)
	stuck := realErr != nil && !isFailure(realErr)
	for _, guard := range r.float.Tests {
		differs, err := r.disagree(guard)
		// The real run may have met it only as an operand, and then it is no test there.
		if differs && (r.Nodes[guard].Op.IsDiscrete() || slices.Contains(r.real.Path, guard)) {
			return guard, nil
		}
		// An undefined test counts for nothing if && or || did without it.
		if unknown == nil && !isFailure(err) && (stuck || !errors.Is(err, ErrUndefined)) {
			unknown = err
		}
	}
	if unknown != nil || (floatErr != nil) == isFailure(realErr) {
		return ir.None, unknown
	}
	if stuck {
		return ir.None, realErr
	}
	canFail := r.Contains(ir.Warn, ir.Limit)
	for id, n := range r.Nodes {
		if (n.Op == ir.And || n.Op == ir.Or) && canFail[n.Args[1]] && r.float.Reached(ir.ID(id)) {
			if differs, err := r.disagree(n.Args[0]); differs || err != nil && !isFailure(err) {
				return n.Args[0], nil
			}
		}
	}
	return ir.None, fmt.Errorf("one run of %s fails, at no test that the other shares", r.Name)
}

// disagree reports whether both runs have evaluated cond, which may be a discrete
// node, to different outcomes. The error is that of the real run, if it found no outcome.
func (r *runs) disagree(cond ir.ID) (bool, error) {
	if !r.float.Reached(cond) || !r.real.Reached(cond) {
		return false, nil
	}
	if r.Nodes[cond].Op.IsDiscrete() {
		return r.chooseDifferently(cond)
	}
	float, floatErr := r.float.Truth(cond)
	real, err := r.real.Truth(cond)
	return floatErr == nil && err == nil && float != real, err
}

func (r *runs) chooseDifferently(id ir.ID) (bool, error) {
	float, floatErr := r.float.Choice(id)
	if err := r.real.Defined(id); floatErr != nil || isFailure(err) { // a run ended before it chose
		return false, nil
	}
	real, err := r.real.Choice(id)
	return err == nil && (float == nil || float.Cmp(real) != 0), err
}

// String returns both results, and the test at which the runs part.
func (c Comparison) String() string {
	result := func(value string, err error) string {
		if err != nil {
			return "⊥ (" + err.Error() + ")"
		}
		return value
	}
	var text strings.Builder
	text.WriteString(c.Flag.String())
	if c.Test != nil {
		text.WriteString(" at " + ir.Brief(c.Test.String()))
	}
	fmt.Fprintf(&text, ": float %s, real %s", result(fmt.Sprint(c.Float), c.FloatErr), result(c.Real.String(), c.RealErr))
	return text.String()
}
