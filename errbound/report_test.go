package errbound_test

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/stablefp/stablefp/beta"
	"github.com/stablefp/stablefp/errbound"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/transform"
)

const (
	countTo = "(while (< i x) ([i 0 (+ i 1)] [s 0 (+ s 0.1)]) s)"
	warning = "(! :stablefp warning NAN)"
)

func TestRunsWithoutResultAreReported(t *testing.T) {
	for _, c := range []struct {
		body         string
		hi           float64
		warns, limit bool
	}{
		{countTo, 1000, false, false},
		{countTo, 1001, false, true},
		{"(if (> x 3) " + warning + " x)", 3, false, false},
		{"(if (> x 3) " + warning + " x)", 4, true, false},
		{"(if (< (+ (- (* x x) (* 3 x)) 3) 0) " + warning + " x)", 4, false, false}, // only splitting shows it
		{"(if (!= (- (+ x 100) 100) x) " + warning + " x)", 2, true, false},         // only the float run warns
	} {
		report := mustBound(t, program(t, c.body), cube(1, c.hi), errbound.WithSteps(20_000))
		text := report.String()
		if report.MayWarn != c.warns || report.MayPassLimit != c.limit ||
			strings.Contains(text, "a warning") != c.warns || strings.Contains(text, "loop's limit") != c.limit {
			t.Errorf("%s up to %v:\n%.200s", c.body, c.hi, text)
		}
	}
}

func TestNoResultIsAnError(t *testing.T) {
	for _, c := range []struct {
		body, why string
		opt       errbound.Option
	}{
		{countTo, "each passes a loop's limit", nil},
		{"(if (> x 3) " + warning + " x)", "each ends in a warning", nil},
		{"x", "what is assumed", errbound.Assuming(expr.Lt(expr.Var("x"), expr.Const(2000)))},
	} {
		report, err := errbound.Of(program(t, c.body), cube(2000, 3000), c.opt)
		if !errors.Is(err, errbound.ErrNoResult) || !strings.Contains(err.Error(), c.why) || !math.IsInf(report.Stable, 1) {
			t.Errorf("%s: got %v and a bound of %v", c.body, err, report.Stable)
		}
	}
}

func TestOneUnboundedTestLeavesTheOthers(t *testing.T) {
	for bad, is := range map[string]error{
		"(< (sqrt x) 0.5)":        errbound.ErrDomain,
		"(< (* 1e308 (* 9 x)) 1)": errbound.ErrOverflow,
		"(< w 1)":                 errbound.ErrRange,
	} {
		f := program(t, "(+ (if "+bad+" (if (< x y) 1 2) 3) (if (and (> (fabs y) 0.5) (< (/ 1 y) 1.5)) 4 5))")
		report, err := errbound.Of(f, expr.Ranges{"x": {Lo: -1, Hi: 1}, "y": {Lo: -1, Hi: 1}}, errbound.WithSteps(20_000))
		if !errors.Is(err, is) || len(report.Tests) != 4 || !strings.Contains(report.String(), "no bound") {
			t.Fatalf("%s: got %v and\n%v", bad, err, report)
		}
		for i, test := range report.Tests {
			if (i == 0) != errors.Is(test.Err, is) || (i == 0) != (test.Epsilon > 1e-15) || test.Stable != (i == 1 || i == 2) {
				t.Errorf("%s: %+v", bad, test)
			}
		}
	}
}

func TestRelativeError(t *testing.T) {
	for _, c := range []struct {
		body                string
		lo, hi, least, most float64
	}{
		{"(* x 3)", 1e-30, 1e30, 0x1p-54, 0x1p-51},
		{"(/ (* x x) (+ x 1))", 1, 1000, 0x1p-53, 0x1p-51},
		{"(if (< (* x x) 2) x (* x 1.001))", 1, 2, 0.00099, 0.0011},
		{"(- (* x x) 2)", 1, 2, math.Inf(1), math.Inf(1)},
		{"(- x)", -1, 1, 0, 0},
	} {
		if got := mustBound(t, program(t, c.body), cube(c.lo, c.hi)).Relative; got < c.least || got > c.most {
			t.Errorf("%s: %g, want from %g to %g", c.body, got, c.least, c.most)
		}
	}
}

