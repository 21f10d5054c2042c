package roundoff

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/stablefp/stablefp/internal/analysis/roundoff/affine"
	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
)

// A machine evaluates a graph on a box of inputs, by need, in real and in
// float arithmetic at once. Each evaluation is a pass.
//
// A pass writes entries on a tape, and never widens one. To enter an arm, it
// assumes the guard: it writes narrower copies of the entries that the guard
// speaks of, and points their nodes' slots at those. On leaving, it puts the
// slots back. So whatever a slot shows is true of every run that gets to the
// node in hand.
type machine struct {
	*plan
	ctx         context.Context
	pointErrors map[pointOperation]span
	stable      []bool // by node, the tests known to be stable, or nil
	steps       int    // the work of all passes
	nextPoll    int    // of ctx, in steps
	cancelled   bool

	// A stable pass covers the inputs on which every conditional goes the same
	// way on both sides. The other kind covers all inputs; there each side has
	// its own path conditions, and an error holds where both sets are met.
	stablePass   bool
	live         [2]bool     // the sides that may reach the node in hand
	mayDiverge   bool        // some test may go different ways
	choicesApart int         // counts those that are choices, such as floor
	tests        []float64   // if not nil, gathers the figures of each test; see plan.figuresOf
	parts        *partNotes  // likewise for the parts
	relations    *relations  // nil if the machine uses intervals alone
	orderFacts   []orderFact // the path conditions that order two nodes

	// A tolerant pass goes on after a fault, to reach the other tests, and lists
	// those that it could not bound.
	tolerant  bool
	unbounded []faultyTest

	warns, passesLimit bool   // some run may end so
	endings            int    // counts the times that the pass met such an end,
	mayEnd             []bool // and these nodes led to one

	tape      []entry
	constants int // how much of the tape outlasts a pass
	faults    []Fault
	sweeper
	window int // the work allowed to a sweep that is not the root's

	slots []slot      // by node, under the path conditions in force
	trail []savedSlot // the undo log of slots
	frame int         // slots of other frames are hidden
	last  int         // the latest frame

	// A node is evaluated anew under each path that needs it. Since that can
	// take exponential time, it is rationed: past the ration, a node gets one
	// more entry, free of path conditions, which serves every path.
	free    []ref   // by node; constants and inputs have one from the start
	freed   []ir.ID // the nodes that got one in this pass
	visits  []uint8 // by node; see maxVisits
	repeats int     // see maxRepeats
	began   int     // steps when the pass began

	extent   extent // of the pass so far
	limit    extent // a pass that goes past this is abandoned,
	deadline int    // as is one that takes steps past this

	// If not zero, the work in hand is a second look at two arms. It is not
	// rationed, but gives up on conditionals once steps passes this.
	secondLookUntil int
}

const (
	maxVisits  = 4    // of any node in a pass,
	maxRepeats = 4000 // and this many more among them all
)

// An extent says how far a pass has gone.
type extent struct {
	nodes int     // how many it has evaluated
	err   float64 // the greatest error that a stable pass with relations has met
}

var unlimited = extent{math.MaxInt, math.Inf(1)}

// A slot is what the path conditions in force say of one node.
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
	trail      int
	live       [2]bool
	facts      [2]int
	orderFacts int
}

func newMachine(ctx context.Context, p *plan) *machine {
	m := &machine{
		limit: unlimited, deadline: math.MaxInt, window: p.window, plan: p, ctx: ctx, pointErrors: map[pointOperation]span{},
		tape:  make([]entry, zero+1, p.size+p.size/8+8),
		slots: make([]slot, len(p.nodes)), free: make([]ref, len(p.nodes)), visits: make([]uint8, len(p.nodes)),
		mayEnd: make([]bool, len(p.nodes)),
	}
	m.tape[unreached] = nothing
	m.tape[zero] = entry{grid: [2]int32{maxGrid, maxGrid}, opaque: true, keepsSign: true, roundedOnce: true}
	for id := range p.nodes {
		e := nothing
		switch n := &p.nodes[id]; {
		case p.uses[id] == 0:
			continue
		case n.Op == ir.Const:
			e = constant(n)
			e.node, e.own = ir.ID(id), e.err
		case n.Op == ir.True:
			e.truths = [2]ir.Truth{ir.Yes, ir.Yes}
		case n.Op == ir.False:
			e.truths = [2]ir.Truth{ir.No, ir.No}
		case n.Op != ir.Warn && n.Op != ir.Limit:
			continue
		}
		m.free[id] = m.push(&e)
	}
	m.constants = len(m.tape)
	return m
}

