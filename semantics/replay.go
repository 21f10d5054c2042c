package semantics

import (
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/eval/floateval"
	"github.com/stablefp/stablefp/internal/eval/realeval"
	"github.com/stablefp/stablefp/internal/ir"
	"github.com/stablefp/stablefp/internal/ir/graph"
	"github.com/stablefp/stablefp/semantics/internal/prune"
)

// A replay runs a program on symbols, given the outcomes of some conditions, as
// far as the first condition that has none.
type replay struct {
	*graph.Graph
	pruner   *prune.Pruner
	branches []bool // the node has a conditional or a failure in it
	varies   []bool // ... or a parameter
	tested   []bool // ... or, in place of that, a discrete operation
	// constant evaluates, on each side, the conditions that do not vary.
	constant [2]func(ir.ID) (bool, error)
	work     int64

	side    prune.Side
	round   uint64
	notes   []note
	tests   []decision
	choices []ir.ID // the discrete nodes at which the runs might part
	open    ir.ID
}

// A note is what one round knows of a node.
type note struct {
	round    uint64
	assumed  int8 // the sign of its outcome
	resolved bool
	same     ir.ID // the node whose value it takes: itself, or an operand's
	term     ir.ID
	tree     expr.Node
}

func newReplay(g *graph.Graph, s *settings, pruner *prune.Pruner) *replay {
	return &replay{
		Graph: g, pruner: pruner,
		branches: g.Contains(ir.Select, ir.Warn, ir.Limit),
		varies:   g.Contains(ir.Select, ir.Warn, ir.Limit, ir.Param),
		tested:   g.Contains(append([]ir.Op{ir.Select, ir.Warn, ir.Limit}, ir.DiscreteOps...)...),
		constant: [2]func(ir.ID) (bool, error){
			prune.Real:  realeval.New(g.Program, nil, s.real).Truth,
			prune.Float: floateval.New(g.Program, nil).Truth,
		},
		notes: make([]note, len(g.Nodes)),
	}
}

func (r *replay) start(side prune.Side) {
	r.side, r.tests, r.choices, r.open = side, r.tests[:0], r.choices[:0], ir.None
	r.round++
}

func (r *replay) note(id ir.ID) *note {
	n := &r.notes[id]
	if n.round != r.round {
		*n = note{round: r.round, same: id, term: ir.None}
		r.work++
	}
	return n
}

func (r *replay) assume(d decision) { r.note(d.node).assumed = sign(d.outcome) }

// run returns the condition that must be decided next. If that is None, the run
// has ended, and has failed or has a result.
func (r *replay) run() (open ir.ID, failed bool) {
	failed = !r.resolve(r.Root)
	return r.open, failed
}

// resolve chooses an arm of each conditional that id needs, in the order of
// evaluation. It returns false at a failure or an open condition.
func (r *replay) resolve(id ir.ID) bool {
	note, n := r.note(id), &r.Nodes[id]
	if note.resolved || !r.tested[id] {
		return true
	}
	switch {
	case n.Op == ir.Warn || n.Op == ir.Limit:
		return false
	case n.Op == ir.Select || (n.Op == ir.And || n.Op == ir.Or) && r.tested[n.Args[1]]:
		outcome, ok := r.decide(n.Args[0])
		if !ok {
			return false
		}
		chosen := n.Args[1]
		if n.Op == ir.Select {
			r.tests = append(r.tests, decision{node: n.Args[0], outcome: outcome})
			if !outcome {
				chosen = n.Args[2]
			}
		} else if outcome == (n.Op == ir.Or) {
			chosen = n.Args[0]
		}
		if !r.resolve(chosen) {
			return false
		}
		note.same = r.note(chosen).same
	default:
		for _, arg := range n.Operands() {
			if !r.resolve(arg) {
				return false
			}
		}
		if n.Op.IsDiscrete() && r.pruner.MayChooseDifferently(id) {
			r.choices = append(r.choices, id)
		}
	}
	note.resolved = true
	return true
}

func (r *replay) decide(cond ir.ID) (outcome, ok bool) {
	if !r.resolve(cond) {
		return false, false
	}
	cond = r.note(cond).same
	if !r.varies[cond] {
		if outcome, err := r.constant[r.side](cond); err == nil {
			return outcome, true
		}
	}
	assumed := r.note(cond).assumed
	if assumed == 0 {
		r.open = cond
	}
	return assumed > 0, assumed != 0
}

// term returns a resolved node as a term of the pruner.
func (r *replay) term(id ir.ID) ir.ID {
	id = r.note(id).same
	if !r.branches[id] {
		return id
	}
	note, n := r.note(id), r.Nodes[id]
	if note.term == ir.None {
		for i, arg := range n.Operands() {
			n.Args[i] = r.term(arg)
		}
		note.term = r.pruner.Term(n)
		r.work += treeWork
	}
	return note.term
}

// treeWork is the cost of building a term and its expression, in visits to a node.
const treeWork = 16

// tree returns a resolved node as an expression.
func (r *replay) tree(id ir.ID) expr.Node {
	id = r.note(id).same
	if !r.branches[id] {
		return r.Tree(id)
	}
	note, n := r.note(id), &r.Nodes[id]
	if note.tree != nil {
		return note.tree
	}
	num := func(i int) expr.Num { return r.tree(n.Args[i]).(expr.Num) }
	cond := func(i int) expr.Cond { return r.tree(n.Args[i]).(expr.Cond) }
	switch {
	case n.Op == ir.And:
		note.tree = expr.And(cond(0), cond(1))
	case n.Op == ir.Or:
		note.tree = expr.Or(cond(0), cond(1))
	case n.Op == ir.Not:
		note.tree = expr.Not(cond(0))
	case n.Op.IsCond():
		note.tree = expr.Compare(expr.Op(n.Op), num(0), num(1))
	default:
		args := make([]expr.Num, len(n.Operands()))
		for i := range args {
			args[i] = num(i)
		}
		note.tree = expr.Operate(expr.Op(n.Op), args...)
	}
	return note.tree
}
