package lift

import (
	"cmp"
	"maps"
	"slices"
)

// A path is the conditions under which a point is reached, last first. The nil
// path is the function's entry.
type path struct {
	before *path
	cond   *Term
	length int
}

func (p *path) len() int {
	if p == nil {
		return 0
	}
	return p.length
}

func (p *path) then(cond *Term) *path {
	if cond.isTrue() {
		return p
	}
	return &path{p, cond, p.len() + 1}
}

func commonStart(p, q *path) *path {
	for p != q {
		if p.len() > q.len() {
			p = p.before
		} else {
			q = q.before
		}
	}
	return p
}

// since returns the conjunction of the conditions that p adds to start.
func (b *terms) since(start, p *path) *Term {
	if p == start {
		return b.truth(true)
	}
	return b.and(b.since(start, p.before), p.cond)
}

// An epoch numbers the contents of the memory that a state has not loaded. It
// starts at zero, and gets a new number from a store that may have changed it.
type epoch struct {
	escaped int // of memory that the caller or unseen code can reach
	local   int // of the rest
}

// A state is all that is known at one point of a run, for all the inputs that
// reach it. A state that no input reaches is dead.
type state struct {
	dead      bool
	path      *path
	variables map[*cell]*Term
	memory    map[*cell]*Term
	epoch     epoch
}

func (s *state) clone() *state {
	c := *s
	c.variables, c.memory = maps.Clone(s.variables), maps.Clone(s.memory)
	return &c
}

// inOrder returns the cells of m as they were made, so that lifting is repeatable.
func inOrder(m map[*cell]*Term) []*cell {
	return slices.SortedFunc(maps.Keys(m), func(a, b *cell) int { return cmp.Compare(a.serial, b.serial) })
}

// split narrows the state to where cond holds, and returns the rest.
func (l *lifter) split(cond *Term) *state {
	rest := l.state.clone()
	l.work += len(rest.variables) / 8 // for the copy
	l.state.path, rest.path = rest.path.then(cond), rest.path.then(l.not(cond))
	l.state.dead, rest.dead = rest.dead || cond.isFalse(), rest.dead || cond.isTrue()
	return rest
}

// leave returns the state, and goes on with a dead one.
func (l *lifter) leave() *state {
	s := l.state.clone()
	l.state.dead = true
	return s
}

// abandon ends the runs that are here: they panic, or else go where lifting cannot
// follow, for the reason why.
func (l *lifter) abandon(why string) {
	if !l.state.dead {
		l.state.dead = true
		l.result.Panics = l.result.Panics || why == ""
		l.abandoned++
		l.changes++
		l.effects++
		if l.result.Gap == nil && why != "" {
			l.result.Gap = l.errorAt(l.at.Pos(), why)
		}
	}
}

// join makes the state the union of states, of which no two share an input.
func (l *lifter) join(states ...*state) {
	all := states[len(states)-1]
	for _, s := range slices.Backward(states[:len(states)-1]) {
		all = l.merge(s, all)
	}
	l.state = all
}

// merge returns the state for the inputs of both a and b. Each value is a choice, on the
// conditions by which a's path differs from b's. It reuses b.
func (l *lifter) merge(a, b *state) *state {
	if a.dead {
		return b
	}
	if b.dead {
		return a
	}
	start := commonStart(a.path, b.path)
	inA := l.since(start, a.path)
	for c, x := range a.variables {
		if y, ok := b.variables[c]; ok {
			x = l.choose(inA, x, y)
		}
		b.variables[c] = x
	}
	loaded := maps.Clone(a.memory)
	maps.Copy(loaded, b.memory)
	for _, c := range inOrder(loaded) {
		b.memory[c] = l.choose(inA, l.contents(a, c), l.contents(b, c))
	}
	if a.epoch.escaped != b.epoch.escaped {
		b.epoch.escaped = l.next()
	}
	if a.epoch.local != b.epoch.local {
		b.epoch.local = l.next()
	}
	b.path = start.then(l.or(inA, l.since(start, b.path)))
	l.spend()
	return b
}

// rejoining runs code that splits the state and joins it again. If no run left
// it another way, the path afterwards is the one before, however it is spelt.
func (l *lifter) rejoining(run func()) {
	before, abandoned, jumps := l.state.path, l.abandoned, l.frame.jumps
	run()
	if l.abandoned == abandoned && l.frame.jumps == jumps {
		l.state.path = before
	}
}
