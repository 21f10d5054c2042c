package certify_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/expr/exprtest"
	"github.com/stablefp/stablefp/internal/testkit/coqtest"
)

// The printing of a program, and Language.v's float run, are trusted. Here Coq runs
// what was printed, and must give the bits that Eval gives.
func TestCoqRunsProgramsAsEvalDoes(t *testing.T) {
	coqtest.Require(t)
	formats := []expr.Format{expr.Binary64, expr.Binary32, {P: 4, Emin: 8}}
	var source strings.Builder
	met := map[string]int{}
	for seed := range 60 {
		f := exprtest.Funcs(exprtest.WithoutNesting(), exprtest.WithFormat(formats[seed%len(formats)])).Example(seed)
		transformed := dynamic(f)
		text := certificate(t, f, transformed)
		if seed == 0 {
			source.WriteString(between(text, "", "\nModule Tau."))
			source.WriteString("Import BinNums QArith_base List ListNotations BinarySingleNaN Language.\n")
		}
		fmt.Fprintf(&source, "Module Case%d.\n%s", seed, between(text, "Local Open Scope positive_scope.", "Definition hints"))
		for i := range 12 {
			args := exprtest.Inputs(f, exprtest.WithSpecials()).Example(100*seed + i)
			var inputs []string
			for _, arg := range args {
				inputs = append(inputs, coqFloat(arg))
			}
			for name, program := range map[string]*expr.Func{"original": f, "transformed": transformed} {
				want := "None"
				if result, err := program.Eval(args...); err == nil {
					want = "Some (B2SF (" + coqFloat(result) + " : fp))"
					met[kindOf(result)]++
				}
				fmt.Fprintf(&source, "Goal option_map B2SF (run (float_values defs (fun n => nth n [%s] B754_nan)) %s) = %s.\n"+
					"Proof. vm_compute. reflexivity. Qed.\n", strings.Join(inputs, "; "), name, want)
			}
		}
		fmt.Fprintf(&source, "End Case%d.\n", seed)
	}
	if output, _, err := coqtest.Compile(t.TempDir(), "Runs", source.String()); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	for _, kind := range []string{"NaN", "infinite", "-0", "ordinary"} {
		if met[kind] == 0 {
			t.Errorf("no result was %s: %v", kind, met)
		}
	}
}

func between(text, start, end string) string {
	part, _, _ := strings.Cut(text[strings.Index(text, start):], end)
	return part + "\n"
}

func coqFloat(v float64) string {
	switch {
	case math.IsNaN(v):
		return "B754_nan"
	case math.IsInf(v, 0):
		return fmt.Sprint("B754_infinity ", v < 0)
	case math.Signbit(v):
		return "Bopp (" + coqFloat(-v) + ")"
	}
	fraction, exponent := math.Frexp(v)
	return fmt.Sprintf("float_of %d (%d)", int64(fraction*(1<<53)), exponent-53)
}

func kindOf(v float64) string {
	switch {
	case math.IsNaN(v):
		return "NaN"
	case math.IsInf(v, 0):
		return "infinite"
	case v == 0 && math.Signbit(v):
		return "-0"
	}
	return "ordinary"
}
