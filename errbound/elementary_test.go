package errbound_test

import (
	"math"
	"math/big"
	"math/rand"
	"testing"

	"github.com/stablefp/stablefp/errbound"
	"github.com/stablefp/stablefp/expr"
)

// A square is accurate to half an ulp, and a 900th power only to hundreds.
func TestEachPowerHasItsOwnModel(t *testing.T) {
	f := program(t, "(+ (pow y 2) (pow x 900))")
	report := mustBound(t, f, expr.Ranges{"x": {Lo: 1.49, Hi: 1.5}, "y": {}})
	worst := 0.0
	for x := 1.4999; x < 1.5; x += 1e-6 {
		exact := new(big.Float).SetPrec(200).SetInt64(1)
		for range 900 {
			exact.Mul(exact, big.NewFloat(x))
		}
		got, _ := f.Eval(x, 0, 0, 0)
		off, _ := exact.Sub(exact, big.NewFloat(got)).Float64()
		worst = max(worst, math.Abs(off))
	}
	if worst > report.Stable || worst < report.Stable/10 {
		t.Errorf("the bound is %g, and the worst error %g", report.Stable, worst)
	}
	// Nor does a square inherit the domain of a fractional power.
	if _, err := errbound.Of(program(t, "(+ (pow y 0.3) (pow (- x) 2))"), cube(1, 2)); err != nil {
		t.Error(err)
	}
}

// The bounds assume these limits, which no error model implies.
func TestMathKeepsSignsAndUnitRange(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	atLimit := 0
	for range 20_000 {
		small := math.Ldexp(rng.Float64(), -rng.Intn([...]int{4, 60, 1080}[rng.Intn(3)]))
		below, n := 1-small, float64(1+rng.Intn([...]int{4, 1000}[rng.Intn(2)]))
		angle := float64(rng.Intn(1<<rng.Intn(28)))*math.Pi/2 + small
		for i, y := range [...]float64{
			math.Exp(-700 - 60*below), math.Log(1 + small), -math.Log(below), math.Pow(small, n*below), math.Pow(-small, 2*n),
			-math.Pow(-small, 2*n-1), math.Asin(small), -math.Asin(-small), math.Acos(below), math.Atan(small), -math.Atan(-small),
			1 - math.Abs(math.Sin(angle)), 1 - math.Abs(math.Cos(angle)), 1 - math.Abs(math.Pow(-below, n)),
			math.Expm1(small), -math.Expm1(-small), math.Log1p(small), -math.Log1p(-small), math.Log2(1 + small), -math.Log2(below),
			math.Log10(1 + small), -math.Log10(below), math.Cbrt(small), -math.Cbrt(-small), math.Sinh(small), -math.Sinh(-small),
			math.Cosh(small), math.Tanh(small), -math.Tanh(-small), math.Atanh(small), -math.Atanh(-small), math.Erf(small), -math.Erf(-small),
			math.Erfc(26 + 2*below), 1 - math.Tanh(45*small), 1 - math.Erf(7*small), 2 - math.Erfc(-7*small),
		} {
			if !(y >= 0) {
				t.Fatalf("fact %d fails by %g at %g, %g and %g", i, y, small, n, angle)
			} else if y == 0 {
				atLimit++
			}
		}
	}
	if atLimit < 20_000 {
		t.Errorf("only %d values were at their limit", atLimit)
	}
}

// The bounds assume these too, below the domains of the models of log and pow.
func TestMathOnSubnormals(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	for range 20_000 {
		x, y := math.Float64frombits(max(rng.Uint64()>>(12+rng.Intn(52)), 1)), math.Ldexp(rng.Float64(), 9-rng.Intn(16))
		if log := math.Log(x); !(-745 <= log && log <= -708) {
			t.Fatalf("log(%g) = %g", x, log)
		}
		if pow := math.Pow(x, y); !(0 <= pow && pow <= float64(1.5*math.Exp2(-1022*y))+5e-324) || math.Pow(0, y) != 0 {
			t.Fatalf("pow(%g, %g) = %g", x, y, pow)
		}
	}
	// On amd64 these are far off, and the bounds must say so.
	for body, real := range map[string]float64{"(log x)": -1074 * math.Ln2, "(pow x 0.01)": math.Exp2(-10.74)} {
		f := program(t, body)
		got, _ := f.Eval(5e-324, 0, 0, 0)
		if report := mustBound(t, f, cube(5e-324, 1)); math.Abs(got-real) > report.Stable {
			t.Errorf("%s gives %g for %g, and the bound is %g", body, got, real, report.Stable)
		}
	}
}
