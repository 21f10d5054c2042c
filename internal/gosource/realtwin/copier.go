package realtwin

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"os"
	"strconv"
	"strings"
)

const exactPath = "github.com/stablefp/stablefp/transform/exact"

// A copier makes one pass over a function, and returns its new text. That is the old text,
// with the new text of each part in its place, so comments and line breaks stay.
type copier struct {
	*function
	*family
	info        *types.Info
	frame       *frame              // of the function or literal that is being rewritten
	delayedCall *ast.CallExpr       // that of the go or defer statement that is being rewritten
	caseTexts   map[ast.Expr]string // what a switch has made of its cases

	// needsEffect says that the current statement must have a call of Effect before it,
	// and isPastEffect that one has run already, so that no trial gets here.
	needsEffect, isPastEffect bool
	// These count what has been met, so that a caller can tell whether a part of the text has any.
	impureCalls, questions, funcValues int
}

func newCopier(f *function) *copier {
	c := &copier{function: f, family: f.owner, info: f.owner.pkg.Info, frame: new(frame), caseTexts: map[ast.Expr]string{}}
	if f.decl != nil {
		c.info = f.decl.Package.Info
	}
	return c
}

func (c *copier) typeOf(e ast.Expr) types.Type {
	if t := c.info.TypeOf(e); t != nil {
		return c.subst(t)
	}
	return types.Typ[types.Invalid]
}

// block notes that the function's text cannot stand in the generated file. The pass goes
// on, since its callers still need to know whether it computes.
func (c *copier) block(at ast.Node, reason string) {
	if c.obstacle != nil {
		return
	}
	if c.obstacle = (&note{text: reason}); at != nil {
		c.obstacle.pos = at.Pos()
	} else if c.decl != nil {
		c.obstacle.pos = c.decl.Syntax.Pos()
	}
}

// brief returns the start of e's text, for a note.
func brief(e ast.Expr) string {
	if text := []rune(types.ExprString(e)); len(text) > 60 {
		return string(text[:59]) + "…"
	}
	return types.ExprString(e)
}

func (c *copier) notCopied(e ast.Expr, why string) {
	if e != nil {
		c.notes = append(c.notes, note{pos: e.Pos(), text: brief(e) + ", " + why})
	}
}

// effect has the current statement end a trial.
func (c *copier) effect() {
	c.needsEffect, c.isImpure = true, true
	c.impureCalls++
}

func (c *copier) mayBeTrial() bool { return !c.needsEffect && !c.isPastEffect }

// original returns the text between two positions.
func (c *copier) original(from, to token.Pos) string {
	file := c.source.Fset.File(from)
	if c.texts[file] == nil {
		c.texts[file], _ = os.ReadFile(file.Name())
	}
	if text := c.texts[file]; file.Offset(to) <= len(text) {
		return string(text[file.Offset(from):file.Offset(to)])
	}
	c.block(nil, "its file cannot be read")
	return ""
}

// replaced returns the text between two positions, with texts in place of parts.
func replaced[N ast.Node](c *copier, from, to token.Pos, parts []N, texts []string) string {
	var text strings.Builder
	for i, part := range parts {
		text.WriteString(c.original(from, part.Pos()) + texts[i])
		from = part.End()
	}
	return text.String() + c.original(from, to)
}

// splice returns the text of n, with what change gives for each of its children.
func (c *copier) splice(n ast.Node, change func(child ast.Node) string) string {
	var children []ast.Node
	var texts []string
	ast.Inspect(n, func(child ast.Node) bool {
		if _, isComment := child.(*ast.CommentGroup); child != nil && child != n && !isComment {
			children, texts = append(children, child), append(texts, change(child))
		}
		return child == n
	})
	return replaced(c, n.Pos(), n.End(), children, texts)
}

// plainly returns the text of n, in which each value is plain.
func (c *copier) plainly(n ast.Node) string {
	return c.splice(n, func(child ast.Node) string {
		switch child := child.(type) {
		case ast.Expr:
			return c.plain(child)
		case ast.Stmt:
			return c.stmt(child)
		}
		return c.plainly(child)
	})
}

// verbatim returns the text of a type or a constant, in which only names change.
func (c *copier) verbatim(n ast.Node) string {
	switch n := n.(type) {
	case *ast.Ident:
		return c.ident(n)
	case *ast.SelectorExpr:
		if c.isQualified(n) {
			return c.ident(n.Sel)
		}
	}
	return c.splice(n, c.verbatim)
}

