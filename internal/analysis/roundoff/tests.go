package roundoff

import (
	"math"
	"slices"

	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
)

// A Test is the outcome for one comparison or discrete operation.
type Test struct {
	Node ir.ID
	// Epsilon bounds the error of the difference of a comparison's sides, or of the
	// operand that decides a choice. DivisorEpsilon bounds that of Mod's divisor.
	Epsilon, DivisorEpsilon float64
	Stable                  bool
	Fault                   *Fault // if not nil, it has no bound, and Epsilon is infinite
}

// Tests bounds every test, in order of ID. It evaluates only what they read.
// If the error is a *Fault, the tests are valid too, and some of them have one.
func (j *Job) Tests() ([]Test, error) {
	nodes, root := testsOnly(j.Program)
	p := j.newPlan(nodes, root, byFloat)
	tests, err := j.boundTests(p, false)
	if !isFault(err) {
		return tests, err
	}
	// A negative number underflows into [0, 1]. That alone must not rule out √x.
	if slices.ContainsFunc(p.inputs, func(in input) bool { return in.mayStateSign() }) {
		tests, err = j.boundTests(j.newPlan(nodes, root, bySign), false)
		if !isFault(err) {
			return tests, err
		}
	}
	tests, cancelled := j.boundTests(p, true)
	if cancelled != nil || !slices.ContainsFunc(tests, func(t Test) bool { return t.Fault != nil }) {
		return tests, cancelled
	}
	return tests, err
}

// boundTests fails at a fault, unless it is tolerant. Then the fault makes the
// figures of the tests that it reaches infinite, on that box alone.
func (j *Job) boundTests(p *plan, tolerant bool) ([]Test, error) {
	faults := make([]*Fault, p.figures) // the latest of each test
	q := question{tolerant: tolerant, goals: slices.Repeat([]goal{{share: 1, tolerance: errorTolerance, isError: true}}, p.figures)}
	for _, id := range p.testNodes {
		q.goals[p.figuresOf[id]+unstableFigure] = goal{share: 16}
	}
	q.measure = func(m *machine, box []span, figures []float64) *Fault {
		m.tests = figures
		r := m.pass(box, true)
		for _, t := range m.unbounded {
			at := p.figuresOf[t.id]
			faults[at] = t.fault
			m.noteTest(t.id, true, slices.Repeat([]span{interval.Entire}, epsilonsOf(p.nodes[t.id].Op))...)
		}
		if tolerant {
			return nil
		}
		return m.faultOf(r)
	}
	a, err := j.solve(p, q)
	if err != nil {
		return nil, err
	}
	tests := make([]Test, len(p.testNodes))
	for i, id := range p.testNodes {
		figures := a.bounds[p.figuresOf[id]:]
		t := Test{Node: id, Epsilon: figures[epsilonFigures[0]], Stable: figures[unstableFigure] == 0}
		if p.nodes[id].Op == ir.Mod {
			t.DivisorEpsilon = figures[epsilonFigures[1]]
		}
		if math.IsInf(t.Epsilon, 1) {
			t.Fault = faults[p.figuresOf[id]]
		}
		tests[i] = t
	}
	return tests, nil
}

// stableNodes marks the tests that are proved stable.
func (j *Job) stableNodes(tests []Test) []bool {
	stable := make([]bool, len(j.Nodes))
	for _, test := range tests {
		stable[test.Node] = test.Stable
	}
	return stable
}
