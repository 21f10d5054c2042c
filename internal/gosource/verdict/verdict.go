// Package verdict judges the float comparisons of Go functions. It is the engine
// of stablefp check and of the Analyzer in semantics/unstable.
package verdict

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/stablefp/stablefp/internal/gosource/lift"
)

// A Verdict is what is known of a comparison.
type Verdict string

const (
	Stable   Verdict = "stable"   // proved to go the real way, if those before it do
	Unstable Verdict = "unstable" // shown not to, by a Witness
	Unknown  Verdict = "unknown"
)

// A Finding is the verdict on one comparison, or on a jump such as math.Floor.
type Finding struct {
	Decl *lift.Decl
	// At is the comparison, or else the call in Decl that leads to it.
	At, Comparison ast.Node
	Verdict        Verdict
	// Reason says why the verdict is Unknown.
	Reason string
	// Exact names the values that were taken as exact, beside the arguments.
	Exact    []string
	Witness  *Witness
	Accepted bool
}

// Options say what is examined.
type Options struct {
	// All examines unmarked functions too.
	All bool
	// Progress, if set, is called after each function, by one goroutine at a time.
	Progress func(done, total int)
}

// Packages examines the functions of pkgs. The findings are sorted: the unstable
// ones, those that matter most first, and then the unknown and the stable ones.
// The error joins one for each bad directive.
func Packages(source *lift.Source, pkgs []*lift.Package, opts Options) (findings []Finding, functions int, err error) {
	var jobs []*examination
	var errs []error
	for _, p := range pkgs {
		errs = append(errs, p.StrayDirectives(source.Fset)...)
		for _, d := range p.Decls() {
			marks, err := lift.MarksOf(source.Fset, d.Syntax.Doc)
			if err == nil {
				err = checkRanges(source.Fset, d, marks.Ranges)
			}
			if errs = append(errs, err); err == nil && !d.IsTwin && (marks.Any || opts.All) {
				jobs = append(jobs, &examination{source: source, decl: d, marks: marks})
			}
		}
	}
	// A callee that is examined by itself is not reported again at each call.
	examined := map[*lift.Decl]bool{}
	for _, job := range jobs {
		examined[job.decl], job.examined = len(job.marks.Ranges) == 0, examined
	}
	runAll(jobs, opts.Progress)
	for _, job := range jobs {
		findings = append(findings, job.findings...)
	}
	slices.SortStableFunc(findings, func(a, b Finding) int { return cmp.Compare(a.rank(), b.rank()) })
	return findings, len(jobs), errors.Join(errs...)
}

func runAll(jobs []*examination, progress func(done, total int)) {
	queue := make(chan *examination)
	var workers sync.WaitGroup
	var mu sync.Mutex
	done := 0
	for range runtime.GOMAXPROCS(0) {
		workers.Add(1)
		go func() {
			defer workers.Done()
			for job := range queue {
				job.run()
				mu.Lock()
				if done++; progress != nil {
					progress(done, len(jobs))
				}
				mu.Unlock()
			}
		}()
	}
	for _, job := range jobs {
		queue <- job
	}
	close(queue)
	workers.Wait()
}

func (f Finding) rank() int {
	switch f.Verdict {
	case Unstable:
		return f.Witness.rank()
	case Unknown:
		return worstRank + 1
	}
	return worstRank + 2
}

// An examination is the work on one function.
type examination struct {
	source   *lift.Source
	decl     *lift.Decl
	marks    lift.Marks
	examined map[*lift.Decl]bool

	samples  [len(samples)]*sampled // lifted as they are needed
	skip     int                    // as in lift.Options, for the next of them
	trusted  []lift.Caveat
	findings []Finding
}

// A spot is where a test is, as seen from the function.
type spot struct{ at, comparison ast.Node }

func (e *examination) spotOf(t *lift.Test) spot {
	if syntax := e.decl.Syntax; t.Call == nil || syntax.Pos() <= t.Node.Pos() && t.Node.End() <= syntax.End() {
		return spot{t.Node, t.Node}
	}
	return spot{t.Call.Expr, t.Node}
}

