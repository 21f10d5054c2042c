package expr

import (
	"encoding/binary"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Substitute replaces the free occurrences of variables in root, all at once.
// A let that would capture a variable of a replacement is renamed, x to x'.
//
// The error reports a nil or invalid node. N is normally Num, Cond or Stmt.
func Substitute[N Node](root N, values map[Variable]Num) (N, error) {
	return pass(root, func(root Node) Node {
		s := substitution{
			values: values, bound: map[Variable]Variable{}, done: map[substituted]Node{}, frames: map[[2]int]int{},
			taken: map[Variable]bool{}, fresh: map[Variable]Variable{}, bringers: map[Variable][]Variable{},
		}
		tracked := slices.SortedFunc(maps.Keys(values), func(a, b Variable) int { return strings.Compare(a.name, b.name) })
		for _, v := range tracked {
			if err := check(values[v], "the value for "+v.String()); err != nil {
				return invalid(err)
			}
			for _, brought := range FreeVars(values[v]) {
				s.bringers[brought] = append(s.bringers[brought], v)
				s.taken[brought] = true
			}
		}
		read, bound := namesIn(root)
		for _, v := range slices.Concat(read, bound) {
			s.taken[v] = true
		}
		s.scopes = newScopes(append(tracked, bound...))
		return s.apply(root)
	})
}

type substitution struct {
	values   map[Variable]Num
	bringers map[Variable][]Variable // for a name, the variables whose values hold it free
	scopes   *scopes
	bound    map[Variable]Variable // the open lets that hide or rename a variable, and its name now
	open     []Variable            // bound's keys, in order
	frame    int                   // numbers the list of those lets
	frames   map[[2]int]int        // by the frame before and a code
	taken    map[Variable]bool
	fresh    map[Variable]Variable
	done     map[substituted]Node
}

type substituted struct {
	node    Node
	context string // what the open lets did to the node's free variables
}

func (s *substitution) apply(n Node) Node {
	if v, ok := n.(Variable); ok {
		if now, ok := s.bound[v]; ok {
			return now
		}
		if value, ok := s.values[v]; ok {
			return value
		}
		return v
	}
	key := substituted{n, s.contextOf(n)}
	result, ok := s.done[key]
	if !ok {
		if len(s.done) >= maxSteps/4 {
			return invalid(fmt.Errorf("%w to substitute in", ErrTooLarge))
		}
		if let, isLet := n.(*Binding); isLet {
			result = s.applyLet(let)
		} else {
			result = mapKids(n, s.apply)
		}
		s.done[key] = result
	}
	return result
}

// contextOf tells what the open lets did to n's free variables. Where those and
// the lets are both many it names the lets, which is coarser but found at once.
func (s *substitution) contextOf(n Node) string {
	var text []byte
	note := func(v Variable) {
		if _, isOpen := s.bound[v]; isOpen {
			text = binary.AppendVarint(text, int64(s.code(v)))
		}
	}
	switch {
	case len(s.open) <= maxListedVars:
		for _, v := range s.open {
			if s.scopes.isFree(v, n) {
				note(v)
			}
		}
	case s.scopes.free(n).len() <= maxListedVars:
		s.scopes.free(n).each(func(k int) { note(s.scopes.vars[k-1]) })
	default:
		text = binary.AppendVarint([]byte{0}, int64(s.frame)) // no code is 0
	}
	return string(text)
}

// code numbers an open variable; it is negative if the variable is renamed.
func (s *substitution) code(v Variable) int {
	if s.bound[v] != v {
		return -s.scopes.number[v]
	}
	return s.scopes.number[v]
}

func (s *substitution) applyLet(n *Binding) Node {
	kids, vars, body := slices.Clone(n.kids), slices.Clone(n.vars), n.Body()
	for i, v := range n.vars {
		kids[i] = s.apply(kids[i])
		for _, bringer := range s.bringers[v] {
			_, hidden := s.bound[bringer]
			if !hidden && s.scopes.isFree(bringer, body) && !slices.Contains(n.vars, bringer) {
				vars[i] = s.rename(v)
			}
		}
	}
	outer, outerFrame, shadowed := len(s.open), s.frame, map[Variable]Variable{}
	for i, v := range n.vars {
		before, isOpen := s.bound[v]
		_, replaced := s.values[v]
		switch {
		case isOpen:
			shadowed[v] = before
		case replaced || vars[i] != v:
			s.open = append(s.open, v)
		default:
			continue
		}
		s.bound[v] = vars[i]
		step := [2]int{s.frame, s.code(v)}
		if s.frames[step] == 0 {
			s.frames[step] = len(s.frames) + 1
		}
		s.frame = s.frames[step]
	}
	kids[len(vars)] = s.apply(body)
	for _, v := range s.open[outer:] {
		delete(s.bound, v)
	}
	s.open, s.frame = s.open[:outer], outerFrame
	maps.Copy(s.bound, shadowed)
	if slices.Equal(kids, n.kids) && slices.Equal(vars, n.vars) {
		return n
	}
	return bind(vars, n.callee, kids)
}

func (s *substitution) rename(v Variable) Variable {
	fresh, ok := s.fresh[v]
	if !ok {
		for fresh = v; s.taken[fresh]; {
			fresh.name += "'"
		}
		s.fresh[v], s.taken[fresh] = fresh, true
	}
	return fresh
}
