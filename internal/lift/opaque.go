package lift

import (
	"go/ast"
	"go/types"
	"maps"
	"slices"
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
	if f != nil {
		if d := l.source.Decl(f.object); d != nil { // a twin
			original := l.source.summaryOf(d.original())
			pure, computes = !original.mayChange, rounded || original.computes
			if rounded {
				l.problem(e, "the twin "+d.Name()+" takes its arguments as exact, and these are computed; call the original")
			}
		} else if rounded && mayCompare(f.object) && (f.object.Pkg().Path() != "math/big" || slices.ContainsFunc(args, isRoundedFloat)) {
			l.problem(e, types.ExprString(e.Fun)+" may compare computed floats, and is not lifted")
		}
	}
	for _, arg := range args {
		computes = computes || slices.ContainsFunc(arg.Parts(), func(p Part) bool { return p.Sort.IsFloat() })
	}
	if computes {
		origin.Why = "is computed by a function that is not lifted"
	}
	if !pure {
		if origin.region = l.disturb(args...); origin.region == nil {
			origin.region = l.facts.expose(l.facts.region(e))
		}
		if rounded && f == nil || rounded && types.IsInterface(receiverOf(f)) {
			l.facts.stain(origin.region, everyClass)
		}
	}
	l.at = e
	return l.unknown(l.typeOf(e), origin)
}

// mayCompare reports whether f is in a part of the standard library that may order or search floats.
func mayCompare(f *types.Func) bool {
	return f.Pkg() != nil && slices.Contains([]string{"sort", "slices", "math/big"}, f.Pkg().Path())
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
	rounded := slices.ContainsFunc(args, l.reachesRounded)
	if does.compares && (does.computes || rounded) {
		l.problem(e, types.ExprString(e.Fun)+" compares floats, and "+why)
	}
	origin := Origin{Name: types.ExprString(e), Called: true}
	if does.computes || rounded {
		origin.Why = "is computed by a function that " + why
	}
	reached := slices.Clip(args)
	for _, c := range f.captured {
		reached = append(reached, l.pointerTo(&place{typ: c.typ, cell: c}))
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
	l.at = e
	return l.unknown(l.typeOf(e), origin)
}

// callLater stands for a go or defer statement.
func (l *lifter) callLater(e *ast.CallExpr) {
	if l.frame.info.Types[e.Fun].IsBuiltin() {
		l.disturb()
		return
	}
	own := l.mark()
	switch f, args := l.operands(e); {
	case f != nil && f.literal != nil:
		if slices.ContainsFunc(args, l.reachesRounded) && l.summaryOf(f).compares {
			l.problem(e, "computed floats are passed to a function that runs later")
		}
		l.disturb(append(args, &Term{Kind: closure, function: f})...)
	case f != nil && l.source.Decl(f.object) != nil && !l.source.Decl(f.object).IsTwin:
		own = l.mark()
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
	f.lost = true
	if f.literal == nil {
		if d := l.source.Decl(f.object); d != nil && !d.IsTwin && l.summaryOf(f).compares && l.computes(f) {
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
		if l.source.isEverAssigned(f.made.info, f.made.body, c.key) {
			l.facts.expose(c.region)
		}
	}
	l.disturb()
	signature := f.made.info.TypeOf(f.literal).(*types.Signature)
	var args []*Term
	for _, v := range ParamsOf(signature) {
		args = append(args, l.unknown(v.Type(), Origin{Name: v.Name(), Called: true, region: l.facts.expose(l.facts.region(v))}))
	}
	callee := &frame{info: f.made.info, body: f.literal.Body, caller: outer, depth: f.made.depth, variables: maps.Clone(f.made.variables)}
	if result := l.run(callee, signature, args); result.Rounded {
		for _, c := range f.captured { // whoever calls it may store the result there
			l.facts.stain(c.region, "the result of a function")
		}
	}
	l.frame, l.state, l.at, l.inCall, l.own, l.anchor = outer, outerState, at, inCall, own, holder
}
