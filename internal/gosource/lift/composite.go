package lift

import (
	"go/ast"
	"go/types"
)

// This file makes structs, arrays and slices.

func (l *lifter) sliceHolding(at ast.Expr, elem types.Type, values []*Term) *Term {
	whole := l.newSlice(at, l.integer(len(values)))
	for i, value := range values {
		l.fill(whole, i, elem, value)
	}
	return whole
}

// fill sets an element of a slice that nothing else refers to yet.
func (l *lifter) fill(whole *Term, i int, elem types.Type, value *Term) {
	c := l.element(whole, l.integer(i), elem).cell
	l.state.memory[c] = value
	l.taintWith(c, value, "")
	l.uniteRegionsOf(c.region, value)
}

func (l *lifter) composite(e *ast.CompositeLit) *Term {
	typ := l.typeOf(e)
	if ptr, ok := l.under(typ).(*types.Pointer); ok { // an element that leaves out &T
		return l.allocate(e, ptr.Elem(), l.compositeOf(e, ptr.Elem()))
	}
	return l.compositeOf(e, typ)
}

// compositeOf returns a literal of type typ. That of a map or a long array is not
// followed element by element: it is one unknown, which may hold any of its values.
func (l *lifter) compositeOf(e *ast.CompositeLit, typ types.Type) *Term {
	var values []*Term
	var indices []int
	var operands operandOrder
	next, length := 0, 0
	for _, element := range e.Elts {
		if pair, ok := element.(*ast.KeyValueExpr); ok {
			if fields, ok := l.under(typ).(*types.Struct); ok {
				for next = 0; fields.Field(next).Name() != pair.Key.(*ast.Ident).Name; {
					next++
				}
			} else if key := l.eval(pair.Key); key.Sort == Int {
				next = int(key.Number)
			} else { // a map's key, which the map holds as it does a value
				l.checkKey(pair.Key, key, l.typeOf(pair.Key))
				values, indices = append(values, key), append(indices, 0)
			}
			element = pair.Value
		}
		values, indices = append(values, operands.eval(l, element)), append(indices, next)
		next++
		length = max(length, next)
	}
	operands.check(l)
	l.at = e
	if s, ok := l.under(typ).(*types.Slice); ok {
		whole := l.newSlice(e, l.integer(length))
		for i, value := range values {
			l.fill(whole, indices[i], s.Elem(), value)
		}
		return whole
	}
	whole := l.zero(typ)
	if whole.Kind != tuple {
		return l.copyOf(typ, "a literal", "is computed, and stored in a map or a long array", values...)
	}
	for i, value := range values {
		whole.Args[indices[i]] = value
	}
	return newTuple(whole.typ, whole.Args)
}

// newSlice returns a slice of zeros.
func (l *lifter) newSlice(at ast.Expr, length *Term) *Term {
	now := l.state.epoch
	base := &Term{Kind: Input, Origin: &Origin{Name: "(" + types.ExprString(at) + ")", region: l.facts.region(at), zeroAt: &now}}
	return l.sliceOf(base, l.integer(0), length)
}

// arrayFrom returns a copy of the first elements of the slice s.
func (l *lifter) arrayFrom(e ast.Expr, s *Term, array *types.Array) *Term {
	if array.Len() > longestArray {
		anywhere := l.unknown(types.Typ[types.Int], Origin{Name: "i"})
		return l.copyAt(e, pickedAtRunTime, l.load(l.element(s, anywhere, array.Elem())))
	}
	elements := make([]*Term, array.Len())
	for i := range elements {
		elements[i] = l.load(l.element(s, l.integer(i), array.Elem()))
	}
	return newTuple(array, elements)
}

// allocate returns a pointer to a new variable.
func (l *lifter) allocate(at ast.Expr, typ types.Type, value *Term) *Term {
	return l.pointerTo(&place{typ: typ, cell: l.newVariable(at, types.ExprString(at), typ, value)})
}
