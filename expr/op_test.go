package expr

import (
	"math"
	"testing"
)

// The constants are written as numbers, so this ties them to the table of
// operations. Users may have stored the numbers: none may change.
func TestOpValues(t *testing.T) {
	for op, want := range map[Op]struct {
		value Op
		name  string
	}{
		OpAdd: {1, "+"}, OpSub: {2, "-"}, OpMul: {3, "*"}, OpDiv: {4, "/"}, OpNeg: {5, "neg"}, OpAbs: {6, "abs"},
		OpSqrt: {7, "sqrt"}, OpMin: {8, "min"}, OpMax: {9, "max"}, OpFMA: {10, "fma"},
		OpExp: {11, "exp"}, OpLog: {12, "log"}, OpPow: {13, "pow"}, OpSin: {14, "sin"}, OpCos: {15, "cos"},
		OpTan: {16, "tan"}, OpAsin: {17, "asin"}, OpAcos: {18, "acos"}, OpAtan: {19, "atan"}, OpAtan2: {20, "atan2"},
		OpLt: {21, "<"}, OpLe: {22, "<="}, OpGt: {23, ">"}, OpGe: {24, ">="}, OpEq: {25, "=="}, OpNe: {26, "!="},
		OpAnd: {27, "&&"}, OpOr: {28, "||"}, OpNot: {29, "!"},
		OpFloor: {37, "floor"}, OpCeil: {38, "ceil"}, OpTrunc: {39, "trunc"}, OpRound: {40, "round"},
		OpMod: {41, "mod"}, OpCopysign: {42, "copysign"}, OpHypot: {43, "hypot"},
		OpExpm1: {44, "expm1"}, OpLog1p: {45, "log1p"}, OpLog2: {46, "log2"}, OpLog10: {47, "log10"},
		OpCbrt: {48, "cbrt"}, OpSinh: {49, "sinh"}, OpCosh: {50, "cosh"}, OpTanh: {51, "tanh"},
		OpAtanh: {52, "atanh"}, OpErf: {53, "erf"}, OpErfc: {54, "erfc"},
	} {
		if op != want.value || op.String() != want.name {
			t.Errorf("got %v = %d, want %s = %d", op, op, want.name, want.value)
		}
	}
}

func TestDiscreteOperationsAreThoseOfMath(t *testing.T) {
	x, y, minusZero := Var("x"), Var("y"), math.Copysign(0, -1)
	for _, c := range []struct {
		body       Num
		x, y, want float64
	}{
		{Floor(x), -0.5, 0, -1}, {Ceil(x), -0.5, 0, minusZero}, {Trunc(x), -1.5, 0, -1},
		{Round(x), 2.5, 0, 3}, {Round(x), -2.5, 0, -3}, {Round(x), 0.49999999999999994, 0, 0},
		{Mod(x, y), -7, 2, -1}, {Mod(x, y), 7, -2, 1}, {Mod(x, y), 1, 0, math.NaN()}, {Mod(x, y), 1, 0.1, 0.09999999999999995},
		{Hypot(x, y), 0x3p1000, 0x4p1000, 0x5p1000},
		{Copysign(x, y), 2, minusZero, -2}, {Copysign(x, Div(y, y)), -2, 0, 2}, {Copysign(x, Neg(Div(y, y))), -2, 0, 2},
	} {
		got, err := Must(NewFunc("f", []Variable{x, y}, c.body)).Eval(c.x, c.y)
		if err != nil || math.Float64bits(got) != math.Float64bits(c.want) {
			t.Errorf("%v at (%v, %v) = %v, %v; want %v", c.body, c.x, c.y, got, err, c.want)
		}
	}
}
