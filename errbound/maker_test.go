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
	switch m.Intn(17) {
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
	case 6: // Huber's loss
		half := expr.Const(0.5)
		return expr.If(expr.Le(expr.Abs(a), b), expr.Mul(half, expr.Mul(a, a))).Else(expr.Mul(b, expr.Sub(expr.Abs(a), expr.Mul(half, b))))
	case 7: // a limiter, tested on the length or on its square
		square, most := expr.Add(expr.Mul(a, a), expr.Mul(b, b)), expr.Literal(oneOf(m, "1", "0.7"))
		length := expr.Sqrt(square)
		return expr.If(oneOf(m, expr.Gt(length, most), expr.Gt(square, expr.Mul(most, most))), expr.Mul(a, expr.Div(most, length))).Else(a)
	case 8: // a root that only the guard's linear constraint allows
		half := expr.Div(expr.Add(a, b), expr.Const(2))
		return guarded(expr.Gt(a, expr.Add(b, limit)), expr.Sqrt(expr.Sub(half, b)))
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
		if k < 6 {
			c = m.tie(op, a, b)
		} else {
			c = expr.Compare(op, a, oneOf(m, expr.Const(0), b, m.num(depth)))
		}
	}
	m.conds = append(m.conds, c)
	return c
}

// tie compares two sides that are equal in the reals, which rounding often breaks.
func (m *maker) tie(op expr.Op, a, b expr.Num) expr.Cond {
	three := expr.Const(3)
	return expr.Compare(op, oneOf(m, expr.Sub(expr.Add(a, b), b), expr.Div(expr.Mul(a, three), three)), a)
}

func (m *maker) gain() expr.Num {
	return expr.Literal(oneOf(m, "0.1", "0.5", "-0.3", "0.9", "0.02", "1/3", "-0.75", "1", "0.25"))
}

func (m *maker) linearCond(a, b expr.Num) expr.Cond {
	return expr.Compare(oneOf(m, expr.OpLt, expr.OpGe), expr.Add(a, expr.Mul(m.gain(), b)), m.gain())
}

// loop draws a controller with up to four states, which may be linear or not,
// may saturate, and may stop on a count or on its state.
func (m *maker) loop(x, y expr.Num) expr.Num {
	i, one := expr.Var("i"), expr.Const(1)
	states := make([]expr.State, 1+m.Intn(4))
	values := []expr.Num{y}
	for k := range states {
		states[k] = expr.State{Var: expr.Var(string(rune('p' + k))), Init: oneOf(m, x, y, m.gain())}
		values = append(values, states[k].Var)
	}
	for k := range states {
		s, a, b, limit := states[k].Var, oneOf(m, values...), oneOf(m, values...), expr.Abs(m.gain())
		mix := expr.Add(expr.Mul(m.gain(), a), expr.Mul(m.gain(), b))
		target := oneOf(m, a, mix, mix, expr.Mul(a, b), expr.FMA(a, m.gain(), b),
			expr.Div(a, expr.Add(one, expr.Mul(b, b))), expr.Sqrt(expr.Add(one, expr.Mul(a, a))), expr.Abs(mix),
			expr.Max(expr.Min(mix, limit), expr.Neg(limit)),
			expr.Value(expr.If(expr.Gt(mix, limit), limit).ElseIf(expr.Lt(mix, expr.Neg(limit)), expr.Neg(limit)).Else(mix)),
			expr.Value(expr.If(expr.Lt(a, b), mix).Else(a)))
		states[k].Next = expr.Add(s, expr.Mul(expr.Abs(m.gain()), expr.Sub(target, s)))
	}
	rounds := oneOf(m, 3, 12, 30, 70)
	while := expr.Lt(i, expr.Const(float64(min(rounds, 30))))
	if m.Intn(4) == 0 {
		while = expr.Gt(expr.Abs(expr.Sub(states[0].Next, states[0].Var)), expr.Literal("0.01"))
	}
	result := oneOf(m, values[1:]...)
	states = append(states, expr.State{Var: i, Init: expr.Const(0), Next: expr.Add(i, one)})
	end := expr.Loop(rounds, states, while, result)
	return oneOf(m, end, expr.Value(expr.If(expr.Gt(end, x), x).Else(end)))
}
