package twin

import (
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"os"
	"slices"
	"strings"

	"github.com/stablefp/stablefp/internal/gosource/lift"
)

type bodyKey struct {
	decl *lift.Decl
	form form
}

// A body is a copy of a function whose sites are rewritten. That of a guard first
// takes a pointer to a flag, which a test clears if it has no sure outcome.
type body struct {
	name             string // empty if the function needs no rewriting
	trusted, hazards []lift.Caveat
	programs         []Program // its own, and those of the bodies that it calls
	err              error
}

// writeRewritten writes a twin that calls a body.
func (out *output) writeRewritten(d *lift.Decl, f form) error {
	at := len(out.decls)
	b := out.bodyOf(d, f)
	if b.err != nil {
		return b.err
	}
	if f.ofReal != nil && len(b.trusted)+len(b.hazards) > 0 {
		return errors.ErrUnsupported // the copy will do
	}
	h := out.headerOf(d, f)
	var results []string
	for range d.Object.Signature().Results().Len() {
		results = append(results, h.names.numbered("r"))
	}
	ok, original := h.names.fresh("ok"), h.call(d.Object.Name())
	assign, give := strings.Join(results, ", ")+" := ", "return "
	if len(results) == 0 {
		assign, give = "", ""
	}
	var lines []string
	switch {
	case f.isGuard && b.name == "":
		lines = []string{assign + original, "return " + strings.Join(append(results, "true"), ", ")}
	case f.isGuard:
		lines = []string{ok + " := true", assign + h.call(b.name, "&"+ok), "return " + strings.Join(append(results, ok), ", ")}
	case b.name == "" && len(b.trusted) > 0:
		lines = []string{give + original}
	case b.name == "":
		lines = []string{give + original + " // rounding cannot change its comparisons"}
	default:
		lines = []string{give + h.call(b.name)}
	}
	comment := commentOf(d, f) + meaningOf(f, b.programs) + out.caveatsOf(d, f, b)
	if f.ofReal != nil {
		comment = f.ofReal.comment
	}
	out.decls = slices.Insert(out.decls, at, comment+h.text+" {\n"+strings.Join(lines, "\n")+"\n}")
	return nil
}

// A rewriter makes one body.
type rewriter struct {
	*output
	editor
	decl   *lift.Decl
	form   form
	body   *body
	locals names
	ok     string // the name of the flag

	kept  map[operandKey]string       // the variable that each operand is copied to
	slots map[*ast.BlockStmt][]string // the variables to declare at the top of a function
}

// bodyOf writes the copy of d, once. It is listed before it is written, so that d may be recursive.
func (out *output) bodyOf(d *lift.Decl, f form) *body {
	if b := out.bodies[bodyKey{d, f}]; b != nil {
		return b
	}
	b := new(body)
	out.bodies[bodyKey{d, f}] = b
	if b.err = out.checkCopyable(d); b.err != nil {
		return b
	}
	r, err := out.source.Lift(d, lift.Options{Mode: lift.Rewriting, MendsFloors: !f.isGuard, Thorough: true})
	if b.err = err; err != nil {
		return b
	}
	b.trusted, b.hazards = r.Trusted, r.Hazards
	needsCopy := len(r.Sites) > 0 || f.isGuard && len(r.Trusted) > 0
	if b.err = out.checkCovered(d, r); b.err != nil || !needsCopy {
		return b
	}
	b.name = out.names.fresh(lowerFirst(d.Object.Name()) + f.suffix + "Body")
	at, programs := len(out.decls), len(out.programs)
	text, err := out.rewritten(d, f, r, b)
	b.programs = append(b.programs, out.programs[programs:]...)
	if b.err = err; err == nil {
		out.decls = slices.Insert(out.decls, at, text)
	}
	return b
}

// checkCovered refuses each unsettled test that is in no site.
func (out *output) checkCovered(d *lift.Decl, r *lift.Result) error {
	covered := map[*lift.Test]bool{}
	for _, s := range r.Sites {
		for _, t := range s.Tests {
			covered[t] = true
		}
	}
	var errs []error
	for _, t := range r.Tests {
		if !t.Settled && !covered[t] {
			why := t.Problem
			if why == "" {
				why = "it is in a function literal that cannot be rewritten"
			}
			errs = append(errs, out.cannot(d, t.Node, errors.New(why)))
		}
	}
	return errors.Join(errs...)
}

func (out *output) cannot(d *lift.Decl, at ast.Node, why error) error {
	return out.refuse(at, "%s: cannot make this exact: %v", d.Name(), why)
}

// rewritten returns the text of d's copy.
func (out *output) rewritten(d *lift.Decl, f form, r *lift.Result, b *body) (string, error) {
	file := out.source.Fset.File(d.Syntax.Pos())
	text, err := os.ReadFile(file.Name())
	if err != nil {
		return "", err
	}
	w := &rewriter{
		output: out, editor: editor{file: file, text: text}, decl: d, form: f, body: b, locals: names{},
		kept: map[operandKey]string{}, slots: map[*ast.BlockStmt][]string{},
	}
	w.locals.addAll(d.Syntax)
	w.ok = w.locals.fresh("ok")
	errs := []error{out.importFor(d.Syntax)}
	if f.isGuard {
		errs = append(errs, w.checkLiterals(r.Sites))
		w.distrust(b.trusted)
	}
	for sites := slices.Clone(r.Sites); len(sites) > 0; {
		if rest := w.shareSign(sites); len(rest) < len(sites) {
			sites = rest
			continue
		}
		errs, sites = append(errs, w.rewrite(sites[0])), sites[1:]
	}
	if err := errors.Join(errs...); err != nil {
		return "", err
	}
	if err := w.checkFloatNames(); err != nil {
		return "", err
	}
	for block, slots := range w.slots {
		w.replace(block.Lbrace, block.Lbrace+1, "{\nvar "+strings.Join(slots, ", ")+" float64;")
	}
	w.editHeader(b.name)
	comment := fmt.Sprintf("// %s is the text of %s, with its tests replaced.\n", b.name, d.Object.Name())
	if f.isGuard {
		comment += "// One that has no sure outcome clears " + w.ok + ".\n"
	}
	return comment + w.edited(d.Syntax.Pos(), d.Syntax.End()), nil
}

// flagArgument returns the text that passes a guard's flag on, before other arguments.
func (w *rewriter) flagArgument() string {
	if w.form.isGuard {
		return w.ok + ", "
	}
	return ""
}

// editHeader renames the function, and adds a guard's flag to its parameters.
func (w *rewriter) editHeader(name string) {
	syntax := w.decl.Syntax
	w.replace(syntax.Name.Pos(), syntax.Name.End(), name)
	if w.form.isGuard {
		w.insert(syntax.Type.Params.Opening+1, w.ok+" *bool, ")
	}
	for _, field := range syntax.Type.Params.List {
		if len(field.Names) == 0 {
			w.insert(field.Pos(), "_ ")
		}
	}
	for _, group := range w.decl.File.Comments {
		for _, c := range group.List {
			if _, _, ok := lift.Verb(c); ok && syntax.Pos() < c.Pos() && c.End() < syntax.End() {
				w.replace(c.Pos(), c.End(), "")
			}
		}
	}
}

// enclosing returns the body of the innermost function or literal around pos.
func (w *rewriter) enclosing(pos token.Pos) *ast.BlockStmt {
	block := w.decl.Syntax.Body
	ast.Inspect(block, func(n ast.Node) bool {
		if literal, ok := n.(*ast.FuncLit); ok && literal.Body.Pos() <= pos && pos < literal.End() {
			block = literal.Body
		}
		return true
	})
	return block
}
