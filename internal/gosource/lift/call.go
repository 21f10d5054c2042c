package lift

import (
	"go/ast"
	"go/types"
	"maps"
	"slices"
)

// A callFrame is one call of a function whose body is being run.
type callFrame struct {
	info      *types.Info
	body      *ast.BlockStmt
	caller    *callFrame
	depth     int // 0 in the text of the function being lifted
	variables map[*types.Var]*cell
	made      []*cell   // the variables declared so far
	results   []*cell   // those that hold the results
	returns   []*state  // at each return statement so far
	targets   []*target // the loops and switches that are open
	jumps     int       // the returns, breaks and continues that have not yet arrived
	defers    bool
}

// operands evaluates what e calls, and its arguments with any receiver first.
// The function is nil if it is not known; then its value is the first argument.
func (l *lifter) operands(e *ast.CallExpr) (f *functionValue, args []*Term) {
	before := l.snapshot()
	callee := l.eval(e.Fun)
	if f = callee.Plain().function; f == nil {
		args = append(args, callee)
	} else if f.receiver != nil {
		args = append(args, f.receiver)
	}
	// A receiver that is copied may be read before or after the arguments' calls. It is
	// checked if reading it again is harmless: if that made no test, and changed nothing.
	var receiver operandOrder
	method, isSelector := ast.Unparen(e.Fun).(*ast.SelectorExpr)
	isReadAsWritten := isSelector && f != nil && f.receiver != nil && types.Identical(l.typeOf(method.X), receiverOf(f))
	if isReadAsWritten && len(l.result.Tests) == before.tests && l.changes == before.changes {
		receiver = operandOrder{{expr: method.X, value: f.receiver, changes: l.changes, serial: l.serial}}
	}
	values := l.evalAll(e.Args)
	receiver.check(l)
	signature, ok := l.under(l.typeOf(e.Fun)).(*types.Signature)
	if ok && signature.Variadic() && !e.Ellipsis.IsValid() {
		fixed := signature.Params().Len() - 1
		elem := signature.Params().At(fixed).Type().(*types.Slice).Elem()
		values = append(values[:fixed:fixed], l.sliceHolding(e, elem, values[fixed:]))
	}
	l.at = e
	return f, append(args, values...)
}

// call returns the value of a call, a conversion or a built-in function.
func (l *lifter) call(e *ast.CallExpr) *Term {
	switch known := l.frame.info.Types[e.Fun]; {
	case known.IsType():
		return l.convert(e)
	case known.IsBuiltin():
		return l.builtin(e)
	}
	beforeOperands := l.snapshot()
	f, args := l.operands(e)
	l.trustFormatters(e, args)
	isDeclared := f != nil && f.object != nil
	switch {
	case l.state.dead:
		return l.zero(l.typeOf(e))
	case isDeclared && isIn(f.object, "math"):
		afterOperands := l.snapshot()
		return l.site(e, l.math(e, f.object.Name(), args), beforeOperands, afterOperands)
	case isDeclared && durationUnit(f.object) != 0:
		return l.durationIn(durationUnit(f.object), args[0])
	case l.frame.depth > 0:
		return l.invoke(e, f, args)
	}

	// The call is in the function's own text, so the tests within it are reported here.
	c := l.describeCall(e, f, args)
	afterOperands, outer, start := l.snapshot(), l.inCall, l.callStart
	l.inCall, l.callStart = c, l.next()
	value := l.invoke(e, f, args)
	l.inCall, l.callStart = outer, start
	c.Closed = l.effects == afterOperands.effects && l.isAllFollowedSince(afterOperands)
	return l.site(e, value, beforeOperands, afterOperands, c)
}

// describeCall returns the Call for e, but for whether it is Closed.
func (l *lifter) describeCall(e *ast.CallExpr, f *functionValue, args []*Term) *Call {
	globals := l.globalRegion()
	c := &Call{Expr: e, ExactArgs: !globals.holdsRounded(anyField) && !l.isAliased(globals, anyField)}
	for _, arg := range args {
		c.RoundedArgs = c.RoundedArgs || arg.Rounded
		c.ExactArgs = c.ExactArgs && !holdsFunction(arg) && !l.reachesRounded(arg)
	}
	if l.leakSoFar() == roundedLeak && slices.ContainsFunc(operandTypes(l.frame.info, e), holdsText) {
		c.ExactArgs = false // the text may be that of a computed float
	}
	if f != nil && f.object != nil {
		c.Callee = l.source.Decl(f.object)
	} else if f != nil {
		c.ExactArgs = false // a literal reaches what it captures
	}
	return c
}

