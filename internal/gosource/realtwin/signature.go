package realtwin

import (
	"go/ast"
	"go/types"
	"slices"
	"strconv"
	"strings"
)

// This file writes whole functions: copies, literals, and those that only pass a call on.

// A frame is the state of one function or literal while its body is rewritten.
type frame struct {
	results []*types.Var
	// fixed has the forms of the results, if they do not follow what is returned.
	fixed   []param
	hasLoop bool
}

// startOfBody stands in a copy's text for what finalTexts may add there.
const startOfBody = "\x02"

func (f *function) mayBeReal(v *types.Var) bool {
	return !f.inMemory[v] && f.owner.hasMirror(f.subst(v.Type()))
}

// widen makes a variable real, if that is wanted and it can be.
func (c *copier) widen(v *types.Var, isWanted bool) {
	if isWanted && c.mayBeReal(v) {
		learn(c.function, c.reals, v)
	}
}

func (f *function) asParams(vars []*types.Var, reals map[*types.Var]bool) (params []param) {
	for _, v := range vars {
		params = append(params, param{typ: f.subst(v.Type()), isReal: reals[v]})
	}
	return params
}

func (f *function) paramsAsCalled() []param  { return f.asParams(f.params, f.realParams) }
func (f *function) resultsAsCalled() []param { return f.asParams(f.results, f.reals) }

// declaration returns the copy of a declared function.
func (c *copier) declaration() string {
	syntax := c.decl.Syntax
	for _, v := range c.params {
		c.widen(v, c.realParams[v])
	}
	c.checkLoopVariables()
	comment := "// " + c.copyName + " is a copy of " + c.decl.Name() + ".\n"
	if c.decl.Package != c.pkg {
		comment = "// " + c.copyName + " is a copy of " + c.decl.Name() + ", from " + c.decl.Object.Pkg().Path() + ".\n"
	}
	if doc := strings.TrimSpace(syntax.Doc.Text()); doc != "" {
		comment += "//\n// " + strings.ReplaceAll(doc, "\n", "\n// ") + "\n"
	}
	start := startOfBody
	if c.isPastEffect = c.startsWithEffect; c.isPastEffect {
		start += c.run("Effect") + "()\n"
	}
	c.frame = &frame{results: c.results}
	return comment + c.receiver() + c.copyName + c.withBody(c.params, c.paramsAsCalled(), c.isVariadic, syntax.Body, func() string { return start })
}

// withBody returns a function from its parameters on. A parameter that is passed in one
// form, and kept in the other, gets a second name.
func (c *copier) withBody(vars []*types.Var, params []param, isVariadic bool, body *ast.BlockStmt, start func() string) string {
	first := ""
	for i, v := range vars {
		var conversion string
		params[i].name, conversion = c.received(v, params[i].isReal, body)
		first += conversion
	}
	text := c.stmt(body)
	if c.frame.hasLoop {
		first += "var " + c.temp("loop") + " " + c.exact("Loop") + "\n"
	}
	return c.paramList(params, isVariadic) + c.resultList(c.declaredResults()) + " " + startingWith(start()+first, text)
}

// received returns the name under which the variable v receives a value, and a statement
// that declares v from that if their forms differ.
func (c *copier) received(v *types.Var, isReal bool, scope ast.Node) (name, conversion string) {
	name = c.local(v.Name())
	if name == "" || name == "_" {
		return "_", ""
	}
	if c.reals[v] == isReal {
		return name, ""
	}
	given := c.temp(name + "Given")
	conversion = name + " := " + c.as(value{text: given, typ: c.subst(v.Type()), isReal: isReal, from: &ast.Ident{NamePos: v.Pos(), Name: v.Name()}}, !isReal) + "\n"
	if !c.isRead(v, scope) {
		conversion += "_ = " + name + "\n"
	}
	return given, conversion
}

