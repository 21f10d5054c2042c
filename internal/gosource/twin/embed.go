package twin

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/stablefp/stablefp/beta"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/ir"
	"github.com/stablefp/stablefp/internal/ir/graph"
	"github.com/stablefp/stablefp/transform"
	"github.com/stablefp/stablefp/transform/gogen"
)

// A filter is the code that gogen writes for a program, ready to become the body
// of a function of another signature. That saves a twin a call, and the boxing of
// its result as (float64, error).
type filter struct {
	editor
	Program
	main    *ast.FuncDecl
	rest    []ast.Decl
	params  []string
	float   string // the type of the parameters
	renamed map[string]string
	locals  names
	holder  string // the function that takes the statements, if not named as the program is
}

// An exit says how a function returns what its program gives.
type exit struct {
	// answer returns the statements for a value; isConstant says that it is a literal.
	answer func(value string, isConstant bool) string
	// fallback is the statements for a program that has no answer.
	fallback string
	// sources gives, for some parameters, the variable that it was copied from,
	// which the fallback reads. It is nil if the fallback reads none.
	sources map[string]string
}

// newFilter transforms f, and renames the variables of its code that are in avoid.
func (out *output) newFilter(f *expr.Func, form form, avoid names) (*filter, error) {
	p, code, err := transformed(f, form)
	if err != nil {
		return nil, err
	}
	text, err := gogen.Source("p", code)
	if err != nil {
		return nil, err
	}
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, "", text, parser.ParseComments|parser.SkipObjectResolution)
	if err != nil {
		return nil, err
	}
	p.Function = out.function
	c := &filter{editor: editor{file: fset.File(file.Pos()), text: text}, Program: p, renamed: map[string]string{}, locals: names{}}
	c.locals.addAll(file)
	for name := range avoid {
		c.locals[name] = true
	}
	shared := map[string]string{} // the names that mean the same in all the declarations
	for _, spec := range file.Imports {
		imported, _ := strconv.Unquote(spec.Path.Value)
		shared[path.Base(imported)] = out.importName(imported, path.Base(imported))
	}
	for _, builtin := range []string{"Min", "Max"} {
		if name := strings.ToLower(builtin); out.pkg.Types.Scope().Lookup(name) != nil {
			shared[name] = out.helper(builtin)
		}
	}
	for _, decl := range file.Decls {
		if function, ok := decl.(*ast.FuncDecl); ok && function.Name.Name == f.Name() {
			c.main = function
		} else if name := nameOf(decl); name != "" && name != "_" {
			c.rest, shared[name] = append(c.rest, decl), out.names.fresh(name)
		}
	}
	extends := !isSignOfPolynomial(f)
	ast.Inspect(file, func(n ast.Node) bool {
		if selector, ok := n.(*ast.SelectorExpr); ok && selector.Sel.Name == "Load" && extends {
			c.replace(selector.Sel.Pos(), selector.Sel.End(), "LoadExtended")
		}
		return true
	})
	for _, decl := range c.rest {
		c.rename(decl, func(name string) string { return shared[name] })
	}
	c.rename(c.main, func(name string) string {
		if shared[name] == "" && avoid[name] && c.renamed[name] == "" && !isPredeclared(name) {
			c.renamed[name] = c.locals.fresh(name)
		}
		return shared[name] + c.renamed[name]
	})
	for _, field := range c.main.Type.Params.List {
		for _, name := range field.Names {
			c.params = append(c.params, c.edited(name.Pos(), name.End()))
		}
	}
	c.float = c.original(c.main.Type.Results.List[0].Pos(), c.main.Type.Results.List[0].End())
	return c, nil
}

// isSignOfPolynomial reports whether f does nothing but compare one polynomial with
// constants. An argument that is not finite then spoils every comparison, so the
// rounded outcome will do, and is quicker than the extended reals.
func isSignOfPolynomial(f *expr.Func) bool {
	g, err := graph.Of(f)
	if err != nil {
		return false
	}
	compared := ir.None
	for _, n := range g.Nodes {
		switch {
		case n.Op.IsArithmetic() && !slices.Contains([]ir.Op{ir.Add, ir.Sub, ir.Mul, ir.Neg}, n.Op):
			return false
		case n.Op.IsArithmetic() && slices.ContainsFunc(n.Operands(), func(arg ir.ID) bool { return g.Nodes[arg].Op == ir.Select }):
			return false
		case n.Op.Info().Class != ir.Comparison:
		case g.Nodes[n.Args[1]].Op != ir.Const || g.Nodes[n.Args[0]].Op == ir.Select || compared != ir.None && compared != n.Args[0]:
			return false
		default:
			compared = n.Args[0]
		}
	}
	return true
}

