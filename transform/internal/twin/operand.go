package twin

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/stablefp/stablefp/internal/lift"
)

// A site's program reads exact values. This file finds a way to pass each one.

// A way is how a value reaches a site.
type way int

const (
	inPlace  way = iota // its text gives it at the site
	hoisted             // it is copied before the statement that reads it
	wrapped             // it is copied by the expression that reads it
	branched            // it says whether a branch was entered, and is set there
)

type operand struct {
	way way
	input
	term *lift.Term
}

// A plan is a program for a site, or for one part of its value.
type plan struct {
	*lift.Builder
	part     lift.Part
	operands map[string]operand // by the name of the program's parameter
}

// newPlan returns a plan whose builder stops at the values that s can be given.
func (w *rewriter) newPlan(s *lift.Site, part lift.Part) *plan {
	p := &plan{Builder: &lift.Builder{Transformed: true, Real: true, Sort: lift.Float64}, part: part, operands: map[string]operand{}}
	if part.Sort.IsFloat() {
		p.Builder = &lift.Builder{Transformed: true, Sort: lift.FormatOf(part.Term)}
	}
	named, taken := map[*lift.Term]string{}, names{}
	p.Name = func(t *lift.Term) string {
		o, ok := w.operandFor(s, t)
		if !ok {
			return ""
		}
		// Values that are copied on different paths must be kept apart, even if they are equal.
		key := t
		if o.way == inPlace {
			key = t.Plain()
		}
		if named[key] == "" {
			named[key] = taken.fresh(identifierFor(o.text))
			p.operands[named[key]] = o
		}
		return named[key]
	}
	return p
}

func (w *rewriter) operandFor(s *lift.Site, t *lift.Term) (operand, bool) {
	var text string
	read := t.Read
	if read != nil {
		if text = w.original(read.Expr.Pos(), read.Expr.End()); read.Path != "" && !isPrimary(read.Expr) {
			text = "(" + text + ")"
		}
		text += read.Path
	}
	offer := func(way way, text string, at token.Pos) (operand, bool) {
		typ := w.typeAt(at, text)
		return operand{way, input{text, typ}, t}, typ != nil && lift.SortOf(typ) == t.Sort
	}
	if holders := s.Holders[t.Plain()]; len(holders) > 0 {
		if !slices.Contains(holders, text) {
			text = holders[0]
		}
		return offer(inPlace, text, s.Expr.Pos())
	}
	isHere := func(n ast.Node) bool { return w.enclosing(n.Pos()) == w.enclosing(s.Expr.Pos()) }
	switch {
	case t.Kind == lift.Input && t.Origin.Branch != nil:
		return operand{way: branched, input: input{text: "took"}, term: t}, isHere(t.Origin.Branch)
	case read == nil || !isHere(read.Expr) || read.Expr == s.Expr:
		return operand{}, false
	case read.Pure && s.Pure && read.IsWithin(s):
		return offer(inPlace, text, read.Expr.Pos())
	case read.Pure && read.Anchor != nil:
		return offer(hoisted, text, read.Expr.Pos())
	case read.Path == "" && !read.IsTarget:
		return offer(wrapped, text, read.Expr.Pos())
	}
	return operand{}, false
}

func isPrimary(e ast.Expr) bool {
	switch e.(type) {
	case *ast.Ident, *ast.SelectorExpr, *ast.IndexExpr, *ast.CallExpr, *ast.ParenExpr:
		return true
	}
	return false
}

type keptKey struct {
	at   ast.Node
	text string
}

// arguments makes the edits that bring p's operands to its site, and returns their text.
func (w *rewriter) arguments(p *plan, float string) (args []string) {
	for _, v := range p.Params {
		o := p.operands[v.Name()]
		if o.way != inPlace {
			o.text, o.typ = w.keep(o), types.Typ[types.Float64]
		}
		args = append(args, w.encode(o.text, o.typ, float))
	}
	return args
}

// keep returns the variable that o is copied to.
func (w *rewriter) keep(o operand) string {
	key, stem := keptKey{text: o.text}, "kept"
	switch o.way {
	case branched:
		key.at, stem = o.term.Origin.Branch, "took"
	case hoisted:
		key.at = o.term.Read.Anchor
	default:
		key.at = o.term.Read.Expr
	}
	if name := w.kept[key]; name != "" {
		return name
	}
	name, function := w.locals.numbered(stem), w.enclosing(key.at.Pos())
	w.kept[key], w.slots[function] = name, append(w.slots[function], name)
	switch o.way {
	case branched:
		w.insert(o.term.Origin.Anchor.Pos(), name+" = 0\n")
		w.insert(startOf(o.term.Origin.Branch), "\n"+name+" = 1;")
	case hoisted:
		w.insert(key.at.Pos(), name+" = "+w.encode(o.text, o.typ, "float64")+"\n")
	default:
		helper := "Keep"
		if o.term.Sort == lift.Bool {
			helper = "KeepTruth"
		}
		w.wrap(key.at, 1, w.helper(helper)+"(&"+name+", ", ")")
	}
	return name
}

// startOf returns the position just inside a block or a clause.
func startOf(branch ast.Stmt) token.Pos {
	switch branch := branch.(type) {
	case *ast.CaseClause:
		return branch.Colon + 1
	case *ast.CommClause:
		return branch.Colon + 1
	}
	return branch.(*ast.BlockStmt).Lbrace + 1
}
