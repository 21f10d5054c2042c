package transform_test

import (
	"errors"
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/stablefp/stablefp/beta"
	"github.com/stablefp/stablefp/beta/betatest"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/expr/exprtest"
	"github.com/stablefp/stablefp/internal/testkit/seeded"
	"github.com/stablefp/stablefp/semantics"
)

func usualAbstractions(f *expr.Func) map[string]beta.Abstraction {
	return abstractions(f, box(f, -100, 100), box(f, 0.5, 8))
}

// drawInput mixes inputs within Static's ranges with any, special values too.
func drawInput(t *rapid.T, f *expr.Func) []float64 {
	return rapid.OneOf(
		exprtest.Inputs(f, exprtest.WithRanges(box(f, 0.5, 8))),
		exprtest.Inputs(f, exprtest.WithSpecials()),
	).Draw(t, "args")
}

func TestPromiseOnRandomPrograms(t *testing.T) {
	for _, format := range []expr.Format{expr.Binary64, expr.Binary32, {P: 8, Emin: 20}} {
		t.Run(format.String(), func(t *testing.T) {
			count := tally{}
			seeded.Check(t, func(t *rapid.T) {
				f := exprtest.Funcs(exprtest.WithFormat(format)).Draw(t, "f")
				trial, err := newTrial(f, usualAbstractions(f))
				for range seeded.Scale(24) {
					if err == nil {
						err = trial.check(drawInput(t, f), count)
					}
				}
				if err != nil {
					t.Fatal(err)
				}
			})
			count.require(t, 5, "unstable", "not finite", "Dynamic answers", "Static answers", "Fixed answers")
		})
	}
}

// The oracle above lacks the elementary functions, so these go by package semantics.
func TestPromiseWithElementaryFunctions(t *testing.T) {
	count := tally{}
	elementary := exprtest.WithOps(expr.OpAdd, expr.OpSub, expr.OpMul, expr.OpDiv, expr.OpExp, expr.OpLog, expr.OpPow,
		expr.OpSin, expr.OpCos, expr.OpTan, expr.OpAsin, expr.OpAcos, expr.OpAtan, expr.OpAtan2,
		expr.OpExpm1, expr.OpLog1p, expr.OpLog2, expr.OpLog10, expr.OpCbrt,
		expr.OpSinh, expr.OpCosh, expr.OpTanh, expr.OpAtanh, expr.OpErf, expr.OpErfc)
	seeded.Check(t, func(t *rapid.T) {
		format := rapid.SampledFrom([]expr.Format{expr.Binary64, expr.Binary32, {P: 8, Emin: 20}}).Draw(t, "format")
		f := exprtest.Funcs(exprtest.WithElementary(), elementary, exprtest.WithFormat(format)).Draw(t, "f")
		trial, err := newTrial(f, usualAbstractions(f))
		if err != nil {
			t.Fatal(err)
		}
		for range seeded.Scale(20) {
			args := drawInput(t, f)
			runs, err := semantics.Compare(f, args, semantics.WithPrecision(256))
			if err != nil && !errors.Is(err, semantics.ErrUndefined) {
				continue
			}
			stable := err == nil && runs.Flag == semantics.Stable
			if !stable {
				count["unstable"]++
			}
			for name, g := range trial.guarded {
				got, err := g.Eval(args...)
				if err == expr.ErrWarning || err == expr.ErrLoopLimit && runs.FloatErr == err && runs.RealErr == err {
					continue
				}
				if count[name+" answers"]++; !stable || err != runs.FloatErr || !sameBits(got, runs.Float) {
					t.Fatalf("%s gives (%v, %v) at %v, where\n%v\n%v", name, got, err, args, runs, g)
				}
			}
		}
	})
	count.require(t, 5, "unstable", "Dynamic answers", "Static answers")
}

// perProgram is an abstraction whose ranges and bounds are chosen for each program.
type perProgram string

func (name perProgram) Prepare(f *expr.Func) (beta.Rule, expr.Cond, error) {
	if a, ok := usualAbstractions(f)[string(name)]; ok {
		return a.Prepare(f)
	}
	return nil, nil, errors.New("a guard may overflow or be undefined")
}

