package main

import (
	"errors"
	"go/token"
	"strings"

	"github.com/stablefp/stablefp/errbound"
	"github.com/stablefp/stablefp/internal/gosource/lift"
	"github.com/stablefp/stablefp/internal/gosource/verdict"
)

// fusingNote is said of every Go function, since its source does not show what Go will fuse.
const fusingNote = "for each operation rounded once; on arm64 and with GOAMD64=v3, write float64(a*b) + c to keep Go from fusing"

// functions returns a subject for each number that a Go function with ranges returns, and for each thing left out.
func (b *bounder) functions(patterns []string) (subjects []subject, err error) {
	source, packages, err := lift.Load(token.NewFileSet(), b.dir, patterns...)
	if err != nil {
		return nil, err
	}
	for _, p := range packages {
		if err := errors.Join(p.StrayDirectives(source.Fset)...); err != nil {
			return nil, err
		}
		hasRanges := func(m lift.Marks) bool { return len(m.Ranges) > 0 && b.name == "" }
		for _, err := range p.MarksOutsideBuild(hasRanges, "is in a test, or in a file for another platform") {
			subjects = append(subjects, subject{place: p.Types.Path(), name: "not in this build", err: err})
		}
		for _, decl := range p.Decls() {
			marks, err := lift.MarksOf(source.Fset, decl.Syntax.Doc)
			if err != nil {
				return nil, err
			}
			if len(marks.Ranges) == 0 || decl.IsTwin || !strings.HasPrefix(b.name, decl.Name()) && b.name != "" {
				continue
			}
			for i := 0; b.rounded && i < len(marks.Ranges); i++ {
				marks.Ranges[i].Interval = marks.Ranges[i].Reals
			}
			place := b.relative(source.Fset.Position(decl.Syntax.Pos()).String())
			programs, missing := verdict.RangedPrograms(source, decl, marks)
			for _, err := range missing {
				if b.selects(decl.Name()) {
					subjects = append(subjects, subject{place: place, name: decl.Name(), err: err})
				}
			}
			for _, r := range programs {
				if name := r.Program.Name(); b.selects(decl.Name()) || b.selects(name) {
					subjects = append(subjects, subject{
						place: place, name: name, f: r.Program, ranges: r.Ranges,
						note: fusingNote, testsOnly: r.TestsOnly, truncates: len(r.Truncations) > 0, err: b.checkFaithful(r),
					})
				}
			}
		}
	}
	return subjects, nil
}

// checkFaithful returns an error unless r computes what its Go function does, on all the inputs that are asked about.
func (b *bounder) checkFaithful(r verdict.Ranged) error {
	if b.rounded && r.Widens {
		return errors.New("-rounded does not cover a float32 input of float64 arithmetic")
	}
	return r.CheckConversions(append(b.inputOptions(), errbound.WithSteps(b.steps))...)
}
