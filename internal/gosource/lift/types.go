package lift

import (
	"go/types"
	"maps"
	"slices"
)

// This file has the questions that lifting asks of types.

// showsFloats reports whether the function could read a float out of a value of type
// t. The standard library's private fields do not count. An interface with methods
// counts only if asked for: an error's text can have a float, but is none.
func (s *Source) showsFloats(t types.Type, behindMethods bool) bool {
	return typeHolds(t, func(t types.Type) bool {
		if face, ok := t.(*types.Interface); ok {
			return behindMethods || face.NumMethods() == 0
		}
		return SortOf(t).IsFloat() || isComplex(t)
	}, func(field *types.Var) bool { return field.Exported() || !s.isStandardPackage(field.Pkg()) })
}

// typeHolds reports whether t, or a type that it holds or refers to, is wanted. It
// looks in the fields that pass visible, or in all if that is nil.
func typeHolds(t types.Type, wanted func(underlying types.Type) bool, visible func(field *types.Var) bool) bool {
	return namedTypeHolds(t, func(t types.Type) bool { return wanted(t.Underlying()) }, visible)
}

// namedTypeHolds is typeHolds for a test that is given each type with its name, and so its methods.
func namedTypeHolds(t types.Type, wanted func(types.Type) bool, visible func(field *types.Var) bool) bool {
	seen := map[types.Type]bool{}
	var holds func(t types.Type) bool
	holds = func(t types.Type) bool {
		if t == nil || seen[t] {
			return false
		}
		seen[t] = true
		if wanted(t) {
			return true
		}
		switch t := t.Underlying().(type) {
		case *types.Map:
			return holds(t.Key()) || holds(t.Elem())
		case interface{ Elem() types.Type }:
			return holds(t.Elem())
		case *types.Struct, *types.Tuple:
			members, _ := membersOf(t)
			return slices.ContainsFunc(members, func(m member) bool {
				return (m.field == nil || visible == nil || visible(m.field)) && holds(m.typ)
			})
		}
		return false
	}
	return holds(t)
}

// isAbstract reports whether f is a method of an interface.
func isAbstract(f *types.Func) bool {
	receiver := f.Signature().Recv()
	return receiver != nil && types.IsInterface(receiver.Type())
}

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

func isGlobal(v *types.Var) bool { return v.Pkg() != nil && v.Parent() == v.Pkg().Scope() }

// holdsFloats reports whether a value of type t may hold or refer to a float.
func holdsFloats(t types.Type, depth int) bool {
	if depth > 8 {
		return true
	}
	switch t := t.Underlying().(type) {
	case *types.Basic:
		return t.Info()&(types.IsFloat|types.IsComplex) != 0
	case *types.Struct, *types.Tuple:
		members, _ := membersOf(t)
		return slices.ContainsFunc(members, func(m member) bool { return holdsFloats(m.typ, depth+1) })
	case *types.Map:
		return holdsFloats(t.Key(), depth+1) || holdsFloats(t.Elem(), depth+1)
	case interface{ Elem() types.Type }:
		return holdsFloats(t.Elem(), depth+1)
	}
	return true
}

// comparesAsFloat reports whether == on values of type t may compare floats.
func comparesAsFloat(t types.Type) bool {
	return comparesAny(t, func(t types.Type) bool {
		if param, ok := types.Unalias(t).(*types.TypeParam); ok {
			return representative(param) != nil || param.Constraint().Underlying().(*types.Interface).IsComparable()
		}
		basic, ok := t.Underlying().(*types.Basic)
		return ok && basic.Info()&(types.IsFloat|types.IsComplex) != 0
	})
}

// comparesAny reports whether == on values of type t compares a wanted type: t itself, or
// one among its fields and array elements. Unlike typeHolds, it follows no reference.
func comparesAny(t types.Type, wanted func(types.Type) bool) bool {
	switch t := t.Underlying().(type) {
	case *types.Array:
		return comparesAny(t.Elem(), wanted)
	case *types.Struct:
		for i := range t.NumFields() {
			if comparesAny(t.Field(i).Type(), wanted) {
				return true
			}
		}
		return false
	}
	return wanted(t)
}

func isComplex(t types.Type) bool {
	basic, ok := t.(*types.Basic)
	return ok && basic.Info()&types.IsComplex != 0
}

func isReference(t types.Type) bool {
	switch t.(type) {
	case *types.Pointer, *types.Slice, *types.Map, *types.Chan, *types.Signature:
		return true
	}
	return false
}

