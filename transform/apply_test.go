package transform_test

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/stablefp/stablefp/beta"
	"github.com/stablefp/stablefp/errbound"
	. "github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/transform"
	"github.com/stablefp/stablefp/transform/exact"
)

var (
	x, y      = Var("x"), Var("y")
	zero, one = Const(0), Const(1)
)

func funcOf(body Stmt) *Func { return Must(NewFunc("f", []Variable{x, y}, body)) }

func testOf(guard Cond) *Func { return funcOf(If(guard, one).Else(zero)) }

func TestBadInputsWarn(t *testing.T) {
	for _, f := range []*Func{funcOf(one), testOf(Lt(x, one)), testOf(Lt(Mul(Add(x, y), x), one))} {
		ranges := box(f, -2, 3)
		for name, a := range abstractions(f, ranges) {
			bad := []float64{math.NaN(), math.Inf(1), math.Inf(-1)}
			if name != "Dynamic" {
				bad = append(bad, math.Nextafter(3, 4), math.Nextafter(-2, -3))
			}
			g := Must(transform.Apply(f, a))
			for _, v := range bad {
				for _, args := range [][]float64{{v, 0}, {0, v}} {
					if _, err := g.Eval(args...); err != ErrWarning {
						t.Errorf("%s at %v: got %v\n%v", name, args, err, g)
					}
				}
			}
			if _, err := g.Eval(3, -2); err != nil {
				t.Errorf("%s at the ends of the ranges: %v", name, err)
			}
		}
	}
}

