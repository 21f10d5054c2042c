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
	key          any  // its object or syntax, the same on every pass
	addressTaken bool // a pointer or a closure refers to it
	reused       bool // each iteration of a range loop assigns it, as before Go 1.22
	isOwn        bool // it belongs to the function being lifted

	// Of memory.
	base, index *Term      // the reference, and the index or key if any
	root        *types.Var // as in Origin
	given       bool       // as in Origin
	isMapEntry  bool
	touched     []*path         // on which it is surely there to be read
	loads       map[epoch]*Term // the input that a load gives in each epoch
}

func (c *cell) isVariable() bool { return c.key != nil }

func (c *cell) hasConstantIndex() bool { return c.index != nil && c.index.Kind == Constant }

// isApart reports whether two cells are surely different elements of one slice.
func (c *cell) isApart(d *cell) bool {
	return c.base == d.base && c.hasConstantIndex() && d.hasConstantIndex() && c.index != d.index
}

func (l *lifter) newVariable(key any, name string, typ types.Type, value *Term) *cell {
	c := &cell{serial: l.next(), name: name, typ: l.resolved(typ), region: l.facts.region(key), key: key, isOwn: l.frame.depth == 0}
	l.state.variables[c] = value
	l.taintWith(c, value, "")
	return c
}

// contents returns what c holds in the state s. If s does not know, that is an input.
// Two loads in one epoch give the same input, since nothing has changed c between them.
func (l *lifter) contents(s *state, c *cell) *Term {
	origin := Origin{Name: c.name, cell: c, region: c.region}
	if c.isVariable() {
		if value, ok := s.variables[c]; ok {
			return value
		}
		return l.unknown(c.typ, origin)
	}
	if value, ok := s.memory[c]; ok {
		return value
	}
	when := s.epoch
	if c.given { // a store to the function's own memory cannot change the caller's
		when.local = 0
		if isAsOnEntry := when.escaped == 0; isAsOnEntry {
			origin.Root, origin.Given = c.root, true
		}
	}
	if c.base != nil {
		zeroAt := c.base.Origin.zeroAt
		isFreshlyMade := zeroAt != nil && *zeroAt == s.epoch
		// An index that is not constant may be that of an element which has been set.
		if isFreshlyMade && c.hasConstantIndex() {
			return l.zero(c.typ)
		}
		origin.Called = c.base.Origin.Called
		if _, isTuple := membersOf(l.under(c.typ)); c.index == nil && !isTuple {
			origin.fieldKey = anyField // a pointer to a number may point to any field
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

// load returns the value at p.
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
	for _, s := range p.selectors {
		value = l.memberOf(value, s, p)
	}
	if p.via != nil && !l.inOwnText {
		return l.readThrough(p.via, value)
	}
	return value
}

const pickedAtRunTime = "is computed, and picked from an array by an index that is not known"

// memberOf returns the part of value that s selects, or an unknown that may be any part.
func (l *lifter) memberOf(value *Term, s selector, p *place) *Term {
	if value.Kind == tuple && s.index >= 0 && s.index < len(value.Args) {
		return value.Args[s.index]
	}
	name := nameOf(value)
	if p.cell != nil {
		name = p.cell.name
	}
	return l.copyOf(s.typ, name+s.suffix, pickedAtRunTime, value)
}

// store writes value to p. The cell keeps the formula for as long as nothing invalidates
// it. The taint says what a load gives after that.
func (l *lifter) store(p *place, value *Term) {
	switch {
	case l.state.dead || p.cond == nil && p.cell == nil:
		return
	case p.cond != nil: // each of the two places is written only if it is the one
		l.store(p.yes, l.choose(p.cond, value, l.load(p.yes)))
		l.store(p.no, l.choose(p.cond, l.load(p.no), value))
		return
	}
	c, field := p.cell, ""
	if len(p.selectors) > 0 {
		field = p.selectors[len(p.selectors)-1].fieldKey()
	} else if c.index == nil && value.Kind != tuple {
		field = anyField // a pointer to a number may point to any field
	}
	l.taintWith(c, value, field)
	whole := l.replaced(l.contents(l.state, c), c.typ, p.selectors, value)
	l.countStore(c)
	if c.isVariable() {
		l.state.variables[c] = whole
		if c.addressTaken {
			l.invalidate(c.region, c)
		}
		return
	}
	l.uniteRegionsOf(c.region, value)
	l.invalidate(c.region, c)
	l.state.memory[c] = whole
}

// countStore notes who can see a store to c.
func (l *lifter) countStore(c *cell) {
	isMemory := !c.isVariable()
	if isMemory || c.isOwn || c.addressTaken { // the function's own text can
		l.changes++
	}
	if isMemory || c.serial < l.callStart { // the caller of inCall can
		l.effects++
	}
	if (isMemory || c.addressTaken && !c.isOwn) && c.region.hasEscaped() { // the function's caller can
		l.result.Effects = true
	}
}

// taintWith notes that memory which may be c's now holds the rounded parts of value.
// Field is the key of the field that value itself is stored in.
func (l *lifter) taintWith(c *cell, value *Term, field string) {
	if !value.Rounded {
		return
	}
	mapParts(Part{Term: value, fieldKey: field}, func(p Part) *Term {
		isWholeVariable := c.isVariable() && p.Path == "" && field == ""
		if p.Rounded && isWholeVariable { // it can be read through any pointer to a number
			l.facts.taint(c.region, anyField)
		} else if p.Rounded {
			l.facts.taint(c.region, p.fieldKey)
		}
		return p.Term
	})
}

// replaced returns whole, of type typ, with value at the end of steps.
func (l *lifter) replaced(whole *Term, typ types.Type, steps []selector, value *Term) *Term {
	if len(steps) == 0 {
		return value
	}
	s := steps[0]
	if whole.Kind != tuple || s.index < 0 || s.index >= len(whole.Args) {
		return l.copyOf(typ, "an element", "is computed, and stored at an index that is not known", whole, value)
	}
	parts := slices.Clone(whole.Args)
	parts[s.index] = l.replaced(parts[s.index], s.typ, steps[1:], value)
	return newTuple(whole.typ, parts)
}

// invalidate drops what is known of each cell that a store to r may have changed.
// If the store was to the cell written, those that surely differ from it stay.
func (l *lifter) invalidate(r *region, written *cell) {
	if l.isWhole && written != nil && written.isNamed() {
		return // the inputs are taken not to overlap
	}
	l.invalidations++
	dropped := false
	for _, c := range inOrder(l.state.memory) {
		if r.mayOverlap(c.region) && (written == nil || !c.isApart(written)) {
			delete(l.state.memory, c)
			dropped = true
		}
	}
	// The cells that have not been loaded may have changed too.
	isToVariable := written != nil && written.isVariable()
	if r.hasEscaped() {
		l.state.epoch.escaped = l.next()
	} else if !l.isWhole || !isToVariable || dropped {
		l.state.epoch.local = l.next()
	}
	if isToVariable { // no two variables overlap
		return
	}
	for _, c := range inOrder(l.state.variables) {
		if c.addressTaken && r.mayOverlap(c.region) {
			l.uniteRegionsOf(c.region, l.state.variables[c])
			l.state.variables[c] = l.unknown(c.typ, Origin{Name: c.name, cell: c, region: c.region})
		}
	}
}

// isNamed reports whether c is one known place in an argument, a global or a new slice.
func (c *cell) isNamed() bool {
	if c.base == nil {
		return false
	}
	return (c.root != nil || c.base.Origin.zeroAt != nil) && (c.index == nil || c.hasConstantIndex())
}
