package semantics

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/analysis/boundary"
	"github.com/stablefp/stablefp/internal/ir"
	"github.com/stablefp/stablefp/internal/ir/graph"
	"github.com/stablefp/stablefp/semantics/internal/prune"
)

// A path is the start of a run, or a whole one, in one arithmetic. Paths form a
// tree that is grown on demand.
type path struct {
	source *source
	before *path // nil for the empty path
	last   decision
	cond   expr.Cond // the conjunction of all its decisions

	grown bool
	next  []*path // what can follow, if the run goes on
	// Of a whole path:
	whole  bool
	result expr.Num   // nil for ⊥
	tests  []decision // the guards of its conditionals
}

// A decision is the outcome of a condition.
type decision struct {
	node    ir.ID // in the program
	term    ir.ID // in the pruner: the same, with its conditionals resolved
	outcome bool
}

// A source is what a tuple needs in order to be evaluated.
type source struct {
	*graph.Graph
	precision uint
}

// An enumeration finds the tuples of one program.
//
// Figure 1 builds unstable tuples from the branches' stable ones, and so loses a
// float path that no real run takes. Here each arithmetic has its own paths, and
// a tuple is any pair. Each input follows one path of each, hence one tuple.
type enumeration struct {
	*source
	*settings
	pruner *prune.Pruner
	replay *replay

	kept    int // float paths that are remembered between real paths
	visits  int64
	maxWork int64
}

// maxKept bounds the memory of a long iteration.
const maxKept = 1 << 15

func newEnumeration(f *expr.Func, opts []Option) (*enumeration, error) {
	g, s, err := prepare(f, opts)
	if err != nil {
		return nil, err
	}
	box, err := boundary.NewBox(g.Program, s.ranges)
	if err != nil {
		return nil, wrap(err)
	}
	pruner := prune.New(g.Program, box)
	return &enumeration{
		source: &source{g, s.real.Precision}, settings: s,
		pruner: pruner, replay: newReplay(g, s, pruner), maxWork: math.MaxInt64,
	}, nil
}

var errStopped = errors.New("the caller has had enough")

// pairs calls yield with each tuple until it returns false.
func (e *enumeration) pairs(yield func(pair) bool) error {
	floatRoot := &path{source: e.source, cond: expr.True()}
	realOutcomes := make([]int8, len(e.Nodes))
	err := e.walk(&path{source: e.source, cond: expr.True()}, prune.Real, nil, func(real *path, realFacts []prune.Fact) error {
		for _, test := range real.tests {
			realOutcomes[test.node] = sign(test.outcome)
		}
		err := e.walk(floatRoot, prune.Float, slices.Grow(slices.Clip(realFacts), len(realFacts)), func(float *path, _ []prune.Fact) error {
			if dropped, err := e.ask(real.cond, float.cond); dropped || err != nil {
				return err
			}
			p := pair{real, float, Stable}
			if (real.result == nil) != (float.result == nil) ||
				slices.ContainsFunc(float.tests, func(test decision) bool { return realOutcomes[test.node] == -sign(test.outcome) }) {
				p.flag = Unstable
			}
			if !yield(p) {
				return errStopped
			}
			return nil
		})
		for _, test := range real.tests {
			realOutcomes[test.node] = 0
		}
		return err
	})
	if err == errStopped {
		return nil
	}
	return err
}

func sign(outcome bool) int8 {
	if outcome {
		return 1
	}
	return -1
}

// walk visits the whole paths that extend p and agree with facts, which include p's own.
func (e *enumeration) walk(p *path, side prune.Side, facts []prune.Fact, visit func(*path, []prune.Fact) error) error {
	if err := e.checkEffort(); err != nil {
		return err
	}
	next, err := e.grow(p, side)
	if err != nil {
		return err
	}
	if p.whole {
		return visit(p, facts)
	}
	for _, q := range next {
		facts := append(facts, q.last.fact(side))
		// grow has checked each side alone. Only a linked test adds to that.
		if side == prune.Float && e.pruner.IsLinked(q.last.term) && e.pruner.Refutes(facts) {
			continue
		}
		if err := e.walk(q, side, facts, visit); err != nil {
			return err
		}
	}
	return nil
}

func (d decision) fact(side prune.Side) prune.Fact {
	return prune.Fact{Cond: d.term, Side: side, Holds: d.outcome}
}

func (e *enumeration) checkEffort() error {
	if e.visits++; e.visits+e.replay.work+e.pruner.Work > e.maxWork {
		return fmt.Errorf("semantics: %w: the paths of %s take more work than a limit of %d allows; use All or WithLimit",
			ErrTooManyTuples, e.Name, e.limit)
	}
	return e.cancelled()
}

// grow returns the paths that are one decision longer than p, or marks p as whole.
func (e *enumeration) grow(p *path, side prune.Side) (next []*path, err error) {
	if p.grown {
		return p.next, nil
	}
	var facts []prune.Fact
	e.replay.start(side)
	for q := p; q.before != nil; q = q.before {
		e.replay.assume(q.last)
		facts = append(facts, q.last.fact(side))
	}
	open, failed := e.replay.run()
	if open == ir.None {
		p.grown, p.whole, p.tests = true, true, slices.Clone(e.replay.tests)
		if !failed {
			p.result = e.replay.tree(e.Root).(expr.Num)
		}
		return nil, nil
	}
	term, cond := e.replay.term(open), e.replay.tree(open).(expr.Cond)
	for _, outcome := range []bool{true, false} {
		q, err := e.propagate(p, side, facts, decision{open, term, outcome}, cond)
		if err != nil {
			return nil, err
		}
		if q != nil {
			next = append(next, q)
		}
	}
	if side == prune.Float && e.kept < maxKept {
		p.grown, p.next = true, next
		e.kept += len(next)
	}
	return next, nil
}

// propagate is the paper's condition propagation operator, for one arithmetic:
// p under one more condition, or nil if that is contradictory.
func (e *enumeration) propagate(p *path, side prune.Side, facts []prune.Fact, d decision, cond expr.Cond) (*path, error) {
	if e.pruner.Refutes(append(facts, d.fact(side))) {
		return nil, nil
	}
	if !d.outcome {
		cond = expr.Not(cond) // not the opposite comparison, which NaN would fail too
	}
	if p.before != nil {
		cond = expr.And(p.cond, cond)
	}
	conds := [...]expr.Cond{prune.Real: expr.True(), prune.Float: expr.True()}
	conds[side] = cond
	if dropped, err := e.ask(conds[prune.Real], conds[prune.Float]); dropped || err != nil {
		return nil, err
	}
	return &path{source: p.source, before: p, last: d, cond: cond}, nil
}

// ask puts two conditions to the user's decider, if there is one.
func (e *enumeration) ask(real, float expr.Cond) (contradictory bool, err error) {
	if e.decider == nil {
		return false, nil
	}
	if contradictory, err = e.decider(expr.RCond(real), float); err != nil {
		return false, fmt.Errorf("semantics: the decider failed: %w", err)
	}
	return contradictory, nil
}
