package expr

import (
	"fmt"
	"iter"
	"slices"

	"github.com/stablefp/stablefp/internal/ir"
)

// Children returns the nodes directly below n, in the order in which they
// print. The variables that a let binds are not among them.
func Children(n Node) []Node {
	if !isBuilt(n) {
		return nil
	}
	return slices.Clone(kidsOf(n))
}

func kidsOf(n Node) []Node {
	if c := n.core(); c != nil {
		return c.kids
	}
	return nil
}

// Inspect calls visit on n and, wherever visit returns true, on the children,
// depth first. It visits a shared node, and each variable, only once.
func Inspect(n Node, visit func(Node) bool) {
	if !isBuilt(n) || visit == nil {
		return
	}
	seen := map[Node]bool{}
	for stack := []Node{n}; len(stack) > 0; {
		n, stack = stack[len(stack)-1], stack[:len(stack)-1]
		if seen[n] {
			continue
		}
		if seen[n] = true; visit(n) {
			for _, kid := range slices.Backward(kidsOf(n)) {
				stack = append(stack, kid)
			}
		}
	}
}

// Preorder yields the nodes that [Inspect] visits.
func Preorder(n Node) iter.Seq[Node] {
	return func(yield func(Node) bool) {
		more := true
		Inspect(n, func(n Node) bool {
			more = more && yield(n)
			return more
		})
	}
}

// Rewrite rebuilds root from the leaves up. It calls replace once for each node,
// with the children already rewritten, and puts the result in its place. It
// keeps sharing, and keeps a node in which nothing changed.
//
// Rewrite knows nothing of scope; to replace variables, use [Substitute]. The
// error reports a replacement that is invalid, or of the wrong sort for its
// place. N is normally Num, Cond or Stmt.
func Rewrite[N Node](root N, replace func(Node) Node) (N, error) {
	done := map[Node]Node{}
	var rewrite func(Node) Node
	rewrite = func(n Node) Node {
		result, ok := done[n]
		if ok {
			return result
		}
		if result = mapKids(n, rewrite); check(result, "") == nil && replace != nil {
			if result = replace(result); !isBuilt(result) {
				result = invalid(check(result, "the replacement for "+brief(n)))
			}
		}
		done[n] = result
		return result
	}
	return pass(root, rewrite)
}

// pass applies a function from trees to trees, and checks both.
func pass[N Node](root N, apply func(Node) Node) (result N, err error) {
	if err := check(root, "the root"); err != nil {
		return result, fmt.Errorf("expr: %w", err)
	}
	n := apply(root)
	if err := check(n, "the result"); err != nil {
		return result, fmt.Errorf("expr: %w", err)
	}
	result, ok := n.(N)
	if !ok {
		return result, fmt.Errorf("expr: the result %s is a %T, which cannot stand for the root, a %T", brief(n), n, root)
	}
	return result, nil
}

// mapKids returns n with each child passed through apply.
func mapKids(n Node, apply func(Node) Node) Node {
	kids := slices.Clone(kidsOf(n))
	for i, kid := range kids {
		kids[i] = apply(kid)
	}
	if slices.Equal(kids, kidsOf(n)) {
		return n
	}
	c := n.core()
	for i, kid := range kids {
		if sort, ok := c.admits(i, kid); !ok {
			return invalid(fmt.Errorf("%s must be a %s, and was replaced by %s", c.role(i), sort, brief(kid)))
		}
	}
	switch c.op {
	case opLet:
		return bind(c.vars, c.callee, kids)
	case opNested:
		return Value(kids[0].(Stmt))
	}
	return assemble(c.op, kids)
}

// admits names the sort of n's child i, and reports whether kid has it.
func (n *node) admits(i int, kid Node) (sort string, ok bool) {
	last := i == len(n.kids)-1
	switch {
	case n.op.Info().Class == ir.Connective, n.op == ir.Select && i%2 == 0 && !last:
		_, ok = kid.(Cond)
		return "Cond", ok
	case n.op == ir.Select, n.op == opNested, n.op == opLet && last:
		_, ok = kid.(Stmt)
		return "Stmt", ok
	}
	_, ok = kid.(Num)
	return "Num", ok
}

// assemble returns the operation, comparison, connective or conditional on kids.
func assemble(op ir.Op, kids []Node) Node {
	switch {
	case op == ir.Select:
		return finish(new(Conditional), op, kids...)
	case op.IsArithmetic():
		return finish(new(Operation), op, kids...)
	case op.Info().Class == ir.Comparison:
		return finish(new(Comparison), op, kids...)
	}
	return finish(new(Connective), op, kids...)
}
