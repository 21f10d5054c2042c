package lift

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/stablefp/stablefp/expr"
)

// A twin mends branches, and not values. So it can pass det != 0, which is true of
// the real number, and then divide by the rounded one, which is 0. This file finds
// the operations where that may happen.

// notePartial notes an operation that is defined only for some values of operand. It
// is a hazard if a test that a twin would mend may be what keeps operand among them.
func (l *lifter) notePartial(at ast.Node, what string, operand *Term) {
	if l.Mode != Rewriting || l.state.dead || !operand.Rounded {
		return
	}
	// A test guards it by a branch around it, or by choosing its operand.
	isConditional := l.state.path != nil || hasChoice(operand, map[*Term]bool{})
	if isConditional && slices.ContainsFunc(l.result.Tests, func(t *Test) bool { return !t.Settled && mayConstrain(t, operand) }) {
		reason := "a mended test guards this " + what + ", whose operand is still rounded: it may give an infinity or NaN"
		l.result.Hazards = addCaveat(l.result.Hazards, Caveat{Node: at, Call: l.inCall, Reason: reason})
	}
}

// noteDivision is notePartial for x/divisor. A divisor that has its real sign is harmless.
func (l *lifter) noteDivision(at ast.Node, divisor *Term) {
	if !keepsSign(divisor, map[*Term]bool{}) {
		l.notePartial(at, "division", divisor)
	}
}

// noteMathCall is notePartial for the functions of package math that have a limited domain.
func (l *lifter) noteMathCall(e *ast.CallExpr, name string, args []*Term) {
	isHarmless := false
	switch {
	case name == "Mod" || name == "Remainder":
		l.noteDivision(e, args[1])
		return
	case name == "Sqrt":
		isHarmless = keepsSign(args[0], map[*Term]bool{}) || isSumOfSquares(args[0], map[*Term]bool{})
	case name == "Pow":
		isHarmless = args[1].Kind == Constant && args[1].Number >= 0 && args[1].Number == float64(int(args[1].Number))
	case name == "Log" || name == "Log2" || name == "Log10":
		isHarmless = keepsSign(args[0], map[*Term]bool{})
	case !slices.Contains(strings.Fields("Log1p Asin Acos Acosh Atanh"), name):
		return
	}
	if !isHarmless {
		l.notePartial(e, types.ExprString(e.Fun), args[0])
	}
}

// mayConstrain reports whether t reads a float that operand is made from. Inputs are
// matched by name, since a store makes the next load of a field a new input.
func mayConstrain(t *Test, operand *Term) bool {
	names := map[string]bool{}
	for _, input := range Inputs(false, t.Operands...) {
		names[input.Origin.Name] = true
	}
	return slices.ContainsFunc(Inputs(false, operand), func(input *Term) bool {
		wasStored := input.Rounded && input.Origin.cell != nil // so it may be made from anything
		return wasStored || names[input.Origin.Name]
	})
}

func hasChoice(t *Term, seen map[*Term]bool) bool {
	if seen[t] {
		return false
	}
	seen[t] = true
	return t.Kind == Choice || slices.ContainsFunc(t.Args, func(arg *Term) bool { return hasChoice(arg, seen) })
}

// isSumOfSquares reports whether t cannot be negative, however it rounds.
func isSumOfSquares(t *Term, seen map[*Term]bool) bool {
	if t = t.Plain(); seen[t] {
		return true
	}
	seen[t] = true
	switch {
	case t.Kind == Constant:
		return t.Number >= 0
	case t.Kind == Conversion && t.Args[0].Sort.IsFloat():
		return isSumOfSquares(t.Args[0], seen)
	case t.Op == expr.OpAbs || t.Op == expr.OpMul && t.Args[0] == t.Args[1]:
		return true
	case t.Op == expr.OpAdd:
		return isSumOfSquares(t.Args[0], seen) && isSumOfSquares(t.Args[1], seen)
	}
	return false
}
