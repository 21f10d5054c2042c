package lift

import (
	"go/ast"
	"go/types"
	"maps"
	"slices"
)

// A frame is one call of a function whose body is being run.
type frame struct {
	info      *types.Info
	body      *ast.BlockStmt
	caller    *frame
	depth     int // 0 in the text of the function being lifted
	variables map[*types.Var]*cell
	made      []*cell
	results   []*cell
	returns   []*state
	targets   []*target
	jumps     int // the returns, breaks and continues that have not yet arrived
	defers    bool
}

// A functionValue is a declared function, a method with its receiver, or a literal.
type functionValue struct {
	object   *types.Func
	receiver *Term
	typeArgs *types.TypeList

	literal  *ast.FuncLit
	made     frame // in which the literal was evaluated
	captured []*cell
	own      bool // that was in the text being rewritten
	lost     bool // it may be called by code that is not lifted
}

func (l *lifter) literal(e *ast.FuncLit) *Term {
	f := &functionValue{literal: e, made: *l.frame, own: l.own}
	f.made.variables = maps.Clone(l.frame.variables)
	ast.Inspect(e.Body, func(n ast.Node) bool {
		if name, ok := n.(*ast.Ident); ok {
			v, _ := l.frame.info.Uses[name].(*types.Var)
			if c := l.frame.variables[v]; c != nil && !slices.Contains(f.captured, c) {
				f.captured, c.shared = append(f.captured, c), true
			}
		}
		return true
	})
	return &Term{Kind: closure, function: f}
}

// functionNamed returns the function or method that e names, or nil. It
// evaluates the receiver.
func (l *lifter) functionNamed(e ast.Expr) *functionValue {
	switch e := e.(type) {
	case *ast.IndexExpr:
		if _, ok := l.typeOf(e.X).(*types.Signature); ok {
			return l.functionNamed(ast.Unparen(e.X))
		}
	case *ast.IndexListExpr:
		return l.functionNamed(ast.Unparen(e.X))
	case *ast.Ident:
		if object, ok := l.frame.info.Uses[e].(*types.Func); ok {
			return &functionValue{object: object, typeArgs: l.frame.info.Instances[e].TypeArgs}
		}
	case *ast.SelectorExpr:
		selection := l.frame.info.Selections[e]
		switch {
		case selection == nil:
			return l.functionNamed(e.Sel)
		case selection.Kind() == types.MethodVal:
			return l.method(e, selection)
		case selection.Kind() == types.MethodExpr:
			method := selection.Obj().(*types.Func)
			if !types.Identical(method.Signature().Recv().Type(), selection.Recv()) {
				l.fail(e.Pos(), "the method expression %s is not lifted", types.ExprString(e))
			}
			return &functionValue{object: method}
		}
	}
	return nil
}

func (l *lifter) method(e *ast.SelectorExpr, selection *types.Selection) *functionValue {
	f := &functionValue{object: selection.Obj().(*types.Func)}
	receiver := f.object.Signature().Recv().Type()
	_, wantsPointer := receiver.Underlying().(*types.Pointer)
	before, embedded := l.mark(), selection.Index()[:len(selection.Index())-1]
	p := l.field(e.X, embedded)
	ptr, isPointer := l.under(p.typ).(*types.Pointer)
	switch {
	case wantsPointer && !isPointer:
		f.receiver = l.pointerTo(p)
	case isPointer && !wantsPointer:
		f.receiver = l.load(l.pointee(l.load(p), ptr.Elem()))
	default:
		f.receiver = l.load(p)
	}
	if len(embedded) == 0 {
		f.receiver = l.reading(e.X, f.receiver, before)
	}
	if ptr, ok := receiver.(*types.Pointer); ok {
		receiver = ptr.Elem()
	}
	if named, ok := types.Unalias(receiver).(*types.Named); ok {
		f.typeArgs = named.TypeArgs()
	}
	return f
}

