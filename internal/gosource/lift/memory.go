package lift

import (
	"go/types"
	"slices"
)

// A cell holds one value. It is a variable, which the state always has, or a
// piece of memory, which is unknown until it is loaded or stored.
type cell struct {
	serial int
	name   string
	typ    types.Type
	region *region

	// Of a variable, or of what new and & allocate.
	key    any  // its object or syntax, the same on every pass
	shared bool // something refers to it
	reused bool // each iteration of a range loop assigns it, as before Go 1.22
	own    bool // it belongs to the function being lifted

	// Of memory.
	base, index *Term      // the reference, and the index or key if any
	root        *types.Var // as in Origin
	given       bool       // as in Origin
	touched     []*path    // on which it is surely there to be read
	loads       map[epoch]*Term
}

func (c *cell) isVariable() bool { return c.key != nil }

// isApart reports whether two cells are surely different elements of one slice.
func (c *cell) isApart(d *cell) bool {
	return c.base == d.base && c.index != nil && d.index != nil &&
		c.index.Kind == Constant && d.index.Kind == Constant && c.index != d.index
}

func (l *lifter) newVariable(key any, name string, typ types.Type, value *Term) *cell {
	c := &cell{serial: l.next(), name: name, typ: typ, region: l.facts.region(key), key: key, own: l.frame.depth == 0}
	l.state.variables[c] = value
	l.stain(c, value, "")
	return c
}

// contents returns what c holds in the state s.
func (l *lifter) contents(s *state, c *cell) *Term {
	if c.isVariable() {
		if value, ok := s.variables[c]; ok {
			return value
		}
		return l.unknown(c.typ, Origin{Name: c.name, cell: c, region: c.region})
	}
	if value, ok := s.memory[c]; ok {
		return value
	}
	origin, when := Origin{Name: c.name, cell: c, region: c.region}, s.epoch
	if c.given {
		when.inside = 0
		if when.outside == 0 {
			origin.Root, origin.Given = c.root, true
		}
	}
	if c.base != nil {
		// An index that is not constant may be that of an element which has been set.
		if zeroAt := c.base.Origin.zeroAt; zeroAt != nil && *zeroAt == s.epoch && c.index != nil && c.index.Kind == Constant {
			return l.zero(c.typ)
		}
		origin.Called = c.base.Origin.Called
		if _, isTuple := membersOf(l.under(c.typ)); c.index == nil && !isTuple {
			origin.class = everyClass // a pointer to a number may point to any field
		}
	}
	if c.loads[when] == nil {
		if c.loads == nil {
			c.loads = map[epoch]*Term{}
		}
		c.loads[when] = l.unknown(c.typ, origin)
	}
	return c.loads[when]
}

func (l *lifter) load(p *place) *Term {
	if p.cond != nil {
		return l.choose(p.cond, l.load(p.yes), l.load(p.no))
	}
	value := p.value
	if p.cell != nil {
		if value = l.contents(l.state, p.cell); !p.cell.isVariable() {
			l.state.memory[p.cell] = value
		}
	}
	for _, s := range p.steps {
		value = l.memberOf(value, s, p)
	}
	if p.via != nil && !l.own {
		return l.readThrough(p.via, value)
	}
	return value
}

const pickedAtRunTime = "is computed, and picked from an array by an index that is not known"

func (l *lifter) memberOf(value *Term, s step, p *place) *Term {
	if value.Kind == tuple && s.index >= 0 && s.index < len(value.Args) {
		return value.Args[s.index]
	}
	name := nameOf(value)
	if p.cell != nil {
		name = p.cell.name
	}
	return l.blur(s.typ, name+s.suffix, pickedAtRunTime, value)
}

