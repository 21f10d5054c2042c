package fpcore

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/ir"
	"github.com/stablefp/stablefp/internal/ir/graph"
)

// Write writes the Name, Func and Ranges of each core, as ASCII text from which
// [Parse] gets the same ranges and a function that is [expr.Func.Equal]. An empty
// Name stands for the function's. If a core is at fault, nothing is written.
//
// Lets, calls and loops are written out, and each shared subterm is written
// once. To other tools, a warning or a passed loop limit is NAN.
func Write(w io.Writer, cores ...Core) error {
	if w == nil {
		return errors.New("fpcore: the writer is nil")
	}
	var out bytes.Buffer
	for i, core := range cores {
		if i > 0 {
			out.WriteByte('\n')
		}
		if err := writeCore(&out, core); err != nil {
			return fmt.Errorf("fpcore: cannot write program %d: %w", i+1, err)
		}
		if out.Len() > maxBytes {
			return errLongText
		}
	}
	if _, err := out.WriteTo(w); err != nil {
		return fmt.Errorf("fpcore: %w", err)
	}
	return nil
}

// A printer writes one program.
type printer struct {
	*ir.Program
	layout
	out   *bytes.Buffer
	text  []string // of each leaf, and of each node that has been bound
	taken map[string]bool
	count int // of names made up
}

func writeCore(out *bytes.Buffer, core Core) error {
	if core.Err != nil {
		return core.Err
	}
	g, err := graph.Of(core.Func)
	if err != nil {
		return err
	}
	p := &printer{Program: g.Program, out: out, text: make([]string, len(g.Nodes)), taken: map[string]bool{}}
	symbols := p.symbols()
	if err := p.header(core, symbols); err != nil {
		return err
	}
	for id := range p.Nodes {
		p.text[id] = leafText(&p.Nodes[id], symbols)
	}
	p.layout = layOut(p.Program, p.text)
	p.newline(1)
	p.block(p.body, p.Root, 1)
	out.WriteString(")\n")
	return nil
}

