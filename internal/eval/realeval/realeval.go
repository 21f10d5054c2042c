// Package realeval evaluates the nodes of a program in real arithmetic.
//
// Each question goes to the cheapest means that can answer it: a float64
// interval, then exact rationals and wider intervals by turns. A tie between
// expressions with square roots is settled by a bound on how small a nonzero
// difference can be. No answer is a guess, unless Limits.AssumeTies asks for one.
//
// The real operations are those of package interval.
package realeval

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
)

// The reasons, beside ir.ErrWarning, ir.ErrLoopLimit and a context's error, for
// which a node has no value. Each comes wrapped in an *Error.
var (
	ErrUndefined   = errors.New("undefined in real arithmetic")
	ErrUndecidable = errors.New("undecidable within the precision limit")
	ErrTooLarge    = errors.New("too large for exact arithmetic")
)

// An Error says which node could not be evaluated, and why.
type Error struct {
	Node ir.ID
	Op   ir.Op
	Err  error // ErrUndefined, ErrUndecidable or ErrTooLarge
}

func (e *Error) Error() string {
	if e.Op == ir.Param {
		return "an argument that is not finite is " + e.Err.Error()
	}
	return fmt.Sprintf("the result of %v is %v", e.Op, e.Err)
}

func (e *Error) Unwrap() error { return e.Err }

// Limits bounds the effort of an Evaluator. The zero value gives the defaults.
type Limits struct {
	// Precision is the most bits in an interval, from MinPrecision to MaxPrecision.
	Precision uint
	// Context, if not nil, cancels the stages that use big numbers.
	Context context.Context
	// AssumeTies takes two numbers as equal if they hold an elementary function and
	// still agree at the limit of precision. No finite precision can prove such a tie.
	AssumeTies bool
}

const (
	DefaultPrecision = 1 << 13
	MinPrecision     = 1 << 6
	MaxPrecision     = 1 << 16

	// MaxBits limits a rational, and the power of two beside it. The float64s
	// span 2,098 bits, so a polynomial of degree 100 fits on every input, with room
	// for its decimal coefficients.
	MaxBits = interval.MaxExp
)

// CheckPrecision returns an error unless bits is from MinPrecision to MaxPrecision.
func CheckPrecision(bits int) error {
	if bits < MinPrecision || bits > MaxPrecision {
		return fmt.Errorf("the precision is %d bits, and must be from %d to %d", bits, MinPrecision, MaxPrecision)
	}
	return nil
}

// An Evaluator holds the real values of a program's nodes on one input. It
// computes each by need and once. It is not safe for concurrent use.
//
// It recurses as deep as the graph, which Go's stacks allow at 100,000 levels.
type Evaluator struct {
	// Path lists the guard of each Select so far, as each was decided.
	Path []ir.ID
	// AssumedTie is true once an answer has rested on Limits.AssumeTies.
	AssumedTie bool
	// Given, if it is not nil, has the parameters in place of the arguments.
	Given []*Summary
	// TieBits, if it is not 0, is how far numbers must agree for Limits.AssumeTies. It is for
	// a Summary that has fewer bits than the limit of precision.
	TieBits int

	program   *ir.Program
	args      []float64
	limits    Limits
	byDefault bool // the precision was not set
	cells     []cell
	run       uint64
	canFail   []bool // made on demand

	rationalWork, intervalWork int64

	cancelled error
	choices   map[ir.ID]*big.Int
	twins     map[[2]ir.ID]bool
}

// A cell is what is known of one node.
type cell struct {
	run   uint64 // in which the rest was set
	err   error
	truth bool
	same  ir.ID             // the node that stands for this number: itself, or what a Select, Min or Max chose
	box   interval.Interval // holds the number
	*detail
}

// New returns an Evaluator for one argument for each parameter. An argument
// that is not finite is undefined wherever it is needed.
func New(p *ir.Program, args []float64, limits Limits) *Evaluator {
	e := new(Evaluator)
	e.Load(p, args, limits)
	return e
}

