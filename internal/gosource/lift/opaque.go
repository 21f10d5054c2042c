package lift

import (
	"go/ast"
	"go/types"
	"maps"
	"slices"
	"strings"
)

// This file has the calls whose bodies are not run where they stand.

// disturb stands for code that is not lifted, and that is given args. It may
// change whatever it can reach.
func (l *lifter) disturb(args ...*Term) (reached *region) {
	for _, arg := range args {
		for _, r := range l.regionsOf(arg) {
			reached = l.facts.unite(reached, l.facts.expose(r))
		}
	}
	l.changes++
	l.effects++
	l.opaque++
	l.result.Effects = l.result.Effects || !l.state.dead
	l.forget(l.globalRegion(), nil)
	return reached
}

// opaqueCall stands for a call of a function without source, of an interface's
// method, of a function value that is not known, or of a twin.
func (l *lifter) opaqueCall(e *ast.CallExpr, f *functionValue, args []*Term) *Term {
	origin := Origin{Name: types.ExprString(e), Called: true}
	rounded := slices.ContainsFunc(args, l.reachesRounded)
	pure, computes := false, rounded
	if f == nil { // it may be a literal that has gone out of sight
		l.regionsOf(args[0])
		computes = computes || l.lostArithmetic
	}
	if f != nil {
		if d := l.source.Decl(f.object); d != nil { // a twin
			original := l.source.summaryOf(d.original())
			pure, computes = !original.mayChange, rounded || original.computes
			l.trustAll(original)
			if d.isGuard() {
				l.trustCall(e, isGuarded)
			}
			if rounded {
				l.problem(e, "the twin "+d.Name()+" takes its arguments as exact, and these are computed; call the original")
			}
		} else if rounded && mayCompare(f.object) && (f.object.Pkg().Path() != "math/big" || slices.ContainsFunc(args, isRoundedFloat)) {
			l.problem(e, types.ExprString(e.Fun)+" may compare computed floats, and is not lifted")
		}
	}
	isStandard, storesRounded := f != nil && l.source.isStandard(f.object), false
	switch {
	case isStandard:
		storesRounded = l.libraryCall(e, f, args)
		computes, origin.isLibraryMade = computes || storesRounded, makesItsOwnResult(f.object)
		l.trustCallbacks(e, args)
	case f == nil && isKnownFunction(args[0]):
	case f == nil || isAbstract(f.object):
		l.trustCall(e, isDynamic)
	case l.source.Decl(f.object) == nil:
		l.trustCall(e, hasNoSource)
	}
	for _, arg := range args {
		computes = computes || !pure && slices.ContainsFunc(arg.Parts(), func(p Part) bool {
			return p.Sort.IsFloat() || p.Plain().Kind == closure && l.computes(p.Plain().function)
		})
	}
	if computes {
		origin.Why = "is computed by a function that is not lifted"
	}
	if !pure {
		if origin.region = l.disturb(args...); origin.region == nil {
			origin.region = l.facts.expose(l.facts.region(e))
		}
		if f == nil || isAbstract(f.object) {
			l.dynamicCall(e, f, args, origin.region)
		}
		if storesRounded || rounded && f != nil && isContainer(f.object) {
			l.facts.stain(origin.region, everyClass)
		}
		if hidden := l.checkHiddenCallees(e, f, args, rounded); hidden.computes {
			origin.Why = "is computed by a function that is not lifted"
			if hidden.mayChange {
				l.facts.stain(origin.region, everyClass)
			}
		}
	}
	return l.resultOf(e, origin)
}

// resultOf returns the result of a call that is not run. What it may return, it may panic with.
func (l *lifter) resultOf(e *ast.CallExpr, origin Origin) *Term {
	if origin.Why != "" {
		l.facts.grew = l.facts.grew || l.facts.recovers && !l.facts.hiddenArithmetic
		l.facts.hiddenArithmetic = true
	}
	l.at = e
	return l.unknown(l.typeOf(e), origin)
}

