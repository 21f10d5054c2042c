package lift

import (
	"go/ast"
	"go/types"
	"slices"
)

// A Caveat is something that a user must be told of a place in the source.
type Caveat struct {
	Node   ast.Node // in the function, or in a callee
	Call   *Call    // as in Test
	Reason string
	// IsGivenFloat is true of a call that is handed a float.
	IsGivenFloat bool
}

// trust notes that the result rests on something at a node that lifting cannot check.
func (l *lifter) trust(at ast.Node, reason string) { l.addTrust(Caveat{Node: at, Reason: reason}) }

func (l *lifter) trustCall(e *ast.CallExpr, why string) {
	l.addTrust(unseenCall(l.frame.info, e, why)[0])
}

func (l *lifter) addTrust(c Caveat) {
	if c.Call = l.inCall; !l.state.dead {
		l.result.Trusted = addCaveat(l.result.Trusted, c)
	}
}

// addCaveat keeps one caveat for each place and each call that leads to it.
func addCaveat(list []Caveat, c Caveat) []Caveat {
	isRepeat := func(old Caveat) bool {
		return old.Node == c.Node && (old.Call == c.Call || old.Call != nil && c.Call != nil && old.Call.Expr == c.Call.Expr)
	}
	if slices.ContainsFunc(list, isRepeat) {
		return list
	}
	return append(list, c)
}

// trustAll takes on trust what the text of a function that is not run leaves unseen.
func (l *lifter) trustAll(does summary) {
	for _, c := range does.unseen {
		l.addTrust(c)
	}
}

const (
	isDynamic   = "is not known until it runs, and may round or compare floats"
	hasNoSource = "has no source here, and may round or compare floats"
	callsBack   = "may call a function or method that is not known until it runs"
	mayRound    = "is not lifted, and the floats that it gives may be rounded"
	isGuarded   = "gives the rounded outcomes of its comparisons"
)

// isKnownFunction reports whether lifting has seen every function that t may be,
// and so has counted its comparisons.
func isKnownFunction(t *Term) bool {
	switch t = t.Plain(); t.Kind {
	case Choice:
		return isKnownFunction(t.Args[1]) && isKnownFunction(t.Args[2])
	case Input:
		return t.Origin.isLibraryMade
	}
	return t.Kind == closure || t.Kind == Constant
}

// makesItsOwnResult reports whether the library's f returns a function or an interface
// of its own, as slices.Values does, and not one that a type argument lets through.
func makesItsOwnResult(f *types.Func) bool {
	results := f.Origin().Signature().Results()
	if results.Len() == 0 {
		return false
	}
	_, isTypeParam := types.Unalias(results.At(0).Type()).(*types.TypeParam)
	return !isTypeParam && isCallable(results.At(0).Type())
}

// callbacksOf returns the methods that a call of the library may reach through its
// interface parameters, and the indices of the arguments whose code is not named by
// their types: function values and interfaces.
func (s *Source) callbacksOf(info *types.Info, e *ast.CallExpr) (methods []*Decl, dynamic []int) {
	signature, ok := info.TypeOf(e.Fun).Underlying().(*types.Signature)
	for i := 0; ok && i < min(len(e.Args), signature.Params().Len()); i++ {
		param, given := signature.Params().At(i).Type(), info.TypeOf(e.Args[i])
		if !isCallable(param) {
			continue
		}
		wanted, _ := param.Underlying().(*types.Interface)
		isNamed := wanted != nil
		for j := 0; wanted != nil && j < wanted.NumMethods(); j++ {
			found, _, _ := types.LookupFieldOrMethod(given, true, wanted.Method(j).Pkg(), wanted.Method(j).Name())
			method, _ := found.(*types.Func)
			if d := s.Decl(method); d != nil {
				methods = append(methods, d)
			} else if method == nil || !s.isStandard(method) {
				isNamed = false
			}
		}
		if !isNamed {
			dynamic = append(dynamic, i)
		}
	}
	return methods, dynamic
}

// trustUnordered takes on trust each test that reads a value which Go may load before
// or after a call that may change it; see order.go.
func (l *lifter) trustUnordered() {
	for _, t := range l.result.Tests {
		if t.Settled || t.Value == nil {
			continue
		}
		for _, input := range Inputs(true, t.Value) {
			if l.unordered[input] {
				reason := "a call to the right of " + nameOf(input) + " may change it, and Go does not say which comes first"
				l.result.Trusted = addCaveat(l.result.Trusted, Caveat{Node: t.Node, Call: t.Call, Reason: reason})
			}
		}
	}
}

// trustLostIntegers finds the tests that read a Wide value whose formula is lost,
// as by storing it. They are those that could not be followed in strict, a lifting of
// the same function that took every Wide value as Rounded.
func (r *Result) trustLostIntegers(strict *Result) {
	wasLost := map[ast.Node]bool{}
	for _, t := range r.Tests {
		wasLost[t.Node] = wasLost[t.Node] || t.isUntraceable()
	}
	for _, t := range strict.Tests {
		if t.isUntraceable() && !wasLost[t.Node] {
			const reason = "it may read an integer that was kept as a float, which rounds past 2^53 (2^24 in float32)"
			r.Trusted = addCaveat(r.Trusted, Caveat{Node: t.Node, Call: t.Call, Reason: reason})
		}
	}
}

// isUntraceable reports whether t reads a rounded value that no twin can follow to its formula.
func (t *Test) isUntraceable() bool {
	if t.Settled {
		return false
	}
	isInCopiedCallee := t.Call != nil && !t.Call.Closed && !t.Call.ExactArgs
	return t.Problem != "" || isInCopiedCallee || slices.ContainsFunc(Inputs(false, t.Operands...), func(in *Term) bool { return in.Rounded })
}

// trustCallbacks notes the code that a call of the standard library may call in turn.
func (l *lifter) trustCallbacks(e *ast.CallExpr, f *types.Func, args []*Term) {
	methods, dynamic := l.source.callbacksOf(l.frame.info, e)
	for _, d := range methods {
		l.trustAll(l.source.summaryOf(d))
	}
	receivers := len(args) - l.under(l.typeOf(e.Fun)).(*types.Signature).Params().Len()
	if callsItsField(f) || slices.ContainsFunc(dynamic, func(i int) bool { return !isKnownFunction(args[receivers+i]) }) {
		l.trustCall(e, callsBack)
	}
}
