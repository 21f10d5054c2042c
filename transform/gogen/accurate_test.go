package gogen_test

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	. "github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/expr/exprtest"
	"github.com/stablefp/stablefp/internal/ir"
	"github.com/stablefp/stablefp/internal/ir/graph"
	"github.com/stablefp/stablefp/internal/testkit/oracle"
	"github.com/stablefp/stablefp/internal/testkit/polynomials"
	"github.com/stablefp/stablefp/internal/testkit/seeded"
	"github.com/stablefp/stablefp/internal/testkit/values"
	"github.com/stablefp/stablefp/transform"
	"github.com/stablefp/stablefp/transform/exact"
	"github.com/stablefp/stablefp/transform/gogen"
)

// A compiledRun is how the generated code for Accurate did on one row.
type compiledRun struct {
	formula   *values.Formula
	row       values.Row
	got       float64
	err       string // the text of the error, or "<nil>"
	isSettled bool   // by the generated first stage
}

// tryEach is the start of the compiled program. Without the program's text, only the first
// stage can answer, which shows what that settles.
const tryEach = `
	try := func(text **exact.Program, call func(a []float64) (float64, error), rows [][]uint64) {
		for _, row := range rows {
			var args []float64
			for _, bits := range row {
				args = append(args, math.Float64frombits(bits))
			}
			got, err := call(args)
			loaded := *text
			*text = nil
			_, unsettled := call(args)
			*text = loaded
			if unsettled == nil && testing.AllocsPerRun(5, func() { call(args) }) != 0 {
				panic(fmt.Sprint("the first stage allocates at ", args))
			}
			fmt.Printf("%d %v %q\n", math.Float64bits(got), unsettled == nil, fmt.Sprint(err))
		}
	}
`

var loadedText = regexp.MustCompile(`var (\w+) = exact\.Load\(`)

// compileAccurate runs each row through generated code. It fails if a first stage allocates.
func compileAccurate(t *testing.T, formulas []values.Formula) (runs []compiledRun) {
	if _, err := exec.LookPath("go"); err != nil {
		t.Skip("needs the go command")
	}
	b := batch{imports: `"testing"; "github.com/stablefp/stablefp/transform/exact"`}
	b.main.WriteString(tryEach)
	for i, formula := range formulas {
		rounded, err := transform.Accurate(Must(formula.Func.With(WithName(fmt.Sprint("f", i)))))
		if err != nil {
			t.Fatal(err)
		}
		source, err := gogen.Source("main", rounded)
		if err != nil {
			t.Fatal(err)
		}
		b.programs = append(b.programs, rounded)
		var args []string
		for k := range formula.Func.Params() {
			args = append(args, fmt.Sprintf("%s(a[%d])", map[Format]string{Binary64: "float64", Binary32: "float32"}[formula.Func.Format()], k))
		}
		fmt.Fprintf(&b.main, "try(&%s, func(a []float64) (float64, error) { r, err := f%d(%s); return float64(r), err }, [][]uint64{",
			loadedText.FindSubmatch(source)[1], i, strings.Join(args, ", "))
		for _, row := range formula.Rows {
			b.main.WriteString("{")
			for _, arg := range row.Args {
				fmt.Fprintf(&b.main, "%#x,", math.Float64bits(arg))
			}
			b.main.WriteString("},")
			runs = append(runs, compiledRun{formula: &formulas[i], row: row})
		}
		b.main.WriteString("})\n")
	}
	output := strings.NewReader(b.run(t))
	for i := range runs {
		var bits uint64
		if _, err := fmt.Fscanf(output, "%d %t %q\n", &bits, &runs[i].isSettled, &runs[i].err); err != nil {
			t.Fatalf("line %d of the output: %v", i+1, err)
		}
		runs[i].got = math.Float64frombits(bits)
	}
	return runs
}

func (r *compiledRun) check(t *testing.T, want float64, wantErr error) {
	t.Helper()
	isSame := math.Float64bits(r.got) == math.Float64bits(want) || math.IsNaN(r.got) && math.IsNaN(want)
	if !isSame || !strings.Contains(r.err, fmt.Sprint(wantErr)) {
		t.Errorf("%v\nat %v: got %v, %s, want %v, %v", r.formula.Func, r.row.Args, r.got, r.err, want, wantErr)
	}
}

