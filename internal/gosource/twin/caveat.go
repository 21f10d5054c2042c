package twin

import (
	"bytes"
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/version"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/gosource/lift"
	"github.com/stablefp/stablefp/internal/ir"
)

// This file tells the user what a twin does not promise: in its comment, and on
// standard error.

// caveatsOf returns the paragraphs of a twin's comment that list b's caveats, and adds
// a warning for each.
func (out *output) caveatsOf(d *lift.Decl, f form, b *body) (comment string) {
	trustHeading := "It takes on trust what follows, and may be wrong where that rounds:"
	if f.isGuard {
		trustHeading = "It says false wherever it reaches what follows, which it cannot check:"
	}
	comment = out.listCaveats(trustHeading, d.Name()+": taken on trust: ", b.trusted)
	if !f.isGuard {
		comment += out.listCaveats("It mends branches, and not values:", d.Name()+": ", b.hazards)
	}
	return comment
}

func (out *output) listCaveats(heading, warningPrefix string, caveats []lift.Caveat) string {
	var lines []string
	for _, c := range caveats {
		at := out.source.Fset.Position(c.Node.Pos())
		// Fields keeps a line break in the user's text from ending the comment.
		line := strings.Fields(fmt.Sprintf("%s:%d:%d: %s", filepath.Base(at.Filename), at.Line, at.Column, c.Reason))
		if text := "//   - " + strings.Join(line, " ") + "\n"; !slices.Contains(lines, text) {
			lines = append(lines, text)
			out.warnings = append(out.warnings, &lift.Error{Pos: at, Reason: "warning: " + warningPrefix + c.Reason})
		}
	}
	if len(lines) == 0 {
		return ""
	}
	return "//\n// " + heading + "\n" + strings.Join(lines, "")
}

// meaningOf returns the paragraphs of an exact twin's comment on those operations in
// its programs that may not mean what a user expects.
func meaningOf(f form, programs []Program) (comment string) {
	var hasStep, hasElementary bool
	for _, p := range programs {
		for n := range expr.Preorder(p.Original.Body()) {
			if operation, ok := n.(*expr.Operation); ok && !f.isGuard {
				op := ir.Op(operation.Op())
				hasStep = hasStep || op.GivesInteger() || op == ir.Mod
				hasElementary = hasElementary || op.Info().Class == ir.Elementary
			}
		}
	}
	if hasStep {
		comment += "//\n// A float stands for itself, and not for the decimal that was typed: 0.3 is just\n" +
			"// below three tenths, so 0.3 times 100 is really below 30.\n"
	}
	if hasElementary {
		comment += "//\n// Values of elementary functions that agree to thousands of bits are taken as equal.\n"
	}
	return comment
}

// distrust has a guard's body clear its flag before each statement that leads to
// something taken on trust.
func (w *rewriter) distrust(trusted []lift.Caveat) {
	body, done := w.decl.Syntax.Body, map[token.Pos]bool{}
	for _, c := range trusted {
		at := c.Node
		if !contains(body, at) && c.Call != nil {
			at = c.Call.Expr
		}
		pos := body.Lbrace + 1 // if it may be reached at any time
		if s := statementAround(body, at); s != nil && w.timingOf(at) == inTime {
			pos = s.Pos()
		}
		if !done[pos] {
			done[pos] = true
			w.insert(pos, "*"+w.ok+" = false // what follows cannot be checked\n")
		}
	}
}

func contains(outer, inner ast.Node) bool {
	return outer.Pos() <= inner.Pos() && inner.End() <= outer.End()
}

// statementAround returns the innermost statement of a block or a clause that holds n, or nil.
func statementAround(body *ast.BlockStmt, n ast.Node) (found ast.Stmt) {
	ast.Inspect(body, func(outer ast.Node) bool {
		var list []ast.Stmt
		switch outer := outer.(type) {
		case *ast.BlockStmt:
			list = outer.List
		case *ast.CaseClause:
			list = outer.Body
		case *ast.CommClause:
			list = outer.Body
		}
		for _, s := range list {
			_, isCase := s.(*ast.CaseClause)
			_, isComm := s.(*ast.CommClause)
			if contains(s, n) && !isCase && !isComm {
				found = s
			}
		}
		return outer != nil && contains(outer, n)
	})
	return found
}

// raisedVersion returns a warning if the twins import this module, which needs Go
// 1.23, into one whose loops would then change their meaning.
func raisedVersion(p lift.Loaded, text []byte) error {
	if p.Module == nil || !bytes.Contains(text, []byte(strconv.Quote(exactPath))) {
		return nil
	}
	declared := cmp.Or(p.Module.GoVersion, "1.16") // as the go command reads a file with no version
	if version.Compare("go"+declared, "go1.22") >= 0 {
		return nil
	}
	return fmt.Errorf("%s: warning: the twins import stablefp, so go mod tidy will raise this module from go %s to 1.23. "+
		"From 1.22 on, each iteration of a loop has its own variables, which can change what your code does. "+
		"Test it, and run stablefp gen again", p.Module.GoMod, declared)
}
