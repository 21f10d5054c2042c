package expr

import (
	"fmt"

	"github.com/stablefp/stablefp/internal/ir"
)

// A Comparison relates two numbers. If either is NaN, only != holds.
type Comparison struct{ condNode }

// Op returns the relation.
func (n *Comparison) Op() Op { return Op(n.op) }

// Left returns the left side.
func (n *Comparison) Left() Num { return n.kids[0].(Num) }

// Right returns the right side.
func (n *Comparison) Right() Num { return n.kids[1].(Num) }

// Compare returns the comparison op of x and y.
func Compare(op Op, x, y Num) Cond {
	if ir.Op(op).Info().Class != ir.Comparison {
		return invalid(fmt.Errorf("%v is not a comparison", op))
	}
	return finish(new(Comparison), ir.Op(op), x, y).(Cond)
}

// Lt returns x < y.
func Lt(x, y Num) Cond { return Compare(OpLt, x, y) }

// Le returns x ≤ y.
func Le(x, y Num) Cond { return Compare(OpLe, x, y) }

// Gt returns x > y.
func Gt(x, y Num) Cond { return Compare(OpGt, x, y) }

// Ge returns x ≥ y.
func Ge(x, y Num) Cond { return Compare(OpGe, x, y) }

// Eq returns x = y.
func Eq(x, y Num) Cond { return Compare(OpEq, x, y) }

// Ne returns x ≠ y.
func Ne(x, y Num) Cond { return Compare(OpNe, x, y) }

// A Connective is a conjunction or disjunction of two conditions, or a negation.
type Connective struct{ condNode }

// Op returns OpAnd, OpOr or OpNot.
func (n *Connective) Op() Op { return Op(n.op) }

// Args returns the operands.
func (n *Connective) Args() []Cond { return as[Cond](n.kids) }

// And returns the conjunction of conds, grouped from the left; of none, true.
func And(conds ...Cond) Cond { return connect(ir.And, True(), conds) }

// Or returns the disjunction of conds, grouped from the left; of none, false.
func Or(conds ...Cond) Cond { return connect(ir.Or, False(), conds) }

// Not returns the negation of c.
func Not(c Cond) Cond { return finish(new(Connective), ir.Not, c).(Cond) }

func connect(op ir.Op, empty Cond, conds []Cond) Cond {
	if len(conds) == 0 {
		return empty
	}
	all := conds[0]
	for _, c := range conds[1:] {
		all = finish(new(Connective), op, all, c).(Cond)
	}
	return all
}
