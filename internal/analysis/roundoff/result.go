package roundoff

import (
	"math"

	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
)

// A Result is the outcome for the root.
type Result struct {
	Stable, Unstable      float64
	Relative              float64           // of all runs; infinite if an inexact result may be zero
	Range                 interval.Interval // empty if no run gives a value
	MayWarn, MayPassLimit bool

	search *search
}

// Boxes returns the partition of the inputs on which Stable was found. Params are
// the places of the parameters that are read, and each box has a range for each.
//
// The boxes cover every input. Where one is exact in a format narrower than
// binary64, they leave out the reals between two neighbouring floats.
func (r Result) Boxes() (params []int, boxes [][]interval.Interval) {
	for _, in := range r.search.inputs {
		params = append(params, r.search.nodes[in.id].Index)
	}
	for _, l := range r.search.leaves {
		if !l.split {
			boxes = append(boxes, l.box)
		}
	}
	return params, boxes
}

// The figures of a Result, each as an upper bound.
const (
	stableError = iota
	unstableError
	highest
	negatedLowest
	relativeError
	warns       // 1 if some run may, and else 0
	passesLimit // likewise
)

// rangeEnd is the goal of one end of a range.
var rangeEnd = goal{share: 32, tolerance: rangeTolerance, incumbent: math.Inf(-1)}

// Result bounds the root. The verdicts of Tests, if given, save it some work.
func (j *Job) Result(tests []Test) (Result, error) {
	extra := goal{share: 64, tolerance: relatedTolerance, late: true}
	q := question{measure: (*machine).measureResult, stable: j.stableNodes(tests), goals: []goal{
		stableError:   {share: 1, tolerance: errorTolerance, isError: true},
		unstableError: {share: 2, tolerance: errorTolerance, isError: true},
		highest:       rangeEnd,
		negatedLowest: rangeEnd,
		relativeError: extra,
		warns:         extra,
		passesLimit:   extra,
	}}
	a, err := j.solve(j.newPlan(j.Nodes, j.Root, byReal), q)
	if err != nil {
		return Result{}, err
	}
	b := a.bounds
	r := Result{
		Stable: b[stableError], Unstable: b[unstableError], Relative: b[relativeError],
		Range:   span{Lo: -b[negatedLowest], Hi: b[highest]},
		MayWarn: b[warns] > 0, MayPassLimit: b[passesLimit] > 0, search: a.search,
	}
	if !r.Range.IsEmpty() {
		r.Relative = min(r.Relative, interval.DivUp(max(r.Stable, r.Unstable), r.Range.Mig()))
	}
	return r, nil
}

// measureResult makes a stable pass. If the runs may diverge, that does not cover
// them all, and a second pass does.
func (m *machine) measureResult(box []span, figures []float64) *Fault {
	for _, figure := range [...]int{stableError, unstableError} {
		r := m.pass(box, figure == stableError)
		if m.failed(r) {
			return m.faultOf(r)
		}
		m.tighten(r, math.MaxInt)
		e := &m.tape[r]
		values := interval.Empty.Hull(e.hull())
		figures[figure], figures[highest], figures[negatedLowest] = e.err.Mag(), values.Hi, -values.Lo
		figures[relativeError] = m.relativeError(e)
		figures[warns], figures[passesLimit] = ir.Indicator(m.warns), ir.Indicator(m.passesLimit)
		if !m.mayDiverge || m.abandoned() {
			break
		}
	}
	return nil
}

// relativeError bounds |float − real|/|real| for e.
func (m *machine) relativeError(e *entry) float64 {
	if !e.hasBoth() {
		return 0
	}
	return interval.DivUp(e.err.Mag(), e.on[inReals].Mig())
}
