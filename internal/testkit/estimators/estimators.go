// Package estimators builds filters and stencils that have many inputs or many states.
package estimators

import (
	"fmt"

	"github.com/stablefp/stablefp/expr"
)

// A Program is a function with the ranges of its inputs.
type Program struct {
	Func   *expr.Func
	Ranges expr.Ranges
}

// inputs hands out the parameters of a program.
type inputs struct {
	params []expr.Variable
	ranges expr.Ranges
}

func (in *inputs) next(lo, hi float64) expr.Num {
	if in.ranges == nil {
		in.ranges = expr.Ranges{}
	}
	v := expr.Var(fmt.Sprint("u", len(in.params)))
	in.params, in.ranges[v.Name()] = append(in.params, v), expr.Interval{Lo: lo, Hi: hi}
	return v
}

func (in *inputs) program(name string, steps int, result expr.Num) Program {
	return Program{expr.Must(expr.NewFunc(fmt.Sprint(name, steps), in.params, result)), in.ranges}
}

var add, sub, mul, div, number = expr.Add, expr.Sub, expr.Mul, expr.Div, expr.Const

// Kalman is a scalar Kalman filter with uncertain noise levels, and a fresh measurement at each step.
func Kalman(steps int) Program {
	var in inputs
	q, r := in.next(0.01, 0.1), in.next(0.5, 2)
	x, p := number(0), number(1)
	for range steps {
		p = add(p, q)
		gain := div(p, add(p, r))
		x, p = add(x, mul(gain, sub(in.next(-10, 10), x))), mul(sub(number(1), gain), p)
	}
	return in.program("kalman", steps, x)
}

// Tracker is Kalman with two states, a position and a velocity, and the given time between steps.
func Tracker(steps int, period string) Program {
	var in inputs
	q, r, dt := in.next(0.01, 0.1), in.next(0.5, 2), expr.Literal(period)
	x, v := number(0), number(0)
	pxx, pxv, pvv := number(1), number(0), number(1)
	for range steps {
		x = add(x, mul(dt, v))
		pxx = add(add(pxx, mul(dt, add(add(pxv, pxv), mul(dt, pvv)))), q)
		pxv, pvv = add(pxv, mul(dt, pvv)), add(pvv, q)

		spread, surprise := add(pxx, r), sub(in.next(-10, 10), x)
		kx, kv := div(pxx, spread), div(pxv, spread)
		x, v = add(x, mul(kx, surprise)), add(v, mul(kv, surprise))
		pxx, pxv, pvv = mul(sub(number(1), kx), pxx), mul(sub(number(1), kx), pxv), sub(pvv, mul(kv, pxv))
	}
	return in.program("tracker", steps, x)
}

// Filter is the second-order filter on which Fluctuat is shown, with a fresh input at each step.
func Filter(steps int) Program {
	var in inputs
	e, e0, s, s0 := in.next(0, 1), in.next(0, 1), number(0), number(0)
	for range steps {
		e1, s1 := e0, s0
		e0, e, s0 = e, in.next(0, 1), s
		fed := add(sub(mul(number(0.7), e), mul(e0, number(1.3))), mul(e1, number(1.1)))
		s = sub(add(fed, mul(s0, number(1.4))), mul(s1, number(0.7)))
	}
	return in.program("filter", steps, s)
}

// Wave is the one-dimensional wave stencil of Satire's benchmark fdtd1d.
func Wave(steps int) Program {
	var in inputs
	n := 2*steps + 4
	e, h := make([]expr.Num, n), make([]expr.Num, n)
	for i := range n {
		e[i], h[i] = in.next(1, 2), in.next(1, 2)
	}
	for range steps {
		for i := 1; i < n; i++ {
			e[i] = sub(e[i], mul(number(0.5), sub(h[i], h[i-1])))
		}
		for i := range n - 1 {
			h[i] = sub(h[i], mul(expr.Literal("0.7"), sub(e[i+1], e[i])))
		}
	}
	return in.program("wave", steps, h[n/2])
}

// Membrane is a wave in two dimensions, by the leapfrog scheme, from rest. Its factor is a constant expression.
func Membrane(steps int) Program {
	var in inputs
	n, factor := 2*steps+1, div(expr.Literal("0.1"), expr.Literal("0.3"))
	now := make([]expr.Num, n*n)
	for i := range now {
		now[i] = in.next(-1, 1)
	}
	before := now
	for range steps {
		next := append([]expr.Num(nil), now...)
		for i := n; i < n*n-n; i++ {
			curvature := sub(add(add(now[i-1], now[i+1]), add(now[i-n], now[i+n])), mul(number(4), now[i]))
			next[i] = add(sub(mul(number(2), now[i]), before[i]), mul(factor, curvature))
		}
		before, now = now, next
	}
	return in.program("membrane", steps, now[n*n/2])
}
