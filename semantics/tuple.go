package semantics

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/eval/realeval"
	"github.com/stablefp/stablefp/internal/ir"
	"github.com/stablefp/stablefp/semantics/internal/prune"
)

// A Flag says whether the real and the float run take the same path.
type Flag uint8

const (
	Stable   Flag = iota // they do
	Unstable             // they part
)

// String returns "stable" or "unstable".
func (f Flag) String() string {
	if f == Stable {
		return "stable"
	}
	return "unstable"
}

// A Tuple is the paper's conditional tuple: on an input that satisfies both
// conditions, the real run gives Real and the float run gives Float. No
// expression in it contains a conditional.
//
// Neither condition can say that a floor gives the same integer in both runs. So
// where the guards leave the runs together and a discrete operation might part
// them, there are two tuples that differ only in Flag; see [Tuple.Choices].
type Tuple struct {
	RealCond  expr.RealCond
	FloatCond expr.Cond
	// A run that ends in a warning or at a loop's limit has the result ⊥: the
	// zero RealNum, or a nil Num.
	Real  expr.RealNum
	Float expr.Num
	Flag  Flag

	real, float *path
	byChoices   bool
}

// Choices returns the discrete operations, as nodes of [expr.Func.Expanded], on
// which the flag depends. If there are any, a stable tuple holds only where each
// chooses the same in both runs, and an unstable one only where some does not.
func (t Tuple) Choices() (operations []expr.Num) {
	if t.byChoices {
		for _, id := range sharedChoices(t.real, t.float) {
			operations = append(operations, t.real.source.Num(id))
		}
	}
	return operations
}

// String returns the tuple in the paper's notation, ⟨η, η̃⟩s ↠ (r, r̃), with s for
// stable and u for unstable.
func (t Tuple) String() string {
	text := func(n expr.Node) string {
		if n == nil {
			return "⊥"
		}
		return n.String()
	}
	var choices string
	if t.byChoices {
		choices = fmt.Sprintf(", %s at %v", [...]string{Stable: "choosing alike", Unstable: "parting"}[t.Flag&1], t.Choices())
	}
	return fmt.Sprintf("⟨%v, %s%s⟩%.1s ↠ (%v, %s)", t.RealCond, text(t.FloatCond), choices, t.Flag, t.Real, text(t.Float))
}

// Holds reports whether args satisfy both conditions, as they were when the tuple
// was made. Of a program's tuples exactly one holds on each input, provided that
// the input is within any ranges given.
//
// The exception is an input that is not finite, or on which the real run meets a
// condition that has no outcome. Then no tuple holds, and those that wait on that
// outcome return an error that wraps [ErrUndefined], [ErrUndecidable] or [ErrTooLarge].
func (t Tuple) Holds(args ...float64) (bool, error) {
	if t.real == nil {
		return false, errors.New("semantics: the tuple was not made by Of or All")
	}
	source := t.real.source
	r, err := startRuns(source.Graph, &settings{real: realeval.Limits{Precision: source.precision}}, args)
	if err != nil {
		return false, err
	}
	defer r.release()
	if i := slices.IndexFunc(args, func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }); i >= 0 {
		return false, fmt.Errorf("semantics: %v is not finite, and so is %w", expr.Var(r.Params[i]), ErrUndefined)
	}
	if holds, _ := t.float.holds(r.float.Truth); !holds {
		return false, nil
	}
	holds, err := t.real.holds(r.real.Truth)
	if holds && t.byChoices {
		var parted bool
		parted, err = r.partAtAny(sharedChoices(t.real, t.float))
		holds = err == nil && parted == (t.Flag == Unstable)
	}
	return holds, r.explain(err)
}

func (r *runs) partAtAny(choices []ir.ID) (parted bool, unknown error) {
	for _, id := range choices {
		differs, err := r.chooseDifferently(id)
		if differs {
			return true, nil
		}
		unknown = cmp.Or(unknown, err)
	}
	return false, unknown
}

