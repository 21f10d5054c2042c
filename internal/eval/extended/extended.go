// Package extended computes on the extended reals, for the twins of Go functions.
//
// Where real arithmetic has no meaning, that one operation does what IEEE 754 does: 1/0
// is +Inf, min(x, +Inf) is x with all its digits, and no comparison but != holds of NaN.
// Each operation that has a real value is copied into a program. That holds no infinity, so
// package realeval can answer for it. Ties of elementary functions are assumed; see
// [realeval.Limits].
package extended

import (
	"errors"
	"math"
	"math/big"

	"github.com/stablefp/stablefp/internal/eval/realeval"
	"github.com/stablefp/stablefp/internal/ir"
)

// A Run holds the numbers of one computation.
type Run struct {
	// Real evaluates the ID of any Number that is real.
	Real *realeval.Evaluator
	// Err is the first reason why something was not found. After it, answers are meaningless.
	Err error

	builder ir.Builder
	finite  ir.Program
}

// A Number is a node of the finite program, or else an infinity or NaN.
type Number struct {
	ID      ir.ID
	Special float64 // 0 for a real number

	// What made it tells the sign of a zero.
	op      ir.Op
	args    []*Number
	zero    float64 // +0 or −0
	hasZero bool
}

// IsReal reports whether x is neither infinite nor NaN.
func (x *Number) IsReal() bool { return x.Special == 0 }

// New returns a Run whose constants are in format, and whose intervals have up to precision bits.
func New(format ir.Format, precision uint) *Run {
	r := &Run{finite: ir.Program{Format: format}}
	r.Real = realeval.New(&r.finite, nil, realeval.Limits{Precision: precision, AssumeTies: true})
	return r
}

// Note sets Err, unless it is set.
func (r *Run) Note(err error) {
	if r.Err == nil {
		r.Err = err
	}
}

func (r *Run) add(n ir.Node) ir.ID {
	id := r.builder.Add(n)
	r.finite.Nodes = r.builder.Nodes
	r.Real.Grow()
	return id
}

// Float returns the number x.
func (r *Run) Float(x float64) *Number {
	if x-x != 0 {
		return &Number{Special: x}
	}
	return r.Literal(x, nil)
}

// Literal returns the number exact, whose nearest float is x. If exact is nil, it is x.
func (r *Run) Literal(x float64, exact *big.Rat) *Number {
	return &Number{ID: r.add(ir.Node{Op: ir.Const, Value: x, Real: exact}), zero: math.Copysign(0, x), hasZero: true}
}

// Summarized returns the number that another Run has summed up. If it is zero, it is +0.
func (r *Run) Summarized(s *realeval.Summary) *Number {
	r.Real.Given = append(r.Real.Given, s)
	return &Number{ID: r.add(ir.Node{Op: ir.Param, Index: len(r.Real.Given) - 1}), hasZero: true}
}

// Apply returns the result of an arithmetic operation.
func (r *Run) Apply(op ir.Op, args ...*Number) *Number {
	x, node, allReal := &Number{op: op, args: args}, ir.Node{Op: op}, true
	for i, arg := range args {
		node.Args[i], allReal = arg.ID, allReal && arg.IsReal()
	}
	if allReal {
		x.ID = r.add(node)
		if err := r.Real.Defined(x.ID); !errors.Is(err, realeval.ErrUndefined) || r.Err != nil {
			r.Note(err)
			return x
		}
	}
	result := r.exceptional(op, args)
	x.ID, x.Special = result.ID, result.Special
	return x
}

// Order compares x with y.
func (r *Run) Order(x, y *Number) ir.Order {
	if !x.IsReal() || !y.IsReal() || r.Err != nil {
		// Beside an infinity or NaN, every real number compares as 0 does.
		return ir.OrderOf(x.Special, y.Special)
	}
	order, err := r.Real.Order(x.ID, y.ID)
	r.Note(err)
	return order
}

// Nearest returns the value of format that is nearest to x. A zero has the sign that
// IEEE 754 would give it if nothing rounded.
func (r *Run) Nearest(x *Number, format ir.Format) float64 {
	if !x.IsReal() || r.Err != nil {
		return x.Special
	}
	nearest, err := r.Real.Nearest(x.ID, format)
	if r.Note(err); nearest == 0 {
		return math.Copysign(0, r.standIn(x, false))
	}
	return nearest
}
