package exprtest_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/expr/exprtest"
)

func TestTrees(t *testing.T) {
	type all struct {
		Func  *expr.Func
		Stmt  expr.Stmt
		Conds []expr.Cond
		Var   expr.Variable
		Op    *expr.Operation
		Real  expr.RealNum
		Holds expr.RealCond
	}
	x, y := expr.Var("x"), expr.Var("y")
	big := func() expr.Num { return expr.Value(orient().Body()) }
	shared := big()
	rounded := expr.Must(epsLine().With(expr.WithAccuracy(expr.Accuracy{ULPs: 0.5}, expr.OpSin)))
	for _, c := range []struct {
		a, b all
		want string // in the diff; "" if equal
	}{
		{all{}, all{}, ""},
		{all{Func: epsLine(), Real: expr.R(big())}, all{Func: epsLine(), Real: expr.R(big())}, ""},
		{all{Stmt: expr.Add(shared, shared)}, all{Stmt: expr.Add(big(), big())}, ""},
		{all{Func: epsLine()}, all{Func: orient()}, "orient(ax"},
		{all{Func: epsLine()}, all{}, "epsLine(vx"},
		{all{Func: epsLine()}, all{Func: rounded}, "accuracy of sin"},
		{all{Stmt: x}, all{Stmt: expr.Neg(x)}, "-x"},
		{all{Stmt: expr.Neg(x)}, all{}, "-x"},
		{all{Stmt: expr.Const(-1)}, all{Stmt: expr.Neg(expr.Const(1))}, "expr.Operation"},
		{all{Conds: []expr.Cond{expr.Lt(x, y)}}, all{Conds: []expr.Cond{expr.Le(x, y)}}, "x <= y"},
		{all{Var: x}, all{Var: y}, `"y"`},
		{all{Op: expr.Abs(x).(*expr.Operation)}, all{}, "abs(x)"},
		{all{Real: expr.R(x)}, all{}, "R(x)"},
		{all{Holds: expr.RCond(expr.True())}, all{}, "R(true)"},
	} {
		if diff := cmp.Diff(c.a, c.b, exprtest.Trees()); (diff == "") != (c.want == "") || !strings.Contains(diff, c.want) {
			t.Errorf("want %q in the diff:\n%s", c.want, diff)
		}
	}
}
