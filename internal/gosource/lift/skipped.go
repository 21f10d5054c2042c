package lift

import (
	"go/ast"
	"go/types"
	"slices"
)

// This file has the calls whose bodies have source, but are not run where they stand.
// A summary of the text stands in for the run.

// skippedCall stands for a call of a function that has source, but is not run, for the reason why.
func (l *lifter) skippedCall(e *ast.CallExpr, f *functionValue, args []*Term, why string) *Term {
	does, name := l.summaryOf(f), types.ExprString(e.Fun)
	reached := slices.Clip(args)
	for _, c := range f.captured { // a literal shares these, as if it were given pointers
		reached = append(reached, l.pointerTo(&place{typ: c.typ, cell: c}))
	}
	l.noteAssertions(does, reached)
	getsFunction := slices.ContainsFunc(args, holdsFunction)

	// A rounded float can come to it in three ways, apart from the globals; see summaryOf.
	getsRounded := slices.ContainsFunc(reached, l.reachesRounded) || // as an argument
		does.recovers && l.mayRecoverRounded() || // with a panic
		getsFunction && l.escapedFuncs.compute // from a function that it calls
	holdsRounded := getsRounded || does.computes

	if does.mayBeUnstable(getsRounded) {
		l.problem(e, name+" compares floats, and "+why)
	}
	if does.computes && getsFunction { // that function was lifted for exact arguments
		l.problem(e, name+" may pass computed floats to a function, and "+why)
	}
	if does.divides && getsRounded {
		l.notePartial(e, "call, which divides or takes a root or a logarithm", reached...)
	}
	l.trustAll(does.apartFrom(l.frame.info, e))
	if does.leaks {
		l.noteLeak(holdsRounded)
	}
	for _, typ := range operandTypes(l.frame.info, e) {
		l.readText(e, nil, typ)
	}

	// What it holds, it may return, or store in all that it can reach.
	origin := Origin{Name: types.ExprString(e), Called: true}
	if holdsRounded {
		origin.Why = "is computed by a function that " + why
	}
	origin.region = l.applySummary(e, does, reached, holdsRounded)
	return l.resultOf(e, origin)
}

// applySummary does to the state the worst that the call e may do, to what it is given
// and to the globals. It returns the memory that the result may refer to, or nil.
func (l *lifter) applySummary(e *ast.CallExpr, does summary, given []*Term, holdsRounded bool) (reached *region) {
	results := l.readableResults(e)
	linksFloats := does.storesFloats || slices.ContainsFunc(results, mayRefer)
	if does.mayChange {
		reached = l.havoc(given...)
	} else if l.callsNotRun++; linksFloats || slices.ContainsFunc(results, holdsReference) {
		reached = l.uniteRegionsOf(nil, given...)
	}
	// A result that may be rounded taints what it refers to. So one that leads to no float
	// gets memory of its own, which overlaps all that has escaped.
	if !linksFloats {
		if reached != nil {
			l.facts.escape(reached)
		}
		return l.facts.given(e)
	}
	// It may return a reference into a global, or link one with what it is given.
	if does.sharesGlobal && (slices.ContainsFunc(results, mayRefer) || does.storesFloats && reached != nil) {
		reached = l.facts.unite(reached, l.globalRegion())
	}
	if holdsRounded {
		l.taintStoresOf(does, reached)
	}
	return reached
}

// readableResults returns the types of the results of the call e. An error shows nothing until
// its type is asserted, so in its place stand the types that the function may assert.
func (l *lifter) readableResults(e *ast.CallExpr) []types.Type {
	results := []types.Type{l.typeOf(e)}
	if tuple, several := results[0].(*types.Tuple); several {
		results = nil
		for i := range tuple.Len() {
			results = append(results, tuple.At(i).Type())
		}
	}
	if slices.ContainsFunc(results, isError) {
		results = append(results, l.source.summaryOf(l.result.Decl).asserted...)
	}
	return slices.DeleteFunc(results, isError)
}

