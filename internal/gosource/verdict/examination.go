package verdict

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"path/filepath"
	"slices"

	"github.com/stablefp/stablefp/internal/gosource/lift"
)

// An examination is the work on one function.
type examination struct {
	source   *lift.Source
	decl     *lift.Decl
	marks    lift.Marks
	examined map[*lift.Decl]bool // the functions that get findings of their own

	samples  [len(samples)]*sampled // lifted as they are needed
	skip     int                    // how many of lifting's limits were too generous last time
	trusted  []lift.Caveat
	findings []Finding
}

// A position is where a test is, as seen from the function: at is in its own text, and is
// the comparison itself, or the call that leads to it.
type position struct{ at, comparison ast.Node }

func (e *examination) positionOf(t *lift.Test) position {
	if syntax := e.decl.Syntax; t.Call == nil || syntax.Pos() <= t.Node.Pos() && t.Node.End() <= syntax.End() {
		return position{t.Node, t.Node}
	}
	return position{t.Call.Expr, t.Node}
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
	positions, tests := e.byPosition(r)

	// Of the comparisons that one call leads to, the worst stands for all.
	worst := map[ast.Node]Finding{}
	for _, p := range positions {
		old, isKnown := worst[p.at]
		isBadEnough := isKnown && old.Verdict == Unstable && (old.priority() == 0 || !e.marks.Any)
		if isBadEnough {
			continue
		}
		if f := e.judge(p, tests[p]); !isKnown || f.priority() < old.priority() {
			worst[p.at] = f
		}
	}
	for _, p := range positions {
		if f := worst[p.at]; f.Comparison == p.comparison {
			e.add(f)
		}
	}
}

// byPosition groups the evaluations of each test, and lists the positions in order.
func (e *examination) byPosition(r *lift.Result) (positions []position, tests map[position][]*lift.Test) {
	tests = map[position][]*lift.Test{}
	for _, t := range e.testsOf(r) {
		if t.Call != nil && e.isLeftToCallee(t) {
			continue
		}
		p := e.positionOf(t)
		if tests[p] == nil {
			positions = append(positions, p)
		}
		tests[p] = append(tests[p], t)
	}
	for _, c := range e.decl.Comparisons() {
		if p := (position{c, c}); tests[p] == nil { // no run reaches it
			positions = append(positions, p)
		}
	}
	slices.SortStableFunc(positions, func(a, b position) int { return cmp.Compare(a.at.Pos(), b.at.Pos()) })
	return positions, tests
}

// isLeftToCallee reports whether a test in a callee adds nothing to what is said of
// the callee itself, which takes its arguments, and all that it loads, as exact.
func (e *examination) isLeftToCallee(t *lift.Test) bool {
	c := t.Call
	if e.marks.Any || !e.examined[c.Callee] {
		return false
	}
	// Memory that the arguments reach may be rounded, but a test with a Problem is unknown in the callee too.
	return c.ExactArgs || !c.RoundedArgs && t.Problem != ""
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

// judge gives one verdict on all the evaluations of a test.
func (e *examination) judge(s position, tests []*lift.Test) Finding {
	f := Finding{At: s.at, Comparison: s.comparison, Verdict: Stable}
	var open []*lift.Test
	for _, t := range tests {
		reason := cmp.Or(obstacle(t), e.doubtOf(t))
		if reason == "" && (t.Settled || e.isProved(t)) {
			f.Exact = addLoaded(f.Exact, t)
			continue
		}
		if reason == "" && slices.ContainsFunc(t.Operands, func(x *lift.Term) bool { return x.Wide && !x.Rounded }) {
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