var quoter = strings.NewReplacer(`\`, `\\`, `"`, `\"`)

func (p *printer) header(core Core, symbols []string) error {
	if core.Name == "" {
		core.Name = p.Name
	}
	plain := strings.Map(func(r rune) rune {
		if r < ' ' || r > '~' {
			return '?'
		}
		return r
	}, core.Name)
	property := func(key, value string) { p.out.WriteString("\n  " + key + " " + value) }
	p.out.WriteString("(FPCore (" + strings.Join(symbols, " ") + ")")
	if plain != "" {
		property(":name", `"`+quoter.Replace(plain)+`"`)
	}
	property(":precision", precisionText(p.Format))
	if pre, err := p.precondition(core.Ranges, symbols); err != nil {
		return err
	} else if pre != "" {
		property(":pre", pre)
	}
	if plain != core.Name || plain != p.Name || !slices.Equal(symbols, p.Params) {
		property(namesProperty, names{core.Name, p.Name, p.Params}.text())
	}
	accuracy, err := accuracyText(p.Program)
	if len(p.Overrides()) > 0 {
		property(accuracyProperty, accuracy)
	}
	return err
}

func (p *printer) precondition(ranges expr.Ranges, symbols []string) (string, error) {
	var bounds []string
	for i, name := range p.Params {
		r, ok := ranges[name]
		if !ok {
			continue
		}
		if !(r.Lo <= r.Hi) || math.IsInf(r.Lo, 1) || math.IsInf(r.Hi, -1) {
			return "", fmt.Errorf("the range of %q, [%v, %v], holds no number", name, r.Lo, r.Hi)
		}
		chain := symbols[i]
		if !math.IsInf(r.Lo, 0) {
			chain = floatText(r.Lo) + " " + chain
		}
		if !math.IsInf(r.Hi, 0) {
			chain += " " + floatText(r.Hi)
		}
		if chain != symbols[i] {
			bounds = append(bounds, "(<= "+chain+")")
		}
	}
	if name, found := ir.Stranger(p.Params, ranges); found {
		return "", fmt.Errorf("there is a range for %q, which is not a parameter", name)
	}
	if len(bounds) > 1 {
		return "(and " + strings.Join(bounds, " ") + ")", nil
	}
	return strings.Join(bounds, ""), nil
}

// keywords are the names, beside operations and irrationals, that some reader
// might take amiss as a variable.
var keywords = strings.Fields(`FPCore TRUE FALSE NAN INFINITY if let let* while while* for for*
	tensor tensor* array dim size ref digits`)

// isPlainSymbol reports whether every reader takes name for a variable, and it
// is short enough to repeat. Some take "+i" or "-inf.0" for a number.
func isPlainSymbol(name string) bool {
	for i, r := range name {
		isLetter := 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || r == '_'
		if !isLetter && (i == 0 || !isDigit(r) && !strings.ContainsRune(symbolMarks, r)) {
			return false
		}
	}
	return len(name) <= 64 && operations[name] == ir.Invalid && derived[name] == 0 && irrationals[name].exact == nil &&
		!slices.Contains(keywords, name) && !slices.Contains(missing, name)
}

// symbols returns a symbol for each parameter: its own name, if that will do.
func (p *printer) symbols() []string {
	symbols := slices.Clone(p.Params)
	for _, name := range symbols {
		p.taken[name] = true
	}
	for i, name := range symbols {
		if !isPlainSymbol(name) {
			symbols[i] = p.fresh("arg")
		}
	}
	return symbols
}

func (p *printer) fresh(prefix string) string {
	for {
		p.count++
		if name := prefix + strconv.Itoa(p.count); !p.taken[name] {
			return name
		}
	}
}

func leafText(n *ir.Node, symbols []string) string {
	marked := func(mark, value string) string { return "(! " + markProperty + " " + mark + " " + value + ")" }
	switch {
	case n.Op == ir.Param:
		return symbols[n.Index]
	case n.Op == ir.True || n.Op == ir.False:
		return n.Op.Info().FPCore
	case n.Op == ir.Warn:
		return marked(warningMark, "NAN")
	case n.Op == ir.Limit:
		return marked(loopLimitMark, "NAN")
	case n.Op != ir.Const:
		return ""
	case n.Real != nil:
		return numeralText(n.Real)
	case n.Value == 0 && math.Signbit(n.Value):
		return marked(negativeZeroMark, "(- 0)")
	}
	return floatText(n.Value)
}

func floatText(x float64) string { return numeralText(new(big.Rat).SetFloat64(x)) }

// numeralText writes r exactly: as a decimal if that is short, or else as a fraction.
func numeralText(r *big.Rat) string {
	const maxDigits, maxZeros = 40, 6
	places, isDecimal := r.FloatPrec()
	if !isDecimal {
		return r.RatString()
	}
	plain := r.FloatString(places)
	sign, unsigned := plain[:len(plain)-len(strings.TrimPrefix(plain, "-"))], strings.TrimPrefix(plain, "-")
	all := strings.Replace(unsigned, ".", "", 1)
	significant := strings.Trim(all, "0")
	switch {
	case len(significant) > maxDigits:
		return r.RatString()
	case len(all)-len(significant) <= maxZeros:
		return plain
	}
	exponent := len(strings.TrimLeft(all, "0")) - places - 1
	return sign + strings.TrimSuffix(significant[:1]+"."+significant[1:], ".") + "e" + strconv.Itoa(exponent)
}

// newline caps the indent, which would otherwise make deep programs quadratic.
func (p *printer) newline(indent int) {
	p.out.WriteByte('\n')
	p.out.WriteString(strings.Repeat("  ", min(indent, 12)))
}

// block writes the node id after the bindings of b, which may be nil.
func (p *printer) block(b *ir.Block, id ir.ID, indent int) {
	if b == nil || len(b.Steps) == 0 {
		p.node(id, indent)
		return
	}
	p.out.WriteString("(let* (")
	for i, bound := range slices.Backward(b.Steps) {
		name := p.fresh("t")
		p.out.WriteString("[" + name + " ")
		p.node(bound, indent+4)
		p.out.WriteByte(']')
		p.text[bound] = name
		if i > 0 {
			p.newline(indent + 3)
			p.out.WriteByte(' ')
		}
	}
	p.out.WriteByte(')')
	p.newline(indent + 1)
	p.node(id, indent+1)
	p.out.WriteByte(')')
}

func (p *printer) node(id ir.ID, indent int) {
	if p.text[id] != "" {
		p.out.WriteString(p.text[id])
		return
	}
	n := &p.Nodes[id]
	p.out.WriteString("(" + n.Op.Info().FPCore)
	for i, arg := range n.Operands() {
		if n.Op == ir.Select && i > 0 {
			p.newline(indent + 1)
			p.block(p.arms[id][i-1], arg, indent+1)
		} else {
			p.out.WriteByte(' ')
			p.node(arg, indent+1)
		}
	}
	p.out.WriteByte(')')
}
