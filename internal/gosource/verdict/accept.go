package verdict

import (
	"go/ast"
	"go/token"

	"github.com/stablefp/stablefp/internal/gosource/lift"
)

// isAcceptedAt looks for //stablefp:accept at the end of pos's line, or alone just above it.
func (e *examination) isAcceptedAt(pos token.Pos) bool {
	file := e.source.Fset.File(pos)
	for _, group := range e.decl.File.Comments {
		for _, c := range group.List {
			if verb, _, ok := lift.Verb(c); !ok || verb != "accept" {
				continue
			}
			isBeside, isAbove := file.Line(c.Pos()) == file.Line(pos), file.Line(group.End())+1 == file.Line(pos)
			if isBeside || isAbove && e.standsAlone(c) {
				return true
			}
		}
	}
	return false
}

// standsAlone reports whether no code comes before c on its line.
func (e *examination) standsAlone(c *ast.Comment) bool {
	file, alone := e.source.Fset.File(c.Pos()), true
	ast.Inspect(e.decl.Syntax, func(n ast.Node) bool {
		if n != nil && n.Pos() < c.Pos() && n.Pos().IsValid() && file.Line(n.Pos()) == file.Line(c.Pos()) {
			alone = false
		}
		return alone
	})
	return alone
}
