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
	fieldKey string
	sort     Sort
	where    location
}

// mayBe reports whether two slots may be the same memory. Go's types allow that only for
// one sort of number; nothing points into a map; and a pointer may point to any other slot.
func (s slot) mayBe(t slot) bool {
	switch {
	case s.sort != t.sort || (s.where == inMap) != (t.where == inMap):
		return false
	case s.where == behindPointer || t.where == behindPointer:
		return true
	}
	return s.fieldKey == t.fieldKey && s.where == t.where
}

// slotsOf returns the slots in r, and in all that it refers to, by walking the types that it holds.
func (l *lifter) slotsOf(r *region) map[slot]bool {
	type visit struct {
		holding
		field string
	}
	slots, seen := map[slot]bool{}, map[visit]bool{}
	var walk func(typ types.Type, where location, field string)
	walk = func(typ types.Type, where location, field string) {
		if seen[visit{holding{typ, where}, field}] {
			return
		}
		seen[visit{holding{typ, where}, field}] = true
		inner := where
		if where == inGlobal || where == behindPointer {
			inner = inElement
		}
		switch t := l.under(typ).(type) {
		case *types.Struct:
			for i := range t.NumFields() {
				walk(t.Field(i).Type(), inner, fieldOf(t, i).fieldKey())
			}
		case *types.Array:
			walk(t.Elem(), inner, "")
		case *types.Pointer:
			walk(t.Elem(), behindPointer, anyField)
		case *types.Slice:
			walk(t.Elem(), inElement, "")
		case interface{ Elem() types.Type }:
			walk(t.Elem(), inMap, "")
		case *types.Basic, *types.Interface:
			if where != inArgument && holdsFloats(t, 0) {
				slots[slot{field, SortOf(t), where}] = true
			}
		}
	}
	for h := range r.holds {
		if h.where == behindPointer {
			walk(h.typ, h.where, anyField)
		} else {
			walk(h.typ, h.where, "")
		}
	}
	return slots
}

// taintAliases passes the taints of each given region to the slots of the others
// that may be the same memory. The next pass then sees them.
func (l *lifter) taintAliases() {
	if l.isWhole {
		return
	}
	given, isStained := map[*region]map[slot]bool{}, false
	for _, r := range l.facts.regions {
		if r = r.root(); r.given {
			given[r], isStained = nil, isStained || len(r.tainted) > 0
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
			if !written.tainted[s.fieldKey] && !written.tainted[anyField] {
				continue
			}
			for read, others := range given {
				for t := range others {
					if read != written && s.mayBe(t) {
						l.facts.taintAlias(read, t.fieldKey)
					}
				}
			}
		}
	}
}

func (f *facts) taintAlias(r *region, field string) {
	if !r.aliased[field] {
		if r.aliased == nil {
			r.aliased = map[string]bool{}
		}
		r.aliased[field], f.grew = true, f.grew || r.taintWasRead
	}
}

// isAliased reports whether a store through another region may by now have put a rounded value in r.
func (l *lifter) isAliased(r *region, field string) bool {
	r.root().taintWasRead = true
	return l.state.epoch.escaped != 0 && hasField(r.root().aliased, field)
}

// checkUnsafe notes that what ptr refers to may be read as any type.
func (l *lifter) checkUnsafe(at ast.Node, ptr *Term) {
	if l.reachesRounded(ptr) {
		l.problem(at, "computed floats may be reached through package unsafe")
	}
}
