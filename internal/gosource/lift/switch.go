package lift

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// clauses runs a switch or a select. It calls matches for each clause in order,
// but for the default, and begin, if it is not nil, on entering one.
func (l *lifter) clauses(body *ast.BlockStmt, label string, matches func(clause ast.Stmt) *Term, begin func(clause ast.Stmt)) {
	holder := l.anchor.stmt
	entries, fallback := make([]*state, len(body.List)), -1
	fallsThrough := slices.ContainsFunc(body.List, endsInFallthrough)
	for i, clause := range body.List {
		if _, isDefault := partsOf(clause); isDefault {
			fallback = i
			continue
		}
		cond := l.truth(false)
		if !l.state.dead {
			cond = matches(clause)
		}
		if !fallsThrough {
			cond = l.entering(clause, holder, cond)
		}
		rest := l.split(cond)
		entries[i], l.state = l.state, rest
	}
	unmatched := l.leave()
	if fallback >= 0 {
		entries[fallback], unmatched = unmatched, l.leave()
	}
	t := l.openTarget(label, false)
	for i, clause := range body.List {
		if l.join(l.state, entries[i]); begin != nil && !l.state.dead {
			begin(clause)
		}
		statements, _ := partsOf(clause)
		if l.block(statements); !endsInFallthrough(clause) {
			t.breaks = append(t.breaks, l.leave())
			l.frame.jumps++
		}
	}
	l.closeTarget(t, unmatched)
}

func partsOf(clause ast.Stmt) (body []ast.Stmt, isDefault bool) {
	if c, ok := clause.(*ast.CommClause); ok {
		return c.Body, c.Comm == nil
	}
	c := clause.(*ast.CaseClause)
	return c.Body, c.List == nil
}

func endsInFallthrough(clause ast.Stmt) bool {
	body, _ := partsOf(clause)
	if len(body) == 0 {
		return false
	}
	last, ok := body[len(body)-1].(*ast.BranchStmt)
	return ok && last.Tok == token.FALLTHROUGH
}

func (l *lifter) openTarget(label string, isLoop bool) *target {
	t := &target{label: label, isLoop: isLoop}
	l.frame.targets = append(l.frame.targets, t)
	return t
}

// closeTarget goes on after t's statement, from its breaks and from rest.
func (l *lifter) closeTarget(t *target, rest ...*state) {
	l.frame.targets = l.frame.targets[:len(l.frame.targets)-1]
	l.frame.jumps -= len(t.breaks)
	l.join(append(t.breaks, rest...)...)
}

func (l *lifter) switchOn(s *ast.SwitchStmt, label string) {
	l.exec(s.Init, "")
	matchesOne := l.eval
	if s.Tag != nil {
		tag := l.eval(s.Tag)
		matchesOne = func(e ast.Expr) *Term {
			value := l.eval(e)
			afterOperands := l.snapshot()
			cond := l.relate(e, token.EQL, tag, value, l.typeOf(s.Tag), l.typeOf(e))
			l.refuseSince(afterOperands, e, "a switch on a computed float cannot be rewritten; write it with ==")
			return cond
		}
	}
	l.clauses(s.Body, label, func(clause ast.Stmt) *Term {
		cond := l.truth(false)
		for _, e := range clause.(*ast.CaseClause).List {
			cond = l.shortCircuit(token.LOR, cond, func() *Term { return matchesOne(e) })
		}
		return cond
	}, nil)
}

// anyTruth returns a new input for a choice that is not followed.
func (l *lifter) anyTruth(ast.Stmt) *Term {
	return l.unknown(types.Typ[types.Bool], Origin{Name: "the choice of a case"})
}

func (l *lifter) switchOnType(s *ast.TypeSwitchStmt, label string) {
	l.exec(s.Init, "")
	var assertion ast.Expr
	if assign, ok := s.Assign.(*ast.AssignStmt); ok {
		assertion = assign.Rhs[0]
	} else {
		assertion = s.Assign.(*ast.ExprStmt).X
	}
	x := l.eval(ast.Unparen(assertion).(*ast.TypeAssertExpr).X)
	l.clauses(s.Body, label, l.anyTruth, func(clause ast.Stmt) {
		if v, ok := l.frame.info.Implicits[clause].(*types.Var); ok {
			l.at = clause
			l.define(v, l.copyOf(v.Type(), v.Name(), "is computed, and passed through an interface", x))
		}
	})
}

func (l *lifter) selectOne(s *ast.SelectStmt, label string) {
	l.havoc()
	l.clauses(s.Body, label, l.anyTruth, func(clause ast.Stmt) {
		l.dropAnchor()
		l.exec(clause.(*ast.CommClause).Comm, "")
	})
}
