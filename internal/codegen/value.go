package codegen

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/stablefp/stablefp/internal/ir"
)

// A value is a Go expression that cannot fail.
type value struct {
	text     string
	binds    int // as in ir.Info, or one of the constants below
	constant bool
	op       ir.Op   // that made it
	parts    []value // of a chain of && or of ||
}

const (
	unary = 6 + iota
	call
	atom
)

func variable(name string) value { return value{text: name, binds: atom} }

// in returns v as the operand of an operator of the given precedence.
func (v value) in(binds int) string {
	if v.binds < binds {
		return "(" + v.text + ")"
	}
	return v.text
}

func not(v value) value { return value{text: "!" + v.in(call), binds: unary} }

func (b *body) constant(x float64) value {
	if x == 0 && math.Signbit(x) { // Go has no constant −0
		return value{text: b.narrowed(b.math("Copysign(0, -1)")), binds: call}
	}
	bits := 64
	if b.float == "float32" {
		bits = 32
	}
	v := value{text: strconv.FormatFloat(x, 'g', -1, bits), binds: atom, constant: true}
	if x < 0 {
		v.binds = unary
	}
	return v
}

func (b *body) widened(v value) string {
	switch {
	case b.float == "float64":
		return v.text
	case v.constant:
		return "float64(float32(" + v.text + "))"
	}
	return "float64(" + v.text + ")"
}

func (b *body) narrowed(text string) string {
	if b.float == "float64" {
		return text
	}
	return "float32(" + text + ")"
}

func (b *body) operation(op ir.Op, args []value) value {
	// Go would compute on constants exactly, and refuses to divide by a constant 0.
	last := &args[len(args)-1]
	if !slices.ContainsFunc(args, func(v value) bool { return !v.constant }) || op == ir.Div && last.text == "0" {
		*last = b.store(value{text: b.float + "(" + last.text + ")"}, "t")
	}
	info := op.Info()
	switch {
	case op == ir.Not:
		return not(args[0])
	case op == ir.Neg:
		return value{text: "-" + args[0].in(call), binds: unary}
	case info.Class == ir.Connective:
		return b.chain(op, args)
	case info.Go == "":
		text := args[0].in(info.Binds) + " " + info.Name + " " + args[1].in(info.Binds+1)
		if op == ir.Mul || op == ir.Div {
			// Only a conversion stops fusing, and the compiler turns some divisions into products.
			return value{text: b.float + "(" + text + ")", binds: call}
		}
		return value{text: text, binds: info.Binds, op: op}
	}
	return b.call(op, args)
}

func (b *body) call(op ir.Op, args []value) value {
	name := op.Info().Go
	if op == ir.FMA && b.fma != "" {
		name = b.fma
	}
	if op == ir.Copysign && !args[1].constant { // as in Eval, every NaN is positive
		args[1] = b.store(args[1], "t")
		b.line("if ", b.math("IsNaN("), b.widened(args[1]), ") {\n", args[1].text, " = 1\n}")
		b.declare(args[1].text, b.float)
	}
	member, inMath := strings.CutPrefix(name, "math.")
	if inMath {
		name = b.math(member)
	} else if op == ir.Min || op == ir.Max {
		name = b.host.Builtin(name)
	}
	texts := make([]string, len(args))
	for i, arg := range args {
		if texts[i] = arg.text; inMath {
			texts[i] = b.widened(arg)
		}
	}
	text := name + "(" + strings.Join(texts, ", ") + ")"
	// Inlined, a function that ends in a product could fuse with the next sum.
	if inMath && (b.float != "float64" || op.Info().Class == ir.Elementary) {
		text = b.float + "(" + text + ")"
	}
	return value{text: text, binds: call}
}

// chain joins conditions. It drops repeats, and names tests of equality, since
// go vet, which go test runs, rejects some chains of those.
func (b *body) chain(op ir.Op, args []value) value {
	result := value{binds: op.Info().Binds, op: op}
	var texts []string
	for _, arg := range args {
		parts := []value{arg}
		if arg.op == op {
			parts = arg.parts
		}
		for _, part := range parts {
			if part.op == ir.Eq || part.op == ir.Ne {
				part = b.store(part, "c")
			}
			if text := part.in(result.binds); !slices.Contains(texts, text) {
				result.parts, texts = append(result.parts, part), append(texts, text)
			}
		}
	}
	if len(texts) == 1 {
		return result.parts[0]
	}
	result.text = strings.Join(texts, " "+op.String()+" ")
	return result
}
