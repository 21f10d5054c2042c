// Gen writes the code of package predicate.
package main

import (
	"log"

	"github.com/stablefp/stablefp/beta"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/transform"
	"github.com/stablefp/stablefp/transform/gogen"
)

func main() {
	if err := gogen.WriteFile("predicate_gen.go", "predicate", programs()...); err != nil {
		log.Fatal(err)
	}
}

func programs() []gogen.Program {
	return []gogen.Program{
		expr.Must(transform.Apply(orient("Orient"), beta.Dynamic())),
		corrected(orient("ExactOrient")),
		corrected(shiftedSign()),
		corrected(within()),
	}
}

func corrected(f *expr.Func) gogen.Program {
	c, err := transform.Correct(f)
	if err != nil {
		log.Fatal(err)
	}
	return c
}

var (
	ax, ay = expr.Var("ax"), expr.Var("ay")
	bx, by = expr.Var("bx"), expr.Var("by")
	px, py = expr.Var("px"), expr.Var("py")

	zero, one = expr.Const(0), expr.Const(1)
)

type vector struct{ x, y expr.Num }

func dot(u, v vector) expr.Num   { return expr.Add(expr.Mul(u.x, v.x), expr.Mul(u.y, v.y)) }
func cross(u, v vector) expr.Num { return expr.Sub(expr.Mul(u.x, v.y), expr.Mul(u.y, v.x)) }

func orient(name string) *expr.Func {
	left, right := expr.Mul(expr.Sub(ax, px), expr.Sub(by, py)), expr.Mul(expr.Sub(ay, py), expr.Sub(bx, px))
	return expr.Must(expr.NewFunc(name, []expr.Variable{ax, ay, bx, by, px, py},
		expr.If(expr.Gt(left, right), one).ElseIf(expr.Lt(left, right), expr.Const(-1)).Else(zero)))
}

func shiftedSign() *expr.Func {
	shift := expr.Var("shift")
	det := cross(vector{expr.Sub(ax, px), expr.Sub(ay, py)}, vector{expr.Add(expr.Sub(bx, px), shift), expr.Sub(by, py)})
	return expr.Must(expr.NewFunc("ShiftedSign", []expr.Variable{ax, ay, bx, by, px, py, shift},
		expr.If(expr.Gt(det, zero), one).ElseIf(expr.Lt(det, zero), expr.Const(-1)).Else(zero)))
}

func within() *expr.Func {
	k, r := expr.Var("k"), expr.Var("r")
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
