package gappa

import (
	"fmt"
	"slices"
	"strings"

	"github.com/stablefp/stablefp/internal/ir"
)

// precision is the number of bits in Gappa's intervals. The error of a literal needs
// about twice the format's.
const precision = 120

const and = ` /\ `

// summary returns the comment at the head of a certificate. Users' text is quoted,
// so that it stays within its line.
func (p *prover) summary(c *Certificate, sides []ir.ID) string {
	var text strings.Builder
	fmt.Fprintf(&text, "# A certificate from stablefp for %q, in %v. Check it with: gappa FILE\n#\n", p.source.Name, p.source.Format)
	text.WriteString("# In the ranges below, each of these is finite and this near its real value:\n")
	for _, side := range sides {
		fmt.Fprintf(&text, "#   %v\t%q\n", c.Sides[side], p.source.Brief(side))
	}
	if c.ResultErr == nil {
		fmt.Fprintf(&text, "#   %v\tthe result, where both runs take the same path\n", c.Result)
	} else {
		fmt.Fprintf(&text, "# The result is not covered: %q\n", c.ResultErr)
	}
	text.WriteString("# What no rounding reaches has the bound 0, and needs no claim.\n\n")
	return text.String()
}

// script states the claims. Each is its own implication, and k, which stands for
// nothing in the program, lets Gappa take them one at a time.
func (p *prover) script(claims []*claim) string {
	if len(claims) == 0 {
		return "{ 0 = 0 }\n"
	}
	var nodes []ir.ID
	for _, c := range claims {
		nodes = union(nodes, c.nodes)
	}
	m := p.newModel(nodes)
	var parts, between []string
	for i, c := range claims {
		about := "the result"
		if !c.isResult {
			about = fmt.Sprintf("%q", p.source.Brief(c.about))
		}
		given := append([]string{fmt.Sprintf("k in [%d, %[1]d]", i+1)}, m.hypotheses(c, c.whole.box)...)
		if c.whole.low != nil {
			given = append(given, m.subdivision(c, c.whole, "\n      "))
		}
		goals := append([]string{fmt.Sprintf("|%s| <= %s", m.difference(c), number(c.stated))}, m.duties(c)...)
		const line = "\n    " + and
		parts = append(parts, fmt.Sprintf("  # %s: %v\n  (     %s\n     -> %s )", about, c.stated, strings.Join(given, line), strings.Join(goals, line)))
		if i > 0 {
			between = append(between, fmt.Sprint(i, ".5"))
		}
	}
	text := m.frame(fmt.Sprintf("k in [1, %d] ->\n%s", len(claims), strings.Join(parts, "\n  /\\\n")))
	if len(between) > 0 {
		text += fmt.Sprintf("$ k in (%s);\n", strings.Join(between, ", "))
	}
	return text
}

// question asks for the bound of c on one box.
func (p *prover) question(c *claim, b box) string {
	m := p.newModel(c.nodes)
	given := append([]string{"k in [1, 1]"}, m.hypotheses(c, b)...) // never empty
	goals := append([]string{"|" + m.difference(c) + "| in ?"}, m.duties(c)...)
	return m.frame(strings.Join(given, and) + " -> " + strings.Join(goals, and))
}

// frame puts the options, definitions and hints round a formula.
func (m *model) frame(formula string) string {
	return fmt.Sprintf(`#@ -Eprecision=%d
#@ -Echange-threshold=0.001
#@ -Eno-auto-dichotomy
@rnd = float<%d, %d, ne>;

# Each f is a value of the float run, and each r one of the real run.
%s
{ %s }

%s`, precision, m.source.Format.P, -m.source.Format.Emin, &m.definitions, formula, &m.rewritings)
}

func (m *model) difference(c *claim) string {
	return m.values[c.node].float + " - " + m.values[c.node].real
}

func (m *model) hypotheses(c *claim, b box) (facts []string) {
	for i, param := range c.params {
		facts = append(facts, fmt.Sprintf("%s in [%s, %s]", m.values[param].real, number(b[i].Lo), number(b[i].Hi)))
	}
	for _, id := range c.nodes {
		facts = appendNew(facts, m.values[id].facts)
	}
	return facts
}

func (m *model) duties(c *claim) (goals []string) {
	for _, id := range c.computed {
		goals = appendNew(goals, m.values[id].duties)
	}
	return goals
}

// subdivision writes the cuts as a hypothesis, on which Gappa then splits cases. By
// its form, x ≤ c or x ≥ c at each level, it holds everywhere: it assumes nothing.
func (m *model) subdivision(c *claim, parent *cell, indent string) string {
	half := func(relation string, part *cell) string {
		text := fmt.Sprintf("%s %s %s", m.values[c.params[parent.axis]].real, relation, number(parent.at))
		if part.low != nil {
			text += ` /\` + indent + "  " + m.subdivision(c, part, indent+"  ")
		}
		return text
	}
	return "(" + half("<=", parent.low) + indent + `\/ ` + half(">=", parent.high) + ")"
}

func appendNew(list, more []string) []string {
	for _, item := range more {
		if !slices.Contains(list, item) {
			list = append(list, item)
		}
	}
	return list
}