// operands evaluates what e calls, and its arguments with any receiver first.
// The function is nil if it is not known; then its value is the first argument.
func (l *lifter) operands(e *ast.CallExpr) (f *functionValue, args []*Term) {
	before := l.mark()
	callee := l.eval(e.Fun)
	if f = callee.Plain().function; f == nil {
		args = append(args, callee)
	} else if f.receiver != nil {
		args = append(args, f.receiver)
	}
	var receiver sequence
	if method, ok := ast.Unparen(e.Fun).(*ast.SelectorExpr); ok && f != nil && f.receiver != nil && len(l.result.Tests) == before.tests &&
		l.changes == before.changes && types.Identical(l.typeOf(method.X), receiverOf(f)) {
		receiver = sequence{{method.X, f.receiver, l.changes, l.serial, nil}}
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

func (l *lifter) sliceHolding(at ast.Expr, elem types.Type, values []*Term) *Term {
	whole := l.newSlice(at, l.integer(len(values)))
	for i, value := range values {
		l.fill(whole, i, elem, value)
	}
	return whole
}

// fill sets an element of a slice that nothing else refers to yet.
func (l *lifter) fill(whole *Term, i int, elem types.Type, value *Term) {
	c := l.element(whole, l.integer(i), elem).cell
	l.state.memory[c] = value
	l.stain(c, value, "")
	for _, r := range l.regionsOf(value) {
		l.facts.unite(c.region, r)
	}
}

func (l *lifter) call(e *ast.CallExpr) *Term {
	switch known := l.frame.info.Types[e.Fun]; {
	case known.IsType():
		return l.convert(e)
	case known.IsBuiltin():
		return l.builtin(e)
	}
	before := l.mark()
	f, args := l.operands(e)
	if l.state.dead {
		return l.zero(l.typeOf(e))
	}
	if f != nil && f.object != nil && f.object.Pkg() != nil && f.object.Pkg().Path() == "math" {
		own := l.mark()
		return l.site(e, l.math(e, f.object.Name(), args), before, own)
	}
	if f != nil && f.object != nil && durationUnit(f.object) != 0 {
		return l.durationIn(durationUnit(f.object), args[0])
	}
	if l.frame.depth > 0 {
		return l.invoke(e, f, args)
	}
	c := &Call{Expr: e, ExactArgs: !l.globalRegion().holdsRounded(everyClass) && !l.isAliased(l.globalRegion(), everyClass)}
	for _, arg := range args {
		c.RoundedArgs = c.RoundedArgs || arg.Rounded
		c.ExactArgs = c.ExactArgs && !holdsFunction(arg) && !l.reachesRounded(arg)
	}
	if l.facts.leak == roundedLeak && slices.ContainsFunc(operandTypes(l.frame.info, e), holdsText) {
		c.ExactArgs = false // the text may be that of a computed float
	}
	if f != nil && f.object != nil {
		c.Callee = l.source.Decl(f.object)
	} else if f != nil {
		c.ExactArgs = false
	}
	own, outer, start := l.mark(), l.inCall, l.callStart
	l.inCall, l.callStart = c, l.next()
	value := l.invoke(e, f, args)
	l.inCall, l.callStart = outer, start
	c.Closed = l.effects == own.effects && l.loops == own.loops && l.opaque == own.opaque
	return l.site(e, value, before, own, c)
}

func holdsFunction(t *Term) bool {
	return slices.ContainsFunc(t.Parts(), func(p Part) bool { return p.Plain().Kind == closure })
}

// invoke runs the body of f if it can, and otherwise assumes the worst of it.
func (l *lifter) invoke(e *ast.CallExpr, f *functionValue, args []*Term) *Term {
	callee := &frame{caller: l.frame, depth: l.frame.depth + 1, variables: map[*types.Var]*cell{}}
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
	for running := l.frame; running != nil; running = running.caller {
		if running.body == callee.body {
			return l.skippedCall(e, f, args, "is recursive")
		}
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
	if params := typeParamsOf(signature); f.typeArgs != nil && params.Len() == f.typeArgs.Len() {
		for i := range params.Len() {
			l.typeArgs[params.At(i)] = f.typeArgs.At(i)
		}
	}
	wasOwn, holder := l.own, l.anchor
	l.own = false
	value := l.run(callee, signature, args)
	l.own, l.anchor, l.at = wasOwn, holder, e
	return value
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
	return size <= large && (l.closed || givesFloats || l.inCall == nil || !l.inCall.ExactArgs)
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
func (l *lifter) run(f *frame, signature *types.Signature, args []*Term) *Term {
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
	if l.join(append(f.returns, l.state)...); l.abandoned == abandoned {
		l.state.path = before
	}
	if f.defers {
		l.disturb()
	}
	results := make([]*Term, len(f.results))
	for i, c := range f.results {
		results[i] = l.contents(l.state, c)
	}
	for _, c := range f.made {
		if !c.shared {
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
