// Package floateval evaluates any node of a program in floating point, by need,
// and records the path. To run a whole program, ir.Machine is faster.
package floateval

import (
	"math"
	"math/big"

	"github.com/stablefp/stablefp/internal/ir"
)

// An Evaluator holds the values of one run. It is not safe for concurrent use.
type Evaluator struct {
	// Path lists the guard of each Select so far, as each was decided.
	Path []ir.ID
	// Tests is Path, with each discrete node in its place too.
	Tests []ir.ID
	// Work counts the nodes computed, over all runs.
	Work int64

	program *ir.Program
	args    []float64
	cells   []cell
	run     uint64
}

type cell struct {
	run     uint64 // in which the rest was set
	value   float64
	failure ir.Op // Warn, Limit or none
}

// New returns an Evaluator for one value of p's format for each parameter.
func New(p *ir.Program, args []float64) *Evaluator {
	e := new(Evaluator)
	e.Load(p, args)
	return e
}

// Load makes e, which may be the zero Evaluator, as New would, reusing its memory.
func (e *Evaluator) Load(p *ir.Program, args []float64) {
	if len(e.cells) < len(p.Nodes) {
		e.cells = make([]cell, len(p.Nodes))
	}
	e.program = p
	e.Reset(args)
}

// Reset starts a run on other arguments, in constant time.
func (e *Evaluator) Reset(args []float64) {
	e.args, e.Path, e.Tests = args, e.Path[:0], e.Tests[:0]
	e.run++
}

// Reached reports whether this run has needed id.
func (e *Evaluator) Reached(id ir.ID) bool { return e.cells[id].run == e.run }

// Value returns a number, or the failure that the run meets first, reading
// operands from the left.
func (e *Evaluator) Value(id ir.ID) (float64, error) {
	c := e.need(id)
	if c.failure != ir.Invalid {
		return 0, c.failure.Failure()
	}
	if c.value != c.value {
		return math.NaN(), nil
	}
	return c.value, nil
}

// Truth is Value for a condition.
func (e *Evaluator) Truth(id ir.ID) (bool, error) {
	x, err := e.Value(id)
	return x != 0, err
}

// Choice returns what the discrete node id chooses, or nil; see [ir.Format.Choice].
// The error is Value's.
func (e *Evaluator) Choice(id ir.ID) (*big.Int, error) {
	if _, err := e.Value(id); err != nil {
		return nil, err
	}
	var x [2]float64
	n := &e.program.Nodes[id]
	for i, arg := range n.Operands() {
		x[i] = e.cells[arg].value
	}
	return e.program.Format.Choice(n.Op, x[0], x[1]), nil
}

func (e *Evaluator) need(id ir.ID) *cell {
	c := &e.cells[id]
	if c.run != e.run {
		e.Work++
		c.value, c.failure = e.compute(&e.program.Nodes[id])
		if c.run = e.run; c.failure == ir.Invalid && e.program.Nodes[id].Op.IsDiscrete() {
			e.Tests = append(e.Tests, id)
		}
	}
	return c
}

func (e *Evaluator) compute(n *ir.Node) (float64, ir.Op) {
	switch n.Op {
	case ir.Param:
		return e.args[n.Index], ir.Invalid
	case ir.Const:
		return n.Value, ir.Invalid
	case ir.True, ir.False:
		return ir.Indicator(n.Op == ir.True), ir.Invalid
	case ir.Warn, ir.Limit:
		return 0, n.Op
	case ir.Select, ir.And, ir.Or:
		c := e.need(n.Args[0])
		switch {
		case c.failure != ir.Invalid:
		case n.Op == ir.Select:
			e.Path, e.Tests = append(e.Path, n.Args[0]), append(e.Tests, n.Args[0])
			c = e.need(n.Args[2-int(c.value)])
		case (c.value != 0) == (n.Op == ir.And):
			c = e.need(n.Args[1])
		}
		return c.value, c.failure
	}
	var x [3]float64
	for i, arg := range n.Operands() {
		c := e.need(arg)
		if c.failure != ir.Invalid {
			return 0, c.failure
		}
		x[i] = c.value
	}
	switch {
	case n.Op == ir.Not:
		return 1 - x[0], ir.Invalid
	case n.Op.Info().Class == ir.Comparison:
		return ir.Indicator(n.Op.Accepts()&ir.OrderOf(x[0], x[1]) != 0), ir.Invalid
	}
	return e.program.Format.Apply(n.Op, x[0], x[1], x[2]), ir.Invalid
}
