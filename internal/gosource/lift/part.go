package lift

import (
	"go/types"
	"strconv"
	"strings"
)

// longestArray is the longest array whose elements are followed one by one.
const longestArray = 128

// A member is a field, an element or one of several results.
type member struct {
	typ    types.Type
	suffix string // that selects it: ".X" or "[2]"
	field  *types.Var
	among  int // the number of fields in its struct
}

// fieldKey names a field for taints. A struct can be converted to another with the same
// fields, so the key is not by type; the count of fields tells most unlike structs apart.
func (m member) fieldKey() string {
	if m.field == nil {
		return ""
	}
	return m.field.Name() + "/" + strconv.Itoa(m.among)
}

// membersOf returns the members of the underlying type t, if its values are tuples.
func membersOf(t types.Type) (members []member, ok bool) {
	switch t := t.(type) {
	case *types.Struct:
		for i := range t.NumFields() {
			members = append(members, fieldOf(t, i))
		}
		return members, true
	case *types.Array:
		if t.Len() > longestArray {
			return nil, false
		}
		for i := range t.Len() {
			members = append(members, member{typ: t.Elem(), suffix: "[" + strconv.FormatInt(i, 10) + "]"})
		}
		return members, true
	case *types.Tuple:
		for i := range t.Len() {
			members = append(members, member{typ: t.At(i).Type(), suffix: "#" + strconv.Itoa(i)})
		}
		return members, true
	}
	return nil, false
}

func fieldOf(t *types.Struct, i int) member {
	return member{t.Field(i).Type(), "." + t.Field(i).Name(), t.Field(i), t.NumFields()}
}

// A Part is a value within a struct, an array or several results.
type Part struct {
	*Term
	// Path selects it, as in ".Min.X" or "[0]". Result i of several is "#i".
	Path string
	// Hidden is the package outside which Path cannot be written, or nil.
	Hidden *types.Package

	fieldKey string
	isBoxed  bool // in an interface
}

// Result splits the Path of a part of a call's value into the index of a result,
// and the path within that.
func (p Part) Result() (index int, path string, several bool) {
	rest, several := strings.CutPrefix(p.Path, "#")
	path = strings.TrimLeft(rest, "0123456789")
	index, _ = strconv.Atoi(strings.TrimSuffix(rest, path))
	return index, path, several
}

func (p Part) isNoNumber() bool { return p.isBoxed || p.Sort == Other }

func (p Part) member(m member, t *Term) Part {
	p.Term, p.Path, p.fieldKey = t, p.Path+m.suffix, m.fieldKey()
	if m.field != nil && !m.field.Exported() {
		p.Hidden = m.field.Pkg()
	}
	return p
}

// mapParts returns p's value with each part passed through apply, in order.
func mapParts(p Part, apply func(Part) *Term) *Term {
	if p.Kind != tuple {
		return apply(p)
	}
	members, _ := membersOf(p.typ)
	parts := make([]*Term, len(p.Args))
	for i, arg := range p.Args {
		parts[i] = mapParts(p.member(members[i], arg), apply)
	}
	return newTuple(p.typ, parts)
}

// Parts returns the values within t that are no structs or arrays.
func (t *Term) Parts() (parts []Part) {
	mapParts(Part{Term: t}, func(p Part) *Term {
		parts = append(parts, p)
		return p.Term
	})
	return parts
}

// mapTyped is mapParts for a value of type typ. An interface is one part, whatever it holds.
func (l *lifter) mapTyped(p Part, typ types.Type, apply func(Part, types.Type) *Term) *Term {
	members, ok := membersOf(l.under(typ))
	if !ok || p.Kind != tuple {
		p.isBoxed = types.IsInterface(l.under(typ))
		return apply(p, typ)
	}
	parts := make([]*Term, len(members))
	for i, m := range members {
		parts[i] = l.mapTyped(p.member(m, p.Args[i]), m.typ, apply)
	}
	return newTuple(p.typ, parts)
}

func (l *lifter) typedParts(t *Term, typ types.Type) (parts []Part) {
	l.mapTyped(Part{Term: t}, typ, func(p Part, _ types.Type) *Term {
		parts = append(parts, p)
		return p.Term
	})
	return parts
}
