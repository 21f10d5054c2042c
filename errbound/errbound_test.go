package errbound_test

import (
	"context"
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/stablefp/stablefp/errbound"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/expr/fpcore"
)

// program reads a body in x, y, z and w, written in FPCore.
func program(t testing.TB, body string, opts ...expr.Option) *expr.Func {
	t.Helper()
	cores, err := fpcore.Parse(strings.NewReader("(FPCore (x y z w) " + body + ")"))
	if err != nil || cores[0].Err != nil {
		t.Fatal(body, err, cores)
	}
	return expr.Must(cores[0].Func.With(opts...))
}

func cube(lo, hi float64) expr.Ranges {
	r := expr.Interval{Lo: lo, Hi: hi}
	return expr.Ranges{"x": r, "y": r, "z": r, "w": r}
}

func mustBound(t testing.TB, f *expr.Func, ranges expr.Ranges, opts ...errbound.Option) errbound.Report {
	t.Helper()
	report, err := errbound.Of(f, ranges, opts...)
	if err != nil {
		t.Fatal(err)
	}
	return report
}

const det = "(- (* x y) (* z w))"

func TestPaperFigures(t *testing.T) {
	for want, opt := range map[float64]errbound.Option{0x1p-38: nil, 6.4801497501321145e-12: errbound.RoundedInputs()} {
		if got := mustBound(t, program(t, det), cube(-100, 100), opt).Stable; got != want {
			t.Errorf("the determinant's bound is %v, want %v", got, want)
		}
		report := mustBound(t, program(t, "(if (> "+det+" 0) 1 (if (< "+det+" 0) -1 0))"), cube(-100, 100), opt)
		if report.Stable != 0 || report.Unstable < 1 || report.Unstable > 2 || report.Range != (expr.Interval{Lo: -1, Hi: 1}) {
			t.Errorf("eps_line:\n%v", report)
		}
		for _, test := range report.Tests {
			if test.Epsilon != want || test.Stable {
				t.Errorf("%+v, want an unstable test with ε = %v", test, want)
			}
		}
	}
}

func TestStableError(t *testing.T) {
	for _, c := range []struct {
		body         string
		lo, hi, most float64
	}{
		{"(- x y)", 1.5, 3, 0}, // Sterbenz
		{"(* 8 (- (fabs x)))", -5, 5, 0},
		{"(/ x 4)", 1, 5, 0},
		{"(- (* x y) (* x y))", -5, 5, 0},
		{"(let ([t (+ x 1000)]) (- (- t 1000) (- t 1001)))", 1, 2, 0}, // the shared rounding cancels
		{"(/ x 4)", 0, 1, 0x1p-1074},
		{"(sqrt (+ (* (- x z) (- x z)) (* (- y w) (- y w))))", -100, 100, 2e-13},
		{"(sqrt (+ (pow (- x z) 2) (pow (- y w) 2)))", -100, 100, 2e-13},
		{"(sqrt (fma (- x z) (- x z) (* y y)))", -100, 100, 2e-13},
		{"(sqrt (- 1 (pow x 2)))", -1, 1, 2e-8},
		{"(sqrt (* -2 (log x)))", 0.5, 1, 1e-7},
		{"(sqrt (exp x))", -800, 0, 1e-15},
		{"(acos (cos x))", 0, 3, 1e-7},
		{"(let ([s (sin (- x 0.3))]) (sqrt (* (* (cos y) s) s)))", -1, 1, 1e-14},
		{"(if (> x 1) (/ 1 x) 0)", -10, 10, 0x1p-54},
		{"(if (> x 1) (/ 1 x) (if (< x -1) (/ 1 x) 0))", -10, 10, 0x1p-54},
		{"(if (!= x y) (/ 1 (- x y)) 0)", 1, 2, 0.5},
		{"(if (>= x y) (sqrt (- x y)) 0)", -2, 2, 3e-8},
		{"(if (>= " + det + " 0) (sqrt " + det + ") 0)", -2, 2, 1e-7},
		{"(if (> (fabs " + det + ") 0.001) (/ 1 " + det + ") 0)", -2, 2, 1e-9},
		{"(if (or (> " + det + " 0.001) (< " + det + " -0.001)) (/ 1 " + det + ") 0)", -2, 2, 1e-9},
		{"(if (<= (fabs x) 1) (sqrt (- 1 (* x x))) 0)", -3, 3, 1e-7},
		{"(if (> x 0.3) (log x) (exp x))", -3, 3, 1e-14},
		{"(+ (if (< x y) (- y x) (- x y)) 1)", 0, 1, 0x3p-54},
	} {
		report, err := errbound.Of(program(t, c.body), cube(c.lo, c.hi), errbound.WithSteps(100_000))
		if err != nil || report.Stable > c.most {
			t.Errorf("%s on [%v, %v]: %g, %v; want at most %g", c.body, c.lo, c.hi, report.Stable, err, c.most)
		}
	}
}