// Load makes e, which may be the zero Evaluator, as New would, reusing its memory.
func (e *Evaluator) Load(p *ir.Program, args []float64, limits Limits) {
	if e.byDefault = limits.Precision == 0; e.byDefault {
		limits.Precision = DefaultPrecision
	}
	limits.Precision = min(max(limits.Precision, MinPrecision), MaxPrecision)
	if len(e.cells) < len(p.Nodes) {
		e.cells = make([]cell, len(p.Nodes))
	}
	if e.program != p {
		e.program, e.canFail = p, nil
	}
	e.limits = limits
	e.Reset(args)
}

// Reset starts afresh on other arguments, without allocating.
func (e *Evaluator) Reset(args []float64) {
	e.args, e.Path, e.cancelled, e.twins, e.choices = args, e.Path[:0], nil, nil, nil
	e.rationalWork, e.intervalWork, e.AssumedTie = 0, 0, false
	e.run++
}

// Grow tells e that nodes have been appended to its program. What it knows stays.
func (e *Evaluator) Grow() {
	if more := len(e.program.Nodes) - len(e.cells); more > 0 {
		e.cells, e.canFail = append(e.cells, make([]cell, more)...), nil
	}
}

// Work estimates, in nanoseconds, what big numbers have cost on this input. It
// is the same on every machine.
func (e *Evaluator) Work() int64 { return e.rationalWork + e.intervalWork }

// Reached reports whether id has been needed.
func (e *Evaluator) Reached(id ir.ID) bool { return e.cells[id].run == e.run }

// Truth returns the real truth value of a condition.
//
// And and Or are Kleene's: an operand that decides them wins though the other
// has no value, unless the left one ends the run, or might.
func (e *Evaluator) Truth(id ir.ID) (bool, error) {
	c := e.need(id)
	return c.truth, c.err
}

// Order compares the numbers a and b.
func (e *Evaluator) Order(a, b ir.ID) (ir.Order, error) {
	if err := cmp.Or(e.need(a).err, e.need(b).err); err != nil {
		return 0, err
	}
	x, y := &e.cells[a], &e.cells[b]
	if possible := ir.Orders(x.box, y.box); possible&(possible-1) == 0 {
		return possible, nil
	}
	return e.order(x.same, y.same)
}

// Defined returns nil if the number id has a real value, and else why not. It
// is cheaper than Value.
func (e *Evaluator) Defined(id ir.ID) error { return e.need(id).err }

func (e *Evaluator) need(id ir.ID) *cell {
	c := &e.cells[id]
	if c.run != e.run {
		*c = cell{run: e.run, same: id}
		c.err = e.compute(id, c)
	}
	return c
}

func (e *Evaluator) compute(id ir.ID, c *cell) error {
	n := &e.program.Nodes[id]
	switch n.Op {
	case ir.Param:
		if e.Given != nil {
			c.give(e.Given[n.Index])
			break
		}
		x := e.args[n.Index]
		if x-x != 0 {
			return e.fail(id, ErrUndefined)
		}
		c.box = interval.Point(x)
	case ir.Const:
		if c.box = interval.Point(n.Value); n.Real != nil {
			// The real value is nearer to Value than to either neighbour.
			c.box = interval.Interval{Lo: e.program.Format.Prev(n.Value), Hi: e.program.Format.Next(n.Value)}
		}
	case ir.True, ir.False:
		c.truth = n.Op == ir.True
	case ir.Warn, ir.Limit:
		return n.Op.Failure()
	case ir.Select:
		return e.choose(n, c)
	case ir.And, ir.Or:
		return e.connect(n, c)
	default:
		if err := e.needOperands(n); err != nil {
			return err
		}
		return e.operate(id, n, c)
	}
	return nil
}

func (e *Evaluator) choose(n *ir.Node, c *cell) error {
	guard := e.need(n.Args[0])
	if guard.err != nil {
		return guard.err
	}
	e.Path = append(e.Path, n.Args[0])
	chosen := n.Args[2]
	if guard.truth {
		chosen = n.Args[1]
	}
	arm := e.need(chosen)
	c.same, c.box = arm.same, arm.box
	return arm.err
}