// testsOf returns r's tests, and one without a verdict for each thing that is taken
// on trust. For an unmarked function, a call counts only if it is given a float.
func (e *examination) testsOf(r *lift.Result) []*lift.Test {
	tests := slices.Clone(r.Tests)
	for _, c := range r.Trusted {
		isTest := slices.ContainsFunc(r.Tests, func(t *lift.Test) bool { return t.Node == c.Node })
		// A test that has the call within it says so itself.
		isOperand := slices.ContainsFunc(r.Tests, func(t *lift.Test) bool { return t.Node.Pos() <= c.Node.Pos() && c.Node.End() <= t.Node.End() })
		if isTest || !isOperand && (e.marks.Any || c.IsGivenFloat) {
			tests = append(tests, &lift.Test{Node: c.Node, Call: c.Call, Problem: c.Reason})
		}
	}
	return tests
}

func (e *examination) run() {
	defer func() { // as in lifting, a fault here must not hide the other functions' findings
		if cause := recover(); cause != nil {
			e.findings = nil
			e.failAll(fmt.Errorf("internal error: %v", cause))
		}
	}()
	if !e.source.NeedsLifting(e.decl, e.marks.Any) {
		return
	}
	r, err := e.source.Lift(e.decl, lift.Options{Thorough: e.marks.Any})
	if err != nil {
		e.failAll(err)
		return
	}
	e.skip, e.trusted = r.Skipped, r.Trusted
	var spots []spot
	tests := map[spot][]*lift.Test{}
	for _, t := range e.testsOf(r) {
		s := e.spotOf(t)
		if t.Call != nil && e.isLeftToCallee(t) {
			continue
		}
		if tests[s] == nil {
			spots = append(spots, s)
		}
		tests[s] = append(tests[s], t)
	}
	for _, c := range e.decl.Comparisons() {
		if s := (spot{c, c}); tests[s] == nil { // no run reaches it
			spots = append(spots, s)
		}
	}
	slices.SortStableFunc(spots, func(a, b spot) int { return cmp.Compare(a.at.Pos(), b.at.Pos()) })
	// Of the comparisons that one call leads to, the worst stands for all.
	worst := map[ast.Node]Finding{}
	for _, s := range spots {
		old, isKnown := worst[s.at]
		if isKnown && old.Verdict == Unstable && (old.rank() == 0 || !e.marks.Any) {
			continue
		}
		if f := e.judge(s, tests[s]); !isKnown || f.rank() < old.rank() {
			worst[s.at] = f
		}
	}
	for _, s := range spots {
		if f := worst[s.at]; f.Comparison == s.comparison {
			e.add(f)
		}
	}
}

// isLeftToCallee reports whether a test in a callee adds nothing to what is said of
// the callee itself, which takes its arguments, and all that it loads, as exact.
func (e *examination) isLeftToCallee(t *lift.Test) bool {
	c := t.Call
	return !e.marks.Any && e.examined[c.Callee] && (c.ExactArgs || !c.RoundedArgs && (t.Problem != "" || !e.source.Computes(e.decl)))
}

// failAll reports that the function could not be lifted.
func (e *examination) failAll(err error) {
	reason := err.Error()
	if at := new(lift.Error); errors.As(err, &at) {
		reason = fmt.Sprintf("%s (line %d)", at.Reason, at.Pos.Line)
	}
	comparisons := e.decl.Comparisons()
	if len(comparisons) == 0 {
		comparisons = []ast.Expr{e.decl.Syntax.Name}
	}
	for _, c := range comparisons {
		e.add(Finding{At: c, Comparison: c, Verdict: Unknown, Reason: reason})
	}
}

func (e *examination) add(f Finding) {
	f.Decl, f.Accepted = e.decl, f.Verdict != Stable && (e.marks.Accept || e.isAcceptedAt(f.At.Pos()))
	e.findings = append(e.findings, f)
}

