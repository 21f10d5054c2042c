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

func (f *facts) noteLeak(isRounded bool) {
	level := exactLeak
	if isRounded {
		level = roundedLeak
	}
	if level > f.leak {
		f.leak, f.grew = level, true
	}
}

// leaksFloats reports whether the call e of the library's f may make something else of a float.
func (s *Source) leaksFloats(info *types.Info, e *ast.CallExpr, f *types.Func) bool {
	role := roleOf(f)
	return (role == formats || role == mayDoAnything) &&
		slices.ContainsFunc(operandTypes(info, e), func(t types.Type) bool { return s.showsFloats(t, role == formats) })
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
	if l.facts.leak != noLeak && holdsText(typ) {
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
	_, isBasic := typ.Underlying().(*types.Basic)
	isString := isBasic && isText(typ)
	isCallers := origin.Given || origin.cell != nil && origin.cell.given
	switch {
	case l.facts.leak == noLeak, isString && (origin.Given || origin.isLiteral):
	case l.facts.leak == exactLeak, isCallers && !SortOf(typ).IsFloat():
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
