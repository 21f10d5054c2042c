package lift

import (
	"cmp"
	"go/ast"
	"go/types"
	"maps"
	"slices"
	"strings"
)

// This file has what a generator needs in order to rewrite the function's own
// text: which expressions rounding may change, and how to name their inputs there.

// A Site is an expression of the function's own text that holds unsettled tests,
// apart from any in its operands.
type Site struct {
	Expr  ast.Expr
	Value *Term
	Tests []*Test
	Call  *Call // if it calls a function that is not package math's
	// Refusal is set if the site cannot be rewritten, whatever its value.
	Refusal string
	// Pure is true if evaluating it changes nothing.
	Pure bool
	// Anchor is as in Read.
	Anchor ast.Stmt
	// Holders gives Go text, such as "a.X", for each exact value that a variable
	// holds just after the site. The keys are Plain.
	Holders map[*Term][]string

	path *path
}

// A Read is one evaluation of an expression of the function's own text, with
// the way from its value to an exact part of it, or to memory that it refers to.
type Read struct {
	Expr   ast.Expr
	Path   string
	Hidden *types.Package // as in Part
	// Pure is true if evaluating Expr's text once more gives the same, and changes nothing.
	Pure bool
	// Anchor is a statement just before which Expr has the same value, and can
	// be evaluated without harm. It is nil if there is none.
	Anchor ast.Stmt
	// IsTarget is true if Expr is the left side of an assignment, as in x += y.
	IsTarget bool

	path    *path
	changes int
}

// IsWithin reports whether r is evaluated whenever s is, as a part of it.
func (r *Read) IsWithin(s *Site) bool {
	return s.Expr.Pos() <= r.Expr.Pos() && r.Expr.End() <= s.Expr.End() && r.path == s.path
}

// then returns the read that goes one member further. The nil Read stays nil.
func (r *Read) then(m member) *Read {
	if r == nil {
		return nil
	}
	further := *r
	p := Part{Path: r.Path, Hidden: r.Hidden}.member(m, nil)
	further.Path, further.Hidden = p.Path, p.Hidden
	return &further
}

// An anchor is the statement of a block that is being run, and how things stood before it.
type anchor struct {
	stmt    ast.Stmt
	path    *path
	changes int
}

// dropAnchor says that what runs next cannot be hoisted before the statement, as it runs
// many times, or only on some paths.
func (l *lifter) dropAnchor() { l.anchor.changes = -1 } // which no count of changes equals

// A snapshot is the lifter's counters at some moment.
type snapshot struct {
	counters
	tests int
	path  *path
}

func (l *lifter) snapshot() snapshot { return snapshot{l.counters, len(l.result.Tests), l.state.path} }

// isAllFollowedSince reports whether every call since before was run, and every loop written out.
func (l *lifter) isAllFollowedSince(before snapshot) bool {
	return l.callsNotRun == before.callsNotRun && l.generalLoops == before.generalLoops
}

// anchorOf returns the statement being run, if nothing has changed or branched between
// its start and before, nor changed since. What began at before can then be hoisted to it.
func (l *lifter) anchorOf(before snapshot) ast.Stmt {
	if l.anchor.changes == l.changes && l.anchor.path == before.path {
		return l.anchor.stmt
	}
	return nil
}

// reading returns value, with each exact part marked as read by e.
func (l *lifter) reading(e ast.Expr, value *Term, before snapshot) *Term {
	if !l.inOwnText {
		return value
	}
	read := Read{Expr: e, Anchor: l.anchorOf(before), path: before.path, changes: l.changes}
	read.Pure = l.changes == before.changes && l.unsettled == before.unsettled && l.isAllFollowedSince(before)
	if _, several := l.typeOf(e).(*types.Tuple); several {
		return value
	}
	return l.readThrough(&read, value)
}

// readThrough wraps each exact part of value in a Reading. A twin must hand a site the
// values of its inputs, and the Reading says which text gives one. Only the outermost
// text is kept, since it is the nearest to the site.
func (l *lifter) readThrough(read *Read, value *Term) *Term {
	return mapParts(Part{Term: value, Path: read.Path, Hidden: read.Hidden}, func(p Part) *Term {
		t := p.Term
		if t.Kind == Reading {
			t = t.Args[0]
		}
		isExactValue := !t.Rounded && !t.Wide && !t.infinite && t.Kind != Constant && t.Kind != closure
		// Negation and the like are better followed, since their operands have names.
		hasNamedOperands := t.Kind == Operation && !givesInteger(t.Op)
		if !isExactValue || hasNamedOperands {
			return t
		}
		own := *read
		own.Path, own.Hidden = p.Path, p.Hidden
		return &Term{Kind: Reading, Sort: t.Sort, Args: []*Term{t}, Read: &own, plain: t.Plain()}
	})
}

// entering returns what stands for cond, the condition for entering a branch
// of the statement holder. A twin can note that it took the branch, which is
// cheaper than deciding cond again.
func (l *lifter) entering(branch, holder ast.Stmt, cond *Term) *Term {
	if !l.inOwnText || cond.Kind == Constant {
		return cond
	}
	return l.unknown(types.Typ[types.Bool], Origin{Name: "branch", Branch: branch, Anchor: holder})
}

// site records e, whose value is given, if it has made unsettled tests of its own: since
// afterOperands. It began at before. If it is a call, that is passed too.
func (l *lifter) site(e ast.Expr, value *Term, before, afterOperands snapshot, call ...*Call) *Term {
	if !l.inOwnText || l.unsettled == afterOperands.unsettled {
		return value
	}
	s := &Site{
		Expr: e, Value: value, Pure: l.changes == before.changes, Anchor: l.anchorOf(before),
		Holders: l.holders(e), path: before.path,
	}
	if len(call) > 0 {
		s.Call = call[0]
	}
	for _, t := range l.result.Tests[afterOperands.tests:] {
		if !t.Settled && t.Call == s.Call {
			s.Tests = append(s.Tests, t)
		}
	}
	if len(s.Tests) > 0 {
		l.result.Sites = append(l.result.Sites, s)
	}
	return value
}

// refuseSince records that the unsettled tests made since before cannot be rewritten.
func (l *lifter) refuseSince(before snapshot, at ast.Node, why string) {
	if l.inOwnText && l.unsettled > before.unsettled {
		tests := l.result.Tests[before.tests:]
		l.result.Sites = append(l.result.Sites, &Site{Tests: tests, Refusal: cmp.Or(why, tests[0].Problem), Expr: &ast.BadExpr{From: at.Pos(), To: at.End()}})
	}
}

// holders returns the text, such as "a.X", of each exact number that a variable in scope holds.
func (l *lifter) holders(at ast.Node) map[*Term][]string {
	holders, pkg := map[*Term][]string{}, l.result.Decl.Package.Types
	scope := pkg.Scope().Innermost(at.Pos())
	for _, v := range slices.SortedFunc(maps.Keys(l.frame.variables), func(a, b *types.Var) int { return cmp.Compare(a.Pos(), b.Pos()) }) {
		value := l.state.variables[l.frame.variables[v]]
		if _, visible := scope.LookupParent(v.Name(), at.Pos()); visible != v || value == nil {
			continue
		}
		for _, p := range l.typedParts(value, v.Type()) {
			isExactNumber := !p.Rounded && !p.Wide && p.Sort != Other && !p.isBoxed
			isBlank := strings.Contains(p.Path+".", "._.")
			if isExactNumber && !isBlank && (p.Hidden == nil || p.Hidden == pkg) {
				holders[p.Plain()] = append(holders[p.Plain()], v.Name()+p.Path)
			}
		}
	}
	return holders
}
