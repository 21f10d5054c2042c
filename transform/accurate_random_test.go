package transform_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/expr/exprtest"
	"github.com/stablefp/stablefp/internal/ir"
	"github.com/stablefp/stablefp/internal/testkit/oracle"
	"github.com/stablefp/stablefp/internal/testkit/polynomials"
	"github.com/stablefp/stablefp/internal/testkit/seeded"
	"github.com/stablefp/stablefp/transform/exact"
)

// againstRationals returns a check of Accurate(f) on one input, which counts the hard cases.
func againstRationals(t *testing.T, f *expr.Func, count tally) func(args []float64) error {
	rounded, reference, format := accurateOf(t, f), oracle.New(f), ir.Format(f.Format())
	return func(args []float64) error {
		got, err := rounded.Eval(args...)
		want, wantErr := reference.Nearest(args)
		if wantErr == oracle.ErrUndefined {
			want, wantErr = math.NaN(), exact.ErrUndefined
		}
		if wantErr == oracle.ErrUnsure {
			count["unsure"]++
			return nil
		}
		if !sameBits(got, want) || !errors.Is(err, wantErr) {
			return fmt.Errorf("%v\nat %x: got %x, %v, want %x, %v", f, args, got, err, want, wantErr)
		}
		plain, _ := f.Eval(args...)
		for kind, isMet := range map[string]bool{
			"inputs":     true,
			"mended":     err == nil && plain != want,
			"overflows":  math.IsInf(want, 0),
			"subnormals": want != 0 && math.Abs(want) < format.MinNormal(),
			"minus zero": want == 0 && math.Signbit(want),
			"undefined":  wantErr == exact.ErrUndefined,
			"warnings":   wantErr == expr.ErrWarning,
			"ties":       err == nil && reference.IsTie(args),
		} {
			if isMet {
				count[kind]++
			}
		}
		return nil
	}
}

var hardResults = []string{"mended", "overflows", "subnormals", "minus zero", "undefined", "warnings", "ties"}

// sweep returns n, or many more under -long.
func sweep(n int) int {
	if seeded.Long() {
		return 8 * n
	}
	return n
}

func TestAccurateOnRandomPrograms(t *testing.T) {
	for _, format := range []expr.Format{expr.Binary64, expr.Binary32, {P: 8, Emin: 20}} {
		t.Run(format.String(), func(t *testing.T) {
			t.Parallel()
			r, count := rand.New(rand.NewPCG(1, 2)), tally{}
			params := []expr.Variable{x, y, expr.Var("z")}
			for seed := range sweep(60) {
				// The first kind has hard guards, and the second hard values.
				opts := []exprtest.Option{exprtest.WithArity(3), exprtest.WithFormat(format), []exprtest.Option{nil, exprtest.WithDiscrete(), exprtest.WithWarnings()}[seed%3]}
				for _, f := range []*expr.Func{
					exprtest.Funcs(opts...).Example(seed),
					expr.Must(expr.NewFunc("f", params, polynomials.Algebraic(r, params), expr.WithFormat(format))),
				} {
					check, onBoundaries := againstRationals(t, f, count), exprtest.Inputs(f, exprtest.WithSpecials())
					for i := range 10 {
						args := polynomials.Inputs(r, ir.Format(format), 3)
						if i < 3 {
							args = onBoundaries.Example(3*seed + i)
						}
						if err := check(args); err != nil {
							t.Fatal(err)
						}
					}
				}
			}
			count.require(t, 3, hardResults...)
		})
	}
}

func TestExhaustiveAccurate(t *testing.T) {
	for _, format := range []expr.Format{{P: 3, Emin: 3}, smallest, {P: 4, Emin: 6}} {
		t.Run(format.String(), func(t *testing.T) {
			t.Parallel()
			r, count, params := rand.New(rand.NewPCG(3, uint64(format.Emin))), tally{}, []expr.Variable{x, y}
			programs, stride := 8, len(valuesOf(format))*len(valuesOf(format))/150|1
			if *exhaustive {
				programs, stride = 100, 1
			} else if seeded.Long() {
				stride = map[int]int{3: 1, 4: 13}[format.P]
			}
			for seed := range programs {
				for _, f := range []*expr.Func{
					exprtest.Funcs(exprtest.WithArity(2), exprtest.WithFormat(format), exprtest.WithDiscrete()).Example(100*format.Emin + seed),
					expr.Must(expr.NewFunc("f", params, polynomials.Algebraic(r, params), expr.WithFormat(format))),
				} {
					if err := onEveryInput(f, stride, againstRationals(t, f, count)); err != nil {
						t.Fatal(err)
					}
				}
			}
			count.require(t, 3, hardResults...)
		})
	}
}