func (l *lifter) store(p *place, value *Term) {
	switch {
	case l.state.dead || p.cond == nil && p.cell == nil:
		return
	case p.cond != nil:
		l.store(p.yes, l.choose(p.cond, value, l.load(p.yes)))
		l.store(p.no, l.choose(p.cond, l.load(p.no), value))
		return
	}
	c, class := p.cell, ""
	if len(p.steps) > 0 {
		class = p.steps[len(p.steps)-1].class()
	} else if c.index == nil && value.Kind != tuple {
		class = everyClass
	}
	l.stain(c, value, class)
	whole := l.replaced(l.contents(l.state, c), c.typ, p.steps, value)
	if c.own || c.shared || !c.isVariable() {
		l.changes++
	}
	if c.serial < l.callStart || !c.isVariable() {
		l.effects++
	}
	if (!c.isVariable() || c.shared && !c.own) && c.region.isOutside() {
		l.result.Effects = true
	}
	if c.isVariable() {
		if l.state.variables[c] = whole; c.shared {
			l.forget(c.region, c)
		}
		return
	}
	for _, r := range l.regionsOf(value) {
		l.facts.unite(c.region, r)
	}
	l.forget(c.region, c)
	l.state.memory[c] = whole
}

// stain notes that memory which may be c's now holds the rounded parts of value.
func (l *lifter) stain(c *cell, value *Term, class string) {
	if !value.Rounded {
		return
	}
	mapParts(Part{Term: value, class: class}, func(p Part) *Term {
		if p.Rounded && c.isVariable() && p.Path == "" && class == "" {
			l.facts.stain(c.region, everyClass)
		} else if p.Rounded {
			l.facts.stain(c.region, p.class)
		}
		return p.Term
	})
}

// replaced returns whole, of type typ, with value at the end of steps.
func (l *lifter) replaced(whole *Term, typ types.Type, steps []step, value *Term) *Term {
	if len(steps) == 0 {
		return value
	}
	s := steps[0]
	if whole.Kind != tuple || s.index < 0 || s.index >= len(whole.Args) {
		return l.blur(typ, "an element", "is computed, and stored at an index that is not known", whole, value)
	}
	parts := slices.Clone(whole.Args)
	parts[s.index] = l.replaced(parts[s.index], s.typ, steps[1:], value)
	return newTuple(whole.typ, parts)
}

// forget drops what is known of each cell that a store to r may have changed.
// If the store was to the cell written, those that surely differ from it stay.
func (l *lifter) forget(r *region, written *cell) {
	isNamed := written != nil && written.base != nil && (written.root != nil || written.base.Origin.zeroAt != nil) &&
		(written.index == nil || written.index.Kind == Constant)
	if l.closed && isNamed {
		return // the inputs are taken not to overlap
	}
	l.stores++
	known := len(l.state.memory)
	for _, c := range inOrder(l.state.memory) {
		if r.mayOverlap(c.region) && (written == nil || !c.isApart(written)) {
			delete(l.state.memory, c)
		}
	}
	if r.isOutside() {
		l.state.epoch.outside = l.next()
	} else if !l.closed || written == nil || !written.isVariable() || len(l.state.memory) < known {
		l.state.epoch.inside = l.next()
	}
	if written != nil && written.isVariable() {
		return
	}
	for _, c := range inOrder(l.state.variables) {
		if c.shared && r.mayOverlap(c.region) {
			for _, held := range l.regionsOf(l.state.variables[c]) {
				l.facts.unite(c.region, held)
			}
			l.state.variables[c] = l.unknown(c.typ, Origin{Name: c.name, cell: c, region: c.region})
		}
	}
}

// regionsOf returns the memory that t refers to.
func (l *lifter) regionsOf(t *Term) (regions []*region) {
	seen := map[*Term]bool{}
	var visit func(t *Term)
	var visitPlace func(p *place)
	visitCell := func(c *cell) {
		regions = append(regions, c.region)
		if held, ok := l.state.variables[c]; ok {
			visit(held)
		}
	}
	visitPlace = func(p *place) {
		if p.cond != nil {
			visitPlace(p.yes)
			visitPlace(p.no)
		} else if p.cell != nil {
			visitCell(p.cell)
		}
	}
	visit = func(t *Term) {
		if t.Sort != Other || seen[t] {
			return
		}
		switch seen[t] = true; t.Kind {
		case Input:
			regions = append(regions, t.Origin.region)
		case pointer:
			visitPlace(t.place)
		case closure:
			l.unfollowed(t.function)
			if t.function.receiver != nil {
				visit(t.function.receiver)
			}
			for _, c := range t.function.captured {
				visitCell(c)
			}
		}
		for _, arg := range t.Args {
			visit(arg)
		}
	}
	visit(t)
	return regions
}
