package realtwin

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// A callee is a declared function or method, as one place names it.
type callee struct {
	object   *types.Func
	typeArgs []types.Type
	// receiver is what a method is selected from, and path the embedded fields that lead to it.
	receiver *value
	path     []int
	// text returns the function as the original names it, and the dot before a method.
	text func() string
	at   ast.Expr
}

// arguments are those of a call. They have no syntax if the call is ours.
type arguments struct {
	values   []value
	isSpread bool
	syntax   *ast.CallExpr
}

func (a arguments) hasReal() bool {
	return slices.ContainsFunc(a.values, func(v value) bool { return v.isReal })
}

// argumentList returns args in parentheses, as params take them, and after first if that is not empty.
func (c *copier) argumentList(args arguments, params []param, isVariadic bool, first string) string {
	var texts []string
	for i, v := range args.values {
		if isVariadic && i >= len(params)-1 {
			texts = append(texts, c.as(v, false))
		} else {
			texts = append(texts, c.fit(v, params[i]))
		}
	}
	if first != "" && len(texts) > 0 {
		first += ", "
	}
	if e := args.syntax; e != nil {
		return "(" + first + replaced(c, e.Lparen+1, e.End(), e.Args, texts)
	}
	return "(" + first + strings.Join(texts, ", ") + map[bool]string{true: "..."}[args.isSpread] + ")"
}

func (c *copier) call(e *ast.CallExpr) value {
	if c.info.Types[e.Fun].IsType() {
		return c.conversion(e)
	}
	var finish func(arguments) value
	callsBefore := c.impureCalls
	if builtin, ok := c.info.Uses[lastName(e.Fun)].(*types.Builtin); ok && c.info.Types[e.Fun].IsBuiltin() {
		finish = func(args arguments) value { return c.builtin(builtin.Name(), e, args) }
	} else if f := c.funcNamed(e.Fun); f != nil {
		finish = c.bind(e.Fun, f)
	} else {
		function := c.expr(e.Fun)
		finish = func(args arguments) value {
			if !function.isReal {
				c.effect()
				c.notCopied(e.Fun, "a function value")
			}
			return c.callValue(function, args)
		}
	}
	args := arguments{isSpread: e.Ellipsis != token.NoPos, syntax: e}
	for _, arg := range e.Args {
		args.values = append(args.values, c.expr(arg))
	}
	if len(args.values) != 1 || len(typesOf(args.values[0].typ)) < 2 {
		return finish(args)
	}

	// In f(g()), the results of g go through variables, unless all are passed on as they are.
	inner := args.values[0]
	statement, parts := c.spread(inner)
	ownCalls := c.impureCalls
	v := finish(arguments{values: parts})
	ownCalls = c.impureCalls - ownCalls
	names, _, _ := strings.Cut(statement, " := ")
	if function, isDirect := strings.CutSuffix(v.text, "("+names+")"); isDirect {
		v.text = function + "(" + inner.text + ")"
		return v
	}
	if _, isLiteral := ast.Unparen(e.Fun).(*ast.FuncLit); c.impureCalls-ownCalls != callsBefore && !isLiteral && hasCall(c.info, e.Fun) {
		c.block(e, "a call comes before one whose results are all the arguments, and either has effects; put those in variables")
	}
	if e == c.delayedCall {
		v.before = statement
		return v
	}
	var results []param
	for i, t := range typesOf(c.typeOf(e)) {
		results = append(results, param{typ: t, isReal: v.formAt(i)})
	}
	v.typ = c.typeOf(e)
	v.text = c.inLiteral(e, results, statement+c.returning(v, results))
	return v
}

// callValue calls a function that is not known until the twin runs.
func (c *copier) callValue(f value, args arguments) value {
	signature := under(f.typ).(*types.Signature)
	c.impureCalls, c.questions, c.funcValues = c.impureCalls+1, c.questions+1, c.funcValues+1
	text := c.natural(f) + c.argumentList(args, c.unnamed(signature.Params(), f.isReal), signature.Variadic(), "")
	return resultsOf(text, c.unnamed(signature.Results(), f.isReal))
}