func transformed(f *expr.Func, form form) (Program, gogen.Program, error) {
	if form.isGuard {
		guarded, err := transform.Apply(f, beta.Dynamic())
		return Program{Original: f, Transformed: guarded}, guarded, err
	}
	corrected, err := transform.Correct(f)
	return Program{Original: f, Transformed: corrected.Filter()}, corrected, err
}

// nameOf returns the first name that decl declares, or "" for an import.
func nameOf(decl ast.Decl) string {
	if function, ok := decl.(*ast.FuncDecl); ok {
		return function.Name.Name
	}
	switch spec := decl.(*ast.GenDecl).Specs[0].(type) {
	case *ast.ValueSpec:
		return spec.Names[0].Name
	case *ast.TypeSpec:
		return spec.Name.Name
	}
	return ""
}

// rename replaces each identifier in n for which to gives a name, but for fields.
func (c *filter) rename(n ast.Node, to func(string) string) {
	ast.Inspect(n, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.SelectorExpr:
			c.rename(n.X, to)
			return false
		case *ast.Ident:
			if name := to(n.Name); name != "" && name != n.Name {
				c.replace(n.Pos(), n.End(), name)
			}
		}
		return true
	})
}

// statements returns the program's code, leaving by the given exit.
func (c *filter) statements(e exit) string {
	var returns []*ast.ReturnStmt
	ast.Inspect(c.main.Body, func(n ast.Node) bool {
		if r, ok := n.(*ast.ReturnStmt); ok {
			returns = append(returns, r)
		}
		_, isClosure := n.(*ast.FuncLit)
		return !isClosure
	})
	var text strings.Builder
	var restore string
	if c.locals["saved"] { // gogen has set the parameters aside
		restore = c.copyingBack(e.sources)
	}
	from := c.main.Body.Lbrace + 1
	value, err := c.locals.fresh("value"), c.locals.fresh("failure")
	for _, r := range returns {
		text.WriteString(c.edited(from, r.Pos()))
		from = r.End()
		first := c.edited(r.Results[0].Pos(), r.Results[0].End())
		_, notNumber := strconv.ParseFloat(first, 64)
		switch {
		case c.isAnswer(r):
			text.WriteString(e.answer(first, notNumber == nil))
		case len(r.Results) == 1:
			fmt.Fprintf(&text, "%sif %s, %s := %s; %[3]s == nil {\n%[5]s\n}\n%s", restore, value, err, first, e.answer(value, false), e.fallback)
		default:
			text.WriteString(restore + e.fallback)
		}
	}
	return strings.TrimSpace(text.String() + c.edited(from, c.main.Body.Rbrace))
}

func (c *filter) isAnswer(r *ast.ReturnStmt) bool {
	last := r.Results[len(r.Results)-1]
	return c.original(last.Pos(), last.End()) == "nil"
}

// copyingBack returns statements that give each source its parameter's value again.
// The compiler then need not keep the source in a register that the filter could use.
func (c *filter) copyingBack(sources map[string]string) (statements string) {
	for _, param := range c.params {
		if source := sources[param]; source != "" {
			statements += source + " = " + param + "\n"
		}
	}
	return statements
}

// add adds the function that holds c's statements, and the declarations that it needs.
func (out *output) add(c *filter, function string) {
	out.decls, out.programs = append(out.decls, function), append(out.programs, c.Program)
	texts := make([]string, len(c.rest))
	for i, decl := range c.rest {
		start := decl.Pos()
		if f, ok := decl.(*ast.FuncDecl); ok && f.Doc != nil {
			start = f.Doc.Pos()
		} else if g, ok := decl.(*ast.GenDecl); ok && g.Doc != nil {
			start = g.Doc.Pos()
		}
		texts[i] = c.edited(start, decl.End())
		if holder := c.holder; holder != "" {
			texts[i] = strings.Replace(texts[i], " "+c.main.Name.Name+" ", " "+holder+" ", 1) // in its comment
		}
	}
	// Without its returns, the code may not need gogen's errors.
	for i, text := range texts {
		others := function + strings.Join(texts[:i], "") + strings.Join(texts[i+1:], "")
		if strings.Contains(others, nameOf(c.rest[i])) {
			out.decls = append(out.decls, text)
		}
	}
}

// shown returns the lines of gogen's comment that show the program, if any.
func (c *filter) shown() string {
	_, program, ok := strings.Cut(c.original(c.main.Doc.Pos(), c.main.Doc.End()), "\n//\n")
	if !ok {
		return ""
	}
	return "//\n" + program + "\n"
}
