package lift

import (
	"go/ast"
	"go/types"
	"math"
	"slices"
	"strings"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/ir"
)

// mathOps gives the operation for each function of package math that the language has.
var mathOps = func() map[string]expr.Op {
	ops := map[string]expr.Op{"Min": expr.OpMin, "Max": expr.OpMax} // lifted as the built-ins
	for op := range ir.NumOps {
		if name, ok := strings.CutPrefix(op.Info().Go, "math."); ok {
			ops[name] = expr.Op(op)
		}
	}
	return ops
}()

// These functions of package math do not round, but a small change in an argument
// can make a large one in the result.
var abruptMath = []string{
	"Nextafter", "Nextafter32", "Float64bits", "Float32bits", "Float64frombits", "Float32frombits",
	"Signbit", "Frexp", "Modf", "Ilogb", "Logb", "Remainder", "RoundToEven", "Inf",
}

// isAbrupt reports whether the function of package math that has this name can jump.
func isAbrupt(name string) bool {
	op, isOp := mathOps[name]
	return isOp && (givesInteger(op) || op == expr.OpMod || op == expr.OpCopysign) || slices.Contains(abruptMath, name)
}

// math returns the result of a function of package math.
func (l *lifter) math(e *ast.CallExpr, name string, args []*Term) *Term {
	l.noteMathCall(e, name, args)
	if op, ok := mathOps[name]; ok {
		value := l.operate(op, args...)
		if givesInteger(op) || op == expr.OpMod || op == expr.OpCopysign && args[1].Rounded {
			return l.discrete(e, value)
		}
		return value
	}
	switch {
	case name == "NaN":
		return l.constant(Float64, math.NaN())
	case name == "Inf" && args[0].Kind == Constant:
		return l.constant(Float64, math.Inf(int(args[0].Number)))
	case name == "IsNaN":
		return l.test(e, expr.OpNe, args[0], args[0])
	case name == "IsInf" && args[1].Kind == Constant:
		x := args[0]
		if args[1].Number == 0 {
			x = l.operate(expr.OpAbs, x)
		} else if args[1].Number < 0 {
			x = l.operate(expr.OpNeg, x)
		}
		return l.test(e, expr.OpGt, x, l.constant(Float64, math.MaxFloat64))
	case name == "Sincos":
		return newTuple(l.typeOf(e), []*Term{l.operate(expr.OpSin, args[0]), l.operate(expr.OpCos, args[0])})
	}
	origin := Origin{Name: types.ExprString(e), Why: "comes from a function of package math that is not lifted"}
	if slices.Contains(abruptMath, name) || name == "IsInf" {
		if !slices.ContainsFunc(args, func(arg *Term) bool { return arg.Rounded }) {
			origin.Why = ""
		} else if name != "Nextafter" && name != "Nextafter32" {
			l.problem(e, "math."+name+" of a computed float is not lifted")
		}
	}
	return l.unknown(l.typeOf(e), origin)
}