func (c *copier) isQualified(e *ast.SelectorExpr) bool {
	first, _ := e.X.(*ast.Ident)
	_, ok := c.info.Uses[first].(*types.PkgName)
	return ok
}

// ident returns the text for what id names.
func (c *copier) ident(id *ast.Ident) string {
	object := c.info.Uses[id]
	if object == nil {
		object = c.info.Defs[id]
	}
	if object == nil || id.Name == "_" {
		return c.local(id.Name)
	}
	_, isTypeName := object.(*types.TypeName)
	_, isLabel := object.(*types.Label)
	switch {
	case isTypeParamName(object):
		return enclosed(c.typeText(c.subst(object.Type())))
	case isLabel:
		return id.Name
	case object.Parent() == nil: // a field or a method
		if !c.canName(object) {
			c.block(id, id.Name+" is not exported")
		}
		return id.Name
	case isLocal(object):
		return c.local(id.Name)
	case object.Pkg() == nil && c.decl.Package != c.pkg && c.pkg.Types.Scope().Lookup(id.Name) != nil:
		c.block(id, "this package hides "+id.Name)
	case strings.HasPrefix(id.Name, "_C") && object.Pkg() != nil && object.Pkg().Scope().Lookup("_Cgo_ptr") != nil:
		c.block(id, "it uses cgo")
	case object.Pkg() == nil || object.Pkg() == c.pkg.Types:
		return id.Name
	case !c.canName(object):
		if named, ok := object.(*types.Const); ok {
			return c.constantText(named)
		}
		if isTypeName && object.(*types.TypeName).IsAlias() {
			return enclosed(c.typeText(object.Type()))
		}
		c.block(id, id.Name+" is not exported")
	}
	return c.global(object)
}

// constantText returns the value of a constant that cannot be named.
func (c *copier) constantText(named *types.Const) string {
	basic, _ := named.Type().Underlying().(*types.Basic)
	text := named.Val().ExactString()
	switch {
	case basic.Info()&types.IsComplex != 0:
		c.block(nil, named.Name()+" is not exported")
	case basic.Kind() == types.UntypedRune:
		text = "'\\x00' + " + text
	case basic.Info()&types.IsFloat != 0:
		text = floatText(constant.ToFloat(named.Val()))
	}
	if text += " /* " + named.Name() + " */"; basic.Info()&types.IsUntyped != 0 {
		return "(" + text + ")"
	}
	return c.typeText(named.Type()) + "(" + text + ")"
}

// floatText returns a float constant whose value is just x, and a short one if there is one.
func floatText(x constant.Value) string {
	nearest, _ := constant.Float64Val(x)
	for _, format := range []byte("gx") {
		text := strconv.FormatFloat(nearest, format, -1, 64)
		if !strings.ContainsAny(text, ".ep") {
			text += ".0"
		}
		if read := constant.MakeFromLiteral(text, token.FLOAT, 0); read.Kind() == constant.Float && constant.Compare(read, token.EQL, x) {
			return text
		}
	}
	if strings.Contains(x.ExactString(), "p") {
		return x.ExactString()
	}
	// Both parts are floats, since an integer constant may have only 512 bits.
	return strings.Replace(x.ExactString(), "/", ".0/", 1) + ".0"
}

// name returns a name that the new text needs, and renames any variable that would hide it.
func (c *copier) name(name string) string {
	if c.locals[name] {
		learn(c.function, c.renamed, name)
	}
	return name
}

// local returns the new name of something that the function declares.
func (c *copier) local(name string) string {
	if c.renamed[name] {
		return c.temp(name + "_")
	}
	return name
}

// temp returns a name that hides nothing.
func (c *copier) temp(name string) string {
	for c.locals[name] || c.pkg.Types.Scope().Lookup(name) != nil {
		name += "_"
	}
	return name
}

func (c *copier) imported(path, name string) string { return c.name(c.host.ImportAs(path, name)) }

func (c *copier) global(object types.Object) string {
	if from := object.Pkg(); from != nil && from != c.pkg.Types {
		return c.imported(from.Path(), from.Name()) + "." + object.Name()
	}
	return c.name(object.Name())
}

func (c *copier) exact(name string) string { return c.imported(exactPath, "exact") + "." + name }

// run returns a method or field of the receiver of the copies.
func (c *copier) run(name string) string { return c.name(c.re) + "." + name }

func (c *copier) receiver() string { return "func (" + c.name(c.re) + " " + c.typeName + ") " }
