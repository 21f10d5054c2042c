package transform

import (
	"slices"

	"github.com/stablefp/stablefp/expr"
)

// catchesNonFinite returns a test for the parameters that body needs no check
// on: those whose being infinite or NaN already makes it warn, by its ranges or
// because every margin becomes infinite.
func catchesNonFinite(params []expr.Variable, body expr.Stmt) func(expr.Variable) bool {
	a := spoilage{params: params[:min(len(params), 64)], numbers: map[expr.Node]spoiled{}, outcomes: map[expr.Node]cases{}}
	var warns cases
	// A loop could pass its limit before the warning is reached.
	if !slices.Contains(slices.Collect(expr.Preorder(body)), expr.Node(expr.LoopLimit())) {
		warns = a.refuses(body)
	}
	return func(v expr.Variable) bool { return a.bit(v)&warns.high&warns.low != 0 }
}

type spoilage struct {
	params   []expr.Variable
	numbers  map[expr.Node]spoiled
	outcomes map[expr.Node]cases
}

// cases has a bit for each parameter being +Inf or NaN, and one for −Inf or NaN.
type cases struct{ high, low uint64 }

var always = cases{^uint64(0), ^uint64(0)}

func (c cases) or(d cases) cases  { return cases{c.high | d.high, c.low | d.low} }
func (c cases) and(d cases) cases { return cases{c.high & d.high, c.low & d.low} }

type spoiled struct {
	by   uint64 // the parameters that make the number non-finite
	sign int    // 1 if it is never negative, -1 if never positive
}

func (a *spoilage) bit(n expr.Node) uint64 {
	if v, ok := n.(expr.Variable); ok {
		if i := slices.Index(a.params, v); i >= 0 {
			return 1 << i
		}
	}
	return 0
}

// refuses returns cases in which the condition n is false, or the statement n warns.
func (a *spoilage) refuses(n expr.Node) cases {
	result, ok := a.outcomes[n]
	if ok {
		return result
	}
	switch n := n.(type) {
	case *expr.Conditional:
		result = a.refuses(n.Else())
		for _, b := range n.Branches() {
			result = result.and(a.refuses(b.Guard).or(a.refuses(b.Then)))
		}
	case *expr.Connective:
		if args := n.Args(); n.Op() == expr.OpAnd {
			result = a.refuses(args[0]).or(a.refuses(args[1]))
		} else if n.Op() == expr.OpOr {
			result = a.refuses(args[0]).and(a.refuses(args[1]))
		}
	case *expr.Comparison:
		switch n.Op() {
		case expr.OpLt, expr.OpLe:
			result = a.notBelow(n.Left(), n.Right(), n.Op() == expr.OpLt)
		case expr.OpGt, expr.OpGe:
			result = a.notBelow(n.Right(), n.Left(), n.Op() == expr.OpGt)
		}
	default:
		if n == expr.False() || n == expr.Warning() {
			result = always
		}
	}
	a.outcomes[n] = result
	return result
}

// notBelow returns cases in which x is +Inf, y is −Inf or either is NaN, so that
// x < y fails; and so does x ≤ y, if the other side is a constant.
func (a *spoilage) notBelow(x, y expr.Num, strict bool) (result cases) {
	if _, constant := y.(*expr.Constant); strict || constant {
		if result.high = a.bit(x); a.number(x).sign > 0 {
			result = cases{a.number(x).by, a.number(x).by}
		}
	}
	if _, constant := x.(*expr.Constant); strict || constant {
		if result.low |= a.bit(y); a.number(y).sign < 0 {
			result = result.or(cases{a.number(y).by, a.number(y).by})
		}
	}
	return result
}

func (a *spoilage) number(n expr.Num) spoiled {
	result, ok := a.numbers[n]
	if ok {
		return result
	}
	switch n := n.(type) {
	case expr.Variable:
		result.by = a.bit(n)
	case *expr.Constant:
		if x, _ := n.Float64(); x >= 0 {
			result.sign = 1
		}
	case *expr.Operation:
		switch args := n.Args(); n.Op() {
		case expr.OpNeg:
			result = spoiled{a.number(args[0]).by, -a.number(args[0]).sign}
		case expr.OpAbs:
			result = spoiled{a.number(args[0]).by, 1}
		case expr.OpAdd, expr.OpSub, expr.OpMul:
			x, y := a.number(args[0]), a.number(args[1])
			result.by = x.by | y.by
			if n.Op() != expr.OpSub && x.sign > 0 && y.sign > 0 || n.Op() == expr.OpMul && args[0] == args[1] {
				result.sign = 1
			}
		}
	}
	a.numbers[n] = result
	return result
}