// taintStoresOf is for a callee that holds a rounded float. It may store that in the
// memory reached, which may be nil, and in a global or through one.
func (l *lifter) taintStoresOf(does summary, reached *region) {
	if does.storesFloats && reached != nil {
		l.facts.taint(reached, anyField)
	}
	if storesThroughGlobal := does.storesFloats && does.sharesGlobal; does.setsGlobal || storesThroughGlobal {
		globals := l.globalsOf(does)
		l.facts.taint(globals, anyField)
		if does.sharesGlobal { // an interface among them may hold any pointer
			globals.mayHold(types.Typ[types.Float64], behindPointer)
			globals.mayHold(types.Typ[types.Float32], behindPointer)
		}
	}
}

// noteAssertions notes that the interfaces among args may hold each type that a callee asserts.
func (l *lifter) noteAssertions(does summary, args []*Term) {
	for _, arg := range args {
		for _, r := range l.regionsOf(arg) {
			for _, typ := range does.asserted {
				r.mayHold(typ, inArgument)
			}
		}
	}
}

// callLater stands for a go or defer statement. Its operands are evaluated now, and the
// call runs at a time that we do not know. So it is treated as code that cannot be seen,
// and has its worst effect at once; taints hold for the whole function anyway.
func (l *lifter) callLater(e *ast.CallExpr) {
	if l.frame.info.Types[e.Fun].IsBuiltin() { // copy may store one argument in another
		args := l.evalAll(e.Args)
		rounded := slices.ContainsFunc(args, l.reachesRounded)
		if reached := l.havoc(args...); rounded && reached != nil {
			l.facts.taint(reached, anyField)
		}
		if rounded && builtinName(l.frame.info, e) == "panic" {
			l.facts.taint(l.panicRegion(), anyField)
		}
		return
	}
	switch f, args := l.operands(e); {
	case f != nil && f.literal != nil:
		if slices.ContainsFunc(args, l.reachesRounded) && l.summaryOf(f).compares {
			l.problem(e, "computed floats are passed to a function that runs later")
		}
		l.handOver(e, f, args)
		l.havoc(append(args, &Term{Kind: closure, function: f})...)
	case f != nil && l.source.Decl(f.object) != nil && !l.source.Decl(f.object).IsTwin:
		before := l.snapshot()
		l.havoc() // anything may be stored before it runs
		l.skippedCall(e, f, args, "runs later")
		l.refuseSince(before, e, "")
		l.havoc()
	default:
		l.havoc() // anything may be stored before it runs
		l.opaqueCall(e, f, args)
	}
}

// summaryOf returns what f, or a twin's original, may do. A rounded float that it may load from a global counts
// as one that it computes. So does a Wide value that it makes, which is out of sight, in
// the lifting that looks for those; see trustLostIntegers.
func (l *lifter) summaryOf(f *functionValue) (does summary) {
	if f.literal != nil {
		does = l.source.summarize(f.made.info, f.literal)
	} else {
		does = l.source.summaryOf(l.source.Decl(f.object).asWritten())
	}
	l.madeWide = l.madeWide || does.widens
	does.computes = does.computes || does.widens && l.wideIsRounded || l.loadsRoundedGlobal(does)
	return does
}

// loadsRoundedGlobal reports whether a global that a callee names may hold a rounded
// float, stored there directly or through an argument that shares its memory.
func (l *lifter) loadsRoundedGlobal(does summary) bool {
	if len(does.globals) == 0 {
		return false
	}
	globals := l.globalsOf(does)
	return globals.holdsRounded(anyField) || l.isAliased(globals, anyField)
}

// mayEverLoadRoundedGlobal is loadsRoundedGlobal for a callee that may run after any store.
func (l *lifter) mayEverLoadRoundedGlobal(does summary) bool {
	return l.loadsRoundedGlobal(does) || len(does.globals) > 0 && hasField(l.globalRegion().root().aliased, anyField)
}

// globalsOf returns the globals' region, which then knows the types of those that a callee names.
func (l *lifter) globalsOf(does summary) *region {
	for _, v := range does.globals {
		l.globalRegion().mayHold(v.Type(), inGlobal)
	}
	return l.globalRegion()
}
