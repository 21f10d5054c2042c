package roundoff

import (
	"math"
	"slices"

	"github.com/stablefp/stablefp/internal/analysis/linear"
	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
)

// Affine forms stay short by forgetting, which costs much when a program has many
// inputs or many states. Such a program is surveyed once, before any search: one pass
// over all the inputs, in which the values and the errors are each a linear.System.
// Where the program is linear, that gives the exact range of each value and the exact
// weight of each rounding. Every later entry is met with what the survey found.
//
// The survey leaves out whatever reads a conditional or a choice, and assumes no path
// condition. So its findings hold on every path, and on every box.

// A finding encloses a node's values, its error and its own rounding, for all inputs.
type finding struct {
	on       [2]span
	err, own span
	found    bool
}

const (
	manyValues = 16 // held at once, above which a program is surveyed
	maxOutputs = 64 // that are swept however the budget stands

	// The survey's work, for each step of the job's budget.
	visitsPerStep  = 10  // unknowns that the sweeps of each system visit
	weightsPerStep = 150 // weights that the values carry forward
)

// findings returns the survey of j by node, or nil if j needs none.
func (j *Job) findings() []finding {
	if !j.isSurveyed {
		j.isSurveyed = true
		isLarge := int(j.Root) >= longProgram && j.Steps > 0
		if j.Thorough || isLarge && mostValuesHeld(j.Nodes[:j.Root+1]) > manyValues {
			j.survey = j.newSurveyor().run()
		}
	}
	return j.survey
}

// mostValuesHeld returns how many values, constants aside, a run of the nodes in order must hold at once.
func mostValuesHeld(nodes []ir.Node) (most int) {
	isHeld, held := make([]bool, len(nodes)), 0
	for id := len(nodes) - 1; id >= 0; id-- {
		if isHeld[id] {
			held--
		}
		for _, arg := range nodes[id].Operands() {
			if !isHeld[arg] && nodes[arg].Op != ir.Const {
				isHeld[arg] = true
				held++
			}
		}
		most = max(most, held)
	}
	return most
}

// A surveyor is a machine that tightens each entry as soon as it is made.
type surveyor struct {
	*machine
	values, errors linear.System
	unknownOf      []int // by node, in both systems
	found          []finding
	budget         float64 // of each system's Work
}

func (j *Job) newSurveyor() *surveyor {
	return &surveyor{
		machine:   newMachine(j.Context, j.newPlan(j.Nodes, j.Root, byFloat)), // the widest coverage
		unknownOf: make([]int, len(j.Nodes)), found: make([]finding, len(j.Nodes)),
		budget: float64(j.Steps) * visitsPerStep,
		values: linear.System{Carried: min(j.Steps/len(j.Nodes), len(j.Nodes)) * weightsPerStep},
	}
}

func (s *surveyor) run() []finding {
	s.reset()
	s.stablePass = true
	for i := range s.inputs {
		s.free[s.inputs[i].id] = s.input(&s.inputs[i], s.inputs[i].reals)
	}
	isOutput, unused := s.outputs(), slices.Clone(s.uses)
	for id := ir.ID(0); id <= s.root && s.ctx.Err() == nil; id++ {
		if s.canSurvey(id) {
			if r := s.eval(id); !s.failed(r) && s.tape[r].hasBoth() {
				s.survey(id, &s.tape[r], isOutput[id])
			}
		}
		for _, arg := range s.nodes[id].Operands() {
			if unused[arg]--; unused[arg] == 0 && s.found[arg].found {
				s.values.Release(s.unknownOf[arg])
			}
		}
	}
	return s.found
}

// outputs marks the root, and the numbers that tests and conditionals read. The figures
// come from these. If there are very many, it keeps the last.
func (s *surveyor) outputs() []bool {
	isOutput, count := make([]bool, len(s.nodes)), 0
	isOutput[s.root] = true
	for id := s.root; id >= 0 && count < maxOutputs; id-- {
		for _, arg := range s.nodes[id].Operands() {
			if !s.isInSurvey(id) && s.isInSurvey(arg) && s.nodes[arg].Op.IsArithmetic() {
				isOutput[arg] = true
				count++
			}
		}
	}
	return isOutput
}

func (s *surveyor) isInSurvey(id ir.ID) bool { return !s.branches[id] && !s.nodes[id].Op.IsCond() }

func (s *surveyor) canSurvey(id ir.ID) bool {
	for _, arg := range s.nodes[id].Operands() {
		if !s.found[arg].found {
			return false
		}
	}
	return s.isInSurvey(id)
}

