package realtwin

import (
	"fmt"
	"go/types"
	"slices"
	"strconv"
	"strings"
)

// A call through an interface goes to a dispatcher: a type switch that calls the copy of
// the method for each type that we know of, and the method itself for any other.

func (f *family) dispatcherOf(t types.Type, method *types.Func, takesReals bool) *function {
	key := fmt.Sprint(t, ".", method.Id(), takesReals)
	if f.functions[key] == nil {
		fn := f.newFunction(f.stemOfType(t)+upperFirst(method.Name()), method.Signature())
		fn.method, fn.takesReals = method, takesReals
		fn.params[0] = types.NewParam(0, nil, "", t)
		f.register(key, fn)
	}
	return f.functions[key]
}

// knownTypes returns the types that this package declares, and those that it can name from
// the packages that it imports, or from the given one.
func (g *Generator) knownTypes(also *types.Package) (known []types.Type) {
	packages := append([]*types.Package{g.pkg.Types}, g.pkg.Types.Imports()...)
	if also != nil && !slices.Contains(packages, also) {
		packages = append(packages, also)
	}
	for _, p := range packages {
		for _, name := range p.Scope().Names() {
			object, ok := p.Scope().Lookup(name).(*types.TypeName)
			if !ok || object.IsAlias() || !g.canName(object) || types.IsInterface(object.Type()) {
				continue
			}
			if named, ok := object.Type().(*types.Named); ok && named.TypeParams().Len() == 0 {
				known = append(known, named, types.NewPointer(named))
			}
		}
	}
	return known
}

func (c *copier) dispatcher() string {
	params, t := c.paramsAsCalled(), c.params[0].Type()
	var args []value
	for i := range params {
		params[i].name = c.temp("v" + strconv.Itoa(i))
		args = append(args, value{text: params[i].name, typ: params[i].typ, isReal: params[i].isReal})
	}
	call := func(receiver types.Type) (*callee, arguments) {
		f := c.methodOf(receiver, c.method)
		f.receiver = &value{text: params[0].name, typ: receiver}
		return f, arguments{values: args[1:], isSpread: c.isVariadic}
	}
	finish := func(v value) string {
		for i, result := range c.results {
			c.widen(result, v.formAt(i))
		}
		if text := c.returning(v, c.resultsAsCalled()); len(c.results) > 0 {
			return text
		}
		return v.text + "\nreturn\n"
	}

	cases := ""
	var copied []string
	for _, known := range c.knownTypes(c.method.Pkg()) {
		if !types.Implements(known, under(t).(*types.Interface)) {
			continue
		}
		// A method that an embedded interface provides is left to the last case.
		f, rest := call(known)
		if c.source.Decl(f.object) == nil || !c.canFollow(f) {
			continue
		}
		rest.values = slices.Clone(rest.values)
		for i := range rest.values {
			rest.values[i].from = passedOn(f.object.Pos(), f.object.Name())
		}
		if target, _ := c.targetOf(f, append([]value{c.receiverOf(f)}, rest.values...)); target != nil && target.differs() && target.obstacle == nil {
			copied = append(copied, types.TypeString(known, c.qualifier))
			cases += "case " + c.typeText(known) + ":\n" + finish(c.invoke(f, rest))
		}
	}
	if c.isImpure = true; !c.canName(c.method) {
		c.block(nil, c.method.Name()+" is not exported")
	}
	c.computes, c.cases = c.computes || cases != "", strings.Join(copied, " or ")
	return "// " + c.copyName + " calls the copy of " + c.method.Name() + ", for each type that has one.\n" +
		c.receiver() + c.copyName + c.paramList(params, c.isVariadic) + c.resultList(c.resultsAsCalled()) + " {\n" +
		"switch " + params[0].name + " := " + params[0].name + ".(type) {\n" + cases + "}\n" +
		c.run("Effect") + "()\n" + c.returning(c.callOriginal(call(t)), c.resultsAsCalled()) + "}"
}
