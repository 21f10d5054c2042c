package main

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"time"

	"github.com/stablefp/stablefp/internal/gosource/lift"
	"github.com/stablefp/stablefp/internal/gosource/verdict"
)

const checkHelp = `Check finds the float comparisons that rounding can change, and an input that shows each.
It examines the functions that have one of these marks in their comment:

	//stablefp:check
	//stablefp:check x=[0, 1] p.Y=[-90, 90]   with ranges for the inputs
	//stablefp:exact, //stablefp:guard        as for gen; they take ranges too

A range is taken on trust. That of *=[0, 1] covers every float that is read, globals too.
To accept a finding, mark its line or its function:

	//stablefp:accept a reason

The status is 1 if a comparison is unstable.
`

// A checker is one run of stablefp check.
type checker struct {
	console
	all, json, strict, tests, verbose bool

	fset *token.FileSet
}

func prepareCheck(flags *flag.FlagSet, c console) func([]string) (int, error) {
	k := &checker{console: c, fset: token.NewFileSet()}
	flags.BoolVar(&k.all, "all", false, "examine every function, not only those with a //stablefp: comment")
	flags.BoolVar(&k.json, "json", false, "print every verdict as JSON")
	flags.BoolVar(&k.strict, "strict", false, "also fail if a comparison has no verdict")
	flags.BoolVar(&k.tests, "tests", false, "write the witnesses that change a result as failing tests, in "+witnessFile)
	flags.BoolVar(&k.verbose, "v", false, "also list the stable and the accepted comparisons")
	return k.check
}

func (k *checker) check(patterns []string) (int, error) {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(300) // lifting leaves much garbage, beside syntax that all stays
	}
	source, loaded, leftOut := lift.Load(k.fset, k.dir, patterns...)
	if len(loaded) == 0 && leftOut != nil {
		return statusFailed, leftOut
	}
	var pkgs []*lift.Package
	for _, p := range loaded {
		pkgs = append(pkgs, p.Package)
	}
	findings, functions, err := verdict.Packages(source, pkgs, verdict.Options{All: k.all, Progress: k.progress()})
	leftOut = errors.Join(leftOut, err)
	sum := totalsOf(findings, functions)
	if err = nil; k.json {
		err = k.printJSON(findings, sum)
	} else {
		k.print(findings, sum)
	}
	for _, p := range loaded {
		if k.tests && err == nil {
			err = k.writeTests(p, findings)
		}
	}
	switch {
	case err != nil || leftOut != nil:
		return statusFailed, errors.Join(leftOut, err)
	case sum.Unstable > 0 || k.strict && sum.Unknown > 0:
		return statusFound, nil
	}
	return statusClean, nil
}

// progress returns a function that says how far a run is, every few seconds.
func (k *checker) progress() func(done, total int) {
	last := time.Now()
	return func(done, total int) {
		if time.Since(last) > 3*time.Second {
			last = time.Now()
			fmt.Fprintf(k.log, "stablefp: examined %d of %d functions\n", done, total)
		}
	}
}

// totals count the comparisons by verdict. An accepted one counts as nothing else.
type totals struct {
	Functions int `json:"functions"`
	Stable    int `json:"stable"`
	Unstable  int `json:"unstable"`
	Unknown   int `json:"unknown"`
	Accepted  int `json:"accepted"`
}

func totalsOf(findings []verdict.Finding, functions int) totals {
	sum := totals{Functions: functions}
	for _, f := range findings {
		switch {
		case f.Accepted:
			sum.Accepted++
		case f.Verdict == verdict.Stable:
			sum.Stable++
		case f.Verdict == verdict.Unstable:
			sum.Unstable++
		default:
			sum.Unknown++
		}
	}
	return sum
}

func (k *checker) print(findings []verdict.Finding, sum totals) {
	for _, f := range findings {
		if k.verbose || f.Verdict != verdict.Stable && !f.Accepted {
			fmt.Fprintf(k.out, "%s: %s\n", k.relative(k.fset.Position(f.At.Pos()).String()), f.Summary())
			for _, line := range f.Details(k.fset) {
				fmt.Fprintf(k.out, "\t%s\n", line)
			}
		}
	}
	if sum.Functions == 0 && !k.all {
		fmt.Fprintln(k.log, "stablefp: no function has a //stablefp: comment; to examine them all, use -all")
		return
	}
	// The word for a finding is kept out of a clean run's output, for those who search it.
	text := fmt.Sprintf("%d stable", sum.Stable)
	for _, part := range []struct {
		count int
		word  string
	}{{sum.Unstable, "unstable"}, {sum.Unknown, "unknown"}, {sum.Accepted, "accepted"}} {
		if part.count > 0 {
			text += fmt.Sprintf(", %d %s", part.count, part.word)
		}
	}
	fmt.Fprintln(k.log, "stablefp: comparisons:", text)
}

const witnessFile = "stablefp_witness_test.go"

func (k *checker) writeTests(p lift.Loaded, findings []verdict.Finding) error {
	findings = slices.DeleteFunc(slices.Clone(findings), func(f verdict.Finding) bool {
		return f.Decl.Package != p.Package || f.Witness == nil || f.Accepted
	})
	text, count, err := verdict.TestFile(findings)
	if err != nil || len(findings) == 0 {
		return err
	}
	if count == 0 {
		fmt.Fprintf(k.log, "stablefp: no test for %s: no witness there both changes a result and can be written as a call\n", p.Types.Path())
		return nil
	}
	path := filepath.Join(p.Dir, witnessFile)
	if old, err := os.ReadFile(path); !errors.Is(err, fs.ErrNotExist) && !bytes.HasPrefix(old, []byte(verdict.TestHeader)) {
		return fmt.Errorf("%s was not written by stablefp check, which needs that name", path)
	}
	if err := os.WriteFile(path, text, 0o666); err != nil {
		return err
	}
	fmt.Fprintf(k.log, "stablefp: wrote %s (findings: %d, tests: %d)\n", k.relative(path), len(findings), count)
	return nil
}
