package lift

import "go/ast"

// Facts are what one pass over a function learns too late to use: that a loop
// changes a variable, or that a rounded value is stored in some memory. They
// only grow, and the function is lifted again until they stop.
type facts struct {
	grew    bool
	regions map[any]*region // by the syntax or variable that makes the memory
	loops   map[ast.Stmt]*loopFacts

	// Whether a call that is not run computes floats, and whether anything recovers from a panic.
	hiddenArithmetic, recovers bool
	leak                       leak
}

func newFacts() *facts {
	return &facts{regions: map[any]*region{}, loops: map[ast.Stmt]*loopFacts{}}
}

func (f *facts) startPass() {
	f.grew = false
	for _, r := range f.regions {
		r.stainsAsked, r.extentAsked = false, false
	}
}

func (f *facts) learn(fact *bool) {
	f.grew = f.grew || !*fact
	*fact = true
}

// A region is a part of memory, with all that it refers to. Two regions are
// united once a reference may be to either, as in Steensgaard's analysis.
type region struct {
	parent  *region
	outside bool            // code that is not lifted can reach it
	stained map[string]bool // the names of the fields that may hold rounded values

	// Arguments and globals are given by the caller, and may share memory; see alias.go.
	given   bool
	holds   map[holding]bool
	aliased map[string]bool // as stained, by stores through another given region

	// Whether this pass has relied on what is known of its stains, and of its extent.
	stainsAsked, extentAsked bool
}

// Elements have the class "", and everyClass matches any.
const everyClass = "*"

func (f *facts) region(key any) *region {
	if f.regions[key] == nil {
		f.regions[key] = new(region)
	}
	return f.regions[key]
}

func (f *facts) given(key any) *region {
	r := f.expose(f.region(key))
	r.root().given = true
	return r
}

func (r *region) root() *region {
	for r.parent != nil {
		r = r.parent
	}
	return r
}

func (r *region) isOutside() bool {
	r.root().extentAsked = true
	return r.root().outside
}

func (r *region) holdsRounded(class string) bool {
	r.root().stainsAsked = true
	return hasClass(r.root().stained, class)
}

func hasClass(stained map[string]bool, class string) bool {
	return stained[class] || stained[everyClass] || class == everyClass && len(stained) > 0
}

func (r *region) mayOverlap(other *region) bool {
	outside, otherOutside := r.isOutside(), other.isOutside()
	return r.root() == other.root() || outside && otherOutside
}

func (f *facts) expose(r *region) *region {
	if root := r.root(); !root.outside {
		root.outside, f.grew = true, f.grew || root.extentAsked
	}
	return r
}

func (f *facts) stain(r *region, class string) {
	if r = r.root(); !r.stained[class] {
		if r.stained == nil {
			r.stained = map[string]bool{}
		}
		r.stained[class], f.grew = true, f.grew || r.stainsAsked
	}
}

// unite returns the region that is both a, which may be nil, and b.
func (f *facts) unite(a, b *region) *region {
	if a == nil || a.root() == b.root() {
		return b
	}
	a, b = a.root(), b.root()
	f.grew = f.grew || (a.extentAsked || b.extentAsked) && !(a.outside && b.outside)
	for class := range b.stained {
		f.stain(a, class)
	}
	for class := range a.stained {
		f.stain(b, class)
	}
	for h := range b.holds {
		a.mayHold(h.typ, h.where)
	}
	for class := range b.aliased {
		f.stainAlias(a, class)
	}
	f.grew = f.grew || b.stainsAsked && len(a.aliased) > len(b.aliased)
	b.parent, a.outside, a.given = a, a.outside || b.outside, a.given || b.given
	a.stainsAsked, a.extentAsked = a.stainsAsked || b.stainsAsked, a.extentAsked || b.extentAsked
	return a
}

type loopFacts struct {
	general bool // it cannot be written out iteration by iteration
	stores  bool // it changes memory
	carried map[carriedKey]*carried
	changes map[any]bool // the variables among those
}

// A carriedKey is a part of a variable.
type carriedKey struct {
	variable any // as in facts.regions
	path     string
}

// A carried value is one that an iteration changes and hands to the next.
type carried struct{ rounded, called bool }

func (f *facts) loop(s ast.Stmt) *loopFacts {
	if f.loops[s] == nil {
		f.loops[s] = &loopFacts{carried: map[carriedKey]*carried{}, changes: map[any]bool{}}
	}
	return f.loops[s]
}
