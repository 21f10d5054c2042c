// Package prune refutes conjunctions of real and float conditions. It is sound
// for finite inputs, and incomplete.
//
// An atom is two terms that some comparison relates. It has one order in real
// arithmetic and one in floating point, and the search is for a choice of these
// that makes every fact true. Where a real term is undefined, any order will do:
// a condition that is true in Kleene's logic stays so whatever is filled in.
package prune

import "github.com/stablefp/stablefp/internal/ir"

// A Side is one of the two arithmetics.
type Side uint8

const (
	Real Side = iota
	Float
)

// A Fact gives the outcome of a condition that contains no Select, Warn or Limit.
type Fact struct {
	Cond  ir.ID
	Side  Side
	Holds bool
}

// A Pruner holds a program's nodes, under the same IDs, and further terms.
type Pruner struct {
	// Work counts visits to nodes.
	Work int64

	format ir.Format
	box    []ir.Span
	graph  ir.Builder
	terms  []term
	atoms  map[[2]ir.ID]*atom

	round   uint64 // numbers the calls of Refutes
	touched []*atom
	pass    uint64 // numbers the choices of orders
	steps   int
}

// A term is what is known of a node.
type term struct {
	exact   bool // its float value is its real value
	rounded bool // its float value is its real value, rounded once
	linked  bool // it has an atom whose two orders constrain each other

	atom    *atom    // of a comparison
	accepts ir.Order // the atom's orders under which it holds

	sides [2]struct {
		forced    [2]uint64 // the round in which it was forced to be true, and false
		pass      uint64    // in which truth and blocker were set
		truth     ir.Truth
		blocker   *term
		narrowed  uint64 // the round in which limit was set
		limit     enclosure
		enclosed  uint64 // the round in which enclosure was set
		enclosure enclosure
	}
}

// New returns a Pruner for p, whose parameters lie in box.
func New(p *ir.Program, box []ir.Span) *Pruner {
	pr := &Pruner{format: p.Format, box: box, atoms: map[[2]ir.ID]*atom{}}
	for _, n := range p.Nodes {
		pr.Term(n)
	}
	return pr
}

// Term returns the ID of n, adding it if it is new.
func (p *Pruner) Term(n ir.Node) ir.ID {
	id := p.graph.Add(n)
	if int(id) < len(p.terms) {
		return id
	}
	var t term
	allExact := true
	for _, arg := range n.Operands() {
		allExact = allExact && p.terms[arg].exact
		t.linked = t.linked || p.terms[arg].linked
	}
	switch n.Op {
	case ir.Param, ir.Const:
		t.exact, t.rounded = n.Real == nil, true
	case ir.Neg, ir.Abs, ir.Min, ir.Max:
		t.exact, t.rounded = allExact, allExact
	case ir.Floor, ir.Ceil, ir.Trunc, ir.Round:
		t.exact, t.rounded = allExact && p.format.HoldsIntegers(), allExact
	case ir.Add, ir.Sub, ir.Mul, ir.FMA: // the others can be undefined
		t.rounded = allExact
	}
	if n.Op.Info().Class == ir.Comparison {
		a, b := n.Args[0], n.Args[1]
		if t.accepts = n.Op.Accepts(); a > b {
			a, b, t.accepts = b, a, t.accepts.Mirror()
		}
		t.atom = p.atomOf(a, b)
		t.linked = p.terms[a].rounded && p.terms[b].rounded
	}
	p.terms = append(p.terms, t)
	return id
}

// MayChooseDifferently reports whether rounding might change the choice of the discrete node id.
func (p *Pruner) MayChooseDifferently(id ir.ID) bool {
	switch n := &p.graph.Nodes[id]; n.Op {
	case ir.Copysign: // even an exact sign may be that of −0
		return p.graph.Nodes[n.Args[1]].Value == 0
	case ir.Mod:
		return !p.terms[n.Args[0]].exact || !p.terms[n.Args[1]].exact
	}
	return !p.terms[id].exact
}

