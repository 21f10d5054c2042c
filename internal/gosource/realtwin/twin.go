package realtwin

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/stablefp/stablefp/internal/gosource/lift"
)

// A Host is the generated file that the twins go into.
type Host interface {
	// ImportAs imports a package, under the given name if that is free, and returns its name.
	ImportAs(path, name string) string
	// Declare takes a name for a declaration.
	Declare(wanted string) string
	// Filter writes a function called name, with d's signature, that settles d's result as an
	// exact twin does, and otherwise calls fallback or panics. It reports false if d can have
	// no such twin without a caveat, or needs one that counts its turns.
	Filter(d *lift.Decl, comment, name, fallback string, mayNotEnd bool) (ok, needsFallback bool)
	// IsInEveryBuild reports whether the file of d has no build constraint.
	IsInEveryBuild(d *lift.Decl) bool
}

// A Generator writes the real twins of one package.
type Generator struct {
	source   *lift.Source
	pkg      *lift.Package
	host     Host
	re       string // the name of the receiver in every copy
	families map[bool]*family
	twins    []twin

	texts       map[*token.File][]byte
	mirrored    map[types.Type]bool
	aliases     map[string]string // the names of mirrors, by the type that they mirror
	methodNames map[string]bool
	decls       []*declaration
}

// A twin is a marked function, and the copy that its twin starts with.
type twin struct {
	decl *lift.Decl
	root *function
}

func (t twin) name() string { return t.decl.Object.Name() + lift.RealSuffix }

// New returns a Generator for pkg.
func New(source *lift.Source, pkg *lift.Package, host Host) *Generator {
	g := &Generator{
		source: source, pkg: pkg, host: host, re: "re", families: map[bool]*family{},
		texts: map[*token.File][]byte{}, mirrored: map[types.Type]bool{}, aliases: map[string]string{}, methodNames: map[string]bool{},
	}
	for pkg.Types.Scope().Lookup(g.re) != nil {
		g.re += "_"
	}
	return g
}

// Add asks for the twin of d.
func (g *Generator) Add(d *lift.Decl, isDecimal bool) {
	signature := d.Object.Signature()
	typeParams := typeParamsOf(signature)
	family := g.sharedFamily(isDecimal)
	if len(typeParams) > 0 {
		family = g.newFamily(lowerFirst(stemOf(d))+"Run", isDecimal, typeParams)
	}
	var typeArgs []types.Type
	for _, p := range typeParams {
		typeArgs = append(typeArgs, p)
	}
	g.twins = append(g.twins, twin{d, family.copyOf(d, typeArgs, false)})
}

// sharedFamily returns the family of the twins that are not generic.
func (g *Generator) sharedFamily(isDecimal bool) *family {
	if g.families[isDecimal] == nil {
		g.families[isDecimal] = g.newFamily(map[bool]string{false: "realRun", true: "decimalRun"}[isDecimal], isDecimal, nil)
	}
	return g.families[isDecimal]
}

// Write returns the declarations of the twins and of all that they need.
func (g *Generator) Write() (decls []string, warnings, refusals []error) {
	for _, t := range g.twins {
		t.root.owner.settle()
	}
	slowPaths := g.addFilters()
	for _, t := range g.twins {
		if o := t.root.obstacle; o != nil {
			refusals = append(refusals, &lift.Error{Pos: g.source.Fset.Position(o.pos), Reason: t.decl.Name() + " cannot have a real twin: " + o.text})
		} else if t.root.filter == "" {
			decls = append(decls, g.comment(t)+newCopier(t.root).entry(t.name()))
		}
	}
	return g.withAllNeeded(append(decls, slowPaths...)), g.warnings(), refusals
}

// warnings returns one for each call that is not copied, however many twins reach it.
func (g *Generator) warnings() (warnings []error) {
	var places []note
	reachedBy := map[note][]string{}
	for _, t := range g.twins {
		for _, n := range t.root.allNotes() {
			if n.isRounding || t.root.obstacle != nil {
				continue
			}
			if reachedBy[n] = append(reachedBy[n], t.decl.Name()); len(reachedBy[n]) == 1 {
				places = append(places, n)
			}
		}
	}
	const mostNames = 3
	for _, n := range places {
		names := strings.Join(reachedBy[n][:min(len(reachedBy[n]), mostNames)], ", ")
		if more := len(reachedBy[n]) - mostNames; more > 0 {
			names += fmt.Sprintf(" and %d more", more)
		}
		warnings = append(warnings, &lift.Error{Pos: g.source.Fset.Position(n.pos), Reason: "warning: " + names + ": not copied: " + n.text})
	}
	return warnings
}

func (g *Generator) comment(t twin) string {
	notes := t.root.allNotes()
	text := "// " + t.name() + " is " + t.decl.Object.Name() + ", computing as on real numbers. Each comparison goes the real way,\n" +
		"// and each float that is returned or stored is the nearest one. Past a limit of work\n" +
		"// it panics, with an error that wraps exact.ErrWorkLimit.\n"
	if t.root.owner.isDecimal {
		text += "//\n// A float stands for the shortest decimal that reads back as it: 0.29 is 29/100.\n"
	}
	if slices.ContainsFunc(t.root.reached(), func(f *function) bool { return f.isIrrational }) {
		text += "//\n// Values of roots and elementary functions that agree to hundreds of bits may be taken as equal.\n"
	}
	if slices.ContainsFunc(t.root.reached(), func(f *function) bool { return f.hasAngle }) {
		text += "//\n// Angles are real, but math.Pi is a float, and less than π. So math.Acos(-1) > math.Pi.\n"
	}
	list := func(heading string, isRounding bool) {
		for _, n := range notes {
			if n.isRounding == isRounding {
				// Fields keeps a line break in the user's text from ending the comment.
				text += heading + "//   - " + strings.Join(strings.Fields(g.position(n.pos)+": "+n.text), " ") + "\n"
				heading = ""
			}
		}
	}
	list("//\n// These computed values are rounded, since they go to memory or to code that is not copied:\n", true)
	list("//\n// These are not copied, so any arithmetic there still rounds:\n", false)
	return text
}

// position names a place in a way that is the same on every machine.
func (g *Generator) position(pos token.Pos) string {
	at := g.source.Fset.PositionFor(pos, false)
	name := filepath.Base(at.Filename)
	if !slices.ContainsFunc(g.pkg.Files, func(f *ast.File) bool { return f.FileStart <= pos && pos <= f.FileEnd }) {
		folder, _, _ := strings.Cut(filepath.Base(filepath.Dir(at.Filename)), "@")
		name = folder + "/" + name
	}
	return fmt.Sprintf("%s:%d:%d", name, at.Line, at.Column)
}

// A note is a place where a twin is less than real.
type note struct {
	pos        token.Pos
	text       string
	isRounding bool
}

// allNotes returns the notes of f and of all that it calls, in the order of their places.
func (f *function) allNotes() []note {
	found := map[note]bool{}
	for _, reached := range f.reached() {
		for _, n := range reached.notes {
			found[n] = true
		}
	}
	fset := f.owner.source.Fset
	return slices.SortedFunc(maps.Keys(found), func(a, b note) int {
		p, q := fset.Position(a.pos), fset.Position(b.pos)
		return cmp.Or(cmp.Compare(filepath.Base(p.Filename), filepath.Base(q.Filename)), cmp.Compare(p.Offset, q.Offset), cmp.Compare(a.text, b.text))
	})
}
