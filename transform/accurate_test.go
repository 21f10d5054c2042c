package transform_test

import (
	"errors"
	"math"
	"strings"
	"testing"

	. "github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/testkit/values"
	"github.com/stablefp/stablefp/transform"
	"github.com/stablefp/stablefp/transform/exact"
)

func accurateOf(t *testing.T, f *Func, opts ...transform.CorrectOption) *transform.Rounded {
	t.Helper()
	rounded, err := transform.Accurate(f, opts...)
	if err != nil {
		t.Fatal(err)
	}
	return rounded
}

func TestAccurateGivesTheKnownValues(t *testing.T) {
	for name, load := range values.Sets {
		t.Run(name, func(t *testing.T) {
			count := tally{}
			for _, formula := range load(t) {
				rounded := accurateOf(t, formula.Func)
				var wantErr error
				if formula.IsUndecidable() {
					wantErr = exact.ErrUndecidable
				}
				for _, row := range formula.Rows {
					got, err := rounded.Eval(row.Args...)
					if !sameBits(got, row.Want) || !errors.Is(err, wantErr) {
						t.Errorf("%s at %v: got %v, %v, want %v", formula.Name, row.Args, got, err, row.Want)
					}
					count["rows"]++
					if plain, _ := formula.Func.Eval(row.Args...); !sameBits(plain, row.Want) {
						count["mended"]++
					}
				}
			}
			count.require(t, count["rows"]/3, "mended")
		})
	}
}

func TestAccurateAnswersOrSaysWhyNot(t *testing.T) {
	nan, inf, minusZero := math.NaN(), math.Inf(1), math.Copysign(0, -1)
	unit := Add(Mul(Sin(x), Sin(x)), Mul(Cos(x), Cos(x))) // 1, which no enclosure shows
	root := Mul(Sqrt(x), Sqrt(x))                         // x, which the separation bound shows
	for _, c := range []struct {
		name       string
		body       Stmt
		x, y, want float64
		err        error
	}{
		{"a tie, down to even", Add(x, y), 1, 0x1p-53, 1, nil},
		{"a tie, up to even", Add(x, y), 1, 0x3p-53, 1 + 0x1p-51, nil},
		{"a tie through roots", Add(root, y), 2, 0x3p-52, 2 + 0x1p-50, nil},
		{"just past a tie", Add(Add(root, y), Exp(Const(-1000))), 2, 0x1p-52, 2 + 0x1p-51, nil},
		{"a tie at overflow", Add(root, y), math.MaxFloat64, 0x1p970, inf, nil},
		{"just short of overflow", Sub(Add(x, y), one), math.MaxFloat64, 0x1p970, math.MaxFloat64, nil},
		{"a tie at underflow", Mul(root, y), 0.5, -0x1p-1074, minusZero, nil},
		{"a true zero", Mul(x, y), -1, 0, 0, nil},
		{"minus zero is zero", x, minusZero, 0, 0, nil},
		{"a zero through roots", Sub(x, root), 2, 0, 0, nil},
		{"a zero of unknown sign", Sub(one, unit), 2, 0, 0, nil},
		{"an unknown 1 is still nearest", unit, 2, 0, 1, nil},

		{"an unsettled tie, down", Add(unit, y), 2, 0x1p-53, 1, exact.ErrUndecidable},
		{"an unsettled tie, up", Add(unit, y), 2, 0x3p-53, 1 + 0x1p-51, exact.ErrUndecidable},
		{"an unsettled <", If(Lt(unit, one), x).Else(y), 2, 3, 3, exact.ErrUndecidable},
		{"an unsettled <=", If(Le(unit, one), x).Else(y), 2, 3, 2, exact.ErrUndecidable},
		{"an unsettled floor", Floor(unit), 2, 0, 1, exact.ErrUndecidable},
		{"an unsettled divisor", Div(y, Sub(unit, one)), 2, 1, nan, exact.ErrUndecidable},
		{"a huge unsettled tie", Add(Div(Exp(x), Mul(Exp(Sub(x, one)), Exp(one))), y), 1e300, 0x1p-53, 1, exact.ErrUndecidable},

		{"x/0", Div(x, y), 1, 0, nan, exact.ErrUndefined},
		{"0 times no number", Mul(y, Sqrt(x)), -1, 0, nan, exact.ErrUndefined},
		{"a divisor that floats miss", Div(one, Sub(Sub(Add(x, y), x), y)), 1, 1e-30, nan, exact.ErrUndefined},
		{"a root just out of reach", Sqrt(Sub(x, Add(x, y))), 1, 1e-300, nan, exact.ErrUndefined},
		{"log 0", Log(x), 0, 0, nan, exact.ErrUndefined},
		{"the log of a huge negative", Log(Sinh(x)), -1e300, 0, nan, exact.ErrUndefined},
		{"the root of a tiny negative", Sqrt(Neg(Exp(x))), -1e300, 0, nan, exact.ErrUndefined},
		{"no number off the path", If(Gt(y, zero), Div(x, y)).Else(x), 1, 0, 1, nil},
		{"the sine of a huge number", Sin(Exp(x)), 1e300, 0, nan, exact.ErrTooLarge},
		{"a tower of exponentials", Exp(Exp(Exp(x))), 3000, 0, inf, nil},
		{"one over a tower", Div(y, Add(one, Exp(Exp(x)))), 3000, 1, 0, nil},
		{"two towers", Sub(Exp(Exp(x)), Exp(Exp(y))), 3000, 3001, nan, exact.ErrTooLarge},
		{"the log of a tiny log1p", Log(Log1p(Exp(x))), -1e4, 0, -1e4, nil},
		{"the sine of a tiny number", Sin(Copysign(Exp(x), y)), -1e6, -1, minusZero, nil},
		{"a zero that takes 6,000 bits to see", Sub(Tanh(x), one), 2000, 0, minusZero, nil},
		{"an exponential of minus a huge one", Exp(Neg(Exp(x))), 1e300, 0, 0, nil},

		{"NaN", x, nan, 0, 0, ErrWarning},
		{"an unused infinity", x, 1, inf, 0, ErrWarning},
		{"a warning on the real path", If(Gt(Add(x, y), x), Warning()).Else(x), 1, 1e-30, 0, ErrWarning},
		{"a limit on the real path", If(Gt(Add(x, y), x), LoopLimit()).Else(x), 1, 1e-30, 0, ErrLoopLimit},
	} {
		if got, err := accurateOf(t, funcOf(c.body)).Eval(c.x, c.y); !sameBits(got, c.want) || !errors.Is(err, c.err) {
			t.Errorf("%s: got %v, %v, want %v, %v", c.name, got, err, c.want, c.err)
		}
	}
}

