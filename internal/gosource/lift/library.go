package lift

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"
	"time"

	"github.com/stablefp/stablefp/expr"
)

// The standard library's source is not lifted, so this file says what its functions
// may do to floats. A function that is not listed here may do anything.

// A libraryRole says what a function of the standard library does with numbers.
type libraryRole uint8

const (
	mayDoAnything libraryRole = iota
	// keepsValues moves, orders or stores values, and changes none: sort, sync.
	keepsValues
	// drawsInput gives floats that have no formula, and so are inputs: math/rand.
	drawsInput
	// printsOut makes text that does not come back: fmt.Println, fmt.Errorf.
	printsOut
	// formats makes text or bytes that the function can read again: fmt.Sprint.
	formats
	// parses makes numbers from text, and reads none of the floats it is given.
	parses
)

// roleOf goes by package, and by the verbs that the whole library uses alike. The verbs of
// parsing come first, since a package that otherwise only keeps values may have one: time.Parse.
func roleOf(f *types.Func) libraryRole {
	startsWith := func(prefixes ...string) bool {
		return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(f.Name(), prefix) })
	}
	logs := isIn(f, "log", "log/slog") && f.Signature().Results().Len() == 0 // a Logger may write to a buffer
	switch {
	case startsWith("Parse", "Unmarshal", "Decode", "Scan", "Sscan", "Fscan", "Read", "SetString"):
		return parses
	case isExactNumber(f) && !startsWith("Float64", "Float32"):
		return keepsValues
	case isIn(f, "slices", "sort", "maps", "iter", "container/heap", "container/list", "container/ring",
		"sync", "sync/atomic", "context", "errors", "runtime", "unique", "weak"):
		return keepsValues
	case isIn(f, "time") && durationUnit(f) == 0, isIn(f, "reflect") && f.Name() == "DeepEqual":
		return keepsValues
	case isIn(f, "math/rand", "math/rand/v2") && !startsWith("NewZipf"):
		return drawsInput
	case logs && f.Signature().Recv() == nil, isIn(f, "fmt") && startsWith("Print", "Errorf"):
		return printsOut
	case logs, isIn(f, "fmt"), startsWith("Format", "Append", "Marshal", "Encode", "Write", "String"):
		return formats
	}
	return mayDoAnything
}

// isExactNumber reports whether f is a method of big.Int or big.Rat, which do not round.
func isExactNumber(f *types.Func) bool {
	return isMethodOf(f, "math/big", "Int") || isMethodOf(f, "math/big", "Rat")
}

func isMethodOf(f *types.Func, path, typeName string) bool {
	return isIn(f, path) && strings.HasPrefix(qualifiedName(f), typeName+".")
}

// comparesKey reports whether f compares its first argument with values that it has kept.
func comparesKey(f *types.Func) bool {
	isSwap := isIn(f, "sync/atomic") && f.Name() == "CompareAndSwap"
	return isSwap || isIn(f, "unique") && f.Name() == "Make" || isMethodOf(f, "sync", "Map") && f.Name() != "Range" && f.Name() != "Clear"
}

// callsItsField reports whether f may give what a function in a field of its receiver
// returns, as a sync.Pool does with New.
func callsItsField(f *types.Func) bool {
	receiver := f.Signature().Recv()
	if receiver == nil || f.Signature().Results().Len() == 0 {
		return false
	}
	isFunction := func(t types.Type) bool { _, ok := t.(*types.Signature); return ok }
	return typeHolds(receiver.Type(), isFunction, (*types.Var).Exported)
}

// mayCompare reports whether f may order or search floats, or hand them to a function that does.
func mayCompare(f *types.Func) bool {
	onlyMoves := slices.Contains(strings.Fields("Reverse Clone Grow Clip Insert Delete Replace Concat Repeat"), f.Name())
	return isIn(f, "sort", "math/big") || isIn(f, "slices") && !onlyMoves || isIn(f, "maps", "reflect") && strings.HasSuffix(f.Name(), "Equal")
}

