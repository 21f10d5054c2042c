package main

import (
	"slices"

	"github.com/stablefp/stablefp/expr"
)

var (
	ax, ay = expr.Var("ax"), expr.Var("ay")
	bx, by = expr.Var("bx"), expr.Var("by")
	px, py = expr.Var("px"), expr.Var("py")
	qx, qy = expr.Var("qx"), expr.Var("qy")
	k, r   = expr.Var("k"), expr.Var("r")

	a, b, p, q = vector{ax, ay}, vector{bx, by}, vector{px, py}, vector{qx, qy}

	zero, one = expr.Const(0), expr.Const(1)
)

type vector struct{ x, y expr.Num }

func (u vector) to(v vector) vector { return vector{expr.Sub(v.x, u.x), expr.Sub(v.y, u.y)} }

func dot(u, v vector) expr.Num   { return expr.Add(expr.Mul(u.x, v.x), expr.Mul(u.y, v.y)) }
func cross(u, v vector) expr.Num { return expr.Sub(expr.Mul(u.x, v.y), expr.Mul(u.y, v.x)) }

// leftness is how far c is left of the line from a to b, times the length from a to b.
func leftness(a, b, c vector) expr.Num { return cross(a.to(b), a.to(c)) }

func compare(left, right expr.Num) expr.Stmt {
	return expr.If(expr.Gt(left, right), one).ElseIf(expr.Lt(left, right), expr.Const(-1)).Else(zero)
}

func orient(name string) *expr.Func {
	left, right := expr.Mul(expr.Sub(ax, px), expr.Sub(by, py)), expr.Mul(expr.Sub(ay, py), expr.Sub(bx, px))
	return expr.Must(expr.NewFunc(name, []expr.Variable{ax, ay, bx, by, px, py}, compare(left, right)))
}

// With f and g the leftness of p and of q, they are on one side of the line
// through a and b if |f + g| > |f − g|, and the excess is twice the smaller of
// |f| and |g|. That sum is cross(ab, middles) and that difference cross(ab, pq).
// The same holds with the segments swapped.
var (
	middles = vector{expr.Add(a.to(p).x, b.to(q).x), expr.Add(a.to(p).y, b.to(q).y)}
	offAB   = expr.Abs(cross(a.to(b), middles))
	offPQ   = expr.Abs(cross(p.to(q), middles))
	skew    = expr.Abs(cross(a.to(b), p.to(q)))
)

func apart() *expr.Func {
	return expr.Must(expr.NewFunc("Apart", []expr.Variable{ax, ay, bx, by, px, py, qx, qy},
		expr.If(expr.Or(expr.Gt(offAB, skew), expr.Gt(offPQ, skew)), one).
			ElseIf(expr.And(expr.Lt(offAB, skew), expr.Lt(offPQ, skew)), expr.Const(-1)).
			Else(zero)))
}

// past is 1 if a leftness puts its point more than a distance from the line through
// a and b. In place of the length of ab it takes k|Δx| + |Δy|, which is no less.
func past(leftness, distance expr.Num) expr.Stmt {
	along := a.to(b)
	length := expr.Add(expr.Mul(k, expr.Abs(along.x)), expr.Abs(along.y))
	return expr.If(expr.Gt(expr.Mul(k, leftness), expr.Mul(distance, length)), one).Else(zero)
}

func clearOfLine() *expr.Func {
	return expr.Must(expr.NewFunc("Clear", []expr.Variable{ax, ay, bx, by, px, py, k, r}, past(expr.Abs(leftness(a, b, p)), r)))
}

func beside() *expr.Func {
	return expr.Must(expr.NewFunc("Beside", []expr.Variable{ax, ay, bx, by, px, py, qx, qy, k, r}, past(expr.Sub(offAB, skew), expr.Add(r, r))))
}

// A shifted point is x, y and a shift: it lies at the real sum of x and the shift.
type shifted []expr.Variable

func newShifted(name string) shifted {
	return shifted{expr.Var(name + "x"), expr.Var(name + "y"), expr.Var(name + "s")}
}

func (u shifted) to(v shifted) vector {
	return vector{expr.Add(expr.Sub(v[0], u[0]), expr.Sub(v[2], u[2])), expr.Sub(v[1], u[1])}
}

func (u shifted) leftOf(a, b shifted) expr.Num { return cross(a.to(b), a.to(u)) }

func shiftedOrient() *expr.Func {
	a, b, p := newShifted("a"), newShifted("b"), newShifted("p")
	return expr.Must(expr.NewFunc("ShiftedOrient", slices.Concat(a, b, p), compare(p.leftOf(a, b), zero)))
}

// With f the leftness of cd and g that of ab, pq crosses cd at t = f(p)/(f(p) − f(q)).
// There g is (f(p)·g(q) − f(q)·g(p)) / (f(p) − f(q)).
func crossingSide() *expr.Func {
	a, b, c, d, p, q := newShifted("a"), newShifted("b"), newShifted("c"), newShifted("d"), newShifted("p"), newShifted("q")
	return expr.Must(expr.NewFunc("CrossingSide", slices.Concat(a, b, c, d, p, q),
		compare(expr.Mul(p.leftOf(c, d), q.leftOf(a, b)), expr.Mul(q.leftOf(c, d), p.leftOf(a, b)))))
}

func compareDistance() *expr.Func {
	return expr.Must(expr.NewFunc("CompareDistance", []expr.Variable{ax, ay, px, py, r}, compare(dot(a.to(p), a.to(p)), expr.Mul(r, r))))
}

func within() *expr.Func {
	from := func(x0, y0, x1, y1 expr.Num) vector { return vector{expr.Mul(k, expr.Sub(x1, x0)), expr.Sub(y1, y0)} }
	toA, toB, along := from(px, py, ax, ay), from(px, py, bx, by), from(ax, ay, bx, by)
	atMost := func(a, b expr.Num) expr.Stmt { return expr.If(expr.Le(a, b), one).Else(zero) }
	area, rr := cross(toA, along), expr.Mul(r, r)
	// The nearest point is a, or b, or the foot of the perpendicular.
	return expr.Must(expr.NewFunc("Within", []expr.Variable{ax, ay, bx, by, px, py, k, r},
		expr.If(expr.Ge(dot(toA, along), zero), atMost(dot(toA, toA), rr)).
			ElseIf(expr.Le(dot(toB, along), zero), atMost(dot(toB, toB), rr)).
			Else(atMost(expr.Mul(area, area), expr.Mul(rr, dot(along, along))))))
}
