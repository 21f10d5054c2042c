package main

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"go/token"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/stablefp/stablefp/internal/gosource/lift"
	"github.com/stablefp/stablefp/internal/gosource/twin"
	"github.com/stablefp/stablefp/internal/gosource/verdict"
	"github.com/stablefp/stablefp/internal/ir"
	"github.com/stablefp/stablefp/transform/certify"
)

const certifyHelp = `Certify writes certificates for the functions that have these marks in their comment:

	//stablefp:exact, //stablefp:guard   theorems on the twin's filters, for Coq to check
	//stablefp:check x=[0, 1]            error bounds over those ranges, which Gappa proves

The status is 1 if something is left uncertified.
`

// A certifier is one run of stablefp certify.
type certifier struct {
	console
	source *lift.Source
	status int

	// What is being worked on.
	folder *certificateFolder
	decl   *lift.Decl
}

func prepareCertify(_ *flag.FlagSet, c console) func([]string) (int, error) {
	return (&certifier{console: c}).certify
}

func (k *certifier) certify(patterns []string) (int, error) {
	source, packages, err := lift.Load(token.NewFileSet(), k.dir, patterns...)
	if err != nil {
		return statusFailed, err
	}
	k.source = source
	// This error also has the directives that are malformed or misplaced.
	twins, refusals := twin.Generate(k.dir, patterns...)
	if errors.As(refusals, new(*lift.Error)) {
		k.status = statusFound
		fmt.Fprintln(k.out, k.relative(refusals.Error()))
	} else if refusals != nil {
		return statusFailed, refusals
	}
	marked := 0
	for _, p := range packages {
		var generated twin.File
		if i := slices.IndexFunc(twins, func(f twin.File) bool { return filepath.Dir(f.Path) == p.Dir }); i >= 0 {
			generated = twins[i]
		}
		k.folder = newCertificateFolder(p.Dir)
		for _, k.decl = range p.Decls() {
			if marks, err := lift.MarksOf(source.Fset, k.decl.Syntax.Doc); err == nil && marks.Any && !k.decl.IsTwin {
				marked++
				k.function(marks, generated)
			}
		}
		if err := k.folder.save(); err != nil {
			return statusFailed, err
		}
	}
	if marked == 0 {
		fmt.Fprintln(k.log, "stablefp: no function has a //stablefp: comment")
	}
	return k.status, nil
}

func (k *certifier) function(marks lift.Marks, generated twin.File) {
	if marks.Exact || marks.Guard {
		k.theorems(generated)
	} else if len(marks.Ranges) == 0 {
		k.say("nothing to certify: it has no twin, and its comment gives no ranges")
	}
	if len(marks.Ranges) > 0 {
		programs, missing := verdict.RangedPrograms(k.source, k.decl, marks)
		for _, err := range missing {
			k.lacks("Gappa", err)
		}
		for _, program := range programs {
			k.bounds(program)
		}
	}
}

// theorems writes a Coq certificate for each filter in the function's twins.
func (k *certifier) theorems(generated twin.File) {
	if generated.Text == nil {
		k.lacks("Coq", errors.New("stablefp gen refuses this package"))
		return
	}
	filters := 0
	for _, p := range generated.Programs {
		if p.Function != k.decl.Name() {
			continue
		}
		filters++
		var text bytes.Buffer
		if err := certify.Coq(&text, p.Original, p.Transformed); err != nil {
			k.lacks("Coq", err)
		} else {
			k.say("%s is the theorem for %s; check it with coqc", k.add(p.Function, ".v", text.Bytes()), p.Original.Name())
		}
	}
	if filters == 0 {
		k.say("nothing for Coq to prove: its twin has no filter of its own")
	}
}

func (k *certifier) bounds(r verdict.Ranged) {
	if err := r.CheckConversions(); err != nil {
		k.lacks("Gappa", err)
		return
	}
	var text bytes.Buffer
	bounds, err := certify.Gappa(&text, r.Program, r.Ranges)
	if err != nil {
		k.lacks("Gappa", err)
		return
	}
	k.say("Gappa has proved %s", k.add(r.Program.Name(), ".g", text.Bytes()))
	var lines []string
	for side, epsilon := range bounds.Epsilons {
		lines = append(lines, fmt.Sprintf("\t%s: error at most %v\n", ir.Brief(side.String()), epsilon))
	}
	slices.Sort(lines)
	fmt.Fprint(k.out, strings.Join(lines, ""))
	switch {
	case r.TestsOnly: // the program's result is not the function's
	case bounds.ResultErr != nil:
		k.lacks("Gappa", fmt.Errorf("for its result: %w", bounds.ResultErr))
	default:
		fmt.Fprintf(k.out, "\tthe result, on the real path: error at most %v\n", bounds.Result)
	}
}

// add puts a certificate in the package's folder, and returns its path for printing.
func (k *certifier) add(name, extension string, text []byte) string {
	return k.relative(k.folder.add(name, extension, text))
}

func (k *certifier) say(format string, args ...any) {
	k.sayAt(k.source.Fset.Position(k.decl.Syntax.Pos()), fmt.Sprintf(format, args...))
}

func (k *certifier) sayAt(pos token.Position, text string) {
	fmt.Fprintf(k.out, "%s: %s: %s\n", k.relative(pos.String()), k.decl.Name(), text)
}

// lacks reports what a tool's certificates leave out.
func (k *certifier) lacks(tool string, err error) {
	k.status = max(k.status, statusFound)
	pos, reason := k.source.Fset.Position(k.decl.Syntax.Pos()), strings.Replace(err.Error(), "certify: ", "", 1)
	if at := new(lift.Error); errors.As(err, &at) {
		pos, reason = at.Pos, at.Reason
	} else if errors.Is(err, exec.ErrNotFound) {
		k.status, reason = statusFailed, "gappa is not installed"
	}
	k.sayAt(pos, fmt.Sprintf("not certified by %s: %s", tool, reason))
}
