// Package exactstage runs a program in floating point along the path that real
// arithmetic takes. It is the exact stage of transform.Correct. It also gives the
// nearest float to the real result, for transform.Accurate (nearest.go).
//
// A guard goes to the first of four means that decides it: 256-bit integers
// (integer.go), two floats with an error bound (quick.go), exact
// expansions (expansion.go), and package realeval. Only the last allocates.
package exactstage

import (
	"fmt"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/stablefp/stablefp/internal/eval/realeval"
	"github.com/stablefp/stablefp/internal/eval/realnum"
	"github.com/stablefp/stablefp/internal/ir"
)

// A Runner runs one program. Goroutines may share it.
type Runner struct {
	program     *ir.Program
	precision   uint
	rational    []bool // the node holds no root, elementary function or discrete operation
	literals    map[ir.ID]literal
	polynomials []atomic.Pointer[polynomial] // of each comparison, once it is needed
	scratch     sync.Pool
}

// New returns a Runner that refines up to precision bits.
func New(p *ir.Program, precision uint) *Runner {
	r := &Runner{program: p, precision: precision, rational: make([]bool, len(p.Nodes)), literals: map[ir.ID]literal{}}
	r.polynomials = make([]atomic.Pointer[polynomial], len(p.Nodes))
	for id, n := range p.Nodes {
		r.rational[id] = n.Op != ir.Sqrt && n.Op.Info().Class != ir.Elementary && !n.Op.IsDiscrete()
		for _, arg := range n.Operands() {
			r.rational[id] = r.rational[id] && r.rational[arg]
		}
		if n.Real != nil {
			r.literals[ir.ID(id)] = newLiteral(n.Real)
		}
	}
	return r
}

// A cell holds what is known of one node during a run.
type cell struct {
	quick              realnum.Real
	float              float64
	hasQuick, hasFloat bool
	truth              ir.Truth // 0 until asked; Maybe if only big numbers can tell
}

// A run is the state of one call. What lives on the caller's stack is passed
// beside it, in a frame, since escape analysis does not tell fields apart.
type run struct {
	*Runner
	exact *scratch
	big   *realeval.Evaluator

	// expectsNoTie is true if no filter has run, so that most tests are far from a tie.
	expectsNoTie bool

	// The sides compared last, since the next guard often compares them again.
	sides [2]ir.ID
	order ir.Order
}

type frame struct {
	args  []float64
	cells []cell
}

// Run returns the float result of the real path. The error is ir.ErrWarning for
// an argument that is not finite, ir.ErrLoopLimit, or one that wraps a *realeval.Error.
func (r *Runner) Run(args []float64) (float64, error) {
	if err := r.checkArgs(args); err != nil {
		return 0, err
	}
	if len(r.program.Nodes) > 24 {
		return r.runLarge(args)
	}
	var cells [24]cell
	return r.runIn(&frame{args, cells[:]})
}

func (r *Runner) checkArgs(args []float64) error {
	if len(args) != len(r.program.Params) || r.program.Format != ir.Binary64 {
		if err := r.program.CheckArgs(args); err != nil {
			return err
		}
	}
	for _, x := range args {
		if x-x != 0 {
			return ir.ErrWarning
		}
	}
	return nil
}

func (r *Runner) runLarge(args []float64) (float64, error) {
	if len(r.program.Nodes) <= 80 {
		var cells [80]cell
		return r.runIn(&frame{args, cells[:]})
	}
	s := r.borrow()
	defer r.scratch.Put(s)
	s.cells = zeroed(s.cells, len(r.program.Nodes))
	return r.runIn(&frame{args, s.cells})
}

func (r *Runner) borrow() *scratch {
	if s, ok := r.scratch.Get().(*scratch); ok {
		return s
	}
	return new(scratch)
}

func zeroed[T cell | fraction](s []T, n int) []T {
	s = slices.Grow(s[:0], n)[:n]
	clear(s)
	return s
}

