package lift

import (
	"go/ast"
	"go/token"
	"go/types"
	"go/version"
	"slices"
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

// repeat writes a loop out if it has a constant count. Otherwise it runs the body
// once, on a state that stands for the start of every iteration.
func (l *lifter) repeat(p loop) {
	known := l.facts.loop(p.stmt)
	if l.state.dead {
		return
	}
	l.dropAnchor() // the header runs many times
	if !known.general && l.unroll(p, known) {
		return
	}
	l.generalLoops++
	l.at = p.stmt
	defer func(outer bool) { l.mayRunAgain = outer }(l.mayRunAgain)
	l.mayRunAgain = true
	l.widen(known)
	head, stores := l.state.clone(), l.invalidations
	index := l.unknown(types.Typ[types.Int], Origin{Name: indexName(p.stmt), isCount: true})
	cond, _ := p.goesOn(index)
	if l.inOwnText && cond.Kind != Constant {
		cond = l.anyTruth(p.stmt) // what the last test read has been overwritten
	}
	done, t := l.split(cond), l.openTarget(p.label, true)
	l.iterate(p, t, index)
	if !l.state.dead {
		if l.invalidations > stores {
			l.facts.learn(&known.stores)
		}
		l.learnCarried(known, head)
	}
	l.closeTarget(t, done)
}

// iterate runs one iteration: its body, where each continue arrives, and its post statement.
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
	l.dropAnchor()
	for _, v := range p.declared {
		// In a general loop one cell stands for all the copies.
		if c := l.frame.variables[v]; index.Kind == Constant && c != nil && c.addressTaken && !l.state.dead {
			l.define(v, l.contents(l.state, c))
		}
	}
	l.exec(p.post, "")
}

// unroll writes the loop out, iteration by iteration. If that fails it learns that the loop
// is general, which asks for another pass. It reports whether this pass can go on after the loop.
func (l *lifter) unroll(p loop, known *loopFacts) bool {
	// A twin can rewrite only text that runs once in lifting.
	wasOwn, before := l.inOwnText, l.snapshot()
	l.inOwnText = false
	t := l.openTarget(p.label, true)
	for i := 0; !l.state.dead; i++ {
		cond, counted := p.goesOn(l.integer(i))
		t.breaks = append(t.breaks, l.split(cond))
		l.frame.jumps++
		if i >= l.iterationLimit(cond, counted) && !l.state.dead {
			l.at = p.stmt
			if !l.isWhole {
				l.facts.learn(&known.general)
				break
			}
			l.abandon("the loop has no small constant count")
		}
		l.iterate(p, t, l.integer(i))
	}
	l.closeTarget(t, l.state)
	l.inOwnText = wasOwn
	// So if the loop holds what a twin must rewrite or keep in order, it is lifted as a general one.
	needsItsText := l.unsettled > before.unsettled || l.invalidations > before.invalidations || l.callsNotRun > before.callsNotRun
	if wasOwn && needsItsText {
		l.facts.learn(&known.general)
		return true
	}
	return l.isWhole || !known.general
}

// iterationLimit says how far to write out a loop that goes on if cond holds.
func (l *lifter) iterationLimit(cond *Term, counted bool) int {
	switch {
	case !counted && l.Sample == nil:
		return 0
	case !counted && !cond.isTrue():
		return uncountedIterations
	}
	return l.limits.iterations
}

// widen replaces all that the loop is known to change by new inputs, so that the state stands
// for the start of any iteration. One is Rounded if it is so on entry, or if some iteration
// makes it so. Earlier passes have learnt that; see learnCarried.
func (l *lifter) widen(known *loopFacts) {
	if known.stores {
		clear(l.state.memory)
		l.state.epoch = epoch{l.next(), l.next()}
		l.invalidations++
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
				origin.region = l.uniteRegionsOf(l.facts.region(value), p.Term)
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
				known.carried[key], known.changes[c.key] = new(carried), true
				l.facts.grew = true
			}
			if p.Rounded {
				l.facts.learn(&known.carried[key].rounded)
			}
			if isCalled(p.Term) {
				l.facts.learn(&known.carried[key].called)
			}
			l.uniteRegionsOf(l.facts.region(known.carried[key]), p.Term)
		}
	}
}

// isCalled reports whether the float t may come from a call that was not lifted.
func isCalled(t *Term) bool {
	return t.Sort.IsFloat() && !t.Rounded && slices.ContainsFunc(Inputs(false, t), func(in *Term) bool { return in.Origin.Called })
}
