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
	family := g.families[isDecimal]
	if len(typeParams) > 0 {
		family = g.newFamily(lowerFirst(stemOf(d))+"Run", isDecimal, typeParams)
	} else if family == nil {
		family = g.newFamily(map[bool]string{false: "realRun", true: "decimalRun"}[isDecimal], isDecimal, nil)
		g.families[isDecimal] = family
	}
	var typeArgs []types.Type
	for _, p := range typeParams {
		typeArgs = append(typeArgs, p)
	}
	g.twins = append(g.twins, twin{d, family.copyOf(d, typeArgs, false)})
}

// Write returns the declarations of the twins and of all that they need.
func (g *Generator) Write() (decls []string, warnings, refusals []error) {
	for _, t := range g.twins {
		t.root.owner.settle()
	}
	var slowPaths []string
	for _, t := range g.twins {
		slowPaths = append(slowPaths, g.addFilters(t.root)...)
	}
	for _, t := range g.twins {
		if o := t.root.obstacle; o != nil {
			refusals = append(refusals, &lift.Error{Pos: g.source.Fset.Position(o.pos), Reason: t.decl.Name() + " cannot have a real twin: " + o.text})
			continue
		}
		notes := t.root.allNotes()
		for _, n := range notes {
			if !n.isRounding {
				warnings = append(warnings, &lift.Error{Pos: g.source.Fset.Position(n.pos), Reason: "warning: " + t.decl.Name() + ": not copied: " + n.text})
			}
		}
		name, comment := t.decl.Object.Name()+lift.RealSuffix, g.comment(t, notes)
		if slowPath, ok := g.filter(t.root, name, comment); ok {
			slowPaths = append(slowPaths, slowPath)
		} else {
			decls = append(decls, comment+newCopier(t.root).entry(name))
		}
	}
	return g.withAllNeeded(append(decls, slowPaths...)), warnings, refusals
}

// filter has the host write a function called name, if f is a predicate that one filter can
// settle. It returns the function that this calls otherwise, which starts a Run of its own.
func (g *Generator) filter(f *function, name, comment string) (slowPath string, ok bool) {
	if !f.mayHaveFilter() {
		return "", false
	}
	slow := g.host.Declare(lowerFirst(name) + "Slowly")
	mayNotEnd := slices.ContainsFunc(f.reached(), func(f *function) bool { return f.mayNotEnd || f.isRecursive() })
	if ok, needsFallback := g.host.Filter(f.decl, comment, name, slow, mayNotEnd); !needsFallback {
		return "", ok
	}
	return "// " + slow + " settles what " + name + " cannot.\n" + newCopier(f).entry(slow), true
}

// addFilters has the copies under root call a filter in place of each predicate that can have one.
func (g *Generator) addFilters(root *function) (slowPaths []string) {
	for _, f := range root.callees {
		if f.isFilterTried || f.decl == nil {
			continue
		}
		f.isFilterTried = true
		name := g.host.Declare(lowerFirst(f.decl.Object.Name()) + "Filtered")
		if slowPath, ok := g.filter(f, name, "// "+name+" is "+f.decl.Object.Name()+" on real numbers.\n"); ok {
			f.filter, slowPaths = name, append(slowPaths, slowPath)
			f.changed()
		} else {
			slowPaths = append(slowPaths, g.addFilters(f)...)
		}
	}
	root.owner.settle()
	return slowPaths
}

func (g *Generator) comment(t twin, notes []note) string {
	name := t.decl.Object.Name()
	text := "// " + name + lift.RealSuffix + " is " + name + ", computing as on real numbers. Each comparison goes the real way,\n" +
		"// and each float that is returned or stored is the nearest one. Past a limit of work\n" +
		"// it panics, with an error that wraps exact.ErrWorkLimit.\n"
	if t.root.owner.isDecimal {
		text += "//\n// A float stands for the shortest decimal that reads back as it: 0.29 is 29/100.\n"
	}
	if slices.ContainsFunc(t.root.reached(), func(f *function) bool { return f.isIrrational }) {
		text += "//\n// Values of roots and elementary functions that agree to hundreds of bits may be taken as equal.\n"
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
