package semantics_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/expr/exprtest"
	"github.com/stablefp/stablefp/internal/testkit/oracle"
	"github.com/stablefp/stablefp/internal/testkit/seeded"
	"github.com/stablefp/stablefp/semantics"
)

// A tally counts the hard cases that a test has met.
type tally map[string]int

func (n tally) add(name string, met bool) {
	if n[name] += 0; met {
		n[name]++
	}
}

func (n tally) require(t *testing.T, least int) {
	t.Helper()
	t.Log(n)
	for name, count := range n {
		if count < least {
			t.Errorf("only %d cases of %q", count, name)
		}
	}
}

func discreteIfOdd(seed int) exprtest.Option {
	if seed%2 == 0 {
		return nil
	}
	return exprtest.WithDiscrete()
}

func sameBits(a, b float64) bool {
	return math.Float64bits(a) == math.Float64bits(b) || a != a && b != b
}

func outcomes(path []semantics.Step) (list []bool) {
	for _, step := range path {
		list = append(list, step.Outcome)
	}
	return list
}

// checkInput holds Compare and the tuples against direct evaluation.
func checkInput(t *testing.T, f *expr.Func, reference *oracle.Program, tuples []semantics.Tuple, args []float64, met tally) {
	t.Helper()
	fail := func(format string, a ...fmt.Stringer) {
		t.Helper()
		t.Fatalf("%v\nat %v: %s %v", f, args, format, a)
	}
	float, real := reference.Float(args), reference.Real(args)
	if real.Err == oracle.ErrUnsure {
		return
	}
	want := semantics.Stable
	if oracle.Parted(float, real) {
		want = semantics.Unstable
	}

	c, err := semantics.Compare(f, args)
	if !slices.Equal(outcomes(c.FloatPath), float.Path) || !slices.Equal(outcomes(c.RealPath), real.Path) {
		fail("wrong paths in", c)
	}
	if value, valueErr := f.Eval(args...); !sameBits(c.Float, value) || c.FloatErr != valueErr {
		fail("wrong float result in", c)
	}
	if err != nil && (real.Err != oracle.ErrUndefined || !errors.Is(err, semantics.ErrUndefined)) {
		fail("Compare failed: " + err.Error())
	}
	if err == nil && (c.Flag != want || (c.Test != nil) != (want == semantics.Unstable) || (c.RealErr != nil) != (real.Err != nil)) {
		fail("Compare disagrees:", c)
	}

	var held []semantics.Tuple
	waiting := false
	for _, tuple := range tuples {
		holds, err := tuple.Holds(args...)
		if waiting = waiting || err != nil; holds {
			held = append(held, tuple)
		}
	}
	met.add("undefined test", waiting)
	if len(held) == 0 && (waiting || err != nil) {
		if real.Err == nil {
			met["excused"]++ // && or || did without an undefined test
		}
		return
	}
	if len(held) != 1 || waiting {
		t.Fatalf("%v\nat %v: these hold: %v", f, args, held)
	}
	tuple := held[0]
	over := func(body expr.Stmt) *oracle.Program { return oracle.New(expr.Must(f.WithBody(body))) }
	if over(indicator(tuple.FloatCond)).Float(args).Float != 1 {
		fail("the float condition is false in", tuple)
	}
	if r := over(indicator(tuple.RealCond.Float())).Real(args); r.Err != oracle.ErrUnsure && (r.Err != nil || r.Real.Sign() == 0) {
		fail("the real condition is not true in", tuple)
	}
	if tuple.Flag != want || (tuple.Float == nil) != float.Failed() || (tuple.Real.Float() == nil) != real.Failed() {
		fail("wrong flag or ⊥ in", tuple)
	}
	if tuple.Float != nil {
		if r := over(tuple.Float).Float(args); !sameBits(r.Float, float.Float) || len(r.Path) > 0 {
			fail("wrong float result in", tuple)
		}
	}
	if !real.Failed() {
		if r := over(tuple.Real.Float()).Real(args); r.Err != real.Err || r.Err == nil && r.Real.Cmp(real.Real) != 0 {
			fail("wrong real result in", tuple)
		}
	}
	met.add("checked", true)
	met.add("unstable", want == semantics.Unstable)
	met.add("parted by a choice", want == semantics.Unstable && len(tuple.Choices()) > 0)
	met.add("one run fails", float.Failed() != real.Failed())
	met.add("float result not finite", float.Err == nil && float.Float-float.Float != 0)
}

