package realtwin

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// expr rewrites an expression. The caller must use the result once, through as.
func (c *copier) expr(e ast.Expr) value {
	known := c.info.Types[e]
	if known.Value != nil || known.IsType() {
		return value{text: c.verbatim(e), typ: c.typeOf(e), isConstant: true}
	}
	v := c.operate(e)
	if v.from = e; v.typ == nil {
		v.typ = c.typeOf(e)
	}
	return v
}

func (c *copier) operate(e ast.Expr) value {
	if f := c.funcNamed(e); f != nil && c.mayRecover(f) {
		return value{text: c.plainFunc(e)}
	} else if f != nil {
		return c.funcValue(e, f)
	}
	switch e := e.(type) {
	case *ast.Ident:
		variable, _ := c.info.ObjectOf(e).(*types.Var)
		if variable != nil && isFunc(c.typeOf(e)) {
			c.funcValues++
		}
		return value{text: c.ident(e), isReal: c.reals[variable]}
	case *ast.ParenExpr:
		v := c.expr(e.X)
		// A real value needs none, since its operator is gone.
		if v.write == nil && (!v.isReal || holdsLiteral(e)) {
			v.text = replaced(c, e.Pos(), e.End(), []ast.Expr{e.X}, []string{v.text})
		}
		return v
	case *ast.SelectorExpr:
		return c.selector(e)
	case *ast.IndexExpr:
		x := c.expr(e.X)
		return value{text: replaced(c, e.Pos(), e.End(), []ast.Expr{e.X, e.Index}, []string{x.text, c.plain(e.Index)}), isReal: x.isReal}
	case *ast.UnaryExpr:
		return c.unary(e)
	case *ast.BinaryExpr:
		return c.binary(e)
	case *ast.CallExpr:
		return c.call(e)
	case *ast.CompositeLit:
		return c.composite(e, !isPointer(c.typeOf(e)))
	case *ast.FuncLit:
		return c.literal(e)
	}
	return value{text: c.plainly(e)}
}

// mayRecover reports whether f calls recover, which does nothing if a wrapper is deferred in f's place.
func (c *copier) mayRecover(f *callee) (found bool) {
	if d := c.source.Decl(f.object); d != nil {
		ast.Inspect(d.Syntax, func(n ast.Node) bool {
			if name, ok := n.(*ast.Ident); ok {
				found = found || d.Package.Info.Uses[name] == types.Universe.Lookup("recover")
			}
			_, isLiteral := n.(*ast.FuncLit)
			return !found && !isLiteral
		})
	}
	return found
}

// plainFunc returns the original function or method that e names.
func (c *copier) plainFunc(e ast.Expr) string {
	if selector, ok := ast.Unparen(e).(*ast.SelectorExpr); ok && !c.isQualified(selector) {
		return c.plain(selector.X) + "." + c.ident(selector.Sel)
	}
	return c.verbatim(e)
}

// holdsLiteral reports whether e has a composite literal, which needs parentheses in the header of a statement.
func holdsLiteral(e ast.Expr) (found bool) {
	ast.Inspect(e, func(n ast.Node) bool {
		_, isLiteral := n.(*ast.CompositeLit)
		found = found || isLiteral
		return !found
	})
	return found
}

func (c *copier) selector(e *ast.SelectorExpr) value {
	if c.isQualified(e) {
		return value{text: c.ident(e.Sel)}
	}
	x, path := c.expr(e.X), c.pathTo(e)
	// A mirror embeds nothing, so the way through a real value is written out.
	for len(path) > 1 && x.isReal {
		x, path = c.field(x, path[0]), path[1:]
	}
	return value{text: x.text + c.original(e.X.End(), e.Sel.Pos()) + c.ident(e.Sel), isReal: x.isReal && c.isRealPart(c.typeOf(e))}
}

// pathTo returns the indices of the fields that e goes through, and then that of what it selects.
func (c *copier) pathTo(e *ast.SelectorExpr) []int {
	_, path, _ := types.LookupFieldOrMethod(c.typeOf(e.X), true, c.decl.Object.Pkg(), e.Sel.Name)
	return path
}

func fieldAt(t types.Type, index int) *types.Var {
	if pointer, ok := under(t).(*types.Pointer); ok {
		t = pointer.Elem()
	}
	return under(t).(*types.Struct).Field(index)
}