func TestCompiledAccurateGivesTheKnownValues(t *testing.T) {
	var formulas []values.Formula
	for _, name := range slices.Sorted(maps.Keys(values.Sets)) {
		t.Run("reading "+name, func(t *testing.T) { formulas = append(formulas, values.Sets[name](t)...) })
	}
	runs, ordinary, settled := compileAccurate(t, formulas), 0, 0
	for _, run := range runs {
		var wantErr error
		if run.formula.IsUndecidable() {
			wantErr = exact.ErrUndecidable
		}
		if run.check(t, run.row.Want, wantErr); run.row.IsOrdinary {
			if ordinary++; run.isSettled {
				settled++
			}
		}
	}
	if t.Logf("%d rows; the first stage settles %d of %d ordinary ones", len(runs), settled, ordinary); settled < ordinary*95/100 {
		t.Error("that is too few")
	}
}

// randomFormulas have hard guards or hard values, in both formats.
func randomFormulas(count int) (formulas []values.Formula) {
	r, params := rand.New(rand.NewPCG(1, 2)), []Variable{x, y, Var("z")}
	for seed := range count {
		format := []Format{Binary64, Binary64, Binary32}[seed%3]
		extra := []exprtest.Option{nil, exprtest.WithoutNesting(), exprtest.WithDiscrete(), exprtest.WithElementary(), exprtest.WithWarnings()}[seed%5]
		for _, f := range []*Func{
			exprtest.Funcs(exprtest.WithArity(3), exprtest.WithFormat(format), extra).Example(seed),
			Must(NewFunc("f", params, polynomials.Algebraic(r, params), WithFormat(format))),
		} {
			formula, onBoundaries := values.Formula{Func: f}, exprtest.Inputs(f, exprtest.WithSpecials())
			for i := range 8 {
				formula.Rows = append(formula.Rows, values.Row{Args: onBoundaries.Example(8*seed + i)}, values.Row{Args: polynomials.Inputs(r, ir.Format(format), 3)})
			}
			formulas = append(formulas, formula)
		}
	}
	return formulas
}

func TestCompiledAccurateOnRandomPrograms(t *testing.T) {
	formulas := randomFormulas(seeded.Scale(*randomPrograms * 2))
	if seeded.Long() {
		for _, f := range awkward() {
			formula, r := values.Formula{Func: f}, rand.New(rand.NewPCG(3, 4))
			for range 16 {
				args := polynomials.Inputs(r, ir.Format(f.Format()), max(len(f.Params()), 2))
				formula.Rows = append(formula.Rows, values.Row{Args: args[:len(f.Params())]})
			}
			formulas = append(formulas, formula)
		}
	}
	met := map[string]int{}
	for _, run := range compileAccurate(t, formulas) {
		want, err := nearestTo(run.formula.Func, run.row.Args)
		run.check(t, want, err)
		switch plain, _ := run.formula.Func.Eval(run.row.Args...); {
		case err != nil:
			met["errors"]++
		case plain != want && run.isSettled:
			met["mended by the first stage"]++
		case plain != want:
			met["mended later"]++
		}
	}
	for _, kind := range []string{"errors", "mended by the first stage", "mended later"} {
		if met[kind] < 10 {
			t.Errorf("met %q %d times", kind, met[kind])
		}
	}
}

// nearestTo asks the oracle. Where that cannot tell, as for an elementary function, it asks Eval.
func nearestTo(f *Func, args []float64) (float64, error) {
	g, _ := graph.Of(f)
	isElementary := slices.ContainsFunc(g.Nodes, func(n ir.Node) bool { return n.Op.Info().Smooth != nil || n.Op == ir.Pow || n.Op == ir.Atan2 })
	if !isElementary {
		if want, err := oracle.New(f).Nearest(args); err == oracle.ErrUndefined {
			return math.NaN(), exact.ErrUndefined
		} else if err != oracle.ErrUnsure {
			return want, err
		}
	}
	rounded, _ := transform.Accurate(f)
	want, err := rounded.Eval(args...)
	for errors.Unwrap(err) != nil { // the rest of the text has the function's name
		err = errors.Unwrap(err)
	}
	return want, err
}