// mayRecoverRounded reports whether a panic may carry a computed float.
func (l *lifter) mayRecoverRounded() bool {
	l.facts.recovers = true
	return l.panicRegion().holdsRounded(everyClass) || l.facts.hiddenArithmetic
}

// dynamicCall notes a call whose callee is known only at run time.
func (l *lifter) dynamicCall(e *ast.CallExpr, f *functionValue, args []*Term, reached *region) {
	if f == nil && l.lostStore || slices.ContainsFunc(args, l.reachesRounded) {
		l.facts.stain(reached, everyClass)
	}
	decides := slices.ContainsFunc(l.zero(l.typeOf(e)).Parts(), func(p Part) bool { return p.Sort == Bool || p.Sort == Int })
	if f == nil { // the first is no receiver; what a function value holds, unfollowed has seen to
		args = args[1:]
	}
	if (decides || l.lostComparison) && slices.ContainsFunc(args, l.reachesRounded) {
		l.problem(e, types.ExprString(e.Fun)+" is given computed floats, and is not known until it runs")
	}
}

// trustCallbacks notes the code that a call of the standard library may call in turn.
func (l *lifter) trustCallbacks(e *ast.CallExpr, args []*Term) {
	methods, dynamic := l.source.callbacksOf(l.frame.info, e)
	for _, d := range methods {
		l.trustAll(l.source.summaryOf(d))
	}
	receivers := len(args) - l.under(l.typeOf(e.Fun)).(*types.Signature).Params().Len()
	if slices.ContainsFunc(dynamic, func(i int) bool { return !isKnownFunction(args[receivers+i]) }) {
		l.trustCall(e, callsBack)
	}
}

// checkHiddenCallees looks for unsettled comparisons that an opaque call may lead
// to: in a function that a table may hold, in a method of the name that is called,
// or in a method of an argument that becomes an interface.
// It returns what those among them that compute floats may do.
func (l *lifter) checkHiddenCallees(e *ast.CallExpr, f *functionValue, args []*Term, rounded bool) (computing summary) {
	if !l.Thorough {
		return computing // a pass over a whole module examines those functions themselves
	}
	candidates, _ := l.source.callbacksOf(l.frame.info, e)
	switch own := l.result.Decl.Package; {
	case f != nil && isAbstract(f.object):
		for _, d := range own.Decls() {
			if d.Syntax.Recv != nil && d.Object.Name() == f.object.Name() {
				candidates = append(candidates, d)
			}
		}
	case f == nil && !isKnownFunction(args[0]) && !isParameter(args[0]):
		candidates = append(candidates, l.tableEntries(e)...)
	}
	for _, d := range candidates {
		does := l.source.summaryOf(d)
		if does.computes {
			computing.add(does)
		}
		if does.compares && (does.computes || rounded) && !d.IsTwin {
			l.problem(e, types.ExprString(e.Fun)+" may lead to "+d.Name()+", which compares floats, by a call that is not followed")
			break
		}
	}
	return computing
}

func isParameter(t *Term) bool {
	origin := t.Plain().Origin
	return origin != nil && origin.IsDirect() && !strings.ContainsAny(origin.Name, ".[")
}

// tableEntries returns the functions that e may call by way of a variable, a field or
// a table: those of its type that are used as values, in the function's package or
// in one that the call's text reads a variable of.
func (l *lifter) tableEntries(e *ast.CallExpr) (entries []*Decl) {
	packages := []*Package{l.result.Decl.Package}
	ast.Inspect(e.Fun, func(n ast.Node) bool {
		name, _ := n.(*ast.Ident)
		if used := l.frame.info.Uses[name]; used != nil && used.Pkg() != nil {
			if p := l.source.find(used.Pkg().Path()); p != nil && !slices.Contains(packages, p) {
				packages = append(packages, p)
			}
		}
		return true
	})
	for _, p := range packages {
		for _, value := range l.source.functionValues(p) {
			// The function's own literals are lifted where they stand.
			isOwn := l.result.Decl.Syntax.Pos() < value.Syntax.Body.Pos() && value.Syntax.Body.End() < l.result.Decl.Syntax.End()
			if !isOwn && types.Identical(value.typ, l.under(l.typeOf(e.Fun))) {
				entries = append(entries, value.Decl)
			}
		}
	}
	return entries
}

