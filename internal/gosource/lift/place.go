package lift

import (
	"go/types"
	"slices"
)

// A place is where a value is read or written: part of a cell, part of a value
// that has no address, or one of two places.
type place struct {
	typ       types.Type
	cell      *cell
	value     *Term
	selectors []selector

	cond    *Term
	yes, no *place

	via *Read // of the reference that led here, with the way from it
}

// A selector goes to a member of a tuple; index is negative if it is not known which.
type selector struct {
	member
	index int
}

func (p *place) to(s selector) *place {
	if p.cond != nil {
		return &place{typ: s.typ, cond: p.cond, yes: p.yes.to(s), no: p.no.to(s)}
	}
	q := *p
	q.typ, q.selectors, q.via = s.typ, append(slices.Clip(p.selectors), s), p.via.then(s.member)
	if s.index < 0 {
		q.via = nil
	}
	return &q
}

// either returns the place that is at(arm) for each arm of a choice.
func (l *lifter) either(choice *Term, at func(arm *Term) *place) *place {
	l.spend()
	yes, no := at(choice.Args[1]), at(choice.Args[2])
	return &place{typ: yes.typ, cond: choice.Args[0], yes: yes, no: no}
}

type cellKey struct{ base, index *Term }

// memoryAt returns the place that a reference leads to: with an index or key,
// an element. The reference is an input, or else nil and the run panics.
func (l *lifter) memoryAt(reference, index *Term, typ types.Type) *place {
	base := reference.Plain()
	if base.Kind != Input {
		base = l.copyOf(types.Typ[types.UnsafePointer], nameOf(base), "", base)
	}
	c := l.cells[cellKey{base, index}]
	if c == nil {
		c = &cell{serial: l.next(), name: base.Origin.Name, typ: l.resolved(typ), region: base.Origin.region, base: base, index: index, given: base.Origin.Given}
		if index == nil || index.Kind == Constant && index.Sort == Int {
			c.root = base.Origin.Root
		}
		l.cells[cellKey{base, index}] = c
		if index == nil {
			c.region.mayHold(c.typ, behindPointer)
		} else {
			c.region.mayHold(c.typ, inElement)
		}
	}
	c.touched = append(c.touched, l.state.path)
	var way member
	if _, isTuple := membersOf(l.under(typ)); index != nil {
		way.suffix = "[" + nameOf(index) + "]"
		c.name = base.Origin.Name + way.suffix
	} else if !isTuple {
		c.name = "(*" + base.Origin.Name + ")"
	}
	// If the function's own text read the reference, a twin can read c by adding to that
	// text: a callee's p.X is the caller's q.X. That needs c to be the same there, and
	// reading it there to add no panic.
	p, read := &place{typ: typ, cell: c}, reference.Read
	hasFixedText := c.name == base.Origin.Name+way.suffix && (index == nil || index.Kind == Constant)
	if read != nil && hasFixedText && read.changes == l.changes && l.isSafe(c, read.path) {
		p.via = read.then(way)
	}
	return p
}

// isSafe reports whether every run on the path p reads c, or a later element of
// its slice, so that reading it beforehand adds no panic.
func (l *lifter) isSafe(c *cell, p *path) bool {
	for _, d := range l.cells {
		if d == c || c.isApart(d) && d.index.Number > c.index.Number {
			if slices.ContainsFunc(d.touched, func(q *path) bool { return commonStart(p, q) == q }) {
				return true
			}
		}
	}
	return false
}

// pointee returns the place that a pointer leads to.
func (l *lifter) pointee(ptr *Term, typ types.Type) *place {
	switch plain := ptr.Plain(); plain.Kind {
	case pointer:
		return plain.place
	case Choice:
		if ptr.Read == nil {
			return l.either(ptr, func(arm *Term) *place { return l.pointee(arm, typ) })
		}
		return l.pointee(ptr.Args[0], typ)
	}
	return l.memoryAt(ptr, nil, typ)
}

// pointerTo returns the address of p. From now on a store through a pointer may change it.
func (l *lifter) pointerTo(p *place) *Term {
	var share func(p *place)
	share = func(p *place) {
		if p.cond != nil {
			share(p.yes)
			share(p.no)
		} else if p.cell != nil {
			p.cell.addressTaken = true
		}
	}
	share(p)
	bare := *p
	bare.via = nil
	return &Term{Kind: pointer, place: &bare}
}

func (l *lifter) sliceOf(base, offset, length *Term) *Term {
	return l.intern(slice, Other, 0, 0, base, offset.Plain(), length.Plain())
}

// element returns the place of s[index], for a slice or a map.
func (l *lifter) element(s, index *Term, typ types.Type) *place {
	switch index = index.Plain(); {
	case index.Kind == Choice && index.listed && l.isWhole:
		return l.either(index, func(arm *Term) *place { return l.element(s, arm, typ) })
	case s.Read != nil && s.Plain().Kind != Input:
		return l.element(s.Args[0], index, typ)
	case s.Kind == Choice:
		return l.either(s, func(arm *Term) *place { return l.element(arm, index, typ) })
	case s.Kind != slice:
		return l.memoryAt(s, index, typ)
	}
	length := s.Args[2]
	areKnown := index.Kind == Constant && length.Kind == Constant
	if areKnown && (index.Number < 0 || index.Number >= length.Number) {
		if l.Sample != nil {
			l.abandon("an index is out of range")
		}
		return &place{typ: typ, value: l.unknown(typ, Origin{Name: "an element out of range"})}
	}
	if index = l.plus(s.Args[1], index); s.Args[0].Kind == pointer {
		return l.arrayElement(s.Args[0].place, index, typ)
	}
	return l.memoryAt(s.Args[0], index, typ)
}

// arrayElement returns the place of array[index].
func (l *lifter) arrayElement(array *place, index *Term, typ types.Type) *place {
	s := selector{member{typ: typ, suffix: "[" + nameOf(index) + "]"}, -1}
	switch index = index.Plain(); {
	case index.Kind == Constant:
		s.index = int(index.Number)
	case index.listed:
		return l.either(index, func(arm *Term) *place { return l.arrayElement(array, arm, typ) })
	}
	return array.to(s)
}
