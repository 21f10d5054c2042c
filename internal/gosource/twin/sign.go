package twin

import (
	"fmt"
	"go/ast"
	"go/types"
	"maps"
	"slices"
	"strings"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/gosource/lift"
)

// shareSign looks for later sites that compare the same two numbers as the first,
// as d < 0 does after d > 0. If there are any, it has their order found once,
// before the first, and returns the other sites. Otherwise it returns them all.
func (w *rewriter) shareSign(sites []*lift.Site) []*lift.Site {
	first := sites[0]
	isPlain := func(s *lift.Site) bool {
		_, isBinary := s.Expr.(*ast.BinaryExpr)
		return isBinary && s.Refusal == "" && s.Pure && s.Value.Kind == lift.Comparison && len(s.Tests) == 1 &&
			types.Default(w.pkg.Info.TypeOf(s.Expr)) == types.Typ[types.Bool]
	}
	if !isPlain(first) {
		return sites
	}
	p := w.newPlan(first, lift.Part{Term: first.Value})
	x, y := p.Num(first.Value.Args[0]), p.Num(first.Value.Args[1])
	anchor := p.anchorFor(first)
	if p.Err != nil || anchor == nil {
		return sites
	}
	block := w.pkg.Types.Scope().Innermost(anchor.Pos() - 1)
	var sharing, others []*lift.Site
	for _, s := range sites {
		if isPlain(s) && slices.Equal(s.Value.Plain().Args, first.Value.Plain().Args) && block.Contains(s.Expr.Pos()) &&
			s.Expr.Pos() >= anchor.Pos() && w.enclosing(s.Expr.Pos()) == w.enclosing(first.Expr.Pos()) {
			sharing = append(sharing, s)
		} else {
			others = append(others, s)
		}
	}
	if len(sharing) < 2 || sharing[0] != first {
		return sites
	}
	name := w.names.numbered(stemOf(w.decl, w.form) + "Sign")
	zero := expr.Const(0)
	order := expr.If(expr.Gt(x, y), expr.Const(1)).ElseIf(expr.Lt(x, y), expr.Const(-1))
	body := order.Else(zero)
	if !w.form.isGuard { // the exact stage goes on past a NaN, and 0/0 compares as that does
		body = order.ElseIf(expr.Eq(x, y), zero).Else(expr.Div(zero, zero))
	}
	program, err := p.Func(name, body)
	if err != nil {
		return sites
	}
	c, err := w.newFilter(program, w.form, nil)
	if err != nil {
		return sites
	}
	statements := c.statements(exit{fallback: "return 2", answer: func(value string, isConstant bool) string {
		return "return " + w.decode(types.Typ[types.Float64], value, isConstant)
	}})
	w.add(c, fmt.Sprintf("%sfunc %s(%s) float64 {\n%s\n}", w.commentOn(c, name, "gives -1, 0, 1 or NaN, or 2 if it cannot, as the real order in", first.Expr), name, c.paramList(), statements))
	sign, args, helper := w.locals.numbered("sign"), w.arguments(p, c.float), "Decide"
	if w.form.isGuard {
		helper = "Confirm"
	}
	w.insert(anchor.Pos(), sign+" := "+name+"("+strings.Join(args, ", ")+")\n")
	for _, s := range sharing {
		w.wrap(s.Expr, 0, fmt.Sprintf("%s(%s%s, %[3]s %s 0, ", w.helper(helper), w.flagArgument(), sign, s.Value.Op), ")")
	}
	return others
}

// anchorFor returns a statement before which all p's operands are at hand, or nil.
// It is the one that holds s, or else one that reads them all: if d := …; d > 0.
func (p *plan) anchorFor(s *lift.Site) ast.Stmt {
	operands := slices.Collect(maps.Values(p.operands))
	if s.Anchor != nil && !slices.ContainsFunc(operands, func(o operand) bool {
		return o.way == wrapped || o.way == branched && o.term.Origin.Anchor == s.Anchor ||
			o.way == inPlace && len(s.Holders[o.term.Plain()]) == 0 && o.term.Read.Anchor != s.Anchor
	}) {
		return s.Anchor
	}
	var anchor ast.Stmt
	for _, o := range operands {
		if !o.isAsRead || !o.term.Read.Pure || o.term.Read.Anchor == nil || anchor != nil && o.term.Read.Anchor != anchor {
			return nil
		}
		anchor = o.term.Read.Anchor
	}
	return anchor
}
