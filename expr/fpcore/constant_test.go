package fpcore_test

import (
	"math"
	"math/big"
	"testing"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
)

// enclose returns the real value of a constant expression.
func enclose(n expr.Num) interval.Big {
	if c, ok := n.(*expr.Constant); ok {
		return interval.BigOfRat(c.Rat(), 128)
	}
	var args []interval.Big
	for _, arg := range n.(*expr.Operation).Args() {
		args = append(args, enclose(arg))
	}
	value, _ := ir.EncloseBig(128, ir.Op(n.(*expr.Operation).Op()), args...)
	return value
}

func TestIrrationals(t *testing.T) {
	for name, want := range map[string]float64{
		"E": math.E, "LOG2E": math.Log2E, "LOG10E": math.Log10E, "LN2": math.Ln2, "LN10": math.Ln10,
		"PI": math.Pi, "PI_2": math.Pi / 2, "PI_4": math.Pi / 4, "M_1_PI": 1 / math.Pi, "M_2_PI": 2 / math.Pi,
		"M_2_SQRTPI": 2 / math.SqrtPi, "SQRT2": math.Sqrt2, "SQRT1_2": 1 / math.Sqrt2,
	} {
		for _, precision := range []string{"binary64", "binary32", "binary16", "bfloat16"} {
			f := converted(t, `(FPCore () :precision `+precision+` `+name+`)`).Func
			if got, _ := f.Eval(); got != f.Format().Round(want) {
				t.Errorf("%s in %s is %v, want %v", name, precision, got, f.Format().Round(want))
			}
			// The formula and the digits that :pre uses must be one real number.
			real, _ := enclose(f.Body().(expr.Num)).Lo.Rat(nil)
			for _, offset := range []int64{-1, 1} {
				near := new(big.Rat).SetFrac(big.NewInt(offset), new(big.Int).Lsh(big.NewInt(1), 110))
				op := map[int64]string{-1: "<", 1: ">"}[offset]
				pre := "(" + op + " " + near.Add(near, real).RatString() + " " + name + ")"
				if core := converted(t, `(FPCore () :pre `+pre+` 0)`); core.Omitted != nil {
					t.Errorf("%v is not %s", f.Body(), name)
				}
			}
		}
	}
}
