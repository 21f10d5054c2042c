package betatest_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/stablefp/stablefp/beta"
	"github.com/stablefp/stablefp/beta/betatest"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/expr/exprtest"
	"github.com/stablefp/stablefp/internal/testkit/oracle"
)

// trusting believes every comparison.
var trusting = beta.Lift(func(c *expr.Comparison) (beta.Pair, error) {
	return beta.Pair{Pos: c, Neg: expr.Not(c)}, nil
})

// A tolerance of 1e-9 is the folk remedy. It fails once the numbers are large.
func ExampleCheck() {
	tolerant := beta.Lift(func(c *expr.Comparison) (beta.Pair, error) {
		gap := expr.Sub(c.Left(), c.Right())
		clear := expr.Gt(expr.Abs(gap), expr.Const(1e-9))
		return beta.Pair{Pos: expr.And(clear, c), Neg: expr.And(clear, expr.Not(c))}, nil
	})
	var found *betatest.Counterexample
	fmt.Println(errors.As(betatest.Check(tolerant), &found))
	fmt.Println(betatest.Check(beta.Dynamic(), betatest.WithPrograms(50)))
	// Output:
	// true
	// <nil>
}

func TestCounterexampleIsSmallAndTrue(t *testing.T) {
	for seed := range 5 {
		var c *betatest.Counterexample
		if err := betatest.Check(trusting, betatest.WithSeed(seed)); !errors.As(err, &c) {
			t.Fatalf("got %v, want a counterexample", err)
		}
		if c.Func.Size() > 16 || !strings.Contains(c.Error(), c.Guard.String()) {
			t.Errorf("too large, or the guard is not named:\n%v", c)
		}
		reference := oracle.New(c.Func)
		if real := reference.Real(c.Args); real.Err == nil && !oracle.Parted(reference.Float(c.Args), real) {
			t.Errorf("the program is stable:\n%v", c)
		}
	}
}

// A wrong β⁻ is found even where a right β⁺ hides it from the transformed program.
func TestEachPropertyIsChecked(t *testing.T) {
	for property, pair := range map[int]beta.Pair{1: {Pos: expr.True(), Neg: expr.False()}, 2: {Pos: expr.False(), Neg: expr.True()}} {
		var c *betatest.Counterexample
		err := betatest.Check(beta.Rule(func(expr.Cond) (beta.Pair, error) { return pair, nil }))
		if !errors.As(err, &c) || c.Property != property {
			t.Errorf("got %v, want a failure of property %d", err, property)
		}
	}
}

func TestNothingToCheckIsAnError(t *testing.T) {
	refusal := errors.New("not today")
	refusing := beta.Rule(func(expr.Cond) (beta.Pair, error) { return beta.Pair{}, refusal })
	if err := betatest.Check(refusing, betatest.WithPrograms(20)); !errors.Is(err, refusal) {
		t.Errorf("got %v, want the refusal", err)
	}
	for want, err := range map[string]error{
		"abstraction is nil":  betatest.Check(nil, nil),
		"nothing was checked": betatest.Check(trusting, betatest.WithPrograms(0)),
		"function is nil":     betatest.Check(trusting, betatest.WithFuncs(nil)),
		"arity":               betatest.Check(trusting, betatest.WithGenerator(exprtest.WithArity(-1))),
	} {
		if err == nil || !strings.Contains(strings.ToLower(err.Error()), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestSharedConditionsAreCheckedOnce(t *testing.T) {
	x, one := expr.Var("x"), expr.Const(1)
	guard := expr.Ge(expr.Add(x, one), one)
	for range 100 {
		guard = expr.And(guard, guard)
	}
	f := expr.Must(expr.NewFunc("f", []expr.Variable{x}, expr.If(guard, x).Else(one)))
	if err := betatest.Check(beta.Dynamic(), betatest.WithFuncs(f), betatest.WithPrograms(2)); err != nil {
		t.Error(err)
	}
}
