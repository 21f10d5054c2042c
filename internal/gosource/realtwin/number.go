package realtwin

import (
	"go/types"
	"strings"
)

// This file converts between Reals and Go's numbers.

func (c *copier) convertTo(basic types.BasicKind, text string, t types.Type) string {
	if types.Identical(t, types.Typ[basic]) {
		return text
	}
	return c.typeText(types.Typ[basic]) + "(" + text + ")"
}

// A numberKind is how numbers of some types go to and from a Real.
type numberKind struct {
	via      types.BasicKind
	to, from string // methods of exact.Run
	// test is true for those types T, if the tests of the kinds before it are not.
	test string
}

var numberKinds = []numberKind{
	{types.Float32, "Decimal32", "Float32", "big := 1 << 30; T(1)/2 != 0 && T(big)+1 == T(big)"},
	{types.Float64, "Decimal", "Float64", "T(1)/2 != 0"},
	{types.Uint64, "OfUint", "Uint64", "zero := T(0); zero-1 > 0"},
	{types.Int64, "OfInt", "Int64", ""},
}

// kindOf returns nil for a type parameter that may be of several kinds.
func kindOf(t types.Type) *numberKind {
	switch {
	case isFloat32(t):
		return &numberKinds[0]
	case isFloat(t) && hasKind(under(t), types.IsFloat):
		return &numberKinds[1]
	case is(t, types.IsUnsigned):
		return &numberKinds[2]
	case is(t, types.IsInteger) && !mayBe(t, types.IsUnsigned):
		return &numberKinds[3]
	}
	return nil
}

// realOfNumber returns the Real that the integer or float text, of type t, stands for.
func (c *copier) realOfNumber(text string, t types.Type) string {
	load := func(k *numberKind, text string) string {
		if isFloat(types.Typ[k.via]) && !c.isDecimal {
			return c.run("Of") + "(" + c.convertTo(types.Float64, text, t) + ")"
		}
		return c.run(k.to) + "(" + c.convertTo(k.via, text, t) + ")"
	}
	if k := kindOf(t); k != nil {
		return load(k, text)
	} else if isFloat(t) && !c.isDecimal {
		return load(&numberKinds[1], text)
	}
	return c.helper("of", t, func() string {
		v := c.temp("v")
		return "(" + v + " " + c.typeText(t) + ") " + c.exact("Real") + c.byKind(t, func(k *numberKind) string { return load(k, v) })
	}) + "(" + text + ")"
}

// numberOfReal returns the Real text as a number of type t: the nearest float, or the integer part.
func (c *copier) numberOfReal(text string, t types.Type) string {
	round := func(k *numberKind, text string) string {
		if text = c.run(k.from) + "(" + text + ")"; types.Identical(t, types.Typ[k.via]) {
			return text
		}
		return c.typeText(t) + "(" + text + ")"
	}
	if k := kindOf(t); k != nil {
		return round(k, text)
	}
	return c.helper("round", t, func() string {
		v := c.temp("v")
		return "(" + v + " " + c.exact("Real") + ") " + c.typeText(t) + c.byKind(t, func(k *numberKind) string { return round(k, v) })
	}) + "(" + text + ")"
}

// byKind returns a body that finds the kind of the type parameter t as it runs, and returns the result for that.
func (c *copier) byKind(t types.Type, result func(*numberKind) string) string {
	kinds, body := numberKinds, " {\n"
	if isFloat(t) {
		kinds = kinds[:2]
	}
	for _, k := range kinds[:len(kinds)-1] {
		body += "if " + strings.ReplaceAll(k.test, "T(", c.typeText(t)+"(") + " {\nreturn " + result(&k) + "\n}\n"
	}
	return body + "return " + result(&kinds[len(kinds)-1]) + "\n}"
}
