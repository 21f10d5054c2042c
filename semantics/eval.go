package semantics

import (
	"errors"
	"fmt"
	"math/big"
	"sync"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/eval/floateval"
	"github.com/stablefp/stablefp/internal/eval/realeval"
	"github.com/stablefp/stablefp/internal/ir/graph"
)

// The reasons why real evaluation gives no answer. An error that wraps one also
// names the expression at fault.
var (
	// ErrUndefined marks x/0 and the like; the package comment lists them.
	ErrUndefined = realeval.ErrUndefined
	// ErrUndecidable marks a tie, or a near one, between irrational numbers that
	// the precision limit cannot settle; see [WithPrecision].
	ErrUndecidable = realeval.ErrUndecidable
	// ErrTooLarge marks numbers that neither rationals of 262,144 bits nor
	// intervals with exponents of that size can settle within a fixed budget. An
	// exponential is exempt, unless its argument is past 2^4096.
	ErrTooLarge = realeval.ErrTooLarge
)

// A Number is a real number, known exactly or by an enclosure. The zero Number is 0.
type Number struct{ value realeval.Value }

// Rat returns the number, if it is known exactly: that is, if only rationals
// arise on the way to it, and none is too large.
func (n Number) Rat() (r *big.Rat, exact bool) {
	r = n.value.Rat()
	return r, r != nil
}

// Bounds returns numbers that enclose n. They agree to 100 bits if the precision
// limit allows, and always round to the same float64 or to neighbouring ones. For an
// exponential past 2^262,144, one is infinite.
func (n Number) Bounds() (lo, hi *big.Float) {
	x := n.value.Enclosure(128)
	return new(big.Float).Set(x.Lo), new(big.Float).Set(x.Hi)
}

// Float64 returns the float64 nearest to n, or to the middle of its enclosure.
func (n Number) Float64() float64 { return n.value.Float64() }

// String returns a short fraction such as "1/3", or else 25 digits after "≈".
func (n Number) String() string {
	if r, exact := n.Rat(); exact && r.Num().BitLen()+r.Denom().BitLen() <= 64 {
		return r.RatString()
	}
	lo, hi := n.Bounds()
	switch {
	case lo.Sign() != hi.Sign():
		return "≈0"
	case lo.IsInf() || hi.IsInf():
		return fmt.Sprint("≈", n.Float64())
	}
	return "≈" + lo.Text('g', 25)
}

// Eval runs f in real arithmetic, on one value of its format for each parameter.
//
// The error is [expr.ErrWarning] or [expr.ErrLoopLimit] where the real run ends
// in one, and may otherwise wrap [ErrUndefined], [ErrUndecidable] or [ErrTooLarge].
func Eval(f *expr.Func, args []float64, opts ...Option) (Number, error) {
	g, s, err := prepare(f, opts)
	if err != nil {
		return Number{}, err
	}
	r, err := startRuns(g, s, args)
	if err != nil {
		return Number{}, err
	}
	defer r.release()
	value, err := r.real.Value(g.Root)
	return Number{value}, r.explain(err)
}

// EvalNum is [Eval] for a real expression, such as a tuple's result, given the
// value of each free variable by name.
func EvalNum(n expr.RealNum, values map[string]float64, opts ...Option) (Number, error) {
	if n.Float() == nil {
		return Number{}, errors.New("semantics: ⊥ has no value")
	}
	return evalOpen(n.Float(), values, opts)
}

// EvalCond is [EvalNum] for a real condition.
func EvalCond(c expr.RealCond, values map[string]float64, opts ...Option) (bool, error) {
	if c.Float() == nil {
		return false, errors.New("semantics: the zero RealCond has no value")
	}
	n, err := evalOpen(expr.If(c.Float(), expr.Const(1)).Else(expr.Const(0)), values, opts)
	return n.Float64() == 1, err
}

func evalOpen(body expr.Stmt, values map[string]float64, opts []Option) (Number, error) {
	params := expr.FreeVars(body)
	args := make([]float64, len(params))
	for i, v := range params {
		var ok bool
		if args[i], ok = values[v.Name()]; !ok {
			return Number{}, fmt.Errorf("semantics: variable %v has no value", v)
		}
	}
	f, err := expr.NewFunc("expression", params, body)
	if err != nil {
		return Number{}, wrap(err)
	}
	return Eval(f, args, opts...)
}

// runs is the two evaluations of a program on one input.
type runs struct {
	*graph.Graph
	real  realeval.Evaluator
	float floateval.Evaluator
}

var spareRuns = sync.Pool{New: func() any { return new(runs) }}

func startRuns(g *graph.Graph, s *settings, args []float64) (*runs, error) {
	if err := g.CheckArgs(args); err != nil {
		return nil, wrap(err)
	}
	r := spareRuns.Get().(*runs)
	r.Graph = g
	r.real.Load(g.Program, args, s.real)
	r.float.Load(g.Program, args)
	return r, nil
}

func (r *runs) release() { spareRuns.Put(r) }

// explain turns an error of real evaluation into one for users.
func (r *runs) explain(err error) error {
	if cause, ok := err.(*realeval.Error); ok {
		return &valueError{r.Graph, cause}
	}
	if isFailure(err) {
		return err
	}
	return wrap(err)
}

func isFailure(err error) bool { return err == expr.ErrWarning || err == expr.ErrLoopLimit }

// A valueError prints its expression only if asked, since exhaustive checks meet many.
type valueError struct {
	graph *graph.Graph
	cause *realeval.Error
}

func (e *valueError) Error() string {
	name := e.graph.Brief(e.cause.Node)
	if _, isParam := e.graph.Tree(e.cause.Node).(expr.Variable); isParam {
		name += " is not finite, and so"
	}
	return fmt.Sprintf("semantics: %s is %v", name, e.cause.Err)
}

func (e *valueError) Unwrap() error { return e.cause.Err }
