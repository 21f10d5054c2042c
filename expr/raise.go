package expr

import "github.com/stablefp/stablefp/internal/ir"

// raise returns each node of p as a tree. Conditionals and failures are wrapped as numbers.
func raise(p *ir.Program) []Node {
	trees := make([]Node, len(p.Nodes))
	for id, n := range p.Nodes {
		switch n.Op {
		case ir.Param:
			trees[id] = Var(p.Params[n.Index])
		case ir.Const:
			if trees[id] = Const(n.Value); n.Real != nil {
				trees[id] = Rational(n.Real)
			}
		case ir.True:
			trees[id] = True()
		case ir.False:
			trees[id] = False()
		case ir.Warn:
			trees[id] = Value(Warning())
		case ir.Limit:
			trees[id] = Value(LoopLimit())
		case ir.Select:
			trees[id] = Value(If(trees[n.Args[0]].(Cond), unwrapped(trees[n.Args[1]])).Else(unwrapped(trees[n.Args[2]])))
		default:
			kids := make([]Node, len(n.Operands()))
			for i, arg := range n.Operands() {
				kids[i] = trees[arg]
			}
			trees[id] = assemble(n.Op, kids)
		}
	}
	return trees
}

// unwrapped undoes Value.
func unwrapped(n Node) Stmt {
	if nested, ok := n.(*Nested); ok {
		return nested.Stmt()
	}
	return n.(Stmt)
}
