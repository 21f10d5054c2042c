package ir_test

import (
	"math"
	"math/big"
	"testing"

	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
)

// The fields of an entry repeat one another, so each is checked against EncloseBig,
// which package interval's tests hold to outside values.
func TestSmoothEntriesAgreeWithThemselves(t *testing.T) {
	const step = 0x1p-30
	for op := range ir.NumOps {
		f := op.Info().Smooth
		if f == nil {
			continue
		}
		for _, c := range f.Domain {
			if c.Bound != 0 && math.Abs(c.Bound) != 1 {
				t.Errorf("the domain of %v ends at %v", op, c.Bound)
			}
		}
		partial := f.Domain != nil || f.Poles
		if partial != (f.Undefined != "") || partial && f.MaxSlope > 0 || f.BigCost == 0 {
			t.Errorf("%v has a wrong Undefined, MaxSlope or BigCost", op)
		}
		var secants, rationals int
		for x := -4.0; x <= 4; x += 0.125 {
			y, status := ir.EncloseBig(200, op, interval.BigPoint(x))
			if (status == interval.Defined) != (math.Abs(f.Float(x)) <= math.MaxFloat64) {
				t.Errorf("%v(%v) is %v, and %v in floats", op, x, status, f.Float(x))
			}
			if status != interval.Defined {
				continue
			}
			if f.Rational != nil && f.Rational(new(big.Rat).SetFloat64(x)) != nil {
				rationals++
				if r := f.Rational(new(big.Rat).SetFloat64(x)); !interval.OfRat(r).In(y.Interval()) {
					t.Errorf("%v(%v) is %v, not %v", op, x, y, r)
				}
			}
			next, status := ir.EncloseBig(200, op, interval.BigPoint(x+step))
			if status != interval.Defined {
				continue
			}
			secants++
			secant := interval.Precision(200).Sub(next, y).Interval().Scale(1 / step)
			box, ends := interval.Interval{Lo: x, Hi: x + step}, y.Interval().Hull(next.Interval())
			for _, slopes := range []interval.Interval{f.Slopes(box, ends), (&ir.Smooth{Derivative: f.Derivative}).Slopes(box, ends)} {
				if slopes.Meet(secant).IsEmpty() || f.MaxSlope > 0 && secant.Mig() > f.MaxSlope {
					t.Errorf("the slope of %v at %v is %v; its entry says %v, and at most %v", op, x, secant, slopes, f.MaxSlope)
				}
			}
		}
		if secants < 8 || f.Rational != nil && rationals == 0 {
			t.Errorf("%v met %d slopes and %d rational values", op, secants, rationals)
		}
	}
}

// Across a pole, tan falls although its derivative is positive.
func TestSlopesAcrossAPole(t *testing.T) {
	slopes := ir.Tan.Info().Smooth.Slopes(interval.Interval{Lo: 1, Hi: 2}, interval.Entire)
	if secant := math.Tan(2) - math.Tan(1); !slopes.Contains(secant) {
		t.Errorf("%v misses %v", slopes, secant)
	}
}
