package codegen

import (
	"strconv"
	"strings"

	"github.com/stablefp/stablefp/internal/eval/realnum"
	"github.com/stablefp/stablefp/internal/ir"
)

// The code for transform.Accurate has a first stage in two floats, and then calls the
// program's text. For + − × ÷ √ in binary64, package compensated gives that stage as a
// program, which is written as any other. This file writes it for the rest, as calls of
// the methods of exact.Real. A program that is too long for either has only the text,
// which is run through the same methods.

// maxCalls keeps a first stage short enough to need no parts.
const maxCalls = 150

// canWriteCalls reports whether a first stage of calls can be written for p, and may settle it.
func canWriteCalls(p *ir.Program) bool {
	for _, n := range p.Nodes {
		if n.Op.IsArithmetic() && realnum.MethodOf(n.Op) == "" {
			return false
		}
	}
	return len(p.Nodes) <= maxCalls && !p.Has(ir.Warn, ir.Limit)
}

func (f *function) writeAccurate() error {
	f.line("// ", f.name, " gives the float nearest to the real result of ", f.what(), ".")
	f.WriteString(f.listing())
	switch {
	case f.firstStep != nil:
		if err := f.writeFunc(f.name, f.firstStep, f.exactFunc); err != nil {
			return err
		}
	case canWriteCalls(f.program):
		f.line("func ", f.name, f.signature(), " {")
		(&calls{function: f, Schedule: ir.NewSchedule(f.program), values: map[ir.ID]string{}}).write()
		f.line("}\n")
	default:
		f.line("func ", f.name, f.signature(), " {\nreturn ", f.exactFunc, "(", strings.Join(f.params, ", "), ")\n}\n")
	}
	f.line("// ", f.exactFunc, " settles what ", f.name, " cannot be sure of.\n//\n//go:noinline")
	f.writeCallOfText("Nearest")
	f.writeText()
	return nil
}

// calls writes a program as calls of the methods of exact.Real.
type calls struct {
	*function
	*ir.Schedule
	values map[ir.ID]string // the variable that holds each node
}

func (c *calls) giveUp() string {
	return "return " + c.exactFunc + "(" + strings.Join(c.params, ", ") + ")"
}

func (c *calls) write() {
	var zeros []string
	for _, name := range c.params {
		c.line(name, " = ", c.float, "(", name, ")") // so that a caller's product is rounded
		zeros = append(zeros, "("+name+"-"+name+")")
	}
	if len(zeros) > 0 {
		c.line("if ", strings.Join(zeros, "+"), " != 0 { // an argument is not finite\n", c.giveUp(), "\n}")
	}
	result, nearest, isSure := c.block(c.Top), c.local("nearest"), c.local("isSure")
	method := map[string]string{"float64": "Nearest64", "float32": "Nearest32"}[c.float]
	c.line("if ", nearest, ", ", isSure, " := ", result, ".", method, "(); ", isSure, " {\nreturn ", nearest, ", nil\n}\n", c.giveUp())
}

// block writes the steps of b, and returns the text of its result.
func (c *calls) block(b *ir.Block) string {
	for _, id := range b.Steps {
		c.step(id)
	}
	return c.read(b.Result)
}

func (c *calls) read(id ir.ID) string {
	number := func(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }
	switch n := &c.program.Nodes[id]; {
	case n.Op == ir.Param:
		return c.exact("Around(float64(" + c.params[n.Index] + "), 0, 0)")
	case n.Op == ir.Const && n.Real != nil:
		hi, lo, err := realnum.Words(realnum.OfRat(n.Real))
		return c.exact("Around(" + number(hi) + ", " + number(lo) + ", " + number(err) + ")")
	case n.Op == ir.Const:
		return c.exact("Around(" + number(n.Value) + ", 0, 0)")
	case n.Op == ir.True || n.Op == ir.False:
		return n.Op.String()
	}
	return c.values[id]
}

func (c *calls) step(id ir.ID) {
	n, name := &c.program.Nodes[id], c.temporary("t")
	c.values[id] = name
	if arms, isSelect := c.Arms[id]; isSelect {
		c.line("var ", name, " ", c.exact("Real"), "\nif ", c.read(n.Args[0]), " {")
		c.line(name, " = ", c.block(arms[0]), "\n} else {")
		c.line(name, " = ", c.block(arms[1]), "\n}")
		return
	}
	var args []string
	for _, arg := range n.Operands() {
		args = append(args, c.read(arg))
	}
	switch {
	case n.Op.IsArithmetic():
		c.line(name, " := ", args[0], ".", realnum.MethodOf(n.Op), "(", strings.Join(args[1:], ", "), ")")
	case n.Op == ir.Not:
		c.line(name, " := !", args[0])
	case n.Op.Info().Class == ir.Connective && args[0] == args[1]: // which go vet would report
		c.line(name, " := ", args[0])
	case n.Op.Info().Class == ir.Connective:
		c.line(name, " := ", args[0], " ", n.Op.String(), " ", args[1])
	default:
		sign, isSure := c.temporary("sign"), c.temporary("isSure")
		c.line(sign, ", ", isSure, " := ", args[0], ".Compare(", args[1], ")\nif !", isSure, " {\n", c.giveUp(), "\n}")
		c.line(name, " := ", sign, " ", n.Op.String(), " 0")
	}
}
