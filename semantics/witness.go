package semantics

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/analysis/boundary"
	"github.com/stablefp/stablefp/internal/ir"
	"github.com/stablefp/stablefp/internal/ir/graph"
)

// PreferChangedResult makes [FindWitness] spend all its attempts, if it must, on
// finding a witness on which the two runs also have clearly different results.
// Many tests change only the branch: both arms of a clamp agree at its edge.
//
// Results differ clearly if both runs have one, and they disagree in the first
// half of their digits. Results below 1 and below the largest argument are judged
// on the scale of the lesser of those, so that 0 and 1e-17 count as the same.
func PreferChangedResult() Option {
	return func(s *settings) error { s.preferChange = true; return nil }
}

// ErrNoWitness is the error of a search that found nothing. It does not prove
// that the tests are stable; package errbound can do that.
var ErrNoWitness = errors.New("semantics: no unstable input was found")

// A Witness is an input on which a test is unstable, and the two runs on it.
type Witness struct {
	Args []float64
	Comparison
}

// String returns the arguments and then the comparison.
func (w Witness) String() string { return fmt.Sprintf("%v: %v", w.Args, w.Comparison) }

// FindWitness searches for an input within ranges on which a test of f has one
// outcome in floating point and the other in real arithmetic: the paper's
// Definition 1, at a test that both runs reach. It returns [ErrNoWitness] if it
// finds none. The search bisects its way to the boundaries of f's comparisons
// and discrete operations, and gives the same answer every time. See [AtTest], [PreferChangedResult] and
// [WithAttempts].
//
// The ranges are read as by [WithRanges]; nil allows any finite input.
func FindWitness(f *expr.Func, ranges expr.Ranges, opts ...Option) (Witness, error) {
	g, s, err := prepare(f, opts)
	if err != nil {
		return Witness{}, err
	}
	box, err := boundary.NewBox(g.Program, ranges)
	if err != nil {
		return Witness{}, wrap(err)
	}
	var tests []ir.ID
	if s.test != nil {
		if tests = instancesOf(g, s.test); tests == nil {
			return Witness{}, fmt.Errorf("semantics: %s never evaluates the condition %s", g.Name, ir.Brief(s.test.String()))
		}
	}
	args, err := newSearch(g, s, box, tests).run()
	if err != nil {
		return Witness{}, err
	}
	c, err := Compare(f, args, opts...)
	if err != nil && (s.test == nil || s.cancelled() != nil) {
		return Witness{}, err
	}
	return Witness{args, c}, nil
}

// instancesOf returns the nodes that a condition stands for.
// An equation that the program lacks stands for the discrete operation on its left.
func instancesOf(g *graph.Graph, cond expr.Cond) []ir.ID {
	ids := nodesOf(g, cond)
	if c, ok := cond.(*expr.Comparison); ok && ids == nil && c.Op() == expr.OpEq {
		if left, ok := c.Left().(*expr.Operation); ok && ir.Op(left.Op()).IsDiscrete() {
			return nodesOf(g, left)
		}
	}
	return ids
}

func nodesOf(g *graph.Graph, cond expr.Node) (ids []ir.ID) {
	if id, ok := g.ID(cond); ok {
		return []ir.ID{id}
	}
	collect := func(matches func(expr.Node) bool) {
		g.Trace(func(n expr.Node, id ir.ID) {
			if op := g.Nodes[id].Op; (op.IsCond() || op.IsDiscrete()) && matches(n) {
				ids = append(ids, id)
			}
		})
	}
	if collect(func(n expr.Node) bool { return n == cond }); ids != nil {
		return ids
	}
	// It was built anew, like a condition of the source or one written out.
	if collect(func(n expr.Node) bool { return expr.Equal(n, cond) }); ids != nil {
		return ids
	}
	if id, ok := g.Find(cond); ok {
		return []ir.ID{id}
	}
	return nil
}

// A search keeps, for each comparison, an input that reaches it. Walking from
// there to its boundary both tries it and opens the way to those behind it.
type search struct {
	runs
	*settings
	walker *boundary.Walker
	rng    *rand.Rand
	tests  []ir.ID // nil for all

	wanted  []bool // the node is part of one of tests
	reaches map[ir.ID][]float64
	reached []ir.ID // the keys of reaches
	targets []ir.ID // those of them that are wanted

	realWork int64
}

