package realtwin

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// A target is the left side of an assignment.
type target struct {
	param // whose name is its text
	// isStore is true if it is in memory that may outlive a trial.
	isStore bool
}

// target rewrites e, to which a value of the given form is assigned.
func (c *copier) target(e ast.Expr, isGivenReal bool) target {
	if name, ok := ast.Unparen(e).(*ast.Ident); ok && (name.Name == "_" || c.info.ObjectOf(name) == nil) {
		return target{param: param{name: c.local(name.Name), isReal: isGivenReal}}
	}
	root, isRealPart := c.rootOf(e)
	if root != nil {
		c.widen(root, isGivenReal && isRealPart)
	}
	if index, ok := ast.Unparen(e).(*ast.IndexExpr); ok && isMap(c.typeOf(index.X)) {
		c.effect()
	}
	v := c.expr(e)
	c.isImpure = c.isImpure || root == nil
	return target{param{v.text, v.typ, v.isReal}, root == nil}
}

// stored returns the text of t, so that a trial can take a store to it back. That reads the
// operands of t early, which a call beside it could tell, so then the trial is ended instead.
func (c *copier) stored(t target, hasImpureCall bool) string {
	if t.isStore && hasImpureCall {
		c.effect()
	}
	if !t.isStore || !c.mayBeTrial() {
		return t.name
	}
	address := "&" + t.name
	if pointer, ok := strings.CutPrefix(t.name, "*"); ok {
		address = pointer
	}
	return "*" + c.exact("At") + "(" + c.run("Run") + ", " + address + ")"
}

// operatorOf returns the operator in a token such as +=, or 0.
func operatorOf(assign token.Token) token.Token {
	if assign == token.ASSIGN || assign == token.DEFINE {
		return 0
	}
	return assign - token.ADD_ASSIGN + token.ADD
}

func (c *copier) assignment(s *ast.AssignStmt) string {
	if op := operatorOf(s.Tok); op != 0 {
		return c.update(s, s.Lhs[0], op, s.Rhs[0])
	}
	callsBefore := c.impureCalls
	values := c.exprs(s.Rhs)
	var targets []target
	var params []param
	for i, e := range s.Lhs {
		targets = append(targets, c.target(e, formAmong(values, i)))
		if params = append(params, targets[i].param); params[i].typ == nil && len(values) < len(s.Lhs) {
			params[i].typ = typesOf(values[0].typ)[i]
		}
	}
	hasImpureCall := c.impureCalls != callsBefore
	right := c.fitEach(values, params)
	var left []string
	for i, t := range targets {
		left = append(left, c.stored(t, hasImpureCall))
		// Without its conversion, x = float64(x) would be what go vet reports as a mistake.
		if s.Tok == token.ASSIGN && t.isReal && i < len(right) && right[i] == t.name {
			right[i] = enclosed(c.formText(t.typ, true)) + "(" + right[i] + ")"
		}
	}
	return replaced(c, s.Pos(), s.End(), slices.Concat(s.Lhs, s.Rhs), append(left, right...))
}

