package lift

import (
	"go/ast"
	"go/token"
	"go/types"
	"strings"
)

// A Decl is a function or method that has a body.
type Decl struct {
	Package *Package
	File    *ast.File
	Syntax  *ast.FuncDecl
	Object  *types.Func
	// IsTwin is true if stablefp wrote it. It is then not lifted.
	IsTwin bool
}

// Name returns "F", or "T.F" for a method.
func (d *Decl) Name() string { return qualifiedName(d.Object) }

func qualifiedName(f *types.Func) string {
	receiver := f.Signature().Recv()
	if receiver == nil {
		return f.Name()
	}
	t := types.Unalias(receiver.Type())
	if ptr, ok := t.(*types.Pointer); ok {
		t = types.Unalias(ptr.Elem())
	}
	if named, ok := t.(*types.Named); ok {
		return named.Obj().Name() + "." + f.Name()
	}
	return "." + f.Name()
}

// original returns the function of which d is the twin, or nil.
func (d *Decl) original() *Decl {
	for _, suffix := range []string{ExactSuffix, GuardSuffix, RealSuffix} {
		if name, ok := strings.CutSuffix(d.Name(), suffix); ok {
			return d.Package.byName[name]
		}
	}
	return nil
}

// asWritten returns the original if d is a twin, and otherwise d. Either may be nil.
func (d *Decl) asWritten() *Decl {
	if d != nil && d.IsTwin {
		return d.original()
	}
	return d
}

// isGuard reports whether d is the twin that a //stablefp:guard mark asks for.
func (d *Decl) isGuard() bool {
	return d.IsTwin && strings.HasSuffix(d.Name(), GuardSuffix) && d.original() != nil
}

func (d *Decl) usesGoto() (found bool) {
	ast.Inspect(d.Syntax.Body, func(n ast.Node) bool {
		jump, ok := n.(*ast.BranchStmt)
		found = found || ok && jump.Tok == token.GOTO
		_, isExpr := n.(ast.Expr)
		return !isExpr
	})
	return found
}

// Comparisons returns the float comparisons in d's own text.
func (d *Decl) Comparisons() (found []ast.Expr) {
	info := d.Package.Info
	ast.Inspect(d.Syntax.Body, func(n ast.Node) bool {
		e, isBinary := n.(*ast.BinaryExpr)
		isVariableRelation := isBinary && relations[e.Op] != 0 && info.Types[e].Value == nil
		if isVariableRelation && info.TypeOf(e.X) != nil && comparesAsFloat(info.TypeOf(e.X)) {
			found = append(found, e)
		}
		return true
	})
	return found
}
