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

// A partial is an operation that is defined only for some values of its operands.
type partial struct {
	Caveat
	operands []*Term
}

func (l *lifter) notePartial(at ast.Node, what string, operands ...*Term) {
	mayBeRounded := func(t *Term) bool { return t.Rounded || t.Sort == Other }
	if l.Mode == Rewriting && !l.state.dead && slices.ContainsFunc(operands, mayBeRounded) {
		reason := "a mended test may guard this " + what + ": its operand is still rounded, so it may give an infinity or NaN"
		l.partials = append(l.partials, partial{Caveat{Node: at, Call: l.inCall, Reason: reason}, operands})
	}
}

// findHazards lists the partial operations for which a mended test may be what keeps the
// operand in its domain. The test may come before or after: t := n/d; if d == 0 {…}. There
// are none if no float leaves the function, since within its tests a twin is exact.
func (l *lifter) findHazards() {
	if !l.result.Effects && !l.source.showsFloats(l.result.Decl.Object.Signature().Results(), false) {
		return
	}
	for _, p := range l.partials {
		if slices.ContainsFunc(l.result.Tests, func(t *Test) bool { return !t.Settled && mayConstrain(t, p.operands) }) {
			l.result.Hazards = addCaveat(l.result.Hazards, p.Caveat)
		}
	}
}

func hasLimitedDomain(mathFunction string) bool {
	return slices.Contains(strings.Fields("Mod Remainder Sqrt Pow Log Log2 Log10 Log1p Logb Asin Acos Acosh Atanh Gamma Lgamma Erfinv Erfcinv Y0 Y1"), mathFunction)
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
	case !hasLimitedDomain(name):
		return
	}
	if !isHarmless {
		l.notePartial(e, types.ExprString(e.Fun), args[0])
	}
}

// mayConstrain reports whether t reads a float that the operands are made from. Inputs are
// matched by name, since a store makes the next load of a field a new input.
func mayConstrain(t *Test, operands []*Term) bool {
	names := map[string]bool{}
	for _, input := range Inputs(false, t.Operands...) {
		names[input.Origin.Name] = true
	}
	return slices.ContainsFunc(Inputs(false, operands...), func(input *Term) bool {
		return input.Rounded || names[input.Origin.Name] // one whose formula is lost may be made from anything
	})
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
