package twin

import (
	"cmp"
	"go/ast"
	"go/parser"
	"go/token"
	"slices"
	"strings"
)

// An editor changes the text of one file, by the positions of its syntax.
type editor struct {
	file  *token.File
	text  []byte
	edits []edit
}

// An edit puts text at a position, in place of all up to end.
type edit struct {
	at, end token.Pos
	text    string
	order   [3]int // among the edits at one position
}

// At one position, wrappings are closed, then statements put, then wrappings opened.
const (
	closing = iota
	inserting
	opening
	replacing
)

func (e *editor) insert(at token.Pos, text string) {
	e.edits = append(e.edits, edit{at, at, text, [3]int{inserting}})
}

func (e *editor) replace(from, to token.Pos, text string) {
	e.edits = append(e.edits, edit{from, to, text, [3]int{replacing}})
}

// wrap puts n between two texts. Of two wrappings of one node, the higher layer is outside.
func (e *editor) wrap(n ast.Node, layer int, before, after string) {
	e.edits = append(e.edits,
		edit{n.Pos(), n.Pos(), before, [3]int{opening, -int(n.End()), -layer}},
		edit{n.End(), n.End(), after, [3]int{closing, -int(n.Pos()), layer}})
}

// original returns the text between two positions as it was.
func (e *editor) original(from, to token.Pos) string {
	return string(e.text[e.file.Offset(from):e.file.Offset(to)])
}

// edited returns the text between two positions, with the edits that lie there.
func (e *editor) edited(from, to token.Pos) string {
	slices.SortStableFunc(e.edits, func(a, b edit) int {
		return cmp.Or(cmp.Compare(a.at, b.at), slices.Compare(a.order[:], b.order[:]))
	})
	var text strings.Builder
	for _, edit := range e.edits {
		if from <= edit.at && edit.end <= to {
			text.WriteString(e.original(from, edit.at) + edit.text)
			from = edit.end
		}
	}
	return text.String() + e.original(from, to)
}

// freeNamesIn returns the names that declarations use, and do not declare.
func freeNamesIn(decls string) map[string]bool {
	found := map[string]bool{}
	// A syntax error is reported when the whole file is formatted.
	if file, err := parser.ParseFile(token.NewFileSet(), "", "package p\n"+decls, 0); err == nil {
		for _, name := range file.Unresolved {
			found[name.Name] = true
		}
	}
	return found
}
