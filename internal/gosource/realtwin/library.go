package realtwin

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"
)

// This file has what is known of functions that have no source here. In each list, a name
// stands for all that start with it. Whatever is not listed may do anything.
var (
	// hasNoEffect lists those that store nothing, and keep no function that they are given.
	hasNoEffect = strings.Fields(`math. math/bits. math/cmplx. errors.New unicode. strconv.Format strconv.Parse strconv.Itoa strconv.Atoi
		sort.Search sort.Find slices.BinarySearch slices.Clone slices.Concat slices.Contains slices.Equal slices.Index
		slices.IsSorted slices.Max slices.Min (time.Duration).`)
	// keepsFloats lists those that only move floats, compare them, draw them, or make them exactly.
	keepsFloats = strings.Fields(`sort. slices. maps. container/ (*container/ sync. (*sync. sync/atomic. (*sync/atomic. math/rand (*math/rand
		(sort. math.Abs math.Min math.Max math.Floor math.Ceil math.Trunc math.Round math.Copysign math.IsNaN math.IsInf
		math.Signbit math.Inf math.NaN math.Float32 math.Float64 math.Nextafter math.Frexp`)
)

func isListed(f *types.Func, list []string) bool {
	return slices.ContainsFunc(list, func(start string) bool { return strings.HasPrefix(f.FullName(), start) })
}

// callLibrary calls a function that is not copied, for the reason why, or since it has no source.
func (c *copier) callLibrary(f *callee, args arguments, why string) value {
	isPure := why == "" && isListed(f.object, hasNoEffect)
	signature := f.object.Signature()
	involved := typesOf(signature.Results())
	if f.receiver != nil {
		involved = append(involved, f.receiver.typ)
	}
	args.values = slices.Clone(args.values)
	for i, arg := range args.values {
		involved = append(involved, arg.typ)
		switch {
		case isPure && arg.write != nil: // it ends before the trial does
			args.values[i] = value{text: arg.write(false), typ: arg.typ}
		case isFunc(arg.typ) && !arg.isReal && arg.write == nil:
			isPure = false
			c.notCopied(arg.from, "a function value")
		case i < signature.Params().Len() && isCalledBack(signature.Params().At(i).Type()) && !c.isReversed(arg.from):
			args.values[i] = c.adapted(arg, signature.Params().At(i).Type())
		}
	}
	if !isPure {
		c.effect()
	}
	mayRound := slices.ContainsFunc(involved, func(t types.Type) bool { return mayLeadToFloats(t, map[types.Type]bool{}) })
	if why != "" {
		c.notCopied(f.at, why)
	} else if mayRound && !isListed(f.object, keepsFloats) {
		c.notCopied(f.at, "which has no source here")
	}
	return c.callOriginal(f, args)
}

// isCalledBack reports whether t is an interface whose methods the standard library calls, and which nothing keeps.
func isCalledBack(t types.Type) bool {
	return t.String() == "sort.Interface" || t.String() == "container/heap.Interface"
}

// isReversed reports whether e is a call of sort.Reverse, whose own argument is adapted.
func (c *copier) isReversed(e ast.Expr) bool {
	call, ok := ast.Unparen(e).(*ast.CallExpr)
	return ok && c.funcNamed(call.Fun) != nil && c.funcNamed(call.Fun).object.FullName() == "sort.Reverse"
}

// adapted returns v inside a value whose methods, which are those of the interface t, call the copies of v's.
func (c *copier) adapted(v value, t types.Type) value {
	if v.isNil() {
		return v
	}
	methods, family, inner := under(t).(*types.Interface), c.re, c.temp("inner")
	text, questionsBefore := "", c.questions
	for i := range methods.NumMethods() {
		method, self := methods.Method(i), c.temp("a")
		f := c.methodOf(v.typ, method)
		f.receiver, f.at = &value{text: self + "." + inner, typ: v.typ}, v.from
		first := family + " := " + self + "." + family + "\n"
		body := c.forwarder(method.Signature(), false, "\x00", func(args []value) value { return c.invoke(f, arguments{values: args}) })
		if !strings.Contains(body, family+".") {
			first = ""
		}
		text += "\n\nfunc (" + self + " \x01) " + method.Name() + strings.Replace(body, "\x00", first, 1)
	}
	switch {
	case c.questions == questionsBefore: // no method has a copy
		return v
	case mentions(v.typ, isLocalType):
		c.notCopied(v.from, "whose type is declared within a function")
		return v
	}
	key := "adapt " + v.typ.String() + text
	if c.helpers[key] == "" {
		name := c.host.Declare("real" + c.stemOfType(v.typ) + "Methods")
		c.helpers[key] = name + c.typeArgList()
		c.declare(name, nil, "// "+name+" gives the standard library the copies of some methods.\n"+
			"type "+name+c.typeParamList()+" struct {\n"+family+" "+c.typeName+"\n"+inner+" "+c.typeText(v.typ)+"\n}"+
			strings.ReplaceAll(text, "\x01", c.helpers[key]))
	}
	return value{text: "(" + c.helpers[key] + "{" + c.name(family) + ", " + c.as(v, false) + "})", typ: t}
}
