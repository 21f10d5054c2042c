package expr

import (
	"errors"
	"fmt"
	"slices"

	"github.com/stablefp/stablefp/internal/ir"
)

// A Conditional takes its first branch whose guard holds, or its else branch.
type Conditional struct{ stmtNode }

// A Branch is a guard and the statement that it selects.
type Branch struct {
	Guard Cond
	Then  Stmt
}

// Branches returns the guarded branches, in order.
func (n *Conditional) Branches() []Branch {
	branches := make([]Branch, len(n.kids)/2)
	for i := range branches {
		branches[i] = Branch{n.kids[2*i].(Cond), n.kids[2*i+1].(Stmt)}
	}
	return branches
}

// Else returns the statement taken when no guard holds.
func (n *Conditional) Else() Stmt { return n.kids[len(n.kids)-1].(Stmt) }

// A Chain is a conditional that still lacks its else branch. The zero Chain has
// no branches, so a loop can build on it.
type Chain struct{ last *chainLink }

type chainLink struct {
	Branch
	before *chainLink
}

// If starts a conditional.
func If(guard Cond, then Stmt) Chain { return Chain{}.ElseIf(guard, then) }

// ElseIf returns c with one more branch; c itself is unchanged.
func (c Chain) ElseIf(guard Cond, then Stmt) Chain {
	return Chain{&chainLink{Branch{guard, then}, c.last}}
}

// Else returns the finished conditional, or otherwise itself if c is empty.
func (c Chain) Else(otherwise Stmt) Stmt {
	if c.last == nil {
		return otherwise
	}
	kids := []Node{otherwise}
	for link := c.last; link != nil; link = link.before {
		kids = append(kids, link.Then, link.Guard)
	}
	slices.Reverse(kids)
	return finish(new(Conditional), ir.Select, kids...).(Stmt)
}

// A Binding gives names to numbers within its body. Its values are all read in
// the scope outside it.
type Binding struct{ stmtNode }

// Vars returns the bound variables. The call of a function without parameters has none.
func (n *Binding) Vars() []Variable { return slices.Clone(n.vars) }

// Values returns the value of each variable.
func (n *Binding) Values() []Num { return as[Num](n.kids[:len(n.vars)]) }

// Body returns the statement in which the variables are bound.
func (n *Binding) Body() Stmt { return n.kids[len(n.vars)].(Stmt) }

// Let returns body with v standing for value. It may shadow an outer v.
func Let(v Variable, value Num, body Stmt) Stmt {
	return LetAll([]Variable{v}, []Num{value}, body)
}

// LetAll binds several variables at once, so that no value sees the others' names.
func LetAll(vars []Variable, values []Num, body Stmt) Stmt {
	if len(vars) != len(values) {
		return invalid(fmt.Errorf("a let has %d variables and %d values", len(vars), len(values)))
	}
	if len(vars) == 0 {
		return body
	}
	if err := checkNames(vars, "let-bound variable"); err != nil {
		return invalid(err)
	}
	return bind(slices.Clone(vars), nil, append(as[Node](values), body)).(Stmt)
}

func bind(vars []Variable, callee *Func, kids []Node) Node {
	n := new(Binding)
	n.vars, n.callee = vars, callee
	return finish(n, opLet, kids...)
}

func checkNames(vars []Variable, role string) error {
	seen := make(map[Variable]bool, len(vars))
	for i, v := range vars {
		if v.name == "" {
			return fmt.Errorf("%s %d has no name", role, i+1)
		}
		if seen[v] {
			return fmt.Errorf("%s %v is repeated", role, v)
		}
		seen[v] = true
	}
	return nil
}

// A Nested is a statement used as a number. Calls and loops are made of it.
type Nested struct{ numNode }

// Stmt returns the statement, which is never a Num.
func (n *Nested) Stmt() Stmt { return n.kids[0].(Stmt) }

// Value returns the result of s as a number, so that a conditional or a let can
// stand inside arithmetic or a guard. If s fails, the whole run fails.
func Value(s Stmt) Num {
	if n, ok := s.(Num); ok {
		return n
	}
	return finish(new(Nested), opNested, s).(Num)
}

// Call returns the result of f on args: f's body, with its parameters bound.
// The caller must have f's format, and any Accuracy that was set on f.
func Call(f *Func, args ...Num) Num {
	if !f.isBuilt() {
		return invalid(errors.New("the function given to Call is nil, or was not made by NewFunc"))
	}
	params := f.Params()
	if len(args) != len(params) {
		return invalid(fmt.Errorf("%s takes %d arguments, and is called with %d", quoteIfOdd(f.Name()), len(params), len(args)))
	}
	return Value(bind(params, f, append(as[Node](args), f.Body())).(Stmt))
}

// A State is one variable of a loop.
type State struct {
	Var  Variable
	Init Num // read outside the loop
	Next Num // read from the states before the iteration
}

// Loop starts each state at its Init, steps them all at once for as long as
// while holds, and then gives result. If while still holds after limit
// iterations, the run fails with [ErrLoopLimit].
//
// The loop is unrolled, so limit must be below MaxDepth/2.
func Loop(limit int, states []State, while Cond, result Stmt) Num {
	if limit < 0 {
		return invalid(fmt.Errorf("the limit of a loop is negative: %d", limit))
	}
	if limit >= MaxDepth/2 {
		return invalid(fmt.Errorf("%w: the limit of a loop is %d, and must be below %d", ErrTooLarge, limit, MaxDepth/2))
	}
	vars, first, next := make([]Variable, len(states)), make([]Num, len(states)), make([]Num, len(states))
	problems := []error{check(while, "the condition of a loop"), check(result, "the result of a loop")}
	for i, s := range states {
		vars[i], first[i], next[i] = s.Var, s.Init, s.Next
		problems = append(problems, check(s.Init, "Init of "+s.Var.String()), check(s.Next, "Next of "+s.Var.String()))
	}
	for _, err := range append(problems, checkNames(vars, "loop variable")) {
		if err != nil {
			return invalid(err)
		}
	}
	if len(states) > MaxNodes/(limit+1) {
		return invalid(errTooLarge)
	}
	rest := If(while, LoopLimit()).Else(result)
	for range limit {
		rest = If(while, LetAll(vars, next, rest)).Else(result)
	}
	return Value(LetAll(vars, first, rest))
}
