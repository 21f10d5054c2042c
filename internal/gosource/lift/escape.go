package lift

import (
	"go/types"
	"maps"
	"slices"
)

// A function value escapes when it is stored in memory, returned, or given to code
// that is not lifted. From then on any code may call it, at any time.

// escapeFunctionsIn lets each function value in values escape.
func (l *lifter) escapeFunctionsIn(values ...*Term) {
	for _, value := range values {
		l.regionsOf(value) // which lets the functions that it meets escape
	}
}

// escapeFunction notes that f has escaped. Its comparisons still count.
func (l *lifter) escapeFunction(f *functionValue) {
	if f.escaped {
		return
	}
	f.escaped = true
	does, all := l.summaryOf(f), &l.escapedFuncs
	all.compare = all.compare || does.compares
	loadsRounded := l.mayEverLoadRoundedGlobal(does)
	holdsRounded := does.computes || loadsRounded || f.receiver != nil && l.reachesRounded(f.receiver)
	all.compute = all.compute || holdsRounded
	all.storeComputed = all.storeComputed || holdsRounded && does.mayChange
	if f.literal != nil {
		l.runEscapedLiteral(f)
		return
	}
	l.trustValue(f)
	if holdsRounded && l.source.Decl(f.object) != nil {
		var receiver *region
		if f.receiver != nil {
			receiver = l.uniteRegionsOf(nil, f.receiver)
		}
		l.taintStoresOf(does, receiver)
	}
	all.compare = all.compare || isIn(f.object, "math") && isAbrupt(f.object.Name())
	// A twin cannot mend a declared function at the place where it is only named.
	d := l.source.Decl(f.object)
	mayRoundUnmended := d != nil && (!d.IsTwin && holdsRounded || loadsRounded)
	if does.compares && mayRoundUnmended {
		before := l.snapshot()
		l.problem(l.at, d.Name()+" compares floats, and is used as a value")
		l.refuseSince(before, l.at, "")
	}
}

// runEscapedLiteral runs a literal's body once, for all the times that it may be called:
// on unknown arguments, with all that it shares unknown too. The run is on a copy of the
// state. What it stores still counts, since taints are facts and not part of the state.
func (l *lifter) runEscapedLiteral(f *functionValue) {
	if l.isRunning(f.literal.Body) {
		return
	}
	saved := l.cursor
	l.state, l.inOwnText = l.state.clone(), f.inOwnText
	l.mayRunAgain = true
	l.state.path = nil // it may escape on other paths too
	if f.made.depth == 0 {
		l.inCall = nil
	}
	for _, c := range f.captured {
		// A variable that is never assigned again keeps its formula.
		mayChange := c.reused || slices.Contains(f.made.results, c) || isEverAssigned(f.made.info, f.made.body, c.key)
		if mayChange {
			l.facts.escape(c.region)
		}
		if held, ok := l.state.variables[c]; ok { // what it refers to may change anyway
			for _, r := range l.regionsOf(held) {
				l.facts.escape(r)
			}
		}
	}
	l.havoc()
	signature := f.made.info.TypeOf(f.literal).(*types.Signature)
	l.bindTypeArgs(f, signature)
	var args []*Term
	for _, v := range ParamsOf(signature) {
		given := l.facts.given(v)
		given.mayHold(v.Type(), inArgument)
		origin := Origin{Name: v.Name(), Called: true, region: given}
		if l.passedTo(v).holdsRounded(anyField) {
			origin.Why = "may be computed, and passed by a call that is not followed"
		}
		args = append(args, l.unknown(v.Type(), origin))
	}
	callee := &callFrame{info: f.made.info, body: f.literal.Body, caller: saved.frame, depth: f.made.depth, variables: maps.Clone(f.made.variables)}
	// The other variables around it may have changed by the time that it runs.
	maps.DeleteFunc(callee.variables, func(_ *types.Var, c *cell) bool { return !slices.Contains(f.captured, c) })
	for _, result := range l.run(callee, signature, args).Parts() {
		// A function that it returns is taken on trust where it is called. To run that too
		// would never end, where each state of a machine returns the next.
		if len(functionsOf(result.Term)) == 0 {
			l.uniteRegionsOf(l.returnedBy(f), result.Term)
		}
	}
	l.cursor = saved
}

// trustValue notes what is unseen in a declared function that is used as a value.
func (l *lifter) trustValue(f *functionValue) {
	d := l.source.Decl(f.object)
	switch {
	case d != nil:
		l.trustAll(l.source.summaryOf(d.asWritten()))
	case !l.source.isStandard(f.object):
		l.trust(l.at, f.object.Name()+" "+isDynamic)
	case !isIn(f.object, "math") && roleOf(f.object) != keepsValues && l.source.showsFloats(f.object.Signature().Params(), false):
		l.noteLeak(true) // as strconv.FormatFloat would, wherever it is called
	}
}
