package gogen_test

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/stablefp/stablefp/beta"
	. "github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/expr/exprtest"
	"github.com/stablefp/stablefp/internal/codegen"
	"github.com/stablefp/stablefp/internal/testkit/seeded"
	"github.com/stablefp/stablefp/transform"
	"github.com/stablefp/stablefp/transform/gogen"
)

var randomPrograms = flag.Int("programs", 60, "random programs to compile")

// awkward returns programs that Go would fuse, fold or reject if written naively.
func awkward() []*Func {
	minusZero, risky := Const(math.Copysign(0, -1)), Value(If(Lt(x, zero), Warning()).Else(x))
	var elsif Chain
	for i := range 1000 {
		elsif = elsif.ElseIf(Lt(x, Const(float64(i))), Const(float64(-i)))
	}
	var funcs []*Func
	for _, body := range []Stmt{
		Sub(Mul(x, y), Mul(y, x)),
		Add(Div(x, Const(0x1p100)), y),
		Add(Add(Const(0.1), Const(0.2)), Mul(Const(1e38), Const(1e38))),
		Add(Div(one, minusZero), Div(x, zero)),
		Mul(Neg(zero), Neg(Neg(Abs(x)))),
		Sub(Neg(FMA(x, y, minusZero)), Min(Const(-1), Max(x, Sqrt(Const(-1))))),
		Neg(FMA(x, y, Neg(Mul(x, y)))),
		If(Or(Ne(x, one), Ne(x, zero), Lt(x, y), Lt(x, y), Lt(one, zero), False()), x).Else(y),
		If(Lt(y, zero), Add(risky, one)).ElseIf(And(Gt(y, one), Gt(risky, one)), risky).Else(Add(y, Value(Warning()))),
		Add(y, Value(elsif.Else(y))),
		If(Lt(y, zero), Add(y, Value(If(Lt(x, y), Warning()).Else(LoopLimit())))).Else(x),
		Add(y, Loop(300, []State{{Var: x, Init: x, Next: Div(x, Const(3))}}, Gt(x, Abs(y)), x)),
	} {
		funcs = append(funcs, named("f", body), named("f", body, WithFormat(Binary32)))
	}
	var odd []Variable
	sum := Num(zero)
	for _, name := range []string{"func", "math", "v'", "v_", "a\n}\nfunc init() { panic(1) }", "`;\"*/", "_", "t1", "err", "float64", "2", "é", "\xff\ufeff", "result", "f0"} {
		odd = append(odd, Var(name))
		sum = Add(Mul(sum, Const(3)), Var(name))
	}
	oddNames := Must(NewFunc("f", odd, If(Gt(sum, one), Abs(sum)).Else(odd[0])))
	return append(funcs, oddNames, Must(oddNames.With(WithFormat(Binary32))), Must(NewFunc("f", nil, one)))
}

// A batch is programs, and a main function that prints their results.
type batch struct {
	programs   []gogen.Program
	main, want strings.Builder
	failures   int
	imports    string // what main needs besides those of mainStart
}

func (b *batch) add(p gogen.Program, source *Func) {
	b.programs = append(b.programs, p)
	float := map[Format]string{Binary64: "float64", Binary32: "float32"}[source.Format()]
	fmt.Fprintf(&b.main, "for _, a := range [][]uint64{")
	inputs := exprtest.Inputs(source, exprtest.WithSpecials())
	for seed := range 24 {
		args := []float64{}
		if len(source.Params()) > 0 {
			args = inputs.Example(seed)
		}
		b.main.WriteString("{")
		for _, arg := range args {
			fmt.Fprintf(&b.main, "%#x,", math.Float64bits(arg))
		}
		b.main.WriteString("},")
		result, err := p.Eval(args...)
		bits := math.Float64bits(result)
		if float == "float32" {
			bits = math.Float64bits(float64(float32(result)))
		}
		if err != nil {
			b.failures++
		}
		fmt.Fprintf(&b.want, "%s %x %v %v\n", p.Name(), bits, errors.Is(err, ErrWarning), errors.Is(err, ErrLoopLimit))
	}
	var args []string
	for i := range source.Params() {
		args = append(args, fmt.Sprintf("%s(math.Float64frombits(a[%d]))", float, i))
	}
	fmt.Fprintf(&b.main, "} {\n_ = a\nr, err := %s(%s)\nshow(%[1]q, float64(r), err)\n}\n", p.Name(), strings.Join(args, ", "))
}

