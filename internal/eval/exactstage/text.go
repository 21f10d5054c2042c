package exactstage

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/stablefp/stablefp/internal/eval/realeval"
	"github.com/stablefp/stablefp/internal/ir"
)

// The text of a program stands in users' generated files, so every later
// release must read it. docs/reference/generating-code.md defines it.
const (
	textHeader = "stablefp 1"
	maxText    = 1 << 28
	maxNumber  = 50_000 // characters
)

// Text returns the program as ASCII without a backquote, in lines of moderate length.
func Text(p *ir.Program, precision uint) string {
	escape := strings.NewReplacer(";", `\x3b`, "`", `\x60`)
	quote := func(s string) string { return escape.Replace(strconv.QuoteToASCII(s)) }
	items := []string{
		textHeader, "name " + quote(p.Name),
		fmt.Sprintf("format %d %d", p.Format.P, p.Format.Emin), fmt.Sprintf("precision %d", precision),
	}
	for _, name := range p.Params {
		items = append(items, "input "+quote(name))
	}
	for _, n := range p.Nodes {
		item := n.Op.String()
		switch {
		case n.Op == ir.Param:
			item += " " + strconv.Itoa(n.Index)
		case n.Real != nil:
			item += " " + n.Real.String()
		case n.Op == ir.Const:
			item += " " + strconv.FormatFloat(n.Value, 'g', -1, 64)
		}
		for _, arg := range n.Operands() {
			item += " " + strconv.Itoa(int(arg))
		}
		items = append(items, item)
	}
	var text strings.Builder
	lineStart := 0
	for _, item := range items {
		text.WriteString(item + ";")
		if text.Len()-lineStart > 72 {
			text.WriteByte('\n')
			lineStart = text.Len()
		} else {
			text.WriteByte(' ')
		}
	}
	return text.String() + "end"
}

// Parse returns a Runner for what Text wrote.
func Parse(text string) (*Runner, error) {
	header, text, _ := strings.Cut(text, ";")
	if header = strings.TrimSpace(header); header != textHeader {
		return nil, fmt.Errorf("it starts with %.20q, not %q; if a later release generated it, update stablefp", header, textHeader)
	}
	if len(text) > maxText {
		return nil, fmt.Errorf("it is longer than %d bytes", maxText)
	}
	p := parser{ops: map[string]ir.Op{}}
	for op := ir.Invalid + 1; op < ir.NumOps; op++ {
		p.ops[op.String()] = op
	}
	for {
		item, rest, more := strings.Cut(text, ";")
		if item, text = strings.TrimSpace(item), rest; !more {
			return p.finish(item)
		}
		if err := p.item(item); err != nil {
			return nil, fmt.Errorf("at %.40q: %w", item, err)
		}
	}
}

type parser struct {
	ir.Program
	precision uint
	ops       map[string]ir.Op
	depths    []int32
}

func (p *parser) finish(last string) (*Runner, error) {
	p.Root = ir.ID(len(p.Nodes) - 1)
	switch {
	case last != "end":
		return nil, errors.New("it is cut off")
	case p.Root < 0 || p.Nodes[p.Root].Op.IsCond():
		return nil, errors.New("its last node is not a number")
	case p.precision < realeval.MinPrecision || p.precision > realeval.MaxPrecision:
		return nil, fmt.Errorf("its precision, %d, is out of range", p.precision)
	}
	return New(&p.Program, p.precision), nil
}

func (p *parser) item(item string) (err error) {
	word, rest, _ := strings.Cut(item, " ")
	if op, ok := p.ops[word]; ok {
		if err := p.Format.Check(); err != nil {
			return err
		}
		return p.node(op, strings.Fields(rest))
	}
	if len(p.Nodes) > 0 {
		return errors.New("unknown operation")
	}
	switch word {
	case "name":
		p.Name, err = strconv.Unquote(rest)
	case "input":
		rest, err = strconv.Unquote(rest)
		p.Params = append(p.Params, rest)
	case "format":
		_, err = fmt.Sscanln(rest, &p.Format.P, &p.Format.Emin)
	case "precision":
		_, err = fmt.Sscanln(rest, &p.precision)
	default:
		err = errors.New("unknown word")
	}
	return err
}

func (p *parser) node(op ir.Op, fields []string) (err error) {
	n, want := ir.Node{Op: op}, op.Info().Arity
	if op == ir.Param || op == ir.Const {
		want = 1
	}
	if len(fields) != want {
		return fmt.Errorf("want %d fields", want)
	}
	switch op {
	case ir.Param:
		n.Index, err = index(fields[0], len(p.Params))
	case ir.Const:
		n.Value, n.Real, err = p.constant(fields[0])
	}
	var depth int32
	for i := range n.Operands() {
		arg, err := index(fields[i], len(p.Nodes))
		if err != nil {
			return err
		}
		if p.Nodes[arg].Op.IsCond() != (op.Info().Class == ir.Connective || op == ir.Select && i == 0) {
			return fmt.Errorf("operand %d is of the wrong sort", i+1)
		}
		n.Args[i], depth = ir.ID(arg), max(depth, p.depths[arg])
	}
	if depth >= ir.MaxDepth || len(p.Nodes) >= ir.MaxNodes {
		return errors.New("the program is too large")
	}
	p.Nodes, p.depths = append(p.Nodes, n), append(p.depths, depth+1)
	return err
}

func index(field string, count int) (int, error) {
	i, err := strconv.Atoi(field)
	if err != nil || i < 0 || i >= count {
		return 0, fmt.Errorf("%.20q is not a number below %d", field, count)
	}
	return i, nil
}

func (p *parser) constant(field string) (x float64, real *big.Rat, err error) {
	errNumber := fmt.Errorf("not a finite number of %v", p.Format)
	if len(field) > maxNumber {
		return 0, nil, errNumber
	}
	if strings.Contains(field, "/") {
		if real, _ = new(big.Rat).SetString(field); real == nil {
			return 0, nil, errNumber
		}
		x, _ = p.Format.RoundRat(real)
	} else {
		x, err = strconv.ParseFloat(field, 64)
	}
	if err != nil || math.IsInf(x, 0) || p.Format.Round(x) != x {
		return 0, nil, errNumber
	}
	return x, real, nil
}
