package lift

import (
	"go/ast"
	"go/types"
	"slices"
)

// A float can leave by the standard library as text or bytes, and come back as another
// float, or as a decision: fmt.Sprint(x*y) == "0.3". This file notes both ends.

// A leak says what the function has handed to library code that can turn it into
// something else, such as text. From then on, any text may stand for those floats.
type leak uint8

const (
	noLeak leak = iota
	exactLeak
	roundedLeak
)

func (l *lifter) noteLeak(isRounded bool) {
	level := exactLeak
	if isRounded {
		level = roundedLeak
	}
	l.leak = max(l.leak, level)
	if level > l.facts.leak {
		l.facts.leak, l.facts.grew = level, true
	}
}

// leakSoFar returns the worst leak that may have happened by now. Lifting meets code in the
// order in which it runs, but for loops and for literals that have escaped.
func (l *lifter) leakSoFar() leak {
	if l.mayRunAgain {
		return l.facts.leak
	}
	return l.leak
}

// noteLeaksOf notes what a call of the library lets out.
func (l *lifter) noteLeaksOf(c opaque) {
	f := c.callee.object
	if l.source.leaksFloats(l.frame.info, c.expr, f) {
		l.noteLeak(c.getsRounded)
	}
	if isIn(f, "log", "log/slog") && (f.Name() == "SetOutput" || f.Name() == "SetDefault") {
		l.noteLeak(true) // what is printed may now come back
	}
	results, role := f.Signature().Results(), roleOf(f)
	givesCount := (role == formats || role == printsOut) && results.Len() > 0 && SortOf(results.At(0).Type()) == Int
	if c.getsRounded && givesCount && l.discarded != c.expr {
		l.trustCall(c.expr, "gives the length of a computed float's text")
	}
}

// leaksFloats reports whether the call e of the library's f may make something else of a float.
func (s *Source) leaksFloats(info *types.Info, e *ast.CallExpr, f *types.Func) bool {
	role := roleOf(f)
	if role != formats && role != mayDoAnything || len(e.Args) > 0 && isConsole(info, e.Args[0]) {
		return false
	}
	showsFloats := func(t types.Type) bool { return s.showsFloats(t, role == formats) }
	return isMethodOf(f, "math/big", "Float") || slices.ContainsFunc(operandTypes(info, e), showsFloats)
}

// isConsole reports whether e is os.Stdout or os.Stderr.
func isConsole(info *types.Info, e ast.Expr) bool {
	selector, ok := e.(*ast.SelectorExpr)
	if !ok {
		return false
	}
	v := info.Uses[selector.Sel]
	return v != nil && v.Pkg() != nil && v.Pkg().Path() == "os" && (v.Name() == "Stdout" || v.Name() == "Stderr")
}

// givesCleanText reports whether a call of the library makes a string from clean strings alone.
func givesCleanText(c opaque) bool {
	isClean := func(t *Term) bool {
		origin := t.Plain().Origin
		return t.Sort == Int || origin != nil && origin.isCleanText
	}
	f := c.callee.object
	return isIn(f, "strings", "path", "path/filepath") && givesOnlyText(f) && !slices.ContainsFunc(c.args, func(t *Term) bool { return !isClean(t) })
}

// inspectOperands notes each operand of a library call on which a decision may rest.
// A function that turns text into text decides nothing: what reads its result does.
func (l *lifter) inspectOperands(c opaque) {
	f, role := c.callee.object, roleOf(c.callee.object)
	readsAll := role == parses || role == mayDoAnything && !givesOnlyText(f)
	comparesValues := role == keepsValues && mayCompare(f)
	operands := operandTypes(l.frame.info, c.expr)
	for i, typ := range operands {
		mayBeFromFloat := SortOf(typ) != Int && SortOf(typ) != Bool
		if readsAll && mayBeFromFloat || comparesValues && holdsText(typ) {
			var value *Term
			if len(c.args) == len(operands) { // unlike with several results, or a variadic list
				value = c.args[i]
			}
			l.inspectLeak(c.expr, value, typ)
		}
	}
}

// readText notes that the function looks into value, as by comparing or indexing it.
func (l *lifter) readText(at ast.Node, value *Term, typ types.Type) {
	if l.leakSoFar() != noLeak && holdsText(typ) {
		l.inspectLeak(at, value, typ)
	}
}

// inspectLeak notes that a decision at a node rests on value, which may be nil, and
// which library code may have made from floats.
//
// Text is not followed from where it is made to where it is read. So only a string that
// was there before the function ran is sure to be clean. One in the caller's memory
// very likely is, and is taken on trust.
func (l *lifter) inspectLeak(at ast.Node, value *Term, typ types.Type) {
	var origin Origin
	if value != nil && value.Plain().Kind == Input {
		origin = *value.Plain().Origin
	}
	isCallers := origin.Given || origin.cell != nil && origin.cell.given
	switch {
	case l.leakSoFar() == noLeak, origin.isCleanText:
	case l.leakSoFar() == exactLeak, isCallers && !SortOf(typ).IsFloat():
		l.trust(at, "it reads what code that is not lifted may have made from a float")
	default:
		l.problem(at, "it reads what code that is not lifted may have made from a computed float, such as its text")
	}
}

// holdsText reports whether a value of type t may hold or refer to a string or bytes.
func holdsText(t types.Type) bool {
	return typeHolds(t, func(t types.Type) bool {
		face, isInterface := t.(*types.Interface)
		return isText(t) || isInterface && face.NumMethods() == 0
	}, nil)
}

func isText(t types.Type) bool {
	switch t := t.Underlying().(type) {
	case *types.Basic:
		return t.Info()&types.IsString != 0
	case *types.Slice:
		return isCharacter(t.Elem())
	}
	return false
}

func isCharacter(t types.Type) bool {
	basic, ok := t.Underlying().(*types.Basic)
	return ok && (basic.Kind() == types.Byte || basic.Kind() == types.Rune)
}

func givesOnlyText(f *types.Func) bool {
	results := f.Signature().Results()
	return results.Len() == 1 && isText(results.At(0).Type())
}
