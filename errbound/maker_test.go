package errbound_test

import (
	"math/rand"

	"github.com/stablefp/stablefp/expr"
)

// A maker draws programs in x and y that share subterms and guard their divisions.
type maker struct {
	*rand.Rand
	ops   []expr.Op
	nums  []expr.Num
	conds []expr.Cond
}

func oneOf[T any](m *maker, choices ...T) T { return choices[m.Intn(len(choices))] }

func (m *maker) num(depth int) (n expr.Num) {
	switch k := m.Intn(13); {
	case depth == 0 && k < 3:
		return expr.Literal(oneOf(m, "0", "1", "2", "0.5", "3", "-1", "0.1", "1/3", "-1.25", "0.01"))
	case depth == 0 || k == 0:
		return oneOf(m, m.nums...)
	case k < 4:
		n = expr.Value(m.conditional(depth - 1))
	case k == 4:
		twin := m.num(depth - 1)
		n = expr.Mul(expr.Mul(m.num(0), twin), twin)
	case k == 5: // a distance
		a, b, c := expr.Sub(m.num(0), m.num(0)), m.num(depth-1), expr.Abs(m.num(m.Intn(depth)))
		n = expr.Sqrt(expr.Add(expr.Mul(a, a), oneOf(m, expr.Mul(b, b), expr.Mul(expr.Mul(c, b), b), expr.Mul(c, expr.Mul(b, b)), expr.Div(c, expr.Const(3)))))
	default:
		op := oneOf(m, m.ops...)
		args := make([]expr.Num, op.Arity())
		for i := range args {
			args[i] = m.num(m.Intn(depth))
		}
		n = expr.Operate(op, args...)
	}
	m.nums = append(m.nums, n)
	return n
}

func (m *maker) conditional(depth int) expr.Stmt {
	a, b, limit := m.num(depth), m.num(0), expr.Literal(oneOf(m, "0", "0.25", "0.7"))
	guarded := func(guard expr.Cond, n expr.Num) expr.Stmt {
		if m.Intn(3) == 0 {
			return expr.If(expr.And(guard, expr.Lt(n, m.num(0))), n).ElseIf(m.cond(depth), b).Else(a)
		}
		return expr.If(guard, n).Else(m.num(depth))
	}
	switch m.Intn(14) {
	case 0:
		return guarded(expr.Gt(expr.Abs(a), limit), expr.Div(b, a))
	case 1:
		return guarded(expr.Or(expr.Gt(a, limit), expr.Lt(a, expr.Neg(limit))), expr.Div(b, a))
	case 2:
		return guarded(expr.Ne(a, b), expr.Div(limit, expr.Sub(a, b)))
	case 3:
		return guarded(expr.Ge(a, b), expr.Sqrt(expr.Sub(a, b)))
	case 4:
		return expr.If(m.cond(depth), expr.Warning()).Else(a)
	case 5: // arms that meet at the boundary
		return expr.If(expr.Lt(a, b), expr.Add(a, limit)).Else(expr.Sub(expr.Mul(expr.Const(2), b), a))
	}
	return expr.If(m.cond(depth), m.num(depth)).Else(m.num(depth))
}

func (m *maker) cond(depth int) (c expr.Cond) {
	switch k := m.Intn(10); {
	case k == 0 && len(m.conds) > 0:
		return oneOf(m, m.conds...)
	case k == 1:
		c = expr.Not(m.cond(depth))
	case k < 4:
		c = oneOf(m, expr.And, expr.Or)(m.cond(max(depth-1, 0)), m.cond(depth))
	default:
		op := oneOf(m, expr.OpLt, expr.OpLe, expr.OpGt, expr.OpGe, expr.OpEq, expr.OpNe)
		a, b := m.num(min(depth+1, 2)), m.num(0)
		if k < 6 { // a tie in the reals, which rounding often breaks
			three := expr.Const(3)
			c = expr.Compare(op, oneOf(m, expr.Sub(expr.Add(a, b), b), expr.Div(expr.Mul(a, three), three)), a)
		} else {
			c = expr.Compare(op, a, oneOf(m, expr.Const(0), b, m.num(depth)))
		}
	}
	m.conds = append(m.conds, c)
	return c
}
