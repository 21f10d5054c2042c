package realtwin

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"go/version"
	"slices"
	"strconv"
	"strings"
)

// turn returns the statement that counts one turn of a loop.
func (c *copier) turn(loop ast.Node) string {
	c.frame.hasLoop, c.mayNotEnd = true, true
	return c.run("Turn") + "(&" + c.temp("loop") + ", " + strconv.Quote(c.position(loop.Pos())) + ")\n"
}

// forStmt has a loop count its turns, if real arithmetic could keep it from ending.
func (c *copier) forStmt(s *ast.ForStmt) string {
	questionsBefore := c.questions
	return c.splice(s, func(child ast.Node) string {
		if cond, ok := child.(ast.Expr); ok {
			return c.plain(cond)
		}
		text := c.stmt(child.(ast.Stmt))
		if child == s.Body && c.questions != questionsBefore && !c.isCounted(s) {
			return startingWith(c.turn(s), text)
		}
		return text
	})
}

// isCounted reports whether s steps an integer towards a bound, and nothing else changes either.
func (c *copier) isCounted(s *ast.ForStmt) bool {
	var counter ast.Expr
	var isRising bool
	switch post := s.Post.(type) {
	case *ast.IncDecStmt:
		counter, isRising = post.X, post.Tok == token.INC
	case *ast.AssignStmt:
		step := c.info.Types[post.Rhs[0]].Value
		if post.Tok != token.ADD_ASSIGN && post.Tok != token.SUB_ASSIGN || step == nil || step.Kind() != constant.Int || constant.Sign(step) <= 0 {
			return false
		}
		counter, isRising = post.Lhs[0], post.Tok == token.ADD_ASSIGN
	default:
		return false
	}
	var bounds func(cond ast.Expr) bool
	bounds = func(cond ast.Expr) bool {
		test, ok := ast.Unparen(cond).(*ast.BinaryExpr)
		if !ok || test.Op == token.LAND {
			return ok && (bounds(test.X) || bounds(test.Y))
		}
		isTowards := isRising && (test.Op == token.LSS || test.Op == token.LEQ) || !isRising && (test.Op == token.GTR || test.Op == token.GEQ)
		isCounter := types.ExprString(test.X) == types.ExprString(counter) && is(c.typeOf(counter), types.IsInteger)
		return isTowards && isCounter && c.isSteady(test, s)
	}
	return s.Cond != nil && bounds(s.Cond)
}

// isSteady reports whether e reads only local variables that the body of a loop cannot change.
func (c *copier) isSteady(e ast.Expr, loop *ast.ForStmt) bool {
	changed := map[*types.Var]bool{}
	c.addAssigned(loop.Body, changed)
	ast.Inspect(c.decl.Syntax, func(n ast.Node) bool {
		if literal, ok := n.(*ast.FuncLit); ok && (loop.Pos() < literal.Pos() || loop.Pos() > literal.End()) {
			c.addAssigned(literal, changed)
		}
		return true
	})
	isSteady := !hasCall(c.info, e)
	ast.Inspect(e, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.Ident:
			v, isVariable := c.info.Uses[n].(*types.Var)
			isSteady = isSteady && (!isVariable || isLocal(v) && !changed[v] && !c.inMemory[v] && !isMap(c.typeOf(n)))
		case *ast.IndexExpr, *ast.StarExpr:
			isSteady = false
		}
		return isSteady
	})
	return isSteady
}

func (c *copier) addAssigned(scope ast.Node, assigned map[*types.Var]bool) {
	ast.Inspect(scope, func(n ast.Node) bool {
		var targets []ast.Expr
		switch n := n.(type) {
		case *ast.AssignStmt:
			targets = n.Lhs
		case *ast.IncDecStmt:
			targets = []ast.Expr{n.X}
		}
		for _, e := range targets {
			root, _ := c.rootOf(e)
			assigned[root] = true
		}
		return true
	})
}

