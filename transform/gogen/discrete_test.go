package gogen_test

import (
	"fmt"
	"os/exec"
	"strings"
	"testing"

	"github.com/stablefp/stablefp/beta"
	. "github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/expr/exprtest"
	"github.com/stablefp/stablefp/internal/testkit/seeded"
	"github.com/stablefp/stablefp/transform"
)

func TestCompiledDiscreteOperationsEqualEval(t *testing.T) {
	if _, err := exec.LookPath("go"); err != nil {
		t.Skip("needs the go command")
	}
	t.Run("whole", func(t *testing.T) { compareDiscreteWithEval(t, 16) })
	t.Run("in parts", func(t *testing.T) {
		cutIntoSmallParts(t)
		compareDiscreteWithEval(t, 4)
	})
}

func compareDiscreteWithEval(t *testing.T, random int) {
	var funcs []*Func
	nan := Div(Sub(y, y), Sub(y, y)) // whose sign depends on the architecture
	for _, body := range []Num{
		Floor(Div(x, y)), Ceil(Mul(x, y)), Trunc(Add(x, y)), Round(Mul(x, Literal("0.1"))), Mod(Add(x, y), Literal("0.1")),
		Sub(Hypot(Mul(x, y), x), y), Copysign(x, nan), Copysign(Const(2), Neg(nan)), Copysign(x, y), Copysign(x, Const(-1)),
		Add(Floor(Const(2.5)), Mod(one, zero)),
		Add(Copysign(x, nan), Copysign(y, Neg(nan))), // in parts, a cut comes before the sum
	} {
		funcs = append(funcs, named("f", body), named("f", body, WithFormat(Binary32)))
	}
	for seed := range seeded.Scale(random) {
		funcs = append(funcs, exprtest.Funcs(exprtest.WithDiscrete()).Example(seed))
	}
	var b batch
	for _, f := range funcs {
		renamed := func() *Func { return Must(f.With(WithName(fmt.Sprint("f", len(b.programs))))) }
		b.add(renamed(), f)
		b.add(Must(transform.Apply(renamed(), beta.Dynamic())), f)
		corrected, err := transform.Correct(renamed())
		if err != nil {
			t.Fatal(err)
		}
		b.add(corrected, f)
	}
	got, want := strings.Split(b.run(t), "\n"), strings.Split(b.want.String(), "\n")
	if len(got) != len(want) || b.failures < len(want)/20 {
		t.Fatalf("got %d lines, want %d; %d runs fail", len(got), len(want), b.failures)
	}
	for i := range want {
		if got[i] != want[i] {
			t.Fatalf("input %d: got %s, want %s", i%24, got[i], want[i])
		}
	}
}