// constant returns the entry of a Const. Only a literal that was rounded has an error.
func constant(n *ir.Node) entry {
	value, grid := interval.Point(n.Value), gridOf(n.Value)
	e := entry{on: [2]span{value, value}, grid: [2]int32{grid, grid}, opaque: true, keepsSign: true, roundedOnce: true}
	if n.Real != nil {
		rounded := new(big.Rat).SetFloat64(n.Value)
		e.on[inReals], e.grid[inReals] = interval.OfRat(n.Real), noGrid
		e.err, e.keepsSign = interval.OfRat(rounded.Sub(rounded, n.Real)), n.Value != 0
	}
	return e
}

// pass evaluates the root on box, which has a range for each of m.inputs.
func (m *machine) pass(box []span, stable bool) ref {
	m.steps += len(box) + len(m.visits)/256 // for the inputs, and for reset
	m.reset()
	m.stablePass = stable
	if r := m.relations; r != nil {
		r.facts, r.ofFloats = [2][]*affine.Form{}, !stable
		for q := range r.spaces {
			r.spaces[q].Reset()
		}
		defer m.chargeRelations()
	}
	for i := range m.inputs {
		m.free[m.inputs[i].id] = m.input(&m.inputs[i], box[i])
	}
	if !m.assumePreconditions() {
		return unreached
	}
	m.useSharedOperands()
	return m.used(m.root, m.eval(m.root))
}

// reset forgets the last pass, and keeps its memory.
func (m *machine) reset() {
	// Its entries. Those of the constants stay, and a new frame hides every slot.
	m.tape = m.tape[:m.constants]
	for _, id := range m.freed {
		m.free[id] = none
	}
	m.freed, m.trail, m.orderFacts = m.freed[:0], m.trail[:0], m.orderFacts[:0]
	m.last++
	m.frame = m.last
	m.live = [2]bool{true, true}

	// What it found.
	m.faults, m.unbounded = m.faults[:0], m.unbounded[:0]
	m.mayDiverge = false
	m.warns, m.passesLimit = false, false
	clear(m.mayEnd)

	// What it spent.
	clear(m.visits)
	m.repeats = 0
	m.began, m.extent = m.steps, extent{}
}

// abandoned reports whether the pass went too far, and so means nothing.
func (m *machine) abandoned() bool {
	return m.extent.nodes > m.limit.nodes || m.extent.err > m.limit.err || m.steps > m.deadline
}

// hasSpareSteps reports whether the pass can still afford work that only tightens.
func (m *machine) hasSpareSteps() bool {
	perNode := 16
	if m.relations != nil {
		perNode = 128
	}
	return m.steps-m.began < perNode*m.size+20_000
}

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
	return unreached
}

// fail returns an entry that spreads to whatever needs it, so that it counts
// only if it reaches the root.
func (m *machine) fail(id ir.ID, cause Cause) ref { return m.failWith(Fault{Node: id, Cause: cause}) }

func (m *machine) failWith(fault Fault) ref {
	m.faults = append(m.faults, fault)
	return m.push(&entry{fault: int32(len(m.faults))})
}

func (m *machine) failed(r ref) bool { return m.tape[r].fault > 0 }

func (m *machine) faultOf(r ref) *Fault {
	if !m.failed(r) {
		return nil
	}
	fault := m.faults[m.tape[r].fault-1]
	return &fault
}

// enter returns the scope to leave when the path conditions that follow lapse.
func (m *machine) enter() scope {
	s := scope{trail: len(m.trail), live: m.live, orderFacts: len(m.orderFacts)}
	if r := m.relations; r != nil {
		s.facts = [2]int{len(r.facts[inReals]), len(r.facts[inFloats])}
	}
	return s
}

func (m *machine) leave(s scope) {
	for i := len(m.trail) - 1; i >= s.trail; i-- {
		m.slots[m.trail[i].id] = m.trail[i].slot
	}
	m.trail, m.live, m.orderFacts = m.trail[:s.trail], s.live, m.orderFacts[:s.orderFacts]
	if r := m.relations; r != nil {
		r.facts = [2][]*affine.Form{r.facts[inReals][:s.facts[inReals]], r.facts[inFloats][:s.facts[inFloats]]}
	}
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
