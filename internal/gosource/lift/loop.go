package lift

import (
	"go/ast"
	"go/token"
	"go/types"
	"go/version"
	"slices"

	"github.com/stablefp/stablefp/expr"
)

// A loop is a for statement of either form.
type loop struct {
	stmt  ast.Stmt
	label string
	body  *ast.BlockStmt
	// goesOn returns the condition for iteration i, which is unknown in a general
	// loop, and whether a count decides it.
	goesOn func(i *Term) (cond *Term, counted bool)
	begin  func(i *Term) // may be nil
	post   ast.Stmt
	// declared are the variables that each iteration has anew, as copies of the last one's.
	declared []*types.Var
}

// uncountedIterations is how far a sample follows a loop that has no count.
const uncountedIterations = 4

func (l *lifter) forLoop(s *ast.ForStmt, label string) {
	l.exec(s.Init, "")
	l.repeat(loop{stmt: s, label: label, body: s.Body, post: s.Post, declared: l.declaredBy(s.Init), goesOn: func(*Term) (*Term, bool) {
		if s.Cond == nil {
			return l.truth(true), false
		}
		folded := l.folded
		cond := l.eval(s.Cond)
		return cond, l.folded > folded
	}})
}

// declaredBy returns a for statement's own variables. Before Go 1.22, its iterations share them.
func (l *lifter) declaredBy(init ast.Stmt) (vars []*types.Var) {
	if assign, ok := init.(*ast.AssignStmt); ok && assign.Tok == token.DEFINE {
		for _, e := range assign.Lhs {
			v, _ := l.frame.info.Defs[e.(*ast.Ident)].(*types.Var)
			if v != nil && !l.isSharedByIterations(v) {
				vars = append(vars, v)
			}
		}
	}
	return vars
}

// isSharedByIterations reports whether a loop's variable is in a file for a Go before 1.22.
func (l *lifter) isSharedByIterations(v *types.Var) bool {
	language := v.Pkg().GoVersion()
	for file, own := range l.frame.info.FileVersions {
		if own != "" && file.FileStart <= v.Pos() && v.Pos() < file.FileEnd {
			language = own
		}
	}
	return language != "" && version.Compare(language, "go1.22") < 0
}

func (l *lifter) rangeLoop(s *ast.RangeStmt, label string) {
	var count *Term // nil if it is not known
	key, value := func(i *Term) *Term { return i }, func(*Term) *Term { return nil }
	over := l.under(l.typeOf(s.X))
	if p, array := l.arrayOf(s.X); p != nil {
		if _, isCopied := over.(*types.Array); isCopied {
			p = &place{typ: p.typ, value: l.load(p), cell: nil}
		}
		count, value = l.integer(int(array.Len())), func(i *Term) *Term { return l.load(l.arrayElement(p, i, array.Elem())) }
	} else if x := l.eval(s.X); SortOf(over) == Int {
		count = x
	} else if elements, ok := over.(*types.Slice); ok {
		if isText(over) {
			l.readText(s.X, x, over)
		}
		count, value = l.length(x), func(i *Term) *Term { return l.load(l.element(x, i, elements.Elem())) }
	} else {
		if _, isIterator := over.(*types.Signature); isIterator && !isKnownFunction(x) {
			l.trust(s.X, types.ExprString(s.X)+" "+isDynamic)
		} else if isText(over) {
			l.readText(s.X, x, over)
		}
		key, value = l.yielded(s, s.Key, x, over), l.yielded(s, s.Value, x, over)
	}
	var reused [2]*cell
	for n, e := range []ast.Expr{s.Key, s.Value} {
		name, _ := e.(*ast.Ident)
		if v, ok := l.frame.info.Defs[name].(*types.Var); ok && name.Name != "_" && l.isSharedByIterations(v) {
			reused[n] = l.define(v, l.zero(v.Type()))
			reused[n].reused = true
		}
	}
	l.repeat(loop{
		stmt: s, label: label, body: s.Body,
		goesOn: func(i *Term) (*Term, bool) {
			if count == nil {
				return l.anyTruth(s), false
			}
			return l.compareIntegers(expr.OpLt, i, count), count.Kind == Constant
		},
		begin: func(i *Term) {
			for n, e := range []ast.Expr{s.Key, s.Value} {
				next := []func(*Term) *Term{key, value}[n]
				if c := reused[n]; c != nil {
					l.store(&place{typ: c.typ, cell: c}, next(i))
				} else if name, ok := e.(*ast.Ident); e != nil && !(ok && name.Name == "_") {
					l.assign([]ast.Expr{e}, func() []*Term { return []*Term{next(i)} })
				}
			}
		},
	})
}

// yielded returns what a map, a string, a channel or an iterator gives to the variable e.
func (l *lifter) yielded(s *ast.RangeStmt, e ast.Expr, x *Term, over types.Type) func(*Term) *Term {
	_, isIterator := over.(*types.Signature)
	_, isChannel := over.(*types.Chan)
	if isIterator || isChannel {
		l.disturb(x)
		l.facts.learn(&l.facts.loop(s).stores)
	}
	return func(*Term) *Term {
		l.at = e
		origin := Origin{Name: types.ExprString(e), Called: isIterator}
		for _, r := range l.regionsOf(x) {
			origin.region = l.facts.unite(origin.region, r)
		}
		if l.reachesRounded(x) || isIterator && x.Plain().Kind == closure && l.computes(x.Plain().function) {
			origin.Why = "may have been computed earlier"
		}
		return l.unknown(l.typeOf(e), origin)
	}
}

