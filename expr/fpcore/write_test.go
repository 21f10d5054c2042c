package fpcore_test

import (
	"cmp"
	"errors"
	"io"
	"maps"
	"math"
	"regexp"
	"strings"
	"testing"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/expr/exprtest"
	"github.com/stablefp/stablefp/expr/fpcore"
)

var notPlainASCII = regexp.MustCompile(`[^\n -~]`)

// roundTrip checks that core reads back, and returns its text.
func roundTrip(t *testing.T, core fpcore.Core) string {
	t.Helper()
	var out strings.Builder
	if err := fpcore.Write(&out, core); err != nil {
		t.Fatal(err)
	}
	text := out.String()
	back := converted(t, text)
	if !back.Func.Equal(core.Func) || back.Name != cmp.Or(core.Name, core.Func.Name()) ||
		!maps.Equal(back.Ranges, core.Ranges) || back.Omitted != nil || notPlainASCII.MatchString(text) {
		t.Fatalf("%.1000v on %v\nis written as\n%.1000s\nand read as %.1000v", core.Func, core.Ranges, text, back)
	}
	return text
}

var x = expr.Var("x")

func ofX(body expr.Stmt, opts ...expr.Option) fpcore.Core {
	return fpcore.Core{Func: expr.Must(expr.NewFunc("f", []expr.Variable{x}, body, opts...))}
}

func TestRandomProgramsReadBack(t *testing.T) {
	met := map[string]int{"let*": 0, "warning": 0, "loop-limit": 0, "(if (": 0, "\n    (let*": 0, "stablefp-float": 0,
		"(floor": 0, "(ceil": 0, "(trunc": 0, "(round": 0, "(fmod": 0, "(copysign": 0, "(hypot": 0}
	for _, format := range []expr.Format{expr.Binary64, expr.Binary32, {P: 11, Emin: 24}, {P: 5, Emin: 30}} {
		funcs := exprtest.Funcs(exprtest.WithFormat(format), exprtest.WithElementary(), exprtest.WithWarnings(), exprtest.WithDiscrete(), exprtest.WithSize(60))
		for seed := range 100 {
			text := roundTrip(t, fpcore.Core{Func: funcs.Example(seed)})
			for part := range met {
				met[part] += min(1, strings.Count(text, part))
			}
		}
	}
	for part, count := range met {
		if count < 10 {
			t.Errorf("only %d programs hold %q", count, part)
		}
	}
}

func TestSpecialFunctionsReadBack(t *testing.T) {
	body := expr.Expm1(expr.Log1p(expr.Log2(expr.Log10(expr.Cbrt(expr.Sinh(expr.Cosh(expr.Tanh(expr.Atanh(expr.Erf(expr.Erfc(x)))))))))))
	const want = "(expm1 (log1p (log2 (log10 (cbrt (sinh (cosh (tanh (atanh (erf (erfc x)))))))))))"
	if text := roundTrip(t, ofX(body, expr.WithAccuracy(expr.Accuracy{ULPs: 2}))); !strings.Contains(strings.Join(strings.Fields(text), " "), want) {
		t.Error(text)
	}
}

