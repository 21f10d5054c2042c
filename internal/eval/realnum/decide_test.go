package realnum

import (
	"math"
	"testing"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/ir"
	"github.com/stablefp/stablefp/internal/testkit/oracle"
)

func requireMet(t *testing.T, met map[string]int, kinds ...string) {
	t.Helper()
	for _, kind := range kinds {
		if met[kind] < 10 {
			t.Errorf("met %s %d times", kind, met[kind])
		}
	}
}

func TestCompare(t *testing.T) {
	r, met := newSource(4), map[string]int{}
	for range draws(10000) {
		x := r.operand()
		y := r.partner(x)
		if hi, lo, _ := Words(x); r.IntN(4) == 0 { // an end of y is at the centre of x, or next to it
			y = Around(hi, 0, math.Abs(lo)*r.pick(1, 1-0x1p-53, 1+0x1p-52))
		}
		sign, isSure := x.Compare(y)
		if !isSure || !hasValue(y) {
			met["doubts"]++
			continue
		}
		for _, a := range values(x) {
			for _, b := range values(y) {
				if a.Cmp(b) != sign {
					t.Fatalf("%s against %s: got %d, but it may be %d", show(x), show(y), sign, a.Cmp(b))
				}
			}
		}
		xHi, _, _ := Words(x)
		switch yHi, _, _ := Words(y); {
		case sign == 0:
			met["ties"]++
		case xHi == yHi:
			met["equal high words"]++
		case (xHi < yHi) != (sign < 0):
			met["misleading high words"]++
		}
	}
	requireMet(t, met, "doubts", "ties", "equal high words", "misleading high words")
}

// nearTie returns a number at or next to a point where rounding to format jumps.
func (r source) nearTie(format ir.Format) Real {
	least := -format.Emin
	below := format.Round(math.Abs(r.pick(0, format.Max(), 1, format.MinNormal(), r.sized(least, least+format.P), r.sized(least, format.Emax()-1))))
	sign, half := r.sign(), format.Ulp(below)*r.pick(0.5, 0.5, -0.25, 0)
	off := r.pick(0, half*r.sized(-60, -1), half*r.sized(-53, -50), r.sized(-1074, -1070))
	err := math.Abs(off) * r.pick(0, 0, 0.1, 0.49, 0.99, 1, 1.01)
	if format == ir.Binary64 {
		return Around(sign*below, sign*(half+off), err)
	}
	return Around(sign*(below+half), off, err)
}

func TestNearest(t *testing.T) {
	for _, format := range []ir.Format{ir.Binary64, ir.Binary32, {P: 3, Emin: 4}} {
		r, met := newSource(5), map[string]int{}
		for range draws(3000) {
			x := r.nearTie(format)
			if r.IntN(4) == 0 {
				x = r.operand()
			}
			got, isSure := Nearest(x, format)
			if narrow, isSure32 := x.Nearest32(); format == ir.Binary32 && (isSure32 != isSure || math.Float64bits(float64(narrow)) != math.Float64bits(got)) {
				t.Fatalf("%s: Nearest32 gives %v, %v, and Nearest %v, %v", show(x), narrow, isSure32, got, isSure)
			}
			if !isSure {
				if hi, lo, err := Words(x); err == 0 && isFinite(hi+lo) {
					t.Fatalf("the exact %s is not rounded to %v", show(x), format)
				}
				met["doubts"]++
				continue
			}
			for _, at := range values(x) {
				if want := oracle.Round(expr.Format(format), ratOf(at)); math.Float64bits(got) != math.Float64bits(want) {
					t.Fatalf("%s in %v: got %x, but it may be %x", show(x), format, got, want)
				}
			}
			switch {
			case math.IsInf(got, 0):
				met["overflows"]++
			case got == 0:
				met["zeros"]++
			case math.Abs(got) < format.MinNormal():
				met["subnormals"]++
			case absolute(shifted(exactly.sub(centre(x), number(got)), 1)).Cmp(number(format.Ulp(got))) == 0:
				met["ties"]++
			}
		}
		requireMet(t, met, "doubts", "overflows", "zeros", "subnormals", "ties")
	}
}

func TestAnUnknownHasNoAnswers(t *testing.T) {
	for _, hi := range []float64{0, 1, math.MaxFloat64, math.Inf(1), math.Inf(-1), math.NaN()} {
		for _, lo := range []float64{0, math.Inf(1), math.NaN()} {
			for _, err := range []float64{math.Inf(1), math.NaN()} {
				x := Around(hi, lo, err)
				_, isOrdered := x.Compare(Of(1))
				_, isItself := x.Compare(x)
				_, has64 := x.Nearest64()
				_, has32 := x.Nearest32()
				if isOrdered || isItself || has64 || has32 {
					t.Errorf("%s: sure of %v", show(x), []bool{isOrdered, isItself, has64, has32})
				}
			}
		}
	}
}
