package realtwin

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strconv"
	"strings"
)

// A value is the new text of an expression. If it is real, the text binds as tightly as a call.
type value struct {
	text   string
	typ    types.Type // in the original
	isReal bool
	// parts has the forms of several results. It is nil if all are plain.
	parts []bool
	// write takes the place of text for a function that can be written in either form.
	write func(isReal bool) string
	// from is what a note on rounding it names. It is nil where the twin's meaning needs none.
	from       ast.Expr
	isConstant bool
	// before is a statement that must come before a delayed call.
	before string
}

// passedOn returns what a note names, for a value that is passed on to a function without being written as its argument.
func passedOn(pos token.Pos, function string) ast.Expr {
	return &ast.Ident{NamePos: pos, Name: "an argument of " + function}
}

func (v value) isNil() bool { return v.typ == types.Typ[types.UntypedNil] }

// typesOf returns the type of each result of an expression.
func typesOf(t types.Type) (all []types.Type) {
	tuple, ok := t.(*types.Tuple)
	if !ok {
		return []types.Type{t}
	}
	for _, v := range varsOf(tuple) {
		all = append(all, v.Type())
	}
	return all
}

// resultsOf returns the value of a call with the given results.
func resultsOf(text string, results []param) value {
	if len(results) == 1 {
		return value{text: text, typ: results[0].typ, isReal: results[0].isReal}
	}
	v, vars := value{text: text}, []*types.Var{}
	for _, r := range results {
		v.parts, vars = append(v.parts, r.isReal), append(vars, types.NewVar(0, nil, "", r.typ))
	}
	v.typ = types.NewTuple(vars...)
	return v
}

// formAt reports whether the i-th result of v is real.
func (v value) formAt(i int) bool { return v.isReal || i < len(v.parts) && v.parts[i] }

// as returns the text of v in one of its forms.
func (c *copier) as(v value, isReal bool) string {
	switch {
	case v.write != nil:
		if !isReal {
			c.effect() // it may outlive a trial
		}
		return v.write(isReal)
	case v.isReal == isReal:
		return v.text
	case strings.HasPrefix(v.text, "{"): // a literal whose type was implied
		v.text = c.typeText(v.typ) + v.text
	case v.isConstant && (isFloat32(v.typ) || isTypeParam(v.typ)): // it may be untyped, and must round as before
		v.text = c.typeText(v.typ) + "(" + v.text + ")"
	}
	switch {
	case isFunc(v.typ) && !isReal:
		c.effect()
		c.noteRounding(v.from, v.typ)
	case isFunc(v.typ) && v.text != "nil":
		c.notCopied(v.from, "a function value")
	case !isReal:
		c.noteRounding(v.from, v.typ)
	}
	return c.converted(v.text, v.typ, isReal)
}

func (c *copier) noteRounding(e ast.Expr, t types.Type) {
	text := ""
	if signature, ok := under(t).(*types.Signature); ok {
		if text = "the result of "; !slices.ContainsFunc(typesOf(signature.Results()), c.isRealPart) {
			return
		}
	}
	if e != nil {
		c.questions++
		c.notes = append(c.notes, note{e.Pos(), text + brief(e), true})
	}
}

// natural returns the text of v in the form that it has.
func (c *copier) natural(v value) string { return c.as(v, v.isReal) }

func (c *copier) plain(e ast.Expr) string { return c.as(c.expr(e), false) }

// fit returns the text of v, as it is assigned to p.
func (c *copier) fit(v value, p param) string {
	if p.isReal && !v.isReal {
		v.typ = p.typ
	}
	return c.as(v, p.isReal)
}

// spread returns a statement that puts the results of v in variables, and those.
func (c *copier) spread(v value) (statement string, parts []value) {
	var names []string
	for i, t := range typesOf(v.typ) {
		names = append(names, c.temp("r"+strconv.Itoa(i)))
		parts = append(parts, value{text: names[i], typ: t, isReal: v.formAt(i), from: v.from})
	}
	return strings.Join(names, ", ") + " := " + v.text + "\n", parts
}

// fitAll returns a list of expressions that gives v's results to targets, and what must come before it.
func (c *copier) fitAll(v value, targets []param) (statement, list string) {
	if len(targets) == 1 {
		return "", c.fit(v, targets[0])
	}
	statement, parts := c.spread(v)
	texts, isChanged := make([]string, len(parts)), false
	for i, part := range parts {
		texts[i], isChanged = c.fit(part, targets[i]), isChanged || part.isReal != targets[i].isReal
	}
	if !isChanged {
		return "", v.text
	}
	return statement, strings.Join(texts, ", ")
}

// fitTuple is fitAll as one expression.
func (c *copier) fitTuple(v value, targets []param) string {
	statement, list := c.fitAll(v, targets)
	if statement == "" {
		return list
	}
	var results []param
	for i, t := range typesOf(v.typ) {
		if targets[i].isReal {
			t = targets[i].typ
		}
		results = append(results, param{typ: t, isReal: targets[i].isReal})
	}
	return c.inLiteral(v.from, results, statement+"return "+list+"\n")
}

// inLiteral returns a call of a function literal with the given body, which is from the expression at.
func (c *copier) inLiteral(at ast.Expr, results []param, body string) string {
	if slices.Contains(identifiersIn(body, ""), "recover") { // which would no longer be called by the deferred function
		c.block(at, "recover is within an expression that has several results; put its result in a variable")
	}
	return "func()" + c.resultList(results) + " {\n" + body + "}()"
}

// returning returns statements that return v's results as results.
func (c *copier) returning(v value, results []param) string {
	if len(results) == 0 {
		return v.text + "\n"
	}
	statement, list := c.fitAll(v, results)
	return statement + "return " + list + "\n"
}
