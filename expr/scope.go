package expr

import "slices"

// A varSet is an immutable set of positive integers, as a trie on their bits
// from the lowest: 1 is here, and 2k+b is k in sub[b]. The nil set is empty.
// Sets share structure, so a tree's nodes cost little more than its names.
type varSet struct {
	here bool
	size int
	sub  [2]*varSet
}

func (s *varSet) len() int {
	if s == nil {
		return 0
	}
	return s.size
}

// remake returns the set with the given parts: s itself, if it has them.
func (s *varSet) remake(here bool, sub [2]*varSet) *varSet {
	size := sub[0].len() + sub[1].len()
	if here {
		size++
	}
	if size == 0 {
		return nil
	}
	if s != nil && s.here == here && s.sub == sub {
		return s
	}
	return &varSet{here, size, sub}
}

// set returns s with k in it or not.
func (s *varSet) set(k int, in bool) *varSet {
	var parts varSet
	if s != nil {
		parts = *s
	}
	if k == 1 {
		parts.here = in
	} else {
		parts.sub[k&1] = parts.sub[k&1].set(k>>1, in)
	}
	return s.remake(parts.here, parts.sub)
}

func (s *varSet) has(k int) bool {
	for ; s != nil && k > 1; k >>= 1 {
		s = s.sub[k&1]
	}
	return s != nil && k == 1 && s.here
}

func (s *varSet) each(visit func(k int)) { s.eachBelow(0, 1, visit) }

func (s *varSet) eachBelow(low, bit int, visit func(k int)) {
	if s == nil {
		return
	}
	if s.here {
		visit(low | bit)
	}
	s.sub[0].eachBelow(low, bit<<1, visit)
	s.sub[1].eachBelow(low|bit, bit<<1, visit)
}

// scopes finds which of some variables are free in each node.
type scopes struct {
	vars   []Variable // the variable numbered k is vars[k-1]
	number map[Variable]int
	sets   map[Node]*varSet
	unions map[[2]*varSet]*varSet
}

func newScopes(vars []Variable) *scopes {
	s := &scopes{number: map[Variable]int{}, sets: map[Node]*varSet{}, unions: map[[2]*varSet]*varSet{}}
	for _, v := range vars {
		if s.number[v] == 0 {
			s.vars = append(s.vars, v)
			s.number[v] = len(s.vars)
		}
	}
	return s
}

func (s *scopes) free(n Node) *varSet {
	set, ok := s.sets[n]
	if ok {
		return set
	}
	if c := n.core(); c != nil {
		// The body of a let is its last child, and the only one in its scope.
		for i, kid := range slices.Backward(c.kids) {
			set = s.union(set, s.free(kid))
			if i == len(c.kids)-1 {
				for _, v := range c.vars {
					set = s.mark(set, v, false)
				}
			}
		}
	} else {
		set = s.mark(nil, n.(Variable), true)
	}
	s.sets[n] = set
	return set
}

func (s *scopes) isFree(v Variable, in Node) bool { return s.free(in).has(s.number[v]) }

func (s *scopes) mark(set *varSet, v Variable, in bool) *varSet {
	if k := s.number[v]; k != 0 {
		return set.set(k, in)
	}
	return set
}

func (s *scopes) union(a, b *varSet) *varSet {
	if a.len() < b.len() {
		a, b = b, a
	}
	if b == nil || a == b {
		return a
	}
	both, ok := s.unions[[2]*varSet{a, b}]
	if !ok {
		both = a.remake(a.here || b.here, [2]*varSet{s.union(a.sub[0], b.sub[0]), s.union(a.sub[1], b.sub[1])})
		s.unions[[2]*varSet{a, b}] = both
	}
	return both
}

// namesIn returns the variables that n reads and those that it binds.
func namesIn(n Node) (read, bound []Variable) {
	for n := range Preorder(n) {
		if c := n.core(); c != nil {
			bound = append(bound, c.vars...)
		} else {
			read = append(read, n.(Variable))
		}
	}
	return read, bound
}

// FreeVars returns the variables that n reads and does not bind, in the order
// in which their names first appear.
func FreeVars(n Node) []Variable {
	read, bound := namesIn(n)
	if len(bound) == 0 {
		return read
	}
	s := newScopes(bound)
	return slices.DeleteFunc(read, func(v Variable) bool { return s.number[v] != 0 && !s.isFree(v, n) })
}