func isRoundedFloat(t *Term) bool { return t.Rounded && t.Sort.IsFloat() }

func receiverOf(f *functionValue) types.Type {
	if receiver := f.object.Signature().Recv(); receiver != nil {
		return receiver.Type()
	}
	return types.Typ[types.Invalid]
}

func (l *lifter) summaryOf(f *functionValue) summary {
	if f.literal != nil {
		return l.source.summarize(f.made.info, f.literal)
	}
	return l.source.summaryOf(l.source.Decl(f.object))
}

func (l *lifter) computes(f *functionValue) bool { return l.summaryOf(f).computes }

// skippedCall stands for a call of a function that has source, but is not run.
func (l *lifter) skippedCall(e *ast.CallExpr, f *functionValue, args []*Term, why string) *Term {
	does := l.summaryOf(f)
	reached := slices.Clip(args)
	for _, c := range f.captured {
		reached = append(reached, l.pointerTo(&place{typ: c.typ, cell: c}))
	}
	rounded := slices.ContainsFunc(reached, l.reachesRounded)
	// It may get computed floats from a panic, or from a function that it is given.
	rounded = rounded || does.recovers && l.mayRecoverRounded() || l.lostArithmetic && slices.ContainsFunc(args, holdsFunction)
	if does.compares && (does.computes || rounded) {
		l.problem(e, types.ExprString(e.Fun)+" compares floats, and "+why)
	}
	if does.computes && slices.ContainsFunc(args, holdsFunction) {
		l.problem(e, types.ExprString(e.Fun)+" may pass computed floats to a function, and "+why)
	}
	l.trustAll(does.apartFrom(l.frame.info, e))
	if does.leaks {
		l.facts.noteLeak(does.computes || rounded)
	}
	for _, typ := range operandTypes(l.frame.info, e) {
		l.readText(e, nil, typ)
	}
	origin := Origin{Name: types.ExprString(e), Called: true}
	if does.computes || rounded {
		origin.Why = "is computed by a function that " + why
	}
	if does.setsGlobal && origin.Why != "" {
		l.facts.stain(l.globalRegion(), everyClass)
		l.globalRegion().mayHold(types.Typ[types.Float64], behindPointer)
		l.globalRegion().mayHold(types.Typ[types.Float32], behindPointer)
	}
	if does.mayChange {
		if origin.region = l.disturb(reached...); origin.region != nil && origin.Why != "" {
			l.facts.stain(origin.region, everyClass)
		}
	} else {
		l.opaque++
		for _, r := range l.regionsOf(newTuple(nil, reached)) {
			origin.region = l.facts.unite(origin.region, r)
		}
	}
	return l.resultOf(e, origin)
}

// callLater stands for a go or defer statement.
func (l *lifter) callLater(e *ast.CallExpr) {
	if l.frame.info.Types[e.Fun].IsBuiltin() { // copy may store one argument in another
		args := l.evalAll(e.Args)
		rounded := slices.ContainsFunc(args, l.reachesRounded)
		if reached := l.disturb(args...); rounded && reached != nil {
			l.facts.stain(reached, everyClass)
		}
		if rounded && types.ExprString(ast.Unparen(e.Fun)) == "panic" {
			l.facts.stain(l.panicRegion(), everyClass)
		}
		return
	}
	switch f, args := l.operands(e); {
	case f != nil && f.literal != nil:
		if slices.ContainsFunc(args, l.reachesRounded) && l.summaryOf(f).compares {
			l.problem(e, "computed floats are passed to a function that runs later")
		}
		l.disturb(append(args, &Term{Kind: closure, function: f})...)
	case f != nil && l.source.Decl(f.object) != nil && !l.source.Decl(f.object).IsTwin:
		own := l.mark()
		l.skippedCall(e, f, args, "runs later")
		l.refuseSince(own, e, "")
		l.disturb()
	default:
		l.opaqueCall(e, f, args)
	}
}

