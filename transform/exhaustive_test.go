package transform_test

import (
	"flag"
	"fmt"
	"math"
	"math/big"
	"testing"

	"github.com/stablefp/stablefp/beta"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/expr/exprtest"
	"github.com/stablefp/stablefp/internal/testkit/oracle"
	"github.com/stablefp/stablefp/internal/testkit/seeded"
	"github.com/stablefp/stablefp/polycarp"
)

var exhaustive = flag.Bool("exhaustive", false, "run the whole exhaustive check, not a slice of it")

var smallest = expr.Format{P: 3, Emin: 4}

// valuesOf lists every value of a tiny format, with both zeros, the infinities and NaN.
func valuesOf(format expr.Format) []float64 {
	values := []float64{math.NaN(), math.Inf(1), math.Inf(-1)}
	for e := -format.Emin; e <= format.Emin-2*format.P+3; e++ {
		for m := range 1 << format.P {
			if e == -format.Emin || m >= 1<<(format.P-1) {
				values = append(values, math.Ldexp(float64(m), e), -math.Ldexp(float64(m), e))
			}
		}
	}
	return values
}

// onEveryInput calls visit on each stride-th tuple of values, until it returns an error.
func onEveryInput(f *expr.Func, stride int, visit func(args []float64) error) error {
	values, args := valuesOf(f.Format()), make([]float64, len(f.Params()))
	for i := 0; i < int(math.Pow(float64(len(values)), float64(len(args)))); i += stride {
		for k, rest := 0, i; k < len(args); k, rest = k+1, rest/len(values) {
			args[k] = values[rest%len(values)]
		}
		if err := visit(args); err != nil {
			return err
		}
	}
	return nil
}

func checkEveryInput(f *expr.Func, all map[string]beta.Abstraction, stride int, count tally) error {
	trial, err := newTrial(f, all)
	if err != nil {
		return err
	}
	return onEveryInput(f, stride, func(args []float64) error {
		count["inputs"]++
		return trial.check(args, count)
	})
}

func tinyAbstractions(f *expr.Func) map[string]beta.Abstraction {
	return abstractions(f, box(f, -1000, 1000), box(f, -4, 4), box(f, -2, 2), box(f, -1, 1), box(f, 0.5, 2))
}

func TestExhaustiveRandomPrograms(t *testing.T) {
	for _, c := range []struct {
		format      expr.Format
		quick, full int
	}{
		{expr.Format{P: 3, Emin: 3}, 4, 60}, // even square roots underflow
		{smallest, 6, 160},
		{expr.Format{P: 4, Emin: 6}, 1, 120},
		{expr.Format{P: 5, Emin: 7}, 0, 60},
	} {
		programs, stride := c.quick, 1
		if *exhaustive {
			programs = c.full
		} else if !seeded.Long() {
			stride = 13
		}
		t.Run(c.format.String(), func(t *testing.T) {
			t.Parallel()
			count := tally{}
			generator := exprtest.Funcs(exprtest.WithArity(2), exprtest.WithFormat(c.format))
			for seed := range programs {
				f := generator.Example(100*c.format.Emin + seed)
				if err := checkEveryInput(f, tinyAbstractions(f), stride, count); err != nil {
					t.Fatal(err)
				}
			}
			if programs >= 6 {
				count.require(t, 100/stride, "unstable", "Dynamic answers", "Static answers", "Fixed answers")
			}
		})
	}
}

func TestExhaustiveEpsLine(t *testing.T) {
	t.Parallel()
	stride := 4 * 251 / seeded.Scale(4)
	if *exhaustive {
		stride = 1
	}
	f, count := expr.Must(polycarp.EpsLine().With(expr.WithFormat(smallest))), tally{}
	if err := checkEveryInput(f, tinyAbstractions(f), stride, count); err != nil {
		t.Fatal(err)
	}
	count.require(t, 100, "unstable", "Dynamic answers", "Static answers", "Fixed answers")
}

// worstError returns the least sound ε of n over the ranges, by trying every input.
func worstError(t *testing.T, f *expr.Func, n expr.Num, limit float64) (worst float64) {
	reference := oracle.New(expr.Must(f.WithBody(n)))
	err := onEveryInput(f, 1, func(args []float64) error {
		if math.Abs(args[0]) <= limit && math.Abs(args[1]) <= limit {
			gap := new(big.Rat).SetFloat64(reference.Float(args).Float)
			size, exact := gap.Sub(gap, reference.Real(args).Real).Float64()
			if worst = max(worst, math.Abs(size)); !exact {
				return fmt.Errorf("the error at %v is no float64", args)
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return worst
}

// lenient is an abstraction with each strict comparison of its margins made non-strict.
type lenient struct{ beta.Abstraction }

func (a lenient) Prepare(f *expr.Func) (beta.Rule, expr.Cond, error) {
	rule, domain, err := a.Abstraction.Prepare(f)
	loosen := func(c expr.Cond) expr.Cond {
		loose, _ := expr.Rewrite(c, func(n expr.Node) expr.Node {
			if c, ok := n.(*expr.Comparison); ok && (c.Op() == expr.OpLt || c.Op() == expr.OpGt) {
				return expr.Compare(map[expr.Op]expr.Op{expr.OpLt: expr.OpLe, expr.OpGt: expr.OpGe}[c.Op()], c.Left(), c.Right())
			}
			return n
		})
		return loose
	}
	return func(guard expr.Cond) (beta.Pair, error) {
		pair, err := rule(guard)
		return beta.Pair{Pos: loosen(pair.Pos), Neg: loosen(pair.Neg)}, err
	}, domain, err
}

// The check can fail: the least sound ε passes, and each slip is caught.
func TestExhaustiveCatchesSlips(t *testing.T) {
	nearY := expr.Sub(expr.Add(x, y), x)
	for side, right := range map[expr.Num]expr.Num{nearY: y, expr.Sub(nearY, y): expr.Const(0)} {
		f := expr.Must(expr.NewFunc("f", []expr.Variable{x, y},
			expr.If(expr.Gt(side, right), expr.Const(1)).Else(expr.Const(0)), expr.WithFormat(smallest)))
		epsilon := worstError(t, f, side, 4)
		fixed := func(epsilon float64) beta.Abstraction {
			return beta.Fixed(box(f, -4, 4), map[expr.Num]float64{side: epsilon})
		}
		for name, c := range map[string]struct {
			abstraction beta.Abstraction
			sound       bool
		}{
			"least ε":    {fixed(epsilon), true},
			"half of it": {fixed(epsilon / 2), false},
			"non-strict": {lenient{fixed(epsilon)}, false},
		} {
			if err := checkEveryInput(f, map[string]beta.Abstraction{name: c.abstraction}, 1, tally{}); (err == nil) != c.sound {
				t.Errorf("%s (ε = %v), against %v: got %v", name, epsilon, right, err)
			}
		}
	}
	f := expr.Must(polycarp.EpsLine().With(expr.WithFormat(smallest)))
	if checkEveryInput(f, map[string]beta.Abstraction{"non-strict": lenient{beta.Dynamic()}}, 251, tally{}) == nil {
		t.Error("a non-strict Dynamic was not caught")
	}
}
