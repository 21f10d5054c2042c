package lift

import "go/ast"

// Facts are what one pass over a function learns too late to use: that a loop
// changes a variable, or that a rounded value is stored in some memory. They
// only grow, and the function is lifted again until they stop.
type facts struct {
	grew    bool
	regions map[any]*region // by the syntax or variable that makes the memory
	loops   map[ast.Stmt]*loopFacts

	// A call that is not run may compute a float and panic with it. That matters only if
	// something recovers.
	hiddenArithmetic, recovers bool

	leak leak
}

func newFacts() *facts {
	return &facts{regions: map[any]*region{}, loops: map[ast.Stmt]*loopFacts{}}
}

func (f *facts) startPass() {
	f.grew = false
	for _, r := range f.regions {
		r.taintWasRead, r.extentWasRead = false, false
	}
}

// learn sets a fact, and asks for another pass if it is new.
func (f *facts) learn(fact *bool) {
	f.grew = f.grew || !*fact
	*fact = true
}

// loopFacts are what is known of one loop statement.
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
type carried struct {
	rounded bool
	called  bool // as in Origin
}

func (f *facts) loop(s ast.Stmt) *loopFacts {
	if f.loops[s] == nil {
		f.loops[s] = &loopFacts{carried: map[carriedKey]*carried{}, changes: map[any]bool{}}
	}
	return f.loops[s]
}
