package fpcore

import "github.com/stablefp/stablefp/internal/ir"

const (
	maxInline = 16                       // operations nested in one expression
	maxLevel  = maxNesting - 2*maxInline // past this an arm opens no block, so that Parse can read the text
	maxRepeat = 24                       // bytes of a constant that is written more than once
)

// A layout says which nodes get a name, and where. The body and each arm of an if
// is a block, whose Steps are the nodes that its let* binds, users first.
type layout struct {
	body *ir.Block
	arms map[ir.ID][2]*ir.Block
}

// layOut binds each shared node in the innermost block that holds all its uses.
// FPCore's let is strict, so this keeps a guarded 1/x behind its guard.
func layOut(p *ir.Program, text []string) layout {
	type place struct {
		in            *ir.Block
		level, inline int
	}
	l := layout{body: ir.NewBlock(p.Root), arms: map[ir.ID][2]*ir.Block{}}
	levels := map[*ir.Block]int{l.body: 1} // brackets around each block, at most
	uses, places := p.Uses(), make([]place, len(p.Nodes))
	places[p.Root] = place{in: l.body, level: 2}
	for id := p.Root; id >= 0; id-- {
		n, at := &p.Nodes[id], places[id]
		isShort := len(n.Operands()) == 0 && (n.Op != ir.Const || len(text[id]) <= maxRepeat)
		if !isShort && (uses[id] > 1 || at.inline >= maxInline) {
			at.in.Steps = append(at.in.Steps, id)
			at.level, at.inline = levels[at.in]+3, 0 // (let* ([
		}
		if n.Op == ir.Select && at.level < maxLevel {
			then, otherwise := at.in.Child(n.Args[1]), at.in.Child(n.Args[2])
			l.arms[id], levels[then], levels[otherwise] = [2]*ir.Block{then, otherwise}, at.level+1, at.level+1
		}
		for i, arg := range n.Operands() {
			use := place{at.in, at.level + 1, at.inline + 1}
			if arms, ok := l.arms[id]; ok && i > 0 {
				use = place{arms[i-1], at.level + 2, 0}
			}
			use.in = ir.CommonBlock(places[arg].in, use.in)
			places[arg] = use
		}
	}
	return l
}
