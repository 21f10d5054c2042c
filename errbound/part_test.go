package errbound_test

import (
	"fmt"
	"math"
	"math/big"
	"testing"

	"github.com/stablefp/stablefp/errbound"
	"github.com/stablefp/stablefp/expr"
)

// checkParts holds each part to the values that the two runs gave it. A run that ends
// may have stopped short of an operation that needs it, so only whole runs count.
func (c *tally) checkParts(p *pair, parts []errbound.Part) error {
	root := p.real.g.Root
	if p.real.doubtful || p.real.eval(root).stopped() || p.float.eval(root).stopped() {
		return nil
	}
	// The pair has also evaluated what only the other run reaches.
	alone := [2]run{p.real, p.float}
	for i := range alone {
		alone[i].outcomes = make([]outcome, len(p.real.outcomes))
		alone[i].eval(root)
	}
	flipped := false
	for _, id := range p.reached {
		flipped = flipped || p.real.eval(id).truth != p.float.eval(id).truth
	}
	for _, part := range parts {
		id, _ := p.real.g.ID(part.Expr)
		real, float := alone[0].outcomes[id].value, alone[1].outcomes[id].value
		for _, x := range []*big.Rat{real, float} {
			if x != nil && !(atMost(x, part.Range.Hi, p.real.inexact) && atMost(new(big.Rat).Neg(x), -part.Range.Lo, p.real.inexact)) {
				return fmt.Errorf("%g is out of the range of %+v", approx(x), part)
			}
		}
		if real == nil || float == nil || p.parted || flipped {
			continue
		}
		off := minus(float, real)
		if off.Abs(off).Sign() != 0 {
			c.inexactParts++
		}
		isRelative := math.IsInf(part.Relative, 1) || approx(off) <= 1.000001*part.Relative*math.Abs(approx(real))+0x1p-190
		if !atMost(off, part.Error, p.real.inexact) || !isRelative {
			return fmt.Errorf("%g is off by %g in %+v", approx(real), approx(off), part)
		}
	}
	return nil
}

func TestPartsKeepTheirGuards(t *testing.T) {
	x, y, d, unused := expr.Var("x"), expr.Var("y"), expr.Var("d"), expr.Var("unused")
	inverse, never := expr.Div(expr.Const(1), d), expr.Mul(x, y)
	guarded := expr.If(expr.Gt(d, expr.Const(0.5)), inverse).ElseIf(expr.Gt(x, expr.Const(3)), never).Else(expr.Const(0))
	body := expr.LetAll([]expr.Variable{d, unused}, []expr.Num{expr.Sub(x, y), expr.Add(x, y)}, guarded)
	f := expr.Must(expr.NewFunc("f", []expr.Variable{x, y}, body))

	writtenOut := expr.Div(expr.Const(1), expr.Sub(x, y))
	parts := mustBound(t, f, cube(1, 2), errbound.WithParts(inverse, writtenOut, never, expr.Add(x, y))).Parts
	for _, p := range parts[:2] {
		if p.Range.Lo != 1 || math.Abs(p.Range.Hi-2) > 1e-15 || p.Error != 0x1p-53 || p.Share != 1 {
			t.Errorf("%+v", p)
		}
	}
	for _, p := range parts[2:] {
		if p.Range.Lo <= p.Range.Hi || p.Error != 0 || p.Share != 0 {
			t.Errorf("no run uses %+v", p)
		}
	}
	for _, stranger := range []expr.Num{expr.Sub(y, x), nil} {
		if _, err := errbound.Of(f, cube(1, 2), errbound.WithParts(stranger)); err == nil {
			t.Errorf("%v was taken for a part", stranger)
		}
	}
}

func TestSharesFindTheRoundingThatMatters(t *testing.T) {
	for body, want := range map[string]string{
		"(* (- (+ x 1024) 1024) y)":                      "x + 1024",
		"(if (< x y) (* x y) (- (+ (* x y) 1024) 1024))": "x*y + 1024",
		"(+ (* 1e-6 (+ x 1024)) (/ x y))":                "real(1e-06)*(x + 1024) + x/y",
		"(sqrt (fabs (- (+ x 1024) (+ 1023 2))))":        "x + 1024",
	} {
		var top errbound.Part
		total := 0.0
		for _, p := range mustBound(t, program(t, body), cube(1, 2), errbound.WithParts(), errbound.WithSteps(20_000)).Parts {
			if total += p.Share; p.Share > top.Share {
				top = p
			}
		}
		if fmt.Sprint(top.Expr) != want || math.Abs(total-1) > 1e-9 {
			t.Errorf("%s: the greatest share is that of %+v, and all come to %v", body, top, total)
		}
	}
}
