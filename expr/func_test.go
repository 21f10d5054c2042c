package expr_test

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"strings"
	"testing"

	. "github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/testkit/seeded"
)

var (
	x, y, z   = Var("x"), Var("y"), Var("z")
	zero, one = Const(0), Const(1)
)

func funcOf(body Stmt, opts ...Option) (*Func, error) {
	return NewFunc("f", []Variable{x, y}, body, opts...)
}

func repeat[N Node](n int, start N, step func(N) N) N {
	for range n {
		start = step(start)
	}
	return start
}

type foreign struct{ Num }

func TestNewFuncNamesTheCulprit(t *testing.T) {
	single := Must(funcOf(x, WithFormat(Binary32)))
	sloppy := Must(funcOf(Sin(x), WithAccuracy(Accuracy{ULPs: 99}, OpSin)))
	for _, c := range []struct {
		body Stmt
		opt  Option
		want string
	}{
		{Add(x, z), nil, "variable z is neither"},
		{Add(Value(Let(z, x, z)), z), nil, "variable z is neither"},
		{Let(z, z, x), nil, "variable z is neither"},
		{Add(x, Variable{}), nil, `variable "" is neither`},
		{nil, nil, "the body is nil"},
		{Mul(x, Add(y, nil)), nil, "operand 2 of + is nil"},
		{Neg((*Operation)(nil)), nil, "operand 1 of neg is nil"},
		{Neg(new(Constant)), nil, "not made by package expr"},
		{Neg(foreign{}), nil, "not made by package expr"},
		{If(nil, x).Else(y), nil, "guard 1 of a conditional is nil"},
		{If(True(), x).ElseIf(True(), nil).Else(y), nil, "branch 2 of a conditional is nil"},
		{If(And(True(), nil), x).Else(y), nil, "operand 2 of && is nil"},
		{Let(z, nil, x), nil, "the value of z is nil"},
		{Value(nil), nil, "given to Value is nil"},
		{Const(math.NaN()), nil, "constant NaN is not finite"},
		{Add(x, Const(math.Inf(-1))), nil, "constant -Inf is not finite"},
		{Const(1e300), WithFormat(Binary32), "1e+300 overflows binary32"},
		{Literal("1e999"), nil, "overflows float64"},
		{Literal("1e999999999"), nil, "exponent"},
		{Literal("0x1p-99999999999999999999"), nil, "exponent"},
		{Literal("1/0"), nil, "not a number"},
		{Literal("Inf"), nil, "not a number"},
		{Rational(nil), nil, "is nil"},
		{Operate(OpLt, x, y), nil, "< is not an arithmetic operation"},
		{Operate(Op(200), x), nil, "not an arithmetic operation"},
		{Operate(OpAdd, x), nil, "takes 2 operands"},
		{LetAll([]Variable{z, z}, []Num{x, y}, z), nil, "z is repeated"},
		{Call(nil), nil, "given to Call is nil"},
		{Call(single, x), nil, "takes 2 arguments"},
		{Call(single, x, y), nil, "which computes in binary32"},
		{Call(sloppy, x, y), nil, "another accuracy for sin"},
		{Loop(-1, nil, True(), x), nil, "negative"},
		{Loop(3, []State{{Var: z, Init: x}}, True(), x), nil, "Next of z is nil"},
		{x, WithFormat(Format{P: 40, Emin: 100}), "cannot emulate"},
		{x, WithAccuracy(Accuracy{ULPs: 1}, OpAdd), "not an elementary function"},
		{x, WithAccuracy(Accuracy{}), "no function is within 0 ulps"},
		{x, WithAccuracy(Accuracy{ULPs: math.NaN()}), "must be finite"},
	} {
		if _, err := funcOf(c.body, c.opt); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want an error with %q", err, c.want)
		}
	}
	if _, err := NewFunc("f", []Variable{x, y, x}, x); err == nil || !strings.Contains(err.Error(), "parameter x is repeated") {
		t.Errorf("got %v, want the repeated parameter", err)
	}
}

func TestLimits(t *testing.T) {
	chain := func(n int, from Num) Num { return repeat(n, from, func(n Num) Num { return Add(n, one) }) }
	deepest := Must(funcOf(chain(MaxDepth-1, x)))
	if got, err := deepest.Eval(1, 0); got != MaxDepth || err != nil {
		t.Errorf("got %v, %v", got, err)
	}
	bodies := map[string]Stmt{
		"tree":       chain(MaxDepth, x),
		"under lets": Let(z, chain(MaxDepth/2+1, x), chain(MaxDepth/2+1, z)),
		"loop":       Loop(math.MaxInt, nil, True(), x),
	}
	if seeded.Long() {
		bodies["calls"] = repeat(60, Stmt(Add(x, y)), func(s Stmt) Stmt {
			return Add(Value(Let(x, Sqrt(x), s)), Value(Let(x, Neg(x), s)))
		})
	}
	for name, body := range bodies {
		if _, err := funcOf(body); !errors.Is(err, ErrTooLarge) {
			t.Errorf("%s: got %v, want ErrTooLarge", name, err)
		}
	}
}

func TestZeroValuesAreHarmless(t *testing.T) {
	for _, f := range []*Func{nil, {}} {
		_, evalErr := f.Eval()
		_, withErr := f.With()
		if evalErr == nil || withErr == nil || f.Name() != "" || f.Params() != nil || f.Size() != 0 || f.String() != "<nil>" {
			t.Errorf("%#v acts like a function", f)
		}
	}
	if got := fmt.Sprint(RealNum{}, new(Operation), FreeVars(nil), Children(nil), Chain{}.Else(x)); got != "⊥ <nil> [] [] x" {
		t.Errorf("got %s", got)
	}
}

func TestLiteralsAreRealNumbers(t *testing.T) {
	for text, want := range map[string]string{
		"0.1": "real(0.1)", "1/3": "real(1/3)", "010/4": "2.5", "0x1.8p1": "3", "-1e-2": "real(-0.01)",
		"0.10000000000000000001": "real(0.10000000000000000001)",
	} {
		if got := Literal(text).String(); got != want {
			t.Errorf("Literal(%q) = %s, want %s", text, got, want)
		}
	}
	// Just above a tie of binary32, but on it once rounded to float64.
	r := new(big.Rat).SetFloat64(1 + 0x1p-24)
	f := Must(funcOf(Rational(r.Add(r, big.NewRat(1, 1e18))), WithFormat(Binary32)))
	if got, _ := f.Eval(0, 0); got != 1+0x1p-23 {
		t.Errorf("rounded twice, to %v", got)
	}
}

func TestFuncEqualSeesThroughLet(t *testing.T) {
	f := Must(funcOf(Let(z, Mul(x, y), If(Lt(z, x), z).ElseIf(Lt(z, y), x).Else(y))))
	product := Mul(x, y)
	g := Must(funcOf(If(Lt(product, x), product).Else(If(Lt(product, y), x).Else(y))))
	if !f.Equal(g) || Equal(f.Body(), g.Body()) {
		t.Error("want equal functions with unequal trees")
	}
	for _, opt := range []Option{WithName("g"), WithFormat(Binary32), WithAccuracy(Accuracy{ULPs: 1})} {
		if f.Equal(Must(f.With(opt))) {
			t.Errorf("equal to %v", Must(f.With(opt)))
		}
	}
}