// connect evaluates And or Or. A left operand without a value is passed over,
// since the right one may decide alone; but not if it ends the run, or might have.
func (e *Evaluator) connect(n *ir.Node, c *cell) error {
	decisive := n.Op == ir.Or
	left := e.need(n.Args[0])
	if left.err == nil && left.truth == decisive {
		c.truth = decisive
		return nil
	}
	if left.err != nil && e.mayEndRun(n.Args[0]) {
		return left.err
	}
	right := e.need(n.Args[1])
	if left.err == nil || right.err == nil && right.truth == decisive {
		c.truth = right.truth
		return right.err
	}
	if errors.Is(left.err, ErrUndefined) && right.err != nil && !endsRun(right.err) {
		return right.err // which may yet prove decisive
	}
	return left.err
}

// needOperands reads n's operands from the left, and stops only at the end of the run.
func (e *Evaluator) needOperands(n *ir.Node) (first error) {
	for _, arg := range n.Operands() {
		switch err := e.need(arg).err; {
		case err == nil:
		case e.mayEndRun(arg):
			return err
		case first == nil || errors.Is(err, ErrUndefined) && !errors.Is(first, ErrUndefined):
			first = err
		}
	}
	return first
}

// endsRun reports whether err is a failure or a cancellation.
func endsRun(err error) bool {
	_, lacksValue := err.(*Error)
	return !lacksValue
}

// mayEndRun reports whether the error of id ends the run, or hides whether it ends.
func (e *Evaluator) mayEndRun(id ir.ID) bool {
	err := e.cells[id].err
	if endsRun(err) || errors.Is(err, ErrUndefined) {
		return endsRun(err)
	}
	if e.canFail == nil {
		e.canFail = e.program.Contains(ir.Warn, ir.Limit)
	}
	return e.canFail[id]
}

// fail returns the error for a node without a value.
func (e *Evaluator) fail(id ir.ID, reason error) error {
	if e.cancelled != nil {
		return e.cancelled
	}
	return &Error{id, e.program.Nodes[id].Op, reason}
}

// operand returns the node that stands for the i-th operand of n, which has a value.
func (e *Evaluator) operand(n *ir.Node, i int) ir.ID { return e.cells[n.Args[i]].same }

// operate evaluates a node whose operands all have values. Float64 intervals do
// nearly all the work. Big numbers are called in only for what those leave open
// and the run cannot go on without: a comparison, a choice, or whether it is defined.
func (e *Evaluator) operate(id ir.ID, n *ir.Node, c *cell) error {
	if n.Op == ir.Not {
		c.truth = !e.cells[n.Args[0]].truth
		return nil
	}
	var boxes [3]interval.Interval
	for i := range n.Operands() {
		boxes[i] = e.cells[e.operand(n, i)].box
	}
	switch possible := ir.Orders(boxes[0], boxes[1]); {
	case n.Op.Info().Class == ir.Comparison:
		if accepts := n.Op.Accepts(); possible&accepts != 0 && possible&^accepts != 0 {
			var reason error
			if possible, reason = e.order(e.operand(n, 0), e.operand(n, 1)); reason != nil {
				return e.fail(id, reason)
			}
		}
		c.truth = possible&n.Op.Accepts() != 0
		return nil
	case (n.Op == ir.Min || n.Op == ir.Max) && (possible&ir.Less == 0 || possible&ir.Greater == 0):
		chosen := 0
		if (possible&ir.Less == 0) == (n.Op == ir.Min) {
			chosen = 1
		}
		c.same, c.box = e.operand(n, chosen), boxes[chosen]
		return nil
	}
	var status interval.Status
	c.box, status = ir.Enclose(n.Op, boxes[:]...)
	if n.Op == ir.Mul && e.operand(n, 0) == e.operand(n, 1) {
		c.box = boxes[0].Square()
	}
	var reason error
	switch {
	case status == interval.Undefined:
		reason = ErrUndefined
	case n.Op.IsDiscrete() && (status != interval.Defined || !c.box.IsPoint()):
		return e.settle(id, c)
	case status == interval.Doubtful:
		reason = e.checkDomain(id, n)
	}
	if reason != nil {
		return e.fail(id, reason)
	}
	return nil
}