func TestApplyRefuses(t *testing.T) {
	f, broken := testOf(Lt(x, y)), errors.New("broken")
	giving := func(pair beta.Pair, err error) beta.Rule { return func(Cond) (beta.Pair, error) { return pair, err } }
	for _, c := range []struct {
		f    *Func
		a    beta.Abstraction
		want string
	}{
		{nil, beta.Dynamic(), "function is nil"},
		{f, nil, "abstraction is nil"},
		{f, beta.Rule(nil), "rule is nil"},
		{f, giving(beta.Pair{}, nil), "of x < y is nil"},
		{f, giving(beta.Pair{}, broken), "broken"},
		{f, giving(beta.Pair{Pos: Lt(Var("q"), x), Neg: False()}, nil), "variable q"},
	} {
		if _, err := transform.Apply(c.f, c.a, nil); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
	warns := funcOf(Add(x, Call(funcOf(If(Lt(x, y), Warning()).Else(x)), x, y)))
	if _, err := transform.Apply(warns, beta.Dynamic()); !errors.Is(err, transform.ErrHasWarning) {
		t.Errorf("got %v, want ErrHasWarning", err)
	}
	// The abstraction would fail too, but must not even be asked.
	unread := funcOf(Let(Var("unread"), Value(Warning()), x))
	if _, err := transform.Apply(unread, beta.Rule(nil)); !errors.Is(err, transform.ErrHasWarning) {
		t.Errorf("in a let that nothing reads: got %v, want ErrHasWarning", err)
	}
}

// A rule that never reads an inner conditional must not hide its instability.
func TestInnerConditionalsAreAlwaysChecked(t *testing.T) {
	inner := Value(If(Lt(Add(x, y), one), one).Else(Const(2)))
	f := testOf(Gt(inner, zero))
	for name, a := range abstractions(f, box(f, -2, 2)) {
		if _, err := Must(transform.Apply(f, a)).Eval(1, -0x1p-60); err != ErrWarning {
			t.Errorf("%s: got %v, want a warning", name, err)
		}
	}
}

func TestStaticUsesPathConditions(t *testing.T) {
	f := funcOf(If(Gt(x, one), If(Lt(Div(one, x), y), one).Else(zero)).Else(Const(-1)))
	g, err := transform.Apply(f, beta.Static(box(f, -10, 10)))
	if got, _ := g.Eval(4, 0.3); err != nil || got != 1 {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestUncertainInputs(t *testing.T) {
	f, noisy := testOf(Lt(x, y)), errbound.WithUncertainty("x", 0.1)
	for _, a := range []beta.Abstraction{beta.Static(box(f, 0, 10), noisy), beta.Dynamic(noisy)} {
		g := Must(transform.Apply(f, a))
		_, near := g.Eval(5, 5.0999)
		if far, err := g.Eval(5, 5.1001); near != ErrWarning || err != nil || far != 1 {
			t.Errorf("got %v within the uncertainty and %v past it\n%v", near, err, g)
		}
	}
	g := Must(transform.Apply(f, beta.Dynamic(errbound.RoundedInputs())))
	if _, err := g.Eval(0.1, 0.1); err != ErrWarning {
		t.Errorf("got %v on a tie of rounded inputs", err)
	}
}

func TestSizeIsLinear(t *testing.T) {
	n := Var("n")
	for name, build := range map[string]func(k int) Stmt{
		"loop": func(k int) Stmt {
			next := Value(If(Lt(x, one), Add(Mul(x, Literal("0.9")), y)).Else(Sub(x, y)))
			return Loop(k, []State{{Var: x, Init: x, Next: next}, {Var: n, Init: zero, Next: Add(n, one)}},
				And(Lt(n, Const(float64(k))), Lt(x, Const(50))), x)
		},
		"elsif": func(k int) Stmt {
			var chain Chain
			for i := range k {
				chain = chain.ElseIf(Lt(Mul(Add(x, y), y), Const(float64(i))), Const(float64(i)))
			}
			return chain.Else(x)
		},
		"doubling": func(k int) Stmt {
			sum := Mul(x, y)
			for range k / 10 {
				sum = Add(sum, sum)
			}
			return If(Lt(sum, one), x).Else(y)
		},
	} {
		for _, k := range []int{100, 1000} {
			f := funcOf(build(k))
			for form, a := range abstractions(f, box(f, 0, 0.0625)) {
				g := Must(transform.Apply(f, a))
				t.Logf("%s %d, %s: %d nodes become %d", name, k, form, f.Size(), g.Size())
				want, _ := f.Eval(0.03, 0.05)
				if got, err := g.Eval(0.03, 0.05); got != want || err != nil || g.Size() > 8*f.Size()+20 {
					t.Errorf("%s %d, %s: got %v, %v with %d nodes; want %v", name, k, form, got, err, g.Size(), want)
				}
			}
		}
	}
}

func TestCorrectAnswersOrSaysWhyNot(t *testing.T) {
	squarings := Num(x)
	for range 100 {
		squarings = Mul(squarings, squarings)
	}
	const tiny, huge = math.SmallestNonzeroFloat64, math.MaxFloat64
	for _, c := range []struct {
		guard      Cond
		x, y, want float64
		err        error
	}{
		{Gt(Mul(x, y), zero), tiny, tiny, 1, nil},
		{Gt(Sub(Add(Mul(x, x), y), Mul(x, x)), zero), huge, tiny, 1, nil},
		{Eq(Mul(Div(x, y), y), x), 1, 49, 1, nil},
		{Eq(Mul(x, Literal("0.1")), y), 30, 3, 1, nil},
		{Gt(Add(x, Literal("0x1p-1080")), x), 0, 0, 1, nil},
		{Gt(Literal("0x1."+strings.Repeat("0", 269)+"1p0"), x), 1, 0, 1, nil},
		{Lt(Sqrt(x), y), 2, math.Sqrt2, 1, nil},
		{Gt(Sin(x), zero), math.Pi, 0, 1, nil},
		{Gt(Log(x), Const(-744.5)), tiny, 0, 1, nil},
		{Lt(Atan2(y, x), zero), -1e30, -1e-300, 1, nil},
		{Gt(Div(x, y), one), 1, 0, 0, exact.ErrUndefined},
		{Gt(Sqrt(Sub(x, y)), one), 1, 2, 0, exact.ErrUndefined},
		{Eq(Exp(Log(x)), x), 3, 0, 0, exact.ErrUndecidable},
		{Gt(Sub(squarings, Add(squarings, y)), zero), 3, 1, 0, exact.ErrTooLarge},
		{Lt(x, y), 0, math.Inf(1), 0, ErrWarning},
		{Gt(Loop(3, []State{{Var: x, Init: x, Next: Mul(x, y)}}, Gt(x, zero), x), one), 1, tiny, 0, ErrLoopLimit},
	} {
		corrected, err := transform.Correct(testOf(c.guard), transform.WithPrecision(256))
		if err != nil {
			t.Fatal(err)
		}
		if got, err := corrected.Eval(c.x, c.y); got != c.want || !errors.Is(err, c.err) {
			t.Errorf("%.80v at (%v, %v): got %v, %v; want %v, %v", c.guard, c.x, c.y, got, err, c.want, c.err)
		}
	}
	if _, err := transform.Correct(polycarp.EpsLine(), transform.WithPrecision(-1)); err == nil {
		t.Error("a negative precision was taken")
	}
	if _, err := new(transform.Corrected).Eval(); err == nil {
		t.Error("the zero Corrected ran")
	}
}

// A rule's own copy of a loop follows the float run, which alone passes the limit here.
func TestALimitIsNotReportedOffTheRealPath(t *testing.T) {
	loop := Loop(0, nil, Ge(Add(x, y), one), x)
	copying := beta.Rule(func(guard Cond) (beta.Pair, error) {
		c := guard.(*Comparison)
		nested, ok := c.Left().(*Nested)
		if !ok {
			rule, _, _ := beta.Dynamic().Prepare(testOf(guard))
			return rule(guard)
		}
		margin := Mul(zero, Value(nested.Stmt()))
		return beta.Pair{Pos: Lt(margin, c.Left()), Neg: Ge(margin, c.Left())}, nil
	})
	g := Must(transform.Apply(testOf(Gt(loop, zero)), copying))
	for y, want := range map[float64]error{-0x1p-60: ErrWarning, 1: ErrLoopLimit, -1: nil} {
		if _, err := g.Eval(1, y); err != want {
			t.Errorf("at y = %v: got %v, want %v", y, err, want)
		}
	}
}

// In binary32, −1e-50 rounds to −0 and has no square root.
func TestRoundedInputsDoNotUnderflowIntoRange(t *testing.T) {
	minusZero := math.Copysign(0, -1)
	for _, c := range []struct {
		radicand Num
		r        Interval
		in, out  float64
	}{{x, Interval{Lo: 0, Hi: 4}, 0, minusZero}, {Neg(x), Interval{Lo: -4, Hi: 0}, minusZero, 0}} {
		f := Must(testOf(Lt(Sqrt(c.radicand), one)).With(WithFormat(Binary32)))
		g := Must(transform.Apply(f, beta.Static(Ranges{"x": c.r}, errbound.RoundedInputs())))
		_, outside := g.Eval(c.out, 0)
		_, far := g.Eval(c.r.Lo+c.r.Hi, 0)
		if got, err := g.Eval(c.in, 0); got != 1 || err != nil || far != nil || outside != ErrWarning {
			t.Errorf("on %v: got %v and %v inside, and %v outside", c.r, err, far, outside)
		}
	}
}

func TestClampsTieWithoutAWarning(t *testing.T) {
	e := Sub(Mul(x, y), one) // at (3, 1/3) it is 0 in floats and below 0 in the reals
	huge := Mul(Const(4), x)
	for _, c := range []struct {
		guard      Cond
		x, y, want float64
		err        error
	}{
		{Gt(Max(e, zero), zero), 3, 0.1, 0, nil},
		{Gt(Max(zero, Sub(x, y)), zero), 0.1, 3, 0, nil},
		{Ge(Min(Max(e, zero), one), one), 3, 1.1, 1, nil},
		{Eq(Sub(Neg(Max(e, x)), y), zero), -0.5, 0.5, 1, nil},
		{Eq(Value(If(Lt(x, y), e).Else(y)), y), 3, 0.1, 1, nil},
		{Eq(Value(If(Lt(y, x), e).Else(y)), zero), 3, 1.0 / 3, 0, ErrWarning},
		{Lt(Min(e, zero), zero), 3, 1.0 / 3, 0, ErrWarning},
		{Eq(Value(If(Lt(x, y), huge).Else(e)), Mul(Const(4), y)), 1e308, 1.5e308, 0, ErrWarning},
	} {
		if got, err := Must(transform.Apply(testOf(c.guard), beta.Dynamic())).Eval(c.x, c.y); got != c.want || err != c.err {
			t.Errorf("%v at (%v, %v): got %v, %v; want %v, %v", c.guard, c.x, c.y, got, err, c.want, c.err)
		}
	}
}