func TestUnstableError(t *testing.T) {
	for _, c := range []struct {
		body        string
		least, most float64
	}{
		{"(if (< (* x x) 2) x (+ x 1e-9))", 0, 2e-9},
		{"(if (< (+ (* x x) (* y y)) 5) (* x z) (+ (* x z) 1e-9))", 1e-9, 2e-9},
		{"(if (< (* x y) (* z w)) (* x y) (* z w))", 1e-17, 2e-15},
		{"(let ([d " + det + "]) (if (< d 0) (- d) d))", 1e-17, 2e-15},
		{"(let ([d " + det + "]) (if (< d 0) 0 (sqrt d)))", 1e-9, 1e-7},
		{"(* 10 (if (< (* x y) 3) 1 2))", 10, 10},
		{"(if (< (- x y) 0) 1 2)", 0, 0},
	} {
		report := mustBound(t, program(t, c.body), cube(1, 2), errbound.WithSteps(100_000))
		if report.Unstable < c.least || report.Unstable > c.most {
			t.Errorf("%s: %g, want from %g to %g", c.body, report.Unstable, c.least, c.most)
		}
	}
}

func TestStability(t *testing.T) {
	for cond, want := range map[string]bool{
		"(< x y)":                       true,
		"(== (- x y) 0)":                true,
		"(> 0 (* 3 (+ x y)))":           true,
		"(>= (* x x) 0)":                true,
		"(> (+ x 1) x)":                 true,
		"(and (> x 11) (< (* x y) z))":  true, // never reached
		"(> (* x y) 0)":                 false,
		"(< (+ x y) 1)":                 false,
		"(< x 0.1)":                     true, // the literal rounds up
		"(<= x 0.1)":                    false,
		"(and (> x 1) (< (/ y x) 0.5))": false,
	} {
		tests, err := errbound.Tests(program(t, "(if "+cond+" 1 2)"), cube(-10, 10))
		if err != nil || tests[len(tests)-1].Stable != want {
			t.Errorf("%s: %+v, %v; want Stable = %v", cond, tests, err, want)
		}
	}
}

func TestEpsilonCoversEveryPath(t *testing.T) {
	f := program(t, "(if (< x 1) (if (< (* x 3) y) 1 2) (if (and (> x 900) (< (* x 3) y)) 3 4))")
	for _, test := range mustBound(t, f, cube(0, 1000)).Tests {
		if strings.Contains(test.Cond.String(), "3") && test.Epsilon != 0x1p-42 {
			t.Errorf("%+v, want half an ulp of 3,000", test)
		}
	}
}

func TestTestsIgnoreResults(t *testing.T) {
	f := program(t, "(if (> x 1) (if (< (/ 1 x) 0.5) (/ z 0) (exp 1e9)) (/ 1 x))")
	if tests, err := errbound.Tests(f, expr.Ranges{"x": {Lo: -10, Hi: 10}}); err != nil || len(tests) != 2 {
		t.Errorf("got %v, %v", tests, err)
	}
}

