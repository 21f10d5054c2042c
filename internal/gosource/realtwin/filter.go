package realtwin

import "slices"

// A predicate that is one formula of plain arguments is settled faster by the filter of an
// exact twin than by its copy. What the filter cannot settle goes to a slow path, which runs the copy.

// addFilters gives a filter to each twin that can have one, and to each predicate that the
// others reach. It returns the slow paths.
func (g *Generator) addFilters() (slowPaths []string) {
	// try has the host write a filter for f. A twin's own filter serves the copies that call its function too.
	try := func(f *function, name, comment string) {
		f.isFilterTried = true
		slow := g.host.Declare(lowerFirst(name) + "Slowly")
		mayNotEnd := slices.ContainsFunc(f.reached(), func(f *function) bool { return f.mayNotEnd || f.isRecursive() })
		ok, needsFallback := g.host.Filter(f.decl, comment, name, slow, mayNotEnd)
		if ok {
			f.useFilter(name)
		}
		if needsFallback {
			slowPaths = append(slowPaths, "// "+slow+" settles what "+name+" cannot.\n"+newCopier(f).entry(slow))
		}
	}
	for _, t := range g.twins {
		if t.root.mayHaveFilter() {
			try(t.root, t.name(), g.comment(t))
		}
	}

	seen := map[*function]bool{}
	var visit func(f *function)
	visit = func(f *function) {
		if seen[f] {
			return
		}
		if seen[f] = true; f.mayHaveFilter() {
			// A slow path has no type parameters, so it cannot run the copy that a generic twin has.
			shared := g.sharedFamily(false).copyOf(f.decl, nil, false)
			if shared.owner.settle(); shared.mayHaveFilter() {
				name := g.host.Declare(lowerFirst(f.decl.Object.Name()) + "Filtered")
				try(shared, name, "// "+name+" is "+f.decl.Object.Name()+" on real numbers.\n")
			}
			f.useFilter(shared.filter)
		}
		if f.filter == "" {
			for _, callee := range f.callees {
				visit(callee)
			}
		}
	}
	for _, t := range g.twins {
		visit(t.root)
	}
	return slowPaths
}

// useFilter has the callers of f call the function called name in its place.
func (f *function) useFilter(name string) {
	f.filter = name
	f.changed()
	f.owner.settle()
}

// mayHaveFilter reports whether f is yet to be tried, and means just what its exact twin would, if it is one formula.
func (f *function) mayHaveFilter() bool {
	isPlain := f.decl != nil && !f.takesReals && !f.owner.isDecimal && len(f.typeArgs) == 0 && f.decl.Package == f.owner.pkg
	isPredicate := len(f.results) == 1 && !f.reals[f.results[0]] && f.computes && !f.isImpure
	return !f.isFilterTried && isPlain && isPredicate && f.obstacle == nil && len(f.allNotes()) == 0 &&
		!slices.ContainsFunc(f.reached(), func(f *function) bool { return f.asksOverflow })
}
