package fpcore_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"reflect"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/expr/fpcore"
	"github.com/stablefp/stablefp/internal/testkit/seeded"
)

// last returns the last program in text.
func last(t *testing.T, text string, opts ...fpcore.Option) fpcore.Core {
	t.Helper()
	cores, err := fpcore.Parse(strings.NewReader(text), opts...)
	if err != nil {
		t.Fatalf("%.200s: %v", text, err)
	}
	return cores[len(cores)-1]
}

func converted(t *testing.T, text string, opts ...fpcore.Option) fpcore.Core {
	t.Helper()
	core := last(t, text, opts...)
	if core.Err != nil {
		t.Fatalf("%.200s: %v", text, core.Err)
	}
	return core
}

func TestValues(t *testing.T) {
	for body, want := range map[string]float64{ // at x = 3, y = 5
		`(- (- x) (/ y 2))`:                                                -5.5,
		`(fma x y (fmin (fabs -1) (fmax x y)))`:                            16,
		`(+ -010/4 (+ 0x1.8p1 (digits 3 -1 2)))`:                           2,
		`(+ .5 (+ 1E1 (+ 010 (+ 0XA 2.))))`:                                32.5,
		`(+ (exp2 x) (+ (fdim x y) (fdim y x)))`:                           10,
		`(cast (! :precision (float 11 64) (- x)))`:                        -3,
		`(! :precision binary80 :round toZero x)`:                          3,
		`(let ([x y] [y x]) (- x y))`:                                      2,
		`(let* ([x y] [y x]) (- x y))`:                                     0,
		`(let* ([a x] [a (+ a a)] [b a]) (+ a b))`:                         12,
		`(let ([PI 2] [sin 1]) (+ PI sin))`:                                3,
		`(let ([a 1]) (let ([a 2] [b a]) (- a b)))`:                        1,
		`(let ([p (< x y)]) (let ([x 9]) (if p x 0)))`:                     9,
		`(let ([a x]) (let ([p (< a 4)]) (let ([a y]) (if p a 0))))`:       5,
		`(if (let ([d (- x y)]) (< d 0)) 1 0)`:                             1,
		`(if (if (< x y) (> x 4) TRUE) 1 0)`:                               0,
		`(if (if (> x y) FALSE (< x 4)) 1 0)`:                              1,
		`(if (< 1 x y 6) (if (<= x y x) 1 2) 3)`:                           2,
		`(if (!= x y x) 1 (if (!= x y 4) 2 3))`:                            2,
		`(if (or (not (== x 3 x)) (and) (or)) 1 0)`:                        1,
		`(if (isnan (sqrt (- x))) 1 0)`:                                    1,
		`(while (< a y) ([a 0 (+ a 1)] [b 0 (+ b a)]) b)`:                  10,
		`(while* (< a y) ([a 0 (+ a 1)] [b 0 (+ b a)]) b)`:                 15,
		`(while FALSE ([x 1 x] [b x b]) b)`:                                3,
		`(while* FALSE ([x 1 x] [b x b]) b)`:                               1,
		`(while go ([go TRUE (< a y)] [a x (+ a 1)]) a)`:                   6,
		`(if (while (< a y) ([a x (+ a 1)]) (== a 5)) 1 0)`:                1,
		`(while (< a 1) ([a 0 (+ a 0.1)] [n 0 (+ n 1)]) n)`:                11,
		`(for ([i y]) ([a 0 (+ a i)] [b 0 a]) (- a b))`:                    4,
		`(for* ([i 3]) ([a 0 (for ([j i]) ([s a (+ s x)]) s)] [b 0 a]) b)`: 9,
		`(+ (floor (/ x 2)) (* (ceil (/ y 2)) (trunc (/ y -2))))`:          -5,
		`(copysign (round (/ y 2)) (- (fmod y x) (hypot x 4)))`:            -3,
		`(twice (twice y x) x)`:                                            11,
	} {
		core := converted(t, `(FPCore twice (x y) (- (* 2 x) y)) (FPCore (x y) `+body+`)`, fpcore.WithLoopLimit(20))
		if got, err := core.Func.Eval(3, 5); got != want || err != nil {
			t.Errorf("%s = %v, %v; want %v", body, got, err, want)
		}
	}
}

func TestOwnDefinitionOfFloorWins(t *testing.T) {
	if got, _ := converted(t, `(FPCore floor (x) (- x)) (FPCore (x) (floor x))`).Func.Eval(2); got != -2 {
		t.Errorf("got %v", got)
	}
}

func TestOwnDefinitionOfErfReadsAsAnyCall(t *testing.T) {
	const text = `(FPCore erf (x) (- x)) (FPCore (x) :pre (< (erf x) 1) (let ([a (* x x)]) (erf a)))`
	got, want := converted(t, text), converted(t, strings.ReplaceAll(text, "erf", "own"))
	if !expr.Equal(got.Func.Body(), want.Func.Body()) || !expr.Equal(got.Pre, want.Pre) {
		t.Errorf("got %v if %v, want %v if %v", got.Func, got.Pre, want.Func, want.Pre)
	}
}

