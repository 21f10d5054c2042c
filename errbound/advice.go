package errbound

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/analysis/roundoff"
	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
	"github.com/stablefp/stablefp/internal/ir/graph"
)

// An Arithmetic is a way to compute a function.
type Arithmetic int

const (
	// NoneProved says that none of the others is proved to meet the error.
	NoneProved Arithmetic = iota
	// Float32 is binary32, with the inputs rounded to it.
	Float32
	// Float64 is binary64.
	Float64
	// Accurate is transform.Accurate, of the function in binary64.
	Accurate
)

// String returns "none", "float32", "float64" or "accurate".
func (a Arithmetic) String() string {
	if a < NoneProved || a > Accurate {
		return fmt.Sprintf("Arithmetic(%d)", int(a))
	}
	return [...]string{"none", "float32", "float64", "accurate"}[a]
}

// An Advice is the cheapest way that is proved to meet an error.
type Advice struct {
	Arithmetic Arithmetic
	// Float32Inputs are parameters that may all be stored as float32 at once, while
	// the arithmetic is Float64. It is empty for any other arithmetic.
	Float32Inputs []string
	// Error bounds the error if the advice is followed whole, whichever way the tests
	// go. For NoneProved it is the least bound that was found, which may be +Inf.
	// Accurate may also return an error in place of a result, as at a tie that it cannot decide.
	Error float64
	// MayWarn is true if some run may end in the function's own warning. It has no
	// result, so Error does not cover it.
	MayWarn bool
}

// String returns the advice as a sentence.
func (a Advice) String() string {
	var text string
	switch a.Arithmetic {
	case NoneProved:
		text = "nothing is proved to meet the error; at best"
	case Accurate:
		text = "use transform.Accurate;"
	default:
		text = "compute in " + a.Arithmetic.String()
		if len(a.Float32Inputs) > 0 {
			text += ", and store as float32: " + strings.Join(a.Float32Inputs, ", ")
		}
		text += ";"
	}
	text += " the error is at most " + roundedUp(a.Error)
	if a.MayWarn {
		text += ", in the runs that do not end in a warning"
	}
	return text
}

// maxStorageTrials limits the analyses that look for inputs to store as float32.
const maxStorageTrials = 24

// Advise finds the cheapest arithmetic in which f's result is proved to be within maxError
// of the real one, for inputs within ranges, on stable and unstable paths alike. A run
// that may pass a loop's limit meets no error.
//
// The inputs are those of [Of]: values of f's own format, whose rounding to a narrower one
// counts as error. With [RoundedInputs] they are real numbers, which must then be supplied
// in the advised format. Accurate is advised only for exact inputs, since it cannot mend theirs.
//
// A model from [expr.WithAccuracy] says nothing of another format. So a function
// that relies on one is not advised to change its format.
//
// It takes up to 27 times as long as Of, and its errors are those of Of in binary64.
func Advise(f *expr.Func, ranges expr.Ranges, maxError float64, opts ...Option) (Advice, error) {
	maxError = float64(maxError) // so that a caller's product is rounded here
	failed := Advice{Error: math.Inf(1)}
	if !(maxError >= 0) || math.IsInf(maxError, 1) {
		return failed, fmt.Errorf("errbound: the error to meet is %v; it must be finite and not negative", maxError)
	}
	given, err := newAnalysis(f, ranges, opts)
	if err != nil {
		return failed, err
	}
	s := *given.settings
	s.ViaFloat64 = s.Rounded
	ad := adviser{f: f, ranges: ranges, settings: s, body: given.graph.Num(given.graph.Root), maxError: maxError}
	for op := range given.graph.Accuracy {
		ad.setsModel = ad.setsModel || given.graph.Has(op)
	}
	wide, report, err := ad.try(Float64, nil)
	if err != nil {
		return failed, err
	}
	ad.mayWarn = report.MayWarn
	hasRange := interval.Interval(report.Range).IsFinite() && !report.MayPassLimit
	advice := wide
	if narrow, _, _ := ad.try(Float32, nil); ad.accepts(narrow) {
		advice = narrow
	} else if wide.Error <= maxError {
		advice = ad.withStorage(wide)
	} else if exactInputs := !s.Rounded && len(s.Uncertainty) == 0; exactInputs && hasRange {
		// A correctly rounded result is off by at most half an ulp.
		ulp := ir.Binary64.Ulp(interval.Interval(report.Range).Mag())
		advice.Arithmetic, advice.Error = Accurate, max(ulp/2, math.SmallestNonzeroFloat64)
	}
	if advice.Error > maxError {
		advice.Arithmetic, advice.Error = NoneProved, min(advice.Error, wide.Error)
	}
	if err := s.Context.Err(); err != nil {
		return failed, fmt.Errorf("errbound: %w", err)
	}
	return advice, nil
}