// A program sees only float values, so a test must allow for every real behind one in range.
func TestTestsCoverRealsJustOutOfRange(t *testing.T) {
	rounded, uncertain := errbound.RoundedInputs(), errbound.WithUncertainty("x", 0.5)
	for _, c := range []struct {
		cond   string
		lo, hi float64
		opts   []errbound.Option
	}{
		{"(>= x 1)", 1, 2, []errbound.Option{rounded}},
		{"(>= x 1)", 1, 2, []errbound.Option{uncertain}},
		{"(>= x 0)", 0, 1, []errbound.Option{rounded}}, // −10⁻⁴⁰⁰ underflows into the range
		{"(<= x 0)", -1, 0, []errbound.Option{rounded}},
		{"(and (>= x -0.5) (< (sqrt y) 2))", 0, 1, []errbound.Option{rounded, uncertain}},
	} {
		if tests, err := errbound.Tests(program(t, "(if "+c.cond+" 1 2)"), cube(c.lo, c.hi), c.opts...); err != nil || tests[0].Stable {
			t.Errorf("%s: got %+v, %v", c.cond, tests, err)
		}
	}
	if _, err := errbound.Tests(program(t, "(if (< (sqrt x) 0.5) 1 2)"), cube(0, 1), rounded); err != nil {
		t.Errorf("a range from zero did not state the sign: %v", err)
	}
	largest := program(t, "(if (<= x 0x1.fffffffffffffp1023) 1 2)")
	if tests, err := errbound.Tests(largest, cube(1, math.MaxFloat64), rounded); !errors.Is(err, errbound.ErrOverflow) {
		t.Errorf("a real past the largest float rounds to it, but got %+v, %v", tests, err)
	}
}

// Cutting y at zero gains nothing, but no slicing of x can do without it.
func TestSymmetricRangeIsCut(t *testing.T) {
	f := program(t, "(let ([n (+ (* x x) (* y y))]) (if (> n 1e-8) (/ x n) 0))")
	if got := mustBound(t, f, cube(-10, 10)).Stable; got > 1e-10 {
		t.Errorf("the bound is %g, for results up to 10⁴", got)
	}
}

func TestNegativeZeroInAtan2(t *testing.T) {
	f := program(t, "(atan2 (- x) -1)")
	got, _ := f.Eval(0, 0, 0, 0)
	if report := mustBound(t, f, cube(-1, 0)); got != -math.Pi || report.Stable < 2*math.Pi {
		t.Errorf("the float result at 0 is %v, the real one π, and the bound %v", got, report.Stable)
	}
}

