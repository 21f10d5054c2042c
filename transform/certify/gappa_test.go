package certify_test

import (
	"context"
	"errors"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/stablefp/stablefp/beta"
	"github.com/stablefp/stablefp/errbound"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/expr/fpcore"
	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/transform"
	"github.com/stablefp/stablefp/transform/certify"
)

func needGappa(t *testing.T) {
	t.Helper()
	_, err := exec.LookPath("gappa")
	switch {
	case err != nil && *gappaAll:
		t.Fatal("-gappa needs gappa: ", err)
	case err != nil:
		t.Skip("gappa is not installed")
	}
}

// askGappa checks a script as a user would.
func askGappa(t *testing.T, script string) (accepted bool, output string) {
	t.Helper()
	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Minute)
	defer cancel()
	command := exec.CommandContext(ctx, "gappa")
	command.Stdin = strings.NewReader(script)
	printed, err := command.CombinedOutput()
	if ctx.Err() != nil {
		t.Fatal("gappa ran out of time")
	}
	return err == nil, string(printed)
}

// overXY reads a function of x and y, both in [lo, hi], from an FPCore body.
func overXY(t *testing.T, body string, lo, hi float64) (*expr.Func, expr.Ranges) {
	t.Helper()
	cores, err := fpcore.Parse(strings.NewReader("(FPCore (x y) " + body + ")"))
	if err != nil || cores[0].Err != nil {
		t.Fatal(body, err, cores)
	}
	return cores[0].Func, expr.Ranges{"x": {Lo: lo, Hi: hi}, "y": {Lo: lo, Hi: hi}}
}

func epsLineRanges() expr.Ranges {
	r := expr.Interval{Lo: -100, Hi: 100}
	return expr.Ranges{"vx": r, "vy": r, "sx": r, "sy": r}
}

func TestGappaEpsLine(t *testing.T) {
	needGappa(t)
	var script strings.Builder
	f, ranges := polycarp.EpsLine(), epsLineRanges()
	bounds, err := certify.Gappa(&script, f, ranges)
	if err != nil || len(bounds.Epsilons) != 1 || bounds.Result != 0 || bounds.ResultErr != nil {
		t.Fatal(bounds, err)
	}
	for side, epsilon := range bounds.Epsilons {
		if epsilon != 0x1p-38 {
			t.Errorf("the ε of %v is %g", side, epsilon)
		}
	}
	if accepted, output := askGappa(t, script.String()); !accepted || output != "" {
		t.Errorf("gappa says %q of\n%s", output, &script)
	}
	// An error of 3.6376e-12 is known, which is above 2⁻³⁸ less a part in 4096.
	if accepted, _ := askGappa(t, strings.Replace(script.String(), "<= 1b-38", "<= 4095b-50", 1)); accepted {
		t.Error("gappa accepts a bound that is too small")
	}

	guarded := expr.Must(transform.Apply(f, beta.Fixed(ranges, bounds.Epsilons)))
	if got, err := guarded.Eval(0, 1, 0x1.1p-38, 0); got != 1 || err != nil {
		t.Errorf("just above ε: %v, %v", got, err)
	}
	if _, err := guarded.Eval(0, 1, 0x1p-38, 0); !errors.Is(err, expr.ErrWarning) {
		t.Errorf("at ε: %v", err)
	}
}

// No claim may hide behind another, whatever their order and their conditions.
func TestGappaChecksEveryClaim(t *testing.T) {
	needGappa(t)
	f, ranges := overXY(t, "(if (< (* x y) 2) (/ x 3) (if (> (- x 0.1) 9) (* x x) (/ x (+ x y))))", 1, 2)
	var script strings.Builder
	if _, err := certify.Gappa(&script, f, ranges); err != nil {
		t.Fatal(err)
	}
	lines, rejected := strings.Split(script.String(), "\n"), 0
	for i, line := range lines {
		if difference, _, ok := strings.Cut(line, "| <= "); ok && strings.HasPrefix(line, "     -> ") {
			lines[i] = difference + "| <= 1b-70"
			if accepted, _ := askGappa(t, strings.Join(lines, "\n")); !accepted {
				rejected++
			}
			lines[i] = line
		}
	}
	if rejected != 4 { // two sides and two arms; no input takes x*x
		t.Errorf("%d bounds of 2⁻⁷⁰ are rejected in\n%s", rejected, &script)
	}
}

