package twin

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/stablefp/stablefp/internal/gosource/lift"
)

// A site's program reads exact values. This file finds a way to pass each one.

// A way is how a value reaches a site.
type way int

const (
	inPlace  way = iota // its text gives it at the site: test(…, p.X)
	hoisted             // it is copied before the statement that reads it: kept1 = p.X
	wrapped             // it is copied by the expression that reads it: keep(&kept1, next())
	branched            // it says whether a branch was entered, and is set there: took1 = 1
)

// An operand is one input of a site's program, and how it gets there.
type operand struct {
	way way
	input
	term     *lift.Term
	aspect   lift.Aspect
	isAsRead bool // its text is that of the term's Read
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
	// A float keeps the bits of its format, but an integer is the same in any.
	if part.Sort.IsFloat() && !part.IsFloor() {
		p.Builder = &lift.Builder{Transformed: true, Sort: lift.FormatOf(part.Term)}
	}
	named, taken := map[operandKey]string{}, names{}
	p.Name = func(t *lift.Term) string { return p.NameAspect(t, lift.Itself) }
	p.NameAspect = func(t *lift.Term, aspect lift.Aspect) string {
		o, ok := w.operandFor(s, t)
		if !ok {
			return ""
		}
		o.aspect = aspect
		key := o.key()
		if named[key] == "" {
			named[key] = taken.fresh(identifierFor(o.text) + aspectHelpers[aspect])
			p.operands[named[key]] = o
		}
		return named[key]
	}
	return p
}

// operandFor returns the cheapest way to bring the value of t to s. It reports false if there
// is none. The builder then takes t apart, and asks again for each of its operands.
func (w *rewriter) operandFor(s *lift.Site, t *lift.Term) (operand, bool) {
	var text string
	read := t.Read
	if read != nil {
		if text = w.original(read.Expr.Pos(), read.Expr.End()); read.Path != "" && !isPrimary(read.Expr) {
			text = "(" + text + ")"
		}
		text += read.Path
	}
	offer := func(way way, offered string, at token.Pos) (operand, bool) {
		typ := w.typeAt(at, offered)
		o := operand{way: way, input: input{offered, typ}, term: t, isAsRead: offered == text}
		return o, typ != nil && lift.SortOf(typ) == t.Sort
	}
	if holders := s.Holders[t.Plain()]; len(holders) > 0 {
		return offer(inPlace, holders[max(slices.Index(holders, text), 0)], s.Expr.Pos())
	}
	// A copy goes to a variable of the function or literal that holds the site.
	isHere := func(n ast.Node) bool { return w.enclosing(n.Pos()) == w.enclosing(s.Expr.Pos()) }
	switch {
	case t.Kind == lift.Input && t.Origin.Branch != nil:
		return operand{way: branched, input: input{text: "took"}, term: t}, isHere(t.Origin.Branch)
	case read == nil || !isHere(read.Expr) || read.Expr == s.Expr:
		return operand{}, false
	case read.Pure && s.Pure && read.IsWithin(s): // it can be evaluated again
		return offer(inPlace, text, read.Expr.Pos())
	case read.Pure && read.Anchor != nil:
		return offer(hoisted, text, read.Expr.Pos())
	case read.Path == "" && !read.IsTarget: // a call can stand in its place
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

// Operands with one key are one value. Equal values that are copied on different
// paths have different keys.
type operandKey struct {
	at     ast.Node // where it is copied
	text   string
	aspect lift.Aspect
}

func (o operand) key() operandKey {
	switch o.way {
	case branched:
		return operandKey{at: o.term.Origin.Branch}
	case hoisted:
		return operandKey{o.term.Read.Anchor, o.text, o.aspect}
	case wrapped:
		return operandKey{at: o.term.Read.Expr, aspect: o.aspect}
	}
	return operandKey{text: o.text, aspect: o.aspect}
}

// arguments makes the edits that bring p's operands to its site, and returns their text.
func (w *rewriter) arguments(p *plan, float string) (args []string) {
	for _, v := range p.Params {
		o := p.operands[v.Name()]
		if o.way == inPlace {
			args = append(args, w.encodeOperand(o, float))
		} else {
			args = append(args, w.encode(w.keep(o), types.Typ[types.Float64], float))
		}
	}
	return args
}

// aspectHelpers names the helper that gives each aspect of a value.
var aspectHelpers = map[lift.Aspect]string{lift.Remainder: "Remainder", lift.SignBit: "SignBit"}

func (w *rewriter) encodeOperand(o operand, float string) string {
	if o.aspect == lift.Itself {
		return w.encode(o.text, o.typ, float)
	}
	return w.encode(w.helper(aspectHelpers[o.aspect])+"("+o.text+")", types.Typ[types.Float64], float)
}

// keep returns the variable that o is copied to.
func (w *rewriter) keep(o operand) string {
	key, stem := o.key(), "kept"
	if o.way == branched {
		stem = "took"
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
		w.insert(key.at.Pos(), name+" = "+w.encodeOperand(o, "float64")+"\n")
	default:
		helper := "Keep" + aspectHelpers[o.aspect]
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