func TestErrors(t *testing.T) {
	cancelled, cancel := context.WithCancel(context.Background())
	cancel()
	var noContext context.Context
	narrow := expr.WithAccuracy(expr.Accuracy{ULPs: 1, Domain: []expr.Interval{{Lo: 0, Hi: 1}}}, expr.OpSin)
	sum := program(t, "(+ x y)")
	for _, c := range []struct {
		f      *expr.Func
		ranges expr.Ranges
		opt    errbound.Option
		is     error
		text   string
	}{
		{program(t, "(+ 1 (/ 1 (- x y)))"), cube(1, 2), nil, errbound.ErrDomain, "division by zero in 1/(x - y)"},
		{program(t, "(sqrt (- x 1.5))"), cube(1, 2), nil, errbound.ErrDomain, "negative number in sqrt(x - 1.5)"},
		{program(t, "(log x)"), cube(0, 2), nil, errbound.ErrDomain, "log(x)"},
		{program(t, "(sin x)", narrow), cube(0, 2), nil, errbound.ErrDomain, "sin(x) may leave the domain of the error model of sin: [0, 1]"},
		{program(t, "(/ 1 (+ (- (* x x) x) 1))"), cube(0, 2), errbound.WithSteps(0), errbound.ErrDomain, "budget"},
		{program(t, "(* x y)"), cube(0, 1e200), nil, errbound.ErrOverflow, "overflow in x*y"},
		{program(t, "x", expr.WithFormat(expr.Binary32)), cube(0, 1e39), errbound.RoundedInputs(), errbound.ErrOverflow, "overflow in x"},
		{program(t, "x", expr.WithFormat(expr.Binary32)), cube(0.1, 0.1), nil, errbound.ErrRange, "x holds no value of binary32"},
		{sum, expr.Ranges{"x": {}}, nil, errbound.ErrRange, "none is given for y"},
		{sum, cube(2, 1), nil, errbound.ErrRange, "for x is reversed"},
		{sum, cube(math.NaN(), 1), nil, errbound.ErrRange, "NaN"},
		{sum, cube(0, math.Inf(1)), nil, errbound.ErrRange, "not finite"},
		{sum, cube(0, 1), errbound.WithContext(cancelled), context.Canceled, ""},
		{sum, cube(0, 1), errbound.WithContext(noContext), nil, "context is nil"},
		{sum, cube(0, 1), errbound.WithSteps(-1), nil, "negative"},
		{sum, cube(0, 1), errbound.WithUncertainty("q", 1), nil, `"q" has an uncertainty`},
		{sum, cube(0, 1), errbound.WithUncertainty("x", math.NaN()), nil, "uncertainty of x"},
		{nil, nil, nil, nil, "nil"},
		{&expr.Func{}, nil, nil, nil, "NewFunc"},
	} {
		_, err := errbound.Of(c.f, c.ranges, c.opt)
		if err == nil || c.is != nil && !errors.Is(err, c.is) || !strings.HasPrefix(err.Error(), "errbound: ") || !strings.Contains(err.Error(), c.text) {
			t.Errorf("got %v, want %v with %q", err, c.is, c.text)
		}
	}
}

// The search compares floats at each step, so one fused or misrounded operation
// in it would change these last digits.
func TestSameOnEveryMachine(t *testing.T) {
	f := program(t, "(if (< (* x y) (sin z)) (/ (exp x) (+ 3.1 (* y w))) (atan (- (* x z) (pow 1.5 w))))",
		expr.WithAccuracy(expr.Accuracy{ULPs: 1}))
	report := mustBound(t, f, cube(-1.3, 1.1), errbound.WithSteps(30_000))
	got := [...]float64{report.Stable, report.Unstable, report.Range.Lo, report.Range.Hi, report.Tests[0].Epsilon}
	if want := [...]float64{1.0705761295653635e-15, 2.8623720165145374, -1.2482508429353896, 1.798901810746369, 2.220446049250313e-16}; got != want {
		t.Errorf("got %#v, want %v", got, want)
	}
}

func TestAffineFormsAreTheSameOnEveryMachine(t *testing.T) {
	f := program(t, "(while* (< i 60) ([i 0 (+ i 1)] [e 0 (- y (sin x))] [x x (+ x (* 0.3 (if (> e 0.2) 0.2 e)))]) x)",
		expr.WithAccuracy(expr.Accuracy{ULPs: 1}))
	report := mustBound(t, f, cube(0.1, 0.7), errbound.WithSteps(30_000))
	got := [...]float64{report.Stable, report.Unstable, report.Relative, report.Range.Lo, report.Range.Hi}
	if want := [...]float64{4.3060836753059903e-16, 4.3061392913709897e-16, 1.8502053942993383e-15, 0.08864223204678859, 0.79704049867139}; got != want {
		t.Errorf("got %#v, want %v", got, want)
	}
}

func TestReportRoundsOutward(t *testing.T) {
	got := errbound.Report{Stable: 1.00001e-9, Unstable: 9.9991, Range: expr.Interval{Lo: -1.00001, Hi: -0.99999}}.String()
	if want := "stable error    1.001e-09\nunstable error  10\nrange           [-1.001, -0.9999]"; got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}