// invoke runs the body of f if it can, and otherwise assumes the worst of it.
func (l *lifter) invoke(e *ast.CallExpr, f *functionValue, args []*Term) *Term {
	callee := &callFrame{caller: l.frame, depth: l.frame.depth + 1, variables: map[*types.Var]*cell{}}
	var signature *types.Signature
	var d *Decl
	if f != nil && f.literal != nil {
		callee.info, callee.body, callee.variables = f.made.info, f.literal.Body, maps.Clone(f.made.variables)
		signature = callee.info.TypeOf(f.literal).(*types.Signature)
	} else if f != nil {
		if d = l.source.Decl(f.object); d != nil && !d.IsTwin {
			callee.info, callee.body, signature = d.Package.Info, d.Syntax.Body, d.Object.Signature()
		}
	}
	if callee.body == nil {
		return l.opaqueCall(e, f, args)
	}
	if l.isRunning(callee.body) {
		return l.skippedCall(e, f, args, "is recursive")
	}
	if callee.depth > l.limits.depth || !l.isWorthRunning(f, signature) {
		return l.skippedCall(e, f, args, "is too large to lift here")
	}
	if d != nil && d.usesGoto() {
		return l.skippedCall(e, f, args, "uses goto")
	}
	if l.summaryOf(f).recovers && hasDefer(callee.body) { // it may return from any point
		return l.skippedCall(e, f, args, "may recover from a panic")
	}
	caller := l.cursor
	l.bindTypeArgs(f, signature)
	l.inOwnText = false
	value := l.run(callee, signature, args)
	caller.state, caller.at = l.state, e
	l.cursor = caller
	return value
}

// isRunning reports whether a call of the function with this body is under way.
func (l *lifter) isRunning(body *ast.BlockStmt) bool {
	for frame := l.frame; frame != nil; frame = frame.caller {
		if frame.body == body {
			return true
		}
	}
	return false
}

// isWorthRunning keeps a pass over a whole module quick. A large callee matters
// less if it is given nothing rounded, and gives back no float.
func (l *lifter) isWorthRunning(f *functionValue, signature *types.Signature) bool {
	const small, large = 500, 3000
	size := l.summaryOf(f).size
	if l.Thorough || size <= small {
		return true
	}
	givesFloats := false
	for i := range signature.Results().Len() {
		givesFloats = givesFloats || comparesAsFloat(signature.Results().At(i).Type())
	}
	isOnItsOwn := l.inCall != nil && l.inCall.ExactArgs && !givesFloats
	return size <= large && (l.isWhole || !isOnItsOwn)
}

func typeParamsOf(signature *types.Signature) *types.TypeParamList {
	if signature.Recv() != nil {
		return signature.RecvTypeParams()
	}
	return signature.TypeParams()
}

// ParamsOf returns the receiver, if there is one, and the parameters.
func ParamsOf(signature *types.Signature) (params []*types.Var) {
	if signature.Recv() != nil {
		params = append(params, signature.Recv())
	}
	for i := range signature.Params().Len() {
		params = append(params, signature.Params().At(i))
	}
	return params
}

// run runs the body of a function, and returns its one result, or a tuple.
func (l *lifter) run(f *callFrame, signature *types.Signature, args []*Term) *Term {
	before, abandoned := l.state.path, l.abandoned
	l.frame = f
	for i, v := range ParamsOf(signature) {
		l.define(v, args[i])
	}
	for i := range signature.Results().Len() {
		v := signature.Results().At(i)
		f.results = append(f.results, l.define(v, l.zero(v.Type())))
	}
	l.block(f.body.List)
	l.join(append(f.returns, l.state)...)
	if l.abandoned == abandoned { // every run that came in goes out
		l.state.path = before
	}
	if f.defers { // the deferred calls run now
		l.havoc()
	}
	results := make([]*Term, len(f.results))
	for i, c := range f.results {
		results[i] = l.contents(l.state, c)
	}
	for _, c := range f.made {
		if !c.addressTaken {
			delete(l.state.variables, c)
		}
	}
	if f.caller != nil {
		l.frame = f.caller
	}
	if len(results) == 1 {
		return results[0]
	}
	return newTuple(signature.Results(), results)
}