func TestAccurateKeepsToItsPrecision(t *testing.T) {
	f := funcOf(Add(Cos(x), y)) // 2⁻⁶⁰¹ below a tie
	if got, err := accurateOf(t, f).Eval(0x1p-300, 0x3p-53); got != 1+0x1p-52 || err != nil {
		t.Errorf("by default: got %x, %v", got, err)
	}
	coarse := accurateOf(t, funcOf(Add(Cos(Add(Sub(Exp(one), Exp(Mul(Sqrt(Const(2)), Sqrt(Const(0.5))))), x)), y)), transform.WithPrecision(128))
	if got, err := coarse.Eval(0x1p-300, 0x3p-53); got != 1+0x1p-51 || !errors.Is(err, exact.ErrUndecidable) || coarse.Precision() != 128 {
		t.Errorf("at %d bits: got %x, %v", coarse.Precision(), got, err)
	}
}

func TestAccurateRefuses(t *testing.T) {
	f := funcOf(Add(x, y))
	evalError := func(r *transform.Rounded, args ...float64) error { _, err := r.Eval(args...); return err }
	makeError := func(_ *transform.Rounded, err error) error { return err }
	for i, c := range []struct {
		err  error
		says string
	}{
		{makeError(transform.Accurate(nil)), "nil"},
		{makeError(transform.Accurate(new(Func))), "NewFunc"},
		{makeError(transform.Accurate(f, transform.WithPrecision(-1))), "precision"},
		{evalError(nil, 1, 2), "not made by Accurate"},
		{evalError(new(transform.Rounded), 1, 2), "not made by Accurate"},
		{evalError(accurateOf(t, f), 1), "argument"},
		{evalError(accurateOf(t, f), 1, 2, 3), "argument"},
		{evalError(accurateOf(t, Must(f.With(WithFormat(Binary32)))), 0.1, 2), "binary32"},
	} {
		if c.err == nil || !strings.Contains(c.err.Error(), c.says) {
			t.Errorf("case %d: got %v, want an error with %q", i, c.err, c.says)
		}
	}
	for _, r := range []*transform.Rounded{nil, {}} {
		if r.Name() != "" || r.Original() != nil || r.Precision() != 0 {
			t.Errorf("%#v has the name %q and the precision %d", r, r.Name(), r.Precision())
		}
	}
}
