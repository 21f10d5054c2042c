package expr

import (
	"math"
	"strconv"
	"strings"

	"github.com/stablefp/stablefp/internal/ir"
)

const (
	maxRepeatedSize = 12 // nodes; a larger shared subterm is named
	maxIndent       = 20 // levels; keeps the text linear in the tree
	oneLine         = -1 // as an indent
	bindsUnary      = 6  // tighter than any infix operator
)

type printer struct {
	strings.Builder
	uses  map[Node]int
	sizes map[Node]int
	names map[Node]string
	named []Node // operands first
}

// printNode returns head, if any, and n below it.
func printNode(head string, n Node) string {
	if !isBuilt(n) {
		return "<nil>"
	}
	n = shareEqual(n)
	p := &printer{uses: map[Node]int{}, sizes: map[Node]int{}, names: map[Node]string{}}
	for n := range Preorder(n) {
		for _, kid := range kidsOf(n) {
			p.uses[kid]++
		}
	}
	p.measure(n)
	indent := 0
	if head != "" {
		p.WriteString(head)
		indent = 1
		p.newline(indent)
	}
	p.stmt(n, indent)
	if len(p.named) > 0 {
		p.newline(indent)
		p.WriteString("where")
	}
	for _, shared := range p.named {
		p.newline(indent + 1)
		name := p.names[shared]
		p.WriteString(name + " =")
		delete(p.names, shared)
		p.arm(shared, indent+1)
		p.names[shared] = name
	}
	return p.String()
}

// brief returns the start of n's text, on one line, for an error.
func brief(n Node) string { return ir.Brief(printNode("", n)) }

// measure returns the number of nodes that print for one use of n, and names
// what is too large to repeat.
func (p *printer) measure(n Node) int {
	if p.names[n] != "" {
		return 1
	}
	size, ok := p.sizes[n]
	if ok {
		return size
	}
	size = 1
	for _, kid := range kidsOf(n) {
		size += p.measure(kid)
	}
	if p.sizes[n] = size; size > maxRepeatedSize && p.uses[n] > 1 {
		p.named = append(p.named, n)
		p.names[n] = "$" + strconv.Itoa(len(p.named))
		return 1
	}
	return size
}

func (p *printer) newline(indent int) {
	if indent == oneLine {
		p.WriteByte(' ')
		return
	}
	p.WriteByte('\n')
	for range min(indent, maxIndent) {
		p.WriteString("  ")
	}
}

// block returns the conditional or let that prints in n's place, or nil.
func (p *printer) block(n Node) Node {
	if p.names[n] == "" {
		switch n := n.(type) {
		case *Conditional, *Binding:
			return n
		case *Nested:
			return p.block(n.Stmt())
		}
	}
	return nil
}

func (p *printer) stmt(n Node, indent int) {
	switch block := p.block(n).(type) {
	case *Conditional:
		keyword := "if "
		for _, b := range block.Branches() {
			p.WriteString(keyword)
			p.term(b.Guard, 0)
			p.WriteString(" then")
			p.arm(b.Then, indent)
			p.newline(indent)
			keyword = "elsif "
		}
		p.WriteString("else")
		p.arm(block.Else(), indent)
	case *Binding:
		p.WriteString("let")
		for i, v := range block.vars {
			if i > 0 {
				p.WriteByte(',')
			}
			p.WriteString(" " + v.String() + " = ")
			p.term(block.kids[i], 0)
		}
		p.WriteString(" in")
		p.newline(indent)
		p.stmt(block.Body(), indent)
	default:
		p.term(n, 0)
	}
}

// arm prints n after a keyword: beside it, or indented below.
func (p *printer) arm(n Node, indent int) {
	if p.block(n) == nil || indent == oneLine {
		p.WriteByte(' ')
		p.term(n, 0)
		return
	}
	p.newline(indent + 1)
	p.stmt(n, indent+1)
}

// term prints n on one line, in parentheses if it binds less tightly than binds.
func (p *printer) term(n Node, binds int) {
	if name := p.names[n]; name != "" {
		p.WriteString(name)
		return
	}
	switch n := n.(type) {
	case Variable:
		p.WriteString(n.String())
	case *Invalid:
		p.WriteString("<invalid: " + n.err.Error() + ">")
	case *Constant:
		p.grouped(binds == bindsUnary && math.Signbit(n.value), func() { p.WriteString(constantText(n)) })
	case *Nested:
		p.term(n.Stmt(), binds)
	case *Conditional, *Binding:
		p.grouped(true, func() { p.stmt(n, oneLine) })
	default:
		p.operation(n.core(), binds)
	}
}

func (p *printer) operation(n *node, binds int) {
	info := n.op.Info()
	switch {
	case info.Arity == 0:
		p.WriteString(info.Name)
	case n.op == ir.Neg || n.op == ir.Not:
		p.grouped(binds == bindsUnary, func() {
			p.WriteString(info.Go)
			p.term(n.kids[0], bindsUnary)
		})
	case info.Binds == 0:
		p.WriteString(info.Name + "(")
		for i, kid := range n.kids {
			if i > 0 {
				p.WriteString(", ")
			}
			p.term(kid, 0)
		}
		p.WriteByte(')')
	default:
		p.grouped(info.Binds < binds, func() {
			p.term(n.kids[0], info.Binds)
			if n.op == ir.Mul || n.op == ir.Div {
				p.WriteString(info.Name)
			} else {
				p.WriteString(" " + info.Name + " ")
			}
			p.term(n.kids[1], info.Binds+1)
		})
	}
}

func (p *printer) grouped(parenthesised bool, print func()) {
	if parenthesised {
		p.WriteByte('(')
		defer p.WriteByte(')')
	}
	print()
}

// constantText writes a float as Go does, and any other real as real(…).
func constantText(c *Constant) string {
	short := strconv.FormatFloat(c.value, 'g', -1, 64)
	if c.real == nil {
		return short
	}
	if r, _ := parseReal(short); r.Cmp(c.real) == 0 {
		return "real(" + short + ")"
	}
	if digits, exact := c.real.FloatPrec(); exact {
		return "real(" + c.real.FloatString(digits) + ")"
	}
	return "real(" + c.real.String() + ")"
}