// survey adds the node id to both systems, and narrows its entry e by them.
func (s *surveyor) survey(id ir.ID, e *entry, isOutput bool) {
	tightened := func(system *linear.System, i int) span {
		if isOutput {
			system.Tighten(i, 0)
		} else if s.uses[id] > 1 { // where paths part, and so may cancel later
			system.Tighten(i, s.looseness(system, id))
		}
		return system.Range(i)
	}
	n := &s.nodes[id]
	s.unknownOf[id] = s.addValue(n, e)
	e.on[inReals] = tightened(&s.values, s.unknownOf[id])
	if n.Op.Info().Class == ir.Basic { // a smaller result may be rounded in a lower binade
		unrounded := e.on[inReals].Add(e.err).Sub(e.own)
		e.own = meetIfAny(e.own, interval.Within(s.format.halfUlp(min(unrounded.Mag(), math.MaxFloat64))))
	}
	e.err = tightened(&s.errors, s.addError(n, e))
	e.on[inFloats] = meetIfAny(e.on[inFloats], s.format.inward(e.on[inReals].Add(e.err)))
	s.found[id] = finding{e.on, e.err, e.own, true}
}

// looseness says how loose a node may be before it is swept. It is next to 1 while the
// work keeps pace with the budget, of which later nodes need more. It rises as the work runs
// ahead, up to 2³⁰, past which the rounding in a sweep would begin to count.
// Past six budgets only outputs are swept.
func (s *surveyor) looseness(system *linear.System, id ir.ID) float64 {
	spent := float64(system.Work) / s.budget
	if !(spent < 6) {
		return math.Inf(1)
	}
	progress := float64(id) / float64(s.root)
	ahead := spent - float64(progress*progress)
	return math.Ldexp(1.01, min(max(int(100*ahead), 0), 30))
}

// addValue adds e's real value to its system, around the middles p and q of its operands:
// f(a, b) = f(p, q) + s·(a − p) + t·(b − q). Those secants are the slopes that an error
// would have if the middles were the real operands, and a and b the float ones.
func (s *surveyor) addValue(n *ir.Node, e *entry) int {
	if len(n.Operands()) == 0 {
		return s.values.Add(e.on[inReals], interval.Entire)
	}
	var moved [3]entry
	for i := range n.Operands() {
		x := s.tape[e.args[i]].on[inReals]
		middle := interval.Point(x.Mid())
		moved[i] = entry{on: [2]span{middle, x}, err: x.Sub(middle)}
	}
	o := s.operation(n, e.args)
	o.a, o.b, o.c = &moved[0], &moved[1], &moved[2]
	atMiddles, status := o.on(inReals)
	if status != interval.Defined {
		return s.values.Add(e.on[inReals], interval.Entire)
	}
	slope := o.slopes(atMiddles, e.on[inReals])
	if hasKink := (n.Op == ir.Abs || n.Op == ir.Min || n.Op == ir.Max) && !slope[0].IsPoint(); hasKink {
		return s.values.Add(e.on[inReals], interval.Entire) // no line fits it as well as its interval
	}
	terms := s.termsOf(n, slope)
	for i := range terms {
		terms[i].Pivot = moved[i].on[inReals].Lo
	}
	return s.values.Add(e.on[inReals], atMiddles, terms...)
}

// addError adds e's error to its system.
func (s *surveyor) addError(n *ir.Node, e *entry) int {
	if e.opaque {
		return s.errors.Add(e.err, interval.Entire)
	}
	return s.errors.Add(e.err, e.own, s.termsOf(n, e.slope)...)
}

// termsOf pairs n's operands with their slopes. FMA's third slope is 1.
func (s *surveyor) termsOf(n *ir.Node, slope [2]span) []linear.Term {
	terms := make([]linear.Term, len(n.Operands()))
	for i, arg := range n.Operands() {
		terms[i] = linear.Term{Of: s.unknownOf[arg], Factor: [...]span{slope[0], slope[1], one}[i]}
	}
	return terms
}

// narrowBySurvey meets e, a new entry of the node id, with what the survey found of that.
func (m *machine) narrowBySurvey(id ir.ID, e *entry) {
	if int(id) >= len(m.findings) || !m.findings[id].found {
		return
	}
	f := &m.findings[id]
	for _, s := range sides {
		if e.has(s) {
			e.on[s] = meetIfAny(e.on[s], f.on[s])
		}
	}
	if e.hasBoth() {
		e.err, e.own = meetIfAny(e.err, f.err), meetIfAny(e.own, f.own)
	}
}
