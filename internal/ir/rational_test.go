package ir_test

import (
	"math/big"
	"testing"

	"github.com/stablefp/stablefp/internal/ir"
)

func TestRationalPoints(t *testing.T) {
	for op, values := range map[ir.Op]map[string]string{ // "" where the value is irrational
		ir.Log2:  {"1": "0", "0x1p-1074": "-1074", "1024": "10", "6": "", "3/4": "", "1/3": "", "0": "", "-2": ""},
		ir.Log10: {"1": "0", "1e15": "15", "1e-400": "-400", "20": "", "2": "", "5": "", "0.3": "", "-0.1": ""},
		ir.Cbrt:  {"0": "0", "-27/8": "-3/2", "1e300": "1e100", "0.001": "0.1", "9": "", "8/3": "", "1e301": ""},
	} {
		for x, y := range values {
			argument, _ := new(big.Rat).SetString(x)
			want, isRational := new(big.Rat).SetString(y)
			if got := op.Info().Smooth.Rational(argument); isRational != (got != nil) || isRational && got.Cmp(want) != 0 {
				t.Errorf("%v(%s) is %v, want %q", op, x, got, y)
			}
		}
	}
}
