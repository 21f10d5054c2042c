// Package unstable finds the float comparisons in Go code which rounding can send the
// other way from real arithmetic. Start by giving [Analyzer] to a driver of go/analysis.
//
// It examines each function that has a //stablefp: comment, or all of them with
// its flag -all. It reports a comparison that is unstable, with an input that
// shows it, and one that has no verdict, with the reason. It says nothing of one
// that is proved stable, or accepted by a //stablefp:accept comment.
//
// The command stablefp runs it under go vet:
//
//	go vet -vettool=$(which stablefp) ./...
//	go vet -vettool=$(which stablefp) -unstable.all ./...
//
// To follow a call into another package, it loads that package's source with the
// go command. The manual is docs/reference/plain-go.md.
package unstable

import (
	"errors"
	"go/token"
	"path/filepath"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/stablefp/stablefp/internal/gosource/lift"
	"github.com/stablefp/stablefp/internal/gosource/verdict"
)

// Analyzer reports unstable comparisons, in the category "unstable", and those
// without a verdict, in the category "unknown".
var Analyzer = &analysis.Analyzer{
	Name: "unstable",
	Doc:  "find float comparisons that rounding can change\n\nIt examines the functions that have a //stablefp: comment, or all with -all.",
	URL:  "https://pkg.go.dev/github.com/stablefp/stablefp/semantics/unstable",
	Run:  run,
}

var all bool

func init() {
	Analyzer.Flags.BoolVar(&all, "all", false, "examine every function, not only those with a //stablefp: comment")
}

func run(pass *analysis.Pass) (any, error) {
	if len(pass.Files) == 0 {
		return nil, nil
	}
	p := &lift.Package{Types: pass.Pkg, Info: pass.TypesInfo, Files: pass.Files}
	dir := filepath.Dir(pass.Fset.Position(pass.Files[0].Package).Filename)
	source := lift.SourceAround(pass.Fset, pass.TypesSizes, p, dir)
	findings, _, bad := verdict.Packages(source, []*lift.Package{p}, verdict.Options{All: all})
	for _, f := range findings {
		if f.Verdict != verdict.Stable && !f.Accepted {
			pass.Report(analysis.Diagnostic{
				Pos: f.At.Pos(), End: f.At.End(), Category: string(f.Verdict),
				Message: f.Summary() + "\n\t" + strings.Join(f.Details(pass.Fset), "\n\t"),
			})
		}
	}
	if joined, ok := bad.(interface{ Unwrap() []error }); ok {
		for _, err := range joined.Unwrap() {
			if directive := new(lift.Error); errors.As(err, &directive) {
				pass.Report(analysis.Diagnostic{Pos: posOf(pass, directive.Pos), Message: directive.Reason})
			}
		}
	}
	return nil, nil
}

func posOf(pass *analysis.Pass, at token.Position) token.Pos {
	for _, syntax := range pass.Files {
		if file := pass.Fset.File(syntax.Package); file.Name() == at.Filename {
			return file.Pos(at.Offset)
		}
	}
	return pass.Files[0].Package
}
