// Package gosrc lifts plain Go functions into programs of package expr, so that
// the rest of the library can bound, search and transform them. Start with [Lift], on a
// package loaded with [LoadMode].
//
// It gives a program for each number that a function returns, and one for each
// of its float comparisons. A function that cannot be lifted whole, as one that
// ranges over a slice, still gives its comparisons, each back to the values that
// it loads. Whatever is not lifted has an error with its position and the reason.
//
// A program has the bits of the compiled function wherever Go fuses no product
// with a sum, as on amd64 by default. The manual is docs/reference/plain-go.md.
package gosrc

import (
	"errors"
	"fmt"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/packages"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/gosource/lift"
)

// LoadMode is what [Lift] needs of packages.Load: syntax and types, also of all
// the imports into which it should follow calls.
const LoadMode = packages.LoadAllSyntax | packages.NeedModule

// A Func is a lifted Go function.
type Func struct {
	// Results has a program for each float, integer and bool that the function
	// returns, in order, with structs and arrays spread out. True is 1. Each is
	// named after the function and the way to it: "F", "F.X", or "F#1" for the
	// second of several results.
	//
	// They all have the same parameters: the floats, integers and bools that the
	// function reads through its receiver, its parameters and any global, named as
	// Go would select them: "p.X", "a[0]". Pointers and slices are taken not to be
	// nil, too short or overlapping. A run that panics ends in a warning.
	Results []*expr.Func
	// Err says why there are no Results, if the function does not lift whole.
	Err error

	// Comparisons has one entry for each time that the function evaluates a float
	// comparison, in its own text or in a callee. A loop with a constant count
	// gives one for each iteration, and any other loop one for all. Last comes an
	// entry with an Err for each place where a comparison may be hidden, such as a
	// call through an interface.
	Comparisons []Comparison
}

// A Comparison is a float comparison, or a step such as math.Floor of a computed float.
type Comparison struct {
	Pos token.Position
	// Program gives 1 if it holds and 0 if not, or else the value of the step. Its
	// parameters are the values that are taken as exact, under names such as
	// "ring[i].X". The conditions for reaching it are not part of it.
	Program *expr.Func
	// Err says why Program is nil.
	Err error
}

// Lift lifts the function or method of pkg that has the given name: "F", or "T.F".
// Pkg must have been loaded with [LoadMode]. The error is for a function that is
// not there, or of which nothing can be lifted.
func Lift(pkg *packages.Package, name string) (*Func, error) {
	if pkg == nil || pkg.Types == nil || pkg.TypesInfo == nil || pkg.Fset == nil {
		return nil, errors.New("gosrc: the package is nil, or was not loaded with LoadMode")
	}
	source := lift.SourceOf(pkg)
	d := source.Named(pkg.PkgPath, name)
	if d == nil {
		return nil, fmt.Errorf("gosrc: %s has no function %q with a body", pkg.PkgPath, name)
	}
	general, err := source.Lift(d, lift.Options{Thorough: true})
	if err != nil {
		return nil, err
	}
	f := new(Func)
	for _, t := range general.Tests {
		f.Comparisons = append(f.Comparisons, comparisonOf(pkg.Fset.Position(t.Node.Pos()), name, t))
	}
	for _, c := range general.Trusted {
		pos := pkg.Fset.Position(c.Node.Pos())
		f.Comparisons = append(f.Comparisons, Comparison{Pos: pos, Err: &lift.Error{Pos: pos, Reason: c.Reason}})
	}
	whole, err := source.Lift(d, lift.Options{Mode: lift.Whole, Thorough: true})
	if f.Err = err; err == nil {
		f.Results, f.Err = resultsOf(pkg.Fset.Position(d.Syntax.Pos()), whole)
	}
	return f, nil
}

func comparisonOf(pos token.Position, name string, t *lift.Test) Comparison {
	if t.Problem != "" {
		return Comparison{Pos: pos, Err: &lift.Error{Pos: pos, Reason: t.Problem}}
	}
	var namer lift.Namer
	b := &lift.Builder{Sort: lift.FormatOf(t.Value), Name: func(t *lift.Term) string {
		if t.Kind == lift.Input && !t.Rounded && t.Sort != lift.Other {
			return namer.Of(t)
		}
		return ""
	}}
	program, err := b.Func(name, b.Num(t.Value))
	if err = errors.Join(b.Err, err); err != nil {
		return Comparison{Pos: pos, Err: &lift.Error{Pos: pos, Reason: err.Error()}}
	}
	return Comparison{Pos: pos, Program: program}
}

func resultsOf(pos token.Position, r *lift.Result) (programs []*expr.Func, err error) {
	if r.Gap != nil {
		return nil, r.Gap
	}
	parts := r.Results()
	terms := []*lift.Term{r.Returns}
	for _, part := range parts {
		terms = append(terms, part.Term)
	}
	b := &lift.Builder{Sort: lift.FormatOf(terms...), Name: lift.FromArguments}
	b.DeclareInOrder(terms...)
	for _, part := range parts {
		var body expr.Stmt = b.Num(part.Term)
		if returns := b.Cond(r.Returns); returns != expr.True() {
			body = expr.If(returns, body).Else(expr.Warning())
		}
		program, err := b.Func(r.Decl.Name()+part.Path, body)
		if err = errors.Join(b.Err, err); err != nil {
			return nil, &lift.Error{Pos: pos, Reason: r.Decl.Name() + part.Path + ": " + err.Error()}
		}
		programs = append(programs, program)
	}
	if len(programs) == 0 {
		return nil, &lift.Error{Pos: pos, Reason: fmt.Sprintf("it returns %s, and so no number", types.TypeString(r.Decl.Object.Signature().Results(), (*types.Package).Name))}
	}
	return programs, nil
}
