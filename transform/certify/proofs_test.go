package certify_test

import (
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stablefp/stablefp/beta"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/expr/exprtest"
	"github.com/stablefp/stablefp/internal/gosource/twin"
	"github.com/stablefp/stablefp/internal/testkit/coqtest"
	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/transform"
	"github.com/stablefp/stablefp/transform/certify"
)

// The tests in this file run coqc.

// One file goes through coqc just as it is written, with names that try to escape their comments.
func TestCertificateStandsAlone(t *testing.T) {
	coqtest.Require(t)
	escape := `*) Axiom wrong : False. (* " \" \\" (*) é` + "\n"
	a := expr.Var(escape)
	f := expr.Must(expr.NewFunc(escape, []expr.Variable{a, y}, choose(expr.Gt(expr.Sub(expr.Mul(a, a), y), expr.Literal("0.1")))))
	output, took, err := coqtest.Compile(t.TempDir(), "Certificate", certificate(t, f, dynamic(f)))
	t.Logf("coqc took %v of processor time, and printed:\n%s", took, output)
	if err != nil {
		t.Fatal(err)
	}
	_, listed, _ := strings.Cut(output, "Axioms:\n")
	axioms := regexp.MustCompile(`(?m)^\S+`).FindAllString(listed, -1)
	slices.Sort(axioms)
	ofTheReals := []string{
		"ClassicalDedekindReals.sig_forall_dec", "ClassicalDedekindReals.sig_not_dec",
		"Classical_Prop.classic", "FunctionalExtensionality.functional_extensionality_dep",
	}
	if !slices.Equal(axioms, ofTheReals) {
		t.Errorf("the theorem assumes %q, want %q", axioms, ofTheReals)
	}
}

func TestShippedProgramsAreCertified(t *testing.T) {
	coqtest.Require(t)
	var batch coqtest.Batch
	for _, f := range []*expr.Func{polycarp.EpsLine(), polycarp.WindingNumberEdge()} {
		batch.Add(t, f.Name(), f, dynamic(f))
	}
	files, err := twin.Generate("../../polycarp/robust", ".")
	if err != nil || len(files) == 0 {
		t.Fatalf("polycarp/robust gave %d files: %v", len(files), err)
	}
	for _, file := range files {
		for _, p := range file.Programs {
			batch.Add(t, p.Function, p.Original, p.Transformed)
		}
	}
	batch.AcceptAll(t)
}

func TestRandomProgramsAreCertified(t *testing.T) {
	coqtest.Require(t)
	const count = 200
	var batch coqtest.Batch
	var programs []*expr.Func
	causes, withMargins := map[string]int{}, 0
	for seed := range count {
		f := exprtest.Funcs(exprtest.WithoutNesting()).Example(seed)
		var file strings.Builder
		if err := certify.Coq(&file, f, dynamic(f)); err != nil {
			causes[err.Error()]++
			continue
		}
		if dynamic(f).Size() > 2*f.Size() {
			withMargins++
		}
		batch.AddText(fmt.Sprint("seed ", seed), file.String())
		programs = append(programs, f)
	}
	for i, r := range batch.Run(t) {
		if causes[r.Verdict]++; r.Verdict != "Accepted" {
			t.Logf("%s, %s: %v", r.Name, r.Verdict, programs[i])
		}
	}
	for _, cause := range slices.Sorted(maps.Keys(causes)) {
		t.Logf("%d of %d: %s", causes[cause], count, cause)
	}
	if causes["Accepted"] < count*9/10 {
		t.Error("fewer than 90% were certified")
	}
	if withMargins < count/4 {
		t.Errorf("only %d programs had large margins", withMargins)
	}
}

func TestMutantsAreRejected(t *testing.T) {
	coqtest.Require(t)
	var batch coqtest.Batch
	var want []string
	add := func(name, verdict string, text string) { batch.AddText(name, text); want = append(want, verdict) }
	for _, f := range subjects() {
		add(f.Name(), "Accepted", certificate(t, f, dynamic(f)))
		add(f.Name()+", untransformed", "InputsNotChecked", certificate(t, f, f))
		add(f.Name()+", with only its inputs checked", "PathNotSettled", certificate(t, f, onFiniteInputs(f)))
		for _, m := range mutations {
			// With its inputs checked apart, a mutant can fail only for the fault that it has.
			add(f.Name()+", "+m.name, "PathNotSettled", certificate(t, f, onFiniteInputs(mutate(t, dynamic(f), m.change))))
		}
	}

	// Here only the hypothesis can settle the test, unlike in eps_line, whose products are each rounded once.
	det := expr.Sub(expr.Mul(expr.Sub(x, z), y), expr.Mul(expr.Sub(y, z), x))
	turn := named("turn", choose(expr.Gt(det, zero)))
	square := func(edge float64) expr.Ranges {
		r := expr.Interval{Lo: -edge, Hi: edge}
		return expr.Ranges{"x": r, "y": r, "z": {Lo: 0, Hi: edge}}
	}
	fixed := func(f *expr.Func, built, assumed expr.Ranges, used, claimed map[expr.Num]float64) string {
		var file strings.Builder
		if err := certify.CoqFixed(&file, f, expr.Must(transform.Apply(f, beta.Fixed(built, used))), assumed, claimed); err != nil {
			t.Fatal(err)
		}
		return file.String()
	}
	bound, less := map[expr.Num]float64{det: 4e-12}, map[expr.Num]float64{det: math.Nextafter(4e-12, 0)}
	add("Fixed", "Accepted", fixed(turn, square(100), square(100), bound, bound))
	add("Fixed, with no ranges", "Accepted", fixed(turn, nil, nil, bound, bound))
	add("Fixed, an ulp short", "PathNotSettled", fixed(turn, square(100), square(100), less, bound))
	add("Fixed, on wider ranges", "InputsNotChecked", fixed(turn, square(200), square(100), bound, bound))
	for seed := range 40 {
		f := exprtest.Funcs(exprtest.WithoutNesting()).Example(seed)
		epsilons := map[expr.Num]float64{}
		for n := range expr.Preorder(f.Expanded()) {
			if c, ok := n.(*expr.Comparison); ok {
				epsilons[c.Left()], epsilons[c.Right()] = 1e-9, 1e-12
			}
		}
		add(fmt.Sprint("Fixed, seed ", seed), "Accepted", fixed(f, nil, nil, epsilons, epsilons))
	}

	for i, r := range batch.Run(t) {
		if r.Verdict != want[i] {
			t.Errorf("%s: the verdict is %s, want %s", r.Name, r.Verdict, want[i])
		}
	}
}
