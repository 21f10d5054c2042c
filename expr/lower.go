package expr

import (
	"fmt"

	"github.com/stablefp/stablefp/internal/ir"
)

// A lowering turns a tree into a graph, replacing let-bound variables.
//
// A shared node means the same wherever its free variables do, so it is lowered
// once for each such context.
type lowering struct {
	ir.Builder
	program *ir.Program
	meaning map[Variable]ir.ID
	scopes  *scopes // of the variables that some let binds
	frame   context // the open lets
	known   map[placed]ir.ID
	paths   map[contextStep]context
	depths  []int32
	steps   int
	visit   func(Node, ir.ID) // may be nil
	err     error
}

// A context numbers a list of (variable, meaning); 0 is the empty list.
type context int32

type contextStep struct {
	before   context
	variable int
	meaning  ir.ID
}

type placed struct {
	node *node
	in   context
}

const (
	// A node with more let-bound variables than this takes all the open lets as
	// its context, which is coarser but found at once.
	maxListedVars = 32
	// Lets can repeat work that adds no node, so work has its own limit.
	maxSteps = 8 * MaxNodes
)

func newLowering(p *ir.Program, params []Variable, body Stmt) *lowering {
	var bound []Variable
	if holdsLet(body) {
		_, bound = namesIn(body)
	}
	l := &lowering{
		program: p,
		meaning: make(map[Variable]ir.ID, len(params)),
		scopes:  newScopes(bound),
		known:   map[placed]ir.ID{},
		paths:   map[contextStep]context{},
	}
	for i, v := range params {
		l.meaning[v] = l.add(ir.Node{Op: ir.Param, Index: i})
	}
	return l
}

// lower sets p's graph.
func lower(p *ir.Program, params []Variable, body Stmt) error {
	l := newLowering(p, params, body)
	root := l.lower(body)
	if l.err != nil {
		return l.err
	}
	p.Nodes, _ = ir.Cone(l.Nodes, root)
	p.Root = ir.ID(len(p.Nodes) - 1)
	return nil
}

// trace lowers body again, which gives the same graph, to tell where each node went.
func trace(p *ir.Program, params []Variable, body Stmt, visit func(Node, ir.ID)) {
	var nodes []Node
	var ids []ir.ID
	l := newLowering(p, params, body)
	l.visit = func(n Node, id ir.ID) { nodes, ids = append(nodes, n), append(ids, id) }
	root := l.lower(body)
	_, renumbered := ir.Cone(l.Nodes, root)
	for i, id := range ids {
		if id <= root && renumbered[id] != ir.None {
			visit(nodes[i], renumbered[id])
		}
	}
}

func (l *lowering) fail(err error) ir.ID {
	if l.err == nil {
		l.err = err
	}
	return ir.None
}

func (l *lowering) add(n ir.Node) ir.ID {
	if l.err != nil {
		return ir.None
	}
	id := l.Add(n)
	if int(id) == len(l.depths) {
		var depth int32
		for _, arg := range n.Operands() {
			depth = max(depth, l.depths[arg])
		}
		l.depths = append(l.depths, depth+1)
		if depth >= MaxDepth {
			return l.fail(errTooDeep)
		}
		if id >= MaxNodes {
			return l.fail(errTooLarge)
		}
	}
	return id
}

func (l *lowering) lower(n Node) ir.ID {
	if l.steps++; l.steps > maxSteps || l.err != nil {
		return l.fail(errTooLarge)
	}
	var id ir.ID
	var ok bool
	if c := n.core(); c == nil {
		if id, ok = l.meaning[n.(Variable)]; !ok {
			return l.fail(fmt.Errorf("variable %v is neither a parameter nor bound by a let", n))
		}
	} else if c.op == ir.Const && c.real == nil && l.program.Format.Round(c.value) == c.value {
		id = l.add(ir.Node{Op: ir.Const, Value: c.value}) // as quick as to remember it
	} else {
		key := placed{c, l.contextOf(n)}
		if id, ok = l.known[key]; ok {
			return id
		}
		id = l.lowerNew(c)
		l.known[key] = id
	}
	if l.visit != nil {
		l.visit(n, id)
	}
	return id
}

