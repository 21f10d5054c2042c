package lift

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// A target is a statement that break or continue may name.
type target struct {
	label             string
	isLoop            bool
	breaks, continues []*state
}

func (l *lifter) block(list []ast.Stmt) {
	for _, s := range list {
		if l.state.dead {
			return
		}
		if l.inOwnText {
			l.anchor = anchor{s, l.state.path, l.changes}
		}
		l.exec(s, "")
	}
}

// exec runs a statement, which may be nil, on the state.
func (l *lifter) exec(s ast.Stmt, label string) {
	if s == nil || l.state.dead {
		return
	}
	l.at = s
	l.spend()
	switch s := s.(type) {
	case *ast.BlockStmt:
		l.block(s.List)
	case *ast.LabeledStmt:
		l.exec(s.Stmt, s.Label.Name)
	case *ast.ExprStmt:
		l.discarded = s.X
		l.eval(s.X)
	case *ast.DeclStmt:
		l.declare(s.Decl.(*ast.GenDecl))
	case *ast.AssignStmt:
		if types.ExprString(s.Lhs[0]) == "_" {
			l.discarded = s.Rhs[0]
		}
		if s.Tok == token.ASSIGN || s.Tok == token.DEFINE {
			l.assign(s.Lhs, func() []*Term { return l.evalAll(s.Rhs) })
		} else {
			// The assignment operators are in the order of the plain ones.
			l.update(s.Lhs[0], s.Tok-token.ADD_ASSIGN+token.ADD, func() *Term { return l.eval(s.Rhs[0]) })
		}
	case *ast.IncDecStmt:
		op := map[token.Token]token.Token{token.INC: token.ADD, token.DEC: token.SUB}[s.Tok]
		l.update(s.X, op, func() *Term { return l.constant(l.sortOf(l.typeOf(s.X)), 1) })
	case *ast.IfStmt:
		l.rejoining(func() { l.branch(s) })
	case *ast.SwitchStmt:
		l.rejoining(func() { l.switchOn(s, label) })
	case *ast.TypeSwitchStmt:
		l.rejoining(func() { l.switchOnType(s, label) })
	case *ast.SelectStmt:
		l.rejoining(func() { l.selectOne(s, label) })
	case *ast.ForStmt:
		l.rejoining(func() { l.forLoop(s, label) })
	case *ast.RangeStmt:
		l.rejoining(func() { l.rangeLoop(s, label) })
	case *ast.ReturnStmt:
		l.returnFrom(s)
	case *ast.BranchStmt:
		l.jumpFrom(s)
	case *ast.SendStmt:
		channel, value := l.eval(s.Chan), l.eval(s.Value)
		l.store(l.memoryAt(channel, nil, l.typeOf(s.Value)), value)
		l.havoc(channel, value)
	case *ast.GoStmt:
		l.callLater(s.Call)
	case *ast.DeferStmt:
		l.discarded = s.Call
		l.frame.defers = true
		l.callLater(s.Call)
	}
}

// evalAll evaluates a list, in which one call may stand for several values.
func (l *lifter) evalAll(list []ast.Expr) []*Term {
	values := make([]*Term, len(list))
	var operands operandOrder
	for i, e := range list {
		values[i] = operands.eval(l, e)
		if _, several := l.typeOf(e).(*types.Tuple); several {
			return values[i].Args
		}
	}
	operands.check(l)
	return values
}

func (l *lifter) declare(d *ast.GenDecl) {
	if d.Tok != token.VAR {
		return
	}
	for _, spec := range d.Specs {
		spec := spec.(*ast.ValueSpec)
		values := l.evalAll(spec.Values)
		for i, name := range spec.Names {
			v := l.frame.info.Defs[name].(*types.Var)
			if len(values) == 0 {
				l.define(v, l.zero(v.Type()))
			} else {
				l.define(v, values[i])
			}
		}
		l.changes += l.ownCount()
	}
}

// ownCount is 1 in the text of the function being lifted, and 0 in a callee.
func (l *lifter) ownCount() int {
	if l.frame.depth == 0 {
		return 1
	}
	return 0
}

// define gives the variable v a new cell, as each run of its declaration does.
func (l *lifter) define(v *types.Var, value *Term) *cell {
	if old := l.frame.variables[v]; old != nil && !old.addressTaken {
		delete(l.state.variables, old)
	}
	c := l.newVariable(v, v.Name(), v.Type(), value)
	l.frame.variables[v] = c
	l.frame.made = append(l.frame.made, c)
	return c
}

// assign evaluates the left side's operands, then the values, and stores them.
func (l *lifter) assign(targets []ast.Expr, evalValues func() []*Term) {
	places := make([]*place, len(targets))
	for i, e := range targets {
		if name, ok := ast.Unparen(e).(*ast.Ident); !ok || name.Name != "_" && l.frame.info.Defs[name] == nil {
			places[i] = l.placeOf(e)
		}
	}
	var indices operandOrder
	indices.noteIndices(l, targets)
	values := evalValues()
	indices.check(l)
	for i, value := range values {
		if places[i] != nil {
			l.store(places[i], value)
		} else if v, ok := l.frame.info.Defs[ast.Unparen(targets[i]).(*ast.Ident)].(*types.Var); ok {
			l.define(v, value)
			l.changes += l.ownCount()
		}
	}
}

// update runs x op= y.
func (l *lifter) update(x ast.Expr, op token.Token, evalY func() *Term) {
	before := l.snapshot()
	p := l.placeOf(x)
	var indices operandOrder
	indices.noteIndices(l, []ast.Expr{x})
	y := evalY()
	indices.check(l)
	old := l.reading(x, l.load(p), before)
	if old.Read != nil {
		old.Read.IsTarget = true
	}
	l.store(p, l.arithmetic(op, old, y, l.typeOf(x), x))
}

// branch runs both arms of an if statement, each on the inputs that reach it, and merges them.
func (l *lifter) branch(s *ast.IfStmt) {
	holder := l.anchor.stmt
	l.exec(s.Init, "")
	rest := l.split(l.entering(s.Body, holder, l.eval(s.Cond)))
	l.block(s.Body.List)
	taken := l.state
	l.state = rest
	l.anchor = anchor{stmt: holder}
	l.dropAnchor() // an else-if runs only on some paths
	l.exec(s.Else, "")
	l.join(taken, l.state)
}

// returnFrom sets the results, and keeps the state until the end of the call.
func (l *lifter) returnFrom(s *ast.ReturnStmt) {
	f := l.frame
	for i, value := range l.evalAll(s.Results) {
		if c := f.results[i]; c.addressTaken {
			l.store(&place{typ: c.typ, cell: c}, value)
		} else {
			l.state.variables[c] = value
		}
	}
	f.returns = append(f.returns, l.leave())
	f.jumps++
}

// jumpFrom keeps the state of a break or a continue until its target is reached.
func (l *lifter) jumpFrom(s *ast.BranchStmt) {
	if s.Tok == token.GOTO {
		l.fail(s.Pos(), "goto is not lifted")
	}
	if s.Tok == token.FALLTHROUGH {
		return
	}
	for _, t := range slices.Backward(l.frame.targets) {
		if s.Label != nil && s.Label.Name != t.label || s.Tok == token.CONTINUE && !t.isLoop {
			continue
		}
		if s.Tok == token.BREAK {
			t.breaks = append(t.breaks, l.leave())
		} else {
			t.continues = append(t.continues, l.leave())
		}
		l.frame.jumps++
		return
	}
}
