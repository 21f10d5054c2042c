package roundoff

import (
	"context"
	"math/big"
	"slices"

	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
)

// A machine evaluates a graph on a box of inputs, by need, in real and in
// float arithmetic at once. Each evaluation is a pass.
type machine struct {
	*plan
	ctx         context.Context
	pointErrors map[pointOperation]span
	stable      []bool // comparisons known to be stable, or nil
	steps       int    // the work of all passes
	nextPoll    int    // of ctx, in steps
	cancelled   bool

	// A stable pass covers the inputs on which every conditional goes the same
	// way on both sides. The other kind covers all inputs; there each side has
	// its own path conditions, and an error holds where both sets are met.
	stablePass bool
	live       [2]bool   // the sides that may reach the node in hand
	parted     bool      // some conditional may go different ways
	tests      []float64 // if not nil, gathers two figures for each comparison

	tape      []entry
	constants int // how much of the tape outlasts a pass
	faults    []Fault
	sweeper

	slots []slot // by node, under the path conditions in force
	trail []savedSlot
	frame int // slots of other frames are hidden
	last  int // the latest frame

	// A node is evaluated anew under each path that needs it. Since that can
	// take exponential time, it is rationed: past the ration, a node gets one
	// more entry, free of path conditions, which serves every path.
	free    []ref
	freed   []ir.ID
	visits  []uint8
	repeats int
	aside   bool // the work in hand has its own ration
	began   int  // steps when the pass began
}

const (
	maxVisits  = 4    // of any node in a pass,
	maxRepeats = 4000 // and this many more among them all
)

type slot struct {
	frame  int
	ref    ref
	orders [2]ir.Order // of a difference's operands on each side, if known
}

type savedSlot struct {
	id ir.ID
	slot
}

// A scope is the state to return to when some path conditions lapse.
type scope struct {
	trail int
	live  [2]bool
}

func newMachine(ctx context.Context, p *plan) *machine {
	m := &machine{
		plan: p, ctx: ctx, pointErrors: map[pointOperation]span{},
		tape:  make([]entry, zero+1, p.size+p.size/8+8),
		slots: make([]slot, len(p.nodes)), free: make([]ref, len(p.nodes)), visits: make([]uint8, len(p.nodes)),
	}
	m.tape[dead] = nothing
	m.tape[zero] = entry{grid: [2]int32{maxGrid, maxGrid}, cut: true, keepsSign: true, nearest: true}
	for id := range p.nodes {
		e := nothing
		switch n := &p.nodes[id]; {
		case p.uses[id] == 0:
			continue
		case n.Op == ir.Const:
			e = constant(n)
		case n.Op == ir.True:
			e.truths = [2]truth{yes, yes}
		case n.Op == ir.False:
			e.truths = [2]truth{no, no}
		case n.Op != ir.Warn && n.Op != ir.Limit:
			continue
		}
		m.free[id] = m.push(&e)
	}
	m.constants = len(m.tape)
	return m
}

func constant(n *ir.Node) entry {
	value, grid := interval.Point(n.Value), gridOf(n.Value)
	e := entry{on: [2]span{value, value}, grid: [2]int32{grid, grid}, cut: true, keepsSign: true, nearest: true}
	if n.Real != nil {
		rounded := new(big.Rat).SetFloat64(n.Value)
		e.on[inReals], e.grid[inReals] = interval.OfRat(n.Real), noGrid
		e.err, e.keepsSign = interval.OfRat(rounded.Sub(rounded, n.Real)), n.Value != 0
	}
	return e
}

// pass evaluates the root on box, which has a range for each of m.inputs.
func (m *machine) pass(box []span, stable bool) ref {
	for _, id := range m.freed {
		m.free[id] = none
	}
	clear(m.visits)
	m.tape, m.faults, m.freed, m.trail = m.tape[:m.constants], m.faults[:0], m.freed[:0], m.trail[:0]
	m.stablePass, m.live, m.parted, m.repeats = stable, [2]bool{true, true}, false, 0
	m.steps += len(box) + len(m.visits)/256
	m.began = m.steps
	m.last++
	m.frame = m.last
	for i := range m.inputs {
		m.free[m.inputs[i].id] = m.input(&m.inputs[i], box[i])
	}
	return m.eval(m.root)
}

