package expr_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	. "github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/expr/exprtest"
	"github.com/stablefp/stablefp/internal/testkit/seeded"
	"pgregory.net/rapid"
)

func TestPrinting(t *testing.T) {
	for want, n := range map[string]Node{
		"x - (y - 1)":                   Sub(x, Sub(y, one)),
		"x - y - 1":                     Sub(Sub(x, y), one),
		"x/(y*z)":                       Div(x, Mul(y, z)),
		"-(-x) + -(-1) + -(x*y)":        Add(Add(Neg(Neg(x)), Neg(Const(-1))), Neg(Mul(x, y))),
		"!(x < y) && (true || x == -0)": And(Not(Lt(x, y)), Or(True(), Eq(x, Const(math.Copysign(0, -1))))),
		`v' + "a\nb" + "if" + "1x"`:     Add(Add(Add(Var("v'"), Var("a\nb")), Var("if")), Var("1x")),
		"min(x, (let z = y in z))":      Min(x, Value(Let(z, y, z))),
		"if x < y then\n  let z = 1 in\n  z\nelse warning": If(Lt(x, y), Let(z, one, z)).Else(Warning()),
	} {
		if got := n.String(); got != want {
			t.Errorf("got\n%s\nwant\n%s", got, want)
		}
	}
}

func TestEqual(t *testing.T) {
	trees := func() []Node {
		return []Node{
			x, y, zero, Const(math.Copysign(0, -1)), Const(0.1), Literal("0.1"), Literal("0.10000000000000000001"),
			Add(x, y), Add(y, x), Sub(x, y), Let(x, one, z), Let(y, one, z), Value(Let(x, one, z)),
			Warning(), LoopLimit(), True(), False(), nil,
		}
	}
	for i, a := range trees() {
		for j, b := range trees() {
			if Equal(a, b) != (i == j) {
				t.Errorf("Equal(%v, %v) = %v", a, b, i != j)
			}
		}
	}
}

// Each of these would take 2¹⁰⁰ steps if some pass lost the sharing.
func TestSharedNodesAreVisitedOnce(t *testing.T) {
	callee := Must(funcOf(Add(x, y)))
	for name, build := range map[string]func() Num{
		"sums": func() Num { return repeat(100, Num(x), func(n Num) Num { return Add(n, n) }) },
		"lets": func() Num {
			return repeat(100, Num(x), func(n Num) Num { return Add(Value(Let(z, one, n)), Value(Let(y, zero, n))) })
		},
		"calls": func() Num {
			f := Must(funcOf(x))
			for range 100 {
				f = Must(funcOf(Call(callee, Call(f, x, y), Call(f, x, y))))
			}
			return Call(f, x, y)
		},
	} {
		dag := build()
		swapped, err := Substitute(dag, map[Variable]Num{x: Add(y, zero), y: x})
		if err != nil {
			t.Fatal(err)
		}
		same, _ := Rewrite(dag, func(n Node) Node { return n })
		got, _ := Must(funcOf(swapped)).Eval(0, 1)
		if got != 0x1p100 || same != dag || !Equal(dag, build()) || len(dag.String()) > 30_000 || !slices.Contains(FreeVars(dag), x) {
			t.Errorf("%s: got %v from\n%.300v", name, got, swapped)
		}
	}
}

func TestManyLets(t *testing.T) {
	const n = 5000
	name := func(i int) Variable { return Var(fmt.Sprint("v", i)) }
	sum := Num(y)
	for i := range n {
		sum = Add(sum, name(i))
	}
	body := Stmt(sum)
	for i := range n {
		body = Let(name(i), Add(x, Const(float64(i))), body)
	}
	if got, _ := Must(funcOf(body)).Eval(1, 0); got != n*(n+1)/2 || fmt.Sprint(FreeVars(body)) != "[x y]" {
		t.Errorf("got %v, with free variables %v", got, FreeVars(body))
	}
}

// Substituting must mean what a let means, whatever the program's own lets are called.
func TestSubstituteIsLet(t *testing.T) {
	renamed := 0
	seeded.Check(t, func(t *rapid.T) {
		for range 5 {
			f := exprtest.Funcs(exprtest.WithArity(3)).Draw(t, "f")
			values := []Num{Add(y, z), Mul(x, z)}
			body, err := Substitute(f.Body(), map[Variable]Num{x: values[0], y: values[1]})
			if err != nil {
				t.Fatal(err)
			}
			if !Must(f.WithBody(body)).Equal(Must(f.WithBody(LetAll([]Variable{x, y}, values, f.Body())))) {
				t.Fatalf("got\n%v", body)
			}
			if strings.Contains(body.String(), "'") {
				renamed++
			}
		}
	})
	if renamed < 5 {
		t.Errorf("only %d programs needed a renaming", renamed)
	}
}

func TestRewriteChecksSorts(t *testing.T) {
	body := If(Lt(x, y), Add(x, one)).Else(y)
	for want, replacement := range map[string]Node{"must be a Num": True(), "replacement for x is nil": nil, "not finite": Const(math.NaN())} {
		_, err := Rewrite(body, func(n Node) Node {
			if n == x {
				return replacement
			}
			return n
		})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if _, err := Substitute(x, map[Variable]Num{x: one}); err == nil {
		t.Error("a Constant was returned as a Variable")
	}
}

// Every let here would capture, and many are open at once.
func TestSubstituteUnderManyLets(t *testing.T) {
	for _, n := range []int{40, 5000} {
		var vars []Variable
		sum := Num(x)
		for i := range n {
			vars = append(vars, Var(fmt.Sprint("v", i)))
			sum = Add(sum, vars[i])
		}
		body := Stmt(Mul(sum, Value(Let(x, y, sum)))) // one node in two scopes
		for i, v := range vars {
			body = Let(v, Add(y, Const(float64(i))), body)
		}
		f := Must(NewFunc("f", append(vars, x, y), body))
		got, err := Substitute(body, map[Variable]Num{x: sum})
		if err != nil || !Must(f.WithBody(got)).Equal(Must(f.WithBody(Let(x, sum, body)))) {
			t.Errorf("%d lets: got %.300v, %v", n, got, err)
		}
	}
}