// holds tries p's conditions in order, so that each is one that the run needs.
func (p *path) holds(truth func(ir.ID) (bool, error)) (bool, error) {
	if p.before == nil {
		return true, nil
	}
	if holds, err := p.before.holds(truth); !holds {
		return false, err
	}
	outcome, err := truth(p.last.node)
	return err == nil && outcome == p.last.outcome, err
}

// ErrTooManyTuples is wrapped by the error of an [Of] that passes its limit.
var ErrTooManyTuples = errors.New("too many tuples")

// Of returns f's conditional tuples: the paper's Figure 1, with one tuple for
// each pair of a real path and a float path. They are ordered by real path and
// then by float path, a test's true outcome before its false one.
//
// It drops a pair whose conditions it finds contradictory: by their Boolean
// structure, by the order of the same two terms, by intervals, or because
// rounding cannot reverse that order. See [WithRanges] and [WithDecider]. A tuple
// that remains may still hold on no input.
//
// Of refuses a program with more tuples than [WithLimit] allows, or whose paths
// are so long that it would take as much work; [All] has no limit.
func Of(f *expr.Func, opts ...Option) ([]Tuple, error) {
	e, err := newEnumeration(f, opts)
	if err != nil {
		return nil, err
	}
	pairs, err := e.collect()
	if err != nil {
		return nil, err
	}
	tuples := make([]Tuple, len(pairs))
	for i, p := range pairs {
		if err := e.cancelled(); err != nil {
			return nil, err
		}
		tuples[i] = e.tuple(p)
	}
	return tuples, nil
}

// collect returns all the pairs, if they are within the limit.
//
// Where both runs have very many paths, one real path alone would use up the limit,
// and each float path is costly to find. So a first round pairs every real path
// with the same few float paths. That is quick, and passes the limit if so many do.
func (e *enumeration) collect() (pairs []pair, err error) {
	// The work allowed grows with the limit, and with each tuple found. A unit is about 25 ns.
	const leastWork, workPerAllowed, workPerFound = 1 << 24, 24, 40
	share := 2*int(math.Sqrt(float64(e.limit))) + 1
	if e.decider != nil { // which should be asked each thing once
		share = math.MaxInt
	}
	for more := true; more; share = math.MaxInt {
		e.maxWork, pairs, e.kept = e.work()+leastWork+workPerAllowed*min(int64(e.limit), 1<<50), pairs[:0], 0
		more, err = e.pairs(share, func(p pair) bool {
			pairs, e.maxWork = append(pairs, p), e.maxWork+workPerFound
			return len(pairs) <= e.limit
		})
		if err != nil {
			return nil, err
		}
		if len(pairs) > e.limit {
			return nil, fmt.Errorf("semantics: %w: %s has more than %d; use All or WithLimit", ErrTooManyTuples, e.Name, e.limit)
		}
	}
	return pairs, nil
}

// All yields the tuples that [Of] would return, finding each only when it is
// asked for. An error comes last, with the zero Tuple.
func All(f *expr.Func, opts ...Option) iter.Seq2[Tuple, error] {
	opts = slices.Clone(opts)
	return func(yield func(Tuple, error) bool) {
		e, err := newEnumeration(f, opts)
		if err == nil {
			_, err = e.pairs(math.MaxInt, func(p pair) bool { return yield(e.tuple(p), nil) })
		}
		if err != nil {
			yield(Tuple{}, err)
		}
	}
}

// A pair is a tuple in brief.
type pair struct {
	real, float *path
	flag        Flag
	byChoices   bool
}

func (e *enumeration) tuple(p pair) Tuple {
	real, float := e.spell(p.real, prune.Real), e.spell(p.float, prune.Float)
	return Tuple{expr.RCond(real), float, expr.R(p.real.result), p.float.result, p.flag, p.real, p.float, p.byChoices}
}
