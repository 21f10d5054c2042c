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

func roleOf(f *types.Func) libraryRole {
	startsWith := func(prefixes ...string) bool {
		return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(f.Name(), prefix) })
	}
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
	case isIn(f, "log", "log/slog"), isIn(f, "fmt") && startsWith("Print", "Errorf"):
		return printsOut
	case isIn(f, "fmt"), startsWith("Format", "Append", "Marshal", "Encode", "Write", "String"):
		return formats
	}
	return mayDoAnything
}

// isExactNumber reports whether f is a method of big.Int or big.Rat, which do not round.
func isExactNumber(f *types.Func) bool {
	typeName, _, _ := strings.Cut(qualifiedName(f), ".")
	return isIn(f, "math/big") && (typeName == "Int" || typeName == "Rat")
}

// mayCompare reports whether f is in a part of the standard library that may order or search floats.
func mayCompare(f *types.Func) bool {
	return isIn(f, "sort", "slices", "math/big") || isIn(f, "maps", "reflect") && strings.HasSuffix(f.Name(), "Equal")
}

// isContainer reports whether f is in a part of the standard library that keeps values, to give them back later.
func isContainer(f *types.Func) bool {
	return isIn(f, "sync", "sync/atomic", "container/heap", "container/list", "container/ring", "reflect", "maps", "context", "unique")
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

// isAbstract reports whether f is a method of an interface.
func isAbstract(f *types.Func) bool {
	receiver := f.Signature().Recv()
	return receiver != nil && types.IsInterface(receiver.Type())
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

// libraryCall judges a call of the standard library. It reports whether the floats
// that the call gives or stores must be taken as rounded.
func (l *lifter) libraryCall(e *ast.CallExpr, f *functionValue, args []*Term) (rounds bool) {
	role, isRounded := roleOf(f.object), slices.ContainsFunc(args, l.reachesRounded)
	if l.source.leaksFloats(l.frame.info, e, f.object) {
		l.facts.noteLeak(isRounded)
	}
	if isExactNumber(f.object) && role == mayDoAnything {
		return true // it gives the nearest float
	}
	readsArguments := role == parses || role == mayDoAnything && !givesOnlyText(f.object)
	operands := operandTypes(l.frame.info, e)
	for i, typ := range operands {
		isWatched := readsArguments && SortOf(typ) != Int && SortOf(typ) != Bool || role == keepsValues && mayCompare(f.object) && holdsText(typ)
		if isWatched && len(args) == len(operands) {
			l.inspectLeak(e, args[i], typ)
		} else if isWatched { // with several results or a variadic list, args does not match the text
			l.inspectLeak(e, nil, typ)
		}
	}
	if !l.source.makesFloats(l.frame.info, e, f.object) {
		return false
	}
	if l.facts.leak == noLeak {
		l.trustCall(e, mayRound)
	}
	return l.facts.leak != noLeak
}

// leaksFloats reports whether the call e of the library's f may make something else of a float.
func (s *Source) leaksFloats(info *types.Info, e *ast.CallExpr, f *types.Func) bool {
	role := roleOf(f)
	return (role == formats || role == mayDoAnything) &&
		slices.ContainsFunc(operandTypes(info, e), func(t types.Type) bool { return s.showsFloats(t, role == formats) })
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

// showsFloats reports whether the function could read a float out of a value of type
// t. The standard library's private fields do not count. An interface with methods
// counts only if asked for: an error's text can have a float, but is none.
func (s *Source) showsFloats(t types.Type, behindMethods bool) bool {
	return typeHolds(t, func(t types.Type) bool {
		if face, ok := t.(*types.Interface); ok {
			return behindMethods || face.NumMethods() == 0
		}
		return SortOf(t).IsFloat() || isComplex(t)
	}, func(field *types.Var) bool { return field.Exported() || !s.isStandardPackage(field.Pkg()) })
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

// typeHolds reports whether t, or a type that it holds or refers to, is wanted. It
// looks in the fields that pass visible, or in all if that is nil.
func typeHolds(t types.Type, wanted func(underlying types.Type) bool, visible func(field *types.Var) bool) bool {
	seen := map[types.Type]bool{}
	var holds func(t types.Type) bool
	holds = func(t types.Type) bool {
		if t == nil || seen[t] {
			return false
		}
		seen[t] = true
		if wanted(t.Underlying()) {
			return true
		}
		switch t := t.Underlying().(type) {
		case *types.Map:
			return holds(t.Key()) || holds(t.Elem())
		case interface{ Elem() types.Type }:
			return holds(t.Elem())
		case *types.Struct, *types.Tuple:
			members, _ := membersOf(t)
			return slices.ContainsFunc(members, func(m member) bool {
				return (m.field == nil || visible == nil || visible(m.field)) && holds(m.typ)
			})
		}
		return false
	}
	return holds(t)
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
