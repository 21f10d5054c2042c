package realtwin

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/stablefp/stablefp/internal/gosource/lift"
)

// A family is the copies that are methods of one type. A package has one for each mark's
// mode, and one for each generic function that is marked.
type family struct {
	*Generator
	typeName   string // with its type arguments
	typeParams []*types.TypeParam
	isDecimal  bool

	functions map[string]*function
	helpers   map[string]string // their names, by what they do
	stale     []*function
}

func (g *Generator) newFamily(wanted string, isDecimal bool, typeParams []*types.TypeParam) *family {
	name := g.host.Declare(wanted)
	f := &family{Generator: g, typeParams: typeParams, isDecimal: isDecimal, functions: map[string]*function{}, helpers: map[string]string{}}
	f.typeName = name + f.typeArgList()
	g.decls = append(g.decls, &declaration{name: name, text: func() []string {
		c := newCopier(f.newFunction("", nil))
		return []string{"// The methods of " + name + " are copies of functions, in which variables hold real numbers.\n" +
			"type " + name + c.typeParamList() + " struct{ *" + c.exact("Run") + " }"}
	}})
	return f
}

func (f *family) typeArgList() string {
	var names []string
	for _, p := range f.typeParams {
		names = append(names, p.Obj().Name())
	}
	return bracketed(names)
}

func bracketed(list []string) string {
	if len(list) == 0 {
		return ""
	}
	return "[" + strings.Join(list, ", ") + "]"
}

// A function is one copy of a declared function, or else it calls a method through an
// interface (dispatch.go). What is known of it only grows.
type function struct {
	owner    *family
	copyName string
	decl     *lift.Decl
	method   *types.Func // if decl is nil
	typeArgs map[*types.TypeParam]types.Type

	params, results []*types.Var // the receiver is the first parameter
	isVariadic      bool
	takesReals      bool
	realParams      map[*types.Var]bool // as the callers see them
	reals           map[*types.Var]bool // the variables and results that are real
	inMemory        map[*types.Var]bool // those that can never be
	locals, renamed map[string]bool
	hasGoto         bool
	facts

	// The rest is from the last pass.
	text             string
	notes            []note
	callees, callers []*function
	isStale          bool

	// filter names a function with the original's signature that callers use in place of this copy.
	filter        string
	isFilterTried bool
}

// facts are what a function's callers must know.
type facts struct {
	computes bool  // without that, the original will do
	isImpure bool  // it stores, or has an effect
	obstacle *note // why its text cannot stand in the generated file

	isIrrational     bool
	asksOverflow     bool // which an exact twin answers in another way
	hasAngle         bool
	startsWithEffect bool
	mayNotEnd        bool   // it counts turns or calls
	cases            string // the types that a dispatcher has copies for
}

// differs reports whether the original cannot stand in for f.
func (f *function) differs() bool { return f.computes || f.takesReals && f.decl != nil }

func (f *family) newFunction(name string, signature *types.Signature) *function {
	fn := &function{
		owner: f, copyName: name, typeArgs: map[*types.TypeParam]types.Type{}, realParams: map[*types.Var]bool{},
		reals: map[*types.Var]bool{}, inMemory: map[*types.Var]bool{}, locals: map[string]bool{}, renamed: map[string]bool{},
	}
	if signature != nil {
		fn.params, fn.results, fn.isVariadic = lift.ParamsOf(signature), varsOf(signature.Results()), signature.Variadic()
	}
	return fn
}

// copyOf returns the copy of d for some type arguments: the one for plain arguments, or the other.
func (f *family) copyOf(d *lift.Decl, typeArgs []types.Type, takesReals bool) *function {
	key := fmt.Sprint(d.Object.FullName(), typeArgs, takesReals)
	if f.functions[key] == nil {
		fn := f.newFunction(stemOf(d), d.Object.Signature())
		fn.decl, fn.takesReals = d, takesReals
		for i, p := range typeParamsOf(d.Object.Signature()) {
			fn.typeArgs[p] = typeArgs[i]
		}
		newCopier(fn).survey()
		f.register(key, fn)
	}
	return f.functions[key]
}