func TestExactlyOneTupleHolds(t *testing.T) {
	programs := 150
	if !seeded.Long() {
		programs = 40
	}
	met := tally{}
	for _, format := range []expr.Format{expr.Binary64, {P: 3, Emin: 4}} {
		for seed := range programs {
			f := exprtest.Funcs(exprtest.WithFormat(format), exprtest.WithWarnings(), discreteIfOdd(seed)).Example(seed)
			reference := oracle.New(f)
			for _, ranges := range []expr.Ranges{nil, within(f, -1, 3), within(f, 0.5, math.Inf(1))} {
				tuples, err := semantics.Of(f, semantics.WithRanges(ranges), semantics.WithLimit(500))
				if errors.Is(err, semantics.ErrTooManyTuples) {
					continue
				} else if err != nil {
					t.Fatal(err)
				}
				inputs := exprtest.Inputs(f, exprtest.WithRanges(ranges))
				for i := range 5 {
					checkInput(t, f, reference, tuples, inputs.Example(5*seed+i), met)
				}
			}
		}
	}
	if met["excused"] > met["checked"]/100 {
		t.Errorf("%d inputs have a real result and no tuple", met["excused"])
	}
	delete(met, "excused")
	met.require(t, programs/20)
}

// Pruning is most likely to go wrong at ties, overflow and NaN, and a tiny format
// has them all within reach.
func TestEveryInputOfATinyFormat(t *testing.T) {
	programs := 150
	if !seeded.Long() {
		programs = 20
	}
	format := expr.Format{P: 2, Emin: 2}
	values := []float64{0}
	for _, v := range []float64{0.25, 0.5, 0.75, 1, 1.5, 2, 3, 4, 6} {
		values = append(values, v, -v)
	}
	met := tally{}
	for seed := range programs {
		f := exprtest.Funcs(exprtest.WithFormat(format), exprtest.WithArity(2), exprtest.WithSize(16),
			exprtest.WithElementary(), discreteIfOdd(seed)).Example(seed)
		tuples, err := semantics.Of(f, semantics.WithLimit(100))
		if errors.Is(err, semantics.ErrTooManyTuples) {
			continue
		} else if err != nil {
			t.Fatal(err)
		}
		for _, a := range values {
			for _, b := range values {
				c, err := semantics.Compare(f, []float64{a, b}, semantics.WithPrecision(128))
				if err != nil || errors.Is(c.RealErr, semantics.ErrUndecidable) {
					continue
				}
				var flags []semantics.Flag
				waiting := false
				for _, tuple := range tuples {
					holds, err := tuple.Holds(a, b)
					if waiting = waiting || err != nil; holds {
						flags = append(flags, tuple.Flag)
					}
				}
				if !waiting && !slices.Equal(flags, []semantics.Flag{c.Flag}) && (flags != nil || c.RealErr == nil) {
					t.Fatalf("%v\nat (%v, %v): %v, but the tuples that hold are %v", f, a, b, c, flags)
				}
				met.add("unstable", flags != nil && c.Flag == semantics.Unstable)
				met.add("float result not finite", flags != nil && c.Float-c.Float != 0)
			}
		}
	}
	met.require(t, programs)
}

// Each of these has a path that only NaN, an extreme, a literal or a short circuit leads to.
func TestHardInputs(t *testing.T) {
	square, sum := expr.Mul(x, x), expr.Add(x, y)
	nothing, absorbed := expr.Sub(square, square), expr.Le(sum, x)
	for _, c := range []struct {
		body expr.Stmt
		args []float64
	}{
		{expr.If(expr.Lt(nothing, one), one).ElseIf(expr.Ge(nothing, one), zero).Else(x), []float64{1e200}},
		{indicator(expr.Eq(nothing, nothing)), []float64{1e200}},
		{indicator(expr.Lt(square, expr.Mul(y, y))), []float64{1e200, 2e200}},
		{indicator(expr.Gt(square, zero)), []float64{1e-200}},
		{indicator(expr.Le(x, expr.Literal("0.1"))), []float64{0.1}},
		{expr.If(expr.Eq(x, one), indicator(expr.Lt(expr.Mul(x, expr.Literal("0.1")), expr.Const(0.1)))).Else(zero), []float64{1}},
		{indicator(expr.And(absorbed, expr.Lt(expr.Value(expr.Warning()), y))), []float64{1, 1e-30}},
		{expr.If(absorbed, expr.If(expr.Gt(y, zero), one).Else(x)).Else(zero), []float64{1, 1e-30}},
	} {
		f, met := funcOf(c.body), tally{}
		tuples, err := semantics.Of(f)
		if err != nil {
			t.Fatal(err)
		}
		if checkInput(t, f, oracle.New(f), tuples, c.args, met); met["unstable"] != 1 {
			t.Errorf("%v\nat %v: no unstable tuple holds", f, c.args)
		}
	}
}

// The runs disagree on a condition, but it is a guard only in the float run.
func TestGuardOfOneRunDoesNotPartThem(t *testing.T) {
	absorbed := expr.Le(expr.Add(x, y), x)
	f, met := funcOf(indicator(expr.And(absorbed, expr.Lt(indicator(absorbed), zero)))), tally{}
	tuples, err := semantics.Of(f)
	if err != nil {
		t.Fatal(err)
	}
	if checkInput(t, f, oracle.New(f), tuples, []float64{1, 1e-30}, met); met["checked"] != 1 || met["unstable"] != 0 {
		t.Errorf("%v: met %v, want one stable input", f, met)
	}
}