func TestChoices(t *testing.T) {
	for _, c := range []struct {
		body             string
		lo, hi           float64
		stable           bool
		most, mostParted float64
	}{
		{"(floor (* x 10))", 0, 100, false, 0, 1},
		{"(floor (* x 8))", 0, 100, true, 0, 0},
		{"(ceil (/ x 3))", 3.5, 5.5, true, 0, 0},
		{"(round (* x 0.1))", -9, 9, false, 0, 1},
		{"(* 0.1 (trunc x))", -9, 9, true, 2e-16, 0},
		{"(fmod x y)", 1, 9, true, 0, 0},
		{"(fmod (* x 3) 0.1)", 1, 9, false, 4e-15, 0.11},
		{"(copysign (* x 0.1) (+ y 2))", -1, 1, true, 2e-17, 0},
		{"(copysign 1 x)", 0, 1, false, 0, 2}, // −0 is in range
		{"(let ([t (* x 0.1)]) (sqrt (- t (floor t))))", 0, 100, false, 1e-7, 1},
	} {
		r := mustBound(t, program(t, c.body), cube(c.lo, c.hi), errbound.WithSteps(20_000))
		if len(r.Tests) != 1 || r.Tests[0].Choice == nil || r.Tests[0].Stable != c.stable ||
			r.Stable > c.most || r.Unstable > c.mostParted || r.Unstable < c.mostParted/2 {
			t.Errorf("%s:\n%v", c.body, r)
		}
	}
}

func TestArmsThatAgreeOnTheBoundary(t *testing.T) {
	for _, body := range []string{
		"(let ([e (- (* 0.3 x) y)]) (if (<= (fabs e) 0.7) (* 0.5 (* e e)) (* 0.7 (- (fabs e) 0.35))))",
		"(let ([s (+ (* x x) (* y y))] [r (+ z 3)]) (if (> s (* r r)) (/ (* x r) (sqrt s)) x))",
		"(let ([n (hypot x y)]) (if (> n 1.5) (* x (/ 1.5 n)) x))",
		"(let ([e (- x y)]) (if (< (fabs e) 0.3) 0 (- e (copysign 0.3 e))))",
		"(let ([t (/ x (+ y 3))]) (if (< t 0) 0 (if (> t 1) 1 (* (* t t) (- 3 (* 2 t))))))",
		"(let ([t (* x y)]) (if (and (< -1 t) (< t 1)) (- 1 (* t t)) 0))",
		"(if (< (* x 0.3) y) (exp (* x 0.3)) (exp y))",
	} {
		if r := mustBound(t, program(t, body), cube(-2, 2), errbound.WithSteps(60_000)); r.Unstable == 0 || r.Unstable > 1e-13 {
			t.Errorf("%s: the unstable error is %g", body, r.Unstable)
		}
	}
}

// The square root is defined only where x > y, and Static must warn elsewhere.
func TestStaticChecksWhatIsAssumed(t *testing.T) {
	x, y := expr.Var("x"), expr.Var("y")
	f := program(t, "(if (< (sqrt (- (/ (+ x y) 2) y)) 0.3) 1 2)")
	if _, err := transform.Apply(f, beta.Static(cube(0, 1))); !errors.Is(err, errbound.ErrDomain) {
		t.Errorf("with nothing assumed, got %v", err)
	}
	guarded, err := transform.Apply(f, beta.Static(cube(0, 1), errbound.Assuming(expr.Ge(x, expr.Add(y, expr.Literal("0.1"))))))
	if err != nil {
		t.Fatal(err)
	}
	// The float 0.5 + 0.1 is below the real 0.6, so it passes a plain float test and must not pass this one.
	for x, want := range map[float64]float64{0.9: 2, 0.61: 1, 0.6: 0, 0.55: 0, 0.2: 0} {
		if got, err := guarded.Eval(x, 0.5, 0, 0); errors.Is(err, expr.ErrWarning) != (want == 0) || err == nil && got != want {
			t.Errorf("at %v: got %v, %v", x, got, err)
		}
	}
	if _, err := transform.Apply(program(t, "x"), beta.Static(cube(0, 1), errbound.Assuming(expr.Lt(expr.Floor(x), y)))); err == nil {
		t.Error("a condition that cannot be checked was accepted")
	}
}

// The divisor may be zero on the whole box but not on its parts, whose figures
// must not be capped by ones that the whole box never got.
func TestDivisorIsBoundedBesideAFault(t *testing.T) {
	f := program(t, "(+ (fmod 1 (+ (- (* x x) x) 1)) (if (< (sqrt (- y 1)) 1) 1 2))")
	tests, err := errbound.Tests(f, cube(0, 2), errbound.WithSteps(20_000))
	if err == nil || len(tests) != 2 || tests[0].Err != nil || tests[0].DivisorEpsilon < 0x1p-52 || tests[0].DivisorEpsilon > 1e-14 {
		t.Errorf("got %+v, %v", tests, err)
	}
}
