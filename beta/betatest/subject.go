package betatest

import (
	"errors"
	"strconv"

	"github.com/stablefp/stablefp/beta"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/eval/floateval"
	"github.com/stablefp/stablefp/internal/eval/realeval"
	"github.com/stablefp/stablefp/internal/ir"
	"github.com/stablefp/stablefp/internal/ir/graph"
	"github.com/stablefp/stablefp/transform"
)

// A subject is one program, and all that an abstraction claims about it.
type subject struct {
	f       *expr.Func
	graph   *graph.Graph
	domain  predicate
	claims  map[ir.ID]claim
	checked int
}

type claim struct {
	pair     beta.Pair
	pos, neg predicate
}

// A predicate is a condition as a function that gives 1 or 0.
type predicate struct{ *expr.Func }

func (p predicate) holds(args []float64) bool {
	result, _ := p.Eval(args...)
	return result == 1
}

// prepare transforms f, and records what the abstraction is asked on the way.
func prepare(f *expr.Func, a beta.Abstraction) (*subject, error) {
	g, err := graph.Of(f)
	if err != nil {
		return nil, err
	}
	rule, domain, err := a.Prepare(f)
	if err != nil {
		return nil, err
	}
	if rule == nil {
		return nil, errors.New("the abstraction gave a nil rule")
	}
	var problems []error
	compile := func(c expr.Cond) predicate {
		compiled, err := f.WithBody(expr.If(c, expr.Const(1)).Else(expr.Const(0)))
		problems = append(problems, err)
		return predicate{compiled}
	}
	if domain == nil {
		domain = expr.True()
	}
	s := &subject{f: f, graph: g, domain: compile(domain), claims: map[ir.ID]claim{}}
	_, err = transform.Apply(f, beta.Rule(func(guard expr.Cond) (beta.Pair, error) {
		pair, err := rule(guard)
		if id, ok := g.ID(guard); ok && err == nil {
			s.claims[id] = claim{pair, compile(pair.Pos), compile(pair.Neg)}
		}
		return pair, err
	}))
	return s, errors.Join(append(problems, err)...)
}

// check follows the float run for as long as the real run goes with it, which is
// as far as a rule must be right.
func (s *subject) check(args []float64) *Counterexample {
	for _, x := range args {
		if x-x != 0 {
			return nil
		}
	}
	if !s.domain.holds(args) {
		return nil
	}
	r := run{s, args, floateval.New(s.graph.Program, args), realeval.New(s.graph.Program, args, realeval.Limits{Precision: 512}), map[ir.ID]bool{}}
	r.float.Value(s.graph.Root) // a failure only ends the path
	for _, guard := range r.float.Tests {
		if s.graph.Nodes[guard].Op.IsDiscrete() {
			// Apply checks these itself, and a rule may assume that they agree.
			float, _ := r.float.Choice(guard)
			if real, err := r.real.Choice(guard); err != nil || float == nil || real.Cmp(float) != 0 {
				break
			}
			continue
		}
		if found := r.check(guard); found != nil {
			return found
		}
		float, _ := r.float.Truth(guard)
		if real, err := r.real.Truth(guard); err != nil || real != float {
			break
		}
	}
	return nil
}

type run struct {
	*subject
	args  []float64
	float *floateval.Evaluator
	real  *realeval.Evaluator
	seen  map[ir.ID]bool
}

// check tests the claim about id, or else those about the operands that the float run evaluates.
func (r run) check(id ir.ID) *Counterexample {
	if r.seen[id] {
		return nil
	}
	r.seen[id] = true
	n := &r.graph.Nodes[id]
	c, asked := r.claims[id]
	if !asked {
		if n.Op.Info().Class != ir.Connective {
			return nil
		}
		left, _ := r.float.Truth(n.Args[0])
		if found := r.check(n.Args[0]); found != nil || n.Op == ir.Not || left == (n.Op == ir.Or) {
			return found
		}
		return r.check(n.Args[1])
	}
	float, _ := r.float.Truth(id)
	real, err := r.real.Truth(id)
	found := &Counterexample{
		Func: r.f, Args: r.args, Guard: r.graph.Cond(id), Pair: c.pair,
		float: strconv.FormatBool(float), real: strconv.FormatBool(real),
	}
	if errors.Is(err, realeval.ErrUndefined) {
		found.real = "undefined"
	} else if err != nil {
		return nil
	}
	r.checked++
	switch {
	case c.pos.holds(r.args) && (err != nil || !float || !real):
		found.Property = 1
	case c.neg.holds(r.args) && (err != nil || float || real):
		found.Property = 2
	default:
		return nil
	}
	return found
}
