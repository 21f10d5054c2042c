package certify_test

import (
	"errors"
	"io"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/stablefp/stablefp/beta"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/transform"
	"github.com/stablefp/stablefp/transform/certify"
)

var (
	x, y, z   = expr.Var("x"), expr.Var("y"), expr.Var("z")
	zero, one = expr.Const(0), expr.Const(1)
)

func named(name string, body expr.Stmt, opts ...expr.Option) *expr.Func {
	return expr.Must(expr.NewFunc(name, []expr.Variable{x, y, z}, body, opts...))
}

func choose(guard expr.Cond) expr.Stmt { return expr.If(guard, one).Else(zero) }

func dynamic(f *expr.Func) *expr.Func { return expr.Must(transform.Apply(f, beta.Dynamic())) }

func certificate(t *testing.T, original, transformed *expr.Func) string {
	t.Helper()
	var file strings.Builder
	if err := certify.Coq(&file, original, transformed); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

func TestUnsupportedConstructsAreNamed(t *testing.T) {
	var doubled, factors expr.Num = x, x
	for range 7 {
		factors = expr.Mul(factors, expr.Sub(expr.Mul(x, y), expr.Mul(y, z)))
	}
	for range 40 {
		doubled = expr.Mul(doubled, doubled)
	}
	var shared expr.Stmt = x
	for i := range 40 {
		shared = expr.If(expr.Lt(x, expr.Const(float64(i))), shared).Else(shared)
	}
	var long expr.Num = x
	for range 2000 {
		long = expr.Add(long, y)
	}
	for want, f := range map[string]*expr.Func{
		"the operation sin, in sin(x)": named("f", choose(expr.Gt(expr.Sin(x), y))),
		"the operation exp":            named("f", expr.Exp(x)),
		"the operation log1p":          named("f", expr.Log1p(x)),
		"the operation floor":          named("f", expr.Floor(x)),
		"the operation mod":            named("f", expr.Mod(x, y)),
		"the operation hypot":          named("f", expr.Hypot(x, y)),
		"the operation copysign":       named("f", expr.Copysign(x, y)),
		"a loop":                       named("f", expr.Loop(3, []expr.State{{Var: x, Init: x, Next: expr.Add(x, y)}}, expr.Lt(x, z), x)),
		"inside arithmetic or a guard": named("f", expr.Add(x, expr.Value(choose(expr.Lt(y, z))))),
		"format(5, 6)":                 named("f", x, expr.WithFormat(expr.Format{P: 5, Emin: 6})),
		"operations, with shared":      named("f", choose(expr.Lt(doubled, y))),
		"multiplies out":               named("f", choose(expr.Lt(factors, y))),
		"branches and tests":           named("f", shared),
		"nodes":                        named("f", long),
	} {
		var file strings.Builder
		err := certify.Coq(&file, f, f)
		if !errors.Is(err, certify.ErrUnsupported) || !strings.Contains(err.Error(), want) || file.Len() > 0 {
			t.Errorf("wrote %d bytes and got %v, want an error about %q", file.Len(), err, want)
		}
	}
}

func TestBadArgumentsAreRefused(t *testing.T) {
	f := named("f", choose(expr.Lt(expr.Mul(x, y), z)))
	_, closed := io.Pipe()
	closed.Close()
	for want, err := range map[string]error{
		"the writer is nil":        certify.Coq(nil, f, f),
		"the original:":            certify.Coq(io.Discard, nil, f),
		"the transformed program:": certify.Coq(io.Discard, f, new(expr.Func)),
		"binary32":                 certify.Coq(io.Discard, f, named("f", x, expr.WithFormat(expr.Binary32))),
		"takes [x y z]":            certify.Coq(io.Discard, f, expr.Must(expr.NewFunc("f", []expr.Variable{y, x, z}, x))),
		"closed pipe":              certify.Coq(closed, f, f),
		"not negative":             certify.CoqFixed(io.Discard, f, f, nil, map[expr.Num]float64{x: -1}),
		"reversed":                 certify.CoqFixed(io.Discard, f, f, expr.Ranges{"x": {Lo: 1, Hi: 0}}, nil),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error about %q", err, want)
		}
	}
}

func TestNamesStayInsideComments(t *testing.T) {
	for _, name := range []string{`*) Axiom a : False. (*`, `" *) Axiom`, `\" *) Axiom`, "(*)Axiom", "\nAxiom\x00\xff"} {
		v := expr.Var(name)
		f := expr.Must(expr.NewFunc(name, []expr.Variable{v}, v))
		_, part, _ := strings.Cut(certificate(t, f, f), "(** * The certificate of ")
		if rest := regexp.MustCompile(`"[^"\n]*"[^"\n]*\*\)`).ReplaceAllString(part, ""); strings.Contains(rest, "Axiom") || strings.Contains(rest, `"`) {
			t.Errorf("the name %q escapes:\n%s", name, part)
		}
	}
}

func TestConstantsArePrintedExactly(t *testing.T) {
	for want, c := range map[string]expr.Num{
		"(4, Constant 1 (-1074))":                                expr.Const(5e-324),
		"(4, Constant 9007199254740991 (971))":                   expr.Const(1.7976931348623157e308),
		"(4, Constant 3 (-1)) (* 1.5 *);\n  (5, Neg 4)":          expr.Const(-1.5),
		"(4, Literal 3602879701896397 (-55) (Qmake (0x1) 0xa))":  expr.Literal("0.1"),
		"(4, Literal 6004799503160661 (-54) (Qmake (0x1) 0x3)) ": expr.Literal("-1/3"),
	} {
		if f := named("f", c); !strings.Contains(certificate(t, f, f), want) {
			t.Errorf("%v is not printed as %s", c, want)
		}
	}
}

func TestEveryProofIsIncludedAndNoneIsAdmitted(t *testing.T) {
	f := named("f", x)
	text := certificate(t, f, f)
	if word := regexp.MustCompile(`\b(Admitted|admit|Axiom|Parameter|Conjecture|Abort|Unset)\b`).FindString(text); word != "" {
		t.Errorf("the certificate has the word %s", word)
	}
	files, err := os.ReadDir("proofs")
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range files {
		if name, ok := strings.CutSuffix(file.Name(), ".v"); ok && !strings.Contains(text, "\nModule "+name+".\n") {
			t.Errorf("the certificate lacks %s", file.Name())
		}
	}
}
