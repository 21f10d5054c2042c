package lift

import (
	"go/ast"
	"go/types"
	"slices"

	"github.com/stablefp/stablefp/expr"
)

// builtin returns the value of a call of a built-in function.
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
		return l.copyAt(e, "")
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
		l.uniteRegionsOf(l.panicRegion(), args[0])
		if args[0].Rounded {
			l.facts.taint(l.panicRegion(), anyField)
		}
		l.abandon("")
	case "recover":
		l.havoc()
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
		l.havoc()
	case "real", "imag", "complex":
		return l.copyAt(e, notLifted, args...)
	}
	return l.copyAt(e, "", args...)
}

// overwrite stands for a built-in function that copies the rest of args into the first.
func (l *lifter) overwrite(e *ast.CallExpr, args []*Term) *Term {
	target := l.uniteRegionsOf(l.facts.region(e), args...)
	for _, arg := range args[1:] {
		l.taintWith(&cell{region: target}, arg, "")
	}
	l.changes++
	l.effects++
	l.result.Effects = l.result.Effects || target.hasEscaped()
	l.invalidate(target, nil)
	return l.unknown(l.typeOf(e), Origin{Name: types.ExprString(e.Args[0]), region: target})
}

// extreme returns min or max of args.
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
