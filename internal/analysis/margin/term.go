package margin

import (
	"math"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
)

// A term is the exact product k·m of a constant and a float expression that is
// never negative. The zero term is 0. Where m is Inf or NaN it claims nothing,
// so every operation here keeps a non-finite m non-finite.
type term struct {
	k     float64
	m     expr.Num
	slack float64 // how far merging has inflated some part of it, less 1
}

// An algebra builds upper bounds in one format. It rests on one fact: if z is
// rounded to a finite r, then |r − z| ≤ u·max(|r|, N), where N is the least
// normal number, and for a sum |r − z| ≤ u·|r|.
type algebra struct {
	format ir.Format
	u      float64
	grow   float64  // at least 1 + u
	normal expr.Num // N
	// maxSlack bounds the tightness traded for fewer operations. It is a bound on
	// the total, so that a loop cannot compound the loss.
	maxSlack float64
}

func newAlgebra(format ir.Format) algebra {
	u := math.Ldexp(1, -format.P)
	return algebra{format, u, sum(1, u), expr.Const(format.MinNormal()), 3}
}

// sum, product and quotient round upward, on numbers that are not negative.
func sum(xs ...float64) (total float64) {
	for _, x := range xs {
		total = interval.AddUp(total, x)
	}
	return total
}

func product(x float64, ys ...float64) float64 {
	for _, y := range ys {
		x = interval.MulUp(x, y)
	}
	return x
}

// quotient is infinite where y, a lower bound on some divisor, is of no use.
func quotient(x, y float64) float64 {
	if x != 0 && (!(y > 0) || math.IsInf(y, 0)) {
		return math.Inf(1)
	}
	return interval.DivUp(x, y)
}

// oneMinus returns a lower bound on 1 − x.
func oneMinus(x float64) float64 { return -interval.AddUp(x, -1) }

// rootAbove returns an upper bound on √x.
func rootAbove(x float64) float64 { return math.Nextafter(math.Sqrt(x), math.Inf(1)) }

// constant returns an expression that is at least x: +Inf if no value of the format is.
func (a *algebra) constant(x float64) expr.Num {
	if x = a.format.Up(x); x <= a.format.Max() {
		return expr.Const(x)
	}
	return expr.Div(one, zero)
}

var zero, one = expr.Const(0), expr.Const(1)

func (t term) scaled(c float64) term {
	t.k = product(t.k, c)
	return t
}

// times bounds t·x, since m·x ≤ (1+u)·fl(m·x) + u·N ≤ (1+u)²·fl(fl(m·x) + N).
func (a *algebra) times(t term, x expr.Num) term { return a.padded(t, expr.OpMul, x) }

// timesAboveUnderflow is times with N left out of m. It also returns how many N
// the caller must add, so that a sum of products can add them all at once.
func (a *algebra) timesAboveUnderflow(t term, x expr.Num) (bounded term, normals float64) {
	return term{product(t.k, a.grow), expr.Mul(t.m, x), t.slack}, product(t.k, a.u)
}

// over bounds t/x in the same way.
func (a *algebra) over(t term, x expr.Num) term { return a.padded(t, expr.OpDiv, x) }

// padded is times or over. The N that it adds covers an underflow of m.
func (a *algebra) padded(t term, op expr.Op, x expr.Num) term {
	if t.m == nil {
		return t
	}
	return term{product(t.k, a.grow, a.grow), expr.Add(expr.Operate(op, t.m, x), a.normal), t.slack}
}

// align returns bounds on s and t that have the same k, so that their m can be added.
// Raising the smaller k is free, but loosens that term. If that would pass maxSlack,
// the program multiplies the other m by the ratio instead.
func (a *algebra) align(s, t term) (term, term) {
	if s.k < t.k {
		t, s = a.align(t, s)
		return s, t
	}
	ratio := quotient(s.k, t.k)
	tooLoose := ratio*(1+t.slack) > 1+a.maxSlack && ratio > 1.001
	if weight := a.format.Up(ratio); tooLoose && weight <= a.format.Max() {
		s = a.times(term{t.k, s.m, s.slack}, expr.Const(weight))
	} else {
		t.slack = float64(ratio*(1+t.slack)) - 1
	}
	t.k = s.k
	return s, t
}

// plus bounds s + t, since m₁ + m₂ ≤ (1+u)·fl(m₁ + m₂). The new m is at least each old one.
func (a *algebra) plus(s, t term) term {
	switch {
	case s.m == nil:
		return t
	case t.m == nil:
		return s
	case s.m == t.m:
		return term{sum(s.k, t.k), s.m, max(s.slack, t.slack)}
	}
	s, t = a.align(s, t)
	return term{product(s.k, a.grow), expr.Add(s.m, t.m), max(s.slack, t.slack)}
}

// either bounds s and t with one k, and lets pick choose between their m.
func (a *algebra) either(s, t term, pick func(x, y expr.Num) expr.Num) term {
	switch {
	case s.m == nil && t.m == nil:
		return s
	case s.m == nil:
		s = term{t.k, zero, 0}
	case t.m == nil:
		t = term{s.k, zero, 0}
	default:
		s, t = a.align(s, t)
	}
	return term{s.k, pick(s.m, t.m), max(s.slack, t.slack)}
}

// plusNormals bounds t + count·N.
func (a *algebra) plusNormals(t term, count float64) term {
	if count == 0 {
		return t
	}
	if t.m == nil {
		return term{k: count, m: a.normal}
	}
	floor := a.format.MinNormal()
	if count = product(count, 1.25); count > t.k { // the quarter is room for a certificate's checker
		floor = product(quotient(count, t.k), floor)
	}
	return a.plus(t, term{k: t.k, m: a.constant(floor)})
}

// value returns a float expression that is at least t. A normal fl(k(1+u)·m) is
// at least k·m, and a subnormal one is short by less than the tiny number added.
func (a *algebra) value(t term) expr.Num {
	if t.m == nil {
		return zero
	}
	return expr.Add(expr.Mul(a.constant(product(t.k, a.grow)), t.m), expr.Const(a.format.Tiny()))
}

// both is a conjunction in which nil means true.
func both(conds ...expr.Cond) (all expr.Cond) {
	for _, c := range conds {
		if all == nil {
			all = c
		} else if c != nil && c != all {
			all = expr.And(all, c)
		}
	}
	return all
}
