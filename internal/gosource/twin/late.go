package twin

import (
	"errors"
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/stablefp/stablefp/internal/gosource/lift"
)

// A guard's flag is read when the function returns. A test in a function literal that
// runs after that cannot clear it in time.

// A timing says whether a literal may run after the function around it has returned.
type timing int

const (
	inTime      timing = iota // it is deferred, or given to a function such as sort.Slice
	perhapsLate               // it is given to some other function, which might keep it
	late                      // it is kept, returned or started by go
)

// checkLiterals refuses a guard's sites that run late, and distrusts those that perhaps do.
func (w *rewriter) checkLiterals(sites []*lift.Site) error {
	var errs []error
	for _, s := range sites {
		switch w.timingOf(s.Expr) {
		case late:
			errs = append(errs, w.refuse(s.Expr, "%s: cannot guard this: it is in a function literal that may run after %[1]s has returned", w.decl.Name()))
		case perhapsLate:
			w.body.trusted = append(w.body.trusted, lift.Caveat{Node: s.Expr, Reason: "it is in a function literal that a callee may keep, and run later"})
		}
	}
	return errors.Join(errs...)
}

// timingOf returns the worst timing of the literals around e.
func (w *rewriter) timingOf(e ast.Node) (worst timing) {
	used := map[ast.Expr]timing{}
	var started *ast.CallExpr
	ast.Inspect(w.decl.Syntax.Body, func(n ast.Node) bool {
		if n == nil || n == e || !contains(n, e) {
			return false
		}
		switch n := n.(type) {
		case *ast.DeferStmt:
			used[n.Call.Fun] = inTime
		case *ast.GoStmt:
			started = n.Call
		case *ast.CallExpr:
			for _, arg := range n.Args {
				if n != started {
					used[arg] = timingOfArguments(w.pkg.Info, n)
				}
			}
		case *ast.FuncLit:
			if t, ok := used[n]; ok {
				worst = max(worst, t)
			} else {
				worst = late
			}
		}
		return true
	})
	return worst
}

func timingOfArguments(info *types.Info, call *ast.CallExpr) timing {
	if known := info.Types[call.Fun]; known.IsType() || known.IsBuiltin() {
		return late
	}
	callee := typeutil.StaticCallee(info, call)
	onlyCalls := callee != nil && slices.Contains([]string{"sort", "slices", "maps", "strings", "bytes"}, callee.Pkg().Path())
	if onlyCalls && !slices.Contains([]string{"Insert", "Replace"}, callee.Name()) { // which may store it in a slice
		return inTime
	}
	return perhapsLate
}