// unfollowed notes that f is out of sight, so that any code may call it at any
// time. Its comparisons still count: a literal's body is run once, on unknown
// arguments, with all that it shares unknown too.
func (l *lifter) unfollowed(f *functionValue) {
	if f.lost {
		return
	}
	f.lost, l.lostComparison = true, l.lostComparison || l.summaryOf(f).compares
	computes := l.computes(f) || f.receiver != nil && l.reachesRounded(f.receiver)
	l.lostArithmetic = l.lostArithmetic || computes
	l.lostStore = l.lostStore || computes && l.summaryOf(f).mayChange
	if f.literal == nil {
		l.trustValue(f)
		l.lostComparison = l.lostComparison || isIn(f.object, "math") && isAbrupt(f.object.Name())
		if d := l.source.Decl(f.object); d != nil && !d.IsTwin && l.summaryOf(f).compares && computes {
			own := l.mark()
			l.problem(l.at, d.Name()+" compares floats, and is used as a value")
			l.refuseSince(own, l.at, "")
		}
		return
	}
	for running := l.frame; running != nil; running = running.caller {
		if running.body == f.literal.Body {
			return
		}
	}
	outer, outerState, at, inCall, own, holder := l.frame, l.state, l.at, l.inCall, l.own, l.anchor
	l.state, l.own = l.state.clone(), f.own
	if f.made.depth == 0 {
		l.inCall = nil
	}
	for _, c := range f.captured {
		if c.reused || slices.Contains(f.made.results, c) || isEverAssigned(f.made.info, f.made.body, c.key) {
			l.facts.expose(c.region)
		}
		if held, ok := l.state.variables[c]; ok { // what it refers to may change too
			for _, r := range l.regionsOf(held) {
				l.facts.expose(r)
			}
		}
	}
	l.disturb()
	signature := f.made.info.TypeOf(f.literal).(*types.Signature)
	var args []*Term
	for _, v := range ParamsOf(signature) {
		given := l.facts.given(v)
		given.mayHold(v.Type(), inArgument)
		args = append(args, l.unknown(v.Type(), Origin{Name: v.Name(), Called: true, region: given}))
	}
	callee := &frame{info: f.made.info, body: f.literal.Body, caller: outer, depth: f.made.depth, variables: maps.Clone(f.made.variables)}
	// The other variables around it may have changed by the time that it runs.
	maps.DeleteFunc(callee.variables, func(_ *types.Var, c *cell) bool { return !slices.Contains(f.captured, c) })
	l.run(callee, signature, args)
	l.frame, l.state, l.at, l.inCall, l.own, l.anchor = outer, outerState, at, inCall, own, holder
}

// trustValue notes what is unseen in a declared function that is used as a value.
func (l *lifter) trustValue(f *functionValue) {
	d := l.source.Decl(f.object)
	switch {
	case d != nil && d.IsTwin:
		l.trustAll(l.source.summaryOf(d.original()))
	case d != nil:
		l.trustAll(l.source.summaryOf(d))
	case !l.source.isStandard(f.object):
		l.trust(l.at, f.object.Name()+" "+isDynamic)
	case !isIn(f.object, "math") && roleOf(f.object) != keepsValues && l.source.showsFloats(f.object.Signature().Params(), false):
		l.facts.noteLeak(true) // as strconv.FormatFloat would, wherever it is called
	}
}
