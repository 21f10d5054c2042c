package twin

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// Edits name types in the midst of the user's text, where a local name may hide them.

// checkVisible says why the text of t does not mean t at pos.
func (w *rewriter) checkVisible(t types.Type, pos token.Pos) error {
	text := w.typeText(t)
	if meant := w.typeAt(pos, text); meant != nil && types.Identical(meant, t) {
		return nil
	}
	// The text may name a package that only the generated file imports.
	for name := range freeNamesIn("var _ " + text) {
		_, found := w.pkg.Types.Scope().Innermost(pos).LookupParent(name, pos)
		if found != nil && w.decl.Syntax.Pos() <= found.Pos() && found.Pos() < w.decl.Syntax.End() {
			return fmt.Errorf("the local name %s hides the type %s; rename it", name, text)
		}
	}
	return nil
}

// checkFloatNames refuses a declaration of a float type's name, if an edit uses it.
func (w *rewriter) checkFloatNames() (err error) {
	ast.Inspect(w.decl.Syntax, func(n ast.Node) bool {
		name, ok := n.(*ast.Ident)
		if !ok || name.Name != "float64" && name.Name != "float32" || w.pkg.Info.Defs[name] == nil {
			return true
		}
		if len(w.slots) > 0 || slices.ContainsFunc(w.edits, func(e edit) bool { return strings.Contains(e.text, name.Name) }) {
			err = w.cannot(w.decl, name, fmt.Errorf("the local name %s hides the type; rename it", name.Name))
		}
		return true
	})
	return err
}
