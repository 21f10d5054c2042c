package exactstage

import (
	"errors"
	"math"

	"github.com/stablefp/stablefp/internal/eval/realeval"
	"github.com/stablefp/stablefp/internal/ir"
)

// RunExtended is Run on the extended reals, for the twins of Go functions. Where
// real arithmetic has no meaning, that one operation does what IEEE 754 does: 1/0
// is +Inf, min(x, +Inf) is x with all its digits, and no comparison but != holds
// of NaN. Ties of elementary functions are assumed; see [realeval.Limits].
func (r *Runner) RunExtended(args []float64) (float64, error) {
	x, err := r.Run(args)
	if err != ir.ErrWarning && !errors.Is(err, realeval.ErrUndefined) && !errors.Is(err, realeval.ErrUndecidable) {
		return x, err
	}
	e := &extendedRun{Runner: r, args: append([]float64(nil), args...), cells: make([]extendedCell, len(r.program.Nodes))}
	e.finite.Format = r.program.Format
	e.real = realeval.New(&e.finite, nil, realeval.Limits{Precision: r.precision, AssumeTies: true})
	if x = e.float(r.program.Root); e.err != nil {
		return 0, r.explain(e.err)
	}
	return x, nil
}

// An extendedRun follows the real path, and copies each operation that has a real
// value into a second program. That one holds no infinity, so realeval can answer
// for it. After the first error, values are meaningless.
type extendedRun struct {
	*Runner
	args  []float64
	cells []extendedCell
	err   error

	builder ir.Builder
	finite  ir.Program
	real    *realeval.Evaluator // of finite
}

type extendedCell struct {
	number
	float, zero                  float64 // zero is +0 or −0, for a number that is zero
	truth                        ir.Truth
	hasNumber, hasFloat, hasZero bool
}

// A number is a node of the finite program, or else an infinity or NaN.
type number struct {
	id      ir.ID
	special float64 // 0 for a real number
}

func (x number) isReal() bool { return x.special == 0 }

func (e *extendedRun) note(err error) {
	if e.err == nil {
		e.err = err
	}
}

func (e *extendedRun) add(n ir.Node) ir.ID {
	id := e.builder.Add(n)
	e.finite.Nodes = e.builder.Nodes
	e.real.Grow()
	return id
}

func (e *extendedRun) apply(op ir.Op, args ...ir.ID) ir.ID {
	n := ir.Node{Op: op}
	copy(n.Args[:], args)
	return e.add(n)
}

func (e *extendedRun) constant(x float64) number {
	if x-x != 0 {
		return number{special: x}
	}
	return number{id: e.add(ir.Node{Op: ir.Const, Value: x})}
}

// is compares a node of the finite program with a constant.
func (e *extendedRun) is(id ir.ID, op ir.Op, constant float64) bool {
	return e.realTruth(e.apply(op, id, e.constant(constant).id))
}

func (e *extendedRun) realTruth(id ir.ID) bool {
	holds, err := e.real.Truth(id)
	e.note(err)
	return holds
}

func (e *extendedRun) arm(n *ir.Node) ir.ID { return arm(n, ir.TruthOf(e.holds(n.Args[0]))) }

// float is the float value of a node, on the real path.
func (e *extendedRun) float(id ir.ID) float64 {
	n, c := &e.program.Nodes[id], &e.cells[id]
	if c.hasFloat || e.err != nil {
		return c.float
	}
	var x [3]float64
	if n.Op.IsArithmetic() {
		for i, arg := range n.Operands() {
			x[i] = e.float(arg)
		}
	}
	switch {
	case n.Op == ir.Param:
		c.float = e.args[n.Index]
	case n.Op == ir.Const:
		c.float = n.Value
	case n.Op == ir.Select:
		c.float = e.float(e.arm(n))
	case n.Op.IsDiscrete():
		c.float = e.discrete(id, x[0], x[1])
	case n.Op.IsArithmetic():
		c.float = e.program.Format.Apply(n.Op, x[0], x[1], x[2])
	default:
		e.note(n.Op.Failure())
	}
	c.hasFloat = true
	return c.float
}

func (e *extendedRun) discrete(id ir.ID, x, y float64) float64 {
	n := &e.program.Nodes[id]
	if n.Op == ir.Copysign {
		return math.Copysign(x, e.signOf(n.Args[1]))
	}
	result := e.number(id)
	switch {
	case !result.isReal():
		return result.special
	case n.Op == ir.Mod && !e.number(n.Args[1]).isReal():
		return x
	}
	value, err := chosen(e.program.Format, n.Op, x, y, e.real, result.id)
	e.note(err)
	return value
}

func (e *extendedRun) holds(id ir.ID) bool {
	c := &e.cells[id]
	if c.truth == 0 && e.err == nil {
		c.truth = ir.TruthOf(e.decide(&e.program.Nodes[id]))
	}
	return c.truth == ir.Yes
}

func (e *extendedRun) decide(n *ir.Node) bool {
	switch n.Op {
	case ir.True, ir.False:
		return n.Op == ir.True
	case ir.Not:
		return !e.holds(n.Args[0])
	case ir.And:
		return e.holds(n.Args[0]) && e.holds(n.Args[1])
	case ir.Or:
		return e.holds(n.Args[0]) || e.holds(n.Args[1])
	}
	x, y := e.number(n.Args[0]), e.number(n.Args[1])
	if x.isReal() && y.isReal() {
		return e.err == nil && e.realTruth(e.apply(n.Op, x.id, y.id))
	}
	// Beside an infinity or NaN, every real number compares as 0 does.
	return n.Op.Accepts()&ir.OrderOf(x.special, y.special) != 0
}

