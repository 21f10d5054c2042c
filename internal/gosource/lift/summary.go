package lift

import (
	"go/ast"
	"go/types"
	"slices"
	"sync"

	"golang.org/x/tools/go/types/typeutil"
)

// A summary says what a function and its callees may do, judged by their text alone.
type summary struct {
	compares     bool // floats, or takes a step function of one
	decides      bool // it compares, and not merely since a leak counts as that
	computes     bool // a float, with rounding
	widens       bool // an integer to a float that may not hold it
	divides      bool // a float, or calls a function of package math that has a limited domain
	mayChange    bool // anything but its own variables
	storesFloats bool // or references to them, in memory that is not its own; see storesFloats
	setsGlobal   bool // or what one refers to, where that holds floats
	recovers     bool // from a panic
	leaks        bool // floats to library code; see leak
	listsKeys    bool // of a map, where they may be references
	size         int  // in nodes of syntax
	// asserted lists the types that it may find in an interface.
	asserted []types.Type
	// globals lists the globals that it names, of those that hold floats or refer to some.
	// With sharesGlobal it may get a reference into them, to return, keep or store through.
	globals      []*types.Var
	sharesGlobal bool
	// unseen lists the calls that lead to code which no summary covers.
	unseen []Caveat
}

func (s *summary) add(t summary) {
	s.compares = s.compares || t.compares
	s.decides = s.decides || t.decides
	s.computes = s.computes || t.computes
	s.widens = s.widens || t.widens
	s.divides = s.divides || t.divides
	s.mayChange = s.mayChange || t.mayChange
	s.storesFloats = s.storesFloats || t.storesFloats
	s.setsGlobal = s.setsGlobal || t.setsGlobal
	s.recovers = s.recovers || t.recovers
	s.leaks = s.leaks || t.leaks
	s.listsKeys = s.listsKeys || t.listsKeys
	s.size += t.size
	s.asserted = append(s.asserted, t.asserted...)
	s.globals = append(s.globals, t.globals...)
	s.sharesGlobal = s.sharesGlobal || t.sharesGlobal
	s.unseen = append(s.unseen, t.unseen...)
}

// mayBeUnstable reports whether the function may compare a rounded float: one that it
// computes, or one that it gets.
func (s summary) mayBeUnstable(getsRounded bool) bool {
	return s.compares && (s.computes || getsRounded)
}

// mayListKeys reports whether a reference that is kept as a map's key may come back out.
func (s summary) mayListKeys() bool { return s.listsKeys || len(s.unseen) > 0 }

// apartFrom returns s without the unseen calls through the variable that e calls.
// A literal calls itself that way, and then the variable is known to hold it.
func (s summary) apartFrom(info *types.Info, e *ast.CallExpr) summary {
	variableOf := func(n ast.Node) types.Object {
		if call, ok := n.(*ast.CallExpr); ok {
			name, _ := call.Fun.(*ast.Ident)
			return info.Uses[name]
		}
		return nil
	}
	if self, ok := variableOf(e).(*types.Var); ok {
		s.unseen = slices.DeleteFunc(slices.Clone(s.unseen), func(c Caveat) bool { return variableOf(c.Node) == self })
	}
	return s
}

// NeedsLifting reports whether d compares floats, or may hand computed ones to a
// function that does. With callees, any comparison or arithmetic that it leads to
// counts, since a map or an interface can compare out of sight.
func (s *Source) NeedsLifting(d *Decl, callees bool) bool {
	own, all := s.ownSummaryOf(d.Package.Info, d.Syntax), s.summaryOf(d)
	if callees {
		return all.compares || all.computes || all.leaks || len(all.unseen) > 0
	}
	return own.compares || all.compares && (all.computes || all.widens) || slices.ContainsFunc(own.unseen, func(c Caveat) bool { return c.IsGivenFloat })
}

func (s *Source) summaryOf(d *Decl) summary {
	if d == nil {
		return summary{computes: true, mayChange: true, storesFloats: true}
	}
	return s.summarize(d.Package.Info, d.Syntax)
}

// An ownSummary is what a declaration or a literal does itself, and whom it names.
type ownSummary struct {
	summary
	callees    []*Decl
	formatters []*Decl        // the methods that the library may find by reflection
	all        func() summary // with its callees, and theirs
}

func (s *Source) summarize(info *types.Info, function ast.Node) summary {
	return s.ownSummaryOf(info, function).all()
}

// ownSummaryOf reads the text of a function, once. Any function that it names counts as
// called, so recursion and function values need no special case.
func (s *Source) ownSummaryOf(info *types.Info, function ast.Node) *ownSummary {
	if known, ok := s.summaries.Load(function); ok {
		return known.(*ownSummary)
	}
	t := new(ownSummary)
	for _, e := range targetsIn(info, function) {
		t.mayChange = t.mayChange || liesOutside(info, e, function)
		t.setsGlobal = t.setsGlobal || startsAtGlobal(info, e) && holdsFloats(info.TypeOf(e), 0)
	}
	ast.Inspect(function, func(n ast.Node) bool {
		if n != nil {
			does := s.summarizeNode(info, n)
			does.decides = does.compares && !does.leaks
			t.add(does)
			t.size++
		}
		if name, ok := n.(*ast.Ident); ok {
			f, _ := info.Uses[name].(*types.Func)
			if d := s.Decl(f).asWritten(); d != nil && !slices.Contains(t.callees, d) {
				t.callees = append(t.callees, d)
			}
		}
		if call, ok := n.(*ast.CallExpr); ok {
			if callee := typeutil.StaticCallee(info, call); callee != nil && s.isStandard(callee) {
				methods, _ := s.callbacksOf(info, call)
				t.callees = append(t.callees, methods...)
			}
			t.formatters = append(t.formatters, s.formattersOf(info, call)...)
		}
		return true
	})
	t.listsKeys = t.listsKeys || len(t.formatters) > 0 // printing a map gives each key to its String method
	t.storesFloats = t.storesFloats || len(t.unseen) > 0 || storesFloats(info, function)
	t.all = sync.OnceValue(func() summary {
		all := s.sumFrom(t, func(o *ownSummary) []*Decl { return slices.Concat(o.callees, o.formatters) })
		if all.leaks { // a formatter's text goes to the library, and comes back only if that call leaks
			named := s.sumFrom(t, func(o *ownSummary) []*Decl { return o.callees })
			all.leaks, all.compares = named.leaks, named.leaks || all.decides
		}
		return all
	})
	known, _ := s.summaries.LoadOrStore(function, t)
	return known.(*ownSummary)
}

// sumFrom adds up start, and each function to which next leads from there.
func (s *Source) sumFrom(start *ownSummary, next func(*ownSummary) []*Decl) (all summary) {
	seen := map[*ownSummary]bool{start: true}
	for queue := []*ownSummary{start}; len(queue) > 0; queue = queue[1:] {
		all.add(queue[0].summary)
		for _, d := range next(queue[0]) {
			if callee := s.ownSummaryOf(d.Package.Info, d.Syntax); !seen[callee] {
				seen[callee], queue = true, append(queue, callee)
			}
		}
	}
	return all
}