// isAcceptedAt looks for //stablefp:accept at the end of pos's line, or alone just above it.
func (e *examination) isAcceptedAt(pos token.Pos) bool {
	file := e.source.Fset.File(pos)
	for _, group := range e.decl.File.Comments {
		for _, c := range group.List {
			verb, _, ok := lift.Verb(c)
			if ok && verb == "accept" && (file.Line(c.Pos()) == file.Line(pos) || file.Line(group.End())+1 == file.Line(pos) && e.standsAlone(c)) {
				return true
			}
		}
	}
	return false
}

func (e *examination) standsAlone(c *ast.Comment) bool {
	file, alone := e.source.Fset.File(c.Pos()), true
	ast.Inspect(e.decl.Syntax, func(n ast.Node) bool {
		if n != nil && n.Pos() < c.Pos() && n.Pos().IsValid() && file.Line(n.Pos()) == file.Line(c.Pos()) {
			alone = false
		}
		return alone
	})
	return alone
}

// judge gives one verdict on all the evaluations of a test.
func (e *examination) judge(s spot, tests []*lift.Test) Finding {
	f := Finding{At: s.at, Comparison: s.comparison, Verdict: Stable}
	var open []*lift.Test
	for _, t := range tests {
		reason := cmp.Or(obstacle(t), e.doubtOf(t))
		if reason == "" && (t.Settled || e.isProved(t)) {
			f.Exact = addLoaded(f.Exact, t)
			continue
		}
		if reason == "" && slices.ContainsFunc(t.Operands, func(x *lift.Term) bool { return x.Coarse && !x.Rounded }) {
			reason = "a large integer may round when it is converted to a float"
		}
		f.Verdict, f.Reason = Unknown, cmp.Or(f.Reason, reason)
		if !t.Settled && t.Problem == "" {
			open = append(open, t)
		}
	}
	if f.Verdict == Stable {
		return f
	}
	if f.Exact = nil; len(open) > 0 {
		var why error
		if f.Witness, why = e.findWitness(s, open); f.Witness != nil {
			f.Verdict, f.Reason, f.Exact = Unstable, "", f.Witness.exact
		} else {
			f.Reason = cmp.Or(f.Reason, why.Error())
		}
	}
	return f
}

// obstacle says why t's operands are not known formulas of exact values, or is empty.
func obstacle(t *lift.Test) string {
	for _, input := range lift.Inputs(false, t.Operands...) {
		if input.Rounded {
			return input.Why()
		}
		if input.Origin.Called && input.Sort.IsFloat() {
			return input.Origin.Name + " comes from a call that is not lifted"
		}
	}
	return t.Problem
}

// doubtOf says which of t's inputs may come from code that is taken on trust, or is
// empty. Only what the function was given is known not to.
func (e *examination) doubtOf(t *lift.Test) string {
	for _, input := range lift.Inputs(false, t.Operands...) {
		if len(e.trusted) > 0 && !input.Origin.Given {
			at := e.source.Fset.Position(e.trusted[0].Node.Pos())
			return fmt.Sprintf("%s may come from what is taken on trust at %s:%d", input.Origin.Name, filepath.Base(at.Filename), at.Line)
		}
	}
	return ""
}

// addLoaded adds the names of the floats that t reads, and that are no plain arguments.
func addLoaded(names []string, t *lift.Test) []string {
	for _, input := range lift.Inputs(false, t.Operands...) {
		if o := input.Origin; (o.Root == nil || o.IsGlobal()) && !slices.Contains(names, o.Name) {
			names = append(names, o.Name)
		}
	}
	return names
}

// Text returns the comparison as Go.
func (f Finding) Text() string { return textOf(f.Comparison) }

func textOf(n ast.Node) string {
	if e, ok := n.(ast.Expr); ok {
		return strings.Join(strings.Fields(types.ExprString(e)), " ")
	}
	return "a statement"
}
