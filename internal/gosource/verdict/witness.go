package verdict

import (
	"errors"
	"math"
	"slices"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/analysis/boundary"
	"github.com/stablefp/stablefp/internal/gosource/lift"
	"github.com/stablefp/stablefp/internal/ir"
	"github.com/stablefp/stablefp/semantics"
)

// A Witness is an input on which a comparison has one outcome in floating point,
// and the other in real arithmetic.
type Witness struct {
	Inputs []Input
	// Sample is set if the inputs are the function's own arguments. It gives all
	// about them but their floats, of which those not among Inputs are 0.
	Sample *lift.Sample
	// Changes are the parts of the function's result that the two runs disagree on.
	Changes []Change

	exact []string
	skips bool // the function makes calls that were not lifted
}

// An Input is a value in a witness.
type Input struct {
	Name  string
	Value float64
	Sort  lift.Sort
}

// A Change is a part of a result. True is 1.
type Change struct {
	lift.Part
	Float, Real float64
}

// IsOrdinary reports whether every input is 0 or between 1e-9 and 1e9 in size.
func (w *Witness) IsOrdinary() bool {
	return !slices.ContainsFunc(w.Inputs, func(in Input) bool {
		return in.Value != 0 && (math.Abs(in.Value) < 1e-9 || math.Abs(in.Value) > 1e9)
	})
}

const lastPriority = 5

// priority is less for a witness that says more: 0 for a call that changes the result, 2 for
// one that changes a branch, and 4 for values of what the test loads. Inputs of extreme size add 1.
func (w *Witness) priority() int {
	rank := 0
	switch {
	case w == nil:
		return lastPriority + 1
	case w.Sample == nil:
		rank = 4
	case len(w.Changes) == 0:
		rank = 2
	}
	if !w.IsOrdinary() {
		rank++
	}
	return rank
}

// samples are the shapes of argument that are tried: a triangle, then a closed
// one, then a segment, then flat coordinates with a stride. The last is for
// functions that compute with their integers.
var samples = [...]lift.Sample{
	{Len: 3, Int: 1, Bool: true}, {Len: 4}, {Len: 2, Int: 2, Bool: true}, {Len: 8, Int: 2}, {Len: 3, Int: 1, Bool: true, FreeInts: true},
}

// A sampled is the function lifted whole, for one sample.
type sampled struct {
	*lift.Result // nil if it could not be
	sample       *lift.Sample
	tests        map[position][]*lift.Test
}

func (e *examination) sampled(i int) *sampled {
	if e.samples[i] == nil {
		s := &sampled{sample: &samples[i], tests: map[position][]*lift.Test{}}
		opts := lift.Options{Mode: lift.Whole, Sample: s.sample, UseInitialValues: true, Thorough: e.marks.Any, Skip: e.skip}
		if s.Result, _ = e.source.Lift(e.decl, opts); s.Result != nil {
			e.skip = s.Skipped
			for _, t := range s.Tests {
				if !t.Settled && t.Problem == "" {
					s.tests[e.positionOf(t)] = append(s.tests[e.positionOf(t)], t)
				}
			}
		}
		e.samples[i] = s
	}
	return e.samples[i]
}

// findWitness prefers arguments of the function, which show that the test can be
// reached. Failing those, it takes what the test loads as free inputs.
func (e *examination) findWitness(at position, tests []*lift.Test) (w *Witness, why error) {
	if w = e.searchSamples(at, slices.ContainsFunc(tests, readsInteger)); w != nil {
		return w, nil
	}
	why = errNotFound
	for _, t := range ends(tests) {
		if w, why = e.searchLocal(t); w != nil {
			break
		}
	}
	return w, why
}

// searchSamples returns the best witness among the function's arguments, or nil. A marked
// function is searched until none could be better. For any other the first witness will
// do, and two searches are all that it gets, beside those with free integers.
func (e *examination) searchSamples(at position, readsInteger bool) (best *Witness) {
	searches := 0
	isDone := func() bool { return best.priority() == 0 || best != nil && !e.marks.Any }
	for i, sample := range samples {
		isSpent := func() bool { return !e.marks.Any && searches >= 2 && !sample.FreeInts }
		if isSpent() || sample.FreeInts && !readsInteger {
			continue
		}
		s := e.sampled(i)
		for _, t := range ends(s.tests[at]) {
			if isDone() || isSpent() {
				break
			}
			w, searched := e.searchWhole(s, t)
			if searched {
				searches++
			}
			if w.priority() < best.priority() {
				best = w
			}
		}
		if othersAreAlike := s.Result == nil || !s.Sampled; othersAreAlike || isDone() {
			break
		}
	}
	return best
}

func readsInteger(t *lift.Test) bool {
	return slices.ContainsFunc(lift.Inputs(false, t.Operands...), func(in *lift.Term) bool { return in.Sort == lift.Int })
}