func (e *extendedRun) number(id ir.ID) number {
	c := &e.cells[id]
	if !c.hasNumber {
		c.number, c.hasNumber = e.compute(&e.program.Nodes[id]), true
	}
	return c.number
}

func (e *extendedRun) compute(n *ir.Node) number {
	switch n.Op {
	case ir.Param:
		return e.constant(e.args[n.Index])
	case ir.Const:
		return number{id: e.add(*n)}
	case ir.Select:
		return e.number(e.arm(n))
	case ir.Warn, ir.Limit:
		e.note(n.Op.Failure())
		return e.constant(0)
	}
	copied := ir.Node{Op: n.Op}
	for i, arg := range n.Operands() {
		x := e.number(arg)
		if !x.isReal() {
			return e.exceptional(n)
		}
		copied.Args[i] = x.id
	}
	id := e.add(copied)
	err := e.real.Defined(id)
	if errors.Is(err, realeval.ErrUndefined) && e.err == nil {
		return e.exceptional(n)
	}
	e.note(err)
	return number{id: id}
}

// exceptional returns the result of an operation that reads an infinity or NaN, or
// is outside its domain. IEEE 754 decides such cases by little more than the signs
// of the operands, so the float operation on stand-ins tells which case it is.
func (e *extendedRun) exceptional(n *ir.Node) number {
	if f := n.Op.Info().Smooth; f != nil && e.number(n.Args[0]).isReal() {
		return e.constant(e.outsideDomain(f, e.number(n.Args[0]).id))
	}
	result := e.onStandIns(n)
	if result-result != 0 {
		return e.constant(result)
	}
	first := e.number(n.Args[0])
	switch n.Op {
	case ir.Min, ir.Max, ir.Mod: // the result is the operand that is real
		if first.isReal() {
			return first
		}
		return e.number(n.Args[1])
	case ir.Copysign:
		return number{id: e.apply(ir.Copysign, first.id, e.constant(e.signOf(n.Args[1])).id)}
	case ir.Atan, ir.Atan2: // a multiple of π/4
		quarters := e.constant(math.Round(result / (math.Pi / 4)))
		return number{id: e.apply(ir.Mul, quarters.id, e.apply(ir.Atan, e.constant(1).id))}
	}
	return e.constant(result) // a small integer, as from x/Inf or pow(NaN, 0)
}

// outsideDomain returns IEEE 754's value for f at the real number x, where f has none:
// an infinity at an end that the domain leaves out, as for log 0, and otherwise NaN.
func (e *extendedRun) outsideDomain(f *ir.Smooth, x ir.ID) float64 {
	for _, c := range f.Domain {
		if leftOut := c.Op.Accepts()&ir.Same == 0; leftOut && e.is(x, ir.Eq, c.Bound) {
			return f.Float(c.Bound)
		}
	}
	return math.NaN()
}

// signOf is −1 for a negative number, and otherwise 1.
func (e *extendedRun) signOf(id ir.ID) float64 {
	if e.standIn(id, false) < 0 {
		return -1
	}
	return 1
}

func (e *extendedRun) onStandIns(n *ir.Node) float64 {
	var x [3]float64
	for i, arg := range n.Operands() {
		x[i] = e.standIn(arg, n.Op == ir.Pow)
	}
	// In a program these two read any zero as +0; the lifter adds tests for −0.
	if n.Op == ir.Copysign && x[1] == 0 {
		x[1] = 0
	} else if n.Op == ir.Atan2 && x[0] == 0 && x[1] < 0 {
		x[0] = 0
	}
	return ir.Binary64.Apply(n.Op, x[0], x[1], x[2])
}

// standIn returns a float that has the sign of a number, and is infinite, NaN or zero
// if it is. For a power, it is also on the same side of 1, and as odd or even.
func (e *extendedRun) standIn(id ir.ID, forPower bool) float64 {
	x, sign := e.number(id), 1.0
	switch {
	case !x.isReal() || e.err != nil:
		return x.special
	case e.is(x.id, ir.Eq, 0):
		return e.signedZero(id)
	case e.is(x.id, ir.Lt, 0):
		sign = -1
	}
	size := e.apply(ir.Abs, x.id)
	if !forPower || e.is(size, ir.Eq, 1) {
		return sign
	}
	switch parity := e.apply(ir.Mod, size, e.constant(2).id); {
	case e.is(size, ir.Lt, 1):
		return sign * 0.5
	case e.is(parity, ir.Eq, 0):
		return sign * 2
	case e.is(parity, ir.Eq, 1):
		return sign * 3
	}
	return sign * 1.5
}

// signedZero returns the zero that IEEE 754 would give for a node whose real value
// is zero, if nothing rounded. Its sign decides between 1/0 = +Inf and −Inf.
func (e *extendedRun) signedZero(id ir.ID) float64 {
	n, c := &e.program.Nodes[id], &e.cells[id]
	switch {
	case c.hasZero:
	case n.Op == ir.Select:
		c.zero = e.signedZero(e.arm(n))
	case !n.Op.IsArithmetic():
		c.zero = e.float(id)
	default: // stand-ins are ±1, so those of a sum that cancels cancel too
		c.zero = math.Copysign(0, e.onStandIns(n))
	}
	c.hasZero = true
	return c.zero
}