func TestTrees(t *testing.T) {
	x, a, one := expr.Var("x"), expr.Var("a"), expr.Const(1)
	const text = `(FPCore (x) (let ([a (* x 0.1)]) (if (< a 1) a (if (> x 1) x 1))))`
	want := expr.Let(a, expr.Mul(x, expr.Literal("1/10")), expr.If(expr.Lt(a, one), a).ElseIf(expr.Gt(x, one), x).Else(one))
	if got := converted(t, text).Func.Body(); !expr.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	for text, want := range map[string]expr.Num{
		`(while (< a 1) ([a x (+ a a)]) a)`: expr.Loop(1000, []expr.State{{Var: a, Init: x, Next: expr.Add(a, a)}}, expr.Lt(a, one), a),
		// Rounding cannot move this test, so it goes.
		`(while (< i 2) ([i 0 (+ i 1)] [x x (* x i)]) x)`: expr.Mul(expr.Mul(x, expr.Const(0)), one),
	} {
		if got := converted(t, `(FPCore (x) `+text+`)`).Func; !got.Equal(expr.Must(got.WithBody(want))) {
			t.Errorf("%s gives %.300v", text, got)
		}
	}
}

func TestInexactCountersKeepTheirTests(t *testing.T) {
	for _, text := range []string{
		`(FPCore () (while (< a 1) ([a 0 (+ a 0.1)]) a))`,
		`(FPCore () (while (< a 1) ([a 0 (+ a (/ 1 3))]) a))`,
		`(FPCore () :precision binary32 (while (< a 16777218) ([a 16777216 (+ a 1)]) a))`,
	} {
		if body := converted(t, text, fpcore.WithLoopLimit(12)).Func.String(); !strings.Contains(body, " < ") {
			t.Errorf("%s lost its test: %s", text, body)
		}
	}
}

func TestLoopLimit(t *testing.T) {
	for _, bound := range []string{"3", "x"} {
		text := `(FPCore (x) (while (< i ` + bound + `) ([i 0 (+ i 1)]) i))`
		for limit, want := range map[int]error{0: expr.ErrLoopLimit, 2: expr.ErrLoopLimit, 3: nil} {
			if _, err := converted(t, text, fpcore.WithLoopLimit(limit)).Func.Eval(3); err != want {
				t.Errorf("%s with limit %d: %v", text, limit, err)
			}
		}
	}
}

func TestFormats(t *testing.T) {
	for text, want := range map[string]expr.Format{
		`(FPCore (x) x)`: expr.Binary64,
		`(FPCore (x) :precision binary32 :round nearestEven x)`:                expr.Binary32,
		`(FPCore (x) :precision (float 8 32) x)`:                               expr.Binary32,
		`(FPCore (x) :precision (float 5 16) (! :precision binary16 (- x)))`:   {P: 11, Emin: 24},
		`(FPCore ((! :precision binary32 x)) (! :precision binary32 (+ x 1)))`: expr.Binary32,
	} {
		if got := converted(t, text).Func.Format(); got != want {
			t.Errorf("%s is in %v, want %v", text, got, want)
		}
	}
}

