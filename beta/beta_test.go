package beta_test

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/stablefp/stablefp/beta"
	"github.com/stablefp/stablefp/errbound"
	. "github.com/stablefp/stablefp/expr"
)

var (
	x, y, z, w = Var("x"), Var("y"), Var("z"), Var("w")
	zero, one  = Const(0), Const(1)
	unit       = Ranges{"x": {Lo: -1, Hi: 1}, "y": {Lo: -1, Hi: 1}, "z": {Lo: -1, Hi: 1}, "w": {Lo: -1, Hi: 1}}
)

func abstract(a beta.Abstraction, guard Cond) (beta.Pair, error) {
	rule, _, err := a.Prepare(Must(NewFunc("f", []Variable{x, y, z, w}, If(guard, one).Else(zero))))
	if err != nil {
		return beta.Pair{}, err
	}
	return rule(guard)
}

func checkPairs(t *testing.T, a beta.Abstraction, want map[Cond]string) {
	t.Helper()
	for guard, want := range want {
		pair, err := abstract(a, guard)
		if got := fmt.Sprint(pair.Pos, " | ", pair.Neg); got != want || err != nil {
			t.Errorf("%v: got %s (%v), want %s", guard, got, err, want)
		}
	}
}

func TestFixedIsThePapersExample(t *testing.T) {
	e := Mul(x, y)
	checkPairs(t, beta.Fixed(nil, map[Num]float64{e: 0.5, Mul(z, w): 0.25}), map[Cond]string{
		Le(e, zero):      "x*y <= -0.5 | x*y > 0.5",
		Ge(e, zero):      "x*y >= 0.5 | x*y < -0.5",
		Lt(e, zero):      "x*y < -0.5 | x*y >= 0.5",
		Gt(e, zero):      "x*y > 0.5 | x*y <= -0.5",
		Gt(zero, e):      "x*y < -0.5 | x*y >= 0.5",
		Eq(e, zero):      "false | x*y < -0.5 || x*y > 0.5",
		Le(e, Mul(z, w)): "x*y - z*w < -0.75 | x*y - z*w > 0.75",
		Ne(x, y):         "x != y | x == y",

		Not(And(Gt(e, zero), Or(Lt(x, y), False()))): "x*y <= -0.5 || x >= y && true | x*y > 0.5 && (x < y || false)",
		Lt(x, Literal("0.1")):                        "x - real(0.1) < -5.551115123125783e-18 | x - real(0.1) > 5.551115123125783e-18",
	})
}

func TestExactComparisonsGetNoMargin(t *testing.T) {
	step := Value(If(Lt(x, y), one).Else(Const(-2)))
	for _, a := range []beta.Abstraction{beta.Dynamic(), beta.Static(unit)} {
		checkPairs(t, a, map[Cond]string{
			Le(x, y):                   "x <= y | x > y",
			Eq(Neg(x), Abs(y)):         "-x == abs(y) | -x != abs(y)",
			Ge(Sub(x, y), zero):        "x - y >= 0 | x - y < 0",
			Lt(Max(x, y), Const(0.25)): "max(x, y) < 0.25 | max(x, y) >= 0.25",
			Gt(Mul(Const(2), x), y):    "2*x > y | 2*x <= y",
		})
	}
	checkPairs(t, beta.Dynamic(), map[Cond]string{
		Eq(Add(step, one), x):               "(if x < y then 1 else -2) + 1 == x | (if x < y then 1 else -2) + 1 != x",
		Le(Add(x, y), Literal("0.8")):       "x + y < real(0.8) | x + y > real(0.8)",
		Gt(Sub(Mul(x, y), Mul(z, w)), zero): "x*y - z*w > 0 | x*y - z*w < 0",
	})
}

func TestDynamicMarginIsNearShewchuks(t *testing.T) {
	left, right := Mul(Sub(x, z), Sub(y, w)), Mul(Sub(y, z), Sub(x, w))
	pair, err := abstract(beta.Dynamic(), Gt(Sub(left, right), zero))
	if err != nil {
		t.Fatal(err)
	}
	at := func(n Num) float64 {
		value, _ := Must(NewFunc("f", []Variable{x, y, z, w}, n)).Eval(0.3, 17, -4.1, 1e-3)
		return value
	}
	ratio := at(pair.Pos.(*Comparison).Right()) / (3 * 0x1p-53 * (math.Abs(at(left)) + math.Abs(at(right))))
	if ratio < 1 || ratio > 1.001 {
		t.Errorf("the margin is %v times 3u(|l| + |r|)", ratio)
	}
}

func TestErrorsNameTheCause(t *testing.T) {
	guard := Gt(Div(Mul(x, y), z), one)
	for want, a := range map[string]beta.Abstraction{
		"no ε for x*y/z":           beta.Fixed(nil, nil),
		"ε of x is NaN":            beta.Fixed(nil, map[Num]float64{x: math.NaN()}),
		"range of y":               beta.Fixed(Ranges{"y": {Lo: 1}}, nil),
		"X has a range but is not": beta.Fixed(Ranges{"X": {Hi: 1}}, nil),
		"division by zero in x*y/": beta.Static(unit),
		"none is given for":        beta.Static(nil),
		"rule is nil":              beta.Lift(nil),
	} {
		if _, err := abstract(a, guard); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if _, err := abstract(beta.Static(unit), guard); !errors.Is(err, errbound.ErrDomain) {
		t.Errorf("got %v, want errbound's error", err)
	}
	for _, a := range []beta.Abstraction{beta.Dynamic(), beta.Static(unit), beta.Fixed(nil, nil)} {
		if _, _, err := a.Prepare(nil); err == nil {
			t.Errorf("%T took a nil function", a)
		}
		rule, _, _ := a.Prepare(Must(NewFunc("f", []Variable{x}, x)))
		for _, guard := range []Cond{nil, Lt(x, Var("stranger"))} {
			if _, err := rule(guard); err == nil {
				t.Errorf("%T took the guard %v", a, guard)
			}
		}
	}
}

// Many keys and many guards must not cost their product.
func TestFixedMatchesKeysAmongMany(t *testing.T) {
	const n = 10_000
	var chain Chain
	epsilons := map[Num]float64{nil: 1}
	for i := range n {
		k := Const(float64(i))
		chain = chain.ElseIf(Gt(Mul(x, k), zero), k)
		epsilons[Mul(x, k)] = float64(i + 1)
	}
	rule, _, err := beta.Fixed(nil, epsilons).Prepare(Must(NewFunc("f", []Variable{x}, chain.Else(zero))))
	if err != nil {
		t.Fatal(err)
	}
	if pair, err := rule(Gt(Mul(x, Const(77)), zero)); err != nil || pair.Pos.String() != "x*77 > 78" {
		t.Errorf("got %v, %v", pair, err)
	}
}
