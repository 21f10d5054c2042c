package realtwin

import (
	"go/types"
	"slices"
)

// This file has the questions about types that do not depend on forms.

func varsOf(tuple *types.Tuple) (vars []*types.Var) {
	for i := range tuple.Len() {
		vars = append(vars, tuple.At(i))
	}
	return vars
}

func fieldsOf(s *types.Struct) (fields []*types.Var) {
	for i := range s.NumFields() {
		fields = append(fields, s.Field(i))
	}
	return fields
}

func listed(list *types.TypeList) (all []types.Type) {
	for i := range list.Len() {
		all = append(all, list.At(i))
	}
	return all
}

// typeParamsOf returns those of a function, or of a method's receiver.
func typeParamsOf(signature *types.Signature) (params []*types.TypeParam) {
	for _, list := range []*types.TypeParamList{signature.RecvTypeParams(), signature.TypeParams()} {
		for i := range list.Len() {
			params = append(params, list.At(i))
		}
	}
	return params
}

func isLocal(object types.Object) bool {
	return object.Pkg() != nil && object.Parent() != nil && object.Parent() != object.Pkg().Scope()
}

// possibleTypes returns the underlying types that t may have. For a type parameter that may be too many.
func possibleTypes(t types.Type) (all []types.Type) {
	var add func(t types.Type)
	add = func(t types.Type) {
		switch t := t.Underlying().(type) {
		case *types.Union:
			for i := range t.Len() {
				add(t.Term(i).Type())
			}
		case *types.Interface:
			for i := range t.NumEmbeddeds() {
				add(t.EmbeddedType(i))
			}
		default:
			all = append(all, t)
		}
	}
	add(t)
	return all
}

// under returns the underlying type of t, and for a type parameter the one that all its types have, if any.
func under(t types.Type) types.Type {
	if all := possibleTypes(t); len(all) > 0 && isTypeParam(t) && !slices.ContainsFunc(all, func(u types.Type) bool { return !types.Identical(u, all[0]) }) {
		return all[0]
	}
	return t.Underlying()
}

func isTypeParam(t types.Type) bool {
	_, ok := types.Unalias(t).(*types.TypeParam)
	return ok
}

func isPointer(t types.Type) bool {
	_, ok := under(t).(*types.Pointer)
	return ok
}

func isFunc(t types.Type) bool {
	_, ok := under(t).(*types.Signature)
	return ok
}

// mayBe and is report whether some, and all, of the types that t may be are basic ones of a kind.
func mayBe(t types.Type, kind types.BasicInfo) bool {
	return slices.ContainsFunc(possibleTypes(t), func(u types.Type) bool { return hasKind(u, kind) })
}

func is(t types.Type, kind types.BasicInfo) bool {
	return mayBe(t, kind) && !slices.ContainsFunc(possibleTypes(t), func(u types.Type) bool { return !hasKind(u, kind) })
}

func hasKind(underlying types.Type, kind types.BasicInfo) bool {
	basic, ok := underlying.(*types.Basic)
	return ok && basic.Info()&kind != 0
}

func isFloat(t types.Type) bool { return is(t, types.IsFloat) }

func isFloat32(t types.Type) bool { return types.Identical(under(t), types.Typ[types.Float32]) }

// partsOf returns the types that are written in t. It does not look into a named type.
func partsOf(t types.Type) (parts []types.Type) {
	var vars []*types.Var
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		return listed(t.TypeArgs())
	case *types.Map:
		return []types.Type{t.Key(), t.Elem()}
	case interface{ Elem() types.Type }:
		return []types.Type{t.Elem()}
	case *types.Struct:
		vars = fieldsOf(t)
	case *types.Signature:
		vars = append(varsOf(t.Params()), varsOf(t.Results())...)
	case *types.Interface:
		for i := range t.NumExplicitMethods() {
			parts = append(parts, t.ExplicitMethod(i).Type())
		}
		for i := range t.NumEmbeddeds() {
			parts = append(parts, t.EmbeddedType(i))
		}
	}
	for _, v := range vars {
		parts = append(parts, v.Type())
	}
	return parts
}

// mentions reports whether t, or a type written in it, is as wanted.
func mentions(t types.Type, wanted func(types.Type) bool) bool {
	return wanted(types.Unalias(t)) || slices.ContainsFunc(partsOf(t), func(part types.Type) bool { return mentions(part, wanted) })
}

func isLocalType(t types.Type) bool {
	named, ok := t.(*types.Named)
	return ok && isLocal(named.Obj())
}

// mayLeadToFloats reports whether code that is given a t may find a float through it.
func mayLeadToFloats(t types.Type, seen map[types.Type]bool) bool {
	if seen[t] {
		return false
	}
	seen[t] = true
	if isError := types.Identical(t, types.Universe.Lookup("error").Type()); isError || types.IsInterface(t) {
		return !isError
	}
	return mayBe(t, types.IsFloat|types.IsComplex) || isFunc(t) ||
		slices.ContainsFunc(partsOf(t.Underlying()), func(part types.Type) bool { return mayLeadToFloats(part, seen) })
}

// subst returns t with the copy's type arguments in place of its type parameters.
func (f *function) subst(t types.Type) types.Type {
	vars := func(old []*types.Var) (changed []*types.Var) {
		for _, v := range old {
			changed = append(changed, types.NewField(v.Pos(), v.Pkg(), v.Name(), f.subst(v.Type()), v.Embedded()))
		}
		return changed
	}
	if tuple, ok := t.(*types.Tuple); ok && tuple != nil {
		return types.NewTuple(vars(varsOf(tuple))...)
	}
	if len(f.typeArgs) == 0 || !mentions(t, isTypeParam) {
		return t
	}
	switch t := types.Unalias(t).(type) {
	case *types.TypeParam:
		if arg := f.typeArgs[t]; arg != nil {
			return arg
		}
	case *types.Pointer:
		return types.NewPointer(f.subst(t.Elem()))
	case *types.Slice:
		return types.NewSlice(f.subst(t.Elem()))
	case *types.Array:
		return types.NewArray(f.subst(t.Elem()), t.Len())
	case *types.Chan:
		return types.NewChan(t.Dir(), f.subst(t.Elem()))
	case *types.Map:
		return types.NewMap(f.subst(t.Key()), f.subst(t.Elem()))
	case *types.Struct:
		var tags []string
		for i := range t.NumFields() {
			tags = append(tags, t.Tag(i))
		}
		return types.NewStruct(vars(fieldsOf(t)), tags)
	case *types.Signature:
		return types.NewSignatureType(nil, nil, nil, types.NewTuple(vars(varsOf(t.Params()))...), types.NewTuple(vars(varsOf(t.Results()))...), t.Variadic())
	case *types.Interface:
		var methods []*types.Func
		for i := range t.NumMethods() {
			m := t.Method(i)
			methods = append(methods, types.NewFunc(m.Pos(), m.Pkg(), m.Name(), f.subst(m.Type()).(*types.Signature)))
		}
		return types.NewInterfaceType(methods, nil).Complete()
	case *types.Named:
		if instance, err := types.Instantiate(nil, t.Origin(), f.substAll(t.TypeArgs()), false); err == nil {
			return instance
		}
	}
	return t
}

func (f *function) substAll(list *types.TypeList) []types.Type {
	all := listed(list)
	for i, t := range all {
		all[i] = f.subst(t)
	}
	return all
}

func isTypeParamName(object types.Object) bool {
	_, isTypeName := object.(*types.TypeName)
	return isTypeName && isTypeParam(object.Type())
}
