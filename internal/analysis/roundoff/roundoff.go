// Package roundoff is the engine of package errbound; docs/error-bounds.md
// explains its method.
//
// A machine encloses each node's real value, float value and error on one box
// of inputs, and a search splits the boxes on which the bounds are worst.
package roundoff

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
)

// A Job is a program to be analysed.
type Job struct {
	*ir.Program
	Input   func(param int) (Input, error) // asked only for parameters that are read
	Steps   int                            // the budget of each search
	Context context.Context
}

// A Cause is a reason why a node has no bound.
type Cause int

const (
	Overflow     Cause = iota
	Undefined          // its operands may be outside its mathematical domain
	OutsideModel       // or outside that of its ir.Accuracy
	NoValue            // it is a parameter, and its range holds no float
)

// A Fault is a node that could not be shown to have a finite value.
type Fault struct {
	Node       ir.ID
	Cause      Cause
	OutOfSteps bool // more steps might have ruled it out
}

func (f *Fault) Error() string { return fmt.Sprintf("node %d has fault %d", f.Node, f.Cause) }

// A Test is the outcome for one comparison.
type Test struct {
	Node    ir.ID
	Epsilon float64
	Stable  bool
}

// A Result is the outcome for the root.
type Result struct {
	Stable, Unstable float64
	Range            interval.Interval // empty if no run gives a value
}

// How near to the best attainable a bound must be for its search to end.
const (
	errorTolerance = 0x1p-12
	rangeTolerance = 0x1p-8
)

// Tests bounds every comparison, in order of ID. It evaluates only what they read.
func (j *Job) Tests() ([]Test, error) {
	nodes, root := guardsOnly(j.Program)
	s, err := j.newSearch(nodes, root, byFloat)
	if err != nil {
		return nil, err
	}
	tests, err := s.boundTests()
	// A negative number underflows into [0, 1]. That alone must not rule out √x.
	if _, faulty := err.(*Fault); !faulty || !slices.ContainsFunc(s.inputs, func(in input) bool { return in.mayStateSign() }) {
		return tests, err
	}
	if s, err = j.newSearch(nodes, root, bySign); err != nil {
		return nil, err
	}
	return s.boundTests()
}

func (s *search) boundTests() ([]Test, error) {
	for range s.comparisons {
		s.goals = append(s.goals, goal{share: 1, tolerance: errorTolerance}, goal{share: 16})
	}
	s.measure = func(box []span, figures []float64) *Fault {
		s.tests = figures
		return s.faultOf(s.pass(box, true))
	}
	bounds, err := s.run()
	if err != nil {
		return nil, err
	}
	tests := make([]Test, len(s.comparisons))
	for i, id := range s.comparisons {
		tests[i] = Test{Node: id, Epsilon: bounds[2*i], Stable: bounds[2*i+1] == 0}
	}
	return tests, nil
}

// The figures of a Result, each as an upper bound.
const (
	stableError = iota
	unstableError
	highest
	negatedLowest
)

// Result bounds the root, given what Tests returned.
func (j *Job) Result(tests []Test) (Result, error) {
	s, err := j.newSearch(j.Nodes, j.Root, byReal)
	if err != nil {
		return Result{}, err
	}
	s.stable = make([]bool, len(j.Nodes))
	for _, test := range tests {
		s.stable[test.Node] = test.Stable
	}
	end := goal{share: 32, tolerance: rangeTolerance, floor: math.Inf(-1)}
	s.goals = []goal{
		stableError:   {share: 1, tolerance: errorTolerance},
		unstableError: {share: 2, tolerance: errorTolerance},
		highest:       end,
		negatedLowest: end,
	}
	s.measure = s.measureResult
	bounds, err := s.run()
	if err != nil {
		return Result{}, err
	}
	return Result{bounds[stableError], bounds[unstableError], span{Lo: -bounds[negatedLowest], Hi: bounds[highest]}}, nil
}

func (m *machine) measureResult(box []span, figures []float64) *Fault {
	for _, figure := range [...]int{stableError, unstableError} {
		r := m.pass(box, figure == stableError)
		if m.failed(r) {
			return m.faultOf(r)
		}
		m.tighten(r, math.MaxInt)
		values := interval.Empty.Hull(m.tape[r].hull())
		figures[figure], figures[highest], figures[negatedLowest] = m.tape[r].err.Mag(), values.Hi, -values.Lo
		if !m.parted {
			break
		}
	}
	return nil
}

func (j *Job) newSearch(nodes []ir.Node, root ir.ID, cover coverage) (*search, error) {
	p := newPlan(j.Program, nodes, root)
	if err := p.bind(j.Input, cover); err != nil {
		return nil, err
	}
	return &search{machine: newMachine(j.Context, p), budget: j.Steps}, nil
}

func (m *machine) faultOf(r ref) *Fault {
	if !m.failed(r) {
		return nil
	}
	fault := m.faults[m.tape[r].fault-1]
	return &fault
}
