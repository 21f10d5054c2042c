package exactstage

import (
	"errors"
	"math"

	"github.com/stablefp/stablefp/internal/eval/extended"
	"github.com/stablefp/stablefp/internal/eval/realeval"
	"github.com/stablefp/stablefp/internal/ir"
)

// RunExtended is Run on the reals of package extended, for the twins of Go functions.
func (r *Runner) RunExtended(args []float64) (float64, error) {
	x, err := r.Run(args)
	if err != ir.ErrWarning && !errors.Is(err, realeval.ErrUndefined) && !errors.Is(err, realeval.ErrUndecidable) {
		return x, err
	}
	e := &extendedRun{Runner: r, args: append([]float64(nil), args...), cells: make([]extendedCell, len(r.program.Nodes))}
	e.real = extended.New(r.program.Format, r.precision)
	if x = e.float(r.program.Root); e.real.Err != nil {
		return 0, r.explain(e.real.Err)
	}
	return x, nil
}

// An extendedRun follows the real path. After the first error, values are meaningless.
type extendedRun struct {
	*Runner
	args  []float64
	cells []extendedCell
	real  *extended.Run
}

type extendedCell struct {
	number   *extended.Number
	float    float64
	hasFloat bool
	truth    ir.Truth
}

func (e *extendedRun) arm(n *ir.Node) ir.ID { return arm(n, ir.TruthOf(e.holds(n.Args[0]))) }

// float is the float value of a node, on the real path.
func (e *extendedRun) float(id ir.ID) float64 {
	n, c := &e.program.Nodes[id], &e.cells[id]
	if c.hasFloat || e.real.Err != nil {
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
		e.real.Note(n.Op.Failure())
	}
	c.hasFloat = true
	return c.float
}

func (e *extendedRun) discrete(id ir.ID, x, y float64) float64 {
	n := &e.program.Nodes[id]
	if n.Op == ir.Copysign {
		return math.Copysign(x, e.real.SignOf(e.number(n.Args[1])))
	}
	result := e.number(id)
	switch {
	case !result.IsReal():
		return result.Special
	case n.Op == ir.Mod && !e.number(n.Args[1]).IsReal():
		return x
	}
	value, err := chosen(e.program.Format, n.Op, x, y, e.real.Real, result.ID)
	e.real.Note(err)
	return value
}

func (e *extendedRun) holds(id ir.ID) bool {
	c := &e.cells[id]
	if c.truth == 0 && e.real.Err == nil {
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
	return n.Op.Accepts()&e.real.Order(e.number(n.Args[0]), e.number(n.Args[1])) != 0
}

func (e *extendedRun) number(id ir.ID) *extended.Number {
	n, c := &e.program.Nodes[id], &e.cells[id]
	switch {
	case c.number != nil:
	case n.Op == ir.Param:
		c.number = e.real.Float(e.args[n.Index])
	case n.Op == ir.Const:
		c.number = e.real.Literal(n.Value, n.Real)
	case n.Op == ir.Select:
		c.number = e.number(e.arm(n))
	case n.Op == ir.Warn || n.Op == ir.Limit:
		e.real.Note(n.Op.Failure())
		c.number = e.real.Float(0)
	default:
		var args []*extended.Number
		for _, arg := range n.Operands() {
			args = append(args, e.number(arg))
		}
		c.number = e.real.Apply(n.Op, args...)
	}
	return c.number
}
