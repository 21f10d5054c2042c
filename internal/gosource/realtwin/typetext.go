package realtwin

import (
	"fmt"
	"go/types"
	"strconv"
	"strings"
)

// canName reports whether the generated file can refer to something that a package declares.
func (g *Generator) canName(object types.Object) bool {
	from := object.Pkg()
	if from == nil || from == g.pkg.Types {
		return true
	}
	// Only the tree above a folder named internal may import from it.
	if at := strings.LastIndex("/"+from.Path()+"/", "/internal/"); at >= 0 && object.Parent() != nil {
		if at == 0 || !strings.HasPrefix(g.pkg.Types.Path()+"/", from.Path()[:at]) {
			return false
		}
	}
	return object.Exported()
}

// canWrite reports whether the generated file can name t.
func (g *Generator) canWrite(t types.Type) bool {
	return !mentions(t, func(t types.Type) (isHidden bool) {
		switch t := t.(type) {
		case *types.Named:
			return !isLocal(t.Obj()) && !g.canName(t.Obj())
		case *types.Struct:
			for _, field := range fieldsOf(t) {
				isHidden = isHidden || !g.canName(field)
			}
		case *types.Interface:
			for i := range t.NumExplicitMethods() {
				isHidden = isHidden || !g.canName(t.ExplicitMethod(i))
			}
		}
		return isHidden
	})
}

// qualifier names a package in a comment.
func (g *Generator) qualifier(p *types.Package) string {
	if p == g.pkg.Types {
		return ""
	}
	return p.Name()
}

// typeText returns t as the generated file writes it.
func (c *copier) typeText(t types.Type) string {
	if !c.canWrite(t) {
		c.block(nil, "the type "+types.TypeString(t, (*types.Package).Name)+" is not exported")
	}
	switch t := types.Unalias(t).(type) {
	case *types.Basic:
		if t.Kind() == types.UnsafePointer {
			return c.imported("unsafe", "unsafe") + ".Pointer"
		}
		return c.name(types.Default(t).String())
	case *types.TypeParam:
		return c.name(t.Obj().Name())
	case *types.Named:
		if isLocal(t.Obj()) {
			return c.local(t.Obj().Name())
		}
		var args []string
		for _, arg := range listed(t.TypeArgs()) {
			args = append(args, c.typeText(arg))
		}
		return c.global(t.Obj()) + bracketed(args)
	case *types.Pointer:
		return "*" + c.typeText(t.Elem())
	case *types.Slice:
		return "[]" + c.typeText(t.Elem())
	case *types.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), c.typeText(t.Elem()))
	case *types.Map:
		return "map[" + c.typeText(t.Key()) + "]" + c.typeText(t.Elem())
	case *types.Chan:
		direction := map[types.ChanDir]string{types.SendRecv: "chan ", types.SendOnly: "chan<- ", types.RecvOnly: "<-chan "}
		return direction[t.Dir()] + enclosed(c.typeText(t.Elem()))
	case *types.Signature:
		return "func" + c.signatureText(t, false)
	case *types.Struct:
		var fields []string
		for i, field := range fieldsOf(t) {
			text := c.typeText(field.Type())
			if !field.Embedded() {
				text = field.Name() + " " + text
			}
			if t.Tag(i) != "" {
				text += " " + strconv.Quote(t.Tag(i))
			}
			fields = append(fields, text)
		}
		return "struct{" + strings.Join(fields, "; ") + "}"
	case *types.Union:
		var terms []string
		for i := range t.Len() {
			terms = append(terms, map[bool]string{true: "~"}[t.Term(i).Tilde()]+c.typeText(t.Term(i).Type()))
		}
		return strings.Join(terms, " | ")
	default:
		var elements []string
		set := t.(*types.Interface)
		for i := range set.NumEmbeddeds() {
			elements = append(elements, c.typeText(set.EmbeddedType(i)))
		}
		for i := range set.NumExplicitMethods() {
			elements = append(elements, set.ExplicitMethod(i).Name()+c.signatureText(set.ExplicitMethod(i).Signature(), false))
		}
		if len(elements) == 0 && c.pkg.Types.Scope().Lookup("any") == nil {
			return c.name("any")
		}
		return "interface{" + strings.Join(elements, "; ") + "}"
	}
}

// enclosed returns the text of a type, in parentheses if a conversion to it needs them.
func enclosed(typeText string) string {
	if strings.HasPrefix(typeText, "*") || strings.HasPrefix(typeText, "<-") || strings.HasPrefix(typeText, "func(") {
		return "(" + typeText + ")"
	}
	return typeText
}

// A param is a parameter or a result, as a copy declares it. It may have no name.
type param struct {
	name   string
	typ    types.Type
	isReal bool
}

// unnamed returns parameters of the types of tuple: all plain, or real wherever they can be.
func (c *copier) unnamed(tuple *types.Tuple, isReal bool) (params []param) {
	for _, v := range varsOf(tuple) {
		params = append(params, param{"", v.Type(), isReal && c.hasMirror(v.Type())})
	}
	return params
}

func (c *copier) signatureText(s *types.Signature, isReal bool) string {
	return c.paramList(c.unnamed(s.Params(), isReal), s.Variadic()) + c.resultList(c.unnamed(s.Results(), isReal))
}

// paramList returns a list in parentheses, in which neighbours share a type if they can.
func (c *copier) paramList(params []param, isVariadic bool) string {
	texts := make([]string, len(params))
	for i, p := range params {
		if texts[i] = c.formText(p.typ, p.isReal); isVariadic && i == len(params)-1 {
			texts[i] = "..." + c.typeText(under(p.typ).(*types.Slice).Elem())
		}
	}
	for i, p := range params {
		if p.name != "" && i+1 < len(params) && texts[i] == texts[i+1] {
			texts[i] = p.name
		} else if p.name != "" {
			texts[i] = p.name + " " + texts[i]
		}
	}
	return "(" + strings.Join(texts, ", ") + ")"
}

func (c *copier) resultList(results []param) string {
	if len(results) == 0 {
		return ""
	}
	return " " + c.paramList(results, false)
}

// typeParamList declares the type parameters of the family.
func (c *copier) typeParamList() string {
	var list []string
	for _, p := range c.typeParams {
		list = append(list, p.Obj().Name()+" "+c.typeText(p.Constraint()))
	}
	return bracketed(list)
}