// register names a new function, and rewrites it once, so that its first caller need not be rewritten twice.
func (f *family) register(key string, fn *function) {
	if fn.takesReals {
		fn.copyName += "OfReals"
	}
	fn.copyName, f.functions[key] = f.methodName(fn.copyName), fn
	f.decls = append(f.decls, &declaration{fn.copyName, f, fn.finalTexts})
	fn.rewrite()
}

// settle rewrites functions until nothing more is found.
func (f *family) settle() {
	for len(f.stale) > 0 {
		fn := f.stale[0]
		f.stale = f.stale[1:]
		fn.rewrite()
	}
}

func (f *function) rewrite() {
	before := f.facts
	f.isStale, f.notes, f.callees = false, nil, nil
	if c := newCopier(f); f.decl != nil {
		f.text = c.declaration()
	} else {
		f.text = c.dispatcher()
	}
	if f.facts != before {
		f.changed()
	}
}

// changed has f and its callers rewritten.
func (f *function) changed() {
	for _, fn := range append([]*function{f}, f.callers...) {
		if !fn.isStale {
			fn.isStale, f.owner.stale = true, append(f.owner.stale, fn)
		}
	}
}

// learn adds key to one of the sets of f.
func learn[K comparable](f *function, set map[K]bool, key K) {
	if !set[key] {
		set[key] = true
		f.changed()
	}
}

// reached returns f and all that it calls, copied or not.
func (f *function) reached() []*function {
	all, seen := []*function{f}, map[*function]bool{f: true}
	for i := 0; i < len(all); i++ {
		for _, callee := range all[i].callees {
			if !seen[callee] {
				all, seen[callee] = append(all, callee), true
			}
		}
	}
	return all
}

func (f *function) isRecursive() bool {
	return slices.ContainsFunc(f.reached(), func(fn *function) bool { return slices.Contains(fn.callees, f) })
}

// finalTexts returns the declaration of f, with what only the whole call graph can tell.
func (f *function) finalTexts() []string {
	start := ""
	if f.decl == nil {
		return []string{f.text}
	}
	if f.isRecursive() {
		start = newCopier(f).enter(f.decl.Syntax)
	}
	return []string{strings.Replace(f.text, startOfBody, start, 1)}
}

// survey finds the names of a declaration's variables, and those that are memory.
func (c *copier) survey() {
	pin := func(e ast.Expr) {
		if v, _ := c.rootOf(e); v != nil {
			c.inMemory[v] = true
		}
	}
	ast.Inspect(c.decl.Syntax, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.Ident:
			if object, isDeclared := c.info.Defs[n]; isDeclared && (object == nil || isLocal(object) && !isTypeParamName(object)) {
				c.locals[n.Name] = true
			}
		case *ast.BranchStmt:
			c.hasGoto = c.hasGoto || n.Tok == token.GOTO
		case *ast.UnaryExpr:
			if n.Op == token.AND {
				pin(n.X)
			}
		case *ast.SliceExpr:
			if _, isArray := under(c.typeOf(n.X)).(*types.Array); isArray {
				pin(n.X)
			}
		case *ast.SelectorExpr:
			if c.takesAddress(n) {
				pin(n.X)
			}
		case *ast.CallExpr:
			if builtin, ok := c.info.Uses[lastName(n.Fun)].(*types.Builtin); ok && slices.Contains([]string{"Sizeof", "Alignof", "Offsetof"}, builtin.Name()) {
				pin(n.Args[0])
			}
		case *ast.DeferStmt: // a conversion would wrap the function, and keep it from recovering
			pin(n.Call.Fun)
		// These three assign where no conversion can be written.
		case *ast.CaseClause:
			if v, ok := c.info.Implicits[n].(*types.Var); ok {
				c.inMemory[v] = true
			}
		case *ast.CommClause:
			if received, ok := n.Comm.(*ast.AssignStmt); ok {
				pin(received.Lhs[0])
			}
		case *ast.RangeStmt:
			if n.Tok == token.ASSIGN {
				pin(n.Key)
				pin(n.Value)
			}
		}
		return true
	})
}