func TestProgramErrors(t *testing.T) {
	unsupported, syntax, tooLarge := fpcore.ErrUnsupported, fpcore.ErrSyntax, expr.ErrTooLarge
	for _, c := range []struct {
		text, says string
		is         error
	}{
		{`(x) (asinh x)`, "asinh", unsupported},
		{`(x) (tensor ([i 2]) x)`, "tensor", unsupported},
		{`((v 3)) 1`, "tensor argument", unsupported},
		{`(x) (while FALSE ([a x (tgamma a)]) a)`, "tgamma", unsupported},
		{`(x) (while TRUE ([a x a]) (array a))`, "array", unsupported},
		{`(x) (for ([i 2] [j 2]) () x)`, "one index", unsupported},
		{`(x) :precision (float 4 7) (for ([i x]) () x)`, "index", unsupported},
		{`(x) (< x 1)`, "Boolean", unsupported},
		{`(x) (+ x INFINITY)`, "INFINITY", unsupported},
		{`(x) :round toZero x`, "toZero", unsupported},
		{`(x) (! :round toPositive (+ x x))`, "toPositive", unsupported},
		{`(x) :precision binary80 x`, "binary80", unsupported},
		{`(x) :precision (posit 1 16) x`, "posit", unsupported},
		{`(x) :precision (float 11 32) x`, "(float 11 32)", unsupported},
		{`(x) (! :precision binary32 (cast x))`, "mixed precision", unsupported},
		{`(x) (+ x (! :precision binary32 0.1))`, "mixed precision", unsupported},
		{`(x) :precision binary32 (good x)`, "mixed precision", unsupported},
		{`(x) :precision binary32 1e39`, "overflows binary32", unsupported},
		{`self (x) (self x)`, "self", unsupported},
		{`(x) (+ x y)`, "y is not bound", syntax},
		{`(x x) x`, "repeated", syntax},
		{`(x) (+ x x x)`, "takes 2", syntax},
		{`(x) (good x x)`, "takes 1", syntax},
		{`(x) (if x 1 2)`, "truth value is needed", syntax},
		{`(x) (if TRUE 1 FALSE)`, "one branch", syntax},
		{`(x) (let ([a 1] [a 2]) a)`, "twice", syntax},
		{`(x) (while (< x 1) ([a 1 TRUE]) x)`, "both a number", syntax},
		{`(x) :pre (< x 1) :pre (< x 2) x`, "twice", syntax},
		{`(x) (digits 1 1 1)`, "base", syntax},
		{`(x) 1.2.3`, "column 13", syntax},
		{`(x) 1/0`, "1/0 is not a number", syntax},
		{`(x) (+ x 0.5f0)`, "0.5f0 is not a number", syntax},
		{`(x) (+ x -0.5f0)`, "-0.5f0", syntax},
		{`(x) (+ x #s(literal 1/2 binary64))`, "#s(literal", syntax},
		{`(x) (1+ x)`, "1+ is not", syntax},
		{`(x) 1,5`, "U+002C", syntax},
		{"(x) \u22121", "U+2212", syntax},
		{"(x) \x1bc", `"\x1bc"`, syntax},
		{"(x) :pre\u200b (< 0 x) x", "U+200B", syntax},
		{`(x') x'`, "U+0027", syntax},
		{`(x) x x`, "one expression", syntax},
		{`(x) :name "caf` + "\xe9" + `" x`, "UTF-8", syntax},
		{`(x) 1e999999999`, "exponent", tooLarge},
		{`(x) 0x1p-99999999999999999999`, "exponent", tooLarge},
		{`(x) (digits 1 999999999 10)`, "bits", tooLarge},
		{`(x) (if (!=` + strings.Repeat(" x", 5000) + `) 1 0)`, "written out", tooLarge},
	} {
		cores, err := fpcore.Parse(strings.NewReader("(FPCore good (x) x)\n(FPCore " + c.text + ")\n(FPCore () 1)"))
		if err != nil || len(cores) != 3 || cores[0].Err != nil || cores[2].Err != nil {
			t.Fatalf("%.60s stops the rest: %v, %v", c.text, cores, err)
		}
		var at *fpcore.Error
		if err := cores[1].Err; !errors.Is(err, c.is) || !errors.As(err, &at) || at.Line != 2 ||
			!strings.Contains(err.Error(), c.says) || cores[1].Func != nil {
			t.Errorf("%.60s: got %v, want %v with %q on line 2", c.text, err, c.is, c.says)
		}
	}
}

