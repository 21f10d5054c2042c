// Package gappa has Gappa prove bounds on a program's round-off. It is the engine
// of certify.Gappa; docs/method/certificates.md explains its method.
//
// A program is taken apart into claims, each about an expression without
// conditionals (claim.go). Gappa is asked for each one's bound, box by box
// (search.go). Then all are written as one script (script.go), which counts only
// once Gappa has accepted it (run.go).
package gappa

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/stablefp/stablefp/errbound"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/analysis/roundoff"
	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
	"github.com/stablefp/stablefp/internal/ir/graph"
)

// Limits on a program's size. Gappa's time grows with the product of the two.
const (
	maxNodes  = 1000
	maxClaims = 128
)

// A Certificate is a script that Gappa has accepted, and the bounds that it states.
type Certificate struct {
	Script    string
	Sides     map[ir.ID]float64
	Result    float64
	ResultErr error // why Result is infinite, if it is
}

// A Refusal says what keeps a program from having a certificate.
type Refusal string

func (r Refusal) Error() string { return string(r) }

func refuse(format string, args ...any) error { return Refusal(fmt.Sprintf(format, args...)) }

// A prover makes one certificate.
type prover struct {
	*roundoff.Settings
	source *graph.Graph
	ranges expr.Ranges

	flat   ir.Builder // the source's expressions, with each conditional replaced by an arm
	origin []ir.ID    // for each node of flat, one of source that it stands for
	exact  []bool     // for each node of flat, whether both runs give it one value
	cases  []cases    // for each node of source
}

// Certify bounds the sides of g's tests and, if it can, g's result.
func Certify(g *graph.Graph, ranges expr.Ranges, settings *roundoff.Settings) (*Certificate, error) {
	p := &prover{Settings: settings, source: g, ranges: ranges}
	if err := p.checkArguments(); err != nil {
		return nil, err
	}
	p.flatten()
	sides, claims, err := p.claimsOfSides()
	if err != nil {
		return nil, err
	}
	if err := p.bound(claims); err != nil {
		return nil, err
	}
	results, resultErr := p.claimsOf(g.Root, true, len(claims))
	if resultErr == nil {
		resultErr = p.bound(results)
	}
	switch {
	case resultErr == nil:
		claims = append(claims, results...)
	case len(sides) == 0 || !errors.As(resultErr, new(Refusal)) && !errors.Is(resultErr, errbound.ErrRange):
		return nil, resultErr
	}
	return p.confirm(sides, claims, resultErr)
}

func (p *prover) checkArguments() error {
	for _, name := range p.source.Params {
		if r := p.ranges[name]; !(r.Lo <= r.Hi) {
			return fmt.Errorf("%w: [%v, %v] for %v is reversed or NaN", errbound.ErrRange, r.Lo, r.Hi, expr.Var(name))
		}
	}
	switch {
	case len(p.Assumed) > 0:
		return refuse("the option Assuming, whose condition beta.Fixed would not check")
	case len(p.source.Nodes) > maxNodes:
		return refuse("a program of more than %d nodes", maxNodes)
	}
	return nil
}

// confirm has Gappa check the whole script. Gappa stops improving a fact when the
// gain is small, so there it may end a little above what it found for one box.
func (p *prover) confirm(sides []ir.ID, claims []*claim, resultErr error) (*Certificate, error) {
	var answer answer
	for _, slack := range []float64{1, 1 + 0x1p-9, 1 + 0x1p-5, 1.25} {
		c := &Certificate{Sides: map[ir.ID]float64{}, ResultErr: resultErr}
		for _, side := range sides {
			c.Sides[side] = 0
		}
		if resultErr != nil {
			c.Result = math.Inf(1)
		}
		for _, claim := range claims {
			claim.stated = min(interval.MulUp(claim.found, slack), math.MaxFloat64)
			if claim.isResult {
				c.Result = max(c.Result, claim.stated)
			} else {
				c.Sides[claim.about] = max(c.Sides[claim.about], claim.stated)
			}
		}
		c.Script = p.summary(c, sides) + p.script(claims)
		var err error
		if answer, err = run(p.Context, c.Script); err != nil {
			return nil, err
		} else if answer.proved {
			return c, nil
		}
	}
	return nil, refuse("bounds that Gappa found box by box, but did not confirm as a whole (%s)", answer.brief())
}

// claimsOfSides returns the operands that beta.Fixed takes an ε for, and their claims.
func (p *prover) claimsOfSides() (sides []ir.ID, claims []*claim, err error) {
	for id, n := range p.source.Nodes {
		if n.Op.Info().Class != ir.Comparison && !n.Op.IsDiscrete() {
			continue
		}
		if n.Op.IsDiscrete() && p.cases[id].err != nil {
			return nil, nil, p.cases[id].err
		}
		for _, side := range n.Operands() {
			isLeaf := len(p.source.Nodes[side].Operands()) == 0 && len(p.cases[side].list) > 0
			if slices.Contains(sides, side) || isLeaf && p.exact[p.cases[side].list[0].node] {
				continue
			}
			more, err := p.claimsOf(side, false, len(claims))
			if err != nil {
				return nil, nil, err
			}
			sides, claims = append(sides, side), append(claims, more...)
		}
	}
	return sides, claims, nil
}
