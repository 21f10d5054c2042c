package lift

import (
	"cmp"
	"go/ast"
	"go/types"
	"strconv"
	"strings"

	"github.com/stablefp/stablefp/expr"
)

// An Origin says where an Input comes from.
type Origin struct {
	// Name is Go text such as "poly[i].X", for people to read.
	Name string
	// Root is the parameter or global through which the value could be read on
	// entry, by the text in Name. It is nil for all other inputs.
	Root *types.Var
	// Given is true if it is what a parameter or a global held on entry, at any index.
	Given bool
	// Why says, if the input is Rounded, why its formula is not known.
	Why string
	// Called is true if a call that was not lifted gave the value.
	Called bool
	// Branch is the block or clause whose being entered the input stands for.
	// Anchor is the statement that holds it.
	Branch, Anchor ast.Stmt

	// Range holds an integer: by its type, and as far as is known by how it is made.
	Range expr.Interval

	isCount       bool // a length or a number of iterations, and so below 2^53
	isCleanText   bool // a string that no float of this run can have gone into
	isLibraryMade bool // a function or an interface whose code is the standard library's
	serial        int
	fieldKey      string  // the name of the field that it was loaded from
	region        *region // of what it refers to
	cell          *cell   // that it was loaded from
	zeroAt        *epoch  // in which what it refers to is all zeros
}

// IsDirect reports whether the input is part of a parameter, with no reference on the way.
func (o *Origin) IsDirect() bool { return o.Root != nil && o.cell == nil }

// Variable returns the parameter or global through which the input was reached, at any index, or nil.
func (o *Origin) Variable() *types.Var {
	for o.Root == nil && o.cell != nil && o.cell.base != nil {
		o = o.cell.base.Origin
	}
	return o.Root
}

// IsIndexedBy reports whether the parameter v, as it was on entry, is an index on the way to the input.
func (o *Origin) IsIndexedBy(v *types.Var) bool {
	for ; o.cell != nil && o.cell.base != nil; o = o.cell.base.Origin {
		if index := o.cell.index; index != nil && index.Plain().Kind == Input && index.Plain().Origin.Root == v {
			return true
		}
	}
	return false
}

// IsGlobal reports whether the input is read from a global variable.
func (o *Origin) IsGlobal() bool { return o.Root != nil && isGlobal(o.Root) }

// unknown returns a value of type typ that is made of new inputs. Every lost formula
// ends here, so this is where the package's invariant is kept: an input is Rounded if
// origin gives a reason, or if it is loaded from tainted memory.
func (l *lifter) unknown(typ types.Type, origin Origin) *Term {
	l.spend()
	under := l.under(typ)
	if members, ok := membersOf(under); ok {
		parts := make([]*Term, len(members))
		for i, m := range members {
			inner := origin
			inner.Name, inner.fieldKey = origin.Name+m.suffix, m.fieldKey()
			parts[i] = l.unknown(m.typ, inner)
		}
		return newTuple(under, parts)
	}
	sort := SortOf(under)
	if _, isLongArray := under.(*types.Array); isLongArray {
		origin.fieldKey = anyField // it stands for all that is in its elements
	}
	if isLoadedAfterStore := origin.cell != nil && !origin.Given; isLoadedAfterStore {
		origin.Why = cmp.Or(l.whyTainted(origin.cell.region, origin.fieldKey, under), origin.Why)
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
	if basic, ok := under.(*types.Basic); ok && isText(basic) && origin.Given {
		origin.isCleanText = true
	}
	origin.serial = l.next()
	t := &Term{Kind: Input, Sort: sort, Origin: &origin, Rounded: origin.Why != ""}
	if sort == Other && t.Rounded { // a Rounded reference is one to rounded values
		l.facts.taint(origin.region, anyField)
	}
	if l.Sample != nil && origin.Root != nil && !isGlobal(origin.Root) {
		return l.sampled(t, under)
	}
	return t
}

// whyTainted says why a value of type under, loaded from a field in r, may be rounded, or is empty.
func (l *lifter) whyTainted(r *region, field string, under types.Type) string {
	switch {
	case r.holdsRounded(field):
		return "may have been computed and stored earlier"
	case !isReference(under) && l.isAliased(r, field):
		return "may have been computed and stored earlier, through another argument or global that shares its memory"
	}
	return ""
}

// sampled returns an input from the arguments, with what the Sample fixes of it.
func (l *lifter) sampled(input *Term, under types.Type) *Term {
	_, isSlice := under.(*types.Slice)
	l.result.Sampled = l.result.Sampled || input.Sort == Int || input.Sort == Bool || isSlice
	switch {
	case input.Sort == Int && !l.Sample.FreeInts:
		return l.integer(l.Sample.Int)
	case input.Sort == Bool:
		return l.truth(l.Sample.Bool)
	case isSlice:
		return l.sliceOf(input, l.integer(0), l.integer(l.Sample.Len))
	}
	return input
}

// copyOf returns an unknown of type typ that may be, or be copied from, any of
// sources. If one of them is rounded, so is the unknown, for the reason why.
func (l *lifter) copyOf(typ types.Type, name, why string, sources ...*Term) *Term {
	origin := Origin{Name: name}
	for _, source := range sources {
		if source.Rounded {
			origin.Why = why
		}
		origin.region = l.uniteRegionsOf(origin.region, source)
	}
	return l.unknown(typ, origin)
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

// MayBeAbsent reports whether the input is read from a map, which gives 0 for a key that it lacks.
func (o *Origin) MayBeAbsent() bool { return o.cell != nil && o.cell.isMapEntry }