// hasSpareSteps reports whether the pass can still afford work that only tightens.
func (m *machine) hasSpareSteps() bool { return m.steps-m.began < 16*m.size+20_000 }

func (m *machine) push(e *entry) ref {
	if len(m.tape) == cap(m.tape) {
		m.tape = slices.Grow(m.tape, len(m.tape)) // append would copy a long tape too often
	}
	m.tape = append(m.tape, *e)
	return ref(len(m.tape) - 1)
}

// record pushes e, unless no run that the pass covers can have its value.
func (m *machine) record(e *entry) ref {
	if e.hasBoth() || !m.stablePass && e.hasEither() {
		return m.push(e)
	}
	return dead
}

// fail returns an entry that spreads to whatever needs it, so that it counts
// only if it reaches the root.
func (m *machine) fail(id ir.ID, cause Cause) ref {
	m.faults = append(m.faults, Fault{Node: id, Cause: cause})
	return m.push(&entry{fault: int32(len(m.faults))})
}

func (m *machine) failed(r ref) bool { return m.tape[r].fault > 0 }

func (m *machine) enter() scope { return scope{len(m.trail), m.live} }

func (m *machine) leave(s scope) {
	for i := len(m.trail) - 1; i >= s.trail; i-- {
		m.slots[m.trail[i].id] = m.trail[i].slot
	}
	m.trail, m.live = m.trail[:s.trail], s.live
}

// edit returns id's slot, to be changed until the scope is left.
func (m *machine) edit(id ir.ID) *slot {
	s := &m.slots[id]
	m.trail = append(m.trail, savedSlot{id, *s})
	if s.frame != m.frame {
		*s = slot{frame: m.frame}
	}
	return s
}

// known returns id's entry under the path conditions in force, or none.
func (m *machine) known(id ir.ID) ref {
	if s := &m.slots[id]; s.frame == m.frame && s.ref != none {
		return s.ref
	}
	return m.free[id]
}

// eval returns id's entry, making it if need be. It recurses as deep as the
// graph is, so it and the functions on that path keep their frames small.
func (m *machine) eval(id ir.ID) ref {
	if r := m.known(id); r != none {
		return r
	}
	if m.steps++; m.steps >= m.nextPoll {
		m.cancelled, m.nextPoll = m.ctx.Err() != nil, m.steps+4096
	}
	if m.cancelled {
		return dead // the search discards the pass
	}
	switch {
	case m.aside:
	case m.visits[id] < maxVisits:
		m.visits[id]++
	case m.repeats < maxRepeats:
		m.repeats++
	default:
		return m.evalFree(id)
	}
	r := m.compute(id)
	s := m.edit(id)
	if s.orders != [2]ir.Order{} {
		r = m.withOrders(r, s.orders)
	}
	s.ref = r
	return r
}

func (m *machine) evalFree(id ir.ID) ref {
	outer, frame := m.enter(), m.frame
	m.last++
	m.frame, m.live = m.last, [2]bool{true, true}
	m.free[id] = m.compute(id)
	m.freed = append(m.freed, id)
	m.leave(outer)
	m.frame = frame
	return m.free[id]
}

func (m *machine) compute(id ir.ID) ref {
	n := &m.nodes[id]
	switch n.Op {
	case ir.Select:
		return m.conditional(n)
	case ir.And, ir.Or:
		return m.connective(n)
	}
	args := [3]ref{zero, zero, zero}
	for i, arg := range n.Operands() {
		if args[i] = m.eval(arg); m.failed(args[i]) {
			return args[i]
		}
	}
	switch {
	case n.Op == ir.Not:
		return m.negation(args[0])
	case n.Op.Accepts() != 0:
		return m.comparison(id, args[0], args[1])
	}
	return m.arithmetic(id, args)
}