// mayRefer reports whether a value of type t may be, or hold, a reference to floats.
func mayRefer(t types.Type) bool {
	refers := func(t types.Type) bool {
		return (isReference(t) || types.IsInterface(t)) && holdsFloats(t, 0) || t == types.Typ[types.UnsafePointer]
	}
	return typeHolds(t, refers, nil)
}

// holdsReference reports whether a value of type t may be, or hold, a reference to anything.
func holdsReference(t types.Type) bool {
	return mayRefer(t) || typeHolds(t, isReference, nil)
}

func isError(t types.Type) bool { return types.Identical(t, types.Universe.Lookup("error").Type()) }

// representative returns the type for which a generic function is lifted: float64
// or float32 if the constraint allows it, or its one underlying type, or nil.
func representative(param *types.TypeParam) types.Type {
	constraint := param.Constraint().Underlying().(*types.Interface)
	for _, kind := range []types.BasicKind{types.Float64, types.Float32} {
		if !constraint.IsMethodSet() && types.Satisfies(types.Typ[kind], constraint) {
			return types.Typ[kind]
		}
	}
	if constraint.NumEmbeddeds() == 1 {
		if union, ok := constraint.EmbeddedType(0).(*types.Union); ok && union.Len() == 1 {
			return union.Term(0).Type()
		}
	}
	return nil
}

// HasEitherFloat reports whether d has a type parameter that may be float32 or float64.
// It is lifted for float64, so what is found of its round-off says nothing of the other.
func (d *Decl) HasEitherFloat() bool {
	for params, i := typeParamsOf(d.Object.Signature()), 0; i < params.Len(); i++ {
		constraint := params.At(i).Constraint().Underlying().(*types.Interface)
		if representative(params.At(i)) == types.Typ[types.Float64] && types.Satisfies(types.Typ[types.Float32], constraint) {
			return true
		}
	}
	return false
}

// isCallable reports whether t is a function, or an interface that has methods.
func isCallable(t types.Type) bool {
	face, isInterface := t.Underlying().(*types.Interface)
	_, isFunction := t.Underlying().(*types.Signature)
	return isFunction || isInterface && face.NumMethods() > 0
}

// resolved returns t with the present type arguments in place of its type parameters. A
// cell outlives the call that made it, and by then they may stand for other types.
func (l *lifter) resolved(t types.Type) types.Type {
	if len(l.typeArgs) == 0 {
		return t
	}
	switch t := types.Unalias(t).(type) {
	case *types.TypeParam:
		if arg := l.typeArgs[t]; arg != nil {
			return arg
		}
	case *types.Array:
		return types.NewArray(l.resolved(t.Elem()), t.Len())
	case *types.Slice:
		return types.NewSlice(l.resolved(t.Elem()))
	case *types.Pointer:
		return types.NewPointer(l.resolved(t.Elem()))
	case *types.Struct:
		fields := make([]*types.Var, t.NumFields())
		for i := range fields {
			old := t.Field(i)
			fields[i] = types.NewField(old.Pos(), old.Pkg(), old.Name(), l.resolved(old.Type()), old.Embedded())
		}
		return types.NewStruct(fields, nil)
	case *types.Named:
		if t.TypeArgs().Len() > 0 {
			if instance, err := types.Instantiate(nil, t.Origin(), l.resolvedAll(t.TypeArgs()), false); err == nil {
				return instance
			}
		}
	}
	return t
}

func (l *lifter) resolvedAll(list *types.TypeList) (all []types.Type) {
	for i := range list.Len() {
		all = append(all, l.resolved(list.At(i)))
	}
	return all
}

// bindTypeArgs gives the type parameters of f, whose signature is given, their types for one
// call. The map is replaced and never changed, so that a literal can keep its own.
func (l *lifter) bindTypeArgs(f *functionValue, signature *types.Signature) {
	params := typeParamsOf(signature)
	if params.Len() == 0 && len(f.outerTypeArgs) == 0 {
		return
	}
	l.typeArgs = maps.Clone(l.typeArgs)
	maps.Copy(l.typeArgs, f.outerTypeArgs)
	for i := range params.Len() {
		if l.typeArgs[params.At(i)] = nil; i < len(f.typeArgs) {
			l.typeArgs[params.At(i)] = f.typeArgs[i]
		}
	}
}
