package lift

import (
	"go/ast"
	"go/token"
	"go/types"
)

// relate returns x op y, for operands of any types, and records its float tests.
func (l *lifter) relate(at ast.Expr, op token.Token, x, y *Term, xType, yType types.Type) *Term {
	isBoxed := types.IsInterface(l.under(xType)) || types.IsInterface(l.under(yType))
	switch sort := l.sortOf(xType); {
	case !isBoxed && sort.IsFloat():
		return l.test(at, relations[op], x, y)
	case !isBoxed && sort == Int:
		return l.compareIntegers(relations[op], x, y)
	case op == token.NEQ:
		return l.not(l.relate(at, token.EQL, x, y, xType, yType))
	}
	// A nil pointer in an interface is not nil. A sample has no such pointer.
	if isNil(x.Plain()) && isNil(y.Plain()) && (!isBoxed || l.Sample != nil) {
		return l.truth(op == token.EQL || op == token.LEQ || op == token.GEQ)
	}
	members, isTuple := membersOf(l.under(xType))
	switch {
	case isBoxed:
	case x.Sort == Bool:
		return l.choose(x, y, l.not(y))
	case isTuple && x.Kind == tuple && y.Kind == tuple:
		all := l.truth(true)
		for i, m := range members {
			if m.suffix != "._" {
				all = l.shortCircuit(token.LAND, all, func() *Term { return l.relate(at, op, x.Args[i], y.Args[i], m.typ, m.typ) })
			}
		}
		return all
	case y.Plain().Kind == Constant && l.isSurelyNotNil(x.Plain(), xType):
		return l.truth(false)
	}
	l.checkUnfollowedRelation(at, x, y, xType, yType)
	return l.unknownTruth(op.String(), x, y)
}

func isNil(t *Term) bool { return t.Kind == Constant && t.Sort == Other }

// checkUnfollowedRelation notes the floats that may be compared within two strings,
// interfaces or other values whose parts are not followed.
func (l *lifter) checkUnfollowedRelation(at ast.Expr, x, y *Term, xType, yType types.Type) {
	isBlank := func(t *Term) bool { return t.isFalse() && !t.Sort.IsFloat() } // nil, or an integer 0
	isNilTest := (isBlank(x) || isBlank(y)) && !isComplex(l.under(xType))
	switch {
	case isNilTest || xType == types.Universe.Lookup("error").Type():
	case x.Rounded || y.Rounded:
		l.problem(at, "computed floats are compared within a value of type "+xType.String())
	case !isReference(l.under(xType)):
		l.readText(at, x, xType)
		l.readText(at, y, yType)
	}
}

func (l *lifter) isSurelyNotNil(x *Term, typ types.Type) bool {
	_, isPointer := l.under(typ).(*types.Pointer)
	isSampled := l.Sample != nil && (x.Kind == slice || isPointer && x.Kind == Input && x.Origin.Root != nil)
	return x.Kind == pointer || x.Kind == closure || isSampled
}