var errNotFound = errors.New("neither a proof nor a witness was found")

// ends returns the first and the last of the evaluations of a test.
func ends(tests []*lift.Test) []*lift.Test {
	if len(tests) <= 2 {
		return tests
	}
	return []*lift.Test{tests[0], tests[len(tests)-1]}
}

// searchLocal looks for values of what t loads on which it is unstable.
func (e *examination) searchLocal(t *lift.Test) (*Witness, error) {
	b, f, test, err := local(t, func(*lift.Term) bool { return true })
	if err != nil {
		return nil, err
	}
	args := e.search(b, f, test)
	if args == nil {
		return nil, errNotFound
	}
	w := &Witness{Inputs: inputsOf(b, args), exact: addLoaded(nil, t)}
	w.Inputs = slices.DeleteFunc(w.Inputs, func(in Input) bool { return in.Sort == lift.Bool })
	return w, nil
}

// inputsOf lists a program's arguments in the order in which the function meets them.
func inputsOf(b *lift.Builder, args []float64) (inputs []Input) {
	for _, i := range b.Order() {
		if b.Terms[i].Sort == lift.Int {
			args[i] = math.Floor(args[i])
		}
		inputs = append(inputs, Input{b.Params[i].Name(), args[i] + 0, b.Terms[i].Sort}) // Go has no constant −0
	}
	return inputs
}

func fromParams(t *lift.Term) string {
	if name := lift.FromArguments(t); name != "" && !t.Origin.IsGlobal() {
		return name
	}
	return ""
}

// searchWhole looks for arguments on which t is unstable, and then for ones on
// which the result changes too. It reports whether t could be searched at all.
func (e *examination) searchWhole(s *sampled, t *lift.Test) (w *Witness, searched bool) {
	b := &lift.Builder{Name: fromParams, Searched: true, Sort: lift.FormatOf(t.Operands...)}
	test := b.Test(t)
	if b.Err != nil {
		return nil, false
	}
	reached, zero := b.Cond(t.Reached), expr.Const(0)
	search := func(result expr.Stmt, opts ...semantics.Option) []float64 {
		f, err := b.Func("test", expr.If(whereConversionsFit(reached, b), expr.If(test, result).Else(result)).Else(zero))
		if err != nil {
			return nil
		}
		return e.search(b, f, test, opts...)
	}
	args := search(zero)
	if args == nil {
		return nil, true
	}
	w = &Witness{Inputs: inputsOf(b, args), Sample: s.sample, skips: s.Skips}

	// Unequal weights keep two changes from cancelling in the sum.
	var parts []lift.Part
	sum := zero
	for _, part := range s.Results() {
		if part.Kind != lift.Constant {
			parts = append(parts, part)
			sum = expr.Add(sum, expr.Mul(expr.Const(float64(len(parts))), b.Num(part.Term)))
		}
	}
	if len(parts) == 0 {
		return w, true
	}
	returning := func(n expr.Num) expr.Stmt { return expr.If(b.Cond(s.Returns), n).Else(expr.Warning()) }
	if args = search(returning(sum), semantics.PreferChangedResult()); args == nil {
		return w, true
	}
	better := &Witness{Inputs: inputsOf(b, args), Sample: s.sample, skips: s.Skips}
	for _, part := range parts {
		f, err := b.Func("result", returning(b.Num(part.Term)))
		if err != nil {
			continue
		}
		if change, ok := changeIn(part, f, args); ok {
			better.Changes = append(better.Changes, change)
		}
	}
	if better.priority() <= w.priority() {
		return better, true
	}
	return w, true
}

// whereConversionsFit adds to cond that each conversion to a narrow or unsigned integer is
// within its type. The program gives the whole integer part, and elsewhere Go does not.
func whereConversionsFit(cond expr.Cond, b *lift.Builder) expr.Cond {
	for _, t := range b.Truncations {
		if isNarrow := t.Fits.Lo >= math.MinInt32; isNarrow {
			cond = expr.And(cond, expr.Ge(t.Integer, expr.Const(t.Fits.Lo)), expr.Le(t.Integer, expr.Const(t.Fits.Hi)))
		}
	}
	return cond
}

// changeIn runs f, which gives a part of the result, and reports whether another branch clearly changes it.
func changeIn(part lift.Part, f *expr.Func, args []float64) (Change, bool) {
	c, err := semantics.Compare(f, args)
	if bothReturn := err == nil && c.FloatErr == nil && c.RealErr == nil; !bothReturn || c.Flag != semantics.Unstable {
		return Change{}, false
	}
	real := c.Real.Float64()
	return Change{part, c.Float, real}, !math.IsInf(real, 0) && boundary.DifferClearly(ir.Format(f.Format()), c.Float, real, args)
}