// lastName returns the name that e ends with, before any type arguments, or nil.
func lastName(e ast.Expr) *ast.Ident {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		return e
	case *ast.SelectorExpr:
		return e.Sel
	case *ast.IndexExpr:
		return lastName(e.X)
	case *ast.IndexListExpr:
		return lastName(e.X)
	}
	return nil
}

// funcNamed returns the declared function or method that e names, or nil. It does not rewrite a receiver.
func (c *copier) funcNamed(e ast.Expr) *callee {
	name := lastName(e)
	object, ok := c.info.Uses[name].(*types.Func)
	if !ok {
		return nil
	}
	f := &callee{object: object, typeArgs: c.substAll(c.info.Instances[name].TypeArgs), at: e, text: func() string { return c.verbatim(e) }}
	if selector, ok := ast.Unparen(e).(*ast.SelectorExpr); ok && !c.isQualified(selector) {
		f = c.methodOf(c.typeOf(selector.X), object)
		f.at, f.text = e, func() string { return c.original(selector.X.End(), name.Pos()) + c.ident(name) }
	}
	return f
}

// methodOf returns the method of t that has the name of like.
func (c *copier) methodOf(t types.Type, like *types.Func) *callee {
	object, path, _ := types.LookupFieldOrMethod(t, true, like.Pkg(), like.Name())
	f := &callee{object: object.(*types.Func), path: path[:len(path)-1], text: func() string { return "." + like.Name() }}
	receiver := types.Unalias(f.object.Signature().Recv().Type())
	if pointer, ok := receiver.(*types.Pointer); ok {
		receiver = types.Unalias(pointer.Elem())
	}
	if named, ok := receiver.(*types.Named); ok {
		f.typeArgs = listed(named.TypeArgs())
	}
	return f
}

// bind rewrites the receiver that e gives f, if any, and returns a function that writes a call.
func (c *copier) bind(e ast.Expr, f *callee) func(arguments) value {
	selector, ok := ast.Unparen(e).(*ast.SelectorExpr)
	isMethod := ok && !c.isQualified(selector)
	if isMethod && !c.info.Types[selector.X].IsType() {
		receiver := c.expr(selector.X)
		f.receiver = &receiver
	}
	return func(args arguments) value {
		f := *f
		if isMethod && f.receiver == nil { // as in T.M(x, y)
			receiver := args.values[0]
			if receiver.typ = c.typeOf(selector.X); !receiver.isReal {
				receiver.text = enclosed(c.typeText(receiver.typ)) + "(" + receiver.text + ")"
			}
			f.receiver, args = &receiver, arguments{values: args.values[1:], isSpread: args.isSpread}
		}
		return c.invoke(&f, args)
	}
}

// takesAddress reports whether e selects a method that is given the address of a part of e.X.
func (c *copier) takesAddress(e *ast.SelectorExpr) bool {
	if selection := c.info.Selections[e]; selection == nil || selection.Kind() != types.MethodVal {
		return false
	}
	t := c.typeOf(e.X)
	f := c.methodOf(t, c.info.Uses[e.Sel].(*types.Func))
	for _, index := range f.path {
		if isPointer(t) {
			return false
		}
		t = fieldAt(t, index).Type()
	}
	return !isPointer(t) && isPointer(f.object.Signature().Recv().Type())
}

// receiverOf returns the receiver of f as its first parameter takes it.
func (c *copier) receiverOf(f *callee) value {
	v := *f.receiver
	for _, index := range f.path {
		v = c.field(v, index)
	}
	switch wanted := f.object.Signature().Recv().Type(); {
	case isPointer(wanted) && !isPointer(v.typ):
		v.text, v.typ = "&"+v.text, types.NewPointer(v.typ)
	case !isPointer(wanted) && isPointer(v.typ):
		v.text, v.typ = "*"+v.text, under(v.typ).(*types.Pointer).Elem()
	}
	return v
}

