package lift

import (
	"go/ast"
	"go/types"
)

// A caller may pass one slice twice, or a pointer to a field of another argument.
// So a rounded value that is stored through one argument or global may be loaded
// through another, wherever their types allow that.

// A location is the kind of place that holds a value.
type location uint8

const (
	inArgument    location = iota // a copy, which nothing else can reach
	inGlobal                      // a whole variable, which only a pointer can reach
	behindPointer                 // anywhere that has an address
	inElement                     // or in a field
	inMap                         // or in a channel
)

// A holding says that a region may have values of a type.
type holding struct {
	typ   types.Type
	where location
}

func (r *region) mayHold(typ types.Type, where location) {
	if r = r.root(); r.holds == nil {
		r.holds = map[holding]bool{}
	}
	r.holds[holding{typ, where}] = true
}

// A slot is a kind of memory that can hold a rounded value.
type slot struct {
	class string
	sort  Sort
	where location
}

func (s slot) mayBe(t slot) bool {
	switch {
	case s.sort != t.sort || (s.where == inMap) != (t.where == inMap):
		return false
	case s.where == behindPointer || t.where == behindPointer:
		return true
	}
	return s.class == t.class && s.where == t.where
}

// slotsOf returns the slots in r, and in all that it refers to.
func (l *lifter) slotsOf(r *region) map[slot]bool {
	type visit struct {
		holding
		class string
	}
	slots, seen := map[slot]bool{}, map[visit]bool{}
	var walk func(typ types.Type, where location, class string)
	walk = func(typ types.Type, where location, class string) {
		if seen[visit{holding{typ, where}, class}] {
			return
		}
		seen[visit{holding{typ, where}, class}] = true
		inner := where
		if where == inGlobal || where == behindPointer {
			inner = inElement
		}
		switch t := l.under(typ).(type) {
		case *types.Struct:
			for i := range t.NumFields() {
				walk(t.Field(i).Type(), inner, fieldOf(t, i).class())
			}
		case *types.Array:
			walk(t.Elem(), inner, "")
		case *types.Pointer:
			walk(t.Elem(), behindPointer, everyClass)
		case *types.Slice:
			walk(t.Elem(), inElement, "")
		case interface{ Elem() types.Type }:
			walk(t.Elem(), inMap, "")
		case *types.Basic, *types.Interface:
			if where != inArgument && holdsFloats(t, 0) {
				slots[slot{class, SortOf(t), where}] = true
			}
		}
	}
	for h := range r.holds {
		if h.where == behindPointer {
			walk(h.typ, h.where, everyClass)
		} else {
			walk(h.typ, h.where, "")
		}
	}
	return slots
}

// stainAliases passes the stains of each given region to the slots of the others
// that may be the same memory. The next pass then sees them.
func (l *lifter) stainAliases() {
	if l.closed {
		return
	}
	given, isStained := map[*region]map[slot]bool{}, false
	for _, r := range l.facts.regions {
		if r = r.root(); r.given {
			given[r], isStained = nil, isStained || len(r.stained) > 0
		}
	}
	if !isStained {
		return
	}
	for r := range given {
		given[r] = l.slotsOf(r)
	}
	for written, slots := range given {
		for s := range slots {
			if !written.stained[s.class] && !written.stained[everyClass] {
				continue
			}
			for read, others := range given {
				for t := range others {
					if read != written && s.mayBe(t) {
						l.facts.stainAlias(read, t.class)
					}
				}
			}
		}
	}
}

func (f *facts) stainAlias(r *region, class string) {
	if !r.aliased[class] {
		if r.aliased == nil {
			r.aliased = map[string]bool{}
		}
		r.aliased[class], f.grew = true, f.grew || r.stainsAsked
	}
}

// isAliased reports whether a store through another region may by now have put a rounded value in r.
func (l *lifter) isAliased(r *region, class string) bool {
	r.root().stainsAsked = true
	return l.state.epoch.outside != 0 && hasClass(r.root().aliased, class)
}

func isReference(t types.Type) bool {
	switch t.(type) {
	case *types.Pointer, *types.Slice, *types.Map, *types.Chan, *types.Signature:
		return true
	}
	return false
}

// checkUnsafe notes that what ptr refers to may be read as any type.
func (l *lifter) checkUnsafe(at ast.Node, ptr *Term) {
	if l.reachesRounded(ptr) {
		l.problem(at, "computed floats may be reached through package unsafe")
	}
}
