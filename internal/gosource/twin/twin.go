package twin

import (
	"errors"
	"fmt"
	"go/ast"
	"go/build"
	"go/build/constraint"
	"go/token"
	"io"
	"maps"
	"path/filepath"
	"strings"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/gosource/lift"
	"github.com/stablefp/stablefp/internal/gosource/realtwin"
)

// A File is the twins of one package.
type File struct {
	Path string
	// Text is nil if the package marks no function.
	Text []byte
	// Programs are those from which the filters in Text are written, in its order.
	Programs []Program
	// Warnings say what the twins take on trust, and what else a user must know.
	Warnings []error
}

// A Program is one filter.
type Program struct {
	// Function is the marked function that needs it, as "F" or "T.F".
	Function string
	// Transformed is transform.Apply(Original, beta.Dynamic()).
	Original, Transformed *expr.Func
}

// Generate returns a File for each package that patterns name, as seen from dir.
// It writes nothing. The error joins one for each thing refused.
func Generate(dir string, patterns ...string) ([]File, error) {
	source, packages, err := lift.Load(token.NewFileSet(), dir, patterns...)
	if err != nil {
		return nil, err
	}
	var files []File
	var errs []error
	for _, p := range packages {
		file, err := generate(source, p)
		files, errs = append(files, file), append(errs, err)
	}
	return files, errors.Join(errs...)
}

// A form is one of the two kinds of twin.
type form struct {
	suffix      string // of the twin's name
	wholeSuffix string // of the name of a program that is a whole twin
	isGuard     bool
	// ofReal is set for an exact twin that serves a real one.
	ofReal *realFilter
}

var (
	exactForm = form{suffix: lift.ExactSuffix, wholeSuffix: "Filter"}
	guardForm = form{suffix: lift.GuardSuffix, wholeSuffix: "Guard", isGuard: true}
)

func (f form) nameOf(d *lift.Decl) string {
	if f.ofReal != nil {
		return f.ofReal.name
	}
	return d.Object.Name() + f.suffix
}

func generate(source *lift.Source, p lift.Loaded) (File, error) {
	out := newOutput(source, p.Package)
	errs := append(p.StrayDirectives(source.Fset), p.MarksOutsideBuild(lift.Marks.HasTwin, notInEveryBuild)...)
	reals := realtwin.New(source, p.Package, out)
	for _, d := range p.Decls() {
		marks, err := lift.MarksOf(source.Fset, d.Syntax.Doc)
		errs = append(errs, err)
		if marks.Exact {
			errs = append(errs, out.exactTwin(d))
		}
		if marks.Guard {
			errs = append(errs, out.twin(d, guardForm))
		}
		if err := out.checkDeclared(d); marks.Real && err != nil {
			errs = append(errs, err)
		} else if marks.Real {
			reals.Add(d, marks.Decimal)
		}
	}
	errs = append(errs, out.addReals(reals)...)
	file := File{Path: filepath.Join(p.Dir, lift.GeneratedFile), Programs: out.programs}
	err := errors.Join(withoutRepeats(errs)...)
	if err == nil && len(out.decls) > 0 {
		file.Text, err = out.text()
		file.Warnings = withoutRepeats(append(out.warnings, raisedVersion(p, file.Text)))
	}
	return file, err
}

// withoutRepeats flattens errs, since the two twins of a function share refusals.
func withoutRepeats(errs []error) (distinct []error) {
	seen := map[string]bool{}
	for _, err := range errs {
		parts := []error{err}
		if joined, ok := err.(interface{ Unwrap() []error }); ok {
			parts = withoutRepeats(joined.Unwrap())
		}
		for _, part := range parts {
			if part != nil && !seen[part.Error()] {
				distinct, seen[part.Error()] = append(distinct, part), true
			}
		}
	}
	return distinct
}

// The most nodes in a program that is a whole twin.
const shortProgram, longProgram = 500, 50_000

// twin writes one twin of d. A short program is the fastest form, and the rewritten text
// the next. A long program, as from a loop written out, is the last resort.
func (out *output) twin(d *lift.Decl, f form) error {
	if err := out.checkCopyable(d); err != nil {
		return err
	}
	out.function = d.Name()
	if out.writeWhole(d, f, shortProgram) {
		return nil
	}
	undo := out.checkpoint()
	err := out.writeRewritten(d, f)
	if err != nil {
		undo()
		if out.writeWhole(d, f, longProgram) {
			out.warnings = append(out.warnings, out.refuse(d.Syntax, "warning: %s: its twin is long, since a loop or a call is written out", d.Name()))
			return nil
		}
	}
	return err
}

// checkpoint returns a function that takes back all that is written from now on.
func (out *output) checkpoint() (undo func()) {
	decls, programs, bodies := len(out.decls), len(out.programs), maps.Clone(out.bodies)
	return func() {
		out.decls = out.decls[:decls]
		out.programs = out.programs[:programs]
		out.bodies = bodies
	}
}

const notInEveryBuild = "is in a file that not every build has, and its twin would be in all of them"

// checkCopyable says why d's text or signature cannot stand in the generated file.
func (out *output) checkCopyable(d *lift.Decl) error {
	if signature := d.Object.Signature(); signature.TypeParams().Len() > 0 || signature.RecvTypeParams().Len() > 0 {
		return out.refuse(d.Syntax, "%s is generic; mark a function that calls it with a float type", d.Name())
	}
	return out.checkDeclared(d)
}

// checkDeclared is the part of checkCopyable that holds for a real twin too.
func (out *output) checkDeclared(d *lift.Decl) error {
	switch {
	case out.source.Decl(d.Object) != d || d.Name() == "_" || d.Name() == "init":
		return out.refuse(d.Syntax, "%s cannot have a twin; declare it as a plain function", d.Name())
	case !out.IsInEveryBuild(d):
		return out.refuse(d.Syntax, "%s %s", d.Name(), notInEveryBuild)
	}
	return nil
}

func isConstrained(name string, file *ast.File) bool {
	for _, group := range file.Comments {
		if group.Pos() < file.Package && constraint.IsGoBuild(group.List[0].Text) {
			return true
		}
	}
	// A name such as ray_amd64.go does not match a platform that does not exist.
	nowhere := build.Context{GOOS: "none", GOARCH: "none", Compiler: "gc", OpenFile: func(string) (io.ReadCloser, error) {
		return io.NopCloser(strings.NewReader("package p")), nil
	}}
	matches, _ := nowhere.MatchFile("", filepath.Base(name))
	return !matches
}

func (out *output) refuse(at ast.Node, format string, args ...any) error {
	return &lift.Error{Pos: out.source.Fset.Position(at.Pos()), Reason: fmt.Sprintf(format, args...)}
}