func (r *Runner) runIn(f *frame) (float64, error) {
	state := run{Runner: r}
	x, err := state.float(f, r.program.Root)
	if state.exact != nil {
		r.scratch.Put(state.exact)
	}
	if x != x {
		x = math.NaN()
	}
	return x, err
}

// float returns the float value of the number id, with real arithmetic choosing the branches.
func (r *run) float(f *frame, id ir.ID) (x float64, err error) {
	n, c := &r.program.Nodes[id], &f.cells[id]
	switch {
	case n.Op == ir.Const:
		return n.Value, nil
	case n.Op == ir.Param:
		return f.args[n.Index], nil
	case n.Op == ir.Warn || n.Op == ir.Limit:
		return 0, n.Op.Failure()
	case c.hasFloat:
		return c.float, nil
	case n.Op == ir.Select:
		guard := r.decide(f, n.Args[0])
		if guard == ir.Maybe {
			if guard, err = r.decideBig(f, n.Args[0]); err != nil {
				return 0, err
			}
		}
		x, err = r.float(f, arm(n, guard))
	default:
		var args [3]float64
		for i, arg := range n.Operands() {
			if args[i], err = r.float(f, arg); err != nil {
				return 0, err
			}
		}
		if n.Op.IsDiscrete() {
			x, err = chosen(r.program.Format, n.Op, args[0], args[1], r.real(f), id)
			err = r.explain(err)
		} else {
			x = r.program.Format.Apply(n.Op, args[0], args[1], args[2])
		}
	}
	c.float, c.hasFloat = x, err == nil
	return x, err
}

func arm(n *ir.Node, guard ir.Truth) ir.ID {
	if guard == ir.Yes {
		return n.Args[1]
	}
	return n.Args[2]
}

func (r *run) decideBig(f *frame, id ir.ID) (ir.Truth, error) {
	holds, err := r.real(f).Truth(id)
	return ir.TruthOf(holds), r.explain(err)
}

func (r *run) real(f *frame) *realeval.Evaluator {
	if r.big == nil {
		r.big = realeval.New(r.program, append([]float64(nil), f.args...), realeval.Limits{Precision: r.precision})
	}
	return r.big
}

func (r *Runner) explain(err error) error {
	if err != nil && err != ir.ErrLoopLimit && err != ir.ErrWarning {
		err = fmt.Errorf("transform: %s: a test cannot be decided: %w", r.program.Name, err)
	}
	return err
}

// decide returns the real truth of the condition id, or Maybe if that needs big numbers.
func (r *run) decide(f *frame, id ir.ID) ir.Truth {
	n, c := &r.program.Nodes[id], &f.cells[id]
	if c.truth != 0 {
		return c.truth
	}
	switch n.Op {
	case ir.True, ir.False:
		c.truth = ir.TruthOf(n.Op == ir.True)
	case ir.Not:
		c.truth = r.decide(f, n.Args[0]).Not()
	case ir.And, ir.Or:
		if c.truth = r.decide(f, n.Args[0]); c.truth == ir.TruthOf(n.Op == ir.And) {
			c.truth = r.decide(f, n.Args[1])
		}
	default:
		c.truth = ir.Maybe
		if order := r.compare(f, id); order != 0 {
			c.truth = ir.TruthOf(n.Op.Accepts()&order != 0)
		}
	}
	return c.truth
}

// compare returns the real order of the sides of the comparison id, or 0.
func (r *run) compare(f *frame, id ir.ID) (order ir.Order) {
	n := &r.program.Nodes[id]
	sides := [2]ir.ID{n.Args[0], n.Args[1]}
	if sides == r.sides && r.order != 0 {
		return r.order
	}
	if r.rational[id] && !r.expectsNoTie {
		order = r.compareIntegers(f.args, id)
	}
	if order == 0 {
		if sign, isSure := r.quick(f, sides[0]).Compare(r.quick(f, sides[1])); isSure {
			order = ir.OrderOfSign(sign)
		}
	}
	if order == 0 && r.rational[id] {
		order = r.compareExactly(f, sides[0], sides[1])
	}
	r.sides, r.order = sides, order
	return order
}
