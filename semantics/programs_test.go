package semantics_test

import (
	"fmt"
	"testing"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/semantics"
)

var (
	x, y, z   = expr.Var("x"), expr.Var("y"), expr.Var("z")
	zero, one = expr.Const(0), expr.Const(1)
)

// funcOf declares body over its free variables.
func funcOf(body expr.Stmt, opts ...expr.Option) *expr.Func {
	return expr.Must(expr.NewFunc("f", expr.FreeVars(body), body, opts...))
}

func indicator(c expr.Cond) expr.Num { return expr.Value(expr.If(c, one).Else(zero)) }

func within(f *expr.Func, lo, hi float64) expr.Ranges {
	ranges := expr.Ranges{}
	for _, v := range f.Params() {
		ranges[v.Name()] = expr.Interval{Lo: lo, Hi: hi}
	}
	return ranges
}

func epsLine() *expr.Func {
	vx, vy, sx, sy := expr.Var("vx"), expr.Var("vy"), expr.Var("sx"), expr.Var("sy")
	det := expr.Sub(expr.Mul(sx, vy), expr.Mul(sy, vx))
	return expr.Must(expr.NewFunc("epsLine", []expr.Variable{vx, vy, sx, sy},
		expr.If(expr.Gt(det, zero), one).ElseIf(expr.Lt(det, zero), expr.Const(-1)).Else(zero)))
}

// windingEdge is the paper's winding_number_edge; det is its last test.
func windingEdge() (f *expr.Func, det expr.Cond) {
	tx, ty, nx, ny := expr.Var("tx"), expr.Var("ty"), expr.Var("nx"), expr.Var("ny")
	quadrant := func(q int, x, y expr.Num) expr.Cond {
		signs := [4][2]expr.Op{{expr.OpGe, expr.OpGe}, {expr.OpLe, expr.OpGe}, {expr.OpLe, expr.OpLe}, {expr.OpGe, expr.OpLe}}[q%4]
		return expr.And(expr.Compare(signs[0], x, zero), expr.Compare(signs[1], y, zero))
	}
	turns := func(by int) expr.Cond {
		var ways []expr.Cond
		for q := range 4 {
			ways = append(ways, expr.And(quadrant(q, tx, ty), quadrant(q+by, nx, ny)))
		}
		return expr.Or(ways...)
	}
	det = expr.Le(expr.Sub(expr.Mul(expr.Sub(nx, tx), ty), expr.Mul(expr.Sub(ny, ty), tx)), zero)
	px, py := expr.Var("px"), expr.Var("py")
	return funcOf(expr.LetAll([]expr.Variable{tx, ty, nx, ny},
		[]expr.Num{expr.Sub(expr.Var("vx"), px), expr.Sub(expr.Var("vy"), py), expr.Sub(expr.Var("wx"), px), expr.Sub(expr.Var("wy"), py)},
		expr.If(turns(0), zero).ElseIf(turns(1), one).ElseIf(turns(3), expr.Const(-1)).ElseIf(det, expr.Const(2)).Else(expr.Const(-2)))), det
}

// independent returns a test that shares nothing with any other, and that
// rounding can turn either way.
func independent(i int) expr.Cond {
	v := expr.Var(fmt.Sprint("x", i))
	return expr.Lt(expr.Sub(expr.Mul(v, v), v), one)
}

func sumOf(n int, test func(int) expr.Cond) *expr.Func {
	sum := zero
	for i := range n {
		sum = expr.Add(sum, indicator(test(i)))
	}
	return funcOf(sum)
}

func count(t testing.TB, f *expr.Func, opts ...semantics.Option) (stable, unstable int) {
	t.Helper()
	tuples, err := semantics.Of(f, opts...)
	if err != nil {
		t.Fatal(err)
	}
	for _, tuple := range tuples {
		if tuple.Flag == semantics.Stable {
			stable++
		}
	}
	return stable, len(tuples) - stable
}
