package roundoff

import (
	"math"
	"slices"

	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
)

// A Part is the outcome for some nodes together, wherever a run uses their values.
type Part struct {
	Range           interval.Interval // of all runs; empty if none uses them
	Error, Relative float64           // of the runs that do not diverge
}

// The figures of a Part.
const (
	partError = iota
	partRelative
	partHighest
	partNegatedLowest
	partFigures
)

// A partNotes gathers the figures of the parts during a pass.
type partNotes struct {
	partsOf [][]int // by node
	figures []float64
}

// Parts bounds each list of nodes, in one search. The verdicts of Tests save it some work.
func (j *Job) Parts(nodes [][]ir.ID, tests []Test) ([]Part, error) {
	notes := &partNotes{partsOf: make([][]int, len(j.Nodes))}
	for part, ids := range nodes {
		for _, id := range ids {
			notes.partsOf[id] = append(notes.partsOf[id], part)
		}
	}
	q := question{stable: j.stableNodes(tests), goals: slices.Repeat([]goal{
		partError:         {share: 1, tolerance: errorTolerance, isError: true},
		partRelative:      {share: 64, tolerance: relatedTolerance},
		partHighest:       rangeEnd,
		partNegatedLowest: rangeEnd,
	}, len(nodes))}
	q.measure = func(m *machine, box []span, figures []float64) *Fault {
		for at := 0; at < len(figures); at += partFigures {
			figures[at+partHighest], figures[at+partNegatedLowest] = math.Inf(-1), math.Inf(-1)
		}
		m.parts, notes.figures = notes, figures
		r := m.pass(box, true)
		if m.mayDiverge && !m.failed(r) && !m.abandoned() {
			r = m.pass(box, false)
		}
		return m.faultOf(r)
	}
	parts := slices.Repeat([]Part{{interval.Entire, math.Inf(1), math.Inf(1)}}, len(nodes))
	a, err := j.solve(j.newPlan(j.Nodes, j.Root, byReal), q)
	if isFault(err) { // this search has less to spend on each box than that for the result
		return parts, nil
	} else if err != nil {
		return nil, err
	}
	for i := range parts {
		b := a.bounds[i*partFigures:]
		parts[i] = Part{span{Lo: -b[partNegatedLowest], Hi: b[partHighest]}, b[partError], b[partRelative]}
	}
	return parts, nil
}

// used returns r, an entry of the node id whose value is being used under the path
// conditions in force. If the figures of parts are being gathered, it raises them.
// A second look is left out, since it also evaluates arms where no run takes them.
func (m *machine) used(id ir.ID, r ref) ref {
	if m.parts == nil || m.secondLookUntil > 0 || m.failed(r) {
		return r
	}
	for _, part := range m.parts.partsOf[id] {
		figures := m.parts.figures[part*partFigures:]
		if m.stablePass && m.tape[r].hasBoth() {
			m.tighten(r, m.sweepOfPart())
			figures[partError] = max(figures[partError], m.tape[r].err.Mag())
			figures[partRelative] = max(figures[partRelative], m.relativeError(&m.tape[r]))
		}
		for _, s := range sides {
			if x := m.tape[r].on[s]; m.live[s] && !x.IsEmpty() {
				figures[partHighest] = max(figures[partHighest], x.Hi)
				figures[partNegatedLowest] = max(figures[partNegatedLowest], -x.Lo)
			}
		}
	}
	return r
}

// sweepOfPart returns the work allowed to the sweep for a part's error.
func (m *machine) sweepOfPart() int {
	if !m.hasSpareSteps() {
		return 0
	}
	return m.window
}

// useSharedOperands makes up for the nodes that the program shares with the preconditions.
// They have their entries already, so the pass will not come to their operands.
func (m *machine) useSharedOperands() {
	if m.parts == nil || len(m.preconditions) == 0 {
		return
	}
	for id := m.root; id >= 0; id-- {
		if m.known(id) != none {
			for _, arg := range m.nodes[id].Operands() {
				m.used(arg, m.eval(arg))
			}
		}
	}
}
