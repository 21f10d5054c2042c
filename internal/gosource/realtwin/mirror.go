package realtwin

import (
	"fmt"
	"go/types"
	"slices"
	"strings"
)

// The mirror of a float is exact.Real. That of a struct, an array or a function has the
// mirrors of its parts. A mirror is never a named type, so a conversion between two types
// leaves it as it is.

// hasMirror reports whether a value of type t has a real form. A struct has none if the
// generated file cannot take it apart, or if it holds a lock.
func (g *Generator) hasMirror(t types.Type) (has bool) {
	if known, ok := g.mirrored[t]; ok {
		return known
	}
	g.mirrored[t] = false // for a function type that mentions itself
	switch u := under(t).(type) {
	case *types.Struct:
		has = g.canWrite(u) && !holdsLock(t) && slices.ContainsFunc(partsOf(u), g.isRealPart)
	case *types.Array:
		has = g.isRealPart(u.Elem())
	case *types.Signature:
		has = g.canWrite(u) && !isRecursive(t, nil)
	default:
		has = isFloat(t)
	}
	g.mirrored[t] = has && g.canWrite(t)
	return g.mirrored[t]
}

// isRealPart reports whether a field or an element of type t is real in a real value. A
// function there is as if in memory, so that a struct is converted without allocating.
func (g *Generator) isRealPart(t types.Type) bool { return !isFunc(t) && g.hasMirror(t) }

func holdsLock(t types.Type) bool {
	if named, ok := types.Unalias(t).(*types.Named); ok && named.Obj().Pkg() != nil && strings.HasPrefix(named.Obj().Pkg().Path()+"/", "sync/") {
		return true
	}
	switch t.Underlying().(type) {
	case *types.Struct, *types.Array:
		return slices.ContainsFunc(partsOf(t.Underlying()), holdsLock)
	}
	return false
}

// isRecursive reports whether the function type t leads back to a type in outer, or to itself.
func isRecursive(t types.Type, outer []types.Type) bool {
	if slices.ContainsFunc(outer, func(o types.Type) bool { return types.Identical(o, t) }) {
		return true
	}
	return isFunc(t) && slices.ContainsFunc(partsOf(under(t)), func(part types.Type) bool { return isRecursive(part, append(outer, t)) })
}

// formText returns the type of a value of type t in one of its forms.
func (c *copier) formText(t types.Type, isReal bool) string {
	if !isReal {
		return c.typeText(t)
	}
	var text string
	switch u := under(t).(type) {
	case *types.Signature:
		return "func" + c.signatureText(u, true)
	case *types.Array:
		text = fmt.Sprintf("[%d]%s", u.Len(), c.formText(u.Elem(), true))
	case *types.Struct:
		var fields []string
		for _, field := range fieldsOf(u) {
			fields = append(fields, field.Name()+" "+c.formText(field.Type(), c.isRealPart(field.Type())))
		}
		text = "struct {\n" + strings.Join(fields, "\n") + "\n}"
	default:
		return c.exact("Real")
	}
	if _, isNamed := types.Unalias(t).(*types.Named); !isNamed || mentions(t, isLocalType) || mentions(under(t), isTypeParam) && mentions(t, isTypeParam) {
		return text
	}
	key := t.String()
	if c.aliases[key] == "" {
		name := c.host.Declare("real" + c.stemOfType(t))
		c.aliases[key] = name
		c.declare(name, nil, "// "+name+" is "+types.TypeString(t, c.qualifier)+", with real numbers for its floats.\ntype "+name+" = "+text)
	}
	return c.name(c.aliases[key])
}

// helper returns the text of a function that serves values of type t. That is a method of
// the family, or a literal if t is declared within a function.
func (c *copier) helper(verb string, t types.Type, write func() string) string {
	if mentions(t, isLocalType) {
		return "func" + write()
	}
	key := verb + " " + t.String()
	if c.helpers[key] == "" {
		name := c.methodName(verb + c.stemOfType(t))
		c.helpers[key] = name
		c.declare(name, c.family, c.receiver()+name+write())
	}
	return c.run(c.helpers[key])
}

// converted returns text, a value of type t that has the other form, in the form that isReal says.
func (c *copier) converted(text string, t types.Type, isReal bool) string {
	switch {
	case isFloat(t) && isReal:
		return c.realOfNumber(text, t)
	case isFloat(t):
		return c.numberOfReal(text, t)
	}
	return c.helper(map[bool]string{true: "of", false: "round"}[isReal], t, func() string {
		v, r := c.temp("v"), c.temp("r")
		head := "(" + v + " " + c.formText(t, !isReal) + ") (" + r + " " + c.formText(t, isReal) + ") {\n"
		switch u := under(t).(type) {
		case *types.Signature:
			return head + "if " + v + " == nil {\nreturn nil\n}\n" + c.convertedFunc(v, u, isReal) + "\n}"
		case *types.Array:
			i := c.temp("i")
			return head + "for " + i + " := range " + v + " {\n" + r + "[" + i + "] = " + c.converted(v+"["+i+"]", u.Elem(), isReal) + "\n}\nreturn " + r + "\n}"
		}
		for _, field := range fieldsOf(under(t).(*types.Struct)) {
			if part := v + "." + field.Name(); field.Name() != "_" {
				if c.isRealPart(field.Type()) {
					part = c.converted(part, field.Type(), isReal)
				}
				head += r + "." + field.Name() + " = " + part + "\n"
			}
		}
		return head + "return " + r + "\n}"
	}) + "(" + text + ")"
}

// convertedFunc returns statements that return the function f in its other form. To call
// a plain function is an effect, and so is to make one, since it may outlive a trial.
func (c *copier) convertedFunc(f string, signature *types.Signature, isReal bool) string {
	effect := c.run("Effect") + "()\n"
	if !slices.ContainsFunc(partsOf(signature), c.hasMirror) { // a wrapper would keep it from recovering
		return effect + "return " + f
	}
	wrap := func(first string) string {
		return "return func" + c.forwarder(signature, isReal, first, func(args []value) value {
			return c.callValue(value{text: f, typ: signature, isReal: !isReal}, arguments{values: args, isSpread: signature.Variadic()})
		})
	}
	if isReal {
		return wrap(effect)
	}
	return effect + wrap("")
}

// equal returns the test that the real values x and y, of type t, are equal.
func (c *copier) equal(x, y string, t types.Type) string {
	if isFloat(t) {
		return c.run("Equal") + "(" + x + ", " + y + ")"
	}
	return c.helper("equal", t, func() string {
		a, b := c.temp("a"), c.temp("b")
		head := "(" + a + ", " + b + " " + c.formText(t, true) + ") bool {\n"
		if array, ok := under(t).(*types.Array); ok {
			i := c.temp("i")
			return head + "for " + i + " := range " + a + " {\nif !" + c.equal(a+"["+i+"]", b+"["+i+"]", array.Elem()) + " {\nreturn false\n}\n}\nreturn true\n}"
		}
		tests := []string{}
		for _, field := range fieldsOf(under(t).(*types.Struct)) {
			if left, right := a+"."+field.Name(), b+"."+field.Name(); field.Name() != "_" && c.isRealPart(field.Type()) {
				tests = append(tests, c.equal(left, right, field.Type()))
			} else if field.Name() != "_" {
				tests = append(tests, left+" == "+right)
			}
		}
		if len(tests) == 0 {
			tests = append(tests, "true")
		}
		return head + "return " + strings.Join(tests, " && ") + "\n}"
	}) + "(" + x + ", " + y + ")"
}
