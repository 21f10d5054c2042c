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
	cond   expr.Cond // the conjunction of all its decisions; nil until spelt

	grown bool
	next  []*path // what can follow, if the run goes on
	// Of a whole path:
	whole   bool
	failed  bool       // its result is ⊥
	result  expr.Num   // nil for ⊥, and until spelt
	tests   []decision // the guards of its conditionals
	choices []ir.ID    // the discrete nodes at which the runs might part, sorted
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

	facts   []prune.Fact // of the path being grown
	kept    int          // float paths that are remembered between real paths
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

var (
	errStopped = errors.New("the caller has had enough")
	errSkipped = errors.New("this real path has had its share")
)

// pairs calls yield with each tuple until it returns false. It gives each real
// path at most share tuples, and reports whether that left any out.
func (e *enumeration) pairs(share int, yield func(pair) bool) (skipped bool, err error) {
	floatRoot := &path{source: e.source, cond: expr.True()}
	realOutcomes := make([]int8, len(e.Nodes))
	err = e.walk(&path{source: e.source, cond: expr.True()}, prune.Real, nil, func(real *path, realFacts []prune.Fact) error {
		for _, test := range real.tests {
			realOutcomes[test.node] = sign(test.outcome)
		}
		left := share
		err := e.walk(floatRoot, prune.Float, slices.Grow(slices.Clip(realFacts), len(realFacts)), func(float *path, _ []prune.Fact) error {
			if dropped, err := e.ask(real, float); dropped || err != nil {
				return err
			}
			if left--; left < 0 {
				return errSkipped
			}
			p := pair{real: real, float: float}
			if real.failed != float.failed ||
				slices.ContainsFunc(float.tests, func(test decision) bool { return realOutcomes[test.node] == -sign(test.outcome) }) {
				p.flag = Unstable
			} else if p.byChoices = len(sharedChoices(real, float)) > 0; p.byChoices {
				if !yield(p) {
					return errStopped
				}
				p.flag = Unstable
			}
			if !yield(p) {
				return errStopped
			}
			return nil
		})
		if err == errSkipped {
			skipped, err = true, nil
		}
		for _, test := range real.tests {
			realOutcomes[test.node] = 0
		}
		return err
	})
	if err == errStopped {
		err = nil
	}
	return skipped, err
}

func sharedChoices(real, float *path) (shared []ir.ID) {
	for _, id := range float.choices {
		if _, both := slices.BinarySearch(real.choices, id); both {
			shared = append(shared, id)
		}
	}
	return shared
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

func (e *enumeration) work() int64 { return e.visits + e.replay.work + e.pruner.Work }

func (e *enumeration) checkEffort() error {
	if e.visits++; e.work() > e.maxWork {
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
	open, failed := e.follow(p, side)
	if open == ir.None {
		p.grown, p.whole, p.failed = true, true, failed
		p.tests, p.choices = slices.Clone(e.replay.tests), slices.Sorted(slices.Values(e.replay.choices))
		return nil, nil
	}
	e.facts = e.facts[:0]
	for q := p; q.before != nil; q = q.before {
		e.facts = append(e.facts, q.last.fact(side))
	}
	term := e.replay.term(open)
	for _, outcome := range []bool{true, false} {
		q, err := e.propagate(p, side, decision{open, term, outcome})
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
func (e *enumeration) propagate(p *path, side prune.Side, d decision) (*path, error) {
	if e.pruner.Refutes(append(e.facts, d.fact(side))) {
		return nil, nil
	}
	q := &path{source: p.source, before: p, last: d}
	paths := [2]*path{}
	paths[side] = q
	if dropped, err := e.ask(paths[prune.Real], paths[prune.Float]); dropped || err != nil {
		return nil, err
	}
	return q, nil
}

// follow replays p, and returns the condition that comes next; see replay.run.
func (e *enumeration) follow(p *path, side prune.Side) (open ir.ID, failed bool) {
	e.replay.start(side)
	for q := p; q.before != nil; q = q.before {
		e.replay.assume(q.last)
	}
	return e.replay.run()
}

// spell returns p's condition, which is true for nil. Expressions are the costly
// part of a path, so they are built only for one that somebody will see.
func (e *enumeration) spell(p *path, side prune.Side) expr.Cond {
	if p == nil {
		return expr.True()
	}
	if p.cond == nil {
		earlier := e.spell(p.before, side)
		e.follow(p.before, side)
		cond := e.replay.tree(p.last.node).(expr.Cond)
		if !p.last.outcome {
			cond = expr.Not(cond) // not the opposite comparison, which NaN would fail too
		}
		if p.cond = cond; p.before.before != nil {
			p.cond = expr.And(earlier, cond)
		}
	}
	if p.whole && !p.failed && p.result == nil {
		e.follow(p, side)
		p.result = e.replay.tree(e.Root).(expr.Num)
	}
	return p.cond
}

// ask puts the conditions of two paths to the user's decider, if there is one.
func (e *enumeration) ask(real, float *path) (contradictory bool, err error) {
	if e.decider == nil {
		return false, nil
	}
	if contradictory, err = e.decider(expr.RCond(e.spell(real, prune.Real)), e.spell(float, prune.Float)); err != nil {
		return false, fmt.Errorf("semantics: the decider failed: %w", err)
	}
	return contradictory, nil
}