func TestTheTwoProperties(t *testing.T) {
	ranges := expr.Ranges{"x": {Lo: 0.5, Hi: 8}, "y": {Lo: 0.5, Hi: 8}}
	for _, name := range []perProgram{"Dynamic", "Static", "Fixed"} {
		err := betatest.Check(name, betatest.WithPrograms(seeded.Scale(100)),
			betatest.WithGenerator(exprtest.WithArity(2), exprtest.WithRanges(ranges)))
		if err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

// holds evaluates a float condition over f's parameters.
func holds(t *rapid.T, f *expr.Func, c expr.Cond, args []float64) bool {
	return eval(t, f, expr.If(c, expr.Const(1)).Else(expr.Const(0)), args) == 1
}

func eval(t *rapid.T, f *expr.Func, body expr.Stmt, args []float64) float64 {
	g, err := f.WithBody(body)
	if err != nil {
		t.Fatal(err)
	}
	x, err := g.Eval(args...)
	if err != nil {
		return math.NaN()
	}
	return x
}

// tupleAt returns the tuple of f that holds on args, if real arithmetic settles one.
func tupleAt(tuples []semantics.Tuple, args []float64) (semantics.Tuple, bool) {
	for _, tuple := range tuples {
		if ok, _ := tuple.Holds(args...); ok {
			return tuple, true
		}
	}
	return semantics.Tuple{}, false
}

// Theorem 1 as the paper states it, and the properties of β on the root's guard.
func TestTheoremThroughTuples(t *testing.T) {
	count := tally{}
	seeded.Check(t, func(t *rapid.T) {
		f := exprtest.Funcs(exprtest.WithSize(10)).Draw(t, "f")
		tuples, err := semantics.Of(f, semantics.WithLimit(64))
		if err != nil {
			return
		}
		all := usualAbstractions(f)
		trial, err := newTrial(f, all)
		if err != nil {
			t.Fatal(err)
		}
		inputs := rapid.SliceOfN(exprtest.Inputs(f, exprtest.WithRanges(box(f, 0.5, 8))), 6, 6).Draw(t, "inputs")
		for name, g := range trial.guarded {
			transformed, err := semantics.Of(g, semantics.WithLimit(100))
			if err != nil {
				continue
			}
			for _, args := range inputs {
				if original, ok := tupleAt(tuples, args); ok {
					checkTuples(t, f, original, transformed, args)
					count[name+" "+original.Flag.String()]++
				}
			}
		}
		for name, a := range all {
			checkPropertiesByTuples(t, f, a, inputs, func() { count[name+" claims"]++ })
		}
	})
	for _, name := range []string{"Dynamic", "Static", "Fixed"} {
		count.require(t, 3, name+" stable", name+" unstable", name+" claims")
	}
}

func checkTuples(t *rapid.T, f *expr.Func, original semantics.Tuple, transformed []semantics.Tuple, args []float64) {
	warns := false
	for _, tuple := range transformed {
		switch {
		case !holds(t, f, tuple.FloatCond, args):
		case tuple.Float == nil:
			warns = true
		case original.Flag != semantics.Stable || original.Float == nil ||
			!sameBits(eval(t, f, tuple.Float, args), eval(t, f, original.Float, args)):
			t.Fatalf("part 1 fails at %v:\n%v\n%v", args, original, tuple)
		}
	}
	if original.Flag == semantics.Unstable && !warns {
		t.Fatalf("part 2 fails at %v:\n%v", args, original)
	}
}

// checkPropertiesByTuples takes f's first guard φ. Where β⁺(φ) or β⁻(φ) holds, the
// tuple of "if φ then 1 else 0" must be the stable one of that branch.
func checkPropertiesByTuples(t *rapid.T, f *expr.Func, a beta.Abstraction, inputs [][]float64, met func()) {
	root, ok := f.Body().(*expr.Conditional)
	if !ok {
		return
	}
	guard := root.Branches()[0].Guard
	for n := range expr.Preorder(guard) {
		if _, nested := n.(*expr.Nested); nested {
			return
		}
	}
	rule, _, err := a.Prepare(f)
	if err != nil {
		t.Fatal(err)
	}
	pair, err := rule(guard)
	if err != nil {
		t.Fatal(err)
	}
	tuples, err := semantics.Of(expr.Must(f.WithBody(expr.If(guard, expr.Const(1)).Else(expr.Const(0)))))
	if err != nil {
		t.Fatal(err)
	}
	for _, args := range inputs {
		for branch, claim := range []expr.Cond{pair.Neg, pair.Pos} {
			if !holds(t, f, claim, args) {
				continue
			}
			met()
			if tuple, ok := tupleAt(tuples, args); !ok || tuple.Flag != semantics.Stable || eval(t, f, tuple.Float, args) != float64(branch) {
				t.Fatalf("%v holds at %v, where the tuple is %v", claim, args, tuple)
			}
		}
	}
}
