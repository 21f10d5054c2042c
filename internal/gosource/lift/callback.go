package lift

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"
)

// Code that is not lifted may call back the functions and methods that it is handed, on
// the other things that it is handed. This file links the two.

// handOverCallbacks is handOver for each function among the arguments of an opaque call.
// What those return may come back in the call's result, which refers to the region result.
func (l *lifter) handOverCallbacks(c opaque, result *region) {
	var callbacks []*functionValue
	var data []*Term
	for _, arg := range c.args {
		if functions := functionsOf(arg); len(functions) > 0 {
			callbacks = append(callbacks, functions...)
		} else if !holdsFunction(arg) {
			data = append(data, arg)
		}
	}
	for _, f := range callbacks {
		l.handOver(c.expr, f, data)
		if f.literal != nil && mayRefer(f.made.info.TypeOf(f.literal).(*types.Signature).Results()) {
			l.facts.unite(result, l.returnedBy(f))
		} else if f.literal == nil && mayRefer(f.object.Signature().Results()) && l.summaryOf(f).sharesGlobal {
			l.facts.unite(result, l.globalRegion())
		}
	}
}

// handOver notes that f may be called on any of data, or on what those refer to.
func (l *lifter) handOver(at ast.Node, f *functionValue, data []*Term) {
	reached, getsRounded := l.uniteRegionsOf(nil, data...), slices.ContainsFunc(data, l.reachesRounded)
	if f.literal != nil { // runEscapedLiteral reads these facts, on this pass or the next
		for _, v := range ParamsOf(f.made.info.TypeOf(f.literal).(*types.Signature)) {
			if reached != nil && mayRefer(v.Type()) {
				l.facts.unite(reached, l.facts.given(v))
			}
			if getsRounded {
				l.facts.taint(l.passedTo(v), anyField)
			}
		}
	} else if d := l.source.Decl(f.object); d != nil {
		does := l.summaryOf(f)
		if getsRounded && does.compares {
			l.problem(at, d.Name()+" compares floats, and may be given computed ones")
		}
		if getsRounded || does.computes {
			l.taintStoresOf(does, reached)
		}
	}
}

// passedTo stands for the values of an escaped literal's parameter: it is tainted if one may be rounded.
func (l *lifter) passedTo(parameter *types.Var) *region {
	type key struct{ *types.Var }
	return l.facts.region(key{parameter})
}

// returnedBy is the memory that the results of an escaped literal refer to.
func (l *lifter) returnedBy(f *functionValue) *region { return l.facts.region(f.literal.Type) }

// trustFormatters takes on trust each method that the library may find by reflection in the
// arguments of e, if rounding can change one of its comparisons. The callee need not be
// the library's, since a function such as logf hands its arguments on.
func (l *lifter) trustFormatters(e *ast.CallExpr, args []*Term) {
	for _, d := range l.source.formattersOf(l.frame.info, e) {
		if does := l.source.summaryOf(d); does.decides && does.mayBeUnstable(slices.ContainsFunc(args, l.reachesRounded)) {
			l.trustCall(e, "may call "+d.Name()+", which compares floats")
		}
	}
}

// formattersOf returns the methods such as String and MarshalJSON of what the call e takes as any.
func (s *Source) formattersOf(info *types.Info, e *ast.CallExpr) (methods []*Decl) {
	if !info.Types[e.Fun].IsValue() { // a conversion or a built-in
		return nil
	}
	signature, ok := info.TypeOf(e.Fun).Underlying().(*types.Signature)
	isAny := func(t types.Type) bool { face, ok := t.(*types.Interface); return ok && face.Empty() }
	if !ok || !typeHolds(signature.Params(), isAny, nil) {
		return nil
	}
	collect := func(t types.Type) (found bool) { // never, so that every type within is visited
		set := types.NewMethodSet(types.NewPointer(t))
		for i := range set.Len() {
			method := set.At(i).Obj().(*types.Func)
			isFormatter := strings.HasPrefix(method.Name(), "Marshal") || slices.Contains([]string{"String", "GoString", "Error", "Format", "LogValue"}, method.Name())
			if d := s.Decl(method); d != nil && isFormatter && !slices.Contains(methods, d) {
				methods = append(methods, d)
			}
		}
		return false
	}
	for _, arg := range e.Args {
		namedTypeHolds(info.TypeOf(arg), collect, nil)
	}
	return methods
}
