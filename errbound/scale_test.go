package errbound_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/stablefp/stablefp/errbound"
	"github.com/stablefp/stablefp/expr"
)

// A shape is a family of programs in x and y, on [1, 2], that a careless
// analysis takes quadratic or exponential time over.
type shape struct {
	name         string
	small, large int
	most         float64 // bounds the stable error at the small size
	build        func(n int, x, y expr.Num) expr.Stmt
}

func repeat(n int, s expr.Num, step func(k float64, s expr.Num) expr.Num) expr.Num {
	for k := range n {
		s = step(float64(k), s)
	}
	return s
}

func choose(c expr.Cond, a, b expr.Num) expr.Num { return expr.Value(expr.If(c, a).Else(b)) }

var shapes = []shape{
	{"doubling", 100, 1000, 0, func(n int, x, _ expr.Num) expr.Stmt {
		return repeat(n, x, func(_ float64, s expr.Num) expr.Num { return expr.Add(s, s) })
	}},
	{"horner", 5000, 49_000, 2e-15, func(n int, x, y expr.Num) expr.Stmt {
		quarter := expr.Div(x, expr.Const(4))
		return repeat(n, y, func(_ float64, s expr.Num) expr.Num { return expr.Add(expr.Mul(s, quarter), y) })
	}},
	{"wide sum", 3000, 240_000, 1e-6, func(n int, x, y expr.Num) expr.Stmt {
		var sum func(from, to int) expr.Num
		sum = func(from, to int) expr.Num {
			if from+1 == to {
				return expr.Mul(expr.Add(x, expr.Const(float64(from))), y)
			}
			return expr.Add(sum(from, (from+to)/2), sum((from+to)/2, to))
		}
		return sum(0, n)
	}},
	{"loop", 1000, 20_000, 2e-11, func(n int, x, y expr.Num) expr.Stmt {
		s, total := expr.Var("s"), expr.Var("total")
		states := []expr.State{
			{Var: s, Init: x, Next: expr.Mul(s, expr.Literal("0.99"))},
			{Var: total, Init: y, Next: expr.Add(total, s)},
		}
		return expr.Loop(n, states, expr.Gt(s, expr.Literal("0.0001")), total)
	}},
	{"branching loop", 1000, 10_000, 1e-12, func(n int, x, y expr.Num) expr.Stmt {
		return repeat(n, x, func(_ float64, s expr.Num) expr.Num {
			return choose(expr.Gt(s, y), expr.Mul(s, expr.Literal("0.7")), expr.Add(s, expr.Literal("0.3")))
		})
	}},
	{"state in both arms", 200, 20_000, 1e-10, func(n int, x, y expr.Num) expr.Stmt {
		return repeat(n, y, func(k float64, s expr.Num) expr.Num {
			return choose(expr.Lt(expr.Mul(x, y), expr.Const(2+k/float64(n))), expr.Add(s, x), expr.Sub(s, y))
		})
	}},
	{"elsif", 1000, 90_000, 1e-15, func(n int, x, y expr.Num) expr.Stmt {
		return repeat(n, y, func(k float64, s expr.Num) expr.Num {
			return choose(expr.Ne(expr.Mul(x, y), expr.Const(2+k/float64(n))), s, expr.Div(x, y))
		})
	}},
	{"connectives", 1000, 24_000, 0, func(n int, x, y expr.Num) expr.Stmt {
		c := expr.True()
		for k := range n {
			atom := expr.Lt(expr.Mul(x, y), expr.Const(2+float64(k)/float64(n)))
			c = expr.Or(expr.And(atom, c), expr.Not(c))
			if k%2 == 0 {
				c = expr.And(c, c)
			}
		}
		return choose(c, x, y)
	}},
}

func (s shape) program(n int) *expr.Func {
	x, y := expr.Var("x"), expr.Var("y")
	return expr.Must(expr.NewFunc("f", []expr.Variable{x, y}, s.build(n, x, y)))
}

func TestLargePrograms(t *testing.T) {
	for _, s := range shapes {
		t.Run(s.name, func(t *testing.T) {
			if testing.Short() && s.name == "loop" {
				t.Skip("needs all of its rounds to give a result")
			} else if testing.Short() {
				s.small /= 10
			}
			report := mustBound(t, s.program(s.small), cube(1, 2), errbound.WithSteps(30_000))
			if report.Stable > s.most || math.IsInf(report.Unstable, 0) {
				t.Errorf("stable %g, unstable %g; want at most %g, and finite", report.Stable, report.Unstable, s.most)
			}
		})
	}
}

func BenchmarkLargePrograms(b *testing.B) {
	for _, s := range shapes {
		for _, n := range []int{s.small, s.large} {
			b.Run(fmt.Sprintf("%s/%d", s.name, n), func(b *testing.B) {
				f := s.program(n)
				b.ResetTimer()
				for range b.N {
					b.ReportMetric(mustBound(b, f, cube(1, 2)).Stable*0x1p53, "bound/u")
				}
				b.ReportMetric(float64(f.Size()), "nodes")
			})
		}
	}
}
