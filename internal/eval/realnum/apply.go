package realnum

import "github.com/stablefp/stablefp/internal/ir"

// A method is how a Real does one operation of the language.
type method struct {
	name   string
	unary  func(x Real) Real
	binary func(x, y Real) Real
}

var methods [ir.NumOps]method

// The table is filled in here, since Add and its like refer to it by way of their records.
func init() {
	methods = [ir.NumOps]method{
		ir.Add: {name: "Add", binary: Real.Add}, ir.Sub: {name: "Sub", binary: Real.Sub},
		ir.Mul: {name: "Mul", binary: Real.Mul}, ir.Div: {name: "Div", binary: Real.Div},
		ir.Min: {name: "Min", binary: Real.Min}, ir.Max: {name: "Max", binary: Real.Max},
		ir.Pow: {name: "Pow", binary: Real.Pow}, ir.Atan2: {name: "Atan2", binary: Real.Atan2},
		ir.Mod: {name: "Mod", binary: Real.Mod}, ir.Copysign: {name: "Copysign", binary: Real.Copysign},
		ir.Hypot: {name: "Hypot", binary: Real.Hypot}, ir.FMA: {name: "FMA"},

		ir.Neg: {name: "Neg", unary: Real.Neg}, ir.Abs: {name: "Abs", unary: Real.Abs},
		ir.Floor: {name: "Floor", unary: Real.Floor}, ir.Ceil: {name: "Ceil", unary: Real.Ceil},
		ir.Trunc: {name: "Trunc", unary: Real.Trunc}, ir.Round: {name: "Round", unary: Real.Round},
		ir.Sqrt: {name: "Sqrt", unary: Real.Sqrt}, ir.Exp: {name: "Exp", unary: Real.Exp},
		ir.Log: {name: "Log", unary: Real.Log}, ir.Sin: {name: "Sin", unary: Real.Sin},
		ir.Cos: {name: "Cos", unary: Real.Cos}, ir.Tan: {name: "Tan", unary: Real.Tan},
		ir.Asin: {name: "Asin", unary: Real.Asin}, ir.Acos: {name: "Acos", unary: Real.Acos},
		ir.Atan: {name: "Atan", unary: Real.Atan}, ir.Cbrt: {name: "Cbrt", unary: Real.Cbrt},
		ir.Expm1: {name: "Expm1", unary: Real.Expm1}, ir.Log1p: {name: "Log1p", unary: Real.Log1p},
		ir.Log2: {name: "Log2", unary: Real.Log2}, ir.Log10: {name: "Log10", unary: Real.Log10},
		ir.Sinh: {name: "Sinh", unary: Real.Sinh}, ir.Cosh: {name: "Cosh", unary: Real.Cosh},
		ir.Tanh: {name: "Tanh", unary: Real.Tanh}, ir.Atanh: {name: "Atanh", unary: Real.Atanh},
	}
}

// MethodOf returns the name of the method that does op, or "" if there is none.
func MethodOf(op ir.Op) string { return methods[op].name }

// Apply does an arithmetic operation, on as many operands as it takes. If there is no
// method for op, nothing is known of the result.
func Apply(op ir.Op, x, y, z Real) Real {
	switch m := &methods[op]; {
	case m.binary != nil:
		return m.binary(x, y)
	case m.unary != nil:
		return m.unary(x)
	case op == ir.FMA:
		return x.FMA(y, z)
	}
	return Unknown()
}
