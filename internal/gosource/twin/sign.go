package twin

import (
	"go/ast"
	"go/types"
	"maps"
	"slices"
	"strings"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/codegen"
	"github.com/stablefp/stablefp/internal/gosource/lift"
)

// shareSign looks for later sites that compare the same two numbers as the first,
// as d < 0 does after d > 0. If there are any, it has their order found once,
// before the first, and returns the other sites. Otherwise it returns them all.
//
//	sign1 := fExactSign1(a, b, c)
//	if stablefpDecide(sign1, sign1 > 0, d > 0) {
func (w *rewriter) shareSign(sites []*lift.Site) []*lift.Site {
	first := sites[0]
	if !w.isPlainComparison(first) {
		return sites
	}
	p := w.newPlan(first, lift.Part{Term: first.Value})
	x, y := p.Num(first.Value.Args[0]), p.Num(first.Value.Args[1])
	anchor := p.anchorFor(first)
	if p.Err != nil || anchor == nil {
		return sites
	}
	var sharing, others []*lift.Site
	for _, s := range sites {
		if w.isPlainComparison(s) && slices.Equal(s.Value.Plain().Args, first.Value.Plain().Args) && w.seesWhatPrecedes(anchor, s.Expr) {
			sharing = append(sharing, s)
		} else {
			others = append(others, s)
		}
	}
	if len(sharing) < 2 || sharing[0] != first {
		return sites
	}
	call, err := w.writeSign(first, p, x, y)
	if err != nil {
		return sites
	}
	sign, helper := w.locals.numbered("sign"), "Decide"
	if w.form.isGuard {
		helper = "Confirm"
	}
	w.insert(anchor.Pos(), sign+" := "+call+"\n")
	for _, s := range sharing {
		realOutcome := sign + " " + s.Value.Op.String() + " 0"
		w.wrap(s.Expr, 0, w.helper(helper)+"("+w.flagArgument()+sign+", "+realOutcome+", ", ")")
	}
	return others
}

// isPlainComparison reports whether s is x < y or the like, of type bool and with no effects.
func (w *rewriter) isPlainComparison(s *lift.Site) bool {
	_, isBinary := s.Expr.(*ast.BinaryExpr)
	isOneTest := isBinary && s.Refusal == "" && s.Value.Kind == lift.Comparison && len(s.Tests) == 1
	return isOneTest && s.Pure && types.Default(w.pkg.Info.TypeOf(s.Expr)) == types.Typ[types.Bool]
}

// seesWhatPrecedes reports whether a variable declared just before anchor is in scope at e, in the same function.
func (w *rewriter) seesWhatPrecedes(anchor ast.Stmt, e ast.Expr) bool {
	block := w.pkg.Types.Scope().Innermost(anchor.Pos() - 1)
	return block.Contains(e.Pos()) && e.Pos() >= anchor.Pos() && w.enclosing(e.Pos()) == w.enclosing(anchor.Pos())
}

// writeSign writes the function that orders x and y, and returns a call of it.
func (w *rewriter) writeSign(first *lift.Site, p *plan, x, y expr.Num) (call string, err error) {
	zero := expr.Const(0)
	order := expr.If(expr.Gt(x, y), expr.Const(1)).ElseIf(expr.Lt(x, y), expr.Const(-1))
	body := order.Else(zero)
	if !w.form.isGuard { // the exact stage goes on past a NaN, and 0/0 compares as that does
		body = order.ElseIf(expr.Eq(x, y), zero).Else(expr.Div(zero, zero))
	}
	name := w.names.numbered(stemOf(w.decl, w.form) + "Sign")
	program, err := p.Func(name, body)
	if err != nil {
		return "", err
	}
	c, err := w.newFilter(program, w.form, nil)
	if err != nil {
		return "", err
	}
	head := start{Name: name, Params: c.paramList(), Source: oneLine(first.Expr), Listing: c.Listing()}
	err = w.addTest(head.text("sign"), c, codegen.Exit{
		Function: name,
		Fallback: "return 2",
		Answer: func(value string, isConstant bool) string {
			return "return " + w.decode(types.Typ[types.Float64], value, isConstant)
		},
	})
	if err != nil {
		return "", err
	}
	return name + "(" + strings.Join(w.arguments(p, c.Float), ", ") + ")", nil
}

// anchorFor returns a statement before which all p's operands are at hand, or nil.
// It is the one that holds s, or else one that reads them all: if d := …; d > 0.
func (p *plan) anchorFor(s *lift.Site) ast.Stmt {
	operands := slices.Collect(maps.Values(p.operands))
	if s.Anchor != nil && !slices.ContainsFunc(operands, func(o operand) bool { return !o.isReadyBefore(s) }) {
		return s.Anchor
	}
	var anchor ast.Stmt
	for _, o := range operands {
		canReadEarly := o.isAsRead && o.term.Read.Pure && o.term.Read.Anchor != nil
		if !canReadEarly || anchor != nil && o.term.Read.Anchor != anchor {
			return nil
		}
		anchor = o.term.Read.Anchor
	}
	return anchor
}

// isReadyBefore reports whether o has its value before the statement that holds s.
func (o operand) isReadyBefore(s *lift.Site) bool {
	switch o.way {
	case wrapped: // it is copied only as that statement runs
		return false
	case branched:
		return o.term.Origin.Anchor != s.Anchor
	case inPlace:
		return len(s.Holders[o.term.Plain()]) > 0 || o.term.Read.Anchor == s.Anchor
	}
	return true
}