const mainStart = `
import ("fmt"; "math"; "strings")

func show(name string, r float64, err error) {
	says := func(word string) bool { return err != nil && strings.Contains(err.Error(), word) }
	fmt.Printf("%s %x %v %v\n", name, math.Float64bits(r), says("warning"), says("loop passed"))
}

func main() {
`

// The programs are built for the architecture that the test runs on, under emulation too.
func TestCompiledCodeEqualsEval(t *testing.T) {
	if _, err := exec.LookPath("go"); err != nil {
		t.Skip("needs the go command")
	}
	t.Run("whole", func(t *testing.T) { compareWithEval(t, awkward(), *randomPrograms) })
	t.Run("in parts", func(t *testing.T) {
		cutIntoSmallParts(t)
		compareWithEval(t, nil, *randomPrograms/3)
	})
}

// compareWithEval compiles funcs and some random programs: plain, guarded and corrected.
func compareWithEval(t *testing.T, funcs []*Func, random int) {
	for seed := range seeded.Scale(random) {
		opts := []exprtest.Option{exprtest.WithSize(50), exprtest.WithFormat([]Format{Binary64, Binary64, Binary32}[seed%3])}
		opts = append(opts, []exprtest.Option{nil, nil, exprtest.WithElementary(), exprtest.WithWarnings()}[seed%4])
		funcs = append(funcs, exprtest.Funcs(opts...).Example(seed))
	}
	var b batch
	for _, f := range funcs {
		renamed := func() *Func { return Must(f.With(WithName(fmt.Sprint("f", len(b.programs))))) }
		b.add(renamed(), f)
		if g, err := transform.Apply(renamed(), beta.Dynamic()); !errors.Is(err, transform.ErrHasWarning) && f.Size() < 1000 {
			b.add(Must(g, err), f)
			corrected, err := transform.Correct(renamed(), transform.WithPrecision(128))
			if err != nil {
				t.Fatal(err)
			}
			b.add(corrected, f)
		}
	}
	got, want := strings.Split(b.run(t), "\n"), strings.Split(b.want.String(), "\n")
	if len(got) != len(want) || b.failures < len(want)/20 || b.failures > len(want)/2 {
		t.Fatalf("got %d lines, want %d; %d runs fail", len(got), len(want), b.failures)
	}
	for i := range want {
		if got[i] != want[i] {
			source, _ := gogen.Source("main", b.programs[i/24])
			t.Fatalf("input %d: got %s, want %s\n%s", i%24, got[i], want[i], source)
		}
	}
}

// run builds the batch through an overlay, as a folder of this module that is not on disk.
func (b *batch) run(t *testing.T) string {
	dir := t.TempDir()
	if err := gogen.WriteFile(filepath.Join(dir, "gen.go"), "main", b.programs...); err != nil {
		t.Fatal(err)
	}
	overlay := fmt.Sprintf(`{"Replace": {"overlaid/gen.go": %q, "overlaid/main.go": %q}}`, filepath.Join(dir, "gen.go"), filepath.Join(dir, "main.go"))
	main := "package main\nimport (" + b.imports + ")" + mainStart + b.main.String() + "}\n"
	for name, text := range map[string]string{"main.go": main, "overlay.json": overlay} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	args := []string{"run", "-overlay", filepath.Join(dir, "overlay.json")}
	if host, _ := exec.Command("go", "env", "GOHOSTARCH").Output(); runtime.GOARCH == "arm64" && strings.TrimSpace(string(host)) != "arm64" {
		args = append(args, "-exec", "qemu-aarch64")
	}
	command := exec.Command("go", append(args, "./overlaid")...)
	command.Env = append(os.Environ(), "GOARCH="+runtime.GOARCH)
	output, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%.2000s", err, output)
	}
	return string(output)
}

// cutIntoSmallParts makes even short programs span several Go functions, until the test ends.
func cutIntoSmallParts(t *testing.T) {
	lines, steps := codegen.MaxPartLines, codegen.MinPartSteps
	codegen.MaxPartLines, codegen.MinPartSteps = 4, 1
	t.Cleanup(func() { codegen.MaxPartLines, codegen.MinPartSteps = lines, steps })
}
