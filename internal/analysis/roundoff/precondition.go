package roundoff

import (
	"slices"

	"github.com/stablefp/stablefp/internal/ir"
)

// Assume limits j to the inputs on which the condition cond of p holds in real
// arithmetic. P has j's parameters and format.
//
// It appends p's nodes to j's. Equal numbers become one node, so that what is
// assumed of them reaches the program. Conditions stay apart, since those of the
// program are tests, and these are not.
func (j *Job) Assume(p *ir.Program, cond ir.ID) {
	var numbers ir.Builder
	for _, n := range j.Nodes[:j.Root+1] {
		numbers.Add(n) // they are distinct, so each keeps its ID
	}
	moved := make([]ir.ID, cond+1)
	for id, n := range p.Nodes[:cond+1] {
		for i, arg := range n.Operands() {
			n.Args[i] = moved[arg]
		}
		if n.Op.IsCond() {
			n.Index = 1 // so that it equals none of the program's
		}
		moved[id] = numbers.Add(n)
	}
	merged := *j.Program
	merged.Nodes = numbers.Nodes
	j.Program, j.preconditions = &merged, nil

	seen := map[ir.ID]bool{}
	for pending := []ir.ID{moved[cond]}; len(pending) > 0; {
		id := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		switch n := &j.Nodes[id]; {
		case seen[id] || n.Op == ir.True:
		case n.Op == ir.And:
			pending = append(pending, n.Args[1], n.Args[0])
		default:
			j.preconditions = append(j.preconditions, id)
		}
		seen[id] = true
	}
}

// usablePreconditions leaves out those that hold a test of their own or read a
// parameter without a range. That is sound, since it only lets more inputs in.
func (j *Job) usablePreconditions(p *plan, cover coverage) []ir.ID {
	if len(j.preconditions) == 0 {
		return nil
	}
	unusable := slices.Clone(p.branches)
	for id, n := range j.Nodes {
		lacksRange := n.Op == ir.Param && p.newInput(ir.ID(id), j.Input, cover).fault != nil
		unusable[id] = unusable[id] || lacksRange
		for _, arg := range n.Operands() {
			unusable[id] = unusable[id] || unusable[arg]
		}
	}
	return slices.DeleteFunc(slices.Clone(j.preconditions), func(id ir.ID) bool { return unusable[id] })
}

// assumePreconditions puts them in force for the pass, and reports whether any
// input in the box may satisfy them.
//
// They hold in the reals, and so within their errors in the floats. They have no
// conditionals, so the runs stay together in them, as in a stable pass. One that
// has no finite value on this box is passed over, as is one that holds all over it.
func (m *machine) assumePreconditions() bool {
	tests, parts, stable := m.tests, m.parts, m.stablePass
	m.tests, m.parts, m.stablePass = nil, nil, true
	defer func() { m.tests, m.parts, m.stablePass, m.unbounded = tests, parts, stable, m.unbounded[:0] }()
	for _, id := range m.preconditions {
		outer := m.enter()
		g := guard{id: id, ref: m.eval(id), truth: ir.Yes}
		if m.failed(g.ref) || m.tape[g.ref].truths[inReals] == ir.Yes {
			m.leave(outer)
			continue
		}
		if !m.assumeOn(inReals, g, &cases{}) {
			return false
		}
		if g.eitherSide = true; !m.assumeOn(inFloats, g, &cases{}) {
			return false
		}
	}
	return true
}
