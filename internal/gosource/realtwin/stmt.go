package realtwin

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

func (c *copier) stmt(s ast.Stmt) string {
	switch s := s.(type) {
	case *ast.BlockStmt:
		return c.list(s, s.List)
	case *ast.CaseClause:
		return c.list(s, s.Body)
	case *ast.CommClause:
		return c.list(s, s.Body)
	case *ast.ExprStmt:
		return c.natural(c.expr(s.X))
	case *ast.GoStmt:
		return c.delayed("go ", s.Call)
	case *ast.DeferStmt:
		return c.delayed("defer ", s.Call)
	case *ast.SendStmt, *ast.SelectStmt:
		c.effect()
	case *ast.AssignStmt:
		return c.assignment(s)
	case *ast.IncDecStmt:
		return c.update(s, s.X, map[token.Token]token.Token{token.INC: token.ADD, token.DEC: token.SUB}[s.Tok], nil)
	case *ast.DeclStmt:
		return c.declarations(s.Decl.(*ast.GenDecl))
	case *ast.ReturnStmt:
		return c.returnStmt(s)
	case *ast.SwitchStmt:
		return c.switchStmt(s)
	case *ast.ForStmt:
		return c.forStmt(s)
	case *ast.RangeStmt:
		return c.rangeStmt(s)
	case *ast.BranchStmt:
		if s.Tok == token.GOTO && c.info.Uses[s.Label].Pos() < s.Pos() {
			return c.turn(s) + c.plainly(s)
		}
	}
	return c.plainly(s)
}

// delayed rewrites a go or defer statement, whose arguments must be found at once.
func (c *copier) delayed(keyword string, call *ast.CallExpr) string {
	outer := c.delayedCall
	defer func() { c.delayedCall = outer }()
	c.delayedCall = call
	c.effect()
	v := c.expr(call)
	if v.before != "" {
		return "{\n" + v.before + keyword + c.natural(v) + "\n}"
	}
	return keyword + c.natural(v)
}

// list rewrites a block or a clause, and puts a call of Effect before the first of its
// statements that needs one. To end a trial too early is always safe.
func (c *copier) list(n ast.Node, statements []ast.Stmt) string {
	wasPastEffect := c.isPastEffect
	defer func() { c.isPastEffect = wasPastEffect }()
	return c.splice(n, func(child ast.Node) string {
		switch child := child.(type) {
		case ast.Expr:
			if text, ok := c.caseTexts[child]; ok {
				return text
			}
			return c.plain(child)
		case *ast.CaseClause, *ast.CommClause:
			return c.stmt(child.(ast.Stmt))
		}
		if len(statements) == 0 || child.Pos() < statements[0].Pos() { // what a select waits for
			return c.stmt(child.(ast.Stmt))
		}
		outer := c.needsEffect
		c.isPastEffect, c.needsEffect = c.isPastEffect || outer, false
		text := c.stmt(child.(ast.Stmt))
		if c.needsEffect && !c.isPastEffect {
			text, c.isPastEffect = c.run("Effect")+"()\n"+text, true
			c.startsWithEffect = c.startsWithEffect || c.hasGoto // which could jump past it
		}
		c.needsEffect = outer
		return text
	})
}

func (c *copier) returnStmt(s *ast.ReturnStmt) string {
	if len(s.Results) == 0 {
		return "return"
	}
	values := c.exprs(s.Results)
	for i, result := range c.frame.results {
		c.widen(result, c.frame.fixed == nil && formAmong(values, i))
	}
	return replaced(c, s.Pos(), s.End(), s.Results, c.fitEach(values, c.declaredResults()))
}

func (c *copier) exprs(list []ast.Expr) (values []value) {
	for _, e := range list {
		values = append(values, c.expr(e))
	}
	return values
}

// formAmong reports whether the i-th of what values give is real.
func formAmong(values []value, i int) bool {
	if len(values) == 1 {
		return values[0].formAt(i)
	}
	return values[i].isReal
}

// fitEach returns the texts of values as they are assigned to targets. One value may be for them all.
func (c *copier) fitEach(values []value, targets []param) (texts []string) {
	if len(values) == 1 && len(targets) > 1 {
		return []string{c.fitTuple(values[0], targets)}
	}
	for i, v := range values {
		texts = append(texts, c.fit(v, targets[i]))
	}
	return texts
}

// switchStmt turns a switch on a real value into one on conditions.
func (c *copier) switchStmt(s *ast.SwitchStmt) string {
	if s.Tag == nil || !c.hasMirror(c.typeOf(s.Tag)) || isFunc(c.typeOf(s.Tag)) {
		return c.plainly(s)
	}
	head := "switch "
	if s.Init != nil {
		head += c.stmt(s.Init) + "; "
	}
	tag, cases, isReal := c.expr(s.Tag), map[ast.Expr]value{}, false
	var order []ast.Expr
	for _, clause := range s.Body.List {
		for _, e := range clause.(*ast.CaseClause).List {
			cases[e], order = c.expr(e), append(order, e)
			isReal = isReal || c.comparesAsReals(tag, cases[e])
		}
	}
	if !isReal {
		for _, e := range order {
			c.caseTexts[e] = c.as(cases[e], false)
		}
		return head + c.as(tag, false) + " " + c.stmt(s.Body)
	}
	c.questions++
	tagText := c.as(tag, true)
	if s.Init == nil {
		head, tagText = head+c.temp("tag")+" := "+tagText+"; ", c.temp("tag")
	} else if slices.ContainsFunc(append(order, s.Tag), func(e ast.Expr) bool { return hasCall(c.info, e) }) {
		c.block(s.Tag, "a switch has both a first statement and a call in its value or cases; put the call's result in a variable")
	}
	for _, e := range order {
		if !c.hasMirror(cases[e].typ) {
			c.block(e, "a switch compares a computed value with an interface")
			continue
		}
		c.caseTexts[e] = c.equal(tagText, c.as(cases[e], true), tag.typ)
	}
	return head + c.stmt(s.Body)
}

// hasCall reports whether e calls a function or receives from a channel.
func hasCall(info *types.Info, e ast.Expr) (found bool) {
	ast.Inspect(e, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.CallExpr:
			name, _ := ast.Unparen(n.Fun).(*ast.Ident)
			isLength := info.Types[n.Fun].IsBuiltin() && name != nil && strings.Contains("len cap min max", name.Name)
			found = found || !isLength && !info.Types[n.Fun].IsType()
		case *ast.UnaryExpr:
			found = found || n.Op == token.ARROW
		}
		return !found
	})
	return found
}