// isRead reports whether Go counts the variable v as used within scope.
func (c *copier) isRead(v *types.Var, scope ast.Node) bool {
	reads := 0
	ast.Inspect(scope, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.Ident:
			if c.info.Uses[n] == v {
				reads++
			}
		case *ast.AssignStmt:
			for _, target := range n.Lhs {
				if name, ok := ast.Unparen(target).(*ast.Ident); ok && c.info.Uses[name] == v && operatorOf(n.Tok) == 0 {
					reads--
				}
			}
		}
		return true
	})
	return reads > 0
}

func (c *copier) declaredResults() []param {
	if c.frame.fixed != nil {
		return c.frame.fixed
	}
	results := c.asParams(c.frame.results, c.reals)
	for i, v := range c.frame.results {
		results[i].name = c.local(v.Name())
	}
	return results
}

// startingWith returns a block with some statements put first.
func startingWith(statements, block string) string {
	switch rest := strings.TrimLeft(block[1:], " \t"); {
	case statements == "":
		return block
	case statements == startOfBody && !strings.HasPrefix(rest, "\n"):
		return "{" + startOfBody + block[1:]
	default:
		return "{\n" + statements + strings.TrimPrefix(rest, "\n")
	}
}

func (c *copier) enter(at ast.Node) string {
	c.mayNotEnd = true
	return c.run("Enter") + "(" + strconv.Quote(c.position(at.Pos())) + ")\n"
}

// literal returns a function literal, which is written in the form that its user wants.
func (c *copier) literal(e *ast.FuncLit) value {
	t, own := c.typeOf(e), c.info.TypeOf(e).(*types.Signature)
	return value{isReal: c.hasMirror(t), write: func(isReal bool) string {
		signature := t.(*types.Signature)
		outer, needsEffect, isPastEffect, funcValues := c.frame, c.needsEffect, c.isPastEffect, c.funcValues
		defer func() { c.frame, c.needsEffect, c.isPastEffect = outer, needsEffect, isPastEffect }()
		c.frame, c.needsEffect, c.isPastEffect = &frame{results: varsOf(own.Results())}, false, !c.mayBeTrial()

		wanted, isAsWanted := c.unnamed(signature.Results(), isReal), true
		for i, v := range varsOf(own.Params()) {
			c.widen(v, isReal && c.hasMirror(signature.Params().At(i).Type()))
		}
		for i, v := range c.frame.results {
			if c.widen(v, wanted[i].isReal); v.Name() == "" {
				c.frame.fixed = wanted
			} else {
				isAsWanted = isAsWanted && c.reals[v] == wanted[i].isReal
			}
		}
		text := "func" + c.withBody(varsOf(own.Params()), c.unnamed(signature.Params(), isReal), signature.Variadic(), e.Body, func() string {
			if c.funcValues == funcValues { // so it cannot call itself
				return ""
			}
			return c.enter(e)
		})
		if isAsWanted {
			return text
		}
		// Named results keep the forms of their variables.
		return "func" + c.forwarder(signature, isReal, "", func(args []value) value {
			list := c.argumentList(arguments{values: args, isSpread: signature.Variadic()}, c.unnamed(signature.Params(), isReal), signature.Variadic(), "")
			v := resultsOf(text+list, c.asParams(c.frame.results, c.reals))
			v.from = e
			return v
		})
	}}
}

// forwarder returns a function of the given signature and form, from its parameters on. It
// runs first, and returns what call writes for its parameters.
func (c *copier) forwarder(signature *types.Signature, isReal bool, first string, call func(args []value) value) string {
	params, results := c.unnamed(signature.Params(), isReal), c.unnamed(signature.Results(), isReal)
	var args []value
	for i := range params {
		params[i].name = c.temp("v" + strconv.Itoa(i))
		args = append(args, value{text: params[i].name, typ: params[i].typ, isReal: params[i].isReal})
	}
	needsEffect := c.needsEffect
	c.needsEffect = false
	body := c.returning(call(args), results)
	if c.needsEffect && !needsEffect && !c.isPastEffect && first == "" {
		first = c.run("Effect") + "()\n"
	}
	c.needsEffect = needsEffect
	return c.paramList(params, signature.Variadic()) + c.resultList(results) + " {\n" + first + body + "}"
}