func TestSyntaxErrors(t *testing.T) {
	for text, want := range map[string]string{
		"(FPCore (x)\r\n  (+ x 1]":     "line 2, column 9",
		"\ufeff(FPCore (é) é))":        "line 1, column 15",
		"; (\r(FPCore (x) (+ x 1)":     "line 2, column 1",
		"(FPCore (x) :name \"a\\\" x)": "line 1, column 19",
		"(FPCore (x)\n\n caf\xe9)":     "line 3, column 5",
		"\xff\xfe(\x00F":               "cut off",
		"(FPCore (x) x) #| #| |#":      "line 1, column 16",
		"(FPCore (x) x) #;":            "ends too soon",
		"(define x 1)":                 "expected (FPCore",
	} {
		_, err := fpcore.Parse(strings.NewReader(text))
		if !errors.Is(err, fpcore.ErrSyntax) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestForeignTokensInPropertiesCostNothing(t *testing.T) {
	core := converted(t, `#| a #|nested|# (comment |# #;(FPCore (y) y)
		(FPCore (x) :herbie-preprocess (#s(symmetry-group (a b))) :a #s(b ")") :c '(d) :e #\( :f #t :g 0.5f0
		 :pre (and (<= 0 x 1) (< x 0.5f0)) #;(- x) (+ x #;#;2 3 1))`)
	if got, _ := core.Func.Eval(2); got != 3 || core.Ranges["x"].Hi != 1 || !reflect.DeepEqual(core.Omitted, []string{"(< x 0.5f0)"}) {
		t.Errorf("got %v on %v, omitting %q", core.Func, core.Ranges, core.Omitted)
	}
}

func TestEncodings(t *testing.T) {
	const text = "; note\n(FPCore (θ)\n :name \"two\nlines \\\"é\\\"\" ; note\n :pre (< 0 θ 1)\n θ)\n"
	wide := func(high, low int) string {
		var data []byte
		for _, unit := range utf16.Encode([]rune("\ufeff" + text)) {
			data = append(data, byte(unit>>high), byte(unit>>low))
		}
		return string(data)
	}
	for _, variant := range []string{
		text, "\ufeff" + text + "\ufeff" + text, wide(8, 0), wide(0, 8), wide(0, 8)[2:], text + "\x1a", "; caf\xe9\n" + text,
		strings.ReplaceAll(text, "\n", "\r\n"), strings.ReplaceAll(text, "\n", "\r"),
	} {
		core := converted(t, variant)
		if core.Name != "two\nlines \"é\"" || !reflect.DeepEqual(core.Ranges, expr.Ranges{"θ": {Lo: 0, Hi: 1}}) {
			t.Errorf("%q gives %q, %v", variant, core.Name, core.Ranges)
		}
	}
}

func TestLimits(t *testing.T) {
	if _, err := fpcore.Parse(strings.NewReader(strings.Repeat("(", 1<<20))); !errors.Is(err, expr.ErrTooLarge) {
		t.Errorf("deep nesting: %v", err)
	}
	deep := "(FPCore (x) " + strings.Repeat("(- ", 9998) + "x" + strings.Repeat(")", 9999)
	if got, _ := converted(t, deep).Func.Eval(2); got != 2 {
		t.Errorf("9,998 negations of 2 give %v", got)
	}
	calls := "(FPCore f0 (x) (* x x))"
	for i := range 100 {
		calls += fmt.Sprintf("(FPCore f%d (x) (+ (f%d x) (f%[2]d x)))", i+1, i)
	}
	if got, _ := converted(t, calls).Func.Eval(1); got != math.Ldexp(1, 100) {
		t.Errorf("100 doubling calls give %v", got)
	}
}

func TestNestedLoopsAreRefused(t *testing.T) {
	if !seeded.Long() {
		t.Skip("it runs to the limit on work; needs -long")
	}
	const idle = `(FPCore (x) (for ([i 999]) ([a x (for ([j 999]) ([b a (for ([k 999]) ([c b c]) c)]) b)]) a))`
	if err := last(t, idle).Err; !errors.Is(err, expr.ErrTooLarge) || !strings.Contains(err.Error(), "WithLoopLimit") {
		t.Errorf("nested loops: %v", err)
	}
}

func TestArguments(t *testing.T) {
	if cores, err := fpcore.Parse(strings.NewReader(" ; nothing"), nil); len(cores) != 0 || err != nil {
		t.Errorf("an empty text and a nil option: %v, %v", cores, err)
	}
	if _, err := fpcore.Parse(iotest.ErrReader(io.ErrClosedPipe)); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("a failing reader: %v", err)
	}
	if _, err := fpcore.Parse(nil); err == nil {
		t.Error("a nil reader passes")
	}
	var none context.Context
	done, cancel := context.WithCancel(context.Background())
	cancel()
	for want, opt := range map[string]fpcore.Option{
		"limit is -1": fpcore.WithLoopLimit(-1), "limit is 50000": fpcore.WithLoopLimit(50_000),
		"is nil": fpcore.WithContext(none), "canceled": fpcore.WithContext(done),
	} {
		if _, err := fpcore.Parse(strings.NewReader("(FPCore () 1)"), opt); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{
		`(FPCore f (x y) :name "a\"b" :pre (let ([c (* 2 PI)]) (and (<= -1/3 x y c) (< (fabs y) (pow 2 -3)))) (let* ([a (- x)]) (if (!= a y 0x1p-3) E (fma a a 1e-3))))`,
		`(FPCore ((! :precision binary32 x)) :precision (float 8 32) (while* (and p (< i 3)) ([i 0 (+ i 1)] [p TRUE (not p)]) (cast (digits 1 -2 3))))`,
		`(FPCore g (x) (for ([i x]) ([s 0 (fdim s i)]) s)) (FPCore (y) (g (exp2 y))) ; end`,
		`(FPCore (a) :precision (stablefp-float 3 6) :stablefp-names ("" "%00" "+") :stablefp-accuracy ((exp 1 0 -1 1)) (if (isnan a) (! :stablefp warning NAN) (! :stablefp negative-zero (- 0))))`,
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		cores, err := fpcore.Parse(strings.NewReader(text), fpcore.WithLoopLimit(3))
		var at *fpcore.Error
		if err != nil && !errors.As(err, &at) {
			t.Fatalf("no place in %v", err)
		}
		for _, core := range cores {
			if core.Err == nil {
				roundTrip(t, core)
			} else if core.Func != nil || !errors.As(core.Err, &at) {
				t.Fatalf("got %v with %v", core.Func, core.Err)
			}
		}
	})
}