// contextOf numbers all that the meaning of n depends on: what each let-bound
// variable that is free in n stands for here. Two visits with the same number give
// the same graph node, so the second is skipped. That keeps a shared subterm, or
// the rest of an unrolled loop, from being lowered once for each path to it.
func (l *lowering) contextOf(n Node) context {
	if len(l.scopes.vars) == 0 {
		return 0
	}
	free := l.scopes.free(n)
	if free.len() > maxListedVars {
		return l.frame
	}
	var listed context
	free.each(func(k int) {
		id, ok := l.meaning[l.scopes.vars[k-1]]
		if !ok {
			id = ir.None
		}
		listed = l.extend(listed, k, id)
	})
	return listed
}

func (l *lowering) extend(before context, variable int, meaning ir.ID) context {
	step := contextStep{before, variable, meaning}
	next, ok := l.paths[step]
	if !ok {
		next = context(len(l.paths) + 1)
		l.paths[step] = next
		l.steps++
	}
	return next
}

func (l *lowering) lowerNew(n *node) ir.ID {
	switch n.op {
	case opNested:
		return l.lower(n.kids[0])
	case opLet:
		return l.lowerLet(n)
	case ir.Const:
		return l.lowerConstant(n.self.(*Constant))
	}
	args := l.lowerAll(n.kids)
	if n.op != ir.Select {
		lowered := ir.Node{Op: n.op}
		copy(lowered.Args[:], args)
		return l.add(lowered)
	}
	rest := args[len(args)-1]
	for i := len(args) - 3; i >= 0; i -= 2 {
		rest = l.add(ir.Node{Op: ir.Select, Args: [3]ir.ID{args[i], args[i+1], rest}})
	}
	return rest
}

func (l *lowering) lowerAll(nodes []Node) []ir.ID {
	ids := make([]ir.ID, len(nodes))
	for i, n := range nodes {
		ids[i] = l.lower(n)
	}
	return ids
}

// lowerConstant takes a constant that is no value of the format.
func (l *lowering) lowerConstant(c *Constant) ir.ID {
	format, rounded, real := l.program.Format, c.value, c.real
	if real == nil {
		real = c.Rat()
	}
	if format != ir.Binary64 {
		rounded, _ = format.RoundRat(real)
	}
	if rounded-rounded != 0 {
		return l.fail(fmt.Errorf("the constant %v overflows %v", c, format))
	}
	return l.add(ir.Node{Op: ir.Const, Value: rounded, Real: real})
}

func (l *lowering) lowerLet(n *node) ir.ID {
	if n.callee != nil {
		if err := l.checkCallee(n.callee.program()); err != nil {
			return l.fail(err)
		}
	}
	ids, outer := l.lowerAll(n.kids[:len(n.vars)]), l.frame
	for i, v := range n.vars {
		shadowed, ok := l.meaning[v]
		if !ok {
			shadowed = ir.None
		}
		l.frame = l.extend(l.frame, l.scopes.number[v], ids[i])
		l.meaning[v], ids[i] = ids[i], shadowed
	}
	body := l.lower(n.kids[len(n.vars)])
	for i, v := range n.vars {
		if l.meaning[v] = ids[i]; ids[i] == ir.None {
			delete(l.meaning, v)
		}
	}
	l.frame = outer
	return body
}

func (l *lowering) checkCallee(callee *ir.Program) error {
	name := quoteIfOdd(callee.Name)
	if callee.Format != l.program.Format {
		return fmt.Errorf("it computes in %v, and calls %s, which computes in %v", l.program.Format, name, callee.Format)
	}
	for op := range ir.NumOps {
		if model, ok := callee.Accuracy[op]; ok && model != l.program.Accuracy[op] {
			if _, counts := callee.Overrides()[op]; !counts {
				continue
			}
			return fmt.Errorf("it calls %s, which sets another accuracy for %v; give both the same WithAccuracy", name, op)
		}
	}
	return nil
}
