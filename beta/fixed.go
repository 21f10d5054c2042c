package beta

import (
	"fmt"
	"maps"
	"math"
	"math/big"
	"slices"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/analysis/margin"
	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
	"github.com/stablefp/stablefp/internal/ir/graph"
)

// Fixed returns the paper's Example 1 with your own bounds, such as those of
// another tool. The guarantee then rests on them: for inputs in ranges, each
// expression must be finite and within its ε of its real value. Inputs outside
// ranges give the warning; with nil ranges, all finite inputs are accepted.
//
// Each side of each comparison needs an ε, but for constants and parameters. A
// key is the side as it was built, an equal tree, or a let-bound variable that
// stands for it. If several keys fit a side, the largest ε counts.
//
// So does each operand that decides a discrete operation, such as [expr.Floor].
// Any ε may assume that those inside it chose as real arithmetic does, so the
// integer that one gives needs none.
func Fixed(ranges expr.Ranges, epsilons map[expr.Num]float64) Abstraction {
	return fixed{maps.Clone(ranges), maps.Clone(epsilons)}
}

type fixed struct {
	ranges   expr.Ranges
	epsilons map[expr.Num]float64
}

func (a fixed) Prepare(f *expr.Func) (Rule, expr.Cond, error) {
	g, err := graphOf(f)
	if err != nil {
		return nil, nil, err
	}
	for key, epsilon := range a.epsilons {
		if !(epsilon >= 0) || math.IsInf(epsilon, 0) {
			return nil, nil, fmt.Errorf("beta: the ε of %s is %v; it must be finite and not negative", ir.Brief(fmt.Sprint(key)), epsilon)
		}
	}
	if err := a.checkNames(g.Params); err != nil {
		return nil, nil, err
	}
	domain, err := inRanges(g, a.ranges)
	if err != nil {
		return nil, nil, err
	}
	supplied := a.bySide(g)
	rule := Lift(func(c *expr.Comparison) (Pair, error) {
		id, err := findTest(g, c)
		if err != nil {
			return Pair{}, err
		}
		epsilon, err := supplied.total(g, id, g.Nodes[id].Operands()...)
		return withEpsilon(g.Format, c, epsilon), err
	})
	return withChoices(g, rule, func(id ir.ID) (expr.Cond, error) {
		var epsilons [2]float64
		n := &g.Nodes[id]
		for i, arg := range n.Operands() {
			if slices.Contains(n.Deciders(), arg) {
				var err error
				if epsilons[i], err = supplied.total(g, id, arg); err != nil {
					return nil, err
				}
			}
		}
		return margin.SameChoiceWithin(g, id, epsilons), nil
	}), domain, nil
}

// sideEpsilons holds the user's ε for each operand of a test that has one.
type sideEpsilons map[ir.ID]float64

// total bounds the sum of the errors of some operands of test.
func (s sideEpsilons) total(g *graph.Graph, test ir.ID, sides ...ir.ID) (float64, error) {
	total := new(big.Rat)
	for _, side := range sides {
		epsilon, ok := s[side]
		n := &g.Nodes[side]
		if !ok && n.Op != ir.Const && n.Op != ir.Param && !n.Op.GivesInteger() {
			role := "a side of the test"
			if g.Nodes[test].Op.IsDiscrete() {
				role = "which decides"
			}
			return 0, fmt.Errorf("beta: Fixed has no ε for %s, %s %s", g.Brief(side), role, g.Brief(test))
		}
		total.Add(total, new(big.Rat).SetFloat64(epsilon))
		if n.Real != nil && epsilon == 0 {
			rounding := new(big.Rat).SetFloat64(n.Value)
			total.Add(total, rounding.Abs(rounding.Sub(rounding, n.Real)))
		}
	}
	return interval.OfRat(total).Hi, nil
}

// checkNames refuses what looks like a misspelt range, which would leave a
// parameter unchecked. Spare ranges alone are fine: functions may share them.
func (a fixed) checkNames(params []string) error {
	stranger, found := ir.Stranger(params, a.ranges)
	for _, name := range params {
		if _, ranged := a.ranges[name]; found && !ranged {
			return fmt.Errorf("beta: %v has a range but is not a parameter, and the parameter %v has none", expr.Var(stranger), expr.Var(name))
		}
	}
	return nil
}

// bySide returns the ε of each operand of a test that some key stands for.
func (a fixed) bySide(g *graph.Graph) sideEpsilons {
	spellings := map[ir.ID]map[expr.Node]bool{}
	for _, n := range g.Nodes {
		if n.Op.Info().Class == ir.Comparison || n.Op.IsDiscrete() {
			for _, side := range n.Operands() {
				spellings[side] = map[expr.Node]bool{g.Tree(side): true}
			}
		}
	}
	g.Trace(func(n expr.Node, id ir.ID) {
		if spellings[id] != nil {
			spellings[id][n] = true
		}
	})
	byHash := map[uint64][]expr.Num{}
	for key := range a.epsilons {
		byHash[g.Hash(key)] = append(byHash[g.Hash(key)], key)
	}
	supplied := sideEpsilons{}
	for side, trees := range spellings {
		for tree := range trees {
			for _, key := range byHash[g.Hash(tree)] {
				if expr.Equal(key, tree) {
					supplied[side] = max(supplied[side], a.epsilons[key])
				}
			}
		}
	}
	return supplied
}