func (c *copier) field(x value, index int) value {
	field := fieldAt(x.typ, index)
	return value{text: x.text + "." + field.Name(), typ: field.Type(), isReal: x.isReal && c.isRealPart(field.Type()), from: x.from}
}

// rootOf returns the local variable that e is a part of, or nil if e is in memory. It
// reports whether e is real when that variable is.
func (c *copier) rootOf(e ast.Expr) (root *types.Var, isRealPart bool) {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		if v, ok := c.info.ObjectOf(e).(*types.Var); ok && (isLocal(v) || e.Name == "_") {
			return v, c.hasMirror(c.typeOf(e))
		}
	case *ast.IndexExpr:
		if _, isArray := under(c.typeOf(e.X)).(*types.Array); isArray {
			return c.rootOf(e.X)
		}
	case *ast.SelectorExpr:
		if selection := c.info.Selections[e]; selection == nil || selection.Kind() != types.FieldVal {
			return nil, false
		}
		root, isRealPart = c.rootOf(e.X)
		t := c.typeOf(e.X)
		for _, index := range c.pathTo(e) {
			if isPointer(t) {
				return nil, false
			}
			t = fieldAt(t, index).Type()
			isRealPart = isRealPart && c.isRealPart(t)
		}
	}
	return root, isRealPart
}

func (c *copier) unary(e *ast.UnaryExpr) value {
	var x value
	if literal, ok := ast.Unparen(e.X).(*ast.CompositeLit); ok && e.Op == token.AND {
		x = c.composite(literal, false)
	} else {
		x = c.expr(e.X)
	}
	switch {
	case x.isReal && e.Op == token.SUB:
		return value{text: x.text + ".Neg()", isReal: true}
	case x.isReal && e.Op == token.ADD:
		return x
	case e.Op == token.ARROW:
		c.effect()
	}
	return value{text: replaced(c, e.Pos(), e.End(), []ast.Expr{e.X}, []string{c.as(x, false)})}
}

// composite rewrites a literal. That of a struct or an array is real if an element is, and it may be.
func (c *copier) composite(e *ast.CompositeLit, mayBeReal bool) value {
	t := c.typeOf(e)
	if pointer, ok := under(t).(*types.Pointer); ok {
		t = pointer.Elem()
	}
	keys, values, places := c.elements(e, t)
	isReal := false
	for i, v := range values {
		isReal = isReal || mayBeReal && c.hasMirror(t) && v.isReal && c.isRealPart(places[i])
	}
	var parts []ast.Expr
	var texts []string
	for i, element := range e.Elts {
		text := c.fit(values[i], param{typ: places[i], isReal: isReal && c.isRealPart(places[i])})
		if pair, ok := element.(*ast.KeyValueExpr); ok {
			parts, texts = append(parts, pair.Key, pair.Value), append(texts, keys[i], text)
		} else {
			parts, texts = append(parts, element), append(texts, keys[i]+text)
		}
	}
	v := value{text: replaced(c, e.Lbrace, e.End(), parts, texts), isReal: isReal}
	if isReal {
		v.text = c.formText(t, true) + v.text
	} else if e.Type != nil {
		v.text = c.verbatim(e.Type) + v.text
	}
	return v
}

// elements returns the key and the value of each element of a literal of type t, and the type of its place.
func (c *copier) elements(e *ast.CompositeLit, t types.Type) (keys []string, values []value, places []types.Type) {
	structure, isStruct := under(t).(*types.Struct)
	for i, element := range e.Elts {
		key, parts := "", partsOf(under(t))
		place := parts[len(parts)-1]
		switch pair, isPair := element.(*ast.KeyValueExpr); {
		case isPair && isStruct:
			name := pair.Key.(*ast.Ident)
			key, element = c.ident(name), pair.Value
			place = parts[slices.IndexFunc(fieldsOf(structure), func(f *types.Var) bool { return f.Name() == name.Name })]
		case isPair:
			key, element = c.plain(pair.Key), pair.Value
		case isStruct:
			field := structure.Field(i)
			if place = parts[i]; !c.canName(field) {
				c.block(element, field.Name()+" is not exported")
			} else if field.Pkg() != c.pkg.Types { // as go vet wants
				key = field.Name() + ": "
			}
		}
		keys, values, places = append(keys, key), append(values, c.expr(element)), append(places, place)
	}
	return keys, values, places
}
