package gappa

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/stablefp/stablefp/internal/ir"
)

// A value is a node in Gappa's language.
type value struct {
	float, real string   // its value in each run: one text, if they cannot differ
	facts       []string // hypotheses that say what it is
	duties      []string // goals that make it finite in floats, and defined in the reals
	size        int      // of its tree, up to ir.MaxNodes
}

func (v *value) err() string { return "(" + v.float + " - " + v.real + ")" }

// A model defines the nodes of the flat graph for Gappa. All that a certificate
// assumes about arithmetic is in this file.
type model struct {
	*prover
	values      map[ir.ID]*value
	names       map[string]string // by definition
	definitions strings.Builder
	rewritings  strings.Builder
}

// newModel defines nodes, which are in order and hold their operands.
func (p *prover) newModel(nodes []ir.ID) *model {
	m := &model{prover: p, values: map[ir.ID]*value{}, names: map[string]string{}}
	for _, id := range nodes {
		switch n := &p.flat.Nodes[id]; {
		case n.Op == ir.Param:
			m.values[id] = m.input(n.Index)
		case n.Op == ir.Const:
			m.values[id] = m.constant(n)
		case n.Op.IsCond():
			m.values[id] = m.comparison(n)
		default:
			m.values[id] = m.operation(id, n)
		}
	}
	return m
}

// define returns a name for an expression. Gappa warns if one has two names.
func (m *model) define(prefix, format string, args ...any) string {
	text := fmt.Sprintf(format, args...)
	if m.names[text] == "" {
		m.names[text] = prefix + strconv.Itoa(len(m.names)+1)
		fmt.Fprintf(&m.definitions, "%s = %s;\n", m.names[text], text)
	}
	return m.names[text]
}

// round makes v's float value the rounding of an expression. Gappa's formats have no
// largest value, and agree with IEEE 754's wherever the rounded value is within it.
func (m *model) round(v *value, expression string) {
	v.float = m.define("f", "rnd(%s)", expression)
	v.duties = append(v.duties, fmt.Sprintf("|%s| <= %s", v.float, number(m.source.Format.Max())))
}

func (m *model) input(index int) *value {
	name, format := m.source.Params[index], m.source.Format
	v := &value{real: fmt.Sprint("x", index)}
	fmt.Fprintf(&m.definitions, "# %s is the parameter %q\n", v.real, name)
	v.float = v.real
	if margin := m.Uncertainty[name]; margin > 0 {
		v.float = fmt.Sprint("measured", index)
		v.facts = append(v.facts, fmt.Sprintf("%s - %s in [-%s, %[3]s]", v.float, v.real, number(margin)))
	}
	if m.Rounded {
		m.round(v, v.float)
	} else {
		v.facts = append(v.facts, fmt.Sprintf(`@FLT(%s, %d) /\ @FIX(%[1]s, %[3]d)`, v.float, format.P, -format.Emin))
	}
	return v
}

func (m *model) constant(n *ir.Node) *value {
	if n.Real == nil {
		text := number(n.Value)
		if n.Value < 0 {
			text = "(" + text + ")"
		}
		return &value{float: text, real: text}
	}
	numerator := n.Real.Num().String()
	if n.Real.Sign() < 0 {
		numerator = "(" + numerator + ")"
	}
	quotient := fmt.Sprintf("%s / %v", numerator, n.Real.Denom())
	v := &value{real: m.define("r", "%s", quotient)}
	m.round(v, quotient)
	return v
}

// relations has each comparison of a term with a number.
var relations = map[ir.Op]string{
	ir.Le: "%s <= %s", ir.Ge: "%s >= %s", ir.Lt: "not %s >= %s", ir.Gt: "not %s <= %s",
	ir.Eq: "%s in [%s, %[2]s]", ir.Ne: "not %s in [%s, %[2]s]",
}

var mirrored = map[ir.Op]ir.Op{ir.Lt: ir.Gt, ir.Le: ir.Ge, ir.Gt: ir.Lt, ir.Ge: ir.Le, ir.Eq: ir.Eq, ir.Ne: ir.Ne}

// comparison has as its facts that n holds in both runs.
func (m *model) comparison(n *ir.Node) *value {
	op, a, b := n.Op, n.Args[0], n.Args[1]
	if m.flat.Nodes[a].Op == ir.Const {
		op, a, b = mirrored[op], b, a
	}
	left, right, v := m.values[a], m.values[b], new(value)
	for _, sides := range [][2]string{{left.float, right.float}, {left.real, right.real}} {
		term, limit := sides[0]+" - "+sides[1], 0.0
		if c := &m.flat.Nodes[b]; c.Op == ir.Const && c.Real == nil {
			term, limit = sides[0], c.Value
		}
		v.facts = append(v.facts, fmt.Sprintf(relations[op], term, number(limit)))
	}
	return v
}

