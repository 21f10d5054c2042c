package lift

import (
	"go/constant"
	"go/types"
	"strconv"
	"strings"

	"github.com/stablefp/stablefp/expr"
)

// longestArray is the longest array whose elements are followed one by one.
const longestArray = 128

// under returns the underlying type of t, or of the type argument that t stands for.
func (l *lifter) under(t types.Type) types.Type {
	for {
		param, ok := types.Unalias(t).(*types.TypeParam)
		if !ok || l.typeArgs[param] == nil {
			return t.Underlying()
		}
		t = l.typeArgs[param]
	}
}

func (l *lifter) sortOf(t types.Type) Sort { return SortOf(l.under(t)) }

// SortOf returns the sort of values of type t.
func SortOf(t types.Type) Sort {
	basic, ok := t.Underlying().(*types.Basic)
	switch {
	case !ok:
		return Other
	case basic.Kind() == types.Float32:
		return Float32
	case basic.Info()&types.IsFloat != 0:
		return Float64
	case basic.Info()&types.IsInteger != 0:
		return Int
	case basic.Info()&types.IsBoolean != 0:
		return Bool
	}
	return Other
}

// A member is a field, an element or one of several results.
type member struct {
	typ    types.Type
	suffix string // that selects it: ".X" or "[2]"
	field  *types.Var
	among  int // the number of fields in its struct
}

func (m member) class() string {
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

	class   string
	isBoxed bool // in an interface
}

// Result splits the Path of a part of a call's value into the index of a result,
// and the path within that.
func (p Part) Result() (index int, path string, several bool) {
	rest, several := strings.CutPrefix(p.Path, "#")
	path = strings.TrimLeft(rest, "0123456789")
	index, _ = strconv.Atoi(strings.TrimSuffix(rest, path))
	return index, path, several
}

