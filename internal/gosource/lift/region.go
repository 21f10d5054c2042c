package lift

// A region is a part of memory, with all that it refers to. Two regions are
// united once a reference may be to either, as in Steensgaard's alias analysis.
// They form a union-find forest, in which only a root's fields count.
type region struct {
	parent  *region
	escaped bool            // code that is not lifted can reach it
	tainted map[string]bool // the keys of the fields that may hold rounded values

	// Arguments and globals are given by the caller, and may share memory; see alias.go.
	given   bool
	holds   map[holding]bool
	aliased map[string]bool // as tainted, by stores through another given region

	// Whether this pass has relied on its taints, or on what it overlaps. If either
	// changes after that, the pass was too hopeful, and another must run.
	taintWasRead, extentWasRead bool
}

// A taint is by field, so that storing p.Sum leaves p.X exact. An element of a slice or
// an array has the key "", and anyField matches every key.
const anyField = "*"

// region returns the memory that is made at one place in the source, on every pass.
func (f *facts) region(key any) *region {
	if f.regions[key] == nil {
		f.regions[key] = new(region)
	}
	return f.regions[key]
}

// given returns a region that the caller gave, and so can reach.
func (f *facts) given(key any) *region {
	r := f.escape(f.region(key))
	r.root().given = true
	return r
}

func (r *region) root() *region {
	for r.parent != nil {
		r = r.parent
	}
	return r
}

func (r *region) hasEscaped() bool {
	r.root().extentWasRead = true
	return r.root().escaped
}

func (r *region) holdsRounded(field string) bool {
	r.root().taintWasRead = true
	return hasField(r.root().tainted, field)
}

func hasField(tainted map[string]bool, field string) bool {
	return tainted[field] || tainted[anyField] || field == anyField && len(tainted) > 0
}

// mayOverlap reports whether a store to one may change the other. Of two regions that
// have escaped, nothing says that they are apart.
func (r *region) mayOverlap(other *region) bool {
	outside, otherOutside := r.hasEscaped(), other.hasEscaped()
	return r.root() == other.root() || outside && otherOutside
}

// escape notes that code which is not lifted can reach r.
func (f *facts) escape(r *region) *region {
	if root := r.root(); !root.escaped {
		root.escaped, f.grew = true, f.grew || root.extentWasRead
	}
	return r
}

// taint notes that a field in r may hold a rounded value.
func (f *facts) taint(r *region, field string) {
	if r = r.root(); !r.tainted[field] {
		if r.tainted == nil {
			r.tainted = map[string]bool{}
		}
		r.tainted[field], f.grew = true, f.grew || r.taintWasRead
	}
}

// unite returns the region that is both a, which may be nil, and b.
func (f *facts) unite(a, b *region) *region {
	if a == nil || a.root() == b.root() {
		return b
	}
	a, b = a.root(), b.root()
	wereApart := !(a.escaped && b.escaped)
	f.grew = f.grew || wereApart && (a.extentWasRead || b.extentWasRead)
	// Each is tainted by the other, so that a pass which has read either runs again.
	for field := range b.tainted {
		f.taint(a, field)
	}
	for field := range a.tainted {
		f.taint(b, field)
	}
	for h := range b.holds {
		a.mayHold(h.typ, h.where)
	}
	for field := range b.aliased {
		f.taintAlias(a, field)
	}
	f.grew = f.grew || b.taintWasRead && len(a.aliased) > len(b.aliased)

	b.parent = a
	a.escaped = a.escaped || b.escaped
	a.given = a.given || b.given
	a.taintWasRead = a.taintWasRead || b.taintWasRead
	a.extentWasRead = a.extentWasRead || b.extentWasRead
	return a
}

// uniteRegionsOf returns the region that is r, which may be nil, and all that values refer to.
func (l *lifter) uniteRegionsOf(r *region, values ...*Term) *region {
	for _, value := range values {
		for _, other := range l.regionsOf(value) {
			r = l.facts.unite(r, other)
		}
	}
	return r
}

// regionsOf returns the memory that t refers to. It is asked only where t is about to lose
// its formula, so each function value within t escapes.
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
			l.escapeFunction(t.function)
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

// reachesRounded reports whether t is rounded, or refers to memory that may be.
func (l *lifter) reachesRounded(t *Term) bool {
	for _, r := range l.regionsOf(t) {
		if r.holdsRounded(anyField) || l.isAliased(r, anyField) {
			return true
		}
	}
	return t.Rounded
}
