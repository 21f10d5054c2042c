package fpcore

import "github.com/stablefp/stablefp/internal/ir"

// A block is the body of the program or an arm of an if: a place for a let*.
type block struct {
	parent *block
	jump   *block  // an ancestor, placed as in a skew-binary list so that any is reached in O(log n)
	depth  int     // in blocks
	level  int     // brackets around the block, at most
	bound  []ir.ID // users first
}

func (b *block) open(level int) *block {
	inner := &block{parent: b, jump: b, depth: b.depth + 1, level: level}
	if b.depth-b.jump.depth == b.jump.depth-b.jump.jump.depth {
		inner.jump = b.jump.jump
	}
	return inner
}

// enclosing returns the innermost block that holds both a and b.
func enclosing(a, b *block) *block {
	for a != b {
		if a.depth < b.depth {
			a, b = b, a
		}
		switch {
		case a.depth > b.depth && a.jump.depth >= b.depth:
			a = a.jump
		case a.depth > b.depth:
			a = a.parent
		case a.jump != b.jump:
			a, b = a.jump, b.jump
		default:
			a, b = a.parent, b.parent
		}
	}
	return a
}

const (
	maxInline = 16                       // operations nested in one expression
	maxLevel  = maxNesting - 2*maxInline // past this an arm opens no block, so that Parse can read the text
	maxRepeat = 24                       // bytes of a constant that is written more than once
)

// A layout says which nodes get a name, and where.
type layout struct {
	body *block
	arms map[ir.ID][2]*block
}

// layOut binds each shared node in the innermost block that holds all its uses.
// FPCore's let is strict, so this keeps a guarded 1/x behind its guard.
func layOut(p *ir.Program, text []string) layout {
	type place struct {
		in            *block
		level, inline int
	}
	l := layout{body: &block{level: 1}, arms: map[ir.ID][2]*block{}}
	l.body.jump = l.body
	uses, places := p.Uses(), make([]place, len(p.Nodes))
	places[p.Root] = place{in: l.body, level: 2}
	for id := p.Root; id >= 0; id-- {
		n, at := &p.Nodes[id], places[id]
		isShort := len(n.Operands()) == 0 && (n.Op != ir.Const || len(text[id]) <= maxRepeat)
		if !isShort && (uses[id] > 1 || at.inline >= maxInline) {
			at.in.bound = append(at.in.bound, id)
			at.level, at.inline = at.in.level+3, 0 // (let* ([
		}
		if n.Op == ir.Select && at.level < maxLevel {
			l.arms[id] = [2]*block{at.in.open(at.level + 1), at.in.open(at.level + 1)}
		}
		for i, arg := range n.Operands() {
			use := place{at.in, at.level + 1, at.inline + 1}
			if arms, ok := l.arms[id]; ok && i > 0 {
				use = place{arms[i-1], at.level + 2, 0}
			}
			if earlier := places[arg].in; earlier != nil {
				use.in = enclosing(use.in, earlier)
			}
			places[arg] = use
		}
	}
	return l
}
