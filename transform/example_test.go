package transform_test

import (
	"errors"
	"fmt"
	"math"

	"github.com/stablefp/stablefp/beta"
	"github.com/stablefp/stablefp/errbound"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/transform"
)

func ExampleApply() {
	x, y := expr.Var("x"), expr.Var("y")
	f := expr.Must(expr.NewFunc("fits", []expr.Variable{x, y},
		expr.If(expr.Le(expr.Add(x, y), expr.Literal("0.8")), expr.Const(1)).Else(expr.Const(0))))
	g, err := transform.Apply(f, beta.Dynamic())
	if err != nil {
		panic(err)
	}
	fmt.Println(g.Eval(0.3, 0.4))

	// The float64s nearest to 0.4 add up to more than 0.8, but f says that they fit.
	fmt.Println(f.Eval(0.4, 0.4))
	_, err = g.Eval(0.4, 0.4)
	fmt.Println(errors.Is(err, expr.ErrWarning))
	// Output:
	// 1 <nil>
	// 1 <nil>
	// true
}

// The paper's Example 2: real inputs in [−100, 100], and no check of the ranges.
func ExampleApply_paper() {
	r := expr.Interval{Lo: -100, Hi: 100}
	static := beta.Static(expr.Ranges{"vx": r, "vy": r, "sx": r, "sy": r}, errbound.RoundedInputs())
	fmt.Println(expr.Must(transform.Apply(polycarp.EpsLine(), static, transform.AssumeInRange())))
	// Output:
	// eps_line(vx, vy, sx, sy) =
	//   if sx*vy - sy*vx > 6.4801497501321145e-12 then 1
	//   elsif sx*vy - sy*vx < -6.4801497501321145e-12 then -1
	//   elsif sx*vy - sy*vx >= 6.4801497501321145e-12 && sx*vy - sy*vx <= -6.4801497501321145e-12 then 0
	//   else warning
}

// Bounds from another tool, here for a let-bound variable.
func ExampleApply_fixed() {
	x, y, d := expr.Var("x"), expr.Var("y"), expr.Var("d")
	f := expr.Must(expr.NewFunc("f", []expr.Variable{x, y},
		expr.Let(d, expr.Sub(expr.Mul(x, x), y), expr.If(expr.Ge(d, expr.Const(0)), d).Else(y))))
	ranges := expr.Ranges{"x": {Lo: -1, Hi: 1}, "y": {Lo: 0, Hi: 1}}
	fmt.Println(expr.Must(transform.Apply(f, beta.Fixed(ranges, map[expr.Num]float64{d: 2e-16}))))
	// Output:
	// f(x, y) =
	//   let d = x*x - y in
	//   if abs(x) <= 1 && (y >= 0 && y <= 1) then
	//     if d >= 2e-16 then d
	//     elsif d < -2e-16 then y
	//     else warning
	//   else warning
}

// An abstraction of your own: trust a comparison between plain variables, and no other.
func ExampleApply_ownAbstraction() {
	cautious := beta.Lift(func(c *expr.Comparison) (beta.Pair, error) {
		_, left := c.Left().(expr.Variable)
		_, right := c.Right().(expr.Variable)
		if left && right {
			return beta.Pair{Pos: c, Neg: expr.Not(c)}, nil
		}
		return beta.Pair{Pos: expr.False(), Neg: expr.False()}, nil
	})
	x, y := expr.Var("x"), expr.Var("y")
	f := expr.Must(expr.NewFunc("f", []expr.Variable{x, y},
		expr.If(expr.Or(expr.Lt(x, y), expr.Lt(expr.Mul(x, x), y)), x).Else(y)))
	g := expr.Must(transform.Apply(f, cautious))
	fmt.Println(g.Eval(1, 2))
	fmt.Println(g.Eval(2, 1))
	// Output:
	// 1 <nil>
	// 0 expr: warning: rounding may have chosen the branch
}

// The winding number of a hexagon, as six calls to the edge function.
func ExampleApply_hexagon() {
	corners := [][2]float64{{2, 0}, {1, 1.75}, {-1, 1.75}, {-2, 0}, {-1, -1.75}, {1, -1.75}}
	edge, px, py := polycarp.WindingNumberEdge(), expr.Var("px"), expr.Var("py")
	quarters := expr.Const(0)
	for i, v := range corners {
		w := corners[(i+1)%len(corners)]
		quarters = expr.Add(quarters,
			expr.Call(edge, expr.Const(v[0]), expr.Const(v[1]), expr.Const(w[0]), expr.Const(w[1]), px, py))
	}
	inside := expr.Must(expr.NewFunc("inside", []expr.Variable{px, py},
		expr.If(expr.Eq(quarters, expr.Const(4)), expr.Const(1)).Else(expr.Const(0))))

	g := expr.Must(transform.Apply(inside, beta.Dynamic()))
	fmt.Println(g.Eval(0.5, 0.25))
	fmt.Println(g.Eval(1.9, 1))
	fmt.Println(g.Eval(1.5, 0.875)) // on an edge
	// Output:
	// 1 <nil>
	// 0 <nil>
	// 0 expr: warning: rounding may have chosen the branch
}

// A circular geofence of 5 km on a sphere, by the haversine formula.
func ExampleApply_haversine() {
	lat, lon := expr.Var("lat"), expr.Var("lon")
	centreLat, centreLon := expr.Literal("46.95"), expr.Literal("7.45")
	radians := func(degrees expr.Num) expr.Num {
		return expr.Mul(degrees, expr.Div(expr.Atan(expr.Const(1)), expr.Const(45)))
	}
	haversine := func(angle expr.Num) expr.Num {
		sine := expr.Sin(expr.Div(angle, expr.Const(2)))
		return expr.Mul(sine, sine)
	}
	h := expr.Add(haversine(radians(expr.Sub(lat, centreLat))), expr.Mul(
		expr.Mul(expr.Cos(radians(lat)), expr.Cos(radians(centreLat))), haversine(radians(expr.Sub(lon, centreLon)))))
	const radius, earth = 5000, 6371000
	f := expr.Must(expr.NewFunc("inCircle", []expr.Variable{lat, lon},
		expr.If(expr.Le(h, haversine(expr.Div(expr.Const(radius), expr.Const(earth)))), expr.Const(1)).Else(expr.Const(0))))

	g := expr.Must(transform.Apply(f, beta.Dynamic()))
	fmt.Println(g.Eval(46.96, 7.46))
	fmt.Println(g.Eval(47, 7.5))
	fmt.Println(g.Eval(46.95+180.0*radius/earth/math.Pi, 7.45)) // due north, on the circle
	// Output:
	// 1 <nil>
	// 0 <nil>
	// 0 expr: warning: rounding may have chosen the branch
}

func ExampleCorrect() {
	f := polycarp.EpsLine()
	corrected, err := transform.Correct(f)
	if err != nil {
		panic(err)
	}
	const e = 0x1p-30 // (1+e)(1−e) is just below 1, and rounds to it
	fmt.Println(f.Eval(1, 1+e, 1-e, 1))
	fmt.Println(corrected.Eval(1, 1+e, 1-e, 1))
	fmt.Println(corrected.Eval(1e300, 2e300, 1e300, 2e300))
	// Output:
	// 0 <nil>
	// -1 <nil>
	// 0 <nil>
}