// An adviser analyses one function in several arithmetics.
type adviser struct {
	f        *expr.Func
	body     expr.Num // with its calls written out, since a callee has a format of its own
	ranges   expr.Ranges
	settings settings
	maxError float64

	// The latest trial that gave a bound.
	graph  *graph.Graph
	result roundoff.Result

	setsModel bool // f uses an elementary function whose accuracy it sets itself
	mayWarn   bool // in binary64
}

// accepts reports whether a narrower way meets the error, and not by warning where binary64 never does.
func (ad *adviser) accepts(a Advice) bool {
	return a.Error <= ad.maxError && (ad.mayWarn || !a.MayWarn)
}

// try bounds the function in one arithmetic. If that fails, the advice has an infinite Error.
func (ad *adviser) try(arithmetic Arithmetic, stored []string) (Advice, Report, error) {
	advice := Advice{Arithmetic: arithmetic, Float32Inputs: stored, Error: math.Inf(1)}
	s, format := ad.settings, expr.Binary64
	if s.Float32Inputs = stored; arithmetic == Float32 {
		format, s.Rounded = expr.Binary32, s.Rounded || ad.f.Format() != expr.Binary32
	}
	if ad.setsModel && format != ad.f.Format() {
		return advice, unbounded(), nil
	}
	f, err := ad.f.WithBody(ad.body, expr.WithFormat(format))
	if err != nil {
		return advice, Report{}, fmt.Errorf("errbound: %w", err)
	}
	a, err := newAnalysis(f, ad.ranges, []Option{func(to *settings) error { *to = s; return nil }})
	if err != nil {
		return advice, Report{}, err
	}
	report, _, result, err := a.report()
	if err != nil || report.MayPassLimit {
		return advice, report, err
	}
	advice.Error, advice.MayWarn = max(report.Stable, report.Unstable), report.MayWarn
	ad.graph, ad.result = a.graph, result
	return advice, report, nil
}

// sortByShare orders parameters by how much error they brought in the latest trial, the least first.
func (ad *adviser) sortByShare(names []string) {
	shares := map[string]float64{}
	for id, share := range ad.result.Shares()[:len(ad.graph.Nodes)] {
		if n := &ad.graph.Nodes[id]; n.Op == ir.Param {
			shares[ad.graph.Params[n.Index]] = share
		}
	}
	slices.SortStableFunc(names, func(a, b string) int { return cmp.Compare(shares[a], shares[b]) })
}

// withStorage adds to an advice for Float64 as many inputs in float32 as it can prove harmless.
//
// It tries them all at once. If they are too many, it takes them in order of how little error
// they brought, and halves each group that fails. What it returns was analysed as a whole.
func (ad *adviser) withStorage(advice Advice) Advice {
	var names []string
	for _, param := range ad.f.Params() {
		names = append(names, param.Name())
	}
	groups := [][]string{slices.Clone(names)}
	for trials := 0; trials < maxStorageTrials && len(groups) > 0; trials++ {
		group := groups[0]
		groups = groups[1:]
		if more, _, _ := ad.try(Float64, slices.Concat(advice.Float32Inputs, group)); ad.accepts(more) {
			advice = more
		} else if len(group) > 1 {
			if trials == 0 {
				ad.sortByShare(group)
			}
			groups = slices.Insert(groups, 0, group[:len(group)/2], group[len(group)/2:])
		}
	}
	stored := advice.Float32Inputs
	advice.Float32Inputs = slices.DeleteFunc(names, func(name string) bool { return !slices.Contains(stored, name) })
	return advice
}
