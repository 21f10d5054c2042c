package codegen

import (
	"math"

	"github.com/stablefp/stablefp/internal/ir"
)

// withoutDeadTests returns a program with p's float results and failures, less
// the tests whose outcome is known or does not matter: those that earlier tests
// decide, those on constants such as a loop's counter, and those with equal arms.
//
// The result says nothing of real arithmetic, since literals become their floats.
func withoutDeadTests(p *ir.Program) *ir.Program {
	// Dropping a test can move code under other tests, and so decide more.
	const maxRounds = 4
	for range maxRounds {
		before := len(p.Nodes)
		if p = simplify(p); len(p.Nodes) == before {
			break
		}
	}
	return p
}

// A simplifier copies a program block by block. The schedule puts each node in
// a block that holds all its uses, so the facts of that block hold at each use.
type simplifier struct {
	*ir.Schedule
	old    *ir.Program
	out    ir.Builder
	copies []ir.ID // of each old node
	fails  []bool  // of each new node
	facts  facts   // about new nodes
}

func simplify(p *ir.Program) *ir.Program {
	s := &simplifier{Schedule: ir.NewSchedule(p), old: p, copies: make([]ir.ID, len(p.Nodes))}
	s.facts = facts{
		nodes:    func(id ir.ID) *ir.Node { return &s.out.Nodes[id] },
		canFail:  func(id ir.ID) bool { return s.fails[id] },
		possible: map[[2]ir.ID]ir.Order{},
	}
	for id, n := range p.Nodes {
		if len(n.Operands()) == 0 {
			n.Real = nil
			s.copies[id] = s.add(n)
		}
	}
	s.block(s.Top)
	simpler := *p
	simpler.Nodes, _ = ir.Cone(s.out.Nodes, s.copies[p.Root])
	simpler.Root = ir.ID(len(simpler.Nodes) - 1)
	return &simpler
}

func (s *simplifier) add(n ir.Node) ir.ID {
	id := s.out.Add(n)
	if int(id) == len(s.fails) {
		fails := n.Op == ir.Warn || n.Op == ir.Limit
		for _, arg := range n.Operands() {
			fails = fails || s.fails[arg]
		}
		s.fails = append(s.fails, fails)
	}
	return id
}

func (s *simplifier) block(b *ir.Block) {
	for _, id := range b.Steps {
		if own := s.Deferred[id]; own != nil && own != b {
			s.block(own)
			continue
		}
		if arms, branches := s.Arms[id]; branches {
			guard := s.copies[s.old.Nodes[id].Args[0]]
			s.facts.given(guard, true, func() { s.block(arms[0]) })
			s.facts.given(guard, false, func() { s.block(arms[1]) })
		}
		s.copies[id] = s.step(s.old.Nodes[id])
	}
}

func (s *simplifier) step(n ir.Node) ir.ID {
	for i, arg := range n.Operands() {
		n.Args[i] = s.copies[arg]
	}
	switch {
	case n.Op == ir.Select:
		return s.choice(n)
	case n.Op == ir.And || n.Op == ir.Or:
		return s.connective(n)
	case n.Op.IsCond():
		return s.decided(s.add(n))
	}
	return s.arithmetic(n)
}

// decided returns true or false in place of the condition id, if the facts say which.
func (s *simplifier) decided(id ir.ID) ir.ID {
	switch {
	case s.facts.is(id, true, reach):
		return s.add(ir.Node{Op: ir.True})
	case s.facts.is(id, false, reach):
		return s.add(ir.Node{Op: ir.False})
	}
	return id
}

func (s *simplifier) choice(n ir.Node) ir.ID {
	switch guard := n.Args[0]; {
	case s.facts.is(guard, true, reach), n.Args[1] == n.Args[2] && !s.fails[guard]:
		return n.Args[1]
	case s.facts.is(guard, false, reach):
		return n.Args[2]
	}
	return s.add(n)
}

// connective drops an operand of && or || that the other one makes needless.
func (s *simplifier) connective(n ir.Node) ir.ID {
	neutral := n.Op == ir.And // the value of one operand that leaves the result to the other
	decisive := ir.Node{Op: ir.True}
	if neutral {
		decisive.Op = ir.False
	}
	left, right := s.decided(n.Args[0]), n.Args[1]
	if s.facts.is(left, !neutral, 0) {
		return left
	}
	result := ir.None
	s.facts.given(left, neutral, func() {
		if right = s.decided(right); s.facts.is(right, neutral, 0) {
			result = left
		} else if s.facts.is(right, !neutral, 0) && !s.fails[left] {
			result = s.add(decisive)
		}
	})
	if result != ir.None {
		return result
	}
	needless := s.facts.is(left, neutral, 0)
	if !needless && !s.fails[left] && !s.fails[right] {
		s.facts.given(right, neutral, func() { needless = s.facts.is(left, neutral, reach) })
	}
	if needless {
		return right
	}
	return s.add(ir.Node{Op: n.Op, Args: [3]ir.ID{left, right}})
}

// arithmetic computes an operation on constants, if every machine agrees on the
// result and Go can write it.
func (s *simplifier) arithmetic(n ir.Node) ir.ID {
	var args [3]float64
	for i, arg := range n.Operands() {
		if s.out.Nodes[arg].Op != ir.Const {
			return s.add(n)
		}
		args[i] = s.out.Nodes[arg].Value
	}
	x := s.old.Format.Apply(n.Op, args[0], args[1], args[2])
	if n.Op.Info().Class == ir.Elementary || math.IsNaN(x) || math.IsInf(x, 0) {
		return s.add(n)
	}
	return s.add(ir.Node{Op: ir.Const, Value: x})
}

// mayBeNaN is false for constants and failures, and for choices among them.
func mayBeNaN(p *ir.Program) []bool {
	may := make([]bool, len(p.Nodes))
	for id, n := range p.Nodes {
		may[id] = n.Op == ir.Param || n.Op.IsArithmetic() || n.Op == ir.Select && (may[n.Args[1]] || may[n.Args[2]])
	}
	return may
}