// funcValue returns a declared function or a method as a value: a literal that calls it.
func (c *copier) funcValue(e ast.Expr, f *callee) value {
	signature, call := under(c.typeOf(e)).(*types.Signature), c.bind(e, f)
	return value{isReal: c.hasMirror(signature), write: func(isReal bool) string {
		forward := func() string {
			return "func" + c.forwarder(signature, isReal, "", func(args []value) value {
				for i := range args {
					args[i].from = passedOn(e.Pos(), brief(e))
				}
				v := call(arguments{values: args, isSpread: signature.Variadic()})
				v.from = e
				return v
			})
		}
		if f.receiver == nil {
			return forward()
		}
		// A method value takes its receiver now.
		taken, name := *f.receiver, c.temp("receiver")
		if c.canFollow(f) {
			taken, f.path = c.receiverOf(f), nil
		}
		f.receiver = &value{text: name, typ: taken.typ, isReal: taken.isReal, from: taken.from}
		return "func(" + name + " " + c.formText(taken.typ, taken.isReal) + ") " + c.formText(signature, isReal) + " {\nreturn " + forward() + "\n}(" + c.natural(taken) + ")"
	}}
}

// entry returns a function called name, with the signature of the original, that runs the copy.
func (c *copier) entry(name string) string {
	c.entryText(name) // finds the parameters that would hide a name, and must be renamed
	return c.entryText(name)
}

func (c *copier) entryText(name string) string {
	params, results := c.asParams(c.params, nil), c.asParams(c.results, nil)
	var args []value
	var names []string
	for i, v := range c.params {
		if params[i].name = c.local(v.Name()); v.Name() == "" || v.Name() == "_" || v.Name() == c.decl.Object.Name() {
			params[i].name = c.temp("v" + strconv.Itoa(i))
		}
		args = append(args, value{text: params[i].name, typ: params[i].typ})
	}
	head := "func " + name + c.typeParamList()
	original := &callee{object: c.decl.Object, text: func() string { return c.decl.Object.Name() + c.typeArgList() }}
	rest := arguments{values: args, isSpread: c.isVariadic}
	declared := params
	if c.decl.Syntax.Recv != nil {
		head, declared = "func "+c.paramList(params[:1], false)+" "+name, params[1:]
		original.receiver, original.text, rest.values = &args[0], func() string { return "." + c.decl.Object.Name() }, args[1:]
	}
	if head += c.paramList(declared, c.isVariadic); !c.computes {
		return head + c.resultList(results) + " {\n" + c.returning(c.callOriginal(original, rest), results) + "}"
	}

	call := resultsOf(c.run(c.copyName)+c.argumentList(arguments{values: args, isSpread: c.isVariadic}, params, c.isVariadic, ""), c.resultsAsCalled())
	body, last := call.text, ""
	if len(results) > 0 {
		statement, list := c.fitAll(call, results)
		for i, v := range c.results {
			if results[i].name = c.local(v.Name()); slices.Contains([]string{"", "_"}, v.Name()) {
				results[i].name = c.temp("result" + strings.TrimPrefix(strconv.Itoa(i), "0"))
			}
			names = append(names, results[i].name)
		}
		body, last = statement+strings.Join(names, ", ")+" = "+list, "return "+strings.Join(names, ", ")+"\n"
	}
	family, _, _ := strings.Cut(c.typeName, "[")
	return head + c.resultList(results) + " {\n" +
		c.name(c.re) + " := " + c.name(family) + c.typeArgList() + "{&" + c.exact("Run") + "{}}\n" +
		c.run("Do") + "(" + strconv.Quote(c.decl.Name()) + ", func() {\n" + body + "\n})\n" + last + "}"
}