func TestGappaRefuses(t *testing.T) {
	needGappa(t)
	nan, unsupported := math.NaN(), certify.ErrUnsupported
	for _, c := range []struct {
		body   string
		lo, hi float64
		option errbound.Option
		kind   error
		words  string
	}{
		{"(+ 1 (sin x))", 0, 1, nil, unsupported, "the operation sin, in sin(x)"},
		{"(if (< (hypot x y) 1) 1 0)", 0, 1, nil, unsupported, "the operation hypot"},
		{"(if (< y 1) (fmod x 3) 0)", 0, 1, nil, unsupported, "the operation mod"},
		{"(copysign x (- y 0.1))", 0, 1, nil, unsupported, "the operation copysign"},
		{"(/ 1 (- x y))", 0, 1, nil, unsupported, "1/(x - y), which may be undefined"},
		{"(sqrt (- x 0.5))", 0, 1, nil, unsupported, "sqrt(x - 0.5), which may be undefined"},
		{"(/ (* x x) y)", 1e200, 2e200, nil, unsupported, "x*x, which may overflow"},
		{":precision binary32 (* x y)", 1, 1e20, nil, unsupported, "x*y, which may overflow"},
		{"(if (> x 0.5) (if (< (/ 1 x) y) 1 2) 0)", 0, 1, nil, unsupported, "1/x, which may"},
		{"(+ x y)", 0, 1, errbound.Assuming(expr.True()), unsupported, "Assuming"},
		{"(+ x y)", 1, 0, nil, errbound.ErrRange, "reversed"},
		{"(+ x y)", nan, 0, nil, errbound.ErrRange, "NaN"},
		{"(+ x y)", 0, math.Inf(1), nil, errbound.ErrRange, "not finite"},
		{":precision binary32 (+ x y)", 0.1, 0.1, nil, errbound.ErrRange, "holds no value of binary32"},
	} {
		f, ranges := overXY(t, c.body, c.lo, c.hi)
		var script strings.Builder
		bounds, err := certify.Gappa(&script, f, ranges, c.option)
		if !errors.Is(err, c.kind) || !strings.Contains(err.Error(), c.words) || script.Len() > 0 || !math.IsInf(bounds.Result, 1) {
			t.Errorf("%s: %v, %v, and %d bytes; want an error with %q", c.body, bounds, err, script.Len(), c.words)
		}
	}
	f, ranges := overXY(t, "(+ x y)", 0, 1)
	if _, err := certify.Gappa(io.Discard, f, nil); !errors.Is(err, errbound.ErrRange) {
		t.Errorf("no ranges: %v", err)
	}
	if _, err := certify.Gappa(io.Discard, nil, ranges); err == nil {
		t.Error("a nil function is accepted")
	}
	if _, err := certify.Gappa(nil, f, ranges); err == nil {
		t.Error("a nil writer is accepted")
	}
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	if _, err := certify.Gappa(io.Discard, f, ranges, errbound.WithContext(ctx)); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}

func TestGappaCoversTestsWithoutResult(t *testing.T) {
	needGappa(t)
	f, ranges := overXY(t, "(if (< (* x y) 2) (exp x) 0)", 1, 2)
	var script strings.Builder
	bounds, err := certify.Gappa(&script, f, ranges)
	if err != nil || len(bounds.Epsilons) != 1 || !math.IsInf(bounds.Result, 1) || !errors.Is(bounds.ResultErr, certify.ErrUnsupported) {
		t.Fatal(bounds, err)
	}
	if !strings.Contains(script.String(), "The result is not covered") {
		t.Errorf("the script is silent about the result:\n%s", &script)
	}
}

func TestGappaKeepsNamesAsText(t *testing.T) {
	needGappa(t)
	scriptWith := func(names ...string) (code []string) {
		x, y := expr.Var(names[0]), expr.Var(names[1])
		f := expr.Must(expr.NewFunc(names[2], []expr.Variable{x, y}, expr.If(expr.Lt(expr.Mul(x, y), x), expr.Exp(x)).Else(y)))
		var script strings.Builder
		if _, err := certify.Gappa(&script, f, expr.Ranges{names[0]: {Lo: 1, Hi: 2}, names[1]: {Lo: 1, Hi: 3}}); err != nil {
			t.Fatal(err)
		}
		for _, line := range strings.FieldsFunc(script.String(), func(r rune) bool { return r < ' ' && r != '\t' }) {
			if !strings.HasPrefix(strings.TrimSpace(line), "# ") {
				code = append(code, line)
			}
		}
		return code
	}
	plain := strings.Join(scriptWith("a", "b", "f"), "\n")
	for _, names := range [][]string{{"rnd", "k", "sqrt"}, {"x\n{ 0 = 0 }\r", "#@ -Enonsense", "@ -E\n\x00é %s"}} {
		if got := strings.Join(scriptWith(names...), "\n"); got != plain {
			t.Errorf("the names %q change the script:\n%s", names, got)
		}
	}
}

// Only Gappa's acceptance of the whole script makes a certificate.
func TestGappaMustAgree(t *testing.T) {
	if runtime.GOOS == "windows" || runtime.GOOS == "js" {
		t.Skip("the stand-in for gappa is a shell script")
	}
	dir := t.TempDir()
	t.Setenv("PATH", dir)
	fails := func(words string) error {
		t.Helper()
		var script strings.Builder
		bounds, err := certify.Gappa(&script, polycarp.EpsLine(), epsLineRanges(), errbound.WithSteps(0))
		if err == nil || !strings.Contains(err.Error(), words) || script.Len() > 0 || bounds.Epsilons != nil {
			t.Errorf("got %v, %v; want an error with %q", bounds, err, words)
		}
		return err
	}
	if err := fails("gappa"); !errors.Is(err, exec.ErrNotFound) {
		t.Errorf("without gappa: %v", err)
	}
	const answersQuestions = `while read -r line; do case "$line" in *"in ?"*) echo '  |e| in [0, 1b-60]'; exit 0; esac; done; `
	for program, words := range map[string]string{
		answersQuestions + "echo Error: no; exit 1":                         "did not confirm",
		answersQuestions + "echo Warning: a and b are not trivially equal.": "did not confirm",
		"echo Error: no; exit 1":                                            "finds no bound",
		"echo out of memory; exit 3":                                        "out of memory",
	} {
		if err := os.WriteFile(filepath.Join(dir, "gappa"), []byte("#!/bin/sh\n"+program+"\n"), 0o777); err != nil {
			t.Fatal(err)
		}
		fails(words)
	}
}
