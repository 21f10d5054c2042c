package lift

import (
	"go/ast"
	"go/types"
	"maps"
	"slices"
)

// A functionValue is a declared function, a method with its receiver, or a literal.
type functionValue struct {
	object   *types.Func
	receiver *Term
	typeArgs []types.Type

	literal  *ast.FuncLit
	made     callFrame // in which the literal was evaluated
	captured []*cell
	// outerTypeArgs are those of the generic function around it, when it was made.
	outerTypeArgs map[*types.TypeParam]types.Type
	inOwnText     bool // that was in the text being rewritten
	escaped       bool // it may be called by code that is not lifted
}

// literal returns a closure, which shares the variables that it names.
func (l *lifter) literal(e *ast.FuncLit) *Term {
	f := &functionValue{literal: e, made: *l.frame, inOwnText: l.inOwnText, outerTypeArgs: l.typeArgs}
	f.made.variables = maps.Clone(l.frame.variables)
	ast.Inspect(e.Body, func(n ast.Node) bool {
		if name, ok := n.(*ast.Ident); ok {
			v, _ := l.frame.info.Uses[name].(*types.Var)
			if c := l.frame.variables[v]; c != nil && !slices.Contains(f.captured, c) {
				f.captured, c.addressTaken = append(f.captured, c), true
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
			return &functionValue{object: object, typeArgs: l.resolvedAll(l.frame.info.Instances[e].TypeArgs)}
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
			return &functionValue{object: method, typeArgs: l.typeArgsOf(selection.Recv())}
		}
	}
	return nil
}

// method returns the method that e selects, with its receiver as Go passes it: by
// address, by value, or through embedded fields.
func (l *lifter) method(e *ast.SelectorExpr, selection *types.Selection) *functionValue {
	f := &functionValue{object: selection.Obj().(*types.Func)}
	receiver := f.object.Signature().Recv().Type()
	_, wantsPointer := receiver.Underlying().(*types.Pointer)
	before, embedded := l.snapshot(), selection.Index()[:len(selection.Index())-1]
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
	f.typeArgs = l.typeArgsOf(receiver)
	return f
}

// typeArgsOf returns the type arguments of a method's receiver.
func (l *lifter) typeArgsOf(receiver types.Type) []types.Type {
	if ptr, ok := types.Unalias(receiver).(*types.Pointer); ok {
		receiver = ptr.Elem()
	}
	if named, ok := types.Unalias(receiver).(*types.Named); ok {
		return l.resolvedAll(named.TypeArgs())
	}
	return nil
}

func receiverOf(f *functionValue) types.Type {
	if receiver := f.object.Signature().Recv(); receiver != nil {
		return receiver.Type()
	}
	return types.Typ[types.Invalid]
}

// functionsOf returns the known functions that t may be.
func functionsOf(t *Term) (functions []*functionValue) {
	seen := map[*Term]bool{}
	for queue := []*Term{t}; len(queue) > 0; queue = queue[1:] {
		switch t := queue[0].Plain(); {
		case seen[t]:
		case t.Kind == closure:
			seen[t], functions = true, append(functions, t.function)
		case t.Kind == Choice && t.Sort == Other:
			seen[t], queue = true, append(queue, t.Args[1], t.Args[2])
		}
	}
	return functions
}

func holdsFunction(t *Term) bool {
	return slices.ContainsFunc(t.Parts(), func(p Part) bool { return p.Plain().Kind == closure })
}