// update rewrites x op= y. If y is nil, it is x++ or x--.
func (c *copier) update(s ast.Stmt, x ast.Expr, op token.Token, y ast.Expr) string {
	callsBefore, t := c.impureCalls, c.typeOf(x)
	isArithmetic := c.isArithmetic(op, t, x)
	left := c.target(x, isArithmetic)
	right := value{text: "1", typ: t, isConstant: true}
	if y != nil {
		right = c.expr(y)
	}
	hasImpureCall := c.impureCalls != callsBefore
	if !isArithmetic && y == nil {
		return replaced(c, s.Pos(), s.End(), []ast.Expr{x}, []string{c.stored(left, hasImpureCall)})
	} else if !isArithmetic {
		return replaced(c, s.Pos(), s.End(), []ast.Expr{x, y}, []string{c.stored(left, hasImpureCall), c.as(right, false)})
	}

	// The new statement has x twice. What must not be repeated, or read before y, goes into parameters.
	var params, args []string
	pass := func(name, typeText, text string) string {
		params, args = append(params, c.temp(name)+" "+typeText), append(args, text)
		return c.temp(name)
	}
	_, isName := ast.Unparen(x).(*ast.Ident)
	mustReadOnce := hasCall(c.info, x) || hasImpureCall && (!isName || !left.isReal)
	index, isIndex := ast.Unparen(x).(*ast.IndexExpr)
	if mustReadOnce && isIndex && isMap(c.typeOf(index.X)) {
		m := under(c.typeOf(index.X)).(*types.Map)
		left.name = pass("m", c.typeText(c.typeOf(index.X)), c.plain(index.X)) + "[" + pass("key", c.typeText(m.Key()), c.plain(index.Index)) + "]"
	} else if mustReadOnce {
		left.name = "*" + pass("p", "*"+c.formText(t, left.isReal), "&"+left.name)
	}
	operand := c.as(right, true)
	if len(params) > 0 {
		operand = pass("y", c.exact("Real"), operand)
	}
	old := value{text: left.name, typ: t, isReal: left.isReal}
	if old.isReal && strings.HasPrefix(old.text, "*") {
		old.text = "(" + old.text + ")"
	}
	sum := c.computed(c.as(old, true) + "." + operators[op] + "(" + operand + ")")
	sum.typ, sum.from = t, x
	text := c.fit(sum, left.param)
	if text = c.stored(left, hasImpureCall) + " = " + text; len(params) == 0 {
		return text
	}
	return "func(" + strings.Join(params, ", ") + ") { " + text + " }(" + strings.Join(args, ", ") + ")"
}

func isMap(t types.Type) bool {
	_, ok := under(t).(*types.Map)
	return ok
}

func (c *copier) declarations(d *ast.GenDecl) string {
	if d.Tok != token.VAR {
		ast.Inspect(d, func(n ast.Node) bool {
			if spec, ok := n.(*ast.TypeSpec); ok && len(c.typeArgs) > 0 && mentions(c.info.Defs[spec.Name].Type().Underlying(), c.isReplaced) {
				c.block(spec, "it declares a type from a type parameter")
			}
			return true
		})
		return c.verbatim(d)
	}
	return c.splice(d, func(spec ast.Node) string {
		if d.Lparen.IsValid() {
			return strings.Join(c.variables(spec.(*ast.ValueSpec)), "\n")
		}
		return strings.Join(c.variables(spec.(*ast.ValueSpec)), "\nvar ")
	})
}

// isReplaced reports whether t is a type parameter for which the copy has another type.
func (c *copier) isReplaced(t types.Type) bool { return isTypeParam(t) && c.subst(t) != t }

// variables rewrites one line of a var declaration. It makes several if the forms differ.
func (c *copier) variables(spec *ast.ValueSpec) (lines []string) {
	values := c.exprs(spec.Values)
	var params []param
	var names []string
	for i, name := range spec.Names {
		v := c.info.Defs[name].(*types.Var)
		c.widen(v, len(values) > 0 && formAmong(values, i))
		params, names = append(params, param{typ: c.subst(v.Type()), isReal: c.reals[v]}), append(names, c.local(name.Name))
	}
	texts, typeText := c.fitEach(values, params), ""
	isMixed := slices.ContainsFunc(params, func(p param) bool { return p.isReal != params[0].isReal })
	switch {
	case spec.Type == nil:
	case !isMixed && params[0].isReal:
		typeText = " " + c.formText(params[0].typ, true)
	case !isMixed:
		typeText = " " + c.verbatim(spec.Type)
	case len(values) == 0:
		for i, p := range params {
			lines = append(lines, names[i]+" "+c.formText(p.typ, p.isReal))
		}
		return lines
	case len(values) == len(params):
		for i, p := range params {
			if !p.isReal {
				texts[i] = enclosed(c.typeText(p.typ)) + "(" + texts[i] + ")"
			}
		}
	}
	line := strings.Join(names, ", ") + typeText
	if len(values) > 0 {
		line += " = " + replaced(c, spec.Values[0].Pos(), spec.End(), spec.Values, texts)
	}
	return []string{line}
}