// formulas has each operation on real numbers.
var formulas = map[ir.Op]string{
	ir.Add: "%s + %s", ir.Sub: "%s - %s", ir.Mul: "%s * %s", ir.Div: "%s / %s",
	ir.FMA: "%s * %s + %s", ir.Sqrt: "sqrt(%s)", ir.Neg: "-%s", ir.Abs: "|%s|",
	ir.Min: "(%s + %s - |%[1]s - %[2]s|) / 2", ir.Max: "(%s + %s + |%[1]s - %[2]s|) / 2",
	ir.Floor: "int<dn>(%s)", ir.Ceil: "int<up>(%s)", ir.Trunc: "int<zr>(%s)", ir.Round: "int<na>(%s)",
}

func (m *model) operation(id ir.ID, n *ir.Node) *value {
	v := &value{size: 1}
	var floats, reals []any
	for _, arg := range n.Operands() {
		operand := m.values[arg]
		floats, reals, v.size = append(floats, operand.float), append(reals, operand.real), min(v.size+operand.size, ir.MaxNodes)
	}
	unrounded := fmt.Sprintf(formulas[n.Op], floats...)
	switch {
	case m.exact[id]:
		v.real = m.define("r", "%s", unrounded)
		v.float = v.real
	case n.Op == ir.FMA:
		v.real = m.define("r", formulas[ir.Add], m.define("r", formulas[ir.Mul], reals[:2]...), reals[2])
		m.round(v, unrounded)
	case n.Op == ir.Neg || n.Op == ir.Abs || n.Op == ir.Min || n.Op == ir.Max:
		v.real, v.float = m.define("r", formulas[n.Op], reals...), m.define("f", "%s", unrounded)
	default:
		v.real = m.define("r", formulas[n.Op], reals...)
		m.round(v, unrounded)
	}
	a, b := m.values[n.Args[0]], m.values[n.Args[1]]
	switch n.Op { // Gappa gives x/0 and √−1 some value, so they must be ruled out
	case ir.Div:
		v.duties = append(v.duties, "not "+b.float+" in [0, 0]", "not "+b.real+" in [0, 0]")
		m.rewriteQuotient(v, a, b)
	case ir.Sqrt:
		v.duties = append(v.duties, a.float+" >= 0", a.real+" >= 0")
	}
	v.facts = lemmas(n.Op, fmt.Sprint("t", id), v, a, b)
	return v
}

// lemmas returns what Gappa has no rule for. Whatever the operands a and b, they
// are true for some value of t, a variable that nothing else uses.
func lemmas(op ir.Op, t string, v, a, b *value) (facts []string) {
	switch op {
	case ir.Abs: // ||ã| − |a|| ≤ |ã − a|
		if a.float != a.real {
			facts = append(facts, fmt.Sprintf(`%s in [-1, 1] /\ %s - %s = %[1]s * %[4]s`, t, v.float, v.real, a.err()))
		}
	case ir.Sqrt: // |√ã − √a| ≤ √|ã − a|, which still says something near zero
		if a.float != a.real {
			facts = append(facts, fmt.Sprintf(`%s in [-1, 1] /\ sqrt(%s) - %s = %[1]s * sqrt(|%[4]s|)`, t, a.float, v.real, a.err()))
		}
	case ir.Min, ir.Max: // it is beyond both operands, and its error is between theirs
		beyond := map[ir.Op]string{ir.Min: "%s - %s <= 0", ir.Max: "%s - %s >= 0"}[op]
		for _, operand := range []*value{a, b} {
			facts = append(facts, fmt.Sprintf(beyond, v.float, operand.float), fmt.Sprintf(beyond, v.real, operand.real))
		}
		if v.float != v.real {
			facts = append(facts, fmt.Sprintf(`%s in [0, 1] /\ %s - %s = %[1]s * %[4]s + (1 - %[1]s) * %[5]s`, t, v.float, v.real, a.err(), b.err()))
		}
	}
	return facts
}

// rewriteQuotient hints at the absolute error of v = a/b. Gappa's own rule is for the
// relative error, and fails where a may be zero. Gappa checks the identity by
// multiplying it out, so it is left out for a large tree.
func (m *model) rewriteQuotient(v, a, b *value) {
	const largest = 60
	if b.float != b.real && v.size <= largest {
		fmt.Fprintf(&m.rewritings, "%s / %s - %s -> (%s - %[3]s * %[5]s) / %[2]s { %[2]s <> 0, %[6]s <> 0 };\n",
			a.float, b.float, v.real, a.err(), b.err(), b.real)
	}
}

// number writes the finite x exactly: as an integer, or with 3b-2 for 3·2⁻².
func number(x float64) string {
	if x == math.Trunc(x) && math.Abs(x) < 1e15 {
		return strconv.FormatInt(int64(x), 10)
	}
	exponent := ir.LastBit(x)
	mantissa, _ := new(big.Float).SetMantExp(big.NewFloat(x), -exponent).Int64()
	return fmt.Sprintf("%db%d", mantissa, exponent)
}