// invoke calls a declared function or method: its copy if it needs one and can have one, and else the original.
func (c *copier) invoke(f *callee, args arguments) value {
	if v, ok := c.intrinsic(f, args); ok {
		return v
	}
	all := args.values
	if f.receiver != nil {
		all = append([]value{c.receiverOf(f)}, all...)
	}
	target, why := c.targetOf(f, all)
	if target == nil {
		return c.callLibrary(f, args, why)
	}
	why = ""
	if !c.canFollow(f) {
		why = "which is behind a field that is not exported"
	} else if target.obstacle != nil {
		why = "since " + target.obstacle.text
	}
	// A function that computes nothing is copied only if the generated file cannot name it.
	switch isHidden := !c.canName(f.object) && target.decl != nil; {
	case target.differs() && why != "":
		c.effect()
		c.notCopied(f.at, why)
		return c.callOriginal(f, args)
	case !target.differs() && (!isHidden || why != ""):
		if c.follow(target); target.isImpure {
			c.effect()
		}
		return c.callOriginal(f, args)
	}
	c.follow(target)
	c.computes, c.questions = c.computes || target.computes, c.questions+1
	if target.isImpure {
		c.isImpure, c.impureCalls = true, c.impureCalls+1
	}
	if target.filter != "" {
		filtered := *f
		if filtered.text = func() string { return c.name(target.filter) }; f.receiver != nil {
			filtered.text = func() string { return "." + target.filter }
		}
		return c.callOriginal(&filtered, args)
	}
	params, first := target.paramsAsCalled(), ""
	if f.receiver != nil {
		first, params = c.fit(all[0], params[0]), params[1:]
	}
	return resultsOf(c.run(target.copyName)+c.argumentList(args, params, target.isVariadic, first), target.resultsAsCalled())
}

// targetOf returns the function that stands for f with these arguments, or nil and the reason.
func (c *copier) targetOf(f *callee, args []value) (target *function, why string) {
	d := c.source.Decl(f.object)
	isAbstract := f.receiver != nil && types.IsInterface(f.object.Signature().Recv().Type())
	find := func(takesReals bool) *function { return c.copyOf(d, f.typeArgs, takesReals) }
	switch {
	case isAbstract && (isTypeParam(args[0].typ) || mentions(args[0].typ, isLocalType)):
		return nil, isDynamic
	case isAbstract && c.delayedCall != nil && f.at == c.delayedCall.Fun: // it may call recover
		return nil, isDynamic
	case isAbstract:
		find = func(takesReals bool) *function { return c.dispatcherOf(args[0].typ, f.object, takesReals) }
	case d == nil:
		return nil, ""
	case d.IsTwin:
		return nil, "a twin"
	case !c.host.IsInEveryBuild(d):
		return nil, "which not every build has"
	case slices.ContainsFunc(f.typeArgs, func(t types.Type) bool { return mentions(t, isLocalType) }):
		return nil, "since a type argument is declared within a function"
	}
	target = find(false)
	for i, arg := range args {
		if i < len(target.params) && arg.isReal && target.mayBeReal(target.params[i]) {
			target = find(true)
			learn(target, target.realParams, target.params[i])
		}
	}
	if !slices.Contains(target.callers, c.function) {
		target.callers = append(target.callers, c.function)
	}
	if isAbstract && !target.computes {
		return nil, isDynamic
	}
	if isAbstract {
		c.notCopied(f.at, isDynamic+", unless that holds "+target.cases)
	}
	return target, ""
}

const isDynamic = "a call through an interface"

// canFollow reports whether the generated file can name each embedded field on the way to f.
func (c *copier) canFollow(f *callee) bool {
	if f.receiver == nil {
		return true
	}
	t := f.receiver.typ
	for _, index := range f.path {
		field := fieldAt(t, index)
		if t = field.Type(); !c.canName(field) {
			return false
		}
	}
	return true
}

func (c *copier) follow(target *function) {
	if !slices.Contains(c.callees, target) {
		c.callees = append(c.callees, target)
	}
}

// callOriginal calls f itself, with plain arguments.
func (c *copier) callOriginal(f *callee, args arguments) value {
	text := ""
	if f.receiver != nil {
		text = c.as(*f.receiver, false)
	}
	v := value{text: text + f.text() + c.argumentList(args, nil, true, "")}
	if f.at == nil || f.receiver != nil {
		v.typ = resultsOf("", c.unnamed(f.object.Signature().Results(), false)).typ
	} else {
		v.typ = resultsOf("", c.unnamed(under(c.typeOf(f.at)).(*types.Signature).Results(), false)).typ
	}
	return v
}
