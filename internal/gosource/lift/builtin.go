package lift

import (
	"go/ast"
	"go/types"
	"math"
	"slices"

	"github.com/stablefp/stablefp/expr"
)

func (l *lifter) builtin(e *ast.CallExpr) *Term {
	name, typ := types.ExprString(ast.Unparen(e.Fun)), l.typeOf(e)
	switch name {
	case "new":
		elem := l.under(typ).(*types.Pointer).Elem()
		if l.frame.info.Types[e.Args[0]].IsType() {
			return l.allocate(e, elem, l.zero(elem))
		}
		return l.allocate(e, elem, l.eval(e.Args[0]))
	case "make":
		sizes := l.evalAll(e.Args[1:])
		if _, ok := l.under(typ).(*types.Slice); ok {
			return l.newSlice(e, sizes[0])
		}
		return l.blurAt(e, "")
	}
	args := l.evalAll(e.Args)
	l.at = e
	for i, arg := range e.Args {
		if slices.Contains([]string{"len", "min", "max", "copy"}, name) && isText(l.under(l.typeOf(arg))) {
			l.readText(e, args[i], l.typeOf(arg))
		}
	}
	switch name {
	case "len":
		if _, ok := l.under(l.typeOf(e.Args[0])).(*types.Slice); ok {
			return l.length(args[0])
		}
	case "min", "max":
		if l.sortOf(typ) != Other {
			return l.extreme(name == "min", args)
		}
	case "panic":
		for _, r := range l.regionsOf(args[0]) {
			l.facts.unite(l.panicRegion(), r)
		}
		if args[0].Rounded {
			l.facts.stain(l.panicRegion(), everyClass)
		}
		l.abandon("")
	case "recover":
		l.disturb()
		origin := Origin{Name: "recover()", region: l.panicRegion()}
		if l.mayRecoverRounded() {
			origin.Why = "may be computed, and passed through a panic"
		}
		return l.unknown(typ, origin)
	case "unsafe.Slice":
		l.checkUnsafe(e, args[0])
	case "delete":
		l.checkKey(e, args[1], l.typeOf(e.Args[1]))
		return l.overwrite(e, args)
	case "append", "copy", "clear":
		return l.overwrite(e, args)
	case "close", "print", "println":
		l.disturb()
	case "real", "imag", "complex":
		return l.blurAt(e, notLifted, args...)
	}
	return l.blurAt(e, "", args...)
}

// overwrite stands for a built-in function that copies the rest of args into the first.
func (l *lifter) overwrite(e *ast.CallExpr, args []*Term) *Term {
	target := l.facts.region(e)
	for _, r := range l.regionsOf(newTuple(nil, args)) {
		target = l.facts.unite(target, r)
	}
	for _, arg := range args[1:] {
		l.stain(&cell{region: target}, arg, "")
	}
	l.changes++
	l.effects++
	l.result.Effects = l.result.Effects || target.isOutside()
	l.forget(target, nil)
	return l.unknown(l.typeOf(e), Origin{Name: types.ExprString(e.Args[0]), region: target})
}

func (l *lifter) extreme(least bool, args []*Term) *Term {
	op, beats := expr.OpMax, expr.OpGt
	if least {
		op, beats = expr.OpMin, expr.OpLt
	}
	best := args[0]
	for _, x := range args[1:] {
		if best.Sort == Int {
			best = l.choose(l.compareIntegers(beats, x, best), x, best)
		} else {
			best = l.operate(op, best, x)
		}
	}
	return best
}

var mathOps = map[string]expr.Op{
	"Abs": expr.OpAbs, "Sqrt": expr.OpSqrt, "Min": expr.OpMin, "Max": expr.OpMax, "FMA": expr.OpFMA,
	"Exp": expr.OpExp, "Log": expr.OpLog, "Pow": expr.OpPow, "Hypot": expr.OpHypot,
	"Sin": expr.OpSin, "Cos": expr.OpCos, "Tan": expr.OpTan,
	"Asin": expr.OpAsin, "Acos": expr.OpAcos, "Atan": expr.OpAtan, "Atan2": expr.OpAtan2,
	"Floor": expr.OpFloor, "Ceil": expr.OpCeil, "Trunc": expr.OpTrunc, "Round": expr.OpRound,
	"Mod": expr.OpMod, "Copysign": expr.OpCopysign,
}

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
			return l.jump(e, value)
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
