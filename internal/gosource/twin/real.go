package twin

import (
	"errors"
	"slices"

	"github.com/stablefp/stablefp/internal/gosource/lift"
	"github.com/stablefp/stablefp/internal/gosource/realtwin"
)

// This file joins the real twins, which package realtwin writes, to the others.

// A realFilter is an exact twin that settles a predicate for a real twin.
type realFilter struct{ name, comment, fallback string }

func (out *output) ImportAs(path, name string) string { return out.importName(path, name) }

func (out *output) IsInEveryBuild(d *lift.Decl) bool {
	return !isConstrained(out.source.Fset.File(d.File.Pos()).Name(), d.File)
}

func (out *output) Filter(d *lift.Decl, comment, name, fallback string, mayNotEnd bool) (ok, needsFallback bool) {
	out.function = d.Name()
	f := form{suffix: lift.RealSuffix, wholeSuffix: "Filter", ofReal: &realFilter{name, comment, fallback}}
	if out.writeWhole(d, f, shortProgram) {
		return true, true
	}
	undo := out.checkpoint()
	if mayNotEnd || out.writeRewritten(d, f) != nil {
		undo()
		return false, false
	}
	return true, false
}

// addReals adds the real twins, and puts their filters after them.
func (out *output) addReals(reals *realtwin.Generator) (refusals []error) {
	others, programs := len(out.decls), len(out.programs)
	decls, warnings, refusals := reals.Write()
	out.decls = slices.Insert(out.decls, others, decls...)
	out.programs, out.warnings = out.programs[:programs], append(out.warnings, warnings...)
	return refusals
}

// exactTwin writes the exact twin of d. If that is refused, or has a warning, it points to the other mark.
func (out *output) exactTwin(d *lift.Decl) error {
	before := len(out.warnings)
	err := out.twin(d, exactForm)
	const hint = "%s: " + lift.Prefix + "real in place of " + lift.Prefix + "exact gives a twin that has any loop as it is, and computes as on real numbers"
	switch {
	case out.checkDeclared(d) != nil:
	case err != nil:
		return errors.Join(err, out.refuse(d.Syntax, hint, d.Name()))
	case len(out.warnings) > before:
		out.warnings = append(out.warnings, out.refuse(d.Syntax, hint, d.Name()))
	}
	return err
}