// IsLinked reports whether the outcome of cond on one side can constrain the other.
func (p *Pruner) IsLinked(cond ir.ID) bool { return p.terms[cond].linked }

// Refutes reports whether it can show that no input satisfies all the facts.
func (p *Pruner) Refutes(facts []Fact) bool {
	p.round++
	p.touched, p.steps = p.touched[:0], 0
	for _, f := range facts {
		if !p.force(f.Cond, f.Side, f.Holds) {
			return true
		}
	}
	return !p.narrow() || !p.satisfiable(facts)
}

// force records what follows at once from an outcome, and returns false on a conflict.
func (p *Pruner) force(id ir.ID, side Side, holds bool) bool {
	n, t := &p.graph.Nodes[id], &p.terms[id]
	done := &t.sides[side].forced[0]
	if !holds {
		done = &t.sides[side].forced[1]
	}
	if *done == p.round {
		return true
	}
	*done = p.round
	p.Work++
	switch {
	case t.atom != nil:
		a := p.touch(t.atom)
		a.possible &= t.outcomes(side, holds)
		return a.possible != 0
	case n.Op == ir.Not:
		return p.force(n.Args[0], side, !holds)
	case n.Op == ir.And && holds, n.Op == ir.Or && !holds:
		return p.force(n.Args[0], side, holds) && p.force(n.Args[1], side, holds)
	}
	return true
}

// outcomes returns the pairs of orders under which a comparison has an outcome.
func (t *term) outcomes(side Side, holds bool) pairs {
	if holds {
		return where(side, t.accepts)
	}
	return ^where(side, t.accepts)
}

// maxSteps bounds the search, past which the facts count as satisfiable.
const maxSteps = 512

// satisfiable splits on one undecided comparison at a time.
func (p *Pruner) satisfiable(facts []Fact) bool {
	if p.steps++; p.steps > maxSteps {
		return true
	}
	p.pass++
	var split *term
	var side Side
	for _, f := range facts {
		switch truth, blocker := p.evaluate(f.Cond, f.Side); {
		case truth == ir.TruthOf(!f.Holds):
			return false
		case truth == ir.Maybe && split == nil:
			split, side = blocker, f.Side
		}
	}
	if split == nil {
		return true
	}
	before := split.atom.possible
	defer func() { split.atom.possible = before }()
	for _, holds := range [...]bool{true, false} {
		if split.atom.possible = before & split.outcomes(side, holds); p.satisfiable(facts) {
			return true
		}
	}
	return false
}

// evaluate returns the outcome of a condition under the orders that are still
// possible, and if that is Maybe, a comparison on which it waits.
func (p *Pruner) evaluate(id ir.ID, side Side) (ir.Truth, *term) {
	state := &p.terms[id].sides[side]
	if state.pass != p.pass {
		p.Work++
		state.truth, state.blocker = p.evaluateAnew(id, side)
		state.pass = p.pass
	}
	return state.truth, state.blocker
}

func (p *Pruner) evaluateAnew(id ir.ID, side Side) (ir.Truth, *term) {
	n, t := &p.graph.Nodes[id], &p.terms[id]
	switch n.Op {
	case ir.True, ir.False:
		return ir.TruthOf(n.Op == ir.True), nil
	case ir.Not:
		outcome, blocker := p.evaluate(n.Args[0], side)
		return outcome.Not(), blocker
	case ir.And, ir.Or:
		decisive := ir.TruthOf(n.Op == ir.Or)
		left, blocker := p.evaluate(n.Args[0], side)
		if left == decisive {
			return left, nil
		}
		if right, other := p.evaluate(n.Args[1], side); right == decisive || left != ir.Maybe {
			return right, other
		}
		return left, blocker
	}
	switch possible := p.bound(p.touch(t.atom)); {
	case possible&t.outcomes(side, true) == 0:
		return ir.No, nil
	case possible&t.outcomes(side, false) == 0:
		return ir.Yes, nil
	}
	return ir.Maybe, t
}
