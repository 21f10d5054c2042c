package lift

import (
	"go/ast"
	"go/types"
	"slices"
)

// This file has the calls whose bodies cannot be seen.

// havoc stands for code that is not lifted, and that is given args. All that they
// refer to escapes, and all that has escaped becomes unknown. It returns the memory
// that args reach, or nil. It taints nothing: that is for the caller to judge.
func (l *lifter) havoc(args ...*Term) (reached *region) {
	for _, arg := range args {
		for _, r := range l.regionsOf(arg) {
			reached = l.facts.unite(reached, l.facts.escape(r))
		}
	}
	l.changes++
	l.effects++
	l.callsNotRun++
	l.result.Effects = l.result.Effects || !l.state.dead
	l.invalidate(l.globalRegion(), nil) // which overlaps all that has escaped
	return reached
}

// An opaque is a call whose callee cannot be run.
type opaque struct {
	expr *ast.CallExpr
	// callee is nil for a function value that is not known. That value is then args[0].
	callee *functionValue
	args   []*Term
	// getsRounded is true if an argument is rounded, or refers to memory that may be.
	getsRounded bool
}

// A behaviour is the worst that an opaque call may do.
type behaviour struct {
	givesRounded  bool // the floats in its result may be rounded
	storesRounded bool // so may those in the memory that it reaches
}

const notLiftedCall = "is computed by a function that is not lifted"

// opaqueCall stands for a call of a twin, of a function without source, of an
// interface's method, or of a function value that is not known. It judges what that
// kind of callee may do, and then does the worst of it to the state.
func (l *lifter) opaqueCall(e *ast.CallExpr, f *functionValue, args []*Term) *Term {
	l.escapeFunctionsIn(args...) // first, since the callee may be one of them, or call one
	c := opaque{e, f, args, slices.ContainsFunc(args, l.reachesRounded)}
	origin := Origin{Name: types.ExprString(e), Called: true}
	var does behaviour
	switch {
	case f == nil || isAbstract(f.object):
		does = l.judgeDynamicCall(c)
	case l.source.Decl(f.object) != nil:
		return l.twinCall(c, origin)
	case l.source.isStandard(f.object):
		does = l.judgeLibraryCall(c)
		origin.isLibraryMade = makesItsOwnResult(f.object)
		origin.isCleanText = givesCleanText(c)
	default:
		l.trustCall(e, hasNoSource)
	}
	if does.givesRounded || c.getsRounded || slices.ContainsFunc(args, l.invitesArithmetic) {
		origin.Why = notLiftedCall
	}
	if origin.region = l.havoc(args...); origin.region == nil {
		origin.region = l.facts.escape(l.facts.region(e))
	}
	l.handOverCallbacks(c, origin.region)
	if hidden := l.checkHiddenCallees(c); hidden.computes {
		origin.Why = notLiftedCall
		does.storesRounded = does.storesRounded || hidden.mayChange
		l.taintStoresOf(hidden, nil)
	}
	if does.storesRounded {
		l.facts.taint(origin.region, anyField)
	}
	return l.resultOf(e, origin)
}

// invitesArithmetic reports whether arg holds a float, or a function that computes one and
// can hand it on. Code that is given either, and gives a float back, has very likely rounded it.
func (l *lifter) invitesArithmetic(arg *Term) bool {
	return slices.ContainsFunc(arg.Parts(), func(p Part) bool {
		f := p.Plain().function
		return p.Sort.IsFloat() || f != nil && l.summaryOf(f).computes && !l.isPredicate(f)
	})
}

// isPredicate reports whether f is a literal that changes nothing, and gives no float.
func (l *lifter) isPredicate(f *functionValue) bool {
	return f.literal != nil && !l.summaryOf(f).mayChange && !holdsFloats(f.made.info.TypeOf(f.literal).(*types.Signature).Results(), 0)
}

// twinCall stands for a call of a twin, by the summary of its original. The twin's own
// comparisons go the real way, but only for the floats that it is given or loads.
func (l *lifter) twinCall(c opaque, origin Origin) *Term {
	twin := l.source.Decl(c.callee.object)
	original := l.summaryOf(c.callee)
	l.noteAssertions(original, c.args)
	l.trustAll(original)
	if twin.isGuard() {
		l.trustCall(c.expr, isGuarded)
	}
	// Taints hold for the whole function, and may be this call's own. They cannot be in
	// the caller's memory before anything has been stored there.
	hasStored := l.result.Effects || l.state.epoch.escaped != 0
	isCallers := func(arg *Term) bool { return arg.Plain().Kind == Input && arg.Plain().Origin.Given }
	if slices.ContainsFunc(c.args, func(arg *Term) bool { return (hasStored || !isCallers(arg)) && l.reachesRounded(arg) }) {
		l.problem(c.expr, "the twin "+twin.Name()+" takes its arguments as exact, and these are computed; call the original")
	} else if hasStored && original.compares && l.loadsRoundedGlobal(original) {
		l.problem(c.expr, "the twin "+twin.Name()+" takes the globals as exact, and one may be computed; call the original")
	}
	holdsRounded := original.computes || c.getsRounded
	if holdsRounded || original.mayChange && slices.ContainsFunc(c.args, l.invitesArithmetic) {
		origin.Why = notLiftedCall
	}
	if original.leaks {
		l.noteLeak(holdsRounded)
	}
	origin.region = l.applySummary(c.expr, original, c.args, holdsRounded)
	return l.resultOf(c.expr, origin)
}

// resultOf returns the result of a call that is not run. What it may return, it may panic with.
func (l *lifter) resultOf(e *ast.CallExpr, origin Origin) *Term {
	if origin.Why != "" && !l.facts.hiddenArithmetic {
		l.facts.hiddenArithmetic = true
		l.facts.grew = l.facts.grew || l.facts.recovers
	}
	l.at = e
	return l.unknown(l.typeOf(e), origin)
}

// mayRecoverRounded reports whether a panic may carry a computed float.
func (l *lifter) mayRecoverRounded() bool {
	l.facts.recovers = true
	return l.panicRegion().holdsRounded(anyField) || l.facts.hiddenArithmetic
}

// judgeDynamicCall judges a call whose callee is known only at run time.
func (l *lifter) judgeDynamicCall(c opaque) behaviour {
	does, operands := behaviour{storesRounded: c.getsRounded}, c.args
	if c.callee == nil { // it may be any function that has escaped
		does.givesRounded = l.escapedFuncs.compute
		does.storesRounded = does.storesRounded || l.escapedFuncs.storeComputed
		operands = c.args[1:] // escapeFunction has seen to what the value itself holds
	}
	if c.callee != nil || !isKnownFunction(c.args[0]) {
		l.trustCall(c.expr, isDynamic)
	}
	// Given a rounded float, a callee that answers with a bool or an integer has
	// surely compared it.
	decides := slices.ContainsFunc(l.zero(l.typeOf(c.expr)).Parts(), func(p Part) bool { return p.Sort == Bool || p.Sort == Int })
	if (decides || l.escapedFuncs.compare) && slices.ContainsFunc(operands, l.reachesRounded) {
		l.problem(c.expr, types.ExprString(c.expr.Fun)+" is given computed floats, and is not known until it runs")
	}
	return does
}