// isContainer reports whether f is in a part of the standard library that keeps values, to give them back later.
func isContainer(f *types.Func) bool {
	return isIn(f, "sync", "sync/atomic", "container/heap", "container/list", "container/ring", "reflect", "maps", "context", "unique") ||
		isIn(f, "errors") && f.Name() == "As"
}

func isIn(f *types.Func, paths ...string) bool {
	return f.Pkg() != nil && slices.Contains(paths, f.Pkg().Path())
}

// isStandard reports whether f is a function or concrete method of the standard library.
func (s *Source) isStandard(f *types.Func) bool {
	return f.Pkg() != nil && s.isStandardPackage(f.Pkg()) && !isAbstract(f)
}

func (s *Source) isStandardPackage(p *types.Package) bool {
	return !IsLifted(p.Path(), false) && s.find(p.Path()) == nil
}

// durationUnit returns the unit in which a method of time.Duration gives a float, or 0.
func durationUnit(f *types.Func) time.Duration {
	if !isIn(f, "time") {
		return 0
	}
	return map[string]time.Duration{"Seconds": time.Second, "Minutes": time.Minute, "Hours": time.Hour}[f.Name()]
}

// durationIn returns d.Seconds() or its like. Its real value is d/unit, but package
// time splits d first, so the rounded value is not that of the plain quotient.
func (l *lifter) durationIn(unit time.Duration, d *Term) *Term {
	quotient := l.operate(expr.OpDiv, l.toFloat(Float64, d, true), l.constant(Float64, float64(unit)))
	return l.intern(Conversion, Float64, 0, roundsItsOwnWay, quotient)
}

// judgeLibraryCall judges a call of the standard library, by its role.
func (l *lifter) judgeLibraryCall(c opaque) behaviour {
	f := c.callee.object
	// Package math/big is given pointers, whose memory is tainted for other reasons.
	isRoundedFloat := func(t *Term) bool { return t.Rounded && t.Sort.IsFloat() }
	if c.getsRounded && mayCompare(f) && (!isIn(f, "math/big") || slices.ContainsFunc(c.args, isRoundedFloat)) {
		l.problem(c.expr, types.ExprString(c.expr.Fun)+" may compare computed floats, and is not lifted")
	}
	if comparesKey(f) {
		l.checkKey(c.expr, c.args[len(c.args)-f.Signature().Params().Len()], f.Signature().Params().At(0).Type())
	}
	l.noteLeaksOf(c)
	rounds := isExactNumber(f) && roleOf(f) == mayDoAnything // it gives the nearest float
	if !rounds {
		l.inspectOperands(c)
		// After a leak, the floats that it makes may be ours, come back rounded.
		if l.source.makesFloats(l.frame.info, c.expr, f) {
			if rounds = l.leakSoFar() != noLeak; !rounds {
				l.trustCall(c.expr, mayRound)
			}
		}
	}
	l.trustCallbacks(c.expr, f, c.args)
	return behaviour{givesRounded: rounds, storesRounded: rounds || c.getsRounded && isContainer(f)}
}

// makesFloats reports whether the call e of the library's f may return or store a float of its own making.
func (s *Source) makesFloats(info *types.Info, e *ast.CallExpr, f *types.Func) bool {
	if role := roleOf(f); role != parses && role != mayDoAnything {
		return false
	}
	mayBeStoredIn := func(t types.Type) bool {
		return (isReference(t.Underlying()) || types.IsInterface(t)) && s.showsFloats(t, false)
	}
	// Package reflect stores through its own types, which show nothing.
	return s.showsFloats(info.TypeOf(e), false) || slices.ContainsFunc(operandTypes(info, e), mayBeStoredIn) || isIn(f, "reflect")
}

// operandTypes returns the types of a call's receiver and arguments, as they are written.
func operandTypes(info *types.Info, e *ast.CallExpr) (all []types.Type) {
	if method, ok := ast.Unparen(e.Fun).(*ast.SelectorExpr); ok && info.Selections[method] != nil && info.Selections[method].Kind() == types.MethodVal {
		all = append(all, info.TypeOf(method.X))
	}
	for _, arg := range e.Args {
		all = append(all, info.TypeOf(arg))
	}
	return all
}