func (p Part) member(m member, t *Term) Part {
	p.Term, p.Path, p.class = t, p.Path+m.suffix, m.class()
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

func (l *lifter) zero(typ types.Type) *Term {
	l.spend()
	members, ok := membersOf(l.under(typ))
	if !ok {
		if _, isArray := l.under(typ).(*types.Array); isArray {
			return l.unknown(typ, Origin{Name: "a long array"})
		}
		return l.constant(l.sortOf(typ), 0)
	}
	parts := make([]*Term, len(members))
	for i, m := range members {
		parts[i] = l.zero(m.typ)
	}
	return newTuple(l.under(typ), parts)
}

func (l *lifter) constantOf(value constant.Value, typ types.Type) *Term {
	switch sort := l.sortOf(typ); sort {
	case Bool:
		return l.truth(constant.BoolVal(value))
	case Int:
		return l.integerConstant(value, typ)
	case Float64:
		x, _ := constant.Float64Val(constant.ToFloat(value))
		return l.constant(sort, x+0) // a constant that underflows is +0
	case Float32:
		x, _ := constant.Float32Val(constant.ToFloat(value))
		return l.constant(sort, float64(x)+0)
	}
	return l.unknown(typ, Origin{Name: value.String(), isLiteral: true})
}

// unknown returns a value of type typ that is made of new inputs.
func (l *lifter) unknown(typ types.Type, origin Origin) *Term {
	l.spend()
	under := l.under(typ)
	if members, ok := membersOf(under); ok {
		parts := make([]*Term, len(members))
		for i, m := range members {
			inner := origin
			inner.Name, inner.class = origin.Name+m.suffix, m.class()
			parts[i] = l.unknown(m.typ, inner)
		}
		return newTuple(under, parts)
	}
	sort := SortOf(under)
	if _, isLong := under.(*types.Array); isLong {
		origin.class = everyClass // it stands for all that is in its elements
	}
	if origin.cell != nil && !origin.Given && origin.cell.region.holdsRounded(origin.class) {
		origin.Why = "may have been computed and stored earlier"
	} else if origin.cell != nil && !origin.Given && !isReference(under) && l.isAliased(origin.cell.region, origin.class) {
		origin.Why = "may have been computed and stored earlier, through another argument or global that shares its memory"
	}
	if !holdsFloats(under, 0) {
		origin.Why = ""
	}
	if sort == Other && origin.region == nil {
		origin.region = l.facts.region(l.at)
	}
	if sort == Int && origin.Range == (expr.Interval{}) {
		origin.Range = l.rangeOf(typ)
	}
	if origin.isCount {
		origin.Range.Lo = 0
	}
	origin.serial = l.next()
	t := &Term{Kind: Input, Sort: sort, Origin: &origin, Rounded: origin.Why != ""}
	if sort == Other && t.Rounded {
		l.facts.stain(origin.region, everyClass)
	}
	if l.Sample == nil || origin.Root == nil || isGlobal(origin.Root) {
		return t
	}
	_, isSlice := under.(*types.Slice)
	l.result.Sampled = l.result.Sampled || sort == Int || sort == Bool || isSlice
	switch {
	case sort == Int && !l.Sample.FreeInts:
		return l.integer(l.Sample.Int)
	case sort == Bool:
		return l.truth(l.Sample.Bool)
	case isSlice:
		return l.sliceOf(t, l.integer(0), l.integer(l.Sample.Len))
	}
	return t
}

// IsDirect reports whether the input is part of a parameter, with no reference on the way.
func (o *Origin) IsDirect() bool { return o.Root != nil && o.cell == nil }

// IsGlobal reports whether the input is read from a global variable.
func (o *Origin) IsGlobal() bool { return o.Root != nil && isGlobal(o.Root) }

func isGlobal(v *types.Var) bool { return v.Pkg() != nil && v.Parent() == v.Pkg().Scope() }

// holdsFloats reports whether a value of type t may hold or refer to a float.
func holdsFloats(t types.Type, depth int) bool {
	if depth > 8 {
		return true
	}
	switch t := t.Underlying().(type) {
	case *types.Basic:
		return t.Info()&(types.IsFloat|types.IsComplex) != 0
	case *types.Struct:
		for i := range t.NumFields() {
			if holdsFloats(t.Field(i).Type(), depth+1) {
				return true
			}
		}
		return false
	case *types.Map:
		return holdsFloats(t.Key(), depth+1) || holdsFloats(t.Elem(), depth+1)
	case interface{ Elem() types.Type }:
		return holdsFloats(t.Elem(), depth+1)
	}
	return true
}

// blur returns an unknown of type typ that may be, or be copied from, any of
// sources. If one of them is rounded, so is the unknown, for the reason why.
func (l *lifter) blur(typ types.Type, name, why string, sources ...*Term) *Term {
	origin := Origin{Name: name}
	for _, source := range sources {
		if source.Rounded {
			origin.Why = why
		}
		for _, r := range l.regionsOf(source) {
			origin.region = l.facts.unite(origin.region, r)
		}
	}
	return l.unknown(typ, origin)
}

// reachesRounded reports whether t is rounded, or refers to memory that may be.
func (l *lifter) reachesRounded(t *Term) bool {
	for _, r := range l.regionsOf(t) {
		if r.holdsRounded(everyClass) || l.isAliased(r, everyClass) {
			return true
		}
	}
	return t.Rounded
}

// nameOf returns text that helps a reader to recognise t.
func nameOf(t *Term) string {
	switch t = t.Plain(); {
	case t.Kind == Constant && t.Sort == Other:
		return "nil"
	case t.Kind == Constant:
		return strconv.FormatFloat(t.Number, 'g', -1, 64)
	case t.Kind == Input && len(t.Origin.Name) < 60:
		return t.Origin.Name
	case t.Kind == slice || t.Kind == Conversion:
		return nameOf(t.Args[0])
	}
	return "…"
}

// Why returns the reason for which the formula of the input t is not known.
func (t *Term) Why() string {
	return strings.TrimSpace(strings.Replace(nameOf(t), "…", "a value", 1) + " " + t.Origin.Why)
}
