package gogen_test

import (
	"bytes"
	"errors"
	"fmt"
	"go/format"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stablefp/stablefp/beta"
	. "github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/transform"
	"github.com/stablefp/stablefp/transform/gogen"
)

var (
	x, y      = Var("x"), Var("y")
	zero, one = Const(0), Const(1)
)

func named(name string, body Stmt, opts ...Option) *Func {
	return Must(NewFunc(name, []Variable{x, y}, body, opts...))
}

func ExampleSource() {
	f := named("fits", If(Lt(Mul(x, y), Literal("0.1")), one).Else(zero))
	source, err := gogen.Source("area", Must(transform.Apply(f, beta.Dynamic(), transform.AssumeInRange())))
	if err != nil {
		panic(err)
	}
	fmt.Printf("%s", source[bytes.Index(source, []byte("func ")):])
	// Output:
	// func fits(x, y float64) (float64, error) {
	// 	// The conversions keep a caller's products from fusing with the sums below.
	// 	x, y = float64(x), float64(y)
	// 	t1 := float64(x * y)
	// 	if t1 < 0.1 {
	// 		return 1, nil
	// 	}
	// 	if t1 > 0.1 {
	// 		return 0, nil
	// 	}
	// 	return 0, errFitsWarning
	// }
}

type stranger struct{ *Func }

func TestRefusals(t *testing.T) {
	f, warns := named("f", x), named("f", Warning())
	deep := Num(x)
	for i := range 300 {
		deep = Add(y, Value(If(Lt(x, Const(float64(i))), deep).Else(y)))
	}
	for want, programs := range map[string][]gogen.Program{
		"no program":                   nil,
		"it is a <nil>":                {nil},
		"gogen_test.stranger":          {stranger{f}},
		"function is nil":              {(*Func)(nil)},
		"program 2: the function":      {f, new(transform.Corrected)},
		`"func" cannot name`:           {named("func", x)},
		`"math" cannot name`:           {named("math", x)},
		`"min" cannot name`:            {named("min", x)},
		`"f() {}\nfunc g" cannot name`: {named("f() {}\nfunc g", x)},
		`"" cannot name`:               {named("", Warning())},
		"name f is needed twice":       {f, f},
		"errFWarning is needed twice":  {warns, named("errFWarning", x)},
		"Go has no type":               {named("f", x, WithFormat(Format{P: 5, Emin: 9}))},
		"nest deeper than 200":         {named("f", deep)},
	} {
		if _, err := gogen.Source("p", programs...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if _, err := gogen.Source("p; import _ \"os\"", f); err == nil {
		t.Error("a package name with code in it was taken")
	}
}

func TestSharedWorkIsDoneOnce(t *testing.T) {
	sum := Mul(x, y)
	for range 100 {
		sum = Add(sum, sum)
	}
	f := Must(transform.Apply(named("f", If(Gt(sum, one), x).ElseIf(Lt(sum, one), y).Else(zero)), beta.Dynamic()))
	source, err := gogen.Source("p", f)
	if err != nil {
		t.Fatal(err)
	}
	_, code, _ := strings.Cut(string(source), "\nfunc ")
	if strings.Count(code, "x * y") != 1 || strings.Count(code, " > ") != 1 || len(code) > 5000 || strings.Contains(string(source), "github.com") {
		t.Errorf("got\n%s", source)
	}
	if again, _ := format.Source(source); !bytes.Equal(again, source) {
		t.Error("gofmt changes the source")
	}
}

func TestWriteFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "f.go")
	if err := gogen.WriteFile(path, "p", named("f", x)); err != nil {
		t.Fatal(err)
	}
	refused := gogen.WriteFile(path, "p", named("func", x))
	if kept, _ := os.ReadFile(path); refused == nil || !bytes.Contains(kept, []byte("func f(")) {
		t.Errorf("after %v, the file holds %q", refused, kept)
	}
	if err := gogen.WriteFile(filepath.Join(filepath.Dir(path), "no", "f.go"), "p", named("f", x)); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("got %v", err)
	}
}

// Go vet reports the code after a switch whose arms all return.
func TestSomeArmOfASwitchGoesOn(t *testing.T) {
	source, err := gogen.Source("p", named("f", Add(y, Value(If(Lt(x, y), Warning()).Else(LoopLimit())))))
	if err != nil || !strings.Contains(string(source), "t1 = 0\n\t}") {
		t.Errorf("got %v from\n%s", err, source)
	}
}

func TestNoTestIsDead(t *testing.T) {
	det := Sub(Mul(Sub(x, one), Sub(y, one)), Mul(x, x))
	counted := Loop(5, []State{{Var: x, Init: zero, Next: Add(x, one)}}, Lt(x, Const(3)), Mul(x, y))
	for _, c := range []struct {
		f           *Func
		comparisons int
	}{
		{Must(transform.Apply(named("sign", If(Gt(det, zero), one).ElseIf(Lt(det, zero), Neg(one)).Else(zero)), beta.Dynamic())), 2},
		{named("implied", If(Lt(x, y), If(Ge(x, y), one).Else(zero)).ElseIf(Gt(y, x), one).Else(Const(2))), 1},
		{named("contradictory", If(And(Lt(x, y), Gt(x, y)), one).Else(zero)), 0},
		{named("sameArms", If(Lt(x, y), one).Else(one)), 0},
		{named("counted", counted), 0},
		// With NaN, neither test holds.
		{named("unordered", If(Lt(x, y), one).ElseIf(Ge(x, y), zero).Else(Const(2))), 2},
	} {
		source, err := gogen.Source("p", c.f)
		_, code, _ := strings.Cut(string(source), "\nfunc ")
		got := strings.Count(code, " <") + strings.Count(code, " >")
		if err != nil || got != c.comparisons || strings.Contains(code, "&&") {
			t.Errorf("got %v, and %d comparisons in place of %d:\n%s", err, got, c.comparisons, code)
		}
	}
}

func TestLongProgramsAreCutIntoShortFunctions(t *testing.T) {
	step := Value(If(Gt(x, y), Mul(x, Const(0.9))).Else(Add(x, Const(0.01))))
	f := named("f", Loop(200, []State{{Var: x, Init: x, Next: step}}, Ne(x, y), x))
	source, err := gogen.Source("p", Must(transform.Apply(f, beta.Dynamic())))
	if err != nil {
		t.Fatal(err)
	}
	functions := strings.Split(string(source), "\nfunc ")
	for _, function := range functions {
		if lines := strings.Count(function, "\n"); lines > 1000 || len(functions) < 10 {
			t.Fatalf("one of %d functions has %d lines", len(functions), lines)
		}
	}
}