// repeat writes a loop out if it has a constant count. Otherwise it runs the body
// once, on a state that stands for the start of every iteration.
func (l *lifter) repeat(p loop) {
	known := l.facts.loop(p.stmt)
	if l.state.dead {
		return
	}
	l.anchor.changes = -1 // the header runs many times
	if !known.general && l.unroll(p, known) {
		return
	}
	l.loops++
	l.at = p.stmt
	l.widen(known)
	head, stores := l.state.clone(), l.stores
	index := l.unknown(types.Typ[types.Int], Origin{Name: indexName(p.stmt), isCount: true})
	cond, _ := p.goesOn(index)
	if l.own && cond.Kind != Constant {
		cond = l.anyTruth(p.stmt) // what the last test read has been overwritten
	}
	done, t := l.split(cond), l.openTarget(p.label, true)
	l.iterate(p, t, index)
	if !l.state.dead {
		if l.stores > stores {
			l.facts.learn(&known.stores)
		}
		l.learnCarried(known, head)
	}
	l.closeTarget(t, done)
}

func indexName(s ast.Stmt) string {
	if r, ok := s.(*ast.RangeStmt); ok && r.Key != nil && r.Tok != token.ILLEGAL && types.ExprString(r.Key) != "_" {
		return types.ExprString(r.Key)
	}
	return "i"
}

func (l *lifter) iterate(p loop, t *target, index *Term) {
	if p.begin != nil && !l.state.dead {
		p.begin(index)
	}
	l.rejoining(func() {
		l.block(p.body.List)
		l.frame.jumps -= len(t.continues)
		l.join(append(t.continues, l.state)...)
		t.continues = nil
	})
	l.anchor.changes = -1
	for _, v := range p.declared {
		// In a general loop one cell stands for all the copies.
		if c := l.frame.variables[v]; index.Kind == Constant && c != nil && c.shared && !l.state.dead {
			l.define(v, l.contents(l.state, c))
		}
	}
	l.exec(p.post, "")
}

// unroll reports whether it could write the loop out. If not, this pass is good
// only for learning more facts.
func (l *lifter) unroll(p loop, known *loopFacts) bool {
	// A twin can rewrite only text that runs once in lifting.
	wasOwn, before := l.own, l.mark()
	l.own = false
	t := l.openTarget(p.label, true)
	for i := 0; !l.state.dead; i++ {
		cond, counted := p.goesOn(l.integer(i))
		t.breaks = append(t.breaks, l.split(cond))
		l.frame.jumps++
		limit := l.limits.iterations
		if !counted && l.Sample == nil {
			limit = 0
		} else if !counted && !cond.isTrue() {
			limit = uncountedIterations
		}
		if i >= limit && !l.state.dead {
			if l.at = p.stmt; l.closed {
				l.abandon("the loop has no small constant count")
			} else {
				l.facts.learn(&known.general)
				break
			}
		}
		l.iterate(p, t, l.integer(i))
	}
	l.closeTarget(t, l.state)
	if l.own = wasOwn; wasOwn && (l.unsettled > before.unsettled || l.stores > before.stores || l.opaque > before.opaque) {
		l.facts.learn(&known.general)
		return true
	}
	return l.closed || !known.general
}

// widen replaces all that the loop changes by unknowns.
func (l *lifter) widen(known *loopFacts) {
	if known.stores {
		clear(l.state.memory)
		l.state.epoch = epoch{l.next(), l.next()}
		l.stores++
		l.changes++
	}
	for _, c := range inOrder(l.state.variables) {
		if !known.changes[c.key] {
			continue
		}
		l.state.variables[c] = l.mapTyped(Part{Term: l.state.variables[c]}, c.typ, func(p Part, typ types.Type) *Term {
			value := known.carried[carriedKey{c.key, p.Path}]
			if value == nil {
				return p.Term
			}
			origin := Origin{Name: c.name + p.Path, serial: l.next(), Called: value.called || isCalled(p.Term), Range: l.rangeOf(typ)}
			if l.sortOf(typ) == Other {
				origin.region = l.facts.region(value)
				for _, r := range l.regionsOf(p.Term) {
					l.facts.unite(origin.region, r)
				}
			}
			if value.rounded || p.Rounded {
				origin.Why = "is computed, and carried round a loop that has no constant count"
			}
			return &Term{Kind: Input, Sort: l.sortOf(typ), Origin: &origin, Rounded: origin.Why != ""}
		})
	}
}

// learnCarried notes how the state at the end of an iteration differs from head.
func (l *lifter) learnCarried(known *loopFacts, head *state) {
	for _, c := range inOrder(head.variables) {
		start, end := head.variables[c], l.state.variables[c]
		if end == nil || start == end {
			continue
		}
		before, after := l.typedParts(start, c.typ), l.typedParts(end, c.typ)
		for i, p := range after {
			if p.Plain() == before[i].Plain() {
				continue
			}
			key := carriedKey{c.key, p.Path}
			if known.carried[key] == nil {
				known.carried[key], known.changes[c.key], l.facts.grew = new(carried), true, true
			}
			if p.Rounded {
				l.facts.learn(&known.carried[key].rounded)
			}
			if isCalled(p.Term) {
				l.facts.learn(&known.carried[key].called)
			}
			for _, r := range l.regionsOf(p.Term) {
				l.facts.unite(l.facts.region(known.carried[key]), r)
			}
		}
	}
}

// isCalled reports whether the float t may come from a call that was not lifted.
func isCalled(t *Term) bool {
	return t.Sort.IsFloat() && !t.Rounded && slices.ContainsFunc(Inputs(false, t), func(in *Term) bool { return in.Origin.Called })
}