func (c *copier) rangeStmt(s *ast.RangeStmt) string {
	x := c.expr(s.X)
	forms := make([]bool, 2) // in which the key and the value come
	switch t := under(x.typ).(type) {
	case *types.Chan:
		c.effect()
	case *types.Array:
		forms[1] = x.isReal
	case *types.Signature:
		for i, yielded := range partsOf(under(t.Params().At(0).Type())) {
			if i < len(forms) {
				forms[i] = x.isReal && c.hasMirror(yielded)
			}
		}
		if c.impureCalls, c.funcValues = c.impureCalls+1, c.funcValues+1; !x.isReal {
			c.effect()
			c.notCopied(s.X, "a function value")
		}
	}
	if s.Tok == token.ASSIGN {
		for _, e := range []ast.Expr{s.Key, s.Value} {
			if e != nil && c.target(e, false).isStore {
				c.effect()
			}
		}
		return c.splice(s, func(child ast.Node) string {
			if child == s.X {
				return c.as(x, false)
			} else if child == s.Body {
				return c.rangeBody(s, x.typ)
			}
			return c.plain(child.(ast.Expr))
		})
	}

	var names []string
	first := ""
	for i, e := range []ast.Expr{s.Key, s.Value} {
		if name, ok := e.(*ast.Ident); ok {
			v, _ := c.info.Defs[name].(*types.Var)
			if v == nil {
				names = append(names, "_")
				continue
			}
			c.widen(v, forms[i])
			given, conversion := c.received(v, forms[i], s.Body)
			names, first = append(names, given), first+conversion
		}
	}
	head := "for range "
	if len(names) > 0 {
		head = "for " + strings.Join(names, ", ") + " := range "
	}
	head += c.natural(x) + " "
	body := c.rangeBody(s, x.typ)
	if first != "" && c.redeclares(s) {
		return head + "{\n" + first + body + "\n}"
	}
	return head + startingWith(first, body)
}

// rangeBody rewrites the body of a loop over a t. A function or a channel may never run out.
func (c *copier) rangeBody(s *ast.RangeStmt, t types.Type) string {
	questionsBefore := c.questions
	body := c.stmt(s.Body)
	if _, isChannel := under(t).(*types.Chan); (isChannel || isFunc(t)) && c.questions != questionsBefore {
		return startingWith(c.turn(s), body)
	}
	return body
}

// redeclares reports whether the body of s declares the name of one of its variables again.
func (c *copier) redeclares(s *ast.RangeStmt) bool {
	for _, name := range c.info.Scopes[s].Names() {
		if c.info.Scopes[s.Body].Lookup(name) != nil {
			return true
		}
	}
	return false
}

// checkLoopVariables refuses a function whose loops would change their meaning in the
// generated file. Before Go 1.22 the turns of a loop share its variables, which only a
// closure or a pointer can tell.
func (c *copier) checkLoopVariables() {
	isOld := func(v string) bool { return v != "" && version.Compare(v, "go1.22") < 0 }
	if c.decl.Package == c.pkg || !isOld(c.info.FileVersions[c.decl.File]) {
		return
	}
	var stack []ast.Node
	declaredBy := map[types.Object]int{} // the depth of the loop
	ast.Inspect(c.decl.Syntax, func(n ast.Node) bool {
		switch n := n.(type) {
		case nil:
			stack = stack[:len(stack)-1]
			return true
		case *ast.ForStmt, *ast.RangeStmt:
			for _, name := range c.info.Scopes[n].Names() {
				declaredBy[c.info.Scopes[n].Lookup(name)] = len(stack)
			}
		case *ast.Ident:
			v, _ := c.info.Uses[n].(*types.Var)
			depth, isLoopVariable := declaredBy[c.info.Uses[n]]
			isCaptured := slices.ContainsFunc(stack[depth:], func(outer ast.Node) bool { _, ok := outer.(*ast.FuncLit); return ok })
			if isLoopVariable && (isCaptured || c.inMemory[v]) {
				c.block(n, "its loops share "+n.Name+" between turns, as before Go 1.22")
			}
		}
		stack = append(stack, n)
		return true
	})
}
