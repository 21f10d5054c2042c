package main

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"os"
	"strconv"
	"strings"

	"github.com/stablefp/stablefp/errbound"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/analysis/roundoff"
)

const boundHelp = `Bound prints the round-off error of each program in FPCore files, over the ranges
of its :pre; or of each Go function whose mark gives ranges:

	//stablefp:check x=[0, 1] p.Y=[-90, 90]

The ranges may also follow //stablefp:exact or //stablefp:guard. The status is 1 if a
program has no bound or, as it is written, is not proved to meet -error.
`

// A bounder is one run of stablefp bound.
type bounder struct {
	console
	programFlags
	json, parts bool
	steps       int
	maxError    *float64 // nil if none is to be met
}

// A subject is a program to be bounded, or one that could not be read.
type subject struct {
	place, name string
	f           *expr.Func
	ranges      expr.Ranges
	assumed     expr.Cond // or nil
	note        string
	testsOnly   bool  // f has the tests of a Go function, but not its result
	truncates   bool  // it converts floats to integers, which may not fit in another format
	err         error // why it cannot be bounded
}

// An outcome is what was found of a subject.
type outcome struct {
	subject
	report *errbound.Report // nil if err is not, unless its tests are valid
	advice *errbound.Advice
	meets  bool // the error given, as it is written
}

func prepareBound(flags *flag.FlagSet, c console) func([]string) (int, error) {
	b := &bounder{console: c}
	b.declare(flags)
	flags.BoolVar(&b.json, "json", false, "print the reports as JSON")
	flags.BoolVar(&b.parts, "parts", false, "also list the operations that bring most of the error")
	flags.IntVar(&b.steps, "steps", roundoff.DefaultSteps, "the `effort` of each search")
	flags.Func("error", "an absolute `error` to meet; advises on formats", func(text string) error {
		x, err := strconv.ParseFloat(text, 64)
		if err != nil || !(x >= 0) || math.IsInf(x, 0) {
			return errors.New("it must be a finite number, and not negative")
		}
		b.maxError = &x
		return nil
	})
	return b.bound
}

func (b *bounder) bound(args []string) (int, error) {
	if b.steps < 0 {
		return statusFailed, errors.New("stablefp: -steps must not be negative")
	}
	subjects, err := b.subjects(args)
	if err != nil {
		return statusFailed, err
	}
	status := statusClean
	var programs []jsonBound
	for i, s := range subjects {
		o := b.analyse(s)
		if o.err != nil || o.testsOnly || b.maxError != nil && !o.meets {
			status = statusFound
		}
		if b.json {
			programs = append(programs, b.jsonOf(o))
			continue
		}
		if i > 0 {
			fmt.Fprintln(b.out)
		}
		b.print(o)
	}
	if b.json {
		if err := b.jsonEncoder().Encode(jsonBounds{programs}); err != nil {
			return statusFailed, err
		}
	}
	return status, nil
}

// subjects reads the FPCore files among args, and then the Go packages that the others name.
func (b *bounder) subjects(args []string) (subjects []subject, err error) {
	var patterns []string
	for _, arg := range args {
		info, err := os.Stat(b.path(arg))
		isFile := err == nil && !info.IsDir() && !strings.HasSuffix(arg, ".go")
		if !isFile && !strings.HasSuffix(arg, ".fpcore") {
			patterns = append(patterns, arg)
			continue
		}
		cores, err := b.readCores(b.console, arg)
		if err != nil {
			return nil, err
		}
		for _, core := range cores {
			subjects = append(subjects, subject{place: arg, name: core.Name, f: core.Func, ranges: core.Ranges, assumed: core.Pre, err: core.Err})
		}
	}
	if len(patterns) > 0 || len(args) == 0 {
		functions, err := b.functions(patterns)
		if err != nil {
			return nil, err
		}
		subjects = append(subjects, functions...)
	}
	switch {
	case len(subjects) > 0:
		return subjects, nil
	case b.name != "":
		return nil, fmt.Errorf("stablefp: no program with ranges is named %q", b.name)
	}
	return nil, errors.New("stablefp: no function has ranges in its mark, as in //stablefp:check x=[0, 1]")
}

func (b *bounder) analyse(s subject) outcome {
	o := outcome{subject: s}
	if s.err != nil {
		return o
	}
	opts := append(b.inputOptions(), errbound.WithSteps(b.steps))
	if s.assumed != nil {
		opts = append(opts, errbound.Assuming(s.assumed))
	}
	report := *unbounded()
	switch {
	case s.testsOnly:
		report.Tests, o.err = errbound.Tests(s.f, s.ranges, opts...)
	case b.parts:
		report, o.err = errbound.Of(s.f, s.ranges, append(opts, errbound.WithParts())...)
	default:
		report, o.err = errbound.Of(s.f, s.ranges, opts...)
	}
	if o.err == nil || len(report.Tests) > 0 {
		o.report = &report
	}
	if b.maxError != nil && !s.testsOnly {
		o.meets = max(report.Stable, report.Unstable) <= *b.maxError && !report.MayPassLimit
		if s.truncates {
			o.note += "; there is no advice, since its conversions to integers may not fit in another format"
			return o
		}
		// What has no bound in binary32 may have one in binary64. If it has none, o.err says why.
		if advice, err := errbound.Advise(s.f, s.ranges, *b.maxError, opts...); err == nil {
			o.advice = &advice
		}
	}
	return o
}

// unbounded returns a report that claims nothing.
func unbounded() *errbound.Report {
	inf := math.Inf(1)
	return &errbound.Report{Stable: inf, Unstable: inf, Relative: inf, Range: expr.Interval{Lo: -inf, Hi: inf}}
}

func (b *bounder) print(o outcome) {
	fmt.Fprintf(b.out, "%s: %s", o.place, printable(o.name))
	if o.f != nil {
		fmt.Fprintf(b.out, ", in %v", o.f.Format())
	}
	var lines []string
	if o.err != nil {
		lines = append(lines, "no bound: "+b.relative(strings.TrimPrefix(o.err.Error(), "errbound: ")))
	}
	if o.report != nil {
		lines = append(lines, o.report.String())
	}
	if b.maxError != nil && o.meets {
		lines = append(lines, fmt.Sprintf("meets %v", *b.maxError))
	} else if b.maxError != nil {
		lines = append(lines, fmt.Sprintf("is not proved to meet %v", *b.maxError))
	}
	if o.advice != nil {
		lines = append(lines, "advice: "+printable(o.advice.String()))
	}
	if o.note != "" {
		lines = append(lines, "these figures are "+o.note)
	}
	fmt.Fprintf(b.out, "\n%s\n", strings.Join(lines, "\n"))
}

// printable quotes a user's text if it could pass for more than one line of ours.
func printable(text string) string {
	if strings.ContainsFunc(text, func(r rune) bool { return !strconv.IsPrint(r) }) {
		return strconv.Quote(text)
	}
	return text
}