func newSearch(g *graph.Graph, s *settings, box boundary.Box, tests []ir.ID) *search {
	rng := rand.New(rand.NewPCG(1, 2))
	wanted := make([]bool, len(g.Nodes))
	for _, id := range tests {
		wanted[id] = true
	}
	for id := g.Root; id >= 0; id-- {
		for _, arg := range g.Nodes[id].Operands() {
			wanted[arg] = wanted[arg] || wanted[id]
		}
	}
	return &search{
		runs: runs{Graph: g}, settings: s, walker: boundary.NewSpace(g.Program, box).Walker(rng), rng: rng,
		tests: tests, wanted: wanted, reaches: map[ir.ID][]float64{},
	}
}

// Work is counted in rough nanoseconds, the same on every machine.
const (
	attemptWork = 200_000
	nodeWork    = 30
)

// A witness with an argument like 1e-183 convinces nobody, so the search goes on
// for a few attempts in the hope of one whose exponents are all small.
const (
	plainExponent = 12
	extraAttempts = 50
)

// harmless ranks a witness that changes no result as if it had an exponent this
// much larger: a result that changes only near overflow is of less use.
const harmless = 64

func (s *search) run() (best []float64, err error) {
	args, attempts := make([]float64, len(s.Params)), s.attempts
	bestFlaws := 0
	if len(s.walker.Comparisons) == 0 {
		attempts = 1 // no comparison reads an argument
	}
	for attempt := 0; attempt < attempts && s.cancelled() == nil; attempt++ {
		if work := s.realWork + nodeWork*(s.walker.Work()+s.float.Work); work/attemptWork > int64(s.attempts) {
			break
		}
		s.move(args)
		if !s.isWitness(args) {
			continue
		}
		flaws := farthestExponent(args)
		if s.preferChange && !s.changesResult(args) {
			flaws += harmless
		}
		if best == nil || flaws < bestFlaws {
			if best, bestFlaws = slices.Clone(args), flaws; flaws <= plainExponent {
				break
			}
			if !s.preferChange {
				attempts = min(attempts, attempt+extraAttempts)
			}
		}
	}
	if err = s.cancelled(); err == nil && best == nil {
		err = ErrNoWitness
	}
	return best, err
}

// changesResult is asked after isWitness, whose runs it reads.
func (s *search) changesResult(args []float64) bool {
	float, floatErr := s.float.Value(s.Root)
	real, realErr := s.runs.real.Value(s.Root)
	if floatErr != nil || realErr != nil {
		return false
	}
	return boundary.DifferClearly(s.Format, float, real.Float64(), args)
}

func farthestExponent(args []float64) (farthest int) {
	for _, x := range args {
		_, exp := math.Frexp(x)
		farthest = max(farthest, exp, -exp)
	}
	return farthest
}

// move sets args to the next input to try.
func (s *search) move(args []float64) {
	s.walker.Scatter(args)
	from := s.reached
	if len(s.targets) > 0 && s.rng.IntN(4) > 0 {
		from = s.targets
	}
	if len(from) == 0 || s.rng.IntN(16) == 0 {
		return
	}
	// The latest to be reached are the deepest, so they get half of the attempts.
	const latest = 4
	if len(from) > latest && s.rng.IntN(2) == 0 {
		from = from[len(from)-latest:]
	}
	target := from[s.rng.IntN(len(from))]
	if !s.walker.Reaches(args, target) {
		fresh := s.rng.IntN(2 * len(args)) // half of the time, one argument stays new
		for i, x := range s.reaches[target] {
			if i != fresh {
				args[i] = x
			}
		}
	}
	s.walker.Approach(args, target)
}

// isWitness also notes the comparisons that args reach.
func (s *search) isWitness(args []float64) bool {
	s.float.Load(s.Program, args)
	s.runs.real.Load(s.Program, args, s.settings.real)
	test, _ := s.parting()
	s.realWork += s.runs.real.Work()

	kept := slices.Clone(args)
	for _, id := range s.walker.Comparisons {
		if !s.float.Reached(id) {
			continue
		}
		if s.reaches[id] == nil {
			if s.reached = append(s.reached, id); s.wanted[id] {
				s.targets = append(s.targets, id)
			}
		}
		s.reaches[id] = kept
	}
	if s.tests == nil {
		return test != ir.None
	}
	return slices.ContainsFunc(s.tests, func(id ir.ID) bool {
		differs, _ := s.disagree(id)
		return differs
	})
}