func TestNamesStayText(t *testing.T) {
	names := []string{"x", "t1", "arg1", "PI", "TRUE", "if", "sin", "-1", "+inf.0", ":pre", "a b", "a)(", `"\`, ";", "θ", "%41", "\x00\xff\r\n", strings.Repeat("long", 99)}
	var params []expr.Variable
	sum, ranges := expr.Const(0), expr.Ranges{}
	for i, name := range names {
		params, ranges[name] = append(params, expr.Var(name)), expr.Interval{Lo: 0, Hi: float64(i)}
		sum = expr.Add(expr.Mul(sum, sum), expr.Var(name))
	}
	for _, name := range append(names, "") {
		roundTrip(t, fpcore.Core{Func: expr.Must(expr.NewFunc(name, params, sum)), Ranges: ranges})
		roundTrip(t, fpcore.Core{Name: name, Func: ofX(x).Func})
		roundTrip(t, ofX(x, expr.WithName(name)))
	}
}

func TestConstantsAreExact(t *testing.T) {
	for want, n := range map[string]expr.Num{
		"0.1": expr.Literal("0.1"), "3602879701896397/36028797018963968": expr.Const(0.1), "-1/3": expr.Literal("-1/3"),
		"6.02e23": expr.Literal("6.02e23"), "-1e-400": expr.Literal("-1e-400"), "1.25e-9": expr.Literal("125e-11"),
		"1000": expr.Const(1000), "0": expr.Const(0), "(- 0))": expr.Const(math.Copysign(0, -1)),
	} {
		if text := roundTrip(t, ofX(n)); !strings.HasSuffix(text, " "+want+")\n") {
			t.Errorf("want %s in %s", want, text)
		}
	}
	for _, n := range []expr.Num{expr.Const(math.MaxFloat64), expr.Const(-5e-324), expr.Literal("0x1p-20000"), expr.Literal("1e-19000")} {
		roundTrip(t, ofX(n))
	}
	roundTrip(t, ofX(expr.Const(0.1), expr.WithFormat(expr.Binary32)))
}

func TestRangesAndAccuraciesReadBack(t *testing.T) {
	core := ofX(expr.Exp(x), expr.WithAccuracy(expr.Accuracy{ULPs: 0.5}),
		expr.WithAccuracy(expr.Accuracy{ULPs: 0.1, Absolute: 1e-300, Domain: []expr.Interval{{Lo: 0.1, Hi: math.Inf(1)}}}, expr.OpPow))
	for _, r := range []expr.Interval{{Lo: 0.1, Hi: 0.3}, {Lo: math.Inf(-1), Hi: 5e-324}, {Lo: -math.MaxFloat64, Hi: math.Inf(1)}} {
		core.Ranges = expr.Ranges{"x": r}
		roundTrip(t, core)
	}
}

func TestLargeProgramsAreWrittenInLinearSize(t *testing.T) {
	var doubled, chain expr.Num = x, x
	for range 100 {
		doubled = expr.Add(doubled, doubled)
	}
	for range 12_000 {
		chain = expr.Sqrt(chain)
	}
	loop := func(limit int) expr.Num {
		return expr.Loop(limit, []expr.State{{Var: x, Init: x, Next: expr.Sqrt(x)}}, expr.Gt(x, expr.Const(1)), x)
	}
	long := expr.Literal("0." + strings.Repeat("123", 300))
	repeated := long
	for range 1000 {
		repeated = expr.Mul(repeated, long)
	}
	// The longer loop nests its conditionals deeper than Parse would read.
	for _, body := range []expr.Num{doubled, chain, repeated, loop(1000), loop(6000)} {
		core := ofX(body)
		if size := len(roundTrip(t, core)); size > 80*core.Func.Size() {
			t.Errorf("%d nodes take %d bytes", core.Func.Size(), size)
		}
	}
}

type failingWriter struct{}

func (failingWriter) Write([]byte) (int, error) { return 0, io.ErrClosedPipe }

func TestWriteErrors(t *testing.T) {
	good := ofX(x)
	for want, core := range map[string]fpcore.Core{
		"is nil":          {},
		"array":           last(t, `(FPCore () (array))`),
		"not a parameter": {Func: good.Func, Ranges: expr.Ranges{"y": {}}},
		"[1, 0]":          {Func: good.Func, Ranges: expr.Ranges{"x": {Lo: 1}}},
		"NaN":             {Func: good.Func, Ranges: expr.Ranges{"x": {Lo: math.NaN()}}},
	} {
		var out strings.Builder
		if err := fpcore.Write(&out, good, core); err == nil || !strings.Contains(err.Error(), want) || out.Len() > 0 {
			t.Errorf("got %v after %d bytes, want %q", err, out.Len(), want)
		}
	}
	if err := fpcore.Write(failingWriter{}, good); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("a failing writer: %v", err)
	}
	if err := fpcore.Write(nil, good); err == nil {
		t.Error("a nil writer passes")
	}
}

// An accuracy for all functions covers hypot, which stored texts do not list.
func TestAccuracyForHypotIsWrittenOnlyIfUsed(t *testing.T) {
	all := expr.WithAccuracy(expr.Accuracy{ULPs: 0.5})
	if text := roundTrip(t, ofX(expr.Sin(x), all)); strings.Contains(text, "hypot") {
		t.Error(text)
	}
	if text := roundTrip(t, ofX(expr.Hypot(x, x), all)); !strings.Contains(text, "(hypot 0.5 0") {
		t.Error(text)
	}
}
