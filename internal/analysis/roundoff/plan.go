package roundoff

import (
	"slices"

	"github.com/stablefp/stablefp/internal/ir"
)

// A plan is a graph with what every pass needs to know of its shape.
type plan struct {
	nodes     []ir.Node
	root      ir.ID
	format    format
	largest   float64
	models    []*ir.Accuracy        // by node, since that of a power depends on its exponent
	overrides map[ir.Op]ir.Accuracy // the models that the program sets itself

	outlines      ir.ID              // the nodes from here on are those of testsOnly
	size          int                // the number of nodes that root reaches
	uses          []int32            // by those nodes; the root counts as used
	branches      []bool             // whether a node is or reads a conditional, a choice, or the end of a run
	inputs        []input            // the parameters that are read
	differences   map[[2]ir.ID]ir.ID // Sub nodes, by operands
	window        int                // the work allowed to one sweep
	preconditions []ir.ID
	findings      []finding // of the survey, by node; or nil
	coefficients  []int     // see findCoefficients

	testNodes []ir.ID       // the program's tests, in order
	figuresOf map[ir.ID]int // where the figures of a test, or of a stand-in for it, begin
	figures   int           // of all tests
}

// A test is a node at which the two runs can diverge.
func isTest(op ir.Op) bool { return op.Accepts() != 0 || op.IsDiscrete() }

// The figures of a test. The first bounds the error of a comparison's difference,
// or of the operand that decides a choice. Only Mod has a third, for its divisor.
const unstableFigure = 1 // it is 1 if the runs may diverge there, and else 0

var epsilonFigures = [...]int{0, 2}

// epsilonsOf returns how many of a test's figures bound an error.
func epsilonsOf(op ir.Op) int {
	if op == ir.Mod {
		return 2
	}
	return 1
}

// newPlan plans for root among nodes, which begin with those of j.
func (j *Job) newPlan(nodes []ir.Node, root ir.ID, cover coverage) *plan {
	p := &plan{
		nodes: nodes, root: root, outlines: ir.ID(len(j.Nodes)), format: format{j.Format}, largest: j.Format.Max(),
		models: make([]*ir.Accuracy, len(nodes)), overrides: j.Accuracy,
		branches:  (&ir.Program{Nodes: nodes}).Contains(append([]ir.Op{ir.Select, ir.Warn, ir.Limit}, ir.DiscreteOps...)...),
		figuresOf: map[ir.ID]int{}, differences: map[[2]ir.ID]ir.ID{},
	}
	p.uses = usesFrom(nodes, root)
	// A pass sweeps once for the root, once for each test, and once for each arm.
	// They share a budget that is linear in its size.
	sweeps := 1 + p.listTests(j.Program)
	if p.preconditions = j.usablePreconditions(p, cover); len(p.preconditions) > 0 {
		p.uses = usesFrom(nodes, append([]ir.ID{root}, p.preconditions...)...)
	}
	for i := range nodes {
		id, n := ir.ID(i), &nodes[i]
		if p.uses[id] == 0 {
			continue
		}
		p.size++
		switch {
		case n.Op == ir.Param:
			p.inputs = append(p.inputs, p.newInput(id, j.Input, cover))
		case n.Op == ir.Sub && (p.branches[root] || len(p.preconditions) > 0):
			p.differences[[2]ir.ID{n.Args[0], n.Args[1]}] = id
		case n.Op == ir.Select:
			sweeps += 2
		case n.Op.Info().Class == ir.Elementary:
			model := j.AccuracyOf(id)
			p.models[id] = &model
		}
	}
	p.window = max(32, (8*p.size+20_000)/sweeps)
	return p
}

// usesFrom counts the uses of each node by those that the roots reach.
func usesFrom(nodes []ir.Node, roots ...ir.ID) []int32 {
	uses := make([]int32, len(nodes))
	for _, root := range roots {
		uses[root]++
	}
	for id := len(nodes) - 1; id >= 0; id-- {
		if uses[id] > 0 {
			for _, arg := range nodes[id].Operands() {
				uses[arg]++
			}
		}
	}
	return uses
}

// listTests gives each test of the program its figures, and returns how many there are.
func (p *plan) listTests(program *ir.Program) int {
	inProgram := usesFrom(program.Nodes, program.Root)
	for i, n := range p.nodes {
		switch id := ir.ID(i); {
		case !isTest(n.Op):
		case i >= len(inProgram):
			p.figuresOf[id] = p.figuresOf[ir.ID(n.Index)]
		case inProgram[id] > 0:
			p.testNodes, p.figuresOf[id] = append(p.testNodes, id), p.figures
			p.figures += 1 + epsilonsOf(n.Op)
		}
	}
	return len(p.testNodes)
}

// testsOnly returns p's nodes followed by a program that evaluates the same
// tests on the same paths, and no other arithmetic: its results mean nothing.
// It stands in for each number by an outline, which joins the tests below it with max.
// The Index of each new node is the node whose tests it helps to reach.
func testsOnly(p *ir.Program) (nodes []ir.Node, root ir.ID) {
	nodes = slices.Clip(p.Nodes)
	origin := 0
	add := func(n ir.Node) ir.ID {
		n.Index = origin
		nodes = append(nodes, n)
		return ir.ID(len(nodes) - 1)
	}
	blank := add(ir.Node{Op: ir.Const})
	both := func(x, y ir.ID) ir.ID {
		if x == blank {
			return y
		} else if y == blank || x == y {
			return x
		}
		return add(ir.Node{Op: ir.Max, Args: [3]ir.ID{x, y}})
	}
	outline := make([]ir.ID, len(p.Nodes))
	for id, n := range p.Nodes {
		outline[id], origin = blank, id
		switch {
		case n.Op == ir.Select:
			then, otherwise, shared := outline[n.Args[1]], outline[n.Args[2]], blank
			if then == otherwise { // those tests run whichever way this one goes
				then, otherwise, shared = blank, blank, then
			}
			outline[id] = both(add(ir.Node{Op: ir.Select, Args: [3]ir.ID{n.Args[0], then, otherwise}}), shared)
		case n.Op == ir.Copysign: // only the sign is a test, so a stand-in does without the magnitude
			outline[id] = both(outline[n.Args[0]], add(ir.Node{Op: n.Op, Args: [3]ir.ID{blank, n.Args[1]}}))
		case n.Op.IsDiscrete():
			outline[id] = ir.ID(id)
		case n.Op.IsArithmetic():
			for _, arg := range n.Operands() {
				outline[id] = both(outline[id], outline[arg])
			}
		}
	}
	return nodes, outline[p.Root]
}
